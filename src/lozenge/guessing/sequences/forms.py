"""The kinds of formula that a sequence can have, behind one interface."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.algebra.symbolic.expression import amount_text, variable
from lozenge.algebra.symbolic.formula import Formula
from lozenge.algebra.symbolic.formula_sympy import formula_sympy
from lozenge.algebra.symbolic.formula_text import formula_text, legend
from lozenge.algebra.symbolic.polynomial import (
    Coefficients,
    Polynomial,
    factors_text,
    sum_text,
)
from lozenge.base.limits import Cost
from lozenge.families.points import Point
from lozenge.families.range_text import at_least, at_most, range_sympy
from lozenge.families.solving.polyhedra import Congruence, Polyhedron, between
from lozenge.guessing.case import Equation
from lozenge.guessing.sequences.successive import Successive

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

    @property
    def lowest(self) -> int:
        return self.modulus * self.first + self.residue

    @property
    def highest(self) -> int | None:
        return None if self.last is None else self.modulus * self.last + self.residue

    @property
    def polyhedron(self) -> Polyhedron:
        in_class = [Congruence((1,), self.residue, self.modulus)] if self.modulus > 1 else []
        return Polyhedron((*between(self.lowest, self.highest), *in_class))

    def text(self, name: str, latex: bool) -> str:
        low, high = self.lowest, self.highest
        if high is None:
            where = f"{name} {at_least(latex)} {low}"
        else:
            where = f"{low} {at_most(latex)} {name} {at_most(latex)} {high}"
        if self.modulus == 1:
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

    def legend(self) -> list[str]:
        """What its symbols mean."""
        return []

    def remarks(self, name: str) -> list[str]:
        """What else can be said, if it holds for a whole sequence."""
        return []


@dataclass(frozen=True)
class PolynomialForm(Form):
    polynomial: Polynomial
    turned: frozenset[Coefficients] = frozenset()
    """The factors that are written the other way round, as 5 - n."""
    kind = "polynomial"

    def value(self, n: int) -> Exact:
        return self.polynomial(n)

    def text(self, name: str, latex: bool) -> str:
        if not self.turned:
            return self.polynomial.latex() if latex else str(self.polynomial)
        constant, parts = self.polynomial.constant, []
        for factor, exponent in self.polynomial.factors:
            sign = -1 if factor in self.turned else 1
            base = sum_text([sign * c for c in factor], name, latex, rising=sign < 0)
            parts.append((base, base != name, exponent))
            constant *= sign**exponent
        if constant == -1:
            return "-" + factors_text(1, parts, latex)
        return factors_text(constant, parts, latex)

    def sympy(self, name: str) -> "Basic":
        return self.polynomial.sympy()


def _without_nesting(formula: "Basic") -> "Basic":
    """SymPy's `doit` cannot work out a product whose whole body is a product.

    Each index stays below the next one out, so a factor's exponent is the number of such chains.
    """
    import sympy

    def flat(nested: sympy.Product) -> "Basic":
        (index, first, _), *outer = nested.limits
        last = outer[-1][2]
        times = sympy.binomial(last - index, len(outer))
        return sympy.Product(nested.function**times, (index, first, last))

    found: Basic = formula.replace(lambda e: isinstance(e, sympy.Product) and e.limits[1:], flat)
    return found


@dataclass(frozen=True)
class RatioForm(Form):
    """A product that was found from its ratios. It is in m, where n = modulus * m + residue."""

    formula: Formula
    m: str
    """The name of m."""
    modulus: int
    residue: int

    @cached_property
    def _values(self) -> Successive:
        return Successive(self.formula)

    def value(self, n: int) -> Exact:
        return exact(self._values(n // self.modulus))

    def text(self, name: str, latex: bool) -> str:
        return formula_text(self.formula, [self.m], latex, as_built=True)

    def sympy(self, name: str) -> "Basic":
        import sympy

        in_n = (sympy.Symbol(name) - self.residue) / self.modulus
        return _without_nesting(formula_sympy(self.formula)).xreplace({sympy.Symbol(self.m): in_n})

    def equation(self, name: str, span: Span, latex: bool) -> Equation:
        argument = amount_text(self.modulus * variable(self.m) + self.residue)
        # The span may have only some of the values of m, if the terms went in longer steps.
        in_m = replace(
            span, modulus=span.modulus // self.modulus, residue=span.residue // self.modulus
        )
        where = in_m.text(self.m, latex)
        return Equation(argument, self.text(name, latex), where)


@dataclass(frozen=True)
class IndexedForm(RatioForm):
    """It is printed likewise, but the factors under its product sign may have m in them."""

    def value(self, n: int) -> Exact:
        m = n // self.modulus
        Cost(1e-4 * m, 1000 * m).check("writing out the product", "ask for an earlier term")
        return self.formula.at({self.m: m}).value()


@dataclass(frozen=True)
class HyperfactorialForm(Form):
    """A product that was found from the primes in its terms."""

    formula: Formula
    name: str

    def value(self, n: int) -> Exact:
        return self.formula.at({self.name: n}).value()

    def text(self, name: str, latex: bool) -> str:
        return formula_text(self.formula, [name], latex)

    def sympy(self, name: str) -> "Basic":
        return formula_sympy(self.formula)

    def legend(self) -> list[str]:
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
        return range_sympy([self.span.polyhedron], names)


def with_form(piece: Piece, form: Form, terms: Terms) -> Piece:
    """Written in this other way, if that gives all its terms too."""
    if form == piece.form or any(form.value(n) != t for n, t in terms.items() if n in piece.span):
        return piece
    return replace(piece, form=form)


def letters_for(name: str, modulus: int) -> list[str]:
    """The variable of a product, and then the index of each product sign from the outermost in."""
    indices = [letter for letter in "ijkh" if letter != name]
    if modulus == 1:
        return [name, *indices]
    return indices if name == "m" else ["m", *indices]


def sign_of(terms: Terms) -> int:
    """1 if all are positive, -1 if all are negative, and else 0."""
    return all(term > 0 for term in terms.values()) - all(term < 0 for term in terms.values())


def ending_at(pieces: Iterable[Piece], last: int | None) -> list[Piece]:
    """Cut off after this value, unless it is None."""
    kept = []
    for piece in pieces:
        span = piece.span
        if last is not None and (span.highest is None or last < span.highest):
            span = replace(span, last=(last - span.residue) // span.modulus)
        if span.last is None or span.first <= span.last:
            kept.append(replace(piece, span=span))
    return kept


def classes_of(terms: Terms, modulus: int) -> list[Terms]:
    """The terms of each residue class that has any."""
    residues = sorted({n % modulus for n in terms})
    return [{n: term for n, term in terms.items() if n % modulus == r} for r in residues]


def all_or_none(fits: Iterable[Piece | None]) -> list[Piece]:
    """A piece for each class. It gives up at the first class that has none."""
    pieces = []
    for piece in fits:
        if piece is None:
            return []
        pieces.append(piece)
    return pieces
