"""`Tiling`: a region covered by lozenges, and its families of lattice paths."""

from collections.abc import Iterable, Sequence

import numpy as np

from lozenge.base.errors import LozengeError, choice, items
from lozenge.lattice.region import fences_of
from lozenge.lattice.tiling import LatticeTiling
from lozenge.lattice.triangular.geometry import (
    OFFSETS,
    TRIANGLES,
    VERTICAL,
    Lozenge,
    kind_of,
    up_triangles,
)
from lozenge.lattice.triangular.region import Region, as_region

SIDES = ("southeast", "southwest", "south")
"""Where lattice paths start. Those from SIDES[k] pass through all lozenges not of kind k."""


def skipped_kind(start: str) -> int:
    """The kind of lozenge that the paths from this side do not pass through."""
    return SIDES.index(choice(start, SIDES, "side"))


class Tiling(LatticeTiling):
    """A set of lozenges (x, y, x2, y2) that covers a region exactly once.

    With `region` None, the region is what the lozenges cover. Iterating gives the lozenges.

    >>> tiling = Tiling(hexagon(1, 1, 0), [(1, 0, 2, 0)])
    >>> tiling.lozenges, tiling.weight
    (((1, 0, 2, 0),), 1)
    """

    __slots__ = ()
    _region: Region

    def __init__(self, region: Region | None, lozenges: Iterable[Sequence[int]]) -> None:
        super().__init__(
            Region() if region is None else as_region(region), lozenges, region is None
        )

    @property
    def region(self) -> Region:
        """The region that is tiled."""
        return self._region

    @property
    def lozenges(self) -> tuple[Lozenge, ...]:
        """The lozenges, by the row and then the x of their up triangles."""
        return tuple(self)

    def paths(self, start: str = "southwest") -> list[list[Lozenge]]:
        """The non-intersecting paths of lozenges that start on the sides facing `start`.

        Paths from the "southwest" are those of Section 4 of the paper; the others start from the
        "southeast" or the "south". They come in the order of their starts, from bottom to top.
        """
        skipped = skipped_kind(start)
        dx, dy = OFFSETS[skipped]
        # A path enters a lozenge through one triangle, and leaves through the other.
        enter, leave, sign = (0, 2, -1) if skipped == VERTICAL else (2, 0, 1)
        steps = {
            place[enter : enter + 2]: place for place in self.lozenges if kind_of(place) != skipped
        }
        paths = []
        for x, y in sorted(steps, key=lambda triangle: triangle[::-1]):
            if (x - sign * dx, y - sign * dy) not in self._region:
                path, at = [], (x, y)
                while at in steps:
                    path.append(steps[at])
                    at = (path[-1][leave] + sign * dx, path[-1][leave + 1] + sign * dy)
                paths.append(path)
        return paths

    @classmethod
    def from_paths(
        cls, region: Region, paths: Iterable[Iterable[Sequence[int]]], start: str = "southwest"
    ) -> "Tiling":
        """The tiling with these paths: the inverse of `paths`.

        >>> tiling = next(tilings(hexagon(2, 3, 2)))
        >>> Tiling.from_paths(tiling.region, tiling.paths("south"), "south") == tiling
        True
        """
        skipped = skipped_kind(start)
        used = [
            TRIANGLES.as_tile(step)
            for path in items(paths, "paths")
            for step in items(path, "a path")
        ]
        if any(kind_of(step) == skipped for step in used):
            raise LozengeError(f"these are not paths from the {start}; give the side they start on")
        rest = as_region(region) - Region(cell for step in used for cell in (step[:2], step[2:]))
        ups = up_triangles(fences_of(rest))
        return cls(region, used + TRIANGLES.tiles(ups, np.full(len(ups), skipped)))
