"""Places for the vertices of a graph that came without any."""

import math

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.graphs.digraphs import digraph
from lozenge.graphs.graph import Graph
from lozenge.graphs.methods.embedding import networkx_embedding


def _circle(number: int, radius: float) -> Array:
    angles = math.pi * (2 * np.arange(number) + 1) / number - math.pi / 2
    return np.asarray(radius * np.column_stack([np.cos(angles), np.sin(angles)]))


def _faces(graph: Graph) -> list[list[int]] | None:
    """The vertices around each face, the one with most last; or None if the graph is not planar."""
    embedding = networkx_embedding(graph.size, graph.ends)
    if embedding is None:
        return None
    seen: set[tuple[int, int]] = set()
    found = [embedding.traverse_face(*d, seen) for d in list(embedding.edges) if d not in seen]
    return sorted(found, key=lambda face: len(set(face)))


def _sides(face: list[int]) -> list[tuple[int, int]]:
    return list(zip(face, [*face[1:], face[0]], strict=True))


def _triangulated(faces: list[list[int]], size: int) -> tuple[Array, list[int]]:
    """The edges when every face but the last is cut into triangles; and the cycle around that one.

    Where a face passes a vertex again, an edge cuts that corner off. It is never a second edge
    between its ends, as that vertex separates them. The face is then a cycle. It gets a new vertex
    inside, which keeps it round.
    """
    edges = [side for face in faces for side in _sides(face)]
    cycles = []
    for face in faces:
        cycle: list[int] = []
        passed: set[int] = set()
        for vertex, following in _sides(face):
            if vertex in passed:
                edges.append((cycle[-1], following))
            else:
                cycle.append(vertex)
                passed.add(vertex)
        cycles.append(cycle)
    wide = (cycle for cycle in cycles[:-1] if len(cycle) > 3)
    edges += [(centre, vertex) for centre, cycle in enumerate(wide, size) for vertex in cycle]
    return np.unique(np.sort(edges), axis=0), cycles[-1]


def _connected_layout(graph: Graph) -> Array:
    """Tutte's: the outer face on a circle, and each other vertex at the mean of its neighbours."""
    from scipy.sparse import diags
    from scipy.sparse.linalg import splu

    radius = max(graph.size**0.5 * 0.75, 0.5)
    faces = _faces(graph) if graph.size > 3 else None
    if faces is None:
        return _circle(graph.size, radius)
    edges, outer = _triangulated(faces, graph.size)
    size = int(edges.max()) + 1
    arcs = digraph(edges.ravel(), edges[:, ::-1].ravel(), size).astype(float)
    points = np.zeros((size, 2))
    points[outer] = _circle(len(outer), radius)
    inner = np.setdiff1d(np.arange(size), outer)
    if len(inner):
        laplacian = (diags(np.ravel(arcs.sum(axis=1))) - arcs).tocsr()[inner][:, inner]
        points[inner] = splu(laplacian.tocsc()).solve(arcs[inner] @ points)
    return points[: graph.size]


def layout(graph: Graph) -> Array:
    """No edges cross if it is planar. Its components stand in rows, and an edge is about 1 long."""
    points, corner, row_height = np.zeros((graph.size, 2)), np.zeros(2), 0.0
    for part in sorted(graph.components(), key=lambda part: -part.size):
        placed = _connected_layout(part)
        width, height = np.ptp(placed, axis=0) + 1
        if corner[0] and corner[0] + width > 3.5 * graph.size**0.5:
            corner, row_height = np.array([0, corner[1] - row_height]), 0.0
        points[part.vertex_ids] = placed - [placed[:, 0].min(), placed[:, 1].max()] + corner
        corner[0], row_height = corner[0] + width, max(row_height, height)
    return points
