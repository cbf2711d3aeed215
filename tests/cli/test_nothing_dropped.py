"""What is given is used, or else the user is told; and messages name the real cause."""

import itertools
from pathlib import Path

import pytest
from plain import plain_count

from lozenge import (
    LozengeWarning,
    Region,
    centred,
    count,
    dents,
    down,
    hexagon,
    parse,
    rectangle,
    save,
    staircase,
    triangle,
)

STEP = {"S": (0, -1), "N": (0, 1), "NW": (-1, 0), "SW": (-1, 0)}


def with_free_sides(region, sides):
    """The sum over all ways to dent the edges of the outline that face these ways."""
    cells = set(region)
    rim = [
        (x, y)
        for side in sides
        for x, y in cells
        if (x + y) % 2 == (side in ("S", "NW"))
        and (x + STEP[side][0], y + STEP[side][1]) not in cells
    ]
    subsets = (s for n in range(len(rim) + 1) for s in itertools.combinations(rim, n))
    return sum(plain_count(Region(cells - set(s))) for s in subsets if len(set(s)) == len(s))


@pytest.mark.parametrize(
    ("text", "sides", "number"),
    [
        ("staircase(2,2,2) | hexagon(1)", "NW,SW", 36),
        ("hexagon(1) | staircase(2,2,2)", "NW,SW", 36),
        ("staircase(2,2,2) & hexagon(3)", "NW,SW", 36),
        ("staircase(2,2,2) | Region([(1,0), (3,0)])", "NW,SW", 36),
        ("hexagon(1) | hexagon(1).translated(3,1)", "N,S", 10),
    ],
)
def test_a_join_has_the_joined_outline(cli, text, sides, number):
    assert with_free_sides(parse(text), sides.split(",")) == number
    assert cli("count", text, "--free", sides) == (0, f"{number}\n", "")


def test_dents_follow_the_joined_outline():
    shape, cut = staircase(2, 2, 2), dents("NW", [1])
    with pytest.warns(LozengeWarning, match="outline of the join"):
        assert (shape | hexagon(1)) - cut == shape - cut


def test_a_window_in_a_join_stays_where_the_last_release_put_it():
    joined = hexagon(3) | hexagon(3).translated(-3, 1)  # the hexagon around it starts at x = -2
    assert joined - down(1, at=1) == joined - down(1, at=1, x=2)


def test_free_sides_of_a_file_are_explained(cli):
    save(staircase(2, 2, 2), "stairs.json")
    save(rectangle(4, 4) - rectangle(2, 1).translated(1, 3), "notched.json")
    save(hexagon(2), "hexagon.json")
    assert "a side of the hexagon around it" in cli("count", "stairs.json", "--free", "NW").err
    assert "all its edges that face N" in cli("count", "notched.json", "--free", "N").err
    assert "none is freed" in cli("count", "triangle(3)", "--free", "N,S").err
    assert cli("count", "hexagon.json", "--free", "N").err == ""


def test_a_shape_off_the_centre(cli):
    frame = "hexagon(4,2,4,2,4,2)"
    offer = "centred(triangle(2)).translated(2,0)"
    assert offer in cli("count", f"{frame} - centred(triangle(2).translated(2,0))").err
    assert cli("count", f"{frame} - {offer}") == (0, "84\n", "")
    core = parse(frame) - (parse(frame) - centred(triangle(2)))
    moved = parse(f"{frame} - {offer}")
    assert moved == parse(frame) - core.translated(2, 0) == parse(repr(moved))
    assert plain_count(moved) == 84
    board = parse("rectangle(6,4) - centred(rectangle(2,2)).translated(1,0).translated(0,1)")
    assert board == rectangle(6, 4) - rectangle(2, 2).translated(3, 2)
    assert count(parse("hexagon(3,4,4) - centred(hexagon(1)).translated(1,0)")) > 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["count", "rectangle(4,4) - centred(rectangle(2,2).translated(1,0))"], "undoes"),
        (["count", "hexagon(4) - centred(hexagon(1).translated(2,0).rotated(1))"], "undoes"),
        (["count", "H(4,2,3) - centred(up(3, at=1))"], "ignores at and x"),
        (["count", 'H(4,2,3) - centred(polygon("E3 NW3 SW3", start=(2,0)))'], "start"),
        (
            ["count", '(hexagon(2) | hexagon(2).translated(5,1)) - dents("N",[1])'],
            "outline of the join",
        ),
        (["heights", "hexagon(1)", "--json", "-o", "h.csv"], "h.csv is written as json"),
        (["prob", "hexagon(1)", "--json", "-o", "p.csv"], "p.csv is written as json"),
        (["convert", "hexagon(1)", "--to", "vax", "-o", "r.json"], "r.json is written as vax"),
        (["sample", "hexagon(1)", "--json", "-o", "s.svg"], "--json has no effect"),
        (["explain", "hexagon(2)", "--symmetry", "half", "-o", "e.svg"], "shows no cut"),
    ],
)
def test_notes(cli, words, message):
    outcome = cli(*words)
    assert outcome.status == 0 and message in outcome.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["convert", "hexagon(5)", "--to", "vax", "-o", "h.png"], "does not belong in a .png file"),
        (["heights", "hexagon(5)", "--json", "-o", "h.png"], "does not go with a picture"),
        (["convert", "hexagon(2)", "--to", "vax", "-o", "h.svg"], "does not belong"),
        (["sweep", "hexagon(n)", "n=1", "--format", "csv", "-o", "h.pdf"], "does not belong"),
        (["count", "hexagon(4)", "--symmetry", "half", "--symmetry", "third"], "given twice"),
        (["count", "count(hexagon(2)) / count(hexagon(1))", "--index", "0"], "is for a file"),
        (["count", "hexagon(3) - dents(S,[1])"], 'S needs quotes, as in dents("S"'),
        (["guess", "count(hexagon(n) - dents(S,[1])) / 2"], "S needs quotes"),
        (["count", "polygon(E2 NW2 SW2)"], "a walk needs quotes"),
        (["draw", "hexagon(2)", "out.png"], "put -o before"),
        (["sample", "2", "2", "2", "out.json"], "put -o before"),
        (["count", "hexagon(3) - aztec(1)"], "mixes two lattices"),
        (["count", "aztec(3) | hexagon(1)"], "mixes two lattices"),
        (["count", "aztec(3) - [up(1, at=1)]"], "mixes two lattices"),
        (["count", "aztec(3).weighted(left=2)"], "write weighted([horizontal], [vertical])"),
        (["count", "hexagon(3) - centred(triangle(1)).rotated(3)"], "write it inside"),
        (["guess", "count(hexagon(n))**(1/2) / 2**n"], "an exponent must be a whole number"),
        (["guess", "count(hexagon(1))**(n/n/2) / 2**n"], "an exponent must be a whole number"),
        (["guess", "hexagon(2**n, 4**0.5, 1)"], "an exponent must be a whole number"),
    ],
)
def test_refusals(cli, words, message):
    outcome = cli(*words)
    assert outcome.status == 2 and message in outcome.err
    assert not list(Path().iterdir())


def test_a_side_may_come_from_a_loop():
    cuts = [dents(side, [1]) for side in ("S", "N")]
    assert parse('hexagon(2) - [dents(S, [1]) for S in ["S", "N"]]') == hexagon(2) - cuts
