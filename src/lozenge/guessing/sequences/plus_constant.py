"""A sequence as a constant plus a product.

Let t(n) = c + P(n). Most of the numerator of P(n) is in that of P(n+1) too, and so divides the
differences of the terms. Modulo that common divisor t(n) is c. If instead the numerators of P stay
small, then t(n) is close to c. Either way a continued fraction shows c.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.symbolic.formula_sympy import amount_sympy
from lozenge.algebra.symbolic.polynomial import from_flint, number_latex, to_flint
from lozenge.guessing.case import Equation
from lozenge.guessing.fitting import SPARE
from lozenge.guessing.sequences.forms import Form, Piece, PolynomialForm, Span, Terms

if TYPE_CHECKING:
    from sympy import Basic

_MOST_TERMS = 40  # later ones are not looked at for the constant
_WINDOWS = 3  # of three terms in a row
_LEAST_GAP = 8  # the partial quotient after a fraction that stands out
_LARGEST_DENOMINATOR = 10**9
_MOST_CONSTANTS = 3


@dataclass(frozen=True)
class PlusConstant(Form):
    constant: Exact
    product: Form
    kind = "constant plus product"

    def value(self, n: int) -> Exact:
        return exact(to_fmpq(self.constant) + to_fmpq(self.product.value(n)))

    def _added_to(self, product: str, latex: bool) -> str:
        """It starts with a minus sign only if both parts have one."""
        constant = number_latex(self.constant) if latex else str(exact(self.constant))
        if product.startswith("-"):
            return f"{constant} - {product[1:]}"
        return f"{product} - {constant[1:]}" if self.constant < 0 else f"{constant} + {product}"

    def text(self, name: str, latex: bool) -> str:
        return self._added_to(self.product.text(name, latex), latex)

    def equation(self, name: str, span: Span, latex: bool) -> Equation:
        equation = self.product.equation(name, span, latex)
        return equation._replace(formula=self._added_to(equation.formula, latex))

    def sympy(self, name: str) -> "Basic":
        import sympy

        return sympy.Add(amount_sympy(self.constant), self.product.sympy(name))

    def legend(self) -> list[str]:
        return self.product.legend()


def _close_fractions(top: int, bottom: int) -> Iterator[tuple[int, int]]:
    """The convergents of top / bottom that are far closer to it than the one before."""
    (p, q), (p_before, q_before) = (1, 0), (0, 1)
    while bottom and q < _LARGEST_DENOMINATOR:
        times, rest = divmod(top, bottom)
        if q and times >= _LEAST_GAP:
            yield p, q
        (p, q), (p_before, q_before) = (times * p + p_before, times * q + q_before), (p, q)
        top, bottom = bottom, rest


def _constants_near(window: Sequence[Fraction]) -> set[Fraction]:
    """Those that three terms in a row suggest."""
    first, middle, last = window
    top, bottom = last.as_integer_ratio()
    found = {Fraction(p, q) for p, q in _close_fractions(top, bottom)}
    divisor = math.gcd((middle - first).numerator, (last - middle).numerator)
    if divisor:
        # For c = u / (shared * v), the modulus divides v * top - u * bottom / shared.
        shared = math.gcd(divisor, bottom)
        modulus = divisor // shared
        residue = top * pow(bottom // shared, -1, modulus) % modulus
        close = _close_fractions(residue, modulus)
        found.update(Fraction(v * residue - k * modulus, shared * v) for k, v in close)
    return found


def _constants(terms: Terms) -> list[tuple[Fraction, int]]:
    """The likeliest, each with how often it is suggested. The last term has no part in that."""
    places = sorted(terms)[:-1][:_MOST_TERMS][-_WINDOWS - 2 :]
    values = [Fraction(int(terms[n].numerator), int(terms[n].denominator)) for n in places]
    windows = (values[i : i + 3] for i in range(len(values) - 2))
    votes = Counter(c for window in windows for c in _constants_near(window) if c)
    least = 1 if len(terms) <= _MOST_TERMS else _WINDOWS - 1
    likely = (c for c in votes if votes[c] >= least)
    ranked = sorted(likely, key=lambda c: (-votes[c], abs(c.numerator) + c.denominator, c))
    return [(c, votes[c]) for c in ranked[:_MOST_CONSTANTS]]


def _plus(constant: Fraction, form: Form, name: str) -> Form:
    if isinstance(form, PolynomialForm):
        return PolynomialForm(from_flint(to_flint(form.polynomial) + to_fmpq(constant), name))
    return PlusConstant(exact(constant), form)


def plus_constant(
    terms: Terms, name: str, products: Callable[[Terms, bool], list[Piece]]
) -> list[Piece]:
    """`products` fits a product to some terms, and is told if a long search is worth while.

    The constant is one more unknown, so the last term is kept from that fit, and must agree too.
    """
    if len(terms) < SPARE + 3:
        return []
    last = max(terms)
    for constant, votes in _constants(terms):
        less = {n: exact(to_fmpq(t) - to_fmpq(constant)) for n, t in terms.items() if n != last}
        pieces = [
            replace(p, form=_plus(constant, p.form, name), used=p.used + (last in p.span))
            for p in products(less, votes > 1)
        ]
        if any(last in p.span and p.form.value(last) == terms[last] for p in pieces):
            return pieces
    return []
