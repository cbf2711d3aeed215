"""Where a guess gets its numbers: notation, a function or a table."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, lru_cache
from random import Random

from lozenge.algebra.numbers.exact import Exact, exact, rational
from lozenge.base.errors import LimitError, LozengeError, located, warn
from lozenge.counting.methods import plan
from lozenge.counting.question import Question, asked
from lozenge.counting.quotient import ZeroQuotient
from lozenge.families.points import Point, describe, values_at
from lozenge.graphs.planar import is_networkx
from lozenge.guessing.clock import Clock
from lozenge.guessing.jobs import Job, area_of, job_for, subjects_of
from lozenge.guessing.valuations import Number
from lozenge.lattice.motions import symmetries_of
from lozenge.lattice.region import fences_of, lattice_of
from lozenge.lattice.runs import surplus
from lozenge.lattice.subjects import Tileable
from lozenge.lattice.triangular.region import Region
from lozenge.notation.horizon import horizon, steepness, written_horizon
from lozenge.notation.parameters import Given
from lozenge.notation.quantity import Counts, Quantity, divides_by_a_sum, has_sum
from lozenge.notation.syntax import syntax_tree

_QUICK_AREA, _QUICK_SECONDS = 5000, 0.05


def _surpluses(questions: Iterable[Question]) -> list[int]:
    """On squares the first cell is black, so that a shift changes no sign."""
    regions = (one.region for one in questions if one.region is not None and not one.free)
    return [surplus(fences_of(one)) * lattice_of(one).sense(fences_of(one)) for one in regions]


class Members:
    """The members of a family, each counted once and only when it is asked for.

    `build` gives a Region, Counts or a number, and raises LozengeError where there is no member.
    With `q` a member's number is its generating function by volume, as QFactors.
    `known` holds the numbers so far, and `errors` the reason for each point that has none.
    """

    has_one_shape = False
    """Whether all these members lie in one chamber of the family."""
    lists: tuple[str, ...] = ()
    """The parameters for which a point holds a whole list."""

    def __init__(
        self,
        names: tuple[str, ...],
        build: Callable[[Point], object],
        clock: Clock,
        method: str | None = None,
        q: bool = False,
        notation: str | None = None,
    ) -> None:
        self.names, self.build, self.clock = names, build, clock
        self.method, self.q, self.notation = method, q, notation
        self.known: dict[Point, Number] = {}
        self.errors: dict[Point, LozengeError] = {}
        self._built = lru_cache(maxsize=64)(self._build)
        self._planned = lru_cache(maxsize=4)(self._plan)
        self._exist: set[Point] = set()

    def share_members_of(self, other: "Members") -> None:
        """So that no member is built or planned twice."""
        self._built, self._planned = other._built, other._planned
        self._exist, self.errors = other._exist, other.errors

    @cached_property
    def start(self) -> Point | None:
        """A small member, if one is known in advance."""
        return None

    @cached_property
    def has_room(self) -> bool:
        """Whether it is known that most members have others all around them."""
        return False

    @cached_property
    def horizon(self) -> int:
        """A value of the parameters that is past every change of shape. Here it is an estimate."""
        return horizon(syntax_tree(self.notation)) if self.notation else 0

    @cached_property
    def written_horizon(self) -> int:
        return written_horizon(syntax_tree(self.notation)) if self.notation else 0

    @cached_property
    def steepness(self) -> int:
        return steepness(syntax_tree(self.notation)) if self.notation else 1

    @cached_property
    def has_sum(self) -> bool:
        """Whether counts are added or subtracted."""
        return self.notation is not None and has_sum(syntax_tree(self.notation))

    def _build(self, point: Point) -> Counts | Exact | None:
        self.clock.check()
        try:
            member = self.build(point)
        except LozengeError as error:
            self.errors[point] = error
            return None
        self._exist.add(point)
        if isinstance(member, Tileable) or is_networkx(member):
            subject = asked(member)
            return Counts(Fraction(1), ((subject, 1),))
        if self.q and not isinstance(member, Counts):
            raise LozengeError("q is for regions, and the function gave a number; leave q out")
        if self.method and not isinstance(member, Counts) and len(self._exist) == 1:
            warn("the method has no effect, as the function gives numbers and not regions")
        return member if isinstance(member, Counts) else exact(rational(member, "a term"))

    def exists(self, point: Point) -> bool:
        if point in self.errors or min(point) < 0:
            return False
        return point in self._exist or self._built(point) is not None

    def has(self, point: Point) -> bool:
        """As `exists`, but without building the member if the range is known."""
        return self.exists(point)

    def moved_inside(self, point: Point, random: Random) -> Point:
        """A member near this point, if the range is known; or else the point itself."""
        return point

    def regions(self, point: Point) -> list[Region]:
        """The regions of triangles that this member counts."""
        member = self._built(point)
        if not isinstance(member, Counts):
            return []
        return [subject for subject in subjects_of(member) if isinstance(subject, Region)]

    def _counts(self, point: Point) -> Counts:
        """A member that is a number counts nothing."""
        member = self._built(point)
        return member if isinstance(member, Counts) else Counts(Fraction(1))

    def surpluses(self, point: Point) -> list[int]:
        """Black cells less white ones, for each region whose count is a factor of the whole.

        Regions with a free side are left out. So are those in a sum, which may be far from 0 when
        one of its terms has no tiling.
        """
        return _surpluses(question for question, _ in self._counts(point).powers)

    def surpluses_in_sums(self, point: Point) -> list[int]:
        """The same, for the regions in sums."""
        terms = (term for one in self._counts(point).sums for term in one.terms)
        return _surpluses(question for term in terms for question in term.questions())

    def symmetries(self, point: Point) -> list[list[str]]:
        """Those of each region whose tilings are counted up to symmetry."""
        regions = (one.region for one in self._counts(point).questions() if one.up_to_symmetry)
        return [symmetries_of(region) for region in regions if region is not None]

    def area(self, point: Point) -> int:
        """The area of all that this member counts."""
        member = self._built(point)
        return area_of(member) if isinstance(member, Counts) else 0

    def job(self, point: Point, any_method: bool = False) -> Job:
        """It uses determinants unless told otherwise, so that no known formula confirms itself."""
        return self._planned(point, any_method)

    def _plan(self, point: Point, any_method: bool) -> Job:
        member = self._built(point)
        if not isinstance(member, Counts):
            return Job(0, lambda: member)
        return job_for(member, self.method or ("auto" if any_method else None), self.q, self.clock)

    def number(self, point: Point, job: Job | None = None) -> Number | None:
        """None if the member turns out to have no number, as when it divides by 0."""
        if point in self.known:
            return self.known[point]
        job = job or self.job(point)
        self.clock.check(job.seconds)
        place = describe(self.names, point, self.lists)
        self.clock.step(f"{len(self.known):,} counted; now {place}")
        try:
            number = job.run()
        except ZeroQuotient as error:
            self.errors[point] = error
            return None
        if number is not None:
            self.known[point] = number
        return number

    def pass_on_notes(self, point: Point) -> None:
        """Warn of a subtraction that may be a slip, as `count` would for this member."""
        if self.notation:
            Quantity(self.notation).at(values_at(self.names, point, self.lists), notes=True)


def _require_a_value(member: Counts) -> None:
    """ZeroQuotient if it divides by 0. Only a member that is quickly counted is looked at."""
    if area_of(member) <= _QUICK_AREA:
        planned = member.plan(plan)
        if planned.cost.seconds <= _QUICK_SECONDS:
            planned.value()


def require_member(notation: str | None, values: Mapping[str, Given]) -> None:
    """A conjecture about regions says nothing where there is no region."""
    if notation:
        with located("the conjecture says nothing there"), suppress(LimitError):
            quantity = Quantity(notation)
            member = quantity.at(values)
            if divides_by_a_sum(quantity.tree):
                _require_a_value(member)
