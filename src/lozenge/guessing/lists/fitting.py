"""Fitting a formula to the general members of a range: the attempts, and their order."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.formula import Formula, power
from lozenge.algebra.symbolic.lists import Sublist
from lozenge.families.points import Point, on_axis
from lozenge.families.solving.polyhedra import Congruence, Inequality
from lozenge.guessing.lists.forms import Hull
from lozenge.guessing.lists.list_range import ListRange
from lozenge.guessing.lists.measures import Measured
from lozenge.guessing.lists.moves import Moves
from lozenge.guessing.lists.picking import Effort, pick
from lozenge.guessing.lists.products import products_of
from lozenge.guessing.lists.remainder import Fit, Remainder
from lozenge.guessing.lists.survey import Survey

_LIGHT = (Effort(20, 400, 1, 4), Effort(40, 4000, 25, 5))
_HEAVY = (Effort(80, 30_000, 250, 5), Effort(120, 3000, 25, 40), Effort(160, 150_000, 1500, 5))
_MOST_LAYERS = 3
_MEMBERS_TO_CHECK = 5  # whose moves the picked factors must give too


def _layer(within: ListRange, seed: Measured) -> Iterator[Inequality]:
    """Equations for the seed's layer, where the range is only a few layers thick.

    A fit to all of them would only interpolate between their formulas.
    """
    for one, other in combinations(within.polyhedron.inequalities, 2):
        if one.slopes == other.reverse.slopes and -other.least - one.least < _MOST_LAYERS:
            half = Inequality(one.slopes, one.least + one.room(seed))
            yield from (half, half.reverse)


class Fitter:
    """For one range. Its flags tell how far the attempts got."""

    def __init__(self, survey: Survey, within: ListRange, seed: Point) -> None:
        """If the formula depends on parities, it is fitted for those of the `seed`."""
        self.survey, self.measures = survey, survey.measures
        of_seed = self.measures.of(seed)
        parities = (
            Congruence(on_axis(len(of_seed), place), of_seed[place] % 2, 2)
            for place in self.measures.of_parity
        )
        self.whole = within.cut(*_layer(within, of_seed))
        self.one_class = self.whole.cut(*parities)
        self._moves: dict[ListRange, Moves] = {}
        self.found_products = False
        self.used: set[Point] = set()

    @property
    def has_large_primes(self) -> bool:
        """Whether the ratios rule out a product, also for the one class of parities."""
        return bool(self._moves) and not any(moves.is_smooth for moves in self._moves.values())

    def _basis(self, moves: Moves, with_firsts: bool) -> Array:
        """Forms in the measures and in 1: each free measure, and each bound on an end."""
        size = len(self.measures)
        free = Hull.of([self.measures.of(point) for point in moves.points]).free
        firsts = () if with_firsts else range(size - len(self.measures.lists), size)
        basis = [on_axis(size + 1, place) for place in free if place not in firsts]
        for bound in self.whole.polyhedron.inequalities:
            # A bound on an end bounds the other entries too, so each end is left out in turn.
            for end in range(self.measures.of_parity.stop, size):
                others = [slope * (place != end) for place, slope in enumerate(bound.slopes)]
                is_new = np.count_nonzero(others) > 1 or abs(bound.least) > 2
                if bound.slopes[end] and is_new and bound.reverse not in self.whole.bounds:
                    basis.append((*others, -bound.least))
        return np.array(list(dict.fromkeys(basis))).reshape(-1, size + 1)

    def _products(self, within: ListRange, step: int, efforts: Sequence[Effort]) -> Formula | None:
        """With a `step` of 2, the entries at even and at odd places have their own factors."""
        survey = self.survey
        if within not in self._moves:
            self._moves[within] = Moves(survey, within)
        moves = self._moves[within]
        parts = [
            Sublist(name, start, step) for name in self.measures.lists for start in range(step)
        ]
        for effort in efforts:
            moves.grow(effort.members * step)
            if not moves.is_smooth:
                return None
            if not moves.made:  # the lists have no inner entries
                return Formula()
            survey.clock.step(f"picking the factors of {len(moves.made):,} ratios")
            basis = self._basis(moves, with_firsts=effort != _LIGHT[0])
            factors = pick(moves.made, parts, self.measures, basis, effort, survey.q, survey.clock)
            if factors is not None:
                moves.grow(moves.members + _MEMBERS_TO_CHECK)
                known = [point for point in survey.tiled if within.holds(point)]
                if found := products_of(factors, parts, moves, known):
                    self.used.update(moves.points)
                    return found
        return None

    def _attempts(self, quick: bool) -> Iterator[tuple[ListRange, int, Sequence[Effort]]]:
        for step in (1, 2):
            yield from ((within, step, _LIGHT) for within in (self.whole, self.one_class))
        if not quick:
            for effort in _HEAVY:
                yield from ((within, 1, [effort]) for within in (self.whole, self.one_class))

    def fits(self, quick: bool) -> list[Fit]:
        """With `quick` only the cheap attempts are made."""
        if self.survey.is_identity:
            self.used.update(filter(self.whole.holds, self.survey.tiled))
            return [Fit(power(0, 1), list(self.used), [])]
        for within, step, efforts in self._attempts(quick):
            products = self._products(within, step, efforts)
            if products is not None:
                self.found_products = bool(self._moves[within].made)
                remainder = Remainder(self.survey, within, products)
                fits = remainder.fits(quick)
                self.used.update(remainder.used)
                return fits
        return []
