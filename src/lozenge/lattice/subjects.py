"""The three kinds of thing that have matchings, and the three kinds of matching."""

from typing import overload

from lozenge.algebra.arrays import Array
from lozenge.graphs.matching import Matching, matching_origin
from lozenge.graphs.planar import NetworkXGraph, PlanarGraph, is_networkx
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.region import LatticeRegion, lattice_of, not_a_region
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.tiling import Origin, built_tiling, origin_of
from lozenge.lattice.triangular.geometry import TRIANGLES
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.tiling import Tiling

Tileable = Region | Cells | PlanarGraph
TileableLike = Tileable | NetworkXGraph
"""What the public functions take."""
Tiled = Tiling | DominoTiling | Matching

_TILING_CLASSES: dict[Lattice, type[Tiling | DominoTiling]] = {
    TRIANGLES: Tiling,
    SQUARES: DominoTiling,
}


@overload
def from_kinds(region: Region, kinds: Array, origin: Origin | None = None) -> Tiling: ...
@overload
def from_kinds(
    region: LatticeRegion, kinds: Array, origin: Origin | None = None
) -> Tiling | DominoTiling: ...
def from_kinds(
    region: LatticeRegion, kinds: Array, origin: Origin | None = None
) -> Tiling | DominoTiling:
    """The tiling with these kinds of tile on its black cells. They are trusted."""
    return built_tiling(_TILING_CLASSES[lattice_of(region)], region, kinds, origin)


def as_tileable(value: object) -> Tileable:
    """`value`, which must be a region or a graph. One from NetworkX is converted."""
    if isinstance(value, Tileable):
        return value
    if is_networkx(value):
        return PlanarGraph(value)
    raise not_a_region(value, "a Region, squares or a graph")


def base_of(value: object) -> Tileable:
    """What a tiling or a matching covers; or a region or a graph itself."""
    if isinstance(value, Matching):
        return value.graph
    return value.region if isinstance(value, Tiling | DominoTiling) else as_tileable(value)


def origin(tiled: Tiled) -> Origin:
    """For a random one: the seed, index and method that gave it."""
    return matching_origin(tiled) if isinstance(tiled, Matching) else origin_of(tiled)


def has_weights(subject: Tileable) -> bool:
    if isinstance(subject, PlanarGraph):
        return any(weight != 1 for _, _, weight in subject.edges)
    return bool(subject.weights)
