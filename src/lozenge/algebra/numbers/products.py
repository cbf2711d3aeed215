"""Long products of consecutive integers, or of linear factors, held as exponents.

A product of millions of factors is a few arithmetic progressions. They are added up here as
differences of exponents, so that all cancellation is done before anything is multiplied.
"""

import numpy as np
from flint import fmpz_poly

from lozenge.algebra.arrays import Array, progressions
from lozenge.algebra.numbers.factored import Factored, from_powers

Integers = int | np.integer | Array


def one_to(n: int) -> Array:
    """The indices 1..n of a product."""
    return np.arange(1, n + 1)


class Product:
    """Integers with exponents. Every argument may be an array, for a product over its entries."""

    def __init__(self) -> None:
        # From each place on, the exponent of every integer changes by the matching change.
        self._places: list[Array] = [np.zeros(0, dtype=np.int64)]
        self._changes: list[Array] = [np.zeros(0, dtype=np.int64)]

    def rising(self, first: Integers, count: Integers, exponent: Integers = 1) -> "Product":
        """Multiply by the shifted factorial (first)_count, to a power."""
        zero = np.zeros(np.broadcast(first, count, exponent).shape or 1, dtype=np.int64)
        self._places += [zero + first, first + np.maximum(count, zero)]
        self._changes += [zero + exponent, zero - exponent]
        return self

    def power(self, base: Integers, exponent: Integers = 1) -> "Product":
        return self.rising(base, 1, exponent)

    def factorial(self, n: Integers, exponent: Integers = 1) -> "Product":
        return self.rising(1, n, exponent)

    def tent(self, first: int, count: int) -> "Product":
        """Multiply by `count` consecutive bases, the i-th to the power min(i, count + 1 - i)."""
        i = one_to(count)
        return self.power(first - 1 + i, np.minimum(i, count + 1 - i))

    def sums(self, left: Array, right: Array, exponent: int = 1) -> "Product":
        """Multiply by every positive sum of an entry of `left` and an entry of `right`."""
        if len(left) and len(right):
            marks = [fmpz_poly(np.bincount(side - side.min()).tolist()) for side in (left, right)]
            times = np.array([int(n) for n in (marks[0] * marks[1]).coeffs()])
            totals = left.min() + right.min() + np.arange(len(times))
            self.power(totals[totals > 0], exponent * times[totals > 0])
        return self

    def dilated(self, factor: int) -> "Product":
        """A new product, with each base multiplied by `factor`."""
        bases, exponents = self.collect()
        return Product().power(factor * bases, exponents)

    def collect(self) -> tuple[Array, Array]:
        """The distinct bases in increasing order, and their exponents, none of them zero."""
        places = np.concatenate(self._places)
        order = np.argsort(places, kind="stable")
        places, levels = places[order], np.cumsum(np.concatenate(self._changes)[order])[:-1]
        counts = np.diff(places) * (levels != 0)
        return progressions(places[:-1], counts), np.repeat(levels, counts)

    def factored(self) -> Factored:
        return from_powers(*self.collect())


class LinearProduct:
    """A constant times linear factors: x + t for t in `whole`, and x + t + 1/2 for t in `half`."""

    def __init__(self) -> None:
        self.constant, self.whole, self.half = Product(), Product(), Product()

    def rising_of_double(self, first: Array, count: Array) -> None:
        """Multiply by (2x + first)_count."""
        last = first + count - 1
        self.whole.rising((first + 1) // 2, last // 2 - (first + 1) // 2 + 1)
        self.half.rising(first // 2, (last - 1) // 2 - first // 2 + 1)
        self.constant.power(2, count.sum())

    def collect(self) -> tuple[Factored, Array, Array]:
        """The constant, and for each distinct factor x + t/2 its t and its exponent."""
        (whole, of_whole), (half, of_half) = self.whole.collect(), self.half.collect()
        twice = np.concatenate([2 * whole, 2 * half + 1])
        order = np.argsort(twice, kind="stable")
        return self.constant.factored(), twice[order], np.concatenate([of_whole, of_half])[order]


def box_product(a: int, b: int, c: int, into: Product | None = None) -> Product:
    """MacMahon's product over i <= a and j <= b of (c + i + j - 1) / (i + j - 1)."""
    a, b, c = sorted((a, b, c))
    i = one_to(a)
    return (into or Product()).rising(c + i, b).rising(i, b, -1)
