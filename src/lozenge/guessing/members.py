"""Where a guess gets its numbers: notation, a function or a table."""

from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

from flint import fmpq_poly

from lozenge.algebra.numbers import Exact, exact, rational, to_fmpq
from lozenge.algebra.q_factors import QFactors
from lozenge.atlas.status import PROVED
from lozenge.base.errors import LimitError, LozengeError, located, warn
from lozenge.counting.determinants import determinant_plan
from lozenge.counting.methods import plan
from lozenge.counting.plans import Plan
from lozenge.counting.question import Countable, all_lozenge_tilings, as_question
from lozenge.counting.quotient import ZeroQuotient
from lozenge.counting.volume import SeriesPlan
from lozenge.formats.evaluation import evaluate
from lozenge.formats.quantity import Counts, Quantity
from lozenge.formats.syntax import syntax_tree
from lozenge.formats.tree import horizon, steepness
from lozenge.graphs.planar import PlanarGraph, is_networkx
from lozenge.guessing.clock import Clock
from lozenge.lattice.region import Region

Values = tuple[int, ...]
"""One for each parameter."""


@dataclass(frozen=True)
class Job:
    """The work of one member's number."""

    seconds: float
    run: Callable[[], Any]
    portable: Callable[[], Exact | QFactors] | None = None
    """The same work from its start, in a form that can be sent to another process."""


class Members:
    """The members of a family, each counted once and only when it is asked for.

    `build` gives a Region, Counts or a number, and raises LozengeError where there is no member.
    With `q` a member's number is its generating function by volume, as QFactors.
    """

    def __init__(
        self,
        names: tuple[str, ...],
        build: Callable[[Values], Any],
        clock: Clock,
        method: str | None = None,
        q: bool = False,
        notation: str | None = None,
    ) -> None:
        self.names, self.build, self.clock = names, build, clock
        self.method, self.q, self.notation = method, q, notation
        tree = syntax_tree(notation) if notation else None
        self.horizon = horizon(tree, evaluate) if tree else 0
        self.steepness = steepness(tree) if tree else 1
        self.known: dict[Values, Any] = {}
        self.errors: dict[Values, LozengeError] = {}
        self._built = lru_cache(maxsize=64)(self._build)
        self._exist: set[Values] = set()

    def _build(self, point: Values) -> Counts | Exact | None:
        self.clock.check()
        try:
            member = self.build(point)
        except LozengeError as error:
            self.errors[point] = error
            return None
        self._exist.add(point)
        if isinstance(member, Countable) or is_networkx(member):
            subject = member if isinstance(member, Countable) else PlanarGraph(member)
            return Counts(Fraction(1), ((subject, 1),))
        if self.q and not isinstance(member, Counts):
            raise LozengeError("q is for regions, and the function gave a number; leave q out")
        if self.method and not isinstance(member, Counts) and len(self._exist) == 1:
            warn("the method has no effect, as the function gives numbers and not regions")
        return member if isinstance(member, Counts) else exact(rational(member, "a term"))

    def exists(self, point: Values) -> bool:
        if point in self.errors or min(point) < 0:
            return False
        return point in self._exist or self._built(point) is not None

    def regions(self, point: Values) -> list[Region]:
        """Those of triangles."""
        member = self._built(point)
        powers = member.powers if isinstance(member, Counts) else ()
        subjects = (as_question(subject).subject for subject, _ in powers)
        return [subject for subject in subjects if isinstance(subject, Region)]

    def area(self, point: Values) -> int:
        """Of all its regions together."""
        member = self._built(point)
        powers = member.powers if isinstance(member, Counts) else ()
        return sum(len(as_question(subject).subject) for subject, _ in powers)

    def job(self, point: Values, any_method: bool = False) -> Job:
        """By default by determinants, so that no known formula confirms itself."""
        member = self._built(point)
        if not isinstance(member, Counts):
            return Job(0, lambda: member)
        method = self.method or ("auto" if any_method else None)
        return _job(member, method, self.q)

    def number(self, point: Values, job: Job | None = None) -> Any:
        """None if it turns out to have none, as when it divides by 0."""
        if point not in self.known:
            job = job or self.job(point)
            self.clock.check(job.seconds)
            self.clock.step(f"{len(self.known):,} counted; now {self.describe(point)}")
            try:
                if job.portable and self.clock.may_overrun(job.seconds):
                    self.known[point] = self.clock.run(job.seconds, job.portable)
                else:
                    self.known[point] = job.run()
            except ZeroQuotient as error:
                self.errors[point] = error
                return None
        return self.known[point]

    def describe(self, point: Values) -> str:
        return ", ".join(f"{name} = {v}" for name, v in zip(self.names, point, strict=True))

    def pass_on_notes(self, point: Values) -> None:
        """Warn of a subtraction that may be a slip, as `count` would for this member."""
        if self.notation:
            Quantity(self.notation).at(dict(zip(self.names, point, strict=True)), notes=True)


def _job(counts: Counts, method: str | None, q: bool) -> Job:
    portable = partial(_number, counts, method, q)
    if q:
        series = [SeriesPlan(all_lozenge_tilings(s, "q")) for s, _ in counts.powers]
        seconds = sum(one.cost.seconds for one in series)
        return Job(seconds, partial(_q_quotient, counts, series), portable)
    chosen = counts.plan(partial(plan, method=method) if method else _by_determinants)
    # A formula that is only checked gives a warning, which another process would keep to itself.
    run = partial(chosen.value, force=True)
    return Job(chosen.cost.seconds, run, portable if chosen.status == PROVED else None)


def _number(counts: Counts, method: str | None, q: bool) -> Exact | QFactors:
    number: Exact | QFactors = _job(counts, method, q).run()
    return number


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


def require_member(notation: str | None, values: Mapping[str, int]) -> None:
    """A conjecture about regions says nothing where there is no region."""
    if notation:
        with located("the conjecture says nothing there"), suppress(LimitError):
            Quantity(notation).at(values)
