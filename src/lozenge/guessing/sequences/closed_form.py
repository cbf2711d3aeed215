"""Products written as a person would: with factorials, powers and product signs.

A sequence whose ratio is a rational function becomes one `Term`. A second or third ratio puts that
term under one or two product signs. The value of a form is computed from the very factors that it
prints, so confirming a guess confirms its text.
"""

import math
from dataclasses import dataclass
from typing import Any, Protocol

from flint import fmpq, fmpz

from lozenge.algebra.numbers.exact import exact
from lozenge.algebra.symbolic.formula_text import amount_sympy
from lozenge.algebra.symbolic.polynomial import quotient_text, sum_text


class Factor(Protocol):
    def value(self, n: int) -> fmpq: ...

    def text(self, names: list[str], latex: bool) -> str:
        """In the variable names[0]; the others are free for product signs."""
        ...

    def sympy(self, symbols: list[Any]) -> Any:
        """Likewise."""
        ...


def _expression(coefficients: tuple[int, ...], name: str, latex: bool) -> str:
    text = sum_text(coefficients, name, latex).replace("**", "^").replace(" ", "")
    text = text.replace("*", "") if len(name) == 1 else text
    return text if text == name else f"({text})"


@dataclass(frozen=True)
class Plain:
    """A polynomial with integer coefficients, from the constant term up."""

    coefficients: tuple[int, ...]

    def value(self, n: int) -> fmpq:
        return fmpq(sum(c * n**k for k, c in enumerate(self.coefficients)))

    def text(self, names: list[str], latex: bool) -> str:
        return _expression(self.coefficients, names[0], latex)

    def sympy(self, symbols: list[Any]) -> Any:
        return sum(c * symbols[0] ** k for k, c in enumerate(self.coefficients))


@dataclass(frozen=True)
class Factorial:
    """(slope n + offset)!"""

    slope: int
    offset: int

    def value(self, n: int) -> fmpq:
        return fmpq(fmpz.fac_ui(fmpz(self.slope * n + self.offset)))

    def text(self, names: list[str], latex: bool) -> str:
        return _expression((self.offset, self.slope), names[0], latex) + "!"

    def sympy(self, symbols: list[Any]) -> Any:
        import sympy

        return sympy.factorial(self.slope * symbols[0] + self.offset)


@dataclass(frozen=True)
class Power:
    """base^n"""

    base: int

    def value(self, n: int) -> fmpq:
        return fmpq(self.base) ** n

    def text(self, names: list[str], latex: bool) -> str:
        base = str(exact(self.base)) if self.base > 0 else f"({exact(self.base)})"
        return f"{base}^{{{names[0]}}}" if latex else f"{base}^{names[0]}"

    def sympy(self, symbols: list[Any]) -> Any:
        return self.base ** symbols[0]


@dataclass(unsafe_hash=True)
class Running:
    """The product of a term over first <= i < n. It carries on from the last value asked for."""

    term: "Term"
    first: int

    def __post_init__(self) -> None:
        self._last = self.first, fmpq(1)

    def value(self, n: int) -> fmpq:
        start, known = self._last if self._last[0] <= n else (self.first, fmpq(1))
        self._last = n, math.prod(map(self.term.value, range(start, n)), start=known)
        return self._last[1]

    def text(self, names: list[str], latex: bool) -> str:
        body = self.term.text(names[1:], latex)
        if latex:
            return rf"\prod_{{{names[1]}={self.first}}}^{{{names[0]}-1}} \left[{body}\right]"
        return f"prod({body}, {names[1]}={self.first}..{names[0]}-1)"

    def sympy(self, symbols: list[Any]) -> Any:
        import sympy

        return sympy.Product(self.term.sympy(symbols[1:]), (symbols[1], self.first, symbols[0] - 1))


@dataclass(frozen=True)
class Term:
    """A constant times factors with exponents."""

    constant: fmpq
    factors: tuple[tuple[Factor, int], ...] = ()

    def value(self, n: int) -> fmpq:
        return math.prod((factor.value(n) ** e for factor, e in self.factors), start=self.constant)

    def sympy(self, symbols: list[Any]) -> Any:
        import sympy

        powers = (factor.sympy(symbols) ** exponent for factor, exponent in self.factors)
        return sympy.Mul(amount_sympy(exact(self.constant)), *powers)

    def _side(self, sign: int, names: list[str], latex: bool) -> list[str]:
        """The parts of the numerator, or for sign -1 of the denominator."""
        number = abs(self.constant.numerator) if sign > 0 else self.constant.denominator
        parts = [] if number == 1 else [str(number)]
        for factor, exponent in self.factors:
            power, base = sign * exponent, factor.text(names, latex)
            if power == 1:
                parts.append(base)
            elif power > 1:
                parts.append(f"{base}^{{{power}}}" if latex else f"{base}^{power}")
        return parts

    def text(self, names: list[str], latex: bool) -> str:
        above, below = self._side(1, names, latex), self._side(-1, names, latex)
        size = _latex_quotient(above, below) if latex else quotient_text(above, below, " * ")
        return f"-{size}" if self.constant < 0 else size


def _latex_quotient(above: list[str], below: list[str]) -> str:
    """Product signs stand after the fraction, not in it."""
    products = [part for part in above if part.startswith(r"\prod")]
    top = r" \cdot ".join(part for part in above if part not in products)
    if below:
        top = r"\frac{{{}}}{{{}}}".format(top or "1", r" \cdot ".join(below))
    return " ".join([top, *products]).strip() or "1"
