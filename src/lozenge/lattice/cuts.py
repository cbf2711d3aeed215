"""Dents and centred shapes: what is subtracted at a place that the frame fixes."""

import itertools
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError, brief, choice, one_or_many, warn
from lozenge.base.limits import MAX_SIDE, coordinate, length
from lozenge.lattice import runs
from lozenge.lattice.coordinates import DIRECTIONS, pack, points_up, unpack
from lozenge.lattice.frame import SIDE_NAMES, Frame
from lozenge.lattice.recipe import CALL, Cut, shift_text
from lozenge.lattice.region import Region, as_region, fences_of, frame_of, recipe_of
from lozenge.lattice.square.cells import Cells, CentredCells, cell_recipe
from lozenge.lattice.triangular.shapes import triangle
from lozenge.lattice.triangular.windows import Window

_OTHER_NAMES = {
    "south": "S",
    "base": "S",
    "bottom": "S",
    "southeast": "SE",
    "northeast": "NE",
    "north": "N",
    "top": "N",
    "northwest": "NW",
    "southwest": "SW",
}
_ENDS_IN_A_SHIFT = re.compile(
    r"(.*)(\.translated\(-?[0-9]+,-?[0-9]+\))((?:\.(?:rotated|reflected|weighted)\([^()]*\))*)"
)
_POLYGON_WITH_A_START = re.compile(r'polygon\("[^"]*", start=\([-0-9,]+\)\)')


@dataclass(frozen=True)
class Dents(Cut):
    side: str
    edges: tuple[int, ...]
    size: int

    def __repr__(self) -> str:
        size = "" if self.size == 1 else f", size={self.size}"
        return f'dents("{self.side}", [{",".join(map(str, self.edges))}]{size})'

    @property
    def extent(self) -> int:
        return len(self.edges) * (self.size + 10)

    def _first_edges(self, total: int) -> Array:
        """Where each dent starts, counted from 0 at the beginning of a side of this length."""
        edges = np.array(self.edges, dtype=np.int64)
        for edge in edges[np.abs(edges) + self.size - 1 > total][:1].tolist():
            dent = f"edge {edge}" if self.size == 1 else f"a dent of size {self.size} at {edge}"
            last = total - self.size + 1
            cure = f"use 1 to {last}, or -1 to -{last}" if last > 0 else "choose another side"
            raise LozengeError(
                f"{brief(self, 80)}: {dent} is past the end of side {self.side}, which has length "
                f"{total}; {cure}"
            )
        firsts = np.where(edges > 0, edges - 1, total + edges + 1 - self.size)
        order = np.argsort(firsts, kind="stable")
        for i in np.flatnonzero(np.diff(firsts[order]) < self.size)[:1]:
            one, other = edges[order[i : i + 2]].tolist()
            raise LozengeError(
                f"{brief(self, 80)}: the dents at {one} and {other} overlap, as side {self.side} "
                f"has length {total}; drop or move one of them"
            )
        return firsts

    def triangles(self, frame: Frame) -> Array:
        if not self.size:
            return runs.EMPTY
        cells = frame.sides[self.side]
        firsts = self._first_edges(len(cells))
        dx, dy = DIRECTIONS[SIDE_NAMES.index(self.side)]
        bends = np.cumsum(np.diff(cells, prepend=0) != abs(pack(dx, dy)))
        if np.any(bends[firsts] != bends[firsts + self.size - 1]):
            raise LozengeError(
                f"{brief(self, 80)}: side {self.side} is not straight for {self.size} edges "
                "there; move the dent or make it smaller"
            )
        # A dent points as the unit triangles on its edges do, and they give two of its corners.
        (x, y), (last_x, last_y) = unpack(cells[firsts]), unpack(cells[firsts + self.size - 1])
        up = points_up(cells[firsts])
        centres = np.where(up, last_x, x) if dy else (x + last_x) // 2
        return runs.of_triangles(
            up, np.full(len(x), self.size), np.where(up, y, last_y + 1), centres
        )


def dents(side: str, edges: Iterable[int] | int, size: int = 1) -> Dents:
    """The unit triangles on these edges of a side of the frame, to subtract from a region.

    The sides are "S", "SE", "NE", "N", "NW" and "SW". Edges count from 1: left to right on S and N,
    and upward on the others. A negative number counts from the other end. With `size`, each dent
    is a triangle of that side, from its edge on in the direction of counting.

    >>> count(hexagon(5, 2, 5, 2, 5, 2) - dents("S", [3]) - dents("NE", [3]) - dents("NW", [3]))
    6272
    """
    spelled = re.sub("[- ]", "", side.lower()) if isinstance(side, str) else ""
    side = choice(_OTHER_NAMES.get(spelled, side), SIDE_NAMES, "side")
    given = one_or_many(edges, "the edges")
    if isinstance(given, range):
        length(len(given), "the number of dents")
    numbers = tuple(coordinate(edge, "an edge") for edge in islice(given, 10 * MAX_SIDE))
    if 0 in numbers:
        raise LozengeError("there is no edge 0: edges count from 1, or from -1 at the other end")
    return Dents(side, numbers, length(size, "the size of a dent"))


@dataclass(frozen=True)
class Centred(Cut):
    shape: Region
    shift: tuple[int, int] = (0, 0)
    must_fit = False

    def __repr__(self) -> str:
        return f"centred({self.shape!r}){shift_text(*self.shift)}"

    def translated(self, dx: int, dy: int) -> "Centred":
        """Off the centre by dx half edges and dy rows."""
        x, y = self.shift
        return Centred(self.shape, (x + coordinate(dx, "dx"), y + coordinate(dy, "dy")))

    @property
    def extent(self) -> int:
        return len(fences_of(self.shape))

    def triangles(self, frame: Frame) -> Array:
        if not self.shape:
            return runs.EMPTY
        centre = frame.six_centres + 6 * np.array(self.shift)
        sixths = centre - frame_of(self.shape).six_centres
        if _is_a_shift(sixths):
            return np.asarray(fences_of(self.shape) + pack(*(sixths // 6).tolist()))
        recipe = recipe_of(self.shape)
        name = recipe.bracketed(CALL) if recipe and len(str(recipe)) <= 60 else "SHAPE"
        offers = [f"{name}.translated({dx},{dy})" for dx, dy in _nearest_shifts(sixths)]
        if _is_a_shift(centre + frame_of(self.shape).six_centres):
            offers.append(f"turned over, centred({name}.rotated(3)){shift_text(*self.shift)}")
        place = "there" if any(self.shift) else "at that of the frame"
        raise LozengeError(
            f"{brief(self, 80)} is off the lattice: its centre cannot lie {place}; "
            f"the nearest places are {', or '.join(offers)}"
        )


def _is_a_shift(sixths: Array) -> bool:
    return not np.any(sixths % 6) and sixths.sum() % 12 == 0


def _nearest_shifts(sixths: Array) -> list[tuple[int, int]]:
    """The shifts of the lattice that are nearest to this one, which is given in sixths."""
    x, y = sixths.tolist()
    near = itertools.product(range(x // 6 - 2, x // 6 + 3), range(y // 6 - 1, y // 6 + 3))
    distances = {
        (dx, dy): (6 * dx - x) ** 2 + 3 * (6 * dy - y) ** 2 for dx, dy in near if (dx + dy) % 2 == 0
    }
    return [shift for shift, distance in distances.items() if distance == min(distances.values())]


def _note_dropped_place(shape: Region | Window | Cells) -> None:
    """Centring undoes any placing of the shape, which was surely meant to do something."""
    if isinstance(shape, Window):
        if shape.at or shape.x is not None:
            warn(f"centred({shape}) ignores at and x; add .translated(dx,dy) to move it")
        return
    recipe = recipe_of(shape) if isinstance(shape, Region) else cell_recipe(shape)
    text = str(recipe) if recipe and recipe.binding == CALL else ""
    if (moved := _ENDS_IN_A_SHIFT.fullmatch(text)) and moved[2] != ".translated(0,0)":
        name = moved[1] + moved[3] if len(text) <= 80 and "translated" not in moved[1] else "SHAPE"
        warn(
            f"centred(...) undoes the {moved[2]} inside it; to put the shape off the centre, "
            f"write centred({name}){moved[2]}"
        )
    elif _POLYGON_WITH_A_START.fullmatch(text):
        warn("centred(...) ignores the polygon's start; add .translated(dx,dy) to move it")


def centred(shape: Region | Window | Cells) -> Any:
    """A shape with its centre put at the centre of the frame, to subtract from a region.

    A centre is the mean of the corners of the smallest hexagon around a frame; for squares, of the
    smallest rectangle. `centred(shape).translated(dx, dy)` is off the centre by that much.

    >>> count(hexagon(4) - centred(hexagon(2)))
    1300
    >>> count(hexagon(4, 2, 4, 2, 4, 2) - centred(triangle(2)).translated(2, 0))
    84
    """
    _note_dropped_place(shape if isinstance(shape, Cells | Window) else as_region(shape))
    if isinstance(shape, Cells):
        return CentredCells(shape)
    if isinstance(shape, Window):
        shape = triangle(shape.side) if shape.points_up else triangle(shape.side).rotated(3)
    return Centred(shape)
