"""Symbolic products against their definitions, and the solver against planted solutions."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy

from lozenge.algebra.modular import solve as modular_solve
from lozenge.algebra.symbolic.expression import variable
from lozenge.algebra.symbolic.formula import Formula, Kind
from lozenge.algebra.symbolic.formula_text import formula_sympy
from lozenge.algebra.symbolic.q_factors import QFactors

DEFINITIONS = {
    Kind.FACTORIAL: math.factorial,
    Kind.DOUBLE: lambda n: math.prod(range(n, 0, -2)),
    Kind.HYPER: lambda n: math.prod(map(math.factorial, range(n))),
    Kind.HYPER_2: lambda n: math.prod(map(math.factorial, range(n - 2, -1, -2))),
    Kind.HYPER_3: lambda n: math.prod(map(math.factorial, range(n - 3, -1, -3))),
}


@pytest.mark.parametrize("kind", DEFINITIONS)
def test_each_kind_of_factor(kind):
    formula = Formula({(kind, 2 * variable("n") + 1): 2, (kind, variable("n")): -1})
    for n in range(7):
        expected = Fraction(DEFINITIONS[kind](2 * n + 1) ** 2, DEFINITIONS[kind](n))
        assert (
            formula.at({"n": n}).value() == formula_sympy(formula).subs("n", n).doit() == expected
        )


def test_a_hyperfactorial_of_a_half_is_gammas_without_pi():
    formula = Formula({(Kind.HYPER, variable("n") * Fraction(1, 2)): 1})
    for n in (1, 3, 9):
        gammas = (
            sympy.gamma(sympy.Rational(k, 2)) / sympy.sqrt(sympy.pi) for k in range(1, n + 1, 2)
        )
        expected = math.prod(gammas)
        assert (
            formula.at({"n": n}).value() == formula_sympy(formula).subs("n", n).doit() == expected
        )


def test_cyclotomic_factors():
    q = sympy.Symbol("q")
    series = sympy.Poly(sympy.cyclotomic_poly(6, q) ** 2 * (1 + q) * (3 + q + q**3), q)
    coefficients = [int(c) for c in series.all_coeffs()[::-1]]
    factors = QFactors.of_series(coefficients, 12)
    assert str(factors) == "Phi_2 * Phi_6^2 * (3 + q + q^3)"
    assert factors.coefficients() == coefficients


@pytest.mark.parametrize("size", [5, 130])
def test_the_solver(size):
    rng = np.random.default_rng(size)
    matrix, planted = rng.integers(0, 4, (2 * size, size)), rng.integers(-9, 9, size)
    matrix[:, 3], planted[3] = matrix[:, 0] + matrix[:, 1], 0
    wanted = matrix @ planted
    assert modular_solve.solve(matrix, wanted, lambda: None).tolist() == planted.tolist()
    wanted[random.Random(1).randrange(size)] += 1
    assert modular_solve.solve(matrix, wanted, lambda: None) is None
