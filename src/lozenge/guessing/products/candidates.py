"""The factors that a formula in several parameters is sought among, in stages that widen.

For counts each is H(L/2), for a linear form L with whole coefficients. Up to powers of 2 and 3,
products of those give all the others: H(L), factorials, plain factors, and products in steps of 2.
For series by volume there are no halves, and each is H2(L/2) for an even L, which does the same.
"""

import itertools
import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.expression import half_of, linear, terms_of
from lozenge.algebra.symbolic.formula import Formula, Kind
from lozenge.guessing.clock import Clock
from lozenge.guessing.members import Members
from lozenge.guessing.points import Point
from lozenge.guessing.valuations import bases_of, exponent_table
from lozenge.lattice.region import fences_of
from lozenge.lattice.tracing import loops
from lozenge.lattice.triangular.geometry import TRIANGLES
from lozenge.lattice.triangular.region import Region

Slopes = tuple[int, ...]
"""The coefficients of L."""

MOST_UNKNOWNS = 4500  # a system that is solved in some ten seconds

_COEFFICIENTS = (
    (0, 2),
    (0, 2, -2),
    (0, 1, 2),
    (0, 2, 4),
    (0, 1, 2, -1, -2),
    (0, 2, 4, -2, -4),
    (0, 2, 4, 6),
    (0, 1, 2, 4, -1, -2, -4),
    (0, 2, 4, 6, 8, -2, -4, -6),
    (0, 1, 2, 3, 4, 6, 8, -1, -2, -3, -4),
    (0, 1, 2, 3, 4, 6, 8, 12, 16, -1, -2, -4, -6, -8),
)
_MOST_SLOPES = 20_000
NARROW = 4
"""At the corner of the family's range, L is tried from -2 to this."""


@dataclass(frozen=True)
class Stage:
    slopes: tuple[Slopes, ...]
    width: int


def _side_lines(region: Region) -> list[int]:
    """The lattice lines that carry the sides of a region; each with 4 * its place + its family."""
    found = set()
    for corners in loops(TRIANGLES, fences_of(region)):
        (x, y), (dx, dy) = corners.T, (np.roll(corners, -1, axis=0) - corners).T
        found |= set(
            np.where(dy == 0, 4 * y, np.where(dx == dy, 2 * (x - y) + 1, 2 * (x + y) + 2)).tolist()
        )
    return sorted(found, key=lambda line: (line % 4, line))


def distances(members: Members, point: Point) -> set[Slopes]:
    """Twice the slopes of the distances between parallel sides, near a general member."""
    moved = [tuple(v + 2 * (i == j) for j, v in enumerate(point)) for i in range(len(point))]
    if not all(map(members.exists, moved)):
        return set()
    found: set[Slopes] = set()
    for regions in zip(*map(members.regions, [point, *moved]), strict=True):
        lines = [_side_lines(region) for region in regions]
        if len({len(some) for some in lines}) == 1 and len(lines[0]) <= 40:
            here, slopes = np.array(lines[0]), (np.array(lines[1:]) - lines[0]).T // 4
            for i, j in itertools.combinations(range(len(here)), 2):
                if here[i] % 4 == here[j] % 4:
                    found.add(tuple((slopes[j] - slopes[i]).tolist()))
    return {slopes for slopes in found if any(slopes)}


def _in_order(slopes: Iterable[Slopes]) -> tuple[Slopes, ...]:
    """Multiples come after what they are multiples of, as that spans most of their factors."""
    return tuple(sorted(set(slopes), key=lambda s: (math.gcd(*s), sum(map(abs, s)), s)))


def stages(size: int, geometric: set[Slopes], widths: Iterable[int]) -> Iterator[Stage]:
    for width in widths:
        if geometric:
            yield Stage(_in_order(geometric), width)
        for values in _COEFFICIENTS:
            if len(values) ** size <= _MOST_SLOPES:
                slopes = filter(any, itertools.product(values, repeat=size))
                yield Stage(_in_order([*geometric, *slopes]), width)


def learned(formulas: Iterable[Formula], names: Sequence[str], width: int) -> Stage:
    """The slopes that other residue classes have needed."""
    slopes = []
    for formula in formulas:
        for _, argument in formula.atoms:
            doubled = tuple(int(2 * terms_of(argument).get((name,), 0)) for name in names)
            if any(doubled):
                slopes.append(doubled)
    return Stage(_in_order(slopes), width)


class Columns:
    """The factors of a stage that are defined at all of some points: the rows of `points`."""

    def __init__(self, stage: Stage, points: Array, corner: Point, q: bool) -> None:
        self.q, slopes = q, np.array(stage.slopes).reshape(-1, points.shape[1])
        if q:
            slopes = slopes[~(slopes % 2).any(axis=1)]
        least, at_corner = (points @ slopes.T).min(axis=0), slopes @ corner
        # A form that sinks far below its value at the corner has no factorial. It may still be a
        # plain factor, as a distance is whose sign depends on which of two dents comes first.
        bounded = least >= at_corner - stage.width
        values = np.arange(-2, stage.width + 1, 2 if q else 1)
        which, offset = np.nonzero(bounded[:, None] & (least - at_corner + values[:, None] >= 0).T)
        self.slopes, self.offsets = slopes[which], values[offset] - at_corner[which]
        self.plain = np.zeros(len(which), dtype=bool)
        leading = slopes[np.arange(len(slopes)), (slopes != 0).argmax(axis=1)]
        simple = (np.abs(slopes).sum(axis=1) <= 4) & ~(slopes % 2).any(axis=1) & (leading > 0)
        if not q:
            forms = slopes[~bounded & simple & (slopes < 0).any(axis=1)]
            constants = np.arange(-stage.width // 2, stage.width // 2 + 1) * 2
            never_zero = ((points @ forms.T)[:, :, None] + constants).all(axis=0)
            which, offset = np.nonzero(never_zero)
            self.slopes = np.vstack([self.slopes, forms[which]])
            self.offsets = np.append(self.offsets, constants[offset])
            self.plain = np.append(self.plain, np.ones(len(which), dtype=bool))

    def __len__(self) -> int:
        return len(self.offsets)

    def exponents(
        self, points: Array, left_out: Collection[int], clock: Clock
    ) -> tuple[Array, list[int]]:
        """By point, base and factor: the exponent of the base in the factor.

        And all the bases that the factors hold, even those that are left out of the array.
        """
        doubled = np.abs(points @ self.slopes.T + self.offsets)
        top = -(-int(doubled.max(initial=1)) // 32) * 32
        if self.q:
            arguments, bases = doubled // 2, bases_of(top // 2, q=True)
            tables = exponent_table(Kind.HYPER_2, top // 2, q=True)
        else:
            arguments, bases = doubled + (top + 1) * self.plain, bases_of(top)
            kinds = [exponent_table(kind, top) for kind in (Kind.HYPER, Kind.PLAIN)]
            tables = np.vstack(kinds).astype(np.float32)
        by_base = tables.T[[base not in left_out for base in bases]]
        found = np.empty((len(points), len(by_base), len(self)), dtype=by_base.dtype)
        for i, row in enumerate(arguments):
            clock.check()
            found[i] = by_base[:, row]
        return found, bases

    def formula(self, powers: Array, names: Sequence[str]) -> Formula:
        atoms = {}
        for i in np.flatnonzero(powers).tolist():
            argument = half_of(linear(names, self.slopes[i].tolist(), int(self.offsets[i])))
            kind = Kind.PLAIN if self.plain[i] else Kind.HYPER_2 if self.q else Kind.HYPER
            atoms[kind, argument] = int(powers[i])
        return Formula(atoms)
