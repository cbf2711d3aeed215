"""An exact random tiling of one connected region: cuts first, then coupling from the past."""

from fractions import Fraction
from functools import lru_cache

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.progress import Step
from lozenge.base.threads import in_threads, threads
from lozenge.counting.defects.plan import DefectMatrix
from lozenge.counting.paths.directions import Direction
from lozenge.graphs.methods.bipartite import match
from lozenge.lattice.triangular.defects import as_defects
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.lattice.triangular.geometry import VERTICAL
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.volume import tilted
from lozenge.sampling.lozenges import effort
from lozenge.sampling.lozenges.coupling import from_the_past
from lozenge.sampling.lozenges.cuts import CutProcess
from lozenge.sampling.lozenges.effort import Effort
from lozenge.sampling.lozenges.heat_bath import push_to_extreme, run_sweeps
from lozenge.sampling.lozenges.mixing import expected_sweeps
from lozenge.sampling.lozenges.packed_points import PackedPoints
from lozenge.sampling.randomness import Source

FIRST_DIGITS = 64
_WORTH_SEEKING_DEFECTS, _MOST_GAPS = 0.2, 40  # frozen, as all in `effort` is
_FEWEST_WORDS_FOR_THREADS = 150


def _quicker_matrix(region: Region, cuts: int) -> DefectMatrix | None:
    """The region as a hexagon with few defects, if that gives the kernel sooner than paths do."""
    upward = Direction(region)
    by_paths = effort.cuts_by_paths(upward, cuts).time
    defects = as_defects(region, _MOST_GAPS) if by_paths > _WORTH_SEEKING_DEFECTS else None
    if defects is None:
        return None
    matrix = DefectMatrix(defects)
    return matrix if effort.cuts_by_defects(upward, matrix, cuts).time < by_paths else None


def cuts_effort(region: Region, q: Fraction, cuts: int) -> Effort:
    """Of drawing the heights of the holes."""
    if q == 1 and (matrix := _quicker_matrix(region, cuts)):
        return effort.cuts_by_defects(Direction(region), matrix, cuts)
    return effort.cuts_by_paths(Direction(region), cuts)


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
