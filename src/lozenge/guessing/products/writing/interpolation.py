"""The polynomial in several parameters that takes given values."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

import numpy as np
from flint import nmod_mat

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.symbolic.expression import Amount, Monomial, from_terms, substituted
from lozenge.families.points import Point
from lozenge.guessing.fitting import TRIAL_PRIME, exact_solution

_MOST_SOLVED_EXACTLY = 400  # coefficients; elimination in fractions then takes about a second


def monomials_up_to(names: Sequence[str], degree: int) -> list[Monomial]:
    sizes = range(degree + 1)
    return [m for n in sizes for m in itertools.combinations_with_replacement(sorted(names), n)]


def monomial_values(
    names: Sequence[str], points: Iterable[Point], monomials: list[Monomial]
) -> Array:
    """Python's integers, by point and monomial. The monomials are from `monomials_up_to`."""
    by_name = dict(zip(names, np.array(list(points), dtype=object).T, strict=True))
    columns: dict[Monomial, Array] = {(): np.ones_like(by_name[names[0]])}
    for monomial in monomials[1:]:
        columns[monomial] = columns[monomial[:-1]] * by_name[monomial[-1]]
    return np.column_stack(list(columns.values()))


def _modular_solution(rows: list[list[int]], wanted: list[int]) -> list[int] | None:
    """Each free unknown is taken as 0."""
    joined = [[*row, value] for row, value in zip(rows, wanted, strict=True)]
    echelon, rank = nmod_mat(joined, TRIAL_PRIME).rref()
    solution, pivot = [0] * len(rows[0]), 0
    for row in range(rank):
        while not int(echelon[row, pivot]):
            pivot += 1
        if pivot == len(solution):
            return None
        solution[pivot] = int(echelon[row, len(solution)])
    return solution


def _small_fraction(residue: int) -> Fraction:
    """The one with this residue, if its two parts are small; by Euclid's algorithm."""
    before, remainder, multiple_before, multiple = TRIAL_PRIME, residue, 0, 1
    while 2 * remainder**2 > TRIAL_PRIME:
        times = before // remainder
        before, remainder = remainder, before - times * remainder
        multiple_before, multiple = multiple, multiple_before - times * multiple
    return Fraction(remainder, multiple)


def interpolated(names: Sequence[str], values: Mapping[Point, Exact], degree: int) -> Amount | None:
    """One of at most this degree. It is found modulo a prime, and then tested exactly."""
    monomials = monomials_up_to(names, degree)
    rows = monomial_values(names, values, monomials).tolist()
    numerators = (int(value.numerator) for value in values.values())
    denominators = (int(value.denominator) for value in values.values())
    content = Fraction(math.gcd(*numerators) or 1, math.lcm(*denominators))
    residues = _modular_solution(rows, [int(value / content) for value in values.values()])
    if residues is None:
        return None
    coefficients = (_small_fraction(residue) * content for residue in residues)
    found = from_terms(dict(zip(monomials, coefficients, strict=True)))
    at = (substituted(found, dict(zip(names, point, strict=True))) for point in values)
    if all(one == other for one, other in zip(at, values.values(), strict=True)):
        return found
    if len(monomials) > _MOST_SOLVED_EXACTLY:
        return None
    solution = exact_solution(rows, list(values.values()))
    return None if solution is None else from_terms(dict(zip(monomials, solution, strict=True)))
