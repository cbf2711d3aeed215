"""`Reduction`: a question as the dimer model of one graph, and its answers in the user's terms."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from lozenge.algebra.arrays import Array, objects
from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.base.errors import LimitError, LozengeError
from lozenge.base.limits import Cost
from lozenge.counting.question import Question
from lozenge.graphs.dimer_model import MOST_SUBSETS, DimerModel, OutOfReach
from lozenge.graphs.graph import Graph
from lozenge.graphs.methods.embedding import obstruction
from lozenge.graphs.methods.subsets import MOST_VERTICES
from lozenge.graphs.obstacles import why_unmatched
from lozenge.graphs.planar import Edge
from lozenge.graphs.quotient import quotient
from lozenge.lattice.region import fences_of, lattice_of
from lozenge.lattice.subjects import Tiled
from lozenge.lattice.tiling import Origin

if TYPE_CHECKING:
    from lozenge.lattice.volume import Volume

_MOST_EDGES_FOR_A_WITNESS = 400  # finding one takes a test of planarity for each edge
_MOST_SYMMETRIES = 12  # those of a regular hexagon


def least_cost(question: Question) -> Cost:
    """Known before the graph is built, and for the elimination on the low side."""
    size, region = len(question.subject), question.region
    building = Cost(1e-5 * size, 1200 * size)
    if not region:
        return building
    width = size / lattice_of(region).perimeter(fences_of(region))
    orbits = size / (_MOST_SYMMETRIES if question.symmetry else 1)
    return building + Cost(1e-11 * orbits**2 * width)


def _lowered(graph: Graph, exponents: Array) -> Array:
    """Exponents of the edges that are small and not negative, with the same sums up to a constant.

    A matching covers each vertex once. So all the edges at a vertex may give up the same amount.
    """
    shares = np.where(graph.is_loop, exponents, exponents // 2)
    least = np.full(graph.size, shares.max(initial=0))
    np.minimum.at(least, graph.ends.ravel(), np.repeat(shares, 2))
    one, other = least[graph.ends.T]
    return np.asarray(exponents - one - np.where(graph.is_loop, 0, other))


class Reduction:
    """The tilings that are asked for are the matchings of `graph`, with the same weights.

    With q, that holds up to a factor which all tilings share. The ids of the graph's edges are the
    numbers of the *orbits* of the subject's edges under the symmetries.
    """

    def __init__(self, question: Question, by_signs: bool = True) -> None:
        self.question, self.by_signs = question, by_signs
        self.source = question.subject_graph()
        graph = self.source.graph
        if question.fixed:
            graph = graph.requiring(self.source.edges_at(question.fixed))
        self.orbits = graph.edge_ids
        """For each of the subject's edges."""
        if question.symmetry or question.free:
            cells = question.region_graph
            symmetries = [cells.permutation(name) for name in question.symmetry]
            graph, self.orbits = quotient(graph, symmetries, cells.optional)
        self.graph = graph

    @cached_property
    def volume(self) -> "Volume":
        from lozenge.lattice.volume import Volume

        cells = self.question.region_graph
        return Volume(cells.region, cells.freed)

    @cached_property
    def exponents(self) -> Array:
        """For each edge of `graph`. A matching's volume is their sum, plus a constant."""
        by_orbit = np.zeros(len(self.orbits), dtype=np.int64)
        np.add.at(by_orbit, self.orbits, self.volume.exponents(self.question.region_graph.pairs))
        return _lowered(self.graph, by_orbit[self.graph.edge_ids])

    def tilted(self, q: Exact) -> DimerModel:
        """With each edge's weight times q to its exponent."""
        exponents = self.exponents.tolist()
        bits = sum(exponents) * math.log2(max(q.numerator, q.denominator))
        # The count has about a sixth as many bits, and each prime costs a pass over the graph.
        least = Cost(2e-10 * bits * self.graph.size, bits / 2)
        least.check("weighing by q", "use a smaller region, or a q with fewer digits")
        powers = {exponent: q**exponent for exponent in set(exponents)}
        weights = self.graph.weights * objects([powers[exponent] for exponent in exponents])
        return DimerModel(self.graph.reweighted(weights), self.by_signs)

    @cached_property
    def dimers(self) -> DimerModel:
        if self.question.q != 1:
            return self.tilted(self.question.q)
        return DimerModel(self.graph, self.by_signs)

    def _refusal(self, piece: Graph) -> LozengeError:
        if not self.by_signs:
            return LimitError(
                f"enumerating is past the limit of {MOST_VERTICES} vertices in a piece, or "
                f"{MOST_SUBSETS:,} partial matchings; use method kasteleyn or auto"
            )
        if self.question.free:
            return LozengeError("the free edges must lie on one outer boundary; free fewer sides")
        witness = ""
        if len(piece.ends) <= _MOST_EDGES_FOR_A_WITNESS:
            kind, corners = obstruction(piece)
            names = map(self.source.vertex_name, piece.vertex_ids[corners])
            witness = f" (paths join {', '.join(names)} as {kind})"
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
        question = self.question
        if self.dimers.exist:
            return None
        if question.fixed:
            unfixed = Reduction(replace(question, fixed=(), q=Fraction(1))).reason()
            rest = "cannot be covered" + (" symmetrically" if question.symmetry else "")
            return unfixed or f"they overlap, or one has weight 0, or the rest {rest}"
        if question.symmetry:
            plain = Reduction(Question(question.subject, free=question.free)).reason()
            return plain or f"none has the symmetry {', '.join(question.symmetry)}"
        # A loop stands for a free edge; in a user's own graph it is never used.
        graph = self.graph if question.free else self.graph.with_edges(~self.graph.is_loop)
        return why_unmatched(graph, self.source.vertex_noun, self.source.vertex_name)

    def require_matching(self) -> None:
        if reason := self.reason():
            raise self.question.no_tiling(reason)

    def edges(self, orbits: list[int]) -> Array:
        """The subject's edges in these orbits."""
        if not self.question.symmetry:
            return np.array(orbits, dtype=np.int64)
        is_used = np.zeros(len(self.orbits), dtype=bool)
        is_used[orbits] = True
        return np.flatnonzero(is_used[self.orbits])

    def tiled(self, orbits: list[int], origin: Origin) -> Tiled:
        return self.source.tiled(self.edges(orbits), origin)

    def forced(self) -> Sequence[Edge]:
        return self.source.names(self.edges(self.dimers.forced()))

    def probabilities(self) -> dict[Edge, Exact]:
        chances = self.dimers.probabilities()
        names = self.source.names(np.arange(len(self.orbits)))
        by_name = zip(names, self.orbits.tolist(), strict=True)
        return {name: chances.get(orbit, exact(0)) for name, orbit in by_name}


def tileable_reduction(question: Question, work: str) -> Reduction:
    """One that has a matching, for some work that needs one."""
    least_cost(question).check(work, "use a smaller region")
    reduction = Reduction(question)
    reduction.require_matching()
    return reduction
