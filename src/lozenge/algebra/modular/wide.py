"""Arrays of residues modulo a prime of up to 50 bits, with NumPy alone.

Such a prime keeps a million random residues apart, which those of the compiled loops are too short
to do. The quotient of a product by the prime is found in doubles, to within 2. The remainder is
then small, so it is right although the products overflow 64 bits.
"""

from collections.abc import Iterator

import numpy as np
from flint import fmpz

from lozenge.algebra.arrays import Array

MOST_BITS = 50
_FEW = 16  # so many are inverted one by one


def wide_primes(bits: int) -> Iterator[int]:
    """The primes below 2^bits, from the largest down."""
    return (n for n in range(2**bits - 1, 2, -2) if fmpz(n).is_prime())


def rough_product(one: Array, other: Array, p: int) -> Array:
    """Of residues from 0 to p - 1. It lies between -2p and 2p."""
    quotient = (one * (other / p)).astype(np.int64)
    quotient *= p
    return np.asarray(one * other - quotient)


def reduced(numbers: Array, p: int) -> Array:
    """NumPy divides by one number far faster than it takes remainders."""
    return np.asarray(numbers - numbers // p * p)


def times(one: Array, other: Array, p: int) -> Array:
    return reduced(rough_product(one, other, p), p)


def inverses(residues: Array, p: int) -> Array:
    """Of a flat array, by inverting the products of pairs. ZeroDivisionError if one is 0."""
    size = len(residues)
    if size <= _FEW:
        if not residues.all():
            raise ZeroDivisionError
        return np.array([pow(n, -1, p) for n in residues.tolist()], dtype=np.int64)
    halves = np.append(residues, np.ones(size % 2, dtype=np.int64)).reshape(2, -1)
    of_pairs = inverses(times(halves[0], halves[1], p), p)
    return times(halves[::-1], of_pairs, p).ravel()[:size]


def power_table(bases: Array, number: int, p: int) -> Array:
    """A row for each base, with its powers 0 to number - 1."""
    table, square = np.ones((len(bases), 1), dtype=np.int64), bases[:, None]
    while table.shape[1] < number:
        table = np.hstack([table, times(table[:, : number - table.shape[1]], square, p)])
        square = times(square, square, p)
    return table


def monomials_at(point: Array, exponents: Array, p: int) -> Array:
    """The value of the monomial that each row of exponents gives. None may be negative."""
    values, square = np.ones(len(exponents), dtype=np.int64), point
    for bit in range(int(exponents.max(initial=0)).bit_length()):
        for column in np.where(exponents >> bit & 1, square, 1).T:
            values = times(values, column, p)
        square = times(square, square, p)
    return values
