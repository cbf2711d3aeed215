"""A sequence as a short product of hyperfactorials, from fewer terms than it has unknowns.

The exponents of the primes in the terms are linear in the powers of the factors. Among the many
solutions the shortest is taken, and then the last terms, which took no part, must agree exactly.
"""

import itertools
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.symbolic.cancelling import as_polynomial
from lozenge.algebra.symbolic.expression import (
    Amount,
    Expression,
    Undecided,
    half_of,
    number_of,
    substituted,
    variable,
)
from lozenge.algebra.symbolic.formula import Formula, Kind, power, product
from lozenge.base.errors import LimitError
from lozenge.guessing.clock import Clock
from lozenge.guessing.fitting import SPARE
from lozenge.guessing.least import least_solution
from lozenge.guessing.sequences.forms import (
    Form,
    HyperfactorialForm,
    Piece,
    PolynomialForm,
    Span,
    Terms,
    all_or_none,
    classes_of,
    sign_of,
)
from lozenge.guessing.valuations import LARGEST_PRIME, bases_of, exponent_table, exponents_of

FEWEST_FITTED = 4
_LARGEST_POWER = 1000  # of one factor; with no bound, the solver can stall past its time limit
_MOST_FITTED = 20  # in each class; their primes already outnumber the factors on offer
PRIMES_IN_A_CONSTANT = 6

# What each kind of factor costs in a formula, and the slopes that it is tried with. The costs make
# a plain factor cheaper than a quotient of two factorials, and so on upward.
_OFFERS = (
    (Kind.HYPER, 1.0, (1, 2, 3, 4, 6)),
    (Kind.HYPER_2, 1.1, (1, 2, 3, 4, 6)),
    (Kind.HYPER_3, 1.1, (3, 6)),
    (Kind.FACTORIAL, 1.2, (1, 2, 3, 4, 6)),
    (Kind.PLAIN, 1.4, (1, 2, 3)),
)


@dataclass(frozen=True)
class _Factor:
    """F(slope * ((n + shift) // divisor) + offset)."""

    kind: Kind
    slope: int
    offset: Exact
    cost: float
    divisor: int = 1
    shift: int = 0

    def argument(self, n: Amount) -> Amount:
        return self.slope * ((n + self.shift) // self.divisor) + self.offset


def _offsets(kind: Kind, slope: int, least_argument: int, halves: bool) -> list[Exact]:
    """Those that keep a factor defined, if its argument without the offset is at least that."""
    least = (1 if kind == Kind.PLAIN else 0) - least_argument
    offsets: list[Exact] = list(range(max(least, -3), slope + 3))
    if halves and kind == Kind.HYPER:
        offsets += [offset + Fraction(1, 2) for offset in offsets[:-1]]
    return offsets


def _factors(first: int, rounded: bool, halves: bool) -> Iterator[_Factor]:
    """Those that are defined from n = first on. `rounded` adds those in n // 2 and (n + 1) // 2."""
    roundings = [(1, 0), (2, 0), (2, 1)] if rounded else [(1, 0)]
    for (divisor, shift), (kind, cost, slopes) in itertools.product(roundings, _OFFERS):
        for slope in slopes:
            if divisor > 1 and slope > 3:
                continue
            for offset in _offsets(kind, slope, slope * ((first + shift) // divisor), halves):
                extra = 0.02 * abs(float(offset)) + 0.01 * slope + 0.3 * (offset.denominator - 1)
                yield _Factor(kind, slope, offset, cost + extra, divisor, shift)


def _shortest(
    terms: Terms, factors: list[_Factor], clock: Clock
) -> tuple[list[int], Formula] | None:
    """The power of each factor; and the powers of primes that go with them, in a variable n."""
    doubled = np.array([[int(2 * number_of(f.argument(n))) for n in terms] for f in factors])
    top = int(doubled.max())
    if top > 2 * LARGEST_PRIME:
        return None
    top = 64 * math.ceil(top / 64)  # so that tables are shared
    primes = bases_of(top)
    exponents = [exponents_of(term)[0] for term in terms.values()]
    if any(prime > top for found in exponents for prime in found):
        return None

    # There is an equation for each term and prime, and an unknown for each factor and prime power.
    columns = [
        exponent_table(factor.kind, top)[arguments].ravel()
        for factor, arguments in zip(factors, doubled, strict=True)
    ]
    costs = [factor.cost for factor in factors]
    n = variable("n")
    powers: list[tuple[int, Amount]] = [(p, 1) for p in primes[:PRIMES_IN_A_CONSTANT]]
    powers += [(p, exponent) for p in (2, 3) for exponent in (n, half_of(n * (n - 1)))]
    for prime, exponent in powers:
        column = np.zeros((len(terms), len(primes)), dtype=np.int64)
        at_terms = [number_of(substituted(exponent, {"n": value})) for value in terms]
        column[:, primes.index(prime)] = np.array(at_terms, dtype=np.int64)
        columns.append(column.ravel())
        costs.append(0.6 if prime == 2 else 0.9)
    matrix = np.array(columns).T
    wanted = np.array([[found.get(p, 0) for p in primes] for found in exponents]).ravel()

    needed = matrix.any(axis=1) | (wanted != 0)
    solution = least_solution(
        matrix[needed], wanted[needed], np.array(costs), clock, _LARGEST_POWER
    )
    if solution is None:
        return None
    chosen = zip(powers, solution[len(factors) :].tolist(), strict=True)
    prime_powers = product(power(prime, exponent) ** times for (prime, exponent), times in chosen)
    return solution[: len(factors)].tolist(), prime_powers


def _form(formula: Formula, span: Span, name: str) -> Form:
    """From a formula in a variable m, which is n // modulus. It is a polynomial if it can be."""
    slope = Fraction(1, span.modulus)
    if not any(isinstance(exponent, Expression) for exponent in formula.powers.values()):
        start = span.first + 1  # `as_polynomial` needs values from 0 on
        with suppress(Undecided):
            if polynomial := as_polynomial(formula.at({"m": variable("m") + start}), "m"):
                offset = -span.residue * slope - start
                return PolynomialForm(polynomial.substitute(slope, offset, name))
    return HyperfactorialForm(formula.at({"m": (variable(name) - span.residue) * slope}), name)


def piece_from(
    formula: Formula, terms: Terms, modulus: int, name: str, fitted: list[int]
) -> Piece | None:
    """For one class, if the formula in m gives all its terms."""
    first, residue = divmod(min(terms), modulus)
    span = Span(modulus, residue, first)
    form = _form(formula, span, name)
    if any(form.value(n) != term for n, term in terms.items()):
        return None
    used = sum(n in fitted for n in terms)
    return Piece(span, form, used, len(terms) - used)


def _fit(
    terms: Terms, step: int, name: str, halves: bool, clock: Clock, rounded: bool = False
) -> list[Piece]:
    """One product for all the terms, which are one residue class modulo `step`.

    With `rounded` its factors may hold n // 2, and so it is written out for each parity.
    """
    fitted = sorted(terms)[: min(len(terms) - SPARE, _MOST_FITTED)]
    if len(fitted) < FEWEST_FITTED:
        return []
    factors = list(_factors(fitted[0] // step, rounded, halves))
    found = _shortest({n // step: terms[n] for n in fitted}, factors, clock)
    if found is None:
        return []
    exponents, prime_powers = found
    prime_powers *= power(-1, int(sign_of(terms) < 0))
    chosen = [(factor, e) for factor, e in zip(factors, exponents, strict=True) if e]
    modulus = 2 if rounded else step

    def piece_for(some: Terms) -> Piece | None:
        n = 2 * variable("m") + min(some) % 2 if rounded else variable("m")
        formula = product(Formula({(f.kind, f.argument(n)): e}) for f, e in chosen)
        return piece_from(formula * prime_powers.at({"n": n}), some, modulus, name, fitted)

    try:
        return all_or_none(map(piece_for, classes_of(terms, modulus)))
    except (ArithmeticError, LimitError):
        return []


def from_few_terms(terms: Terms, name: str, clock: Clock) -> list[Piece]:
    if not sign_of(terms) or len(terms) < FEWEST_FITTED + SPARE:
        return []
    are_smooth = (exponents_of(terms[n])[1] for n in sorted(terms)[:_MOST_FITTED])
    if not all(are_smooth):
        return []
    parities = classes_of(terms, 2)
    for halves in (False, True):
        if len(parities) == 2:
            for rounded in (False, True):
                if pieces := _fit(terms, 1, name, halves, clock, rounded):
                    return pieces
        separately = (_fit(some, 2, name, halves, clock) for some in parities)
        if pieces := all_or_none(found[0] if found else None for found in separately):
            return pieces
    return []
