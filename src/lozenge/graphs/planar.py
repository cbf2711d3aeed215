"""`PlanarGraph`: a graph with named vertices, as users give it."""

import math
import sys
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Protocol, TypeGuard, TypeVar

import numpy as np

from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.base.display import Displayed
from lozenge.base.errors import LozengeError, brief, few_notes, items, warn
from lozenge.graphs.edges import (
    IndexedEdge,
    Triple,
    WeightedEdge,
    as_edge,
    as_vertex,
    edges_and_vertices,
    one_sided,
    paired_off,
)
from lozenge.graphs.graph import Graph

if TYPE_CHECKING:
    import networkx

Vertex = TypeVar("Vertex", bound=Hashable)

Edge = tuple[Hashable, ...]
"""(u, v); or among parallel edges (u, v, k), for the k-th of them from 0."""


class NetworkXGraph(Protocol):
    """What we use of an undirected graph from NetworkX."""

    def is_directed(self) -> bool: ...

    def nodes(self, *, data: str) -> Iterable[tuple[Hashable, object]]: ...

    def edges(self, *, data: bool) -> Iterable[tuple[Hashable, Hashable, object]]: ...


GraphData = NetworkXGraph | Iterable[Iterable[object]] | Iterable[Hashable]
"""The last is a dict: its keys are edges or vertices."""


def _position(value: object) -> tuple[float, float]:
    try:
        x, y = np.array(list(items(value, "a position")), dtype=float).tolist()
    except (TypeError, ValueError, OverflowError):
        x = y = math.nan
    if not abs(x) + abs(y) < 1e100:
        raise LozengeError(f"a position must be two numbers (x, y), not {brief(value)}")
    return x, y


class PlanarGraph(Displayed):
    """A graph to be matched: edges (u, v) or (u, v, weight), a dict, or a NetworkX graph.

    A dict maps each edge (u, v) to its weight, or each vertex to its neighbours.
    The graph need not be bipartite or connected, and may have parallel edges. Loops are never
    used. `vertices` adds those that have no edge. `positions` are for pictures alone. Planarity is
    checked when it matters, and a small graph can do without.

    >>> square = PlanarGraph([("a", "b", "1/2"), ("b", "c"), ("c", "d"), ("d", "a")])
    >>> count(square), probability(square, ("a", "b"))
    (Fraction(3, 2), Fraction(1, 3))
    """

    def __init__(
        self,
        edges: GraphData = (),
        vertices: Iterable[Hashable] = (),
        positions: Mapping[Vertex, Sequence[float]] | None = None,
    ) -> None:
        places: Mapping[Vertex, object] | Mapping[Hashable, object] | None = positions
        with few_notes():
            if is_networkx(edges):
                triples, own, own_places = _from_networkx(edges)
                places = positions or own_places
            else:
                triples, own = edges_and_vertices(edges)
        self._assemble(triples, [*own, *items(vertices, "vertices")], places)

    def _assemble(
        self,
        edges: Iterable[Triple],
        vertices: Iterable[Hashable],
        positions: object,
    ) -> None:
        self._edges = tuple(edges)
        named = [*map(as_vertex, vertices), *(v for edge in self._edges for v in edge[:2])]
        self._numbers = {vertex: i for i, vertex in enumerate(dict.fromkeys(named))}
        if not isinstance(positions, Mapping | None):
            raise LozengeError(f"positions must map vertices to points, not {brief(positions)}")
        self._positions: dict[Hashable, tuple[float, float]] = {}
        if not positions:
            return
        for vertex in self._numbers:
            if vertex not in positions:
                raise LozengeError(f"vertex {brief(vertex)} has no position; give all or none")
            self._positions[vertex] = _position(positions[vertex])

    @cached_property
    def vertices(self) -> tuple[Hashable, ...]:
        """In the order in which they were first named."""
        return tuple(self._numbers)

    @cached_property
    def edges(self) -> tuple[tuple[Hashable, Hashable, Exact], ...]:
        """Each as (u, v, weight), in the order given. Each names itself, as in `probability`."""
        edges = tuple(map(WeightedEdge, self._edges))
        for parallel in self._joining.values():
            for k, number in enumerate(parallel[1:], 1):
                edges[number].k = k
        return edges

    @property
    def positions(self) -> Mapping[Hashable, tuple[float, float]]:
        """Where each vertex is drawn; empty if that was not given."""
        return MappingProxyType(self._positions)

    def to_networkx(self) -> "networkx.Graph":
        """A Graph, or with parallel edges a MultiGraph, with the attributes `weight` and `pos`."""
        import networkx

        result = (
            networkx.MultiGraph() if len(self._joining) < len(self._edges) else networkx.Graph()
        )
        result.add_nodes_from(self._numbers)
        result.add_weighted_edges_from(self._edges)
        networkx.set_node_attributes(result, self._positions, "pos")
        return result

    @cached_property
    def _joining(self) -> dict[frozenset[Hashable], list[int]]:
        joining: dict[frozenset[Hashable], list[int]] = {}
        for number, (u, v, _) in enumerate(self._edges):
            joining.setdefault(frozenset((u, v)), []).append(number)
        return joining

    @cached_property
    def _content(self) -> tuple[frozenset[Hashable], frozenset[Hashable]]:
        edges = Counter((frozenset((u, v)), weight) for u, v, weight in self._edges)
        return frozenset(self._numbers), frozenset(edges.items())

    def __len__(self) -> int:
        return len(self._numbers)

    def __eq__(self, other: object) -> bool:
        return self._content == other._content if isinstance(other, PlanarGraph) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._content)

    def __repr__(self) -> str:
        if len(self) + len(self._edges) > 1000:
            return f"<PlanarGraph with {len(self):,} vertices and {len(self._edges):,} edges>"
        edges = [(u, v) if w == 1 else (u, v, str(exact(w))) for u, v, w in self._edges]
        joined = {vertex for edge in self._edges for vertex in edge[:2]}
        alone = [vertex for vertex in self._numbers if vertex not in joined]
        return f"PlanarGraph({edges}, {alone})" if alone else f"PlanarGraph({edges})"


def is_networkx(value: object) -> TypeGuard[NetworkXGraph]:
    """Whoever has such a graph has imported NetworkX, so we need not."""
    return "networkx" in sys.modules and isinstance(value, sys.modules["networkx"].Graph)


def _from_networkx(
    given: NetworkXGraph,
) -> tuple[list[Triple], list[Hashable], dict[Hashable, object] | None]:
    if given.is_directed():
        raise LozengeError("the graph is directed; give an undirected one, as from to_undirected()")
    places = dict(given.nodes(data="pos"))
    if all(isinstance(v, tuple) and [type(x) for x in v] == [int, int] for v in places):
        places = {vertex: vertex if place is None else place for vertex, place in places.items()}
    placed = not any(place is None or isinstance(place, str) for place in places.values())
    edges = list(map(as_edge, given.edges(data=True)))
    if isinstance(given, sys.modules["networkx"].PlanarEmbedding):
        edges = _each_once(edges)
    return edges, list(places), places if placed else None


def _each_once(half_edges: list[Triple]) -> list[Triple]:
    """An embedding calls itself undirected, but lists each edge from both its ends."""
    if odd := one_sided(half_edges):
        raise LozengeError(
            f"the two halves of the embedding's edge {brief(odd[:2])} differ; give both one weight"
        )
    return paired_off(half_edges)


def from_triples(
    edges: Iterable[Triple],
    vertices: Iterable[Hashable] = (),
    positions: Mapping[Hashable, object] | None = None,
) -> PlanarGraph:
    """Build from edges that are checked already, and are meant just as they stand."""
    graph = PlanarGraph.__new__(PlanarGraph)
    graph._assemble(edges, vertices, positions)
    return graph


def numbered(graph: PlanarGraph) -> Graph:
    """A loop weighs 0 there, so that it is never used."""
    ends = np.array([[graph._numbers[v] for v in edge[:2]] for edge in graph._edges], np.int64)
    weights = np.array([0 if u == v else weight for u, v, weight in graph._edges], dtype=object)
    return Graph.of(len(graph), ends, weights)


def edge_name(graph: PlanarGraph, number: int) -> Edge:
    u, v, _ = graph.edges[number]
    parallel = graph._joining[frozenset((u, v))]
    return (u, v) if len(parallel) == 1 else IndexedEdge((u, v, parallel.index(number)))


def edges_named(graph: PlanarGraph, edge: object) -> list[int]:
    """(u, v) names all the edges between two vertices, and (u, v, k) the k-th of them.

    One of the graph's own `edges` has its weight in the third place, and names itself.
    """
    parts = list(map(as_vertex, items(edge, "an edge")))
    parallel = graph._joining.get(frozenset(parts[:2]), []) if len(parts) in (2, 3) else []
    found = parallel
    if len(parts) == 3:
        by_weight = [number for number in parallel if graph._edges[number][2] == parts[2]]
        if isinstance(edge, WeightedEdge):
            found = [number for number in parallel[edge.k : edge.k + 1] if number in by_weight]
        else:
            found = [number for k, number in enumerate(parallel) if k == parts[2]]
            if found and by_weight and by_weight != found and not isinstance(edge, IndexedEdge):
                warn(
                    f"{brief(tuple(parts))} is taken as (u, v, k), the parallel edge with k = "
                    f"{parts[2]}; for the one of that weight, take it from the graph's .edges"
                )
    if not found:
        raise LozengeError(
            f"the graph has no edge {brief(edge)}; name one by its ends (u, v), or among parallel "
            "edges as (u, v, k) from k = 0"
        )
    return found
