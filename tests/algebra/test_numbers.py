"""Exact numbers: floats that stand for fractions, printing at any size, and shared precision."""

import json
import math
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest
from flint import ctx

from lozenge import LozengeWarning, Region, dents, hexagon, log_count, parse, sample
from lozenge.algebra.numbers.exact import exact, rational
from lozenge.formats.files import loads
from lozenge.formats.writing import dumps


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (1 / 3, "1/3"),
        (1 - 1 / 3, "2/3"),
        (0.1 + 0.2, "3/10"),
        (1e-9 / 7, "1/7000000000"),
        (2**-70, f"1/{2**70}"),
        (0.25, "1/4"),
        (0.98, "49/50"),
        (0.333333, "333333/1000000"),
        (math.sqrt(2), "1.4142135623730951"),
        ("0.3333333333333333", "0.3333333333333333"),
    ],
)
def test_floats(given, meant):
    assert rational(given, "a weight") == Fraction(meant)


def test_a_third_is_a_third_however_it_comes():
    expected = Region(hexagon(1), weights={(1, 0, 2, 0): "1/3"})
    assert Region(hexagon(1), weights={(1, 0, 2, 0): 1 / 3}) == expected
    assert parse(f"Region(hexagon(1), weights=[[1,0,2,0,{1 / 3}]])") == expected
    record = {"format": "lozenge-region", "version": 1, "rows": expected.rows}
    with pytest.warns(LozengeWarning, match="taken as 1/3"):
        assert loads(json.dumps(record | {"weights": [[1, 0, 2, 0, 1 / 3]]}).encode()) == expected
    assert '"q":"1/3"' in dumps(sample(hexagon(2), q=1 / 3), "json")


def test_a_long_fraction_formats():
    value = exact(Fraction(10**5000 + 1, 3))
    assert f"{value}" == str(value) == "1" + "0" * 4999 + "1/3"
    assert f"{value:.3e}" == "3.333e+4999"
    assert f"{value:.2f}" == "3" * 5000 + ".67"
    assert f"{value:>6000}".lstrip() == str(value)


def test_long_predictions_print(cli):
    terms = ",".join(str(Fraction(2, 3) ** (n * n)) for n in range(9))
    status, out, _ = cli("guess", "--terms", terms, "--predict", 200)
    assert (status, len(out.splitlines()[-1]) > 30_000) == (0, True)


def test_threads_leave_the_precision_alone():
    regions = [hexagon(n) - dents("S", [2]) - dents("N", [3]) for n in range(4, 24)] * 2
    expected, before = [log_count(region) for region in regions], ctx.prec
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as threads:
            assert list(threads.map(log_count, regions)) == expected
    finally:
        sys.setswitchinterval(interval)
    assert ctx.prec == before
