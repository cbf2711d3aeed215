"""Products of powers whose bases need not be prime, handled by greatest common divisors alone."""

from collections import Counter
from collections.abc import Mapping

from flint import fmpz

_MODULUS = 2**61 - 1  # a prime


def fingerprint(powers: Mapping[int, int]) -> tuple[int, int]:
    """The same for all ways to write one positive number.

    It is the exponent of a fixed prime, and the rest of the number modulo that prime.
    """
    times, residue = 0, 1
    for base, exponent in powers.items():
        rest = int(base)
        while rest % _MODULUS == 0:
            rest //= _MODULUS
            times += exponent
        residue = residue * pow(rest, int(exponent), _MODULUS) % _MODULUS
    return times, residue


def is_one(powers: Mapping[int, int]) -> bool:
    """Whether these powers of positive bases multiply to 1. The product is never built."""
    left = Counter({base: e for base, e in powers.items() if e and base != 1})
    while left:
        one = max(left)
        other = next((base for base in left if base != one and fmpz(base).gcd(one) > 1), None)
        if other is None:
            return False  # nothing can cancel the primes of this base
        common = int(fmpz(one).gcd(other))
        for base, exponent in ((one, left.pop(one)), (other, left.pop(other))):
            left[common] += exponent
            left[base // common] += exponent
        for base in (common, one // common, other // common):
            if base == 1 or not left[base]:
                del left[base]
    return True
