"""Where a guess gets its numbers: notation, a function or a table; and the time that it has."""

import time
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
from lozenge.base.errors import LimitError, LozengeError, located
from lozenge.base.progress import Step
from lozenge.counting.determinants import determinant_plan
from lozenge.counting.methods import plan
from lozenge.counting.plans import Plan
from lozenge.counting.question import Countable, all_lozenge_tilings, as_question
from lozenge.counting.quotient import ZeroQuotient
from lozenge.counting.volume import SeriesPlan
from lozenge.formats.evaluation import evaluate
from lozenge.formats.quantity import Counts, Quantity
from lozenge.formats.syntax import syntax_tree
from lozenge.formats.tree import horizon
from lozenge.graphs.planar import PlanarGraph, is_networkx
from lozenge.lattice.region import Region

Values = tuple[int, ...]
"""One for each parameter."""


class OutOfTime(Exception):
    pass


@dataclass(frozen=True)
class Clock:
    seconds: float
    deadline: float
    step: Step

    @property
    def left(self) -> float:
        return self.deadline - time.monotonic()

    def check(self, needed: float = 0) -> None:
        if needed > self.left:
            raise OutOfTime


@dataclass(frozen=True)
class Job:
    """The work of one member's number."""

    seconds: float
    run: Callable[[], Any]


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
        self.horizon = horizon(syntax_tree(notation), evaluate) if notation else 0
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

    def job(self, point: Values, any_method: bool = False) -> Job:
        """By default by determinants, so that no known formula confirms itself."""
        member = self._built(point)
        if not isinstance(member, Counts):
            return Job(0, lambda: member)
        if self.q:
            series = [SeriesPlan(all_lozenge_tilings(s, "q")) for s, _ in member.powers]
            return Job(sum(s.cost.seconds for s in series), lambda: _q_quotient(member, series))
        method = self.method or ("auto" if any_method else None)
        chosen = member.plan(partial(plan, method=method) if method else _by_determinants)
        return Job(chosen.cost.seconds, partial(chosen.value, force=True))

    def number(self, point: Values, job: Job | None = None) -> Any:
        """None if it turns out to have none, as when it divides by 0."""
        if point not in self.known:
            job = job or self.job(point)
            self.clock.check(job.seconds)
            self.clock.step(f"{len(self.known):,} counted; now {self.describe(point)}")
            try:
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
