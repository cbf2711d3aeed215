"""A region as a `Graph`, and that graph's matchings as tilings."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError, choice, items, warn
from lozenge.base.limits import Cost
from lozenge.graphs.graph import Graph
from lozenge.graphs.planar import Edge, PlanarGraph
from lozenge.graphs.quotient import edge_images
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Tile, as_pairs, as_tiles, find, unpack
from lozenge.lattice.region import (
    LatticeRegion,
    as_lattice_region,
    as_position,
    fences_of,
    frame_of,
    lattice_of,
    like,
)
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.subjects import from_kinds
from lozenge.lattice.tiling import Origin
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.tiling import Tiling


def free_edges(region: LatticeRegion, sides: Sequence[str]) -> Array:
    """For each edge of the region on these sides of its frame, the keys inside and outside."""
    pairs = [np.zeros((0, 2), dtype=np.int64)]
    for side in sides:
        inside = frame_of(region).facing(side)
        inside = inside[runs.contains(fences_of(region), inside)]
        pairs.append(np.column_stack([inside, inside + lattice_of(region).free_sides[side]]))
    return np.concatenate(pairs)


def checked_sides(region: LatticeRegion, names: Sequence[object]) -> tuple[str, ...]:
    """With a warning where the edges that are freed may not be those that were meant."""
    lattice, fences = lattice_of(region), fences_of(region)
    sides = tuple(dict.fromkeys(choice(name, tuple(lattice.free_sides), "side") for name in names))
    if not sides or not region:
        return sides
    lattice.check_perimeter(fences)
    for side in sides:
        freed = free_edges(region, [side])[:, 0]
        if not len(freed):
            warn(f"no edge of the region lies on the side {side} of its frame, so none is freed")
        elif doubt := frame_of(region).doubt_about_freeing(side, fences, freed):
            warn(doubt)
    return sides


def checked_tiles(region: LatticeRegion, free: Sequence[str], given: object) -> tuple[Tile, ...]:
    """One tile or a list of them. Each must lie in the region, or cross a free side."""
    lattice = lattice_of(region)
    entries = list(items(given, lattice.tiles_noun))
    if entries and not isinstance(entries[0], Iterable):
        entries = [entries]
    sticking_out = set(as_tiles(lattice.in_order(free_edges(region, free))))
    tiles = set(map(lattice.as_tile, entries))
    return tuple(
        sorted(tile if tile in sticking_out else as_position(tile, region) for tile in tiles)
    )


class RegionGraph:
    """Vertex i of `graph` is the cell `keys[i]`. An edge starts at the first cell of its tile.

    Across each edge of a free side there is one more cell, which is `optional`.
    """

    def __init__(self, region: LatticeRegion, free: Sequence[str] = ()) -> None:
        self.region, self.lattice = region, lattice_of(region)
        self.vertex_noun, fences = self.lattice.cell_noun, fences_of(region)
        self.freed = free_edges(region, free)
        inside = runs.members(fences)
        self.keys = np.union1d(inside, self.freed[:, 1]) if free else inside
        if len(self.keys) < len(inside) + len(self.freed):
            raise LozengeError(
                "tiles would overlap outside the region, where free edges face each other; "
                "free fewer sides"
            )
        self.optional = ~runs.contains(fences, self.keys)
        firsts = self.lattice.with_side(fences, below=True)
        seconds = firsts[:, None] + np.array(list(self.lattice.orientations.values()))
        real = runs.contains(fences, seconds)
        inner = np.column_stack([firsts[np.nonzero(real)[0]], seconds[real]])
        self.pairs = np.concatenate([inner, self.lattice.in_order(self.freed)])
        """For each edge, the keys of its two cells."""
        weights = np.full(len(self.pairs), 1, dtype=object)
        if region.weights:
            weights[self._edges(list(region.weights))] = list(region.weights.values())
        ends = np.searchsorted(self.keys, self.pairs)
        self.graph = Graph.of(len(self.keys), ends, weights, self.lattice.positions(self.keys))

    def _edges(self, tiles: Sequence[Edge]) -> Array:
        known = self.pairs.sum(axis=1)  # no two edges share this sum
        order = np.argsort(known)
        return np.asarray(order[np.searchsorted(known[order], as_pairs(tiles).sum(axis=1))])

    def edges_at(self, places: Sequence[Edge]) -> list[list[int]]:
        """For each tile, a list of its one edge."""
        return [[edge] for edge in self._edges(places).tolist()]

    def vertex_name(self, vertex: int) -> str:
        return str(unpack(int(self.keys[vertex])))

    def names(self, edges: Array) -> list[Tile]:
        return as_tiles(self.pairs[edges])

    def permutation(self, symmetry: str) -> Array:
        """Where one of the region's own symmetries takes each vertex."""
        moved = self.lattice.turned_keys(self.keys, *self.lattice.symmetries[symmetry])
        if not len(moved):
            return moved
        shift = self.keys[~self.optional][0] - moved[~self.optional].min()
        images = find(self.keys, moved + shift)
        if np.any(images < 0) or edge_images(self.graph, images) is None:
            raise LozengeError(
                f"the free sides lack the symmetry {symmetry}; free their images too, or drop it"
            )
        return images

    @cached_property
    def _sides(self) -> tuple[Array, Array]:
        """For each edge, its black cell and its kind."""
        return self.lattice.sides_between(*self.pairs.T)

    def tiled(self, edges: Array, origin: Origin) -> Tiling | DominoTiling:
        """If tiles cross a free side, the region grows to hold them."""
        region, (blacks, kinds) = self.region, self._sides
        if len(self.freed) and 2 * len(edges) > len(region):
            region = like(region, runs.from_keys(self.pairs[edges].ravel()), region.weights)
        return from_kinds(region, kinds[edges[blacks[edges].argsort()]], origin)


def dual_graph(region: Region | Cells) -> PlanarGraph:
    """The graph whose perfect matchings are the tilings. Its vertices are the (x, y) of the region.

    >>> graph = dual_graph(hexagon(2))
    >>> len(graph), len(graph.edges), count(graph)
    (24, 30, 20)
    """
    size = len(as_lattice_region(region))
    Cost(2e-5 * size, 1500 * size).check("this graph", "use a smaller region")
    dual, names = RegionGraph(region), list(region)
    weighted = zip(dual.graph.ends.tolist(), dual.graph.weights, strict=True)
    edges = [(names[u], names[v], weight) for (u, v), weight in weighted]
    places = dual.lattice.positions(dual.keys).tolist()
    return PlanarGraph(edges, names, dict(zip(names, places, strict=True)))
