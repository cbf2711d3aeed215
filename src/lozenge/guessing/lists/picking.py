"""Picking the linear factors of the ratios that moves give, from very many candidates.

Each base p divides a linear factor at about one move in p, and different factors do so at different
moves. So candidates are nearly orthogonal, and the true ones stand out by how well they match the
exponents in the ratios. This is done in floating point, and only proposes factors.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, islice
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.formula import Kind
from lozenge.algebra.symbolic.lists import Sublist
from lozenge.families.solving.polyhedra import Slopes
from lozenge.guessing.clock import Clock
from lozenge.guessing.lists.forms import simplest_forms
from lozenge.guessing.lists.measures import Measures
from lozenge.guessing.lists.moves import Move
from lozenge.guessing.products.sparse.stepwise import stepwise
from lozenge.guessing.valuations import bases_of, exponent_table

_TOP = 480  # the largest value of a factor at a move
_MOST_BASES = 24  # later ones divide few factors
_SHORTLIST = 30  # from each scope, in one round
_MOST_FACTORS, _MOST_ROUNDS = 60, 8
_STALLED = 0.9  # the share of the sum of squares that a round leaves
_GATHERED = 2_000_000  # numbers at once
_LARGEST_TOTAL = 8  # of the sizes of the slopes in the measures
_DISCOUNT_FOR_A_SLOPE = 0.05
_MOST_FOLLOWED, _MOST_CHANGES = 12, 300
_PAIR_SLOPES = ((-1, 1), (1, 1), (-2, 2), (2, 2), (-3, 3), (3, 3), (-4, 4), (4, 4))
_UNEVEN_PAIR_SLOPES = ((-1, 2), (-2, 1), (1, 2), (2, 1))


class Effort(NamedTuple):
    members: int
    """From which moves are made."""
    entry_forms: int
    pair_forms: int
    """The most slopes in the measures that are tried, for each slope in the entries."""
    constants: int
    """The largest size of a constant."""


class Factor(NamedTuple):
    """A linear form in the entries of `over`, in the measures, and last in 1.

    For one list it is a factor of the ratio itself, at the entry before it moves. For two it is a
    factor of the count, for each pair.
    """

    over: tuple[Sublist, ...]
    form: Slopes


@dataclass(frozen=True)
class _Scope:
    """The entries, or the pairs, that the moves change. Each is a site with a row of `values`."""

    over: tuple[Sublist, ...]
    moves: Array
    signs: Array
    """1 for a site in the numerator of its ratio, and -1 for one in the denominator."""
    values: Array
    """Its entries, then the measures, and 1."""


def _sites(move: Move, over: tuple[Sublist, ...], measures: Measures) -> Iterator[tuple[int, ...]]:
    """Each as its sign and its entries."""
    lists = measures.split(move.before)[1]
    entry, length = lists[move.name][move.place], len(lists[move.name])
    has_it = [one.name == move.name and move.place in one.places(length) for one in over]
    if len(over) == 1:
        yield from [(1, entry)] * has_it[0]
    elif any(has_it):
        partners = over[has_it[0]].entries(lists)
        for partner in partners:
            is_first = entry < partner if all(has_it) else has_it[0]
            if not (all(has_it) and partner == entry):
                for sign, own in ((1, entry + 1), (-1, entry)):
                    yield (sign, own, partner) if is_first else (sign, partner, own)


def _scopes(moves: Sequence[Move], parts: Sequence[Sublist], measures: Measures) -> list[_Scope]:
    scopes = []
    of_moves = [measures.of(move.before) for move in moves]
    for over in (*((one,) for one in parts), *combinations_with_replacement(parts, 2)):
        rows = np.array(
            [
                (i, *site, *of_moves[i], 1)
                for i, move in enumerate(moves)
                for site in _sites(move, over, measures)
            ]
        )
        if len(rows):
            scopes.append(_Scope(over, rows[:, 0], rows[:, 1], rows[:, 2:]))
    return scopes


def _candidates(scope: _Scope, basis: Array, effort: Effort) -> Array:
    """Forms, each of which stands for all those whose constant is near its own."""

    # A form of the basis with one parity may come halved, and is whole in a doubled form.
    parities = scope.values[:, len(scope.over) :] @ basis.T % 2
    doubled = basis * np.where((parities == parities[0]).all(axis=0), 1, 2)[:, None]

    def with_slopes(slopes: Slopes, most: int, scale: int = 1) -> Array:
        in_measures = simplest_forms(len(basis), most, _LARGEST_TOTAL)
        in_measures = in_measures @ (basis if scale == 1 else doubled)
        return np.column_stack([np.tile(slopes, (len(in_measures), 1)), in_measures])

    if len(scope.over) == 1:
        most, fewer = effort.entry_forms, effort.entry_forms // 8
        blocks = [with_slopes((1,), most), with_slopes((2,), most), with_slopes((2,), most, 2)]
        blocks += [with_slopes((3,), fewer), with_slopes((4,), fewer), with_slopes((4,), fewer, 2)]
    else:
        is_one_list = scope.over[0].name == scope.over[1].name
        slopes = _PAIR_SLOPES + (() if is_one_list else _UNEVEN_PAIR_SLOPES)
        blocks = [with_slopes(one, effort.pair_forms) for one in slopes]
        blocks += [with_slopes(one, effort.pair_forms, 2) for one in ((-2, 2), (2, 2))]
    return np.vstack(blocks)


def _beside(scope: _Scope, chosen: Iterable[Factor], basis: Array) -> Array:
    """Forms whose part in the measures is near that of a factor so far, or near twice that."""
    parts = {one.form[len(one.over) :] for one in islice(chosen, _MOST_FOLLOWED)}
    known = np.array([part for part in parts if any(part[:-1])]).reshape(-1, basis.shape[1])
    is_pair = len(scope.over) == 2
    changes = simplest_forms(len(basis), _MOST_CHANGES, 1 if is_pair else 2) @ basis
    near = (np.vstack([known, -known, 2 * known, -2 * known])[:, None] + changes).reshape(
        -1, basis.shape[1]
    )
    slopes = _PAIR_SLOPES[:2] if is_pair else ((1,), (2,))
    return np.vstack([np.column_stack([np.tile(one, (len(near), 1)), near]) for one in slopes])


class _Equations:
    """One for each move and base. The mean over the moves in each list is taken out of them.

    That lets the ratios in a list have any constant factor.
    """

    def __init__(
        self, moves: Sequence[Move], scopes: Sequence[_Scope], q: bool, clock: Clock
    ) -> None:
        self.clock = clock
        bases = bases_of(_TOP, q)[:_MOST_BASES]
        table = exponent_table(Kind.PLAIN, _TOP if q else 2 * _TOP, q)[:: 1 if q else 2]
        weights = np.sqrt(bases)  # so that each base varies about as much
        self.table = table[:, : len(bases)] * weights
        self.groups = [scope.moves for scope in scopes if len(scope.over) == 1]
        exponents = [[move.exponents.get(base, 0) for base in bases] for move in moves]
        self.wanted = self.centred(np.array(exponents) * weights)

    def centred(self, by_move: Array) -> Array:
        for group in self.groups:
            by_move[group] -= by_move[group].mean(axis=0)
        return by_move

    def vector(self, scope: _Scope, form: Slopes) -> Array | None:
        """None if the form is ever 0 or too large, or has one entry and changes its sign."""
        values = scope.values @ form
        changes_sign = len(scope.over) == 1 and values.min() < 0 < values.max()
        if changes_sign or not values.all() or np.abs(values).max() > _TOP:
            return None
        total = np.zeros_like(self.wanted)
        np.add.at(total, scope.moves, scope.signs[:, None] * self.table[np.abs(values)])
        return np.asarray(self.centred(total).ravel())

    def matches(self, scope: _Scope, forms: Array, reach: int, rest: Array) -> Array:
        """By form, and by constant added from -reach to reach: the product with `rest`."""
        by_size = (rest.reshape(self.wanted.shape) @ self.table.T).astype(np.float32)
        by_value = np.hstack([by_size[:, :0:-1], by_size])
        margin = 2 * reach + 1  # a window that starts at either end sees only zeros
        windows = sliding_window_view(np.pad(by_value, ((0, 0), (margin, margin))), margin, axis=1)
        total = np.zeros((len(forms), margin), dtype=np.float32)
        at_once, slopes = max(_GATHERED // total.size, 1), forms.T.astype(np.float32)
        for start in range(0, len(scope.moves), at_once):
            self.clock.check()
            sites = slice(start, start + at_once)
            values = (scope.values[sites].astype(np.float32) @ slopes).astype(np.int64)
            starts = np.clip(values + _TOP + margin - reach, 0, windows.shape[1] - 1)
            gathered = windows[scope.moves[sites, None], starts]
            total += np.einsum("s,sfc->fc", scope.signs[sites].astype(np.float32), gathered)
        return total


def _shortlist(
    equations: _Equations, scope: _Scope, forms: Array, reach: int, rest: Array
) -> dict[Factor, Array]:
    # A form with large values has more primes, and so matches more by chance.
    discounts = 1 + _DISCOUNT_FOR_A_SLOPE * np.abs(forms[:, :-1]).sum(axis=1, keepdims=True)
    scores = (np.abs(equations.matches(scope, forms, reach, rest)) / discounts).ravel()
    most = min(3 * _SHORTLIST, len(scores) - 1)
    best = np.argpartition(-scores, most)[:most]
    found: dict[Factor, Array] = {}
    for index in best[np.argsort(-scores[best], kind="stable")].tolist():
        *slopes, constant = forms[index // (2 * reach + 1)].tolist()
        form = (*slopes, constant + index % (2 * reach + 1) - reach)
        if (vector := equations.vector(scope, form)) is not None:
            found[Factor(scope.over, form)] = vector
        if len(found) == _SHORTLIST:
            break
    return found


def pick(
    moves: Sequence[Move],
    parts: Sequence[Sublist],
    measures: Measures,
    basis: Array,
    effort: Effort,
    q: bool,
    clock: Clock,
) -> dict[Factor, int] | None:
    """The factors with their powers; None unless they explain the ratios wholly.

    `parts` divide the lists. `basis` has forms in the measures and in 1, of which the candidates
    are small sums.
    """
    scopes = _scopes(moves, parts, measures)
    equations = _Equations(moves, scopes, q, clock)
    candidates = [_candidates(scope, basis, effort) for scope in scopes]
    wanted = equations.wanted.ravel()
    chosen: dict[Factor, Array] = {}
    powers, rest = np.zeros(0), wanted
    for _ in range(_MOST_ROUNDS):
        before = rest @ rest
        if before < 1e-6:
            break
        pool = dict(chosen)
        for scope, forms in zip(scopes, candidates, strict=True):
            forms = np.vstack([forms, _beside(scope, chosen, basis)]).astype(np.int64)
            pool |= _shortlist(equations, scope, forms, effort.constants, rest)
        if not pool:
            return None
        factors, vectors = list(pool), np.array(list(pool.values()))
        merits = np.array([1 - 0.001 * sum(map(abs, one.form)) for one in factors]).clip(0.5)
        # Large bases seldom divide anything, so few of the equations tell much.
        kept = stepwise(vectors, wanted, len(chosen), merits, len(wanted) // 4, _MOST_FACTORS)
        chosen = {factors[i]: vectors[i] for i in kept}
        powers = np.linalg.lstsq(vectors[kept].T, wanted, rcond=None)[0]
        rest = wanted - powers @ vectors[kept]
        if rest @ rest > _STALLED * before:
            break
    whole = np.rint(powers)
    if rest @ rest >= 1e-6 or np.abs(powers - whole).max(initial=0) > 1e-4:
        return None
    return {factor: int(power) for factor, power in zip(chosen, whole, strict=True) if power}
