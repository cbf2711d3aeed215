"""Triangles and rhombi."""

from lozenge.base.limits import length
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.windows import Windowed


def triangle(n: int) -> Region:
    """The triangle of side n that points up, with its base starting at (0, 0)."""
    n = length(n, "n")
    return Windowed(Outline(n, 0, n, 0, n, 0), (), f"triangle({n})").region()


def rhombus(a: int, b: int) -> Region:
    """The parallelogram with sides E a and NE b from (0, 0)."""
    a, b = length(a, "a"), length(b, "b")
    return Windowed(Outline(a, b, 0, a, b, 0), (), f"rhombus({a},{b})").region()
