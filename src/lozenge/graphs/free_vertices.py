r"""Turning the loops of a graph, which let vertices go unmatched, into ordinary edges.

Each free vertex v is joined to a triangle, and the triangles form a chain:

        v1        v2        v3
        |         |         |
        a         a         a
       / \       / \       / \
      b - c --- b - c --- b - c --- (one more, if the number of vertices would be odd)

A matching uses one or three of the edges that leave a triangle, and then has one way inside it. So
whichever of the v are matched to the chain, it is completed in exactly one way, if the parity is
right; and it always is. If the v lie on one face, in this order, the graph stays planar.
"""

import numpy as np

from lozenge.graphs.graph import ADDED, Graph
from lozenge.graphs.methods.embedding import networkx_embedding


def _around_their_face(graph: Graph, free: list[int]) -> list[int]:
    """Their order around a new vertex that is joined to them all."""
    if len(free) <= 3:
        return free
    spokes = np.array([(graph.size, v) for v in free])
    embedding = networkx_embedding(graph.size + 1, np.concatenate([graph.ends, spokes]))
    return free if embedding is None else list(embedding.neighbors_cw_order(graph.size))


def without_loops(graph: Graph) -> Graph:
    """A graph with the same matchings, from a connected one. A loop keeps its id and weight."""
    loops = np.flatnonzero(graph.is_loop)
    if not len(loops):
        return graph
    free = _around_their_face(graph, np.unique(graph.ends[loops, 0]).tolist())
    apex = {v: graph.size + 3 * i for i, v in enumerate(free)}
    size = graph.size + 3 * len(free)
    size += size % 2
    ends = graph.ends.copy()
    ends[loops, 1] = [apex[v] for v in ends[loops, 0].tolist()]
    corners = ((0, 1), (0, 2), (1, 2))
    added = [(a + i, a + j) for a in apex.values() for i, j in corners]
    added += [(a + 2, min(a + 4, size - 1)) for a in apex.values() if a + 3 < size]
    return Graph(
        np.concatenate([ends, added]),
        np.concatenate([graph.weights, np.full(len(added), 1, dtype=object)]),
        np.concatenate([graph.vertex_ids, np.full(size - graph.size, ADDED)]),
        np.concatenate([graph.edge_ids, np.full(len(added), ADDED)]),
    )
