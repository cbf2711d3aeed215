"""A sequence as a polynomial, or as a product with a rational first, second or third ratio."""

from flint import fmpq, fmpq_poly

from lozenge.algebra.numbers.exact import exact, to_fmpq
from lozenge.algebra.symbolic.expression import variable
from lozenge.algebra.symbolic.formula import Formula, plain, product_over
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
from lozenge.guessing.sequences.forms import (
    Form,
    Piece,
    PolynomialForm,
    RatioForm,
    Span,
    Terms,
    all_or_none,
    classes_of,
    letters_for,
)
from lozenge.guessing.sequences.from_ratio import term_with_ratio
from lozenge.guessing.sequences.successive import Successive

MOST_IRREGULAR = 4  # first terms, in each residue class, that a formula may fail to give
_MOST_FITTED = 400  # any further terms only confirm
_HIGHEST_ORDER = 3  # of a ratio


def _formula(
    values: list[fmpq], first: int, order: int, letters: list[str]
) -> tuple[fmpq_poly | Formula, int] | None:
    """A polynomial (order 0), or a product with that ratio rational; and the values it took."""
    if order == 0:
        fit = fit_polynomial(values, first)
        return (fit.top, fit.used) if fit else None
    degrees = ratio_degrees(values, order)
    if degrees is None:
        return None
    table = ratios(values, order)
    fit = fit_rational(table[order], first, *degrees)
    if fit is None or any(r >= first and r.denominator == 1 for r, _ in fit.bottom.roots()):
        return None
    starts = [row[0] for row in table]
    depth = order - 1
    term = term_with_ratio(fit.top, fit.bottom, first, starts[depth], *letters[depth : depth + 2])
    # Each row of the table is its first entry times the running product of the next row.
    for depth in reversed(range(order - 1)):
        running = product_over(letters[depth + 1], first, variable(letters[depth]), term)
        term = plain(exact(starts[depth])) * running
    polynomial = polynomial_with_ratio(fit, order, first, Successive(term))
    return polynomial or term, fit.used + order


def _fit_class(terms: Terms, modulus: int, name: str, clock: Clock) -> Piece | None:
    """The simplest formula for one class, with as few irregular first terms as possible.

    It is fitted to the stretch without gaps that ends the class.
    """
    points = sorted(terms)
    gapless = [n for i, n in enumerate(points) if points[-1] - n == modulus * (len(points) - 1 - i)]
    residue, letters = points[0] % modulus, letters_for(name, modulus)
    for order in range(_HIGHEST_ORDER + 1):
        for skip in range(min(MOST_IRREGULAR, len(gapless) - SPARE - order - 1) + 1):
            clock.check()
            tail = gapless[skip:]
            first = tail[0] // modulus
            values = [to_fmpq(terms[n]) for n in tail[:_MOST_FITTED]]
            found = _formula(values, first, order, letters)
            if found is None:
                continue
            in_m, used = found
            irregular = points[: -len(tail)]
            form: Form
            if isinstance(in_m, Formula):
                form = RatioForm(in_m, letters[0], modulus, residue)
            else:
                form = PolynomialForm(from_flint(in_m(fmpq_poly([-residue, 1]) / modulus), name))
                # It has values before a gap too, and is irregular only where they are wrong.
                irregular = [n for n in irregular if form.value(n) != terms[n]]
            # Each irregular term after the first must be paid for by one more confirmation.
            confirmed, needed = len(tail) - used, SPARE + max(len(irregular) - 1, 0)
            if len(irregular) > MOST_IRREGULAR or confirmed < needed:
                continue
            if all(form.value(n) == terms[n] for n in tail):
                return Piece(Span(modulus, residue, first), form, used, confirmed)
    return None


def by_ratios(terms: Terms, name: str, clock: Clock) -> list[Piece]:
    """The formulas with the smallest modulus that fit, or none."""
    for modulus in (1, 2, 3, 4):
        fits = (_fit_class(some, modulus, name, clock) for some in classes_of(terms, modulus))
        if pieces := all_or_none(fits):
            return pieces
    return []
