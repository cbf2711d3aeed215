"""The polynomial of one block of a region, from its values modulo primes.

The weights are made whole. Each minus sign becomes an extra letter, which is set to -1 at the end.
So no terms cancel, and the sum of all the coefficients is a count. That bounds each of them, and
bounds their number.

The free letters are brought in one at a time, and the others are 1. As nothing cancels, each
monomial of the next polynomial extends one of the last. So the monomials to be sought are always
known. A random point is used, but a bad one is always noticed, and another is taken.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from random import Random

import numpy as np
from flint import fmpq_mpoly

from lozenge.algebra.arrays import Array
from lozenge.algebra.modular.many_determinants import Elimination
from lozenge.algebra.modular.residues import Remainders
from lozenge.algebra.modular.sparse_interpolation import coefficients_from, interpolation_seconds
from lozenge.algebra.modular.wide import monomials_at, power_table, reduced, times, wide_primes
from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.symbolic.multivariate import Terms, factoring_seconds, ring_of
from lozenge.base.limits import Cost
from lozenge.base.progress import watcher
from lozenge.counting.letters.exponents import Exponents
from lozenge.graphs.dimer_model import DimerModel
from lozenge.graphs.graph import Graph
from lozenge.graphs.methods.embedding import kasteleyn_signs

_FEW_CANDIDATES = 200  # so few are carried on to the next letter, without asking which are real


def _denominator(terms: Terms) -> int:
    return math.lcm(*(c.denominator for _, c in terms))


class Block:
    """A connected graph of cells. `weights` gives the terms that each of its weights stands for.

    A black cell has a row, and a white one a column. `numbers` gives them, such that the cells with
    the same number make a tiling.
    """

    def __init__(
        self, graph: Graph, is_black: Array, numbers: Array, weights: Mapping[Exact, Terms]
    ) -> None:
        starts_black = is_black[graph.ends[:, 0]]
        rows, columns = numbers[np.where(starts_black[:, None], graph.ends, graph.ends[:, ::-1])].T
        self.size = graph.size // 2
        which = self._make_whole(rows, [weights[weight] for weight in graph.weights])
        self._which, self._graph = which, graph

        signs = kasteleyn_signs(graph)
        assert signs is not None  # a region is planar
        self._signs = np.where(starts_black, signs, -signs)
        self._sign = int(self._signs[rows == columns].prod())
        """That of every term of the determinant."""
        self._elimination = Elimination(self.size, rows, columns)
        self._exponents = Exponents(rows, columns, which, self._monomials)

        sums = np.array([sum(of_weight) for of_weight in self._coefficients], dtype=object)
        dimers = DimerModel(graph.reweighted(sums[which]))
        dimers.cost().check("this count", "use a smaller region")
        self._total = int(dimers.count())
        self._candidates = self._exponents.most_candidates(self._total)

    def _make_whole(self, rows: Array, weights: list[Terms]) -> Array:
        """Scale each row, and number the distinct weights. The last letter stands for -1."""
        scales = [1] * self.size
        for row, terms in zip(rows.tolist(), weights, strict=True):
            scales[row] = math.lcm(scales[row], _denominator(terms))
        self._scale = math.prod(scales)
        numbered: dict[tuple[Terms, int], int] = {}
        pairs = zip(weights, (scales[row] for row in rows.tolist()), strict=True)
        which = np.array([numbered.setdefault(pair, len(numbered)) for pair in pairs])
        self._monomials = [np.array([(*e, int(c < 0)) for e, c in terms]) for terms, _ in numbered]
        self._coefficients = [[abs(int(c * scale)) for _, c in terms] for terms, scale in numbered]
        return which

    @property
    def cost(self) -> Cost:
        """Of the polynomial, and of factoring it."""
        bits, elimination = self._total.bit_length(), self._elimination
        primes = bits // (elimination.prime_bits - 1) + 1
        for_weights = 2e-8 * sum(map(len, self._coefficients))
        each_prime = sum(
            elimination.seconds(size) + interpolation_seconds(size) + for_weights * size
            for size in self._candidates
        )
        most, letters = max(self._candidates, default=1), len(self._exponents.start)
        terms = min(most, self._total)
        to_factor = terms * (2e-5 + 1e-6 * letters * primes)
        spans = (high - low for low, high in (free.bounds for free in self._exponents.free))
        to_factor += factoring_seconds(max(spans, default=0))
        memory = most * (400 + 40 * letters + 100 * primes)
        memory += 16 * elimination.slots * elimination.at_once
        return Cost(primes * each_prime + to_factor, memory)

    def _values(self, letters: list[int], point: Array, number: int, p: int) -> Iterator[Array]:
        """Those at the first powers of the point, in batches."""
        bases = monomials_at(point, np.vstack(self._monomials)[:, letters], p)
        at_once = min(self._elimination.at_once, number)
        table = power_table(bases, at_once + 1, p)
        leading = np.array([c % p for of_weight in self._coefficients for c in of_weight])
        starts = np.cumsum([0, *map(len, self._coefficients)])
        for done in range(0, number, at_once):
            terms = times(table[:, : min(at_once, number - done)], leading[:, None], p)
            weights = terms[starts[:-1]]
            for weight in np.flatnonzero(np.diff(starts) > 1).tolist():
                for term in terms[starts[weight] + 1 : starts[weight + 1]]:
                    weights[weight] = reduced(weights[weight] + term, p)
            entries = weights[self._which] * self._signs[:, None]
            yield reduced(self._sign * self._elimination.determinants(entries, p), p)
            leading = times(leading, table[:, at_once], p)

    def _coefficients_of(self, candidates: Array, stages: int) -> list[int]:
        """When only so many free letters differ from 1."""
        letters = [free.letter for free in self._exponents.free[:stages]]
        supply, random = wide_primes(self._elimination.prime_bits), Random(0)
        needed = self._total.bit_length() // (self._elimination.prime_bits - 1) + 1
        primes: list[int] = []
        found: list[Array] = []
        while math.prod(primes) <= 2 * self._total:
            p = next(supply)
            point = np.array([random.randrange(2, p) for _ in letters], dtype=np.int64)
            with suppress(ZeroDivisionError):  # a pivot is 0, or two monomials agree, by chance
                batches, done = [], 0
                for batch in self._values(letters, point, len(candidates) + 1, p):
                    batches.append(batch)
                    done += len(batch)
                    share = min((len(primes) + done / len(candidates)) / needed, 1)
                    watcher.get().step(f"letter {stages} of {len(self._candidates)}, {share:.0%}")
                monomials = monomials_at(point, candidates[:, letters], p)
                found.append(coefficients_from(monomials, np.concatenate(batches), p))
                primes.append(p)
        return Remainders(np.array(primes, dtype=object)).numbers(np.array(found, dtype=object).T)

    def polynomial(self) -> fmpq_mpoly:
        known, coefficients = self._exponents.start[None], [self._total]
        stages = len(self._exponents.free)
        for stage in range(stages):
            known = self._exponents.extended(known, stage)
            if len(known) > _FEW_CANDIDATES or stage + 1 == stages:
                found = self._coefficients_of(known, stage + 1)
                known, coefficients = known[list(map(bool, found))], list(filter(None, found))
        if sum(coefficients) != self._total:
            raise AssertionError("the coefficients do not add up to the count")
        terms: dict[tuple[int, ...], int] = {}
        for (*exponents, minus_signs), c in zip(known.tolist(), coefficients, strict=True):
            terms[tuple(exponents)] = terms.get(tuple(exponents), 0) + (-1) ** minus_signs * c
        return ring_of(known.shape[1] - 1).from_dict(terms) / self._scale
