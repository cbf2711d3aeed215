"""Exponents of primes in counts, and of cyclotomic polynomials in series by volume.

Both are called bases here. The exponent of each base in a member gives one linear equation for the
unknown powers of a formula's factors.
"""

from functools import lru_cache

import numpy as np
from flint import fmpz

from lozenge.algebra.arrays import Array
from lozenge.algebra.modular.primes import primes_up_to
from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.numbers.factoring import without_prime
from lozenge.algebra.symbolic.formula import Kind
from lozenge.algebra.symbolic.q_factors import QFactors

Number = Exact | QFactors
"""What a member has: a count, or a generating function by volume."""

LARGEST_PRIME = 1000
"""At the members that are fitted, no factorial in a formula may have a larger argument."""

PRIMES = primes_up_to(LARGEST_PRIME)
_PRIMORIAL = fmpz.primorial_ui(fmpz(LARGEST_PRIME))


def is_zero(number: Number) -> bool:
    return not (number.rest if isinstance(number, QFactors) else number)


def exponents_of(number: Number) -> tuple[dict[int, int], bool]:
    """The exponent of each base; and whether the number is smooth, with no other factor."""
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
def exponent_table(kind: Kind, top: int, q: bool = False) -> Array:
    """A row for each n up to `top`, and a column for each of `bases_of`.

    An entry is the exponent of that prime in F(n/2); or with `q`, of that Phi_d in F(n).
    """
    bases = bases_of(top, q)
    in_number = np.zeros((top + 1, len(bases)), dtype=np.int64)  # the same for n/2 alone, or [n]
    for column, base in enumerate(bases):
        divisor = base
        while divisor <= top:
            in_number[divisor::divisor, column] += 1
            if q:
                break  # no Phi_d divides [n] twice
            divisor *= base
    if not q:
        in_number[1:, 0] -= 1  # for the halving
    # How often the number of each column is a factor of the F of each row.
    n, step = np.arange(top + 1), 1 if q else 2
    gap = n[:, None] - n
    times = np.where((gap >= 0) & (gap % step == 0), kind.multiplicity(gap // step), 0)
    return np.asarray(times.astype(float) @ in_number, dtype=np.int64)


def bases_of(top: int, q: bool = False) -> list[int]:
    """The primes, or the d of each Phi_d, that can divide a number up to `top`."""
    return list(range(2, top + 1)) if q else [p for p in PRIMES if p <= max(top, 3)]
