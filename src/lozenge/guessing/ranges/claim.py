"""`Claim`: a product formula for a family, with its range as a union of polyhedra."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lozenge.families.points import Point
from lozenge.families.range_text import excepting_text, range_sympy, range_text
from lozenge.families.solving.exceptions import Excepting
from lozenge.families.solving.polyhedra import Polyhedron
from lozenge.guessing.products.clause import Clause

if TYPE_CHECKING:
    from sympy import Basic


@dataclass(frozen=True)
class Claim(Clause):
    """Its `parts` stand in place of a clause's residues and bounds."""

    parts: tuple[Polyhedron, ...] = ()
    excepting: Excepting | None = None
    """Another way to describe the parts, which is printed if it is shorter."""

    def claims(self, point: Point) -> bool:
        return any(part.holds(point) for part in self.parts)

    def range_text(self, names: Sequence[str], latex: bool = False) -> str:
        other = self.excepting
        if other and len(excepting_text(other, names)) < len(range_text(self.parts, names)):
            return excepting_text(other, names, latex)
        return range_text(self.parts, names, latex)

    def sympy_condition(self, names: Sequence[str]) -> "Basic":
        return range_sympy(self.parts, names)
