"""The parts of the search for a product, on planted formulas and on regions that are known."""

import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pytest

from lozenge import parse
from lozenge.algebra.symbolic.expression import variable
from lozenge.algebra.symbolic.formula import Formula, Kind, hyper, plain
from lozenge.base.progress import silent
from lozenge.families.lines import distances, triangle_sides
from lozenge.guessing.clock import Clock
from lozenge.guessing.members import Members
from lozenge.guessing.products.exploring import Explorer
from lozenge.guessing.products.lines import forms_of, sampled_lines
from lozenge.guessing.products.planning import search_of
from lozenge.guessing.products.product_fit import Data, value_at
from lozenge.guessing.products.sparse.dictionary import around, short_sums, simple
from lozenge.guessing.products.sparse.pursuit import pursue
from lozenge.guessing.products.sparse.stepwise import stepwise
from lozenge.guessing.products.writing.interpolation import interpolated
from lozenge.guessing.products.writing.shortening import WEIGHTINGS, shortened

CLOCK = Clock(math.inf, math.inf, silent)
a, b, c = map(variable, "abc")


def plain_hyper(n):
    return math.prod(map(math.factorial, range(n)))


def members_of(family, names):
    return Members(tuple(names), lambda p: parse(family, **dict(zip(names, p, strict=True))), CLOCK)


def test_the_lengths_of_a_hexagon():
    (lines,) = sampled_lines(members_of("hexagon(a+5,b,c)", "abc"), (10, 17, 29))
    sides, widths = {(2, 0, 0, 10), (0, 2, 0, 0)}, {(2, 2, 0, 10), (0, 2, 2, 0)}
    assert sides | widths <= forms_of(distances(lines))
    assert (2, 2, 2, 10) in forms_of(triangle_sides(lines)) - forms_of(distances(lines))


def test_a_zigzag_gives_only_the_lines_at_its_ends():
    (lines,) = sampled_lines(members_of("aztec(a,a+b)", "ab"), (10, 17))
    assert len(lines) == 4 and (2, 0, 0) in forms_of(distances(lines))


def test_stepwise_regression_finds_planted_columns_and_none_in_noise():
    rng = np.random.default_rng(0)
    columns, merits = rng.standard_normal((60, 400)), np.ones(60)
    planted = 2 * columns[7] - columns[31]
    assert stepwise(columns, planted, 5, merits, 400, 50).tolist() == [7, 31]
    assert len(stepwise(columns, rng.standard_normal(400), 5, merits, 400, 50)) == 0


def data_of(number):
    rng, data = random.Random(0), Data("abc", q=False)
    for _ in range(70):
        point = tuple(rng.randint(1, 12) for _ in range(3))
        data.add(point, number(*point))
    return data


def picked(data):
    corner = (0, 0, 0)
    dictionary = around(short_sums(corner), data.points, q=False) + simple(corner, q=False)
    return pursue(data, dictionary, corner, CLOCK, sporadic=False)


def test_a_planted_product_is_picked():
    def number(a, b, c):
        return Fraction(plain_hyper(2 * a + b + 3 * c) * 2 ** (a * b), math.factorial(a + c + 1))

    pick = picked(data_of(number))
    assert pick.is_exact
    rough = pick.columns.formula(np.rint(pick.powers), "abc")
    ratio = number(20, 31, 15) / value_at(rough, "abc", (20, 31, 15), q=False)
    assert (ratio.numerator * ratio.denominator).bit_count() == 1  # a power of 2


def test_smooth_noise_is_not_picked():
    def number(*point):
        rng = random.Random(str(point))
        return math.prod(p ** rng.randrange(4) for p in (2, 3, 5, 7, 11, 13))

    assert not picked(data_of(number)).is_exact


@pytest.mark.parametrize("coefficient", [Fraction(-7, 24), 10**30 + 1])
def test_interpolation(coefficient):
    points = list(itertools.product(range(5), repeat=3))
    values = {(x, y, z): coefficient * x * x * z + y - 3 for x, y, z in points}
    assert interpolated("abc", values, 3) == coefficient * a * a * c + b - 3
    assert interpolated("abc", values, 2) is None


def test_a_polynomial_factor_is_evaluated_with_its_sign():
    formula = hyper(a) / plain(a * b - 10**6)
    assert value_at(formula, "ab", (4, 5), q=False) == Fraction(12, 20 - 10**6)
    assert value_at(formula, "ab", (1000, 1000), q=False) is None


@pytest.mark.slow  # it loads SciPy
def test_steps_of_3_are_kept_only_where_they_are_needed():
    def short(formula):
        return shortened(formula, lambda direction: 0, WEIGHTINGS[0], False, CLOCK)

    thirds = [Formula({(Kind.HYPER_3, a + shift): 1}) for shift in range(3)]
    assert short(thirds[0] * thirds[1] * thirds[2]) == hyper(a)
    assert short(thirds[0] * thirds[1]).at({"a": 9}).value() == 720 * 6 * 5040 * 24


def test_a_quick_run_leaves_the_rest_for_later(monkeypatch):
    monkeypatch.setattr("lozenge.guessing.products.classes._QUICK_WORK", 50)

    def number(a, b, c, d, e):
        return plain_hyper(2 * a + b + 3 * c + d + e) * plain_hyper(a + 3 * b + 2 * e)

    members = Members(tuple("abcde"), lambda point: number(*point), CLOCK)
    search = search_of(Explorer(members))
    assert search.run(quick=True) == []
    (clause,) = search.run()
    assert clause.value("abcde", (9, 30, 2, 0, 1)) == number(9, 30, 2, 0, 1)
    hinted = search_of(
        Explorer(Members(members.names, members.build, CLOCK)), hints=[clause.formula]
    )
    assert hinted.run(quick=True) == [clause]
