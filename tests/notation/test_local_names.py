"""Local names, against the same notation written out by hand and against Python."""

import csv
import io
import random

import pytest
from plain import plain_count, plain_macmahon

import lozenge
from lozenge import H, LimitError, LozengeError, guess, hexagon, load, parse, poly, trapezoid, up
from lozenge.notation.evaluation import evaluate
from lozenge.notation.parse import Family
from lozenge.notation.syntax import syntax_tree

BOWTIES = (
    "X = 2c+2z+a; D = d+e+f; A = a+b+c; F = x+y+z+D; "
    "hexagon(y+z+A,z+x+D,x+y+A,y+z+D,z+x+A,x+y+D) - [up(a,at=0,x=X), down(d,at=a+d,x=X), "
    "up(b,at=a+F,x=X+F+b), down(e,at=a+F,x=X+F-e), up(c,at=a+F,x=X-F-c), down(f,at=a+F,x=X-F+f)]"
)


@pytest.mark.parametrize(
    ("text", "region"),
    [
        ("X = 1+1; hexagon(2X, X*X, 5-X)", hexagon(4, 4, 3)),
        ("X = 2\nY = X+1  # a comment\n\nhexagon(X, Y, Y)", hexagon(2, 3, 3)),
        ("X = 2; Y = X\n(hexagon(Y))", hexagon(2)),
        ("X = (max\n(1, 2)); hexagon\n(X)", hexagon(2)),
        ("B = H(2,2,2)\n  - up(2, at=2)\nB", H(2, 2, 2) - up(2, at=2)),
        ("H = 2; R = H(H,H,H); R - up(H, at=H)", H(2, 2, 2) - up(2, at=2)),
        ("$L = [1,3]; H(2,2,2, l=L)$", H(2, 2, 2, l=[1, 3])),
        ('n = 2; W = "E{n} NE{n} NW{n}"; polygon(W + " W2 SW2 SE{n}")', hexagon(2)),
        ("i = 2; trapezoid(i, [2i for i in range(1, i+1)])", trapezoid(2, [2, 4])),
    ],
)
def test_spellings(text, region):
    assert parse(text) == region


def test_it_is_the_notation_written_out():
    family = Family(BOWTIES)
    assert family.parameters == tuple("yzabcxdef")
    values = dict(zip("abcdefxyz", (1, 2, 1, 1, 1, 2, 1, 2, 1), strict=True))
    *definitions, region = BOWTIES.replace("2c+2z", "2*c+2*z").split("; ")
    scope = {name: getattr(lozenge, name) for name in ("hexagon", "up", "down")} | values
    exec("\n".join(definitions), scope)
    assert family.region(values) == eval(region, scope)


def test_no_loop_captures_a_name():
    rng = random.Random(1)

    def expression(names, depth=2):
        if depth == 0:
            return rng.choice(names)
        variable = rng.choice("ijAB")
        item, end = expression([*names, variable], depth - 1), expression(names, depth - 1)
        return f"sum([{item} + {rng.choice(names)} for {variable} in range(1 + {end} % 3)])"

    for _ in range(200):
        lines = [f"A = {expression(['i', 'j'], 1)}", f"B = A + {expression(['i', 'A'], 1)}"]
        last = f"B + {expression(['i', 'j', 'A', 'B'])}"
        scope = {"i": 5, "j": 7}
        exec("\n".join(lines), scope)
        assert evaluate(syntax_tree("; ".join([*lines, last])), {"i": 5, "j": 7}) == eval(
            last, scope
        )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("X = 1; X = 2; hexagon(X)", "defined twice"),
        ("X = Y; Y = 2; hexagon(X)", "'Y' is used before it is defined"),
        ("n = n+1; hexagon(n)", "defined by itself"),
        ("x = 2; hexagon(X)", "'x' is defined but never used"),
        ("X = hexagon(2)", "no region follows"),
        ("X = 2 hexagon(X)", "';' or a new line"),
        ("hexagon(X); X = 2", "before the region"),
        ("X = 2; X", "is not a region"),
    ],
)
def test_messages(text, message):
    with pytest.raises(LozengeError, match=message):
        parse(text)


@pytest.mark.parametrize(
    ("first", "step"),
    [("n", "{0} + {0}"), ("n", "{0} + 1"), ("hexagon(9999)", "{0} | {0}"), ("[1]", "[{0}, {0}]")],
)
def test_long_chains_are_refused(first, step):
    steps = "".join(f"a{i + 1} = {step.format(f'a{i}')}; " for i in range(200))
    with pytest.raises(LimitError, match="local names"):
        Family(f"a0 = {first}; {steps} hexagon(a200)")


def test_on_the_command_line(cli):
    expected = f"{plain_macmahon(3, 3, 2)}\n"
    assert cli("count", "X = a+1; hexagon(X,X,a)", "a=2") == (0, expected, "")
    assert cli("count", "a=2", "X=a+1\nhexagon(X,X,a)") == (0, expected, "")
    quotient = "Q = hexagon(2n); count(Q) / count(Q, symmetry='half')"
    assert cli("count", quotient, "n=1").out == "5\n"  # 20 tilings, of which 4 are symmetric
    for words in (["X = a+1; hexagon(X)", "a=1"], ["X = 2; count(hexagon(X))"]):
        assert "X is a local name" in cli("count", *words, "X=3").err
    with pytest.raises(LozengeError, match="X is a local name"):
        parse("X = 2; hexagon(X)", X=3)


def test_families(cli):
    (branch,) = poly("B = 1; A = 2n+1; hexagon(A, B, B)")
    assert [branch.polynomial(n) for n in range(3)] == [2, 4, 6]
    assert guess("X = n+1; hexagon(X, n, 1)")(6) == plain_macmahon(7, 6, 1)
    out = cli("sweep", "X = 2n # even\nhexagon(X)", "n=1,2", "--symmetry", "half", "-j", "1").out
    counts = [int(row["count"]) for row in csv.DictReader(io.StringIO(out))]
    assert counts == [plain_macmahon(n, n, n) ** 2 for n in (1, 2)]  # Stanley


def test_in_a_file(tmp_path):
    path = tmp_path / "cored.txt"
    path.write_text(
        "# a hexagon with a core\nk = 7 % 2  % k is the core's side\n% 2020\n"
        "B = H(2,2,k)  # the outline; z = 1\nB - up(k, at=2)\n"
    )
    assert plain_count(load(path)) == 54
    path.write_text("n = 7; k = 4\nX = n % k\nhexagon(X, k, k)")
    with pytest.raises(LozengeError, match=r"line 2: % k could be a remainder"):
        load(path)
    path.write_text("n = 7; k = 4; X = n % (k); hexagon(X, k, k)")
    assert load(path) == hexagon(3, 4, 4)
