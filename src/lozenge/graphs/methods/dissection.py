"""An exact random matching of a planar graph, by nested dissection (after Wilson).

The vertices of a small separator are matched one by one, each with its exact probabilities given
the earlier ones. Those come from the corner of the inverse matrix at the separator and its
neighbours. What is left falls into pieces, which keep their signs and are drawn independently.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.modular.residues import Remainders, bits_of, residues
from lozenge.algebra.numbers.exact import Exact
from lozenge.graphs.graph import Graph, peeled
from lozenge.graphs.methods.pfaffian import Pfaffian
from lozenge.graphs.methods.subsets import Subsets, TooManySubsets

if TYPE_CHECKING:
    from lozenge.algebra.modular.sparse_lu import Factors

Choose = Callable[[list[Exact]], int]
"""Picks an index at random, in proportion to the numbers given."""

_LARGEST_BY_SUBSETS, _MOST_SUBSETS = 60, 4000  # about as long as one elimination's fixed work
_SPARE_BITS = 50  # so that a prime or two may be lost on the way


def _separator(graph: Graph) -> list[int]:
    """The thinnest layer near the middle; of a thick one, the vertices with most neighbours."""
    depths = graph.far_depths
    sizes = np.bincount(depths)
    low, high = np.searchsorted(np.cumsum(sizes), [0.35 * graph.size, 0.65 * graph.size])
    layer = np.flatnonzero(depths == low + np.argmin(sizes[low : high + 1])).tolist()
    most = 3 * int(graph.size**0.5)
    if len(layer) <= most:
        return list(layer)
    return sorted(range(graph.size), key=lambda vertex: -len(graph.around[vertex]))[:most]


class _Corner:
    """The count of what is left, and the inverse at these vertices, modulo each of `primes`."""

    def __init__(self, graph: Graph, vertices: Array) -> None:
        pfaffian = Pfaffian(graph)
        sparse = pfaffian.arranged(vertices)
        with_row = vertices[sparse.rows[vertices] >= 0]
        with_column = vertices[sparse.columns[vertices] >= 0]
        # A vertex's column of the matrix is a row of the inverse.
        self.rows = {vertex: i for i, vertex in enumerate(with_column.tolist())}
        self.columns = {vertex: i for i, vertex in enumerate(with_row.tolist())}
        at = np.meshgrid(sparse.columns[with_column], sparse.rows[with_row], indexing="ij")
        self.bits = pfaffian.bits

        def count_and_inverse(factors: "Factors") -> Array:
            total = pfaffian.signed_count(factors).astype(np.int32)
            return np.vstack([total, sparse.matrix.inverse_at(factors, *map(np.ravel, at))])

        self.primes, found = sparse.matrix.modulo_primes(self.bits + _SPARE_BITS, count_and_inverse)
        self.total = found[0].astype(np.int64)
        self.inverse = np.ascontiguousarray(found[1:]).reshape(
            len(self.rows), len(self.columns), -1
        )
        self.remainders = Remainders(self.primes)

    def _entries(self, u: int, v: int) -> list[tuple[int, int]]:
        """Where an edge meets the inverse: once if the graph is bipartite, and else twice."""
        return [(a, b) for a, b in ((u, v), (v, u)) if a in self.rows and b in self.columns]

    def minor(self, u: int, v: int) -> Array:
        """Up to sign, the count of what would be left without u and v."""
        a, b = self._entries(u, v)[0]
        return np.asarray(self.total * self.inverse[self.rows[a], self.columns[b]] % self.primes)

    def take(self, u: int, v: int) -> bool:
        """Take out an edge. False if so many primes divide the count that too few are left."""
        from lozenge.algebra.modular.sparse_loops import strike_out

        self.total = self.minor(u, v)
        if not np.all(good := self.total != 0):
            self.primes, self.total = self.primes[good], self.total[good]
            if bits_of(self.primes) < self.bits:
                return False
            self.inverse = np.ascontiguousarray(self.inverse[:, :, good])
            self.remainders = Remainders(self.primes)
        for a, b in self._entries(u, v):
            pivot = self.rows.pop(a), self.columns.pop(b)
            rows, columns = (np.fromiter(s.values(), np.int64) for s in (self.rows, self.columns))
            strike_out(self.inverse, *pivot, rows, columns, self.primes)
        return True


def _match_separator(graph: Graph, choose: Choose) -> list[int]:
    """Edges that cover it, or at least its first vertex."""
    separator, edges, covered = _separator(graph), [], set[int]()
    near = {v for u in separator for v, _ in graph.around[u]}
    corner = _Corner(graph, np.array(sorted(near.union(separator))))
    for u in separator:
        if u in covered:
            continue
        options = [(v, edge) for v, edge in graph.around[u] if v not in covered]
        weights = residues([graph.weights[edge] for _, edge in options], corner.primes)
        minors = np.array([corner.minor(u, v) for v, _ in options])
        signed_counts = corner.remainders.numbers(weights * minors)
        v, edge = options[choose(list(map(abs, signed_counts)))]
        edges.append(edge)
        covered.update((u, v))
        if not corner.take(u, v):
            break
    return edges


def by_subsets(graph: Graph) -> Subsets | None:
    """The quicker way for a small graph."""
    if graph.size <= _LARGEST_BY_SUBSETS:
        with suppress(TooManySubsets):
            return Subsets(graph.reweighted(np.abs(graph.weights)), _MOST_SUBSETS)
    return None


def draw_matching(signed: Graph, choose: Choose, step: Callable[[str], None]) -> list[int]:
    """The ids of its edges. The graph is as `Pfaffian` needs it, and has a perfect matching."""
    ids: list[int] = []
    pieces = [signed]
    while pieces:
        piece = pieces.pop()
        if small := by_subsets(piece):
            ids += piece.edge_ids[small.draw(choose)].tolist()
            continue
        edges = _match_separator(piece, choose)
        rest = piece.without(piece.ends[edges].ravel())
        forced, core = peeled(rest)
        ids += [*piece.edge_ids[edges].tolist(), *rest.edge_ids[forced].tolist()]
        pieces += core.components()
        step(f"{2 * len(ids):,} of {signed.size:,} vertices")
    return ids
