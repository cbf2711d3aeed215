"""The compiled loops of `sparse_lu`. Each works modulo many primes at once, one to a lane.

The factors L and U share a pattern. Column j of L and row j of U have their entries, past the
diagonal, at `places[starts[j] : starts[j + 1]]`, in rising order. The last axis of every array of
numbers is the lane. Residues are kept between -p/2 and p/2, and sums of their products are reduced
only at the end.
"""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.jit import compiled


@compiled
def fill_pattern(starts: Array, earlier: Array, dense_from: int, counts: Array) -> Array:
    """Walk the elimination tree up from each entry of each row; that visits the row of L.

    Row i of the matrix has entries before the diagonal at `earlier[starts[i] : starts[i + 1]]`.
    Given `counts` of 0, this counts each column into them. Given those, it returns the places.
    """
    size = len(counts)
    places, cursor = np.empty(counts.sum(), np.int32), np.cumsum(counts) - counts
    parent, seen = np.full(size, -1), np.full(size, -1)
    counts[:] = 0
    for i in range(size):
        seen[i] = i
        for entry in range(starts[i], starts[i + 1] + 1):
            j = earlier[entry] if entry < starts[i + 1] else min(dense_from, i)
            while seen[j] != i:
                if parent[j] < 0:
                    parent[j] = i
                if len(places):
                    places[cursor[j] + counts[j]] = i
                seen[j] = i
                counts[j] += 1
                j = parent[j]
    return places


@compiled
def _reduced(number: int, prime: int) -> int:
    """The rounded quotient is off by far less than 1, so the result may only just pass p/2."""
    return number - prime * int(np.rint(number / prime))


@compiled
def inverted(numbers: Array, primes: Array) -> Array:
    """By Fermat's theorem, which gives 0 for 0."""
    result, square = np.ones(len(primes), np.int64), numbers.astype(np.int64)
    for bit in range(25):
        for q in range(len(primes)):
            factor = square[q] if (primes[q] - 2) >> bit & 1 else 1
            result[q] = _reduced(result[q] * factor, primes[q])
            square[q] = _reduced(square[q] * square[q], primes[q])
    return result


@compiled
def factorize(
    starts: Array, places: Array, entries: Array, table: Array, primes: Array
) -> tuple[Array, Array, Array]:
    """L with 1 on its diagonal, U, and U's diagonal. A pivot of 0 spoils its lane.

    `entries` has rows (j, i, side, k), sorted by j <= i: the entry in column j (side 0) or in row j
    (side 1) is `table[k]`. Each step gathers what the earlier columns do to its own.
    """
    size, lanes = len(starts) - 1, len(primes)
    factors = np.empty((len(places), 2, lanes), np.int32)
    pivots, inverses = np.empty((size, lanes), np.int32), np.empty((size, lanes), np.int32)
    work = np.zeros((size, 2, lanes), np.int64)
    # Column k waits in the list of the next row in which it has an entry, which is at cursor[k].
    first, following, cursor = np.full(size, -1), np.full(size, -1), starts[:-1].copy()
    entry = 0
    for j in range(size):
        while entry < len(entries) and entries[entry, 0] == j:
            for q in range(lanes):
                work[entries[entry, 1], entries[entry, 2], q] += table[entries[entry, 3], q]
            entry += 1
        k = first[j]
        while k >= 0:
            after, at = following[k], cursor[k]
            for side in range(2):
                multiple = factors[at, 1 - side]
                for t in range(at + side, starts[k + 1]):
                    target, source = work[places[t], side], factors[t, side]
                    for q in range(lanes):
                        target[q] -= np.int64(source[q]) * np.int64(multiple[q])
            cursor[k] += 1
            if cursor[k] < starts[k + 1]:
                following[k], first[places[at + 1]] = first[places[at + 1]], k
            k = after
        for q in range(lanes):
            pivots[j, q] = _reduced(work[j, 0, q], primes[q])
        inverse = inverted(pivots[j], primes)
        for q in range(lanes):
            inverses[j, q] = inverse[q]
        for t in range(starts[j], starts[j + 1]):
            below, beside = work[places[t], 0], work[places[t], 1]
            for q in range(lanes):
                factors[t, 0, q] = _reduced(_reduced(below[q], primes[q]) * inverse[q], primes[q])
            for q in range(lanes):
                factors[t, 1, q] = _reduced(beside[q], primes[q])
            for q in range(lanes):
                below[q] = beside[q] = 0
        if starts[j] < starts[j + 1]:
            following[j], first[places[starts[j]]] = first[places[starts[j]]], j
    return factors, pivots, inverses


@compiled
def invert(
    starts: Array, places: Array, factors: Array, diagonal: Array, primes: Array, first: int
) -> None:
    """Overwrite the factors, from column `first` on, by the inverse's entries in the same places.

    `diagonal` comes with the inverses of the pivots. With Z the inverse, Z L and U Z are
    triangular, so a column and a row of Z follow from the later ones (Takahashi's equations).
    """
    lanes = len(primes)
    for j in range(len(starts) - 2, first - 1, -1):
        low, high = starts[j], starts[j + 1]
        sums = np.zeros((high - low, 2, lanes), np.int64)
        for s in range(low, high):
            k, at = places[s], starts[places[s]]
            for side in range(2):
                total, one, other = sums[s - low, side], diagonal[k], factors[s, side]
                for q in range(lanes):
                    total[q] -= np.int64(one[q]) * np.int64(other[q])
            for t in range(s + 1, high):
                while places[at] != places[t]:
                    at += 1
                for side in range(2):
                    total, one, other = sums[t - low, side], factors[at, side], factors[s, side]
                    for q in range(lanes):
                        total[q] -= np.int64(one[q]) * np.int64(other[q])
                    total, one, other = sums[s - low, side], factors[at, 1 - side], factors[t, side]
                    for q in range(lanes):
                        total[q] -= np.int64(one[q]) * np.int64(other[q])
        corner = np.ones(lanes, np.int64)
        for s in range(low, high):
            for q in range(lanes):
                below = _reduced(sums[s - low, 0, q], primes[q])
                beside = _reduced(sums[s - low, 1, q], primes[q])
                corner[q] -= factors[s, 1, q] * below
                factors[s, 0, q] = below
                factors[s, 1, q] = _reduced(beside * diagonal[j, q], primes[q])
        for q in range(lanes):
            diagonal[j, q] = _reduced(_reduced(corner[q], primes[q]) * diagonal[j, q], primes[q])


@compiled
def multiplied(rows: Array, primes: Array) -> Array:
    """The product of the rows."""
    product = np.ones(len(primes), np.int64)
    for row in rows:
        for q in range(len(primes)):
            product[q] = _reduced(product[q] * row[q], primes[q])
    return product


@compiled
def strike_out(
    inverse: Array, row: int, column: int, rows: Array, columns: Array, primes: Array
) -> None:
    """Make part of a dense inverse that of a minor: pivot on one entry, and update these others."""
    scale = inverted(inverse[row, column], primes)
    multiple = np.empty(len(primes), np.int64)
    for i in rows:
        for q in range(len(primes)):
            multiple[q] = _reduced(inverse[i, column, q] * scale[q], primes[q])
        for j in columns:
            target, source = inverse[i, j], inverse[row, j]
            for q in range(len(primes)):
                target[q] = _reduced(target[q] - multiple[q] * source[q], primes[q])
