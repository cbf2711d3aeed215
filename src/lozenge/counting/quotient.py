"""Products, quotients and sums of counts. What formulas give cancels before it is multiplied."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cached_property

from flint import fmpq

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.numbers.factored import ZERO, Factored, multiplied, raised
from lozenge.atlas.status import PROVED
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost
from lozenge.counting.plans import Plan


class ZeroQuotient(LozengeError):
    def __init__(self, message: str = "it divides by the count of a region with no tiling") -> None:
        super().__init__(message)


class CombinedPlan(Plan):
    """Arithmetic on the counts of other plans. It may be negative, and `factored` has no sign."""

    def __init__(self, plans: Sequence[Plan]) -> None:
        status = next((chosen.status for chosen in plans if chosen.status != PROVED), PROVED)
        methods = (name for chosen in plans for name in chosen.method.split("+") if name)
        cost = sum((chosen.cost for chosen in plans), Cost(0))
        super().__init__("+".join(dict.fromkeys(methods)), cost, self.value, status=status)

    def _combine(self) -> tuple[Factored, Exact]:
        """For `split`. The first is never 0, and the second has the sign."""
        raise NotImplementedError

    @cached_property
    def _split(self) -> tuple[Factored, Exact]:
        return self._combine()

    def split(self) -> tuple[Factored, Exact]:
        return self._split

    def value(self) -> Exact:
        return multiplied(*self.split())

    def log(self) -> Decimal:
        if is_negative(self):
            raise LozengeError(
                "the value is negative, so it has no logarithm; change its sign, or leave --log out"
            )
        return super().log()


def is_negative(chosen: Plan) -> bool:
    return isinstance(chosen, CombinedPlan) and chosen.split()[1] < 0


class QuotientPlan(CombinedPlan):
    """`scale` times each plan's count to its power."""

    def __init__(self, powers: Iterable[tuple[Plan, int]], scale: Exact = 1) -> None:
        self.powers, self.scale = list(powers), scale
        super().__init__([chosen for chosen, _ in self.powers])

    def _combine(self) -> tuple[Factored, Exact]:
        product, rest = Factored({}), to_fmpq(self.scale)
        for chosen, power in self.powers:
            known, number = chosen.split()
            if known == ZERO:
                known, number = Factored({}), 0
            if not number and power < 0:
                if isinstance(chosen, SumPlan):
                    raise ZeroQuotient("it divides by a sum that is 0")
                raise ZeroQuotient
            product *= raised(known, power)
            rest *= to_fmpq(number) ** power
        return product, exact(rest)


def _common_factor(numbers: Sequence[Factored]) -> Factored:
    """Each base to the least power that it has in any of them."""
    bases = {base for number in numbers for base in number.exponents}
    least = {base: min(number.exponents.get(base, 0) for number in numbers) for base in bases}
    return Factored(least, {base for number in numbers for base in number.unfactored})


class SumPlan(CombinedPlan):
    """The sum of some plans' counts. What their formulas have in common stays factored."""

    def __init__(self, terms: Iterable[Plan]) -> None:
        self.terms = list(terms)
        super().__init__(self.terms)

    def _combine(self) -> tuple[Factored, Exact]:
        splits = (term.split() for term in self.terms)
        terms = [(known, rest) for known, rest in splits if rest and known != ZERO]
        common = _common_factor([known for known, _ in terms])
        parts = (multiplied(known * raised(common, -1), rest) for known, rest in terms)
        return common, exact(sum(map(to_fmpq, parts), fmpq(0)))
