"""From triangles or squares to lines: closed outlines, and edges merged into long strokes."""

from collections.abc import Sequence

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.lattice.coordinates import find, pack, unpack
from lozenge.lattice.lattice import Lattice


def _points(keys: Array) -> Array:
    return np.stack(unpack(keys), axis=1)


def _joined_up(ends: Array) -> list[Array]:
    """The corners of the closed curves that these directed unit edges make."""
    following = np.empty(len(ends), dtype=np.int64)
    following[np.argsort(pack(*ends[:, 1].T))] = np.argsort(pack(*ends[:, 0].T))
    heading = ends[:, 1] - ends[:, 0]
    turns = (heading != heading[following]).any(axis=1).tolist()
    after, curves = following.tolist(), []
    for edge in range(len(after)):
        corners = []
        while after[edge] >= 0:
            if turns[edge]:
                corners.append(edge)
            after[edge], edge = -1, after[edge]
        if corners:
            curves.append(ends[corners, 1])
    return curves


def boundary_edges(lattice: Lattice, fences: Array) -> Array:
    """The two ends (x, y) of each unit edge of the boundary, with the inside on its left."""
    inside, outside = lattice.boundary(fences)
    blacks, kinds = lattice.sides_between(inside, outside)
    ends = _points(blacks)[:, None] + lattice.crossed_sides[kinds]
    ends[blacks != inside] = ends[blacks != inside, ::-1]
    return np.asarray(ends)


def loops(lattice: Lattice, fences: Array) -> list[Array]:
    """The corners of each closed curve of the boundary, with the inside on its left."""
    return _joined_up(boundary_edges(lattice, fences))


def _merged(starts: Array, step: int) -> list[Array]:
    """The unit edges that lead from these points by this step, joined where they continue."""
    starts = np.sort(starts)
    stops = starts + step
    first, last = _points(starts[find(stops, starts) < 0]), _points(stops[find(starts, stops) < 0])
    dx, dy = unpack(step)
    by_line = [p[np.lexsort((p[:, 0], p[:, 0] * dy - p[:, 1] * dx))] for p in (first, last)]
    return list(np.stack(by_line, axis=1))


def strokes(lattice: Lattice, blacks_by_side: Sequence[Array]) -> list[Array]:
    """Edges as long straight lines. Entry k lists the black cells whose side k is wanted."""
    starts_by_step: dict[int, list[Array]] = {}
    for blacks, corners in zip(blacks_by_side, lattice.crossed_sides.tolist(), strict=True):
        start, stop = (pack(x, y) for x, y in corners)
        if start - stop in starts_by_step:  # the opposite side of a square
            start, stop = stop, start
        starts_by_step.setdefault(stop - start, []).append(blacks + start)
    return [
        stroke
        for step, starts in starts_by_step.items()
        for stroke in _merged(np.concatenate(starts), step)
    ]
