"""`Cells`: an immutable set of unit squares, for dominoes. A cell is its lower left corner."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.display import Displayed
from lozenge.base.errors import LozengeError, brief, integer, items
from lozenge.base.limits import coordinate, length
from lozenge.lattice import runs
from lozenge.lattice.coordinates import ROW, coordinates, pack, unpack
from lozenge.lattice.recipe import CALL, Cut, Recipe, after_call, joined, shift_text, written
from lozenge.lattice.region import MIXED, Region, as_run, unit_runs

Cell = tuple[int, int]


class Cells(Displayed):
    """A region of unit squares, as `rectangle`, `aztec` and `cells` give.

    It works with `len`, `in`, iteration, `-`, `|` and `&`. Its frame is what it was first built as.

    >>> board = rectangle(8, 8) - cells([(0, 0), (7, 7)])
    >>> len(board), count(board)
    (62, 0)
    """

    __slots__ = ("_fences", "_frame", "_recipe")
    _fences: Array
    _frame: Array
    """The cells that it was first built as."""
    _recipe: Recipe | None

    def __init__(
        self, cells: Iterable[Sequence[int]] = (), *, rows: Iterable[Sequence[int]] = ()
    ) -> None:
        spans = list(cells.rows) if isinstance(cells, Cells) else unit_runs(cells, "cell")
        spans += [as_run(row) for row in items(rows, "rows")]
        self._fences = runs.from_rows(*np.array(spans, dtype=np.int64).reshape(-1, 3).T)
        self._frame, self._recipe = self._fences, None

    @property
    def rows(self) -> tuple[tuple[int, int, int], ...]:
        """The maximal runs (y, first x, last x), from the bottom left."""
        return tuple(zip(*(part.tolist() for part in runs.to_rows(self._fences)), strict=True))

    def translated(self, dx: int, dy: int) -> "Cells":
        """Moved by dx cells to the right and dy up."""
        shift = pack(coordinate(dx, "dx"), coordinate(dy, "dy"))
        coordinate(np.abs(box_of(self._fences + shift)).max(), "the farthest coordinate")
        recipe = after_call(self._recipe, f"translated({dx},{dy})")
        return cells_from(self._fences + shift, recipe, self._frame + shift)

    def rotated(self, quarters: int = 1) -> "Cells":
        """Turned anticlockwise about the origin, by this many quarters of a full turn."""
        quarters = integer(quarters, "the number of quarters") % 4
        return self._moved(quarters, False, f"rotated({quarters})")

    def reflected(self) -> "Cells":
        """Mirrored in the vertical line x = 0."""
        return self._moved(0, True, "reflected()")

    def _moved(self, quarters: int, mirror: bool, call: str) -> "Cells":
        fences, frame = (
            square_image(part, quarters, mirror) for part in (self._fences, self._frame)
        )
        return cells_from(fences, after_call(self._recipe, call), frame)

    def __len__(self) -> int:
        return runs.size(self._fences)

    def __iter__(self) -> Iterator[Cell]:
        return ((x, y) for y, first, last in self.rows for x in range(first, last + 1))

    def __contains__(self, cell: object) -> bool:
        try:
            return bool(runs.contains(self._fences, pack(*coordinates(cell, 2, "a cell"))))
        except LozengeError:
            return False

    def __sub__(self, other: object) -> "Cells":
        parts = list(cell_subtrahends(other))
        taken = [p._fences if isinstance(p, Cells) else p.placed(self._frame) for p in parts]
        recipe = self._recipe and self._recipe.less(
            [(p._recipe if isinstance(p, Cells) else None) or written(repr(p), CALL) for p in parts]
        )
        return cells_from(runs.difference(self._fences, runs.union(taken)), recipe, self._frame)

    def __or__(self, other: "Cells") -> "Cells":
        return self._join(other, "|") if isinstance(other, Cells) else NotImplemented

    def __and__(self, other: "Cells") -> "Cells":
        return self._join(other, "&") if isinstance(other, Cells) else NotImplemented

    def _join(self, other: "Cells", sign: str) -> "Cells":
        keep = np.logical_or if sign == "|" else np.logical_and
        recipe = joined(self._recipe, sign, other._recipe)
        frame = runs.combine(self._frame, other._frame, keep)
        return cells_from(runs.combine(self._fences, other._fences, keep), recipe, frame)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cells):
            return NotImplemented
        return np.array_equal(self._fences, other._fences)

    def __hash__(self) -> int:
        return hash(self._fences.tobytes())

    def __repr__(self) -> str:
        if self._recipe is not None:
            return str(self._recipe)
        if 2 * len(self) <= 3 * len(self.rows):
            return f"cells({[list(cell) for cell in self]})".replace(" ", "")
        return f"cells(rows={[list(row) for row in self.rows]})".replace(" ", "")


@dataclass(frozen=True)
class CentredCells:
    shape: Cells
    shift: Cell = (0, 0)

    def __repr__(self) -> str:
        return f"centred({self.shape!r}){shift_text(*self.shift)}"

    def translated(self, dx: int, dy: int) -> "CentredCells":
        """Off the centre by dx cells to the right and dy up."""
        x, y = self.shift
        return CentredCells(self.shape, (x + coordinate(dx, "dx"), y + coordinate(dy, "dy")))

    def placed(self, frame: Array) -> Array:
        twice = (box_of(frame) - box_of(self.shape._frame)).sum(axis=0)
        dx, dy = (twice // 2 + self.shift).tolist()
        if self.shape and np.any(twice % 2):
            place = "there" if any(self.shift) else "at that of the frame"
            raise LozengeError(
                f"{brief(self, 80)} is off the grid: its centre cannot lie {place}; "
                f"one of the nearest places is the shape .translated({dx},{dy})"
            )
        return np.asarray(self.shape._fences + pack(dx, dy))


def cell_subtrahends(value: object) -> Iterator[Cells | CentredCells]:
    if isinstance(value, Cells | CentredCells):
        yield value
    elif isinstance(value, Iterable) and not isinstance(value, str | Displayed):
        for entry in value:
            yield from cell_subtrahends(entry)
    elif isinstance(value, Region | Cut):
        raise LozengeError(f"cannot subtract {brief(value)} from a region of squares: {MIXED}")
    else:
        raise LozengeError(
            f"cannot subtract {brief(value)} from a region of squares; subtract such a region, as "
            "cells([[x, y], ...]), or a list of them"
        )


def cells_from(fences: Array, recipe: Recipe | None = None, frame: Array | None = None) -> Cells:
    """Build from trusted parts."""
    region = Cells.__new__(Cells)
    region._fences, region._recipe = fences, recipe
    region._frame = fences if frame is None else frame
    return region


def cell_fences(region: Cells) -> Array:
    """Its cells, as `runs` holds a set."""
    return region._fences


def cell_frame(region: Cells) -> Array:
    return region._frame


def cell_recipe(region: Cells) -> Recipe | None:
    return region._recipe


def has_no_outline(region: Cells) -> bool:
    """Whether it was given cell by cell, as in a file, and nothing was subtracted."""
    return region._recipe is None and np.array_equal(region._fences, region._frame)


def box_of(fences: Array) -> Array:
    """The lower left and the upper right corner of the rectangle around some cells."""
    if not len(fences):
        return np.zeros((2, 2), dtype=np.int64)
    y, first, last = runs.to_rows(fences)
    return np.array([[first.min(), y[0]], [last.max() + 1, y[-1] + 1]])


def turn_cell(x: Array, y: Array, quarters: int, mirror: bool) -> tuple[Array, Array]:
    """Cells mirrored in x = 0 if asked, then turned anticlockwise about the origin."""
    x = -1 - x if mirror else x
    for _ in range(quarters % 4):
        x, y = -1 - y, x
    return x, y


def square_image(fences: Array, quarters: int, mirror: bool) -> Array:
    """The image of a set under `turn_cell`, from the cells at the ends of its new runs."""
    if quarters % 2:
        ends = [runs.members(runs.exposed(fences, up)) for up in (True, False)]
    else:
        ends = [fences[::2], fences[1::2] - 1]
    one, other = (np.sort(pack(*turn_cell(*unpack(end), quarters, mirror))) for end in ends)
    return runs.from_spans(np.minimum(one, other), np.maximum(one, other))


def cell_perimeter(fences: Array) -> int:
    return len(fences) + 2 * runs.size(runs.difference(fences, fences + ROW))


def cells(cells: Iterable[Sequence[int]] = (), *, rows: Iterable[Sequence[int]] = ()) -> Cells:
    """The region of these unit squares (x, y), or of `rows` of (y, first x, last x).

    >>> count(cells([(0, 0), (1, 0), (0, 1), (1, 1)]))
    2
    """
    return Cells(cells, rows=rows)


def rectangle(m: int, n: int) -> Cells:
    """The cells with 0 <= x < m and 0 <= y < n.

    >>> count(rectangle(8, 8))
    12988816
    """
    m, n = length(m, "m"), length(n, "n")
    y = np.arange(n)
    return cells_from(runs.from_rows(y, 0 * y, 0 * y + m - 1), written(f"rectangle({m},{n})", CALL))


def aztec(n: int) -> Cells:
    """The Aztec diamond of order n, centred on the origin: rows of 2, 4, ..., 2n, 2n, ..., 2.

    >>> [count(aztec(n)) for n in range(5)]
    [1, 2, 8, 64, 1024]
    """
    n = length(n, "n")
    y = np.arange(-n, n)
    half = np.minimum(n + 1 + y, n - y)
    return cells_from(runs.from_rows(y, -half, half - 1), written(f"aztec({n})", CALL))


def aztec_around(region: Cells) -> tuple[int, Cell]:
    """The order and the centre that the region has, if it is an Aztec diamond."""
    low, high = box_of(region._fences)
    x, y = ((low + high) // 2).tolist()
    return int(high[1] - low[1]) // 2, (x, y)


def is_aztec(region: Cells) -> bool:
    n, centre = aztec_around(region)
    return len(region) == 2 * n * (n + 1) and region == aztec(n).translated(*centre)
