"""Absurd input is refused before it is built. Each command runs under a cap on its memory."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from lozenge import LimitError, PlanePartitions, hexagon, load, sample

resource = pytest.importorskip("resource")

MEMORY = 1500 * 2**20
MILLIONS = 5_000_000


def two_rows(last):
    rows = [[0, 0, last], [1, 0, last]]
    return json.dumps({"format": "lozenge-region", "version": 1, "rows": rows})


FILES = {
    "long rows": lambda: two_rows(99_999_999),
    "a long hexagon": lambda: two_rows(99_999_998),
    "edges": lambda: "1 2\n" * MILLIONS,
    "printed edges": lambda: "[" + "(1, 2), " * MILLIONS + "]",
    "edges in JSON": lambda: (
        '{"format":"lozenge-graph","version":1,"edges":[' + "[1,2]," * MILLIONS + "[1,2]]}"
    ),
    "squares": lambda: ("X" * 7000 + "\n") * 7000,
    "triangles": lambda: ("AV" * 3500 + "A\n" + "VA" * 3500 + "V\n") * 3500,
    "letters": lambda: ("AVX" * 2333 + "\n") * 7000,
    "nested GML": lambda: "graph [ " + "a [ " * 5000 + "b 1 " + "] " * 5001,
    "vertices in sparse6": lambda: ":~~~~~~~~",
    "vertices in DIMACS": lambda: "p edge 999999999999 0\n",
}


def capped(*words):
    return subprocess.run(
        [sys.executable, "-m", "lozenge", *words],
        capture_output=True,
        text=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY)),
        timeout=120,
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", FILES)
def test_files(name):
    Path("huge").write_text(FILES[name]())
    outcome = capped("count", "huge")
    assert outcome.returncode == 2 and "past the limit" in outcome.stderr
    assert outcome.stderr.count("\n") == 1


@pytest.mark.parametrize("words", [["count", "--q"], ["convert", "--to", "notation"], ["prob"]])
def test_other_work_on_a_long_hexagon(words):
    Path("huge").write_text(FILES["a long hexagon"]())
    assert "boundary has 100,000,002 edges" in capped(*words, "huge").stderr


def test_a_billion_samples(cli):
    assert "ask for fewer" in cli("sample", "hexagon(2)", "-n", 10**9).err
    for draw in (lambda n: sample(hexagon(2), n), PlanePartitions(2, 2, 2).sample):
        with pytest.raises(LimitError, match="ask for fewer"):
            draw(10**9)


def test_force_lifts_the_limit_on_reading(monkeypatch):
    monkeypatch.setattr("lozenge.base.limits.MAX_BYTES", 1e6)
    Path("path.txt").write_text("".join(f"{i} {i + 1}\n" for i in range(9999)))
    with pytest.raises(LimitError, match="reading this file"):
        load("path.txt")
    assert len(load("path.txt", force=True)) == 10_000
