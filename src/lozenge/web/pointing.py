"""The shapes that points of the picture mark out, among triangles or among squares."""

import math
from itertools import pairwise

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LimitError, LozengeError
from lozenge.drawing.writers.svg import HALF_EDGE, ROW, triangle_at
from lozenge.lattice import runs
from lozenge.lattice.coordinates import pack
from lozenge.lattice.region import fences_of
from lozenge.lattice.square.cells import rectangle
from lozenge.lattice.triangular.geometry import centres
from lozenge.lattice.triangular.outline import Outline
from lozenge.web.state import Point

_LONGEST_STROKE = 200_000  # points, a quarter of an edge apart
_LARGEST_POLYGON = 4_000_000  # triangles in the box around it


def cell_at(point: Point, square: bool) -> tuple[int, int]:
    if square:
        return math.floor(point[0] / (2 * HALF_EDGE)), math.floor(-point[1] / (2 * HALF_EDGE))
    return triangle_at(*point)


def corner_at(point: Point, square: bool) -> tuple[int, int]:
    """The nearest lattice point."""
    if square:
        return round(point[0] / (2 * HALF_EDGE)), round(-point[1] / (2 * HALF_EDGE))
    x, y = triangle_at(*point)
    base, apex = (y, y + 1) if (x + y) % 2 else (y + 1, y)
    corners = [(x - 1, base), (x + 1, base), (x, apex)]
    return min(corners, key=lambda at: math.dist(point, (HALF_EDGE * at[0], -ROW * at[1])))


def stroked(points: list[Point], brush: int, square: bool) -> Array:
    """What a stroke passes over. A wide brush is a square or a hexagon, that many edges across."""
    legs = [(a, b, int(math.dist(a, b) * 4 / HALF_EDGE) + 1) for a, b in pairwise(points)]
    if sum(steps for _, _, steps in legs) * brush > _LONGEST_STROKE:
        raise LimitError("the stroke is past the limit on its length; zoom in and paint again")
    between = (
        (x + (x2 - x) * i / steps, y + (y2 - y) * i / steps)
        for (x, y), (x2, y2), steps in legs
        for i in range(steps)
    )
    locate, half = cell_at if brush == 1 else corner_at, brush // 2
    keys = np.unique([pack(*locate(point, square)) for point in (*between, *points)])
    if brush == 1:
        return runs.from_keys(keys)
    if square:
        tip = fences_of(rectangle(brush, brush)) - pack(half, half)
    else:
        tip = Outline.of_sides(half, half, half).fences() - pack(half, half)
    return runs.union(list(keys[:, None] + tip))


def inside_polygon(points: list[Point], square: bool) -> Array:
    """Those with their centres inside, once each corner has gone to the nearest lattice point."""
    from matplotlib.path import Path

    corners = np.array([corner_at(point, square) for point in points])
    low, high = corners.min(axis=0), corners.max(axis=0)
    if np.prod(high - low + 1.0) > _LARGEST_POLYGON:
        raise LimitError("the polygon is past the limit on its size; write it as notation")
    x, y = (part.ravel() for part in np.mgrid[low[0] : high[0] + 1, low[1] : high[1]])
    middles = np.column_stack([x, y]) + 0.5 if square else centres(x, y)
    inside = Path(corners).contains_points(middles) & (len(corners) > 2)
    if not np.any(inside):
        raise LozengeError("the polygon encloses nothing; click three corners or more")
    return runs.from_keys(pack(x[inside], y[inside]))
