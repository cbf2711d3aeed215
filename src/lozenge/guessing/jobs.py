"""The work of counting one member of a family, so that it can be stopped at the deadline."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from flint import fmpq_poly

from lozenge.algebra.numbers.exact import exact, to_fmpq
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.atlas.status import PROVED
from lozenge.base.errors import LozengeError
from lozenge.base.limits import forcing
from lozenge.counting.methods import plan
from lozenge.counting.paths.plans import determinant_plan
from lozenge.counting.plans import Plan
from lozenge.counting.question import Question
from lozenge.counting.quotient import ZeroQuotient
from lozenge.guessing.clock import Clock
from lozenge.guessing.valuations import Number
from lozenge.lattice.subjects import Tileable
from lozenge.notation.quantity import Counts
from lozenge.statistics.series import SeriesPlan, series_plan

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
    return [question.subject for question in counts.questions()]


def area_of(counts: Counts) -> int:
    return sum(map(len, subjects_of(counts)))


def _by_determinants(question: Question) -> Plan:
    if question.for_paths is None:
        from lozenge.counting.matchings.light import light_plan

        return light_plan(question) or plan(question, "kasteleyn")
    return determinant_plan(question.for_paths)


def _past_the_limits(work: Callable[[], Number]) -> Number:
    """A guess is bounded by its own clock."""
    with forcing(True):
        return work()


def _q_quotient(counts: Counts, series: list[SeriesPlan]) -> QFactors:
    """The product of the series, each to its power."""
    cyclotomic: Counter[int] = Counter()
    top, bottom = fmpq_poly([to_fmpq(counts.scale)]), fmpq_poly([1])
    for planned, (_, exponent) in zip(series, counts.powers, strict=True):
        factors = planned.factors()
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
    if q and counts.sums:
        raise LozengeError(
            "series by volume are not added, as each starts at its own least tiling; leave q out"
        )
    if q:
        series = [series_plan(question) for question, _ in counts.powers]
        work = partial(_q_quotient, counts, series)
        return Job(sum(one.cost.seconds for one in series), partial(_past_the_limits, work))
    chosen = counts.plan(partial(plan, method=method) if method else _by_determinants)
    return Job(chosen.cost.seconds, partial(_past_the_limits, chosen.value), chosen.status)


def _estimate(planning: Callable[[], Job]) -> tuple[float, str]:
    job = planning()
    return job.seconds, job.status


def _number(planning: Callable[[], Job]) -> Number | None:
    return planning().run()


def is_by_paths(counts: Counts, method: str | None) -> bool:
    """Lattice paths are some five times as fast as matchings, for each cell."""
    has_paths = all(question.for_paths is not None for question in counts.questions())
    return has_paths and method not in ("kasteleyn", "enumerate")


def _seconds_to_plan(counts: Counts, method: str | None) -> float:
    per_cell = _TO_PLAN_PATHS if is_by_paths(counts, method) else _TO_PLAN_MATCHINGS
    weights = sum(len(one.region.weights) for one in counts.questions() if one.region)
    return per_cell * area_of(counts) + _TO_PLAN_A_WEIGHT * weights


def job_for(counts: Counts, method: str | None, q: bool, clock: Clock) -> Job:
    """Planning and counting cannot be interrupted, so a worker does either if it may overrun."""
    planning = partial(_planned, counts, method, q)
    if any(question.region is None for question in counts.questions()):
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
