"""Factoring a number that came without its factors, with bounded effort."""

import functools
from collections import Counter

from flint import fmpz

from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.numbers.factored import ZERO, Factored, raised

_TRIAL_BOUND = 10**6
_LARGEST_TO_FACTOR = 120  # bits; up to here a number is factored completely
_LARGEST_TO_TEST = 6000  # bits; a probable-prime test then takes a fraction of a second


@functools.cache
def _primorial() -> fmpz:
    return fmpz.primorial_ui(fmpz(_TRIAL_BOUND))


def _search_bits(number: fmpz) -> int:
    """The size of the factors that the elliptic curve method can seek in under a second."""
    bits = number.bit_length()
    if bits <= 400:
        return 36
    return 26 if bits <= 1500 else 0


def _small_primes(squarefree: fmpz) -> list[fmpz]:
    return [p for p, _ in squarefree.factor(trial_limit=80_000)]  # 78,498 primes are below 10^6


def without_prime(number: fmpz, prime: fmpz) -> tuple[fmpz, int]:
    """Divide out all of a prime, in a number of steps that is logarithmic in its exponent."""
    if number % prime:
        return number, 0
    number, twice = without_prime(number // prime, prime * prime)
    return (number, 2 * twice + 1) if number % prime else (number // prime, 2 * twice + 2)


def _split(number: fmpz, search: bool) -> list[tuple[fmpz, int]]:
    """Bases and exponents whose product is this positive number. A base may be composite."""
    found = []
    if number.bit_length() > 64:
        for prime in _small_primes(number.gcd(_primorial())):
            number, exponent = without_prime(number, prime)
            found.append((prime, exponent))
    if number == 1:
        return found
    if number.bit_length() <= (_LARGEST_TO_FACTOR if search else 64):
        return found + number.factor()
    if search and (bits := _search_bits(number)):
        return found + number.factor_smooth(bits, 0)
    return [*found, (number, 1)]


def is_known_prime(base: int) -> bool:
    """A base past 64 bits counts as prime if it passes the Baillie-PSW test."""
    return base.bit_length() <= _LARGEST_TO_TEST and bool(fmpz(base).is_probable_prime())


def factor(number: Exact, search: bool = True) -> Factored:
    """The absolute value of `number`, factored as far as about a second allows.

    Without `search`, a large number loses only its primes below a million, which is far quicker.
    """
    if number == 0:
        return ZERO
    exponents: Counter[int] = Counter()
    for part, sign in ((abs(number.numerator), 1), (number.denominator, -1)):
        for base, exponent in _split(fmpz(part), search):
            exponents[int(base)] += sign * exponent
    return Factored(exponents, (base for base in exponents if not is_known_prime(base)))


def _shared_divisor(number: Factored) -> tuple[int, int] | None:
    """A base that is not split, and a proper divisor of it that another base shows."""
    for base in number.unfactored:
        for other in number.exponents:
            common = int(fmpz(base).gcd(other))
            if 1 < common < base:
                return base, common
    return None


def factor_product(known: Factored, rest: Exact) -> Factored:
    """`known` times `rest`, with coprime bases, so that no prime is listed that has cancelled."""
    number = known * factor(rest)
    while shared := _shared_divisor(number):
        base, divisor = shared
        parts = factor(divisor) * factor(base // divisor)
        exponent = number.exponents[base]
        number = number * Factored({base: -exponent}) * raised(parts, exponent)
    return number
