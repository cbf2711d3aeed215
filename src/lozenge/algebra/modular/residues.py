"""Whole numbers from their residues modulo many small primes."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from flint import fmpz, fmpz_mat

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LimitError


def primes_below(limit: int) -> Iterator[int]:
    """The odd primes, downward."""
    return (n for n in range((limit - 2) | 1, 2, -2) if fmpz(n).is_prime())


def primes_for(bits: int, limit: int) -> Array:
    """The largest primes below a limit, enough for a product of at least 2^bits."""
    width = min(bits + 1000, limit // 2)  # primes multiply to about e per number that they span
    sieve, low = np.ones(width, dtype=bool), limit - width
    for divisor in range(2, math.isqrt(limit) + 1):
        sieve[-low % divisor :: divisor] = False
    primes = low + np.flatnonzero(sieve)[::-1]
    enough = int(np.searchsorted(np.cumsum(np.log2(primes)), bits + 1))
    if enough == len(primes):
        raise LimitError(f"{bits:,} bits are past the limit of this method; use a smaller region")
    return np.asarray(primes[: enough + 1])


def from_residues(found: Array, primes: Array) -> int:
    """One number of less than half the product of the primes, in nearly linear time."""
    pairs = [(fmpz(r), fmpz(p)) for r, p in zip(found.tolist(), primes.tolist(), strict=True)]
    while len(pairs) > 1:
        joined = zip(pairs[::2], pairs[1::2], strict=False)
        merged = [(r + m * ((s - r) * pow(m, -1, n) % n), m * n) for (r, m), (s, n) in joined]
        pairs = merged + pairs[2 * len(merged) :]
    number, modulus = pairs[0]
    return int((number + modulus // 2) % modulus - modulus // 2)


def bits_of(primes: Array) -> int:
    """A lower bound on the base 2 logarithm of their product."""
    return math.prod(primes.tolist()).bit_length() - 1


def residues(values: Sequence[int], primes: Array) -> Array:
    """A row for each value, and a column for each prime."""
    if all(abs(value) < 2**62 for value in values):
        return np.array(values, dtype=np.int64).reshape(-1, 1) % primes
    moduli = primes.tolist()
    return np.array([[value % p for p in moduli] for value in values], dtype=np.int64)


class Remainders:
    """The Chinese remainder theorem, for numbers of less than half the product of the primes."""

    def __init__(self, primes: Array) -> None:
        moduli = primes.tolist()
        self.modulus = math.prod(moduli)
        others = [self.modulus // p for p in moduli]
        self.primes = primes
        self.inverses = np.array([pow(n % p, -1, p) for n, p in zip(others, moduli, strict=True)])
        self.others = fmpz_mat(len(moduli), 1, others)

    def numbers(self, rows: Array) -> list[int]:
        """The number that has each row of residues. It may be negative."""
        found, half, batch = [], self.modulus // 2, 1 + 2**18 // len(self.primes)
        for start in range(0, len(rows), batch):
            shares = rows[start : start + batch] % self.primes * self.inverses % self.primes
            sums = fmpz_mat(len(shares), len(self.primes), shares.ravel().tolist()) * self.others
            found += [(int(total) + half) % self.modulus - half for total in sums.entries()]
        return found
