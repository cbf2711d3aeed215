"""The kinds of formula that a sequence can have, behind one interface."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.algebra.symbolic.expression import amount_text, variable
from lozenge.algebra.symbolic.formula import Formula
from lozenge.algebra.symbolic.formula_text import formula_sympy, formula_text, legend
from lozenge.algebra.symbolic.polynomial import Polynomial
from lozenge.guessing.case import Equation
from lozenge.guessing.points import Point
from lozenge.guessing.sequences.closed_form import Term

if TYPE_CHECKING:
    from sympy import Basic

Terms = dict[int, Exact]
"""The terms of a sequence, by the value of its parameter."""


@dataclass(frozen=True)
class Span:
    """The values n = modulus * m + residue, for m from `first` to `last`."""

    modulus: int
    residue: int
    first: int
    last: int | None = None

    def __contains__(self, n: int) -> bool:
        m, residue = divmod(n, self.modulus)
        return residue == self.residue and self.first <= m and (self.last is None or m <= self.last)

    def text(self, name: str, latex: bool, in_m: bool = False) -> str:
        scale, shift = (1, 0) if in_m else (self.modulus, self.residue)
        at_least, at_most = (r"\ge", r"\le") if latex else (">=", "<=")
        where = f"{name} {at_least} {scale * self.first + shift}"
        if self.last is not None:
            low, high = (scale * m + shift for m in (self.first, self.last))
            where = f"{low} {at_most} {name} {at_most} {high}"
        if scale == 1:
            return where
        if latex:
            return rf"{where}, {name} \equiv {self.residue} \pmod{{{self.modulus}}}"
        return f"{where}, {name} = {self.residue} mod {self.modulus}"


class Form(ABC):
    kind = "product"

    @abstractmethod
    def value(self, n: int) -> Exact: ...

    @abstractmethod
    def text(self, name: str, latex: bool) -> str: ...

    @abstractmethod
    def sympy(self, name: str) -> "Basic": ...

    def equation(self, name: str, span: Span, latex: bool) -> Equation:
        return Equation(name, self.text(name, latex), span.text(name, latex))

    def remarks(self, name: str) -> list[str]:
        """What a reader needs besides the equation."""
        return []


@dataclass(frozen=True)
class PolynomialForm(Form):
    polynomial: Polynomial
    kind = "polynomial"

    def value(self, n: int) -> Exact:
        return self.polynomial(n)

    def text(self, name: str, latex: bool) -> str:
        return self.polynomial.latex() if latex else str(self.polynomial)

    def sympy(self, name: str) -> "Basic":
        return self.polynomial.sympy()


@dataclass(frozen=True)
class TermForm(Form):
    """A product in m, where n = modulus * m + residue."""

    term: Term
    modulus: int
    residue: int

    def _names(self, name: str) -> list[str]:
        """The formula's variable, and then letters for its product signs."""
        letters = [letter for letter in "mijkh" if letter != name]
        return [name, *(c for c in letters if c != "m")] if self.modulus == 1 else letters

    def value(self, n: int) -> Exact:
        return exact(self.term.value(n // self.modulus))

    def text(self, name: str, latex: bool) -> str:
        return self.term.text(self._names(name), latex)

    def sympy(self, name: str) -> "Basic":
        import sympy

        n, *letters = map(sympy.Symbol, [name, *self._names(name)[1:]])
        return self.term.sympy([(n - self.residue) / self.modulus, *letters])

    def equation(self, name: str, span: Span, latex: bool) -> Equation:
        m = self._names(name)[0]
        argument = amount_text(self.modulus * variable(m) + self.residue)
        return Equation(argument, self.text(name, latex), span.text(m, latex, in_m=True))


@dataclass(frozen=True)
class ProductForm(Form):
    formula: Formula
    name: str

    def value(self, n: int) -> Exact:
        return self.formula.at({self.name: n}).value()

    def text(self, name: str, latex: bool) -> str:
        return formula_text(self.formula, [name], latex)

    def sympy(self, name: str) -> "Basic":
        return formula_sympy(self.formula)

    def remarks(self, name: str) -> list[str]:
        return legend([self.formula])


@dataclass(frozen=True)
class Piece:
    """One case of a sequence: its formula, and how many terms chose it and confirmed it."""

    span: Span
    form: Form
    used: int
    confirmed: int

    @property
    def kind(self) -> str:
        return self.form.kind

    @property
    def modulus(self) -> int:
        return self.span.modulus

    def claims(self, point: Point) -> bool:
        return point[0] in self.span

    def value(self, names: Sequence[str], point: Point) -> Exact:
        return self.form.value(point[0])

    def equation(self, names: Sequence[str], latex: bool) -> Equation:
        return self.form.equation(names[0], self.span, latex)

    def range_text(self, names: Sequence[str]) -> str:
        return self.span.text(names[0], latex=False)

    def sympy(self, names: Sequence[str]) -> "Basic":
        return self.form.sympy(names[0])

    def sympy_condition(self, names: Sequence[str]) -> "Basic":
        import sympy

        return sympy.Eq(sympy.Mod(sympy.Symbol(names[0]), self.modulus), self.span.residue)
