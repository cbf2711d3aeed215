"""The attempts that the search for a product may make, and the order to make them in."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.formula import Formula
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.families.points import Point, residue_of
from lozenge.guessing.clock import Clock
from lozenge.guessing.products.candidates import (
    MOST_UNKNOWNS,
    Stage,
    columns_of,
    factors_of,
    stage_of_lengths,
    stages,
    stages_like,
)
from lozenge.guessing.products.lines import Form
from lozenge.guessing.products.product_fit import Data

_MOST_PARAMETERS_TO_SPLIT = 8
MOST_UNKNOWNS_WITH_POLYNOMIAL = 700  # linear programming is far slower than elimination
_UNKNOWNS_CHEAP_WITH_POLYNOMIAL = 100  # past so many, its time grows about as their square
# The members of each sparse search, beyond those that the quadratics take up.
_SPARE_POINTS = (35, 80, 160, 280, 450)
_UNKNOWNS_FOR_A_POINT = 5  # a count gives about six equations, and an unknown takes 1.2


@dataclass(frozen=True)
class Leads:
    """What is known of a family before any member is counted."""

    corner: Point
    """The least member."""
    widths: Sequence[int]
    """Of the stages."""
    distances: frozenset[Form] = frozenset()
    """Between parallel lines through the corners of its regions."""
    triangles: frozenset[Form] = frozenset()
    """The sides of the triangles that such lines bound."""
    powered: frozenset[int] = frozenset()
    """The primes that weights bring in."""
    hints: Sequence[Formula] = ()
    """The formulas of similar families."""

    @property
    def lengths(self) -> Array:
        forms = sorted(self.distances | self.triangles)
        return np.array(forms, dtype=np.int64).reshape(-1, len(self.corner) + 1)


class Sparse(NamedTuple):
    """A sparse search from this many members."""

    points: int
    is_wide: bool
    """Whether all forms with small slopes are candidates, as well as the region's lengths."""


class Attempt(NamedTuple):
    rank: float
    """Its work, in unknowns of an elimination, times how unlikely it is to succeed."""
    way: Stage | Sparse
    modulus: int
    polynomial: bool
    """Whether the product may have one polynomial as a factor."""


def _is_smooth(data: Data, slope: int, offset: int) -> bool:
    """Whether no prime is larger than a factorial whose argument grows at this rate."""
    powered = data.powered
    return data.smooth and all(
        max(set(exponents) - powered, default=0) <= slope * sum(point) + offset
        for point, exponents in data.exponents.items()
    )


def _may_have_polynomial(data: Data) -> bool:
    """Whether the large primes in each count could all be in one polynomial of low degree.

    That is taken as degree 6, with coefficients of 8 bits.
    """
    for point, number in data.numbers.items():
        if isinstance(number, QFactors):
            return False
        size, exponents = sum(point), data.exponents[point]
        bits = math.log2(abs(number.numerator)) - math.log2(number.denominator)
        in_small_primes = sum(e * math.log2(p) for p, e in exponents.items() if p < 4 * size + 40)
        if bits - in_small_primes > 6 * math.log2(size + 8) + 8:
            return False
    return True


def _ways(data: Data, leads: Leads, clock: Clock) -> Iterator[tuple[Stage | Sparse, int, float]]:
    """Each with its work, and how unlikely it is to be needed."""
    points, size = data.points, len(data.names)

    def staged(stage: Stage, odds: float) -> tuple[Stage, int, float]:
        clock.check()
        return stage, len(columns_of(stage, points, leads.corner, data.q)), odds

    for stage in stages_like(factors_of(leads.hints, data.names, data.q), leads.widths[0] + 2):
        yield staged(stage, 0.4)
    if len(leads.lengths):
        yield staged(stage_of_lengths(leads.lengths, data.q), 0.5)
    for stage in stages(size, {form[:-1] for form in leads.distances}, leads.widths):
        yield staged(stage, 1 if stage.width == leads.widths[0] else 2)
    if size > 1:  # one parameter has too few cheap members
        for spare in _SPARE_POINTS:
            members = math.comb(size + 2, 2) + spare
            is_wide = spare > _SPARE_POINTS[0] or not len(leads.lengths)
            yield Sparse(members, is_wide), _UNKNOWNS_FOR_A_POINT * members, 0.7


def _moduli(data: Data) -> Iterable[tuple[int, float]]:
    """Each with how unlikely it is."""
    size = len(data.names)
    if size > _MOST_PARAMETERS_TO_SPLIT:
        return [(1, 1)]
    parities = {residue_of(point, 2) for point in data.numbers}
    # A family that exists for only some parities tends to have a formula for each.
    has_few_parities = len(parities) <= min(2 ** (size - 1), 8)
    return [(1, 1.5), (2, 1)] if has_few_parities else [(1, 1), (2, 1.5)]


def _rank_with_polynomial(rank: float, is_likely: bool, has_only_small_primes: bool) -> float:
    """A polynomial seldom has only small primes. Then it waits for most plain products.

    A likely attempt comes after the cheap ones, and any other after the sparse searches.
    """
    if not has_only_small_primes:
        return rank
    return 3 * rank + 300 if is_likely else 15 * rank + 1500


def attempts_on(data: Data, leads: Leads, clock: Clock) -> list[Attempt] | None:
    """The cheapest and likeliest come first. None if the first members rule out every product."""
    at_corner = int(np.abs(leads.lengths @ [*leads.corner, 1]).max(initial=0)) // 2
    # No stage has a steeper argument than the first of these, and few formulas than the second.
    may_be_product = _is_smooth(data, slope=8, offset=100 + at_corner)
    has_only_small_primes = _is_smooth(data, slope=4, offset=10 + leads.widths[-1])
    may_have_polynomial = _may_have_polynomial(data)
    if not (may_be_product or may_have_polynomial):
        return None
    attempts = []
    for way, work, odds in _ways(data, leads, clock):
        is_sparse = isinstance(way, Sparse)
        # Hints and lengths are the ways with odds below 1. With no lengths, small stages stand in.
        is_small = work <= _UNKNOWNS_CHEAP_WITH_POLYNOMIAL
        is_led = not is_sparse and (odds < 1 or (is_small and not len(leads.lengths)))
        for modulus, odds_of_modulus in _moduli(data):
            rank = work * odds * odds_of_modulus
            if may_be_product and (is_sparse or work <= MOST_UNKNOWNS):
                attempts.append(Attempt(rank, way, modulus, polynomial=False))
            if may_have_polynomial and (is_sparse or work <= MOST_UNKNOWNS_WITH_POLYNOMIAL):
                if not is_sparse:
                    rank *= max(work / _UNKNOWNS_CHEAP_WITH_POLYNOMIAL, 1)
                is_likely = is_led and odds_of_modulus == 1
                rank = _rank_with_polynomial(rank, is_likely, has_only_small_primes)
                attempts.append(Attempt(rank, way, modulus, polynomial=True))
    return sorted(attempts, key=lambda attempt: attempt.rank)
