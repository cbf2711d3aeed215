"""Notation against Python itself, its limits, and reading any region back as notation."""

import random
import re
from fractions import Fraction
from functools import partial

import pytest
from plain import island, moved, random_region

import lozenge
from lozenge import LimitError, LozengeError, Region, count, hexagon, parse, save
from lozenge.notation.evaluation import evaluate
from lozenge.notation.parse import Family
from lozenge.notation.shorthand import to_notation
from lozenge.notation.syntax import syntax_tree

NAMES = {name: getattr(lozenge, name) for name in lozenge.__all__}


def number(rng, depth, names):
    if depth <= 0:
        return rng.choice([str(rng.randrange(5)), *names])

    def inner():
        return number(rng, depth - 1, names)

    return rng.choice(
        [
            lambda: f"{inner()} {rng.choice(['+', '-', '*', '//', '%'])} {inner()}",
            lambda: f"{inner()} {rng.choice('+-*')} {inner()} {rng.choice('+-*')} {inner()}",
            lambda: f"({inner()})",
            lambda: f"-{inner()}",
            lambda: f"({inner()}) ** 2",
            lambda: f"{rng.choice(['min', 'max'])}({inner()}, {inner()})",
            lambda: f"abs({inner()})",
            lambda: f"({inner()} if {condition(rng, depth - 1, names)} else {inner()})",
            lambda: f"{rng.choice(['sum', 'len'])}({entries(rng, depth - 1, names)})",
        ]
    )()


def condition(rng, depth, names):
    a, b, c = (number(rng, depth - 1, names) for _ in "abc")
    one, other = (rng.choice(["<", "<=", "==", "!=", ">", ">="]) for _ in "ab")
    forms = [f"{a} {one} {b}", f"{a} {one} {b} {other} {c}", f"not {a} {one} {b} or {c}"]
    return rng.choice([*forms, f"{a} not in [{b}, {c}] and {c}"])


def entries(rng, depth, names):
    name, other = rng.choice("ijn"), rng.choice("jk")
    a, b = (number(rng, depth - 1, names) for _ in "ab")
    item, test = number(rng, depth, [*names, name]), condition(rng, depth, [*names, name])
    return rng.choice(
        [
            f"[{a}, {b}]",
            f"[{a}] * 2 + list(range(4, {b} % 7, -1))",
            f"[{item} for {name} in range({a} % 5)]",
            f"[{item} for {name} in ({a}, {b}) if {test}]",
            f"[{name} * {other} for {name} in range(3) for {other} in range({name})]",
        ]
    )


def shape(rng, depth):
    a, b, c = (f"({number(rng, 1, ['n'])}) % 3 + {k}" for k in (2, 1, 1))
    if depth <= 0:
        return rng.choice(
            [
                f"hexagon({a}, {b}, {c})",
                f"triangle({a})",
                f"rhombus({a}, b={b})",
                f'polygon(f"E{{{a}}} NE{{n}} NW{{n}} W{{{a}}} (SW SE){{n}}")',
                f"staircase(1, {a}, {b}, weighted={rng.random() < 0.5})",
            ]
        )
    one, other = shape(rng, depth - 1), shape(rng, rng.randrange(depth))
    return rng.choice(
        [
            f"{one} {rng.choice('-|&')} {other}",
            f"{one} - ({other})",
            f"({one}).rotated({a}).translated({b}, {b})",
            f"{one}.reflected()",
            f"({one}).weighted(left=[[1, {a}], [2, 3]], vertical=1/3, right=1e-3)",
            f"{one} - dents('{rng.choice(['S', 'NE', 'SW'])}', [-1])",
            f"{one} - [up(1, at=0, x=2*i+1) for i in range({b})]",
            f"{one} - centred({other})",
        ]
    )


def outcome(work):
    in_python = (ZeroDivisionError, AttributeError) if work.func is eval else ()
    try:
        return work()
    except (LozengeError, *in_python):
        return "refused"


def test_expressions_mean_what_they_do_in_python():
    rng, answered = random.Random(1), 0
    for _ in range(1500):
        text = rng.choice([number, entries])(rng, 3, ["n"])
        tree = syntax_tree(text)
        assert set(tree.names()) <= {"n"}, text
        ours = outcome(partial(evaluate, tree, {"n": 3}))
        assert ours == outcome(partial(eval, text, {"n": 3})), text
        answered += ours != "refused"
    assert answered > 1000


def test_regions_mean_what_they_do_in_python():
    rng, answered = random.Random(2), 0
    for _ in range(400):
        text = shape(rng, rng.randrange(4))
        ours = outcome(partial(Family(text).region, {"n": 2}))
        assert ours == outcome(partial(eval, text, {**NAMES, "n": 2})), text
        if ours != "refused":
            assert parse(repr(ours)) == eval(repr(ours), NAMES) == ours
            answered += 1
    assert answered > 200


def test_mangled_notation_is_answered_or_refused():
    rng, refused = random.Random(3), 0
    scraps = [
        ".",
        "[",
        "]",
        "for",
        "if",
        '"',
        "{",
        "}",
        "**",
        "None",
        "True",
        "hexagon",
        "-",
        "|",
        "1e9",
    ]
    for _ in range(1500):
        words = re.findall(r"\w+|.", shape(rng, 2))
        for _ in range(rng.randint(1, 2)):
            at = rng.randrange(len(words))
            words[at : at + rng.randint(0, 2)] = [rng.choice([*scraps, rng.choice(words), ""])]
        try:
            assert isinstance(Family("".join(words)).region({"n": 2}, notes=False), Region)
        except LozengeError as error:
            assert len(str(error)) < 500
            refused += 1
    assert refused > 700


@pytest.mark.parametrize(
    "text",
    [
        "hexagon(2) - [up(1, at=i) for i in range(10**9)]",
        "trapezoid(1, [i for i in range(999) for j in range(999) for k in range(999)])",
        "trapezoid(1, [0 for i in range(99999) for j in range(99999) if 0])",
        "trapezoid(1, [1] * 10**9)",
        "trapezoid(1, [[[1] * 999] * 999] * 999)",
        "hexagon(2) - [hexagon(10**5) for i in range(999)]",
        "hexagon(2) - [up(10**6, at=0)] * 9999",
        'polygon("(E NW SW)1000000000")',
        'polygon("((((E W)999)999)999)999")',
        'polygon("E" * 10**9)',
        'polygon("' + "(" * 999 + '")',
        "hexagon(" + "[" * 999,
        "hexagon(" + "not " * 999 + "1)",
        "hexagon(" + "1 if 1 else " * 999 + "1)",
        "trapezoid(1, [1" + " for i in [1]" * 999 + "])",
    ],
    ids=lambda text: text[:50],
)
def test_limits(text):
    with pytest.raises(LimitError):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        "hexagon(2).__class__",
        "hexagon(2).rows",
        "hexagon(2).is_congruent(hexagon(2))",
        "hexagon(2)._fences()",
        'hexagon(len("ab".upper()))',
        'polygon(f"E{hexagon.translated(1,1)}")',
        "hexagon(count(hexagon(1)))",
        "hexagon(2).weighted(left=lambda x, y: 1)",
        "hexagon(2).weighted(left=hexagon)",
        "hexagon(2) - [save(hexagon(1), 'x')]",
    ],
)
def test_no_text_reaches_outside_the_notation(text):
    with pytest.raises(LozengeError):
        parse(text)


def test_what_people_type_first(cli):
    for words in (["3", "3", "3"], ["3x3x3"], ["3,3,3"], ["hexagon(3)"], ["hexagon(n,n,n)", "n=3"]):
        assert cli("count", *words) == (0, "980\n", "")
    assert cli("count", 'polygon("E{a} NE{b} W{a} SW{b}")', "a=2", "b=3", "2x2x2").out == "1\n20\n"
    assert cli("draw", 1, 1, 1).out == "AVA\nVAV\n"
    assert parse("hexagon(2e-1,1,1)", e=2) == hexagon(3, 1, 1)
    assert parse("hexagon(1).weighted(2e-1)").weights[1, 0, 0, 0] == Fraction(1, 5)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("hexagon(4,4,4) - hexagon(2,2,2)", "centred(hexagon(2,2,2))"),
        ("hexagon(2) - hexagon(1).translated(20,0)", "wholly outside"),
        ("hexagon(2) - [rhombus(3,1).translated(-3,1)]", "partly outside"),
        ("hexagon(4) - hexagon(2).translated(2,2)", ""),
    ],
)
def test_doubtful_subtractions_get_a_note(cli, text, note):
    _, out, err = cli("count", text)
    assert (int(out), note in err, bool(err)) == (count(parse(text), "kasteleyn"), True, bool(note))
    assert count(parse("hexagon(4,4,4) - hexagon(2,2,2)")) == 953


def test_any_region_reads_back_as_notation():
    rng = random.Random(4)
    patch = [(x, y) for x in range(-6, 7) for y in range(-3, 4)]
    regions = [island(), Region(), *(moved(random_region(rng), rng) for _ in range(100))]
    regions += [Region(cell for cell in patch if rng.random() < d) for d in [0.5, 0.8, 0.9] * 20]
    for region in regions:
        assert parse(to_notation(region)) == region


@pytest.mark.parametrize(
    "text",
    [
        "fern(2,2,4,[1,2,3,1])",
        "staircase(2,4,3, weighted=True)",
        "quartered(5,3,[2,3,6]).rotated(1).translated(4,2)",
        "H(7,8,3, l=[2,4], q=[3,5])",
        'hexagon(5,2,5,2,5,2) - dents("S", [3]) - dents("NW", [3]) - dents("NE", [3])',
        "hexagon(4) - hexagon(2).translated(2,2)",
        'polygon("E9 (NE NW)40 W9 (SW SE)40") - up(2, at=6, x=8)',
        'hexagon(3,3,3).weighted(left=[[1,2],[3,"1/2"]])',
    ],
)
def test_notation_comes_back_short(cli, text):
    save(parse(text), "region.json")
    written = cli("convert", "region.json", "--to", "notation").out.strip()
    assert parse(written) == parse(text)
    assert (written[:4], len(written) <= len(text)) == (text[:4], True), written
