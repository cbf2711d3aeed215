"""Guessing in one parameter: the method of the paper's Section 6, automated."""

import itertools
import math
import time
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.base.errors import LimitError, LozengeError
from lozenge.guessing.clock import Clock, OutOfTime
from lozenge.guessing.conjecture import Conjecture
from lozenge.guessing.failure import no_formula, out_of_time
from lozenge.guessing.members import Members
from lozenge.guessing.sequences.by_ratios import by_ratios
from lozenge.guessing.sequences.few_terms import from_few_terms
from lozenge.guessing.sequences.forms import Piece, Span, Terms
from lozenge.guessing.sequences.recurrence import by_recurrence

_MOST_TERMS = 400
_FIRST_TERMS = 12
_TERMS_FOR_WIDER_SEARCH = 30  # by then the ratios have shown most of what they can
_LONGEST_INVALID_START = 2000
_TYPICAL_VALUE = 8  # the one whose error is shown, when none gives a member
_LONGEST_GAP = 12
_ZEROS_TO_WAIT = 40
_MOST_RESTARTS = 4
_DISTANT_STOPS = 24
_FUNCTION_HORIZON = 64  # a function's constants cannot be seen
_SECONDS_FOR_EXTRAS = 0.15  # for distant members that no constant calls for
_SECONDS_BETWEEN_STOPS = 1.0  # estimated; for counting every member up to the constants
_MOST_MEASURED = 2000  # members whose areas are compared

TRIED = (
    "Tried: polynomials; products with a rational first, second or third ratio; short products of "
    "hyperfactorials; each by residue classes too; and linear recurrences."
)


_NOT_ALL_TRIED = "The time ran out before every kind of formula was tried."


@dataclass(frozen=True)
class _Attempt:
    """The formula that the first terms gave, or else why the counting stopped."""

    pieces: list[Piece]
    reason: str = ""
    late: bool = False
    """Whether the time for counting ran out."""
    tried_all: bool = True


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


def fit_sequence(terms: Terms, name: str, clock: Clock, widely: bool = True) -> list[Piece]:
    pieces = by_ratios(terms, name, clock)
    if pieces or not widely:
        return pieces
    return from_few_terms(terms, name, clock) or by_recurrence(terms, clock)


def _ends_the_search(members: Members, n: int, start: int) -> bool:
    """With no member so far, a limit that is met at last is not the cause of the failure."""
    return isinstance(members.errors[n,], LimitError) or n >= start + _LONGEST_INVALID_START


def _valid_from(members: Members, start: int) -> Iterator[int]:
    """The values that give a member, until the family ends."""
    last = None
    for n in itertools.count(start):
        if members.exists((n,)):
            last = n
            yield n
        elif last is None and n > _TYPICAL_VALUE + start and _ends_the_search(members, n, start):
            value = _TYPICAL_VALUE + start
            raise LozengeError(
                f"no value from {start} to {n} gives a region; at {value}: {members.errors[value,]}"
            )
        elif isinstance(members.errors[n,], LimitError):
            raise members.errors[n,]
        elif last is not None and n > last + _LONGEST_GAP:
            return


def _first_fit(members: Members, start: int, terms: Terms) -> _Attempt:
    """Count into `terms` until a formula fits; or else say why the counting stopped."""
    (name,), clock = members.names, members.clock
    next_try, next_wide_try, reason = _FIRST_TERMS, _TERMS_FOR_WIDER_SEARCH, ""
    late = False
    try:
        for n in _valid_from(members, start):
            if (term := members.number((n,))) is not None:
                assert not isinstance(term, QFactors)  # a sequence is not by volume
                terms[n] = term
            # A count that is 0 so far may only be waiting for its region to grow.
            if len(terms) >= next_try and (any(terms.values()) or len(terms) >= _ZEROS_TO_WAIT):
                widely = len(terms) >= next_wide_try
                if pieces := fit_sequence(terms, name, clock, widely):
                    return _Attempt(pieces)
                next_try = len(terms) + 2 + len(terms) // 12
                next_wide_try = len(terms) * 3 // 2 if widely else next_wide_try
            if len(terms) >= _MOST_TERMS or n > start + _LONGEST_INVALID_START + 4 * _MOST_TERMS:
                break
        else:
            reason = f": the next {_LONGEST_GAP} values give no member"
    except OutOfTime:
        reason, late = out_of_time(clock, "count"), True
    with suppress(OutOfTime):
        last_chance = replace(clock, deadline=max(clock.deadline, time.monotonic() + 0.3))
        return _Attempt(fit_sequence(terms, name, last_chance) if terms else [], reason, late)
    return _Attempt([], reason or out_of_time(clock), late, tried_all=False)


def _stops(after: int, far: int, modulus: int) -> list[int]:
    """Values up to just past `far`: all of them if they are few, else some of each residue."""
    spacing = max((far - after) * modulus // _DISTANT_STOPS, 1)
    starts = [*range(after + 1, far, spacing), max(far, after + 1)]
    return sorted({start + i for start in starts for i in range(max(modulus, 2))})


def _changes_of_shape(members: Members, after: int, far: int, modulus: int) -> list[int]:
    """The first values up to `far` at which the area stops growing as one quadratic."""
    step, areas, changes = math.lcm(modulus, 2), dict[int, int](), list[int]()
    for n in range(max(after - 3 * step, 0), min(far, after + _MOST_MEASURED) + 1):
        if members.exists((n,)):
            areas[n] = members.area((n,))
        latest = [areas[m] for m in range(n, n - 4 * step, -step) if m in areas]
        if n > after and len(latest) == 4 and np.diff(latest, 3).any():
            changes.append(n)
    return changes[:_DISTANT_STOPS]


def _cheap_members(members: Members, after: int, far: int) -> list[int]:
    """The values up to `far`, for as long as all their members are quickly counted."""
    cheap, spent = [], 0.0
    for n in range(after + 1, min(far, after + _MOST_MEASURED) + 1):
        if members.exists((n,)):
            spent += members.job((n,)).seconds + _SECONDS_BETWEEN_STOPS / _MOST_TERMS
            if spent > min(_SECONDS_BETWEEN_STOPS, members.clock.left / _DISTANT_STOPS):
                break
            cheap.append(n)
    return cheap


def _ended(members: Members, pieces: list[Piece], last_seen: int) -> list[Piece]:
    """With the end of the family, if it has no members beyond its constants."""
    far = max(members.horizon, last_seen) + 1

    def is_over(n: int) -> bool:
        return not any(members.exists((n + i,)) for i in range(_LONGEST_GAP))

    if not is_over(far) or isinstance(members.errors[far,], LimitError):
        return pieces
    end = last_seen + bisect_left(range(last_seen + 1, far), True, key=is_over)
    spans = [replace(p.span, last=(end - p.span.residue) // p.span.modulus) for p in pieces]
    return [replace(piece, span=span) for piece, span in zip(pieces, spans, strict=True)]


def _test_distant(members: Members, pieces: list[Piece], last: int) -> tuple[list[int], int | None]:
    """The distant members that agree, and the first that does not.

    Those up to beyond every constant must be counted, and by a known formula if nothing else is
    quick enough. Further ones are counted for as long as they are cheap.
    """
    modulus, ends = pieces[0].span.modulus, [p.span.last for p in pieces if p.span.last is not None]
    needed = modulus * (max(ends) - 1) if ends else members.horizon
    wished = (
        needed if ends else max(needed, last * 3 // 2, 0 if members.notation else _FUNCTION_HORIZON)
    )
    stops = {*_stops(last, needed, modulus), *_stops(max(last, needed), wished, modulus)}
    if members.notation and needed > last:
        stops.update(_cheap_members(members, last, needed))
        stops.update(_changes_of_shape(members, last, needed, modulus))
    agreeing, spent = list[int](), 0.0
    for n in sorted(stops):
        optional, began = n > needed + max(modulus, 2), time.monotonic()
        try:
            if not members.exists((n,)):
                if isinstance(members.errors[n,], LimitError) and not optional:
                    raise OutOfTime
                continue
            job = members.job((n,))
            if job.seconds > members.clock.left / _DISTANT_STOPS:
                job = members.job((n,), any_method=True)
            spent += job.seconds if optional else 0
            if spent > _SECONDS_FOR_EXTRAS:
                break
            term = members.number((n,), job)
        except (OutOfTime, LookupError):  # a function may look its terms up in a list
            if optional:
                break
            raise
        if optional and not job.seconds:
            spent += time.monotonic() - began
        piece = next((piece for piece in pieces if n in piece.span), None)
        if term is not None and piece is not None:
            if piece.form.value(n) != term:
                return agreeing, n
            agreeing.append(n)
    return agreeing, None


def guess_sequence(members: Members) -> Conjecture:
    """Where distant members disagree, the family has changed its shape: start again from there."""
    (name,), start, advice = members.names, 0, []
    for _ in range(_MOST_RESTARTS):
        terms: Terms = {}
        attempt = _first_fit(members, start, terms)
        pieces, reason = attempt.pieces, attempt.reason
        if not pieces:
            break
        fitting = f"A formula fits {name} = {min(terms)} to {max(terms)}, but"
        try:
            if attempt.late and members.horizon < max(terms):
                return _conjecture(name, terms, pieces, notation=members.notation)
            pieces = _ended(members, pieces, max(terms))
            distant, misfit = _test_distant(members, pieces, max(terms))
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
    if attempt.late and not members.known:
        advice.append("No member was counted in that time.")
    elif terms and not pieces:
        advice.insert(0, TRIED if attempt.tried_all else _NOT_ALL_TRIED)
    raise no_formula(members.known, members.names, reason, advice, members.clock)


def _on_given_classes(piece: Piece, terms: Terms) -> Piece:
    """Terms that go in equal steps are no evidence for the values between them."""
    step = math.gcd(*(n - min(terms) for n in terms))
    modulus = math.lcm(piece.span.modulus, step)
    if modulus == piece.span.modulus:
        return piece
    first, residue = divmod(min(n for n in terms if n in piece.span), modulus)
    return replace(piece, span=Span(modulus, residue, first))


def guess_terms(terms: Terms, name: str, clock: Clock) -> Conjecture:
    reason = "; more terms may help" if len(terms) < 8 else ""
    tried = TRIED
    try:
        if terms and (pieces := fit_sequence(terms, name, clock)):
            return _conjecture(name, terms, [_on_given_classes(p, terms) for p in pieces])
    except OutOfTime:
        reason, tried = out_of_time(clock), _NOT_ALL_TRIED
    raise no_formula({(n,): term for n, term in terms.items()}, [name], reason, [tried], clock)
