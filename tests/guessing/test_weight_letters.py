"""`guess` with letters in weights, against published formulas and counts at other weights."""

import itertools
import json
from contextlib import suppress
from fractions import Fraction

import pytest
import sympy
from plain import plain_count, plain_macmahon

from lozenge import LozengeError, NoFormula, count, guess, parse
from lozenge.guessing.weights.letters import weight_letters
from lozenge.notation.quantity import Quantity

HALF = Fraction(1, 2)


def member(text, **values):
    return parse("".join(f"{name} = {value}; " for name, value in values.items()) + text)


def test_the_aztec_diamond_by_its_horizontal_dominoes():
    """Elkies, Kuperberg, Larsen and Propp."""
    found = guess("aztec(n).weighted(horizontal=t)")
    assert found.formula == "(t^2+1)^((n^2+n)/2)" and found.parameters == ("n", "t")
    assert found(30, "2/3") == Fraction(13, 9) ** 465 and found(n=4, t=0) == 1
    assert found.sympy().subs({"n": 3, "t": sympy.Rational(1, 2)}) == Fraction(5, 4) ** 6
    assert json.loads(json.dumps(found.to_dict()))["cases"][0]["range"] == "n >= 0, t >= 0"
    assert "other weights" in str(found) and found.confirmed >= 3
    for values, message in [((2, -1), "says nothing"), ((HALF, 1), "whole number")]:
        with pytest.raises(LozengeError, match=message):
            found(*values)


def test_an_exponent_may_change_where_the_count_does_not():
    text = "(hexagon(n,1,0) & hexagon(20,1,0)).weighted(left=t, right=t, vertical=t)"
    found = guess(text)
    for n, t in itertools.product([0, 1, 19, 20, 21, 50], [0, HALF, 3]):
        assert found(n=n, t=t) == plain_count(member(text, n=n, t=t))


def test_a_weight_with_a_minus_sign_bounds_the_letter():
    text = "hexagon(n,1,1).weighted(left=1-t)"
    found = guess(text, where="n odd")
    assert found(n=5, t=Fraction(1, 3)) == plain_count(member(text, n=5, t="1/3"))
    for values in [(5, 2), (4, HALF)]:
        with pytest.raises(LozengeError, match="says nothing"):
            found(*values)


def test_a_quotient_is_not_claimed_at_0():
    found = guess(
        "count(hexagon(n+1,1,1).weighted(left=t)) / count(hexagon(n,1,1).weighted(left=t^2))"
    )
    assert found(n=3, t=2) == Fraction(5 * 2**4, 4 * 4**3)
    with pytest.raises(LozengeError, match="t > 0"):
        found(n=0, t=0)


def test_powers_that_cancel_in_degree():
    found = guess("count(hexagon(n,1,1).weighted(1+t)) / count(hexagon(n,1,1).weighted(t))")
    assert found(n=7, t=2) == Fraction(3, 2) ** 7


@pytest.mark.slow
def test_a_formula_for_just_one_weight_is_not_offered():
    """From n = 10 on there is a factor t + 1, which no small member has."""
    with pytest.raises(NoFormula, match="fails for other members or weights"):
        guess("hexagon(n,1,1).weighted(left=t, vertical=1 if n < 10 else t+1)", timeout=8)


@pytest.mark.parametrize(
    ("text", "letters"),
    [
        ("hexagon(n).weighted(left=[[q^i/k] for i in range(m)], right=[t]*r)", "qt"),
        ("hexagon(n).weighted(left=t if u > 1 else n*v, right=2^w + x//2 + max(y,1))", "tv"),
        ("Region(hexagon(n), weights=[[x,0,0,0,t]])", "t"),
        ("t * count(hexagon(n).weighted(left=t, right=u))", "u"),
        ("count(hexagon(n).weighted(left=t), up_to_symmetry=True)", ""),
    ],
)
def test_only_a_polynomial_weight_has_letters(text, letters):
    assert weight_letters(Quantity(text)) == tuple(letters)


@pytest.mark.slow
def test_a_count_of_bounded_degree_needs_no_powers():
    text = "Region(hexagon(n+1,1,1), weights=[[1,0,0,0,t]])"
    assert guess(text)(n=9, t=4) == plain_count(member(text, n=9, t=4))


@pytest.mark.slow
def test_macmahon_with_weights():
    found = guess("hexagon(n).weighted(vertical=t)")
    for n, t in [(0, 0), (2, 0), (9, HALF), (40, 3)]:
        assert found(n=n, t=t) == plain_macmahon(n, n, n) * t ** (n * n)
    text = "hexagon(a,b,c).weighted(vertical=t, left=u)"
    found = guess(text)
    for a, b, c, t, u in itertools.product([0, 3], [0, 2], [0, 1], [0, HALF], [0, 5]):
        assert found(a, b, c, t, u) == plain_count(member(text, a=a, b=b, c=c, t=t, u=u))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("aztec(n).weighted([[t,1],[t,1]], [[t,t],[1,1]])", [[n] for n in range(28, 32)]),
        ("cored(n,n,1).weighted(left=t)", [[0], [1], [12], [13]]),
        ("(hexagon(a,2,2) & hexagon(8b,2,2)).weighted(left=t)", [[0, 0], [16, 2], [17, 2], [3, 9]]),
        ("hexagon(a,b,2).weighted(vertical=[[t],[1+t]])", [[0, 5], [7, 8], [8, 7], [30, 31]]),
    ],
)
def test_chambers_and_classes(text, points):
    found = guess(text)
    for point in points:
        values = dict(zip(found.parameters, [*point, Fraction(2, 7)], strict=True))
        assert found(**values) == count(member(text, **values))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("weight", "n"),
    [("t if n%50<49 else 1-t", 49), ("t+(n//20)*(1-2t)", 20), ("[[1-t if n==27 else t]]", 27)],
)
def test_a_member_that_is_absent_at_the_trial_weights_is_not_claimed(weight, n):
    text = f"hexagon(n,1,1).weighted(left={weight})"
    assert plain_count(member(text, n=n, t=1)) == 0  # and t^n (n+1) is not
    with suppress(NoFormula):
        found = guess(text, timeout=4)
        with suppress(LozengeError):
            assert found(n=n, t=1) == 0


@pytest.mark.slow
def test_absent_members_are_named():
    text = "hexagon(n,1,1).weighted(left=t if n<40 else 1-t)"
    assert "It leaves out the members that have no region" in str(guess(text))
    assert guess(text, where="n >= 40")(n=41, t=Fraction(1, 3)) == 42 * Fraction(2, 3) ** 41


@pytest.mark.slow
def test_a_table_may_have_a_minus_sign_that_small_members_do_not_use():
    found = guess("hexagon(n,1,1).weighted(left=[[t]*50+[1-t]*50])", where="n < 20")
    assert found(n=9, t=HALF) == 10 * HALF**9 and "found by sampling" in str(found)


def test_first_members_that_no_formula_covers_are_named():
    printed = str(guess("(hexagon(n,1,1) & hexagon(3,1,1)).weighted(left=t, right=t+1)"))
    assert "It leaves out n = 0, 1, 2." in printed and "Fitted to 1 member," in printed
