"""Lemmas 4.2 to 4.7: M(R) and M(Rbar) from smaller regions, without the product formula."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.atlas.labels import largest, omit
from lozenge.atlas.paper.halves import Half
from lozenge.base.limits import Cost
from lozenge.lattice.weights import HALF

_HOPELESSLY_LONG = 60  # a longer list would only overflow the estimate


@dataclass(frozen=True)
class Relation:
    """M(region) as a sum of coefficients times M(smaller regions), and its number in the paper."""

    lemma: str
    terms: list[tuple[Exact, Half]]

    def evaluate(self, value: Callable[[Half], Exact]) -> Exact:
        return sum(coefficient * value(half) for coefficient, half in self.terms)


def binomial(top: int, bottom: int) -> int:
    """`top` choose `bottom`, as a polynomial in `top`."""
    if bottom < 0:
        return 0
    if top >= 0:
        return math.comb(top, bottom)
    sign = -1 if bottom % 2 else 1
    return sign * math.comb(bottom - top - 1, bottom)


def expansion(half: Half) -> Relation:
    """The determinant (4.1) expanded along its last row. x must exceed its minimum."""
    bar, l, q, x = half.bar, half.l, half.q, half.x
    m, n, lm = len(l), len(q), largest(l)
    terms: list[tuple[Exact, Half]] = []
    if m + bar <= n:
        for k, qk in enumerate(q, 1):
            top, bottom = x + lm + qk, 2 * qk + m - n + bar
            c_k = binomial(top, bottom) + HALF * binomial(top, bottom - 1)  # (4.3), (4.11)
            terms.append(((-1) ** (n - k) * c_k, Half(bar, l, omit(q, k), x)))
        name = "Lemma 4.4" if bar else "Lemma 4.2"
    else:
        for k, lk in enumerate(l, 1):
            d_k = binomial(x + lm + lk - m + n + 1 - bar, 2 * lk - m + n + 1 - bar)  # (4.7), (4.13)
            argument = x - 1 if k < m else x + lm - largest(l[:-1]) - 1
            terms.append(((-1) ** (m - k) * d_k, Half(bar, omit(l, k), q, argument)))
        name = "Lemma 4.5" if bar else "Lemma 4.3"
    if m == n:
        terms.append(((-1) ** n, Half(not bar, l, q, x - bar)))
    return Relation(name, terms)


def forcings(half: Half) -> list[Relation]:
    """What forced lozenges give where the base (a) or the top (b) has length 0."""
    bar, l, q, x = half.bar, half.l, half.q, half.x
    lemma, relations = "Lemma 4.7" if bar else "Lemma 4.6", []
    if l and x == 0:
        smaller = Half(bar, l[:-1], q, l[-1] - largest(l[:-1]) - 1)
        relations.append(Relation(lemma, [(1, smaller)]))
    if q and x == half.top_vanishes_at:
        relations.append(Relation(lemma, [(HALF, Half(bar, l, q[:-1], x))]))
    return relations


def relations(half: Half) -> list[Relation]:
    """The lemmas that apply to a region that is not empty."""
    return forcings(half) if half.x == half.least_x else [expansion(half)]


def recurrence_cost(half: Half) -> Cost:
    """From a bound on the regions reached: sublists of l and of q, at each argument."""
    m, n = len(half.l), len(half.q)
    # The longer list shrinks until the lengths agree; then they stay within one of each other.
    near = min(m, n, _HOPELESSLY_LONG)
    pairs = 2.0 ** min(max(m, n), _HOPELESSLY_LONG) * math.comb(near, near // 2)
    states = pairs * (half.x + 2 if near else 1)
    return Cost(states * (m + n + 1) * 6e-6, states * 500)


def count_by_recurrence(goal: Half) -> Exact:
    """M(R) or M(Rbar), by induction as in the proof of Proposition 2.1."""
    known: dict[Half, Exact] = {}
    stack: list[tuple[Half, Relation | None]] = [(goal, None)]
    while stack:
        half, relation = stack.pop()
        if relation:
            known[half] = relation.evaluate(known.__getitem__)
        elif not (half.l or half.q):
            known[half] = Fraction(1)
        elif half not in known:
            relation = relations(half)[0]
            stack += [(half, relation), *((smaller, None) for _, smaller in relation.terms)]
    return exact(known[goal])
