"""`Matching`: a perfect matching of a `PlanarGraph`."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence

from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.base.display import Displayed
from lozenge.base.errors import LozengeError, brief, items
from lozenge.graphs.planar import Edge, GraphData, PlanarGraph, edge_name, edges_named


class Matching(Displayed):
    """Edges that cover each vertex of a graph once: (u, v), or among parallel ones (u, v, k).

    >>> next(tilings(PlanarGraph([(1, 2), (2, 3, 5), (3, 4, 7)]))).edges
    ((1, 2), (3, 4))
    """

    def __init__(self, graph: PlanarGraph | GraphData, edges: Iterable[Sequence[Hashable]]) -> None:
        self._graph = graph if isinstance(graph, PlanarGraph) else PlanarGraph(graph)
        named = [edges_named(self._graph, edge) for edge in items(edges, "edges")]
        if ambiguous := [numbers for numbers in named if len(numbers) > 1]:
            example = edge_name(self._graph, ambiguous[0][0])
            raise LozengeError(f"parallel edges join {brief(example[:2])}; say which: {example}")
        self._used, self._origin = sorted(numbers[0] for numbers in named), dict[str, object]()
        covered = Counter(v for number in self._used for v in self._graph.edges[number][:2])
        for vertex in self._graph.vertices:
            if (times := covered[vertex]) != 1:
                raise LozengeError(
                    f"vertex {brief(vertex)} is covered {times} times; cover each just once"
                )

    @property
    def graph(self) -> PlanarGraph:
        """The graph that is matched."""
        return self._graph

    @property
    def edges(self) -> tuple[Edge, ...]:
        """In the graph's order."""
        return tuple(edge_name(self._graph, number) for number in self._used)

    @property
    def weight(self) -> Exact:
        """The product of the weights of the edges."""
        return exact(math.prod(self._graph.edges[number][2] for number in self._used))

    @property
    def seed(self) -> int | None:
        """The seed that drew this matching, if it is random."""
        seed = self._origin.get("seed")
        return seed if isinstance(seed, int) else None

    def __len__(self) -> int:
        return len(self._used)

    def __iter__(self) -> Iterator[Edge]:
        return iter(self.edges)

    def __contains__(self, edge: object) -> bool:
        return not set(edges_named(self._graph, edge)).isdisjoint(self._used)

    def _key(self) -> frozenset[Hashable]:
        return frozenset((frozenset(edge[:2]), edge[2:]) for edge in self.edges)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matching):
            return NotImplemented
        return self._key() == other._key() and self._graph == other._graph

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        if len(self._graph) + len(self._graph.edges) > 1000:
            return f"<Matching with {len(self):,} edges>"
        return f"Matching({self._graph!r}, {list(self.edges)})"


def from_numbers(graph: PlanarGraph, used: Iterable[int], origin: dict[str, object]) -> Matching:
    """Build from trusted parts."""
    matching = Matching.__new__(Matching)
    matching._graph, matching._used, matching._origin = graph, sorted(used), origin
    return matching


def numbers_of(matching: Matching) -> list[int]:
    return matching._used


def matching_origin(matching: Matching) -> dict[str, object]:
    """For a random one: the seed, index and method that gave it."""
    return matching._origin
