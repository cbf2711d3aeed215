"""The frame of a region of triangles."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError
from lozenge.base.limits import length
from lozenge.base.words import plural
from lozenge.lattice import runs
from lozenge.lattice.coordinates import ROW, Point, pack, unpack
from lozenge.lattice.frame import Frame
from lozenge.lattice.triangular.geometry import (
    DIRECTIONS,
    SIDE_NAMES,
    TRIANGLES,
    large_triangles,
    points_up,
)
from lozenge.lattice.triangular.outline import Outline


@dataclass(frozen=True, eq=False)
class TriangleFrame(Frame):
    """The outline of a set of triangles; or, if `is_hexagon`, the smallest hexagon around it."""

    lattice = TRIANGLES
    is_hexagon: bool = False
    has_axis: bool = True
    """Whether a window may go without its x. The paper's R and Rbar have no base to centre on."""
    joins_a_hexagon: bool = False
    """Such a frame has the axis of the hexagon around it. Up to release 0.2.0 it had its sides."""

    @classmethod
    def assumed(cls, fences: Array) -> Self:
        return cls(fences, is_hexagon=True)

    @property
    def is_assumed(self) -> bool:
        """Whether it is only the hexagon around triangles that came with no outline."""
        return self.is_hexagon and runs.size(self.fences) != self.hexagon[0].area

    def joined(self, other: Self, fences: Array) -> Self:
        """It is assumed if either frame is; unless it comes out as just the other one."""
        outlines = [frame for frame in (self, other) if not frame.is_assumed]
        if len(outlines) < 2 and not any(np.array_equal(fences, f.fences) for f in outlines):
            return self.assumed(fences)
        has_hexagon = any(frame.is_hexagon or frame.joins_a_hexagon for frame in (self, other))
        return type(self)(fences, joins_a_hexagon=has_hexagon)

    @property
    def former(self) -> Self | None:
        return self.assumed(self.fences) if self.joins_a_hexagon else None

    @cached_property
    def hexagon(self) -> tuple[Outline, Point]:
        return Outline.around(self.fences)

    @cached_property
    def inside(self) -> Array:
        """The triangles that it encloses."""
        if not self.is_hexagon:
            return self.fences
        outline, start = self.hexagon
        length(outline.height // 3, "a side of the frame")
        return np.asarray(outline.fences() + pack(*start))

    @property
    def centre_times_six(self) -> Array:
        """The centre is the mean of the corners of the hexagon around it.

        That is the centre of symmetry if there is one, and the place of a cored hexagon's core.
        """
        outline, start = self.hexagon
        return np.asarray((outline.corners + start).sum(axis=0))

    @cached_property
    def axis(self) -> int | None:
        """The x of the middle of its base, if that is whole."""
        outline, start = self.hexagon
        if self.is_hexagon or self.joins_a_hexagon or not len(self.fences):
            return start[0] + outline.base
        y, first, last = runs.to_rows(self.fences)
        left, right = int(first[0]), int(last[y == y[0]][-1])
        # The base reaches to the apex of a down triangle, and half an edge past an up one's centre.
        twice = left - (left + start[1]) % 2 + right + (right + start[1]) % 2
        return twice // 2 if self.has_axis and twice % 2 == 0 else None

    @cached_property
    def sides(self) -> dict[str, Array]:
        """From left to right on S and N, and upward on the others."""
        inside, outside = TRIANGLES.boundary(self.inside)
        up, step = points_up(inside), outside - inside
        facing = (
            step == -ROW,
            (step == 1) & ~up,
            (step == 1) & up,
            step == ROW,
            (step == -1) & up,
            (step == -1) & ~up,
        )
        sides = {name: np.sort(inside[on]) for name, on in zip(SIDE_NAMES, facing, strict=True)}
        for name in ("S", "N"):
            sides[name] = sides[name][np.argsort(unpack(sides[name])[0], kind="stable")]
        return sides

    def large_dents(self, side: str, firsts: Array, size: int) -> Array:
        """Each is a triangle of that side."""
        cells, lasts = self.sides[side], firsts + size - 1
        dx, dy = DIRECTIONS[SIDE_NAMES.index(side)]
        bends = np.cumsum(np.diff(cells, prepend=0) != abs(pack(dx, dy)))
        if np.any(bends[firsts] != bends[lasts]):
            raise LozengeError(
                f"side {side} is not straight for {size} edges there; move the dent or make it "
                "smaller"
            )
        # A dent points as the unit triangles on its edges do, and they give two of its corners.
        (x, y), (last_x, last_y) = unpack(cells[firsts]), unpack(cells[lasts])
        up = points_up(cells[firsts])
        middles = np.where(up, last_x, x) if dy else (x + last_x) // 2
        return large_triangles(up, np.full(len(x), size), np.where(up, y, last_y + 1), middles)

    def doubt_about_freeing(self, side: str, fences: Array, freed: Array) -> str | None:
        others = len(TriangleFrame(fences).sides[side]) - len(freed) if self.is_assumed else 0
        if not others:
            return None
        return (
            f"the region has no outline of its own, so {side} is a side of the hexagon around it; "
            f"that leaves {plural(others, 'edge')} facing {side} fixed; to free such edges, write "
            "the region as a polygon"
        )

    @property
    def bounds(self) -> str | None:
        outline, (x, y) = self.hexagon
        if runs.size(self.fences) != outline.area:
            return None
        return (
            f"the hexagon, which has heights {y} to {y + outline.height} and its base from x={x} "
            f"to x={x + 2 * outline.base}"
        )
