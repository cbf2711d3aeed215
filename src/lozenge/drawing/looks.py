"""`Look`: all that tells a picture of triangles from a picture of squares."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.drawing.styles import Style
from lozenge.lattice import runs
from lozenge.lattice.coordinates import is_black, unpack
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.triangular.geometry import TRIANGLES, centres


class Look(ABC):
    lattice: Lattice
    x_per_edge: int
    """How much x grows along a horizontal edge."""
    row_height: float
    """In edges."""
    ruler_offset: float
    """How far past x, or y, its number stands on a ruler."""
    numbers_cells: bool
    """Whether rulers are hard to follow, so that each cell had better show its own x."""
    tile_angles: tuple[int, ...]
    """By kind: the direction from one cell of a tile to the other, in degrees."""

    @abstractmethod
    def centres(self, keys: Array) -> Array:
        """The centre (x, y) of each of these cells, along a new last axis."""

    @abstractmethod
    def box(self, fences: Array) -> Array:
        """The lower left and the upper right corner of the rectangle around a set of cells."""

    @abstractmethod
    def column_at(self, x: Array, y: Array) -> Array:
        """The x of the cell under each of these points."""

    @abstractmethod
    def tile_colours(self, fences: Array, style: Style) -> Sequence[str]:
        """By kind, for a tiling of these cells."""


class _Triangles(Look):
    lattice = TRIANGLES
    x_per_edge, row_height = 2, math.sqrt(3) / 2
    ruler_offset, numbers_cells = 0, True
    tile_angles = (150, 30, 90)

    def centres(self, keys: Array) -> Array:
        return centres(*unpack(keys))

    def box(self, fences: Array) -> Array:
        return np.asarray(runs.box(fences) - [[1, 0], [0, 0]])

    def column_at(self, x: Array, y: Array) -> Array:
        """It follows from the point's place among the two families of slanted lattice lines."""
        return np.asarray(np.floor((x - y) / 2) + np.floor((x + y) / 2) + 1, dtype=np.int64)

    def tile_colours(self, fences: Array, style: Style) -> Sequence[str]:
        return style.lozenges


class _Squares(Look):
    lattice = SQUARES
    x_per_edge, row_height = 1, 1.0
    ruler_offset, numbers_cells = 0.5, False
    tile_angles = (0, 0, 90, 90)

    def centres(self, keys: Array) -> Array:
        return np.asarray(np.stack(unpack(keys), axis=-1) + 0.5)

    def box(self, fences: Array) -> Array:
        return runs.box(fences)

    def column_at(self, x: Array, y: Array) -> Array:
        return np.asarray(np.floor(x), dtype=np.int64)

    def tile_colours(self, fences: Array, style: Style) -> Sequence[str]:
        """A horizontal domino on the first cell of the top row is a northern one."""
        north, south, west, east = style.dominoes
        rows = runs.to_rows(fences)[0]
        top_row_starts = fences[::2][rows == rows[-1:]]
        if is_black(top_row_starts[:1]).all():
            return south, north, west, east
        return north, south, east, west


LOOKS: dict[Lattice, Look] = {TRIANGLES: _Triangles(), SQUARES: _Squares()}

PLANE = LOOKS[SQUARES]
"""Plain coordinates, for a picture that has no lattice."""
