"""A shape with every length multiplied by a whole number."""

import numpy as np

from lozenge.base.limits import coordinate, length
from lozenge.lattice import runs
from lozenge.lattice.region import Region, fences_of, from_fences
from lozenge.lattice.square.cells import Cells, cell_fences, cells_from


def scaled(region: Region | Cells, k: int) -> Region | Cells:
    """About the origin, and with no weights. Each run becomes k rows."""
    own = cell_fences(region) if isinstance(region, Cells) else fences_of(region)
    length(k * len(own) // 2, "the number of rows")
    y, first, last = (part[:, None] for part in runs.to_rows(own))
    coordinate(k * int(np.abs([y, first, last]).max(initial=0) + 1), "the farthest coordinate")
    t = np.arange(k)
    if isinstance(region, Cells):
        starts, stops = k * first + 0 * t, k * (last + 1) - 1 + 0 * t
    else:  # a run that ends in an up triangle narrows upward on that side, and else widens
        starts = np.where((first + y) % 2, k * (first - 1) + t + 1, k * first - t)
        stops = np.where((last + y) % 2, k * (last + 1) - t - 1, k * last + t)
    fences = runs.from_rows((k * y + t).ravel(), starts.ravel(), stops.ravel())
    return cells_from(fences) if isinstance(region, Cells) else from_fences(fences)
