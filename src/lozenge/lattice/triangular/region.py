"""`Region`: an immutable set of unit triangles, with weights on lozenge positions."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Self

from lozenge.algebra.arrays import Array
from lozenge.base.display import Displayed
from lozenge.base.errors import LozengeError, brief, integer
from lozenge.lattice import runs
from lozenge.lattice.frame import Frame
from lozenge.lattice.recipe import Recipe
from lozenge.lattice.region import LatticeRegion, Weights, built, not_a_region
from lozenge.lattice.triangular.frame import TriangleFrame
from lozenge.lattice.triangular.geometry import Lozenge
from lozenge.lattice.weights import WeightRule


class Region(LatticeRegion):
    """A finite set of unit triangles (x, y), with optional weights on lozenge positions.

    Give the triangles one by one, or as `rows` of (y, first x, last x), or both. `weights` maps
    lozenges (x, y, x2, y2) to non-negative rationals; the weight is 1 elsewhere. A region that is
    given as the triangles keeps its weights, where `weights` has no other.

    Regions are immutable and hashable, and work with `len`, `in`, iteration, `-`, `|` and `&`. What
    is subtracted may be a region, a window, dents, a centred shape, or a list of those.

    >>> ring = Region(rows=[(0, 0, 2), (1, 0, 2)], weights={(1, 0, 0, 0): "1/2"})
    >>> len(ring), (2, 1) in ring, count(ring)
    (6, True, Fraction(3, 2))
    """

    __slots__ = ()
    _frame_type = TriangleFrame

    def __init__(
        self,
        triangles: Iterable[Sequence[int]] = (),
        *,
        rows: Iterable[Sequence[int]] = (),
        weights: Weights = (),
    ) -> None:
        super().__init__(triangles, rows, weights)

    @property
    def imbalance(self) -> int:
        """The number of up triangles less the number of down triangles."""
        return runs.surplus(self._fences)

    def rotated(self, sixths: int = 1) -> Self:
        """Turned anticlockwise about the origin, by this many sixths of a full turn."""
        return self._turned(integer(sixths, "the number of sixths"))

    def weighted(
        self, left: WeightRule = 1, right: WeightRule = 1, vertical: WeightRule = 1
    ) -> Self:
        """With the weight of each lozenge position multiplied by what is given for its kind.

        That is a rational; or a periodic table, whose entry [i][j] is for the rows y = i and, along
        a row, the j-th up triangle from the line x = y; or a function of the position
        (x, y, x2, y2), or of its up triangle (x, y). A flat list is a table of one row.

        >>> count(hexagon(2).weighted(vertical="1/2")), count(hexagon(1).weighted(left=[[2], [3]]))
        (Fraction(5, 4), 5)
        """
        return self._weighted({"left": left, "right": right, "vertical": vertical})

    def _call_that_lists(self) -> str:
        return f"Region(rows={[list(row) for row in self.rows]}".replace(" ", "")


def from_fences(
    fences: Array,
    weights: Mapping[Lozenge, Fraction] | None = None,
    recipe: Recipe | None = None,
    frame: Frame | None = None,
) -> Region:
    """As `built`."""
    return built(Region, fences, weights, recipe, frame)


def as_region(value: object) -> Region:
    """`value`, which must be a Region."""
    if isinstance(value, Region):
        return value
    if isinstance(value, Displayed):
        raise LozengeError(
            f"expected a Region, not {brief(value)}; this is only for regions of triangles"
        )
    raise not_a_region(value, "a Region")
