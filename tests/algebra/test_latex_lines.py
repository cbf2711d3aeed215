"""Long LaTeX keeps its value when it is broken, and fits the page."""

import math
import re
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from lozenge import guess, poly
from lozenge.algebra.symbolic.latex_lines import equations_latex, formula_latex

LISTS = {"l": [1, 3, 4], "q": [2, 5]}
VALUES = {"a": 3, "b": 5, "c": 7, "n": 11, "x": 13, "y": 2, "X": 17}
LAYOUT = r"\\(begin|end)\{aligned\}|\\\\|\\[][,]|&|\\q?quad|\\left|\\right|\\bigg?[lr]|\\substack"
CLOSING = {"(": ")", "[": "]", "{": "}"}


class Reader:
    """LaTeX as a person reads it. A product's body runs to the next product, or to a sign."""

    def __init__(self, latex):
        self.tokens = [*re.findall(r"\\[a-z]+|[0-9]+|\S", re.sub(LAYOUT, " ", latex)), "end"]
        self.at, self.values = 0, dict(VALUES)

    def take(self, *wanted):
        token = self.tokens[self.at]
        if wanted and token not in wanted:
            return None
        self.at += 1
        return token

    def sum(self):
        total = 0 if self.tokens[self.at] == "-" else self.term()
        while sign := self.take("+", "-"):
            total += self.term() * (1 if sign == "+" else -1)
        return total

    def term(self, *stops):
        value = Fraction(1)
        while self.tokens[self.at] not in ("+", "-", "end", *CLOSING.values(), *stops):
            if self.take("/"):
                value /= self.factor()
            elif not self.take(r"\times", r"\cdot"):
                value *= self.factor()
        return value

    def product(self):
        _, _, index, _, name, _ = (self.take() for _ in range(6))
        start, value = self.at, 1
        for entry in LISTS[name]:
            self.at, self.values[index] = start, entry
            value *= self.term(r"\prod")
        del self.values[index]
        return value

    def atom(self):
        token = self.take()
        if token in CLOSING:
            value = self.sum()
            assert self.take(CLOSING[token])
            return value
        if token == r"\frac":
            return self.atom() / self.atom()
        if token in "HM":  # any function will do
            assert self.tokens[self.at] == "("
            return self.atom() ** 2 + ord(token)
        return Fraction(int(token) if token.isdigit() else self.values[token])

    def factor(self):
        if self.take(r"\prod"):
            return self.product()
        value = self.atom()
        while mark := self.take("!", "^"):
            value = (
                value ** int(self.atom()) if mark == "^" else Fraction(math.factorial(int(value)))
            )
        return value


def value_of(latex):
    reader = Reader(latex)
    value = reader.sum()
    assert reader.take("end")
    return value


def random_formula(rng):
    def total(terms, letters="abcnxy"):
        monomials = (f"{rng.randint(2, 99)}{rng.choice(letters)}^{{2}}" for _ in range(terms))
        return rng.choice(["+", " + "]).join(monomials) + "-a"

    def factor(letters):
        linear = "+".join(rng.sample(letters, rng.randint(1, 5)))
        return rng.choice(
            [
                *[f"H({linear})", f"({linear})!", f"H({linear})^{{3}}", f"({linear})^{{2}}"] * 4,
                rf"H\left(\frac{{{linear}}}{{2}}\right)",
                rf"\left({total(rng.randint(1, 30), letters)}\right)" + rng.choice(["", "^{2}"]),
                f"y^{{{'+'.join(rng.choices('abc', k=rng.randint(1, 60)))}}}",
            ]
        )

    def side(letters="abcnxyX"):
        number = rng.choice(["", "", r"12 \cdot 3^{n}\,", rf"{7 ** rng.randint(1, 150)}\,"])
        return number + r"\,".join(factor(letters) for _ in range(rng.randint(1, 9)))

    def product():
        body = rng.choice([r"\frac{%s}{%s}", r"\left[\frac{%s}{%s}\right]", r"%s\,%s"])
        return rf"\prod_{{i \in {rng.choice('lq')}}} " + body % (side("iiiXn"), side("iiiXn"))

    below = side() + rng.choice(["", r"\,\prod_{i \in l} (i+X)\,\prod_{i \in q} (i+n)"])
    fraction = rng.choice(["", "-", "3 + "]) + rf"\frac{{{side()}}}{{{below}}}"
    recurrence = " - ".join(f"({total(rng.randint(1, 12))}) M(n-{k})" for k in range(1, 6))
    return rng.choice(
        [
            " ".join([fraction, *(product() for _ in range(rng.randint(0, 3)))]),
            fraction,
            rf"\frac{{-{recurrence}}}{{{total(rng.randint(1, 20))}}}",
            total(60),
        ]
    )


def overfull(displays):
    body = "\n\n".join(rf"Then \[ {display} \]" for display in displays)
    preamble = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    Path("lines.tex").write_text(preamble + body + r"\end{document}")
    command = ["pdflatex", "-halt-on-error", "lines.tex"]
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stdout[-1000:]
    return re.findall("Overfull.*", done.stdout)


needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
SOME_OR_MANY = [8, pytest.param(300, marks=pytest.mark.slow)]
RANGE = (
    r"a, b, c \ge 0, q_{|q|}+m \le X+n+1, \text{not }(a = 0, b = 0, c = n+2), n \equiv 1 \pmod{4}, "
    rf"M(1) = {3**150}/{2**200}, \text{{ where }} m = |l|, n = |q|"
)


@pytest.mark.parametrize("cases", SOME_OR_MANY)
def test_breaking_keeps_the_value(cases):
    rng = Random(cases)
    for formula in (random_formula(rng) for _ in range(cases)):
        assert value_of(formula_latex(formula)) == value_of(formula), formula


def test_the_reader_sees_a_factor_that_leaves_its_product():
    assert value_of(r"\prod_{i \in q} i\,a") == 90 != value_of(r"\left[\prod_{i \in q} i\right] a")


def test_a_range_loses_nothing():
    short = RANGE.replace(f"{3**150}/{2**200}", "5")
    lines = equations_latex([("M(a)", "a", short)])
    assert lines.count("\n") > 3
    plain = (re.sub(rf"{LAYOUT}|\s", "", text) for text in (lines, rf"M(a)=a\text{{for}}{short}"))
    assert len(set(plain)) == 1


def test_short_formulas_stay_as_they_are():
    found = guess([1, 1, 2, 5, 14, 42, 132, 429]).latex().split("\n")
    assert len(found) == 3 and found[1].endswith(r"&& (n \ge 0)")
    assert formula_latex(r"\frac{1}{2} \left(x + 1\right)") == r"\frac{1}{2} \left(x + 1\right)"


def test_the_command_breaks_a_long_polynomial(cli):
    text = "trapezoid(4,[1,2,5,8]).weighted(left=[[a],[b],[c],[x]])"
    printed = cli("poly", text, "--latex").out
    assert printed.count("\n") > 5
    assert value_of(printed) == poly(text)[0].polynomial(*map(VALUES.get, "abcx"))


@needs_tex
@pytest.mark.parametrize("cases", SOME_OR_MANY)
def test_no_box_is_overfull(cases):
    rng = Random(cases)
    formulas = [random_formula(rng) for _ in range(cases)]
    lefts = ["M(n)", "M(a,b,c,n,x,y)", "M(a,b,c,d,e,f,g,n,x,y)"]
    rows = [(rng.choice(lefts), one, rng.choice([RANGE, r"n \ge 0"])) for one in formulas]
    displays = [*map(formula_latex, formulas), *(equations_latex([row]) for row in rows)]
    assert not overfull([*displays, equations_latex(rows[:12])])


@needs_tex
@pytest.mark.slow
def test_published_formulas_fit_the_page():
    families = ["cored_hexagon(x,y,z,m)", "staircase(a,b,c)", "rectangle(8,n)"]
    assert not overfull([guess(family, timeout=120).latex() for family in families])
    assert overfull([poly("hexagon(n,9,9)")[0].polynomial.latex()])


def test_a_long_coefficient_is_broken():
    formula = rf"\frac{{8}}{{{3**207}}}x^{{2}} - \frac{{{7**150}}}{{5}} a b + 1"
    lines = formula_latex(formula)
    assert value_of(lines) == Fraction(8, 3**207) * 13**2 - Fraction(7**150, 5) * 3 * 5 + 1
    assert not re.search("[0-9]{65}", lines)


@needs_tex
@pytest.mark.slow
def test_expansions_fit_the_page(cli):
    families = ["hexagon(1,3,1).weighted(left=2t,right=1/3^69)", "hexagon(9,8,x)"]
    assert not overfull([cli("poly", family, "--expand", "--latex").out for family in families])


def test_broken_branches_are_displays_of_their_own(cli):
    even, odd = cli("poly", "H(a,8,3,l=[2,4],q=[3,5])", "--latex").out.split("\\]\n\\[\n")
    assert "% a even" in even and "% a odd" in odd
    assert len(cli("poly", "cored_hexagon(a,2,2,1)", "--latex").out.splitlines()) == 2


def test_two_letters_never_look_alike():
    (branch,) = poly("aztec(1).weighted(horizontal=x1, vertical=x_1)")
    assert branch.polynomial.latex() == r"\left(x_{1}^{2} + \mathit{x\_1}^{2}\right)"
