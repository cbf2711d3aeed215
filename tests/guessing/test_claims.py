"""A guess claims no more than its evidence, and a failure says only what was done."""

import ctypes
import itertools
import json
import math
import os
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np
import pytest
import scipy.optimize
from plain import plain_count, plain_macmahon

from lozenge import LozengeError, LozengeWarning, NoFormula, guess, hexagon, parse
from lozenge.algebra.modular import solve as modular_solve
from lozenge.base.progress import silent
from lozenge.guessing.clock import Clock, OutOfTime
from lozenge.guessing.conjecture import ranges_of, remarks_of
from lozenge.guessing.least import least_solution

pytestmark = pytest.mark.filterwarnings("ignore::lozenge.LozengeWarning")

LONG_STRIP = 'polygon("(E10)10 NE NW (W10)10 SW SE")'  # hexagon(100,1,1)


def claimed(found, points):
    """The values that a conjecture gives, by point."""
    values = {}
    for point in points:
        try:
            values[point] = found(*point)
        except LozengeError as error:
            assert "says nothing" in str(error)
    return values


@pytest.mark.parametrize("slope", [8, pytest.param(40, marks=pytest.mark.slow)])
def test_one_side_passes_another(slope):
    found = guess(f"hexagon(a,2,2) & hexagon({slope}*b,2,2)", timeout=100)
    grid = list(itertools.product(range(100), range(4)))
    assert claimed(found, grid) == {
        (a, b): plain_macmahon(min(a, slope * b), 2, 2) for a, b in grid
    }
    assert ranges_of(found) == [f"a, b >= 0, a <= {slope}b", f"b >= 0, {slope}b < a"]


@pytest.mark.slow
def test_members_of_another_shape():
    family = "hexagon(a,2,1) - rhombus(1,1).translated(12*b,0)"
    values = claimed(guess(family, timeout=100), itertools.product(range(15), range(3)))
    assert plain_count(parse(family, a=7, b=1)) == 35
    assert (6, 1) in values and (7, 1) in values
    assert values == {(a, b): plain_count(parse(family, a=a, b=b)) for a, b in values}


@pytest.mark.slow
def test_one_side_passes_another_by_volume():
    found = guess("hexagon(a,1,1) & hexagon(30*b,1,1)", q=True, timeout=100)
    values = claimed(found, itertools.product(range(70), range(3)))
    assert (60, 2) in values
    assert values == {(a, b): [1] * (min(a, 30 * b) + 1) for a, b in values}


def test_only_members_that_it_gives_are_reported():
    counted = {}

    def term(a, b):
        counted[a, b] = math.comb(a + 3, 3) if a <= b + 8 else 0
        return counted[a, b]

    found = guess(term, timeout=100)
    values = claimed(found, counted)
    assert values.items() <= counted.items() and len(values) < len(counted)
    assert found.used + found.confirmed <= len(values)


def test_a_shape_that_is_longer_than_its_literals():
    values = claimed(guess(f"hexagon(n,1,1) & {LONG_STRIP}", timeout=100), [(50,), (150,)])
    assert values == {(50,): 51, (150,): 101}


def test_a_change_that_lasts_for_one_member():
    values = claimed(guess("hexagon(n,1,1+(n==77))", timeout=100), [(77,), (90,)])
    assert values == {(77,): plain_macmahon(77, 1, 2), (90,): 91}


@pytest.mark.parametrize(
    ("has", "inside", "outside"),
    [
        (lambda a, b: b <= a, (30, 30), (3, 4)),
        (lambda a, b: a <= 3 * b, (30, 10), (7, 2)),
        (lambda a, b: a % 2 == 0, (30, 7), (31, 7)),
        (lambda a, b: (a + b) % 2 == 0, (31, 7), (30, 7)),
        (lambda a, b: b in (2, 3), (30, 3), (5, 4)),
    ],
    ids=["triangle", "steep edge", "even", "even sum", "two values"],
)
def test_a_table_is_claimed_where_it_has_entries(has, inside, outside):
    grid = itertools.product(range(16), repeat=2)
    found = guess({(a, b): math.comb(a + b, a) for a, b in grid if has(a, b)}, timeout=100)
    assert claimed(found, [inside, outside]) == {inside: math.comb(sum(inside), inside[0])}


def test_terms_in_equal_steps_are_claimed_in_those_steps():
    found = guess({n: math.comb(2 * n, n) for n in range(0, 60, 5)})
    assert claimed(found, [(100,), (101,)]) == {(100,): math.comb(200, 100)}


def test_one_class_of_conjecture():
    sequence = guess([9, *(math.comb(2 * n, n) for n in range(1, 12))])
    table = guess({(a, b): math.comb(a + b, a) for a in range(9) for b in range(9)})
    assert type(sequence) is type(table)
    assert (sequence.parameters, sequence.parameter, sequence.distant) == (("n",), "n", ())
    assert (table.parameters, table.kind, table.modulus) == (("a", "b"), "product", 1)
    assert isinstance(table.distant, int) and table.polynomial is None
    assert not hasattr(table, "parameter") and not hasattr(table, "terms")
    for ask in (table.predict, table.to_dict):
        with pytest.raises(LozengeError, match="one parameter"):
            ask(2)
    assert remarks_of(sequence)[-1] == "It leaves out n = 0."
    for found in (sequence, table):
        assert remarks_of(found) == [line.strip() for line in str(found).splitlines()[2:]]


def failure(*arguments, **options):
    with pytest.raises(NoFormula) as caught:
        guess(*arguments, **options)
    return str(caught.value)


def test_a_failure_says_only_what_was_done(monkeypatch):
    assert "Only 0 was met" in failure("hexagon(a,b,2) - triangle(1)", timeout=100)

    def check(self, needed=0):
        """The time runs out at the first step of this kind."""
        if sys._getframe(1).f_code.co_name == last_step:
            raise OutOfTime

    monkeypatch.setattr(Clock, "check", check)
    last_step = "number"
    for family in ("hexagon(a,b,c)", "hexagon(n)"):
        assert failure(family).splitlines()[1:] == ["No member was counted in that time."]
    last_step = "solve"
    assert failure("hexagon(a,b,c)").splitlines()[1].startswith("The time ran out before any")
    last_step = "_fit_class"
    assert "Tried" not in failure([1, 1, 2, 5, 14, 42, 132, 429])


def test_work_that_cannot_look_at_the_clock_is_stopped():
    clock = Clock(0, time.monotonic() + 0.2, silent)
    with pytest.raises(OutOfTime):
        clock.run_apart(partial(time.sleep, 100))


def test_a_count_that_may_overrun_is_made_apart(monkeypatch):
    monkeypatch.setattr(Clock, "may_overrun", lambda self, estimate: True)
    monkeypatch.delattr("lozenge.guessing.jobs.determinant_plan")  # but only in this process
    assert guess("hexagon(n,2,2)", timeout=100)(50) == plain_macmahon(50, 2, 2)


def test_a_tall_system_looks_at_the_clock_as_it_is_read():
    matrix, looks = np.random.default_rng(0).integers(0, 9, (5000, 3)), []
    solution = modular_solve.solve(matrix, matrix @ [2, -1, 7], lambda: looks.append(1))
    assert solution.tolist() == [2, -1, 7] and len(looks) > 10


@pytest.mark.skipif(os.name != "posix", reason="it prints through the C library")
def test_what_the_solver_prints_is_kept_out_of_standard_output(capfd, monkeypatch):
    library, solver = ctypes.CDLL(None), scipy.optimize.milp

    def noisy(*arguments, **options):
        library.printf(b"HighsMipSolverData")
        return solver(*arguments, **options)

    monkeypatch.setattr(scipy.optimize, "milp", noisy)
    library.printf(b"before ")
    found = least_solution(
        np.array([[1, 2]]), np.array([4]), np.ones(2), Clock(0, math.inf, silent)
    )
    library.printf(b"after")
    library.fflush(None)
    assert (found.tolist(), capfd.readouterr().out) == ([0, 2], "before after")


@pytest.mark.parametrize("family", ["1,2,20,980", "1 2 20 980", "[1, 2, 20, 980]"])
def test_terms_given_as_a_family(cli, family):
    status, _, err = cli("guess", *family.split())
    assert status == 2 and "--terms 1,2,20,980" in err


def test_a_file_given_as_a_family(cli):
    Path("counts").write_text("1,2,20,980")
    for name in ("counts", "missing.csv", "-"):
        assert "--terms" in cli("guess", name).err


def test_every_option_is_used_or_said_not_to_be(cli):
    squares = ("guess", "--terms", "0,1,4,9,16,25,36")
    status, out, err = cli(*squares, "--method", "paths")
    assert status == 0 and "n**2" in out and "method has no effect" in err
    for option in (["--q"], ["--symmetry", "half"], ["--free", "N"], ["--up-to-symmetry"]):
        assert cli(*squares, *option).status == 2
    assert json.loads(cli(*squares, "--at", 12, "--json").out)["value"] == "144"
    assert "for n >= 3" in cli(*squares, "--offset", 3, "--sympy").out
    with pytest.warns(LozengeWarning, match="method has no effect"):
        guess(lambda n: n * n, method="paths")
    with pytest.raises(LozengeError, match="offset"):
        guess(lambda n: hexagon(n), offset=1)
