"""The one finder of forced edges: those that every perfect matching has."""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.graphs.digraphs import connected
from lozenge.graphs.graph import Graph
from lozenge.graphs.methods.edmonds import Edmonds


def blocks(tails: Array, rivals: Array, size: int) -> Array:
    """For each vertex, the number of its block, given one perfect matching.

    For each edge from a vertex in `tails`, its *rival* is the vertex that is matched to the edge's
    other end. A block is a set of vertices that can displace each other in a cycle. So a vertex
    that is alone in its block has a forced edge. In a bipartite graph no other vertex has, and the
    blocks are matched independently.
    """
    return connected(tails, rivals, size, strongly=True)


def forced_edges(graph: Graph, edmonds: Edmonds) -> list[int]:
    """Of a connected graph with no parallel edges, of which `edmonds` holds a perfect matching."""
    mate, (one, other) = np.array(edmonds.mate), graph.ends.T
    labels = blocks(graph.ends.ravel(), mate[graph.ends[:, ::-1].ravel()], graph.size)
    is_matched, is_alone = mate[one] == other, np.bincount(labels)[labels[one]] == 1
    forced: list[int] = np.flatnonzero(is_matched & is_alone).tolist()
    if graph.is_bipartite:
        return forced
    # A cycle of displacements that runs round an odd cycle may use an edge twice, and be no proof.
    movable: set[int] = set()
    for edge in np.flatnonzero(is_matched & ~is_alone).tolist():
        if one[edge] not in movable:
            cycle = edmonds.cycle_through(edge)
            movable.update(vertex for pair in cycle for vertex in pair)
            if not cycle:
                forced.append(edge)
    return forced
