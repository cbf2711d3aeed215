"""The coefficients of known monomials, from a polynomial's values at the powers of one point.

Let the monomials have the values v_j at the point, and the coefficients c_j. At the i-th power of
the point the polynomial is a_i = sum of c_j v_j^i. With M the product of all x - v_j, the series
M(x) (a_0 / x + a_1 / x^2 + ...) is the polynomial N = sum of c_j M(x) / (x - v_j).
So c_j = N(v_j) / M'(v_j).
"""

import math

import numpy as np
from flint import nmod_poly

from lozenge.algebra.arrays import Array
from lozenge.algebra.modular.wide import inverses, times

_LEAF = 64  # so many values are found from one remainder


def _product_tree(leaves: list[list[int]], p: int) -> list[list[nmod_poly]]:
    """Its first level has the product of x - v over each leaf, and its last that over all."""
    x = nmod_poly([0, 1], p)
    levels = [[math.prod((x - v for v in leaf), start=x**0) for leaf in leaves]]
    while len(last := levels[-1]) > 1:
        pairs = (last[i : i + 2] for i in range(0, len(last), 2))
        levels.append([math.prod(others, start=first) for first, *others in pairs])
    return levels


def _values(polynomial: nmod_poly, tree: list[list[nmod_poly]], leaves: list[list[int]]) -> Array:
    rests = [polynomial]
    for level in reversed(tree[:-1]):
        rests = [rests[i // 2] % part for i, part in enumerate(level)]
    values = [int(rest(v)) for rest, leaf in zip(rests, leaves, strict=True) for v in leaf]
    return np.array(values, dtype=np.int64)


def interpolation_seconds(monomials: float) -> float:
    return 1e-7 * monomials * math.log2(monomials + 2) ** 2


def coefficients_from(monomials: Array, values: Array, p: int) -> Array:
    """`monomials` are the v_j, and `values` the a_i. There is one value to spare, as a check.

    ZeroDivisionError if two monomials have the same value.
    """
    size = len(monomials)
    leaves = [monomials[i : i + _LEAF].tolist() for i in range(0, size, _LEAF)]
    tree = _product_tree(leaves, p)
    (whole,) = tree[-1]
    series = whole * nmod_poly(values[::-1].tolist(), p)
    if int(series[size]):  # that is the coefficient of 1/x
        raise AssertionError("the polynomial has a monomial that was not expected")
    tops = _values(series.right_shift(size + 1), tree, leaves)
    return times(tops, inverses(_values(whole.derivative(), tree, leaves), p), p)
