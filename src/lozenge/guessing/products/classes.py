"""The search for a formula in several parameters: stage by stage, and class by class."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from lozenge.algebra.symbolic.expression import Expression
from lozenge.algebra.symbolic.formula import Formula
from lozenge.algebra.symbolic.formula_text import formula_text
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.guessing.clock import Clock
from lozenge.guessing.points import Point, residue_of
from lozenge.guessing.products.candidates import (
    MOST_UNKNOWNS,
    Columns,
    Slopes,
    Stage,
    stage_like,
    stages,
)
from lozenge.guessing.products.clause import Clause
from lozenge.guessing.products.product_fit import (
    Data,
    TooFewEquations,
    completed,
    completed_by_polynomial,
    product_dividing,
    product_through,
    value_at,
)
from lozenge.guessing.products.shortening import WEIGHTINGS, shortened
from lozenge.guessing.valuations import Number, is_zero

_EQUATIONS_FOR_AN_UNKNOWN = 1.2
_FIRST_POINTS = 30
_TRIAL_POINTS = 6
_MOST_REFITS = 4
_QUICK_RANK = 300
_MOST_UNKNOWNS_WITH_POLYNOMIAL = 700  # linear programming is far slower than elimination
_MOST_PARAMETERS_TO_SPLIT = 6

Supply = Callable[[int, Point], Iterator[tuple[Point, Number]]]
"""Members of one residue class of a modulus, with their numbers, that have not been given yet."""


@dataclass
class _ResidueClass:
    """The members of one class that have been taken so far, and where to get more."""

    modulus: int
    residue: Point
    data: Data
    more: Iterator[tuple[Point, Number]]
    formulas: list[Formula] = field(default_factory=list)
    """The ways to write its formula, once that is found."""
    zeros: int = 0

    def grow(self, points: int = 0, equations: float = 0) -> bool:
        """Take members until there are this many points and equations. False if they run out."""
        while len(self.data.numbers) < points or self.data.equations < equations:
            found = next(self.more, None)
            if found is None:
                return False
            if not is_zero(found[1]):
                self.data.add(*found)
                continue
            self.zeros += 1
            if self.zeros > 4 * _FIRST_POINTS + 20 * len(self.data.numbers):
                return False
        return True

    def gives(self, formula: Formula, points: Iterable[Point]) -> bool:
        """Up to sign, which a plain factor may change; the range is settled later."""
        data = self.data
        for point in points:
            value, number = value_at(formula, data.names, point, data.q), data.numbers[point]
            is_opposite = not isinstance(number, QFactors) and value == -number
            if value != number and not is_opposite:
                return False
        return True


class _Attempt(NamedTuple):
    rank: float
    """Its unknowns, times how unlikely it is to be the one that succeeds."""
    stage: Stage
    modulus: int
    polynomial: bool
    """Whether the product may have one polynomial as a factor."""


class Search:
    """It tries ever more factors, on all members together and on each class of parities.

    `corner` is the least member, and `widths` are those of the stages. `geometric` are the slopes
    to try first, and `powered` the primes that weights bring in. Afterwards `most_unknowns` and the
    flags tell which attempts were made to their end.
    """

    def __init__(
        self,
        names: tuple[str, ...],
        supply: Supply,
        corner: Point,
        widths: Sequence[int],
        clock: Clock,
        q: bool = False,
        geometric: Iterable[Slopes] = (),
        powered: Iterable[int] = (),
        hints: Iterable[Formula] = (),
    ) -> None:
        self.hints = list(hints)
        self._waiting: list[_Attempt] | None = None
        self.names, self.supply, self.corner, self.q, self.clock = names, supply, corner, q, clock
        self.widths, self.geometric, self.powered = widths, set(geometric), set(powered)
        # One parameter has few cheap members, and some must be left to confirm.
        self.first_points = _FIRST_POINTS if len(names) > 1 else 4
        self.trial_points = _TRIAL_POINTS if len(names) > 1 else 1
        self.classes: dict[tuple[int, Point], _ResidueClass] = {}
        self.most_unknowns = self._most_unknowns_begun = 0
        self.tried_parity = self.tried_polynomial = self.primes_too_large = False

    def _class(self, modulus: int, residue: Point) -> _ResidueClass:
        if (modulus, residue) not in self.classes:
            data = Data(self.names, self.q, self.powered)
            new = _ResidueClass(modulus, residue, data, self.supply(modulus, residue))
            if modulus > 1:
                for point, number in self.whole.data.numbers.items():
                    if residue_of(point, modulus) == residue:
                        data.add(point, number)
            self.classes[modulus, residue] = new
        return self.classes[modulus, residue]

    @property
    def whole(self) -> _ResidueClass:
        return self._class(1, (0,) * len(self.names))

    @property
    def fitted(self) -> list[Point]:
        """The members that the formulas were fitted to."""
        solved = (group for group in self.classes.values() if group.formulas)
        return [point for group in solved for point in group.data.numbers]

    def _written_out(self, group: _ResidueClass, rough: Formula, polynomial: bool) -> list[Formula]:
        """The complete forms of a product, the shortest first."""

        def lowest(direction: Expression) -> int:
            points = [self.corner, *group.data.numbers]
            return int(np.dot(points, [int(direction.coefficient(n)) for n in self.names]).min())

        shorts = dict.fromkeys(shortened(rough, lowest, w, self.q, self.clock) for w in WEIGHTINGS)
        complete = completed_by_polynomial if polynomial else completed
        found = [complete(group.data, short, self.clock) for short in shorts]
        forms = dict.fromkeys(filter(None, found))
        return sorted(forms, key=self._length)

    def _length(self, formula: Formula) -> int:
        return len(formula_text(formula, self.names))

    def _fit(self, group: _ResidueClass, stage: Stage, polynomial: bool) -> bool:
        """Whether a formula was found. If it fails on further members, they join the next fit."""
        group.grow(self.first_points)
        data = group.data
        find = product_dividing if polynomial else product_through
        needed = 3 if polynomial else _EQUATIONS_FOR_AN_UNKNOWN
        for _ in range(_MOST_REFITS):
            group.grow(equations=needed * len(Columns(stage, data.points, self.corner, self.q)))
            columns = Columns(stage, data.points, self.corner, self.q)
            self._most_unknowns_begun = max(self._most_unknowns_begun, len(columns))
            self.clock.step(
                f"solving for {len(columns):,} factors from {len(data.numbers):,} counts"
            )
            with suppress(TooFewEquations):
                rough = find(data, columns, self.clock)
                if rough is None:
                    return False
                forms = self._written_out(group, rough, polynomial)
                group.grow(len(data.numbers) + self.trial_points)
                trial = list(data.numbers)[-self.trial_points :]
                group.formulas = [formula for formula in forms if group.gives(formula, trial)]
                if group.formulas:
                    return True
                if not forms and group.modulus == 1 and len(data.numbers) > 3 * _FIRST_POINTS:
                    return False  # the powers of 2 depend on parity
            if not group.grow(len(data.numbers) * 3 // 2):
                break
        return False

    def _solve(self, groups: list[_ResidueClass], stage: Stage, polynomial: bool) -> bool:
        """Each class tries the formulas of the others, then their slopes, and then the stage."""
        for group in groups:
            if group.formulas:
                continue
            known = [formula for other in groups for formula in other.formulas]
            trial = list(group.data.numbers)[: 2 * self.trial_points]
            group.formulas = [f for f in dict.fromkeys(known) if group.gives(f, trial)]
            if group.formulas:
                continue
            similar = stage_like(known, self.names, stage.width + 2)
            if similar.slopes and self._fit(group, similar, polynomial):
                continue
            if not self._fit(group, stage, polynomial):
                return False
        return True

    def _split(self, modulus: int) -> list[_ResidueClass]:
        """The classes that have members. Odd ones first, as their formulas often serve for all."""
        residues = itertools.product(range(modulus - 1, -1, -1), repeat=len(self.names))
        groups = [self._class(modulus, residue) for residue in residues]
        for group in groups:
            group.grow(2 * self.trial_points)
        # A class whose every member has a parameter 0 holds only regions that have collapsed.
        solid = [group for group in groups if any(min(point) > 0 for point in group.data.numbers)]
        return solid or [group for group in groups if group.data.numbers]

    def _merged(self, groups: list[_ResidueClass]) -> list[Clause]:
        """Each formula takes all the classes that it gives, the most widely valid first."""
        formulas = dict.fromkeys(formula for group in groups for formula in group.formulas)
        reach = {
            formula: {g.residue for g in groups if g.gives(formula, list(g.data.numbers)[:12])}
            for formula in formulas
        }
        clauses, left = [], {group.residue for group in groups}
        while left:
            best = max(reach, key=lambda f: (len(reach[f] & left), -self._length(f)))
            if not reach[best] & left:
                return []
            clauses.append(Clause(best, self.q, groups[0].modulus, frozenset(reach[best] & left)))
            left -= reach[best]
        return sorted(clauses, key=lambda clause: min(clause.residues))

    def _attempts(self) -> Iterator[_Attempt]:
        data = self.whole.data
        may_be_product = _is_smooth(data, 8, 100)
        is_surely_product = _is_smooth(data, 4, 10 + self.widths[-1])
        may_have_polynomial = _may_have_polynomial(data)
        self.primes_too_large = not (may_be_product or may_have_polynomial)
        moduli = (1, 2) if len(self.names) <= _MOST_PARAMETERS_TO_SPLIT else (1,)
        parities = {residue_of(point, 2) for point in data.numbers}
        # A family that exists for only some parities tends to have a formula for each.
        likely_modulus = 2 if len(parities) <= min(2 ** (len(self.names) - 1), 8) else 1
        hinted = stage_like(self.hints, self.names, self.widths[0] + 2)
        if hinted.slopes and may_be_product:
            yield _Attempt(0, hinted, 1, polynomial=False)
        for stage in stages(len(self.names), self.geometric, self.widths):
            self.clock.check()
            size = len(Columns(stage, data.points, self.corner, self.q))
            for modulus in moduli:
                rank = size if modulus == likely_modulus else 1.5 * size
                if stage.width != self.widths[0]:
                    rank *= 2
                if may_be_product and size <= MOST_UNKNOWNS:
                    yield _Attempt(rank, stage, modulus, polynomial=False)
                if may_have_polynomial and size <= _MOST_UNKNOWNS_WITH_POLYNOMIAL:
                    if is_surely_product:  # a polynomial seldom has only small primes
                        rank = 15 * rank + 1500
                    yield _Attempt(rank, stage, modulus, polynomial=True)

    def run(self, quick: bool = False) -> list[Clause]:
        """The cheapest attempts come first. Nothing, if none succeeds.

        With `quick` only cheap attempts are made, and a later call goes on with the rest.
        """
        whole = self.whole
        whole.grow(self.first_points)
        if not whole.data.numbers:
            return []
        if self._waiting is None:
            self._waiting = sorted(self._attempts(), key=lambda attempt: attempt.rank)
        while self._waiting and not (quick and self._waiting[0].rank > _QUICK_RANK):
            _, stage, modulus, polynomial = self._waiting.pop(0)
            groups = [whole] if modulus == 1 else self._split(modulus)
            solved = self._solve(groups, stage, polynomial)
            self.most_unknowns = self._most_unknowns_begun
            self.tried_parity |= modulus > 1
            self.tried_polynomial |= polynomial
            if solved:
                return self._merged(groups)
        return []


def _is_smooth(data: Data, slope: int, offset: int) -> bool:
    """Whether no prime is larger than a factorial whose argument grows at this rate."""
    powered = data.powered
    return data.smooth and all(
        max(set(exponents) - powered, default=0) <= slope * sum(point) + offset
        for point, exponents in data.exponents.items()
    )


def _may_have_polynomial(data: Data) -> bool:
    """Whether the large primes in each count could all be in one polynomial of low degree."""
    for point, number in data.numbers.items():
        if isinstance(number, QFactors):
            return False
        size, exponents = sum(point), data.exponents[point]
        bits = math.log2(abs(number.numerator)) - math.log2(number.denominator)
        in_small_primes = sum(e * math.log2(p) for p, e in exponents.items() if p < 4 * size + 40)
        if bits - in_small_primes > 6 * math.log2(size + 8) + 8:
            return False
    return True
