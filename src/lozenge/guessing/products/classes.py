"""The search for a formula in several parameters: stage by stage, and class by class."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from lozenge.algebra.symbolic.expression import Expression
from lozenge.algebra.symbolic.formula import Formula
from lozenge.algebra.symbolic.formula_text import formula_text
from lozenge.guessing.clock import Clock
from lozenge.guessing.points import Point
from lozenge.guessing.products.candidates import (
    MOST_UNKNOWNS,
    NARROW,
    Columns,
    Slopes,
    Stage,
    learned,
    stages,
)
from lozenge.guessing.products.clause import Clause
from lozenge.guessing.products.product_fit import (
    Data,
    TooFew,
    completed,
    completed_by_polynomial,
    is_zero,
    product_dividing,
    product_through,
    value_at,
)
from lozenge.guessing.products.shortening import TASTES, shortened

_EQUATIONS_FOR_AN_UNKNOWN = 1.2
_FIRST_POINTS = 30
_TRIAL_POINTS = 6
_MOST_REFITS = 4
_MOST_UNKNOWNS_WITH_POLYNOMIAL = 700  # linear programming is far slower than elimination
_MOST_PARAMETERS_TO_SPLIT = 6

Supply = Callable[[int, Point], Iterator[tuple[Point, Any]]]
"""Members of one residue class of a modulus, with their numbers, that have not been given yet."""


@dataclass
class _Class:
    modulus: int
    residue: Point
    data: Data
    more: Iterator[tuple[Point, Any]]
    formulas: list[Formula] = field(default_factory=list)
    """The ways to write its formula, once that is found."""
    zeros: int = 0

    def grow(self, points: int = 0, equations: float = 0) -> bool:
        """Whether there were that many."""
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
            if value != number and (data.q or value != -number):
                return False
        return True


class Search:
    """Afterwards `most_unknowns` and the flags tell which attempts were made to their end."""

    def __init__(
        self, names: tuple[str, ...], supply: Supply, corner: Point, q: bool, clock: Clock
    ) -> None:
        self.names, self.supply, self.corner, self.q, self.clock = names, supply, corner, q, clock
        # One parameter has few cheap members, and some must be left to confirm.
        self.first_points, self.trial_points = (
            (_FIRST_POINTS, _TRIAL_POINTS) if len(names) > 1 else (4, 1)
        )
        self.geometric: set[Slopes] = set()
        self.powered: set[int] = set()
        self.widths = [NARROW]
        self.classes: dict[tuple[int, Point], _Class] = {}
        self.most_unknowns, self.tried_parity, self.tried_polynomial = 0, False, False
        self.primes_too_large = False
        self._unknowns = 0

    def _class(self, modulus: int, residue: Point) -> _Class:
        if (modulus, residue) not in self.classes:
            data = Data(self.names, self.q, self.powered)
            new = _Class(modulus, residue, data, self.supply(modulus, residue))
            for point, number in self.whole.data.numbers.items() if modulus > 1 else ():
                if tuple(v % modulus for v in point) == residue:
                    data.add(point, number)
            self.classes[modulus, residue] = new
        return self.classes[modulus, residue]

    @property
    def whole(self) -> _Class:
        return self._class(1, (0,) * len(self.names))

    def _written_out(self, group: _Class, rough: Formula, polynomial: bool) -> list[Formula]:
        """The complete forms of a product, the shortest first."""

        def lowest(direction: Expression) -> int:
            points = [self.corner, *group.data.numbers]
            return int(np.dot(points, [int(direction.coefficient(n)) for n in self.names]).min())

        found = []
        for short in dict.fromkeys(shortened(rough, lowest, t, self.q, self.clock) for t in TASTES):
            if polynomial:
                found.append(completed_by_polynomial(group.data, short, self.clock))
            else:
                found.append(completed(group.data, short, self.clock))
        forms = dict.fromkeys(filter(None, found))
        return sorted(forms, key=lambda formula: len(formula_text(formula, self.names)))

    def _fit(self, group: _Class, stage: Stage, polynomial: bool) -> bool:
        """A fit that fails on further members was not pinned down, and is made again with more."""
        group.grow(self.first_points)
        data, find = group.data, product_dividing if polynomial else product_through
        needed = 3 if polynomial else _EQUATIONS_FOR_AN_UNKNOWN
        for _ in range(_MOST_REFITS):
            group.grow(equations=needed * len(Columns(stage, data.points, self.corner, self.q)))
            columns = Columns(stage, data.points, self.corner, self.q)
            self._unknowns = max(self._unknowns, len(columns))
            self.clock.step(
                f"solving for {len(columns):,} factors from {len(data.numbers):,} counts"
            )
            with suppress(TooFew):
                rough = find(data, columns, self.clock)
                if rough is None:
                    return False
                forms, fitted = self._written_out(group, rough, polynomial), len(data.numbers)
                group.grow(fitted + self.trial_points)
                trial = list(data.numbers)[-self.trial_points :]
                group.formulas = [formula for formula in forms if group.gives(formula, trial)]
                if group.formulas:
                    return True
                if not forms and group.modulus == 1 and len(data.numbers) > 3 * _FIRST_POINTS:
                    return False  # the powers of 2 depend on parity
            if not group.grow(len(data.numbers) * 3 // 2):
                break
        return False

    def _solve(self, groups: list[_Class], stage: Stage, polynomial: bool) -> bool:
        """Each class tries the formulas of the others, then their slopes, and then the stage."""
        for group in groups:
            if group.formulas:
                continue
            known = [formula for other in groups for formula in other.formulas]
            trial = list(group.data.numbers)[: 2 * self.trial_points]
            group.formulas = [f for f in dict.fromkeys(known) if group.gives(f, trial)]
            taught = learned(known, self.names, stage.width + 2)
            if group.formulas or (taught.slopes and self._fit(group, taught, polynomial)):
                continue
            if not self._fit(group, stage, polynomial):
                return False
        return True

    def _split(self, modulus: int) -> list[_Class]:
        """The classes that have members. Odd ones first, as their formulas often serve for all."""
        residues = itertools.product(range(modulus - 1, -1, -1), repeat=len(self.names))
        groups = [self._class(modulus, residue) for residue in residues]
        for group in groups:
            group.grow(2 * self.trial_points)
        # A class whose every member has a parameter 0 holds only regions that have collapsed.
        solid = [group for group in groups if any(min(point) > 0 for point in group.data.numbers)]
        return solid or [group for group in groups if group.data.numbers]

    def _merged(self, groups: list[_Class]) -> list[Clause]:
        """Each formula takes all the classes that it gives, the most widely valid first."""
        formulas = dict.fromkeys(formula for group in groups for formula in group.formulas)
        reach = {
            formula: {g.residue for g in groups if g.gives(formula, list(g.data.numbers)[:12])}
            for formula in formulas
        }
        clauses, left = [], {group.residue for group in groups}
        while left:
            best = max(
                reach, key=lambda f: (len(reach[f] & left), -len(formula_text(f, self.names)))
            )
            if not reach[best] & left:
                return []
            clauses.append(Clause(best, self.q, groups[0].modulus, frozenset(reach[best] & left)))
            left -= reach[best]
        return sorted(clauses, key=lambda clause: min(clause.residues))

    def _attempts(self) -> Iterator[tuple[float, Stage, int, bool]]:
        """Each with a rank: its unknowns, times how unlikely it is to be the one that succeeds."""
        data = self.whole.data
        smooth, little = _is_smooth(data, 8, 100), _leaves_little(data)
        plainly_smooth = _is_smooth(data, 4, 10 + self.widths[-1])
        self.primes_too_large = not (smooth or little)
        moduli = (1, 2) if len(self.names) <= _MOST_PARAMETERS_TO_SPLIT else (1,)
        parities = {tuple(v % 2 for v in point) for point in data.numbers}
        # A family that exists for only some parities tends to have a formula for each.
        likely = 2 if len(parities) <= min(2 ** (len(self.names) - 1), 8) else 1
        for stage in stages(len(self.names), self.geometric, self.widths):
            self.clock.check()
            size = len(Columns(stage, data.points, self.corner, self.q))
            for modulus in moduli:
                rank = (
                    size
                    * (1 if modulus == likely else 1.5)
                    * (1 if stage.width == self.widths[0] else 2)
                )
                if smooth and size <= MOST_UNKNOWNS:
                    yield rank, stage, modulus, False
                if little and size <= _MOST_UNKNOWNS_WITH_POLYNOMIAL:
                    # A polynomial seldom has only small primes.
                    yield (15 * rank + 1500 if plainly_smooth else rank), stage, modulus, True

    def run(self) -> list[Clause]:
        """The cheapest attempts come first. Nothing, if none succeeds."""
        whole = self.whole
        whole.grow(self.first_points)
        if not whole.data.numbers:
            return []
        for _, stage, modulus, polynomial in sorted(self._attempts(), key=lambda a: a[0]):
            groups = [whole] if modulus == 1 else self._split(modulus)
            solved = self._solve(groups, stage, polynomial)
            self.most_unknowns = self._unknowns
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


def _leaves_little(data: Data) -> bool:
    """Whether the large primes in each count could all be in one polynomial of low degree."""
    for point, number in data.numbers.items() if not data.q else ():
        small = (
            e * math.log2(p) for p, e in data.exponents[point].items() if p < 4 * sum(point) + 40
        )
        rest = math.log2(abs(number.numerator)) - math.log2(number.denominator) - sum(small)
        if rest > 6 * math.log2(sum(point) + 8) + 8:
            return False
    return not data.q
