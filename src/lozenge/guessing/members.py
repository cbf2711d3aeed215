"""Where a guess gets its numbers: notation, a function or a table."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any

from lozenge.algebra.numbers.exact import Exact, exact, rational
from lozenge.base.errors import LimitError, LozengeError, located, warn
from lozenge.counting.question import Countable, as_question
from lozenge.counting.quotient import ZeroQuotient
from lozenge.graphs.planar import PlanarGraph, is_networkx
from lozenge.guessing.clock import Clock
from lozenge.guessing.jobs import Job, area_of, job_for
from lozenge.lattice.region import Region
from lozenge.notation.horizon import horizon, steepness, written_horizon
from lozenge.notation.quantity import Counts, Quantity
from lozenge.notation.syntax import syntax_tree

Values = tuple[int, ...]
"""One for each parameter."""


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
        self.horizon = horizon(tree) if tree else 0
        self.written_horizon = written_horizon(tree) if tree else 0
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
        return area_of(member) if isinstance(member, Counts) else 0

    def job(self, point: Values, any_method: bool = False) -> Job:
        """By default by determinants, so that no known formula confirms itself."""
        member = self._built(point)
        if not isinstance(member, Counts):
            return Job(0, lambda: member)
        return job_for(member, self.method or ("auto" if any_method else None), self.q, self.clock)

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


def require_member(notation: str | None, values: Mapping[str, int]) -> None:
    """A conjecture about regions says nothing where there is no region."""
    if notation:
        with located("the conjecture says nothing there"), suppress(LimitError):
            Quantity(notation).at(values)
