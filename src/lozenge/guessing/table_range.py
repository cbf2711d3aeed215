"""The range for which a table in several parameters is evidence."""

import itertools
import math
from collections.abc import Collection

import numpy as np

from lozenge.guessing.members import Values
from lozenge.guessing.ranges import Inequality
from lozenge.guessing.theorem import Clause

_FEWEST_VALUES = 4  # of a parameter, for the formula to be claimed beyond them
_STEEPEST = 16
_MOST_CLASSES = 1024


def _slanted_bounds(points: Collection[Values]) -> list[Inequality]:
    """Such as a <= 6b, where the table stops at that line in three or more places."""
    table = np.array(list(points))
    size, bounds = table.shape[1], []
    for i, j in itertools.permutations(range(size), 2):
        pairs = np.unique(table[:, [i, j]], axis=0)
        for up, down in itertools.product(range(1, _STEEPEST + 1), repeat=2):
            heights = pairs @ (up, -down)
            if math.gcd(up, down) == 1 and np.count_nonzero(heights == heights.min()) >= 3:
                slopes = tuple(up * (k == i) - down * (k == j) for k in range(size))
                bounds.append(Inequality(slopes, int(heights.min())))
    return bounds


def table_bounds(points: Collection[Values]) -> list[Inequality]:
    """Each parameter runs upward from its least value, unless it hardly varies."""
    columns, bounds = list(zip(*points, strict=True)), []
    for i, column in enumerate(columns):
        unit = tuple(int(i == j) for j in range(len(columns)))
        if min(column) > 0:
            bounds.append(Inequality(unit, min(column)))
        if len(set(column)) < _FEWEST_VALUES:
            bounds.append(Inequality(tuple(-u for u in unit), -max(column)))
    return bounds + _slanted_bounds(points)


def table_clauses(clauses: list[Clause], points: Collection[Values]) -> list[Clause] | None:
    """For only the residue classes that the table has. None if those are too many to state."""
    columns = list(zip(*points, strict=True))
    steps = [math.gcd(*(value - column[0] for value in column)) for column in columns]

    def seen(modulus: int) -> set[Values]:
        return {tuple(value % modulus for value in point) for point in points}

    # A parameter that is constant has no step, and is held by its bounds.
    all_parities = len(seen(2)) == 2 ** sum(map(bool, steps))
    modulus = math.lcm(*filter(None, steps), 1 if all_parities else 2)
    if modulus == 1:
        return clauses
    modulus = math.lcm(modulus, clauses[0].modulus)
    if modulus ** len(columns) > _MOST_CLASSES:
        return None
    return [
        Clause(clause.formula, modulus, frozenset(filter(clause.covers, seen(modulus))))
        for clause in clauses
    ]
