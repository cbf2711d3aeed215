"""Counting, against FLINT's own primitives and Sage."""

import math
import os
import sys
import tempfile
import warnings
from functools import partial

from flint import fmpz, fmpz_mat
from graphs import dense_kasteleyn
from harness import COMMAND, at_most, best, command, faster, in_turns, memory, sage

from lozenge import H, Region, count, dents, down, hexagon, parse, up
from lozenge.atlas.recognition import recognise
from lozenge.counting.paths.plans import FEWEST_PATHS_TO_FACTORIZE, determinant_plan


def multiplication(answer: int) -> float:
    """One product of two numbers of half the answer's length."""
    half = fmpz(3) ** int(answer.bit_length() / 2 / math.log2(3))
    other = half + 2
    return best(lambda: half * other, 5)


def macmahon() -> None:
    def work() -> int:
        return int(count(hexagon(10000, 10000, 10000)))

    at_most(
        "`hexagon(10000,10000,10000)`, against one multiplication",
        best(work),
        multiplication(work()),
        4,
    )


def ten_windows(k: int) -> Region:
    if k % 2:
        windows = [down(20, at=301 + 500 * i) for i in range(4)] + [up(k, at=3000)]
        windows += [up(16, at=3301 + 500 * i) for i in range(5)]
    else:
        windows = [up(k // 10, at=300 + 550 * i) for i in range(10)]
    region = H(3000, 3000, k)
    for window in windows:
        region -= window
    return region


def windows() -> None:
    for k, parity in ((200, "even"), (101, "odd")):
        ours = best(lambda k=k: count(ten_windows(k), "formula"))
        baseline = multiplication(int(count(ten_windows(k))))
        at_most(
            f"Side 3,000, ten windows, {parity} k, against one multiplication", ours, baseline, 15
        )


ATLAS = (
    "cored_hexagon(3000,2900,3101,301)",
    "trapezoid(3000, range(1,6000,2))",
    "staircase(2900,3000,3100)",
    "staircase(2900,3000,3100, weighted=True)",
    "quartered(3000,3000, range(3,4503,3))",
    "quartered(3001,3000, range(1,4504,3), weighted=True)",
    "shamrock(3000,2900,3100,100,201,50,300)",
    "fern(3000,2900,3100,[100,201,50,300])",
)


def atlas() -> None:
    warnings.simplefilter("ignore")
    for text in ATLAS:
        ours, answer = best(lambda text=text: count(parse(text)), 5), count(parse(text))
        at_most(f"`{text}`, against one multiplication", ours, multiplication(answer.numerator), 4)


def recognition() -> None:
    dented = hexagon(100) - dents("S", [30, 70]) - dents("N", [20, 61])
    holed = hexagon(100) - up(5, 40, 71) - down(4, 90, 150) - down(1, 140, 61)
    for name, region in (("dents", dented), ("holes", holed)):
        looking, counting = in_turns(partial(recognise, region), partial(count, region, "paths"), 5)
        at_most(f"Not recognising side 100 with {name}, against its count", looking, counting, 0.1)


def cardinality() -> None:
    ours = best(lambda: count(hexagon(100, 100, 100)), 20)
    faster(
        "`hexagon(100,100,100)`, against Sage",
        ours,
        sage("PlanePartitions([100] * 3).cardinality()"),
        1000,
    )


def small_holes() -> None:
    def region() -> Region:
        return (
            hexagon(20, 20, 20) - up(3, at=10, x=13) - down(2, at=28, x=26) - down(1, at=16, x=31)
        )

    matrix = dense_kasteleyn(region())
    ours = best(lambda: count(region()), 20)
    faster(
        "Side 20, holes off the axis, against the dense Kasteleyn determinant",
        ours,
        best(matrix.det, 1),
        200,
    )


def large_holes() -> None:
    region = hexagon(100, 100, 100)
    for side, at, x in ((5, 40, 71), (4, 90, 150), (3, 140, 61)):
        region = region - up(side, at, x) - down(side, at + 20, x + 18)
    binomials = fmpz_mat([[math.comb(200, 100 + i - j) for j in range(100)] for i in range(100)])
    at_most(
        "Side 100, six holes, against the binomial determinant",
        best(partial(count, region)),
        best(binomials.det),
        10,
    )
    memory("Side 100, six holes", 500)


def symmetric(n: int) -> Region:
    """Holes on both sides of the axis, so that there is no formula."""
    low, high, reach = n // 4 * 2, n // 4 * 6, n // 4 * 2
    holes = up(2, at=low, x=n - reach), up(2, at=low, x=n + reach), down(4, at=high)
    return hexagon(n, n, n) - holes[0] - holes[1] - holes[2]


def factorization() -> None:
    for side, ratio in ((150, 3), (FEWEST_PATHS_TO_FACTORIZE, 1)):
        region = symmetric(side)
        assert determinant_plan(region).method == "factorization"
        cut, whole = (partial(count, region, method) for method in ("factorization", "paths"))
        ours, theirs = in_turns(cut, whole, 3 + 600 // side)
        faster(f"Factorization at side {side}, against `paths`", ours, theirs, ratio)


def start_up() -> None:
    """Both sides have their bytecode cached, as in an installed copy."""
    with tempfile.TemporaryDirectory() as cache:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = cache
        ours, baseline = in_turns(
            partial(command, *COMMAND, "count", "H(7,8,3, l=[2,4], q=[3,5])", repeats=1),
            partial(command, sys.executable, "-c", "import flint, numpy", repeats=1),
            20,
        )
    at_most("The command on Figure 1.3, against importing flint and numpy", ours, baseline, 2)


def printing() -> None:
    small, large = (best(partial(str, count(hexagon(n, n, n)))) for n in (1500, 3000))
    at_most("Printing 4 times the digits (quadratic would be 16x)", large, small, 8)


BENCHMARKS = [
    macmahon,
    windows,
    atlas,
    recognition,
    cardinality,
    small_holes,
    large_holes,
    factorization,
    start_up,
    printing,
]
