"""Among equal forms, `guess` prints the one that a person would."""

import itertools
from fractions import Fraction
from math import comb, factorial, prod

import networkx as nx
import pytest
import sympy
from plain import plain_macmahon
from sympy.parsing import sympy_parser as parser

from lozenge import LozengeError, NoFormula, count, guess, parse

AZTEC_TRIANGLE = (
    "cells(rows=[[-k-1,0,2n-2-2*(k//2)] for k in range(2n)] + [[k,1+k,2n-2-k] for k in range(n-1)])"
)
CENTRAL_LOZENGE = "hexagon(2n) - up(1,at=2n,x=2n+1) - down(1,at=2n,x=2n+1)"


def as_printed(text, **values):
    """The value of a formula's text, read by SymPy."""
    product = sympy.Function("prod")
    rules = (*parser.standard_transformations, parser.convert_xor, parser.implicit_multiplication)

    def written_out(part):
        if part.func == product:
            body, index, first, last = part.args
            return sympy.Mul(*(written_out(body.subs(index, i)) for i in range(first, last + 1)))
        return part.func(*map(written_out, part.args)) if part.args else part

    text = text.replace("..", ", ").replace("i=", "i, ").replace("j=", "j, ")
    return written_out(parser.parse_expr(text, {"prod": product}, rules).subs(values))


def equations(found):
    return [line.strip() for line in str(found).splitlines() if line.startswith("  M(")]


@pytest.mark.parametrize(
    ("term", "text"),
    [
        (lambda x, y: x + y, "(x+y)"),
        (lambda x, y: (x + y) * comb(x + y, x), "(x+y) (x+y)! / (x! y!)"),
        (lambda x, y: comb(x + y, 3), "(x+y-2) (x+y-1) (x+y) / 6"),
        (lambda x, y: y - x, "(y-x)"),
    ],
)
def test_plain_factors_that_are_0_at_the_corner(term, text):
    found = guess(term)
    assert equations(found) == [f"M(x,y) = {text}  for x, y >= 0"]
    assert all(found(*p) == term(*p) for p in itertools.product(range(5), repeat=2))


def test_a_plain_factor_is_not_claimed_where_it_is_wrong():
    found = guess(lambda a, b: abs(a - b))
    assert found.formula == "(b-a)"
    with pytest.raises(LozengeError, match="says nothing"):
        found(5, 2)


def test_tables():
    square = list(itertools.product(range(12), repeat=2))
    assert guess({(a, b): a + b for a, b in square}).formula == "(a+b)"
    found = guess({(a, b): b * b - a * a + a + 1 for a, b in square if a <= b})
    assert not found.formula.startswith("-")
    assert as_printed(found.formula, a=20, b=31) == 31**2 - 20**2 + 21


@pytest.mark.slow
def test_each_chamber_has_positive_factors():
    cases = guess("trapezoid(n,[a,b,c])").to_dict()["cases"]
    assert len(cases) == 6
    for a, b, c in itertools.permutations((1, 3, 6)):
        values = {"n": 4, "a": a, "b": b, "c": c}
        (text,) = (
            case["formula"]
            for case in cases
            if all(sympy.sympify(bound).subs(values) for bound in case["range"].split(","))
        )
        assert all(as_printed(factor, **values) > 0 for factor in text.split()[:3])
        assert as_printed(text, **values) == 2 * 3 * 5 // 2


@pytest.mark.parametrize(
    ("family", "term"),
    [
        ("hexagon(4-n,1,1)", lambda n: 5 - n),
        ("hexagon(12-n,2,1)", lambda n: comb(14 - n, 2)),
        ("hexagon(20-n,n,1)", lambda n: comb(20, n)),
        ("hexagon(16-n,n,n)", lambda n: plain_macmahon(16 - n, n, n)),
    ],
)
def test_a_range_that_ends_has_positive_factors(family, term):
    found = guess(family)
    assert not any(sign in found.formula for sign in ("-1*", "(-1)", "(n - ", "(i-", "(j-"))
    for n in (0, 3, 4):
        assert as_printed(found.formula, n=n) == found.sympy().subs("n", n).doit() == term(n)


def fortress(n):
    """Each square is cut into four triangles. In even squares, those on the rim are removed."""
    steps = [(0, -1), (1, 0), (0, 1), (-1, 0)]
    board, graph = set(itertools.product(range(n), repeat=2)), nx.Graph()
    for (i, j), (side, (di, dj)) in itertools.product(board, enumerate(steps)):
        if (i + di, j + dj) in board:
            graph.add_edge((i, j, side), (i + di, j + dj, (side + 2) % 4))
        elif (i + j) % 2:
            graph.add_node((i, j, side))
    for i, j, side in list(graph):
        if (i, j, (side + 1) % 4) in graph:
            graph.add_edge((i, j, side), (i, j, (side + 1) % 4))
    return graph


FORTRESS = [
    "M(n) = 5^(n^2/4)  for n >= 2, n = 0 mod 2",
    "M(n) = 5^((n^2-1)/4)  for n >= 1, n = 1 mod 4",
    "M(n) = 2 * 5^((n^2-1)/4)  for n >= 3, n = 3 mod 4",
]


def test_the_fortress_from_eight_terms():
    terms = [count(fortress(n)) for n in range(1, 12)]
    found = guess(terms[:8], offset=1)
    assert equations(found) == FORTRESS
    assert list(found.predict(3).values()) == terms[8:]
    assert [found.sympy().subs("n", n) for n in (9, 10, 11)] == terms[8:]
    for place in (3, 7):
        with pytest.raises(NoFormula):
            guess([term * (5 if i == place else 1) for i, term in enumerate(terms[:8])])


@pytest.mark.slow
def test_the_fortress_from_its_graph_and_from_many_terms():
    assert equations(guess(fortress))[1:] == FORTRESS[1:]
    assert equations(guess([count(fortress(n)) for n in range(1, 27)], offset=1)) == FORTRESS


@pytest.mark.parametrize(
    ("term", "text"),
    [
        (lambda n: prod(2 * 2**i for i in range(n)), "2^((n^2+n)/2)"),
        (lambda n: 3 * prod(6 * 36**i for i in range(n)), "3 * 6^(n^2)"),
        (lambda n: prod((-2) ** i for i in range(n)), "(-2)^((n^2-n)/2)"),
        (lambda n: Fraction(1009**n, 3 ** (n * n)), "1009^n / 3^(n^2)"),
    ],
)
def test_powers_are_summed(term, text):
    found = guess([term(n) for n in range(12)])
    assert as_printed(found.formula, n=15) == term(15)
    assert found.formula == text


def test_classes_with_one_formula_are_merged():
    found = guess([2 ** (n * n // 3) for n in range(18)])
    assert equations(found)[1] == "M(n) = 2^((n^2-1)/3)  for n >= 1, n = 1 or 2 mod 3"
    for n in (30, 31, 32):
        assert found(n) == found.sympy().subs("n", n) == 2 ** (n * n // 3)


def test_classes_that_start_apart_are_not_merged():
    terms = [n * n // 4 for n in range(40)]
    terms[3] = terms[7] = terms[9] = 1000
    terms[2::4] = [7] * 10
    found = guess(terms)
    assert [found(n) for n in range(40)] == terms


def alternating_sign(n):
    """By counting monotone triangles, row by row."""
    rows = {(): 1}
    for size in range(1, n + 1):
        rows = {
            row: sum(
                ways
                for above, ways in rows.items()
                if all(row[k] <= entry <= row[k + 1] for k, entry in enumerate(above))
            )
            for row in itertools.combinations(range(n), size)
        }
    return sum(rows.values())


def test_alternating_sign_matrices():
    terms = [alternating_sign(n) for n in range(10)]
    found = guess(terms)
    assert found.formula == "prod((3i+1)! / (n+i)!, i=0..n-1)"
    assert guess(terms[1:]).formula == "prod((3i+1)! / (n+i+1)!, i=0..n)"
    assert found.sympy().subs("n", 9).doit() == as_printed(found.formula, n=9) == terms[9]
    assert r"\prod_{i=0}^{n-1}" in found.latex()


@pytest.mark.slow
def test_one_product_is_claimed_only_at_the_given_steps():
    """The terms are those of the alternating sign matrices."""
    terms = {
        n: prod(Fraction(factorial(3 * i + 1), factorial(n + i)) for i in range(n))
        for n in range(3, 27, 3)
    }
    assert equations(guess(terms)) == [
        "M(n) = prod((3i+1)! / (n+i)!, i=0..n-1)  for n >= 3, n = 0 mod 3"
    ]


def test_the_aztec_triangle_from_few_terms():
    terms = [count(parse(AZTEC_TRIANGLE, n=n)) for n in range(1, 11)]
    found = guess(terms[:8], offset=1)
    assert found.formula == "2^((n^2-n)/2) * prod((4i+2)! / (n+2i+1)!, i=0..n-1)"
    assert as_printed(found.formula, n=10) == found(10) == terms[9]
    assert guess(terms[:8])(9) == terms[9]
    with pytest.raises(NoFormula):
        guess([*terms[:7], 2 * terms[7]], offset=1)


@pytest.mark.slow
def test_one_product_replaces_two_classes():
    found = guess(AZTEC_TRIANGLE)
    assert found.modulus == 1
    assert as_printed(found.formula, n=35) == count(parse(AZTEC_TRIANGLE, n=35))
    assert guess([found(n) for n in range(70)]).formula == found.formula


@pytest.mark.slow
def test_one_product_in_each_class():
    found = guess("cored(n,n,1)")
    even, odd = (line.split(" = ")[1].split("  for")[0] for line in equations(found))
    assert as_printed(even, m=20) == count(parse("cored(40,40,1)"))
    assert as_printed(odd, m=20) == count(parse("cored(41,41,1)"))


def test_a_third_plus_a_product():
    found = guess(f"count({CENTRAL_LOZENGE}) / count(hexagon(2n))")
    assert found.formula == "1/3 - (2n)!^3 * (3n)!^2 / (12 * n!^6 * (6n)!)"
    assert found.kind == found.to_dict()["kind"] == "constant plus product"
    assert r"\frac{1}{3} - \frac" in found.latex()
    ((n, predicted),) = found.predict(1).items()
    expected = Fraction(count(parse(CENTRAL_LOZENGE, n=n)), plain_macmahon(2 * n, 2 * n, 2 * n))
    assert predicted == found.sympy().subs("n", n) == as_printed(found.formula, n=n) == expected


@pytest.mark.parametrize(
    "term",
    [
        lambda n: 2**n - 1,
        lambda n: Fraction(3**n + 1, 2),
        lambda n: -5 - (-2) ** n,
        lambda n: 1 - Fraction(1, factorial(n)),
        lambda n: comb(2 * n, n) // (n + 1) - 7,
        lambda n: 2 ** comb(n, 2) + Fraction(2, 7),
    ],
    ids=range(6),
)
def test_a_constant_plus_a_product(term):
    terms = [term(n) for n in range(13)]
    found = guess(terms)
    assert found.kind == "constant plus product"
    assert found.confirmed >= 3 and found.used + found.confirmed == 13
    assert found(20) == as_printed(found.formula, n=20) == term(20)


def test_the_last_term_must_agree_with_a_constant_plus_a_product():
    terms = [factorial(3 * n) // factorial(n) ** 3 + 1 for n in range(13)]
    assert guess(terms).kind == "constant plus product"
    with pytest.raises(NoFormula):
        guess([*terms[:-1], terms[-1] + 1])


def test_a_short_recurrence_is_not_split_into_classes():
    assert guess([2 ** (n // 2) * (2 + n % 2) - 1 for n in range(20)]).kind == "recurrence"
