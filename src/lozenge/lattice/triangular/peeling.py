r"""Removing the lozenges that sharp corners force, at a cost that follows the perimeter.

A triangle with one neighbour must pair with it. At the end of a run that takes a whole strip:

    A V A V A V A V      the first three up triangles have nothing below them,
                V        so each in turn pairs with the triangle to its right

Strips take only left and right lozenges, so the region is turned to and fro for the third kind.
Where the region has a tiling, what is left does not depend on the order of the work. It can still
have lozenges that every tiling shares for some wider reason; `matching.split` finds those.
"""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from fractions import Fraction
from heapq import heappop, heappush

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.lattice import runs
from lozenge.lattice.coordinates import ROW, pack, unpack
from lozenge.lattice.dual import weight_of
from lozenge.lattice.region import fences_of
from lozenge.lattice.triangular.geometry import TRIANGLES, points_up
from lozenge.lattice.triangular.region import Region, from_fences

# A region needs a turn for each bend of a forced corridor. Stopping early leaves more to count,
# and changes no result.
_MOST_TURNS = 60
NOT_PEELED = -1


class _Rows(dict[int, list[int]]):
    """The x of each row's fences, read from the array when the row is first needed."""

    def __init__(self, fences: Array) -> None:
        self.fences = fences

    def __missing__(self, y: int) -> list[int]:
        middle = y * ROW
        low, high = self.fences.searchsorted([middle - ROW // 2, middle + ROW // 2])
        self[y] = (self.fences[low:high] - middle).tolist()
        return self[y]


def _first_held(row: list[int], x: int, way: int, stop: int) -> int:
    """The first of x, x + 2 way, x + 4 way, ... that is in the row; or anything from `stop` on."""
    while (stop - x) * way > 0:
        place = bisect_right(row, x)
        if place % 2:
            return x
        if place == (len(row) if way > 0 else 0):
            break
        edge = row[place] if way > 0 else row[place - 1] - 1
        x = edge + way * ((edge - x) % 2)
    return stop


def _corners(fences: Array) -> Array:
    """The ends of runs that have no neighbour above or below."""
    ends = np.concatenate([fences[::2], fences[1::2] - 1])
    across = ends + np.where(points_up(ends), -ROW, ROW)
    return np.asarray(ends[~runs.contains(fences, across)])


def has_corner(fences: Array) -> bool:
    """Whether some triangle has fewer than two neighbours."""
    return bool(len(_corners(fences)) or np.any(fences[1::2] - fences[::2] == 1))


def _in_turn(x: int, y: int) -> tuple[int, int, int]:
    """A corner with its rank. Forcing runs up from up triangles, and down from down triangles.

    Taken in that order, a row goes in one strip. In any other it could go a lozenge at a time.
    """
    return y if (x + y) % 2 else -y, x, y


def _strips(fences: Array) -> Array:
    """The strips that corners force, as sorted pairs of fences that are not merged."""
    rows, found = _Rows(fences), []
    corners = zip(*(part.tolist() for part in unpack(_corners(fences))), strict=True)
    waiting = sorted(_in_turn(x, y) for x, y in corners)
    while waiting:
        _, x, y = heappop(waiting)
        row = rows[y]
        place = bisect_right(row, x)
        if place % 2 == 0 or x not in (row[place - 1], row[place] - 1):
            continue  # it has been taken since
        start, stop = row[place - 1], row[place]
        way, ahead = (1 if x == start else -1), (1 if (x + y) % 2 else -1)
        end = _first_held(rows[y - ahead], x, way, x + way * (stop - start))
        taken = min(abs(end - x), stop - start) // 2 * 2
        if not taken:
            continue
        low, high = (start, start + taken) if way > 0 else (stop - taken, stop)
        left = [high, stop] if way > 0 else [start, low]
        row[place - 1 : place + 1] = left if left[0] < left[1] else []
        found.append((pack(low, y), pack(high, y)))
        # The partners' neighbours in the next row have lost them, and those that end a run follow.
        following = rows[y + ahead]
        for i in range(bisect_left(following, low), bisect_right(following, high)):
            heappush(waiting, _in_turn(following[i] - i % 2, y + ahead))
        if left[0] < left[1]:
            heappush(waiting, _in_turn(high if way > 0 else low - 1, y))
    return np.array(sorted(found), dtype=np.int64).reshape(-1, 2)


@dataclass(frozen=True)
class Peeled:
    """A region's count is `weight` times that of `core`."""

    core: Region
    weight: Fraction
    strips: list[tuple[int, Array]]
    """Each set of strips, with the sixths of a turn at which it was found."""


def peeled_kinds(strips: list[tuple[int, Array]], ups: Array) -> Array:
    """The kind of the peeled lozenge on each of these up triangles, or NOT_PEELED."""
    kinds = np.full(len(ups), NOT_PEELED)
    views = {sixths: TRIANGLES.turned_keys(ups, sixths) for sixths in {s for s, _ in strips}}
    for sixths, spans in strips:
        keys = views[sixths]
        starts, stops = spans[np.searchsorted(spans[:, 0], keys, "right") - 1].T
        inside = (starts <= keys) & (keys < stops)
        partners = (keys + 1 - 2 * ((keys - starts) % 2))[inside]
        kinds[inside] = TRIANGLES.kinds_between(
            ups[inside], TRIANGLES.turned_keys(partners, -sixths)
        )
    return kinds


def peel(region: Region) -> Peeled:
    fences, strips = fences_of(region), list[tuple[int, Array]]()
    sixths, turns_with_no_strip = 0, 0
    for _ in range(_MOST_TURNS):
        if turns_with_no_strip == 2 or not has_corner(fences):
            break
        spans = _strips(fences)
        if len(spans):
            strips.append((sixths, spans))
            fences = runs.difference(fences, runs.from_spans(spans[:, 0], spans[:, 1] - 1))
        turns_with_no_strip = 0 if len(spans) else turns_with_no_strip + 1
        if has_corner(fences):
            fences, sixths = TRIANGLES.image(fences, -1 if sixths else 1), 1 - sixths
    if not strips:
        return Peeled(region, Fraction(1), [])
    core = from_fences(TRIANGLES.image(fences, -sixths, False), region.weights)
    ups = np.unique([pack(x, y) for x, y, _, _ in region.weights]).astype(np.int64)
    return Peeled(core, weight_of(region, ups, peeled_kinds(strips, ups)), strips)
