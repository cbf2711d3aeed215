"""From a rational ratio t(n+1)/t(n) to the closed form of t.

The ratio is a rate times factors n + s, kept as `Shifts`, times factors of higher degree. Each step
below takes some of them out of the ratio, and gives the factor of t that they came from:

    in the ratio                                  in t
    d^d (n + (k+1)/d) ... (n + (k+d)/d)           (dn + k)!
    (n + s + k) / (n + s), for a small whole k    (n + s) ... (n + s + k - 1)
    the rate r                                    r^n
    anything else, f(n)                           the product of f(i) over i < n

So at every step, the ratio given = the ratio of what is found, times what is left.
"""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from lozenge.algebra.numbers.exact import exact
from lozenge.algebra.symbolic.expression import polynomial_in, variable
from lozenge.algebra.symbolic.formula import (
    Formula,
    factorial,
    plain,
    power,
    product,
    product_over,
)
from lozenge.algebra.symbolic.formula_text import formula_text
from lozenge.algebra.symbolic.polynomial import Coefficients, from_flint
from lozenge.guessing.sequences.successive import Successive

Shifts = Counter[Fraction]
"""The exponent of each factor n + s, by s."""

# These two bound the search for a short form. What they pass over goes under a product sign, so
# they change how a formula reads and never its value.
_STEEPEST_FACTORIAL = 24
_LONGEST_POLYNOMIAL = 3


class Factorial(NamedTuple):
    """(slope n + offset)!"""

    slope: int
    offset: int


def _factorials_with(shift: Fraction, first: int) -> Iterator[tuple[Factorial, list[Fraction]]]:
    """The factorials, defined from n = first on, whose ratio has n + shift; and all its shifts."""
    d = shift.denominator
    for offset in range(shift.numerator - d, shift.numerator):
        if d * first + offset >= 0:
            yield Factorial(d, offset), [Fraction(offset + j, d) for j in range(1, d + 1)]


def _take_factorial(shifts: Shifts, slope: int, sign: int, first: int) -> Factorial | None:
    """Take one (slope n + k)! out of the numerator, or for sign -1 out of the denominator.

    Its ratio has a shift in each class j/slope modulo 1. The classes in lowest terms must all be
    there already; the others are borrowed, and a later, smaller slope pays them back.
    """
    at_slope = {s: sign * e for s, e in shifts.items() if s.denominator == slope}
    for j in range(slope):
        in_class = sum(e for s, e in at_slope.items() if s.numerator % slope == j)
        if math.gcd(j, slope) == 1 and in_class <= 0:
            return None
    present = [s for s, e in at_slope.items() if e > 0]
    options = [option for shift in present for option in _factorials_with(shift, first)]
    if not options:
        return None
    best, used = max(options, key=lambda option: sum(sign * shifts[s] > 0 for s in option[1]))
    shifts.subtract(dict.fromkeys(used, sign))
    return best


def _take_factorials(shifts: Shifts, first: int) -> Counter[Factorial]:
    """Those of slope 2 or more, the steepest first: Gauss's multiplication formula."""
    found: Counter[Factorial] = Counter()
    slopes = {s.denominator for s in shifts if 1 < s.denominator <= _STEEPEST_FACTORIAL}
    for slope in sorted(slopes | {2, 3}, reverse=True):
        for sign in (1, -1):
            while taken := _take_factorial(shifts, slope, sign, first):
                found[taken] += sign
    return found


def _take_telescoping(shifts: Shifts) -> Shifts:
    """Pairs of shifts a whole number apart, one above and one below; the nearest pair first.

    Returns the factors n + s of t that they came from.
    """
    found: Shifts = Counter()
    while True:
        above = [s for s, e in shifts.items() if e > 0]
        below = [s for s, e in shifts.items() if e < 0]
        pairs = [(abs(s - t), s, t) for s in above for t in below if (s - t).denominator == 1]
        if not pairs or min(pairs)[0] > _LONGEST_POLYNOMIAL:
            return found
        gap, top, bottom = min(pairs)
        for k in range(int(gap)):
            found[min(top, bottom) + k] += 1 if top > bottom else -1
        shifts.subtract({top: 1, bottom: -1})


def _split(top: fmpq_poly, bottom: fmpq_poly) -> tuple[Fraction, Shifts, Counter[Coefficients]]:
    """The rate, the linear factors and the other monic factors of top / bottom."""
    above, below = from_flint(top), from_flint(bottom)
    shifts: Shifts = Counter()
    others: Counter[Coefficients] = Counter()
    for polynomial, sign in ((above, 1), (below, -1)):
        for coefficients, exponent in polynomial.factors:
            if len(coefficients) == 2:
                shifts[Fraction(coefficients[0])] += sign * exponent
            else:
                others[coefficients] += sign * exponent
    return Fraction(above.constant, below.constant), shifts, others


def _term(
    top: fmpq_poly, bottom: fmpq_poly, first: int, defined_from: int, name: str, index: str
) -> Formula:
    """Up to a constant. Its factorials of slope 2 or more have values from `defined_from` on."""
    rate, shifts, left_over = _split(top, bottom)
    factorials = _take_factorials(shifts, defined_from)
    linear_factors = _take_telescoping(shifts)
    for shift, exponent in shifts.items():
        if shift.denominator == 1 and first + shift > 0:
            factorials[Factorial(1, int(shift) - 1)] += exponent
        elif exponent:
            left_over[shift, 1] += exponent

    n = variable(name)
    factors = []
    for shift in sorted(linear_factors, key=lambda s: (s.denominator, s.numerator)):
        factors.append(plain(shift.denominator * n + shift.numerator) ** linear_factors[shift])
    for (slope, offset), exponent in sorted(factorials.items()):
        factors.append(factorial(slope * n + offset) ** exponent)
        rate /= Fraction(slope**slope) ** exponent
    under_the_sign = []
    for coefficients, exponent in left_over.items():
        scale = math.lcm(*(c.denominator for c in coefficients))  # which makes them whole
        under_the_sign.append(plain(scale * polynomial_in(index, coefficients)) ** exponent)
        rate /= Fraction(scale) ** exponent
    if under_the_sign:
        factors.append(product_over(index, first, n, product(under_the_sign)))
    if rate.numerator != 1:
        factors.append(power(rate.numerator, n))
    if rate.denominator != 1:
        factors.append(power(rate.denominator, -n))
    return product(factors)


def term_with_ratio(
    top: fmpq_poly, bottom: fmpq_poly, first: int, start: fmpq, name: str, index: str
) -> Formula:
    """The term t with t(first) = start and t(n + 1) / t(n) = top(n) / bottom(n).

    It calls n by this `name`, and uses `index` if it needs a product sign.
    """
    # Even from n = 1 on, (2n)! / n! is shorter than (2n-1)! / (n-1)!.
    terms = (_term(top, bottom, first, low, name, index) for low in sorted({min(first, 0), first}))
    term = min(terms, key=lambda one: len(formula_text(one, [name])))
    return plain(exact(start / Successive(term)(first))) * term
