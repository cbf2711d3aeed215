"""The kinds of formula that a sequence can have, behind one interface."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.algebra.symbolic.expression import amount_text, variable
from lozenge.algebra.symbolic.formula import Formula
from lozenge.algebra.symbolic.formula_text import formula_sympy, formula_text, legend
from lozenge.algebra.symbolic.polynomial import Polynomial
from lozenge.guessing.sequences.closed_form import Term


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
    def sympy(self, name: str) -> Any: ...

    def sides(self, name: str, span: Span, latex: bool) -> tuple[str, str, str]:
        """The argument, the formula, and the values for which it is claimed."""
        return name, self.text(name, latex), span.text(name, latex)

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

    def sympy(self, name: str) -> Any:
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

    def sympy(self, name: str) -> Any:
        import sympy

        n, *letters = map(sympy.Symbol, [name, *self._names(name)[1:]])
        return self.term.sympy([(n - self.residue) / self.modulus, *letters])

    def sides(self, name: str, span: Span, latex: bool) -> tuple[str, str, str]:
        m = self._names(name)[0]
        argument = amount_text(self.modulus * variable(m) + self.residue)
        return argument, self.text(name, latex), span.text(m, latex, in_m=True)


@dataclass(frozen=True)
class ProductForm(Form):
    formula: Formula
    name: str

    def value(self, n: int) -> Exact:
        return self.formula.at({self.name: n}).value()

    def text(self, name: str, latex: bool) -> str:
        return formula_text(self.formula, [name], latex)

    def sympy(self, name: str) -> Any:
        return formula_sympy(self.formula)

    def remarks(self, name: str) -> list[str]:
        return legend([self.formula])


@dataclass(frozen=True)
class Piece:
    """The formula on one residue class, and how many terms chose it and confirmed it."""

    span: Span
    form: Form
    used: int
    confirmed: int

    def sides(self, name: str, latex: bool) -> tuple[str, str, str]:
        return self.form.sides(name, self.span, latex)
