"""A plan for a count: what a method found, what it will cost, and how to finish."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.numbers.factored import Factored, cost_of, log_of
from lozenge.algebra.numbers.factoring import factor_product
from lozenge.atlas.recognition import Reading, recognise
from lozenge.atlas.status import ONLY_CHECKED, PROVED
from lozenge.base.errors import warn
from lozenge.base.limits import Cost
from lozenge.counting.story import Story
from lozenge.lattice.triangular.region import Region


@dataclass
class Plan:
    """A method that gives the number alone. Its factors and logarithm come from the number."""

    method: str
    cost: Cost
    compute: Callable[[], Exact]
    cure: str = "use --method auto"
    status: str = PROVED

    def value(self) -> Exact:
        self.cost.check(f"counting this region by {self.method}", self.cure)
        return self._value

    @cached_property
    def _value(self) -> Exact:
        return self.compute()

    def split(self) -> tuple[Factored, Exact]:
        """The count as what a formula gives, times a rest. In a quotient the first can cancel."""
        return Factored({}), self.value()

    def factored(self) -> Factored:
        return factor_product(*self.split())

    def log(self) -> Decimal:
        return log_of(*self.split())

    def explain(self, story: Story) -> None:
        story.say("Method", self.method)


class ProductPlan(Plan):
    """A product formula, which stays factored unless the number is asked for."""

    def __init__(self, product: Factored, words: str = "", status: str = PROVED) -> None:
        self.product, self.words = product, words
        super().__init__("formula", cost_of(product), product.value, status=status)

    def value(self) -> Exact:
        return self.split()[0].value()

    def split(self) -> tuple[Factored, Exact]:
        return self.product, 1

    def explain(self, story: Story) -> None:
        story.say("Method", f"formula: {self.words}")


class FormulaPlan(ProductPlan):
    """The formula of a family in the atlas."""

    def __init__(self, reading: Reading, region: Region) -> None:
        self.reading, self.region = reading, region
        super().__init__(reading.count(), status=reading.status)

    def split(self) -> tuple[Factored, Exact]:
        if self.status != PROVED:
            name = next(member.name for member in self.reading.members if member.status != PROVED)
            warn(f"this {name}'s count {ONLY_CHECKED}; the method paths does not use it")
        return self.product, 1

    def explain(self, story: Story) -> None:
        from lozenge.counting.formula_story import explain_formula

        explain_formula(story, self.reading, self.region)


def formula_plan(region: Region, thorough: bool = False) -> FormulaPlan | None:
    """The product formula that covers the region, if there is one."""
    reading = recognise(region, thorough)
    return FormulaPlan(reading, region) if reading else None
