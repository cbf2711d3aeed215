"""The three kinds of thing that have matchings, and the three kinds of matching."""

from lozenge.base.errors import LozengeError, brief
from lozenge.graphs.planar import Matching, PlanarGraph, is_networkx, matching_origin
from lozenge.lattice.region import Region
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.dominoes import DominoTiling, domino_origin
from lozenge.lattice.tiling import Tiling, origin_of

Tileable = Region | Cells | PlanarGraph
Tiled = Tiling | DominoTiling | Matching


def as_tileable(value: object) -> Tileable:
    """`value`, which must be a region or a graph. One from NetworkX is converted."""
    if isinstance(value, Tileable):
        return value
    if is_networkx(value):
        return PlanarGraph(value)
    cure = "; parse(text) reads notation and load(path) a file" if isinstance(value, str) else ""
    raise LozengeError(f"expected a Region, squares or a graph, not {brief(value)}{cure}")


def base_of(value: object) -> Tileable:
    """What a tiling or a matching covers; or a region or a graph itself."""
    if isinstance(value, Matching):
        return value.graph
    return value.region if isinstance(value, Tiling | DominoTiling) else as_tileable(value)


def origin(tiled: Tiled) -> dict[str, object]:
    """For a random one: the seed, index and method that gave it."""
    if isinstance(tiled, Matching):
        return matching_origin(tiled)
    return origin_of(tiled) if isinstance(tiled, Tiling) else domino_origin(tiled)


def has_weights(subject: Tileable) -> bool:
    if isinstance(subject, PlanarGraph):
        return any(weight != 1 for _, _, weight in subject.edges)
    return isinstance(subject, Region) and bool(subject.weights)
