"""Sets of cells as runs along rows.

A set is a strictly increasing array of keys, its *fences*: each run starts at a fence of even
index and stops before the next fence. The work here grows with the perimeter, not the area.
"""

from collections.abc import Callable, Sequence

import numpy as np

from lozenge.algebra.arrays import Array, progressions
from lozenge.lattice.coordinates import ROW, is_black, pack, unpack

EMPTY = np.zeros(0, dtype=np.int64)


def from_spans(first: Array, last: Array) -> Array:
    """The union of the spans of keys first..last, in any order; empty spans are ignored."""
    real = first <= last
    starts, stops = np.sort(first[real], kind="stable"), np.sort(last[real], kind="stable") + 1
    if not len(starts):
        return EMPTY
    gap = starts[1:] > stops[:-1]
    fences = np.empty(2 * np.count_nonzero(gap) + 2, dtype=np.int64)
    fences[0], fences[2::2] = starts[0], starts[1:][gap]
    fences[-1], fences[1:-1:2] = stops[-1], stops[:-1][gap]
    return fences


def from_keys(keys: Array) -> Array:
    """The set of these cells, in any order."""
    return from_spans(keys, keys)


def from_rows(y: Array, first: Array, last: Array) -> Array:
    """The union of the runs first..last in rows y."""
    return from_spans(pack(first, y), pack(last, y))


def to_rows(fences: Array) -> tuple[Array, Array, Array]:
    """The row, first x and last x of each run."""
    first, y = unpack(fences[::2])
    return y, first, first + (fences[1::2] - fences[::2] - 1)


def contains(fences: Array, keys: Array | int) -> Array:
    """Which of these keys are in the set."""
    return np.asarray(np.searchsorted(fences, keys, side="right") & 1, dtype=bool)


def combine(one: Array, other: Array, keep: Callable[[Array, Array], Array]) -> Array:
    """The cells for which keep(in one, in other) holds."""
    fences = np.sort(np.concatenate([one, other]), kind="stable")
    inside = keep(contains(one, fences), contains(other, fences))
    return np.asarray(fences[inside != np.concatenate([[False], inside[:-1]])])


def difference(one: Array, other: Array) -> Array:
    """The cells of `one` that are not in `other`."""
    return combine(one, other, lambda a, b: a & ~b)


def _alternate(fences: Array, black: bool) -> tuple[Array, Array]:
    """For each run: its first cell of that colour, and how many it has."""
    starts = fences[::2] + (is_black(fences[::2]) != black)
    return starts, (fences[1::2] - starts + 1) // 2


def number(fences: Array, black: bool) -> int:
    """How many cells of the set are black, or white."""
    return int(_alternate(fences, black)[1].sum())


def surplus(fences: Array) -> int:
    """The number of black cells less the number of white cells."""
    return 2 * number(fences, black=True) - size(fences)


def of_colour(fences: Array, black: bool) -> Array:
    """The sorted keys of the black cells, or of the white ones."""
    return progressions(*_alternate(fences, black), step=2)


def members(fences: Array) -> Array:
    """The sorted keys of the whole set."""
    return progressions(fences[::2], fences[1::2] - fences[::2])


def exposed(fences: Array, below: bool) -> Array:
    """The cells (x, y) for which the set lacks (x, y - 1) if `below`, or else (x, y + 1)."""
    return difference(fences, fences + (ROW if below else -ROW))


def size(fences: Array) -> int:
    return int((fences[1::2] - fences[::2]).sum())


def union(sets: Sequence[Array]) -> Array:
    joined = np.concatenate([EMPTY, *sets])
    return from_spans(joined[::2], joined[1::2] - 1)


def intersection(one: Array, other: Array) -> Array:
    return combine(one, other, np.logical_and)


def box(fences: Array) -> Array:
    """The lower left and the upper right corner of the rectangle around a set of squares."""
    if not len(fences):
        return np.zeros((2, 2), dtype=np.int64)
    y, first, last = to_rows(fences)
    return np.array([[first.min(), y[0]], [last.max() + 1, y[-1] + 1]])
