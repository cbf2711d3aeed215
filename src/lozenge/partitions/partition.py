"""`PlanePartition`: a stack of unit cubes in the corner of a box."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.atlas.hexagons.hexagon import hexagon
from lozenge.base.display import Displayed
from lozenge.base.errors import LozengeError, brief, choice, items
from lozenge.base.limits import Cost, length
from lozenge.lattice.subjects import from_kinds
from lozenge.lattice.triangular.axial import read_hexagon
from lozenge.lattice.triangular.geometry import Lozenge
from lozenge.lattice.triangular.hexagon_paths import kinds_of_steps, steps_of_tiling
from lozenge.lattice.triangular.tiling import Tiling
from lozenge.partitions.classes import CLASSES, ROTATE, TRANSPOSE, Box, Motion, SymmetryClass

if TYPE_CHECKING:
    from numpy.typing import DTypeLike

Rows = tuple[tuple[int, ...], ...]


def as_box(box: Iterable[int]) -> Box:
    sides = [length(side, "a side of the box") for side in items(box, "the box")]
    if len(sides) != 3:
        raise LozengeError(f"a box is three sides (a, b, c), not {brief(box)}")
    return sides[0], sides[1], sides[2]


def _check_size(a: int, b: int) -> None:
    Cost(0, 60 * a * b).check(f"a matrix of {a:,} by {b:,} entries", "use a smaller box")


def _trimmed(rows: Iterable[Iterable[int]]) -> Rows:
    """Without zeros, and without the rows that are then empty."""
    return tuple(kept for row in rows if (kept := tuple(filter(None, row))))


class PlanePartition(Displayed):
    """A matrix of non-negative integers that weakly decreases along its rows and columns.

    It lives in a box (a, b, c): a rows, b columns, entries up to c. The default is the smallest
    box that holds it. The box matters to `complement`, `symmetries`, `tiling` and pictures, but
    not to equality. Rows may be ragged; the missing entries are 0.

    >>> p = PlanePartition([[2, 1], [1, 1]])
    >>> p.volume, p.box, p.symmetries(), p.complement()
    (5, (2, 2, 2), ('PP', 'SPP'), PlanePartition([[1, 1], [1]], box=(2, 2, 2)))
    """

    __slots__ = ("_box", "_rows")
    _rows: Rows
    _box: Box

    def __init__(self, rows: Iterable[Iterable[int]], box: Sequence[int] | None = None) -> None:
        if isinstance(rows, PlanePartition) and box is None:
            box = rows.box
        given = rows.tolist() if isinstance(rows, np.ndarray) else rows
        matrix = [
            [_entry(entry) for entry in items(row, "each row of a plane partition")]
            for row in items(given, "a plane partition")
        ]
        _check_decreasing(matrix)
        self._rows = _trimmed(matrix)
        self._box = self.bounding_box if box is None else as_box(box)
        if not self._fits(self._box):
            raise LozengeError(
                f"it does not fit in the box {self._box}; it needs {self.bounding_box}"
            )
        a, b, _ = self._box
        _check_size(a, b)
        padded = self._rows + ((),) * (a - len(self._rows))
        self._rows = tuple(row + (0,) * (b - len(row)) for row in padded)

    @classmethod
    def from_tiling(cls, tiling: Tiling) -> "PlanePartition":
        """The plane partition that a tiling of hexagon(a,b,c) shows: the inverse of `tiling`."""
        if isinstance(tiling, Tiling) and not tiling.region:
            return cls([])
        shape = read_hexagon(tiling.region) if isinstance(tiling, Tiling) else None
        if shape is None or shape.windows:
            raise LozengeError(
                "only a tiling of a hexagon, with no holes or weights, is a plane partition"
            )
        a, b, c = shape.outline.abc
        return from_steps(steps_of_tiling(tiling, a, b + c), (a, b, c))

    @property
    def rows(self) -> Rows:
        """The a by b matrix, zeros included."""
        return self._rows

    @property
    def box(self) -> Box:
        """The box (a, b, c) that it lives in."""
        return self._box

    @property
    def bounding_box(self) -> Box:
        """The smallest box that holds it."""
        rows = _trimmed(self._rows)
        return (len(rows), len(rows[0]), rows[0][0]) if rows else (0, 0, 0)

    @property
    def volume(self) -> int:
        """The number of cubes."""
        return sum(map(sum, self._rows))

    def cells(self) -> Iterator[tuple[int, int, int]]:
        """The cubes (i, j, k), counted from 0."""
        for i, row in enumerate(self._rows):
            yield from ((i, j, k) for j, height in enumerate(row) for k in range(height))

    def projection(self, axis: str) -> Rows:
        """The heights along an axis: "z" by [i][j], "x" by [j][k], and "y" by [k][i]."""
        orders = {"z": (0, 1, 2), "x": (1, 2, 0), "y": (2, 0, 1)}
        return permuted(self, orders[choice(axis, tuple(orders), "axis")]).rows

    def transpose(self) -> "PlanePartition":
        """With (j, i, k) for each cube (i, j, k)."""
        return permuted(self, TRANSPOSE.order)

    def rotate(self) -> "PlanePartition":
        """With (j, k, i) for each cube (i, j, k)."""
        return permuted(self, ROTATE.order)

    def complement(self) -> "PlanePartition":
        """The empty part of its box, seen from the opposite corner."""
        return from_matrix(self._box[2] - np.asarray(self)[::-1, ::-1], self._box)

    def symmetries(self) -> tuple[str, ...]:
        """The names of the classes that it belongs to, in its box."""
        return tuple(name for name, symmetry in CLASSES.items() if has_symmetry(self, symmetry))

    def tiling(self) -> Tiling:
        """The tiling of hexagon(a,b,c) that shows these cubes in the box (a, b, c)."""
        a, b, c = self._box
        _check_size(a + b, c)
        steps = np.zeros((a, b + c), dtype=bool)
        np.put_along_axis(steps, np.asarray(self)[:, ::-1] + np.arange(b), True, axis=1)
        region = hexagon(a, b, c)
        return from_kinds(region, kinds_of_steps(region, steps))

    def paths(self, start: str = "south") -> list[list[Lozenge]]:
        """Its non-intersecting lattice paths. From the south there is one for each row."""
        return self.tiling().paths(start)

    def _fits(self, box: Box) -> bool:
        return all(need <= side for need, side in zip(self.bounding_box, box, strict=True))

    def __array__(
        self, dtype: "DTypeLike | None" = None, copy: bool | None = None
    ) -> "np.ndarray[tuple[int, ...], np.dtype[np.int64]]":
        return np.array(self._rows, dtype=dtype or np.int64).reshape(self._box[:2])

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return iter(self._rows)

    def __getitem__(self, i: int) -> tuple[int, ...]:
        return self._rows[i]

    def __contains__(self, cell: Sequence[int]) -> bool:
        i, j, k = cell
        return 0 <= i < self._box[0] and 0 <= j < self._box[1] and 0 <= k < self._rows[i][j]

    def __le__(self, other: "PlanePartition") -> bool:
        if not isinstance(other, PlanePartition):
            return NotImplemented
        rows = enumerate(_trimmed(self._rows))
        return all((i, j, height - 1) in other for i, row in rows for j, height in enumerate(row))

    def __lt__(self, other: "PlanePartition") -> bool:
        return self != other and self <= other

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PlanePartition):
            return NotImplemented
        return _trimmed(self._rows) == _trimmed(other._rows)

    def __hash__(self) -> int:
        return hash(_trimmed(self._rows))

    def __repr__(self) -> str:
        box = "" if self._box == self.bounding_box else f", box={self._box}"
        return f"PlanePartition({[list(row) for row in _trimmed(self._rows)]}{box})"


def _entry(value: object) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return length(value, "an entry of a plane partition")


def _check_decreasing(matrix: list[list[int]]) -> None:
    for i, row in enumerate(matrix):
        above = matrix[i - 1] + [0] * len(row) if i else row
        for j, entry in enumerate(row):
            if entry > above[j] or (j > 0 and entry > row[j - 1]):
                neighbour = "above it" if entry > above[j] else "to its left"
                raise LozengeError(
                    f"entry [{i}][{j}] = {entry} exceeds the one {neighbour}; rows and columns "
                    "must weakly decrease"
                )


def from_rows(rows: Rows, box: Box) -> PlanePartition:
    """Build from a trusted a by b matrix."""
    partition = PlanePartition.__new__(PlanePartition)
    partition._rows, partition._box = rows, box
    return partition


def from_matrix(matrix: Array, box: Box) -> PlanePartition:
    return from_rows(tuple(map(tuple, matrix.tolist())), box)


def from_steps(steps: Array, box: Box) -> PlanePartition:
    """An entry is the number of left steps that its row's path takes before a right step."""
    a, b, _ = box
    return from_matrix((np.nonzero(steps)[1].reshape(a, b) - np.arange(b))[:, ::-1], box)


def permuted(partition: PlanePartition, order: tuple[int, ...]) -> PlanePartition:
    """With the coordinates of each cube taken in this order."""
    matrix, box = np.asarray(partition), partition.box
    c = box[2]
    row_axis = 0  # the axis along which the rows of `matrix` are numbered
    if order[2] != 2:  # heights are to run along another axis: conjugate each line of it
        row_axis = 1 - order[2]
        lines = matrix.T if row_axis else matrix
        _check_size(len(lines), c)
        conjugates = [np.searchsorted(-line, -np.arange(c)) for line in lines]
        matrix = np.array(conjugates, dtype=np.int64).reshape(len(lines), c)
    return from_matrix(matrix if row_axis == order[0] else matrix.T, as_box(box[i] for i in order))


def has_symmetry(partition: PlanePartition, symmetry: SymmetryClass) -> bool:
    def image(motion: Motion) -> PlanePartition:
        moved = permuted(partition, motion.order)
        return moved.complement() if motion.complement else moved

    return all(m.fits(partition.box) and image(m) == partition for m in symmetry.generators)
