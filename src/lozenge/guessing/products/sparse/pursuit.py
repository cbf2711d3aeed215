"""Picking the few factors of a product from far more candidates than there are equations.

The exponent of a prime p in H(L) is a quadratic in L, plus waves whose periods are the powers of p.
The quadratics make all columns nearly parallel. So each prime's equations are projected away from
the quadratics in the parameters. Waves along different forms are then nearly orthogonal, and the
factors can be picked greedily, by how well each matches what is still unexplained.

This is done in floating point. It only proposes factors, whose powers are then tested exactly.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.formula import Kind
from lozenge.families.points import Point
from lozenge.guessing.clock import Clock
from lozenge.guessing.products.columns import Columns, stacked_tables
from lozenge.guessing.products.product_fit import Data
from lozenge.guessing.products.sparse.dictionary import (
    generators,
    merits,
    neighbours,
    parallels,
    shifted,
)
from lozenge.guessing.products.sparse.stepwise import stepwise
from lozenge.guessing.valuations import LARGEST_PRIME, bases_of

_MOST_PRIMES, _MOST_CYCLOTOMICS = 20, 24  # later ones divide few factors, and so add little
_SHORTLIST = 180  # from the dictionary, and as many from the neighbours of the factors so far
_SKETCHES = 15  # random vectors, whose products with a column give its length to within a fifth
_MOST_FACTORS = 200
_MOST_ROUNDS = 20
_SLOW, _STALLED = 0.4, 0.85  # shares of the sum of squares that one round leaves
_MOSTLY_EXPLAINED = 0.06  # with so little of it left, most directions have been found
_MOST_REBUILDS, _MOST_REBUILT = 2, 800  # so many factors take about a second
_EXACT = 1e-10  # a mean square; one wrong exponent in 10^4 equations gives far more
_WHOLE, _NEARLY_WHOLE = 0.01, 0.15  # distances of a power from a whole number
_ROOM = 32  # in the tables, for neighbours with larger arguments than the dictionary has


@dataclass(frozen=True)
class Pick:
    """Factors, and their powers by least squares."""

    columns: Columns
    powers: Array
    is_exact: bool

    @property
    def is_whole(self) -> Array:
        return np.asarray(np.abs(self.powers - np.rint(self.powers)) < _WHOLE)

    def for_whole_powers(self) -> Columns:
        """A factor whose power is a fraction gives way to finer ones."""
        is_used = np.abs(self.powers) > _WHOLE
        return (generators(self.columns[~self.is_whole]) + self.columns[is_used]).distinct()

    def for_a_divisor(self) -> Columns:
        """The stronger factors, and those beside them. A polynomial blurs the powers of all."""
        strong = self.columns[np.abs(self.powers) > 0.3]
        beside = shifted(strong.forms, (0, 2, -2, 4))
        return Columns.of_kind(Kind.HYPER, beside, strong.q) + strong[strong.kinds != Kind.HYPER]


def _quadratics(points: Array) -> Array:
    """An orthonormal basis of their values at the points."""
    centred = np.column_stack([points - points.mean(axis=0), np.ones(len(points))]).T
    products = [a * b for a, b in itertools.combinations_with_replacement(centred, 2)]
    basis, sizes, _ = np.linalg.svd(np.array(products).T, full_matrices=False)
    return np.asarray(basis[:, sizes > 1e-9 * sizes[0]])


class _Equations:
    """Those of each base, without their quadratics. A vector goes by base and then by point."""

    def __init__(self, data: Data, top: int, sporadic: bool) -> None:
        self.points, self.top = data.points, top
        self.quadratics = _quadratics(self.points)
        bases = bases_of(top // 2, q=True) if data.q else bases_of(top)
        bases = bases[: _MOST_CYCLOTOMICS if data.q else _MOST_PRIMES]
        # The sporadic factors of a polynomial are mostly small primes.
        weights = 1 - 1.5 / np.array(bases) if sporadic else np.ones(len(bases))
        self.table = stacked_tables(top, data.q)[:, : len(bases)] * weights
        exponents = [[found.get(base, 0) for found in data.exponents.values()] for base in bases]
        self.wanted = self.projected(np.array(exponents) * weights[:, None]).ravel()
        self.freedom = len(bases) * (len(self.points) - self.quadratics.shape[1])

    def projected(self, vectors: Array) -> Array:
        """The last axis goes by point."""
        flat = vectors.reshape(-1, len(self.points))
        return np.asarray(flat - flat @ self.quadratics @ self.quadratics.T).reshape(vectors.shape)

    def vectors(self, columns: Columns) -> Array:
        """A row for each factor."""
        values = self.table[columns.table_rows(self.points, self.top).T].transpose(0, 2, 1)
        return self.projected(values).reshape(len(columns), len(self.wanted))

    def sketches(self, random: np.random.Generator) -> Array:
        shape = _SKETCHES, self.table.shape[1], len(self.points)
        return self.projected(random.standard_normal(shape)).reshape(_SKETCHES, -1)

    def products(self, rows: Array, vectors: Array) -> Array:
        """Of each factor with each projected vector, given the factors' `table_rows`."""
        by_point = vectors.reshape(len(vectors), -1, len(self.points)).T.astype(np.float32)
        table = self.table.astype(np.float32)
        total = np.zeros((rows.shape[1], len(vectors)), dtype=np.float32)
        for at_point, values in zip(rows, by_point, strict=True):
            total += (table @ values).take(at_point, axis=0)
        return total


def _squared_lengths(sketched: Array) -> Array:
    """From products with the sketches. The floor keeps rounding errors from looking large."""
    return np.asarray((sketched**2).mean(axis=1) + 0.02)


def _best(columns: Columns, scores: Array) -> Columns:
    return columns[np.argsort(-scores, kind="stable")[:_SHORTLIST]]


class _Pursuit:
    """The factors `chosen` so far, with their `powers` by least squares and the `rest`."""

    def __init__(self, data: Data, dictionary: Columns, corner: Point, sporadic: bool) -> None:
        self.points, self.corner = data.points, corner
        self.dictionary = dictionary.defined_at(self.points, LARGEST_PRIME)
        self.top = self.dictionary.top(self.points) + _ROOM
        self.equations = _Equations(data, self.top, sporadic)
        self.rows = self.dictionary.table_rows(self.points, self.top)
        self.random = np.random.default_rng(0)
        sketches = self.equations.sketches(self.random)
        self.lengths = _squared_lengths(self.equations.products(self.rows, sketches))
        self.choose(self.dictionary[:0])

    def choose(self, chosen: Columns) -> None:
        self.chosen, self.vectors = chosen, self.equations.vectors(chosen)
        self.inverse = np.linalg.pinv(self.vectors @ self.vectors.T, rcond=1e-12, hermitian=True)
        self.powers = self.inverse @ (self.vectors @ self.equations.wanted)
        self.rest = self.equations.wanted - self.powers @ self.vectors
        self.squares = float(self.rest @ self.rest)

    @property
    def is_exact(self) -> bool:
        return self.squares < _EXACT * len(self.rest)

    def _regress(self, pool: Columns, kept: int) -> None:
        if pool:
            equations = self.equations
            vectors, freedom = equations.vectors(pool), equations.freedom
            most = min(_MOST_FACTORS, freedom // 4)
            self.choose(
                pool[stepwise(vectors, equations.wanted, kept, merits(pool), freedom, most)]
            )

    @property
    def pick(self) -> Pick:
        return Pick(self.chosen, self.powers, self.is_exact)

    def make_whole(self) -> None:
        """Write an exact product in finer factors, if some of its powers are fractions."""
        if self.is_exact and not self.pick.is_whole.all():
            before = self.chosen
            pool = self.pick.for_whole_powers().defined_at(self.points, self.top)
            self._regress(pool, len(pool))
            if not self.is_exact:
                self.choose(before)

    def extend(self) -> None:
        """Offer the factors that best match the rest."""
        equations = self.equations
        matches = equations.products(self.rows, self.rest[None])[:, 0] ** 2 / self.lengths
        # Neighbours are nearly parallel to the factors so far, and only their new part counts.
        near = neighbours(self.chosen).defined_at(self.points, self.top)
        sketches = equations.sketches(self.random)
        sketches -= sketches @ self.vectors.T @ self.inverse @ self.vectors
        rows = near.table_rows(self.points, self.top)
        sums = equations.products(rows, np.vstack([self.rest, sketches]))
        near_matches = sums[:, 0] ** 2 / _squared_lengths(sums[:, 1:])
        pool = self.chosen + _best(self.dictionary, matches) + _best(near, near_matches)
        self._regress(pool.distinct(), len(self.chosen))

    def _unsettled(self) -> Iterator[Columns]:
        """The factors so far in each direction whose powers are not whole, the strongest first."""
        _, which = np.unique(self.chosen.directions, axis=0, return_inverse=True)
        parts = np.zeros((which.max() + 1, len(self.rest)))
        np.add.at(parts, which, self.powers[:, None] * self.vectors)
        is_off = np.abs(self.powers - np.rint(self.powers)) > _NEARLY_WHOLE
        for direction in np.argsort(-(parts**2).sum(axis=1), kind="stable"):
            if is_off[which == direction].any():
                yield self.chosen[which == direction]

    def rebuild(self) -> None:
        """Take in whole families of parallel factors at once, and drop those that are needless.

        Several of them may together be right where none is by itself. Taken one by one, a long
        product of poor ones would imitate them.
        """
        pool = self.chosen[:0]
        room = min(_MOST_REBUILT, self.equations.freedom // 2) - len(self.chosen)
        for factors in self._unsettled():
            family = parallels(factors, self.dictionary, self.corner)
            family = family.defined_at(self.points, self.top)
            if len(pool) + len(family) > room:
                break
            pool += family
        pool, before = (pool + self.chosen).distinct(), self.chosen
        self._regress(pool, len(pool))
        if len(self.chosen) > len(before) and not self.is_exact:
            self.choose(before)


def pursue(
    data: Data,
    dictionary: Columns,
    corner: Point,
    clock: Clock,
    sporadic: bool,
    start: Columns | None = None,
) -> Pick:
    """The factors of the dictionary, or near them, that best explain the data.

    With `sporadic` the numbers may have other factors too, such as the values of a polynomial.
    """
    pursuit = _Pursuit(data, dictionary, corner, sporadic)
    total, rebuilds = pursuit.squares, 0 if sporadic else _MOST_REBUILDS
    if start:
        pursuit.choose(start.defined_at(pursuit.points, pursuit.top))
    for _ in range(_MOST_ROUNDS):
        if pursuit.is_exact:
            break
        before = pursuit.squares
        clock.check()
        pursuit.extend()
        if rebuilds and _SLOW * before < pursuit.squares < _MOSTLY_EXPLAINED * total:
            rebuilds -= 1
            clock.check()
            pursuit.rebuild()
        if pursuit.squares > _STALLED * before:
            break
    pursuit.make_whole()
    return pursuit.pick
