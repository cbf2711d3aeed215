"""Every option is used or refused: the whole table of commands, options and kinds of subject."""

import shlex
from pathlib import Path
from typing import get_args

import pytest

from lozenge import centred, hexagon, rectangle, sample, save
from lozenge.cli.commands.table import LOZENGE
from lozenge.cli.parser import Group, parameters

HOLED = "hexagon(3) - centred(hexagon(1))"
REGIONS = [
    f"'{HOLED}'",
    "'hexagon(2).weighted(left=2)'",
    "'rectangle(4,4)'",
    "graph.txt",
    "tiling.json",
    "dominoes.json",
    "matrix.txt",
]
FAMILIES = [
    "'hexagon(n,2,2)'",
    "'rectangle(2,2n)'",
    "'count(hexagon(n,1,2))/count(hexagon(n,1,1))'",
]
SUBJECTS = {
    "count": [*REGIONS, "'count(hexagon(3)) / count(hexagon(2))'"],
    **dict.fromkeys(["explain", "prob", "heights", "draw", "convert"], REGIONS),
    "sample": [f"{region} --seed 5" for region in REGIONS],
    "atlas": ["", "hexagon"],
    "poly": ["'hexagon(n,2,2)'", "'B(1,2)'"],
    "verify": ["--size 1"],
    "guess": ["'hexagon(n,2,2)'", "--terms 1,2,4,8,16,32,64,128"],
    "sweep": [f"{family} n=2 --jobs 1" for family in FAMILIES],
    "partitions count": ["3 3 3"],
    "partitions list": ["2 2 2"],
    "partitions sample": ["3 3 3 --seed 5"],
    "partitions series": ["2 2 2", "2 2 2 -s SPP"],
    "partitions total": ["4"],
}
VALUES = {
    "--index": "1",
    "--where": "n>2",
    "--from": "adjacency",
    "--cell": "X",
    "--box": "3,3,5",
    "--output": "o.png",
    "--symmetry": "half",
    "--free": "N,S",
    "--method": "recurrence",
    "--seed": "6",
    "-n": "2",
    "--layers": "sides",
    "--style": "bw",
    "--title": "T",
    "--scale": "9",
    "--reference": "1",
    "--q": "1/100",
    "--fix": "1,0,2,0",
    "--height": "0",
    "--hole": "3,3",
    "--heat": "heat.csv",
    "--lozenge": "1,0,2,0",
    "--domino": "0,0,1,0",
    "--edge": "a,b",
    "--to": "edges",
    "--at": "7",
    "--size": "0",
    "--terms": "1,1,1,1,1,1",
    "--offset": "3",
    "--predict": "2",
    "--timeout": "0",
    "--format": "latex",
    "--jobs": "0",
    "--scheduler": "no://address",
}
VALUES_FOR_PARTITIONS = VALUES | {"--symmetry": "CSPP"}

NOTHING_TO_CHANGE = {
    "--force": "it only permits, and all this work is within the limits",
    "partitions list --json": "the output is JSON already, as the help says",
    "partitions sample --json": "the same",
    "sample --json": "the same",
    "partitions series 2 2 2 --orbits": "with no symmetry, each cube is an orbit",
    "draw graph.txt --style": "a graph with no matching or heat is black in every style",
    "draw graph.txt --rulers": "a small graph shows its names anyway",
}


def commands(group=LOZENGE, prefix=""):
    for name, command in group.commands.items():
        if isinstance(command, Group):
            yield from commands(command, f"{name} ")
        elif name != "serve":
            yield prefix + name, command


def options(name, command):
    """Each with a value that differs from its default."""
    values = VALUES_FOR_PARTITIONS if name.startswith("partitions") else VALUES
    for parameter in parameters(command):
        kind, spec = get_args(parameter.annotation)
        if flags := spec.flags_for(parameter.name):
            flag = max(flags, key=len)
            yield [flag] if kind is bool else [flag, values[flag]]


@pytest.fixture(autouse=True)
def files():
    ladder = zip("acegikm", "bdfhjln", "cegikmo", "dfhjlnp", strict=True)
    Path("graph.txt").write_text(
        "o p 2\n" + "".join(f"{a} {b}\n{a} {c}\n{b} {d}\n" for a, b, c, d in ladder)
    )
    Path("matrix.txt").write_text("3 2 1 1\n1 1 0 0\n")
    Path("heat.csv").write_text("x,y,x2,y2,value\n1,0,2,0,1\n")
    save(sample(hexagon(3) - centred(hexagon(1)), seed=1), "tiling.json")
    save(sample(rectangle(4, 4), seed=1), "dominoes.json")


def outcome(cli, words):
    """All that a command line gives: its status, what it prints, and what it writes."""
    printed, written = cli(*words), {}
    for path in Path().glob("o.*"):
        written[path.name] = path.read_bytes()
        path.unlink()
    if "o.png" in written:
        assert written["o.png"].startswith(b"\x89PNG"), words
    return printed, written


@pytest.mark.parametrize(
    ("name", "command"),
    [
        pytest.param(
            name, command, id=name, marks=[pytest.mark.slow] * (name in ("guess", "sweep"))
        )
        for name, command in commands()
    ],
)
@pytest.mark.slow
def test_each_option_changes_something(cli, name, command):
    given, ignored, tried = list(options(name, command)), [], 0
    draws = any(option[0] == "--style" for option in given)
    for subject in SUBJECTS[name]:
        for ending in ["", "--output o.svg"] if draws else [""]:
            line = f"{name} {subject} {ending}"
            plain = outcome(cli, shlex.split(line))
            for option in given if plain[0].status == 0 else ():
                excuses = option[0], f"{name} {option[0]}", f"{name} {subject} {option[0]}"
                if not NOTHING_TO_CHANGE.keys().isdisjoint(excuses):
                    continue
                words = shlex.split(line)
                if option[0] in words:  # its value is replaced
                    del words[words.index(option[0]) : words.index(option[0]) + 2]
                tried += 1
                if outcome(cli, words + option) == plain:
                    ignored.append(f"{line} {shlex.join(option)}")
    assert tried and not ignored, "\n".join(ignored)
