"""A `PlanarGraph` as a `Graph`, and that graph's matchings by the names of their edges."""

from collections.abc import Sequence

from lozenge.algebra.arrays import Array
from lozenge.base.errors import brief, items
from lozenge.graphs.matching import Matching, from_numbers
from lozenge.graphs.planar import Edge, PlanarGraph, edge_name, edges_named, numbered


def checked_edges(graph: PlanarGraph, given: object) -> tuple[Edge, ...]:
    """One edge or a list of them, each under a name that leaves no doubt.

    A list whose first two entries are vertices is one edge.
    """
    entries = list(items(given, "the edges"))
    ends = [tuple(end) if isinstance(end, list) else end for end in entries[:2]]
    has_ends = len(ends) == 2 and all(end in graph.vertices for end in ends)
    if has_ends or (entries and not isinstance(entries[0], list | tuple)):
        entries = [given if isinstance(given, tuple) else entries]  # a graph's own tuple says more
    names = []
    for entry in entries:
        numbers = edges_named(graph, entry)
        name = edge_name(graph, numbers[0])
        names.append(name if len(numbers) == 1 else name[:2])
    return tuple(names)


class NamedGraph:
    """It is to a `PlanarGraph` what `RegionGraph` is to a region."""

    vertex_noun = "vertex"

    def __init__(self, named: PlanarGraph) -> None:
        self.named, self.graph = named, numbered(named)

    def edges_at(self, places: Sequence[Edge]) -> list[list[int]]:
        """For each place, the parallel edges that it names."""
        return [edges_named(self.named, place) for place in places]

    def vertex_name(self, vertex: int) -> str:
        return brief(self.named.vertices[vertex])

    def names(self, edges: Array) -> list[Edge]:
        return [edge_name(self.named, edge) for edge in edges.tolist()]

    def tiled(self, edges: Array, origin: dict[str, object]) -> Matching:
        return from_numbers(self.named, edges.tolist(), origin)
