"""Unit triangles and lozenges.

Lattice lines are horizontal. y counts rows upward and x counts half edges to the right, so the
lattice points are the (x, y) with x + y even. The unit triangle (x, y) has its centre at x, and
lies between heights y and y + 1. It points up when x + y is odd, so the up triangles are black.
"""

from types import MappingProxyType

import numpy as np

from lozenge.algebra.arrays import Array, progressions
from lozenge.base.errors import LozengeError
from lozenge.lattice import runs
from lozenge.lattice.coordinates import (
    ROW,
    Cell,
    Tile,
    Whole,
    black_first,
    coordinates,
    is_black,
    unpack,
)
from lozenge.lattice.lattice import Lattice

Triangle = Cell
Lozenge = Tile
"""(x, y, x2, y2): an up triangle, then the down triangle beside or below it."""

LEFT, RIGHT, VERTICAL = KINDS = (0, 1, 2)
"""The kinds of lozenge, by where the down triangle lies: left of, right of or below the up one."""

KIND_NAMES = ("left", "right", "vertical")
OFFSETS = ((-1, 0), (1, 0), (0, -1))
STEPS = np.array([-1, 1, -ROW])
"""By kind: from an up triangle to its down partner, as (dx, dy) and as a difference of keys."""

DIRECTIONS = ((2, 0), (1, 1), (-1, 1), (-2, 0), (-1, -1), (1, -1))
"""The six steps along an edge, anticlockwise. They follow the sides of a hexagon from its base."""

SIDE_NAMES = ("S", "SE", "NE", "N", "NW", "SW")
"""The ways that an edge of the boundary can face, anticlockwise from the base."""

CROSSED_SIDES = np.array([[[0, 1], [-1, 0]], [[1, 0], [0, 1]], [[-1, 0], [1, 0]]])

points_up = is_black


def up_triangles(fences: Array) -> Array:
    return runs.of_colour(fences, black=True)


def kind_of(lozenge: Lozenge) -> int:
    """LEFT, RIGHT or VERTICAL."""
    x, y, x2, y2 = lozenge
    return OFFSETS.index((x2 - x, y2 - y))


def turn(x: Whole, y: Whole, sixths: int, mirror: bool = False) -> tuple[Whole, Whole]:
    """Triangles mirrored in x = 0 if asked, then turned anticlockwise about the origin."""
    # In thirds of a row the centroid is at 3y + 1 or 3y + 2, and a sixth of a turn is linear.
    across, height = (-x if mirror else x), 3 * y + 2 - (x + y) % 2
    if sixths % 6 >= 3:
        across, height = -across, -height
    for _ in range(sixths % 3):
        across, height = (across - height) // 2, (3 * across + height) // 2
    return across, height // 3


def turn_lozenge(lozenge: Lozenge, sixths: int, mirror: bool = False) -> Lozenge:
    """The image of a lozenge under `turn`, its up triangle first."""
    x, y = turn(*lozenge[:2], sixths, mirror)
    x2, y2 = turn(*lozenge[2:], sixths, mirror)
    return (x2, y2, x, y) if sixths % 2 else (x, y, x2, y2)


def centres(x: Array, y: Array) -> Array:
    """The centroids of triangles."""
    return np.stack([x, y + (2 - (x + y) % 2) / 3], axis=-1)


def large_triangles(up: Array, sides: Array, at: Array, middles: Array) -> Array:
    """Their union. Each has its horizontal side at the height `at`, with its middle at that x."""
    depth = progressions(np.zeros_like(sides), sides)
    up, sides, at, middles = (np.repeat(part, sides) for part in (up, sides, at, middles))
    reach = sides - 1 - depth
    rows = np.where(up, at + depth, at - 1 - depth)
    return runs.from_rows(rows, middles - reach, middles + reach)


class _Triangles(Lattice):
    name, cell_noun, tile_noun, tiles_noun = "triangles", "triangle", "lozenge", "lozenges"
    colour_names = ("up", "down")
    kind_names, steps, crossed_sides = KIND_NAMES, STEPS, CROSSED_SIDES
    volume_signs = np.array([0, 1, 0])  # adding a cube moves one right lozenge up by a row
    orientations = MappingProxyType(dict(zip(KIND_NAMES, STEPS.tolist(), strict=True)))
    directions = MappingProxyType(
        dict(zip(("E", "NE", "NW", "W", "SW", "SE"), DIRECTIONS, strict=True))
    )
    row_squared = 3
    around_a_point = np.array([-1, 0, 1, -1 - ROW, -ROW, 1 - ROW])
    free_sides = MappingProxyType(dict(zip(SIDE_NAMES, (-ROW, 1, 1, ROW, -1, -1), strict=True)))
    symmetries = MappingProxyType(
        {
            "vertical": (0, True),
            "horizontal": (3, True),
            "half": (3, False),
            "third": (2, False),
            "sixth": (1, False),
            "mirror-30": (4, True),
            "mirror-60": (5, True),
            "mirror-120": (1, True),
            "mirror-150": (2, True),
        }
    )

    def is_point(self, x: int, y: int) -> bool:
        return (x + y) % 2 == 0

    def as_tile(self, value: object) -> Lozenge:
        x, y, x2, y2 = coordinates(value, 4, "a lozenge x,y,x2,y2")
        up, down = ((x, y), (x2, y2)) if (x + y) % 2 else ((x2, y2), (x, y))
        if sum(up) % 2 == 0 or (down[0] - up[0], down[1] - up[1]) not in OFFSETS:
            third = (x, y - 1) if (x + y) % 2 else (x, y + 1)
            raise LozengeError(
                f"{[x, y, x2, y2]} is not a lozenge: the neighbours of triangle {(x, y)} are "
                f"{(x - 1, y)}, {(x + 1, y)} and {third}"
            )
        return (*up, *down)

    def in_order(self, pairs: Array) -> Array:
        return black_first(pairs)

    def with_side(self, fences: Array, below: bool) -> Array:
        return runs.of_colour(fences, black=below)

    def number_with_side(self, fences: Array, below: bool) -> int:
        return runs.number(fences, black=below)

    def spans(self, fences: Array) -> tuple[Array, Array]:
        """An up triangle is wide at the bottom and a point at the top; a down one the reverse."""
        ends = fences.reshape(-1, 2) - [0, 1]
        outward, up = np.array([-1, 1]), points_up(ends)
        return ends + outward * up, ends + outward * ~up + ROW

    def column(self, x: int, y: int) -> int:
        return (x - y) // 2

    def turn(self, x: Whole, y: Whole, turns: int, mirror: bool = False) -> tuple[Whole, Whole]:
        return turn(x, y, turns, mirror)

    def positions(self, keys: Array) -> Array:
        x, y = centres(*unpack(keys)).T
        return np.column_stack([x / 2, y * 3**0.5 / 2])

    def scaled(self, fences: Array, k: int) -> Array:
        """A run that ends in an up triangle narrows upward on that side, and otherwise widens."""
        y, first, last = (part[:, None] for part in runs.to_rows(fences))
        t = np.arange(k)
        starts = np.where((first + y) % 2, k * (first - 1) + t + 1, k * first - t)
        stops = np.where((last + y) % 2, k * (last + 1) - t - 1, k * last + t)
        return runs.from_rows((k * y + t).ravel(), starts.ravel(), stops.ravel())

    def sense(self, fences: Array) -> int:
        return 1


TRIANGLES: Lattice = _Triangles()
