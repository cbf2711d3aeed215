"""Heights as a flat picture: bands of colour, with contour lines between them."""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import SupportsFloat

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.drawing.canvas import AnyCanvas
from lozenge.drawing.colour_scale import add_legend, shades
from lozenge.drawing.contours import Contours
from lozenge.drawing.scene import INK, Area, Lines, Mark, Scene
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Point, pack
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.tracing import boundary_edges
from lozenge.lattice.triangular.region import Region
from lozenge.statistics.heights import means_of

_MOST_BANDS, _MOST_TICKS = 20, 6
_DARKEST = 0.25  # of the colour map, so that the lines show on every band
_DECIMALS = 8  # fewer than the mean heights have, so that level ground is exactly level


def _mean_around(groups: Array, values: Array) -> Array:
    """For each point, the mean over the rows of `groups` that hold it, of each row's mean value."""
    means = np.repeat(values[groups].mean(axis=1), groups.shape[1])
    totals = np.bincount(groups.ravel(), means, len(values))
    return np.asarray(totals / np.bincount(groups.ravel(), minlength=len(values)).clip(min=1))


def _smoothed(heights: Array, cells: Array, rim: Array) -> Array:
    """Without the zigzag that comes from each point's height being fixed modulo 3 or 4.

    A cell has one corner of each residue. So a point inside gets the mean height of the cells
    around it, and a point on the boundary that of the boundary's edges that meet there.
    """
    inside, on_rim = _mean_around(cells, heights), _mean_around(rim, heights)
    inside[rim] = on_rim[rim]
    return inside.round(_DECIMALS)


def _levels(low: float, high: float, least_step: float) -> Array:
    """Round numbers at equal steps, from `low` or below it to `high` or above it."""
    least = max((high - low) / _MOST_BANDS, least_step)
    power = 10.0 ** math.floor(math.log10(least))
    step = next(n * power for n in (1, 2, 5, 10) if n * power >= least)
    first, last = math.floor(round(low / step, 6)), math.ceil(round(high / step, 6))
    return (np.arange(first, max(last, first + 1) + 1) * step).round(_DECIMALS)


def _as_arrays(heights: Mapping[Point, SupportsFloat]) -> tuple[Array, Array]:
    return np.array(list(heights), dtype=np.int64), np.array(list(heights.values()), dtype=float)


@lru_cache(maxsize=1)
def _mean_heights(region: Region | Cells) -> tuple[Array, Array]:
    """They are kept, as a scene is composed again if it is too wide for its page."""
    return _as_arrays(means_of(region, decimals=True))


class HeightMap:
    """Of the canvas's tiling; or if it has none, of the mean heights of its region."""

    def __init__(self, canvas: AnyCanvas) -> None:
        self.canvas = canvas
        if canvas.tiling is None:
            self.name, least_step = "mean height", 0.1
            points, raw_heights = _mean_heights(canvas.region)
        else:
            self.name, least_step = "height", 1
            points, raw_heights = _as_arrays(canvas.tiling.heights())
        keys = pack(*points.T)  # which are sorted
        cells = np.searchsorted(keys, canvas.look.corners(runs.members(canvas.fences)))
        ends = boundary_edges(canvas.lattice, canvas.fences)
        rim = np.searchsorted(keys, pack(ends[..., 0], ends[..., 1]))
        heights = _smoothed(raw_heights, cells, rim)
        self.contours = Contours(points, cells, rim, heights)
        self.levels = _levels(heights.min(), heights.max(), least_step)
        self.colours = shades(canvas.style, len(self.levels) - 1, _DARKEST)

    def marks(self) -> list[Mark]:
        """Each band lies on those below it, so that no seam shows between them."""
        canvas, inner_levels = self.canvas, self.levels[1:-1].tolist()
        marks: list[Mark] = [Area(canvas.lattice, canvas.fences, self.colours[0])]
        for level, colour in zip(inner_levels, self.colours[1:], strict=True):
            outlines = self.contours.outlines(level)
            marks.append(Lines(outlines, colour, 0, closed=True, fill=colour, has_holes=True))
        lines = [line for level in inner_levels for line in self.contours.lines(level)]
        return [*marks, Lines(lines, INK, 0.4)]

    def add_legend(self, scene: Scene) -> None:
        bands, step = len(self.colours), self.levels[1] - self.levels[0]
        longest = max(len(f"{level:g}") for level in self.levels)
        most_ticks = _MOST_TICKS if longest <= 4 else _MOST_TICKS - 2
        every = next(n for n in (1, 2, 4, 5, 10) if bands <= n * most_ticks)
        ticks = {
            number / bands: level + 0.0
            for number, level in enumerate(self.levels.tolist())
            if round(level / step) % every == 0
        }
        add_legend(scene, self.colours, ticks, self.name)
