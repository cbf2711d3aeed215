"""The plans for dominoes, graphs and symmetric tilings, and for a region's second opinion."""

from dataclasses import replace
from functools import cached_property

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.numbers.factored import Factored
from lozenge.atlas.hexagons.symmetric_hexagon import symmetric_tilings
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost, forcing
from lozenge.base.words import plural
from lozenge.counting.matchings.reduction import Reduction, least_cost
from lozenge.counting.plans import Plan, ProductPlan
from lozenge.counting.question import Question
from lozenge.counting.story import Story
from lozenge.lattice.square.aztec import aztec_order


class MatchingPlan(Plan):
    """Kasteleyn's signs and a sparse elimination; or without `by_signs`, enumeration."""

    def __init__(self, question: Question, by_signs: bool = True) -> None:
        self.question, self.by_signs = question, by_signs
        method, cost = "kasteleyn" if by_signs else "enumerate", least_cost(question)
        if cost.within_limits:
            cost = Cost(1e-5 * len(question.subject)) + self.reduction.cost
            method = self.reduction.method
        cure = "use a smaller one" if question.for_paths is None else "use --method auto"
        super().__init__(method, cost, self._count, cure)

    @cached_property
    def reduction(self) -> Reduction:
        return Reduction(self.question, self.by_signs)

    def _count(self) -> Exact:
        with forcing(True):  # only the machine's memory is left to check
            self.reduction.cost.check(f"counting by {self.method}", self.cure)
        return self.reduction.dimers.count()

    def explain(self, story: Story) -> None:
        graph, dimers = self.reduction.graph, self.reduction.dimers
        if self.question.symmetry:
            story.say("Quotient", "the symmetric tilings are the matchings of a graph of orbits")
        story.say("Graph", f"{graph.size:,} vertices and {len(graph.ends):,} edges")
        if self.method == "enumerate":
            story.say("Method", "enumerate: the graph is not planar, but it is small")
        else:
            story.say("Method", "kasteleyn: signs from the faces, then a determinant or a Pfaffian")
        if dimers.exist:
            left = sum(piece.graph.size for piece in dimers.pieces)
            pieces = plural(len(dimers.pieces), "piece")
            story.say("Pieces", f"without plainly forced edges, {pieces} with {left:,} vertices")


class BurnsidePlan(Plan):
    """The number of classes is the mean, over the group, of the tilings that an element fixes."""

    def __init__(self, terms: list[tuple[Plan, int]]) -> None:
        """Each plan comes with the number of elements that it stands for."""
        self.terms, self.order = terms, sum(times for _, times in terms)
        methods = "+".join(dict.fromkeys(term.method for term, _ in terms))
        cost = sum((term.cost for term, _ in terms), Cost(0))
        super().__init__(methods, cost, self._mean, "use a smaller region", terms[0][0].status)

    def _mean(self) -> Exact:
        with forcing(True):  # the whole cost has been checked
            total = sum(times * term.value() for term, times in self.terms)
        return exact(to_fmpq(total) / self.order)

    def explain(self, story: Story) -> None:
        mean = f"the mean of what each of {self.order} symmetries fixes"
        story.say("Method", f"Burnside's lemma: {mean}")


def _product(question: Question) -> ProductPlan | None:
    if question.is_plain and (n := aztec_order(question.subject)) is not None:
        words = f"2^(n(n+1)/2) for the Aztec diamond of order n = {n} (Elkies et al.)"
        return ProductPlan(Factored({2: n * (n + 1) // 2}), words)
    if question.triangles is not None and replace(question, symmetry=()).is_plain:
        found = symmetric_tilings(question.triangles, question.symmetry)
        return ProductPlan(found[0], f"the product for {found[1]}") if found else None
    return None


def matching_plan(question: Question, method: str) -> Plan:
    if method in ("auto", "formula") and (found := _product(question)):
        return found
    if method in ("auto", "kasteleyn", "enumerate"):
        return MatchingPlan(question, by_signs=method != "enumerate")
    reason = "it is for all the lozenge tilings of a region"
    if method == "formula":
        reason = "here only Aztec diamonds and the symmetry classes of a hexagon have one"
    raise LozengeError(f"method {method} does not apply: {reason}; use method kasteleyn or auto")
