"""Each field of the page's state, in each view and saved file, is used or gets a note."""

import base64
import json
import zlib
from fractions import Fraction
from pathlib import Path

import pytest

from lozenge import Tiling, hexagon, sample
from lozenge.formats.files import loads
from lozenge.web.packing import packed
from lozenge.web.pool import _answer

VIEWS = ("region", "tiling", "solid", "heat", "cut")
SAMPLED = ("tiling", "solid")


def ask(action, **state):
    return _answer(action, json.dumps(state).encode())[1]


def saved(**state):
    answer = ask("export", **state)
    return base64.b64decode(answer["base64"]), " ".join(answer["notes"])


@pytest.mark.parametrize(
    ("field", "value", "used_in", "noted_in"),
    [
        ("values", "a=2", VIEWS, ()),
        ("values", "a=3,z=1", (), VIEWS),
        ("seed", 2, SAMPLED, ()),
        ("q", "1/9", (*SAMPLED, "heat"), ()),
        ("symmetry", "horizontal", (*SAMPLED, "heat"), ("cut",)),
        ("paths", "south", ("tiling",), ()),
        ("kind", "left", ("heat",), ()),
        ("forced", True, ("region", "tiling"), ()),
        ("vertebrae", True, ("region",), ()),
        ("palette", "bw", VIEWS, ()),
        ("free", "N", (), VIEWS),
    ],
)
def test_a_field_acts_in_just_the_views_that_show_its_control(field, value, used_in, noted_in):
    """The region is a hexagon, with a forced lozenge above it and one below."""
    region = "hexagon(3,a,a) | Region([[3,2*a+2],[3,2*a+1],[3,-2],[3,-3]])"
    for view in VIEWS:
        state = {"region": region, "values": "a=3", "view": view}
        before, after = ask("show", **state), ask("show", **state | {field: value})
        assert not before.pop("notes")
        assert bool(after.pop("notes")) == (view in noted_in)
        assert "error" not in after and (after != before) == (view in used_in)


@pytest.mark.parametrize(
    ("state", "note"),
    [
        ({"view": "region", "forced": True, "symmetry": "third"}, "not used for Forced"),
        ({"view": "tiling", "forced": True, "symmetry": "third"}, "not used for Forced"),
        ({"view": "cut", "symmetry": "third"}, "not used for the cut"),
        ({"view": "tiling", "tiling": True, "symmetry": "third"}, "from a file"),
        ({"view": "solid", "tiling": True, "q": "2"}, "from a file"),
    ],
)
def test_what_cannot_be_used_gets_a_note(state, note):
    state = {"region": "hexagon(2)", **state}
    if "tiling" in state:
        state["tiling"] = packed(sample(hexagon(2), seed=1))
    assert note in " ".join(ask("show", **state)["notes"])
    assert note in saved(**state, format="svg")[1]


@pytest.mark.parametrize(
    ("state", "error"),
    [
        ({"values": "a=2.5"}, "cannot read the value"),
        ({"values": "a=1234567890"}, "cannot read the value"),
        ({"values": "a"}, "cannot read the value"),
        ({"values": "a=1,a=2"}, "two values"),
        ({"view": "heat", "q": "0"}, "above 0"),
        ({"view": "tiling", "q": "x", "symmetry": "half"}, "q must be a number"),
        ({"view": "heat", "symmetry": "third"}, "lacks the symmetry"),
        ({"view": "cut", "symmetry": "third"}, "lacks the symmetry"),
    ],
)
def test_what_is_malformed_is_refused(state, error):
    assert error in ask("show", region="hexagon(a,2,2)", **state)["error"]


def test_the_count_and_the_formula_say_what_they_count():
    state = {"region": "hexagon(1,n,n)", "values": "n=3", "symmetry": "horizontal", "q": "2"}
    counted, found = ask("count", **state), ask("formula", **state)
    assert counted["count"] == "8"  # one path of six steps, whose first half settles the rest
    assert "the symmetry horizontal" in found["remarks"][0] and "2^{n}" in found["latex"]
    assert "q is not used" in counted["notes"][0] and "q is not used" in found["notes"][0]


@pytest.mark.parametrize("view", VIEWS)
def test_a_file_holds_what_is_shown_or_says_what_it_holds(view):
    state = {"region": "hexagon(2)", "view": view}
    for format in ("svg", "tikz"):
        assert ("flat tiling" in saved(**state, format=format)[1]) == (view == "solid")
    for format in ("obj", "stl"):
        assert ("tiling of the 3D view" in saved(**state, format=format)[1]) != (view in SAMPLED)
    for format in ("json", "ultimate", "vax", "notation"):
        data, notes = saved(**state, format=format)
        if (view, format) == ("heat", "json"):
            assert b"probabilities" in data and not notes
        elif view in SAMPLED and format in ("json", "ultimate"):
            assert isinstance(loads(data), Tiling)
        else:
            assert loads(data).is_congruent(hexagon(2))
            assert ("only" in notes) == (view != "region")
            if view not in SAMPLED:
                assert "the symmetry" in saved(**state, symmetry="half", format=format)[1]


@pytest.mark.parametrize("region", ["hexagon(2,3,2)", "aztec(2)"])
def test_saved_probabilities_are_those_of_the_command(region, cli):
    assert saved(region=region, view="heat", format="json")[0].decode() == (
        cli("prob", region, "--json").out
    )


def test_readouts_and_the_saved_file_agree_and_can_be_drawn(cli):
    """The box of side 1 is empty with weight 1, or full with weight q."""
    state = {"region": "hexagon(1)", "view": "heat", "q": "3", "symmetry": "third"}
    data, notes = saved(**state, format="json")
    record = json.loads(data)
    assert (record["q"], record["symmetry"], notes) == ("3", "third", "")
    chances = {tuple(row["lozenge"]): row["probability"] for row in record["probabilities"]}
    assert (chances[0, 1, 0, 0], chances[2, 1, 2, 0]) == ("1/4", "3/4")
    assert ask("show", **state)["readouts"]["texts"] == [
        "lozenge (0, 1, 0, 0): probability 0.2500000000",
        "lozenge (2, 1, 2, 0): probability 0.7500000000",
    ]
    Path("heat.json").write_bytes(data)
    assert cli("draw", "hexagon(1)", "--heat", "heat.json", "-o", "heat.svg").status == 0


def test_the_probabilities_of_a_large_region_are_saved_as_decimals():
    """A box of 1 by 1 by 700 has 701 piles, and the lozenge at one end is in just one."""
    data, notes = saved(region="hexagon(1,1,700)", view="heat", format="json")
    least = min(Fraction(row["probability"]) for row in json.loads(data)["probabilities"])
    assert least == round(Fraction(1, 701), 15) and "15 decimals" in notes


@pytest.mark.parametrize("region", ["aztec(3)", "hexagon(3)"])
@pytest.mark.parametrize("symmetry", ["", "horizontal"])
def test_q_is_used_on_both_lattices_and_with_a_symmetry(region, symmetry):
    """With so small a q, the lowest tiling is all but certain."""
    state = {"region": region, "view": "tiling", "symmetry": symmetry, "q": "1/1000000"}
    data, notes = saved(**state, format="json")
    assert (loads(data).volume, notes) == (0, "")


def test_the_readouts_of_dominoes_are_heights():
    """The middle of the smallest diamond is at -2 in the lower tiling, and a flip adds 4."""
    for q, height in [("1/1000000", -2), ("1000000", 2)]:
        texts = ask("show", region="aztec(1)", view="tiling", q=q)["readouts"]["texts"]
        assert f"point (0, 0): height {height}" in texts


def test_packed_dominoes_keep_their_meaning():
    """A byte for each domino, by its lower left cell, is 1 if it stands."""

    def opened(*stands):
        text = base64.urlsafe_b64encode(zlib.compress(bytes(stands))).decode()
        return {"region": "rectangle(3,2)", "view": "tiling", "tiling": text}

    tiling = loads(saved(**opened(1, 0, 0), format="json")[0])
    assert tiling.dominoes == ((0, 0, 0, 1), (1, 0, 2, 0), (1, 1, 2, 1))
    assert zlib.decompress(base64.urlsafe_b64decode(packed(tiling))) == bytes([1, 0, 0])
    for stands in [(0, 0, 0), (1, 1), (1, 1, 2), (1, 0, 1)]:
        assert "damaged" in ask("show", **opened(*stands))["error"]
