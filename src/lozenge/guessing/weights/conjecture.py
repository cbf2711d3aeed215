"""A conjecture whose formulas have powers of polynomials in the letters of the weights."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from flint import fmpq

from lozenge.algebra.numbers.exact import Exact, exact, rational, to_fmpq
from lozenge.algebra.symbolic.expression import (
    Amount,
    Expression,
    amount_text,
    name_text,
    number_of,
    substituted,
)
from lozenge.algebra.symbolic.formula import Formula
from lozenge.algebra.symbolic.formula_text import formula_text
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.base.errors import LozengeError, integer
from lozenge.base.limits import Cost
from lozenge.families.points import Point, values_at
from lozenge.families.range_text import at_least
from lozenge.guessing.case import Equation
from lozenge.guessing.conjecture import Argument, Conjecture, ranges_of
from lozenge.guessing.members import require_member
from lozenge.guessing.products.clause import Clause
from lozenge.guessing.weights.splitting import Weights

if TYPE_CHECKING:
    from sympy import Basic


def with_weights(notation: str, weights: Weights) -> str:
    """With each letter as a local name for its value."""
    return "".join(f"{letter} = {value}; " for letter, value in weights.items()) + notation


@dataclass(frozen=True)
class WeightRange:
    """The letters are at least 0, and so are the `signed` weights; or above 0, if it is strict.

    A count is a polynomial in the letters, so an identity holds at 0 too. But there a count may be
    0, so the range of a quotient is strict.
    """

    letters: tuple[str, ...]
    signed: tuple[Expression, ...]
    """The weights that have a negative coefficient."""
    is_strict: bool

    def holds(self, weights: Weights) -> bool:
        values = [*weights.values(), *(number_of(substituted(w, weights)) for w in self.signed)]
        return min(values) > 0 if self.is_strict else min(values) >= 0

    def text(self, latex: bool) -> str:
        letters = ", ".join(name_text(letter, latex) for letter in self.letters)
        sides = [letters, *(amount_text(weight, latex, self.letters) for weight in self.signed)]
        return ", ".join(f"{side} {'>' if self.is_strict else at_least(latex)} 0" for side in sides)


@dataclass(frozen=True)
class WeightedCase:
    """The points of its clause have only the parameters of the `shape`."""

    clause: Clause
    shape: tuple[str, ...]
    weights: WeightRange

    @property
    def kind(self) -> str:
        return self.clause.kind

    @property
    def modulus(self) -> int:
        return self.clause.modulus

    def claims(self, point: Point) -> bool:
        return self.clause.claims(point)

    def value(self, names: Sequence[str], point: Point) -> None:
        """It has none without weights."""

    def value_with(self, point: Point, weights: Weights) -> Exact | None:
        """None where the formula has no value."""
        if self.clause.is_zero:
            return 0
        try:  # the exponents come first, as 0^0 is 1
            powers = Formula(powers=self.clause.formula.powers)
            factors = powers.at(dict(zip(self.shape, point, strict=True))).powers.items()
            product = _product_at(factors, weights)
        except ArithmeticError:
            return None
        rest = replace(self.clause, formula=self.clause.formula / powers).value(self.shape, point)
        return (
            None if rest is None or isinstance(rest, QFactors) else exact(product * to_fmpq(rest))
        )

    def equation(self, names: Sequence[str], latex: bool) -> Equation:
        arguments = ",".join(name_text(name, latex) for name in names)
        formula = formula_text(self.clause.formula, names, latex)
        return Equation(arguments, formula, self.range_text(names, latex))

    def range_text(self, names: Sequence[str], latex: bool = False) -> str:
        of_shape = self.clause.range_text(self.shape, latex)
        return f"{f'({of_shape})' if ' or ' in of_shape else of_shape}, {self.weights.text(latex)}"

    def sympy(self, names: Sequence[str]) -> "Basic":
        return self.clause.sympy(names)

    def sympy_condition(self, names: Sequence[str]) -> "Basic":
        return self.clause.sympy_condition(self.shape)


def _product_at(powers: Iterable[tuple[Amount, Amount]], weights: Weights) -> fmpq:
    """The exponents have no parameter left."""
    factors = [(number_of(substituted(base, weights)), number_of(e)) for base, e in powers]
    if any(e.denominator != 1 for _, e in factors):
        raise ArithmeticError("an exponent is not whole")
    bits = sum(
        abs(int(e)) * (max(map(abs, b.as_integer_ratio())) - 1).bit_length() for b, e in factors
    )
    Cost(1e-7 * min(bits, 10**30), min(bits, 10**30)).check("this value", "use smaller values")
    return math.prod((to_fmpq(base) ** int(e) for base, e in factors), start=fmpq(1))


class WeightedConjecture(Conjecture):
    """Each of its cases is a WeightedCase."""

    def __call__(self, /, *given: Argument, **named: Argument) -> Exact:
        values = self._arguments(given, named)
        cases = [case for case in self._cases if isinstance(case, WeightedCase)]
        shape, allowed = cases[0].shape, cases[0].weights
        point = tuple(integer(values[name], name) for name in shape)
        weights: Weights = {name: exact(rational(values[name], name)) for name in allowed.letters}
        case = next((case for case in cases if case.claims(point)), None)
        if case and self._notation and allowed.holds(weights):
            require_member(with_weights(self._notation, weights), values_at(shape, point))
            if (value := case.value_with(point, weights)) is not None:
                return value
        place = ", ".join(f"{name} = {values[name]}" for name in self.parameters)
        stated = ranges_of(self)[0] if len(cases) == 1 else "that of its cases"
        raise LozengeError(f"the conjecture says nothing at {place}; its range is {stated}")
