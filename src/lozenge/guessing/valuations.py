"""A count holds one equation for each prime, and a series one for each cyclotomic factor."""

from functools import lru_cache

import numpy as np
from flint import fmpz

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.numbers.factoring import without_prime
from lozenge.algebra.symbolic.formula import Kind
from lozenge.algebra.symbolic.q_factors import QFactors

Number = Exact | QFactors
"""What a member has: a count, or a generating function by volume."""

LARGEST_PRIME = 1000
"""No factorial in a formula that is sought is longer, at the sizes that it is fitted to."""

PRIMES = [p for p in range(2, LARGEST_PRIME) if fmpz(p).is_prime()]
_PRIMORIAL = fmpz.primorial_ui(fmpz(LARGEST_PRIME))


def exponents_of(number: Number) -> tuple[dict[int, int], bool]:
    """Of the small primes, or the cyclotomic factors; and whether nothing else divides it."""
    if isinstance(number, QFactors):
        return dict(number.cyclotomic), len(number.rest) == 1
    found, smooth = {}, True
    for part, sign in ((fmpz(abs(number.numerator)), 1), (fmpz(number.denominator), -1)):
        for prime, _ in part.gcd(_PRIMORIAL).factor():
            part, exponent = without_prime(part, prime)
            found[int(prime)] = sign * exponent
        smooth &= part == 1
    return found, smooth


@lru_cache(maxsize=32)
def table(kind: Kind, top: int, q: bool = False, halved: bool = False) -> Array:
    """By n up to `top`, and by prime or by d: its exponent in F(n), or if `halved` in F(n/2)."""
    n = np.arange(top + 1)
    bases = bases_of(top, q)
    plain = np.zeros((top + 1, len(bases)), dtype=np.int64)
    for column, base in enumerate(bases):
        divisor = base
        while divisor <= top:
            plain[divisor::divisor, column] += 1
            divisor *= top + 1 if q else base
    if halved:
        plain[1:, 0] -= 1
    gap = n[:, None] - n
    counted = (gap >= 0) & (gap % 2 == 0 if halved else True)
    times = np.where(counted, kind.multiplicity(gap // 2 if halved else gap), 0)
    return np.asarray(times.astype(float) @ plain, dtype=np.int64)


def bases_of(top: int, q: bool = False) -> list[int]:
    """What the columns of `table` stand for."""
    return list(range(2, top + 1)) if q else [p for p in PRIMES if p <= max(top, 3)]
