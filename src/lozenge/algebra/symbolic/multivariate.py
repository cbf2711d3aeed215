"""`Multivariate`: an exact polynomial in several letters, kept factored over the rationals."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz_poly

from lozenge.algebra.numbers.exact import Exact, RationalLike, exact, rational, to_fmpq
from lozenge.algebra.symbolic.expression import name_text
from lozenge.algebra.symbolic.polynomial import Polynomial, factors_text, power_text, signed_sum
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.base.errors import LozengeError, require_extra
from lozenge.base.limits import Cost, forcing

if TYPE_CHECKING:
    from sympy import Expr

_QUICK_TO_FACTOR, _LONGEST_CYCLOTOMIC = 400, 300

Exponents = tuple[int, ...]
"""One for each letter."""

Terms = tuple[tuple[Exponents, Exact], ...]
"""The exponents and the coefficient of each term, from the highest degree down."""


@dataclass(frozen=True)
class Multivariate:
    """A rational constant times powers of irreducible polynomials in `letters`.

    Each of its `factors` is a pair of its terms and its power. A term is a pair of the letters'
    exponents and a whole coefficient. Call it with a value for each letter. Its `str` is read by
    SymPy.

    >>> p = poly("hexagon(1,1,2).weighted(left=[[x],[y]])")[0].polynomial
    >>> p.letters, p(x=1, y=1)
    (('x', 'y'), 3)
    """

    letters: tuple[str, ...]
    constant: Exact
    factors: tuple[tuple[Terms, int], ...]

    @property
    def degree(self) -> int:
        """The total degree; -1 for the zero polynomial."""
        return sum(sum(terms[0][0]) * e for terms, e in self.factors) if self.constant else -1

    def coefficients(self, *, force: bool = False) -> dict[Exponents, Exact]:
        """The expansion: the coefficient of each term, by the exponents of the letters."""
        with forcing(force):
            _expansion_cost(self).check("the expansion", "keep the factored form")
        ring = ring_of(len(self.letters))
        powers = (_as_flint(terms, ring) ** e for terms, e in self.factors)
        return dict(terms_in(math.prod(powers, start=ring.constant(to_fmpq(self.constant)))))

    def latex(self) -> str:
        """The factored form in LaTeX."""
        return self._text(latex=True)

    def sympy(self) -> "Expr":
        """The factored form as a SymPy expression. Needs the `sympy` extra."""
        require_extra("sympy", "sympy")
        import sympy

        symbols = [sympy.Symbol(letter) for letter in self.letters]
        powers = (
            sympy.Poly.from_dict({exponents: int(c) for exponents, c in terms}, symbols).as_expr()
            ** e
            for terms, e in self.factors
        )
        return sympy.Mul(sympy.Rational(*self.constant.as_integer_ratio()), *powers)

    def _text(self, latex: bool) -> str:
        bases = (
            (terms_text(terms, self.letters, latex), len(terms) > 1, e) for terms, e in self.factors
        )
        return factors_text(self.constant, bases, latex)

    def __call__(self, /, *given: RationalLike, **named: RationalLike) -> Exact:
        values = {**dict(zip(self.letters, given, strict=False)), **named}
        if len(given) + len(named) != len(self.letters) or set(values) != set(self.letters):
            example = ",".join(f"{letter}=2" for letter in self.letters)
            raise LozengeError(f"give one value for each letter, as in {example}")
        point = [to_fmpq(rational(values[letter], letter)) for letter in self.letters]
        ring = ring_of(len(point))
        powers = (_as_flint(terms, ring)(*point) ** e for terms, e in self.factors)
        return exact(math.prod(powers, start=to_fmpq(self.constant)))

    def __repr__(self) -> str:
        return self._text(latex=False)


def ring_of(letters: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("x", letters), "deglex")


def terms_in(polynomial: fmpq_mpoly) -> Terms:
    return tuple((tuple(map(int, exponents)), exact(c)) for exponents, c in polynomial.terms())


def _as_flint(terms: Terms, ring: fmpq_mpoly_ctx) -> fmpq_mpoly:
    return ring.from_dict({exponents: to_fmpq(c) for exponents, c in terms})


def _expansion_cost(polynomial: Multivariate) -> Cost:
    """The terms are bounded by the choices from the factors, and by the degree in each letter."""
    sums = [(terms, e) for terms, e in polynomial.factors if len(terms) > 1]
    choices = math.prod(math.comb(len(terms) + e - 1, e) for terms, e in sums)
    widths = [
        1 + sum(e * max(exponents[i] for exponents, _ in terms) for terms, e in sums)
        for i in range(len(polynomial.letters))
    ]
    if all(sum(terms[0][0]) == sum(terms[-1][0]) for terms, _ in sums):
        widths.remove(max(widths))  # it is homogeneous
    size = min(choices, math.prod(widths), 10**30)
    bits = sum(e * math.log2(sum(abs(int(c)) for _, c in terms)) for terms, e in sums)
    return Cost(size * (2e-5 + 2e-8 * bits), size * (400 + bits))


def terms_text(
    terms: Iterable[tuple[Exponents, Exact]], letters: Sequence[str], latex: bool
) -> str:
    names = [name_text(letter, latex, among=letters) for letter in letters]
    times = " " if latex else "*"

    def monomial(exponents: Exponents) -> str:
        pairs = zip(names, exponents, strict=True)
        return times.join(power_text(name, e, latex) for name, e in pairs if e)

    return signed_sum(((c, monomial(exponents)) for exponents, c in terms), latex, times)


def _place(factor: tuple[Terms, int]) -> tuple[object, ...]:
    """Lower degrees come first, then shorter factors, and then those with earlier letters."""
    terms, _ = factor
    leading = [([-e for e in exponents], c) for exponents, c in terms[:20]]
    return sum(terms[0][0]), len(terms), leading


def _with_cyclotomic_apart(polynomial: fmpq_mpoly) -> list[tuple[fmpq_mpoly, int]]:
    """Powers whose product it is. FLINT is slow on a long one with many cyclotomic factors."""
    ring, degree = polynomial.context(), int(polynomial.total_degree())
    if ring.nvars() > 1 or degree < _QUICK_TO_FACTOR:
        return [(polynomial, 1)]
    by_degree = dict(terms_in(polynomial))
    (lowest,) = min(by_degree)
    coefficients = [by_degree.get((d,), 0) for d in range(lowest, degree + 1)]
    found = QFactors.of_series(coefficients, _LONGEST_CYCLOTOMIC)
    parts = [
        (tuple(map(exact, fmpz_poly.cyclotomic(d).coeffs())), e)
        for d, e in found.cyclotomic.items()
    ]
    parts += [(found.rest, 1), ((0, 1), lowest)]
    return [
        (_as_flint(tuple(((d,), c) for d, c in enumerate(cs)), ring), e) for cs, e in parts if e
    ]


def factoring_seconds(degree: int) -> float:
    """For its degree in one letter. An irreducible one of degree 2,600 took 15 s."""
    return 5e-10 * degree**3


def factored_product(
    letters: tuple[str, ...], powers: Iterable[tuple[fmpq_mpoly, int]]
) -> Multivariate:
    """The product of these polynomials of `ring_of`, each to its power."""
    constant = fmpq(1)
    found: Counter[Terms] = Counter()
    parts = ((part, e * power) for one, power in powers for part, e in _with_cyclotomic_apart(one))
    for polynomial, power in parts:
        content, factors = polynomial.factor()
        constant *= content**power
        for factor, times in factors:
            found[terms_in(factor)] += int(times) * power
    ordered = sorted(found.items(), key=_place) if constant else []
    return Multivariate(letters, exact(constant), tuple(ordered))


def in_one_letter(polynomial: Multivariate) -> Polynomial:
    (letter,) = polynomial.letters
    constant, factors = polynomial.constant, []
    for terms, power in polynomial.factors:
        by_degree: Mapping[Exponents, Exact] = dict(terms)
        (degree,), leading = terms[0]
        monic = (exact(Fraction(by_degree.get((d,), 0), leading)) for d in range(degree + 1))
        factors.append((tuple(monic), power))
        constant *= leading**power
    return Polynomial(constant, factors, letter)
