"""A count as powers of some polynomials in the letters, times a rest that has no letter.

The members are counted at one large value of each letter. There each polynomial has a divisor of
its own, which shows its exponent in a count.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpz

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.numbers.factoring import without_prime
from lozenge.algebra.symbolic.expression import Expression, number_of, substituted
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.families.points import Point
from lozenge.guessing.jobs import Job
from lozenge.guessing.members import Members
from lozenge.guessing.valuations import PRIMES, Number

Weights = dict[str, Exact]
"""A value for each letter."""


@dataclass(frozen=True)
class Base:
    """A polynomial with its positive `value`, and a divisor of that which no other has."""

    polynomial: Expression
    value: Fraction
    divisor: int

    def exponent_in(self, count: Exact) -> int:
        divisor = fmpz(self.divisor)
        above, below = (without_prime(fmpz(n), divisor)[1] for n in count.as_integer_ratio())
        return above - below


def _coprime_part(number: int, other: int) -> int:
    while (common := math.gcd(number, other)) > 1:
        number //= common
    return number


def bases_at(polynomials: Sequence[Expression], weights: Weights) -> list[Base] | None:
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
        found.append(Base(polynomial if value > 0 else -polynomial, abs(value), divisor))
    return found


@dataclass(frozen=True)
class Split:
    rest: Exact
    exponents: tuple[int, ...]
    """One for each base."""


class Splitter:
    """`members` have the weights at which the bases have their values."""

    def __init__(self, members: Members, bases: Sequence[Base]) -> None:
        self.members, self.bases = members, bases
        self.known: dict[Point, Split] = {}

    def split(self, point: Point, job: Job | None) -> Split | None:
        if point not in self.known:
            count = self.members.number(point, job)
            if count is None or isinstance(count, QFactors):
                return None
            exponents = tuple(base.exponent_in(count) if count else 0 for base in self.bases)
            powers = (to_fmpq(b.value) ** -e for b, e in zip(self.bases, exponents, strict=True))
            self.known[point] = Split(exact(math.prod(powers, start=to_fmpq(count))), exponents)
        return self.known[point]


class Derived(Members):
    """The same members, each with a number that is made from its split count, unless that is 0."""

    def __init__(self, splitter: Splitter, derive: Callable[[Split], Exact]) -> None:
        own = splitter.members
        super().__init__(own.names, own.build, own.clock, own.method, notation=own.notation)
        self.share_members_of(own)
        self.splitter, self.derive = splitter, derive

    def number(self, point: Point, job: Job | None = None) -> Number | None:
        if point not in self.known and (split := self.splitter.split(point, job)):
            self.known[point] = self.derive(split) if split.rest else 0
        return self.known.get(point)
