"""Ranges in their simplest form, as text, and read back."""

import itertools
import random

import pytest

from lozenge import LozengeError
from lozenge.families.range_text import excepting_text, range_text, read_range
from lozenge.families.solving.exceptions import excepting
from lozenge.families.solving.polyhedra import Polyhedron
from lozenge.families.solving.simplifying import parity_classes
from lozenge.families.solving.solver import Solver

NAMES = ("a", "b", "c")
GRID = list(itertools.product(range(7), repeat=3))


def read(text):
    return read_range(text, Solver(NAMES), Polyhedron.from_zero(3))


def points_of(parts):
    return {point for point in GRID if any(part.holds(point) for part in parts)}


@pytest.mark.parametrize(
    ("given", "simplest"),
    [
        ("a <= 8b", "a, b, c >= 0, a <= 8b"),
        ("2a <= 4b + 1 and a <= 2b + c", "a, b, c >= 0, a <= 2b"),
        ("a < b or a == b or a > b", "a, b, c >= 0"),
        ("0 < c < a < b", "c >= 1, c < a, a < b"),
        ("a + b = c + a, a = 3", "b, c >= 0, a = 3, b = c"),
        ("a+b even, b odd", "a, b, c >= 0, a odd, b odd"),
        ("(a even, b even) or (a odd, b odd)", "a, b, c >= 0, a+b even"),
        ("a, b >= 2, a+2b = 1 mod 3", "c >= 0, a >= 2, b >= 2, a+2b = 1 mod 3"),
        ("max(a, b) \N{LESS-THAN OR EQUAL TO} c", "a, b, c >= 0, a <= c, b <= c"),
    ],
)
def test_the_simplest_form(given, simplest):
    assert range_text(read(given), NAMES) == simplest


def test_what_is_written_reads_back_as_the_same_points():
    rng = random.Random(0)

    def form():
        return "+".join(f"{rng.randint(-2, 2)}*{name}" for name in NAMES).replace("+-", "-")

    def comparison():
        plain = f"{form()} {rng.choice(['<', '<=', '==', '!=', '>='])} {rng.randint(-3, 6)}"
        return rng.choice([plain, plain, f"({form()}) % {rng.choice([2, 3])} == 1"])

    tried = 0
    for _ in range(25):
        text = f"{comparison()} {rng.choice(['and', 'or'])} {comparison()}"
        wanted = {point for point in GRID if eval(text, dict(zip(NAMES, point, strict=True)))}
        if wanted:
            parts = read(text)
            assert points_of(parts) == points_of(read(range_text(parts, NAMES))) == wanted, text
            if found := excepting(Solver(NAMES), parts):
                assert points_of(read(excepting_text(found, NAMES))) == wanted, text
            tried += 1
    assert tried > 15


def test_a_range_with_an_exception():
    found = excepting(Solver(NAMES), read("a <= b+2 and (c > 0 or a < b+2)"))
    assert excepting_text(found, NAMES) == "a, b, c >= 0, a <= b+2, not (c = 0, a = b+2)"


def test_every_set_of_parities():
    classes = list(itertools.product((0, 1), repeat=3))
    for size in range(1, 9):
        for residues in itertools.combinations(classes, size):
            parts = parity_classes(residues)
            assert tuple(r for r in classes if any(part.holds(r) for part in parts)) == residues


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a <", "cannot read"),
        ("", "cannot read"),
        ("a + b", "not a condition"),
        ("a, b < c", "not a condition"),
        ("a < d", "not a free parameter"),
        ("a*b < 7", "not linear"),
        ("a = 1 mod 70", "modulo 70"),
        ("a < 0", "no parameters"),
        ("a < sqrt(b)", "unknown name"),
    ],
)
def test_bad_conditions(text, cause):
    with pytest.raises(LozengeError, match=cause):
        read(text)
