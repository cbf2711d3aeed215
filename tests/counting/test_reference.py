"""Counts from outside the project: the tables in tests/data, and the OEIS."""

import json
import random
from fractions import Fraction

import pytest
from plain import moved, reference

from lozenge import H, Region, cored, count, describe, hexagon, parse
from lozenge.counting.methods import plan
from lozenge.counting.question import Question
from lozenge.formats.files import loads

ANYWHERE = ["auto", "paths", "kasteleyn"]


def methods_for(notation):
    return [*ANYWHERE, "formula", "recurrence" if notation[0] == "R" else "factorization"]


@pytest.mark.parametrize("name", ["figures", "windows", "halves"])
@pytest.mark.slow
def test_families_by_every_method(name):
    for row in reference(name):
        expected = Fraction(row["count"])
        for text in {row["region"], row.get("windows", row["region"])}:
            for method in methods_for(text) + ["enumerate"] * (expected < 1000):
                assert count(parse(text), method) == expected, (text, method)


@pytest.mark.parametrize("name", ["figures", "windows", "halves"])
def test_families_are_recognised_when_moved(name):
    rng = random.Random(1)
    for row in reference(name):
        chosen = plan(Question(moved(parse(row.get("windows", row["region"])), rng)))
        assert (chosen.method, chosen.value()) == ("formula", Fraction(row["count"])), row


@pytest.mark.slow
def test_irregular_regions():
    for row in reference("irregular"):
        region = loads(json.dumps(row["region"]).encode())
        for method in [*ANYWHERE, "enumerate"]:
            assert count(region, method) == Fraction(row["count"]), (row, method)


def test_labels_and_windows_convert_both_ways():
    for row in reference("windows") + reference("figures")[:11]:
        assert repr(describe(parse(row["windows"])).by_labels).replace(" ", "") == row["region"]
    for row in reference("figures")[:11]:
        by_windows = repr(describe(parse(row["region"])).by_windows)
        assert by_windows.replace(" ", "") == row["windows"].replace(" ", "")


def dented(n):
    """H(2n,2n,3) less the middle unit triangle of each long side."""
    middle = 2 * n + 3
    return H(2 * n, 2 * n, 3) - Region([(middle, 0), (2 - n, 3 * n + 1), (5 * n + 4, 3 * n + 1)])


PUBLISHED = {
    "A008793": (
        lambda n: hexagon(n, n, n),
        [1, 2, 20, 980, 232848, 267227532, 1478619421136, 39405996318420160],
    ),
    "A071094": (lambda n: hexagon(n, n, n + 1), [1, 3, 50, 4116, 1646568]),
    "A071096": (lambda n: hexagon(n, n + 1, n + 2), [1, 10, 490, 116424, 133613766]),
    "A069788": (
        lambda n: cored(n, n, 1),
        [1, 2, 54, 4320, 2500000, 5252187500, 68336412238080, 3507134014317846528],
    ),
    "A071091": (dented, [1, 6272, 23763455716, 55031753041200000000]),
}


@pytest.mark.parametrize("method", [*ANYWHERE, "factorization"])
@pytest.mark.parametrize("name", PUBLISHED)
def test_published_sequences(name, method):
    family, terms = PUBLISHED[name]
    if (name, method) != ("A071096", "factorization"):  # its hexagons have no axis
        assert [count(family(n), method) for n in range(len(terms))] == terms
