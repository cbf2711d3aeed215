"""Contours of a function that is given at the corners of cells, and is linear along their sides."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from lozenge.algebra.arrays import Array

_NEGLIGIBLE = 1e-9


def _chains(starts: Array, stops: Array) -> Iterator[list[int]]:
    """Join arcs end to end. A chain that closes has its first node again as its last."""
    onward = defaultdict(list)
    for start, stop in zip(starts.tolist(), stops.tolist(), strict=True):
        onward[start].append(stop)
    loose_ends = np.setdiff1d(starts, stops)
    for first in loose_ends.tolist() + starts.tolist():
        chain = [first]
        while onward[chain[-1]]:
            chain.append(onward[chain[-1]].pop())
        if len(chain) > 1:
            yield chain


def _without_spurs(path: Array) -> Array:
    """A ridge that is exactly at the level has no width, so a line runs along it and back."""
    kept: list[list[float]] = []
    for point in path.tolist():
        if kept[-2:-1] == [point]:
            kept.pop()
        elif kept[-1:] != [point]:
            kept.append(point)
    while len(kept) > 2 and kept[0] == kept[-1] and kept[1] == kept[-2]:  # it began on a spur
        kept = kept[1:-1]
    return np.array(kept)


def _corners(path: Array) -> Array:
    """The same polyline without the points at which it goes straight on."""
    if len(path) < 3:
        return path
    dx, dy = np.diff(path, axis=0).T
    turns = np.abs(np.diff(np.arctan2(dy, dx))) > _NEGLIGIBLE
    return np.asarray(path[np.concatenate([[True], turns, [True]])])


class Contours:
    """`cells` has a row for each cell, with the numbers of its corners anticlockwise.

    `rim` has a row for each edge of the boundary, with its two ends in that same order.

    A line is traced through *nodes*. The node (low, high) is where it crosses the edge from a point
    below the level to one that is not. The node (p, p) is the point p itself.
    """

    def __init__(self, points: Array, cells: Array, rim: Array, values: Array) -> None:
        self.points, self.cells, self.rim, self.values = points, cells, rim, values

    def _node(self, low: Array, high: Array) -> Array:
        return np.asarray(low * len(self.points) + high)

    def _through_cells(self, is_high: Array) -> tuple[Array, Array]:
        """Arcs with the high ground on their left.

        Going round a cell, each leads from a side that goes down to the next side that goes up.
        """
        highs = is_high[self.cells]
        tails = self.cells[highs.any(axis=1) & ~highs.all(axis=1)]
        heads = np.roll(tails, -1, axis=1)
        goes_up = ~is_high[tails] & is_high[heads]
        cell, down = np.nonzero(is_high[tails] & ~is_high[heads])
        sides = self.cells.shape[1]
        later = (down[:, None] + np.arange(1, sides)) % sides
        up = (down + 1 + goes_up[cell[:, None], later].argmax(axis=1)) % sides
        starts = self._node(heads[cell, down], tails[cell, down])
        return starts, self._node(tails[cell, up], heads[cell, up])

    def _along_rim(self, is_high: Array) -> tuple[Array, Array]:
        """Arcs along the parts of the boundary that are high."""
        tails, heads = self.rim[is_high[self.rim].any(axis=1)].T
        starts = self._node(tails, np.where(is_high[tails], tails, heads))
        return starts, self._node(heads, np.where(is_high[heads], heads, tails))

    def _paths(self, starts: Array, stops: Array, level: float) -> list[Array]:
        paths = []
        for chain in _chains(starts, stops):
            low, high = np.divmod(chain, len(self.points))
            rise = np.where(low == high, 1, self.values[high] - self.values[low])
            share = (level - self.values[low]) / rise
            path = self.points[low] + share[:, None] * (self.points[high] - self.points[low])
            paths.append(_corners(_without_spurs(path)))
        return [path for path in paths if len(path) > 1]

    def lines(self, level: float) -> list[Array]:
        """The polylines along which the function has this value."""
        return self._paths(*self._through_cells(self.values >= level), level)

    def outlines(self, level: float) -> list[Array]:
        """The closed curves around where it is at least that. Those of holes run clockwise."""
        is_high = self.values >= level
        starts, stops = np.hstack([self._through_cells(is_high), self._along_rim(is_high)])
        return self._paths(starts, stops, level)
