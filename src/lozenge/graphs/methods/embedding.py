"""Embeddings in the plane, and the signs that their faces give to the edges (Kasteleyn).

An edge e = (u, v) has two darts: 2e leaves u, and 2e + 1 leaves v. The graphs here are connected,
with no loops and no parallel edges.
"""

from typing import TYPE_CHECKING

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.graphs.graph import Graph

if TYPE_CHECKING:
    import networkx

_DONE = -1


def networkx_embedding(size: int, ends: Array) -> "networkx.PlanarEmbedding | None":
    """A PlanarEmbedding on the vertices 0..size-1, or None if there is none."""
    import networkx

    plain = networkx.empty_graph(size)
    plain.add_edges_from(ends[ends[:, 0] != ends[:, 1]].tolist())
    return networkx.check_planarity(plain)[1]


def _turning_order(graph: Graph) -> Array | None:
    """The darts by the vertex that they leave, and then in their order around it."""
    tails, heads = graph.ends.ravel(), graph.ends[:, ::-1].ravel()
    if graph.points is not None:
        across, up = (graph.points[heads] - graph.points[tails]).T
        return np.lexsort((np.arctan2(up, across), tails))
    embedding = networkx_embedding(graph.size, graph.ends)
    if embedding is None:
        return None
    darts = {pair: d for d, pair in enumerate(zip(tails.tolist(), heads.tolist(), strict=True))}
    around = embedding.neighbors_cw_order
    return np.array([darts[u, v] for u in range(graph.size) for v in around(u)], dtype=np.int64)


def faces(graph: Graph) -> list[list[int]] | None:
    """The darts around each face, all in one sense; or None if the graph is not planar."""
    order = _turning_order(graph)
    if order is None:
        return None
    tails = graph.ends.ravel()[order]
    onward = np.arange(1, len(order) + 1)
    last = np.flatnonzero(np.append(tails[1:] != tails[:-1], True))
    onward[last] = np.searchsorted(tails, tails[last])
    following = np.empty_like(order)
    following[order ^ 1] = order[onward]
    found, after = [], following.tolist()
    for first in range(len(after)):
        face, dart = [], first
        while after[dart] != _DONE:
            face.append(dart)
            next_dart, after[dart] = after[dart], _DONE
            dart = next_dart
        if face:
            found.append(face)
    if graph.size - len(graph.ends) + len(found) != 2:
        raise AssertionError("the faces break Euler's formula")
    return found


def kasteleyn_signs(graph: Graph) -> Array | None:
    """For each edge, 1 if it is to point from u to v and else -1; or None if it is not planar.

    Around every face but the first, an odd number of darts then go with their edges. That makes all
    terms of the Pfaffian agree in sign. Turning an edge changes this for the two faces beside it,
    so along a tree of faces each is mended by the edge to its parent, from the leaves up.
    """
    cycles = faces(graph)
    if cycles is None:
        return None
    face_of = [0] * (2 * len(graph.ends))
    for number, cycle in enumerate(cycles):
        for dart in cycle:
            face_of[dart] = number
    entered_by, queue = {0: -1}, [0]
    for face in queue:
        for dart in cycles[face]:
            if face_of[dart ^ 1] not in entered_by:
                entered_by[face_of[dart ^ 1]] = dart
                queue.append(face_of[dart ^ 1])
    along = np.bincount(face_of[::2], minlength=len(cycles)).tolist()
    signs = np.ones(len(graph.ends), dtype=np.int64)
    for face in reversed(queue[1:]):
        if along[face] % 2 == 0:
            signs[entered_by[face] // 2] = -1
            along[face_of[entered_by[face]]] += 1
    return signs


def obstruction(graph: Graph) -> tuple[str, list[int]]:
    """Which of Kuratowski's graphs lies, subdivided, in one that is not planar; and its corners."""
    import networkx

    found = networkx.check_planarity(networkx.Graph(graph.ends.tolist()), counterexample=True)[1]
    corners = sorted(vertex for vertex, degree in found.degree if degree > 2)
    return "K5" if len(corners) == 5 else "K3,3", corners
