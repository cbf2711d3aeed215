"""Convex polygons whose sides move with the parameters, and sums of them with signs.

Points are in the lattice's own coordinates. A side lies on a lattice line, or for a zig-zag on the
line through the middles of its edges. No such line passes through the middle of a cell, and a
polygon stands for the cells whose middles it holds.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from lozenge.algebra.symbolic.expression import Amount
from lozenge.families.solving.assumptions import Assumptions
from lozenge.families.solving.cell_sets import Bound, Cover
from lozenge.families.solving.solver import NoGeometry
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.triangular.geometry import TRIANGLES

Vector = tuple[int, int]
Place = tuple[Amount, Amount]
"""A point of the plane, for each member."""

HALF = Fraction(1, 2)
MOST_POLYGONS = 80


class HalfPlane(NamedTuple):
    """The points at which the product with `normal` is at least `offset`."""

    normal: Vector
    offset: Amount

    @property
    def other_side(self) -> "HalfPlane":
        return HalfPlane((-self.normal[0], -self.normal[1]), -self.offset)


Polygon = tuple[HalfPlane, ...]
"""Its sides go anticlockwise, and have different normals. It need not be bounded."""

Sum = Mapping[Polygon, int]
"""A region: the signs of the polygons that hold a cell add up to 1 inside it, and 0 outside."""


def cross(one: Vector, other: Vector) -> int:
    return one[0] * other[1] - one[1] * other[0]


def stepped(place: Place, step: tuple[Amount, Amount], times: Amount = 1) -> Place:
    return place[0] + step[0] * times, place[1] + step[1] * times


def left_of(place: Place, direction: Vector) -> HalfPlane:
    """Of the line that leaves a place in a direction."""
    unit = math.gcd(*direction)
    across, up = -direction[1] // unit, direction[0] // unit
    return HalfPlane((across, up), across * place[0] + up * place[1])


def polygon_of(sides: Iterable[HalfPlane]) -> Polygon:
    return tuple(sorted(sides, key=lambda side: math.atan2(side.normal[1], side.normal[0])))


def added(*parts: tuple[int, Sum]) -> Sum:
    """The total of some sums, each with a sign."""
    total: Counter[Polygon] = Counter()
    for sign, part in parts:
        total.update({polygon: sign * own for polygon, own in part.items()})
    kept = {polygon: sign for polygon, sign in total.items() if sign}
    if len(kept) > MOST_POLYGONS:
        raise NoGeometry(f"its regions have over {MOST_POLYGONS} parts")
    return kept


def middle_of_cell(lattice: Lattice) -> Place:
    """For the cell (0, 0). That of a triangle is taken halfway up its row."""
    return (0 if lattice is TRIANGLES else HALF), HALF


def cover_of(lattice: Lattice, total: Sum, least: int = 1) -> Cover:
    """The cells at which a sum is at least so much."""
    x, y = middle_of_cell(lattice)

    def bound(side: HalfPlane) -> Bound:
        across, up = side.normal
        return Bound(across, up, side.offset - across * x - up * y + HALF)

    return Cover(tuple((sign, tuple(map(bound, part))) for part, sign in total.items()), least)


def corners(polygon: Polygon) -> Iterator[Place]:
    for one, other in zip(polygon, polygon[1:] + polygon[:1], strict=True):
        if (turn := cross(one.normal, other.normal)) > 0:
            x = one.offset * other.normal[1] - other.offset * one.normal[1]
            y = other.offset * one.normal[0] - one.offset * other.normal[0]
            yield x * Fraction(1, turn), y * Fraction(1, turn)


def moved(
    total: Sum, move: Callable[[Place], Place], turn: Callable[[Vector], Vector], mirrors: bool
) -> Sum:
    """The image under a motion, which is given by what it does to places and to directions."""

    def image(side: HalfPlane) -> HalfPlane:
        (across, up), offset = side
        place = (offset * Fraction(1, across), 0) if across else (0, offset * up)
        left = left_of(move(place), turn((2 * up, -2 * across)))
        return left.other_side if mirrors else left

    return {polygon_of(map(image, polygon)): sign for polygon, sign in total.items()}


def _depth(one: HalfPlane, two: HalfPlane, three: HalfPlane) -> Amount:
    """For three sides in anticlockwise order: a positive multiple of the second one's length."""
    return -(
        one.offset * cross(two.normal, three.normal)
        + two.offset * cross(three.normal, one.normal)
        + three.offset * cross(one.normal, two.normal)
    )


def _widths(sides: Polygon) -> Iterator[Amount]:
    """Those of the strips and triangles that the sides bound.

    By Helly's theorem the half-planes share a point just if none of these is negative.
    """
    for one, other in combinations(sides, 2):
        if one.normal == other.other_side.normal:
            yield -one.offset - other.offset
    for one, two, three in combinations(sides, 3):
        turns = (cross(a.normal, b.normal) for a, b in ((one, two), (two, three), (three, one)))
        if min(turns) > 0:
            yield _depth(one, two, three)


def _idle_side(assumed: Assumptions, sides: Polygon) -> HalfPlane | None:
    """One that lies beyond the corner of its two neighbours."""
    for i, side in enumerate(sides):
        before, after = sides[i - 1], sides[(i + 1) % len(sides)]
        pairs = (before, side), (side, after), (before, after)
        is_between = all(cross(one.normal, other.normal) > 0 for one, other in pairs)
        if is_between and not assumed.exceeds(_depth(before, side, after), 0):
            return side
    return None


def _overlap(assumed: Assumptions, one: Polygon, other: Polygon) -> Polygon | None:
    """With only the sides that it really has, though some may have length 0. None if empty."""
    widths = list(dict.fromkeys(_widths(polygon_of([*one, *other]))))
    if any(assumed.always(-width) for width in widths) or not assumed.all_hold(widths):
        return None
    offsets: dict[Vector, list[Amount]] = {}
    for normal, offset in (*one, *other):
        offsets.setdefault(normal, []).append(offset)
    sides = polygon_of(HalfPlane(n, assumed.largest(found)) for n, found in offsets.items())
    while idle := _idle_side(assumed, sides):
        sides = tuple(side for side in sides if side != idle)
    return sides


def intersection(assumed: Assumptions, lattice: Lattice, one: Sum, other: Sum) -> Sum:
    """It splits the members wherever the overlap of two polygons gains or loses a side."""
    if len(one) * len(other) > 1:
        # The polygons of a region may cut another region though its boundary does not.
        if not assumed.can_meet(cover_of(lattice, one), cover_of(lattice, other)):
            return {}
        for inner, outer in ((other, one), (one, other)):
            if not assumed.can_meet(cover_of(lattice, added((1, inner), (-1, outer)))):
                return inner
    overlaps = (
        (sign * other_sign, _overlap(assumed, polygon, other_polygon))
        for polygon, sign in one.items()
        for other_polygon, other_sign in other.items()
    )
    return added(*((sign, {overlap: 1}) for sign, overlap in overlaps if overlap))
