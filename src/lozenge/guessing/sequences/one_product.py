"""A sequence as one product over i, whose factors may have n in them: that of (3i+1)! / (n+i)!."""

import itertools
import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.expression import Expression, polynomial_in, variable
from lozenge.algebra.symbolic.formula import Formula, Kind, power, product, product_over
from lozenge.guessing.clock import Clock
from lozenge.guessing.fitting import SPARE, exact_solution
from lozenge.guessing.sequences.beam import sparse_solutions
from lozenge.guessing.sequences.closed_powers import with_plain_bases
from lozenge.guessing.sequences.few_terms import FEWEST_FITTED, PRIMES_IN_A_CONSTANT
from lozenge.guessing.sequences.forms import IndexedForm, Piece, Span, Terms, letters_for, sign_of
from lozenge.guessing.valuations import bases_of, exponent_table, exponents_of

MOST_FITTED = 12
"""The primes of so many terms tell apart the factors on offer."""

LATEST_START = 20
"""Those factors have small constants, so they do not suit a sequence that starts later."""

# Each kind of factor, with its slopes in i and in n. One with no i stands outside the sign.
_OFFERS = (
    (Kind.FACTORIAL, (1, 2, 3, 4, 6), (0, 1, 2, 3)),
    (Kind.PLAIN, (2, 3, 4, 6), (0,)),
    (Kind.PLAIN, (2, 3), (1,)),
    (Kind.FACTORIAL, (0,), (1, 2, 3, 4, 6)),
    (Kind.PLAIN, (0,), (1, 2, 3)),
)
_LEAST_OFFSET, _OFFSETS_PAST_THE_SLOPE = -2, 3
_SHORT = 2  # factors
_MOST_TRIED = 3  # on the terms that are to spare


@dataclass(frozen=True)
class _Factor:
    """F(in_i * i + in_n * n + offset), for 0 <= i < n + extra; or just once, if `in_i` is 0."""

    kind: Kind
    in_i: int
    in_n: int
    offset: int
    extra: int

    def rows(self, n: int) -> slice:
        """Those of `exponent_table` that it multiplies. Each is twice an argument."""
        first = 2 * (self.in_n * n + self.offset)
        if not self.in_i:
            return slice(first, first + 1)
        return slice(max(first, 0), max(first + 2 * self.in_i * (n + self.extra), 0), 2 * self.in_i)


def _factors(first: int, extra: int) -> Iterator[_Factor]:
    """Those that are defined from n = first on."""
    for kind, slopes_in_i, slopes_in_n in _OFFERS:
        for in_i, in_n in itertools.product(slopes_in_i, slopes_in_n):
            least_n = max(first, 1 - extra) if in_i else first
            least = max(int(kind == Kind.PLAIN) - in_n * least_n, _LEAST_OFFSET)
            for offset in range(least, in_i + in_n + _OFFSETS_PAST_THE_SLOPE + 1):
                if kind != Kind.PLAIN or math.gcd(in_i, in_n, offset) == 1:
                    yield _Factor(kind, in_i, in_n, offset, extra)


def _equations(exponents: Array, primes: list[int], powered: Collection[int]) -> Array:
    """From exponents by factor, term and prime: for each factor, a column with no unknown power.

    Second differences from term to term make the columns far from parallel. One more difference
    rids a powered prime of its quadratic. The first term is left out where a constant may be in it.
    """
    once = np.diff(exponents, axis=1)
    twice = np.diff(once, axis=1)
    is_powered = np.isin(primes, list(powered))
    is_known = ~is_powered & (np.arange(len(primes)) >= PRIMES_IN_A_CONSTANT)
    parts = (
        exponents[:, 0, is_known],
        once[:, 0, ~is_powered],
        twice[:, :, ~is_powered],
        np.diff(twice[:, :, is_powered], axis=1),
    )
    equations = np.hstack([part.reshape(len(exponents), -1) for part in parts]).T
    return np.asarray(equations[equations.any(axis=1)])


def _powers(places: list[int], exponents: Array, primes: list[int], name: str) -> Formula:
    """Of primes whose exponents, by term and prime, are quadratics."""
    powers = []
    for prime, column in zip(primes, exponents.T.tolist(), strict=True):
        if any(column):
            quadratic = exact_solution([[1, n, n * n] for n in places], column)
            assert quadratic is not None
            powers.append(power(prime, polynomial_in(name, quadratic)))
    return product(powers)


def _written(chosen: dict[_Factor, int], extra: int, name: str, index: str) -> Formula:
    n, i = variable(name), variable(index)
    outside, body = Formula(), Formula()
    for f in sorted(chosen, key=lambda f: (f.kind, f.in_n, f.in_i, f.offset)):
        factor = Formula({(f.kind, f.in_i * i + f.in_n * n + f.offset): chosen[f]})
        if f.in_i:
            body *= factor
        else:
            outside *= factor
    stop = n + extra
    assert isinstance(stop, Expression)
    return outside * product_over(index, 0, stop, body) if body.atoms else outside


def _formulas(
    terms: Terms, extra: int, name: str, index: str, powered: Collection[int], clock: Clock
) -> Iterator[Formula]:
    """With n + extra factors under the sign. The terms are smooth, and have no gap."""
    places, factors = sorted(terms), list(_factors(min(terms), extra))
    of_terms = [exponents_of(terms[n])[0] for n in places]
    last_row = max(factor.rows(places[-1]).stop for factor in factors)
    top = 64 * math.ceil(max(last_row, *powered) / 64)  # so that tables are shared
    primes = bases_of(top)
    if any(prime > top for found in of_terms for prime in found):
        return
    wanted = np.array([[found.get(p, 0) for p in primes] for found in of_terms])
    offered = np.array(
        [[exponent_table(f.kind, top)[f.rows(n)].sum(axis=0) for n in places] for f in factors]
    )
    equations = _equations(np.concatenate([offered, [wanted]]), primes, powered)
    matrix, vector = equations[:, :-1], equations[:, -1]
    if vector[~matrix.any(axis=1)].any():
        return
    sign = power(-1, int(sign_of(terms) < 0))
    for solution in sparse_solutions(matrix, vector, clock):
        powers = _powers(places, wanted - np.tensordot(solution, offered, 1), primes, name)
        chosen = {f: e for f, e in zip(factors, solution.tolist(), strict=True) if e}
        yield with_plain_bases(sign * powers, name) * _written(chosen, extra, name, index)


def one_product(
    terms: Terms, span: Span, name: str, clock: Clock, powered: Collection[int] = (2, 3)
) -> list[IndexedForm]:
    """A few that give these first terms of the span, the shortest first. Others must test them.

    The product has n factors. Unless that is short, n + 1 and n - 1 are tried too.
    The `powered` primes may have quadratic powers.
    """
    in_m = {n // span.modulus: term for n, term in terms.items()}
    is_in_a_row = sorted(in_m) == list(range(span.first, span.first + len(in_m)))
    if not (is_in_a_row and 0 <= span.first <= LATEST_START and sign_of(terms)):
        return []
    if not all(exponents_of(term)[1] for term in terms.values()):
        return []
    m, index, *_ = letters_for(name, span.modulus)
    forms: list[IndexedForm] = []
    for extra in (0, 1, -1) if span.first else (0, 1):
        formulas = dict.fromkeys(_formulas(in_m, extra, m, index, powered, clock))
        forms += [IndexedForm(formula, m, span.modulus, span.residue) for formula in formulas]
        forms.sort(key=lambda form: _length(form, name))
        if forms and _length(forms[0], name)[0] <= _SHORT:
            break
    return forms[:_MOST_TRIED]


def _length(form: IndexedForm, name: str) -> tuple[int, int]:
    """The number of factors, each as often as its power; and then the length of its text."""
    parts = [form.formula, *(over.body for over in form.formula.products)]
    size = sum(abs(exponent) for part in parts for exponent in part.atoms.values())
    return size, len(form.text(name, latex=False))


def by_one_product(terms: Terms, name: str, clock: Clock) -> list[Piece]:
    """For terms in equal steps. The last ones take no part in finding it."""
    fitted = sorted(terms)[: min(len(terms) - SPARE, MOST_FITTED)]
    if len(fitted) < FEWEST_FITTED:
        return []
    step = math.gcd(*(n - fitted[0] for n in terms))
    first, residue = divmod(fitted[0], step)
    span = Span(step, residue, first)
    for form in one_product({n: terms[n] for n in fitted}, span, name, clock):
        if all(form.value(n) == term for n, term in terms.items()):
            return [Piece(span, form, len(fitted), len(terms) - len(fitted))]
    return []
