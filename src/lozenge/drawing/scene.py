"""`Scene`: a picture as a list of marks, in lattice coordinates. Widths and sizes are in points."""

import textwrap
import unicodedata
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.drawing.looks import Look
from lozenge.lattice.coordinates import pack
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.tracing import loops

INK = "#1c1c1c"
TEXT_SIZE = 10.0
_MARGIN = 4.0

Point = tuple[float, float]


@dataclass(frozen=True)
class Area:
    """A set of cells, filled."""

    lattice: Lattice
    fences: Array
    fill: str

    @cached_property
    def loops(self) -> list[Array]:
        return loops(self.lattice, self.fences)


@dataclass(frozen=True)
class Lines:
    """Polylines, each an array of points; or, with `fill`, filled polygons."""

    paths: list[Array]
    colour: str
    width: float
    closed: bool = False
    dashed: bool = False
    fill: str | None = None
    has_holes: bool = False
    """Whether some polygons are holes in others, so that all must be filled at once."""


@dataclass(frozen=True)
class Oval:
    """An ellipse, with radii in edges, turned by `angle` degrees in the plane."""

    centre: Point
    radii: tuple[float, float]
    angle: float
    fill: str


@dataclass(frozen=True)
class Label:
    """Plain text, centred on a point. It is never read as markup."""

    centre: Point
    text: str
    size: float
    colour: str = INK

    @property
    def width(self) -> float:
        """An overestimate for any common font, so that no label is clipped."""
        return self.size * sum(
            0.66 if c.isascii() and not c.isupper() and c not in "mw@%&#+<=>^~" else 1.05
            for c in self.text
        )


Mark = Area | Lines | Oval | Label


def shifted(mark: Mark, dx: int, dy: int) -> Mark:
    """The shift must keep the lattice."""
    if isinstance(mark, Area):
        return replace(mark, fences=mark.fences + pack(dx, dy))
    if isinstance(mark, Lines):
        return replace(mark, paths=[path + np.array([dx, dy]) for path in mark.paths])
    return replace(mark, centre=(mark.centre[0] + dx, mark.centre[1] + dy))


@dataclass
class Scene:
    look: Look
    unit: float
    """The length of an edge in points."""
    upright: bool = False
    """Whether it is turned by a quarter, so that the rows stand upright."""
    marks: list[Mark] = field(default_factory=list)
    panel_shifts: dict[int, tuple[int, int]] = field(default_factory=dict)
    """In a heat map, for each kind of tile: how far its panel stands from the region's place."""

    @property
    def basis(self) -> Array:
        """Its rows are a step of x and a step of y, as vectors of the page in points."""
        flat = np.diag([1 / self.look.x_per_edge, self.look.row_height]) * self.unit
        return flat @ [[0, 1], [-1, 0]] if self.upright else flat

    def on_page(self, points: Array | Point) -> Array:
        return np.asarray(np.asarray(points) @ self.basis)

    def on_lattice(self, x: float, y: float) -> Point:
        across, up = np.linalg.solve(self.basis.T, [x, y]).tolist()
        return across, up

    def bounds(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top on the page, with a margin around every mark."""
        points = []
        for mark in self.marks:
            if isinstance(mark, Area) and len(mark.fences):
                points.append(self.on_page(self.look.box(mark.fences)))
            elif isinstance(mark, Lines) and mark.paths:
                points.append(self.on_page(np.concatenate(mark.paths)))
            elif isinstance(mark, Label):
                reach = np.array([mark.width / 2, 0.7 * mark.size])
                points.append(self.on_page(mark.centre) + np.array([-reach, reach]))
        everything = np.concatenate(points) if points else np.zeros((1, 2))
        (left, bottom), (right, top) = everything.min(axis=0), everything.max(axis=0)
        return left - _MARGIN, bottom - _MARGIN, right + _MARGIN, top + _MARGIN

    def add_title(self, title: str, widest: float) -> None:
        """Text above all that is drawn so far, wrapped to about its width."""
        left, _, right, top = self.bounds()
        legible = "".join(
            " " if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in title
        )
        columns = max(48, int((right - left) / (0.6 * TEXT_SIZE)))
        lines = textwrap.wrap(legible, columns)
        while any(Label((0, 0), line, TEXT_SIZE).width + 2 * _MARGIN > widest for line in lines):
            columns -= 1
            lines = textwrap.wrap(legible, columns)
        for i, line in enumerate(reversed(lines)):
            centre = self.on_lattice((left + right) / 2, top + (0.8 + 1.3 * i) * TEXT_SIZE)
            self.marks.append(Label(centre, line, TEXT_SIZE))
