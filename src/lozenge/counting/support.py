"""Whether there is a tiling at all, and which edges they all have: for regions and for graphs."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import overload

from lozenge.base.limits import Cost
from lozenge.counting.matchings.reduction import Reduction
from lozenge.counting.question import Names, Question, asked
from lozenge.graphs.planar import Edge, NetworkXGraph, PlanarGraph
from lozenge.lattice.coordinates import Tile
from lozenge.lattice.region import LatticeRegion, without
from lozenge.lattice.subjects import TileableLike
from lozenge.lattice.triangular import matching


def reason_for_none(question: Question) -> str | None:
    if question.for_paths is not None and question.fixed:
        rest, weight = without(question.for_paths, question.fixed)
        if not weight:
            return "they overlap, or one has weight 0"
        reason = matching.why_untileable(rest)
        return reason and f"without them, {reason}"
    if question.triangles is not None and not question.free:
        reason = matching.why_untileable(question.triangles)
        if reason or not question.symmetry:
            return reason
    return _reduction(replace(question, q=Fraction(1))).reason()


def _reduction(question: Question) -> Reduction:
    size = len(question.subject)
    Cost(1e-5 * size + 1e-8 * size**1.5, 1200 * size).check("finding a tiling", "use a smaller one")
    return Reduction(question)


def why_untileable(
    region: TileableLike, *, symmetry: Names = None, free: Names = None
) -> str | None:
    """The reason why a region or a graph has no tiling of positive weight, or None if it has one.

    >>> why_untileable(H(5, 5, 3))
    '3 more up triangles than down'
    >>> why_untileable(rectangle(3, 3))
    'it has 9 cells, an odd number'
    """
    return reason_for_none(asked(region, symmetry, free))


@overload
def forced_edges(graph: LatticeRegion) -> list[Tile]: ...
@overload
def forced_edges(graph: PlanarGraph | NetworkXGraph) -> list[Edge]: ...
def forced_edges(graph: LatticeRegion | TileableLike) -> Sequence[Edge]:
    """The edges of a graph, or the dominoes or lozenges of a region, that every matching has.

    >>> forced_edges(PlanarGraph([(1, 2), (2, 3), (3, 1), (3, 4)]))
    [(1, 2), (3, 4)]
    """
    question = asked(graph)
    if question.triangles is not None:  # this spares building the graph
        return matching.forced_lozenges(question.triangles)
    reduction = _reduction(question)
    reduction.require_matching()
    return reduction.forced()
