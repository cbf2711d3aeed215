"""The factors that a formula in several parameters is sought among, in stages that widen.

For counts each is H(L/2), for a linear form L with whole coefficients. Up to powers of 2 and 3,
products of those give all the others: H(L), factorials, plain factors, and products in steps of 2.
For series by volume there are no halves, and each is H2(L/2) for an even L, which does the same.
"""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.expression import Amount, Expression, terms_of
from lozenge.algebra.symbolic.formula import Formula, Kind
from lozenge.families.points import Point
from lozenge.families.solving.polyhedra import Slopes
from lozenge.guessing.products.columns import Columns
from lozenge.guessing.products.sparse.dictionary import shifted
from lozenge.guessing.valuations import LARGEST_PRIME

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
_LIKE_SHIFTS = (0, 1, -1, 2, -2)
NARROW = 4
"""The width of the first stages."""


@dataclass(frozen=True)
class Stage:
    """The linear forms with these slopes, whose value at the corner is from -2 to `width`."""

    slopes: tuple[Slopes, ...]
    width: int
    given: Columns | None = None
    """Further factors, which come first."""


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


def stage_of_lengths(forms: Array, q: bool) -> Stage:
    """The hyperfactorials of just these forms, the simplest first."""
    order = np.argsort(np.abs(forms).sum(axis=1), kind="stable")
    return Stage((), NARROW, Columns.of_kind(Kind.HYPER, forms[order], q))


def factors_of(formulas: Iterable[Formula], names: Sequence[str], q: bool) -> Columns:
    """Those that have a linear argument."""
    rows = [
        (kind, *doubled_slopes(argument, names), int(2 * argument.coefficient()))
        for formula in formulas
        for kind, argument in formula.atoms
        if isinstance(argument, Expression) and argument.degree == 1
    ]
    table = np.array(rows, dtype=np.int64).reshape(-1, len(names) + 2)
    return Columns(table[:, 0], table[:, 1:], q).distinct()


def stages_like(factors: Columns, width: int) -> list[Stage]:
    """With these factors at constants near their own; and then with their slopes too."""
    if not factors:
        return []
    slopes = (tuple(row) for row in factors.forms[:, :-1].tolist())
    kinds = np.repeat(factors.kinds, len(_LIKE_SHIFTS))
    near = Columns(kinds, shifted(factors.forms, _LIKE_SHIFTS), factors.q)
    return [Stage((), width, near), Stage(_in_order(filter(any, slopes)), width, near)]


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


def _from_slopes(stage: Stage, points: Array, corner: Point, q: bool) -> Columns:
    slopes = np.array(stage.slopes, dtype=np.int64).reshape(-1, points.shape[1])
    if q:
        slopes = slopes[~(slopes % 2).any(axis=1)]
    at_corner = slopes @ corner
    fall = at_corner - (points @ slopes.T).min(axis=0)  # below the value at the corner
    values = np.arange(-2, stage.width + 1, 2 if q else 1)  # at the corner
    which_form, which_value = np.nonzero(values >= fall[:, None])
    forms = np.column_stack([slopes[which_form], values[which_value] - at_corner[which_form]])
    if q:
        return Columns.of_kind(Kind.HYPER_2, forms, q)
    # A form that falls too far has no factorial. It may still be a plain factor, as a distance is
    # whose sign depends on which of two dents comes first.
    plain = np.column_stack(_plain_forms(slopes[fall > stage.width], points, stage.width))
    return Columns.of_kind(Kind.HYPER, forms, q) + Columns.of_kind(Kind.PLAIN, plain, q)


def columns_of(stage: Stage, points: Array, corner: Point, q: bool) -> Columns:
    """The factors of a stage that are defined at all these points."""
    columns = _from_slopes(stage, points, corner, q)
    if stage.given is None:
        return columns
    return (stage.given.defined_at(points, LARGEST_PRIME) + columns).distinct()
