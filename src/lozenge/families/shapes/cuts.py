"""Subtracting windows, dents and centred shapes from a `Shape`, as `lattice.cuts` does."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lozenge.algebra.symbolic.expression import Amount
from lozenge.families.shapes.frames import Edges, Frame
from lozenge.families.shapes.outlines import convex_inside, walk_from
from lozenge.families.shapes.polygons import HALF, Place, Polygon, Vector, added, cover_of, stepped
from lozenge.families.shapes.shape import Shape, combined
from lozenge.families.solving.assumptions import Assumptions, NoMember
from lozenge.families.solving.solver import NoGeometry
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.triangular.geometry import DIRECTIONS, TRIANGLES


@dataclass(frozen=True)
class Window:
    points_up: bool
    side: Amount
    at: Amount
    x: Amount | None

    def polygon(self, x: Amount) -> Polygon:
        step = DIRECTIONS[0 if self.points_up else 3]
        start = stepped((x, self.at), step, self.side * -HALF)
        return _on_edge(TRIANGLES, start, step, self.side)


@dataclass(frozen=True)
class Dents:
    side: str
    edges: tuple[Amount, ...]
    size: Amount


@dataclass(frozen=True)
class Centred:
    shape: Shape
    shift: Place = (0, 0)


Cut = Window | Dents | Centred


def _on_edge(lattice: Lattice, start: Place, step: Vector, size: Amount) -> Polygon:
    """The triangle or square of this size on the left of an edge."""
    directions = list(lattice.directions.values())
    first, turn = directions.index(step), 2 if lattice is TRIANGLES else 1
    steps = (directions[first:] + directions[:first])[::turn]
    return convex_inside(walk_from(start, (((one,), size) for one in steps)))


def _require_nothing(assumed: Assumptions, size: Amount) -> None:
    """A cut that has no place in the region is allowed only if its size is 0."""
    assumed.require_zero(size)
    assumed.is_collapsed = True


def _window(assumed: Assumptions, shape: Shape, window: Window) -> Iterator[Polygon]:
    if shape.lattice is not TRIANGLES:
        raise NoMember
    if window.x is not None:
        assumed.require_whole((window.x - window.side + window.at) * HALF)
        yield window.polygon(window.x)
        return
    frame = Frame(assumed, shape)
    if assumed.is_whole((frame.axis - window.side + window.at) * HALF):
        yield window.polygon(frame.axis)
        return
    _require_nothing(assumed, window.side)
    if not frame.is_empty():  # an empty frame has no axis for the window to be off
        raise NoMember


def _dent(
    assumed: Assumptions,
    lattice: Lattice,
    side: tuple[Sequence[Edges], int],
    first: Amount,
    size: Amount,
) -> Polygon:
    """`first` counts from 0 along the side."""
    (edges, *later), axis = side
    if later and not assumed.holds(edges.number - 1 - first):
        return _dent(assumed, lattice, (later, axis), first - edges.number, size)
    before = first if edges.stride[axis] > 0 else edges.number - size - first
    return _on_edge(lattice, stepped(edges.start, edges.stride, before), edges.step, size)


def _dents(assumed: Assumptions, shape: Shape, dents: Dents) -> Iterator[Polygon]:
    size = dents.size
    if size == 0:
        return
    if shape.lattice is not TRIANGLES and size != 1:
        raise NoGeometry("a dent in squares has a size")
    side = Frame(assumed, shape).side(dents.side)
    stretches = side[0]
    if size != 1 and (len(stretches) > 1 or any(one.stride != one.step for one in stretches)):
        raise NoGeometry("a large dent is on a side that is not straight")
    total = sum(one.number for one in stretches)
    for edge in dents.edges:
        first = edge - 1 if assumed.holds(edge) else total + edge + 1 - size
        if stretches and assumed.all_hold([first, total - size - first]):
            yield _dent(assumed, shape.lattice, side, first, size)
        else:
            _require_nothing(assumed, size)


def is_shift(assumed: Assumptions, lattice: Lattice, shift: Place) -> bool:
    """Whether it keeps the lattice."""
    dx, dy = shift
    across = (dx + dy) * HALF if lattice is TRIANGLES else dx
    return assumed.is_whole(dy) and assumed.is_whole(across)


def _centred(assumed: Assumptions, shape: Shape, cut: Centred) -> Iterator[Shape]:
    if cut.shape.lattice is not shape.lattice:
        raise NoMember
    frame = Frame(assumed, shape)
    to_origin = stepped(cut.shift, Frame(assumed, cut.shape).centre, -1)
    shift = stepped(to_origin, frame.centre)
    fits = is_shift(assumed, shape.lattice, shift)
    # An empty frame has its centre at the origin. That can only change whether the member exists.
    may_be_empty = any(assumed.can_meet(cut.shape.cells, given=[-w]) for w in frame.widths)
    if may_be_empty and is_shift(assumed, shape.lattice, to_origin) != fits and frame.is_empty():
        assumed.is_collapsed = True
        fits = not fits  # the origin decides, and there the answer is the other one
        if fits:
            return  # nothing is left to subtract from
    if fits:
        yield cut.shape.translated(shift)
    else:
        assumed.require_apart(cut.shape.cells)
        assumed.is_collapsed = True


def subtracted(assumed: Assumptions, shape: Shape, parts: Sequence[Shape | Cut]) -> Shape:
    """Windows and dents must lie in the region, and apart. Anything else may stick out."""
    others: list[Shape] = []
    for part in parts:
        if isinstance(part, Shape):
            others.append(part)
        elif isinstance(part, Centred):
            others += _centred(assumed, shape, part)
        else:
            for polygon in (
                _window(assumed, shape, part)
                if isinstance(part, Window)
                else _dents(assumed, shape, part)
            ):
                outside = added((1, {polygon: 1}), (-1, shape.inside))
                assumed.require_apart(cover_of(shape.lattice, outside))
                shape = shape.less({polygon: 1})
    for other in others:
        shape = combined(assumed, shape, "-", other)
    return shape
