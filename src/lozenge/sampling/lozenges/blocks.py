"""The draw inside a shuffle: how many of a block of n adjacent paths stay.

Each k weighs the product, over j < k, of r [a + j] / [b + j]. Here r <= 1, and [m] is
the q-integer 1 + r + ... + r^(m-1). One uniform number u decides it, counting from k = 0; or for
r = 1 and a > b from k = n, which is then the heavier end. Floats decide if they can be sure.
"""

import itertools
from bisect import bisect_right
from fractions import Fraction

import numpy as np
from flint import arb, fmpq

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.balls import working_precision
from lozenge.algebra.numbers.exact import to_fmpq
from lozenge.base.jit import compiled
from lozenge.sampling.randomness import Source

IN_DOUBT = -1
_NEGLIGIBLE, _HUGE = 1e-25, 1e200


def q_integers(r: Fraction, most: int) -> Array:
    """r [m] and 1 / [m] for m up to `most`, each within one rounding."""
    table = np.zeros((2, most + 1))
    with working_precision(128):
        base, number = arb(to_fmpq(r)), arb(0)
        for m in range(1, most + 1):
            number = number * base + 1
            table[:, m] = float((base * number).mid()), float((1 / number).mid())
    return table


@compiled
def _located(u: float, margin: float, sums: Array, terms: int) -> int:
    low, high = (u - margin) * sums[terms - 1], (u + margin) * sums[terms - 1]
    passed = reached = 0
    for i in range(terms):
        passed += sums[i] < low
        reached += sums[i] < high
    return passed if passed == reached else IN_DOUBT


@compiled
def draw_plain(a: int, b: int, n: int, u: float, doubt: float, sums: Array) -> int:
    """For r = 1. From the heavier end the weights only shrink."""
    weight = total = sums[0] = 1.0
    terms = 1
    while terms <= n and weight > _NEGLIGIBLE:
        if a > b:
            weight *= (b + n - terms) / (a + n - terms)
        else:
            weight *= (a + terms - 1) / (b + terms - 1)
        total += weight
        sums[terms] = total
        terms += 1
    found = _located(u, doubt * (n + 4), sums, terms)
    return n - found if a > b and found != IN_DOUBT else found


@compiled
def draw_tilted(a: int, b: int, n: int, u: float, doubt: float, sums: Array, table: Array) -> int:
    """For r < 1. The weights may rise at first, but once they shrink they go on shrinking."""
    weight = total = sums[0] = 1.0
    terms = 1
    while terms <= n and weight > _NEGLIGIBLE * total:
        weight *= table[0, a + terms - 1] * table[1, b + terms - 1]
        total += weight
        sums[terms] = total
        terms += 1
        if total > _HUGE:
            weight, total = weight / _HUGE, total / _HUGE
            for i in range(terms):
                sums[i] /= _HUGE
    return _located(u, 4 * doubt * (n + 4), sums, terms)


def draw_exactly(a: int, b: int, n: int, r: Fraction, first_word: int, more: Source) -> int:
    """The same draw in exact arithmetic, with as many further bits of u as it takes."""
    base, weights, backward = to_fmpq(r), [fmpq(1)], r == 1 and a > b
    for j in range(n):
        ratio = (
            fmpq(a + j, b + j) if r == 1 else base * (1 - base ** (a + j)) / (1 - base ** (b + j))
        )
        weights.append(weights[-1] * ratio)
    sums = list(itertools.accumulate(weights[::-1] if backward else weights))
    extra = 0
    while True:
        u = first_word << extra | more.bits(extra)
        low, high = (bisect_right(sums, sums[-1] * end / 2 ** (64 + extra)) for end in (u, u + 1))
        if low == high:
            return n - low if backward else low
        extra += 64
