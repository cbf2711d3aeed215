"""`DimerModel`: all that is asked about the perfect matchings of one graph.

The graph is first cut down. Edges of weight 0 go, then the edges that are plainly forced, and what
is left falls into `Piece`s that are matched independently.
"""

import itertools
import math
from collections.abc import Iterator
from copy import copy
from fractions import Fraction
from functools import cached_property

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.base.limits import Cost
from lozenge.base.progress import Step
from lozenge.graphs.free_vertices import without_loops
from lozenge.graphs.graph import ADDED, Graph, peeled
from lozenge.graphs.methods.dissection import Choose, by_subsets, draw_matching
from lozenge.graphs.methods.edmonds import Edmonds
from lozenge.graphs.methods.embedding import kasteleyn_signs
from lozenge.graphs.methods.forced import forced_edges
from lozenge.graphs.methods.listing import every_matching
from lozenge.graphs.methods.pfaffian import Pfaffian, integer_weights
from lozenge.graphs.methods.subsets import Subsets, TooManySubsets

MOST_SUBSETS = 1_000_000  # about three seconds, and 150 MB


class OutOfReach(Exception):
    """A piece is too large to enumerate, and is not planar or was not to be signed."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph


class Piece:
    """A connected graph. In `simple`, parallel edges are merged and their weights added."""

    def __init__(self, graph: Graph, by_signs: bool) -> None:
        self.graph, self.by_signs = without_loops(graph), by_signs
        keys = np.sort(self.graph.ends) @ [self.graph.size, 1]
        _, firsts, self.merged_into = np.unique(keys, return_index=True, return_inverse=True)
        weights = self.graph.weights[firsts]
        for edge in np.setdiff1d(np.arange(len(keys)), firsts).tolist():
            weights[self.merged_into[edge]] += self.graph.weights[edge]
        numbers = np.arange(len(firsts))
        ends, points = self.graph.ends[firsts], self.graph.points
        self.simple = Graph(ends, weights, self.graph.vertex_ids, numbers, points)

    @cached_property
    def edmonds(self) -> Edmonds:
        return Edmonds(self.simple)

    @property
    def excess(self) -> int:
        """How many more vertices one class has than the other; 0 if it is not bipartite."""
        graph = self.simple
        return abs(graph.size - 2 * int(graph.parity.sum())) if graph.is_bipartite else 0

    @cached_property
    def has_matching(self) -> bool:
        return not (self.simple.size % 2 or self.excess or self.edmonds.stuck)

    @cached_property
    def _scaled(self) -> tuple[Array, int]:
        return integer_weights(self.simple)

    @cached_property
    def engine(self) -> Pfaffian | Subsets:
        graph = self.simple
        signs = kasteleyn_signs(graph) if self.by_signs else None
        if signs is not None:
            return Pfaffian(graph.reweighted(self._scaled[0] * signs.astype(object)), self.edmonds)
        try:
            return Subsets(graph.reweighted(self._scaled[0]), MOST_SUBSETS)
        except TooManySubsets:
            raise OutOfReach(graph) from None

    @property
    def is_signed(self) -> bool:
        return isinstance(self.engine, Pfaffian)

    def cost(self) -> Cost:
        return self.engine.cost() if isinstance(self.engine, Pfaffian) else Cost(0)

    def count(self) -> Exact:
        whole = self.engine.count() if isinstance(self.engine, Pfaffian) else self.engine.total
        return exact(to_fmpq(whole) / self._scaled[1])

    @cached_property
    def _subsets(self) -> Subsets | None:
        return self.engine if isinstance(self.engine, Subsets) else by_subsets(self.engine.graph)

    def probabilities(self) -> Iterator[tuple[int, Exact]]:
        """By the id of each edge."""
        if self._subsets:
            totals = self._subsets.edge_totals()
            merged = [exact(Fraction(total, self._subsets.total)) for total in totals]
        else:
            assert isinstance(self.engine, Pfaffian)
            merged = self.engine.probabilities()
        edges = zip(self.graph.edge_ids.tolist(), self.merged_into.tolist(), strict=True)
        for weight, (edge, into) in zip(self.graph.weights, edges, strict=True):
            if weight == self.simple.weights[into]:
                yield edge, merged[into]
            else:
                yield edge, exact(Fraction(merged[into]) * weight / self.simple.weights[into])

    @cached_property
    def _parallel(self) -> list[list[int]]:
        groups: list[list[int]] = [[] for _ in self.simple.ends]
        for edge, into in enumerate(self.merged_into.tolist()):
            groups[into].append(edge)
        return groups

    def draw(self, choose: Choose, step: Step) -> list[int]:
        subsets = self._subsets
        merged = subsets.draw(choose) if subsets else draw_matching(self.engine.graph, choose, step)
        groups = (self._parallel[edge] for edge in merged)
        edges = [group[choose(self.graph.weights[group].tolist())] for group in groups]
        return list(self.graph.edge_ids[edges].tolist())

    def forced(self) -> list[int]:
        groups = (self._parallel[edge] for edge in forced_edges(self.simple, self.edmonds))
        return list(self.graph.edge_ids[[g[0] for g in groups if len(g) == 1]].tolist())

    def listed(self) -> Iterator[list[int]]:
        return every_matching(self.graph, copy(self.edmonds))


def _real(ids: list[int]) -> list[int]:
    return [edge for edge in ids if edge != ADDED] if ADDED in ids else ids


class DimerModel:
    """Edges are given by their ids. Without `by_signs` every piece is enumerated."""

    def __init__(self, graph: Graph, by_signs: bool = True) -> None:
        self.graph = graph
        usable = graph.with_edges(graph.weights != 0)
        forced, core = peeled(usable)
        self._peeled: list[int] = usable.edge_ids[forced].tolist()
        self._weight = usable.weight_of(forced)
        self.pieces = [Piece(part, by_signs) for part in core.components()]

    @cached_property
    def exist(self) -> bool:
        return all(piece.has_matching for piece in self.pieces)

    def cost(self) -> Cost:
        """Of counting."""
        return sum((piece.cost() for piece in self.pieces if self.exist), Cost(0))

    @property
    def bits(self) -> int:
        """About the length of the largest piece's count."""
        engines = (piece.engine for piece in self.pieces)
        return max((engine.bits for engine in engines if isinstance(engine, Pfaffian)), default=0)

    def count(self) -> Exact:
        if not self.exist:
            return exact(0)
        counts = (to_fmpq(piece.count()) for piece in self.pieces)
        return exact(math.prod(counts, start=to_fmpq(self._weight)))

    def probabilities(self) -> dict[int, Exact]:
        found = dict.fromkeys(self.graph.edge_ids.tolist(), exact(0))
        found.update(dict.fromkeys(self._peeled, exact(1)))
        for piece in self.pieces:
            found.update(entry for entry in piece.probabilities() if entry[0] != ADDED)
        return found

    def forced(self) -> list[int]:
        return sorted(_real(self._peeled + [e for piece in self.pieces for e in piece.forced()]))

    def draw(self, choose: Choose, step: Step) -> list[int]:
        return _real(self._peeled + [e for piece in self.pieces for e in piece.draw(choose, step)])

    def listed(self) -> Iterator[list[int]]:
        """Like an odometer, with a wheel for each piece."""
        if not self.exist:
            return
        wheels = [piece.listed() for piece in self.pieces]
        shown = [next(wheel) for wheel in wheels]
        while True:
            yield _real(list(itertools.chain(self._peeled, *shown)))
            for i, piece in enumerate(self.pieces):
                if (following := next(wheels[i], None)) is not None:
                    shown[i] = following
                    break
                wheels[i] = piece.listed()
                shown[i] = next(wheels[i])
            else:
                return
