"""The commands: what they print, where, and with what exit status."""

import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from plain import COMMAND, FIGURE_1_3

from lozenge import Tiling, cored, load
from lozenge.cli.commands.table import LOZENGE
from lozenge.formats.files import loads


def test_count(cli):
    assert cli("count", FIGURE_1_3) == (0, "230460612503666688\n", "")
    assert cli("count", "R([2],[2],1)", "-m", "paths", "hexagon(2,2,2)").out == "75/2\n20\n"
    assert cli("count", "--factor", "H(2,2,2,l=[1,3])").out == "2^4 * 7\n"
    assert cli("count", "--log", "hexagon(1,1,1)").out == "0.693147180559945\n"
    assert cli("count", "--q", "hexagon(1,1,2)").out == "1 + q + q**2\n"
    assert cli("count", "--q", "--factor", "2x2x2").out == "[4]^2 [5] / [2]^2\n"
    record = json.loads(cli("count", "--json", "-", stdin=b"AVA\nVAV").out)
    assert (record["count"], record["method"]) == ("2", "formula")


def test_an_untileable_region_counts_zero_and_says_why(cli):
    assert cli("count", "H(5,5,3)") == (
        0,
        "0\n",
        "note: no tiling: 3 more up triangles than down\n",
    )
    assert cli("count", "--log", "H(5,5,3)")[:2] == (0, "-inf\n")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("count hexagon(2,2,2) hexagon(2,2)", "missing"),
        ("count missing.json", "neither a file nor a region"),
        ("count .", "cannot read"),
        ("count hexagon(2,2,2) --method guess", "choose from auto"),
        ("count hexagon(2,2,2) --log --factor", "do not go together"),
        ("count hexagon(2,2,2) --nonsense", "--help"),
        ("count cored(2,2,1) --q", "no volume"),
        ("count hexagon(2,2,2) --q 0.9", "--q takes no value"),
        ("count 3 3", "3 sides or 6"),
        ("count hexagon(n) m=3", "has no value"),
        ("count hexagon(n) n=1..3", "sweep takes ranges"),
        ("cuont", "unknown command"),
        ("draw hexagon(2,2,2) -o x.gif", ".svg"),
        ("draw hexagon(2,2,2) -o no/x.svg", "no folder"),
        ("draw hexagon(2,2,2) -o x.svg -l paths", "needs a tiling"),
        ("draw hexagon(2,2,2) -l grid", "name a file"),
        ("convert hexagon(2,2,2) --to pdf", "json, vax, ultimate"),
        ("sample hexagon(2,2,2) -n 2 -o x.png", "one sample"),
        ("sample hexagon(2,2,2) -n -1", "at least 0"),
        ("sample H(2,2,1) -o x.json", "no tiling"),
        ("prob hexagon(2,2,2) --lozenge 1,0,3,0", "not a lozenge"),
        ("prob hexagon(2,2,2) --lozenge -9,0,-8,0", "not in the region"),
        ("poly cored(n,n,1)", "lozenge guess"),
        ("guess hexagon(2,2,2)", "no parameter"),
        ("guess --terms 1,,2", "must be a number"),
        ("sweep hexagon(a,b,2) a=1..2", "b has no range"),
        ("sweep hexagon(a,2,2) a=1-2", "a=1..9"),
        ("sweep hexagon(a,2,2) a=1..99999999999999", "limit"),
        ("verify --size 12", "limit"),
        ("partitions count 2 2 2 -s ASM", "TSSCPP"),
        ("partitions count 2 -2 2", "at least 0"),
        ("serve --port 70000", "65535"),
    ],
)
def test_bad_input(cli, line, message):
    status, out, err = cli(*line.split())
    assert (status, out, os.listdir()) == (2, "", [])
    assert message in err
    assert err.count("\n") == 1


@pytest.mark.parametrize("name", [*LOZENGE.commands, "partitions series", ""])
def test_help(cli, name):
    status, out, _ = cli(*name.split(), "--help")
    assert status == 0
    assert out.startswith(f"usage: lozenge {name}")


def test_a_missing_extra_gives_its_install_command(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    assert 'pip install ".[web]"' in cli("serve").err


def test_force_is_offered_only_where_it_exists(cli, monkeypatch):
    monkeypatch.setattr("lozenge.base.limits.MAX_BYTES", 1)
    assert "pass --force" in cli("count", "hexagon(2,2,2)", "--method", "paths").err
    for line in [
        ("partitions", "list", 2, 2, 2),
        ("draw", "hexagon(2,3,2)", "-l", "heights", "-o", "heights.svg"),
        ("convert", "hexagon(2)", "--to", "edges"),
    ]:
        assert "pass --force" in cli(*line).err
        assert cli(*line, "--force").status == 0
    status, _, err = cli("atlas", "hexagon")
    assert (status, "past the limit" in err, "--" in err) == (2, True, False)


def test_a_cure_names_only_flags_that_the_command_has(cli, monkeypatch):
    monkeypatch.setattr("lozenge.base.limits.MAX_SECONDS", 0)
    assert "use --log or --factor" in cli("count", "hexagon(9)").err
    refusal = cli("prob", "hexagon(9)", "--lozenge", "1,0,2,0").err
    assert "use a smaller region, or pass --force" in refusal


def test_convert(cli):
    assert cli("convert", "hexagon(1,1,1)", "--to", "vax") == (0, "AVA\nVAV\n", "")
    cli("convert", "cored(2,2,1)", "-o", "shape.VAX")
    cli("convert", "shape.VAX", "--to", "ultimate", "-o", "shape")
    assert load("shape") == cored(2, 2, 1)
    assert "cannot hold weights" in cli("convert", "R([1],[1],1)", "--to", "vax").err


def test_sample_and_draw(cli):
    lines = cli("sample", "cored(2,2,1)", "-n", 3, "--seed", 5).out.splitlines()
    assert [loads(line.encode()).seed for line in lines] == [5] * 3
    assert json.loads(lines[0])["method"] == "cuts+coupling"
    cli("sample", "cored(2,2,1)", "--seed", 5, "-o", "one.json")
    assert isinstance(load("one.json"), Tiling)
    assert Path("one.json").read_text() == lines[0] + "\n"
    assert "\\___\\" in cli("draw", "one.json").out
    assert "the seed was" in cli("sample", "hexagon(2,2,2)", "-o", "one.svg").err


def test_prob(cli):
    assert cli("prob", "hexagon(4,3,3)", "--lozenge", "4,3,4,2").out == "1/3\n"
    assert (
        cli("prob", "hexagon(4,3,3)", "--lozenge", "4,3,4,2", "--float").out
        == "0." + "3" * 15 + "\n"
    )
    header, *rows = cli("prob", "hexagon(2,2,2)").out.splitlines()
    assert header == "x,y,x2,y2,probability"
    assert sum(Fraction(row.split(",")[4]) for row in rows) == 12
    cli("prob", "hexagon(2,2,2)", "-o", "direct.svg")
    cli("prob", "hexagon(2,2,2)", "-o", "table.csv")
    cli("draw", "hexagon(2,2,2)", "--heat", "table.csv", "-o", "again.svg")
    assert Path("direct.svg").read_text() == Path("again.svg").read_text()


def test_partitions(cli):
    assert cli("partitions", "count", 6, 6, 6, "--symmetry", "tsscpp").out == "7\n"
    assert cli("partitions", "count", 2, 3, 2, "-s", "SPP")[:2] == (0, "0\n")
    assert cli("partitions", "list", 1, 2, 1).out == "[[0, 0]]\n[[1, 0]]\n[[1, 1]]\n"
    assert cli("partitions", "sample", 2, 2, 2, "-s", "TSSCPP").out == "[[2, 1], [1, 0]]\n"
    assert json.loads(cli("partitions", "series", 1, 1, 2, "--json").out) == ["1", "1", "1"]
    assert cli("partitions", "count", 1, 1, 1, "--log").out == "0.693147180559945\n"
    assert cli("partitions", "total", 6).out == "48\n"


def test_counting_imports_nothing_heavy():
    script = (
        f"import sys, lozenge.cli.main as m; m.run(['count', {FIGURE_1_3!r}]); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {
        "scipy",
        "numba",
        "matplotlib",
        "rich",
        "PIL",
        "lozenge.counting.paths.determinant",
    } & set(loaded)


def test_a_closed_pipe_ends_quietly():
    line = [*COMMAND, "partitions", "list", "9", "9", "9"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize(
    ("region", "flag", "tile"),
    [("hexagon(2)", "--lozenge", "1,0,2,0"), ("rectangle(4,4)", "--domino", "0,0,1,0")],
)
def test_all_probabilities_state_their_conditions(cli, region, flag, tile):
    line = ["prob", region, "--q", "2", "--symmetry", "horizontal", "--fix", tile]
    stated = {"symmetry": "horizontal", "q": "2", "fixed": [json.loads(f"[{tile}]")]}
    table = cli(*line, "--json").out
    assert stated.items() < json.loads(table).items()
    assert stated.items() < json.loads(cli(*line, flag, tile, "--json").out).items()
    assert cli("draw", region, "--heat", "-", "-o", "a.svg", stdin=table.encode()) == (0, "", "")
    cli(*line, "-o", "a.svg")
    assert f"symmetry = horizontal, q = 2, fixed = ({tile})" in Path("a.svg").read_text()
    cli(*line, "-o", "a.svg", "--title", "Mine")
    assert "q = 2" not in Path("a.svg").read_text()
