"""What windows, dents and `centred` need of a shape's frame: its axis, centre and sides.

The rules are those of `lattice.frame`.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cmp_to_key
from typing import NamedTuple

from lozenge.algebra.symbolic.expression import Amount
from lozenge.families.shapes.outlines import Stretch, Walk, walked_twice
from lozenge.families.shapes.polygons import HALF, Place, Vector, cross, stepped
from lozenge.families.shapes.shape import Shape, walk_around
from lozenge.families.solving.assumptions import Assumptions, NoMember
from lozenge.families.solving.solver import NoGeometry
from lozenge.lattice.triangular.geometry import SIDE_NAMES, TRIANGLES

_SQUARE_SIDES = ("S", "E", "N", "W")
_SQUARE_CORNERS = ("SW", "SE", "NE", "NW")
"""Each comes just before that side, going anticlockwise."""


def _unclear(part: str) -> NoGeometry:
    return NoGeometry(f"a cut is placed by the {part} of a frame that is not simple enough")


class Edges(NamedTuple):
    """Unit edges of a frame that face one way, in anticlockwise order. They are a stride apart."""

    start: Place
    step: Vector
    stride: Vector
    number: Amount

    def ends(self, axis: int) -> tuple[Amount, Amount]:
        """The least and the largest x, or y, of its stretch."""
        first = self.start[axis]
        last = first + self.stride[axis] * self.number
        return (first, last) if self.stride[axis] > 0 else (last, first)


def _edges_along(stretch: Stretch, step: Vector) -> Edges:
    start = stretch.start if stretch.steps[0] == step else stepped(stretch.start, stretch.steps[0])
    return Edges(start, step, stretch.stride, stretch.times)


class Frame:
    """For a shape whose outline is one walk. Unless the frame is empty, no edge is walked twice."""

    def __init__(self, assumed: Assumptions, shape: Shape) -> None:
        if shape.outline is None:
            raise _unclear("outline")
        self.assumed, self.lattice, self.outline = assumed, shape.lattice, shape.outline
        self.corners = [stretch.start for stretch in self.outline]
        self.directions = list(self.lattice.directions.values())
        if not self._is_convex:
            solid = [width - 1 for width in self.widths]
            twice = walked_twice(self.lattice, self.outline)
            if any(assumed.can_meet(edges, given=solid) for edges in twice):
                raise _unclear("outline")

    @property
    def _is_convex(self) -> bool:
        """Whether it has one straight side in each direction, in order."""
        steps = [stretch.steps for stretch in self.outline]
        wanted = [(direction,) for direction in self.directions]
        return any(steps == wanted[i:] + wanted[:i] for i in range(len(wanted)))

    @property
    def _around(self) -> Walk:
        if self._is_convex:
            return self.outline
        return walk_around(self.assumed, self.lattice, self.corners)

    @property
    def widths(self) -> list[Amount]:
        """Between opposite sides of the hexagon or rectangle around it. If one is 0 it is empty."""
        lengths = [stretch.times for stretch in self._around]
        if self.lattice is not TRIANGLES:
            return lengths[:2]
        return [lengths[i] + lengths[i + 1] for i in range(3)]

    def is_empty(self) -> bool:
        return not self.assumed.all_hold([width - 1 for width in self.widths])

    @property
    def centre(self) -> Place:
        """Unless it is empty."""
        corners = [stretch.start for stretch in self._around]
        share = Fraction(1, len(corners))
        return sum(x for x, _ in corners) * share, sum(y for _, y in corners) * share

    @property
    def axis(self) -> Amount:
        """The x of the middle of its base, unless it is empty."""
        east = self.directions[0]
        level = [stretch for stretch in self.outline if east in stretch.steps]
        if len(level) != 1 or len(level[0].steps) > 1:
            raise _unclear("base")
        (left, height), (right, _) = level[0].start, level[0].end
        if not self._is_convex:
            solid = [width - 1 for width in self.widths]
            for x, y in self.corners:
                faults = [height - y - 1], [height - y, left - x - 1], [height - y, x - right - 1]
                if any(self.assumed.can(*solid, *fault) for fault in faults):
                    raise _unclear("base")
        return (left + right) * HALF

    def side(self, name: str) -> tuple[list[Edges], int]:
        """Its edges in the order in which dents are counted; and 0 if that is by x, or 1 by y."""
        names = SIDE_NAMES if self.lattice is TRIANGLES else _SQUARE_SIDES
        if name in names:
            step = self.directions[names.index(name)]
            found = [_edges_along(one, step) for one in self.outline if step in one.steps]
            axis = 1 if step[1] else 0
            return self._in_order(found, axis), axis
        if self.lattice is TRIANGLES:
            raise NoMember
        return [self._staircase(self.directions[_SQUARE_CORNERS.index(name)])], 0

    def _in_order(self, found: Sequence[Edges], axis: int) -> list[Edges]:
        def compare(one: Edges, other: Edges) -> int:
            for first, second, answer in ((one, other, -1), (other, one, 1)):
                if self.assumed.always(second.ends(axis)[0] - first.ends(axis)[1]):
                    return answer
            raise _unclear("side")

        return sorted(found, key=cmp_to_key(compare))

    def _staircase(self, step: Vector) -> Edges:
        """On squares: the edges in this direction that come just after a left turn."""
        if self._is_convex:
            (start,) = (stretch.start for stretch in self.outline if stretch.steps == (step,))
            return Edges(start, step, (1, 0), 1)
        pairs = [one.steps for one in self.outline if len(one.steps) == 2 and cross(*one.steps) > 0]
        if not len(self.outline) == len({second for _, second in pairs}) == 4:
            raise _unclear("side")
        i = [second for _, second in pairs].index(step)
        if not self.assumed.holds(self.outline[i].times - 1):
            # An Aztec rectangle with a side of 0 is one line of cells, each with all four corners.
            self.assumed.is_collapsed = True
            i -= 1
        return _edges_along(self.outline[i], pairs[i][1])
