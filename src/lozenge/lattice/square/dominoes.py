"""`DominoTiling`: a region of squares covered by dominoes."""

from collections.abc import Iterable, Sequence

from lozenge.lattice.region import not_a_region
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.geometry import Domino
from lozenge.lattice.tiling import LatticeTiling


class DominoTiling(LatticeTiling):
    """A set of dominoes (x, y, x2, y2) that covers a region of squares exactly once.

    With `region` None, the region is what the dominoes cover. Iterating gives the dominoes.

    >>> DominoTiling(rectangle(2, 1), [(1, 0, 0, 0)]).dominoes
    ((0, 0, 1, 0),)
    """

    __slots__ = ()
    _region: Cells

    def __init__(self, region: Cells | None, dominoes: Iterable[Sequence[int]]) -> None:
        if not isinstance(region, Cells | None):
            raise not_a_region(region, "a region of squares")
        super().__init__(Cells() if region is None else region, dominoes, region is None)

    @property
    def region(self) -> Cells:
        """The region that is tiled."""
        return self._region

    @property
    def dominoes(self) -> tuple[Domino, ...]:
        """The dominoes, by the row and then the x of their first cells."""
        return tuple(self)
