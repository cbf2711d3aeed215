"""The many factors that a sparse search picks from: near the region's lengths, and simple ones."""

import itertools
from collections.abc import Iterable

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.formula import Kind
from lozenge.families.points import Point
from lozenge.guessing.products.columns import Columns

# All constants and shifts here are those of L, for a factor F(L/2).
_SHIFTS = {
    Kind.HYPER: range(-2, 5),
    Kind.FACTORIAL: range(-2, 5, 2),
    Kind.PLAIN: range(0, 5, 2),
    Kind.HYPER_2: range(-2, 5),
    Kind.HYPER_3: range(-1, 7),
}
_NEAR_SHIFTS = range(-4, 5)
_GENERATING_SHIFTS = range(-6, 7)
_PARALLEL_SHIFTS = range(-3, 5)
_MOST_SIMPLE = 20_000  # all the slopes 0, 1 and 2 in nine parameters
_SIMPLE_SLOPES = ((0, 2), (0, 2, 4), (0, 2, -2), (0, 1, 2), (0, 1, 2, 4, 6, -1, -2, -4))


def _kinds(q: bool) -> list[Kind]:
    return [kind for kind in _SHIFTS if not (q and kind == Kind.HYPER_3)]


def shifted(forms: Array, shifts: Iterable[int]) -> Array:
    """Each form with each of these added to its constant."""
    steps = np.zeros((len(amounts := list(shifts)), forms.shape[1]), dtype=np.int64)
    steps[:, -1] = amounts
    return np.asarray(forms[:, None] + steps).reshape(-1, forms.shape[1])


def _halves(forms: Array) -> Array:
    return np.asarray(forms[~(forms[:, :-1] % 2).any(axis=1)] // 2)


def _scaled(forms: Array) -> Array:
    return np.vstack([_halves(forms), forms, 2 * forms])


def around(forms: Array, points: Array, q: bool) -> Columns:
    """Every kind of factor, at arguments near these lengths and near their halves and doubles.

    A length whose sign changes among the points can only be a plain factor.
    """
    plain = Columns.of_kind(Kind.PLAIN, forms, q)
    doubled = plain.doubled(points)
    is_positive = doubled.min(axis=0) >= -max(_NEAR_SHIFTS)
    found = plain[~is_positive & (doubled.sum(axis=0) >= 0)]
    scaled = _scaled(forms[is_positive])
    for kind in _kinds(q):
        found += Columns.of_kind(kind, shifted(scaled, _SHIFTS[kind]), q)
    return found.distinct()


def generators(columns: Columns) -> Columns:
    """Factors with whole powers of which to write products of these, the finest first."""
    is_third = columns.kinds == Kind.HYPER_3
    thirds = shifted(columns.forms[is_third], _GENERATING_SHIFTS)
    forms = np.vstack([_halves(columns.forms), columns.forms])
    forms = forms[np.argsort(np.abs(forms[:, :-1]).sum(axis=1), kind="stable")]
    finest = Kind.HYPER_2 if columns.q else Kind.HYPER
    found = Columns.of_kind(Kind.HYPER_3, thirds, columns.q)
    return found + Columns.of_kind(finest, shifted(forms, _GENERATING_SHIFTS), columns.q)


def _from_corner(slopes: Array, corner: Point) -> Array:
    """The forms with these slopes that are 0 at the corner."""
    return np.column_stack([slopes, -slopes @ corner])


def short_sums(corner: Point) -> Array:
    """Each parameter and each sum of two, counted from the corner."""
    size = len(corner)
    sets = (s for n in (1, 2) for s in itertools.combinations(range(size), n))
    return _from_corner(np.array([[2 * (i in s) for i in range(size)] for s in sets]), corner)


def simple(corner: Point, q: bool) -> Columns:
    """The hyperfactorials of all forms with small slopes, as far as their number allows."""
    size = len(corner)
    allowed = (values for values in _SIMPLE_SLOPES if len(values) ** size <= _MOST_SIMPLE)
    slopes = np.vstack([list(itertools.product(values, repeat=size)) for values in allowed])
    forms = _from_corner(slopes, corner)
    has_halves = (slopes % 2).any(axis=1)
    forms = np.vstack([shifted(forms[~has_halves], (0, 2)), shifted(forms[has_halves], (0, 1))])
    return Columns.of_kind(Kind.HYPER, forms, q)


def neighbours(columns: Columns) -> Columns:
    """The factors that differ from one of these in kind and constant, in scale, or in one slope."""
    forms, q = columns.forms, columns.q
    size = forms.shape[1] - 1
    steps = np.vstack([step * np.eye(size, size + 1, dtype=np.int64) for step in (2, -2)])
    tilted = (forms[:, None] + steps).reshape(-1, size + 1)
    found = Columns(np.repeat(columns.kinds, len(steps)), tilted, q)
    parallel = shifted(_scaled(forms), _NEAR_SHIFTS)
    for kind in _kinds(q):
        found += Columns.of_kind(kind, parallel, q)
    return found.distinct()


def parallels(factors: Columns, dictionary: Columns, corner: Point) -> Columns:
    """For factors in one direction: a few that may generate them all, the finest first.

    Their zeros lie near the middle one of the dictionary's in that direction, or near the corner.
    """
    direction, q = factors.directions[0], factors.q
    known = dictionary.forms[~(dictionary.directions - direction).any(axis=1)]
    if len(known):
        zero = -np.median(known[:, -1] / np.gcd.reduce(known[:, :-1], axis=1))
    else:
        zero = direction @ corner
    scales = np.gcd.reduce(factors.forms[:, :-1], axis=1)
    scales = np.unique([scales.min(), *(scales[scales % 2 == 0] // 2)])[:2]
    forms = np.column_stack([np.outer(scales, direction), np.rint(-scales * zero)]).astype(np.int64)
    found = Columns.of_kind(Kind.HYPER_2 if q else Kind.HYPER, shifted(forms, _PARALLEL_SHIFTS), q)
    if (factors.kinds == Kind.HYPER_3).any():
        found += Columns.of_kind(Kind.HYPER_3, shifted(forms, _PARALLEL_SHIFTS), q)
    return found


def merits(columns: Columns) -> Array:
    """1 for a common factor, and less for the rarer ones."""
    has_halves = (columns.forms % 2).any(axis=1)
    has_steps = columns.kinds > Kind.HYPER
    return np.asarray(1 - 0.2 * has_halves - 0.2 * has_steps)
