"""Symbolic products against their definitions, and the solver against planted solutions."""

import math
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy

from lozenge.algebra.modular import solve as modular_solve
from lozenge.algebra.symbolic.expression import Undecided, substituted, variable
from lozenge.algebra.symbolic.formula import Formula, Kind, factorial, plain, power, product_over
from lozenge.algebra.symbolic.formula_sympy import formula_sympy
from lozenge.algebra.symbolic.formula_text import formula_text
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.guessing.sequences.successive import Successive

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


def test_expressions_against_sympy():
    def mixture(a, b):
        return (a - 2 * b + Fraction(1, 3)) * (3 - a) * b - (6 * a + 5) // 2

    a, b = variable("a"), variable("\N{GREEK SMALL LETTER BETA}")
    x, y = sympy.symbols("x y")
    expected = (x - 2 * y + sympy.Rational(1, 3)) * (3 - x) * y - (3 * x + 2)
    in_a = substituted(mixture(a, b), {repr(b): a + 1})
    for value in (-2, 0, 7, Fraction(1, 2)):
        assert substituted(in_a, {"a": value}) == expected.subs({x: value, y: value + 1})
    assert a - a == 0 and len({a + 1, a + b + 1 - b, pickle.loads(pickle.dumps(a + 1))}) == 1
    with pytest.raises(Undecided):
        a // 2


def test_a_product_over_an_index():
    """The number of alternating sign matrices, OEIS A005130."""
    n, k = variable("n"), variable("k")
    ratio = factorial(k) * factorial(3 * k + 1) / (factorial(2 * k) * factorial(2 * k + 1))
    formula = product_over("k", 0, n, ratio)
    for size, expected in enumerate([1, 1, 2, 7, 42, 429, 7436]):
        assert Successive(formula)(size) == expected
        assert formula_sympy(formula).subs("n", size).doit() == expected
    assert formula / formula == Formula()
    assert formula_text(formula, ["n"]) == "prod(k! (3k+1)! / ((2k)! (2k+1)!), k=0..n-1)"
    assert formula_text(formula / plain(n + 1), ["n"], latex=True) == (
        r"\frac{1}{(n+1)} \prod_{k=0}^{n-1} \left[\frac{k!\,(3k+1)!}{(2k)!\,(2k+1)!}\right]"
    )
    assert formula.at({"n": 5}).value() == 429
    with pytest.raises(TypeError):
        formula.value()


def test_a_base_may_be_negative_or_composite():
    n = variable("n")
    formula = plain(Fraction(-5, 4)) * power(-6, n) / power(4, n) * factorial(n)
    for k in range(5):
        expected = Fraction(-5, 4) * Fraction(-6, 4) ** k * math.factorial(k)
        assert formula.at({"n": k}).value() == expected
    assert formula.at({"n": 1}).factored().unfactored == (4, 6)
    assert formula_text(formula, ["n"]) == "-5 * (-6)^n n! / (4 * 4^n)"
    assert formula_text(formula, ["n"], as_built=True) == "-5 * (-6)^n * n! / (4 * 4^n)"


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
