"""`Shape`: a region with letters in it, and what notation can do with one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from lozenge.algebra.symbolic.expression import Amount, number_of
from lozenge.families.shapes.outlines import Stretch, Walk, backward, convex_inside, round_walk
from lozenge.families.shapes.polygons import (
    HALF,
    MOST_POLYGONS,
    Place,
    Sum,
    Vector,
    added,
    corners,
    cover_of,
    intersection,
    left_of,
    moved,
    polygon_of,
    stepped,
)
from lozenge.families.solving.assumptions import Assumptions, NoMember
from lozenge.families.solving.cell_sets import Cover
from lozenge.families.solving.solver import NoGeometry
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.region import LatticeRegion, lattice_of
from lozenge.lattice.triangular.geometry import TRIANGLES


@dataclass(frozen=True)
class Shape:
    lattice: Lattice
    inside: Sum
    frame: Sum | None
    """None if it has no outline of its own."""
    outline: Walk | None
    """The frame's boundary, anticlockwise; or None if that is not known as one walk."""
    is_weighted: bool = False

    @property
    def cells(self) -> Cover:
        return cover_of(self.lattice, self.inside)

    @property
    def corners(self) -> list[Place]:
        """Those of its polygons. Every corner of the region is one, but for those of a zig-zag."""
        return list(dict.fromkeys(place for polygon in self.inside for place in corners(polygon)))

    def less(self, taken: Sum) -> "Shape":
        """Less a part of it."""
        return replace(self, inside=added((1, self.inside), (-1, taken)))

    def _moved(
        self, move: Callable[[Place], Place], turn: Callable[[Vector], Vector], mirrors: bool
    ) -> "Shape":
        outline = self.outline and tuple(
            Stretch(move(start), tuple(map(turn, steps)), times)
            for start, steps, times in self.outline
        )
        return replace(
            self,
            inside=moved(self.inside, move, turn, mirrors),
            frame=self.frame and moved(self.frame, move, turn, mirrors),
            outline=backward(outline) if outline and mirrors else outline,
        )

    def translated(self, shift: Place) -> "Shape":
        return self._moved(lambda place: stepped(place, shift), lambda vector: vector, False)

    def turned(self, turns: int, mirror: bool = False) -> "Shape":
        """As `Lattice.turn`."""

        def move(place: Place) -> Place:
            x, y = place
            x = -x if mirror else x
            for _ in range(turns % len(self.lattice.directions)):
                x, y = (
                    ((x - 3 * y) * HALF, (x + y) * HALF) if self.lattice is TRIANGLES else (-y, x)
                )
            return x, y

        def turn(vector: Vector) -> Vector:
            dx, dy = move(vector)
            return int(number_of(dx)), int(number_of(dy))

        return self._moved(move, turn, mirror)


def convex_shape(lattice: Lattice, outline: Walk) -> Shape:
    inside = {convex_inside(outline): 1}
    return Shape(lattice, inside, inside, outline)


def listed_shape(region: LatticeRegion) -> Shape:
    """For a region that was given cell by cell: a polygon for each run."""
    lattice, rows = lattice_of(region), region.rows
    if len(rows) > MOST_POLYGONS:
        raise NoGeometry(f"it lists over {MOST_POLYGONS} runs of cells")
    if region.weights:
        raise NoGeometry("its weights differ from place to place")
    inside = {}
    for y, first, last in rows:
        if lattice is TRIANGLES:  # a triangle that points up is wide at the bottom
            lean, other_lean = (1 if (x + y) % 2 else -1 for x in (first, last))
            left = left_of((first - HALF, y + HALF), (-lean, -1))
            right = left_of((last + HALF, y + HALF), (-other_lean, 1))
        else:
            left, right = left_of((first, y), (0, -1)), left_of((last + 1, y), (0, 1))
        below, above = left_of((0, y), (1, 0)), left_of((0, y + 1), (-1, 0))
        inside[polygon_of([left, right, below, above])] = 1
    return Shape(lattice, inside, None, None)


def extent(assumed: Assumptions, places: Sequence[Place], normal: Vector) -> tuple[Amount, Amount]:
    """The least and the largest product of a place with this vector."""
    heights = [normal[0] * x + normal[1] * y for x, y in places]
    return assumed.least(heights), assumed.largest(heights)


def walk_around(assumed: Assumptions, lattice: Lattice, places: Sequence[Place]) -> Walk:
    """The smallest hexagon, or on squares the smallest rectangle, around some lattice points."""
    places = places or [(0, 0)]
    bottom, top = extent(assumed, places, (0, 1))
    if lattice is not TRIANGLES:
        left, right = extent(assumed, places, (1, 0))
        return round_walk(lattice, (left, bottom), [right - left, top - bottom] * 2)
    northwest, southeast = extent(assumed, places, (1, -1))
    southwest, northeast = extent(assumed, places, (1, 1))
    west, east = (southwest - northwest) * HALF, (northeast - southeast) * HALF  # corners' heights
    base = (southeast - southwest) * HALF + bottom
    roof = (northeast - northwest) * HALF - top
    sides = base, east - bottom, top - east, roof, top - west, west - bottom
    return round_walk(lattice, (southwest - bottom, bottom), sides)


def _outline_of(assumed: Assumptions, lattice: Lattice, frame: Sum) -> Walk | None:
    """If it is one polygon with its sides on lattice lines."""
    normals = {left_of((0, 0), direction).normal for direction in lattice.directions.values()}
    if len(frame) > 1 or any(side.normal not in normals for polygon in frame for side in polygon):
        return None
    return walk_around(assumed, lattice, [place for polygon in frame for place in corners(polygon)])


def _combined(assumed: Assumptions, lattice: Lattice, one: Sum, sign: str, other: Sum) -> Sum:
    shared = intersection(assumed, lattice, one, other)
    if sign == "&":
        return shared
    return added((1, one), (1 if sign == "|" else 0, other), (-1, shared))


def combined(assumed: Assumptions, one: Shape, sign: str, other: Shape) -> Shape:
    """The difference, the union or the intersection. The last two join the frames."""
    lattice = one.lattice
    if other.lattice is not lattice:
        raise NoMember
    inside = _combined(assumed, lattice, one.inside, sign, other.inside)
    if sign == "-":
        return replace(one, inside=inside)
    if one.is_weighted and other.is_weighted:
        raise NoGeometry("it joins two weighted regions")
    frame = outline = None
    if one.frame is not None and other.frame is not None:
        frame = _combined(assumed, lattice, one.frame, sign, other.frame)
        outline = _outline_of(assumed, lattice, frame)
    return Shape(lattice, inside, frame, outline, one.is_weighted or other.is_weighted)
