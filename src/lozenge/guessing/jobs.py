"""The work of counting one member of a family, so that it can be stopped at the deadline."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from flint import fmpq_poly

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.atlas.status import PROVED
from lozenge.counting.methods import plan
from lozenge.counting.paths.plans import determinant_plan
from lozenge.counting.plans import Plan
from lozenge.counting.question import Countable, all_lozenge_tilings, as_question
from lozenge.counting.quotient import ZeroQuotient
from lozenge.graphs.planar import PlanarGraph
from lozenge.guessing.clock import Clock
from lozenge.lattice.region import Region
from lozenge.notation.quantity import Counts
from lozenge.statistics.volume import SeriesPlan

Number = Exact | QFactors

# Seconds for each triangle or square. An Aztec diamond of order 300 took 3 s to plan.
_TO_PLAN_PATHS, _TO_PLAN_MATCHINGS = 1e-6, 2e-5
_TO_PLAN_A_WEIGHT = 5e-5  # each is turned several times, in the search for a mirror


@dataclass(frozen=True)
class Job:
    """The work of one member's number, and its estimate."""

    seconds: float
    run: Callable[[], Number | None]
    status: str = PROVED


def area_of(counts: Counts) -> int:
    return sum(len(as_question(subject).subject) for subject, _ in counts.powers)


def _weights_in(counts: Counts) -> int:
    subjects = (as_question(subject).subject for subject, _ in counts.powers)
    return sum(len(subject.weights) for subject in subjects if isinstance(subject, Region))


def _by_determinants(subject: Countable) -> Plan:
    return determinant_plan(subject) if isinstance(subject, Region) else plan(subject, "kasteleyn")


def _q_quotient(counts: Counts, series: list[SeriesPlan]) -> QFactors:
    cyclotomic: Counter[int] = Counter()
    sides = [fmpq_poly([to_fmpq(counts.scale)]), fmpq_poly([1])]
    for one, (_, exponent) in zip(series, counts.powers, strict=True):
        factors = one.factors(force=True)
        cyclotomic.update({d: e * exponent for d, e in factors.cyclotomic.items()})
        sides[exponent < 0] *= fmpq_poly([to_fmpq(c) for c in factors.rest]) ** abs(exponent)
    if not sides[1]:
        raise ZeroQuotient
    quotient, remainder = divmod(sides[0], sides[1])
    # A rest that does not cancel shows that this is no product of q-integers, whichever is kept.
    rest = sides[0] * sides[1] if remainder else quotient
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


def job_for(counts: Counts, method: str | None, q: bool, clock: Clock) -> Job:
    """Planning and counting cannot look at the clock. Each is done apart if it may overrun."""
    planning = partial(_planned, counts, method, q)
    if any(isinstance(as_question(subject).subject, PlanarGraph) for subject, _ in counts.powers):
        return planning()  # its vertices may be objects that no other process can rebuild
    plain = all(isinstance(subject, Region) for subject, _ in counts.powers)
    by_paths = plain and method not in ("kasteleyn", "enumerate")
    by_area = (_TO_PLAN_PATHS if by_paths else _TO_PLAN_MATCHINGS) * area_of(counts)
    if clock.may_overrun(by_area + _TO_PLAN_A_WEIGHT * _weights_in(counts)):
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
