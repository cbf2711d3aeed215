"""`Graph`: what the engine works on. Its vertices and edges are numbered from 0."""

import math
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact
from lozenge.graphs.digraphs import connected

ADDED = -1
"""The id of a vertex or an edge that stands for nothing in the graph that was asked about."""


@dataclass(frozen=True, eq=False)
class Graph:
    """A matching covers each vertex once. A loop covers its vertex alone, as at a free boundary."""

    ends: Array
    """A row (u, v) for each edge."""
    weights: Array
    """For each edge an int or a Fraction, at least 0."""
    vertex_ids: Array
    edge_ids: Array
    """With `vertex_ids`: their numbers in the graph from which this one was derived."""
    points: Array | None = None
    """If it is known: a drawing in which the straight edges do not cross."""

    @classmethod
    def of(cls, size: int, ends: Array, weights: Array, points: Array | None = None) -> "Graph":
        return cls(ends.reshape(-1, 2), weights, np.arange(size), np.arange(len(weights)), points)

    @property
    def size(self) -> int:
        return len(self.vertex_ids)

    @cached_property
    def is_loop(self) -> Array:
        return np.asarray(self.ends[:, 0] == self.ends[:, 1])

    @cached_property
    def around(self) -> list[list[tuple[int, int]]]:
        """For each vertex, its (neighbour, edge) pairs."""
        around: list[list[tuple[int, int]]] = [[] for _ in range(self.size)]
        for edge, (u, v) in enumerate(self.ends.tolist()):
            around[u].append((v, edge))
            if u != v:
                around[v].append((u, edge))
        return around

    def weight_of(self, edges: Iterable[int]) -> Exact:
        weights = (self.weights[edge] for edge in edges)
        return math.prod((weight for weight in weights if weight != 1), start=Fraction(1))

    def part(self, vertices: Array, edges: Array) -> "Graph":
        """Sorted vertices, and edges among them."""
        points = None if self.points is None else self.points[vertices]
        ends = np.searchsorted(vertices, self.ends[edges])
        ids = self.vertex_ids[vertices], self.edge_ids[edges]
        return Graph(ends, self.weights[edges], *ids, points)

    def reweighted(self, weights: Array) -> "Graph":
        """The same graph with other weights. It shares what is already known of its shape."""
        other = copy(self)
        object.__setattr__(other, "weights", weights)
        return other

    def requiring(self, groups: Sequence[Sequence[int]]) -> "Graph":
        """With weight 0 on enough edges that every matching has one of each group.

        The edges of a group are parallel.
        """
        weights = self.weights.copy()
        for group in groups:
            for end in self.ends[group[0]].tolist():
                weights[[edge for _, edge in self.around[end] if edge not in group]] = 0
        return self.reweighted(weights)

    def with_edges(self, kept: Array) -> "Graph":
        return self.part(np.arange(self.size), np.flatnonzero(kept))

    def without(self, vertices: Sequence[int] | Array) -> "Graph":
        kept = np.ones(self.size, dtype=bool)
        kept[np.asarray(vertices, dtype=np.int64)] = False
        return self.part(np.flatnonzero(kept), np.flatnonzero(kept[self.ends].all(axis=1)))

    def components(self) -> list["Graph"]:
        labels = connected(self.ends[:, 0], self.ends[:, 1], self.size)
        number = int(labels.max(initial=-1)) + 1
        if number == 1:
            return [self]
        groups = _grouped(labels, number), _grouped(labels[self.ends[:, 0]], number)
        return [self.part(vertices, edges) for vertices, edges in zip(*groups, strict=True)]

    def depths(self, root: int) -> list[int]:
        """The distances from a vertex, or -1 where it has no path."""
        depths, queue, around = [-1] * self.size, [root], self.around
        depths[root] = 0
        for u in queue:
            for v, _ in around[u]:
                if depths[v] < 0:
                    depths[v] = depths[u] + 1
                    queue.append(v)
        return depths

    @cached_property
    def parity(self) -> Array:
        """In a connected graph: two classes, which no edge lies within if it is bipartite."""
        return np.asarray(np.array(self.depths(0)) % 2)

    @cached_property
    def is_bipartite(self) -> bool:
        return bool(np.all(self.parity[self.ends[:, 0]] != self.parity[self.ends[:, 1]]))

    @cached_property
    def far_depths(self) -> Array:
        """In a connected graph: the distances from a vertex at one of its far ends."""
        return np.array(self.depths(int(np.argmax(self.depths(0)))))


def _grouped(labels: Array, number: int) -> Iterator[Array]:
    order = np.argsort(labels, kind="stable")
    bounds = np.searchsorted(labels[order], np.arange(number + 1)).tolist()
    return (order[bounds[i] : bounds[i + 1]] for i in range(number))


def peeled(graph: Graph) -> tuple[list[int], Graph]:
    """Edges that are forced, one after another, as a vertex has no other; and what is left."""
    apart = graph.ends[~graph.is_loop].ravel()
    touching = np.concatenate([apart, graph.ends[graph.is_loop, 0]])
    degrees = np.bincount(touching, minlength=graph.size)
    queue, left = np.flatnonzero(degrees == 1).tolist(), degrees.tolist()
    forced: list[int] = []
    gone: set[int] = set()
    for u in queue:
        if u in gone or not left[u]:
            continue
        v, edge = next(option for option in graph.around[u] if option[0] not in gone)
        forced.append(edge)
        gone.update((u, v))
        for w, _ in graph.around[v]:
            left[w] -= 1
            if left[w] == 1:
                queue.append(w)
    return forced, graph.without(list(gone)) if forced else graph
