"""A region's frame: the outline that dents, `centred`, windows and free sides refer to."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, Self

from lozenge.algebra.arrays import Array
from lozenge.lattice.lattice import Lattice


@dataclass(frozen=True, eq=False)
class Frame(ABC):
    """The outline of the cells that a region was first built as."""

    lattice: ClassVar[Lattice]
    fences: Array

    @classmethod
    @abstractmethod
    def assumed(cls, fences: Array) -> Self:
        """The frame of a region that was given cell by cell, with no outline."""

    def moved(self, fences: Array) -> Self:
        """The same frame after a motion that takes its cells to these."""
        return replace(self, fences=fences)

    @abstractmethod
    def joined(self, other: Self, fences: Array) -> Self:
        """The frame of a union or an intersection, in which the two frames' cells give these."""

    @property
    def inside(self) -> Array:
        """The cells that it encloses."""
        return self.fences

    @property
    @abstractmethod
    def centre_times_six(self) -> Array:
        """Its centre (x, y), multiplied by 6 so that both are whole numbers."""

    @property
    def axis(self) -> int | None:
        """The x that a window is centred on by default, if there is one."""
        return None

    @property
    @abstractmethod
    def sides(self) -> Mapping[str, Array]:
        """For each side, the cells along it in the order in which dents are counted."""

    def facing(self, side: str) -> Array:
        """The cells with an edge on a side that can be free."""
        return self.sides[side]

    def doubt_about_dents(self, side: str) -> str | None:
        """Why the places along a side may not be those that were meant."""
        return None

    @abstractmethod
    def large_dents(self, side: str, firsts: Array, size: int) -> Array:
        """The cells of dents that are larger than one cell, from these places along a side on."""

    @abstractmethod
    def doubt_about_freeing(self, side: str, fences: Array, freed: Array) -> str | None:
        """Why the edges of `freed`, in the region `fences`, may not be those that were meant."""

    @property
    def former(self) -> Self | None:
        """The frame that release 0.2.0 had in place of this one, if it had another."""
        return None

    @property
    def bounds(self) -> str | None:
        """Words for how far it reaches, if a few can say that."""
        return None
