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

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.expression import Expression
from lozenge.algebra.symbolic.formula import Formula, Kind
from lozenge.guessing.clock import Clock
from lozenge.guessing.least import least_solution

Along = tuple[Kind, Fraction, Fraction]
"""A factor F(slope t + offset)."""

# A factorial is cheaper than the two H that make it, and a plain factor than two factorials.
_COSTS = {
    Kind.PLAIN: 0.8,
    Kind.FACTORIAL: 0.9,
    Kind.DOUBLE: 1.0,
    Kind.HYPER: 1.0,
    Kind.HYPER_2: 1.1,
}


@dataclass(frozen=True)
class Taste:
    """Each gives another form. Which is shortest shows only once the powers of 2 are known."""

    skipping: bool
    """Whether H2 and double factorials may be used."""
    cost_of_halves: float


TASTES = (Taste(False, 0.2), Taste(False, 1.2), Taste(True, 1.2))


def _direction(argument: Expression) -> tuple[Expression, Fraction]:
    """The form t with coprime whole coefficients, and the argument's slope along it."""
    doubled = (int(2 * c) for monomial, c in argument.terms.items() if monomial)
    slope = Fraction(math.gcd(*doubled), 2)
    direction = (argument - argument.coefficient()) * (1 / slope)
    assert isinstance(direction, Expression)
    return direction, slope


def _alternatives(factors: Sequence[Along], skipping: bool, q: bool) -> list[Along]:
    slopes = {slope for _, slope, _ in factors}
    if not q:
        slopes |= {k * slope for slope in slopes for k in (2, 4) if k * slope <= 8}
    ends = [offset / slope for _, slope, offset in factors]
    found = set(factors)
    for slope in slopes:
        for twice in range(
            math.floor(2 * slope * min(ends)) - 4, math.ceil(2 * slope * max(ends)) + 5
        ):
            whole = slope.denominator == 1 and twice % 2 == 0
            for kind in _COSTS:
                in_steps = kind in (Kind.DOUBLE, Kind.HYPER_2)
                if (whole and (skipping or not in_steps)) or not (
                    q or in_steps or kind == Kind.PLAIN
                ):
                    found.add((kind, slope, Fraction(twice, 2)))
    return sorted(found)


def _multiplicities(factors: Sequence[Along]) -> Array:
    """A column for each factor, and a row for each root r up to two periods past the last."""
    grain = math.lcm(*(2 * slope.numerator for _, slope, _ in factors))
    starts = [int(-offset / slope * grain) for _, slope, offset in factors]
    matrix = np.zeros((max(starts) - min(starts) + 8 * grain, len(factors)), dtype=np.int64)
    for column, (kind, slope, _) in enumerate(factors):
        roots = matrix[starts[column] - min(starts) :: int(grain / slope), column]
        roots += kind.multiplicity(np.arange(len(roots)))
    return matrix


def _cost(factor: Along, taste: Taste) -> float:
    kind, slope, offset = factor
    halved = slope.denominator > 1 or offset.denominator > 1
    return _COSTS[kind] + taste.cost_of_halves * halved + 0.01 * float(abs(offset) + slope)


@lru_cache(maxsize=1024)
def _shortest(
    powers: tuple[tuple[Along, int], ...], lowest: int, taste: Taste, q: bool, clock: Clock
) -> tuple[tuple[Along, int], ...]:
    """`lowest` is the least t at which each factor must be defined."""
    given = [factor for factor, _ in powers]
    if len(given) == 1:
        return powers
    factors = [
        (kind, slope, offset)
        for kind, slope, offset in _alternatives(given, taste.skipping, q)
        if (kind, slope, offset) in given or slope * lowest + offset >= (kind == Kind.PLAIN)
    ]
    matrix = _multiplicities(factors)
    wanted = matrix[:, [factors.index(factor) for factor in given]] @ [e for _, e in powers]
    solution = least_solution(matrix, wanted, np.array([_cost(f, taste) for f in factors]), clock)
    if solution is None:
        return powers
    return tuple((factor, e) for factor, e in zip(factors, solution.tolist(), strict=True) if e)


def shortened(
    formula: Formula, lowest: Callable[[Expression], int], taste: Taste, q: bool, clock: Clock
) -> Formula:
    """`lowest` gives the least value of a direction."""
    groups: dict[tuple[Expression, Fraction], list[tuple[Along, int]]] = defaultdict(list)
    for (kind, argument), exponent in formula.atoms.items():
        assert isinstance(argument, Expression)
        direction, slope = _direction(argument)
        # [2n] is no multiple of [n], so q-integers cancel only at one slope.
        key = direction, slope if q else Fraction(0)
        groups[key].append(((kind, slope, Fraction(argument.coefficient())), exponent))
    atoms = {}
    for (direction, _), powers in groups.items():
        short = tuple(sorted(powers))
        if all(kind != Kind.PLAIN for (kind, _, _), _ in short):
            short = _shortest(short, lowest(direction), taste, q, clock)
        for (kind, slope, offset), exponent in short:
            atoms[kind, slope * direction + offset] = exponent
    return Formula(atoms)
