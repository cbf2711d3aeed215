"""Dents and centred shapes: what is subtracted at a place that the frame fixes."""

import itertools
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError, brief, choice, located, one_or_many, warn
from lozenge.base.limits import MAX_SIDE, coordinate, length
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Point, pack
from lozenge.lattice.frame import Frame
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.recipe import CALL, Cut, shift_text
from lozenge.lattice.region import (
    LatticeRegion,
    as_lattice_region,
    fences_of,
    frame_of,
    lattice_of,
    recipe_of,
)
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.triangular.geometry import SIDE_NAMES
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.shapes import triangle
from lozenge.lattice.triangular.windows import Window

_SIDE_NAMES = (*SIDE_NAMES, "E", "W")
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
    "east": "E",
    "west": "W",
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
        too_far = edges[np.abs(edges) + self.size - 1 > total]
        if len(too_far):
            edge, last = too_far[0], total - self.size + 1
            dent = f"edge {edge}" if self.size == 1 else f"a dent of size {self.size} at {edge}"
            cure = f"use 1 to {last}, or -1 to -{last}" if last > 0 else "choose another side"
            raise LozengeError(
                f"{dent} is past the end of side {self.side}, which has length {total}; {cure}"
            )
        firsts = np.where(edges > 0, edges - 1, total + edges + 1 - self.size)
        order = np.argsort(firsts, kind="stable")
        too_near = np.flatnonzero(np.diff(firsts[order]) < self.size)
        if len(too_near):
            one, other = edges[order[too_near[0]]], edges[order[too_near[0] + 1]]
            raise LozengeError(
                f"the dents at {one} and {other} overlap, as side {self.side} has length {total}; "
                "drop or move one of them"
            )
        return firsts

    def cells(self, frame: Frame) -> Array:
        if not self.size:
            return runs.EMPTY
        with located(brief(self, 80)):
            along = frame.sides[choice(self.side, tuple(frame.sides), "side")]
            firsts = self._first_edges(len(along))
            if doubt := frame.doubt_about_dents(self.side):
                warn(doubt)
            if self.size == 1:
                return runs.from_keys(along[firsts])
            return frame.large_dents(self.side, firsts, self.size)


def dents(side: str, edges: Iterable[int] | int, size: int = 1) -> Dents:
    """The cells at these places along a side of the frame, to subtract from a region.

    Places count from 1, and a negative number counts from the other end.

    For triangles the sides are "S", "SE", "NE", "N", "NW" and "SW". They count from left to right
    on S and N, and upward on the others. With `size`, each dent is a triangle of that side, from
    its place on in the direction of counting.

    Squares also have "E" and "W", which count upward; all their other sides count from the left. A
    side such as "SW" is the steps of a staircase: the cells with edges that face both S and W.

    >>> count(aztec(2, 4) - dents("SW", [2, 3]))
    24
    >>> count(hexagon(5, 2, 5, 2, 5, 2) - dents("S", [3]) - dents("NE", [3]) - dents("NW", [3]))
    6272
    """
    spelled = re.sub("[- ]", "", side.lower()) if isinstance(side, str) else ""
    side = choice(_OTHER_NAMES.get(spelled, side), _SIDE_NAMES, "side")
    given = one_or_many(edges, "the edges")
    if isinstance(given, range):
        length(len(given), "the number of dents")
    numbers = tuple(coordinate(edge, "an edge") for edge in islice(given, 10 * MAX_SIDE))
    if 0 in numbers:
        raise LozengeError("there is no edge 0: edges count from 1, or from -1 at the other end")
    return Dents(side, numbers, length(size, "the size of a dent"))


@dataclass(frozen=True)
class Centred(Cut):
    shape: LatticeRegion
    shift: tuple[int, int] = (0, 0)
    must_fit = False

    def __repr__(self) -> str:
        return f"centred({self.shape!r}){shift_text(*self.shift)}"

    def translated(self, dx: int, dy: int) -> "Centred":
        """Off the centre by that much."""
        x, y = self.shift
        return Centred(self.shape, (x + coordinate(dx, "dx"), y + coordinate(dy, "dy")))

    @property
    def lattice(self) -> Lattice:
        return lattice_of(self.shape)

    @property
    def extent(self) -> int:
        return len(fences_of(self.shape))

    def cells(self, frame: Frame) -> Array:
        if not self.shape:
            return runs.EMPTY
        centre = frame.centre_times_six + 6 * np.array(self.shift)
        own_centre = frame_of(self.shape).centre_times_six
        if self._is_a_shift(centre - own_centre):
            dx, dy = ((centre - own_centre) // 6).tolist()
            return np.asarray(fences_of(self.shape) + pack(dx, dy))
        recipe = recipe_of(self.shape)
        name = recipe.bracketed(CALL) if recipe and len(str(recipe)) <= 60 else "SHAPE"
        nearest = self._nearest_shifts(centre - own_centre)
        offers = [f"{name}.translated({dx},{dy})" for dx, dy in nearest]
        if self._is_a_shift(centre + own_centre):
            half_turn, _ = self.lattice.symmetries["half"]
            turned_over = f"centred({name}.rotated({half_turn})){shift_text(*self.shift)}"
            offers.append(f"turned over, {turned_over}")
        place = "there" if any(self.shift) else "at that of the frame"
        raise LozengeError(
            f"{brief(self, 80)} is off the lattice: its centre cannot lie {place}; "
            f"the nearest places are {', or '.join(offers)}"
        )

    def _is_a_shift(self, sixths: Array) -> bool:
        """Whether this move, which is given in sixths, keeps the lattice."""
        return not np.any(sixths % 6) and self.lattice.is_point(*(sixths // 6).tolist())

    def _nearest_shifts(self, sixths: Array) -> list[Point]:
        """The shifts of the lattice that are nearest to a move, which is given in sixths."""
        x, y = sixths.tolist()
        near = itertools.product(range(x // 6 - 2, x // 6 + 3), range(y // 6 - 1, y // 6 + 3))
        distances = {
            (dx, dy): (6 * dx - x) ** 2 + self.lattice.row_squared * (6 * dy - y) ** 2
            for dx, dy in near
            if self.lattice.is_point(dx, dy)
        }
        least = min(distances.values())
        return [shift for shift, distance in distances.items() if distance == least]


def _note_dropped_place(shape: LatticeRegion) -> None:
    """Centring undoes any placing of the shape, which was surely meant to do something."""
    recipe = recipe_of(shape)
    text = str(recipe) if recipe and recipe.binding == CALL else ""
    if (moved := _ENDS_IN_A_SHIFT.fullmatch(text)) and moved[2] != ".translated(0,0)":
        name = moved[1] + moved[3] if len(text) <= 80 and "translated" not in moved[1] else "SHAPE"
        warn(
            f"centred(...) undoes the {moved[2]} inside it; to put the shape off the centre, "
            f"write centred({name}){moved[2]}"
        )
    elif _POLYGON_WITH_A_START.fullmatch(text):
        warn("centred(...) ignores the polygon's start; add .translated(dx,dy) to move it")


def centred(shape: Region | Cells | Window) -> Centred:
    """A shape with its centre put at the centre of the frame, to subtract from a region.

    A centre is the mean of the corners of the smallest hexagon around a frame; for squares, of the
    smallest rectangle. `centred(shape).translated(dx, dy)` is off the centre by that much.

    >>> count(hexagon(4) - centred(hexagon(2)))
    1300
    >>> count(hexagon(4, 2, 4, 2, 4, 2) - centred(triangle(2)).translated(2, 0))
    84
    """
    if isinstance(shape, Window):
        if shape.at or shape.x is not None:
            warn(f"centred({shape}) ignores at and x; add .translated(dx,dy) to move it")
        return Centred(triangle(shape.side) if shape.points_up else triangle(shape.side).rotated(3))
    _note_dropped_place(as_lattice_region(shape))
    return Centred(shape)
