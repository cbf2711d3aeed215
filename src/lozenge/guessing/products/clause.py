"""`Clause`: one case of a product formula in several parameters, or by volume."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from lozenge.algebra.symbolic.expression import name_text
from lozenge.algebra.symbolic.formula import Formula
from lozenge.algebra.symbolic.formula_sympy import formula_sympy
from lozenge.algebra.symbolic.formula_text import formula_text, legend
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.families.points import Point, largest, residue_of
from lozenge.families.solving.polyhedra import Inequality
from lozenge.guessing.case import Equation
from lozenge.guessing.conjecture import Conjecture
from lozenge.guessing.products.product_fit import value_at
from lozenge.guessing.ranges.bounds import bounds_text, residues_text
from lozenge.guessing.valuations import Number

if TYPE_CHECKING:
    from sympy import Basic


@dataclass(frozen=True)
class Clause:
    """A formula, for these residue classes of the parameters and within these bounds.

    With `q` each whole number n in the formula stands for the q-integer [n].
    """

    formula: Formula
    q: bool
    modulus: int
    residues: frozenset[Point]
    bounds: tuple[Inequality, ...] = ()

    @property
    def kind(self) -> str:
        return "q-product" if self.q else "product"

    @property
    def is_zero(self) -> bool:
        return 0 in self.formula.powers

    def covers(self, point: Point) -> bool:
        """Whether the point lies in one of the residue classes, whatever the bounds say."""
        return residue_of(point, self.modulus) in self.residues

    def claims(self, point: Point) -> bool:
        is_within = min(point) >= 0 and all(bound.holds(point) for bound in self.bounds)
        return is_within and self.covers(point)

    def value(self, names: Sequence[str], point: Point) -> Number | None:
        if self.is_zero:
            return QFactors({}, ()) if self.q else 0
        return value_at(self.formula, names, point, self.q)

    def equation(self, names: Sequence[str], latex: bool) -> Equation:
        arguments = ",".join(name_text(name, latex) for name in names)
        formula = formula_text(self.formula, names, latex, self.q)
        return Equation(arguments, formula, self.range_text(names, latex))

    def range_text(self, names: Sequence[str], latex: bool = False) -> str:
        bounds = bounds_text(self.bounds, names, latex)
        residues = residues_text(self.residues, self.modulus, names, latex)
        return f"{bounds}, {residues}" if residues else bounds

    def sympy(self, names: Sequence[str]) -> "Basic":
        return formula_sympy(self.formula, self.q)

    def sympy_condition(self, names: Sequence[str]) -> "Basic":
        import sympy

        remainders = [sympy.Mod(sympy.Symbol(name), self.modulus) for name in names]
        each = (sympy.And(*map(sympy.Eq, remainders, residue)) for residue in sorted(self.residues))
        return sympy.Or(*each)


def clause_at(clauses: Iterable[Clause], point: Point) -> Clause | None:
    """The one for the residue class of this point."""
    return next((clause for clause in clauses if clause.covers(point)), None)


def conjecture_of(
    names: tuple[str, ...],
    clauses: Sequence[Clause],
    bounds: Sequence[Inequality],
    used: set[Point],
    confirming: set[Point],
) -> Conjecture:
    """For a table. Its entries `used` chose the clauses, and the others confirm them."""
    bounded = [replace(clause, bounds=tuple(bounds)) for clause in clauses]
    return product_conjecture(names, bounded, used, confirming)


def product_conjecture(
    names: tuple[str, ...], cases: Sequence[Clause], used: set[Point], confirming: set[Point]
) -> Conjecture:
    reach = largest(used)

    def is_distant(point: Point) -> bool:
        return any(value > top for value, top in zip(point, reach, strict=False))

    return Conjecture(
        names,
        used=len(used),
        confirmed=len(confirming),
        distant=sum(map(is_distant, confirming)),
        _cases=tuple(cases),
        _legend=tuple(legend((case.formula for case in cases), cases[0].q)),
    )
