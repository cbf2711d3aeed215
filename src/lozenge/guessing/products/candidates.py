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
from lozenge.algebra.symbolic.expression import Amount, half_of, linear, terms_of
from lozenge.algebra.symbolic.formula import Formula, Kind
from lozenge.guessing.clock import Clock
from lozenge.guessing.points import Point
from lozenge.guessing.valuations import bases_of, exponent_table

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
"""The width of the first stages."""


@dataclass(frozen=True)
class Stage:
    """The linear forms with these slopes, whose value at the corner is from -2 to `width`."""

    slopes: tuple[Slopes, ...]
    width: int


def doubled_slopes(argument: Amount, names: Sequence[str]) -> Slopes:
    """Those of L, for an argument L/2."""
    return tuple(int(2 * terms_of(argument).get((name,), 0)) for name in names)


def _in_order(slopes: Iterable[Slopes]) -> tuple[Slopes, ...]:
    """A form comes before its multiples, as most of their factors are products of its own."""
    return tuple(sorted(set(slopes), key=lambda s: (math.gcd(*s), sum(map(abs, s)), s)))


def stages(size: int, geometric: set[Slopes], widths: Iterable[int]) -> Iterator[Stage]:
    for width in widths:
        if geometric:
            yield Stage(_in_order(geometric), width)
        for values in _COEFFICIENTS:
            if len(values) ** size <= _MOST_SLOPES:
                slopes = filter(any, itertools.product(values, repeat=size))
                yield Stage(_in_order([*geometric, *slopes]), width)


def stage_like(formulas: Iterable[Formula], names: Sequence[str], width: int) -> Stage:
    """With the slopes that these formulas have."""
    arguments = (argument for formula in formulas for _, argument in formula.atoms)
    slopes = (doubled_slopes(argument, names) for argument in arguments)
    return Stage(_in_order(filter(any, slopes)), width)


def _plain_forms(slopes: Array, points: Array, width: int) -> tuple[Array, Array]:
    """The slopes and offsets of simple forms, such as a - b + 1, that are 0 at no point."""
    leading = slopes[np.arange(len(slopes)), (slopes != 0).argmax(axis=1)]
    is_short = np.abs(slopes).sum(axis=1) <= 4
    is_whole = ~(slopes % 2).any(axis=1)
    has_both_signs = (leading > 0) & (slopes < 0).any(axis=1)
    forms = slopes[is_short & is_whole & has_both_signs]
    offsets = np.arange(-width // 2, width // 2 + 1) * 2
    never_zero = ((points @ forms.T)[:, :, None] + offsets).all(axis=0)
    which_form, which_offset = np.nonzero(never_zero)
    return forms[which_form], offsets[which_offset]


class Columns:
    """The factors of a stage that are defined at all of some points: the rows of `points`.

    Factor i has the form with `slopes[i]` and `offsets[i]`. It is plain where `plain[i]` says so.
    """

    def __init__(self, stage: Stage, points: Array, corner: Point, q: bool) -> None:
        self.q = q
        slopes = np.array(stage.slopes).reshape(-1, points.shape[1])
        if q:
            slopes = slopes[~(slopes % 2).any(axis=1)]
        at_corner = slopes @ corner
        fall = at_corner - (points @ slopes.T).min(axis=0)  # below the value at the corner
        values = np.arange(-2, stage.width + 1, 2 if q else 1)  # at the corner
        which_form, which_value = np.nonzero(values >= fall[:, None])
        self.slopes = slopes[which_form]
        self.offsets = values[which_value] - at_corner[which_form]
        self.plain = np.zeros(len(self.offsets), dtype=bool)
        if not q:
            # A form that falls too far has no factorial. It may still be a plain factor, as a
            # distance is whose sign depends on which of two dents comes first.
            forms, offsets = _plain_forms(slopes[fall > stage.width], points, stage.width)
            self.slopes = np.vstack([self.slopes, forms])
            self.offsets = np.append(self.offsets, offsets)
            self.plain = np.append(self.plain, np.ones(len(offsets), dtype=bool))

    def __len__(self) -> int:
        return len(self.offsets)

    def exponents(
        self, points: Array, left_out: Collection[int], clock: Clock
    ) -> tuple[Array, list[int]]:
        """By point, base and factor: the exponent of the base in the factor.

        And all the bases that the factors hold, even those that are left out of the array.
        """
        doubled = np.abs(points @ self.slopes.T + self.offsets)
        top = 32 * math.ceil(doubled.max(initial=1) / 32)  # so that tables are shared
        if self.q:
            arguments, bases = doubled // 2, bases_of(top // 2, q=True)
            tables = exponent_table(Kind.HYPER_2, top // 2, q=True)
        else:
            # The table of plain factors stands below that of hyperfactorials.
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
        hyper = Kind.HYPER_2 if self.q else Kind.HYPER
        atoms = {}
        for i in np.flatnonzero(powers).tolist():
            argument = half_of(linear(names, self.slopes[i].tolist(), int(self.offsets[i])))
            kind = Kind.PLAIN if self.plain[i] else hyper
            atoms[kind, argument] = int(powers[i])
        return Formula(atoms)
