"""`Spacing`: the one kind of bound that is not linear in the measures."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from lozenge.algebra.symbolic.expression import name_text, variable
from lozenge.algebra.symbolic.formula_sympy import amount_sympy
from lozenge.algebra.symbolic.lists import length_name
from lozenge.families.solving.polyhedra import Constraint
from lozenge.guessing.lists.measures import Measures

if TYPE_CHECKING:
    from sympy import Basic


@dataclass(frozen=True)
class Spacing:
    """The entries of this one of `Measures.pairs` are at least `least` apart."""

    pair: int
    least: int

    def text(self, measures: Measures, latex: bool) -> str:
        one, other = (name_text(name, latex) for name in measures.pairs[self.pair])
        if self.least == 1:
            return rf"{one} \cap {other} = \emptyset" if latex else f"{one} and {other} disjoint"
        names = dict.fromkeys(f"${name}$" if latex else name for name in (one, other))
        words = f"entries of {' and '.join(names)} at least {self.least} apart"
        return rf"\text{{{words}}}" if latex else words

    def sympy(self, measures: Measures) -> "Basic":
        """That no pair of entries is closer."""
        import sympy

        one, other = measures.pairs[self.pair]
        i, j = sympy.symbols("i_ j_")
        distance = sympy.Abs(sympy.IndexedBase(one)[i] - sympy.IndexedBase(other)[j])
        sizes = [amount_sympy(variable(length_name(name))) for name in (one, other)]
        lacking = sympy.Max(self.least - distance, 0)
        total = sympy.Sum(lacking, (i, 0, sizes[0] - 1), (j, 0, sizes[1] - 1))
        # Within one list each entry is also paired with itself.
        return sympy.Eq(total, self.least * sizes[0] if one == other else 0)


Bound = Constraint | Spacing
