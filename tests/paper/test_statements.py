"""Polynomials, the matrix of (4.1), `explain` and `verify`."""

import json
import random
from dataclasses import replace
from fractions import Fraction
from math import comb

import pytest
import sympy
from plain import moved, plain_count, random_region, reference

from lozenge import (
    B,
    Bbar,
    LozengeError,
    P,
    Pbar,
    R,
    Rbar,
    c,
    cbar,
    count,
    explain,
    parse,
    path_matrix,
    poly,
    verify,
)
from lozenge.atlas.paper import halves, windowed
from lozenge.counting import recurrences
from lozenge.lattice.region import recipe_of
from lozenge.paper import as_printed, products

pytestmark = pytest.mark.slow


X = sympy.Symbol("x")


def test_polynomials_give_the_reference_counts():
    for row in reference("halves"):
        half = recipe_of(parse(row["region"]))
        assert (Pbar if half.bar else P)(half.l, half.q)(half.x) == Fraction(row["count"])


@pytest.mark.parametrize(
    "polynomial", [P([1, 3], [2]), Pbar([2], [1, 4]), B(3, 2), Bbar(2, 3), P([], [])]
)
def test_the_forms_of_a_polynomial_agree_with_sympy(polynomial):
    expanded = sympy.Poly(sympy.sympify(str(polynomial)), X)
    assert sympy.Poly(polynomial.sympy(), X) == expanded
    assert expanded.all_coeffs()[::-1] == polynomial.coefficients()
    assert (expanded.degree(), sympy.roots(expanded)) == (polynomial.degree, polynomial.roots)
    for point in (
        Fraction(-5, 2),
        Fraction(-7, 2),
        Fraction(22, 7),
    ):  # the first two are false poles
        assert expanded(sympy.Rational(point)) == polynomial(point)


def test_b_is_monic_and_c_leads():
    assert {f(m, n).constant for f in (B, Bbar) for m in range(5) for n in range(5)} == {1}
    assert (c([2], [1]), cbar([2], [1])) == (Fraction(1, 2 * 24 * 3), Fraction(1, 2 * 6 * 2 * 3))


def test_the_rows_of_a_diagram_go_shortest_first(monkeypatch):
    assert as_printed.by_diagrams(False, (1, 3), ())(0) == plain_count(R([1, 3], [], 0)) == 3
    monkeypatch.setattr(
        as_printed, "_cells", lambda labels: [2] * bool(labels)
    )  # the usual numbering
    assert as_printed.by_diagrams(False, (1, 3), ())(0) * 5 == 24


@pytest.mark.parametrize(
    ("family", "branches"),
    [
        ("H(a,2,2, l=[1,3])", 2),
        ("H(a,8,3, l=[2,4], q=[3,5])", 2),
        ("H(a,2,2) - up(2, at=4)", 1),
        ("H(a,4,1) - down(2, at=2) - up(3, at=3)", 1),
        ("H(a,2,3) - up(1, at=0) - up(2, at=3)", 1),
        ("cored(2*a + 1, 3, 2)", 2),
        ("hexagon(2, a + 1, 3)", 1),
        ("Rbar([1,3], [2], 2*a)", 1),
    ],
)
def test_families_as_polynomials(family, branches):
    found = poly(family)
    assert len(found) == branches
    for branch in found:
        first = int(branch.condition.rpartition(" ")[2] or 0)
        for a in range(first, first + 12, 2):
            assert branch.polynomial(a) == count(parse(family, a=a), "paths")


def test_poly_command(cli):
    printed = sympy.sympify(cli("poly", "R(l=[1,3], q=[2], x=x)").out)
    assert printed.subs(X, 2) == plain_count(R([1, 3], [2], 2))
    assert sympy.sympify(cli("poly", "cored(a,1,1)").out).subs("a", 3) == 6
    assert cli("poly", r"\bar{B}_{1,0}(x)", "--at", "-1/2").out == "1/2\n"
    assert (
        cli("poly", "P([1],[])", "--expand", "--latex").out
        == "\\frac{1}{2}x^{2} + \\frac{3}{2}x + 1\n"
    )
    with pytest.raises(LozengeError, match="linear"):
        poly("R([1],[1],x*x)")


def test_the_last_row_of_the_matrix_is_c_k():
    def c_k(l, q, x):
        """(4.3)."""
        bottoms = [2 * k + len(l) - len(q) for k in q]
        return [
            comb(x + l[-1] + k, b) + Fraction(comb(x + l[-1] + k, b - 1), 2)
            for k, b in zip(q, bottoms, strict=True)
        ]

    matrix = path_matrix(R([3], [2, 4], 3))
    assert matrix.entries[-1] == (0, 0, 0, 0, 0, 0, *c_k([3], [2, 4], 3))
    assert (matrix.determinant(), matrix.factor) == (P([3], [2, 4])(3), 1)
    # For m = n, as in Figure 4.1, C_1 also counts one path that leaves the region.
    assert path_matrix(R([2, 3], [2, 4], 3)).entries[-1][4:6] == (
        1,
        c_k([2, 3], [2, 4], 3)[0] - Fraction(1, 2),
    )


@pytest.mark.parametrize(
    "start", ["south", "southwest", "northwest", "north", "northeast", "southeast"]
)
def test_the_matrix_counts_any_region(start):
    rng = random.Random(start)
    for region in (moved(random_region(rng, 3), rng) for _ in range(40)):
        if not region.imbalance:
            matrix = path_matrix(region, start)
            assert matrix.factor * abs(matrix.determinant()) == plain_count(region)


@pytest.mark.parametrize(
    ("figure", "left", "right"),
    [
        ("3.2a", R([], [2, 3, 4, 6, 7], 4), R([1, 2, 3, 5, 6], [], 3)),
        ("3.2b", R([], [1, 2, 4, 6, 7], 4), Rbar([1, 3, 5, 6], [], 3)),
        ("3.2c", R([], [1, 3, 4, 6], 4), Rbar([1, 3, 4, 6, 7], [], 2)),
        ("3.3a", Rbar([2, 4], [3, 4], 3), R([3, 4], [2], 3)),
        ("3.3b", Rbar([2, 4], [3], 4), R([3, 4], [2, 4], 3)),
        ("3.4a", R([2, 3], [1, 3, 5], 3), Rbar([1, 3, 5], [2], 3)),
        ("3.4b", R([2], [1, 3, 5], 4), Rbar([1, 3, 5, 6], [2], 3)),
    ],
)
def test_explain_names_the_halves_of_the_captions(figure, left, right):
    row = next(row for row in reference("figures") if row["figure"] == figure)
    record = explain(moved(parse(row["windows"]), random.Random(figure))).to_dict()
    assert [half["region"] for half in record["halves"]] == [repr(left), repr(right)]
    assert record["count"] == row["count"]


def test_explain_command(cli):
    assert "odd window on the base" in cli("explain", "H(0,2,3) - up(1,at=0) - up(2,at=3)").out
    assert "touches the top" in cli("explain", "H(0,2,2) - up(2,at=4)", "-o", "cut.svg").out
    assert r"\bar{R}_{(2),\emptyset}(1)" in cli("explain", "H(2,2,2,l=[1,3])", "--latex").out
    record = json.loads(cli("explain", "hexagon(3,4,5) - up(1,1,2) - down(1,5,6)", "--json").out)
    assert (record["method"], record["matrix_sizes"]) == ("paths", [4])
    assert "2 more up triangles" in cli("explain", "H(2,2,2)").out


def test_verify_checks_every_statement():
    result = verify(3)
    assert result
    assert min(result.cases.values()) >= 4


def spoil_constant(monkeypatch):
    true = halves.times_c
    for module in (halves, products):
        monkeypatch.setattr(
            module, "times_c", lambda p, bar, l, q: true(p, bar, l, q).power(3, int(len(l) > 1))
        )


def spoil_binomial(monkeypatch):
    true = recurrences.binomial
    monkeypatch.setattr(recurrences, "binomial", lambda n, k: true(n + 1, k))


def follow_the_prose(monkeypatch):
    """The proof of Theorem 1.1(a) exchanges R and Rbar."""
    true = windowed.theorem_case

    def exchanged(labels):
        case = true(labels)
        return replace(case, right=replace(case.right, bar=case.right.bar != ("l_1" in case.name)))

    monkeypatch.setattr(windowed, "theorem_case", exchanged)


@pytest.mark.parametrize(
    ("spoil", "failing"),
    [
        (spoil_constant, {"Proposition 2.1", "(1.5) = (5.1)", "Lemma 5.2", "Lemma 5.3", "(6.5)"}),
        (spoil_binomial, {"Lemma 4.2", "Lemma 4.3", "Lemma 4.4", "Lemma 4.5", "Lemma 5.1"}),
        (follow_the_prose, {"Theorem 1.1 (1.7)", "Halves are R and Rbar"}),
    ],
)
def test_verify_fails_on_a_broken_formula(cli, monkeypatch, spoil, failing):
    spoil(monkeypatch)
    status, out, _ = cli("verify", "--size", 2, "--json")
    assert status == 1
    assert failing <= json.loads(out)["counterexamples"].keys()
