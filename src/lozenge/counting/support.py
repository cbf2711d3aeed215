"""Whether there is a tiling at all, and which edges they all have: for regions and for graphs."""

from typing import Any

from lozenge.base.limits import Cost
from lozenge.counting.matchings.reduction import Reduction
from lozenge.counting.question import Names, Question, as_question, asked
from lozenge.lattice.triangular import matching
from lozenge.lattice.triangular.region import Region


def reason_for_none(value: object) -> str | None:
    question = as_question(value)
    subject = question.subject
    if isinstance(subject, Region) and not question.free:
        reason = matching.why_untileable(subject)
        if reason or not question.symmetry:
            return reason
    return _model(Question(subject, question.symmetry, question.free)).reason()


def _model(question: Question) -> Reduction:
    size = len(question.subject)
    Cost(1e-5 * size + 1e-8 * size**1.5, 1200 * size).check("finding a tiling", "use a smaller one")
    return Reduction(question)


def why_untileable(region: Any, *, symmetry: Names = None, free: Names = None) -> str | None:
    """The reason why a region or a graph has no tiling of positive weight, or None if it has one.

    >>> why_untileable(H(5, 5, 3))
    '3 more up triangles than down'
    >>> why_untileable(rectangle(3, 3))
    'it has 9 cells, an odd number'
    """
    return reason_for_none(asked(region, symmetry, free))


def forced_edges(graph: Any) -> list[Any]:
    """The edges of a graph, or the dominoes or lozenges of a region, that every matching has.

    >>> forced_edges(PlanarGraph([(1, 2), (2, 3), (3, 1), (3, 4)]))
    [(1, 2), (3, 4)]
    """
    if isinstance(graph, Region):
        return matching.forced_lozenges(graph)
    model = _model(as_question(graph))
    model.require_matching()
    return model.forced()
