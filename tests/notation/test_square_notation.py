"""Regions of squares in notation and in files, with their weights."""

import json
import random
from fractions import Fraction

import pytest

from lozenge import (
    LozengeError,
    LozengeWarning,
    aztec,
    cells,
    count,
    load,
    parse,
    rectangle,
    sample,
    save,
)
from lozenge.notation.parse import Family
from lozenge.notation.quantity import Quantity
from lozenge.notation.shorthand import to_notation

WEIGHTED = 'rectangle(4,3).weighted(horizontal=[[1,2],[3,"1/2"]], vertical=5)'


def plain_count(squares, weight=lambda domino: 1):
    if not squares:
        return 1
    x, y = min(squares)
    return sum(
        weight((x, y, *other)) * plain_count(squares - {(x, y), other}, weight)
        for other in ((x + 1, y), (x, y + 1))
        if other in squares
    )


def weighted_count():
    table = [[1, 2], [3, Fraction(1, 2)]]
    squares = {(x, y) for x in range(4) for y in range(3)}
    return plain_count(squares, lambda d: table[d[1] % 2][d[0] % 2] if d[1] == d[3] else 5)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("rectangle(2,4).weighted(horizontal=2)", 29),
        ("rectangle(2,2).weighted(2, 1e-1).rotated(quarters=1)", Fraction(401, 100)),
        ("rectangle(2,2).rotated(sixths=1)", 2),
        ('cells(rectangle(2,2), weights=[[0,0,1,0,"1/2"]])', Fraction(3, 2)),
        ('polygon("E2 N3 W2 S3").weighted(vertical=0)', 1),
        ('aztec(1,2) - dents("SW", [1])', 2),
        (WEIGHTED, weighted_count()),
    ],
)
def test_counts(text, expected):
    assert count(parse(text)) == expected


def test_aztec_rectangles():
    for text in ("aztec(2,3)", "aztec(2, n=3)", "aztec(n=3, m=2)"):
        assert parse(text) == aztec(2, 3)
    assert parse("aztec(n=3)") == aztec(3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("aztec(1,2,n)", r"write aztec\(n\) or aztec\(m, n\)"),
        ("aztec(m=2)", r"write aztec\(n\) or aztec\(m, n\)"),
        ("aztec(n).weighted(left=2)", r"write weighted\(\[horizontal\], \[vertical\]\)"),
        ("hexagon(n).weighted(horizontal=2)", r"write weighted\(\[left\], "),
    ],
)
def test_wrong_arguments_are_refused_before_any_values(text, message):
    with pytest.raises(LozengeError, match=message):
        Family(text)


def test_a_walk_takes_the_weights_of_its_own_lattice():
    with pytest.raises(LozengeError, match="horizontal"):
        parse('polygon("E2 N2 W2 S2").weighted(left=2)')


def test_weights_can_be_left_out():
    ((question, _),) = Quantity("aztec(n).weighted(horizontal=n)").unweighted().at({"n": 2}).powers
    assert question.subject == aztec(2)


def test_any_region_reads_back_as_notation():
    rng = random.Random(5)
    staircase = parse('polygon("E12 (N W)12 S12")')
    shapes = [rectangle(7, 6), aztec(3, 5), aztec(4, 1), staircase, staircase | aztec(2)]
    for shape in shapes * 30:
        share = rng.choice([1, 0.98, 0.9, 0.6])
        region = cells(cell for cell in shape if rng.random() < share).rotated(rng.randrange(4))
        region = region.translated(rng.randint(-3, 3), rng.randint(-3, 3))
        region = region.weighted(rng.choice([1, [1, 2, 3], lambda x, y: x * x + y * y]))
        assert parse(to_notation(region)) == region
    assert parse(to_notation(cells())) == cells()


@pytest.mark.parametrize(
    "text",
    [
        WEIGHTED,
        "rectangle(8,8) - cells([[0,0],[7,7]])",
        "rectangle(8,8) - cells(rows=[[6,6,7],[7,6,7]])",
        'cells(aztec(9), weights=[[0,0,1,0,"2"]])',
    ],
)
def test_notation_comes_back_as_it_was(text):
    assert to_notation(cells(parse(text))) == text


@pytest.mark.parametrize("format", ["json", "notation", "graph", "edges"])
def test_files_keep_the_weights(cli, format):
    status, out, err = cli("convert", WEIGHTED, "--to", format)
    assert (status, err) == (0, "")
    assert cli("count", "-", stdin=out.encode()).out == f"{weighted_count()}\n"


@pytest.mark.parametrize("format", ["vax", "ultimate"])
def test_other_files_say_that_they_lose_them(tmp_path, format):
    with pytest.warns(LozengeWarning, match="cannot hold weights"):
        save(parse(WEIGHTED), tmp_path / "region", format)
    assert load(tmp_path / "region") == rectangle(4, 3)


def test_only_weights_need_version_2(cli, tmp_path):
    assert cli("convert", "rectangle(2,1)").out == (
        '{"format":"lozenge-cells","version":1,"rows":[[0,0,1]]}\n'
    )
    out = cli("convert", "rectangle(2,1).weighted(3)").out
    assert (
        out == '{"format":"lozenge-cells","version":2,"rows":[[0,0,1]],"weights":[[0,0,1,0,"3"]]}\n'
    )
    for version, cure in (("1", 'write "version": 2'), ("3", "upgrade")):
        assert cure in cli("count", "-", stdin=out.replace(":2", f":{version}").encode()).err
    tiling, path = sample(parse(WEIGHTED), seed=1), tmp_path / "tiling.json"
    save(tiling, path)
    record = json.loads(path.read_text())
    assert (record["region"]["version"], load(path)) == (2, tiling)
    record |= {"q": "1/2", "symmetry": "half", "free": "N"}
    assert json.loads(cli("convert", "-", stdin=json.dumps(record).encode()).out) == record


def test_dominoes_are_no_solid(tmp_path):
    with pytest.raises(LozengeError, match="dominoes make no such cubes"):
        save(sample(aztec(1), seed=1), tmp_path / "tiling.stl")
