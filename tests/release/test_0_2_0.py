"""What release 0.2.0 promised. It wrote everything in saved-0.2.0/: never write that again."""

import csv
import hashlib
import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

from lozenge import (
    PlanarGraph,
    aztec,
    centred,
    draw,
    load,
    parse,
    rectangle,
    sample,
    save,
    sweep,
    tilings,
)

SAVED = Path(__file__).parent / "saved-0.2.0"
RING = aztec(3) - centred(rectangle(2, 2))
PRISM = PlanarGraph(
    [("a", "b", Fraction(1, 2)), *map(tuple, ["bc", "ca", "de", "ef", "fd", "ad", "be", "cf"])]
)


def saved_json(name):
    return json.loads((SAVED / name).read_text())


@pytest.mark.parametrize(("region", "options", "digest"), saved_json("seeds.json"))
def test_a_seed_keeps_its_tiling(region, options, digest):
    subject = load(SAVED / region) if region.endswith(".json") else parse(region)
    tiling = sample(subject, 2, seed=3, **options)[1]
    assert hashlib.sha256(repr(tuple(tiling)).encode()).hexdigest()[:16] == digest


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("cells.json", RING),
        ("cells.vax", RING.translated(3, 3)),
        ("cells-notation.txt", RING),
        (
            "notation.txt",
            parse('hexagon(3).weighted(left=[[1,2]]) - dents("S",[2]) - dents("N",[1])'),
        ),
        ("graph.json", PRISM),
        ("edges.txt", PRISM),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_regions_and_graphs(name, expected):
    assert load(SAVED / name) == expected


@pytest.mark.parametrize("name", ["dominoes.json", "free-dominoes.json"])
def test_domino_tilings(name):
    tiling = load(SAVED / name)
    assert (list(map(list, tiling)), tiling.seed) == (saved_json(name)["dominoes"], 5)


def test_a_matching():
    matching = load(SAVED / "matching.json")
    assert (matching.graph, matching.seed) == (PRISM, 5)
    assert list(map(list, matching)) == saved_json("matching.json")["edges"]


def test_a_file_of_many_tilings():
    assert [load(SAVED / "three-dominoes.jsonl", i) for i in range(3)] == sample(RING, 3, seed=5)


@pytest.mark.parametrize(
    "name", ["cells.json", "dominoes.json", "free-dominoes.json", "graph.json", "matching.json"]
)
def test_what_it_could_write_is_written_so_that_it_can_read_it(name):
    save(load(SAVED / name), name)
    assert json.loads(Path(name).read_text()) == saved_json(name)


@pytest.mark.parametrize(
    ("subject", "name"),
    [("rectangle(4,3)", "domino-heat.csv"), (SAVED / "graph.json", "edge-heat.csv")],
    ids=["dominoes", "edges"],
)
def test_a_probability_table(cli, subject, name):
    value = PRISM if name == "edge-heat.csv" else parse(subject)
    listed = [(tiling, getattr(tiling, "weight", 1)) for tiling in tilings(value)]
    total = sum(weight for _, weight in listed)
    chances = {edge[:2]: 0 for edge in getattr(value, "edges", ())}  # in the order of the file
    for tiling, weight in listed:
        for tile in tiling:
            chances[tile] = chances.get(tile, 0) + Fraction(weight) / total
    draw(value, "expected.svg", heat=chances)
    assert cli("draw", subject, "--heat", SAVED / name, "-o", "h.svg").status == 0
    assert Path("h.svg").read_text() == Path("expected.svg").read_text()


@pytest.mark.parametrize("name", ["sweep.csv", "sweep.jsonl", "sweep.tex"])
def test_a_sweep_widens(name):
    shutil.copy(SAVED / name, name)
    assert len(sweep("rectangle(m,n)", {"m": range(1, 5), "n": range(1, 3)}, name, jobs=1)) == 2
    lines = Path(name).read_text().splitlines()
    if name.endswith(".tex"):
        counts = [line.split(" & ")[2].strip("$") for line in lines[1:-1]]
    else:
        rows = csv.DictReader(lines) if name.endswith(".csv") else map(json.loads, lines)
        counts = [row["count"] for row in rows]
    assert counts == ["0", "1", "1", "2", "0", "3", "1", "5"]  # two rows give Fibonacci's numbers
