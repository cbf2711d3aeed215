"""(1.1) to (1.6) and the right sides of (6.2) to (6.6), multiplied out exactly as printed.

This is `verify`'s second opinion, so it deliberately shares no code with the atlas's formulas.
"""

from collections.abc import Iterable
from itertools import combinations
from math import factorial, prod

from flint import fmpq, fmpq_poly

from lozenge.atlas.labels import Labels

X = fmpq_poly([0, 1])
HALF = fmpq(1, 2)


def _product(factors: Iterable[fmpq_poly]) -> fmpq_poly:
    return prod(factors, start=fmpq_poly([1]))


def _rising(base: fmpq_poly, k: int) -> fmpq_poly:
    return _product(base + i for i in range(k))


def _tent(base: fmpq_poly, count: int) -> fmpq_poly:
    return _product((base + i) ** min(i + 1, count - i) for i in range(count))


def _b(bar: bool, m: int, n: int, x: fmpq_poly) -> fmpq_poly:
    if bar:
        top = _rising(x + m + 1, n) * _tent(x + 1, m) * _tent(x + 3 * HALF, m - 1)
        top *= _product(_rising(2 * x + m + i + 1, m + i) for i in range(1, n + 1))
        twos, rows, span = m * n + n * (n + 1) // 2, m, n
    else:
        top = _rising(x + n + 1, m) * _rising(x + n + 2, m)
        top *= _tent(x + 2, n - 1) * _tent(x + 3 * HALF, n)
        top *= _product(_rising(2 * x + n + i + 2, n + i - 1) for i in range(1, m + 1))
        twos, rows, span = m * n + m * (m - 1) // 2, n, m
    top *= _product(_rising(x + i, span) for i in range(1, rows + 1))
    return top / _product(_rising(x + i + HALF, span) for i in range(1, rows + 1)) * HALF**twos


def _c(bar: bool, l: Labels, q: Labels) -> fmpq:
    m, n = len(l), len(q)
    top = prod(j - i for labels in (l, q) for i, j in combinations(labels, 2))
    bottom = prod(i + j for i in l for j in q)
    bottom *= prod(factorial(2 * i - 1 if bar else 2 * i) for i in l)
    bottom *= prod(factorial(2 * j if bar else 2 * j - 1) for j in q)
    return fmpq(2) ** ((n - m) * (n - m - 1) // 2 - m) * fmpq(top, bottom)


def _cells(labels: Labels) -> list[int]:
    """h(c) = i + j, where row i is the one with l_i - i cells: the shortest row comes first."""
    return [i + j for i, label in enumerate(labels, 1) for j in range(1, label - i + 1)]


def by_diagrams(bar: bool, l: Labels, q: Labels) -> fmpq_poly:
    """P by (1.5), or Pbar by (1.6)."""
    m, n = len(l), len(q)
    x = X + (l[-1] - m if l else 0)
    of_l = _product((x - h + m + 1) * (x + h + (n if bar else n + 1)) for h in _cells(l))
    of_q = _product((x - h + (n + 1 if bar else n + 2)) * (x + h + m) for h in _cells(q))
    return _b(bar, m, n, x) * of_l * of_q * _c(bar, l, q)


def raising_l(l: Labels, q: Labels, k: int) -> fmpq_poly:
    """(6.2) for k < m, and (6.3) for k = m."""
    m, n = len(l), len(q)
    if k == m:
        return X * (X + 2 * l[-1] - m + n + 1)
    return (X - l[k - 1] + l[-1]) * (X + l[k - 1] + l[-1] - m + n + 1)


def raising_q(l: Labels, q: Labels, k: int) -> fmpq_poly:
    """(6.4)."""
    lm = l[-1] if l else 0
    return (X + q[k - 1] + lm + 1) * (X - q[k - 1] + lm - len(l) + len(q))


def dropping(own: Labels, other: Labels, factorial_of: int) -> fmpq:
    """(6.5) with the list l and 2 l_m - 1; (6.6) with the list q and 2 q_n."""
    top, bottom = prod(own[-1] - i for i in own[:-1]), prod(own[-1] + i for i in other)
    return fmpq(2) ** (len(own) - len(other) - 1) * fmpq(top, bottom * factorial(factorial_of))
