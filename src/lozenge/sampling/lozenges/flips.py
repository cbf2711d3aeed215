"""An exact random tiling of one connected region: cuts first, then coupling from the past."""

from fractions import Fraction
from functools import lru_cache

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.limits import Cost
from lozenge.base.progress import Step
from lozenge.base.threads import in_threads, threads
from lozenge.counting.defects.plan import MOST_GAPS, DefectMatrix
from lozenge.counting.paths.directions import Direction
from lozenge.graphs.methods.bipartite import match
from lozenge.lattice import runs
from lozenge.lattice.region import fences_of
from lozenge.lattice.triangular.defects import as_defects
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.lattice.triangular.geometry import VERTICAL
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.volume import tilted
from lozenge.sampling.lozenges.coupling import from_the_past
from lozenge.sampling.lozenges.cuts import CutProcess
from lozenge.sampling.lozenges.heat_bath import push_to_extreme, run_sweeps
from lozenge.sampling.lozenges.mixing import expected_sweeps
from lozenge.sampling.lozenges.packed_points import PackedPoints
from lozenge.sampling.randomness import Source

FIRST_DIGITS = 64
_WORTH_SEEKING_DEFECTS = 0.2  # seconds
_FEWEST_WORDS_FOR_THREADS = 150


def coupling_cost(region: Region, sweeps: float, biased: bool) -> Cost:
    """Each sweep passes over the whole parallelogram around the region, as it stands."""
    y, first, last = runs.to_rows(fences_of(region))
    points = float((np.ptp(y) + 64.0) * (np.ptp([first - y, last - y]) / 2 + 5))
    each = 2e-7 + points * (1.2e-9 if biased else 1.5e-10)
    return Cost(each * sweeps + 2e-7 * points, 150 * points + 200 * len(region))


def _paths_cost(region: Region, cuts: int) -> Cost:
    """The matrix has a further path for each edge of the cuts."""
    upward = Direction(region)
    size = upward.paths + cuts
    bits = CutProcess.first_precision(size) + upward.contrast
    sweep = upward.sweep_cost().seconds * size / max(upward.paths, 1)
    return Cost(sweep + size**3 * 2.5e-10 * bits, size * size * bits)


def _matrix_cost(matrix: DefectMatrix, region: Region, cuts: int) -> Cost:
    return matrix.kernel_cost(cuts, CutProcess.first_precision(Direction(region).paths + cuts))


def _quicker_matrix(region: Region, cuts: int) -> DefectMatrix | None:
    """The region as a hexagon with few defects, if that gives the kernel sooner than paths do."""
    by_paths = _paths_cost(region, cuts).seconds
    defects = as_defects(region, MOST_GAPS // 10) if by_paths > _WORTH_SEEKING_DEFECTS else None
    matrix = DefectMatrix(defects) if defects else None
    return matrix if matrix and _matrix_cost(matrix, region, cuts).seconds < by_paths else None


def cuts_cost(region: Region, q: Fraction, cuts: int) -> Cost:
    """Of the heights of the holes."""
    matrix = _quicker_matrix(region, cuts) if q == 1 else None
    return _matrix_cost(matrix, region, cuts) if matrix else _paths_cost(region, cuts)


class FlipSampler:
    """Holds the work that all samples of a tileable, connected region share."""

    def __init__(self, region: Region, q: Fraction, points: PackedPoints, cut: Array) -> None:
        self.points, self.cut = points, cut
        # Cuts hold the chains as a boundary does: with one from the centre they meet 6x sooner.
        held = 1 + 8 * min(len(cut) / Direction(region).rows, 0.5)
        self.q, self.sweeps = q, int(expected_sweeps(region, q) / held) + 1
        free = points.inner.copy()
        free[points.tails[self.cut, VERTICAL]] = free[points.tails[self.cut, VERTICAL] + 1] = False
        self.free = points.packed(free)
        self.digits = np.zeros((3, points.words, 0), dtype=np.uint64)
        if q != 1 or points.dual.weights:
            self.digits = points.chance_digits(q, FIRST_DIGITS)
        self.process = None
        if len(self.cut) and q != 1:
            self.process = CutProcess(LozengeDual(tilted(region, q)), self.cut)
        elif len(self.cut):
            self.process = CutProcess(points.dual, self.cut, _quicker_matrix(region, len(cut)))
        self.extremes = lru_cache(maxsize=max(1, 2**16 // points.words))(self._extremes)

    def _extremes(self, taken: tuple[bool, ...]) -> Array:
        """The lowest and the highest tiling that have these lozenges on the cuts."""
        dual, chosen = self.points.dual, np.array(taken, dtype=bool)
        partner = dual.partner.copy()
        partner[self.cut[chosen], :VERTICAL] = partner[self.cut[~chosen], VERTICAL] = -1
        extremes = np.stack([self.points.edges(match(partner, len(dual.downs)))] * 2)
        for coin in (0, 1):
            push_to_extreme(extremes[coin], coin, self.free, self.points.shifts)
        return extremes

    def draw(self, source: Source, step: Step) -> Array:
        """The kinds of one random tiling."""
        taken = self.process.draw(source.under("cuts")) if self.process else ()
        key, shifts = source.key(), self.points.shifts

        def advance(chains: Array, first: int, last: int) -> None:
            def run(some: Array) -> bool:
                return run_sweeps(some, self.free, shifts, self.digits, key, first, last)

            apart = threads() > 1 and self.points.words >= _FEWEST_WORDS_FOR_THREADS
            before, groups = chains.copy(), np.split(chains, len(chains) if apart else 1)
            while not all(list(in_threads(run, groups))):
                chains[:] = before
                self.digits = self.points.chance_digits(self.q, 2 * self.digits.shape[2])

        batch = 1 + 2**20 // self.points.words
        return self.points.kinds(
            from_the_past(self.extremes(taken), advance, self.sweeps, batch, step)
        )
