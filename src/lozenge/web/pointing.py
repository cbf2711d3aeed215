"""The cells that points of the picture mark out."""

import math
from itertools import pairwise

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LimitError, LozengeError
from lozenge.drawing.looks import LOOKS
from lozenge.drawing.writers.svg import HALF_EDGE
from lozenge.lattice import runs
from lozenge.lattice.coordinates import pack, unpack
from lozenge.lattice.lattice import Lattice
from lozenge.web.state import Point

_LONGEST_STROKE = 200_000  # points, a quarter of an edge apart
_LARGEST_POLYGON = 4_000_000  # cells in the box around it


def _steps(lattice: Lattice) -> Array:
    """A step of x and a step of y, in the units of the SVG."""
    look, edge = LOOKS[lattice], 2 * HALF_EDGE
    return np.array([edge / look.x_per_edge, -round(edge * look.row_height)])


def cells_at(points: list[Point], lattice: Lattice) -> Array:
    """The key of the cell under each point."""
    look = LOOKS[lattice]
    strips = np.floor(points / _steps(lattice) @ look.line_numbers).astype(np.int64).T
    return pack(look.column_in(strips), strips[-1])


def _corners_at(points: list[Point], lattice: Lattice) -> Array:
    """The key of the lattice point that is nearest to each point."""
    corners = LOOKS[lattice].corners(cells_at(points, lattice))
    offsets = np.stack(unpack(corners), axis=-1) * _steps(lattice) - np.array(points)[:, None]
    nearest = np.linalg.norm(offsets, axis=-1).argmin(axis=1)
    return np.asarray(corners[np.arange(len(points)), nearest])


def stroked(points: list[Point], brush: int, lattice: Lattice) -> Array:
    """What a stroke passes over. A wide brush is a square or a hexagon, that many edges across."""
    legs = [(a, b, int(math.dist(a, b) * 4 / HALF_EDGE) + 1) for a, b in pairwise(points)]
    if sum(steps for _, _, steps in legs) * brush > _LONGEST_STROKE:
        raise LimitError("the stroke is past the limit on its length; zoom in and paint again")
    path = points + [
        (x + (x2 - x) * i / steps, y + (y2 - y) * i / steps)
        for (x, y), (x2, y2), steps in legs
        for i in range(steps)
    ]
    if brush == 1:
        return runs.from_keys(np.unique(cells_at(path, lattice)))
    tip = lattice.scaled(runs.from_keys(lattice.around_a_point), brush // 2)
    return runs.union([tip + corner for corner in np.unique(_corners_at(path, lattice))])


def inside_polygon(points: list[Point], lattice: Lattice) -> Array:
    """Those with their centres inside, once each corner has gone to the nearest lattice point."""
    from matplotlib.path import Path

    corners = np.column_stack(unpack(_corners_at(points, lattice)))
    low, high = corners.min(axis=0), corners.max(axis=0)
    if np.prod(high - low + 1.0) > _LARGEST_POLYGON:
        raise LimitError("the polygon is past the limit on its size; write it as notation")
    x, y = np.mgrid[low[0] : high[0] + 1, low[1] : high[1]]
    keys = pack(x.ravel(), y.ravel())
    inside = keys[Path(corners).contains_points(LOOKS[lattice].centres(keys))]
    if len(corners) < 3 or not len(inside):
        raise LozengeError("the polygon encloses nothing; click three corners or more")
    return runs.from_keys(inside)
