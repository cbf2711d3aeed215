"""The command with another encoding, without fork, and in an interpreter that prints."""

import csv
import subprocess
from pathlib import Path

import pytest
from like_windows import WITHOUT_FORK, starting_with
from plain import COMMAND

# Windows turns \n into \r\n on the standard streams.
CONSOLE = "import sys\nfor s in sys.stdout, sys.stderr: s.reconfigure(newline='\\r\\n')\n"
NOT_UTF_8 = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


def run(environment, *words, **more):
    line = [*COMMAND, *words]
    return subprocess.run(line, env=environment, capture_output=True, timeout=60, **more)


@pytest.mark.parametrize(
    ("code", "encoding"), [("", "ascii"), (WITHOUT_FORK, "cp1252")], ids=["fork", "no fork"]
)
def test_output_is_utf_8_with_plain_line_ends(code, encoding, tmp_path_factory):
    environment = starting_with(
        code + CONSOLE, tmp_path_factory, PYTHONIOENCODING=encoding, **NOT_UTF_8
    )
    graph = "source,target\nä,中\n".encode()
    expected = "u,v,probability\nä,中,1\n".encode()
    assert run(environment, "prob", "-", input=graph).stdout == expected
    run(environment, "prob", "-", "-o", "chances.csv", input=graph)
    assert Path("chances.csv").read_bytes() == expected
    refusal = run(environment, "count", "-", input="hexagon(中)".encode())
    assert refusal.returncode == 2 and b"\r" not in refusal.stderr
    assert "中" in refusal.stderr.decode()


def test_a_picture_is_utf_8(tmp_path_factory):
    environment = starting_with("", tmp_path_factory, **NOT_UTF_8)
    run(environment, "draw", "-", "-o", "graph.svg", input="source,target\nä,中\n".encode())
    assert ">中<".encode() in Path("graph.svg").read_bytes()


@pytest.mark.parametrize(
    "code",
    [
        "print('Welcome', flush=True)",
        WITHOUT_FORK + "os.write(1, b'Welcome' * 20_000)",  # more than a pipe holds, and no \n
    ],
    ids=["a line", "a flood without fork"],
)
def test_a_sweep_whose_workers_print_as_they_start(code, tmp_path_factory):
    environment = starting_with(code, tmp_path_factory)
    result = run(environment, "sweep", "hexagon(n)", "n=1..3", "-j", "1", "-o", "table.csv")
    assert result.returncode == 0 and b"Welcome" in result.stderr
    rows = csv.DictReader(Path("table.csv").read_text().splitlines())
    assert [row["count"] for row in rows] == ["2", "20", "980"]
