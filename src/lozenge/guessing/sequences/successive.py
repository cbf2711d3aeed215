"""The values of a product in one parameter, at one value after another.

`Formula.value` factors a number, which suits one large value. A sequence needs hundreds of small
ones, so here the factors are multiplied out, and each product over an index carries on from its
last value. They are the very factors that are printed, so confirming a guess confirms its text.
"""

from flint import fmpq, fmpz

from lozenge.algebra.numbers.exact import to_fmpq
from lozenge.algebra.symbolic.expression import Amount, Expression, number_of
from lozenge.algebra.symbolic.formula import Formula, IndexProduct, Kind


def _at(amount: Amount, n: int) -> fmpq:
    """An amount in one variable, or in none."""
    return amount.polynomial(n) if isinstance(amount, Expression) else to_fmpq(amount)


class Successive:
    """For a formula of powers, plain factors, factorials, and products of those over an index.

    The body of such a product must have no variable but the index.
    """

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.products = [(_Running(over), times) for over, times in formula.products.items()]

    def __call__(self, n: int) -> fmpq:
        value = fmpq(1)
        for base, exponent in self.formula.powers.items():
            value *= to_fmpq(number_of(base)) ** int(_at(exponent, n))
        for (kind, argument), times in self.formula.atoms.items():
            factor = _at(argument, n)
            if kind != Kind.PLAIN:
                assert kind == Kind.FACTORIAL
                factor = fmpq(fmpz.fac_ui(factor.numerator))
            value *= factor**times
        for running, times in self.products:
            value *= running.up_to(int(_at(running.stop, n))) ** times
        return value


class _Running:
    """A product over an index, which remembers the last value that it gave."""

    def __init__(self, over: IndexProduct) -> None:
        self.body = Successive(over.body)
        self.first, self.stop = over.first, over.stop
        self.last = self.first, fmpq(1)

    def up_to(self, stop: int) -> fmpq:
        start, value = self.last
        if start > stop:
            start, value = self.first, fmpq(1)
        for i in range(start, stop):
            value *= self.body(i)
        self.last = max(start, stop), value
        return value
