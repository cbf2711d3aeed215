"""Writing a sequence's formula with positive factors, as (5 - n) for n <= 4."""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto

from lozenge.algebra.symbolic.expression import number_of, polynomial_in, substituted
from lozenge.algebra.symbolic.formula import (
    Formula,
    IndexProduct,
    factorial,
    plain,
    power,
    product,
    product_over,
)
from lozenge.guessing.products.writing.signs import plain_factors, upright
from lozenge.guessing.sequences.closed_powers import with_closed_powers
from lozenge.guessing.sequences.forms import (
    Form,
    IndexedForm,
    Piece,
    PolynomialForm,
    RatioForm,
    Terms,
    with_form,
)
from lozenge.guessing.sequences.plus_constant import PlusConstant

_LARGEST_FACTORIAL = 10_000  # that is multiplied out for each value


def _polynomial(form: PolynomialForm, name: str, places: Sequence[int]) -> PolynomialForm:
    factors = form.polynomial.factors
    formula = product(plain(polynomial_in(name, f)) ** e for f, e in factors)
    formula *= power(-1, int(form.polynomial.constant < 0))
    kept = plain_factors(upright(formula, [name], [(n,) for n in places]))
    turned = frozenset(f for f, _ in factors if polynomial_in(name, f) not in kept)
    return replace(form, turned=turned)


class _End(Enum):
    """Whether a range has an end; and if so, how c! is written in c! / (c-n)!."""

    NONE = auto()
    FACTORIAL = auto()
    NUMBER = auto()


def _falling_as_factorials(over: IndexProduct, body: Formula, last: int, end: _End) -> Formula:
    """The product of this body, with c! / (c-n)! for that of c - i. Its stop is at most `last`."""
    outside = Formula()
    for argument, exponent in plain_factors(body).items():
        c = argument.coefficient()
        is_falling = argument.degree == 1 and argument.coefficient(over.index) == -1
        if is_falling and last <= c <= _LARGEST_FACTORIAL and end is not _End.NONE:
            top = factorial(c - over.first)
            if end is _End.NUMBER:
                top = plain(top.value())
            body /= plain(argument) ** exponent
            outside *= (top / factorial(c - over.stop)) ** exponent
    return outside * product_over(over.index, over.first, over.stop, body)


def _turned(formula: Formula, name: str, places: Sequence[int], end: _End) -> Formula:
    """With factors that are positive when the variable has these values."""
    factors = [upright(Formula(formula.atoms, formula.powers), [name], [(n,) for n in places])]
    for over, times in formula.products.items():
        last = int(number_of(substituted(over.stop, {name: max(places, default=over.first)})))
        indices = sorted({over.first, last - 1}) if last > over.first else []
        body = _turned(over.body, over.index, indices, end)
        factors.append(_falling_as_factorials(over, body, last, end) ** times)
    return product(factors)


def _upright(form: Form, name: str, places: Sequence[int], ends: bool) -> Form:
    if isinstance(form, PlusConstant):
        return replace(form, product=_upright(form.product, name, places, ends))
    if isinstance(form, PolynomialForm):
        return _polynomial(form, name, places)
    if not isinstance(form, RatioForm) or isinstance(form, IndexedForm):
        return form
    formula = with_closed_powers(form.formula, form.m)
    in_m = [n // form.modulus for n in places]
    ways = (_End.FACTORIAL, _End.NUMBER) if ends else (_End.NONE,)
    turned = [_turned(formula, form.m, in_m, end) for end in ways]
    if turned[0] == formula:
        return form
    forms = (replace(form, formula=with_closed_powers(one, form.m)) for one in turned)
    return min(forms, key=lambda one: len(one.text(name, latex=False)))


def with_positive_factors(piece: Piece, terms: Terms, name: str) -> Piece:
    """In a range with no end every factor turns positive, so only a shorter text is taken."""
    span = piece.span
    ends = [span.lowest] if span.highest is None else [span.lowest, span.highest]
    places = sorted({*ends, *filter(span.__contains__, terms)})
    form = _upright(piece.form, name, places, ends=span.highest is not None)
    is_shorter = len(form.text(name, latex=False)) < len(piece.form.text(name, latex=False))
    return with_form(piece, form, terms) if is_shorter or span.highest is not None else piece
