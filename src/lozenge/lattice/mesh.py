"""Heights of a tiling at the lattice points, relative to another tiling of the same region.

Raising a point by one cube moves the lozenges from the three edges that enter it to the three that
leave it. So if a tiling crosses an edge x times, 0 or 1, and the points are raised by h, the new
tiling crosses it x + h(tail) - h(head) times. That must be 0 or 1, and must not change on an edge
that no lozenge may cross. Such bounds on differences are met, at their extremes, by distances.
"""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.graphs.digraphs import digraph
from lozenge.lattice import runs
from lozenge.lattice.coordinates import CROSSED_SIDES, KINDS, pack
from lozenge.lattice.region import Region, fences_of
from lozenge.lattice.tracing import edge_sides
from lozenge.lattice.triangular.dual import Dual


class Mesh:
    """The points and edges of a region. Edge 3u + k is side k of up triangle u.

    The edges of the boundary that belong to no up triangle come after those.
    """

    def __init__(self, region: Region) -> None:
        self.dual = dual = Dual(region)
        ups, kinds = edge_sides(*runs.boundary(fences_of(region)))
        outer = ~runs.contains(fences_of(region), ups)
        self.ups = np.concatenate([np.repeat(dual.ups, 3), ups[outer]])
        self.kinds = np.concatenate([np.tile(KINDS, len(dual.ups)), kinds[outer]])
        ends = self.ups[:, None] + pack(*CROSSED_SIDES[self.kinds].T).T
        self.points, numbers = np.unique(ends, return_inverse=True)
        """The keys of the points. The first lies on the outer boundary."""
        self.tails, self.heads = numbers.reshape(-1, 2).T
        self.is_open = np.concatenate([dual.partner.ravel() >= 0, np.zeros(outer.sum(), bool)])

    def crossed(self, kinds: Array) -> Array:
        """For each edge, 1 if the tiling with these kinds crosses it."""
        crossed = np.zeros(len(self.tails), dtype=np.int64)
        crossed[3 * np.arange(len(kinds)) + kinds] = 1
        return crossed

    def room(self, kinds: Array, upward: bool) -> Array:
        """How far each point of a connected region is below its highest, or above its lowest."""
        from scipy.sparse.csgraph import dijkstra

        crossed, size = self.crossed(kinds), len(self.points)
        starts = np.concatenate([self.tails, self.heads])
        stops = np.concatenate([self.heads, self.tails])
        # The 1 is too small to matter along any path, and keeps an arc of length 0 in the graph.
        lengths = (
            size * np.concatenate([crossed * self.is_open, (1 - crossed) * self.is_open]) + 1.0
        )
        arcs = (
            digraph(starts, stops, size, lengths)
            if upward
            else digraph(stops, starts, size, lengths)
        )
        return np.asarray(dijkstra(arcs, indices=0).astype(np.int64) // size)

    def way_to(self, point: int) -> tuple[Array, Array]:
        """Open edges that lead from the outer boundary to a point, closed ones costing nothing.

        With each comes 1 or -1: how the number of times that it is crossed grows with the height.
        """
        from scipy.sparse.csgraph import dijkstra

        size = len(self.points)
        arcs = digraph(self.tails, self.heads, size, size * self.is_open + 1.0)
        before = dijkstra(arcs, directed=False, indices=0, return_predecessors=True)[1].tolist()
        trail = [point]
        while trail[-1]:
            trail.append(before[trail[-1]])
        farther, nearer = np.array(trail[:-1], np.int64), np.array(trail[1:], np.int64)
        keys = self.tails * size + self.heads
        inward, outward = (
            np.isin(keys, a * size + b) for a, b in ((nearer, farther), (farther, nearer))
        )
        edges = np.flatnonzero((inward | outward) & self.is_open)
        return edges, np.where(outward[edges], 1, -1)

    def raised(self, kinds: Array, by: Array) -> Array:
        """The kinds of the tiling whose points are higher by these amounts."""
        crossed = self.crossed(kinds) + by[self.tails] - by[self.heads]
        return np.asarray(crossed[: 3 * len(kinds)].reshape(-1, 3).argmax(axis=1), dtype=np.uint8)

    def extreme(self, kinds: Array, highest: bool) -> Array:
        """The kinds of the highest or of the lowest tiling, given any one."""
        return self.raised(kinds, self.room(kinds, highest) * (1 if highest else -1))
