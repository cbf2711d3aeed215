"""Linear forms with small whole slopes, and the equations that some points all meet."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import comb, lcm

import numpy as np
from flint import fmpq_mat

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.families.points import Point
from lozenge.families.solving.polyhedra import Inequality


@cache
def forms_up_to(size: int, total: int) -> Array:
    """All slopes in `size` variables whose sizes add up to at most `total`, the smallest first."""
    if size == 0:
        return np.zeros((1, 0), dtype=np.int64)
    blocks = []
    for slope in range(-total, total + 1):
        rest = forms_up_to(size - 1, total - abs(slope))
        blocks.append(np.column_stack([np.full(len(rest), slope), rest]))
    forms = np.vstack(blocks)
    return np.asarray(forms[np.argsort(np.abs(forms).sum(axis=1), kind="stable")])


def simplest_forms(size: int, most: int, largest_total: int) -> Array:
    """The `forms_up_to` the largest total that gives at most so many."""

    def number(total: int) -> int:
        return sum(2**used * comb(size, used) * comb(total, used) for used in range(size + 1))

    totals = (total for total in range(largest_total + 1) if number(total) <= most)
    return forms_up_to(size, max(totals))


@dataclass(frozen=True)
class Hull:
    """The affine hull of some points. Its `free` places determine the others."""

    origin: Point
    free: tuple[int, ...]
    directions: tuple[tuple[Exact, ...], ...]
    """For each free place: how all places change, when it alone of the free ones goes up by 1."""

    @classmethod
    def of(cls, points: Sequence[Point]) -> "Hull":
        """Earlier places are free rather than later ones, unless that brings in fractions."""
        rows = np.array(points) - points[0]
        spanning, order = rows.T @ rows, list(range(len(points[0])))
        first = cls._in_order(points[0], spanning, order)
        later = ([*(p for p in order if p != place), place] for place in first.free[::-1])
        others = (cls._in_order(points[0], spanning, one) for one in later)
        return first if first.is_whole else next((one for one in others if one.is_whole), first)

    @classmethod
    def _in_order(cls, origin: Point, spanning: Array, order: list[int]) -> "Hull":
        echelon, rank = fmpq_mat(spanning[:, order].tolist()).rref()
        rows = [list(map(exact, row)) for row in echelon.tolist()[:rank]]
        free = tuple(order[row.index(1)] for row in rows)
        places = np.argsort(order).tolist()
        return cls(origin, free, tuple(tuple(row[place] for place in places) for row in rows))

    @property
    def is_whole(self) -> bool:
        return all(slope.denominator == 1 for row in self.directions for slope in row)

    @property
    def equations(self) -> list[Inequality]:
        """Each as its two halves."""
        halves = []
        for place in sorted(set(range(len(self.origin))) - set(self.free)):
            slopes = [Fraction(other == place) for other in range(len(self.origin))]
            for free, direction in zip(self.free, self.directions, strict=True):
                slopes[free] -= direction[place]
            unit = lcm(*(slope.denominator for slope in slopes))
            whole = tuple(int(slope * unit) for slope in slopes)
            half = Inequality(whole, int(np.dot(whole, self.origin)))
            halves += [half, half.reverse]
        return halves

    def moved(self, point: Point, steps: dict[int, int]) -> Point | None:
        """After these steps in free places. None if some place would not be whole."""
        values = list(map(Fraction, point))
        for place, step in steps.items():
            for other, slope in enumerate(self.directions[self.free.index(place)]):
                values[other] += step * Fraction(slope)
        is_whole = all(value.denominator == 1 for value in values)
        return tuple(map(int, values)) if is_whole else None
