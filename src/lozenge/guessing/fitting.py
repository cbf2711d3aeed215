"""Fitting exact terms by a polynomial, or their successive ratios by a rational function."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeVar

from flint import fmpq, fmpq_mat, fmpq_poly, nmod, nmod_poly

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq

SPARE = 3
"""A fit counts only if at least this many later terms, which it did not use, agree with it."""

TRIAL_PRIME = 2**61 - 1
"""A fit is tried modulo this before it is made exactly."""

_HIGHEST_DEGREE = 600

Field = TypeVar("Field", fmpq, nmod)


@dataclass(frozen=True)
class Fit:
    """top(i)/bottom(i) is the i-th value, for all of them. The first `used` determine it."""

    top: fmpq_poly
    bottom: fmpq_poly
    used: int


def ratios(values: list[Field], order: int) -> list[list[Field]]:
    """The values, their successive ratios, the ratios of those, and so on up to `order`."""
    table = [values]
    for _ in range(order):
        table.append([after / before for before, after in pairwise(table[-1])])
    return table


def fit_polynomial(values: list[fmpq], first: int) -> Fit | None:
    """By Newton's differences. The values belong to first, first + 1, ..."""
    leading: list[fmpq] = []
    row = values
    while any(row) or not leading:
        if len(row) <= SPARE:
            return None
        leading.append(row[0])
        row = [after - before for before, after in pairwise(row)]
    polynomial = fmpq_poly([])
    for k in reversed(range(len(leading))):
        polynomial = polynomial * fmpq_poly([-first - k, 1]) / (k + 1) + leading[k]
    return Fit(polynomial, fmpq_poly([1]), len(leading))


def ratio_degrees(terms: list[fmpq], order: int) -> tuple[int, int] | None:
    """The least degrees of a rational function through that ratio, with terms to spare.

    They come cheaply from Euclid's algorithm modulo a prime; `fit_rational` then tests them.
    """
    tops = [nmod(term.numerator, TRIAL_PRIME) for term in terms]
    bottoms = [nmod(term.denominator, TRIAL_PRIME) for term in terms]
    if not all(map(int, tops + bottoms)):
        return None
    values = ratios([top / bottom for top, bottom in zip(tops, bottoms, strict=True)], order)[-1]
    # Newton's interpolation: `through` takes the values at 0, 1, ..., where `vanishing` is 0.
    through, vanishing = nmod_poly([], TRIAL_PRIME), nmod_poly([1], TRIAL_PRIME)
    for i, value in enumerate(values):
        through += vanishing * ((value - through(i)) / vanishing(i))
        vanishing *= nmod_poly([-i, 1], TRIAL_PRIME)
    # Each remainder is the top of a rational function through the values.
    options, bottom_degree = [], 0
    before, remainder = vanishing, through
    while remainder.degree() >= 0:
        options.append((remainder.degree(), bottom_degree))
        bottom_degree = len(values) - remainder.degree()
        before, remainder = remainder, before % remainder
    best = min(options, key=sum, default=None)
    return best if best and sum(best) + 1 + SPARE <= len(values) else None


def polynomial_with_ratio(
    fit: Fit, order: int, first: int, value: Callable[[int], fmpq]
) -> fmpq_poly | None:
    """The sequence `value` as a polynomial, if it is one. `fit` is its ratio of that order.

    It often takes fewer terms to fit the ratio of a polynomial than the polynomial itself.
    """
    # For a polynomial of degree d, that ratio is 1 + (-1)^(order-1) (order-1)! d / n^order + ...
    excess = fit.top - fit.bottom
    degree = excess.leading_coefficient() * (-1) ** (order - 1) / math.factorial(order - 1)
    if excess.degree() != fit.bottom.degree() - order or degree not in range(_HIGHEST_DEGREE):
        return None
    found = fit_polynomial([value(first + i) for i in range(int(degree) + 1 + SPARE)], first)
    if found is None:
        return None
    top, bottom, next_n = found.top, found.bottom, fmpq_poly([1, 1])
    for _ in range(order):
        top, bottom = top(next_n) * bottom, bottom(next_n) * top
    return found.top if top * fit.bottom == bottom * fit.top else None


def fit_rational(values: list[fmpq], first: int, above: int, below: int) -> Fit | None:
    """With these degrees above and below. The values belong to first, first + 1, ..."""
    used, points = above + below + 1, list(enumerate(values, first))
    # top(n) - value * (bottom(n) - n^below) = value * n^below, for a monic bottom.
    rows = [
        [fmpq(n**k) for k in range(above + 1)] + [-value * n**k for k in range(below)]
        for n, value in points[:used]
    ]
    try:
        solved = fmpq_mat(rows).solve(fmpq_mat([[value * n**below] for n, value in points[:used]]))
    except ZeroDivisionError:
        return None
    top = fmpq_poly(solved.entries()[: above + 1])
    bottom = fmpq_poly([*solved.entries()[above + 1 :], 1])
    if all(bottom(n) != 0 and top(n) == value * bottom(n) for n, value in points):
        return Fit(top, bottom, used)
    return None


def exact_solution(rows: list[list[int]], wanted: Sequence[Exact]) -> list[Exact] | None:
    """A solution of linear equations, or None. Each free unknown is taken as 0."""
    joined = [[*map(fmpq, row), to_fmpq(value)] for row, value in zip(rows, wanted, strict=True)]
    echelon, rank = fmpq_mat(joined).rref()
    solution: list[Exact] = [0] * len(rows[0])
    for row in echelon.tolist()[:rank]:
        pivot = next(i for i, entry in enumerate(row) if entry)
        if pivot == len(solution):
            return None
        solution[pivot] = exact(row[-1])
    return solution
