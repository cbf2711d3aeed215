"""`Cells`: an immutable set of unit squares, with weights on domino positions."""

from collections.abc import Iterable, Sequence
from typing import Self

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import integer
from lozenge.base.limits import length
from lozenge.lattice import runs
from lozenge.lattice.recipe import Recipe, written
from lozenge.lattice.region import LatticeRegion, Weights, built
from lozenge.lattice.square.frame import SquareFrame
from lozenge.lattice.weights import WeightRule


class Cells(LatticeRegion):
    """A region of unit squares, as `rectangle`, `aztec`, `polygon` and `cells` give.

    It is built, and works, as a `Region` does. Its weights are on dominoes (x, y, x2, y2).

    >>> board = rectangle(8, 8) - cells([(0, 0), (7, 7)])
    >>> len(board), count(board)
    (62, 0)
    """

    __slots__ = ()
    _frame_type = SquareFrame

    def __init__(
        self,
        cells: Iterable[Sequence[int]] = (),
        *,
        rows: Iterable[Sequence[int]] = (),
        weights: Weights = (),
    ) -> None:
        super().__init__(cells, rows, weights)

    def rotated(self, quarters: int = 1) -> Self:
        """Turned anticlockwise about the origin, by this many quarters of a full turn."""
        return self._turned(integer(quarters, "the number of quarters"))

    def weighted(self, horizontal: WeightRule = 1, vertical: WeightRule = 1) -> Self:
        """With the weight of each domino position multiplied by what is given for its direction.

        That is a rational; or a periodic table, read as [y][x] at the domino's lower left cell; or
        a function of the position (x, y, x2, y2), or of that cell (x, y). A flat list is a table of
        one row.

        >>> count(rectangle(2, 4).weighted(horizontal=2))
        29
        """
        return self._weighted({"horizontal": horizontal, "vertical": vertical})

    def _as_listed(self) -> Recipe | None:
        return written(repr(self))

    def _call_that_lists(self) -> str:
        if 2 * len(self) <= 3 * len(self.rows):
            return f"cells({[list(cell) for cell in self]}".replace(" ", "")
        return f"cells(rows={[list(row) for row in self.rows]}".replace(" ", "")


def cells(
    cells: Iterable[Sequence[int]] = (),
    *,
    rows: Iterable[Sequence[int]] = (),
    weights: Weights = (),
) -> Cells:
    """The region of these unit squares (x, y), or of `rows` of (y, first x, last x).

    >>> count(cells([(0, 0), (1, 0), (0, 1), (1, 1)]))
    2
    """
    return Cells(cells, rows=rows, weights=weights)


def outlined(fences: Array, notation: str) -> Cells:
    """A shape that is its own frame."""
    return built(Cells, fences, None, written(notation), SquareFrame(fences))


def rectangle(m: int, n: int) -> Cells:
    """The cells with 0 <= x < m and 0 <= y < n.

    >>> count(rectangle(8, 8))
    12988816
    """
    m, n = length(m, "m"), length(n, "n")
    y = np.arange(n)
    first = np.zeros_like(y)
    return outlined(runs.from_rows(y, first, first + m - 1), f"rectangle({m},{n})")
