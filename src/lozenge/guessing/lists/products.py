"""The products over entries and pairs that give the ratios of some moves exactly."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product
from string import ascii_lowercase

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.numbers.factoring import factor
from lozenge.algebra.symbolic.expression import linear, variable
from lozenge.algebra.symbolic.formula import Formula, Kind, ListProduct, OverLists
from lozenge.algebra.symbolic.lists import Run, Sublist, Vandermonde
from lozenge.algebra.symbolic.over_lists import at_lists
from lozenge.algebra.symbolic.q_factors import QFactors, q_value
from lozenge.families.points import Point
from lozenge.families.solving.polyhedra import Slopes
from lozenge.guessing.lists.entry_factors import LEAST_ARGUMENTS, with_ratio
from lozenge.guessing.lists.measures import Measures
from lozenge.guessing.lists.moves import Moves, quotient
from lozenge.guessing.lists.picking import Factor
from lozenge.guessing.valuations import Number


def value_of(formula: Formula, measures: Measures, point: Point, q: bool) -> Number | None:
    """None where it has no value."""
    try:
        known = at_lists(formula, *measures.split(point))
        return q_value(known) if q else known.value()
    except ArithmeticError:
        return None


def unused_letters(preferred: str, taken: Sequence[str]) -> list[str]:
    letters = dict.fromkeys([*preferred, *ascii_lowercase.replace("q", "")])
    return [letter for letter in letters if letter not in taken]


class _Writer:
    """It turns picked factors into products. `known` are members of the range, edges included."""

    def __init__(self, moves: Moves, known: Sequence[Point]) -> None:
        self.survey, self.measures = moves.survey, moves.survey.measures
        self.general, self.known = moves.points, known
        self.letters = unused_letters("ijstuv", self.measures.parameters)
        self.vandermondes: Counter[OverLists] = Counter()
        self.bodies: dict[tuple[tuple[Sublist, ...], bool], Formula] = defaultdict(Formula)
        """By the entries that they run over, and by whether their signs are dropped."""

    @property
    def formula(self) -> Formula:
        """A body with nothing above the line is written as a divisor."""
        found = dict(self.vandermondes)
        for (over, is_absolute), body in self.bodies.items():
            if body != Formula():
                sign = -1 if max(body.atoms.values(), default=0) < 0 and not body.powers else 1
                runs = tuple(map(Run, self.letters_of(over), over))
                found[ListProduct(body**sign, runs, is_absolute)] = sign
        return Formula(over_lists=found)

    def letters_of(self, over: tuple[Sublist, ...]) -> list[str]:
        """Each list has its own. The second entry of a pair in one list takes the next."""
        first, *second = (self.measures.lists.index(one.name) for one in over)
        return [self.letters[first], *(self.letters[max(one, first + 1)] for one in second)]

    def rows(self, over: tuple[Sublist, ...], points: Sequence[Point]) -> Array:
        """For each entry or pair of these members: its entries, the measures, and 1."""
        rows = []
        for point in points:
            lists, measures = self.measures.split(point)[1], self.measures.of(point)
            for entries in product(*(one.entries(lists) for one in over)):
                if len(set(over)) == len(over) or entries[0] < entries[1]:
                    rows.append((*entries, *measures, 1))
        return np.array(rows).reshape(-1, len(over) + len(self.measures) + 1)

    def take(
        self,
        over: tuple[Sublist, ...],
        kind: Kind,
        form: Sequence[Exact],
        power: int,
        is_absolute: bool = False,
    ) -> None:
        argument = linear([*self.letters_of(over), *self.measures.names], form[:-1], form[-1])
        self.bodies[over, is_absolute] *= Formula({(kind, argument): power})

    def _where_it_has_values(self, part: Sublist, kind: Kind, form: Slopes) -> Sublist:
        """The part, less an end at which this factor has no value, as l[-1] - i has none."""
        later = replace(part, start=part.start or part.step)
        for option in (part, replace(part, omits_last=True), later):
            if (self.rows((option,), self.general) @ form >= LEAST_ARGUMENTS[kind]).all():
                return option
        return replace(later, omits_last=True)

    def take_entries(self, part: Sublist, factors: Mapping[Slopes, int]) -> bool:
        """False if no factorials have that ratio."""
        inner = replace(part, start=part.start or part.step, omits_last=True)
        middle = np.median(self.rows((inner,), self.general) @ np.array([*factors]).T, axis=0)
        positive = {
            tuple(slope if value > 0 else -slope for slope in form): power
            for (form, power), value in zip(factors.items(), middle, strict=True)
        }
        rows = self.rows((part,), [*self.known, *self.general])
        atoms = with_ratio(
            positive, lambda form: int((rows @ form).min()), self.survey.q, self.survey.clock
        )
        if atoms is None:
            return False
        for (kind, form), power in atoms.items():
            over = (self._where_it_has_values(part, kind, form),)
            is_even = not (self.rows(over, [*self.known, *self.general]) @ form % 2).any()
            if kind == Kind.DOUBLE and is_even and not self.survey.q:  # (2n)!! is 2^n n!
                self.take(over, Kind.FACTORIAL, [Fraction(slope, 2) for slope in form], power)
            else:
                self.take(over, kind, form, power)
        return True

    def take_pairs(self, over: tuple[Sublist, ...], factors: Mapping[Slopes, int]) -> None:
        rows = self.rows(over, self.general)
        for form, power in factors.items():
            values = rows @ form
            changes_sign = bool(values.min() < 0 < values.max())
            unit = 1 if self.survey.q else math.gcd(*form)
            form = tuple(slope // (unit if values.max() > 0 else -unit) for slope in form)
            is_distance = sorted(form[:2]) == [-1, 1] and not any(form[2:])
            if is_distance and (changes_sign or over[0] == over[1]):
                self.vandermondes[Vandermonde(tuple(dict.fromkeys(over)))] += power
                if over[0] != over[1]:
                    self.vandermondes.subtract({Vandermonde((one,)): power for one in over})
            else:
                self.take(over, Kind.PLAIN, form, power, changes_sign)


def _constant_ratios(
    formula: Formula, moves: Moves, parts: Sequence[Sublist]
) -> dict[Sublist, Number] | None:
    """What the formula leaves of the ratios in each part. None unless that is a constant."""
    survey = moves.survey
    left: dict[Sublist, Number] = {}
    for move in moves.made:
        before, after = (
            value_of(formula, survey.measures, point, survey.q)
            for point in (move.before, move.after)
        )
        if not before or not after:
            return None
        rest = quotient(move.ratio, quotient(after, before))
        part = next(p for p in parts if p.name == move.name and move.place % p.step == p.start)
        if left.setdefault(part, rest) != rest:
            return None
    return left


def products_of(
    factors: Mapping[Factor, int], parts: Sequence[Sublist], moves: Moves, known: Sequence[Point]
) -> Formula | None:
    """None unless they give every ratio exactly. `known` are other members of the range."""
    writer = _Writer(moves, known)
    by_scope: dict[tuple[Sublist, ...], dict[Slopes, int]] = defaultdict(dict)
    for (over, form), power in sorted(factors.items(), key=lambda item: _order(item[0], parts)):
        by_scope[over][form] = power
    for over, forms in by_scope.items():
        if len(over) == 2:
            writer.take_pairs(over, forms)
        elif not writer.take_entries(over[0], forms):
            return None
    constants = _constant_ratios(writer.formula, moves, parts)
    if constants is None:
        return None
    for part, constant in constants.items():
        if isinstance(constant, QFactors):
            if constant.cyclotomic or len(constant.rest) > 1:
                return None
            constant = constant.rest[0]
        entry = variable(writer.letters_of((part,))[0])
        powers = {**factor(constant).exponents, -1: int(constant < 0)}
        writer.bodies[(part,), False] *= Formula(powers={p: e * entry for p, e in powers.items()})
    return writer.formula


def _order(one: Factor, parts: Sequence[Sublist]) -> tuple[int, list[int]]:
    return len(one.over), [parts.index(part) for part in one.over]
