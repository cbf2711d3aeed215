"""The distant members that test a formula: past the fitted ones, and past the notation's constants.

A list with no gaps, or a number that is 0, often leaves a region one tiling. Such a member would
confirm nothing, so these are drawn clear of the edges of the range where it has room.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from lozenge.families.points import Point, on_axis, with_value
from lozenge.families.solving.polyhedra import Inequality
from lozenge.guessing.lists.drawing import Size
from lozenge.guessing.lists.list_range import ListRange
from lozenge.guessing.lists.measures import GENERAL_LENGTH, Measured
from lozenge.guessing.lists.survey import Survey

_SMALL = Size(range(GENERAL_LENGTH, GENERAL_LENGTH + 2), 3, 2)
_TRIES = 12
_FARTHEST = 300  # a range that would need larger members ends here
_MOST_VALUES = 80  # of one measure, besides those near the numbers in the notation
_LONGEST_STEP = 10**4  # from one entry to the next; it only keeps the ends of empty lists at 0


class Distant:
    """`reach` has the largest value of each measure in the fit."""

    def __init__(self, survey: Survey, within: ListRange, reach: Measured) -> None:
        self.survey, self.measures, self.within = survey, survey.measures, within
        self.inside = survey.interior(within, _SMALL.lengths[0], disjoint=False)
        past_constants = max(survey.horizon, 4 * survey.members.steepness)
        self.reach, self.goals = reach, [max(top + 3, past_constants) for top in reach]

    def _reaching(self, places: Collection[int], value: int, exactly: bool = False) -> Point | None:
        """A member whose measures at these places are at least `value`."""
        survey, measures = self.survey, self.measures
        bounds = [measures.at_least(place, value) for place in places]
        bounds += [bound.reverse for bound in bounds if exactly]
        long = {name: value for name in measures.lists if measures.places(name)[0] in places}
        for part in dict.fromkeys((self.inside, self.within)):
            for _ in range(_TRIES):
                survey.clock.check()
                point = survey.drawer.draw(part.cut(*bounds), replace(_SMALL, given=long))
                if point and survey.members.exists(point):
                    return point
                if point:
                    survey.look(point)
        return None

    def _farthest(self, places: Collection[int], goal: int) -> Point | None:
        """As `_reaching`; or if the range ends sooner, as far as it goes."""
        goal = min(goal, max(_FARTHEST, *self.reach) + 3)
        found = self._reaching(places, goal)
        low, high = (goal, goal) if found else (0, goal)
        while high - low > 1:
            middle = (low + high) // 2
            nearer = self._reaching(places, middle)
            found, low, high = (nearer, middle, high) if nearer else (found, low, middle)
        return found

    def _tested(self) -> list[Measured]:
        """The measures of the members in the range that have been counted."""
        counted = (point for point, number in self.survey.numbers.items() if number is not None)
        return [self.measures.of(point) for point in counted if self.within.holds(point)]

    def _values_below(self, top: int) -> list[int]:
        """All, if they are few. They always include those within 1 of a number in the notation."""
        written = re.findall("[0-9]{1,9}", self.survey.members.notation or "")
        near = {int(digits) + step for digits in written for step in (-1, 0, 1)}
        others = self.survey.random.sample(range(top), min(top, _MOST_VALUES))
        return sorted(n for n in {*near, *others} if 0 < n < top)

    def points(self) -> Iterator[Point | None]:
        horizon = self.survey.horizon
        for place, (reach, goal) in enumerate(zip(self.reach, self.goals, strict=True)):
            yield from (self._reaching([place], reach + more) for more in (1, 2))
            farthest = self._farthest([place], goal)
            yield farthest
            # The notation may single out one value, or change between two.
            top = min(horizon, self.measures.of(farthest)[place] if farthest else 0)
            tested = {measures[place] for measures in self._tested()}
            values = (n for n in self._values_below(top) if n not in tested)
            yield from (self._reaching([place], value, exactly=True) for value in values)
        yield self._farthest(self.measures.of_parity, horizon)

    def _goes_past(self, within: ListRange, place: int, value: int) -> bool:
        """Whether the range may have points whose measure at this place is larger."""
        from scipy.optimize import linprog

        measures = self.measures
        bounds = [measures.at_least(place, value + 1), *self.survey.drawer.bounds(within)]
        for length, first, last in map(measures.places, measures.lists):
            zero = on_axis(len(measures), last, -1)
            bounds += [Inequality(with_value(zero, length, _LONGEST_STEP), 0)]
            bounds += [Inequality(with_value(on_axis(len(measures), last), first, -1), 0)]
        slopes, least = zip(
            *((one.slopes, one.least) for one in bounds if isinstance(one, Inequality)), strict=True
        )
        return bool(linprog(np.zeros(len(measures)), -np.array(slopes), -np.array(least)).success)

    def limits(self) -> list[Inequality]:
        """Bounds that end the range where the tests did, if they fell short of their goals."""
        found: list[Inequality] = []
        for place, top in enumerate(np.max(self._tested(), axis=0).tolist()):
            if top < self.goals[place] and self._goes_past(self.within.cut(*found), place, top):
                found.append(self.measures.at_least(place, top).reverse)
        return found
