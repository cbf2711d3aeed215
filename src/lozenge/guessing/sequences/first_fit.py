"""Counting the members of a family in one parameter, until a formula fits them."""

import itertools
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.base.errors import LimitError, LozengeError
from lozenge.guessing.clock import Clock, OutOfTime
from lozenge.guessing.failure import out_of_time
from lozenge.guessing.members import Members
from lozenge.guessing.sequences.by_ratios import MOST_IRREGULAR, by_ratios
from lozenge.guessing.sequences.distant import LONGEST_GAP
from lozenge.guessing.sequences.few_terms import from_few_terms
from lozenge.guessing.sequences.forms import Piece, Terms
from lozenge.guessing.sequences.one_product import by_one_product
from lozenge.guessing.sequences.plus_constant import plus_constant
from lozenge.guessing.sequences.pure_powers import pure_powers
from lozenge.guessing.sequences.recurrence import by_recurrence, has_constant_coefficients
from lozenge.guessing.sequences.rewriting import rewritten

_MOST_TERMS = 400
_FIRST_TERMS = 12
_TERMS_FOR_WIDER_SEARCH = 30  # until then only the quick searches are made
_LONGEST_INVALID_START = 2000
_TYPICAL_VALUE = 8  # the one whose error is shown, when none gives a member
_ZEROS_TO_WAIT = 40
_SECONDS_FOR_LAST_FIT = 0.3


class Stop(Enum):
    """Why no more terms were counted."""

    ENOUGH_TERMS = auto()
    NO_MORE_MEMBERS = auto()
    OUT_OF_TIME = auto()


@dataclass(frozen=True)
class Attempt:
    """The terms that were counted, and the pieces of the formula that fits them, if one does."""

    terms: Terms
    pieces: list[Piece]
    stop: Stop
    tried_all: bool = True
    """Whether there was time to try every kind of formula."""

    def ending(self, clock: Clock) -> str:
        """For `no_formula`."""
        if self.stop is Stop.NO_MORE_MEMBERS:
            return f": the next {LONGEST_GAP} values give no member"
        if self.stop is Stop.OUT_OF_TIME:
            return out_of_time(clock, "count")
        return "" if self.tried_all else out_of_time(clock)


def _products(terms: Terms, name: str, clock: Clock, widely: bool) -> list[Piece]:
    """Polynomials and products, the quickest searches first."""
    pieces = by_ratios(terms, name, clock) or pure_powers(terms, name)
    if widely and not pieces:
        pieces = from_few_terms(terms, name, clock) or by_one_product(terms, name, clock)
    return rewritten(pieces, terms, name, clock)


def fit(terms: Terms, name: str, clock: Clock, widely: bool = True) -> list[Piece]:
    """The first kind of formula that fits. Without `widely`, only the quick searches are made."""
    if pieces := _products(terms, name, clock, widely):
        return pieces
    pieces = plus_constant(
        terms, name, lambda rest, is_likely: _products(rest, name, clock, widely and is_likely)
    )
    if len(pieces) > 1:  # a recurrence with constant coefficients reads better than several classes
        return list(filter(has_constant_coefficients, by_recurrence(terms, clock))) or pieces
    return by_recurrence(terms, clock) if widely and not pieces else pieces


def _fit_from_a_wall(
    terms: Terms, walls: Sequence[int], name: str, clock: Clock, widely: bool = True
) -> list[Piece]:
    """To all the terms; or else to those from the last wall that enough of them have passed."""
    if pieces := fit(terms, name, clock, widely):
        return pieces
    for wall in sorted(walls, reverse=True):
        later = {n: term for n, term in terms.items() if n >= wall}
        # A formula that is found by ratios may start a few terms late by itself.
        least_dropped = 1 if widely else MOST_IRREGULAR + 1
        if _FIRST_TERMS <= len(later) <= len(terms) - least_dropped:
            return fit(later, name, clock, widely)
    return []


def _valid_from(members: Members, start: int) -> Iterator[int]:
    """The values that give a member, until the family ends."""
    last, typical = None, start + _TYPICAL_VALUE
    for n in itertools.count(start):
        if members.exists((n,)):
            last = n
            yield n
            continue
        error = members.errors.get((n,))
        gives_up = isinstance(error, LimitError) or n >= start + _LONGEST_INVALID_START
        if last is None and n > typical and gives_up:
            # A limit that is met only now is not why the smaller values gave no region.
            shown = typical if (typical,) in members.errors else min(members.errors)[0]
            cause = f"at {shown}: {members.errors[shown,]}"
            raise LozengeError(f"no value from {start} to {n} gives a region; {cause}")
        if isinstance(error, LimitError):
            raise error
        if last is not None and n > last + LONGEST_GAP:
            return


def first_fit(members: Members, start: int, walls: Sequence[int] = ()) -> Attempt:
    """Count members from `start` on, and try for a formula at growing intervals.

    While a wall lies ahead, half the time is kept for what lies past it.
    """
    (name,), clock = members.names, members.clock
    terms: Terms = {}
    next_try, next_wide_try = _FIRST_TERMS, _TERMS_FOR_WIDER_SEARCH
    stop, half_time = Stop.NO_MORE_MEMBERS, clock.left / 2
    try:
        for n in _valid_from(members, start):
            if (term := members.number((n,))) is not None:
                assert not isinstance(term, QFactors)  # a sequence is not by volume
                terms[n] = term
            # A small region may have no tilings though larger ones do, so zeros alone must wait.
            if len(terms) >= next_try and (any(terms.values()) or len(terms) >= _ZEROS_TO_WAIT):
                widely = len(terms) >= next_wide_try
                if pieces := _fit_from_a_wall(terms, walls, name, clock, widely):
                    return Attempt(terms, pieces, Stop.ENOUGH_TERMS)
                next_try = len(terms) + 2 + len(terms) // 12
                if widely:
                    next_wide_try = len(terms) * 3 // 2
            is_too_far = n > start + _LONGEST_INVALID_START + 4 * _MOST_TERMS
            must_go_on = n < max(walls, default=0) and clock.left < half_time
            if len(terms) >= _MOST_TERMS or is_too_far or must_go_on:
                stop = Stop.ENOUGH_TERMS
                break
    except OutOfTime:
        stop = Stop.OUT_OF_TIME
    last_clock = replace(
        clock, deadline=max(clock.deadline, time.monotonic() + _SECONDS_FOR_LAST_FIT)
    )
    try:
        pieces = _fit_from_a_wall(terms, walls, name, last_clock) if terms else []
    except OutOfTime:
        return Attempt(terms, [], stop, tried_all=False)
    return Attempt(terms, pieces, stop)
