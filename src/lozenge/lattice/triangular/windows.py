"""Triangular windows, and hexagons with windows cut from them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError
from lozenge.base.limits import coordinate, length
from lozenge.lattice import runs
from lozenge.lattice.frame import Frame
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.recipe import CALL, DIFFERENCE, Cut, Recipe
from lozenge.lattice.triangular.frame import TriangleFrame
from lozenge.lattice.triangular.geometry import TRIANGLES, large_triangles
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region, from_fences


@dataclass(frozen=True)
class Window(Cut):
    """A triangle to subtract from a region. Its horizontal side is at height `at`, centred on x."""

    points_up: bool
    side: int
    at: int
    x: int | None = None

    @property
    def bottom(self) -> int:
        return self.at if self.points_up else self.at - self.side

    @property
    def top(self) -> int:
        return self.bottom + self.side

    def __repr__(self) -> str:
        place = f"at={self.at}" if self.x is None else f"at={self.at}, x={self.x}"
        return f"{'up' if self.points_up else 'down'}({self.side}, {place})"

    @property
    def extent(self) -> int:
        return self.side

    @property
    def lattice(self) -> Lattice:
        return TRIANGLES

    def cells(self, frame: Frame) -> Array:
        centre = frame.axis if self.x is None else self.x
        if centre is None:
            raise LozengeError(f"this region has no hexagon's base to centre {self} on; give x=")
        on_a_point = self.x is None and not len(frame.fences)  # an empty frame has lost its base
        if (centre - self.side + self.at) % 2 and not on_a_point:
            other = "" if self.x is None else f", or x={centre - 1} or x={centre + 1}"
            raise LozengeError(
                f"{self} is off the lattice: side + at + x must be even, and x is {centre}; "
                f"use at={self.at - 1} or at={self.at + 1}{other}"
            )
        return window_triangles([self], centre)


def window_triangles(windows: Sequence[Window], axis: int = 0) -> Array:
    """Their union, unchecked. `axis` is the x of those that have none."""
    rows = [(w.points_up, w.side, w.at, axis if w.x is None else w.x) for w in windows]
    return large_triangles(*np.array(rows, dtype=np.int64).reshape(-1, 4).T)


def _window(points_up: bool, side: int, at: int, x: int | None) -> Window:
    centre = None if x is None else coordinate(x, "x")
    return Window(points_up, length(side, "a window's side"), coordinate(at, "at"), centre)


def up(s: int, at: int, x: int | None = None) -> Window:
    """An up triangle of side s, to subtract from a region.

    Its base is at height `at`, centred on x: by default the middle of the frame's base.

    >>> count(H(2, 2, 2) - up(2, at=2))
    112
    """
    return _window(True, s, at, x)


def down(s: int, at: int, x: int | None = None) -> Window:
    """A down triangle of side s whose top side is at height `at`; otherwise as `up`."""
    return _window(False, s, at, x)


@dataclass(frozen=True)
class Windowed(Recipe):
    """A hexagon less some windows, and the notation that names it."""

    outline: Outline
    windows: tuple[Window, ...] = ()
    notation: str = field(default="", compare=False)

    def __str__(self) -> str:
        if self.notation:
            return self.notation
        shape = self.outline
        if shape.excess > 0 and shape.southeast == shape.southwest:
            name = f"H({shape.top},{shape.southeast},{shape.excess})"
        else:
            name = str(shape)
        return " - ".join([name, *map(repr, self.windows)])

    @property
    def imbalance(self) -> int:
        """Up triangles less down triangles."""
        return self.outline.excess - sum(w.side if w.points_up else -w.side for w in self.windows)

    def region(self) -> Region:
        fences = whole = self.outline.fences()
        if self.windows:
            fences = runs.difference(whole, window_triangles(self.windows, self.outline.base))
        return from_fences(fences, None, self, TriangleFrame(whole, is_hexagon=True))

    @property
    def binding(self) -> int:
        return DIFFERENCE if " - " in str(self) else CALL

    @property
    def cuts(self) -> Sequence[Cut]:
        return self.windows

    def less(self, parts: Sequence[Cut | Recipe | None]) -> Recipe | None:
        windows = [part for part in parts if isinstance(part, Window)]
        if len(windows) < len(parts):
            return super().less(parts)
        notation = " - ".join([str(self), *map(repr, windows)])
        return Windowed(self.outline, (*self.windows, *windows), notation)

    def on_axis(self) -> "Windowed | None":
        """With its real windows from bottom to top, if the hexagon and they share an axis."""
        shape, real = self.outline, [window for window in self.windows if window.side]
        if shape.southeast != shape.southwest or any(w.x not in (None, shape.base) for w in real):
            return None
        real.sort(key=lambda window: window.bottom)
        return Windowed(shape, tuple(replace(window, x=None) for window in real))

    def upside_down(self) -> "Windowed":
        """The mirror image in a horizontal line, of a hexagon with windows on its axis."""
        shape = self.outline
        windows = (Window(not w.points_up, w.side, shape.height - w.at) for w in self.windows[::-1])
        return Windowed(Outline.symmetric(shape.base, shape.northeast, -shape.excess), (*windows,))
