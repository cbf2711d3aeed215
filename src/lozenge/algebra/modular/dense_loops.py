"""Compiled arithmetic modulo a prime below 2^23, in doubles, where it vectorises.

Residues lie between about -p/2 and p/2, so a product of two is below 2^44, and a double holds the
sum of 500 such products exactly.
"""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.jit import fused

PRIME_LIMIT = 1 << 23
PANEL = 8
LIMB_BITS = 24
_PANELS_BETWEEN_REDUCTIONS = 448 // PANEL
_LIMBS_BETWEEN_REDUCTIONS = 100  # a limb times a residue is below 2^46


@fused
def reduced(number: float, p: float) -> float:
    return float(number - p * np.rint(number * (1 / p)))


@fused
def reciprocal(number: float, p: float) -> float:
    """By Euclid's algorithm."""
    high, low, before, now = p, number, 0.0, 1.0
    while abs(low) > 1:
        times = np.rint(high / low)
        high, low, before, now = low, high - times * low, now, before - times * now
    return reduced(now * low, p)


@fused
def _pivot_panel(matrix: Array, k: int, panel: Array, p: float) -> float:
    """Take the rows from k on into `panel`, as multiples of rows that start with the identity.

    Columns are exchanged where a pivot is 0. Gives the factor that this takes from the determinant.
    """
    size, product = len(matrix), 1.0
    for t in range(PANEL):
        for j in range(k, size):
            panel[t, j] = reduced(matrix[k + t, j], p)
    for t in range(PANEL):
        column, pivot_row = k + t, panel[t, k:]
        while column < size and reduced(panel[t, column], p) == 0:
            column += 1
        if column == size:
            return 0.0
        if column > k + t:
            product = -product
            for rows in (panel[:], matrix[k + PANEL :]):
                for row in rows:
                    row[k + t], row[column] = row[column], row[k + t]
        pivot = reduced(pivot_row[t], p)
        product, scale = reduced(product * pivot, p), reciprocal(pivot, p)
        for j in range(size - k):
            pivot_row[j] = reduced(reduced(pivot_row[j], p) * scale, p)
        for s in range(PANEL):
            if s != t:
                other = panel[s, k:]
                times = reduced(other[t], p)
                for j in range(size - k):
                    other[j] -= times * pivot_row[j]
    for t in range(PANEL):
        rest = panel[t, k:]
        for j in range(size - k):
            rest[j] = reduced(rest[j], p)
    return product


@fused
def determinant(matrix: Array, panel: Array, p: float) -> float:
    """Of a matrix of residues, which is used up. Its size is a multiple of PANEL.

    `panel` is room for that many rows.
    """
    size, product, f = len(matrix), 1.0, np.empty(PANEL)
    for k in range(0, size, PANEL):
        product = reduced(product * _pivot_panel(matrix, k, panel, p), p)
        if product == 0:
            return 0.0
        start = k + PANEL
        r0, r1, r2, r3 = panel[0, start:], panel[1, start:], panel[2, start:], panel[3, start:]
        r4, r5, r6, r7 = panel[4, start:], panel[5, start:], panel[6, start:], panel[7, start:]
        for i in range(start, size):
            for t in range(PANEL):
                f[t] = reduced(matrix[i, k + t], p)
            f0, f1, f2, f3, f4, f5, f6, f7 = f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7]
            row = matrix[i, start:]
            for j in range(size - start):
                first = row[j] - f0 * r0[j] - f1 * r1[j] - f2 * r2[j] - f3 * r3[j]
                row[j] = first - f4 * r4[j] - f5 * r5[j] - f6 * r6[j] - f7 * r7[j]
            if start % (PANEL * _PANELS_BETWEEN_REDUCTIONS) == 0:
                for j in range(size - start):
                    row[j] = reduced(row[j], p)
    return product


@fused
def determinants(limbs: Array, primes: Array) -> Array:
    """Of one matrix modulo each prime. Its entry (i, j) has the digits limbs[i, :, j]."""
    size, length = limbs.shape[:2]
    found, powers = np.empty(len(primes), np.int64), np.ones(length)
    matrix, panel = np.empty((size, size)), np.empty((PANEL, size))
    for number in range(len(primes)):
        p = float(primes[number])
        for k in range(1, length):
            powers[k] = reduced(powers[k - 1] * 2.0**LIMB_BITS, p)
        for i in range(size):
            row = matrix[i]
            row[:] = 0
            for k in range(0, length, 4):
                a, b, c, d = limbs[i, k], limbs[i, k + 1], limbs[i, k + 2], limbs[i, k + 3]
                pa, pb, pc, pd = powers[k], powers[k + 1], powers[k + 2], powers[k + 3]
                for j in range(size):
                    row[j] = row[j] + pa * a[j] + pb * b[j] + pc * c[j] + pd * d[j]
                if k + 4 == length or (k + 4) % _LIMBS_BETWEEN_REDUCTIONS == 0:
                    for j in range(size):
                        row[j] = reduced(row[j], p)
        found[number] = determinant(matrix, panel, p)
    return found


@fused
def running_products(factors: Array, p: float) -> Array:
    """1, then the product of the first factor, of the first two, and so on."""
    products = np.ones(len(factors) + 1, np.int64)
    for i in range(len(factors)):
        products[i + 1] = reduced(float(products[i]) * factors[i], p)
    return products
