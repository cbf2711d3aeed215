"""List parameters: which names are lists, indices, and values in the commands."""

import json
from pathlib import Path

import numpy as np
import pytest

from lozenge import LozengeError, aztec, dents, guess, parse, sweep, trapezoid
from lozenge.notation.evaluation import evaluate
from lozenge.notation.quantity import Quantity
from lozenge.notation.syntax import syntax_tree


@pytest.mark.parametrize(
    ("text", "lists"),
    [
        ("trapezoid(n, S)", ("S",)),
        ("R(l=l, q=q, x=x)", ("l", "q")),
        ("H(a, b, k, labels)", ("labels",)),
        ("fern(x, x, x, L)", ("L",)),
        ('hexagon(n) - dents("S", U)', ("U",)),
        ("hexagon(n) - [up(2, at=2u) for u in U]", ("U",)),
        ("hexagon(len(U+D))", ("U", "D")),
        ("trapezoid(n, U + [n])", ("U",)),
        ("trapezoid(len(U), U + D)", ("U", "D")),
        ("trapezoid(n, [i for i in range(1, n) if i not in S])", ("S",)),
        ("hexagon(S[-1] if S else 0, max(T), max(a, b))", ("S", "T")),
        ("T = S; count(trapezoid(n, T)) / count(hexagon(n))", ("S",)),
        # A bare number is a list of one, and these names are numbers.
        ('hexagon(n) - dents("S", n)', ()),
        ('hexagon(n) - dents("S", a + b)', ()),
        ("R_{(a),(b)}(x)", ()),
        ("trapezoid(n, [a, b])", ()),
        ("hexagon(n) - [up(1, at=S) for S in range(n)]", ()),
    ],
)
def test_a_name_where_a_list_belongs_is_a_list(text, lists):
    assert Quantity(text).lists == lists


@pytest.mark.parametrize(
    "text",
    [
        "S[0]",
        "S[-1]",
        "S[len(S) - 2]",
        "S[1:]",
        "S[:-1]",
        "S[::2]",
        "S[1::2][0]",
        "S[:]",
        "2*S[1]**2",
    ],
)
def test_indices_mean_what_they_do_in_python(text):
    values = {"S": [2, 3, 5, 7, 11]}
    assert evaluate(syntax_tree(text), values) == eval(text, {}, values)


@pytest.mark.parametrize("given", [[1, 3, 5], (1, 3, 5), range(1, 6, 2), np.array([1, 3, 5])])
def test_a_value_is_any_sequence(given):
    assert parse("trapezoid(S[-1], S)", S=given) == trapezoid(5, [1, 3, 5])


def test_a_bare_number_is_still_a_list_of_one():
    assert parse('aztec(2, 3) - dents("SW", k)', k=-1) == aztec(2, 3) - dents("SW", [-1])
    assert [row["k"] for row in sweep("trapezoid(2, k)", {"k": [1, 3]}, jobs=1)] == [1, 3]


@pytest.mark.parametrize(
    ("text", "values", "message"),
    [
        ("trapezoid(3, S)", {"S": [3, 1]}, "increasing positive"),
        ("trapezoid(3, S)", {"S": [0, 1]}, "increasing positive"),
        ("trapezoid(3, S)", {"S": [1, 2.5]}, "whole number"),
        ("trapezoid(3, S)", {}, r"as in S=\[1,3\]"),
        ("hexagon(n)", {"n": [3]}, "n is a number"),
        ("trapezoid(S, S[:1])", {"S": [1]}, "both as a list and as a number"),
        ("hexagon(S[-1])", {"S": []}, r"no entry \[-1\]"),
        ("hexagon(S[1/2])", {"S": [1]}, "an index must be a whole number"),
        ("trapezoid(3, S[::0])", {"S": [1]}, "cannot be 0"),
        ("hexagon(S[])", {"S": [1]}, "expected an index"),
        ("hexagon(2)[0]", {}, "not a region"),
        ("hexagon((1+1)[0])", {}, "only a list takes an index"),
    ],
)
def test_bad_lists_are_refused(text, values, message):
    with pytest.raises(LozengeError, match=message):
        parse(text, **values)


def test_the_geometry_follows_an_index():
    found = guess("S = [a, a+b+1]; trapezoid(S[-1], S[:2])")
    assert found.to_dict()["range_from"] == "geometry"
    assert found(a=2, b=40) == 41


def test_the_commands_take_lists(cli):
    assert cli("count", "trapezoid(n, S)", "n=5,S=[1,3,7]").out == "24\n"
    assert cli("count", "count(trapezoid(5, S)) / 2", "S=(1, 3, 7)").out == "12\n"
    assert cli("count", "R(l=l, q=q, x=1)", "l=[]", "q=[]").out == "1\n"
    drawn = cli("draw", "trapezoid(2, S)", "S=[1,3]")
    assert drawn.status == 0 and drawn.out == cli("draw", "trapezoid(2, [1,3])").out
    assert "with no spaces" in cli("count", "trapezoid(2, S)", "S=[1,", "3]").err
    assert "24" in cli("guess", "trapezoid(n, S)", "S=[1,3,7]").out


@pytest.mark.parametrize("name", ["lists.csv", "lists.jsonl", "lists.tex"])
def test_a_sweep_over_lists_resumes(cli, name):
    arguments = "sweep", "count(trapezoid(n, S)) - 3", "n=3", "-j", "1", "-o", name
    assert cli(*arguments, "S=subsets(1..4,2)").status == 0
    whole = Path(name).read_text()
    assert "already held 1 of the 2" in cli(*arguments, "S=[1,3],[]").err
    lines = whole.splitlines(keepends=True)
    Path(name).write_text("".join(lines[:3]) + lines[3][:12])
    again = cli(*arguments, "S=subsets(1..4,2)")
    assert again.status == 0 and "damaged" not in again.err
    assert Path(name).read_text() == whole


def test_the_rows_of_a_sweep_over_subsets(cli):
    out = cli("sweep", "trapezoid(3, S)", "S=subsets(1..5:2)", "--json", "-j", "1").out
    rows = {tuple(row["S"]): row["count"] for row in map(json.loads, out.splitlines())}
    assert len(rows) == 8
    assert (rows[()], rows[1, 5], rows[1, 3, 5], rows[5,]) == ("1", "4", "8", "")


def test_a_sweep_does_not_guess_what_a_flat_list_means():
    with pytest.raises(LozengeError, match="its range is of lists"):
        sweep("trapezoid(len(S), S)", {"S": [1, 3]}, jobs=1)


def test_guess_reads_a_sweep_in_which_no_list_varies(cli):
    family = "trapezoid(n, S + [n+2])"
    cli("sweep", family, "S=[1]", "n=0..9", "-j", "1", "-o", "one.csv")
    assert "(n + 1)" in cli("guess", "--terms", "one.csv").out
    cli("sweep", family, "S=[1],[2]", "n=1..3", "-j", "1", "-o", "two.csv")
    assert "the list S varies" in cli("guess", "--terms", "two.csv").err
