"""`Polyhedron`: the whole values of the parameters that meet some inequalities and congruences."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import mul
from random import Random

from lozenge.algebra.symbolic.expression import Amount, terms_of
from lozenge.families.points import Point, on_axis

Slopes = tuple[int, ...]
"""The coefficient of each parameter in a linear form."""

_MOST_MOVES = 60  # in moving a point into a polyhedron
# By how much a move passes the bound that it is to meet. It must sometimes be much, or a length
# such as b - a would take so few values that a wrong formula could fit them all.
_ROOMS = (*range(6), *range(6), 6, 8, 11, 15)


@dataclass(frozen=True, order=True)
class Inequality:
    """The sum of slopes times parameters is at least `least`."""

    slopes: Slopes
    least: int

    def room(self, point: Point) -> int:
        """By how much the point meets it."""
        return int(sum(map(mul, self.slopes, point))) - self.least

    def holds(self, point: Point) -> bool:
        return self.room(point) >= 0

    @property
    def reverse(self) -> "Inequality":
        """With "at most" for "at least". The two together are an equation."""
        return Inequality(tuple(-slope for slope in self.slopes), -self.least)

    @property
    def negation(self) -> "Inequality":
        return Inequality(self.reverse.slopes, 1 - self.least)


@dataclass(frozen=True, order=True)
class Congruence:
    """The sum of slopes times parameters leaves this residue."""

    slopes: Slopes
    residue: int
    modulus: int

    def holds(self, point: Point) -> bool:
        return bool(sum(map(mul, self.slopes, point)) % self.modulus == self.residue)


Constraint = Inequality | Congruence


def whole_form(form: Amount, names: Sequence[str]) -> tuple[Slopes, int, int]:
    """A linear form as whole slopes and a whole constant, and their common denominator."""
    terms = terms_of(form)
    denominator = math.lcm(*(c.denominator for c in terms.values()))
    slopes = tuple(int(terms.get((name,), 0) * denominator) for name in names)
    return slopes, int(terms.get((), 0) * denominator), denominator


def reduced(slopes: Slopes, least: int) -> Inequality:
    """The same inequality between whole numbers, with coprime slopes."""
    unit = math.gcd(*slopes) or 1
    return Inequality(tuple(slope // unit for slope in slopes), -(-least // unit))


def not_negative(form: Amount, names: Sequence[str]) -> Inequality:
    slopes, constant, _ = whole_form(form, names)
    return reduced(slopes, -constant)


def congruence(slopes: Slopes, residue: int, modulus: int) -> Congruence:
    """In lowest terms."""
    unit = math.gcd(*slopes, residue, modulus)
    modulus //= unit
    return Congruence(
        tuple(s // unit % modulus for s in slopes), residue // unit % modulus, modulus
    )


def between(low: int, high: int | None) -> list[Inequality]:
    """For a single parameter. None is no upper bound."""
    return [Inequality((1,), low), *([] if high is None else [Inequality((-1,), -high)])]


@dataclass(frozen=True)
class Polyhedron:
    """The points that meet all its constraints."""

    constraints: tuple[Constraint, ...] = ()

    @classmethod
    def from_zero(cls, size: int) -> "Polyhedron":
        """No parameter is negative."""
        return cls(tuple(Inequality(on_axis(size, axis), 0) for axis in range(size)))

    @property
    def inequalities(self) -> list[Inequality]:
        return [one for one in self.constraints if isinstance(one, Inequality)]

    @property
    def congruences(self) -> list[Congruence]:
        return [one for one in self.constraints if isinstance(one, Congruence)]

    @property
    def modulus(self) -> int:
        return math.lcm(*(one.modulus for one in self.congruences))

    def holds(self, point: Point) -> bool:
        return all(one.holds(point) for one in self.constraints)

    def cut(self, more: Iterable[Constraint]) -> "Polyhedron":
        """Its part that meets these too."""
        return Polyhedron(tuple(dict.fromkeys([*self.constraints, *more])))

    def moved_inside(self, point: Point, random: Random) -> Point | None:
        """One of its points, by mending one broken constraint at a time. None if that fails.

        A parameter is raised rather than lowered, so that long ones stay long.
        """
        values = list(point)
        for move in range(_MOST_MOVES):
            here = tuple(values)
            broken = [one for one in self.constraints if not one.holds(here)]
            if not broken:
                return here
            one = random.choice(broken)
            used = [axis for axis, slope in enumerate(one.slopes) if slope]
            if not used:
                return None
            if isinstance(one, Congruence):
                axis = random.choice(used)
                values[axis] += _step_to_residue(one, here, axis)
                continue
            rising = [axis for axis in used if one.slopes[axis] > 0]
            is_early = move < _MOST_MOVES // 4 and one.reverse not in self.constraints
            axis = random.choice(rising if rising and (is_early or move % 2) else used)
            lacking = -one.room(here) + (random.choice(_ROOMS) if is_early else 0)
            steps = -(-lacking // abs(one.slopes[axis]))
            values[axis] += steps if one.slopes[axis] > 0 else -steps
        return None


def _step_to_residue(wanted: Congruence, point: Point, axis: int) -> int:
    """The least step up along an axis that meets it; or 1, if none does."""
    total = sum(map(mul, wanted.slopes, point)) - wanted.residue
    steps = range(1, wanted.modulus)
    return next((n for n in steps if (total + n * wanted.slopes[axis]) % wanted.modulus == 0), 1)
