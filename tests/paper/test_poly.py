"""`poly` on the whole atlas, and the range that it claims."""

import json

import pytest

from lozenge import LozengeError, LozengeWarning, count, parse, poly


@pytest.mark.filterwarnings("ignore::lozenge.LozengeWarning")
@pytest.mark.parametrize(
    ("family", "conditions"),
    [
        ("hexagon(a-5,2,2)", ["a >= 5"]),
        ("hexagon(10-a,2,2)", ["a <= 10"]),
        ("R(l=[1],q=[4],x=a)", ["a >= 2"]),
        ("R([1],[4],a/2-3)", ["a even, a >= 10"]),
        ("Rbar([1,a],[2],3)", ["a >= 2"]),
        ("H(2,2,a) - up(a, at=2)", ["a >= 0"]),
        ("cored_hexagon(a,2,2,1)", ["a even, a >= 0", "a odd, a >= 1"]),
        ("cored_hexagon(2,2,3,a)", ["a >= 0"]),
        ("staircase(2,a,3,weighted=True)", ["a >= 2"]),
        ("staircase(a,5,1)", ["0 <= a <= 5"]),
        ("trapezoid(9,[1,a,12])", ["2 <= a <= 11"]),
        ("quartered(5,a,[1,3,a+3])", ["a >= 1"]),
        ("shamrock(2,2,2,a,1,1,1)", ["a >= 0"]),
        ("fern(2,1,2,[1,a,1])", ["a >= 0"]),
        ('hexagon(a,2,2) - dents("S",[1]) - dents("SE",[1])', ["a >= 1"]),
        ("hexagon(2) - triangle(2).translated(2a-14,0)", ["a >= 9"]),
    ],
)
def test_polynomials_and_their_ranges(family, conditions):
    branches = poly(family)
    assert [branch.condition for branch in branches] == conditions
    for branch in branches:
        for a in filter(branch.covers, range(-3, 15)):
            assert branch.polynomial(a) == count(parse(family, a=a), "paths")


@pytest.mark.parametrize(
    "family",
    [
        "staircase(a,a,1)",
        "hexagon(a,a,2)",
        "hexagon(a//2,2,2)",
        "hexagon(a,2,2) - Region(rows=[[1,29,30]])",
    ],
)
def test_what_is_no_polynomial_is_refused(family):
    with pytest.raises(LozengeError, match="lozenge guess"):
        poly(family)


@pytest.mark.parametrize("family", ["rectangle(n,2)", 'polygon("E{n} N2 W{n} S2")'])
def test_a_family_of_squares_is_refused_as_such(family):
    with pytest.raises(LozengeError, match=r"^poly is for regions of triangles"):
        poly(family)


def test_a_value_outside_the_range_is_said_to_be(cli):
    assert cli("poly", "hexagon(a-5,2,2)", "--at", 7) == (0, "20\n", "")
    assert "a = 0 is outside the range a >= 5" in cli("poly", "hexagon(a-5,2,2)", "--at", 0).err
    assert not json.loads(cli("poly", "R([1],[4],x)", "--at", "5/2", "--json").out)["in_range"]
    assert cli("poly", "R(l=[1],q=[4],x=x)").out.endswith("# x >= 2\n")
    assert "does not exist" in cli("poly", "R([1],[4],1)").err


@pytest.mark.parametrize(
    ("family", "first"),
    [
        ('hexagon(n,1,1) & polygon("(E10)10 NE NW (W10)10 SW SE")', 100),
        ("hexagon(n,1,1) & hexagon(sum([10]*10),1,1)", 100),
        ('hexagon(n/2,1,1) & polygon("(E10)10 NE NW (W10)10 SW SE")', 200),
    ],
)
def test_a_shape_that_is_longer_than_its_literals(family, first):
    # From `first` on it is hexagon(100,1,1), which has 101 tilings.
    (branch,) = poly(family)
    assert (branch.polynomial(first + 50), branch.status) == (101, "proved")
    assert branch.covers(first) and not branch.covers(first - 2)


def test_a_change_of_shape_that_no_literal_shows():
    # The strip is hexagon(5001,1,1), and so has 5002 tilings.
    (branch,) = poly('hexagon(n,1,1) & polygon("((E17)7)42 E3 NE NW ((W17)7)42 W3 SW SE")')
    assert (str(branch.polynomial), branch.condition) == ("5002", "n >= 5001")


@pytest.mark.slow
def test_without_geometry_a_far_change_of_shape_is_still_met():
    with pytest.warns(LozengeWarning, match="not proved"):
        (branch,) = poly("hexagon(n,1,1) & hexagon(len([1]*500),1,1)")
    assert (str(branch.polynomial), branch.condition) == ("501", "n >= 500")


@pytest.mark.slow
def test_a_weight_that_comes_late_is_not_proved_away():
    with pytest.warns(LozengeWarning, match="not proved"):
        (branch,) = poly("hexagon(n,1,1).weighted(left=[1]*9000 + [2])")
    assert branch.status == "checked"


@pytest.mark.parametrize(
    "family",
    [
        "hexagon(n,2,3)",
        "cored(n,1,1)",
        "cored(2,2,n)",
        "H(n,2,2, l=[1,3])",
        "H(2,2,n) - up(n, at=2)",
        "H(n,4,1) - down(2, at=2) - up(3, at=3)",
        "Rbar([1,n],[2],3)",
        "cored_hexagon(2,2,2,n)",
        "staircase(2,n,3)",
        "trapezoid(20,[2*n,7])",
        "quartered(5,n,[1,3,n+3])",
        "shamrock(2,2,2,n,1,1,1)",
        "hexagon(n,5,n,5,n,5)",
        "H(2,2,n) - up(4, at=2)",
        "hexagon(n,2,3).rotated(1).translated(2n,0)",
        'polygon("E{n} NE3 NW2 W{n} SW (SW SE)2")',
        'hexagon(n+3,0,3,n,3,0) - dents("S",[1,3,-1])',
        "hexagon(n,2,2) | hexagon(2,2,2).translated(2,0)",
    ],
)
def test_what_is_proved(family):
    for branch in poly(family):
        assert branch.status == "proved"
        for n in filter(branch.covers, [*range(-2, 13), 40, 41]):
            assert branch.polynomial(n) == count(parse(family, n=n), "paths")


@pytest.mark.parametrize(
    "family", ['hexagon(n,2,2) - dents("S",[1]) - dents("SE",[1])', "R([1],[2],len([1]*(n-5)))"]
)
def test_what_is_only_checked_says_so(cli, family):
    status, out, err = cli("poly", family)
    assert status == 0 and out.endswith("; checked, not proved\n") and "not proved beyond" in err
    record = json.loads(cli("poly", family, "--json").out)
    assert record["status"] == "checked" and "not proved beyond" in record["caveat"]


def test_options_with_no_effect(cli):
    assert "--force has no effect" in cli("poly", "hexagon(a,1,1)", "--at", 3, "--force").err
    assert "--at has no effect" in cli("poly", "R([1],[2],3)", "--at", 4).err
    assert cli("poly", "hexagon(a,1,1)", "--expand", "--force").err == ""
    assert cli("poly", "hexagon(a,1,1)", "--expand", "--at", 3).status == 2


def test_arithmetic_on_counts_is_sent_to_guess():
    with pytest.raises(LozengeError, match="try lozenge guess"):
        poly("count(hexagon(n,2,2)) - count(hexagon(n,1,1))")
