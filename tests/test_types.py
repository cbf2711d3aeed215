"""What a type checker tells a user of the public interface."""

import inspect
import os
import re
import subprocess
import sys
import typing
from pathlib import Path

import pytest
from plain import ROOT

import lozenge

PROGRAM = """
from fractions import Fraction
from typing import assert_type

from lozenge import *

assert_type(sample(hexagon(3)), Tiling)
assert_type(sample(hexagon(3) - dents("S", [1]) - dents("N", [1]), seed=1, q="1/2"), Tiling)
assert_type(sample(aztec(3), 5), list[DominoTiling])
assert_type(sample(aztec(2, 3).weighted(horizontal=2) - centred(aztec(1))), DominoTiling)
assert_type(sample(PlanarGraph([(1, 2), (2, 3, "1/2")])), Matching)
assert_type(sample(parse("aztec(2)")), Tiling | DominoTiling)
assert_type(sample(cored(2, 2, 1)).region, Region)
assert_type(next(tilings(rectangle(2, 2))).region.rotated(1), Cells)
assert_type(count(hexagon(3), symmetry="half"), int | Fraction)
assert_type(probabilities(aztec(2), q=2), dict[tuple[int, int, int, int], int | Fraction])
probability(hexagon(2), [(1, 0, 2, 0)], fixed=(1, 0, 0, 0))
hexagon(2).weighted(left=[[1, 2]], right=lambda x, y: x + y)
draw(sample(aztec(2)), "a.svg", heat=probabilities(aztec(2)))
count("hexagon(3)")  # wrong
sample(hexagon(3)).nonsense()  # wrong
sample(hexagon(3)).dominoes  # wrong
sample(hexagon(3), sed=1)  # wrong
hexagon(2) | aztec(2)  # wrong
factorize(aztec(2))  # wrong
"""


@pytest.mark.slow
def test_mypy_knows_the_results_and_finds_the_mistakes():
    Path("program.py").write_text(PROGRAM)
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", "program.py"]
    environment = os.environ | {"MYPYPATH": str(ROOT / "src")}
    report = subprocess.run(command, capture_output=True, text=True, env=environment).stdout
    found = set(map(int, re.findall(r"(?m)^program.py:(\d+): error", report)))
    wrong = {n for n, line in enumerate(PROGRAM.split("\n"), 1) if line.endswith("# wrong")}
    assert found == wrong, report


def public_functions():
    sys.path.insert(0, str(ROOT / "scripts"))
    from reference import RESULTS

    for thing in [*(getattr(lozenge, name) for name in lozenge.__all__), *RESULTS]:
        if not inspect.isclass(thing):
            yield thing
            continue
        for name, member in inspect.getmembers(thing):
            function = getattr(member, "fget", None) or getattr(member, "func", member)
            is_ours = str(getattr(function, "__module__", "")).startswith("lozenge")
            if is_ours and inspect.isroutine(function) and not re.match("_[a-z]", name):
                yield function


def test_no_public_signature_has_any():
    functions = list(public_functions())
    assert len(functions) > 150
    for function in functions:
        for variant in [function, *typing.get_overloads(function)]:
            assert not re.search(r"\bAny\b", str(inspect.signature(variant))), variant
