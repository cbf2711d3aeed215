"""The lattice lines through the corners of a shape, as linear forms in the parameters."""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.expression import terms_of
from lozenge.families.shapes.polygons import HALF
from lozenge.families.shapes.shape import Shape
from lozenge.families.solving.polyhedra import Inequality, reduced
from lozenge.lattice.triangular.geometry import TRIANGLES

Position = tuple[Fraction, ...]
"""Of a line: its slope in each parameter, and last its constant."""

Lines = Sequence[Sequence[Position]]
"""Those of one region, by direction. On triangles the positions are values of y, (x-y)/2 and
(x+y)/2. On squares they are values of x, y, x-y and x+y."""

# By the number of directions: sums of positions that are 0 if three lines meet in a point.
_CONCURRENT: dict[int, list[tuple[int, ...]]] = {
    3: [(1, 1, -1)],
    4: [(1, -1, -1, 0), (1, 1, 0, -1), (2, 0, -1, -1), (0, 2, 1, -1)],
}
_MOST_TRIANGLES = 20_000


class Lengths(NamedTuple):
    """Each row of `forms` is `scale` times a length that varies. Both signs of it are there."""

    forms: Array
    scale: int

    @property
    def rows(self) -> list[tuple[int, ...]]:
        return [tuple(map(int, row)) for row in self.forms]


def lines_of(shape: Shape, names: Sequence[str]) -> Lines:
    monomials = [*((name,) for name in names), ()]
    is_triangular = shape.lattice is TRIANGLES
    found: list[set[Position]] = [set() for _ in range(3 if is_triangular else 4)]
    for x, y in shape.corners:
        through = (y, (x - y) * HALF, (x + y) * HALF) if is_triangular else (x, y, x - y, x + y)
        for parallel, place in zip(found, through, strict=True):
            parallel.add(tuple(Fraction(terms_of(place).get(m, 0)) for m in monomials))
    return [sorted(parallel) for parallel in found]


def _whole_rows(lines: Lines) -> tuple[list[Array], int]:
    """The positions in each direction, times their common denominator; and that."""
    scale = math.lcm(*(c.denominator for parallel in lines for line in parallel for c in line))
    rows = [[[int(c * scale) for c in line] for line in parallel] for parallel in lines]
    return [np.array(parallel, dtype=np.int64) for parallel in rows], scale


def _varying(differences: Array, scale: int) -> Lengths:
    forms = differences.reshape(-1, differences.shape[-1])
    forms = forms[forms[:, :-1].any(axis=1)]
    return Lengths(np.unique(np.vstack([forms, -forms]), axis=0), scale)


def distances(lines: Lines) -> Iterator[Lengths]:
    """Between parallel lines."""
    directions, scale = _whole_rows(lines)
    return (_varying(rows[:, None] - rows, scale) for rows in directions if len(rows))


def triangle_sides(lines: Lines) -> Iterator[Lengths]:
    """Of the triangles that three lines bound; unless there are too many."""
    directions, scale = _whole_rows(lines)
    for multiples in _CONCURRENT[len(directions)]:
        one, two, three = (m * directions[i] for i, m in enumerate(multiples) if m)
        if 0 < len(one) * len(two) * len(three) <= _MOST_TRIANGLES:
            yield _varying(one[:, None, None] + two[:, None] + three, scale)


def walls(regions: Iterable[Lines]) -> list[Inequality]:
    """Each says that one of those lengths is positive, and the simplest come first.

    Between the walls no corner passes a line through another corner. A count often changes its
    formula at one, even inside a chamber: there a dent may grow too large for any tiling.
    """
    every = (
        lengths for lines in regions for lengths in (*distances(lines), *triangle_sides(lines))
    )
    found = {reduced(form[:-1], 1 - form[-1]) for lengths in every for form in lengths.rows}
    return sorted(found, key=lambda wall: (sum(map(abs, wall.slopes)), wall))


def places_of(bounds: Iterable[Inequality]) -> list[int]:
    """For a single parameter: each value at which a bound starts to hold, or to fail."""
    return sorted({one.least if one.slopes[0] > 0 else 1 - one.least for one in bounds})
