"""An exact random tiling, one row of lozenges at a time, in a time that no mixing affects.

Say that the paths have reached a row. Each steps left or right, and what lies above weighs a
determinant with a row for each path, the sum of its two steps (see `elimination`). As a
determinant is linear in its rows, the paths that step left form a determinantal process. Its kernel
is L (L + R)^-1, where L and R hold the rows of the left and the right steps.
"""

from contextlib import suppress
from functools import lru_cache

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.balls import as_array, as_matrix, working_precision
from lozenge.base.progress import Step
from lozenge.counting.paths.directions import Direction
from lozenge.counting.paths.elimination import Imprecise, Level, levels
from lozenge.counting.paths.network import Network
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.lattice.triangular.geometry import LEFT, RIGHT, VERTICAL
from lozenge.lattice.triangular.region import Region
from lozenge.sampling.lozenges.point_process import draw_points
from lozenge.sampling.randomness import Source

_KERNEL_ENTRIES_KEPT = 2**17  # so that many samples of a small region share their kernels


class RowSampler:
    """Holds the work that all samples of a tileable region share. Its paths run upward."""

    def __init__(self, region: Region) -> None:
        direction = Direction(region)
        self.network = Network(LozengeDual(region))
        self.precision = direction.elimination_precision
        self.levels: list[Level] = []
        kept = _KERNEL_ENTRIES_KEPT // (direction.abreast**2 + 8)
        self.kernel = lru_cache(maxsize=kept)(self._kernel)

    def _kernel(self, row: int, paths: tuple[int, ...]) -> Array:
        level, at = self.levels[row], list(paths)
        left, right = (
            level.downs[feeder[at]] * level.weights[at, kind][:, None]
            for kind, feeder in enumerate(level.crossing.feeders)
        )
        # This is its transpose, which gives the same process.
        return as_array(as_matrix((left + right).T).solve(as_matrix(left.T), nonstop=True))

    def _attempt(self, source: Source, step: Step) -> Array:
        network = self.network
        if not self.levels:
            self.levels = list(levels(network))[::-1]
        kinds = np.full(len(network.below), VERTICAL, dtype=np.uint8)
        reached = network.below < 0  # the up triangles that a path enters: so far, the sources
        for row, level in enumerate(self.levels):
            span = level.crossing.outputs
            paths = np.flatnonzero(reached[span])
            if len(paths):
                kernel = self.kernel(row, tuple(paths.tolist()))
                ups = span.start + paths
                kinds[ups] = np.where(draw_points(kernel, source.under(row)), LEFT, RIGHT)
                onward = network.above[network.dual.partner[ups, kinds[ups]]]
                reached[onward[onward >= 0]] = True
            step(f"row {row + 1} of {len(self.levels)}")
        return kinds

    def draw(self, source: Source, step: Step) -> Array:
        """The kinds of one random tiling."""
        while True:
            with suppress(Imprecise), working_precision(self.precision):
                return self._attempt(source, step)
            self.precision, self.levels = self.precision * 3 // 2, []
            self.kernel.cache_clear()
