"""Finding where a fitted formula holds, and confirming it there on members that are new."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from lozenge.families.points import Point, largest
from lozenge.guessing.lists.bounds import bounds_between
from lozenge.guessing.lists.drawing import Size
from lozenge.guessing.lists.list_range import ListRange
from lozenge.guessing.lists.products import value_of
from lozenge.guessing.lists.remainder import Fit
from lozenge.guessing.lists.survey import Survey
from lozenge.guessing.valuations import is_zero

_MOST_ROUNDS = 6
_SMALL, _ON_AN_EDGE = 12, 6  # members for each measure, and on each side of each bound
_AROUND_A_FAILURE, _FAILURES_FOLLOWED = 15, 4
_FEWEST_CONFIRMING = 12
_NEAR_ZERO = Size(range(2, 5), 3, 3)
_TRIES_FAR_OUT, _CHOICES_FAR_OUT = 20, 3  # the smallest of the choices is counted


@dataclass(frozen=True)
class Confirmed:
    fit: Fit
    within: ListRange
    confirming: list[Point]
    """They had no part in the fit, or in finding the range."""


class Trial:
    """Of one formula. `used` are the members that had a part in fitting it.

    Its range is sought only within `limits`.
    """

    def __init__(
        self, survey: Survey, fit: Fit, used: Collection[Point], limits: ListRange
    ) -> None:
        self.limits = limits
        self.survey, self.measures, self.fit = survey, survey.measures, fit
        self.reach = largest(map(self.measures.of, {*used, *fit.fitted}))
        self._verdicts: dict[Point, bool] = {}
        self.failure: Point | None = None
        """The last member that was inside a range, and that the formula did not give."""

    def is_right(self, point: Point) -> bool:
        """For a member that has been counted."""
        if point not in self._verdicts:
            self.survey.clock.check()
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
        bounds = bounds_between(
            self.measures, core, good, wrong, absent | survey.unwanted, survey.clock
        )
        return None if bounds is None else self.limits.cut(*bounds)

    def _small(self, within: ListRange) -> Iterator[Point | None]:
        """In the range, and wherever else they fall."""
        survey = self.survey
        tiled = [point for point in survey.tiled if sum(point) <= sum(self.reach)]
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
        for bound in within.polyhedron.inequalities:
            others = replace(within, bounds=tuple(one for one in within.bounds if one != bound))
            faces += [within.cut(bound.reverse), others.cut(bound.negation, bound.negation.reverse)]
        for face in faces:
            for size in range(_ON_AN_EDGE):
                point = self.survey.draw(face, Size(range(3 + size // 2), 3 + 2 * size, 3))
                if point is None:
                    break
                yield point

    def _reaching(self, within: ListRange, places: Collection[int], value: int) -> Point | None:
        """A member at which the measures at these places are at least `value`."""
        survey = self.survey
        far = within.cut(*(self.measures.at_least(place, value) for place in places))
        found = []
        for _ in range(_TRIES_FAR_OUT):
            point = survey.drawer.draw(far, _NEAR_ZERO)
            if point and survey.members.exists(point):
                found.append(point)
            elif point:
                survey.look(point)
            if len(found) == _CHOICES_FAR_OUT:
                break
        return min(found, key=survey.members.area, default=None)

    def _farthest(self, within: ListRange, places: Collection[int], goal: int) -> Point | None:
        """As `_reaching`; or if the range ends sooner, as far as it goes."""
        found = self._reaching(within, places, goal)
        low, high = (goal, goal) if found else (0, goal)
        while high - low > 1:
            middle = (low + high) // 2
            nearer = self._reaching(within, places, middle)
            found, low, high = (nearer, middle, high) if nearer else (found, low, middle)
        return found

    def _far(self, within: ListRange) -> Iterator[Point | None]:
        """Past the fitted members and past the constants of the notation, in each measure."""
        survey = self.survey
        past_constants = max(survey.horizon, 4 * survey.members.steepness)
        for place, reach in enumerate(self.reach):
            yield from (self._reaching(within, [place], reach + more) for more in (1, 2))
            yield self._farthest(within, [place], max(reach + 3, past_constants))
            if past_constants > 2 * reach:
                yield self._reaching(within, [place], (reach + past_constants) // 2)
        yield self._farthest(within, self.measures.of_parity, survey.horizon)

    def _stated(self, within: ListRange) -> ListRange:
        """Less the bounds that only repeat the user's condition."""
        survey = self.survey
        for bound in within.bounds if survey.condition else ():
            wider = replace(within, bounds=tuple(one for one in within.bounds if one != bound))
            if all(within.holds(point) for point in survey.numbers if wider.holds(point)):
                within = wider
        absent = (point for point, number in survey.numbers.items() if number is None)
        return replace(within, has_gaps=any(map(within.holds, absent)))

    def _round(self, within: ListRange) -> tuple[list[Point], list[Point]]:
        """New points of the range: those that confirm the formula, and those that do not."""
        survey = self.survey
        confirming, failing = [], []
        for draws in (self._small, self._on_edges, self._far):
            for point in draws(within):
                if point is None or point in survey.numbers:
                    continue
                number = survey.look(point)
                if not within.holds(point):
                    continue
                if number is not None and self.is_right(point):
                    confirming += [] if is_zero(number) else [point]
                else:
                    failing.append(point)
            if any(survey.numbers[point] is not None for point in failing):
                break
        return confirming, failing

    def confirmed(self) -> Confirmed | None:
        """None if no simple range has been found on which every member agrees."""
        survey = self.survey
        before = None
        for _ in range(_MOST_ROUNDS):
            within = self._range()
            if within is None:
                failing = self._nearest_failures()
            else:
                confirming, failing = self._round(within)
                wrong = [point for point in failing if survey.numbers[point] is not None]
                # Points with no region are let in only if more examples do not shut them out.
                if not wrong and (not failing or within == before):
                    if len(confirming) < _FEWEST_CONFIRMING:
                        return None
                    return Confirmed(self.fit, self._stated(within), confirming)
                self.failure = wrong[0] if wrong else self.failure
            before = within
            for point in failing[:_FAILURES_FOLLOWED]:
                for _ in range(_AROUND_A_FAILURE):
                    survey.look(survey.drawer.neighbour(point))
        return None

    def _nearest_failures(self) -> list[Point]:
        wrong = [point for point in self.survey.tiled if not self.is_right(point)]
        chosen = self.survey.random.sample(wrong, min(len(wrong), _FAILURES_FOLLOWED))
        self.failure = self.failure or min(wrong, key=sum, default=None)
        return chosen
