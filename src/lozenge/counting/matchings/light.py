"""Kasteleyn's method for the many small regions of a guess.

It needs no compiled loops, whose loading takes a second, and no test of planarity.
"""

from dataclasses import replace

import numpy as np

from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.base.limits import Cost
from lozenge.counting.matchings.folding import drawn, is_plane
from lozenge.counting.matchings.plans import MatchingPlan
from lozenge.counting.matchings.propagation import complement
from lozenge.counting.matchings.reduction import Reduction
from lozenge.counting.plans import Plan
from lozenge.counting.question import Question
from lozenge.graphs.dimer_model import Piece
from lozenge.graphs.graph import Graph, peeled
from lozenge.graphs.methods.embedding import kasteleyn_signs

_MOST_CELLS = 25_000  # about a second; the estimate of the cost was fitted up to here


def _matchings(graph: Graph) -> int | None:
    """Of a connected, simple graph with whole weights. None if its drawing is no embedding."""
    if graph.size % 2:
        return 0
    has_row = graph.parity == 0 if graph.is_bipartite else np.ones(graph.size, dtype=bool)
    has_column = ~has_row if graph.is_bipartite else has_row
    if has_row.sum() != has_column.sum():
        return 0
    signs = kasteleyn_signs(graph) if is_plane(graph) else None
    if signs is None:
        return None
    values = np.outer(graph.weights.astype(np.int64) * signs, (1, -1)).ravel()
    tails, heads = graph.ends.ravel(), graph.ends[:, ::-1].ravel()
    darts = has_row[tails]
    row_of, column_of = np.cumsum(has_row) - 1, np.cumsum(has_column) - 1
    entries = np.column_stack([row_of[tails], column_of[heads], values])[darts]
    rows: list[list[tuple[int, int]]] = [[] for _ in range(has_row.sum())]
    for row, column, value in entries.tolist():
        rows[row].append((column, value))
    determinant = abs(complement(rows).det())
    return int(determinant if graph.is_bipartite else determinant.isqrt())


def _count(question: Question) -> Exact:
    graph = Reduction(question).graph
    if question.symmetry:
        graph = drawn(graph, question.region_graph, question.symmetry)
    _, core = peeled(graph)  # all its weights are 1
    total = 1
    for part in core.components():
        of_part = _matchings(Piece(part, by_signs=True).simple)
        if of_part is None:
            return MatchingPlan(question).value()
        total *= of_part
    return exact(total)


def light_plan(question: Question) -> Plan | None:
    """For a small region with no weights, and no condition but a symmetry."""
    region = question.region
    if not region or region.weights or not replace(question, symmetry=()).is_plain:
        return None
    cells = len(region)
    if cells > _MOST_CELLS:
        return None
    return Plan("kasteleyn", Cost(1e-5 * cells + 1e-9 * cells**2), lambda: _count(question))
