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

    def is_stated_by_exceptions(self, names: Sequence[str]) -> bool:
        if not self.excepting:
            return False
        return len(excepting_text(self.excepting, names)) < len(range_text(self.parts, names))

    def range_text(self, names: Sequence[str], latex: bool = False) -> str:
        if self.excepting and self.is_stated_by_exceptions(names):
            return excepting_text(self.excepting, names, latex)
        return range_text(self.parts, names, latex)

    def sympy_condition(self, names: Sequence[str]) -> "Basic":
        return range_sympy(self.parts, names)
