"""What a product of factorials is found without: a constant, powers of primes, a polynomial."""

import itertools
import math
from collections import Counter
from fractions import Fraction

import numpy as np

from lozenge.algebra.numbers.factoring import factor
from lozenge.algebra.symbolic.expression import Amount, Expression, from_terms
from lozenge.algebra.symbolic.formula import Formula, constant, plain, power, product
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.families.points import Point
from lozenge.guessing.clock import Clock
from lozenge.guessing.products.product_fit import Data, greatest_below, value_at
from lozenge.guessing.products.residue_class import ResidueClass
from lozenge.guessing.products.writing.interpolation import (
    interpolated,
    monomial_values,
    monomials_up_to,
)
from lozenge.guessing.valuations import exponents_of

_HIGHEST_DEGREE = 8
_SPARE_POINTS = 8
_MOST_COEFFICIENTS = 1800  # degree 7 in six parameters, or 5 in eight; each takes one count
_POINTS_FOR_POWERS = 400
_SECONDS_FOR_A_CUBE = 5e-10  # of the number of coefficients; that work cannot be interrupted
_LEAST_SPORADIC_PRIME = 7  # a smaller one may divide most values of a polynomial


class _Quotients:
    """The counts, each divided by a formula."""

    def __init__(self, data: Data, formula: Formula, clock: Clock) -> None:
        self.data, self.formula, self.clock = data, formula, clock
        self._found: dict[Point, Fraction] = {}

    def first(self, most: int) -> dict[Point, Fraction] | None:
        """None if the formula is ever 0 or has no value."""
        for point, count in itertools.islice(self.data.numbers.items(), len(self._found), most):
            self.clock.check()
            value = value_at(self.formula, self.data.names, point, q=False)
            if not value:
                return None
            assert not isinstance(count, QFactors) and not isinstance(value, QFactors)
            self._found[point] = Fraction(count) / value
        return dict(itertools.islice(self._found.items(), most))


def _exponents_by_prime(quotients: dict[Point, Fraction]) -> dict[int, list[int]]:
    exponents = [exponents_of(quotient)[0] for quotient in quotients.values()]
    primes = {prime for found in exponents for prime in found}
    return {prime: [found.get(prime, 0) for found in exponents] for prime in primes}


def _completed_series(
    data: Data, formula: Formula, point: Point, series: QFactors
) -> Formula | None:
    value = value_at(formula, data.names, point, q=True)
    if not isinstance(value, QFactors):
        return None
    rest = Counter(series.cyclotomic)
    rest.subtract(value.cyclotomic)
    integers = product(plain(n) ** e for n, e in QFactors(rest).integers.items())
    return formula * integers * _as_factors(series.rest[0])


def completed(data: Data, formula: Formula, clock: Clock) -> Formula | None:
    """With the constant, and the powers of primes, that the product was found without."""
    first, number = next(iter(data.numbers.items()))
    if isinstance(number, QFactors):
        return _completed_series(data, formula, first, number)
    names = data.names
    quotients = _Quotients(data, formula, clock).first(
        2 * len(monomials_up_to(names, 2)) + _SPARE_POINTS
    )
    if quotients is None:
        return None
    for prime, exponents in _exponents_by_prime(quotients).items():
        clock.check()
        values = dict(zip(quotients, exponents, strict=True))
        degrees = (d for d in range(3) if len(monomials_up_to(names, d)) <= len(values))
        fits = (interpolated(names, values, degree) for degree in degrees)
        exponent = next((fit for fit in fits if fit is not None), None)
        if exponent is None:
            return None
        formula *= power(prime, exponent)
    return formula * power(-1, 1) if quotients[first] < 0 else formula


def _has_sporadic_primes(data: Data, quotients: dict[Point, Fraction]) -> bool:
    """Whether they look like the values of a polynomial.

    A prime divides few of those, apart from a constant factor, and is in no denominator.
    """
    powered = data.powered
    return all(
        2 * exponents.count(min(exponents)) > len(exponents)
        for prime, exponents in _exponents_by_prime(quotients).items()
        if prime >= _LEAST_SPORADIC_PRIME and prime not in powered
    )


def _as_factors(polynomial: Amount) -> Formula:
    """Its content, and its irreducible factors with whole coefficients."""
    if not isinstance(polynomial, Expression):
        return constant(factor(polynomial)) * power(-1, int(polynomial < 0))
    content, factors = polynomial.factors()
    return _as_factors(content) * product(plain(part) ** times for part, times in factors)


def _greatest_powers(data: Data, quotients: dict[Point, Fraction], clock: Clock) -> Formula:
    """The greatest quadratic power of each powered prime that divides all the quotients.

    Constant powers are left out.
    """
    monomials = monomials_up_to(data.names, 2)
    rows = monomial_values(data.names, quotients, monomials).astype(float)
    by_prime, powers = _exponents_by_prime(quotients), Formula()
    for prime in data.powered & by_prime.keys():
        found = greatest_below(rows, np.array(by_prime[prime]), clock)
        # One that is not whole at every member has only followed the polynomial's own factors.
        if found is None or not np.allclose(rows @ found, np.rint(rows @ found), atol=1e-4):
            continue
        rounded = (Fraction(c).limit_denominator(16) for c in found.tolist())
        exponent = from_terms(dict(zip(monomials, rounded, strict=True)))
        if isinstance(exponent, Expression):
            powers *= power(prime, exponent)
    return powers


def _with_polynomial(
    group: ResidueClass, quotients: _Quotients, clock: Clock, may_count: bool
) -> Formula | None:
    """The formula times the polynomial of least degree through the quotients."""
    names = group.data.names
    for degree in range(_HIGHEST_DEGREE + 1):
        size = math.comb(len(names) + degree, degree)
        if size > _MOST_COEFFICIENTS:
            break
        needed = size + (_SPARE_POINTS if degree > 2 else 0)
        if may_count and needed > len(group.data.numbers):
            so_far = quotients.first(needed)
            if so_far and _has_sporadic_primes(group.data, so_far):
                group.grow(needed)
        values = quotients.first(max(needed, _POINTS_FOR_POWERS))
        if values is None or len(values) < needed:
            break
        clock.check(_SECONDS_FOR_A_CUBE * size**3)
        if polynomial := interpolated(names, values, degree):
            return quotients.formula * _as_factors(polynomial)
    return None


def completed_by_polynomial(group: ResidueClass, formula: Formula, clock: Clock) -> Formula | None:
    """With the polynomial that is left; if need be, after quadratic powers of small primes.

    More members are counted for it only if the quotients look like the values of a polynomial.
    """
    data = group.data
    quotients = _Quotients(data, formula, clock)
    if found := _with_polynomial(group, quotients, clock, may_count=False):
        return found
    values = quotients.first(_POINTS_FOR_POWERS)
    if values is None:
        return None
    powers = _greatest_powers(data, values, clock)
    if powers.powers:
        quotients = _Quotients(data, formula * powers, clock)
    return _with_polynomial(group, quotients, clock, may_count=True)
