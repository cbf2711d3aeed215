"""What release 0.1.0 promised. It wrote everything in saved-0.1.0/: never write that again."""

import base64
import csv
import hashlib
import json
import re
import shutil
from fractions import Fraction
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
from plain import plain_count, plain_tilings

import lozenge
from lozenge import PlanePartitions, R, Region, cored, hexagon, load, parse, sample, sweep
from lozenge.web.actions import perform

SAVED = Path(__file__).parent / "saved-0.1.0"
TILING = json.loads((SAVED / "tiling.json").read_text())


@pytest.mark.parametrize(
    ("region", "options", "digest"), json.loads((SAVED / "seeds.json").read_text())
)
def test_a_seed_keeps_its_tiling(region, options, digest):
    tiling = sample(parse(region), 2, seed=3, **options)[1]
    assert hashlib.sha256(repr(tiling.lozenges).encode()).hexdigest()[:16] == digest


def test_a_seed_keeps_its_plane_partition():
    assert PlanePartitions(4, 4, 4, "CSPP").sample(seed=3).rows == ((3, 3, 3, 0),) * 3 + (
        (0, 0, 0, 0),
    )
    assert PlanePartitions(3, 4, 5).sample(seed=3).rows == (
        (5, 5, 4, 2),
        (4, 3, 0, 0),
        (4, 2, 0, 0),
    )


@pytest.mark.filterwarnings("error")
def test_regions_and_tilings():
    assert load(SAVED / "region.json") == R([2], [2], 1)
    assert load(SAVED / "gap.vax") == hexagon(1, 1, 1) | hexagon(2, 2, 2).translated(0, 4)
    assert load(SAVED / "petrov-shape.json") == cored(2, 2, 1)
    for name in ("tiling.json", "petrov-tiling.json"):
        tiling = load(SAVED / name)
        assert (tiling.region, list(map(list, tiling))) == (cored(2, 2, 1), TILING["lozenges"])
    assert load(SAVED / "tiling.json").seed == 5


def test_the_probability_table(cli):
    listed = plain_tilings(hexagon(2, 2, 2))
    chances = {p: Fraction(sum(p in t for t in listed), 20) for t in listed for p in t}
    lozenge.draw(hexagon(2, 2, 2), "expected.svg", heat=chances)
    assert cli("draw", "hexagon(2,2,2)", "--heat", SAVED / "heat.csv", "-o", "h.svg").status == 0
    assert Path("h.svg").read_text() == Path("expected.svg").read_text()


def counts_in(path):
    lines = Path(path).read_text().splitlines()
    if path.endswith(".tex"):
        assert lines[-1] == r"\end{tabular}"
        return [re.sub(r"\D", "", line.split(" & ")[2]) for line in lines[1:-1]]
    rows = csv.DictReader(lines) if path.endswith(".csv") else map(json.loads, lines)
    return [row["count"] for row in rows]


def cored_counts(last):
    return [
        "" if a % 2 else str(plain_count(Region(cored(a, 2, k))))
        for a in range(1, last + 1)
        for k in range(3)
    ]


@pytest.mark.parametrize("name", ["sweep.csv", "sweep.jsonl", "sweep.tex"])
def test_a_half_finished_sweep_resumes(name):
    shutil.copy(SAVED / name, name)
    assert len(sweep("cored(a,2,k)", {"a": range(1, 5), "k": range(3)}, name, jobs=1)) == 7
    assert counts_in(name) == cored_counts(4)


def test_a_workbench_address():
    state = dict(parse_qsl((SAVED / "address.txt").read_text().strip().lstrip("#")))
    assert "<svg" in perform("show", json.dumps(state).encode())["svg"]
    saved = perform("export", json.dumps({**state, "format": "json"}).encode())["base64"]
    assert json.loads(base64.b64decode(saved))["lozenges"] == TILING["lozenges"]


@pytest.mark.parametrize("name", ["sweep.csv", "sweep.jsonl", "sweep.tex"])
def test_a_half_finished_sweep_widens(name):
    shutil.copy(SAVED / name, name)
    assert len(sweep("cored(a,2,k)", {"a": range(1, 7), "k": range(3)}, name, jobs=1)) == 13
    assert counts_in(name) == cored_counts(6)
    assert Path(name).read_text().count("0.1.0") == 5


def test_a_file_of_many_tilings():
    assert [load(SAVED / "three-tilings.json", i) for i in range(3)] == sample(
        cored(2, 2, 1), 3, seed=5
    )
