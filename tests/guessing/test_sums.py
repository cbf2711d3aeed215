"""Sums and differences of counts, in `count`, `explain` and `guess`."""

import itertools
import json
import math
from fractions import Fraction
from math import comb

import pytest
from plain import plain_macmahon

from lozenge import LozengeError, count, guess, parse

A, B, NONE = "count(hexagon(2))", "count(hexagon(3))", "count(rectangle(3,3))"
a, b = plain_macmahon(2, 2, 2), plain_macmahon(3, 3, 3)


@pytest.mark.parametrize("method", ["auto", "kasteleyn"])
@pytest.mark.parametrize(
    ("text", "value"),
    [
        (f"{A}/{B} - 1/3", Fraction(a, b) - Fraction(1, 3)),
        (f"(-{A})", -a),
        (f"-2 * {A} + {NONE} - -{B}", b - 2 * a),
        (f"({A} - {B})^3 / ({A} + 1)^2", Fraction((a - b) ** 3, (a + 1) ** 2)),
        (f"{A}*{B} - {B}*{A}", 0),
        (f"0 - {A} - 0*{B} - 1", -a - 1),
        (f"(-{A})^2", a * a),
    ],
)
def test_values(cli, text, value, method):
    assert Fraction(cli("count", text, "--method", method).out) == value
    assert Fraction(json.loads(cli("explain", text, "--json").out)["count"]) == value


def test_factors_and_logarithms(cli):
    assert cli("count", f"{A} - {B}", "--factor").out == "-2^6 * 3 * 5\n"
    assert float(cli("count", f"{B} - {A}", "--log").out) == pytest.approx(math.log(b - a))
    assert cli("count", f"{A} - {A}", "--log").out == "-inf\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("count", f"{A} - {B}", "--log"), "no logarithm"),
        (("count", f"{A} - {B}", "--q"), "no --q"),
        (("count", f"{A} / ({A} - 20)"), "a sum that is 0"),
        (("count", f"{A} / n + 1", "n=0"), "division by zero"),
        (("count", f"(n-3) * {A}", "n=1"), "positive number"),
        (("count", f"{A} - hexagon(1)"), "count(REGION)"),
        (("explain", f"{A} - 1", "-o", "cut.svg"), "no -o"),
        (("guess", "count(hexagon(n)) - 1", "--q"), "not added"),
    ],
)
def test_refusals(cli, arguments, message):
    status, _, error = cli(*arguments)
    assert status and message in error


def test_explain_names_the_counts_as_written(cli):
    out = cli("explain", f"({A} - 2*{NONE})^2 / {B} - 1/3").out
    assert "(M1 - 2 * M2)^2 / M3 - 1/3" in out
    assert "M2 = 0" in out and "No tiling" in out and f"M3 = 2^2 * 5 * 7^2 = {b}" in out


def test_an_identity_is_0():
    """Kuo's condensation for MacMahon's numbers."""
    hexagons = ("a,b,c", "a-1,b-1,c", "a-1,b,c", "a,b-1,c", "a,b,c-1", "a-1,b-1,c+1")
    found = guess("{}*{} - {}*{} - {}*{}".format(*(f"count(hexagon({h}))" for h in hexagons)))
    assert (found.formula, found(5, 6, 7)) == ("0", 0)
    assert found.confirmed >= 3
    assert guess("count(hexagon(n,2,1)) - count(hexagon(2,n,1))")(50) == 0


def test_a_negative_difference():
    found = guess("count(hexagon(a-1,b,1)) - count(hexagon(a,b,1))")
    assert found.to_dict()["range_from"] == "geometry"
    for x, y in itertools.product(range(1, 6), range(6)):
        assert found(x, y) == comb(x + y - 1, y) - comb(x + y, y)


def test_a_sign_by_volume():
    assert guess("-count(hexagon(a,b,1))", q=True)(2, 2) == [-1, -1, -2, -1, -1]


@pytest.mark.slow
def test_a_pole_is_left_out_of_the_range():
    found = guess("count(hexagon(a,1,1)) / (count(hexagon(b,1,1)) - count(hexagon(a,1,1)))")
    assert (found(2, 5), found(5, 2)) == (1, -2)
    assert all(" < " in case["range"] for case in found.to_dict()["cases"])


def test_a_term_that_balances_only_far_out():
    """The second region has tilings only where its dent takes away the whole surplus."""
    dented = "hexagon(61,1,31,31,31,1) - dents('S',[1],size=n)"
    found = guess(f"count(hexagon(n,1,1)) + count({dented})")
    assert count(parse(dented, n=30)) > 0
    assert found(29) == 30
    with pytest.raises(LozengeError, match="says nothing"):
        found(30)


@pytest.mark.slow
def test_a_term_that_balances_only_on_a_plane():
    dented = "hexagon(9a+b+1,1,9a+1,b+1,9a+1,1) - dents('S',[1],size=b)"
    found = guess(f"count(hexagon(a,1,1)) + count({dented})", timeout=6)
    assert count(parse(dented, a=2, b=18)) > 0
    assert found(2, 17) == 3
    with pytest.raises(LozengeError, match="says nothing"):
        found(2, 18)


def test_a_sum_in_a_divisor_limits_the_claim():
    """The hexagon with sides n, 1, 1 has n + 1 tilings, so this is 0/0 at n = 39."""
    found = guess("(count(hexagon(n,1,1))-40) / (count(hexagon(n,1,1))-40)")
    for stated in (str(found), found.latex(), found.to_dict()["range"][0]):
        assert "only where no divisor is 0" in stated
    assert found(38) == found(40) == 1
    with pytest.raises(LozengeError, match="says nothing"):
        found(39)
    assert "divisor" not in str(guess("(count(hexagon(n,1,1)) + 1) / count(hexagon(1))"))


@pytest.mark.slow
def test_no_note_names_a_bound_that_is_not_in_the_range():
    one, other = "count(hexagon(a,1,1))", "count(hexagon(b,1,1))"
    found = guess(f"({one}^2 - {other}^2) / ({one} - {other})")
    record = found.to_dict()
    (case,) = record["cases"]
    assert found(3, 5) == 4 + 6 and case["range"].endswith("only where no divisor is 0")
    named = [note.partition("the bound ")[2].rstrip(".") for note in record["notes"]]
    assert all(bound in case["range"] for bound in named)
