"""The one source of primes: the sieve of Eratosthenes."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LimitError

_SEGMENT = 1 << 15  # numbers that are sieved at once; about 2,000 of them are prime


def _sieved(low: int, high: int) -> Array:
    """The primes from `low` up to, but not including, `high`."""
    low = max(low, 2)
    if high <= low:
        return np.zeros(0, dtype=np.int64)
    is_prime = np.ones(high - low, dtype=bool)
    for p in primes_up_to(math.isqrt(high - 1)):
        first_multiple = max(p * p, low + -low % p)
        is_prime[first_multiple - low :: p] = False
    return low + np.flatnonzero(is_prime)


def primes_up_to(limit: int) -> list[int]:
    """The primes that are at most `limit`, from 2 on."""
    return list(_sieved(2, limit + 1).tolist())


@lru_cache(maxsize=64)
def _segment_below(limit: int) -> tuple[int, ...]:
    return tuple(_sieved(max(limit - _SEGMENT, 3), limit)[::-1].tolist())


def primes_below(limit: int) -> Iterator[int]:
    """The odd primes below a limit, from the largest down."""
    for top in range(limit, 3, -_SEGMENT):
        yield from _segment_below(top)


def primes_for(bits: int, limit: int) -> Array:
    """The largest primes below a limit, enough for a product of at least 2^bits.

    All are above half the limit, so that none is far shorter than the others.
    """
    primes, found_bits = [], 0.0
    for p in primes_below(limit):
        if 2 * p < limit:
            break
        primes.append(p)
        found_bits += math.log2(p)
        if found_bits >= bits + 1:
            return np.array(primes)
    raise LimitError(f"{bits:,} bits are past the limit of this method; use a smaller region")
