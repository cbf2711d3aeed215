"""Guessing in one parameter: the method of the paper's Section 6, automated."""

import itertools
import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.base.errors import LimitError, LozengeError
from lozenge.guessing.clock import Clock, OutOfTime
from lozenge.guessing.conjecture import Conjecture
from lozenge.guessing.failure import NOTHING_COUNTED, no_formula, out_of_time
from lozenge.guessing.members import Members
from lozenge.guessing.sequences.by_ratios import by_ratios
from lozenge.guessing.sequences.distant import LONGEST_GAP, check_distant, with_end
from lozenge.guessing.sequences.few_terms import from_few_terms
from lozenge.guessing.sequences.forms import Piece, Span, Terms
from lozenge.guessing.sequences.recurrence import by_recurrence

_MOST_TERMS = 400
_FIRST_TERMS = 12
_TERMS_FOR_WIDER_SEARCH = 30  # until then only ratios are tried, which is quick
_LONGEST_INVALID_START = 2000
_TYPICAL_VALUE = 8  # the one whose error is shown, when none gives a member
_ZEROS_TO_WAIT = 40
_MOST_RESTARTS = 4
_SECONDS_FOR_LAST_FIT = 0.3

_ALL_TRIED = (
    "Tried: polynomials; products with a rational first, second or third ratio; short products of "
    "hyperfactorials; each by residue classes too; and linear recurrences."
)
_NOT_ALL_TRIED = "The time ran out before every kind of formula was tried."


class _Stop(Enum):
    """Why no more terms were counted."""

    ENOUGH_TERMS = auto()
    NO_MORE_MEMBERS = auto()
    OUT_OF_TIME = auto()


@dataclass(frozen=True)
class _Attempt:
    """The terms that were counted, and the pieces of the formula that fits them, if one does."""

    terms: Terms
    pieces: list[Piece]
    stop: _Stop
    tried_all: bool = True
    """Whether there was time to try every kind of formula."""

    def ending(self, clock: Clock) -> str:
        """For `no_formula`."""
        if self.stop is _Stop.NO_MORE_MEMBERS:
            return f": the next {LONGEST_GAP} values give no member"
        if self.stop is _Stop.OUT_OF_TIME:
            return out_of_time(clock, "count")
        return "" if self.tried_all else out_of_time(clock)


def _conjecture(
    name: str,
    terms: Terms,
    pieces: list[Piece],
    distant: Sequence[int] = (),
    notation: str | None = None,
) -> Conjecture:
    remarks = (remark for piece in pieces for remark in piece.form.remarks(name))
    return Conjecture(
        (name,),
        used=sum(piece.used for piece in pieces),
        confirmed=sum(piece.confirmed for piece in pieces),
        distant=tuple(distant),
        _cases=tuple(pieces),
        _legend=tuple(dict.fromkeys(remarks)),
        _terms=terms,
        _notation=notation,
    )


def _fit(terms: Terms, name: str, clock: Clock, widely: bool = True) -> list[Piece]:
    pieces = by_ratios(terms, name, clock)
    if pieces or not widely:
        return pieces
    return from_few_terms(terms, name, clock) or by_recurrence(terms, clock)


def _valid_from(members: Members, start: int) -> Iterator[int]:
    """The values that give a member, until the family ends."""
    last, typical = None, start + _TYPICAL_VALUE
    for n in itertools.count(start):
        if members.exists((n,)):
            last = n
            yield n
            continue
        error = members.errors[n,]
        is_past_a_limit = isinstance(error, LimitError)
        gives_up = is_past_a_limit or n >= start + _LONGEST_INVALID_START
        if last is None and n > typical and gives_up:
            # A limit that is met only now is not why the smaller values gave no region.
            cause = f"at {typical}: {members.errors[typical,]}"
            raise LozengeError(f"no value from {start} to {n} gives a region; {cause}")
        if is_past_a_limit:
            raise error
        if last is not None and n > last + LONGEST_GAP:
            return


def _first_fit(members: Members, start: int) -> _Attempt:
    """Count members from `start` on, and try for a formula at growing intervals."""
    (name,), clock = members.names, members.clock
    terms: Terms = {}
    next_try, next_wide_try = _FIRST_TERMS, _TERMS_FOR_WIDER_SEARCH
    stop = _Stop.NO_MORE_MEMBERS
    try:
        for n in _valid_from(members, start):
            if (term := members.number((n,))) is not None:
                assert not isinstance(term, QFactors)  # a sequence is not by volume
                terms[n] = term
            # A small region may have no tilings though larger ones do, so zeros alone must wait.
            if len(terms) >= next_try and (any(terms.values()) or len(terms) >= _ZEROS_TO_WAIT):
                widely = len(terms) >= next_wide_try
                if pieces := _fit(terms, name, clock, widely):
                    return _Attempt(terms, pieces, _Stop.ENOUGH_TERMS)
                next_try = len(terms) + 2 + len(terms) // 12
                if widely:
                    next_wide_try = len(terms) * 3 // 2
            if len(terms) >= _MOST_TERMS or n > start + _LONGEST_INVALID_START + 4 * _MOST_TERMS:
                stop = _Stop.ENOUGH_TERMS
                break
    except OutOfTime:
        stop = _Stop.OUT_OF_TIME
    deadline = max(clock.deadline, time.monotonic() + _SECONDS_FOR_LAST_FIT)
    try:
        pieces = _fit(terms, name, replace(clock, deadline=deadline)) if terms else []
    except OutOfTime:
        return _Attempt(terms, [], stop, tried_all=False)
    return _Attempt(terms, pieces, stop)


def guess_sequence(members: Members) -> Conjecture:
    """If a distant member disagrees, the family has changed its shape: start again from there."""
    (name,), clock = members.names, members.clock
    start, advice = 0, []
    for _ in range(_MOST_RESTARTS):
        attempt = _first_fit(members, start)
        terms, pieces = attempt.terms, attempt.pieces
        if not pieces:
            break
        if attempt.stop is _Stop.OUT_OF_TIME and members.horizon < max(terms):
            return _conjecture(name, terms, pieces, notation=members.notation)
        fitting = f"A formula fits {name} = {min(terms)} to {max(terms)}, but"
        try:
            pieces = with_end(members, pieces, max(terms))
            distant, misfit = check_distant(members, pieces, max(terms))
        except OutOfTime:
            advice.append(
                f"{fitting} the family may change its shape up to {name} = {members.horizon}, and "
                "that member cannot be counted in time; use smaller constants, or a longer timeout."
            )
            break
        if misfit is None:
            members.pass_on_notes((max(distant or terms),))
            return _conjecture(name, terms, pieces, distant, members.notation)
        advice.append(f"{fitting} fails at {name} = {misfit}.")
        start = misfit
    if attempt.stop is _Stop.OUT_OF_TIME and not members.known:
        advice.append(NOTHING_COUNTED)
    elif terms and not pieces:
        advice.insert(0, _ALL_TRIED if attempt.tried_all else _NOT_ALL_TRIED)
    raise no_formula(members.known, members.names, attempt.ending(clock), advice, clock)


def _on_given_classes(piece: Piece, terms: Terms) -> Piece:
    """Terms that go in equal steps are no evidence for the values between them."""
    step = math.gcd(*(n - min(terms) for n in terms))
    modulus = math.lcm(piece.span.modulus, step)
    if modulus == piece.span.modulus:
        return piece
    first, residue = divmod(min(n for n in terms if n in piece.span), modulus)
    return replace(piece, span=Span(modulus, residue, first))


def guess_terms(terms: Terms, name: str, clock: Clock) -> Conjecture:
    ending = "; more terms may help" if len(terms) < 8 else ""
    tried = _ALL_TRIED
    try:
        if terms and (pieces := _fit(terms, name, clock)):
            return _conjecture(name, terms, [_on_given_classes(p, terms) for p in pieces])
    except OutOfTime:
        ending, tried = out_of_time(clock), _NOT_ALL_TRIED
    raise no_formula({(n,): term for n, term in terms.items()}, [name], ending, [tried], clock)
