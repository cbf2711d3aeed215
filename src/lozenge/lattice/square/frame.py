"""The frame of a region of squares."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError
from lozenge.lattice import runs
from lozenge.lattice.coordinates import unpack
from lozenge.lattice.frame import Frame
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.topology import holes_in

_DIAGONAL_SIDES = ("SE", "NE", "NW", "SW")


@dataclass(frozen=True, eq=False)
class SquareFrame(Frame):
    """A side such as N has the cells with an edge that faces north, and NW those with two edges."""

    lattice = SQUARES
    is_assumed: bool = False
    """Whether the cells came with no outline, so that any dents look like part of it."""

    @classmethod
    def assumed(cls, fences: Array) -> Self:
        return cls(fences, is_assumed=True)

    def joined(self, other: Self, fences: Array) -> Self:
        return type(self)(fences, self.is_assumed or other.is_assumed)

    @property
    def centre_times_six(self) -> Array:
        """The centre is that of the rectangle around it."""
        return np.asarray(3 * runs.box(self.fences).sum(axis=0))

    def facing(self, side: str) -> Array:
        return runs.members(runs.difference(self.fences, self.fences - SQUARES.free_sides[side]))

    @cached_property
    def sides(self) -> dict[str, Array]:
        """Upward on E and W, and from left to right on the others. No side runs along a hole."""
        SQUARES.check_perimeter(self.fences)
        solid = SquareFrame(runs.union([self.fences, *holes_in(SQUARES, self.fences)]))
        sides = {name: solid.facing(name) for name in SQUARES.free_sides}
        for name in _DIAGONAL_SIDES:
            sides[name] = np.intersect1d(sides[name[0]], sides[name[1]])
        for name in ("S", "N", *_DIAGONAL_SIDES):
            sides[name] = sides[name][np.argsort(unpack(sides[name])[0], kind="stable")]
        return sides

    def doubt_about_dents(self, side: str) -> str | None:
        steps = np.diff(np.array(unpack(self.sides[side])))
        is_straight = np.all(steps == steps[:, :1]) and np.all(np.abs(steps) <= 1)
        if is_straight or not self.is_assumed:
            return None
        return (
            f"the region has no outline of its own, so side {side} follows any dents that it has "
            "already; to leave no doubt, name the cells, as in cells([[x, y]])"
        )

    def large_dents(self, side: str, firsts: Array, size: int) -> Array:
        raise LozengeError("a dent in squares is one cell; list each cell, or subtract a rectangle")

    def doubt_about_freeing(self, side: str, fences: Array, freed: Array) -> str | None:
        x, y = unpack(freed)
        is_straight = np.ptp(y if side in ("N", "S") else x) == 0
        if is_straight or not self.is_assumed or not np.array_equal(fences, self.fences):
            return None
        return (
            f"the region has no outline of its own, so all its edges that face {side} are free, "
            "also those of any dents and holes; to keep those fixed, subtract them"
        )
