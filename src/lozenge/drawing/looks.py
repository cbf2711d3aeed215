"""`Look`: all that tells a picture of triangles from a picture of squares."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.drawing.styles import Style
from lozenge.lattice import runs
from lozenge.lattice.coordinates import ROW, is_black, pack, unpack
from lozenge.lattice.frame import Frame
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.triangular.geometry import TRIANGLES, centres
from lozenge.lattice.triangular.surface import DOWN_CORNERS, UP_CORNERS


class Side(NamedTuple):
    """A side of a frame, as its guides need it."""

    name: str
    places: Array
    """For each of its cells, in the order of `dents`: a point where that cell meets the outside."""
    outward: Array
    """The step of one row's height away from it."""
    numbers: Array
    """The numbers, from 1, of the cells that may be labelled."""


class Look(ABC):
    lattice: Lattice
    x_per_edge: int
    """How much x grows along a horizontal edge."""
    row_height: float
    """In edges."""
    line_numbers: Array
    """From a point (x, y) to its place among each family of lattice lines. The rows come last."""
    ruler_offset: float
    """How far past x, or y, its number stands on a ruler."""
    numbers_cells: bool
    """Whether rulers are hard to follow, so that each cell had better show its own x."""
    tile_angles: tuple[int, ...]
    """By kind: the direction from one cell of a tile to the other, in degrees."""
    panel_columns: int
    """How many panels of a heat map stand in a row."""

    @abstractmethod
    def centres(self, keys: Array) -> Array:
        """The centre (x, y) of each of these cells, along a new last axis."""

    @abstractmethod
    def corners(self, keys: Array) -> Array:
        """A row for each of these cells, with the keys of its corners anticlockwise."""

    @abstractmethod
    def box(self, fences: Array) -> Array:
        """The lower left and the upper right corner of the rectangle around a set of cells."""

    @abstractmethod
    def column_in(self, strips: Array) -> Array:
        """The x of the cell under a point, from its `line_numbers` rounded down."""

    @abstractmethod
    def tile_colours(self, fences: Array, style: Style) -> Sequence[str]:
        """By kind, for a tiling of these cells."""

    @abstractmethod
    def sides(self, frame: Frame) -> Iterator[Side]:
        """The sides of a frame."""

    @abstractmethod
    def captions(self, fences: Array) -> dict[int, str]:
        """For each kind, in the order of their panels: its name in a heat map of these cells."""


class _Triangles(Look):
    lattice = TRIANGLES
    x_per_edge, row_height = 2, math.sqrt(3) / 2
    line_numbers = np.array([[0.5, 0.5, 0], [-0.5, 0.5, 1]])
    ruler_offset, numbers_cells = 0, True
    tile_angles = (150, 30, 90)
    panel_columns = 3

    def centres(self, keys: Array) -> Array:
        return centres(*unpack(keys))

    def corners(self, keys: Array) -> Array:
        cells = keys[:, None]
        return np.asarray(cells + np.where(is_black(cells), UP_CORNERS, DOWN_CORNERS))

    def box(self, fences: Array) -> Array:
        return np.asarray(runs.box(fences) - [[1, 0], [0, 0]])

    def column_in(self, strips: Array) -> Array:
        return np.asarray(strips[0] + strips[1] + 1)

    def tile_colours(self, fences: Array, style: Style) -> Sequence[str]:
        return style.lozenges

    def sides(self, frame: Frame) -> Iterator[Side]:
        steps = np.array([(0, -1), (1.5, -0.5), (1.5, 0.5), (0, 1), (-1.5, 0.5), (-1.5, -0.5)])
        for outward, (name, cells) in zip(steps, frame.sides.items(), strict=True):
            yield Side(name, self.centres(cells) + outward / 3, outward, np.arange(len(cells)) + 1)

    def captions(self, fences: Array) -> dict[int, str]:
        return {kind: f"{name} lozenges" for kind, name in enumerate(TRIANGLES.kind_names)}


class _Squares(Look):
    lattice = SQUARES
    x_per_edge, row_height = 1, 1.0
    line_numbers = np.eye(2)
    ruler_offset, numbers_cells = 0.5, False
    tile_angles = (0, 0, 90, 90)
    panel_columns = 2

    def centres(self, keys: Array) -> Array:
        return np.asarray(np.stack(unpack(keys), axis=-1) + 0.5)

    def corners(self, keys: Array) -> Array:
        return np.asarray(keys[:, None] + [0, 1, 1 + ROW, ROW])

    def box(self, fences: Array) -> Array:
        return runs.box(fences)

    def column_in(self, strips: Array) -> Array:
        return np.asarray(strips[0])

    def tile_colours(self, fences: Array, style: Style) -> Sequence[str]:
        """A horizontal domino on the first cell of the top row is a northern one."""
        north, south, west, east = style.dominoes
        rows = runs.to_rows(fences)[0]
        top_row_starts = fences[::2][rows == rows[-1:]]
        if is_black(top_row_starts[:1]).all():
            return south, north, west, east
        return north, south, east, west

    def sides(self, frame: Frame) -> Iterator[Side]:
        """A corner cell is on three sides, and there is room for only some of its numbers.

        On a staircase it is labelled for the diagonal side, and elsewhere for the other two.
        """
        towards = {
            name: np.sum([SQUARES.directions[letter] for letter in name], axis=0)
            for name in frame.sides
        }
        stairs = {}
        for name, (dx, dy) in towards.items():
            if dx and dy:
                cells, along = frame.sides[name], pack(dx, -dy)
                stairs[name] = cells[np.isin(cells + along, cells) | np.isin(cells - along, cells)]
        for name, cells in frame.sides.items():
            on_stairs = np.isin(cells, np.concatenate([s for n, s in stairs.items() if name in n]))
            labelled = on_stairs if name in stairs else ~on_stairs
            places = self.centres(cells) + towards[name] / 2
            outward = towards[name] / np.hypot(*towards[name])
            yield Side(name, places, outward, np.flatnonzero(labelled) + 1)

    def captions(self, fences: Array) -> dict[int, str]:
        """The region's first cell is called black, so a shift changes nothing."""
        names = (
            "horizontal, black left",
            "horizontal, black right",
            "vertical, black below",
            "vertical, black above",
        )
        kinds = (1, 0, 3, 2) if SQUARES.sense(fences) == 1 else (0, 1, 2, 3)
        return dict(zip(kinds, names, strict=True))


LOOKS: dict[Lattice, Look] = {TRIANGLES: _Triangles(), SQUARES: _Squares()}

PLANE = LOOKS[SQUARES]
"""Plain coordinates, for a picture that has no lattice."""
