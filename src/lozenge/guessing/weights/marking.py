"""Powers of polynomials in the letters, written as powers of primes so that the search finds them.

The members are counted at one large value of each letter. There each polynomial has a divisor of
its own, which shows its exponent in a count. That power is taken out, and a power of a small prime,
the polynomial's *mark*, is put in its place. Then the usual search finds chambers, ranges and
quadratic exponents. In its formulas the marks are turned back into the polynomials.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq, fmpz

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.numbers.factoring import without_prime
from lozenge.algebra.symbolic.expression import Amount, Expression, number_of, substituted
from lozenge.algebra.symbolic.formula import Formula
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.families.points import Point
from lozenge.guessing.jobs import Job
from lozenge.guessing.members import Members
from lozenge.guessing.valuations import PRIMES, Number

# The search allows a quadratic power of a prime up to 101 that is far commoner than the one before.
# So no two marks are neighbours among the primes, and each is taken several times over.
MARKS = (101, 89, 79, 71, 61, 53, 43, 37, 29, 19, 13)
_TIMES = 12

Weights = dict[str, Exact]
"""A value for each letter."""


@dataclass(frozen=True)
class Marked:
    """A polynomial with its positive `value`, and a divisor of that which no other has."""

    polynomial: Expression
    value: Fraction
    divisor: int
    mark: int


def _coprime_part(number: int, other: int) -> int:
    while (common := math.gcd(number, other)) > 1:
        number //= common
    return number


def marked(polynomials: Sequence[Expression], weights: Weights) -> list[Marked] | None:
    """None unless each has a divisor of its own at these weights."""
    values = [Fraction(number_of(substituted(one, weights))) for one in polynomials]
    if not all(values):
        return None
    found = []
    for place, (polynomial, value) in enumerate(zip(polynomials, values, strict=True)):
        others = [other.numerator for i, other in enumerate(values) if i != place]
        shared = math.prod([*PRIMES, *others, *(other.denominator for other in values)])
        divisor = _coprime_part(abs(value.numerator), shared)
        if divisor == 1:
            return None
        if value < 0:
            found.append(Marked(-polynomial, -value, divisor, MARKS[place]))
        else:
            found.append(Marked(polynomial, value, divisor, MARKS[place]))
    return found


def _exponent(number: Exact, divisor: int) -> int:
    above, below = (without_prime(fmpz(n), fmpz(divisor))[1] for n in number.as_integer_ratio())
    return above - below


class MarkedMembers(Members):
    """Their numbers have marks in place of the polynomials. `bare` holds them with neither."""

    def __init__(self, members: Members, factors: Sequence[Marked]) -> None:
        super().__init__(
            members.names, members.build, members.clock, members.method, notation=members.notation
        )
        self.factors = factors
        self.bare: dict[Point, Number] = {}

    def number(self, point: Point, job: Job | None = None) -> Number | None:
        if point in self.known:
            return self.known[point]
        count = super().number(point, job)
        if count is None or isinstance(count, QFactors) or count == 0:
            return count
        rest, marks = to_fmpq(count), fmpq(1)
        for factor in self.factors:
            exponent = _exponent(count, factor.divisor)
            rest /= to_fmpq(factor.value) ** exponent
            marks *= fmpq(factor.mark) ** (_TIMES * exponent)
        self.bare[point], self.known[point] = exact(rest), exact(rest * marks)
        return self.known[point]


def unmarked(formula: Formula, factors: Sequence[Marked]) -> Formula:
    """With each polynomial in place of its mark."""
    powers: dict[Amount, Amount] = dict(formula.powers)
    for factor in factors:
        exponent = powers.pop(factor.mark, 0)
        powers[factor.polynomial] = exponent * Fraction(1, _TIMES)
    return Formula(formula.atoms, powers, formula.products, formula.over_lists)
