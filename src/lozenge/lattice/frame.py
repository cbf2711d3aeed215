"""A region's frame: the outline that dents, `centred` and a window's default x refer to."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.limits import length
from lozenge.lattice import runs
from lozenge.lattice.coordinates import ROW, Point, pack, points_up, unpack
from lozenge.lattice.triangular.outline import Outline

SIDE_NAMES = ("S", "SE", "NE", "N", "NW", "SW")
"""The ways that an edge of the boundary can face, anticlockwise from the base."""


@dataclass(frozen=True, eq=False)
class Frame:
    """The outline of a set of triangles; or, if `is_hexagon`, the smallest hexagon around it."""

    fences: Array
    is_hexagon: bool = False
    has_axis: bool = True
    """Whether a window may go without its x. The paper's R and Rbar have no base to centre on."""
    joins_a_hexagon: bool = False
    """Such a frame has the axis of the hexagon around it. Up to release 0.2.0 it had its sides."""

    def moved(self, move: Callable[[Array], Array]) -> "Frame":
        return replace(self, fences=move(self.fences))

    @property
    def is_assumed(self) -> bool:
        """Whether it is only the hexagon around triangles that came with no outline."""
        return self.is_hexagon and runs.size(self.fences) != self.hexagon[0].area

    def joined(self, other: "Frame", keep: Callable[[Array, Array], Array]) -> "Frame":
        """The frame of a union, or of an intersection.

        It is assumed if either frame is; unless it comes out as just the other one.
        """
        fences, both = runs.combine(self.fences, other.fences, keep), (self, other)
        outlines = [frame for frame in both if not frame.is_assumed]
        if len(outlines) < 2 and not any(np.array_equal(fences, f.fences) for f in outlines):
            return Frame(fences, is_hexagon=True)
        return Frame(fences, joins_a_hexagon=any(f.is_hexagon or f.joins_a_hexagon for f in both))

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
    def six_centres(self) -> Array:
        """Six times its centre, which is the mean of the corners of the hexagon around it.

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
        """For each side, the triangles on its edges in order: left to right, or else upward."""
        inside, outside = runs.boundary(self.inside)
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
