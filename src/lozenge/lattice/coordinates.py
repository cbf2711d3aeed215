"""Cells, points and tiles, and the integer keys that arrays hold them by.

A *cell* is a unit triangle or a unit square, named (x, y). On both lattices y counts rows upward.
A cell is *black* if x + y is odd, and *white* otherwise. Every tile covers one of each.
"""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import TypeVar, overload

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError, brief
from lozenge.base.limits import coordinate

Cell = tuple[int, int]
Point = tuple[int, int]
Tile = tuple[int, int, int, int]
"""(x, y, x2, y2): two cells that share a side, in the order that their lattice gives them."""

Whole = TypeVar("Whole", int, Array)
"""A whole number, or an array of them."""

ROW = 1 << 32
"""The key of (x, y) is y * ROW + x. Keys sort by row, then from left to right."""


@overload
def pack(x: int, y: int) -> int: ...
@overload
def pack(x: Array, y: Array | int) -> Array: ...
@overload
def pack(x: int, y: Array) -> Array: ...
def pack(x: Array | int, y: Array | int) -> Array | int:
    """The key, or the array of keys, of (x, y)."""
    return y * ROW + x


def unpack(keys: Whole) -> tuple[Whole, Whole]:
    """The x and y of a key or of an array of keys."""
    y = (keys + ROW // 2) >> 32
    return keys - y * ROW, y


def is_black(keys: Array) -> Array:
    x, y = unpack(keys)
    return np.asarray((x + y) & 1, dtype=bool)


def find(keys: Array, wanted: Array) -> Array:
    """The index of each wanted key among sorted `keys`, or -1."""
    if not len(keys):
        return np.full(wanted.shape, -1)
    places = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[places] == wanted, places, -1)


def as_pairs(tiles: Iterable[Sequence[object]]) -> Array:
    """A row for each tile, with the keys of its two cells."""
    places = np.array(list(tiles), dtype=np.int64).reshape(-1, 4)
    return pack(places[:, ::2], places[:, 1::2])


def tile_array(pairs: Array) -> Array:
    """A row (x, y, x2, y2) for each pair of keys."""
    return np.stack(unpack(pairs), axis=2).reshape(-1, 4)


def as_tiles(pairs: Array) -> list[Tile]:
    """The inverse of `as_pairs`."""
    return [(x, y, x2, y2) for x, y, x2, y2 in tile_array(pairs).tolist()]


def black_first(pairs: Array) -> Array:
    """The same pairs of neighbours, each with its black cell first."""
    return np.where(is_black(pairs[:, :1]), pairs, pairs[:, ::-1])


def coordinates(value: object, size: int, name: str) -> tuple[int, ...]:
    """`value` as `size` lattice coordinates."""
    entries: tuple[object, ...] = ()
    if isinstance(value, Iterable) and not isinstance(value, str):
        entries = tuple(islice(value, size + 1))
    if len(entries) != size:
        raise LozengeError(f"{name} must be {size} whole numbers, not {brief(value)}")
    return tuple(coordinate(entry, f"a coordinate of {name}") for entry in entries)
