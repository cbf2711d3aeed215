"""Sets of triangles as runs along rows.

A set is a strictly increasing array of keys, its *fences*: each run starts at a fence of even
index and stops before the next fence. The work here grows with the perimeter, not the area.
"""

from collections.abc import Callable, Sequence

import numpy as np

from lozenge.algebra.arrays import Array, progressions
from lozenge.base.errors import LimitError
from lozenge.lattice.coordinates import ROW, pack, points_up, turn, unpack

EMPTY = np.zeros(0, dtype=np.int64)

_LONGEST_BOUNDARY = 20_000_000  # edges; every hexagon and every walk has fewer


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
    """The set of these triangles, in any order."""
    return from_spans(keys, keys)


def from_rows(y: Array, first: Array, last: Array) -> Array:
    """The union of the runs first..last in rows y."""
    return from_spans(pack(first, y), pack(last, y))


def to_rows(fences: Array) -> tuple[Array, Array, Array]:
    """The row, first x and last x of each run."""
    first, y = unpack(fences[::2])
    return y, first, first + (fences[1::2] - fences[::2] - 1)


def contains(fences: Array, keys: Array) -> Array:
    """Which of these keys are in the set."""
    return (np.searchsorted(fences, keys, side="right") & 1).astype(bool)


def combine(one: Array, other: Array, keep: Callable[[Array, Array], Array]) -> Array:
    """The triangles for which keep(in one, in other) holds."""
    fences = np.sort(np.concatenate([one, other]), kind="stable")
    inside = keep(contains(one, fences), contains(other, fences))
    return np.asarray(fences[inside != np.concatenate([[False], inside[:-1]])])


def difference(one: Array, other: Array) -> Array:
    """The triangles of `one` that are not in `other`."""
    return combine(one, other, lambda a, b: a & ~b)


def _pointing(fences: Array, up: bool) -> tuple[Array, Array]:
    starts = fences[::2] + (points_up(fences[::2]) != up)
    return starts, (fences[1::2] - starts + 1) // 2


def number(fences: Array, up: bool) -> int:
    """How many triangles of the set point up, or down."""
    return int(_pointing(fences, up)[1].sum())


def triangles(fences: Array, up: bool) -> Array:
    """The sorted keys of the triangles that point up, or down."""
    return progressions(*_pointing(fences, up), step=2)


def members(fences: Array) -> Array:
    """The sorted keys of the whole set."""
    return progressions(fences[::2], fences[1::2] - fences[::2])


def exposed(fences: Array, up: bool) -> Array:
    """The triangles with no neighbour in the set below them (if `up`), or above them."""
    return difference(fences, fences + (ROW if up else -ROW))


def check_perimeter(fences: Array) -> None:
    """Refuse a set whose boundary is too long to list. A few runs can have such a boundary."""
    if size(fences) > _LONGEST_BOUNDARY // 3 and perimeter(fences) > _LONGEST_BOUNDARY:
        raise LimitError(
            f"the region's boundary has {perimeter(fences):,} edges, past the limit of "
            f"{_LONGEST_BOUNDARY:,}; use a smaller region"
        )


def boundary(fences: Array) -> tuple[Array, Array]:
    """For each unit edge of the boundary, the triangle inside it and the triangle outside."""
    check_perimeter(fences)
    bottoms = triangles(exposed(fences, True), True)
    tops = triangles(exposed(fences, False), False)
    inside = np.concatenate([fences[::2], fences[1::2] - 1, bottoms, tops])
    return inside, np.concatenate([fences[::2] - 1, fences[1::2], bottoms - ROW, tops + ROW])


def image(fences: Array, sixths: int, mirror: bool) -> Array:
    """The image of the set under `coordinates.turn`."""
    if sixths % 3 == 0:  # rows stay rows
        ends = [
            pack(*turn(*unpack(end), sixths, mirror)) for end in (fences[::2], fences[1::2] - 1)
        ]
        return from_spans(np.minimum(*ends), np.maximum(*ends))
    inside, outside = (pack(*turn(*unpack(keys), sixths, mirror)) for keys in boundary(fences))
    return np.sort(np.concatenate([inside[outside == inside - 1], outside[outside == inside + 1]]))


def of_triangles(up: Array, sides: Array, at: Array, centres: Array) -> Array:
    """The union of large triangles, each with its horizontal side at a height and centred on x."""
    depth = progressions(np.zeros_like(sides), sides)
    up, sides, at, centres = (np.repeat(part, sides) for part in (up, sides, at, centres))
    reach = sides - 1 - depth
    return from_rows(np.where(up, at + depth, at - 1 - depth), centres - reach, centres + reach)


def size(fences: Array) -> int:
    return int((fences[1::2] - fences[::2]).sum())


def union(sets: Sequence[Array]) -> Array:
    joined = np.concatenate([EMPTY, *sets])
    return from_spans(joined[::2], joined[1::2] - 1)


def intersection(one: Array, other: Array) -> Array:
    return combine(one, other, np.logical_and)


def perimeter(fences: Array) -> int:
    """The number of unit edges on the boundary."""
    return len(fences) + number(exposed(fences, True), True) + number(exposed(fences, False), False)
