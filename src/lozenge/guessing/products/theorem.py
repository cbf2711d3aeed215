"""`ProductConjecture`: a product formula in all the parameters of a family."""

from dataclasses import dataclass, field
from typing import Any

from lozenge.algebra.symbolic.expression import name_text
from lozenge.algebra.symbolic.formula import Formula
from lozenge.algebra.symbolic.formula_text import formula_sympy, formula_text, legend
from lozenge.base.errors import LozengeError, require_extra
from lozenge.guessing.conjecture import aligned, values_given
from lozenge.guessing.members import require_member
from lozenge.guessing.points import Point
from lozenge.guessing.products.product_fit import value_at
from lozenge.guessing.products.ranges import Inequality, range_text, residues_text


@dataclass(frozen=True)
class Clause:
    """One formula, and the residue classes of the parameters for which it is claimed."""

    formula: Formula
    modulus: int
    residues: frozenset[Point]

    def covers(self, point: Point) -> bool:
        return tuple(v % self.modulus for v in point) in self.residues


@dataclass(frozen=True)
class ProductConjecture:
    """A guessed formula in several parameters, or by volume. It is not proved.

    Call it with a value for each parameter. By volume that gives the coefficients of the series.
    `used` members in its range chose the formula, and it gives them all. It was then `confirmed`
    on further ones, of which `distant` lie beyond all of those.
    """

    parameters: tuple[str, ...]
    _clauses: tuple[Clause, ...]
    _bounds: tuple[Inequality, ...]
    _q: bool
    used: int = field(compare=False)
    confirmed: int = field(compare=False)
    distant: int = field(compare=False)
    _notation: str | None = field(default=None, compare=False)

    @property
    def formula(self) -> str:
        """The formula as text; with residue classes, their equations."""
        if len(self._clauses) == 1:
            return self._sides(False)[0][1]
        return "; ".join(self._equations())

    def latex(self) -> str:
        """The equations, as an `aligned` environment."""
        return aligned(self._sides(True))

    def sympy(self) -> Any:
        """The formula in SymPy: `subs` and then `doit` evaluate it. Needs the `sympy` extra."""
        require_extra("sympy", "sympy")
        import sympy

        def where(clause: Clause) -> Any:
            mods = [sympy.Mod(sympy.Symbol(name), clause.modulus) for name in self.parameters]
            return sympy.Or(*(sympy.And(*map(sympy.Eq, mods, r)) for r in sorted(clause.residues)))

        forms = [formula_sympy(clause.formula, self._q) for clause in self._clauses]
        if len(forms) == 1:
            return forms[0]
        return sympy.Piecewise(*zip(forms, map(where, self._clauses), strict=True))

    def to_dict(self) -> dict[str, Any]:
        """The facts, ready for JSON."""
        return {
            "status": "conjecture",
            "kind": "q-product" if self._q else "product",
            "parameters": list(self.parameters),
            "formula": self.formula,
            "cases": [{"formula": text, "range": where} for _, text, where in self._sides(False)],
            "where": self._legend(),
            "latex": self.latex(),
            "used": self.used,
            "confirmed": self.confirmed,
            "distant": self.distant,
        }

    def _legend(self) -> list[str]:
        return legend((clause.formula for clause in self._clauses), self._q)

    def _sides(self, latex: bool) -> list[tuple[str, str, str]]:
        names = self.parameters
        arguments, bounds = (
            ",".join(name_text(n, latex) for n in names),
            range_text(self._bounds, names, latex),
        )
        return [
            (
                arguments,
                formula_text(clause.formula, names, latex, self._q),
                ", ".join(
                    filter(
                        None, [bounds, residues_text(clause.residues, clause.modulus, names, latex)]
                    )
                ),
            )
            for clause in self._clauses
        ]

    def _equations(self) -> list[str]:
        return ["M({}) = {}  for {}".format(*sides) for sides in self._sides(False)]

    def __call__(self, /, *given: int, **named: int) -> Any:
        point = values_given(self.parameters, given, named)
        values = dict(zip(self.parameters, point, strict=True))
        clause = next((clause for clause in self._clauses if clause.covers(point)), None)
        inside = min(point) >= 0 and all(bound.holds(point) for bound in self._bounds)
        value = None
        if clause and inside:
            require_member(self._notation, values)
            value = value_at(clause.formula, self.parameters, point, self._q)
        if value is None:
            place = ", ".join(f"{name} = {v}" for name, v in values.items())
            ranges = [where for _, _, where in self._sides(False)]
            bounds = ranges[0] if len(ranges) == 1 else "that of its cases"
            raise LozengeError(f"the conjecture says nothing at {place}; its range is {bounds}")
        return value.coefficients() if self._q else value

    def __repr__(self) -> str:
        lines = ["Conjecture, not proved:", *(f"  {equation}" for equation in self._equations())]
        lines += [f"  where {meaning}" for meaning in self._legend()]
        lines.append(
            f"Fitted to {self.used:,} members, and confirmed on {self.confirmed:,} more, "
            f"{self.distant:,} of them outside the fitted range."
        )
        return "\n".join(lines)
