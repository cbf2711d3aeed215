"""`Case`: one formula of a conjecture, and the values of the parameters for which it is claimed."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from lozenge.families.points import Point
from lozenge.guessing.valuations import Number

if TYPE_CHECKING:
    from sympy import Basic


class Equation(NamedTuple):
    """M(arguments) = formula, for the values that `where` describes. All are text, or LaTeX."""

    arguments: str
    formula: str
    where: str


class Case(Protocol):
    @property
    def kind(self) -> str:
        """As for `Conjecture.kind`."""

    @property
    def modulus(self) -> int:
        """The case is for some residue classes of the parameters modulo this."""

    def claims(self, point: Point) -> bool: ...

    def value(self, names: Sequence[str], point: Point) -> Number | None:
        """None where the formula has no value."""

    def equation(self, names: Sequence[str], latex: bool) -> Equation: ...

    def range_text(self, names: Sequence[str]) -> str: ...

    def sympy(self, names: Sequence[str]) -> "Basic":
        """The formula."""

    def sympy_condition(self, names: Sequence[str]) -> "Basic":
        """It tells this case from the others."""
