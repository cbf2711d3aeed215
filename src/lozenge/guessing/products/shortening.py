"""The shortest ways to write a product of hyperfactorials, up to powers of 2 and 3.

Factors can only cancel if their arguments are parallel. Along one direction t each factor is a
product of linear factors t - r, so two products are the same if each r has the same multiplicity.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.expression import Expression
from lozenge.algebra.symbolic.formula import Formula, Kind
from lozenge.guessing.clock import Clock
from lozenge.guessing.least import least_solution


class _Factor(NamedTuple):
    """F(slope t + offset)."""

    kind: Kind
    slope: Fraction
    offset: Fraction


_Powers = tuple[tuple[_Factor, int], ...]


# A factorial is cheaper than the two H that make it, and a plain factor than two factorials.
_COSTS = {
    Kind.PLAIN: 0.8,
    Kind.FACTORIAL: 0.9,
    Kind.DOUBLE: 1.0,
    Kind.HYPER: 1.0,
    Kind.HYPER_2: 1.1,
}


@dataclass(frozen=True)
class Weighting:
    """Which factors a product may be written with, and what they cost."""

    allows_steps: bool
    """Whether H2 and double factorials, which go in steps of 2, may be used."""
    cost_of_halves: float


WEIGHTINGS = (Weighting(False, 0.2), Weighting(False, 1.2), Weighting(True, 1.2))
"""Each may give another form. Which is shortest shows only once the powers of 2 are known."""


def _direction(argument: Expression) -> tuple[Expression, Fraction]:
    """The form t with coprime whole coefficients, and the argument's slope along it."""
    doubled = (int(2 * c) for monomial, c in argument.terms.items() if monomial)
    slope = Fraction(math.gcd(*doubled), 2)
    direction = (argument - argument.coefficient()) * (1 / slope)
    assert isinstance(direction, Expression)
    return direction, slope


def _kinds(is_whole: bool, allows_steps: bool, q: bool) -> list[Kind]:
    """Those that may be used at a whole argument, or at one that may be a half-integer."""
    if not is_whole:
        return [] if q else [Kind.FACTORIAL, Kind.HYPER]
    return [kind for kind in _COSTS if allows_steps or kind.period == 1]


def _alternatives(factors: Sequence[_Factor], allows_steps: bool, q: bool) -> list[_Factor]:
    """These factors, and the others near them that a shorter product might use."""
    slopes = {factor.slope for factor in factors}
    if not q:
        slopes |= {k * slope for slope in slopes for k in (2, 4) if k * slope <= 8}
    shifts = [factor.offset / factor.slope for factor in factors]
    found = set(factors)
    for slope in slopes:
        low, high = math.floor(2 * slope * min(shifts)), math.ceil(2 * slope * max(shifts))
        for doubled in range(low - 4, high + 5):
            is_whole = slope.denominator == 1 and doubled % 2 == 0
            for kind in _kinds(is_whole, allows_steps, q):
                found.add(_Factor(kind, slope, Fraction(doubled, 2)))
    return sorted(found)


def _multiplicities(factors: Sequence[_Factor]) -> Array:
    """A column for each factor, and a row for each root r up to two periods past the last."""
    grain = math.lcm(*(2 * slope.numerator for _, slope, _ in factors))
    starts = [int(-offset / slope * grain) for _, slope, offset in factors]
    matrix = np.zeros((max(starts) - min(starts) + 8 * grain, len(factors)), dtype=np.int64)
    for column, (kind, slope, _) in enumerate(factors):
        roots = matrix[starts[column] - min(starts) :: int(grain / slope), column]
        roots += kind.multiplicity(np.arange(len(roots)))
    return matrix


def _cost(factor: _Factor, weighting: Weighting) -> float:
    kind, slope, offset = factor
    halved = slope.denominator > 1 or offset.denominator > 1
    return _COSTS[kind] + weighting.cost_of_halves * halved + 0.01 * float(abs(offset) + slope)


@lru_cache(maxsize=1024)
def _shortest(powers: _Powers, lowest: int, weighting: Weighting, q: bool, clock: Clock) -> _Powers:
    """`lowest` is the least t at which each factor must be defined."""
    given = [factor for factor, _ in powers]
    if len(given) == 1:
        return powers

    def is_defined(factor: _Factor) -> bool:
        least_argument = factor.slope * lowest + factor.offset
        return least_argument >= (1 if factor.kind == Kind.PLAIN else 0)

    alternatives = _alternatives(given, weighting.allows_steps, q)
    factors = [factor for factor in alternatives if factor in given or is_defined(factor)]
    matrix = _multiplicities(factors)
    wanted = matrix[:, [factors.index(factor) for factor in given]] @ [e for _, e in powers]
    costs = np.array([_cost(factor, weighting) for factor in factors])
    solution = least_solution(matrix, wanted, costs, clock)
    if solution is None:
        return powers
    return tuple((factor, e) for factor, e in zip(factors, solution.tolist(), strict=True) if e)


def shortened(
    formula: Formula,
    lowest: Callable[[Expression], int],
    weighting: Weighting,
    q: bool,
    clock: Clock,
) -> Formula:
    """`lowest` gives the least value of a direction."""
    groups: dict[tuple[Expression, Fraction | None], list[tuple[_Factor, int]]] = defaultdict(list)
    for (kind, argument), exponent in formula.atoms.items():
        assert isinstance(argument, Expression)
        direction, slope = _direction(argument)
        factor = _Factor(kind, slope, Fraction(argument.coefficient()))
        # [2n] is no multiple of [n], so q-integers cancel only at one slope.
        groups[direction, slope if q else None].append((factor, exponent))
    atoms = {}
    for (direction, _), powers in groups.items():
        short = tuple(sorted(powers))
        if all(factor.kind != Kind.PLAIN for factor, _ in short):
            short = _shortest(short, lowest(direction), weighting, q, clock)
        for (kind, slope, offset), exponent in short:
            atoms[kind, slope * direction + offset] = exponent
    return Formula(atoms)
