"""The plans for dominoes, graphs and symmetric tilings, and for a region's second opinion."""

from functools import cached_property

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.numbers.factored import Factored
from lozenge.atlas.hexagons.symmetric_hexagon import symmetric_tilings
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost
from lozenge.counting.matchings.reduction import Reduction, least_cost
from lozenge.counting.plans import Plan, ProductPlan
from lozenge.counting.question import Question
from lozenge.lattice.square.aztec import aztec_around, aztec_order
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.triangular.region import Region


class MatchingPlan(Plan):
    """Kasteleyn's signs and a sparse elimination; or without `by_signs`, enumeration."""

    def __init__(self, question: Question, by_signs: bool = True) -> None:
        self.question, self.by_signs = question, by_signs
        method, cost = "kasteleyn" if by_signs else "enumerate", least_cost(question)
        if cost.within_limits:
            cost, method = Cost(1e-5 * len(question.subject)) + self.model.cost, self.model.method
        has_paths = isinstance(question.subject, Region) and not question.conditions
        cure = "use --method auto" if has_paths else "use a smaller one"
        super().__init__(method, cost, self._count, cure)

    @cached_property
    def model(self) -> Reduction:
        return Reduction(self.question, self.by_signs)

    def _count(self) -> Exact:
        self.model.cost.check(f"counting by {self.method}", self.cure, force=True)
        return self.model.dimers.count()


class BurnsidePlan(Plan):
    """The number of classes is the mean, over the group, of the tilings that an element fixes."""

    def __init__(self, terms: list[tuple[Plan, int]]) -> None:
        """Each plan comes with the number of elements that it stands for."""
        self.terms = terms
        methods = "+".join(dict.fromkeys(term.method for term, _ in terms))
        cost = sum((term.cost for term, _ in terms), Cost(0))
        super().__init__(methods, cost, self._mean, "use a smaller region", terms[0][0].status)

    def _mean(self) -> Exact:
        total = sum(times * term.value(force=True) for term, times in self.terms)
        return exact(to_fmpq(total) / sum(times for _, times in self.terms))


def _product(question: Question) -> ProductPlan | None:
    subject = question.subject
    if isinstance(subject, Cells) and not question.conditions and aztec_order(subject) is not None:
        n, _ = aztec_around(subject)
        story = f"2^(n(n+1)/2) for the Aztec diamond of order n = {n} (Elkies et al.)"
        return ProductPlan(Factored({2: n * (n + 1) // 2}), story)
    if isinstance(subject, Region) and not question.free:
        found = symmetric_tilings(subject, question.symmetry)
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
