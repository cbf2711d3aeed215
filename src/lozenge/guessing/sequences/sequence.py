"""Guessing in one parameter: the method of the paper's Section 6, automated."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from lozenge.base.errors import LimitError
from lozenge.families.solving.polyhedra import Polyhedron, between
from lozenge.guessing.chambers import Layout
from lozenge.guessing.clock import Clock, OutOfTime
from lozenge.guessing.conjecture import Conjecture
from lozenge.guessing.failure import NOTHING_COUNTED, no_formula, out_of_time
from lozenge.guessing.members import Members
from lozenge.guessing.ranges.balance import balanced_layout
from lozenge.guessing.sequences.distant import check_distant, with_end
from lozenge.guessing.sequences.first_fit import Attempt, Stop, first_fit, fit
from lozenge.guessing.sequences.forms import Piece, Span, Terms, ending_at
from lozenge.guessing.sequences.merging import merged
from lozenge.guessing.sequences.upright import with_positive_factors
from lozenge.guessing.sequences.walls import PAST_A_WALL, Stretch, reach_of, stretches_of

_MOST_RESTARTS = 4  # after a formula has failed where no wall explains it
_MOST_FORMULAS = 24

_ALL_TRIED = (
    "Tried: polynomials; products with a rational first, second or third ratio; short products of "
    "hyperfactorials; each by residue classes too, and plus a constant; and linear recurrences."
)
_NOT_ALL_TRIED = "The time ran out before every kind of formula was tried."


def _conjecture(
    name: str, terms: Terms, pieces: list[Piece], distant: Sequence[int] = ()
) -> Conjecture:
    pieces = merged([with_positive_factors(piece, terms, name) for piece in pieces])
    # What is said of a whole sequence, such as its generating function, needs one that goes on.
    is_whole = all(piece.span.last is None for piece in pieces)
    remarks = [line for piece in pieces for line in piece.form.legend()]
    remarks += [line for piece in pieces if is_whole for line in piece.form.remarks(name)]
    return Conjecture(
        (name,),
        used=sum(piece.used for piece in pieces),
        confirmed=sum(piece.confirmed for piece in pieces),
        distant=tuple(distant),
        _cases=tuple(pieces),
        _legend=tuple(dict.fromkeys(remarks)),
        _terms=terms,
    )


def _on_given_classes(piece: Piece, terms: Terms) -> Piece:
    """Terms that go in equal steps are no evidence for the values between them."""
    step = math.gcd(*(n - min(terms) for n in terms))
    modulus = math.lcm(piece.span.modulus, step)
    if modulus == piece.span.modulus:
        return piece
    first, residue = divmod(min(n for n in terms if n in piece.span), modulus)
    return replace(piece, span=Span(modulus, residue, first))


class _Work:
    """The formulas found so far, going up through the values of the parameter."""

    def __init__(self, family: Members) -> None:
        self.family, (self.name,) = family, family.names
        self.terms: Terms = {}
        self.pieces: list[Piece] = []
        self.distant: list[int] = []
        self.advice: list[str] = []
        self.attempt = Attempt({}, [], Stop.OUT_OF_TIME)
        """The latest."""

    def _fit_from(self, members: Members, start: int, walls: Sequence[int] = ()) -> list[Piece]:
        self.attempt = first_fit(members, start, walls)
        return [_on_given_classes(piece, self.attempt.terms) for piece in self.attempt.pieces]

    def _keep(self, pieces: list[Piece], last: int | None, distant: Iterable[int]) -> None:
        self.terms |= self.attempt.terms
        self.pieces += ending_at(pieces, last)
        self.distant += distant

    def _fits_but(self, failing: str) -> None:
        terms = self.attempt.terms
        self.advice.append(
            f"A formula fits {self.name} = {min(terms)} to {max(terms)}, but {failing}"
        )

    def by_sampling(self, stretch: Stretch) -> None:
        """If a distant member disagrees, the shape has changed: start again from there."""
        members, start = stretch.members, stretch.walls[0]
        for _ in range(_MOST_RESTARTS):
            pieces = self._fit_from(members, start)
            if not pieces:
                return
            last = max(self.attempt.terms)
            if self.attempt.stop is Stop.OUT_OF_TIME and members.horizon < last:
                self._keep(pieces, stretch.last, ())
                return
            try:
                pieces = ending_at(with_end(members, pieces, last), stretch.last)
                distant, misfit = check_distant(members, pieces, last)
            except OutOfTime:
                self._fits_but(
                    f"the family may change its shape up to {self.name} = {members.horizon}, and "
                    "that member cannot be counted in time; use smaller constants, or a longer "
                    "timeout."
                )
                return
            if misfit is None:
                self._keep(pieces, None, distant)
                return
            self._fits_but(f"fails at {self.name} = {misfit}.")
            start = misfit

    def _fit_earlier_terms(self, pieces: list[Piece], walls: Sequence[int]) -> None:
        """Seek a formula for the terms before these pieces start, as far as some wall."""
        first = min(piece.span.lowest for piece in pieces)
        terms = {n: term for n, term in self.attempt.terms.items() if n < first}
        with suppress(OutOfTime):
            for wall in sorted((w for w in (*walls, first) if w <= first), reverse=True):
                earlier = {n: term for n, term in terms.items() if n < wall}
                if earlier and (found := fit(earlier, self.name, self.family.clock)):
                    found = [_on_given_classes(piece, earlier) for piece in found]
                    self.pieces += ending_at(found, max(earlier))
                    return

    def by_geometry(self, stretch: Stretch) -> None:
        """A formula is followed across the walls, and where it fails a new one is sought."""
        members, walls = stretch.members, stretch.walls
        start: int | None = walls[0]
        surprises = 0
        while (
            start is not None and surprises < _MOST_RESTARTS and len(self.pieces) < _MOST_FORMULAS
        ):
            if not members.within([part.cut(between(start, None)) for part in members.parts]):
                return
            pieces = self._fit_from(members, start, walls)
            fitted = max(self.attempt.terms, default=start)
            if not pieces:
                if self.attempt.stop is Stop.OUT_OF_TIME:
                    return
                start = next((wall for wall in walls if wall > fitted), None)
                continue
            reach = reach_of(stretch, pieces, fitted)
            if reach.is_accident:
                self._fits_but(f"fails at {self.name} = {reach.misfit}.")
                start, surprises = reach.misfit, surprises + 1
                continue
            self._fit_earlier_terms(pieces, walls)
            self._keep(pieces, stretch.last if reach.last is None else reach.last, reach.agreeing)
            if reach.misfit is None or reach.last is None:
                return
            start = reach.last + 1
            if not any(0 <= reach.misfit - wall <= PAST_A_WALL for wall in walls):
                surprises += 1

    def _unsolved(self, layout: Layout) -> list[Polyhedron]:
        """The members before, between and after the formulas, unless they were all counted."""
        parts = [part for chamber in layout.chambers for part in chamber.parts]
        known = [between(n, n) for n in self.terms if not any(n in p.span for p in self.pieces)]
        settled = [Polyhedron(tuple(bounds)) for bounds in known]
        settled += [piece.span.polyhedron for piece in self.pieces]
        ends = sorted({0, *(p.span.highest + 1 for p in self.pieces if p.span.highest is not None)})
        unsolved = []
        for low in [] if layout.doubt else ends:
            starts = (piece.span.lowest for piece in self.pieces if piece.span.lowest >= low)
            high = min((start - 1 for start in starts), default=None)
            gap = [part.cut(between(low, high)) for part in parts]
            unsolved += [part for part in gap if layout.solver.point_in(part, outside=settled)]
        return unsolved

    def conjecture(self, layout: Layout) -> Conjecture:
        layout.stop_the_clock()
        self.family.pass_on_notes((max(self.distant or self.terms),))
        found = _conjecture(self.name, self.terms, self.pieces, self.distant)
        return layout.stating(found, self.family.notation, self._unsolved(layout))


def guess_sequence(family: Members, where: str | None) -> Conjecture:
    work, layout = _Work(family), None
    try:
        layout = balanced_layout(family, where)
        for stretch in stretches_of(layout):
            (work.by_sampling if layout.doubt else work.by_geometry)(stretch)
    except OutOfTime:
        pass
    except LimitError:
        if not work.pieces:
            raise
    is_all_zero = (
        not any(work.terms.values()) and bool(work.attempt.terms) and not work.attempt.pieces
    )
    if layout and work.pieces and not is_all_zero:
        return work.conjecture(layout)
    attempt, advice = work.attempt, work.advice
    if attempt.stop is Stop.OUT_OF_TIME and not family.known:
        advice.append(NOTHING_COUNTED)
    elif attempt.terms and not attempt.pieces:
        advice.insert(0, _ALL_TRIED if attempt.tried_all else _NOT_ALL_TRIED)
    raise no_formula(family.known, family.names, attempt.ending(family.clock), advice, family.clock)


def guess_terms(terms: Terms, name: str, clock: Clock) -> Conjecture:
    ending = "; more terms may help" if len(terms) < 8 else ""
    tried = _ALL_TRIED
    try:
        if terms and (pieces := fit(terms, name, clock)):
            return _conjecture(name, terms, [_on_given_classes(p, terms) for p in pieces])
    except OutOfTime:
        ending, tried = out_of_time(clock), _NOT_ALL_TRIED
    raise no_formula({(n,): term for n, term in terms.items()}, [name], ending, [tried], clock)
