"""In one parameter: the rest of the count is a sequence, and so is the exponent of each base.

Each is guessed by itself, with its own walls and residue classes. A formula is claimed where all of
them have one.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from lozenge.algebra.numbers.factoring import factor
from lozenge.algebra.symbolic.expression import Expression, polynomial_in, variable
from lozenge.algebra.symbolic.formula import Formula, constant, plain, power, product
from lozenge.algebra.symbolic.formula_text import legend
from lozenge.algebra.symbolic.polynomial import Polynomial
from lozenge.base.errors import held_notes
from lozenge.families.solving.polyhedra import Polyhedron
from lozenge.families.solving.simplifying import overlaps, simplest
from lozenge.families.solving.solver import Solver
from lozenge.guessing.conjecture import (
    Conjecture,
    cases_of,
    irregular_of,
    notes_of,
    range_source_of,
)
from lozenge.guessing.failure import NoFormula
from lozenge.guessing.ranges.claim import Claim
from lozenge.guessing.sequences.forms import (
    Form,
    HyperfactorialForm,
    Piece,
    PolynomialForm,
    RatioForm,
    Span,
    ending_at,
)
from lozenge.guessing.sequences.sequence import guess_sequence
from lozenge.guessing.weights.splitting import Derived, Split, Splitter

_Case = tuple[Formula, list[Polyhedron]]
"""A formula and its range."""


def _pieces(found: Conjecture) -> Iterator[tuple[Form, list[Polyhedron]]]:
    """The range of each is given class by class."""
    for piece in cases_of(found):
        assert isinstance(piece, Piece)
        modulus, span = piece.modulus, piece.span
        firsts = (n for n in range(span.lowest, span.lowest + modulus) if piece.claims((n,)))
        classes = (
            Piece(Span(modulus, n % modulus, n // modulus), piece.form, 0, 0) for n in firsts
        )
        yield piece.form, [one.span.polyhedron for one in ending_at(classes, span.highest)]


def _used(found: Conjecture) -> Iterator[int]:
    """The first terms of each piece, which determined it."""
    for piece in cases_of(found):
        assert isinstance(piece, Piece)
        yield from [n for n in sorted(found.terms) if piece.claims((n,))][: piece.used]


def _factored(polynomial: Polynomial, name: str) -> Formula:
    amount = polynomial_in(name, polynomial.coefficients() or [0])
    content, factors = amount.factors() if isinstance(amount, Expression) else (amount, [])
    if content == 0:
        return power(0, 1)
    number = constant(factor(content)) * power(-1, int(content < 0))
    return number * product(plain(part) ** times for part, times in factors)


def _as_formula(form: Form, name: str) -> Formula:
    if isinstance(form, PolynomialForm):
        return _factored(form.polynomial, name)
    if isinstance(form, RatioForm):
        return form.formula.at(
            {form.m: (variable(name) - form.residue) * Fraction(1, form.modulus)}
        )
    if isinstance(form, HyperfactorialForm):
        return form.formula
    raise NoFormula("the rest is not a product")


def _odd_exponent(place: int, split: Split) -> int:
    """It is never 0, which stands for a member with no tiling."""
    return 2 * split.exponents[place] + 1


def _times_power(cases: Sequence[_Case], base: Expression, odd: Conjecture) -> Iterator[_Case]:
    """`odd` is the conjecture for `_odd_exponent`."""
    for formula, parts in cases:
        if 0 in formula.powers:
            yield formula, parts
            continue
        for form, where in _pieces(odd):
            if not isinstance(form, PolynomialForm):
                raise NoFormula("an exponent is not a polynomial")
            if coefficients := form.polynomial.coefficients():
                exponent = (polynomial_in(odd.parameter, coefficients) - 1) * Fraction(1, 2)
                yield formula * power(base, exponent), overlaps(parts, where)


def _claims(cases: Sequence[_Case], solver: Solver) -> Iterator[Claim]:
    ranges: dict[Formula, list[Polyhedron]] = defaultdict(list)
    for formula, parts in cases:
        ranges[formula] += parts
    for formula, parts in ranges.items():
        if merged := simplest(solver, parts):
            modulus = math.lcm(*(part.modulus for part in merged))
            yield Claim(formula, False, modulus, frozenset(), (), tuple(merged))


def by_sequences(splitter: Splitter, where: str | None) -> Conjecture:
    """Its cases are clauses, whose formulas have the letters in them."""
    names, solver = splitter.members.names, Solver(splitter.members.names)
    fits = [guess_sequence(Derived(splitter, lambda split: split.rest), where)]
    cases = [(_as_formula(form, names[0]), parts) for form, parts in _pieces(fits[0])]
    for place, base in enumerate(splitter.bases):
        with held_notes():  # the first search has given them
            fits.append(guess_sequence(Derived(splitter, partial(_odd_exponent, place)), where))
        longer = _times_power(cases, base.polynomial, fits[-1])
        cases = [(formula, parts) for formula, parts in longer if any(map(solver.point_in, parts))]
    claims = tuple(_claims(cases, solver))
    if all(claim.is_zero for claim in claims):
        raise NoFormula("the rest and the exponents have formulas in different ranges")
    counted = {n for (n,) in splitter.known if any(claim.claims((n,)) for claim in claims)}
    used = counted & {n for fit in fits for n in _used(fit)}
    notes = [note for fit in fits for note in notes_of(fit)]
    if irregular := sorted({n for fit in fits for n in irregular_of(fit)}):
        notes.append(f"It leaves out {names[0]} = {', '.join(map(str, irregular))}.")
    return Conjecture(
        names,
        len(used),
        confirmed=len(counted - used),
        distant=sum(n > max(used, default=-1) for n in counted),
        _cases=claims,
        _legend=tuple(legend(claim.formula for claim in claims)),
        _range_from=range_source_of(fits[0]),
        _notes=tuple(dict.fromkeys(notes)),
    )
