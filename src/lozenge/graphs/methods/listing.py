"""The one enumerator: every perfect matching of a graph, with no determinant and no dead ends."""

from collections.abc import Iterator

from lozenge.graphs.graph import Graph
from lozenge.graphs.methods.edmonds import Edmonds


def every_matching(graph: Graph, edmonds: Edmonds) -> Iterator[list[int]]:
    """The ids of the edges of each. `edmonds` holds one perfect matching, and is used up.

    It works like an odometer. Vertices are covered in order, at first as `edmonds` has them. Then
    the last one that can take an edge which it has not tried does so, if the vertices after it can
    still be matched. The list that is yielded is changed for the next matching.
    """
    around, ids = graph.around, graph.edge_ids.tolist()
    mate, gone = edmonds.mate, edmonds.gone
    edges: list[int] = []
    covered: list[tuple[int, list[tuple[int, int]]]] = []
    """The vertex that each of `edges` was taken for, with the options that it has not tried."""
    start = 0
    while True:
        for u in range(start, graph.size):
            if not gone[u]:
                untried = [option for option in around[u] if not gone[option[0]]]
                for place, (v, edge) in enumerate(untried):
                    if v == mate[u]:
                        del untried[place]
                        edges.append(ids[edge])
                        break
                gone[u] = gone[mate[u]] = True
                covered.append((u, untried))
        yield edges
        has_moved = False
        while not has_moved:
            if not covered:
                return
            u, untried = covered[-1]
            gone[u] = gone[mate[u]] = False
            while untried and not has_moved:
                v, edge = untried.pop()
                has_moved = edmonds.take(u, v)
            if has_moved:
                edges[-1], start = ids[edge], u + 1
            else:
                del covered[-1], edges[-1]
