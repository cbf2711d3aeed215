"""`Expression`: a polynomial in named parameters, to stand where a formula has a number."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.symbolic.polynomial import power_text, signed_sum

Monomial = tuple[str, ...]
"""Its parameters in order, each as often as its power."""


class Undecided(ArithmeticError):
    """A rounding depends on the residue of a parameter."""


class Expression:
    """It is never constant: arithmetic that cancels the parameters gives a plain number."""

    __slots__ = ("terms",)

    def __init__(self, terms: Mapping[Monomial, Exact]) -> None:
        self.terms = dict(terms)

    @property
    def names(self) -> set[str]:
        return {name for monomial in self.terms for name in monomial}

    @property
    def degree(self) -> int:
        return max(map(len, self.terms))

    def coefficient(self, *monomial: str) -> Exact:
        return self.terms.get(monomial, 0)

    def __add__(self, other: Any) -> Any:
        return collected([*self.terms.items(), *terms_of(other).items()])

    def __mul__(self, other: Any) -> Any:
        return collected(
            (tuple(sorted(mine + theirs)), c * d)
            for mine, c in self.terms.items()
            for theirs, d in terms_of(other).items()
        )

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Any:
        return self * -1

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __floordiv__(self, divisor: int) -> Any:
        if any(c % divisor for monomial, c in self.terms.items() if monomial):
            raise Undecided
        return collected((monomial, c // divisor) for monomial, c in self.terms.items())

    def __mod__(self, divisor: int) -> Any:
        return self - divisor * (self // divisor)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __repr__(self) -> str:
        return amount_text(self)


Amount = Any
"""An int, a Fraction or an Expression."""


def variable(name: str) -> Expression:
    return Expression({(name,): 1})


def terms_of(amount: Amount) -> Mapping[Monomial, Exact]:
    return amount.terms if isinstance(amount, Expression) else {(): amount}


def collected(terms: Iterable[tuple[Monomial, Exact]]) -> Amount:
    """The sum of these terms."""
    sums: dict[Monomial, Exact] = defaultdict(int)
    for monomial, coefficient in terms:
        sums[monomial] += coefficient
    kept = {m: c.numerator if c.denominator == 1 else c for m, c in sums.items() if c}
    return Expression(kept) if any(kept) else kept.get((), 0)


def half_of(amount: Amount) -> Amount:
    return collected((m, Fraction(c, 2)) for m, c in terms_of(amount).items())


def substituted(amount: Amount, values: Mapping[str, Amount]) -> Amount:
    if not isinstance(amount, Expression):
        return amount
    total = sum(
        math.prod((values[n] if n in values else variable(n) for n in monomial), start=c)
        for monomial, c in amount.terms.items()
    )
    return collected(terms_of(total).items())


def amount_text(amount: Amount, latex: bool = False, order: Iterable[str] = ()) -> str:
    """Compact, as in 2a+b-1 or (n^2+n)/2. Parameters come in `order`, and else alphabetically."""
    terms, rank = terms_of(amount), {name: i for i, name in enumerate(order)}
    bottom = math.lcm(*(c.denominator for c in terms.values()))
    short = latex or all(len(name) == 1 for monomial in terms for name in monomial)

    def place(name: str) -> tuple[int, str]:
        return rank.get(name, len(rank)), name

    def spelled(monomial: Monomial) -> str:
        names = sorted(set(monomial), key=place)
        powers = (power_text(name_text(n, latex), monomial.count(n), latex) for n in names)
        return (" " if latex else "*").join(powers).replace("**", "^")

    ordered = sorted(terms, key=lambda m: (-len(m), sorted(map(place, m))))
    if terms[ordered[0]] < 0:  # b-a reads better than -a+b
        ordered.sort(key=lambda m: terms[m] < 0 or not m)
    text = signed_sum(
        ((terms[m] * bottom, spelled(m)) for m in ordered), latex, "" if short else "*"
    )
    text = text.replace(" + ", "+").replace(" - ", "-")
    if bottom == 1:
        return text
    if latex:
        return rf"\frac{{{text}}}{{{bottom}}}"
    return f"({text})/{bottom}" if len(terms) > 1 else f"{text}/{bottom}"


def name_text(name: str, latex: bool) -> str:
    if not latex or len(name) == 1:
        return name
    if found := re.fullmatch(r"([A-Za-z])_?([0-9]+)", name):
        return f"{found[1]}_{{{found[2]}}}"
    return r"\mathit{" + name.replace("_", r"\_") + "}"
