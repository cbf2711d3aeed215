"""A sequence as a short product of hyperfactorials, from fewer terms than it has unknowns.

The exponents of the primes in the terms are linear in the powers of the factors. Among the many
solutions the shortest is taken, and then the last terms, which took no part, must agree exactly.
"""

import itertools
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from lozenge.algebra.arrays import Array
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
from lozenge.guessing.fitting import SPARE, exact_solution
from lozenge.guessing.least import least_solution
from lozenge.guessing.sequences.forms import (
    Form,
    HyperfactorialForm,
    Piece,
    PolynomialForm,
    Span,
    Terms,
    classes_of,
)
from lozenge.guessing.valuations import LARGEST_PRIME, bases_of, exponents_of, table

_FEWEST_FITTED = 4
_MOST_FITTED = 20  # in each class; their primes already outnumber the factors on offer
_LONGEST_PERIOD = 6
_MOST_PURE_PRIMES = 4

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


def _factors(first: int, rounded: bool, halves: bool) -> Iterator[_Factor]:
    """Those that are defined from n = first on. `rounded` adds those in n // 2 and (n + 1) // 2."""
    for divisor, shift in [(1, 0), (2, 0), (2, 1)] if rounded else [(1, 0)]:
        for kind, cost, slopes in _OFFERS:
            for slope in slopes if divisor == 1 else [s for s in slopes if s <= 3]:
                least = int(kind == Kind.PLAIN) - slope * ((first + shift) // divisor)
                offsets: list[Exact] = list(range(max(least, -3), slope + 3))
                if halves and kind == Kind.HYPER:
                    offsets += [offset + Fraction(1, 2) for offset in offsets[:-1]]
                for offset in offsets:
                    extra = (
                        0.02 * abs(float(offset)) + 0.01 * slope + 0.3 * (offset.denominator - 1)
                    )
                    yield _Factor(kind, slope, offset, cost + float(extra), divisor, shift)


def _shortest(
    terms: Terms, factors: list[_Factor], clock: Clock
) -> tuple[Array, dict[int, Amount]] | None:
    """The power of each factor, and of each prime as an Expression in n."""
    points = np.array(list(terms))
    doubled = np.array([[int(2 * number_of(f.argument(n))) for n in terms] for f in factors])
    top = int(doubled.max())
    if top > 2 * LARGEST_PRIME:
        return None
    top = -(-top // 64) * 64  # so that tables are shared
    primes, exponents = bases_of(top), [exponents_of(term)[0] for term in terms.values()]
    if any(prime > top for found in exponents for prime in found):
        return None
    columns = [
        table(f.kind, top, halved=True)[row].ravel()
        for f, row in zip(factors, doubled, strict=True)
    ]
    costs, n = [f.cost for f in factors], variable("n")
    powers = [(p, 1) for p in primes[:6]] + [
        (p, e) for p in (2, 3) for e in (n, half_of(n * (n - 1)))
    ]
    for prime, exponent in powers:
        column = np.zeros((len(points), len(primes)), dtype=np.int64)
        at_terms = [number_of(substituted(exponent, {"n": v})) for v in terms]
        column[:, primes.index(prime)] = np.array(at_terms, dtype=np.int64)
        columns.append(column.ravel())
        costs.append(0.6 if prime == 2 else 0.9)
    matrix = np.array(columns).T
    wanted = np.array([[found.get(p, 0) for p in primes] for found in exponents]).ravel()
    used = matrix.any(axis=1) | (wanted != 0)
    solution = least_solution(matrix[used], wanted[used], np.array(costs), clock)
    if solution is None:
        return None
    chosen = zip(powers, solution[len(factors) :].tolist(), strict=True)
    return solution, product(power(p, e * times) for (p, e), times in chosen).powers


def _piece(formula: Formula, terms: Terms, modulus: int, name: str, used: int) -> Piece | None:
    """From a formula in m = n // modulus, which is called "m", if it gives all the terms."""
    first, residue = divmod(min(terms), modulus)
    in_n = formula.at({"m": (variable(name) - residue) * Fraction(1, modulus)})
    form: Form = HyperfactorialForm(in_n, name)
    with suppress(Undecided):
        if not any(isinstance(e, Expression) for e in formula.powers.values()) and (
            polynomial := as_polynomial(formula.at({"m": variable("m") + first + 1}), "m")
        ):
            offset = Fraction(-residue, modulus) - first - 1
            form = PolynomialForm(polynomial.substitute(Fraction(1, modulus), offset, name))
    if any(form.value(n) != term for n, term in terms.items()):
        return None
    return Piece(Span(modulus, residue, first), form, used, len(terms) - used)


def _fit(terms: Terms, modulus: int, name: str, halves: bool, clock: Clock) -> list[Piece]:
    """One formula for all the terms. They are one class of `modulus`; or for 0, both parities."""
    step = modulus or 1
    fitted = sorted(terms)[: min(len(terms) - SPARE, _MOST_FITTED)]
    if len(fitted) < _FEWEST_FITTED:
        return []
    factors = list(_factors(fitted[0] // step, not modulus, halves))
    found = _shortest({n // step: terms[n] for n in fitted}, factors, clock)
    if found is None:
        return []
    pieces = []
    for some in classes_of(terms, modulus or 2):
        n = variable("m") if modulus else 2 * variable("m") + min(some) % 2
        chosen = zip(factors, found[0].tolist(), strict=False)
        formula = product(Formula({(f.kind, f.argument(n)): e}) for f, e in chosen if e)
        formula *= Formula(None, found[1]).at({"n": n})
        used = sum(point in fitted for point in some)
        try:
            pieces.append(_piece(formula, some, modulus or 2, name, used))
        except (ArithmeticError, LimitError):
            return []
    return list(filter(None, pieces)) if all(pieces) else []


def _periodic_quadratic(exponents: dict[int, int], period: int) -> dict[int, Amount] | None:
    """For each residue: a quadratic in m = n // period. In n they differ only by constants."""
    residues = sorted({n % period for n in exponents})
    rows = [[n * n, n, *(int(n % period == r) for r in residues)] for n in exponents]
    solution = exact_solution(rows[:-SPARE], list(exponents.values())[:-SPARE])
    if solution is None or len(rows) - SPARE < len(residues) + 3:
        return None
    square, linear, *constants = solution
    ns = {r: period * variable("m") + r for r in residues}
    return {
        r: square * n * n + linear * n + c for (r, n), c in zip(ns.items(), constants, strict=True)
    }


def _pure_powers(terms: Terms, name: str) -> list[Piece]:
    """A few primes to powers such as n^2 // 3."""
    exponents = {n: exponents_of(term)[0] for n, term in terms.items()}
    primes = set[int]().union(*exponents.values())
    for period in range(1, _LONGEST_PERIOD + 1) if 0 < len(primes) <= _MOST_PURE_PRIMES else ():
        fits = {
            p: _periodic_quadratic({n: e.get(p, 0) for n, e in exponents.items()}, period)
            for p in primes
        }
        if not all(fits.values()):
            continue
        pieces, fitted = [], sorted(terms)[:-SPARE]
        for some in classes_of(terms, period):
            formula = Formula(None, {p: fit[min(some) % period] for p, fit in fits.items() if fit})
            with suppress(ArithmeticError):
                pieces.append(_piece(formula, some, period, name, sum(n in fitted for n in some)))
        if all(pieces) and len(pieces) == len(classes_of(terms, period)):
            return list(filter(None, pieces))
    return []


def from_few_terms(terms: Terms, name: str, clock: Clock) -> list[Piece]:
    if any(term <= 0 for term in terms.values()) or len(terms) < _FEWEST_FITTED + SPARE:
        return []
    if not all(exponents_of(terms[n])[1] for n in sorted(terms)[:_MOST_FITTED]):
        return []
    if pieces := _pure_powers(terms, name):
        return pieces
    for halves in (False, True):
        if len({n % 2 for n in terms}) == 2:
            for modulus in (1, 0):
                if pieces := _fit(terms, modulus, name, halves, clock):
                    return pieces
        classes = classes_of(terms, 2)
        fits = list(itertools.takewhile(bool, (_fit(c, 2, name, halves, clock) for c in classes)))
        if len(fits) == len(classes):
            return [piece for (piece,) in fits]
    return []
