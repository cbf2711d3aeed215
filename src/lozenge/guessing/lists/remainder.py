"""What is left of a count, after the products over its entries and pairs.

It depends only on the measures, and most often on a few sums of them. In those sums it is found by
the search for any product in several parameters.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, takewhile

import numpy as np

from lozenge.algebra.symbolic.expression import Amount, half_of, linear
from lozenge.algebra.symbolic.formula import Formula, OverLists
from lozenge.algebra.symbolic.lists import Vandermonde
from lozenge.families.points import Point, on_axis, residue_of
from lozenge.families.solving.polyhedra import Slopes
from lozenge.guessing.lists.drawing import Size
from lozenge.guessing.lists.forms import Hull
from lozenge.guessing.lists.list_range import ListRange
from lozenge.guessing.lists.measures import Measured
from lozenge.guessing.lists.moves import quotient
from lozenge.guessing.lists.products import value_of
from lozenge.guessing.lists.survey import Survey
from lozenge.guessing.products.attempts import Leads
from lozenge.guessing.products.candidates import NARROW
from lozenge.guessing.products.classes import Search
from lozenge.guessing.products.lines import regions_of
from lozenge.guessing.valuations import Number, exponents_of, is_zero

_TESTS = 10  # pairs of members that must agree along a direction
_GENERAL = Size(range(2, 7), 6, 3)
_RATES = ((1, 1), (1, -1), (1, 2), (2, 1), (1, -2), (2, -1))
_MEMBERS_FOR_THE_HULL = 40
_BATCH, _MOST_BARREN_BATCHES = 24, 6


@dataclass(frozen=True)
class Fit:
    """A formula, the members that it was fitted to, and the sums of measures that it has."""

    formula: Formula
    fitted: list[Point]
    sums: list[Amount]


@dataclass(frozen=True)
class _Coordinate:
    """A sum of free measures. The one at `place` has the slope 1 or -1."""

    slopes: Slopes
    place: int
    parity: int | None = None
    """If the sum always has this parity, the coordinate is its half, rounded down."""

    def at(self, measures: Measured) -> int:
        total = int(np.dot(self.slopes, measures))
        return total if self.parity is None else total // 2

    def amount(self, names: Sequence[str]) -> Amount:
        if self.parity is None:
            return linear(names, self.slopes)
        return half_of(linear(names, self.slopes, -self.parity))


def _up_to_a_miss(drawn: Iterator[Point | None]) -> list[Point]:
    return [point for point in takewhile(bool, drawn) if point]


def _is_between_lists(over: OverLists) -> bool:
    """Whether it has the distances between the entries of two lists."""
    return len(over.lists) > 1 if isinstance(over, Vandermonde) else over.is_absolute


class Remainder:
    def __init__(self, survey: Survey, within: ListRange, products: Formula) -> None:
        self.survey, self.measures, self.products = survey, survey.measures, products
        self.known = [self.measures.of(point) for point in survey.tiled if within.holds(point)]
        has_distances = any(map(_is_between_lists, products.over_lists))
        self.within = survey.interior(within, 2, disjoint=has_distances)
        self.used: dict[Point, None] = {}
        self.members: dict[Point, Point] = {}
        """Those that the search was given, by their coordinates."""
        drawn = (survey.draw(self.within, _GENERAL) for _ in range(_MEMBERS_FOR_THE_HULL))
        self.general = _up_to_a_miss(drawn)

    def at(self, point: Point | None) -> Number | None:
        """None if there is no such member, or no such quotient."""
        if point is None or not self.survey.is_tiled(point):
            return None
        value = value_of(self.products, self.measures, point, self.survey.q)
        if value is None or is_zero(value):
            return None
        self.used[point] = None
        return quotient(self.survey.members.known[point], value)

    def _moved(self, point: Point, hull: Hull, steps: dict[int, int]) -> Point | None:
        """A member whose measures differ from this one's by just these steps, or by twice them."""
        for scale in (*self.survey.random.sample((1, -1), 2), 2, -2):
            scaled = {place: scale * step for place, step in steps.items()}
            if wanted := hull.moved(self.measures.of(point), scaled):
                moved = self.survey.drawer.with_measures(point, wanted, self.within)
                if self.measures.of(moved) == wanted and self.within.holds(moved):
                    return moved
        return None

    def _is_constant_along(self, hull: Hull, steps: dict[int, int]) -> bool:
        agreed = 0
        for start in self.general:
            end = self._moved(start, hull, steps)
            if end and (here := self.at(start)) and (there := self.at(end)):
                if here != there:
                    return False
                agreed += 1
            if agreed == _TESTS:
                break
        return agreed >= _TESTS // 2

    def _joined(self, hull: Hull, one: _Coordinate, other: _Coordinate) -> _Coordinate | None:
        """A sum of the two that is not negative, if the remainder depends only on that."""
        for a, b in _RATES:
            slopes = a * np.array(one.slopes) + b * np.array(other.slopes)
            values = np.array(self.known) @ slopes
            steps = {
                one.place: b * one.slopes[one.place],
                other.place: -a * other.slopes[other.place],
            }
            if not values.min() < 0 < values.max() and self._is_constant_along(hull, steps):
                positive = slopes if values.min() >= 0 else -slopes
                return _Coordinate(tuple(positive.tolist()), one.place if a == 1 else other.place)
        return None

    def _coordinates(self, hull: Hull) -> list[_Coordinate]:
        """As few as the remainder depends on."""
        varying = (place for place in hull.free if not self._is_constant_along(hull, {place: 1}))
        found = [_Coordinate(on_axis(len(self.measures), place), place) for place in varying]
        apart: set[tuple[_Coordinate, _Coordinate]] = set()
        while pair := next((pair for pair in combinations(found, 2) if pair not in apart), None):
            if joined := self._joined(hull, *pair):
                found = [joined if one == pair[0] else one for one in found if one != pair[1]]
            apart.add(pair)
        return [self._with_parity(one) for one in found]

    def _with_parity(self, one: _Coordinate) -> _Coordinate:
        parities = {one.at(self.measures.of(point)) % 2 for point in self.general}
        return replace(one, parity=parities.pop()) if len(parities) == 1 else one

    def _point(self, coordinates: Sequence[_Coordinate], measures: Measured) -> Point:
        return tuple(one.at(measures) for one in coordinates)

    def _new_members(
        self, coordinates: Sequence[_Coordinate], modulus: int, residue: Point
    ) -> Iterator[tuple[Point, Number]]:
        """They grow only when new ones run short. Their lists are as tight as can be."""
        ends = range(self.measures.of_parity.stop, len(self.measures))
        widest_gap = 3 if any(any(one.slopes[p] for p in ends) for one in coordinates) else 1
        size, barren = 4 if len(coordinates) == 1 else 6, 0
        while barren < _MOST_BARREN_BATCHES:
            draws = range(_BATCH * modulus ** len(coordinates))
            sized = Size(range(2, size + 1), 2 * size, widest_gap)
            drawn = (self.survey.draw(self.within, sized) for _ in draws)
            new = 0
            batch = _up_to_a_miss(drawn)
            for member in sorted(batch, key=sum) if len(coordinates) == 1 else batch:
                point = self._point(coordinates, self.measures.of(member))
                is_new = point not in self.members and residue_of(point, modulus) == residue
                if is_new and (number := self.at(member)):
                    self.members[point], new = member, new + 1
                    yield point, number
            size += new < _BATCH // 2
            barren = 0 if new else barren + 1

    def _leads(self, coordinates: Sequence[_Coordinate]) -> Leads:
        points = [self._point(coordinates, measures) for measures in self.known]
        members = self.survey.members
        regions = regions_of(members, next(iter(self.used)))
        weights = {weight for region in regions for weight in region.weights.values() if weight}
        least = tuple(np.min(points, axis=0).tolist())
        return Leads(
            (0,) * len(least) if self.survey.condition else least,  # it may cut the least ones off
            widths=[NARROW, min(max(members.written_horizon + 4, 12), 48)],
            # With one coordinate c the commonest remainder is a power of H(c). It is tried first.
            distances=frozenset([(2, 0)] if len(coordinates) == 1 else []),
            powered=frozenset(prime for weight in weights for prime in exponents_of(weight)[0]),
        )

    def fits(self, quick: bool) -> list[Fit]:
        """The whole formula: one for each class of parities that needs its own."""
        if not any(map(self.at, self.general)):
            return []
        hull = Hull.of([self.measures.of(point) for point in self.general])
        # The search needs a parameter, even to find a constant.
        place = hull.free[0] if hull.free else 0
        coordinates = self._coordinates(hull) or [
            _Coordinate(on_axis(len(self.measures), place), place)
        ]
        names = tuple(f"c_{i}_" for i in range(len(coordinates)))
        search = Search(
            names,
            lambda modulus, residue: self._new_members(coordinates, modulus, residue),
            self._leads(coordinates),
            self.survey.clock,
            self.survey.q,
        )
        sums = [one.amount(self.measures.names) for one in coordinates]
        return [
            Fit(
                self.products * clause.formula.at(dict(zip(names, sums, strict=True))),
                [self.members[point] for point in search.fitted if clause.covers(point)],
                sums,
            )
            for clause in search.run(quick)
        ]
