"""A drawing of a region's graph of orbits, which spares it a test of planarity.

With the centre at 0, the map z -> z^k takes each orbit of a rotation of order k to one point. If
there are mirrors too, it takes them all to the real axis, and the plane is then folded along that.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.graphs.graph import ADDED, Graph
from lozenge.lattice.region_graph import RegionGraph


def _folded(cells: RegionGraph, symmetry: Sequence[str]) -> Array:
    """A complex number for each cell, which is the same throughout its orbit."""
    lattice = cells.lattice
    z = lattice.positions(cells.keys) @ [1, 1j]
    z -= z.mean()
    motions = {name: lattice.symmetries[name] for name in symmetry}
    mirrors = [name for name, (_, is_mirror) in motions.items() if is_mirror]
    first = motions[mirrors[0]][0] if mirrors else 0
    turns = (turn - first * is_mirror for turn, is_mirror in motions.values())
    whole_turn = len(lattice.directions)
    order = whole_turn // math.gcd(whole_turn, *turns)
    if not mirrors:
        return np.asarray(z**order)
    farthest = np.abs(z).argmax()
    axis = np.angle(z[farthest] * z[cells.permutation(mirrors[0])[farthest]]) / 2
    folded = (z * np.exp(-1j * axis)) ** order
    return np.asarray(folded.real + 1j * np.abs(folded.imag))


def _without_its_loop(graph: Graph) -> Graph:
    """A single loop of weight 1 is used just if the number of vertices is odd."""
    plain = graph.with_edges(~graph.is_loop)
    return plain.without(graph.ends[graph.is_loop, 0]) if graph.size % 2 else plain


def _with_chain(graph: Graph, points: Array) -> Graph:
    """The loops join the chain of triangles of `free_vertices`, drawn below the real axis."""
    free = np.unique(graph.ends[graph.is_loop, 0])
    free = free[np.argsort(points[free, 0])]
    xs = points[free, 0]
    side = np.diff(xs).min(initial=1) / 4
    apexes = graph.size + 3 * np.arange(len(free))
    size = graph.size + 3 * len(free)
    size += size % 2
    apex_of = np.zeros(graph.size, dtype=np.int64)
    apex_of[free] = apexes
    ends = graph.ends.copy()
    ends[graph.is_loop, 1] = apex_of[ends[graph.is_loop, 0]]
    # The right corner of each triangle is joined to the left corner of the next. The last is joined
    # to one further vertex, if that is needed to make their number even.
    links = np.column_stack([apexes + 2, np.minimum(apexes + 4, size - 1)])[apexes + 3 < size]
    added = np.vstack([(apexes[:, None, None] + [(0, 1), (0, 2), (1, 2)]).reshape(-1, 2), links])
    corners = np.column_stack([xs, 0 * xs])[:, None] + side * np.array([(0, -1), (-1, -2), (1, -2)])
    last = (xs[-1] + 2 * side, -2 * side)
    return Graph(
        np.vstack([ends, added]),
        np.concatenate([graph.weights, np.full(len(added), 1, dtype=object)]),
        np.concatenate([graph.vertex_ids, np.full(size - graph.size, ADDED)]),
        np.concatenate([graph.edge_ids, np.full(len(added), ADDED)]),
        np.vstack([points, corners.reshape(-1, 2), last])[:size],
    )


def drawn(orbits: Graph, cells: RegionGraph, symmetry: Sequence[str]) -> Graph:
    """A graph with as many matchings, and no loops. The region must have no weights.

    Near the centre its straight edges may cross, so the drawing must be tested by `is_plane`.
    """
    z = _folded(cells, symmetry)[orbits.vertex_ids]
    points = np.column_stack([z.real, z.imag])
    graph, loops = replace(orbits, points=points), orbits.is_loop.sum()
    if loops > 1:
        return _with_chain(graph, points)
    return _without_its_loop(graph) if loops else graph


def is_plane(graph: Graph) -> bool:
    """Whether the faces of the drawing of a connected, simple graph satisfy Euler's formula."""
    assert graph.points is not None
    tails, heads = graph.ends.ravel(), graph.ends[:, ::-1].ravel()
    across, up = (graph.points[heads] - graph.points[tails]).T
    around = np.lexsort((np.arctan2(up, across), tails))
    firsts = np.searchsorted(tails[around], tails[around])
    onward = firsts + (np.arange(len(around)) + 1 - firsts) % np.bincount(tails)[tails[around]]
    following = np.empty_like(around)
    following[around ^ 1] = around[onward]
    least = np.arange(len(following))  # of the darts of each face, found in doubling steps
    for _ in range(len(following).bit_length()):
        least, following = np.minimum(least, least[following]), following[following]
    return graph.size - len(graph.ends) + len(np.unique(least)) == 2
