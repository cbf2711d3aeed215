"""The vertical lozenges along cuts from the holes to the boundary, drawn exactly.

They are a determinantal process whose kernel is part of the inverse Kasteleyn matrix. Drawing
them fixes the height of every hole, which local flips can never change.
"""

import copy
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

import numpy as np
from flint import arb, arb_mat

from lozenge.algebra.arrays import Array, objects
from lozenge.algebra.numbers.balls import as_array, as_matrix, working_precision
from lozenge.algebra.numbers.exact import to_fmpq
from lozenge.counting.defects.plan import DefectMatrix
from lozenge.counting.paths.determinant import integer_matrix
from lozenge.counting.paths.elimination import Imprecise
from lozenge.counting.paths.network import Network, unit_vectors
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.lattice.triangular.geometry import STEPS, TRIANGLES, VERTICAL
from lozenge.sampling.lozenges.point_process import draw_points
from lozenge.sampling.randomness import Source


def _by_defects(dual: LozengeDual, cut: Array, defect_matrix: DefectMatrix) -> Callable[[], Array]:
    """Each lozenge's entry of the Kasteleyn matrix, times the inverse at the lozenges."""
    ups = dual.ups[cut] + defect_matrix.defects.shift
    places = TRIANGLES.tiles(ups, np.full(len(ups), VERTICAL))
    entries = [to_fmpq(defect_matrix.defects.weights.get(place, 1)) for place in places]
    inverse = defect_matrix.kernel(ups, ups + STEPS[VERTICAL])
    return lambda: np.asarray(inverse() * objects(list(map(arb, entries))))


class CutProcess:
    """Decides, for each of the up triangles `cut`, whether it carries a vertical lozenge."""

    def __init__(
        self, dual: LozengeDual, cut: Array, defect_matrix: DefectMatrix | None = None
    ) -> None:
        """With a `defect_matrix`, the kernel comes from a hexagon with few defects."""
        self.kernel: Array | None = None
        self.enclose = (
            self._by_paths(dual, cut)
            if defect_matrix is None
            else _by_defects(dual, cut, defect_matrix)
        )
        paths = int(np.sum(dual.partner[:, VERTICAL] < 0)) + len(cut)
        self.precision = self.first_precision(paths if defect_matrix is None else 2 * paths // 3)

    def _by_paths(self, dual: LozengeDual, cut: Array) -> Callable[[], Array]:
        # Severing a cut edge ends one path and starts another. The edge returns as one entry of
        # the path matrix, so the inverse of that matrix holds the kernel.
        severed = copy.copy(dual)
        severed.partner = dual.partner.copy()
        severed.partner[cut, VERTICAL] = -1
        edges = [(up, VERTICAL) for up in cut.tolist()]
        severed.weights = {edge: dual.weights[edge] for edge in dual.weights.keys() - set(edges)}
        self.network = network = Network(severed)
        self.sources = np.searchsorted(network.sources, cut).tolist()
        self.sinks = np.searchsorted(network.sinks, dual.partner[cut, VERTICAL]).tolist()
        self.entries = [
            to_fmpq(dual.weights.get(edge, Fraction(1)) * (1 if network.negative[edge[0]] else -1))
            for edge in edges
        ]
        return self._kernel

    @staticmethod
    def first_precision(paths: int) -> int:
        return 64 + 3 * paths

    def _path_matrix(self) -> arb_mat:
        network = self.network
        if network.entry_bits() < 8 * self.precision:
            return arb_mat(integer_matrix(network))
        unit = unit_vectors(len(network.sources), arb)  # exact entries would be too long
        return as_matrix(np.array(network.arrivals(unit, arb(0), arb), dtype=object))

    def _kernel(self) -> Array:
        matrix = self._path_matrix()
        columns = arb_mat(matrix.nrows(), len(self.sinks))
        for j, (sink, source) in enumerate(zip(self.sinks, self.sources, strict=True)):
            matrix[sink, source] += self.entries[j]
            columns[sink, j] = self.entries[j]
        return np.asarray(as_array(matrix.solve(columns, nonstop=True))[self.sources])

    def draw(self, source: Source) -> tuple[bool, ...]:
        """The outcome depends on `source` alone, whatever precision it took to be certain."""
        while True:
            with suppress(Imprecise), working_precision(self.precision):
                if self.kernel is None:
                    self.kernel = self.enclose()
                return tuple(draw_points(self.kernel, source))
            self.precision, self.kernel = 2 * self.precision, None
