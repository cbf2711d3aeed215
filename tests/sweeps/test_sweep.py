"""Sweeps: their tables, resuming them, and running them on a cluster."""

import csv
import errno
import json
import subprocess
import sys
import time
import warnings
from pathlib import Path

import psutil
import pytest
from plain import COMMAND

import lozenge
from lozenge import LozengeError, LozengeWarning, cored, count, sweep
from lozenge.formats.tables.sweep_table import read_records, table_format

FAMILY, RANGES = "cored(a,2,k)", {"a": range(1, 4), "k": range(2)}
SLOW = ["sweep", "cored(a,a,k)", "a=30..49", "k=0..3", "--method", "paths", "-o", "slow.csv"]


def test_table(cli):
    rows = list(csv.DictReader(cli("sweep", FAMILY, "a=1..2", "k=0,1").out.splitlines()))
    assert [(row["a"], row["k"], row["count"], row["status"]) for row in rows] == [
        ("1", "0", "", "invalid"),
        ("1", "1", "", "invalid"),
        ("2", "0", "20", "ok"),
        ("2", "1", "54", "ok"),
    ]
    assert [rows[3][key] for key in ("method", "factorization", "largest_prime")] == [
        "formula",
        "2 * 3^3",
        "3",
    ]
    assert (
        json.loads(cli("sweep", "hexagon(a,a,a)", "a=90000", "--json").out)["status"] == "refused"
    )


@pytest.mark.parametrize("name", ["table.csv", "table.jsonl", "table.tex"])
def test_resuming_from_every_cut(name):
    path = Path(name)
    sweep(FAMILY, RANGES, path)
    whole = path.read_bytes()
    for size in [
        *range(0, len(whole), 5),
        *(i + j for i, c in enumerate(whole) if c == 10 for j in (0, 1)),
    ]:
        path.write_bytes(whole[:size])
        sweep(FAMILY, RANGES, path, jobs=1)
        assert path.read_bytes() == whole
    assert sweep(FAMILY, RANGES, path) == []


@pytest.mark.parametrize("name", ["table.csv", "table.jsonl", "table.tex"])
def test_another_sweep_s_file_is_left_alone(name):
    sweep(FAMILY, RANGES, name, jobs=1)
    Path("notes").write_text("my notes")
    for family, ranges, path in [
        ("cored(a,4,k)", RANGES, name),
        ("cored(b,2,k)", {"b": range(1, 4), "k": range(2)}, name),
        (FAMILY, RANGES, "notes"),
    ]:
        before = Path(path).read_bytes()
        with pytest.raises(LozengeError, match="other than this sweep"):
            sweep(family, ranges, path)
        assert Path(path).read_bytes() == before


def test_a_fingerprint_that_is_not_text_is_refused():
    (row,) = sweep("hexagon(a,1,1)", {"a": 1}, jobs=1)
    Path("table.jsonl").write_text(json.dumps(row | {"sweep": []}) + "\n")
    with pytest.raises(LozengeError, match="another family or method"):
        sweep("hexagon(a,1,1)", {"a": 1}, "table.jsonl", jobs=1)


def wait_for_rows(number):
    deadline = time.monotonic() + 60
    while not Path("slow.csv").exists() or Path("slow.csv").read_text().count("\n") <= number:
        assert time.monotonic() < deadline
        time.sleep(0.01)


def assert_complete():
    rows = csv.DictReader(Path("slow.csv").read_text().splitlines())
    expected = [(a, k, count(cored(a, a, k), "formula")) for a in range(30, 50) for k in range(4)]
    assert [(int(row["a"]), int(row["k"]), int(row["count"])) for row in rows] == expected


def test_a_killed_sweep_resumes_and_leaves_no_workers(cli):
    with subprocess.Popen([*COMMAND, *SLOW, "--jobs", "2"]) as process:
        wait_for_rows(5)
        workers = psutil.Process(process.pid).children()
        process.kill()
    assert Path("slow.csv").read_text().count("\n") < 80
    assert "already held" in cli(*SLOW).err
    assert_complete()
    assert len(workers) == 2
    assert all(not w.is_running() or w.status() == psutil.STATUS_ZOMBIE for w in workers)


def table_of(name):
    return [row for _, row in read_records(Path(name).read_text(), table_format(None, name))]


@pytest.mark.parametrize("name", ["table.csv", "table.jsonl", "table.tex"])
def test_widening_counts_only_the_new_rows(name):
    wider = {"a": range(6), "k": range(3)}
    sweep(FAMILY, wider, "whole" + name, jobs=1)
    sweep(FAMILY, RANGES, name, jobs=1)
    assert len(sweep(FAMILY, wider, name, jobs=1)) == 12
    assert Path(name).read_text() == Path("whole" + name).read_text()
    assert sweep(FAMILY, {"k": [1], "a": [2]}, name, jobs=1) == []
    assert len(sweep(FAMILY, {"k": [1], "a": [8]}, name, jobs=1)) == 1
    assert len(table_of(name)) == 19


def test_force_counts_refused_rows_again(monkeypatch):
    def run(**options):
        return sweep("hexagon(n)", {"n": [2]}, "t.csv", method="paths", jobs=1, **options)

    monkeypatch.setattr("lozenge.base.limits.MAX_SECONDS", 1e-9)
    assert (run()[0]["status"], run()) == ("refused", [])
    assert run(force=True)[0]["count"] == "20"
    assert [row["count"] for row in table_of("t.csv")] == ["20"]


MACMAHON = ["2", "20", "980", "232848", "267227532", "1478619421136", "39405996318420160"]


def as_a_spreadsheet_saves(name, delimiter, changes):
    rows = [[*row, "remark"] for row in csv.reader(Path(name).read_text().splitlines())]
    with open(name, "w", encoding="utf-8-sig", newline="") as stream:
        writer = csv.writer(stream, delimiter=delimiter, quoting=csv.QUOTE_ALL)
        writer.writerows([[changes.get(cell, cell) for cell in row] for row in rows] + [[]])


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    "changes",
    [{}, {"232848": "232,848", "1478619421136": "1.47862E+12"}, {MACMAHON[6]: "39405996318420200"}],
    ids=["whole", "reformatted", "rounded"],
)
def test_a_file_that_a_spreadsheet_saved(cli, delimiter, changes):
    sweep("hexagon(n)", {"n": range(1, 8)}, "t.csv", jobs=1)
    as_a_spreadsheet_saves("t.csv", delimiter, changes)
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert len(sweep("hexagon(n)", {"n": range(1, 9)}, "t.csv", jobs=1)) == 1 + len(changes)
    assert ["damaged" in str(warning.message) for warning in caught] == [True] * bool(changes)
    assert [(row["count"], row["remark"]) for row in table_of("t.csv")][:7] == [
        (number, "remark") for number in MACMAHON
    ]


def test_rows_record_their_version_and_quotients_are_exact():
    (row,) = sweep("count(hexagon(n)) / count(hexagon(n,n,1))**2", {"n": [3]}, jobs=1)
    assert (row["count"], row["factorization"]) == ("49/20", "2^-2 * 5^-1 * 7^2")
    assert row["version"] == lozenge.__version__
    (row,) = sweep("2 * count(hexagon(n)) / count(H(n,n,1))", {"n": [3]}, jobs=1)
    assert (row["status"], "divides by" in row["note"]) == ("invalid", True)


def test_a_file_that_cannot_be_locked(monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.lockf", refuse)
    with pytest.warns(LozengeWarning, match="cannot be locked"):
        assert len(sweep(FAMILY, RANGES, "t.csv", jobs=1)) == 6


def test_a_script_with_no_guard_and_flint_s_threads():
    Path("script.py").write_text(
        "import flint, lozenge\n"
        "flint.ctx.threads = 2\n"
        "lozenge.count(lozenge.hexagon(60), 'paths')\n"
        "rows = lozenge.sweep('hexagon(n)', {'n': [5, 70, 71]}, method='paths', jobs=2)\n"
        "print(rows[0]['count'])"
    )
    result = subprocess.run([sys.executable, "script.py"], capture_output=True, timeout=100)
    assert (result.stdout, result.stderr) == (b"267227532\n", b"")


def test_a_row_that_kills_its_worker_is_marked():
    line = [
        "sweep",
        "hexagon(n)",
        "n=2,700,3",
        "-m",
        "paths",
        "--force",
        "-j",
        "1",
        "-o",
        "slow.csv",
    ]
    with subprocess.Popen([*COMMAND, *line], stderr=subprocess.PIPE, text=True) as process:
        wait_for_rows(1)
        (worker,) = psutil.Process(process.pid).children()
        spent = worker.cpu_times().user
        while worker.cpu_times().user < spent + 0.2:
            time.sleep(0.02)
        worker.kill()
        assert "n=700 is marked as failed: its worker was killed" in process.stderr.read()
    assert [row["count"] or row["status"] for row in table_of("slow.csv")] == [
        "20",
        "failed",
        "980",
    ]
