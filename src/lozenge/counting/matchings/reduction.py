"""`Reduction`: a question put to the engine for graphs, and its answers in the user's terms."""

from functools import cached_property
from typing import Any

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact
from lozenge.base.errors import LimitError, LozengeError, brief
from lozenge.base.limits import Cost
from lozenge.counting.question import Question
from lozenge.graphs.dimer_model import MOST_SUBSETS, DimerModel, OutOfReach
from lozenge.graphs.graph import Graph
from lozenge.graphs.methods.embedding import obstruction
from lozenge.graphs.obstacles import why_unmatched
from lozenge.graphs.planar import PlanarGraph, edge_name, from_numbers, numbered
from lozenge.graphs.quotient import quotient
from lozenge.lattice.region import fences_of, lattice_of
from lozenge.lattice.region_graph import RegionGraph
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.subjects import Tiled

_MOST_EDGES_FOR_A_WITNESS = 400  # finding one takes a test of planarity for each edge


def least_cost(question: Question) -> Cost:
    """Known before the graph is built, and for the elimination on the low side."""
    subject = question.subject
    building = Cost(1e-5 * len(subject), 1200 * len(subject))
    if isinstance(subject, PlanarGraph) or not subject:
        return building
    perimeter = lattice_of(subject).perimeter(fences_of(subject))
    size = len(subject) / (12 if question.symmetry else 1)
    return building + Cost(1e-11 * size**2 * len(subject) / perimeter)


class Reduction:
    """`matchings` are those of `graph`, whose edge ids are the orbits of the subject's edges."""

    def __init__(self, question: Question, by_signs: bool = True) -> None:
        self.question, self.by_signs, subject = question, by_signs, question.subject
        self.source: PlanarGraph | RegionGraph
        if isinstance(subject, PlanarGraph):
            self.source, self.graph = subject, numbered(subject)
            self.orbits = self.graph.edge_ids
        else:
            self.source = patch = RegionGraph(subject, question.free)
            symmetries = [patch.permutation(name) for name in question.symmetry]
            self.graph, self.orbits = quotient(patch.graph, symmetries, patch.optional)
        self.dimers = DimerModel(self.graph, by_signs)

    def _vertex(self, vertex: int) -> str:
        if isinstance(self.source, RegionGraph):
            return str(self.source.vertex_name(vertex))
        return brief(self.source.vertices[vertex])

    def _refusal(self, piece: Graph) -> LozengeError:
        if not self.by_signs:
            return LimitError(
                f"enumerating is past the limit of 400 vertices in a piece, or {MOST_SUBSETS:,} "
                "partial matchings; use method kasteleyn or auto"
            )
        if self.question.free:
            return LozengeError("the free edges must lie on one outer boundary; free fewer sides")
        witness = ""
        if len(piece.ends) <= _MOST_EDGES_FOR_A_WITNESS:
            kind, corners = obstruction(piece)
            witness = (
                f" (paths join {', '.join(map(self._vertex, piece.vertex_ids[corners]))} as {kind})"
            )
        return LozengeError(
            f"the graph is not planar{witness}, and is too large to enumerate; remove edges that "
            "cross, or use a smaller graph"
        )

    @cached_property
    def cost(self) -> Cost:
        """Of counting. A graph that is out of reach is refused here."""
        try:
            return self.dimers.cost()
        except OutOfReach as error:
            raise self._refusal(error.graph) from None

    @property
    def method(self) -> str:
        enumerated = self.dimers.exist and not all(p.is_signed for p in self.dimers.pieces)
        return "enumerate" if enumerated or not self.by_signs else "kasteleyn"

    def reason(self) -> str | None:
        """Why there is no matching, if there is none."""
        if self.dimers.exist:
            return None
        subject = self.question.subject
        if self.question.symmetry:
            plain = Reduction(Question(subject, free=self.question.free)).reason()
            return plain or f"none has the symmetry {', '.join(self.question.symmetry)}"
        noun = "cell" if isinstance(subject, Cells) else "triangle"
        noun = "vertex" if isinstance(subject, PlanarGraph) else noun
        graph = self.graph.with_edges(~self.graph.is_loop) if noun == "vertex" else self.graph
        return why_unmatched(graph, noun, self._vertex)

    def require_matching(self) -> None:
        if reason := self.reason():
            lack = "graph has no perfect matching" if self.source is self.question.subject else None
            raise LozengeError(f"the {lack or 'region has no tiling'}: {reason}")

    def _edges(self, orbits: list[int]) -> Array:
        return np.flatnonzero(np.isin(self.orbits, orbits))

    def names(self, edges: Array) -> list[Any]:
        if isinstance(self.source, RegionGraph):
            return self.source.names(edges)
        return [edge_name(self.source, edge) for edge in edges.tolist()]

    def tiled(self, orbits: list[int], origin: dict[str, object]) -> Tiled:
        if isinstance(self.source, RegionGraph):
            return self.source.tiled(self._edges(orbits), origin)
        return from_numbers(self.source, orbits, origin)

    def forced(self) -> list[Any]:
        return self.names(self._edges(self.dimers.forced()))

    def probabilities(self) -> dict[Any, Exact]:
        chances = self.dimers.probabilities()
        names = self.names(np.arange(len(self.orbits)))
        return {
            name: chances.get(o, 0) for name, o in zip(names, self.orbits.tolist(), strict=True)
        }


def tileable_reduction(question: Question, work: str, force: bool | None = None) -> Reduction:
    """A model that has a matching, for some work that needs one."""
    least_cost(question).check(work, "use a smaller region", force)
    model = Reduction(question)
    model.require_matching()
    return model
