"""`Polynomial`: an exact polynomial in one variable, kept factored over the rationals."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np
from flint import fmpq, fmpq_poly

from lozenge.algebra.numbers.exact import Exact, RationalLike, exact, rational, to_fmpq
from lozenge.algebra.numbers.factored import tree_product
from lozenge.algebra.numbers.products import LinearProduct
from lozenge.base.errors import require_extra
from lozenge.base.limits import Cost, forcing

if TYPE_CHECKING:
    from sympy import Expr

Coefficients = tuple[Exact, ...]
"""From the constant term up."""


def number_latex(value: Exact) -> str:
    top, _, bottom = str(exact(value)).lstrip("-").partition("/")
    size = rf"\frac{{{top}}}{{{bottom}}}" if bottom else top
    return f"-{size}" if value < 0 else size


def signed_sum(terms: Iterable[tuple[Exact, str]], latex: bool, times: str) -> str:
    """A sum of coefficients times monomials. The monomial "" stands for 1."""
    parts: list[str] = []
    for coefficient, monomial in terms:
        if not coefficient:
            continue
        size = (number_latex(coefficient) if latex else str(exact(coefficient))).lstrip("-")
        if not monomial:
            term = size
        elif size == "1":
            term = monomial
        else:
            term = size + times + monomial
        if parts:
            parts.append(f"- {term}" if coefficient < 0 else f"+ {term}")
        else:
            parts.append(f"-{term}" if coefficient < 0 else term)
    return " ".join(parts) or "0"


def sum_text(
    coefficients: Sequence[Exact], variable: str, latex: bool = False, rising: bool = False
) -> str:
    """An expanded polynomial: its highest power first, or with `rising` its lowest."""
    terms = [
        (coefficient, power_text(variable, degree, latex) if degree else "")
        for degree, coefficient in enumerate(coefficients)
    ]
    return signed_sum(terms if rising else terms[::-1], latex, "" if latex else "*")


def power_text(base: str, exponent: int, latex: bool) -> str:
    if exponent == 1:
        return base
    return f"{base}^{{{exponent}}}" if latex else f"{base}**{exponent}"


def factors_text(constant: Exact, factors: Iterable[tuple[str, bool, int]], latex: bool) -> str:
    """Each factor is given as its text, whether that is a sum, and its power."""
    parts = []
    for base, is_sum, exponent in factors:
        if is_sum:
            base = rf"\left({base}\right)" if latex else f"({base})"
        parts.append(power_text(base, exponent, latex))
    if constant != 1 or not parts:
        number = number_latex(constant) if latex else str(constant)
        parts.insert(0, f"({number})" if parts and "/" in number else number)
    return (" " if latex else "*").join(parts)


class Polynomial:
    """A rational constant times powers of monic irreducible factors. Call it to evaluate it.

    >>> p = P([1], [1])
    >>> p, p.degree, p(2), p("1/2")
    ((1/8)*(x + 1)*(x + 2)**2*(x + 3), 4, 30, Fraction(525, 128))

    Its `str` is read by SymPy. Two are equal if they are the same function.
    """

    __slots__ = ("_constant", "_factors", "_variable")

    def __init__(
        self, constant: Exact, factors: Iterable[tuple[Coefficients, int]] = (), variable: str = "x"
    ) -> None:
        self._constant, self._variable = exact(constant), variable
        merged: dict[Coefficients, int] = {}
        for factor, exponent in factors if constant else ():
            merged[factor] = merged.get(factor, 0) + exponent
        self._factors = tuple(sorted(merged.items(), key=lambda item: (len(item[0]), item[0])))

    @property
    def constant(self) -> Exact:
        """The leading coefficient."""
        return self._constant

    @property
    def factors(self) -> tuple[tuple[Coefficients, int], ...]:
        """Each monic irreducible factor, as coefficients from the constant up, and its power."""
        return self._factors

    @property
    def degree(self) -> int:
        """The degree; -1 for the zero polynomial."""
        return sum((len(f) - 1) * e for f, e in self._factors) if self._constant else -1

    @property
    def roots(self) -> dict[Exact, int]:
        """The rational roots, with their multiplicities. P and Pbar have no others."""
        return {exact(-f[0]): e for f, e in self._factors if len(f) == 2}

    def coefficients(self, *, force: bool = False) -> list[Exact]:
        """The expansion, from the constant term up."""
        size = self.degree**2 * math.log2(self.degree + 3)
        with forcing(force):
            Cost(4e-8 * size, size).check("the expansion", "keep the factored form")
        return [exact(c) for c in to_flint(self).coeffs()]

    def substitute(
        self, slope: RationalLike, offset: RationalLike, variable: str | None = None
    ) -> "Polynomial":
        """The polynomial p(slope * x + offset), optionally with its variable renamed."""
        inner = fmpq_poly([to_fmpq(rational(part, "a coefficient")) for part in (offset, slope)])
        scale, factors = fmpq(1), []
        for factor, exponent in self._factors:
            image = _as_flint(factor)(inner)
            lead = image.leading_coefficient()
            scale *= lead**exponent
            if image.degree() > 0:
                factors.append((tuple(exact(c / lead) for c in image.coeffs()), exponent))
        return Polynomial(
            exact(scale * to_fmpq(self._constant)), factors, variable or self._variable
        )

    def latex(self) -> str:
        """The factored form in LaTeX."""
        return self._text(latex=True)

    def sympy(self) -> "Expr":
        """The factored form as a SymPy expression. Needs the `sympy` extra."""
        require_extra("sympy", "sympy")
        import sympy

        x = sympy.Symbol(self._variable)
        powers = (sympy.Poly(f[::-1], x, domain="QQ").as_expr() ** e for f, e in self._factors)
        return sympy.Mul(sympy.Rational(*self._constant.as_integer_ratio()), *powers)

    def _text(self, latex: bool) -> str:
        texts = ((sum_text(factor, self._variable, latex), e) for factor, e in self._factors)
        bases = ((text, text != self._variable, e) for text, e in texts)
        return factors_text(self._constant, bases, latex)

    def __call__(self, x: RationalLike) -> Exact:
        point = to_fmpq(rational(x, self._variable))
        values = (_as_flint(factor)(point) ** exponent for factor, exponent in self._factors)
        return exact(math.prod(values, start=fmpq(1)) * to_fmpq(self._constant))

    def __mul__(self, other: "Polynomial | Exact") -> "Polynomial":
        if isinstance(other, int | Fraction):
            other = Polynomial(other)
        if not isinstance(other, Polynomial):
            return NotImplemented
        factors = self._factors + other._factors
        return Polynomial(self._constant * other._constant, factors, self._variable)

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polynomial):
            return NotImplemented
        return (self._constant, self._factors) == (other._constant, other._factors)

    def __hash__(self) -> int:
        return hash((self._constant, self._factors))

    def __repr__(self) -> str:
        return self._text(latex=False)


def _as_flint(coefficients: Coefficients) -> fmpq_poly:
    return fmpq_poly([to_fmpq(c) for c in coefficients])


def from_product(product: LinearProduct) -> Polynomial:
    constant, twice, exponents = product.collect()
    if np.any(exponents < 0):
        raise ArithmeticError("a denominator of the product did not cancel")
    shifts = ((exact(Fraction(t, 2)), 1) for t in twice.tolist())
    return Polynomial(constant.value(), zip(shifts, exponents.tolist(), strict=True))


def from_flint(polynomial: fmpq_poly, variable: str = "x") -> Polynomial:
    factors = (
        (tuple(exact(c / factor.leading_coefficient()) for c in factor.coeffs()), exponent)
        for factor, exponent in polynomial.factor()[1]
    )
    return Polynomial(exact(polynomial.leading_coefficient()), factors, variable)


def to_flint(polynomial: Polynomial) -> fmpq_poly:
    powers = [_as_flint(factor) ** exponent for factor, exponent in polynomial.factors]
    return tree_product(powers, fmpq_poly([1])) * to_fmpq(polynomial.constant)


def variable_of(polynomial: Polynomial) -> str:
    return polynomial._variable
