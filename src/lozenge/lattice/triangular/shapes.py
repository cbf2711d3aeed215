"""Plain shapes: the inside of a boundary walk, triangles and rhombi."""

from collections.abc import Sequence

from lozenge.base.errors import LozengeError
from lozenge.base.limits import length
from lozenge.lattice.coordinates import coordinates
from lozenge.lattice.frame import Frame
from lozenge.lattice.recipe import written
from lozenge.lattice.region import Region, from_fences
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.windows import Windowed
from lozenge.lattice.walks import enclosed, read_walk


def polygon(walk: str, start: Sequence[int] = (0, 0)) -> Region:
    """The inside of a boundary walk from `start`, in either sense of rotation.

    A step is E, NE, NW, W, SW or SE and then its length, by default 1. Brackets repeat.

    >>> polygon("E2 NE2 NW2 W2 SW2 SE2") == hexagon(2)
    True
    >>> count(polygon("E2 NE2 NW2 W2 (SW SE)2"))
    14
    """
    x, y = coordinates(start, 2, "the start (x, y)")
    if (x + y) % 2:
        raise LozengeError(
            f"the start {(x, y)} is not a lattice point: x + y must be even; use {(x - 1, y)} or "
            f"{(x + 1, y)}"
        )
    fences = enclosed(read_walk(walk), (x, y))
    place = f", start=({x},{y})" if x or y else ""
    recipe = written(f'polygon("{" ".join(walk.split())}"{place})')
    return from_fences(fences, None, recipe, Frame(fences))


def triangle(n: int) -> Region:
    """The triangle of side n that points up, with its base starting at (0, 0)."""
    n = length(n, "n")
    return Windowed(Outline(n, 0, n, 0, n, 0), (), f"triangle({n})").region()


def rhombus(a: int, b: int) -> Region:
    """The parallelogram with sides E a and NE b from (0, 0)."""
    a, b = length(a, "a"), length(b, "b")
    return Windowed(Outline(a, b, 0, a, b, 0), (), f"rhombus({a},{b})").region()
