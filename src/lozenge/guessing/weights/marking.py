"""In several parameters: the powers of the bases are found as powers of small primes.

Each base has such a prime, its *mark*, which takes its place in every count. The usual search then
finds chambers, ranges and quadratic exponents. In its formulas the marks are turned back.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from flint import fmpq

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.symbolic.expression import Amount
from lozenge.algebra.symbolic.formula import Formula
from lozenge.guessing.conjecture import Conjecture, cases_of
from lozenge.guessing.products.clause import Clause
from lozenge.guessing.ranges.several import guess_several
from lozenge.guessing.weights.splitting import Base, Derived, Split, Splitter

# The search allows a quadratic power of a prime up to 101 that is far commoner than the one before.
# So no two marks are neighbours among the primes, and each is taken several times over.
MARKS = (101, 89, 79, 71, 61, 53, 43, 37, 29, 19, 13)
_TIMES = 12


def _marked(split: Split) -> Exact:
    marks = (fmpq(mark) ** (_TIMES * e) for mark, e in zip(MARKS, split.exponents, strict=False))
    return exact(math.prod(marks, start=to_fmpq(split.rest)))


def _unmarked(formula: Formula, bases: Sequence[Base]) -> Formula:
    powers: dict[Amount, Amount] = dict(formula.powers)
    for mark, base in zip(MARKS, bases, strict=False):
        powers[base.polynomial] = powers.pop(mark, 0) * Fraction(1, _TIMES)
    return Formula(formula.atoms, powers, formula.products, formula.over_lists)


def by_marks(splitter: Splitter, where: str | None) -> Conjecture:
    """Its cases are clauses, whose formulas have the letters in them."""
    found = guess_several(Derived(splitter, _marked), where)
    clauses = (case for case in cases_of(found) if isinstance(case, Clause))
    unmarked = (replace(one, formula=_unmarked(one.formula, splitter.bases)) for one in clauses)
    return replace(found, _cases=tuple(unmarked))
