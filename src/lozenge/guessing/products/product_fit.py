"""Fitting a product of hyperfactorials, perhaps times one polynomial, to counts."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.modular import solve as modular_solve
from lozenge.algebra.numbers.exact import exact
from lozenge.algebra.symbolic.expression import Expression, number_of, substituted
from lozenge.algebra.symbolic.formula import Atom, Formula, Kind
from lozenge.algebra.symbolic.q_factors import q_value
from lozenge.families.points import Point
from lozenge.guessing.clock import Clock
from lozenge.guessing.products.columns import Columns
from lozenge.guessing.quiet import quiet_stdout
from lozenge.guessing.valuations import PRIMES, Number, exponents_of

if TYPE_CHECKING:
    from scipy.sparse import spmatrix

_LARGEST_POWER = 200  # of one factor; a larger residue is a fraction, or noise
_PRIMES_COMPARED = 26


class TooFewEquations(Exception):
    """They have a solution, but do not yet determine it."""


def _is_polynomial(atom: Atom) -> bool:
    kind, argument = atom
    return kind == Kind.PLAIN and isinstance(argument, Expression) and argument.degree > 1


def value_at(formula: Formula, names: Sequence[str], point: Point, q: bool) -> Number | None:
    """None where it has no value."""
    values = dict(zip(names, point, strict=True))
    try:
        if q:
            return q_value(formula.at(values))
        # A formula would sieve all the numbers up to a polynomial's value, so that is kept apart.
        polynomials = {atom: e for atom, e in formula.atoms.items() if _is_polynomial(atom)}
        if not polynomials:
            return formula.at(values).value()
        rest = (formula / Formula(polynomials)).at(values).value()
        parts = (
            Fraction(number_of(substituted(part, values))) ** e
            for (_, part), e in polynomials.items()
        )
        return exact(math.prod(parts, start=Fraction(rest)))
    except ArithmeticError:
        return None


class Data:
    """Numbers that are not 0, by point, with the exponents of their bases.

    `smooth` says that none has any other factor, and `equations` is about how many they give.
    """

    def __init__(self, names: Sequence[str], q: bool, powered: Iterable[int] = ()) -> None:
        self.names, self.q = names, q
        self.numbers: dict[Point, Number] = {}
        self.exponents: dict[Point, dict[int, int]] = {}
        self.smooth, self.equations = True, 0
        self._powered = set() if q else {2, 3, *powered}

    def add(self, point: Point, number: Number) -> None:
        if point not in self.numbers:
            self.exponents[point], smooth = exponents_of(number)
            self.numbers[point] = number
            self.smooth &= smooth
            self.equations += max(len(self.exponents[point]) - len(self._powered), 1)

    @property
    def points(self) -> Array:
        return np.array(list(self.numbers))

    @property
    def powered(self) -> set[int]:
        """The primes that may have a quadratic power of their own, whose equations are left out.

        A product of factorials holds less of each prime than of the one before. So a prime that is
        far commoner than the one before must have such a power.
        """
        if self.q:
            return self._powered
        primes = PRIMES[:_PRIMES_COMPARED]
        total = {p: sum(abs(e.get(p, 0)) for e in self.exponents.values()) for p in primes}
        margin = 3 * len(self.numbers)
        common = {p for before, p in pairwise(primes) if total[p] > 1.5 * total[before] + margin}
        return self._powered | common

    def system(self, columns: Columns, clock: Clock) -> tuple[Array, Array, bool]:
        """By point and base: the exponent in each factor, and the exponent wanted.

        And whether the bases that are too large for any factor are the same in every number.
        """
        powered, found = self.powered, list(self.exponents.values())
        matrix, bases = columns.exponents(self.points, powered, clock)
        kept = [base for base in bases if base not in powered]
        wanted = np.array([[e.get(base, 0) for base in kept] for e in found])
        beyond = {frozenset((b, times) for b, times in e.items() if b > bases[-1]) for e in found}
        return matrix, wanted, len(beyond) == 1


def product_through(data: Data, columns: Columns, clock: Clock) -> Formula | None:
    """The product that gives the data, up to a constant and to powers of the powered primes."""
    matrix, wanted, is_in_reach = data.system(columns, clock)
    if not (is_in_reach and data.smooth):
        return None
    # Dividing by the smallest member cancels the unknown constant.
    least = int(np.argmin(data.points.sum(axis=1)))
    matrix -= matrix[least].copy()
    matrix = matrix.reshape(wanted.size, len(columns))
    wanted = (wanted - wanted[least]).ravel()
    clock.check()
    used = matrix.any(axis=1)
    if wanted[~used].any():
        return None
    clock.check()
    powers = modular_solve.solve(matrix[used], wanted[used], clock.check)
    if powers is None:
        return None
    if np.abs(powers).max(initial=0) > _LARGEST_POWER:
        raise TooFewEquations
    return columns.formula(powers, data.names)


def greatest_below(matrix: "Array | spmatrix", bounds: Array, clock: Clock) -> Array | None:
    """The x for which matrix x is nowhere above `bounds`, and in sum as near to them as can be."""
    from scipy.optimize import linprog

    clock.check()
    total = np.asarray(matrix.sum(axis=0)).ravel()
    limit = {"time_limit": min(clock.left, 3600)}
    with quiet_stdout():
        found: Array | None = linprog(-total, matrix, bounds, bounds=(None, None), options=limit).x
    clock.check()  # the solver may have failed only for lack of time
    return found


def product_dividing(data: Data, columns: Columns, clock: Clock) -> Formula | None:
    """The largest product that divides all the data. A polynomial factor only adds primes to it."""
    from scipy.sparse import csr_matrix, hstack

    matrix, wanted, _ = data.system(columns, clock)
    flat = matrix.reshape(wanted.size, len(columns))
    clock.check()
    constants = np.tile(np.eye(wanted.shape[1]), (len(wanted), 1))
    found = greatest_below(hstack([csr_matrix(flat), csr_matrix(constants)]), wanted.ravel(), clock)
    if found is None:
        return None
    # The factors are not independent, so whole powers are found afresh from the product's values.
    explained = (flat @ found[: len(columns)]).reshape(wanted.shape)
    changes = (explained - explained[0]).ravel()
    if np.abs(changes - np.rint(changes)).max() > 1e-3:
        return None
    flat = (matrix - matrix[0]).reshape(flat.shape)
    powers = modular_solve.solve(flat, np.rint(changes), clock.check)
    if powers is None or np.abs(powers).max(initial=0) > _LARGEST_POWER:
        return None
    return columns.formula(powers, data.names)
