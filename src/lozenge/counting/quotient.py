"""Products and quotients of counts, in which what formulas give cancels before it is multiplied."""

from collections.abc import Iterable

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.numbers.factored import ZERO, Factored, multiplied, raised
from lozenge.atlas.status import PROVED
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost
from lozenge.counting.plans import Plan


class ZeroQuotient(LozengeError):
    def __init__(self, message: str = "it divides by the count of a region with no tiling") -> None:
        super().__init__(message)


class QuotientPlan(Plan):
    """`scale` times each plan's count to its power."""

    def __init__(self, powers: Iterable[tuple[Plan, int]], scale: Exact = 1) -> None:
        self.powers, self.scale = list(powers), scale
        plans = [chosen for chosen, _ in self.powers]
        status = next((chosen.status for chosen in plans if chosen.status != PROVED), PROVED)
        method = "+".join(dict.fromkeys(chosen.method for chosen in plans))
        cost = sum((chosen.cost for chosen in plans), Cost(0))
        super().__init__(method, cost, self.value, status=status)

    def split(self) -> tuple[Factored, Exact]:
        product, rest = Factored({}), to_fmpq(self.scale)
        for chosen, power in self.powers:
            known, number = chosen.split()
            if known == ZERO:
                known, number = Factored({}), 0
            if not number and power < 0:
                raise ZeroQuotient
            product *= raised(known, power)
            rest *= to_fmpq(number) ** power
        return product, exact(rest)

    def value(self) -> Exact:
        return multiplied(*self.split())
