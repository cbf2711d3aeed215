"""The shortest ways to write a product of hyperfactorials, up to powers of 2 and 3.

Factors can only cancel if their arguments are parallel. Along one direction t each factor is a
product of linear factors t - r, so two products are the same if each r has the same multiplicity.
"""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.expression import Amount, Expression
from lozenge.algebra.symbolic.formula import Atom, Formula, Kind
from lozenge.guessing.clock import Clock
from lozenge.guessing.least import least_solution
from lozenge.guessing.valuations import exponent_table


class _Factor(NamedTuple):
    """F(slope t + offset)."""

    kind: Kind
    slope: Fraction
    offset: Fraction


_Powers = tuple[tuple[_Factor, int], ...]


_VALUES_FOR_POWERS = 27  # two periods of 12, and three for the differences
_MOST_RARE_TO_BRANCH = 150  # factors; branching among 400 took five seconds

_COST_IF_LATE = 0.5  # of a factor that has no value at the least member

# A factorial is cheaper than the two H that make it, and a plain factor than two factorials.
_COSTS = {
    Kind.PLAIN: 0.8,
    Kind.FACTORIAL: 0.9,
    Kind.DOUBLE: 1.0,
    Kind.HYPER: 1.0,
    Kind.HYPER_2: 1.1,
    Kind.HYPER_3: 1.2,
}


@dataclass(frozen=True)
class Weighting:
    """Which factors a product may be written with, and what they cost."""

    allows_steps: bool
    """Whether H2 and double factorials, which go in steps of 2, may be used."""
    cost_of_halves: float
    cost_of_constant: float = 0
    """Of any constant at all in an argument."""


WEIGHTINGS = (Weighting(False, 0.2), Weighting(False, 1.2), Weighting(True, 1.2))
"""Each may give another form. Which is shortest shows only once the powers of 2 are known."""

WITHOUT_CONSTANTS = Weighting(False, 0.2, 1.5)
"""It prefers H(2t) / H(t)^2 to H(t-1/2) H(t+1/2), which may save a power of 2."""


def _direction(argument: Expression) -> tuple[Expression, Fraction]:
    """The form t with coprime whole coefficients, and the argument's slope along it."""
    doubled = (int(2 * c) for monomial, c in argument.terms.items() if monomial)
    slope = Fraction(math.gcd(*doubled), 2)
    direction = (argument - argument.coefficient()) * (1 / slope)
    assert isinstance(direction, Expression)
    return direction, slope


def _is_whole(factor: _Factor) -> bool:
    return factor.slope.denominator == factor.offset.denominator == 1


def _kinds(is_whole: bool, allows_steps: bool, q: bool) -> list[Kind]:
    """Those that may be used at a whole argument, or at one that may be a half-integer."""
    if not is_whole:
        return [] if q else [Kind.FACTORIAL, Kind.HYPER]
    return [kind for kind in _COSTS if kind.period <= (2 if allows_steps else 1)]


def _is_rare(factor: _Factor) -> bool:
    """Whether it goes in steps of 3, or in steps of 2 from a half-integer."""
    return factor.kind.period > (2 if _is_whole(factor) else 1)


def _alternatives(
    factors: Sequence[_Factor], allows_steps: bool, rare: Collection[Kind], q: bool
) -> set[_Factor]:
    """These factors, and the others near them that a shorter product might use."""
    slopes = {factor.slope for factor in factors}
    if not q:
        slopes |= {k * slope for slope in slopes for k in (2, 4) if k * slope <= 8}
        slopes |= {slope / 2 for kind, slope, _ in factors if kind.period == 2 and slope % 1 == 0}
    shifts = [factor.offset / factor.slope for factor in factors]
    found = {factor for factor in factors if rare or not _is_rare(factor)}
    for slope in slopes:
        low, high = math.floor(2 * slope * min(shifts)), math.ceil(2 * slope * max(shifts))
        for doubled in range(low - 4, high + 5):
            is_whole = slope.denominator == 1 and doubled % 2 == 0
            kinds = [*_kinds(is_whole, allows_steps, q), *rare]
            found.update(_Factor(kind, slope, Fraction(doubled, 2)) for kind in kinds)
    return found


def _multiplicities(factors: Sequence[_Factor]) -> Array:
    """A column for each factor, and a row for each root r up to two periods past the last.

    Second differences are taken from period to period. That loses nothing, and leaves few entries.
    """
    grain = math.lcm(*(2 * slope.numerator for _, slope, _ in factors))
    period = math.lcm(*(int(grain / slope) * kind.period for kind, slope, _ in factors))
    starts = [int(-offset / slope * grain) for _, slope, offset in factors]
    matrix = np.zeros((max(starts) - min(starts) + 2 * period + 1, len(factors)), dtype=np.int64)
    for column, (kind, slope, _) in enumerate(factors):
        roots = matrix[starts[column] - min(starts) :: int(grain / slope), column]
        roots += kind.multiplicity(np.arange(len(roots)))
    for _ in range(2):
        matrix[period:] = matrix[period:] - matrix[:-period]
    return np.asarray(matrix[matrix.any(axis=1)])


def _uneven_powers(factors: Sequence[_Factor]) -> Array:
    """A column for each factor, with the third differences in t of its exponents of 2 and 3.

    Products with the same roots differ by powers of their slopes. With steps of 3 those powers may
    be periodic. If these rows agree too, they are quadratic.
    """
    first = max(math.ceil((1 - offset) / slope) for _, slope, offset in factors)
    ts = np.arange(first, first + _VALUES_FOR_POWERS)
    doubled = [int(2 * slope) * ts + int(2 * offset) for _, slope, offset in factors]
    top = 32 * math.ceil(np.max(doubled) / 32)
    tables = (exponent_table(factor.kind, top)[:, :2] for factor in factors)
    exponents = np.array([table[rows] for table, rows in zip(tables, doubled, strict=True)])
    return np.asarray(np.diff(exponents, 3, axis=1).reshape(len(factors), -1).T)


def _cost(factor: _Factor, weighting: Weighting) -> float:
    kind, slope, offset = factor
    halved = not _is_whole(factor)
    extra = weighting.cost_of_halves * halved + weighting.cost_of_constant * (offset != 0)
    return _COSTS[kind] + extra + 0.01 * float(abs(offset) + slope)


def _defined_from(factor: _Factor) -> int:
    """The least t at which a factor that is not plain has a value."""
    least_argument = -1 if factor.kind == Kind.DOUBLE else Fraction(-1, 2)
    return math.ceil((least_argument - factor.offset) / factor.slope)


def _is_safe(factor: _Factor, lowest: int) -> bool:
    """Whether it is positive from t = `lowest` on."""
    return factor.slope * lowest + factor.offset >= (1 if factor.kind == Kind.PLAIN else 0)


@lru_cache(maxsize=1024)
def _cheapest(
    powers: _Powers,
    lowest: int,
    weighting: Weighting,
    rare: frozenset[Kind],
    q: bool,
    clock: Clock,
    may_vanish: bool,
) -> _Powers | None:
    """With no rare kinds but these. Each factor must be defined from t = `lowest` on.

    With `may_vanish` the product may be 0, or have a pole, where the given factors have no value.
    Then any plain factor may be used, and at some cost any other that is defined where they are.
    """
    given, exponents = [factor for factor, _ in powers], [exponent for _, exponent in powers]
    has_rare = any(map(_is_rare, given))
    start = max(lowest, *(_defined_from(f) for f in given if f.kind != Kind.PLAIN))

    def is_late(factor: _Factor) -> bool:
        return factor.kind != Kind.PLAIN and _defined_from(factor) > lowest

    def is_allowed(factor: _Factor) -> bool:
        if may_vanish:
            return factor.kind == Kind.PLAIN or factor in given or _is_safe(factor, start)
        return (factor in given and not is_late(factor)) or _is_safe(factor, lowest)

    alternatives = sorted(_alternatives(given, weighting.allows_steps, rare, q))
    factors = list(filter(is_allowed, alternatives))
    if not factors:
        return None
    equations = _multiplicities([*factors, *given])
    if has_rare:
        equations = np.vstack([equations, _uneven_powers([*factors, *given])])
    matrix, of_given = np.hsplit(equations, [len(factors)])
    costs = np.array([_cost(f, weighting) + _COST_IF_LATE * is_late(f) for f in factors])
    most = 2 * max(map(abs, exponents)) + 2
    branch = not has_rare or len(factors) <= _MOST_RARE_TO_BRANCH
    solution = least_solution(matrix, of_given @ exponents, costs, clock, most, branch)
    if solution is None:
        return None
    return tuple((factor, e) for factor, e in zip(factors, solution.tolist(), strict=True) if e)


def _shortest(powers: _Powers, lowest: int, weighting: Weighting, q: bool, clock: Clock) -> _Powers:
    """Rare kinds are used only where nothing else will do. That is slow, so it is done once."""
    if len(powers) == 1 or all(factor.kind == Kind.PLAIN for factor, _ in powers):
        return powers
    rare = frozenset(factor.kind for factor, _ in powers if _is_rare(factor))
    ways = [(weighting, frozenset[Kind]()), *([(WEIGHTINGS[0], rare)] if rare else [])]
    is_late = any(f.kind != Kind.PLAIN and _defined_from(f) > lowest for f, _ in powers)
    for way, may_vanish in itertools.product(ways, (False, True) if is_late else (False,)):
        found = _cheapest(powers, lowest, *way, q, clock, may_vanish)
        if found is not None:
            return found
    return powers


def _in_lowest_terms(direction: Expression, shift: Fraction) -> Amount:
    """The least multiple of direction + shift that has whole coefficients."""
    return shift.denominator * direction + shift.numerator


def shortened(
    formula: Formula,
    lowest: Callable[[Expression], int],
    weighting: Weighting,
    q: bool,
    clock: Clock,
) -> Formula:
    """Up to a constant and to powers of primes. `lowest` gives the least value of a direction."""
    groups: dict[tuple[Expression, Fraction | None], list[tuple[_Factor, int]]] = defaultdict(list)
    for (kind, argument), exponent in formula.atoms.items():
        assert isinstance(argument, Expression)
        direction, slope = _direction(argument)
        factor = _Factor(kind, slope, Fraction(argument.coefficient()))
        # [2n] is no multiple of [n], so q-integers cancel only at one slope.
        groups[direction, slope if q else None].append((factor, exponent))
    atoms: Counter[Atom] = Counter()
    for (direction, _), powers in groups.items():
        short = _shortest(tuple(sorted(powers)), lowest(direction), weighting, q, clock)
        for (kind, slope, offset), exponent in short:
            argument = slope * direction + offset
            if kind == Kind.PLAIN and not q:
                is_negative = offset <= slope * lowest(-direction)
                argument = _in_lowest_terms(direction, offset / slope) * (-1 if is_negative else 1)
            atoms[kind, argument] += exponent
    return Formula(atoms)
