"""A sequence as a polynomial, or as a product with a rational first, second or third ratio."""

import itertools

from flint import fmpq, fmpq_poly

from lozenge.algebra.numbers.exact import to_fmpq
from lozenge.algebra.symbolic.polynomial import from_flint
from lozenge.guessing.clock import Clock
from lozenge.guessing.fitting import (
    SPARE,
    fit_polynomial,
    fit_rational,
    polynomial_with_ratio,
    ratio_degrees,
    ratios,
)
from lozenge.guessing.sequences.closed_form import Running, Term
from lozenge.guessing.sequences.forms import Form, Piece, PolynomialForm, Span, TermForm, Terms
from lozenge.guessing.sequences.from_ratio import term_with_ratio

MOST_IRREGULAR = 4
"""How many first terms, in each residue class, a formula may fail to give."""

_MOST_FITTED = 400  # any further terms only confirm


def _formula(values: list[fmpq], first: int, order: int) -> tuple[fmpq_poly | Term, int] | None:
    """A polynomial (order 0), or a product with that ratio rational; and the values it took."""
    if order == 0:
        fit = fit_polynomial(values, first)
        return (fit.top, fit.used) if fit else None
    degrees = ratio_degrees(values, order)
    if degrees is None:
        return None
    table = ratios(values, order)
    fit = fit_rational(table.pop(), first, *degrees)
    if fit is None or any(r >= first and r.denominator == 1 for r, _ in fit.bottom.roots()):
        return None
    term = term_with_ratio(fit.top, fit.bottom, first, table.pop()[0])
    for row in reversed(table):
        term = Term(row[0], ((Running(term, first), 1),))
    return polynomial_with_ratio(fit, order, first, term.value) or term, fit.used + order


def _form(in_m: fmpq_poly | Term, modulus: int, residue: int, name: str) -> Form:
    if isinstance(in_m, Term):
        return TermForm(in_m, modulus, residue)
    return PolynomialForm(from_flint(in_m(fmpq_poly([-residue, 1]) / modulus), name))


def _fit_class(terms: Terms, modulus: int, name: str, clock: Clock) -> Piece | None:
    """The simplest formula for one class, with as few irregular first terms as possible.

    It is fitted to the stretch without gaps that ends the class.
    """
    points = sorted(terms)
    gapless = [n for i, n in enumerate(points) if points[-1] - n == modulus * (len(points) - 1 - i)]
    residue = points[0] % modulus
    for order in range(4):
        for skip in range(min(MOST_IRREGULAR, len(gapless) - SPARE - order - 1) + 1):
            clock.check()
            tail = gapless[skip:]
            values = [to_fmpq(terms[n]) for n in tail[:_MOST_FITTED]]
            found = _formula(values, tail[0] // modulus, order)
            if found is None:
                continue
            form, used = _form(found[0], modulus, residue, name), found[1]
            # A polynomial has values before a gap too, and is irregular only where they are wrong.
            before = points[: -len(tail)]
            if isinstance(form, PolynomialForm):
                before = [n for n in before if form.value(n) != terms[n]]
            # Each irregular term after the first must be paid for by one more confirmation.
            if len(before) > MOST_IRREGULAR or len(tail) - used < SPARE + max(len(before) - 1, 0):
                continue
            if all(form.value(n) == terms[n] for n in tail):
                span = Span(modulus, residue, tail[0] // modulus)
                return Piece(span, form, used, len(tail) - used)
    return None


def classes_of(terms: Terms, modulus: int) -> list[Terms]:
    residues = sorted({n % modulus for n in terms})
    return [{n: term for n, term in terms.items() if n % modulus == r} for r in residues]


def by_ratios(terms: Terms, name: str, clock: Clock) -> list[Piece]:
    """The formulas with the smallest modulus that fit, or none."""
    for modulus in (1, 2, 3, 4):
        classes = classes_of(terms, modulus)
        fits = (_fit_class(some, modulus, name, clock) for some in classes)
        pieces = list(itertools.takewhile(bool, fits))
        if len(pieces) == len(classes):
            return list(filter(None, pieces))
    return []
