"""Exact elimination in a sparse integer matrix, modulo as many primes as a given bound needs.

The matrix must need no pivoting: no leading minor is 0, in any order of its blocks. A prime that
divides one by chance is left out, and another is taken.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_matrix, diags
from scipy.sparse.linalg import splu

from lozenge.algebra.arrays import Array
from lozenge.algebra.modular import sparse_loops as loops
from lozenge.algebra.modular.primes import primes_below
from lozenge.algebra.modular.residues import bits_of, residues
from lozenge.base.limits import Cost
from lozenge.base.progress import watcher

LANES = 32  # primes in one pass: enough to fill the vector units, and few enough for the cache
_MOST_PRIME_BITS = 25


def sparing_order(tails: Array, heads: Array, size: int) -> Array:
    """The nodes of a graph in an order that makes little fill: SuperLU's minimum degree."""
    if size < 3:
        return np.arange(size)
    links = coo_matrix((np.ones(len(tails)), (tails, heads)), shape=(size, size))
    dominant = (links + links.T + diags(np.full(size, 4.0 * len(tails) + 1))).tocsc()
    factors = splu(dominant, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
    return np.argsort(factors.perm_c)


@dataclass(frozen=True)
class Factors:
    """The factors modulo some primes, as `sparse_loops` holds them."""

    primes: Array
    factors: Array
    pivots: Array
    diagonal: Array


class SparseMatrix:
    """Entries `values[k]` at (rows[k], columns[k]), in the order of elimination.

    The corner from `dense_from` on is held as if it had no zeros.
    """

    def __init__(
        self, size: int, rows: Array, columns: Array, values: Sequence[int], dense_from: int
    ) -> None:
        self.size, self.dense_from = size, dense_from
        numbered: dict[int, int] = {}
        numbers = [numbered.setdefault(value, len(numbered)) for value in values]
        self.values = list(numbered)
        low, high = np.minimum(rows, columns), np.maximum(rows, columns)
        self.entries = np.column_stack([low, high, rows < columns, numbers])[np.argsort(low)]
        by_row = np.argsort(high)
        self._earlier = np.searchsorted(high[by_row], np.arange(size + 1)), low[by_row]
        self.counts = np.zeros(size, dtype=np.int64)
        loops.fill_pattern(*self._earlier, dense_from, self.counts)
        self.starts = np.concatenate([[0], np.cumsum(self.counts)])
        self.places = np.zeros(0, dtype=np.int32)

    def cost(self, bits: float) -> Cost:
        """Fitted to square boards and to hexagons, of sides 40 to 100."""
        primes, fill = bits / (_MOST_PRIME_BITS - 1) + LANES / 2, float(self.starts[-1])
        each = 4e-10 * np.sum(self.counts**2.0) + 6e-9 * fill + 6e-8 * self.size
        return Cost(float(primes * each), LANES * (8 * fill + 32 * self.size))

    def _passes(self, bits: int) -> Iterator[tuple[Factors, Array]]:
        """Each with its unspoiled lanes, until their primes multiply to at least 2^bits."""
        if len(self.places) < self.starts[-1]:
            self.places = loops.fill_pattern(*self._earlier, self.dense_from, self.counts)
        # A sum has at most `size` products of two residues of about p/2, and must stay below 2^63.
        prime_bits = min(_MOST_PRIME_BITS, (64 - self.size.bit_length()) // 2)
        supply, have = primes_below(1 << prime_bits), 0
        while have < bits:
            lanes = min(LANES, 8 * ((bits - have) // (8 * prime_bits - 8) + 1))
            primes = np.fromiter(itertools.islice(supply, lanes), np.int64, lanes)
            table = residues(self.values, primes)
            found = loops.factorize(self.starts, self.places, self.entries, table, primes)
            good = np.all(found[1] != 0, axis=0)
            yield Factors(primes, *found), good
            have += bits_of(primes[good])
            del found  # so that the next pass can have its memory
            watcher.get().step(f"{min(have / bits, 1):.0%} of the primes")

    def modulo_primes(self, bits: int, read: Callable[[Factors], Array]) -> tuple[Array, Array]:
        """Primes with a product of at least 2^bits; and what `read` gives, in a column for each."""
        primes, found = [], []
        for lu, good in self._passes(bits):
            primes.append(lu.primes[good])
            found.append(read(lu)[:, good])
            del lu
        return np.concatenate(primes), np.concatenate(found, axis=1)

    def inverse_at(self, lu: Factors, rows: Array, columns: Array) -> Array:
        """Entries of the inverse: in the dense corner, or where the transpose has entries.

        This uses up the factors.
        """
        low, high = np.minimum(rows, columns), np.maximum(rows, columns)
        first = int(low.min())
        loops.invert(self.starts, self.places, lu.factors, lu.diagonal, lu.primes, first)
        found, off = lu.diagonal[low], np.flatnonzero(low != high)
        keys = np.repeat(np.arange(first, self.size) * self.size, self.counts[first:])
        keys += self.places[self.starts[first] :]
        at = self.starts[first] + np.searchsorted(keys, (low * self.size + high)[off])
        found[off] = lu.factors[at, (rows < columns)[off].astype(np.int64)]
        return np.asarray(found)
