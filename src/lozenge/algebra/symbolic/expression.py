"""`Expression`: a polynomial in named parameters, to stand where a formula has a number."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.symbolic.lists import measure_in
from lozenge.algebra.symbolic.polynomial import power_text, signed_sum

Monomial = tuple[str, ...]
"""Its parameters in alphabetical order, each as often as its power."""


class Undecided(ArithmeticError):
    """A rounding depends on the residue of a parameter."""


@lru_cache(maxsize=256)
def _ring(variables: tuple[str, ...]) -> fmpq_mpoly_ctx:
    """FLINT takes only ASCII names."""
    return fmpq_mpoly_ctx.get([ascii(name) for name in variables])


class Expression:
    """It is never constant: arithmetic that cancels the parameters gives a plain number.

    FLINT does the arithmetic. This class adds what its polynomials lack: parameters that need no
    declaring, a hash, and pickling.
    """

    def __init__(self, variables: tuple[str, ...], polynomial: fmpq_mpoly) -> None:
        """`variables` are those of the polynomial's ring, in alphabetical order."""
        self.variables, self.polynomial = variables, polynomial

    @cached_property
    def terms(self) -> dict[Monomial, Exact]:
        terms = {}
        for powers, coefficient in self.polynomial.terms():
            pairs = zip(self.variables, powers, strict=True)
            terms[tuple(name for name, power in pairs for _ in range(power))] = exact(coefficient)
        return terms

    @cached_property
    def _identity(self) -> str:
        """FLINT's text for the polynomial, which is the same in every ring that holds it."""
        return str(self.polynomial)

    @property
    def degree(self) -> int:
        return int(self.polynomial.total_degree())

    def coefficient(self, *monomial: str) -> Exact:
        return self.terms.get(monomial, 0)

    def factors(self) -> "tuple[Exact, list[tuple[Expression, int]]]":
        """Its content; and its irreducible factors, with whole coefficients, and their powers."""
        content, factors = self.polynomial.factor()
        return exact(content), [(Expression(self.variables, f), int(e)) for f, e in factors]

    def _variables_with(self, other: "Amount") -> tuple[str, ...]:
        if isinstance(other, Expression) and other.variables != self.variables:
            return tuple(sorted({*self.variables, *other.variables}))
        return self.variables

    def __add__(self, other: "Amount") -> "Amount":
        variables = self._variables_with(other)
        return _amount(variables, _in_ring(self, variables) + _in_ring(other, variables))

    def __mul__(self, other: "Amount") -> "Amount":
        variables = self._variables_with(other)
        return _amount(variables, _in_ring(self, variables) * _in_ring(other, variables))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Expression":
        return Expression(self.variables, -self.polynomial)

    def __sub__(self, other: "Amount") -> "Amount":
        return self + -other

    def __rsub__(self, other: Exact) -> "Amount":
        return -self + other

    def __floordiv__(self, divisor: int) -> "Amount":
        return (self - self % divisor) * Fraction(1, divisor)

    def __mod__(self, divisor: int) -> Exact:
        if any(c % divisor for monomial, c in self.terms.items() if monomial):
            raise Undecided
        return self.coefficient() % divisor

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __reduce__(self) -> tuple[Callable[..., "Amount"], tuple[object]]:
        return from_terms, (self.terms,)

    def __repr__(self) -> str:
        return amount_text(self)


Amount = Exact | Expression


def _amount(variables: tuple[str, ...], polynomial: fmpq_mpoly) -> Amount:
    if polynomial.is_constant():
        return exact(polynomial.leading_coefficient())
    return Expression(variables, polynomial)


def _in_ring(amount: Amount, variables: tuple[str, ...]) -> fmpq_mpoly:
    """As a polynomial in these variables, which must include its own."""
    if not isinstance(amount, Expression):
        return _ring(variables).constant(fmpq(int(amount.numerator), int(amount.denominator)))
    if amount.variables == variables:
        return amount.polynomial
    return amount.polynomial.project_to_context(_ring(variables))


def variable(name: str) -> Expression:
    return Expression((name,), _ring((name,)).gen(0))


def from_terms(terms: Mapping[Monomial, Exact]) -> Amount:
    variables = tuple(sorted({name for monomial in terms for name in monomial}))
    by_powers = {tuple(map(m.count, variables)): to_fmpq(c) for m, c in terms.items()}
    return _amount(variables, _ring(variables).from_dict(by_powers))


def linear(names: Sequence[str], slopes: Iterable[Exact], offset: Exact = 0) -> Amount:
    """The sum of each slope times its parameter, and the offset."""
    terms: dict[Monomial, Exact] = {(name,): s for name, s in zip(names, slopes, strict=True)}
    return from_terms(terms | {(): offset})


def polynomial_in(name: str, coefficients: Iterable[Exact]) -> Amount:
    """The coefficients go from the constant term up."""
    return from_terms({(name,) * power: c for power, c in enumerate(coefficients)})


def terms_of(amount: Amount) -> Mapping[Monomial, Exact]:
    return amount.terms if isinstance(amount, Expression) else {(): amount}


def names_in(amount: Amount) -> set[str]:
    return {name for monomial in terms_of(amount) for name in monomial}


def degree_of(amount: Amount) -> int:
    return amount.degree if isinstance(amount, Expression) else 0


def is_whole(amount: Amount) -> bool:
    """Whether all its coefficients are."""
    return all(c.denominator == 1 for c in terms_of(amount).values())


def number_of(amount: Amount) -> Exact:
    """An amount that must have no parameter left."""
    if isinstance(amount, Expression):
        raise TypeError(f"{amount} is not a number")
    return amount


def half_of(amount: Amount) -> Amount:
    if isinstance(amount, Expression):
        return amount * Fraction(1, 2)
    return Fraction(amount, 2) if amount % 2 else amount // 2


def substituted(amount: Amount, values: Mapping[str, Amount]) -> Amount:
    """With numbers, or other expressions, in place of some parameters."""
    if not isinstance(amount, Expression):
        return amount
    given = [values[name] if name in values else variable(name) for name in amount.variables]
    whole = [value for value in given if isinstance(value, int)]
    if len(whole) == len(given):  # by far the commonest case
        return exact(amount.polynomial(*whole))
    expressions = (value for value in given if isinstance(value, Expression))
    variables = tuple(sorted({name for one in expressions for name in one.variables}))
    polynomials = (_in_ring(value, variables) for value in given)
    return _amount(variables, amount.polynomial.compose(*polynomials, ctx=_ring(variables)))


def amount_text(
    amount: Amount, latex: bool = False, order: Iterable[str] = (), raw_names: bool = False
) -> str:
    """Compact, as in 2a+b-1 or (n^2+n)/2. Parameters come in `order`, and else alphabetically.

    With `raw_names`, LaTeX has each name just as it is spelled.
    """
    terms = terms_of(amount)
    rank = {name: i for i, name in enumerate(order)}

    def place(name: str) -> tuple[int, str]:
        return rank.get(name, len(rank)), name

    def monomial_text(monomial: Monomial) -> str:
        powers = (
            power_text(name if raw_names else name_text(name, latex), monomial.count(name), latex)
            for name in sorted(set(monomial), key=place)
        )
        return (" " if latex else "*").join(powers).replace("**", "^")

    monomials = sorted(terms, key=lambda m: (-len(m), sorted(map(place, m))))
    if terms[monomials[0]] < 0:  # b-a reads better than -a+b, and 9-a than -a+9
        monomials.sort(key=lambda m: terms[m] < 0 or not m)
    if terms[monomials[0]] < 0 < terms.get((), 0):
        monomials.sort(key=bool)
    denominator = math.lcm(*(c.denominator for c in terms.values()))
    has_long_names = any(len(name) > 1 for name in names_in(amount))
    times = "*" if has_long_names and not latex else ""
    text = signed_sum(((terms[m] * denominator, monomial_text(m)) for m in monomials), latex, times)
    text = text.replace(" + ", "+").replace(" - ", "-")
    if denominator == 1:
        return text
    if latex:
        return rf"\frac{{{text}}}{{{denominator}}}"
    return f"({text})/{denominator}" if len(terms) > 1 else f"{text}/{denominator}"


def name_text(name: str, latex: bool, among: Collection[str] = ()) -> str:
    """In LaTeX x1 and x_1 have a subscript. If x1 is `among` the names, x_1 is set as written."""
    if not latex or len(name) == 1:
        return name
    if measure := measure_in(name):
        of, word = name_text(measure[0], latex), measure[1]
        return f"|{of}|" if word == "len" else rf"\{word}({of})"
    found = re.fullmatch(r"([A-Za-z])_?([0-9]+)", name)
    if found and not ("_" in name and found[1] + found[2] in among):
        return f"{found[1]}_{{{found[2]}}}"
    return r"\mathit{" + name.replace("_", r"\_") + "}"
