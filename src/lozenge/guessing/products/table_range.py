"""The range for which a table in several parameters is evidence."""

import itertools
import math
from collections.abc import Collection

import numpy as np

from lozenge.families.points import Point, on_axis, residue_of, with_value
from lozenge.families.solving.polyhedra import Inequality
from lozenge.guessing.products.clause import Clause

_FEWEST_VALUES = 4  # of a parameter, for the formula to be claimed beyond them
_STEEPEST = 16
_MOST_CLASSES = 1024


def _slanted_bounds(points: Collection[Point]) -> list[Inequality]:
    """Such as a <= 6b or a + b >= 8, where the table stops at that line in three or more places.

    A bound such as a + b <= 12 is only the size of the table, as a <= 12 would be.
    """
    table = np.array(list(points))
    size, bounds = table.shape[1], []
    steep = range(1, _STEEPEST + 1)
    for i, j in itertools.permutations(range(size), 2):
        pairs = np.unique(table[:, [i, j]], axis=0)
        others = [*(-slope for slope in steep), *(steep if i < j else ())]
        for own, other in itertools.product(steep, others):
            heights = pairs @ (own, other)
            if math.gcd(own, other) == 1 and np.count_nonzero(heights == heights.min()) >= 3:
                slopes = with_value(on_axis(size, i, own), j, other)
                bounds.append(Inequality(slopes, int(heights.min())))
    return bounds


def table_bounds(points: Collection[Point]) -> list[Inequality]:
    """Each parameter runs upward from its least value, unless it hardly varies."""
    columns, bounds = list(zip(*points, strict=True)), []
    for i, column in enumerate(columns):
        if min(column) > 0:
            bounds.append(Inequality(on_axis(len(columns), i), min(column)))
        if len(set(column)) < _FEWEST_VALUES:
            bounds.append(Inequality(on_axis(len(columns), i, -1), -max(column)))
    return bounds + _slanted_bounds(points)


def _residues(points: Collection[Point], modulus: int) -> set[Point]:
    return {residue_of(point, modulus) for point in points}


def _ties_parameters(points: Collection[Point], modulus: int) -> bool:
    """Whether the table lacks some combinations of residues, as when a + b is always even."""
    seen = _residues(points, modulus)
    combinations = math.prod(len(set(column)) for column in zip(*seen, strict=True))
    is_large_enough = modulus == 2 or len(points) >= 2 * combinations
    return is_large_enough and len(seen) < combinations


def table_clauses(clauses: list[Clause], points: Collection[Point]) -> list[Clause] | None:
    """For only the residue classes that the table has. None if those are too many to state."""
    columns = list(zip(*points, strict=True))
    # A constant parameter has no step. Its bounds fix its value.
    steps = [math.gcd(*(value - column[0] for value in column)) or 1 for column in columns]
    ties = {m: _residues(points, m) for m in (2, 3) if _ties_parameters(points, m)}
    if max(steps) == 1 and not ties:
        return clauses
    modulus = math.lcm(*steps, *ties, clauses[0].modulus)
    each = [range(c[0] % step, modulus, step) for c, step in zip(columns, steps, strict=True)]
    is_simple = not ties and clauses[0].modulus == 1
    # Unless it is simple, stating the range takes a search through every class.
    classes = math.prod(map(len, each)) if is_simple else modulus ** len(columns)
    if classes > _MOST_CLASSES:
        return None
    allowed = [
        residue
        for residue in itertools.product(*each)
        if all(residue_of(residue, m) in seen for m, seen in ties.items())
    ]
    return [Clause(c.formula, c.q, modulus, frozenset(filter(c.covers, allowed))) for c in clauses]
