"""The work of counting one member of a family, so that it can be stopped at the deadline."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from flint import fmpq_poly

from lozenge.algebra.numbers.exact import exact, to_fmpq
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.atlas.status import PROVED
from lozenge.counting.methods import plan
from lozenge.counting.paths.plans import determinant_plan
from lozenge.counting.plans import Plan
from lozenge.counting.question import Countable, all_lozenge_tilings, as_question
from lozenge.counting.quotient import ZeroQuotient
from lozenge.graphs.planar import PlanarGraph
from lozenge.guessing.clock import Clock
from lozenge.guessing.valuations import Number
from lozenge.lattice.subjects import Tileable
from lozenge.lattice.triangular.region import Region
from lozenge.notation.quantity import Counts
from lozenge.statistics.volume import SeriesPlan

# Seconds of planning for each triangle or square. An Aztec diamond of order 300 took 3 s.
_TO_PLAN_PATHS, _TO_PLAN_MATCHINGS = 1e-6, 2e-5
_TO_PLAN_A_WEIGHT = 5e-5  # each is turned several times, in the search for a mirror


@dataclass(frozen=True)
class Job:
    """How to get one member's number, and an estimate of the time that it takes."""

    seconds: float
    run: Callable[[], Number | None]
    status: str = PROVED


def subjects_of(counts: Counts) -> list[Tileable]:
    """The regions and graphs that are counted, without their conditions."""
    return [as_question(counted).subject for counted, _ in counts.powers]


def area_of(counts: Counts) -> int:
    return sum(map(len, subjects_of(counts)))


def _by_determinants(subject: Countable) -> Plan:
    return determinant_plan(subject) if isinstance(subject, Region) else plan(subject, "kasteleyn")


def _q_quotient(counts: Counts, series: list[SeriesPlan]) -> QFactors:
    """The product of the series, each to its power."""
    cyclotomic: Counter[int] = Counter()
    top, bottom = fmpq_poly([to_fmpq(counts.scale)]), fmpq_poly([1])
    for planned, (_, exponent) in zip(series, counts.powers, strict=True):
        factors = planned.factors(force=True)
        cyclotomic.update({d: e * exponent for d, e in factors.cyclotomic.items()})
        other_factors = fmpq_poly([to_fmpq(c) for c in factors.rest]) ** abs(exponent)
        if exponent < 0:
            bottom *= other_factors
        else:
            top *= other_factors
    if not bottom:
        raise ZeroQuotient
    quotient, remainder = divmod(top, bottom)
    # With a remainder this is no product of q-integers. Any rest that is not constant says so.
    rest = top * bottom if remainder else quotient
    return QFactors({d: e for d, e in cyclotomic.items() if e}, tuple(map(exact, rest.coeffs())))


def _planned(counts: Counts, method: str | None, q: bool) -> Job:
    if q:
        series = [SeriesPlan(all_lozenge_tilings(s, "q")) for s, _ in counts.powers]
        return Job(sum(one.cost.seconds for one in series), partial(_q_quotient, counts, series))
    chosen = counts.plan(partial(plan, method=method) if method else _by_determinants)
    return Job(chosen.cost.seconds, partial(chosen.value, force=True), chosen.status)


def _estimate(planning: Callable[[], Job]) -> tuple[float, str]:
    job = planning()
    return job.seconds, job.status


def _number(planning: Callable[[], Job]) -> Number | None:
    return planning().run()


def _seconds_to_plan(counts: Counts, method: str | None) -> float:
    only_regions = all(isinstance(counted, Region) for counted, _ in counts.powers)
    by_paths = only_regions and method not in ("kasteleyn", "enumerate")
    per_cell = _TO_PLAN_PATHS if by_paths else _TO_PLAN_MATCHINGS
    weights = sum(len(one.weights) for one in subjects_of(counts) if isinstance(one, Region))
    return per_cell * area_of(counts) + _TO_PLAN_A_WEIGHT * weights


def job_for(counts: Counts, method: str | None, q: bool, clock: Clock) -> Job:
    """Planning and counting cannot be interrupted, so a worker does either if it may overrun."""
    planning = partial(_planned, counts, method, q)
    if any(isinstance(subject, PlanarGraph) for subject in subjects_of(counts)):
        return planning()  # its vertices may be objects that no other process can rebuild
    if clock.may_overrun(_seconds_to_plan(counts, method)):
        seconds, status = clock.run_apart(partial(_estimate, planning))
        run_here = None
    else:
        job = planning()
        seconds, status, run_here = job.seconds, job.status, job.run

    def run() -> Number | None:
        if status != PROVED:
            return _number(planning)  # a formula, whose warning the user must see
        if run_here is None or clock.may_overrun(seconds):
            return clock.run_apart(partial(_number, planning))
        return run_here()

    return Job(seconds, run, status)
