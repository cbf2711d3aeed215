"""Linear recurrences with constant or polynomial coefficients."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_mat, fmpz_poly, nmod_mat

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.symbolic.expression import Amount, Expression, amount_text, polynomial_in
from lozenge.algebra.symbolic.formula_sympy import amount_sympy
from lozenge.algebra.symbolic.polynomial import signed_sum, sum_text
from lozenge.base.limits import Cost
from lozenge.guessing.case import Equation
from lozenge.guessing.clock import Clock
from lozenge.guessing.fitting import SPARE, TRIAL_PRIME
from lozenge.guessing.sequences.forms import Form, Piece, Span, Terms

if TYPE_CHECKING:
    from sympy import Basic

_MOST_UNKNOWNS = 64
_MOST_LATE = 8  # terms before a recurrence starts
_MOST_UNKNOWNS_IF_LATE = 20
_HIGHEST_ORDER_WITH_POLYNOMIALS = 6


@dataclass(frozen=True)
class Recurrence(Form):
    """The sum over k of coefficients[k](n) M(n - step k) is 0. `initial` starts at `first`."""

    coefficients: tuple[tuple[int, ...], ...]
    first: int
    step: int
    initial: tuple[Exact, ...]
    kind = "recurrence"

    def values(self, last: int) -> list[fmpq]:
        polynomials = [fmpz_poly(list(c)) for c in self.coefficients]
        known = [to_fmpq(term) for term in self.initial]
        for n in range(self.first + self.step * len(known), last + 1, self.step):
            earlier = sum((p(n) * known[-k] for k, p in enumerate(polynomials) if k), fmpq(0))
            known.append(-earlier / polynomials[0](n))
        return known

    def value(self, n: int) -> Exact:
        steps = (n - self.first) // self.step
        Cost(1e-9 * steps**2, steps**2).check("following the recurrence", "ask for an earlier term")
        return exact(self.values(n)[steps])

    def _polynomial(self, k: int, name: str) -> Amount:
        return polynomial_in(name, self.coefficients[k])

    def text(self, name: str, latex: bool) -> str:
        def term(k: int) -> tuple[Exact, str]:
            earlier = f"M({name}-{self.step * k})"
            amount = -self._polynomial(k, name)
            if not isinstance(amount, Expression):
                return amount, earlier
            leading = amount.coefficient(*[name] * amount.degree)
            sign = 1 if leading > 0 else -1
            return sign, f"({amount_text(sign * amount, latex)}) {earlier}"

        right = signed_sum(map(term, range(1, len(self.coefficients))), latex, " ")
        lead = amount_text(self._polynomial(0, name), latex)
        if lead == "1":
            return right
        return rf"\frac{{{right}}}{{{lead}}}" if latex else f"({right}) / ({lead})"

    def equation(self, name: str, span: Span, latex: bool) -> Equation:
        later = replace(span, first=span.first + len(self.initial))
        starts = (f"M({self.first + self.step * i}) = {v}" for i, v in enumerate(self.initial))
        return Equation(name, self.text(name, latex), ", ".join([later.text(name, latex), *starts]))

    def sympy(self, name: str) -> "Basic":
        import sympy

        m, n = sympy.Function("M"), sympy.Symbol(name)
        first, *rest = (
            amount_sympy(self._polynomial(k, name)) for k in range(len(self.coefficients))
        )
        return sympy.Eq(first * m(n), sum(-c * m(n - self.step * k) for k, c in enumerate(rest, 1)))

    @property
    def generating_function(self) -> str | None:
        """The sum of M(n) x^n, which is rational if the coefficients are constant."""
        if any(len(c) > 1 for c in self.coefficients) or self.first < 0:
            return None
        bottom = fmpq_poly([c[0] if c else 0 for c in self.coefficients])
        top = (bottom * fmpq_poly([to_fmpq(v) for v in self.initial])).truncate(len(self.initial))
        x = fmpq_poly([0, 1])
        sides = top(x**self.step) * x**self.first, bottom(x**self.step)
        texts = (sum_text([exact(c) for c in side.coeffs()], "x", rising=True) for side in sides)
        return " / ".join(f"({text})" if " " in text else text for text in texts).replace("**", "^")

    def remarks(self, name: str) -> list[str]:
        series = self.generating_function
        return [f"the sum of M({name}) x^{name} is {series}"] if series else []


def has_constant_coefficients(piece: Piece) -> bool:
    return isinstance(piece.form, Recurrence) and all(len(c) <= 1 for c in piece.form.coefficients)


def _relation(
    points: list[int], values: list[fmpq], order: int, degree: int
) -> list[fmpz_poly] | None:
    """The coefficients of the recurrence of this order and degree, if there is exactly one."""
    rows = [
        [
            values[i - k] * points[i] ** power
            for k in range(order + 1)
            for power in range(degree + 1)
        ]
        for i in range(order, len(values))
    ]
    matrix: fmpz_mat = fmpq_mat(rows).numer_denom()[0]
    if nmod_mat(matrix, TRIAL_PRIME).rank() != matrix.ncols() - 1:
        return None
    basis, nullity = matrix.nullspace()
    if nullity != 1:
        return None
    solution = [int(basis[i, 0]) for i in range(matrix.ncols())]
    content = math.gcd(*solution)
    reduced = [entry // content for entry in solution]
    return [fmpz_poly(reduced[i : i + degree + 1]) for i in range(0, len(reduced), degree + 1)]


def _vanishes_from(polynomial: fmpz_poly, start: int, step: int) -> bool:
    """Whether it is 0 at any of start, start + step, ..."""
    if polynomial.is_zero():
        return True
    return any(root >= start and (root - start) % step == 0 for root, _ in polynomial.roots())


def _is_sound(polynomials: list[fmpz_poly], start: int, step: int) -> bool:
    """Whether the first and the last coefficient are never 0 where the recurrence is used.

    At a root of the first, a term does not follow from those before it. At a root of the last, an
    earlier term drops out. Either way a wrong term could go unnoticed.
    """
    first, last = polynomials[0], polynomials[-1]
    return not (_vanishes_from(first, start, step) or _vanishes_from(last, start + step, step))


def _shapes() -> list[tuple[int, int, int]]:
    """The late terms, the order and the degree of each to try. The fewest unknowns come first.

    A late term counts as an unknown. A recurrence with many unknowns must start at once.
    """
    shapes = []
    for order in range(1, _MOST_UNKNOWNS):
        may_vary = order <= _HIGHEST_ORDER_WITH_POLYNOMIALS
        highest_degree = _MOST_UNKNOWNS // (order + 1) - 1 if may_vary else 0
        for degree in range(highest_degree + 1):
            is_short = (order + 1) * (degree + 1) <= _MOST_UNKNOWNS_IF_LATE
            latest = _MOST_LATE if is_short else 0
            shapes += [(late, order, degree) for late in range(latest + 1)]
    return sorted(shapes, key=lambda s: (s[0] + (s[1] + 1) * (s[2] + 1), s[0]))


def _recurrence_from(
    terms: Terms, late: int, step: int, order: int, degree: int
) -> tuple[Recurrence, int] | None:
    """One that the first `late` terms have no part in; and how many terms it took."""
    points = sorted(terms)
    # This gives one equation more than is needed, as the first may be trivial.
    used = late + order + (order + 1) * (degree + 1)
    # Each late term after the first must be paid for by one more confirmation.
    if used + SPARE + max(late - 1, 0) > len(points):
        return None
    values = [to_fmpq(terms[n]) for n in points]
    polynomials = _relation(points[late:used], values[late:used], order, degree)
    if polynomials is None or not _is_sound(polynomials, points[late + order], step):
        return None
    sign = 1 if polynomials[0].leading_coefficient() > 0 else -1
    coefficients = tuple(tuple(sign * int(c) for c in p.coeffs()) for p in polynomials)
    initial = tuple(terms[n] for n in points[: late + order])
    form = Recurrence(coefficients, points[0], step, initial)
    return (form, used) if form.values(points[-1]) == values else None


def by_recurrence(terms: Terms, clock: Clock) -> list[Piece]:
    """The recurrence with the fewest unknowns. The last terms take no part in finding it.

    It may start late. The terms before that are then among its initial values.
    """
    points = sorted(terms)
    steps = {after - before for before, after in pairwise(points)}
    if len(steps) != 1:
        return []
    (step,) = steps
    for late, order, degree in _shapes():
        clock.check()
        if found := _recurrence_from(terms, late, step, order, degree):
            form, used = found
            span = Span(step, points[0] % step, points[0] // step)
            return [Piece(span, form, used, len(points) - used)]
    return []
