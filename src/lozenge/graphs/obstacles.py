"""Why a graph has no perfect matching, in words."""

from collections.abc import Callable

import numpy as np

from lozenge.base.words import plural
from lozenge.graphs.dimer_model import DimerModel, Piece
from lozenge.graphs.graph import ADDED, Graph

_MOST_NAMED = 6


def why_unmatched(graph: Graph, noun: str, name: Callable[[int], str]) -> str:
    """For a graph that has none. `noun` is the word for a vertex, and `name` names one by id."""

    def number(n: int) -> str:
        return f"{n:,} vertices" if noun == "vertex" and n != 1 else plural(n, noun)

    if DimerModel(graph.reweighted(np.ones_like(graph.weights))).exist:
        return "each one uses an edge of weight 0"
    pieces = [Piece(part, by_signs=False) for part in graph.components()]
    piece = next(piece for piece in pieces if not piece.has_matching)
    ids, size = piece.graph.vertex_ids, piece.graph.size
    subject = "it" if len(pieces) == 1 else f"the piece that holds {noun} {name(ids[0])}"
    if size == 1:
        return f"{noun} {name(ids[0])} has no neighbour to pair with"
    if size % 2:
        return f"{subject} has {number(size)}, an odd number"
    if piece.excess:
        more, fewer = (size + piece.excess) // 2, (size - piece.excess) // 2
        return f"in two colours, as on a chessboard, {subject} has {number(more)} against {fewer:,}"
    # Tutte's barrier: the inner vertices of a search that is stuck. Each can serve one odd piece.
    search = piece.edmonds.stuck
    assert search
    barrier = ids[sorted(search.before.keys() - search.outer)].tolist()
    if ADDED in barrier or ADDED in ids[list(search.outer)]:
        return "no choice along the free boundary leaves a rest that can be matched"
    names = [*map(name, barrier[:_MOST_NAMED]), *(["..."] if len(barrier) > _MOST_NAMED else [])]
    return (
        f"without {number(len(barrier))}, {', '.join(names)}, there are at least "
        f"{len(barrier) + 1:,} odd pieces, and each needs one of those"
    )
