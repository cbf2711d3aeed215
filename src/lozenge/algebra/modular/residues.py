"""Whole numbers from their residues modulo many small primes."""

import math
from collections.abc import Sequence

import numpy as np
from flint import fmpz, fmpz_mat

from lozenge.algebra.arrays import Array

_MOST_PRIMES_AT_ONCE = 256  # one step for all of them takes a time that grows as their square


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
        self._joiner = _joiner(primes)

    def numbers(self, rows: Array) -> list[int]:
        """The number that has each row of residues. It may be negative."""
        modulus = self._joiner.modulus
        half, batch = modulus // 2, 1 + 2**18 // rows.shape[1]
        found = []
        for start in range(0, len(rows), batch):
            joined = self._joiner.join(rows[start : start + batch])
            found += [int((number + half) % modulus - half) for number in joined]
        return found


class _FewPrimes:
    """Each residue is multiplied by a number that is 1 modulo its prime and 0 modulo the others."""

    def __init__(self, primes: Array) -> None:
        moduli = primes.tolist()
        product = math.prod(moduli)
        others = [product // p for p in moduli]
        self.primes, self.modulus = primes, fmpz(product)
        self.inverses = np.array([pow(n % p, -1, p) for n, p in zip(others, moduli, strict=True)])
        self.others = fmpz_mat(len(moduli), 1, others)

    def join(self, rows: Array) -> list[fmpz]:
        """For each row, some number that has those residues."""
        shares = rows % self.primes * self.inverses % self.primes
        matrix = fmpz_mat(len(shares), len(self.primes), shares.ravel().tolist())
        return (matrix * self.others).entries()


class _ManyPrimes:
    """The two halves of the primes are done apart, and then joined."""

    def __init__(self, primes: Array) -> None:
        self.middle = len(primes) // 2
        self.first, self.second = _joiner(primes[: self.middle]), _joiner(primes[self.middle :])
        self.modulus: fmpz = self.first.modulus * self.second.modulus
        self.inverse = pow(self.first.modulus, -1, self.second.modulus)

    def join(self, rows: Array) -> list[fmpz]:
        m, n = self.first.modulus, self.second.modulus
        firsts = self.first.join(rows[:, : self.middle])
        seconds = self.second.join(rows[:, self.middle :])
        return [r + m * ((s - r) * self.inverse % n) for r, s in zip(firsts, seconds, strict=True)]


def _joiner(primes: Array) -> _FewPrimes | _ManyPrimes:
    return _FewPrimes(primes) if len(primes) <= _MOST_PRIMES_AT_ONCE else _ManyPrimes(primes)
