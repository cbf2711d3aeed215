"""Matchings that a group of symmetries fixes, as the matchings of a quotient graph."""

from collections.abc import Sequence

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.graphs.graph import Graph


def edge_images(graph: Graph, images: Array) -> Array | None:
    """Where a permutation of the vertices takes each edge; None unless it keeps the edges.

    The graph has no parallel edges.
    """
    keys, moved = (np.sort(ends) @ [graph.size, 1] for ends in (graph.ends, images[graph.ends]))
    edges = np.empty(len(keys), dtype=np.int64)
    edges[np.argsort(moved)] = np.argsort(keys)
    return edges if np.array_equal(keys[edges], moved) else None


def _orbits(images: Sequence[Array], size: int) -> Array:
    """The number of each element's orbit, in the order of their least elements."""
    least = np.arange(size)
    while not np.array_equal(lower := np.min([least, *(least[i] for i in images)], axis=0), least):
        least = lower[lower]
    return np.unique(least, return_inverse=True)[1]


def quotient(graph: Graph, symmetries: Sequence[Array], optional: Array) -> tuple[Graph, Array]:
    """The quotient by the group that these permutations generate; and each edge's orbit.

    A fixed matching is a union of orbits of edges, so only an orbit whose edges share no vertex is
    of use. It covers two orbits of vertices, or else one, and is then a loop. Its weight is the
    product of theirs. An `optional` vertex has one edge and need not be covered: it becomes a loop.
    The ids in the quotient are a vertex of the orbit, and the number of the orbit of edges.
    """
    if not symmetries and not optional.any():
        return graph, np.arange(len(graph.ends))
    moved = [edges for s in symmetries if (edges := edge_images(graph, s)) is not None]
    vertex_orbit, edge_orbit = _orbits(symmetries, graph.size), _orbits(moved, len(graph.ends))
    _, vertices, vertex_sizes = np.unique(vertex_orbit, return_index=True, return_counts=True)
    _, edges, edge_sizes = np.unique(edge_orbit, return_index=True, return_counts=True)
    ends = vertex_orbit[graph.ends[edges]].reshape(-1, 2)
    covered = vertex_sizes[ends[:, 0]] + vertex_sizes[ends[:, 1]] * (ends[:, 0] != ends[:, 1])
    ends = np.where(optional[vertices][ends], ends[:, ::-1], ends)
    weights = np.full(len(edges), 1, dtype=object)
    np.multiply.at(weights, edge_orbit, graph.weights)
    whole = Graph(ends, weights, vertices, np.arange(len(edges)))
    usable = np.flatnonzero(covered == 2 * edge_sizes)
    return whole.part(np.flatnonzero(~optional[vertices]), usable), edge_orbit
