"""Formulas in several parameters: those that must be found, and where nothing may be claimed."""

import itertools
import json
import math
import random
from collections import Counter
from fractions import Fraction

import pytest
import sympy
from plain import plain_macmahon, plain_volumes

from lozenge import LozengeError, NoFormula, count, guess, hexagon, parse

pytestmark = pytest.mark.filterwarnings("ignore::lozenge.LozengeWarning")


pytestmark = pytest.mark.slow


def test_macmahon(cli):
    out = cli("guess", "hexagon(a,b,c)", "--at", "a=20,b=30,c=7").out
    assert "M(a,b,c) = H(a) H(b) H(c) H(a+b+c) / (H(a+b) H(b+c) H(c+a))  for a, b, c >= 0" in out
    assert "H(n) = 0! 1! ... (n-1)!" in out
    assert out.endswith(f"= {plain_macmahon(20, 30, 7)}\n")
    assert r"\frac{H(a)\,H(b)" in cli("guess", "hexagon(a,b,c)", "--latex").out
    record = json.loads(cli("guess", "hexagon(a,b,c)", "--json").out)
    assert record["confirmed"] > record["distant"] > 0
    printed = sympy.sympify(cli("guess", "hexagon(a,b,c)", "--sympy").out.splitlines()[1])
    assert printed.subs({"a": 2, "b": 3, "c": 4}).doit() == 490


@pytest.mark.parametrize(
    ("family", "cases", "where"),
    [
        ("cored_hexagon(x,y,z,m)", 8, "x, y, z, m >= 0, x even, y even, z even"),
        ("staircase(a,b,c)", 1, "a, b, c >= 0, a <= b"),
        ("fern(2*x,2*y,2*y,[2*m,2*n])", 1, "x, y, m, n >= 0"),
        ("H(a,b,k) - up(k, at=y)", 2, "a, b, k, y >= 0, y <= 2b, a even, y even"),
        ('hexagon(a,b,b) - dents("S",[2]) - dents("N",[2])', 1, "a >= 2, b >= 1"),
        ("hexagon(a,b,c) & hexagon(a,b,c).translated(2*d,0)", 2, "a, b, c, d >= 0, d <= a"),
        ("hexagon(a-20,b,7).weighted(left=7)", 1, "b >= 0, a >= 20"),
    ],
)
def test_theorems_from_determinants_alone(monkeypatch, family, cases, where):
    with monkeypatch.context() as patch:
        patch.delattr("lozenge.counting.plans.recognise")
        found = guess(family, timeout=300)
    record = found.to_dict()
    assert (len(record["cases"]), record["cases"][0]["range"]) == (cases, where)
    rng, tried = random.Random(1), 0
    while tried < 12:
        values = {name: rng.choice([0, 1, 2, 3, rng.randrange(40)]) for name in found.parameters}
        try:
            claimed = found(**values)
        except LozengeError as error:
            assert "says nothing" in str(error)
        else:
            assert claimed == count(parse(family, **values), "paths")
            tried += 1
            if tried == 1 and max(values.values()) < 30:
                assert found.sympy().subs(values).doit() == claimed


def test_the_shuffling_identity():
    def region(middle, right):
        return (
            "count(hexagon(s+t+u+2,3,4,s+t+u+1,4,3) - up(1,3,2*s-2)"
            f" - {middle}(1,3,2*s+2*t) - {right}(1,3,2*s+2*t+2*u+2))"
        )

    assert guess(f"{region('up', 'down')} / {region('down', 'up')}").formula == "(t+1) / (t+u+2)"


def test_by_volume():
    found = guess("hexagon(a,b,c)", q=True)
    assert found.formula == "Hq(a) Hq(b) Hq(c) Hq(a+b+c) / (Hq(a+b) Hq(b+c) Hq(c+a))"
    volumes = Counter(plain_volumes(hexagon(2, 3, 2)).values())
    assert found(a=2, b=3, c=2) == [volumes[v] for v in range(13)]
    assert found.sympy().subs({"a": 1, "b": 1, "c": 2}).doit().subs("q", 2) == 7


def test_a_function_of_several_numbers():
    found = guess(lambda n, k: math.comb(n + k, k) * Fraction(3, 2) ** (n * k))
    assert found(n=40, k=3) == math.comb(43, 3) * Fraction(3, 2) ** 120
    with pytest.raises(LozengeError, match="n=3, k=3"):
        found(n=1)


def smooth(*point):
    rng = random.Random(str(point))
    return math.prod(p ** rng.randrange(3) for p in (2, 3, 5, 7, 11, 13))


@pytest.mark.parametrize(
    "family",
    [
        smooth,
        "hexagon(2*a+2,2*b+2,2*b+2) - up(2,at=2*b,x=2*a) - down(2,at=2*b+4,x=2*a+2)",
    ],
    ids=["smooth", "off centre"],
)
def test_no_guess(family):
    with pytest.raises(NoFormula, match=r"Tried|too large"):
        guess((lambda a, b: family(a, b)) if callable(family) else family, timeout=4)


@pytest.mark.parametrize("spoiled", [(0, 0), (3, 4), (9, 9)])
def test_a_table_with_one_entry_spoiled(spoiled):
    table = {(a, b): plain_macmahon(a, b, 2) for a, b in itertools.product(range(10), repeat=2)}
    assert guess(table)(30, 20) == plain_macmahon(30, 20, 2)
    table[spoiled] *= 2
    with pytest.raises(NoFormula):
        guess(table, timeout=3)
