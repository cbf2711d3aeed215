"""A tiling of hexagon(a,b,c) as the a paths that climb from its base.

`steps[i, t]` is true if path i, counted from the left, goes right in row t: b times in all.
"""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.lattice.coordinates import pack, unpack
from lozenge.lattice.region import fences_of
from lozenge.lattice.tiling import kinds_of
from lozenge.lattice.triangular.geometry import LEFT, RIGHT, VERTICAL, up_triangles
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.tiling import Tiling


def kinds_of_steps(region: Region, steps: Array) -> Array:
    """The kinds of the tiling with these paths. The hexagon may lie anywhere."""
    ups = up_triangles(fences_of(region))
    kinds = np.full(len(ups), VERTICAL, dtype=np.uint8)
    if steps.size:
        x, y = unpack(int(ups[0]))
        paths, rows = np.ogrid[: steps.shape[0], : steps.shape[1]]
        across = 2 * (paths + np.cumsum(steps, axis=1) - steps) - rows
        visited = np.searchsorted(ups, pack(x + across, y + rows).T)
        kinds[visited] = np.where(steps, RIGHT, LEFT).T
    return kinds


def steps_of_tiling(tiling: Tiling, a: int, height: int) -> Array:
    """The inverse: every row holds one lozenge of each path, in order."""
    kinds = kinds_of(tiling)
    return np.asarray(kinds[kinds != VERTICAL].reshape(height, a).T == RIGHT)
