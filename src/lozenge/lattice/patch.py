"""A region of triangles or of squares as a `Graph`, and that graph's matchings as tilings."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError, brief, choice, warn
from lozenge.base.limits import Cost
from lozenge.base.words import plural
from lozenge.graphs.graph import Graph
from lozenge.graphs.planar import PlanarGraph
from lozenge.graphs.quotient import edge_images
from lozenge.lattice import runs
from lozenge.lattice.coordinates import (
    ROW,
    STEPS,
    find,
    kinds_between,
    pack,
    points_up,
    turn,
    unpack,
)
from lozenge.lattice.frame import SIDE_NAMES, Frame
from lozenge.lattice.motions import motions_for
from lozenge.lattice.region import Region, fences_of, frame_of, from_fences
from lozenge.lattice.square.cells import (
    Cells,
    cell_fences,
    cell_frame,
    cells_from,
    has_no_outline,
    turn_cell,
)
from lozenge.lattice.square.dominoes import DominoTiling, from_pairs
from lozenge.lattice.tiling import Tiling, from_kinds

_OUT_OF_TRIANGLES = dict(zip(SIDE_NAMES, (-ROW, 1, 1, ROW, -1, -1), strict=True))
_OUT_OF_SQUARES = {"S": -ROW, "E": 1, "N": ROW, "W": -1}
"""By side: the step from the key of a triangle or a cell on that side to the key outside."""


def fences(region: Region | Cells) -> Array:
    return fences_of(region) if isinstance(region, Region) else cell_fences(region)


def checked_sides(region: Region | Cells, names: Sequence[object]) -> tuple[str, ...]:
    known = tuple(_OUT_OF_TRIANGLES if isinstance(region, Region) else _OUT_OF_SQUARES)
    return tuple(dict.fromkeys(choice(name, known, "side") for name in names))


def _across(region: Region | Cells, side: str) -> Array:
    """For each edge of the region on that side of its frame, the keys inside and outside."""
    if isinstance(region, Region):
        inside, step = frame_of(region).sides[side], _OUT_OF_TRIANGLES[side]
    else:
        frame, step = cell_frame(region), _OUT_OF_SQUARES[side]
        inside = runs.members(runs.difference(frame, frame - step))
    inside = inside[runs.contains(fences(region), inside)]
    return np.column_stack([inside, inside + step])


def note_free_sides(region: Region | Cells, sides: Sequence[str]) -> None:
    """Warn where the edges that are freed may not be those that were meant."""
    runs.check_perimeter(fences(region))
    for side in sides if region else ():
        freed = len(_across(region, side))
        if not freed:
            warn(f"no edge of the region lies on the side {side} of its frame, so none is freed")
        elif isinstance(region, Region) and frame_of(region).is_assumed:
            if others := len(Frame(fences_of(region)).sides[side]) - freed:
                warn(
                    f"the region has no outline of its own, so {side} is a side of the hexagon "
                    f"around it; that leaves {plural(others, 'edge')} facing {side} fixed; to free "
                    "such edges, write the region as a polygon"
                )
        elif isinstance(region, Cells) and has_no_outline(region) and _is_uneven(region, side):
            warn(
                f"the region has no outline of its own, so all its edges that face {side} are "
                "free, also those of any dents and holes; to keep those fixed, subtract them"
            )


def _is_uneven(region: Cells, side: str) -> bool:
    x, y = unpack(_across(region, side)[:, 0])
    return bool(np.ptp(y if side in ("N", "S") else x))


class Patch:
    """Vertex i of `graph` is the triangle or the cell `keys[i]`.

    Across each edge of a free side there is one more, which is `optional`. An edge starts at its up
    triangle, or at its left or lower cell.
    """

    def __init__(self, region: Region | Cells, free: Sequence[str] = ()) -> None:
        self.region, inside = region, runs.members(fences(region))
        firsts = inside[points_up(inside)] if isinstance(region, Region) else inside
        seconds = firsts[:, None] + (STEPS if isinstance(region, Region) else np.array([1, ROW]))
        real = runs.contains(fences(region), seconds)
        pairs = np.column_stack([firsts[np.nonzero(real)[0]], seconds[real]])
        outward = np.concatenate([pairs[:0], *(_across(region, side) for side in free)])
        self.keys = np.union1d(inside, outward[:, 1]) if free else inside
        if len(self.keys) < len(inside) + len(outward):
            raise LozengeError(
                "tiles would overlap outside the region, where free edges face each other; "
                "free fewer sides"
            )
        self.optional = ~runs.contains(fences(region), self.keys)
        if isinstance(region, Region):
            outward = np.where(points_up(outward[:, :1]), outward, outward[:, ::-1])
        else:
            outward = np.sort(outward)
        ends = np.searchsorted(self.keys, np.concatenate([pairs, outward]))
        self.graph = Graph.of(len(self.keys), ends, np.full(len(ends), 1, object), self._centres())
        if isinstance(region, Region) and region.weights:
            self.graph.weights[self._edges(list(region.weights))] = list(region.weights.values())

    def _centres(self) -> Array:
        x, y = unpack(self.keys)
        if isinstance(self.region, Cells):
            return np.column_stack([x, y]).astype(float)
        return np.column_stack([x / 2, (y + (2 - (x + y) % 2) / 3) * 3**0.5 / 2])

    def _edges(self, tiles: list[Any]) -> Array:
        ends = find(self.keys, pack(*np.array(tiles).reshape(-1, 2).T)).reshape(-1, 2)
        known = self.graph.ends @ [self.graph.size, 1]
        order = np.argsort(known)
        return np.asarray(order[np.searchsorted(known[order], ends @ [self.graph.size, 1])])

    def vertex_name(self, vertex: int) -> tuple[int, int]:
        return unpack(int(self.keys[vertex]))

    def tiles(self, edges: Array | list[int]) -> list[tuple[int, int, int, int]]:
        places = np.stack(unpack(self.keys[self.graph.ends[edges]]), axis=2)
        return list(map(tuple, places.reshape(-1, 4).tolist()))

    def permutation(self, symmetry: str) -> Array:
        """Where one of the region's own symmetries takes each vertex."""
        move = turn if isinstance(self.region, Region) else turn_cell
        moved = pack(*move(*unpack(self.keys), *motions_for(self.region)[symmetry]))
        if not len(moved):
            return np.asarray(moved)
        shift = self.keys[~self.optional][0] - moved[~self.optional].min()
        images = find(self.keys, moved + shift)
        if np.any(images < 0) or edge_images(self.graph, images) is None:
            raise LozengeError(
                f"the free sides lack the symmetry {symmetry}; free their images too, or drop it"
            )
        return images

    def tiling(self, edges: Array, origin: dict[str, object]) -> Tiling | DominoTiling:
        """If tiles cross a free side, the region grows to hold them."""
        pairs, region = self.keys[self.graph.ends[edges]], self.region
        if pairs.size > len(region):
            grown = runs.from_keys(pairs.ravel())
            if isinstance(region, Cells):
                region = cells_from(grown)
            else:
                region = from_fences(grown, region.weights)
        if isinstance(region, Cells):
            return from_pairs(region, pairs, origin)
        return from_kinds(region, kinds_between(*pairs[np.argsort(pairs[:, 0])].T), origin)


def dual_graph(region: Region | Cells) -> PlanarGraph:
    """The graph whose perfect matchings are the tilings. Its vertices are the (x, y) of the region.

    >>> graph = dual_graph(hexagon(2))
    >>> len(graph), len(graph.edges), count(graph)
    (24, 30, 20)
    """
    if not isinstance(region, Region | Cells):
        raise LozengeError(f"expected a region of triangles or squares, not {brief(region)}")
    Cost(2e-5 * len(region), 1500 * len(region)).check("this graph", "use a smaller region")
    patch = Patch(region)
    names = list(region)
    weighted = zip(patch.graph.ends.tolist(), patch.graph.weights, strict=True)
    edges = [(names[u], names[v], weight) for (u, v), weight in weighted]
    assert patch.graph.points is not None
    return PlanarGraph(edges, names, dict(zip(names, patch.graph.points.tolist(), strict=True)))
