"""Guessing: the formulas that it must find, and the sequences on which it must stay silent."""

import itertools
import json
import random
from fractions import Fraction
from math import comb, factorial, prod
from pathlib import Path

import pytest
import sympy
from plain import ROOT, plain_macmahon

from lozenge import LozengeError, NoFormula, Pbar, Region, cored, count, guess, hexagon, parse
from lozenge.formats.tables.sequences import read_terms

PRIMES = list(sympy.primerange(200))


@pytest.mark.parametrize(("l", "q"), [([1, 3], [2]), ([1, 2, 3], [1, 2, 3]), ([2, 5], [1, 4])])
def test_pbar_from_determinants_alone(monkeypatch, l, q):
    expected = Pbar(l, q)
    monkeypatch.delattr("lozenge.atlas.paper.halves._p")
    assert guess(f"Rbar(l={l}, q={q}, x=n)").polynomial == expected


def test_macmahon():
    found = guess("hexagon(n,n,n)")
    assert (found.kind, found.modulus, found(25)) == ("product", 1, plain_macmahon(25, 25, 25))
    assert found.confirmed >= 3
    assert found.used + found.confirmed == len(found.terms)


def test_residue_classes():
    found = guess("cored(n,n,1)", timeout=200)
    assert found.modulus == 2
    assert [found(n) for n in (150, 151)] == [count(cored(n, n, 1)) for n in (150, 151)]


@pytest.mark.parametrize(
    ("family", "first", "step"),
    [("R([1],[6],n)", 4, 1), ("cored(n,2,1)", 0, 2), ("hexagon(n-40,2,2)", 40, 1)],
)
def test_it_finds_where_a_family_is_valid(family, first, step):
    found = guess(family)
    assert list(found.terms)[:2] == [first, first + step]
    assert list(found.predict(2)) == [max(found.terms) + step * i for i in (1, 2)]


def read_back(formula, n):
    """The printed formula's value, by SymPy."""
    from sympy.parsing import sympy_parser as parser

    text = formula.replace("..", ", ").replace("i=", "i, ").replace("j=", "j, ")
    rules = (*parser.standard_transformations, parser.convert_xor, parser.implicit_multiplication)
    product = sympy.Function("prod")
    expression = parser.parse_expr(text, {"prod": product}, rules)

    def written_out(part):
        if part.func == product:
            body, index, first, last = part.args
            return sympy.Mul(*(written_out(body.subs(index, i)) for i in range(first, last + 1)))
        return part.func(*map(written_out, part.args)) if part.args else part

    return written_out(expression.subs("n", n))


@pytest.mark.parametrize(
    "term",
    [
        lambda n: 7,
        lambda n: n**3 - 2 * n + Fraction(1, 3),
        lambda n: Fraction(-2, 3) ** n * (2 * n + 1),
        lambda n: comb(4 * n + 1, n) * Fraction(1, 3 * n + 2),
        lambda n: prod(k * k + k + 1 for k in range(n)),
        lambda n: prod(5 * k + 2 for k in range(n)),
        lambda n: factorial(n) * (n - 2),
        lambda n: 2 ** comb(n + 1, 2),
        lambda n: prod(Fraction(factorial(3 * k + 1), factorial(n + k)) for k in range(n)),
        lambda n: 3 ** comb(n, 3) * prod(factorial(k) ** (n - k) for k in range(n)),
    ],
    ids=range(10),
)
def test_the_printed_formula_is_right(term):
    found = guess([term(n) for n in range(22)])
    assert found(26) == read_back(found.formula, 26) == term(26)
    assert found.sympy().subs("n", 9).doit() == term(9)


@pytest.mark.parametrize("modulus", [2, 3, 4])
def test_quasi_polynomials(modulus):
    found = guess(lambda n: n * n // modulus + (n % modulus == 1) * 5 * n)
    assert (found.modulus, found(101)) == (modulus, 101**2 // modulus + (101 % modulus == 1) * 505)


def test_irregular_first_terms():
    found = guess([9, 0, 4, *(comb(2 * n, n) for n in range(3, 14))])
    assert (found(20), found(1), found.to_dict()["irregular"]) == (comb(40, 20), 0, [0, 1, 2])


def spoiled(terms):
    return [*terms[:-1], terms[-1] + 1]


@pytest.mark.parametrize(
    "make",
    [
        lambda n: [random.Random(n * 100 + i).randint(1, 10**4) for i in range(n)],
        lambda n: PRIMES[:n],
        lambda n: [int(sympy.partition(i)) for i in range(n)],
        lambda n: spoiled([i**2 for i in range(n)]),
        lambda n: spoiled([comb(2 * i, i) for i in range(n)]),
        lambda n: spoiled([count(hexagon(i, i, i)) for i in range(n)]),
    ],
    ids=["random", "primes", "partitions", "squares", "binomials", "MacMahon"],
)
@pytest.mark.slow
def test_no_guess(make):
    for length in (*range(1, 26), 32, 40):
        with pytest.raises(NoFormula):
            guess(make(length))


def test_the_time_budget_ends_a_hopeless_search():
    with pytest.raises(NoFormula, match=r"within 0\.3 s") as failure:
        guess("hexagon(n+3,n+3,n+3) - up(1,at=2,x=3) - down(1,at=4,x=7)", timeout=0.3)
    assert len(failure.value.terms) < 400


def test_command(cli):
    record = json.loads(cli("guess", "--terms", "1,1,2,6,24,120,720", "--predict", 2, "--json").out)
    assert (record["formula"], record["start"], record["predicted"]) == ("n!", 7, ["5040", "40320"])
    Path("b000290.txt").write_bytes(
        ("# squares\r\n" + "".join(f"{n} {n * n}\r\n" for n in range(5, 12))).encode("utf-16")
    )
    out = cli("guess", "--terms", "b000290.txt").out
    assert "Conjecture" in out and "M(n) = n**2" in out and "confirmed on 4" in out
    status, out, _ = cli("guess", "--terms", "2,3,5,7,11,13,17,19,91")
    assert status == 1
    assert "7 * 13" in out


@pytest.mark.parametrize(
    "text",
    ["1,-2,3/2", "[1, \N{MINUS SIGN}2, 3 / 2]", "1 -2 1.5 ...", "1, -2,\n3/2,\n", "1\n-2\n3/2"],
)
def test_lists_from_anywhere(text):
    assert read_terms(text).terms == {(0,): 1, (1,): -2, (2,): Fraction(3, 2)}


@pytest.mark.parametrize("text", ["", "0 1\n1 2\n1 3", "0 1\n1 2\n2\n", "1,2,x"])
def test_bad_lists(text):
    with pytest.raises(LozengeError):
        read_terms(text)


@pytest.mark.slow
def test_distant_members_expose_a_change_of_shape():
    for family in (
        "hexagon(n,2,2) - Region(rows=[[1,29,30]])",
        "hexagon(n,2,2) - rhombus(1,1).translated(7*9,1)",
        "hexagon(n,2,n//25+2)",
    ):
        found = guess(family, timeout=100)
        for n in range(75):
            assert found(n) == count(parse(family, n=n)), family
    assert guess("hexagon(n,2,2) - Region(rows=[[1,29,30]])")(20) == 10065
    assert guess(lambda n: hexagon(n, 2, 2) - Region(rows=[[1, 29, 30]]))(20) == 10065
    with pytest.raises(LozengeError, match=r"its range is 0 <= n <= [0-9]{5}$"):
        guess("hexagon(n) - Region(rows=[[1,90001,90002]])", timeout=5)(45002)
    with pytest.raises(NoFormula, match="cannot be counted in time"):
        guess("hexagon(n^1) - Region(rows=[[1,90001,90002]])", timeout=2)


@pytest.mark.parametrize("end", [10, 100])
def test_a_family_that_ends(end):
    found = guess(f"hexagon({end}-n,2,2)")
    assert f"0 <= n <= {end}" in str(found)
    assert (found(end), max(found.predict(200), default=end)) == (1, end)
    with pytest.raises(LozengeError, match="says nothing"):
        found(end + 1)


def test_terms_before_a_gap_are_not_irregular_for_free():
    with pytest.raises(NoFormula):
        guess({0: 9, 1: 8, 2: 7, 3: 11, 10: 5, 11: 5, 12: 5, 13: 5})
    assert guess(dict.fromkeys([0, 1, 2, 3, 10, 11, 12, 13], 5))(99) == 5


def test_equal_guesses_are_equal():
    terms = [plain_macmahon(n, n, n) for n in range(20)]
    assert len({guess(terms), guess(terms), guess(terms[:-1])}) == 2


PUBLISHED = {
    name: (int(offset), [int(term) for term in terms.split(",")])
    for name, offset, terms in map(
        str.split, (ROOT / "tests/data/terms.txt").read_text().splitlines()
    )
}


def published_term(name, n):
    """Each sequence, from its published formula."""
    if name == "A005157":
        triples = itertools.combinations_with_replacement(range(1, n + 1), 3)
        return prod(Fraction(sum(t) - 1, sum(t) - 2) for t in triples)
    if name == "A001181":
        sums = (comb(n + 1, k - 1) * comb(n + 1, k) * comb(n + 1, k + 1) for k in range(1, n + 1))
        return Fraction(sum(sums), (n + 1) * comb(n + 1, 2))
    return {
        "A008793": plain_macmahon(n, n, n),
        "A071094": plain_macmahon(n, n, n + 1),
        "A259049": plain_macmahon(n, n, n) ** 2,
    }[name]


@pytest.mark.parametrize("name", ["A008793", "A071094", "A005157", "A259049", "A001181"])
@pytest.mark.slow
def test_sequences_at_their_displayed_length(name):
    offset, terms = PUBLISHED[name]
    found = guess(terms, offset=offset)
    assert found(30) == published_term(name, 30)
    assert found.confirmed >= 3
    if found.kind == "product":
        assert found.sympy().subs("n", 6).doit() == terms[6]
    for place in (len(terms) // 2, len(terms) - 1):
        with pytest.raises(NoFormula):
            guess([term * (2 if i == place else 1) for i, term in enumerate(terms)])


def test_powers_with_a_period_and_no_guess_for_a066931():
    terms = PUBLISHED["A103641"][1]
    assert guess(terms[:-1])(len(terms) - 1) == terms[-1]
    with pytest.raises(NoFormula, match="Tried"):
        guess(PUBLISHED["A066931"][1])


def test_random_smooth_numbers_get_no_guess():
    rng = random.Random(1)
    for length in (8, 12, 20):
        terms = [prod(p ** rng.randrange(n + 1) for p in PRIMES[: n + 2]) for n in range(length)]
        with pytest.raises(NoFormula):
            guess(terms)


def test_recurrences(cli):
    out = cli("guess", "--terms", "1,1,2,3,5,8,13,21,34,55", "--offset", 1, "--at", "n=50").out
    assert "M(n) = M(n-1) + M(n-2)  for n >= 3, M(1) = 1, M(2) = 1" in out
    assert "is x / (1 - x - x^2)" in out
    assert f"M(n=50) = {sympy.fibonacci(50)}" in out
    derangements = [int(sympy.subfactorial(n)) for n in range(14)]
    assert guess(derangements)(25) == sympy.subfactorial(25)


def test_a_product_that_telescopes_is_worked_out():
    found = guess([(n + 1) * 2 ** comb(n + 1, 2) for n in range(12)])
    assert "prod" not in found.formula and found(20) == 21 * 2**210


@pytest.mark.slow
def test_a_short_hyperfactorial_form_beats_a_long_product():
    def term(n):
        return factorial(n // 2) * prod(factorial(k) for k in range(3 * n + 2, -1, -2))

    found = guess([term(n) for n in range(24)])
    assert "H2(3n+4)" in found.formula and "prod" not in found.formula and found(31) == term(31)
