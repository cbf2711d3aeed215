"""The matchings of a planar graph as a Pfaffian, or for a bipartite one as a determinant.

Put one perfect matching on the diagonal: the row of u, and the column of its mate. Then any set of
its edges gives a minor that counts the matchings of their ends, by Kasteleyn's signs, as the rest
of the graph can be matched too. That is never 0, so elimination needs no pivoting, in any order.

A bipartite graph has rows for one class only. In any other, each matched edge has two rows, one
after the other; their two pivots agree up to sign, and one of each pair makes the Pfaffian.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from flint import fmpq, fmpz_mat

from lozenge.algebra.arrays import Array
from lozenge.algebra.modular.residues import Remainders, residues
from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.base.limits import Cost
from lozenge.graphs.graph import Graph
from lozenge.graphs.methods.edmonds import Edmonds

if TYPE_CHECKING:
    from lozenge.algebra.modular.sparse_lu import Factors, SparseMatrix

_MOST_DENSE_ROWS = 100  # FLINT takes a few milliseconds, and Numba need not be loaded


def integer_weights(graph: Graph) -> tuple[Array, int]:
    """Whole weights, by scaling all the edges at some vertices; and the factor on a matching."""
    scales = np.full(graph.size, 1, dtype=object)
    first = np.where(graph.parity[graph.ends[:, 0]] == 0, graph.ends[:, 0], graph.ends[:, 1])
    fractions = [edge for edge, weight in enumerate(graph.weights) if type(weight) is not int]
    if not fractions:
        return graph.weights, 1
    for edge in fractions:
        scales[first[edge]] = math.lcm(scales[first[edge]], graph.weights[edge].denominator)
    whole = graph.weights * scales[graph.ends[:, 0]] * scales[graph.ends[:, 1]]
    return np.array([int(weight) for weight in whole], dtype=object), math.prod(scales.tolist())


@dataclass(frozen=True)
class Arranged:
    """The matrix in an order of elimination, and each vertex's row and column in it, or -1."""

    matrix: "SparseMatrix"
    rows: Array
    columns: Array


class Pfaffian:
    """Of a connected graph with no loops or parallel edges, whose weights are whole and signed.

    Edge (u, v) of weight w gives the entries w at (u, v) and -w at (v, u). The graph may be what
    some edges of a perfect matching leave of the one that was signed.
    """

    def __init__(self, graph: Graph, edmonds: Edmonds | None = None) -> None:
        self.graph, self._edmonds = graph, edmonds
        self.has_row = graph.parity == 0 if graph.is_bipartite else np.ones(graph.size, dtype=bool)
        self.stride = 1 if graph.is_bipartite else 2
        """The number of rows for each matched edge."""
        darts = np.flatnonzero(self.has_row[graph.ends.ravel()])
        self.edges = darts // 2
        self.tails, self.heads = graph.ends.ravel()[darts], graph.ends.ravel()[darts ^ 1]
        self.values: list[int] = (graph.weights[self.edges] * (1 - 2 * (darts % 2))).tolist()

    @cached_property
    def bits(self) -> int:
        """Twice the count is below 2^bits, by Hadamard's bound on the determinant."""
        squares = [0] * self.graph.size
        for tail, value in zip(self.tails.tolist(), self.values, strict=True):
            squares[tail] += value * value
        bound = math.fsum(math.log2(square) for square in squares if square) / (2 * self.stride)
        return int(bound) + 3  # one for the sign, one to round up, and one for the floats

    def arranged(self, last: Array | None = None) -> Arranged:
        """The matched edges at the vertices `last` come at the end, as a dense corner."""
        from lozenge.algebra.modular.sparse_lu import SparseMatrix, sparing_order

        mate = np.array((self._edmonds or Edmonds(self.graph)).mate)
        leaders = np.flatnonzero(self.has_row if self.stride == 1 else mate > np.arange(len(mate)))
        pair = np.empty_like(mate)
        pair[leaders] = pair[mate[leaders]] = np.arange(len(leaders))
        late = np.zeros(len(leaders), dtype=bool)
        if last is not None:
            late[pair[last]] = True
        order = sparing_order(pair[self.tails], pair[self.heads], len(leaders))
        order = order[np.argsort(late[order], kind="stable")]
        rows = np.full(len(mate), -1)
        rows[leaders[order]] = self.stride * np.arange(len(order))
        if self.stride == 2:
            rows[mate[leaders]] = rows[leaders] + 1
        size, columns = self.stride * len(order), rows[mate]
        corner = size - self.stride * int(late.sum())
        matrix = SparseMatrix(size, rows[self.tails], columns[self.heads], self.values, corner)
        return Arranged(matrix, rows, columns)

    @cached_property
    def _sparse(self) -> Arranged:
        return self.arranged()

    @property
    def is_small(self) -> bool:
        return bool(self.has_row.sum() <= _MOST_DENSE_ROWS)

    def cost(self) -> Cost:
        if self.is_small:
            return Cost(1e-5 * self.graph.size + 2e-9 * self.bits * self.has_row.sum() ** 2.5)
        return self._sparse.matrix.cost(self.bits) + Cost(2e-7 * self.bits**1.1)

    def signed_count(self, lu: "Factors") -> Array:
        from lozenge.algebra.modular.sparse_loops import multiplied

        return multiplied(np.ascontiguousarray(lu.pivots[:: self.stride]), lu.primes)

    def count(self) -> int:
        if self.is_small:
            return self._dense_count()
        primes, found = self._sparse.matrix.modulo_primes(
            self.bits, lambda lu: self.signed_count(lu)[None]
        )
        return abs(Remainders(primes).numbers(found)[0])

    def _dense_count(self) -> int:
        has_column = ~self.has_row if self.stride == 1 else self.has_row
        rows, columns = np.cumsum(self.has_row) - 1, np.cumsum(has_column) - 1
        matrix = fmpz_mat(int(rows[-1]) + 1, int(columns[-1]) + 1)
        places = zip(rows[self.tails].tolist(), columns[self.heads].tolist(), strict=True)
        for place, value in zip(places, self.values, strict=True):
            matrix[place] = value
        determinant = abs(matrix.det())
        return int(determinant if self.stride == 1 else determinant.isqrt())

    def probabilities(self) -> list[Exact]:
        """For each edge, its entry times the inverse's entry across the diagonal."""
        sparse, darts = self._sparse, np.unique(self.edges, return_index=True)[1]
        at = sparse.columns[self.heads[darts]], sparse.rows[self.tails[darts]]
        values = [self.values[dart] for dart in darts.tolist()]

        def read(lu: "Factors") -> Array:
            total = self.signed_count(lu)
            chances = sparse.matrix.inverse_at(lu, *at) * residues(values, lu.primes) % lu.primes
            return np.vstack([total, chances * total % lu.primes]).astype(np.int32)

        primes, found = sparse.matrix.modulo_primes(self.bits, read)
        total, *shares = Remainders(primes).numbers(found)
        return [exact(fmpq(share, total)) for share in shares]
