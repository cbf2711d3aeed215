"""Finding where a fitted formula holds, and confirming it there on members that are new."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace

from lozenge.algebra.symbolic.expression import names_in, substituted
from lozenge.algebra.symbolic.over_lists import uses_of
from lozenge.families.points import Point, largest
from lozenge.families.solving.polyhedra import Inequality
from lozenge.guessing.fitting import SPARE
from lozenge.guessing.lists.bounds import bounds_between
from lozenge.guessing.lists.distant import Distant
from lozenge.guessing.lists.drawing import Size
from lozenge.guessing.lists.list_range import ListRange
from lozenge.guessing.lists.products import value_of
from lozenge.guessing.lists.remainder import Fit
from lozenge.guessing.lists.survey import Survey

_MOST_ROUNDS = 6
_SMALL = 12  # members for each measure
_AROUND_A_FAILURE, _FAILURES_FOLLOWED = 15, 4
_FEWEST_CONFIRMING = 12


@dataclass(frozen=True)
class Confirmed:
    fit: Fit
    within: ListRange
    used: Collection[Point]
    confirming: list[Point]
    """Unlike those `used`, they had no part in the fit, or in finding the range."""


@dataclass
class _Round:
    """What new points in a range showed."""

    confirming: list[Point] = field(default_factory=list)
    wrong: list[Point] = field(default_factory=list)
    absent: list[Point] = field(default_factory=list)
    is_narrow: bool = False
    """Whether the formula gave a member outside the range."""
    limits: list[Inequality] = field(default_factory=list)
    """Where the distant tests ended, if too soon."""


class Trial:
    """Of one formula. `used` are the members that had a part in fitting it.

    Its range is sought only within `limits`.
    """

    def __init__(
        self, survey: Survey, fit: Fit, used: Collection[Point], limits: ListRange
    ) -> None:
        self.limits, self.used = limits, {*used, *fit.fitted}
        self.survey, self.measures, self.fit = survey, survey.measures, fit
        self.reach = largest(map(self.measures.of, self.used))
        self._names = set(uses_of(fit.formula))
        self._verdicts: dict[Point, bool] = {}
        self._passed: Confirmed | None = None
        self.failure: Point | None = None
        """The last member that was inside a range, and that the formula did not give."""

    def is_right(self, point: Point) -> bool:
        """For a member that has been counted."""
        if point not in self._verdicts:
            number = self.survey.numbers[point]
            value = value_of(self.fit.formula, self.measures, point, self.survey.q)
            self._verdicts[point] = value == number
        return self._verdicts[point]

    def _range(self) -> ListRange | None:
        """From all the points that have been looked at."""
        survey = self.survey
        looked_at = list(filter(self.limits.holds, survey.numbers))
        absent = {point for point in looked_at if survey.numbers[point] is None}
        counted = [point for point in looked_at if point not in absent]
        good = [point for point in counted if self.is_right(point) and survey.is_tiled(point)]
        wrong = [point for point in counted if not self.is_right(point)]
        core = [point for point in self.fit.fitted if self.is_right(point)]
        if len(core) < len(self.fit.fitted):
            return None
        bounds = bounds_between(self.measures, survey.clock, core, good, wrong=wrong, absent=absent)
        return None if bounds is None else self.limits.cut(*bounds)

    def _is_small(self, point: Point) -> bool:
        return sum(self.measures.of(point)) <= sum(self.reach)

    def _small(self, within: ListRange) -> Iterator[Point | None]:
        """In the range, and wherever else they fall."""
        survey = self.survey
        tiled = [point for point in survey.tiled if self._is_small(point)] or self.fit.fitted
        for _ in range(_SMALL * len(self.measures) // 3):
            yield survey.drawer.neighbour(survey.random.choice(tiled))
            yield survey.drawer.into(within, survey.small_member())
            yield survey.draw(within, Size(range(6), 8, survey.random.randint(1, 4)))

    def _on_edges(self, within: ListRange) -> Iterator[Point | None]:
        """On each bound and just past it; and with each number and each list at its least."""
        measures = self.measures
        least = [(place, 0) for place in range(len(measures.numbers))]
        for length, first, _ in map(measures.places, measures.lists):
            least += [(length, 0), (length, 1), (length, 2), (first, 1)]
        faces = [within.cut(measures.at_least(*edge).reverse) for edge in least]
        for face in (*faces, *within.faces()):
            yield from self.survey.growing_draws(face, shortest=0)

    def _more(self, within: ListRange, found: _Round) -> Iterator[Point | None]:
        """Larger ones, for a range so narrow that its small members have all been seen."""
        seen = max(max(point) for point in self.survey.tiled if within.holds(point))
        for _ in range(_FEWEST_CONFIRMING - len(found.confirming)):
            yield self.survey.draw(within, Size(range(6), 2 * seen + _FEWEST_CONFIRMING, 4))

    def _round(self, within: ListRange) -> _Round:
        """Test new points. The distant ones wait until the others all agree."""
        survey = self.survey
        known = len(survey.numbers)
        found, distant = _Round(), Distant(survey, within, self.reach)
        kinds = self._small(within), self._on_edges(within), self._more(within, found)
        for draws in (*kinds, distant.points()):
            for point in draws:
                if point is None or point in survey.numbers:
                    continue
                number = survey.look(point)
                if not within.holds(point):
                    is_allowed = survey.is_tiled(point) and self.limits.holds(point)
                    found.is_narrow |= is_allowed and self.is_right(point)
                elif number is None:
                    continue
                elif not self.is_right(point):
                    found.wrong.append(point)
                elif survey.is_tiled(point):
                    found.confirming.append(point)
            if found.wrong:
                return found
        # The latest come first, as the search for distant members ends at the edge of the range.
        new = list(survey.numbers)[known:][::-1]
        found.absent = [p for p in new if survey.numbers[p] is None and within.holds(p)]
        found.limits = distant.limits()
        return found

    def _inputs(self, point: Point) -> tuple[object, ...]:
        """All that the formula's value at a member depends on."""
        formula, measures = self.fit.formula, self.measures
        values = dict(zip(measures.names, measures.of(point), strict=True))
        sums = (substituted(one, values) for one in self.fit.sums if names_in(one) & self._names)
        lists = measures.split(point)[1].values() if formula.over_lists else ()
        in_products = (values[name] for name in measures.names if name in self._names and lists)
        return (*sums, *lists, *in_products)

    def _is_enough(self, confirming: list[Point]) -> bool:
        """A member confirms nothing if the formula cannot tell it from a fitted one."""
        new = set(map(self._inputs, confirming)) - set(map(self._inputs, self.used))
        is_constant = not (self._names or self.fit.formula.over_lists)
        return len(confirming) >= _FEWEST_CONFIRMING and (is_constant or len(new) >= SPARE)

    def run(self) -> None:
        """After each round the range is found afresh, until it stays the same."""
        survey, within = self.survey, self._range()
        for _ in range(_MOST_ROUNDS):
            found = self._round(within) if within else _Round(wrong=self._nearest_failures())
            if within and not found.wrong and self._is_enough(found.confirming):
                tested = within.cut(*found.limits)
                self._passed = Confirmed(self.fit, tested, self.used, found.confirming)
                if not (found.absent or found.is_narrow):
                    return
            elif within and found.wrong:
                self.failure = found.wrong[0]
            for point in (found.wrong or found.absent)[:_FAILURES_FOLLOWED]:
                for _ in range(_AROUND_A_FAILURE):
                    survey.look(survey.drawer.neighbour(point))
            before, within = within, self._range()
            if self._passed and within == before:
                return

    def confirmed(self) -> Confirmed | None:
        """The last range that passed a round, unless a member counted since then refutes it."""
        if self._passed is None:
            return None
        within, numbers = self._passed.within, self.survey.numbers
        inside = list(filter(within.holds, numbers))
        members = [point for point in inside if numbers[point] is not None]
        if wrong := [point for point in members if not self.is_right(point)]:
            self.failure = wrong[0]
            return None
        return replace(self._passed, within=replace(within, has_gaps=len(members) < len(inside)))

    def _nearest_failures(self) -> list[Point]:
        wrong = [point for point in self.survey.tiled if not self.is_right(point)]
        chosen = self.survey.random.sample(wrong, min(len(wrong), _FAILURES_FOLLOWED))
        self.failure = self.failure or min(wrong, key=sum, default=None)
        return chosen
