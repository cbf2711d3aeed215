"""A region in one of its twelve orientations, as the readers of the atlas look at it."""

from functools import cached_property

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Point, pack, unpack
from lozenge.lattice.region import fences_of, turned
from lozenge.lattice.triangular.geometry import TRIANGLES, points_up, turn
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region


class View:
    """The region mirrored if asked, and then turned. What a reader does not use is not computed.

    `outline` is the smallest hexagon around it, and `start` is the left end of that hexagon's base.
    `first` is the view of the region as it was given, which the other eleven share.
    """

    def __init__(self, original: "Region | View", sixths: int = 0, mirror: bool = False) -> None:
        self.sixths, self.mirror = sixths, mirror
        self.first: View = original if isinstance(original, View) else self
        if isinstance(original, View):
            self.area: int = original.area
            self.weighted: bool = original.weighted
            self.outline: Outline
            self.start: Point
            self.outline, self.start = original.outline.turned(original.start, sixths, mirror)
        else:
            self.region, self.area, self.weighted = original, len(original), bool(original.weights)
            self.outline, self.start = Outline.around(fences_of(original))

    @cached_property
    def region(self) -> Region:
        return turned(self.first.region, self.sixths, self.mirror)

    @cached_property
    def missing(self) -> Array:
        """The triangles of the outline that the region lacks, with the outline's base at (0, 0)."""
        first = self.first
        if first is self:
            return runs.difference(
                self.outline.fences(), fences_of(self.region) - pack(*self.start)
            )
        image = TRIANGLES.image(first.missing + pack(*first.start), self.sixths, self.mirror)
        return np.asarray(image - pack(*self.start))

    @property
    def leftmost(self) -> int:
        """The least x of a triangle, if the hexagon's base is at (0, 0)."""
        along = (-self.sixths if self.mirror else self.sixths) % 6
        least, greatest = self.first.extents[along % 3]
        is_reversed = (along >= 3) != self.mirror  # a half turn or a mirror negates x
        return (-greatest if is_reversed else least) - self.start[0]

    @cached_property
    def extents(self) -> list[tuple[int, int]]:
        """After 0, 1 and 2 sixths of a turn: the least and the greatest x of a triangle."""
        fences = fences_of(self.region)
        ends = np.concatenate([fences[::2], fences[1::2] - 1])
        across = (turn(*unpack(ends), sixths)[0] for sixths in range(3))
        return [(int(x.min()), int(x.max())) for x in across]

    @property
    def has_single_runs(self) -> bool:
        """Whether there is one run to a row, which can be told without turning the region."""
        along = (-self.sixths if self.mirror else self.sixths) % 3
        return bool(self.first.slanted_edges[along] == 2 * self.outline.height)

    @cached_property
    def slanted_edges(self) -> list[int]:
        """After 0, 1 and 2 sixths of a turn: how many edges of the boundary are not horizontal."""
        fences = fences_of(self.region)
        left_ups, right_ups = (int(points_up(e).sum()) for e in (fences[::2], fences[1::2] - 1))
        rising = left_ups + len(fences) // 2 - right_ups
        falling, level = len(fences) - rising, TRIANGLES.perimeter(fences) - len(fences)
        return [rising + falling, rising + level, falling + level]

    def missing_on_base(self, start: int, edges: int) -> Array:
        """Which edges of the base, counted from 1 at x = `start`, have no triangle over them."""
        places = np.arange(1, edges + 1)
        cells = pack(self.start[0] + start + 2 * places - 1, self.start[1])
        back = self.sixths if self.mirror else -self.sixths  # a mirror is its own inverse
        keys = TRIANGLES.turned_keys(cells, back, self.mirror)
        return np.asarray(places[~runs.contains(fences_of(self.first.region), keys)])


def views(region: Region) -> list[View]:
    """As it stands first, and the mirror images last."""
    first = View(region)
    motions = [(sixths, mirror) for mirror in (False, True) for sixths in range(6)]
    return [first, *(View(first, *motion) for motion in motions[1:])]
