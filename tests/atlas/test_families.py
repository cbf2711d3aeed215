"""The families of the atlas: their regions, their formulas, and recognising them in disguise."""

import json
import random
import warnings

import pytest
from plain import moved, plain_count, reference

from lozenge import (
    LozengeError,
    LozengeWarning,
    Region,
    cored_hexagon,
    count,
    explain,
    factored,
    parse,
    remove_forced,
    rhombus,
    sample,
    save,
    shamrock,
    staircase,
    verify,
)
from lozenge.algebra.symbolic.formula import plain as plain_factor
from lozenge.atlas.families import FAMILIES
from lozenge.atlas.paper.halves import Half
from lozenge.atlas.recognition import recognise
from lozenge.counting.methods import plan
from lozenge.counting.question import Question
from lozenge.paper.statements import label_lists

pytestmark = pytest.mark.filterwarnings("ignore::lozenge.LozengeWarning")
FERN = "fern(2,2,4,[2,1,1,2])"


def test_the_reference_rows():
    for row in reference("atlas"):
        named = parse(row["region"])
        bare = Region(rows=row["rows"], weights=named.weights)  # the rows hold no weights
        assert named == bare
        for region in (named, bare):
            assert str(count(region, "formula")) == str(count(region, "paths")) == row["count"]


def with_a_forced_strip(region):
    """A row of lozenges that hangs from nothing: it is forced, and moves the region's outline."""
    y, first, _ = region.rows[0]
    start = first - 9 + (first + y) % 2
    return region | rhombus(3, 2).translated(start - (start + y) % 2, y - 4)


@pytest.mark.parametrize("family", [f for f in FAMILIES if list(f.small(0))], ids=lambda f: f.name)
def test_members_are_recognised_in_disguise(family):
    rng = random.Random(1)
    members = list(family.small(4))
    for member in rng.sample(members, 60):
        region = member.region()
        expected = count(region, "paths")
        core, weight = remove_forced(region)
        disguises = [
            (region, 1),
            (core, weight),
            (with_a_forced_strip(core) if core else core, weight),
        ]
        for disguise, scale in disguises:
            chosen = plan(Question(moved(disguise, rng)))
            assert (chosen.method, scale * chosen.value()) == ("formula", expected), member
            assert chosen.status == "proved" or member.status == "checked"


@pytest.mark.parametrize("lobes", [(1, 1, 1), (2, 1, 3)])
def test_a_shamrock_whose_forced_lozenges_no_corner_shows(lobes):
    for sides in [(0, 2, 4), (3, 0, 3), (2, 1, 0)]:
        core = remove_forced(shamrock(*sides, *lobes, 2))[0]
        assert count(moved(core, random.Random(2)), "formula") == count(core, "paths")


@pytest.mark.slow
def test_a_near_miss_is_not_recognised():
    rng, missed = random.Random(3), 0
    for family in FAMILIES:
        region = parse(family.example)
        for _ in range(12):
            place = rng.choice(sample(region, seed=rng.randrange(99)).lozenges)
            damaged = region - Region([place[:2], place[2:]])
            assert count(damaged) == count(damaged, "paths")
            missed += recognise(damaged) is None
    assert missed > 60


def test_the_two_forms_of_p_agree():
    for bar in (False, True):
        for l in label_lists(3):
            for q in label_lists(3):
                half = Half(bar, l, q, 4)
                assert (
                    half.formula().value() == half.count().value() == count(half.region(), "paths")
                )


@pytest.mark.parametrize(
    "text",
    [
        "cored_hexagon(900,701,800,333)",
        "staircase(700,900,800, weighted=True)",
        "shamrock(600,700,800,10,200,30,41)",
        "fern(600,701,800,[50,60,1,80,7])",
        "trapezoid(900, list(range(2,1300,3)) )",
        "quartered(801,900,range(3,1204,3))",
    ],
)
def test_large_members_from_their_geometry(text):
    region = parse(text)
    assert factored(moved(Region(region, weights=region.weights), random.Random(4))) == factored(
        region
    )
    assert plan(Question(with_a_forced_strip(region).rotated(1))).method == "formula"


def test_explain_names_the_family_and_its_source(cli):
    save(moved(cored_hexagon(4, 2, 6, 3), random.Random(5)), "hidden.json")
    record = json.loads(cli("explain", "hidden.json", "--json").out)
    assert (record["family"], record["status"]) == ("cored_hexagon", "proved")
    assert parse(record["members"][0]).is_congruent(cored_hexagon(4, 2, 6, 3))
    assert "math/9912053" in record["source"]
    assert "forced lozenges" in str(explain(with_a_forced_strip(staircase(3, 5, 4))))
    assert r"cored\_hexagon" in cli("explain", "hidden.json", "--latex").out


def test_a_checked_formula_says_so_everywhere(cli):
    status, out, err = cli("count", FERN, "--json")
    assert (status, json.loads(out)["status"], "not proved" in err) == (0, "checked", True)
    for flag in ("--log", "--factor"):
        assert "not proved" in cli("count", FERN, flag).err
    assert "not proved" in cli("explain", FERN).out
    assert "not proved" in cli("poly", "fern(2,2,2,[1,a,1,2])").err
    for format in ("csv", "jsonl", "latex"):
        assert "not proved" in cli("sweep", "fern(2,2,2,[1,a,1,2])", "a=2", "--format", format).out
    with warnings.catch_warnings(action="error"), pytest.raises(LozengeWarning, match="not proved"):
        count(parse(FERN))
    for line in (
        [FERN, "-m", "paths"],
        ["fern(2,2,2,[3])"],
        ["H(0,2,3) - up(1,at=0) - up(2,at=3)"],
    ):
        _, out, err = cli("count", *line, "--json")
        assert (json.loads(out)["status"], err) == ("proved", "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("trapezoid(2,[1,5])", "from 1 to n \\+ 2 = 4"),
        ("trapezoid(2,[2,2])", "twice"),
        ("staircase(3,2,1)", "from 0 to b = 2"),
        ("staircase(1,2,1,weighted=2)", "True or False"),
        ("quartered(5,2,[1,2])", "3 places, not 2"),
        ("cored_hexagon(1,1,-1,1)", "z must be at least 0"),
        ("fern(1,1,1,3)", "must be a list"),
    ],
)
def test_bad_parameters(text, message):
    with pytest.raises(LozengeError, match=message):
        parse(text)


def test_the_atlas_command(cli):
    assert len(cli("atlas").out.splitlines()) == len(FAMILIES)
    record = json.loads(cli("atlas", "trapezoid", "--json", "-o", "t.svg").out)
    assert int(record["count"]) == plain_count(parse(record["example"]))
    assert "choose from" in cli("atlas", "clover").err


def test_verify_fails_on_a_broken_family(monkeypatch):
    monkeypatch.setattr(
        "lozenge.atlas.hexagons.staircase.rising", lambda first, count: plain_factor(first)
    )
    assert list(verify(1).counterexamples) == ["Atlas: staircase"]
