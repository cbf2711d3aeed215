"""Proved bounds on the monomials in the weight of a perfect matching.

The graph is connected and bipartite. Edge k joins row `rows[k]` to column `columns[k]`, and the
edges from each row to the column of the same number are a perfect matching. The weight of an edge
is a sum of monomials. A monomial of the graph picks a matching, and a monomial on each edge of it.

Two matchings differ by cycles. So the exponents of any two monomials of the graph differ by a
member of the lattice that these span: the alternating sum around each cycle, and the difference
between two monomials of one edge. In its Hermite basis each vector starts at a later letter than
the one before. Those letters are *free*, and their exponents determine all the others.

The extremes of any linear form in the exponents are those of an assignment problem.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpz_mat

from lozenge.algebra.arrays import Array
from lozenge.graphs.digraphs import digraph

_WIDEST_COUNTED = 2000  # the points within bounds are counted by the sum of their exponents


@dataclass(frozen=True)
class FreeLetter:
    """`vector` is the one of the basis that starts at this letter."""

    letter: int
    vector: Array
    bounds: tuple[int, int]
    """Its least and greatest exponent."""
    sum_bounds: tuple[int, int]
    """The same for the sum of its exponent and those of the earlier free letters."""

    @property
    def step(self) -> int:
        return int(self.vector[self.letter])

    @property
    def width(self) -> int:
        """The most exponents that it can have, when those of the earlier letters are given."""
        return (self.bounds[1] - self.bounds[0]) // self.step + 1


class Exponents:
    """`monomials[w]` has a row of exponents for each monomial of weight number w.

    `weights[k]` is the number of the weight of edge k.
    """

    def __init__(
        self, rows: Array, columns: Array, weights: Array, monomials: Sequence[Array]
    ) -> None:
        self._rows, self._columns, self._weights = rows, columns, weights
        self._monomials, self._size = monomials, int(rows.max()) + 1
        self._firsts = np.array([of_weight[0] for of_weight in monomials])[weights]
        self.start = self._firsts[rows == columns].sum(axis=0)
        """The exponents of one monomial of the graph."""
        self.free: list[FreeLetter] = []
        units, earlier = np.eye(len(self.start), dtype=np.int64), np.zeros_like(self.start)
        for vector in self._basis():
            letter = int(np.flatnonzero(vector)[0])
            earlier = earlier + units[letter]
            bounds = self._extremes(units[letter])
            sum_bounds = self._extremes(earlier) if self.free else bounds
            self.free.append(FreeLetter(letter, vector, bounds, sum_bounds))

    def _cycle_sums(self) -> Array:
        """For each edge, the alternating sum around the cycle that it closes in a spanning tree."""
        from scipy.sparse.csgraph import breadth_first_order

        tails, heads, size = self._rows, self._size + self._columns, 2 * self._size
        edge_at = {
            ends: k for k, ends in enumerate(zip(tails.tolist(), heads.tolist(), strict=True))
        }
        order, parents = breadth_first_order(digraph(tails, heads, size), 0, directed=False)
        potentials = np.zeros((size, len(self.start)), dtype=np.int64)
        for vertex, parent in zip(order[1:].tolist(), parents[order[1:]].tolist(), strict=True):
            edge = edge_at[min(vertex, parent), max(vertex, parent)]
            potentials[vertex] = self._firsts[edge] - potentials[parent]
        return np.asarray(self._firsts - potentials[tails] - potentials[heads])

    def _basis(self) -> list[Array]:
        within_edges = (of_weight - of_weight[0] for of_weight in self._monomials)
        spanning = np.unique(np.vstack([self._cycle_sums(), *within_edges]), axis=0)
        hermite = fmpz_mat(spanning.tolist()).hnf().tolist()
        return [np.array(list(map(int, row)), dtype=np.int64) for row in hermite if any(row)]

    def _least(self, form: Array) -> int:
        """Its numbers are whole and small, so the doubles of the solver are exact."""
        from scipy.sparse.csgraph import min_weight_full_bipartite_matching

        costs = np.array([(of_weight @ form).min() for of_weight in self._monomials])[self._weights]
        shift = 1 - int(costs.min())  # a cost of 0 would be no edge
        matrix = digraph(self._rows, self._columns, self._size, costs + shift)
        _, mates = min_weight_full_bipartite_matching(matrix)
        return int(costs[mates[self._rows] == self._columns].sum())

    def _extremes(self, form: Array) -> tuple[int, int]:
        return self._least(form), -self._least(-form)

    def extended(self, known: Array, stage: int) -> Array:
        """Every way within the bounds to give the next free letter an exponent.

        Each row of `known` is in `start` plus the lattice, and is right in the earlier letters.
        """
        free = self.free[stage]
        earlier = known[:, [one.letter for one in self.free[:stage]]].sum(axis=1)
        low = np.maximum(free.bounds[0], free.sum_bounds[0] - earlier) - known[:, free.letter]
        high = np.minimum(free.bounds[1], free.sum_bounds[1] - earlier) - known[:, free.letter]
        first, last = -(-low // free.step), high // free.step
        numbers = np.maximum(last - first + 1, 0)
        steps = np.arange(numbers.sum()) + np.repeat(first - numbers.cumsum() + numbers, numbers)
        return np.asarray(np.repeat(known, numbers, axis=0) + steps[:, None] * free.vector)

    def most_candidates(self, most_terms: int) -> list[int]:
        """For each stage, a bound on the length of `extended`, if `known` are real monomials."""
        found, terms = [], 1
        for free, within in zip(self.free, self._points_within_bounds(), strict=True):
            found.append(int(min(terms * free.width, within, 10**30)))
            terms = min(found[-1], most_terms)
        return found

    def _points_within_bounds(self) -> list[float]:
        """For each stage, how many lists of exponents meet all the bounds so far."""
        if sum(free.bounds[1] - free.bounds[0] for free in self.free) > _WIDEST_COUNTED:
            return [math.inf] * len(self.free)
        found, ways, least_sum = [], np.ones(1), 0
        for free in self.free:
            (low, high), (low_sum, high_sum) = free.bounds, free.sum_bounds
            ways = np.minimum(np.convolve(ways, np.ones(high - low + 1)), 1e30)
            ways = ways[low_sum - least_sum - low : high_sum - least_sum - low + 1]
            least_sum = low_sum
            found.append(float(ways.sum()))
        return found
