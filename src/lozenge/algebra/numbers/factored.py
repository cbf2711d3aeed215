"""`Factored`: a non-negative rational number kept as exponents of primes."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal
from types import MappingProxyType
from typing import TypeVar

import numpy as np
from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.balls import MINUS_INFINITY, certain_decimal
from lozenge.algebra.numbers.coprime import fingerprint, is_one
from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.base.limits import Cost, forcing

Ring = TypeVar("Ring", fmpz, fmpz_poly, fmpq_poly)


def tree_product(factors: list[Ring], one: Ring) -> Ring:
    """Multiply in a balanced tree, which is what makes fast multiplication pay."""
    while len(factors) > 1:
        pairs = [a * b for a, b in zip(factors[::2], factors[1::2], strict=False)]
        factors = pairs + factors[2 * len(pairs) :]
    return factors[0] if factors else one


def _multiply_out(powers: Mapping[int, int]) -> fmpz:
    """Square and multiply over all bases at once, so that the last squaring dominates."""
    odd = [(fmpz(base), exponent) for base, exponent in powers.items() if base != 2]
    result = fmpz(1)
    for bit in reversed(range(max((e for _, e in odd), default=0).bit_length())):
        result *= result
        result *= tree_product([base for base, e in odd if e >> bit & 1], fmpz(1))
    return result << powers.get(2, 0)


class Factored:
    """A number as a product of prime powers. Printing it never builds the number.

    >>> number = factored(hexagon(3, 3, 3))
    >>> number, number.exponents[7], number.value()
    (2^2 * 5 * 7^2, 2, 980)
    """

    __slots__ = ("_exponents", "_unfactored")

    def __init__(self, exponents: Mapping[int, int], unfactored: Iterable[int] = ()) -> None:
        self._exponents = {base: e for base, e in sorted(exponents.items()) if e}
        self._unfactored = tuple(base for base in unfactored if base in self._exponents)

    @property
    def exponents(self) -> Mapping[int, int]:
        """The exponent of each base, negative in the denominator. Zero is {0: 1}."""
        return MappingProxyType(self._exponents)

    @property
    def unfactored(self) -> tuple[int, ...]:
        """The bases that are not known to be prime: splitting them would take too long."""
        return self._unfactored

    @property
    def largest_prime(self) -> int | None:
        """The largest prime that was found."""
        primes = (base for base in self._exponents if base and base not in self._unfactored)
        return max(primes, default=None)

    def value(self, *, force: bool = False) -> Exact:
        """The number itself."""
        if 0 in self._exponents:
            return exact(0)
        with forcing(force):
            work = f"a count of about {digits_of(self):.2g} digits"
            cost_of(self).check(work, "use --log or --factor")
        top = _multiply_out({base: e for base, e in self._exponents.items() if e > 0})
        bottom = _multiply_out({base: -e for base, e in self._exponents.items() if e < 0})
        return exact(top if bottom == 1 else fmpq(top, bottom))

    def latex(self) -> str:
        """The product in LaTeX."""
        return self._text("{}^{{{}}}", r" \cdot ")

    def _text(self, power: str, times: str) -> str:
        parts = (
            str(fmpz(base)) if e == 1 else power.format(fmpz(base), e)
            for base, e in self._exponents.items()
        )
        return times.join(parts) or "1"

    def __mul__(self, other: "Factored") -> "Factored":
        if not isinstance(other, Factored):
            return NotImplemented
        if 0 in self._exponents or 0 in other._exponents:
            return ZERO
        exponents = Counter(self._exponents)
        exponents.update(other._exponents)
        return Factored(exponents, {*self._unfactored, *other._unfactored})

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Factored):
            return NotImplemented
        if 0 in self._exponents or 0 in other._exponents:
            return (0 in self._exponents) == (0 in other._exponents)
        if self._exponents == other._exponents:
            return True
        # A base may be composite, so one number can be written in several ways.
        quotient = Counter(self._exponents)
        quotient.subtract(other._exponents)
        return fingerprint(quotient) == fingerprint({}) and is_one(quotient)

    def __hash__(self) -> int:
        return 0 if 0 in self._exponents else hash(fingerprint(self._exponents))

    def __repr__(self) -> str:
        return self._text("{}^{}", " * ")


ZERO = Factored({0: 1})
NOT_SPLIT = "is not split further, and may not be prime"


def raised(number: Factored, times: int) -> Factored:
    """A power of a number that is not 0."""
    return Factored({base: e * times for base, e in number.exponents.items()}, number.unfactored)


def caveat_of(number: Factored) -> str:
    """What a reader must know if the factorisation is incomplete; else nothing."""
    if not number.unfactored:
        return ""
    sizes = " and ".join(f"{len(str(fmpz(base))):,}" for base in number.unfactored)
    return f"the factor of {sizes} digits {NOT_SPLIT}"


def digits_of(number: Factored) -> float:
    return sum(abs(e) * math.log10(base) for base, e in number.exponents.items() if base)


def cost_of(number: Factored) -> Cost:
    """Of multiplying out and printing. Printing takes most of the time."""
    digits = digits_of(number)
    return Cost(4e-7 * digits, 8 * digits)


def log_of(number: Factored, times: Exact = 1) -> Decimal:
    """The natural logarithm of `number` * `times`."""
    if number == ZERO or not times:
        return MINUS_INFINITY
    rest = to_fmpq(times)
    if digits_of(number) <= rest.height_bits():  # their product could be 1, which no ball settles
        number, rest = Factored({}), rest * to_fmpq(number.value(force=True))
    return certain_decimal(
        lambda: sum((e * arb(base).log() for base, e in number.exponents.items()), arb(rest).log())
    )


def multiplied(number: Factored, times: Exact) -> Exact:
    """The value of `number` * `times`."""
    if times == 1:
        return number.value()
    if times == 0:
        return exact(0)
    return exact(to_fmpq(number.value()) * to_fmpq(times))


def from_powers(bases: Array, exponents: Array) -> Factored:
    """Factor the product of these machine-size non-negative bases to these exponents."""
    if not len(bases):
        return Factored({})
    if bases.min() == 0:
        return ZERO
    top = int(bases.max())
    if top > 100 * len(bases):  # too few to pay for a sieve
        total: Counter[int] = Counter()
        for base, exponent in zip(bases.tolist(), exponents.tolist(), strict=True):
            total.update({int(p): e * exponent for p, e in fmpz(base).factor()})
        return Factored(total)
    divisor = np.arange(top + 1)  # for each number, a prime that divides it
    for p in range(2, math.isqrt(top) + 1):
        if divisor[p] == p:
            divisor[p * p :: p] = p
    sums = np.zeros(top + 1, dtype=np.int64)
    while np.any(more := bases > 1):
        bases, exponents = bases[more], exponents[more]
        primes = divisor[bases]
        np.add.at(sums, primes, exponents)
        bases = bases // primes
    primes = np.flatnonzero(sums)
    return Factored(dict(zip(primes.tolist(), sums[primes].tolist(), strict=True)))
