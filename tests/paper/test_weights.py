"""`poly` with letters in weights, against tilings that are listed one by one."""

import functools
import itertools
import json
import math
import pickle
from collections import Counter
from fractions import Fraction
from random import Random

import pytest
import sympy
from plain import neighbours, plain_macmahon

from lozenge import LimitError, LozengeError, LozengeWarning, Region, count, parse, poly


def plain_weight(text, values):
    """The sum over the tilings, on either lattice, with the values written into the notation."""
    region = parse("".join(f"{name} = {value}; " for name, value in values.items()) + text)

    def around(x, y):
        return neighbours(x, y) if isinstance(region, Region) else [(x + 1, y), (x, y + 1)]

    @functools.cache
    def total(cells):
        if not cells:
            return 1
        first = min(cells, key=lambda cell: cell[::-1])
        return sum(
            region.weights.get(first + other, region.weights.get(other + first, 1))
            * total(cells - {first, other})
            for other in around(*first)
            if other in cells
        )

    return total(frozenset(region))


def polynomial_of(text):
    (branch,) = poly(text)
    assert (branch.condition, branch.status) == ("", "proved")
    return branch.polynomial


def agrees(text, letters, rng):
    found = polynomial_of(text)
    values = {name: Fraction(rng.randint(1, 999), 1000) for name in letters}
    value = found(**values) if len(letters) > 1 else found(*values.values())
    return value == plain_weight(text, values)


@pytest.mark.parametrize(
    ("text", "letters"),
    [
        ("hexagon(2,3,2).weighted(left=[[t^2],[1+t]], right=t/2, vertical=[a*b, 3])", "tab"),
        ("hexagon(3).weighted(left=[[q^i] for i in range(4)])", "q"),
        ("hexagon(2).weighted(left=[1-t, 1], right=[[(1-t)*(2-u)], [1/3]])", "tu"),
        ("hexagon(2).weighted(left=[x,1]).rotated(1).weighted(left=[[y],[x]]).reflected()", "xy"),
        ("hexagon(3).weighted(vertical=[x,y,0]) - centred(hexagon(1))", "xy"),
        ("(hexagon(3) - up(1,at=2,x=3) - down(1,at=5,x=4)).weighted(left=[[x],[1],[y]])", "xy"),
        ("A = rectangle(4,3).weighted(horizontal=[t,2]); A | A.translated(2,0)", "t"),
        (
            "rectangle(2,2).weighted(1, x*y) | rectangle(4,2).weighted(1, x).weighted(1, y)",
            "xy",
        ),
        ("(rectangle(5,5) - cells([[2,2]])).weighted(horizontal=[[a,b],[c,1]]).rotated(1)", "abc"),
        (
            "rectangle(2,2).weighted(t) | rectangle(2,3).weighted(u).translated(5,0)",
            "tu",
        ),
        ("Region(hexagon(2).weighted(left=x), weights=[[1,0,0,0,t],[3,0,4,0,'2/3']])", "xt"),
        (
            "cells(rectangle(3,2), weights=[[0,0,1,0,t], [1,0,1,1,sum([t^i for i in range(3)])]])",
            "t",
        ),
        ("R(l=[1,3], q=[2], x=2).weighted(vertical=[[t], [1]])", "t"),
        ("hexagon(2).weighted(left=[t, 2147483659], right=[1, 2147483659*t])", "t"),
        ("aztec(2).weighted(horizontal=[t, 1125899906842597])", "t"),
        ("triangle(3).weighted(left=x, right=y)", "xy"),
        ("hexagon(2).weighted(vertical=0*t)", "t"),
        ("hexagon(0).weighted(vertical=t)", "t"),
    ],
)
def test_the_polynomial_is_the_sum_over_the_tilings(text, letters):
    assert agrees(text, letters, Random(text))


def random_notation(rng):
    entries = ["x", "y", "z", "x*y", "x^3", "1+x", "1-y", "z/3", "x+y^2", "2", "1", "1/2", "0"]

    def table():
        rows, columns = rng.randint(1, 3), rng.randint(1, 3)
        return str([rng.choices(entries, k=columns) for _ in range(rows)]).replace("'", "")

    a, b, c = (rng.randint(1, 3) for _ in range(3))
    if rng.random() < 0.5:
        shape = rng.choice([f"hexagon({a},{b},{c})", f"cored_hexagon({a},{b},{c},1)"])
        return f"{shape}.weighted(left=x*y*z).weighted({table()}, {table()}, {table()})"
    holes = [[rng.randrange(2 * a), rng.randrange(b + 2)] for _ in range(rng.choice([0, 2]))]
    shape = f"(rectangle({2 * a},{b + 2}) - cells({holes}))"
    return f"{shape}.weighted(vertical=x*y*z).weighted({table()}, {table()})"


@pytest.mark.parametrize("cases", [15, pytest.param(400, marks=pytest.mark.slow)])
def test_random_tables_of_polynomials(cases):
    rng = Random(cases)
    for _ in range(cases):
        text = random_notation(rng)
        assert agrees(text, "xyz", rng), text


def plain_schur(top):
    """By the weights of Gelfand-Tsetlin patterns with this top row, which increases weakly."""
    if not top:
        return Counter({(): 1})
    total = Counter()
    for row in itertools.product(*(range(a, b + 1) for a, b in itertools.pairwise(top))):
        total.update({(*e, sum(top) - sum(row)): c for e, c in plain_schur(row).items()})
    return total


@pytest.mark.parametrize("shape", [(0, 1, 1, 3, 5), (0, 0, 0, 0, 0, 0, 0, 1, 2)])
def test_a_trapezoid_gives_the_schur_polynomial(shape):
    dents = [part + i + 1 for i, part in enumerate(shape)]
    table = ",".join(f"[x{i}]" for i in range(len(shape)))
    found = polynomial_of(f"trapezoid({shape[-1]}, {dents}).weighted(right=[{table}])")
    assert found.coefficients() == plain_schur(shape)
    assert found.degree == sum(shape)


def test_each_position_may_have_its_own_letter():
    places = [[x, y, x + i, y + 1 - i] for i in (0, 1) for x in range(4 - i) for y in range(3 + i)]
    rows = ",".join(f"[{x},{y},{x2},{y2},w{k}]" for k, (x, y, x2, y2) in enumerate(places))
    terms = polynomial_of(f"cells(rectangle(4,4), weights=[{rows}])").coefficients()
    assert len(terms) == 36 and set(terms.values()) == {1}
    for exponents in terms:
        used = [place for place, e in zip(places, exponents, strict=True) if e]
        assert len({tuple(p[i : i + 2]) for p in used for i in (0, 2)}) == 2 * len(used) == 16


def test_long_coefficients_take_several_primes():
    """Elkies, Kuperberg, Larsen and Propp: the horizontal dominoes go by a binomial law."""
    coefficients = polynomial_of("aztec(13).weighted(horizontal=t, vertical=2)").coefficients()
    assert coefficients[::2] == [math.comb(91, k) * 4 ** (91 - k) for k in range(92)]


def test_a_long_polynomial_in_one_letter_is_factored_whole():
    found = polynomial_of("hexagon(1).weighted(left=[[t^300*t^7/3], [t^300*t^300*t^7/3]])")
    assert found(2) == Fraction(2**307 + 2**607, 3)
    # 1 + t^300 is the product of the cyclotomic polynomials for 8, 24, 40, 120, 200 and 600.
    assert [len(factor) - 1 for factor, _ in found.factors] == [1, 4, 8, 16, 32, 80, 160]


@pytest.mark.slow
def test_large_polynomials():
    found = polynomial_of("hexagon(12).weighted(left=[[q^i] for i in range(24)])")
    assert found(1) == plain_macmahon(12, 12, 12)
    assert found(2) == count(parse("hexagon(12).weighted(left=[[2^i] for i in range(24)])"))
    text = "trapezoid(10,[1,3,6,9,13,16]).weighted(left=[[a],[b],[c],[d],[e],[f]])"
    values = dict(zip("abcdef", (2, 3, 5, 7, 11, 13), strict=True))
    assert polynomial_of(text)(**values) == count(parse(text, **values))


def test_the_result_in_other_forms():
    found = polynomial_of("aztec(2).weighted(horizontal=x/2, vertical=y_1).weighted(vertical=2)")
    x, y = sympy.symbols("x y_1")
    for expression in (found.sympy(), sympy.sympify(str(found))):
        assert sympy.expand(expression - (x**2 / 4 + 4 * y**2) ** 3) == 0
    assert found.latex() == r"\frac{1}{64} \left(x^{2} + 16 y_{1}^{2}\right)^{3}"
    assert pickle.loads(pickle.dumps(found)) == found and found(2, y_1="1/2") == 8
    with pytest.raises(LozengeError, match="one value for each letter"):
        found(x=1)


def test_the_command(cli):
    schur = "trapezoid(2,S).weighted(left=[[x],[y],[z]])"
    assert cli("poly", schur, "S=[1,3,5]") == (0, "(x + y)*(x + z)*(y + z)\n", "")
    assert cli("poly", schur, "S=[1,3,5]", "z=1", "--at", "y=1/2,x=2", "--force") == (
        0,
        "45/4\n",
        "",
    )
    assert "one value for each letter" in cli("poly", schur, "S=[1,3,5]", "--at", 2).err
    record = json.loads(cli("poly", schur, "S=[1,3,5]", "--expand", "--json").out)
    assert record["letters"] == list("xyz") and [[1, 1, 1], "2"] in record["terms"]
    board = "rectangle(2,n).weighted(horizontal=t)"
    assert cli("poly", board, "n=4", "--expand").out == "t**4 + 3*t**2 + 1\n"
    assert cli("poly", board, "n=4", "--at", "t=2").out == "29\n"
    assert cli("poly", "hexagon(a,b,1)", "b=1").out == "(a + 1)  # a >= 0\n"
    assert "write the numbers in" in cli("poly", "B(m,2)", "m=1").err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hexagon(2).weighted(left=1/t)", "divides by t"),
        ("hexagon(2).weighted(left=t^-1)", "divides by t"),
        ("hexagon(2).weighted(left=2^t)", "in an exponent"),
        ("hexagon(2).weighted(left=t//2)", "// with a letter"),
        ("hexagon(2).weighted(left=2 if t else 3)", "a condition depends on t"),
        ("hexagon(2).weighted(left=2 if 1 in [t] else 3)", "a condition depends on t"),
        ("hexagon(2).weighted(left=max(t, 1))", "give t a value"),
        ("hexagon(2).weighted(left=[[t^i] for i in range(n)])", "give n a value"),
        ("hexagon(2).weighted(left=[t]*k)", "give k a value"),
        ("Region(hexagon(2), weights=[[x,0,0,0,t]])", "give x a value"),
        ("hexagon(2).weighted(left=(a+b+c+d)^300)", "past the limit"),
        ("hexagon(2).weighted(left=t) | hexagon(2).weighted(left=u)", "two weights"),
        ("hexagon(n).weighted(left=t)", "n is in its shape"),
        ("trapezoid(n, S)", "S is a list"),
        ("trapezoid(S[-1], S)", "S is a list"),
        ("hexagon(2).weighted(left=[t*w for w in W])", "W is a list"),
    ],
)
def test_what_is_no_polynomial_is_refused(text, message):
    with pytest.raises(LozengeError, match=message):
        poly(text)


def test_a_bare_name_for_a_list_is_one_number():
    with pytest.warns(LozengeWarning, match="S is read as one number"):
        assert poly("trapezoid(3, S)")[0].condition == "1 <= S <= 4"


def test_the_cost_is_checked_first(monkeypatch):
    with pytest.raises(LimitError, match="planning the polynomial"):
        poly("Region(hexagon(400), weights=[[1,0,0,0,t]])")
    table = ",".join(f"[x{i}]" for i in range(12))
    with pytest.raises(LimitError, match="give some letters values"):
        poly(f"hexagon(6).weighted(left=[{table}])")
    monkeypatch.setattr("lozenge.base.limits.MAX_SECONDS", 1e-3)
    text = "aztec(3).weighted(horizontal=t)"
    with pytest.raises(LimitError, match="force"):
        poly(text)
    assert poly(text, force=True)[0].polynomial(1) == 64
