"""One perfect matching of any graph, by Edmonds's search for alternating paths."""

import numpy as np

from lozenge.graphs.graph import Graph
from lozenge.graphs.methods.bipartite import largest_matching

EXPOSED = -1
_MOST_EDGES_WITHOUT_SCIPY = 600


class AlternatingTree:
    """A tree of alternating paths from an exposed vertex.

    An outer vertex is one that such a path reaches by a matched edge. An odd cycle makes all its
    vertices outer, and they then share a base. `before` leads back from the others to the root.
    """

    def __init__(self, edmonds: "Edmonds", root: int) -> None:
        self.edmonds, self.mate, self.root = edmonds, edmonds.mate, root
        self.outer, self.queue = {root}, [root]
        self.before: dict[int, int] = {}
        self._base: dict[int, int] = {}

    def base(self, vertex: int) -> int:
        trail = []
        while vertex in self._base:
            trail.append(vertex)
            vertex = self._base[vertex]
        for step in trail:
            self._base[step] = vertex
        return vertex

    def _meeting(self, u: int, v: int) -> int:
        """The first base that the paths from two outer vertices to the root share."""
        seen, ends = set(), [self.base(u), self.base(v)]
        while True:
            if ends[0] != EXPOSED:
                if ends[0] in seen:
                    return ends[0]
                seen.add(ends[0])
                at_root = ends[0] == self.root
                ends[0] = EXPOSED if at_root else self.base(self.before[self.mate[ends[0]]])
            ends.reverse()

    def _shrink(self, u: int, v: int) -> None:
        top, merged = self._meeting(u, v), []
        for here, across in ((u, v), (v, u)):
            while self.base(here) != top:
                partner = self.mate[here]
                self.before[here] = across
                merged += [self.base(here), self.base(partner)]
                if partner not in self.outer:
                    self.outer.add(partner)
                    self.queue.append(partner)
                here, across = self.before[partner], partner
        self._base.update((base, top) for base in merged if base != top)

    def path(self, avoid: int = EXPOSED) -> list[tuple[int, int]]:
        """The edges that an augmenting path would add, not the edge `avoid`; or none."""
        mate, gone, around = self.mate, self.edmonds.gone, self.edmonds.graph.around
        for u in self.queue:
            for v, edge in around[u]:
                if gone[v] or edge == avoid or mate[u] == v:
                    continue
                if v in self.outer:
                    if self.base(u) != self.base(v):
                        self._shrink(u, v)
                elif v not in self.before:
                    self.before[v] = u
                    if mate[v] == EXPOSED:
                        return self._back_from(v)
                    self.outer.add(mate[v])
                    self.queue.append(mate[v])
        return []

    def _back_from(self, end: int) -> list[tuple[int, int]]:
        pairs = []
        while end != EXPOSED:
            pairs.append((end, self.before[end]))
            end = self.mate[self.before[end]]
        return pairs


class Edmonds:
    """A matching of a connected graph with no loops. Vertices that are `gone` take no part.

    It is perfect unless `stuck` holds a search that found no way to cover its root.
    """

    def __init__(self, graph: Graph) -> None:
        self.graph, self.gone = graph, [False] * graph.size
        self.mate = [EXPOSED] * graph.size
        self.stuck: AlternatingTree | None = None
        if len(graph.ends) > _MOST_EDGES_WITHOUT_SCIPY:
            self._start_with_bipartite_part()
        for root in range(graph.size):
            if self.mate[root] == EXPOSED:
                search = AlternatingTree(self, root)
                if not (path := search.path()):
                    self.stuck = search
                    break
                self.join(path)

    def __copy__(self) -> "Edmonds":
        twin = Edmonds.__new__(Edmonds)
        vars(twin).update(vars(self), mate=list(self.mate), gone=list(self.gone))
        return twin

    def _start_with_bipartite_part(self) -> None:
        sides = self.graph.parity[self.graph.ends]
        pairs = np.where(sides[:, :1] == 0, self.graph.ends, self.graph.ends[:, ::-1])
        keys = np.unique(pairs[sides[:, 0] != sides[:, 1]] @ [self.graph.size, 1])
        left, right = np.divmod(keys, self.graph.size)
        used = largest_matching(left, right, self.graph.size, self.graph.size)
        self.join(list(zip(left[used].tolist(), right[used].tolist(), strict=True)))

    def join(self, pairs: list[tuple[int, int]]) -> None:
        for u, v in pairs:
            self.mate[u], self.mate[v] = v, u

    def take(self, u: int, v: int) -> bool:
        """Match two neighbours and take them out, if the rest can then still be matched."""
        mate, gone = self.mate, self.gone
        x, y = mate[u], mate[v]
        gone[u] = gone[v] = True
        if x == v:
            return True
        mate[x] = mate[y] = EXPOSED
        if path := AlternatingTree(self, x).path():
            self.join([*path, (u, v)])
            return True
        mate[x], mate[y] = u, v
        gone[u] = gone[v] = False
        return False

    def cycle_through(self, edge: int) -> list[tuple[int, int]]:
        """The unmatched edges of an alternating cycle through a matched edge; or none."""
        u, v = self.graph.ends[edge].tolist()
        self.mate[u] = self.mate[v] = EXPOSED
        cycle = AlternatingTree(self, u).path(avoid=edge)
        self.mate[u], self.mate[v] = v, u
        return cycle
