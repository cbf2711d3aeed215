"""Matchings of a small graph, planar or not, by recursion on the set of uncovered vertices."""

from collections.abc import Callable, Iterator

import numpy as np

from lozenge.algebra.numbers.exact import Exact
from lozenge.graphs.graph import Graph

MOST_VERTICES = 400  # the recursion is half as deep


class TooManySubsets(Exception):
    pass


class Subsets:
    """A set is a bit mask. Vertices are covered from one far end on, so few sets come up."""

    def __init__(self, graph: Graph, most: int) -> None:
        """Raises TooManySubsets if counting a connected graph takes more than `most` of them."""
        if graph.size > MOST_VERTICES:
            raise TooManySubsets
        order = np.argsort(graph.far_depths, kind="stable").tolist()
        bit = {vertex: 1 << place for place, vertex in enumerate(order)}
        self.graph, self.weights = graph, graph.weights.tolist()
        self.masks = [bit[u] | bit[v] for u, v in graph.ends.tolist()]
        self.options = {bit[u]: [edge for _, edge in graph.around[u]] for u in order}
        self.known: dict[int, Exact] = {0: 1}
        self.most, self.everything = most, (1 << graph.size) - 1
        self.total = self._count(self.everything)

    def _moves(self, left: int) -> Iterator[tuple[int, int]]:
        """The edges that can cover its first vertex, each with the set that then remains."""
        for edge in self.options[left & -left]:
            if left & self.masks[edge] == self.masks[edge]:
                yield edge, left ^ self.masks[edge]

    def _count(self, left: int) -> Exact:
        if left not in self.known:
            if len(self.known) > self.most:
                raise TooManySubsets
            total: Exact = 0
            for edge, rest in self._moves(left):
                total += self.weights[edge] * self._count(rest)
            self.known[left] = total
        return self.known[left]

    def edge_totals(self) -> list[Exact]:
        """For each edge, the weight of the matchings that hold it."""
        totals: list[Exact] = [0] * len(self.masks)
        reaching: dict[int, Exact] = dict.fromkeys(self.known, 0)
        reaching[self.everything] = 1
        for left in sorted(filter(None, self.known), reverse=True):
            for edge, rest in self._moves(left):
                reaching[rest] += reaching[left] * self.weights[edge]
                totals[edge] += reaching[left] * self.weights[edge] * self.known[rest]
        return totals

    def draw(self, choose: Callable[[list[Exact]], int]) -> list[int]:
        """The edges of a matching. `choose` picks an index in proportion to the numbers given."""
        edges, left = [], self.everything
        while left:
            moves = list(self._moves(left))
            edge, left = moves[choose([self.weights[e] * self.known[rest] for e, rest in moves])]
            edges.append(edge)
        return edges
