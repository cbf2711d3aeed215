"""Heights of a tiling at the lattice points, relative to another tiling of the same region.

Each edge has a direction, from its tail to its head. A *flip* raises one point by a step: a cube,
among lozenges. It moves the tiles from the edges that enter the point to those that leave it.

So if a tiling crosses an edge x times, 0 or 1, and the points are raised by h steps, the new tiling
crosses it x + h(tail) - h(head) times. That must be 0 or 1, and must not change on an edge that no
tile may cross. Such bounds on differences are met, at their extremes, by distances.
"""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.graphs.digraphs import digraph
from lozenge.lattice import runs
from lozenge.lattice.coordinates import ROW, Tile
from lozenge.lattice.dual import Dual
from lozenge.lattice.region import LatticeRegion, fences_of, lattice_of
from lozenge.lattice.topology import pieces


class Mesh:
    """The points and edges of a region. An edge is a side of a black cell, which may lie outside.

    The edges are numbered cell by cell: the sides of the region's first black cell in order of
    kind, then those of the second, and so on. Last come the boundary's edges that have a white cell
    inside.
    """

    def __init__(self, region: LatticeRegion) -> None:
        self.dual = Dual(region)
        lattice, fences = lattice_of(region), fences_of(region)
        blacks, kinds = lattice.sides_between(*lattice.boundary(fences))
        outer, own, sides = ~runs.contains(fences, blacks), self.dual.blacks, len(lattice.steps)
        self.blacks = np.concatenate([np.repeat(own, sides), blacks[outer]])
        self.kinds = np.concatenate([np.tile(np.arange(sides), len(own)), kinds[outer]])
        ends = self.blacks[:, None] + (lattice.crossed_sides @ [1, ROW])[self.kinds]
        parts = map(fences_of, pieces(region))
        reversed_parts = runs.union([part for part in parts if lattice.sense(part) < 0])
        cells = np.concatenate([np.repeat(own, sides), blacks[outer] + lattice.steps[kinds[outer]]])
        is_reversed = runs.contains(reversed_parts, cells)
        ends[is_reversed] = ends[is_reversed, ::-1]
        self.points, numbers = np.unique(ends, return_inverse=True)
        """The keys of the points. The first lies on the outer boundary."""
        self.tails, self.heads = numbers.reshape(-1, 2).T
        closed = np.zeros(outer.sum(), dtype=bool)
        self.is_inner = np.concatenate([self.dual.beside.ravel() >= 0, closed])
        self.is_open = np.concatenate([self.dual.partner.ravel() >= 0, closed])
        """Whether a tile may cross it."""

    def tiles(self, edges: Array) -> list[Tile]:
        """The tiles that cross these edges."""
        return self.dual.lattice.tiles(self.blacks[edges], self.kinds[edges])

    def crossed(self, kinds: Array) -> Array:
        """For each edge, 1 if the tiling with these kinds crosses it."""
        crossed = np.zeros(len(self.tails), dtype=np.int64)
        crossed[len(self.dual.lattice.steps) * np.arange(len(kinds)) + kinds] = 1
        return crossed

    def steps_to_extreme(self, crossed: Array, upward: bool, base: int = 0) -> Array:
        """How far each point of a connected region is below its highest, or above its lowest.

        That is for the tiling that crosses these edges. The point `base` stays where it is.
        """
        from scipy.sparse.csgraph import dijkstra

        size = len(self.points)
        starts = np.concatenate([self.tails, self.heads])
        stops = np.concatenate([self.heads, self.tails])
        slack = np.concatenate([crossed * self.is_open, (1 - crossed) * self.is_open])
        # The 1 is too small to matter along any path, and keeps an arc of length 0 in the graph.
        lengths = size * slack + 1.0
        if not upward:
            starts, stops = stops, starts
        distances = dijkstra(digraph(starts, stops, size, lengths), indices=base)
        return np.asarray(distances.astype(np.int64) // size)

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
        inward = np.isin(keys, nearer * size + farther)
        outward = np.isin(keys, farther * size + nearer)
        edges = np.flatnonzero((inward | outward) & self.is_open)
        return edges, np.where(outward[edges], 1, -1)
