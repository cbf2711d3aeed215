"""Closed walks of straight stretches and zig-zags, whose lengths are linear in the parameters."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from lozenge.algebra.symbolic.expression import Amount
from lozenge.families.shapes.polygons import (
    HALF,
    HalfPlane,
    Place,
    Polygon,
    Sum,
    Vector,
    added,
    cover_of,
    left_of,
    middle_of_cell,
    polygon_of,
    stepped,
)
from lozenge.families.solving.assumptions import Assumptions
from lozenge.families.solving.cell_sets import Bound, Convex, Cover
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.triangular.geometry import TRIANGLES

Leg = tuple[tuple[Vector, ...], Amount]
"""One step, or the two of a zig-zag; and how many times."""


class Stretch(NamedTuple):
    """A leg that has its place. The two steps of a zig-zag go in neighbouring directions."""

    start: Place
    steps: tuple[Vector, ...]
    times: Amount

    @property
    def stride(self) -> Vector:
        return sum(dx for dx, _ in self.steps), sum(dy for _, dy in self.steps)

    @property
    def end(self) -> Place:
        return stepped(self.start, self.stride, self.times)

    @property
    def left(self) -> HalfPlane:
        return left_of(stepped(self.start, self.steps[0], HALF), self.stride)

    @property
    def backward(self) -> "Stretch":
        return Stretch(self.end, tuple((-dx, -dy) for dx, dy in self.steps[::-1]), self.times)


Walk = tuple[Stretch, ...]


def walk_from(start: Place, legs: Iterable[Leg]) -> Walk:
    stretches = []
    for steps, times in legs:
        stretches.append(Stretch(start, steps, times))
        start = stretches[-1].end
    return tuple(stretches)


def round_walk(lattice: Lattice, start: Place, sides: Sequence[Amount]) -> Walk:
    """A hexagon or a rectangle, by its sides anticlockwise from the base."""
    return walk_from(start, zip(((d,) for d in lattice.directions.values()), sides, strict=True))


def backward(walk: Walk) -> Walk:
    return tuple(stretch.backward for stretch in walk[::-1])


def convex_inside(walk: Walk) -> Polygon:
    """For an anticlockwise walk that always turns left."""
    return polygon_of(stretch.left for stretch in walk)


def winding(stretches: Iterable[Stretch]) -> Sum:
    """Each stretch that goes down adds 1 to the cells on its right, and one that goes up -1."""
    parts: list[tuple[int, Sum]] = []
    for stretch in stretches:
        if rise := stretch.stride[1]:
            falling = stretch.backward if rise > 0 else stretch
            rows = HalfPlane((0, 1), falling.end[1]), HalfPlane((0, -1), -falling.start[1])
            parts.append((-1 if rise > 0 else 1, {polygon_of([*rows, falling.left]): 1}))
    return added(*parts)


def _in_line(first: Place, step: Vector, number: Amount) -> Convex:
    """Cells in a row, or one in each row."""
    last = stepped(first, step, number - 1)
    dx, dy = step
    if not dy:
        left, right = (first, last) if dx > 0 else (last, first)
        row = Bound(0, 1, first[1]), Bound(0, -1, -first[1])
        return (*row, Bound(1, 0, left[0]), Bound(-1, 0, -right[0]))
    low, high = (first, last) if dy > 0 else (last, first)
    slope = dx * dy
    place = first[0] - slope * first[1]
    line = Bound(1, -slope, place), Bound(-1, slope, -place)
    return (*line, Bound(0, 1, low[1]), Bound(0, -1, -high[1]))


def _edges(lattice: Lattice, stretch: Stretch, level: bool) -> Iterator[Convex]:
    """Its level edges, each named by the cell above it; or its others, by a cell beside them."""
    beside = -HALF if lattice is TRIANGLES else HALF
    start, (dx, dy) = stretch.start, stretch.stride
    for step in stretch.steps:
        if (step[1] == 0) == level:
            middle = stepped(stepped(start, step, HALF), (0, HALF) if level else (beside, 0))
            first = stepped(middle, middle_of_cell(lattice), -1)
            if abs(dy) == 2:  # both steps climb, so the cells form one column
                yield _in_line(first, (0, dy // 2), 2 * stretch.times)
                return
            yield _in_line(first, (dx, dy), stretch.times)
        start = stepped(start, step)


def walked_twice(lattice: Lattice, walk: Walk) -> list[Cover]:
    """The level edges that it takes more than once; and the others."""
    return [
        Cover(tuple((1, edges) for one in walk for edges in _edges(lattice, one, level)), 2)
        for level in (True, False)
    ]


def _turns_left(lattice: Lattice, walk: Walk) -> bool:
    """Whether it does so on the whole, if no length is 0."""
    directions = list(lattice.directions.values())
    numbers = [directions.index(step) for stretch in walk for step in stretch.steps]
    full = len(directions)
    turns = ((after - before) % full for before, after in zip(numbers, numbers[1:] + numbers[:1]))  # noqa: B905
    return sum(turn if 2 * turn < full else turn - full for turn in turns if 2 * turn != full) >= 0


def checked_walk(assumed: Assumptions, lattice: Lattice, walk: Walk) -> Walk:
    """The same walk, anticlockwise. It must meet the rules of `lattice.walks.enclosed`."""
    if not walk:
        return walk
    for start, end in zip(walk[0].start, walk[-1].end, strict=True):
        assumed.require_zero(end - start)
    if not _turns_left(lattice, walk):
        walk = backward(walk)
    if assumed.meet(cover_of(lattice, winding(backward(walk)))):
        assumed.require_apart(cover_of(lattice, winding(walk)))
        walk = backward(walk)
    assumed.require_apart(cover_of(lattice, winding(walk), 2))
    no_length_is_0 = Cover(((1, tuple(Bound(0, 0, 1 - stretch.times) for stretch in walk)),))
    for twice in walked_twice(lattice, walk):
        assumed.require_apart(twice, cover_of(lattice, winding(walk)))
        assumed.require_apart(twice, no_length_is_0)
    return walk
