"""A polynomial modulo a prime, from its values at 1, g, g^2, ...; by two products of series.

Write u_i = (g - 1)(g^2 - 1)...(g^i - 1) and t_i = g^(i(i-1)/2). The series E = sum of z^i / u_i has
the inverse sum of (-1)^i t_i z^i / u_i. In Newton's basis, (x - 1)(x - g)...(x - g^(k-1)), the
coefficients f_k satisfy  sum of f_k t_k z^k = (sum of value_i z^i / u_i) / E.  Then the coefficient
of x^m is the sum over k of f_k u_k times the coefficient of z^(k-m) in 1/E, over u_m.
"""

import itertools

import numpy as np
from flint import fmpz, nmod_poly

from lozenge.algebra.arrays import Array
from lozenge.algebra.modular.dense_loops import running_products


def generator(p: int) -> int:
    """A residue whose powers are all the others."""
    steps = [(p - 1) // int(prime) for prime, _ in fmpz(p - 1).factor()]
    return next(g for g in itertools.count(2) if all(pow(g, step, p) != 1 for step in steps))


def powers(g: int, number: int, p: int) -> Array:
    return running_products(np.full(number - 1, g), float(p))


def _times(one: Array, other: Array, p: int) -> Array:
    """The product of two series of one length."""
    first, second = (nmod_poly((part % p).tolist(), p) for part in (one, other))
    found = list(map(int, first.mul_low(second, len(one)).coeffs()))
    return np.array(found + [0] * (len(one) - len(found)), dtype=np.int64)


def interpolated(values: Array, g: int, p: int) -> Array:
    """Its coefficients. The points must differ."""
    size, modulus = len(values), float(p)
    points = powers(g, size, p)
    u, t = running_products(points[1:] - 1, modulus), running_products(points[:-1], modulus)
    over_u = running_products(points[:0:-1] - 1, modulus)[::-1] * pow(int(u[-1]), -1, p) % p
    over_t = running_products(powers(pow(g, -1, p), size, p)[:-1], modulus)
    inverse = t * over_u % p * (1 - 2 * (np.arange(size) % 2))
    newton = _times(values * over_u, inverse, p) * over_t % p
    return np.asarray(_times((newton * u)[::-1], inverse, p)[::-1] * over_u % p)
