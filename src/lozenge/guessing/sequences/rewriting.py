"""Among equal ways to write a sequence's product, the one that a person would print."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from flint import fmpq, fmpq_poly

from lozenge.algebra.numbers.exact import to_fmpq
from lozenge.algebra.symbolic.expression import Expression, degree_of, number_of, terms_of, variable
from lozenge.algebra.symbolic.formula import Formula, IndexProduct, Kind
from lozenge.algebra.symbolic.formula_text import formula_text
from lozenge.base.errors import LimitError
from lozenge.guessing.clock import Clock, OutOfTime
from lozenge.guessing.sequences.by_ratios import by_ratios
from lozenge.guessing.sequences.closed_powers import with_closed_powers, with_plain_bases
from lozenge.guessing.sequences.forms import (
    HyperfactorialForm,
    IndexedForm,
    Piece,
    RatioForm,
    Span,
    Terms,
    with_form,
)
from lozenge.guessing.sequences.from_ratio import term_with_ratio
from lozenge.guessing.sequences.one_product import LATEST_START, MOST_FITTED, one_product
from lozenge.guessing.valuations import exponents_of

_MOST_COMPARED = 36  # values on which a new product must agree with the old, besides the terms
_CLEARLY_LONGER = 2  # times; a formula this much longer is not worth a saved line of legend


def _formula_of(piece: Piece) -> Formula:
    form = piece.form
    return form.formula if isinstance(form, RatioForm | HyperfactorialForm) else Formula()


def _as_ratio(over: IndexProduct) -> tuple[fmpq_poly, fmpq_poly] | None:
    """The top and the bottom of its body, if that is a rational function of its index."""
    body = over.body
    if body.powers or body.products or any(kind != Kind.PLAIN for kind, _ in body.atoms):
        return None
    sides = [fmpq_poly([1]), fmpq_poly([1])]
    for (_, amount), exponent in body.atoms.items():
        terms = terms_of(amount)
        coefficients = (terms.get((over.index,) * d, 0) for d in range(degree_of(amount) + 1))
        sides[exponent < 0] *= fmpq_poly(list(map(to_fmpq, coefficients))) ** abs(exponent)
    return sides[0], sides[1]


def _telescoped(formula: Formula, name: str) -> Formula:
    """With n + 1 for the product of (i + 2) / (i + 1), and so on, where that is shorter."""
    for over, times in formula.products.items():
        if over.stop == variable(name) and (ratio := _as_ratio(over)):
            term = term_with_ratio(*ratio, over.first, fmpq(1), name, over.index)
            other = with_plain_bases(formula * (term / Formula(products={over: 1})) ** times, name)
            formula = min(formula, other, key=lambda one: len(formula_text(one, [name])))
    return formula


def _with_closed_powers(piece: Piece, terms: Terms, name: str) -> Piece:
    """A formula that has only powers is written in n, so that classes can be compared."""
    form = piece.form
    if not isinstance(form, RatioForm) or isinstance(form, IndexedForm):
        return piece
    if form.modulus == 1 and not form.formula.products:
        return piece
    closed = _telescoped(with_closed_powers(form.formula, form.m), form.m)
    if closed.products or any(isinstance(x, Expression) for _, x in closed.atoms):
        has_changed = closed.products != form.formula.products
        return with_form(piece, replace(form, formula=closed), terms) if has_changed else piece
    m = (variable(name) - form.residue) * Fraction(1, form.modulus)
    return with_form(piece, HyperfactorialForm(closed.at({form.m: m}), name), terms)


def _as_factorials(piece: Piece, terms: Terms, name: str, clock: Clock) -> Piece:
    """A product of plain factors may be one of factorials, which its ratio shows."""
    formula = _formula_of(piece)
    if not isinstance(piece.form, IndexedForm) or _grows_like_hyperfactorials(formula):
        return piece
    found = by_ratios({n: piece.form.value(n) for n in _first_places(piece.span)}, name, clock)
    if len(found) != 1 or _length(found, name) >= _length([piece], name):
        return piece
    return with_form(piece, found[0].form, terms) if found[0].span == piece.span else piece


def _first_places(span: Span) -> list[int]:
    return [span.lowest + span.modulus * i for i in range(_MOST_COMPARED)]


def _grows_like_hyperfactorials(formula: Formula) -> bool:
    inside = (kind for over in formula.products for kind, _ in over.body.atoms)
    return Kind.FACTORIAL in inside or any(kind >= Kind.HYPER for kind, _ in formula.atoms)


def _has_only_h(piece: Piece) -> bool:
    """Such a formula is short as it is."""
    formula = _formula_of(piece)
    return not formula.products and all(kind <= Kind.HYPER for kind, _ in formula.atoms)


def _length(pieces: Sequence[Piece], name: str) -> int:
    """Of all that must be printed. H is well known, so its definition is not counted."""
    legend = {line for piece in pieces for line in piece.form.legend() if not line.startswith("H(")}
    equations = (piece.equation([name], latex=False) for piece in pieces)
    return sum(map(len, [*legend, *(text for equation in equations for text in equation)]))


def _reads_better(found: Piece, pieces: Sequence[Piece], name: str) -> bool:
    new, *old = (len(piece.form.text(name, latex=False)) for piece in (found, *pieces))
    return new < _CLEARLY_LONGER * sum(old) and _length([found], name) < _length(pieces, name)


def _powered(pieces: Sequence[Piece]) -> set[int]:
    """The primes that may have quadratic powers."""
    powers = (item for piece in pieces for item in _formula_of(piece).powers.items())
    bases = (number_of(base) for base, exponent in powers if isinstance(exponent, Expression))
    return {2, 3, *(prime for base in bases for prime in exponents_of(base)[0])}


def _as_one_product(
    pieces: Sequence[Piece], span: Span, terms: Terms, name: str, clock: Clock
) -> list[Piece]:
    """One product for this span, which the pieces fill, if that is shorter. Or else nothing."""
    if isinstance(pieces[0].form, IndexedForm) or span.first > LATEST_START:
        return []
    places = _first_places(span)
    values = {n: piece.form.value(n) for n in places for piece in pieces if n in piece.span}
    if len(values) < len(places):
        return []
    fitted = {n: values[n] for n in places[:MOST_FITTED]}
    known = values | {n: term for n, term in terms.items() if n in span}

    def agrees(piece: Piece, n: int) -> bool:
        clock.check()
        return piece.form.value(n) == known[n]

    used, confirmed = sum(p.used for p in pieces), sum(p.confirmed for p in pieces)
    for form in one_product(fitted, span, name, clock, _powered(pieces)):
        found = Piece(span, form, used, confirmed)
        if _reads_better(found, pieces, name) and all(agrees(found, n) for n in known):
            return [found]
    return []


def _whole_span(pieces: Sequence[Piece]) -> Span:
    """From the first value of any piece on, in the longest steps that meet all of them."""
    lowest = min(piece.span.lowest for piece in pieces)
    step = math.gcd(pieces[0].modulus, *(piece.span.lowest - lowest for piece in pieces))
    return Span(step, lowest % step, lowest // step)


def rewritten(pieces: list[Piece], terms: Terms, name: str, clock: Clock) -> list[Piece]:
    """Powers are summed. Then one product is sought for all the classes, or else for each."""
    pieces = [_with_closed_powers(piece, terms, name) for piece in pieces]
    large = [piece for piece in pieces if _grows_like_hyperfactorials(_formula_of(piece))]
    if len(large) == 1 and _has_only_h(large[0]):
        return pieces
    with suppress(OutOfTime, LimitError):
        pieces = [_as_factorials(piece, terms, name, clock) for piece in pieces]
        if len(large) == len(pieces) > 1 and (
            whole := _as_one_product(pieces, _whole_span(pieces), terms, name, clock)
        ):
            return whole
        for piece in large:
            if shorter := _as_one_product([piece], piece.span, terms, name, clock):
                pieces[pieces.index(piece)] = shorter[0]
    return pieces
