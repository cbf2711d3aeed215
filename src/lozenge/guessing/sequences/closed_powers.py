"""A product of powers over an index, as one power of each base: 2^(n(n-1)/2) for that of 2^i."""

import itertools
import math
from collections import defaultdict
from fractions import Fraction

from flint import fmpz

from lozenge.algebra.numbers.exact import exact, to_fmpq
from lozenge.algebra.numbers.factoring import factor, without_prime
from lozenge.algebra.symbolic.expression import (
    Amount,
    Expression,
    degree_of,
    number_of,
    polynomial_in,
    substituted,
    variable,
)
from lozenge.algebra.symbolic.formula import (
    Formula,
    IndexProduct,
    Kind,
    plain,
    power,
    product,
    product_over,
)
from lozenge.guessing.fitting import SPARE, fit_polynomial

_Exponents = dict[int, Amount]
"""By base. The base -1 has the sign."""


def _without_numbers(formula: Formula) -> tuple[Formula, list[tuple[Fraction, Amount]]]:
    """Its other factors; and each number in it, with its exponent."""
    numbers = [(Fraction(number_of(base)), e) for base, e in formula.powers.items()]
    atoms = {}
    for (kind, argument), exponent in formula.atoms.items():
        if kind == Kind.PLAIN and not isinstance(argument, Expression):
            numbers.append((Fraction(argument), exponent))
        else:
            atoms[kind, argument] = exponent
    return Formula(atoms, None, formula.products), numbers


def _by_prime(numbers: list[tuple[Fraction, Amount]]) -> _Exponents:
    exponents: _Exponents = defaultdict(int)
    for number, exponent in numbers:
        exponents[-1] += exponent * int(number < 0)
        for prime, times in factor(number, search=False).exponents.items():
            exponents[prime] += exponent * times
    return exponents


def _sum_over(over: IndexProduct, amount: Amount) -> Amount:
    """Of a polynomial in the index. It is the polynomial through the first partial sums."""
    indices = range(over.first, over.first + degree_of(amount) + 2 + SPARE)
    values = (number_of(substituted(amount, {over.index: i})) for i in indices)
    fit = fit_polynomial(list(map(to_fmpq, itertools.accumulate(values, initial=0))), over.first)
    assert fit is not None
    total = polynomial_in(over.index, [exact(c) for c in fit.top.coeffs()] or [0])
    return substituted(total, {over.index: over.stop})


def _summed(formula: Formula) -> Formula:
    """With no number or power under a product sign."""
    factors = [Formula(formula.atoms, formula.powers)]
    for over, times in formula.products.items():
        body, numbers = _without_numbers(_summed(over.body))
        factors += [power(p, _sum_over(over, e)) ** times for p, e in _by_prime(numbers).items()]
        if body != Formula():
            factors.append(product_over(over.index, over.first, over.stop, body) ** times)
    return product(factors)


def _modulo_2(exponent: Amount, name: str) -> Amount:
    """A sum of distinct binomial coefficients that has the same parity at each whole number."""
    row = [number_of(substituted(exponent, {name: i})) for i in range(degree_of(exponent) + 1)]
    reduced: Amount = 0
    binomial: Amount = 1
    for k in range(len(row)):
        reduced += binomial * (row[0] % 2)
        binomial = binomial * (variable(name) - k) * Fraction(1, k + 1)
        row = [after - before for before, after in itertools.pairwise(row)]
    return reduced


def _with_shared_exponents(exponents: dict[int, Expression]) -> Formula:
    """Primes whose exponents are in proportion make one base, as 2^(2n) 3^n is 12^n."""
    groups: dict[Amount, dict[int, Fraction]] = defaultdict(dict)
    for prime, exponent in exponents.items():
        size = abs(Fraction(exponent.terms[max(exponent.terms, key=len)]))
        groups[exponent * (1 / size)][prime] = size
    powers = []
    for exponent_of_group, sizes in groups.items():
        unit = Fraction(
            math.gcd(*(size.numerator for size in sizes.values())),
            math.lcm(*(size.denominator for size in sizes.values())),
        )
        base = math.prod(prime ** int(size / unit) for prime, size in sizes.items())
        powers.append(power(base, exponent_of_group * unit))
    return product(powers)


def with_closed_powers(formula: Formula, name: str) -> Formula:
    """For a formula in this variable. The body of a product has no variable but its index."""
    return with_plain_bases(_summed(formula), name)


def with_plain_bases(formula: Formula, name: str) -> Formula:
    """With few bases, each of which takes in its share of the constant."""
    rest, numbers = _without_numbers(formula)
    exponents = _by_prime([(base, e) for base, e in numbers if isinstance(e, Expression)])
    fixed = (base ** int(e) for base, e in numbers if not isinstance(e, Expression))
    constant = math.prod(fixed, start=Fraction(1))
    sign = _modulo_2(exponents.pop(-1, 0) + int(constant < 0), name)
    varying: dict[int, Expression] = {}
    for prime, exponent in exponents.items():
        if not isinstance(exponent, Expression):
            constant *= Fraction(prime) ** int(exponent)
        else:
            varying[prime] = exponent
    powers = _with_shared_exponents(varying)
    for base in [number_of(base) for base in powers.powers]:
        above, below = (fmpz(abs(part)) for part in constant.as_integer_ratio())
        times = without_prime(above, fmpz(int(base)))[1] - without_prime(below, fmpz(int(base)))[1]
        constant /= Fraction(base) ** times
        powers *= power(int(base), times)
    scale = Formula() if abs(constant) == 1 else plain(exact(abs(constant)))
    for positive, exponent in powers.powers.items():
        if sign != 0 and _modulo_2(exponent, name) == sign:  # (-1)^n 2^n is (-2)^n
            signed: dict[Amount, Amount] = {-positive: exponent, positive: -exponent}
            return scale * powers * Formula(powers=signed) * rest
    return scale * power(-1, sign) * powers * rest
