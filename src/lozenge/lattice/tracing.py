"""From triangles or squares to lines: closed outlines, and edges merged into long strokes."""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.lattice import runs
from lozenge.lattice.coordinates import pack, unpack
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.triangular.geometry import CROSSED_SIDES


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


def loops(lattice: Lattice, fences: Array) -> list[Array]:
    """The corners of each closed curve of the boundary, with the inside on its left."""
    inside, outside = lattice.boundary(fences)
    blacks, kinds = lattice.sides_between(inside, outside)
    ends = _points(blacks)[:, None] + lattice.crossed_sides[kinds]
    ends[blacks != inside] = ends[blacks != inside, ::-1]
    return _joined_up(ends)


def square_strokes(keys: Array, upright: bool) -> list[Array]:
    """The left or the lower sides of these squares, with sides that continue each other joined."""
    x, y = unpack(keys)
    ends = _points(runs.from_keys(pack(y, x) if upright else keys)).reshape(-1, 2, 2)
    return list(ends[:, :, ::-1] if upright else ends)


def strokes(ups: Array, kind: int) -> list[Array]:
    """That side of each of these up triangles, with sides that continue each other joined."""
    starts, ends = (ups + pack(*corner) for corner in CROSSED_SIDES[kind].tolist())
    first, last = _points(np.setdiff1d(starts, ends)), _points(np.setdiff1d(ends, starts))
    dx, dy = CROSSED_SIDES[kind, 1] - CROSSED_SIDES[kind, 0]
    ordered = [p[np.lexsort((p[:, 0], p[:, 0] * dy - p[:, 1] * dx))] for p in (first, last)]
    return list(np.stack(ordered, axis=1))
