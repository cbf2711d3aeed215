"""A formula for each chamber of a family, conditions that pick one, and fixed parameters."""

import itertools
import json
import math

import pytest
from plain import plain_macmahon

from lozenge import LozengeError, NoFormula, count, guess, parse
from lozenge.guessing.conjecture import notes_of, ranges_of

pytestmark = pytest.mark.filterwarnings("ignore::lozenge.LozengeWarning")


def uncovered(family, found, points, method="paths"):
    """The members at which it says nothing. Wherever it speaks, it must give the count."""
    silent = []
    for point in points:
        values = dict(zip(found.parameters, point, strict=True))
        try:
            wanted = count(parse(family, **values), method)
        except LozengeError:
            assert not any(case.claims(point) for case in found._cases), values
            continue
        try:
            assert found(**values) == wanted, values
        except LozengeError:
            silent.append(point)
    return silent


def grid(*sizes):
    return itertools.product(*map(range, sizes))


@pytest.mark.slow
def test_the_order_as_written_comes_first():
    found = guess("trapezoid(n,[a,b,c])", timeout=100)
    first, *_ = found.to_dict()["cases"]
    assert first["formula"] == "(b-a) (c-a) (c-b) / 2"
    assert first["range"] == "n >= 0, a >= 1, a < b, b < c, c <= n+3"
    assert not uncovered("trapezoid(n,[a,b,c])", found, grid(3, 7, 7, 7))
    assert found.sympy().subs({"n": 5, "a": 4, "b": 1, "c": 8}) == 3 * 4 * 7 // 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "points"),
    [
        ("hexagon(a,b,2 if a != 3*b+5 else 3)", grid(16, 4)),
        ("hexagon(min(a,5001),b,1)", [(5000, 2), (5001, 2), (5002, 2), (0, 0)]),
        ("hexagon(a//2, b, 2)", grid(7, 4)),
        ("H(2a,2,k) - up(j+1, at=2)", grid(4, 6, 6)),
        ("hexagon(a,b,c,d,e,f)", grid(*[3] * 6)),
        ("polygon('E{a} NE{n} NW{n} W{a} (SW SE){n}')", grid(5, 5)),
    ],
)
def test_every_chamber_gets_its_formula(family, points):
    found = guess(family, timeout=200)
    assert uncovered(family, found, points) == []
    assert (found.to_dict()["range_from"], notes_of(found)) == ("geometry", [])


@pytest.mark.slow
def test_a_chamber_with_no_formula_is_named():
    family = "hexagon(a,b,3) - rhombus(1,1).translated(59,3)"
    found = guess(family, timeout=10)
    silent = uncovered(family, found, itertools.product(range(22, 36), range(5)))
    assert (35, 4) in silent and (22, 4) not in silent
    assert any(note.startswith("No formula was found for ") for note in notes_of(found))


@pytest.mark.parametrize(
    ("family", "ranges"),
    [
        ("hexagon(min(n,9),2,2)", ["0 <= n <= 8", "n >= 9"]),
        ("hexagon(abs(n-20)-3,1,1)", ["0 <= n <= 17", "n >= 23"]),
        ("hexagon(n-5001,1,1)", ["n >= 5001"]),
        ("hexagon(n,1,1) | hexagon(2,1,1)", ["n >= 2"]),
    ],
)
def test_chambers_in_one_parameter(family, ranges):
    found = guess(family, timeout=100)
    assert ranges_of(found) == ranges
    assert uncovered(family, found, [(n,) for n in (*range(30), 5002)]) == []


@pytest.mark.slow
@pytest.mark.parametrize("extra", ["n%59==40", "max(0,n%7+n%8-12)"])
def test_a_rare_class_of_residues_is_never_claimed_untested(extra):
    family = f"hexagon(n+({extra}),1,1)"
    silent = uncovered(family, guess(family, timeout=100), grid(400))
    assert (30,) not in silent and (399,) in silent


@pytest.mark.slow
def test_a_member_with_more_symmetries_than_its_neighbours():
    found = guess("trapezoid(n,[100,130])", up_to_symmetry=True, timeout=100)
    # Its 30 tilings pair up when it has a mirror, which is at n = 227.
    assert (found(227), found(300), found.to_dict()["range_from"]) == (15, 30, "sampling")


@pytest.mark.slow
def test_a_formula_is_followed_onto_the_edge_of_the_next_chamber():
    family = "aztec(a) & aztec(2b).translated(b,-b)"
    assert uncovered(family, guess(family, timeout=100), [(8, 2), (9, 2)], "kasteleyn") == []


@pytest.mark.slow
def test_a_later_chamber_gets_the_long_search_too():
    family = "hexagon(a,2,2) | hexagon(b,2,2).translated(20,0)"
    silent = uncovered(family, guess(family, timeout=200), grid(15, 4))
    assert {a for a, _ in silent} <= {9}  # there the two hexagons overlap in part


def test_a_condition_picks_a_chamber(cli):
    family = "hexagon(a,2,2) & hexagon(8*b,2,2)"
    record = json.loads(cli("guess", family, "--where", "a > 8b", "--json", "--at", "a=9,b=1").out)
    assert [case["range"] for case in record["cases"]] == ["b >= 0, 8b < a"]
    assert record["value"] == str(plain_macmahon(8, 2, 2))
    found = guess("hexagon(n,2,2)", where="n odd, n <= 40")
    assert ranges_of(found) == ["1 <= n <= 39, n = 1 mod 2"]
    assert (
        "no values with 'a > b' give a region"
        in cli("guess", "staircase(a,b,2)", "--where", "a > b").err
    )
    assert "condition is for a family" in cli("guess", "--terms", "1,2,3", "--where", "n > 1").err
    with pytest.raises(LozengeError, match="one class of residues"):
        guess("hexagon(n,1,1)", where="n < 20 or n even")
    with pytest.raises(LozengeError, match="where must be text"):
        guess(family, where=lambda a, b: a < b)


def test_a_sampled_range_says_so(cli):
    found = guess(lambda a, b: math.comb(a + b, a) if a <= b else 0, where="a <= b", timeout=100)
    assert (ranges_of(found), found(20, 30)) == (["a, b >= 0, a <= b"], math.comb(50, 20))
    assert notes_of(found) == [
        "The range was found by sampling, as a function does not show its geometry."
    ]
    for option in ([], ["--latex"], ["--sympy"], ["--json"]):
        assert (
            "found by sampling, as its notation is not"
            in cli("guess", "hexagon(n*n,1,1)", *option).out
        )
    assert "sampling" not in cli("guess", "hexagon(n,1,1)").out


@pytest.mark.slow
def test_a_chamber_in_which_no_member_has_the_symmetry():
    found = guess(
        "hexagon(2a,b,b) if a < b else hexagon(a,b,b+1)", symmetry="vertical", timeout=100
    )
    assert found(2, 5) == count(parse("hexagon(4,5,5)"), "kasteleyn", symmetry="vertical")


@pytest.mark.slow
def test_a_failure_in_a_pattern_is_not_taken_for_an_edge():
    with pytest.raises(NoFormula):
        guess(
            lambda a, b, c: math.comb(a + b + c, a) * (1 + (a % 4 == b % 4 == c % 4 == 0)),
            timeout=10,
        )


@pytest.mark.slow
def test_the_gaps_between_many_dents_take_many_values():
    found = guess("trapezoid(n,[a,b,c,d,e,f])", where="a < b < c < d < e < f", timeout=100)
    assert found(60, 1, 2, 20, 21, 40, 66) == count(
        parse("trapezoid(60,[1,2,20,21,40,66])"), "paths"
    )
    assert len(ranges_of(found)) == 1


@pytest.mark.slow
def test_a_condition_far_from_the_small_members():
    found = guess(lambda a, b: a * (b + 1), where="a >= 200", timeout=100)
    assert (ranges_of(found), found(1000, 9)) == (["b >= 0, a >= 200"], 10_000)


def test_values_fix_parameters(cli):
    out = cli("guess", "hexagon(a,b,2c)", "b=2", "c=1", "--where", "a >= 3c", "--at", "a=7,b=2").out
    assert "M(a) = (1/12)*(a + 1)*(a + 2)**2*(a + 3)  for a >= 3" in out
    assert out.endswith(f"= {plain_macmahon(7, 2, 2)}\n")
    for words, cause in (
        (["hexagon(a,b,2)", "c=1"], "no parameter c"),
        (["X = a+1; hexagon(X,b,2)", "X=1"], "local name"),
        (["hexagon(a,b,2)", "a=1,b=2"], "every parameter has a value"),
        (["hexagon(a,b,2)", "a=1", "--at", "a=2,b=2"], "two values"),
        (["hexagon(a,b,2)", "a=1/2"], "whole number"),
        (["a=1"], "one FAMILY"),
    ):
        status, _, err = cli("guess", *words)
        assert status == 2 and cause in err


def test_a_recurrence_may_start_late():
    found = guess([1, 1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 233, 377])
    assert found.formula.startswith("M(n) = M(n-1) + M(n-2)  for n >= 3")
    assert (found(0), found(16)) == (1, 987)
    assert found.to_dict()["generating_function"] == "(1 - x^2) / (1 - x - x^2)"
    with pytest.raises(NoFormula):  # too few terms are left to pay for so late a start
        guess([7, 3, 11, 5, 9, 1, 1, 2, 3, 5, 8, 13, 21])


@pytest.mark.slow
def test_dominoes_up_to_symmetry():
    found = guess("rectangle(2,n)", up_to_symmetry=True, timeout=100)
    assert found(50) == count(parse("rectangle(2,50)"), up_to_symmetry=True)
