"""Formulas in list parameters. Each is held to counts, or to a published formula."""

import itertools
import json
import math
import random
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path

import pytest
import sympy
from plain import reference

from lozenge import LozengeError, NoFormula, P, guess, trapezoid, volume_series
from lozenge.counting.methods import plan
from lozenge.notation.quantity import Quantity

slow = pytest.mark.slow
found_for = cache(guess)

SHUFFLING = (
    "L = x+y+len(U)+len(D); p = y+len(U); r = y+len(D); t = y+len(U)+len(D);"
    " count(hexagon(L-r,r,p,L-p,p,r) - [up(1, at=r, x=2s-1-r) for s in U]"
    " - [down(1, at=r, x=2s-1-r) for s in D])"
    " / count(hexagon(L-y,y,t,L-t,t,y) - [up(1, at=y, x=2s-1-y) for s in U+D])"
)


def vandermonde(entries):
    return math.prod(t - s for s, t in itertools.combinations(sorted(entries), 2))


def hyper(n):
    return math.prod(map(math.factorial, range(n)))


def counted(text, values):
    """None if there is no such member."""
    try:
        return Quantity(text).at(values).plan(plan).value()
    except LozengeError:
        return None


def random_values(text, rng):
    quantity, top = Quantity(text), rng.choice([2, 4, 7, 12])

    def entries():
        return tuple(sorted(rng.sample(range(1, top + 1), rng.randint(0, min(top, 6)))))

    return {
        name: entries() if name in quantity.lists else rng.randint(0, rng.choice([2, top]))
        for name in quantity.parameters
    }


def claims(found, text, how_many):
    """Random points of its range, with the values that it gives."""
    rng, given = random.Random(3), []
    for _ in range(200 * how_many):
        values = random_values(text, rng)
        try:
            given.append((values, found(**values)))
        except LozengeError:
            continue
        if len(given) == how_many:
            return given
    raise AssertionError("its range has too few members")


def in_sympy(formula, values):
    lists = {name: one for name, one in values.items() if isinstance(one, tuple)}
    numbers = {name: one for name, one in values.items() if name not in lists}
    numbers |= {f"len_{name}": len(one) for name, one in lists.items()}
    formula = formula.subs({sympy.Symbol(name): one for name, one in numbers.items()})
    return formula.subs({sympy.IndexedBase(n): sympy.Array(one) for n, one in lists.items()}).doit()


def test_gelfand_and_tsetlin():
    found = found_for("trapezoid(n, S)")
    assert found.formula == "V(S) / H(len(S))"
    places = range(1, 200, 5)
    assert found(n=300, S=places) == vandermonde(places) // hyper(len(places))
    assert found(0, []) == found(n=4, S=3) == 1
    for outside in ({"n": 3, "S": [1, 3, 7]}, {"n": -1, "S": []}):
        with pytest.raises(LozengeError, match="says nothing"):
            found(**outside)
    with pytest.raises(LozengeError, match="increasing"):
        found(n=9, S=[3, 1])


def test_it_is_confirmed_on_longer_lists_and_larger_entries():
    record = json.loads(json.dumps(found_for("trapezoid(n, S)").to_dict()))
    length, entry, tested_length, tested_entry = map(int, re.findall(r"\d+", record["notes"][0]))
    assert tested_length > length and tested_entry > entry
    assert record["range_from"] == "sampling" and record["distant"] >= 3


def test_sympy_reads_what_is_printed(cli):
    text = cli("guess", "trapezoid(N, S)", "--sympy").out.splitlines()[1]
    formula = sympy.sympify(text).subs("len_S", 3)
    assert formula.subs(sympy.IndexedBase("S"), sympy.Array([1, 3, 7])).doit() == 24


@slow
def test_the_q_analogue():
    found = guess("trapezoid(n, S)", q=True)
    assert found.formula == "Vq(S) / Hq(len(S))"
    places = [1, 2, 5, 9, 10, 14]
    assert found(n=9, S=places) == volume_series(trapezoid(9, places))


@slow
def test_the_papers_polynomial_with_its_whole_range():
    found = found_for("R(l=l, q=q, x=x)")
    rows = [row for row in reference("halves") if row["region"].startswith("R(")]
    tested = 0
    for row in rows:
        l, q, x = re.fullmatch(r"R\(l=(.*),q=(.*),x=(.*)\)", row["region"]).groups()
        if int(x) >= 0:
            assert str(found(json.loads(l), json.loads(q), int(x))) == row["count"]
            tested += 1
    assert tested > 50
    l, q = range(2, 70, 3), range(1, 40, 2)
    assert found(l, q, 50) == P(l, q)(50)


@slow
def test_the_shuffling_theorem():
    found = found_for(SHUFFLING)
    assert found.formula.startswith("V(U) V(D)") and "V(U+D)" in found.formula
    up, down, y = [1, 4, 9, 10, 17], [2, 3, 12], 5
    top = vandermonde(up) * vandermonde(down) * hyper(y) * hyper(y + 8)
    bottom = vandermonde(up + down) * hyper(y + 5) * hyper(y + 3)
    assert found(x=6, y=y, U=up, D=down) * bottom == top
    with pytest.raises(LozengeError, match="U and D disjoint"):
        found(x=6, y=y, U=up, D=[4])


FAMILIES = {
    'aztec(m, m+len(U)) - dents("SW", U)': "V(U) H(m+len(U))",
    'aztec(m, n) - dents("NE", U)': "n = m+len(U)",
    "H(2a, len(l), 2k, l=l)": "V(l)^2 H(2X) H(2X+2m) / H(2X+m)^2",
    "H(2a+1, len(l), 2k, l=l)": "i in l[:-1]",
    "quartered(m, n, S)": "prod(i+j-1, i < j in S)",
    "trapezoid(n, S).weighted(left=2)": "2^i",
    'hexagon(a+2*len(U), b, c+2*len(U), a, b+2*len(U), c) - dents("S", U, size=2)': "2 apart",
    "aztec(2m, n) - cells([[x-1-m, m-x] for x in range(1, n+1) if x not in S])": "V(S[1::2])",
    "trapezoid(n, U + [U[-1] + d for d in D])": "len(U) >= 1",
    "count(trapezoid(n, S)) / count(trapezoid(n+1, S[1:]))": "i-S[0]",
    "count(trapezoid(n, S)) - count(trapezoid(n+1, S))": "= 0  for",
    'hexagon(a+2, b, c+2, a, b+2, c) - dents("S", U)': "len(U) = 2",
    "R(l=l, q=q, x=x)": "X = x+l[-1]",
    SHUFFLING: "disjoint",
}


@slow
@pytest.mark.parametrize("text", FAMILIES)
def test_each_claim_is_a_count_in_python_and_in_sympy(text):
    found = found_for(text)
    assert FAMILIES[text] in str(found)
    given = claims(found, text, 40)
    for values, value in given:
        assert value == counted(text, values), values
    for values, value in given[:4]:
        assert str(in_sympy(found.sympy(), values)) == str(value), values


@slow
@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("trapezoid(n, S[:9])", {"n": 20, "S": tuple(range(1, 24, 2))}),
        ("trapezoid(n, S) & hexagon(30).translated(-10, 0)", {"n": 70, "S": (2, 5, 40)}),
        ("count(trapezoid(n, S)) * min(len(S) + 1, 12)", {"n": 9, "S": tuple(range(2, 17))}),
        ("count(trapezoid(n, S)) * (2 if S[0] == 17 else 1)", {"n": 30, "S": (17, 19, 25)}),
        ("trapezoid(n, [s for s in S if s < 39])", {"n": 50, "S": (1, 4, 9, 45)}),
    ],
)
def test_a_change_far_out_is_not_claimed(text, values):
    """Each agrees with a simple product on all small members."""
    try:
        value = guess(text, timeout=12)(**values)
    except LozengeError:
        return
    assert value == counted(text, values)


@slow
def test_a_condition_narrows_the_range_and_a_printed_one_is_read():
    found = guess("trapezoid(n, S)", where="S[0] > 1, len(S) even, 5 not in S")
    assert found(n=9, S=[2, 4, 7, 9]) == vandermonde([2, 4, 7, 9]) // hyper(4)
    for places in ([1, 4], [2, 4, 7], [2, 5]):
        with pytest.raises(LozengeError, match="says nothing"):
            found(n=9, S=places)
    text = "trapezoid(n, sorted(U + D))"
    printed = found_for(text).to_dict()["cases"][0]["range"]
    assert guess(text, where=printed).formula == "V(U+D) / H(len(U)+len(D))"


@slow
def test_an_interpolation_on_a_few_lists_is_not_claimed():
    """No entry can move within this condition, so only a function of the measures is sought."""
    text = "trapezoid(n, S)"
    try:
        found = guess(text, where="sum(S) even", timeout=8)
    except NoFormula:
        return
    assert not re.search(r"\^\(.*S\[", found.formula)
    for values, value in claims(found, text, 20):
        assert value == counted(text, values)


@slow
@pytest.mark.parametrize(
    ("text", "where"),
    [
        ("trapezoid(3, S)", None),
        ("trapezoid(30, S)", None),
        ("trapezoid(n, S)", "len(S) >= 10"),
        ("trapezoid(n, S)", "S[0] >= 8"),
    ],
)
def test_a_narrow_or_distant_range_keeps_the_formula(text, where):
    found = guess(text, where=where)
    assert found.formula == "V(S) / H(len(S))" and "exists" not in str(found)


def test_a_name_stays_a_number_if_only_one_entry_gives_tilings():
    found = guess('hexagon(a+1, 2, 3, a, 3, 2) - dents("S", k)')
    assert "k is taken as one number" in str(found)
    region = 'hexagon(8, 2, 3, 7, 3, 2) - dents("S", [3])'
    assert found(a=7, k=3) == counted(region, {}) > 1


def test_failure_says_why():
    text = "hexagon(a+len(S), b, b+len(S), a, b+len(S), b) - [up(1, at=b, x=2s-1-b) for s in S]"
    with pytest.raises(NoFormula, match="large primes") as failure:
        guess(text)
    (a, places, b), term = max(failure.value.terms.items(), key=lambda item: item[1])
    assert term == counted(text, {"a": a, "S": places, "b": b})


def test_a_timeout_ends_the_search():
    with pytest.raises(NoFormula, match="a longer timeout"):
        guess("R(l=l, q=q, x=x)", timeout=0.05)


@pytest.mark.parametrize(
    ("where", "message"),
    [("len(n) > 1", "n is a number"), ("S > 1", "S is a list"), ("len(T) > 1", "not a free")],
)
def test_a_mistaken_condition_is_refused(where, message):
    with pytest.raises(LozengeError, match=message):
        guess("trapezoid(n + len(S), S)", where=where)


@slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_fits_a_page():
    displays = "".join(f"\\[\n{found_for(text).latex()}\n\\]\n" for text in FAMILIES)
    Path("lists.tex").write_text(
        f"\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n{displays}"
        "\\end{document}\n"
    )
    command = ["pdflatex", "-halt-on-error", "lists.tex"]
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stdout
    assert "Overfull \\hbox" not in done.stdout
