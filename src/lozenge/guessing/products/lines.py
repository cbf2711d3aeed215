"""The lines through the corners of a family's regions, found from members if they are not known.

The arguments of a product formula are most often the lengths that these lines mark off, or their
halves or doubles.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.families.lines import Lengths, Lines, Position
from lozenge.families.points import Point, moved
from lozenge.guessing.jobs import subjects_of
from lozenge.guessing.members import Members
from lozenge.lattice.region import LatticeRegion, fences_of, lattice_of
from lozenge.lattice.tracing import boundary_edges
from lozenge.lattice.triangular.region import Region
from lozenge.notation.quantity import Counts

Form = tuple[int, ...]
"""Twice a length: its slope in each parameter, and last its constant."""

# Twice the position of each line through (x, y) is (x, y) times these.
_ON_TRIANGLES = np.array([[0, 1, 1], [2, -1, 1]])
_ON_SQUARES = np.array([[2, 0, 2, 2], [0, 2, -2, 2]])

_STEEPEST = 6  # a corner moves at most so many times as fast as any number in the notation
_LONGEST_REPEAT = 4  # edges; a row of evenly spaced dents repeats after so many


def forms_of(lengths: Iterable[Lengths]) -> frozenset[Form]:
    """A length with finer slopes than halves is the argument of no factor, and is left out."""
    found: set[Form] = set()
    for forms, scale in lengths:
        doubled, remainders = np.divmod(2 * forms, scale)
        found.update(tuple(form) for form in doubled[~remainders[:, :-1].any(axis=1)].tolist())
    return frozenset(found)


def _curves(region: LatticeRegion) -> Iterator[Array]:
    """The corners of each boundary curve, in an order that a small change of the member keeps.

    So where curves touch, the way on depends only on the directions there. That point is a corner.
    """
    edges = boundary_edges(lattice_of(region), fences_of(region))
    starts, stops = edges[:, 0], edges[:, 1]
    headings = stops - starts
    by_start, by_stop = (np.lexsort([*headings.T, *ends.T]) for ends in (starts, stops))
    following = np.empty(len(edges), dtype=np.int64)
    following[by_stop] = by_start
    is_corner = (headings != headings[following]).any(axis=1)
    is_repeat = (np.diff(stops[by_stop], axis=0) == 0).all(axis=1)
    is_corner[by_stop[1:][is_repeat]] = is_corner[by_stop[:-1][is_repeat]] = True
    after = dict(enumerate(following.tolist()))
    for edge in by_start.tolist():
        curve = []
        while edge in after:
            curve.append(edge)
            edge = after.pop(edge)
        if curve:
            yield stops[curve][is_corner[curve]]


def _outside_zigzags(corners: Array) -> Array:
    """Without the inner corners of a stretch that repeats, whose number varies with the member."""
    edges = np.roll(corners, -1, axis=0) - corners
    is_inner = np.zeros(len(corners), dtype=bool)
    for period in range(2, min(_LONGEST_REPEAT, len(corners) // 2) + 1):
        repeats = (edges == np.roll(edges, period, axis=0)).all(axis=1)
        is_inner |= np.all([np.roll(repeats, -step) for step in range(period)], axis=0)
    return np.asarray(corners[~is_inner])


def regions_of(members: Members, point: Point) -> list[LatticeRegion]:
    """Those that a member counts, on either lattice."""
    member = members.build(point)
    subjects = subjects_of(member) if isinstance(member, Counts) else [member]
    return [subject for subject in subjects if isinstance(subject, LatticeRegion)]


def _places(region: LatticeRegion) -> Array:
    """Twice the position of each line, by corner and direction."""
    curves = map(_outside_zigzags, _curves(region))
    corners = np.vstack([np.zeros((0, 2), dtype=np.int64), *curves])
    return np.asarray(corners @ (_ON_TRIANGLES if isinstance(region, Region) else _ON_SQUARES))


def _positions(quadrupled: list[list[int]]) -> list[Position]:
    return [tuple(Fraction(c, 4) for c in row) for row in sorted(set(map(tuple, quadrupled)))]


def sampled_lines(members: Members, point: Point) -> list[Lines] | None:
    """From the members near a general one. None if the shape changes there."""
    steps = []
    for axis in range(len(point)):
        possible = (step for step in (2, -2) if members.exists(moved(point, axis, step)))
        steps.append(next(possible, 0))
    nearby = [point, *(moved(point, axis, step) for axis, step in enumerate(steps))]
    found: list[Lines] = []
    for regions in zip(*(regions_of(members, near) for near in nearby), strict=False):
        here, *there = map(_places, regions)
        if any(places.shape != here.shape for places in there):
            return None
        # Four times each slope and constant, so that all are whole.
        slopes = (np.array(there) - here) * np.sign(steps)[:, None, None]
        if np.abs(slopes).max(initial=0) > 4 * _STEEPEST * members.steepness:
            return None  # corners have changed places
        constants = 2 * here - np.tensordot(point, slopes, 1)
        found.append([_positions(rows) for rows in np.stack([*slopes, constants]).T.tolist()])
    return found
