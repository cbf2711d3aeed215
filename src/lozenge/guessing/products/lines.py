"""The lattice lines through the corners of a family's regions, and the lengths that they mark off.

The arguments of a product formula are nearly always such lengths, or their halves or doubles.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.guessing.jobs import subjects_of
from lozenge.guessing.members import Members
from lozenge.guessing.points import Point, moved
from lozenge.lattice.region import LatticeRegion, fences_of, lattice_of
from lozenge.lattice.tracing import loops
from lozenge.lattice.triangular.region import Region
from lozenge.notation.quantity import Counts

Position = tuple[Fraction, ...]
"""Of a line: its slope in each parameter, and last its constant."""

Lines = Sequence[Sequence[Position]]
"""Those of one region, by direction. On triangles the positions are values of y, (x-y)/2 and
(x+y)/2. On squares they are values of x, y, x-y and x+y."""

Form = tuple[int, ...]
"""Twice a length: its slope in each parameter, and last its constant."""

# Twice the position of each line through (x, y) is (x, y) times these.
_ON_TRIANGLES = np.array([[0, 1, 1], [2, -1, 1]])
_ON_SQUARES = np.array([[2, 0, 2, 2], [0, 2, -2, 2]])

# By the number of directions: sums of positions that are 0 if three lines meet in a point.
_CONCURRENT = {
    3: [(1, 1, -1)],
    4: [(1, -1, -1, 0), (1, 1, 0, -1), (2, 0, -1, -1), (0, 2, 1, -1)],
}
_MOST_LINES = 40  # in one direction; with more, the triangles are too many to be a guide
_LONGEST_REPEAT = 4  # edges; a row of evenly spaced dents repeats after so many


def _doubled(positions: Sequence[Position]) -> Array:
    """Lines at finer places than halves bound nothing that a formula here could hold."""
    rows = [[2 * c for c in position] for position in positions]
    whole = [list(map(int, row)) for row in rows if all(c.denominator == 1 for c in row[:-1])]
    return np.array(whole, dtype=np.int64)


def _directions(lines: Lines) -> list[Array]:
    doubled = [_doubled(positions) for positions in lines]
    return doubled if all(0 < len(rows) <= _MOST_LINES for rows in doubled) else []


def _lengths(differences: Array, point: Point) -> Iterator[Form]:
    """Those that vary, each with the sign that makes it positive at this member."""
    varying = differences[differences[:, :-1].any(axis=1)]
    values = varying @ [*point, 1]
    positive = np.vstack([varying[values >= 0], -varying[values <= 0]])
    return (tuple(row) for row in positive.tolist())


def distances(regions: Sequence[Lines], point: Point) -> set[Form]:
    """Between parallel lines. `point` is a general member."""
    found: set[Form] = set()
    for lines in regions:
        for rows in _directions(lines):
            found.update(_lengths((rows[:, None] - rows).reshape(-1, len(point) + 1), point))
    return found


def triangle_sides(regions: Sequence[Lines], point: Point) -> set[Form]:
    """Of the triangles that three lines bound."""
    found: set[Form] = set()
    for directions in filter(None, map(_directions, regions)):
        for multiples in _CONCURRENT[len(directions)]:
            one, two, three = (m * rows for m, rows in zip(multiples, directions, strict=True) if m)
            sums = one[:, None, None] + two[:, None] + three
            found.update(_lengths(sums.reshape(-1, len(point) + 1), point))
    return found


def _outside_zigzags(corners: Array) -> Array:
    """Without the inner corners of a stretch that repeats, whose number varies with the member."""
    edges = np.roll(corners, -1, axis=0) - corners
    is_inner = np.zeros(len(corners), dtype=bool)
    for period in range(2, min(_LONGEST_REPEAT, len(corners) // 2) + 1):
        repeats = (edges == np.roll(edges, period, axis=0)).all(axis=1)
        is_inner |= np.all([np.roll(repeats, -step) for step in range(period)], axis=0)
    return np.asarray(corners[~is_inner])


def _regions(members: Members, point: Point) -> list[LatticeRegion]:
    member = members.build(point)
    subjects = subjects_of(member) if isinstance(member, Counts) else [member]
    return [subject for subject in subjects if isinstance(subject, LatticeRegion)]


def _places(region: LatticeRegion) -> Array:
    """Twice the position of each line, by corner and direction."""
    curves = map(_outside_zigzags, loops(lattice_of(region), fences_of(region)))
    corners = np.vstack([np.zeros((0, 2), dtype=np.int64), *curves])
    return np.asarray(corners @ (_ON_TRIANGLES if isinstance(region, Region) else _ON_SQUARES))


def sampled_lines(members: Members, point: Point) -> list[Lines]:
    """From the members near a general one. A region whose shape changes there is left out."""
    steps = []
    for axis in range(len(point)):
        possible = (step for step in (2, -2) if members.exists(moved(point, axis, step)))
        steps.append(next(possible, 0))
    nearby = [point, *(moved(point, axis, step) for axis, step in enumerate(steps))]
    found: list[Lines] = []
    for regions in zip(*(_regions(members, near) for near in nearby), strict=False):
        here, *there = map(_places, regions)
        if any(places.shape != here.shape for places in there):
            continue
        # Four times each slope and constant, so that all are whole.
        slopes = [
            (places - here) * np.sign(step) for places, step in zip(there, steps, strict=True)
        ]
        constants = 2 * here - np.tensordot(point, slopes, 1)
        by_direction = np.stack([*slopes, constants]).T.tolist()
        found.append([_positions(rows) for rows in by_direction])
    return found


def _positions(quadrupled: list[list[int]]) -> list[Position]:
    return [tuple(Fraction(c, 4) for c in row) for row in sorted(set(map(tuple, quadrupled)))]
