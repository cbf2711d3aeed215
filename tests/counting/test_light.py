"""The light form of Kasteleyn's method, against enumeration and against the sparse one."""

import itertools
import random

import numpy as np
import pytest
from flint import fmpz_mat

from lozenge import count, parse
from lozenge.counting.matchings import light
from lozenge.counting.matchings.folding import is_plane
from lozenge.counting.matchings.propagation import complement
from lozenge.counting.question import asked
from lozenge.graphs.graph import Graph
from lozenge.lattice.motions import symmetries_of


def test_the_complement_has_the_same_determinant():
    rng = random.Random(0)
    for size in [*range(1, 9)] * 10:
        dense = [rng.choices([0, 0, 0, 1, -1, 3], k=size) for _ in range(size)]
        rows = [[(column, value) for column, value in enumerate(row) if value] for row in dense]
        assert abs(complement(rows).det()) == abs(fmpz_mat(dense).det())


def test_a_drawing_with_a_crossing_is_not_plane():
    ends, weights = np.array(list(itertools.combinations(range(4), 2))), np.ones(6, dtype=object)
    for last, expected in (((1, 1), True), ((4, 4), False)):
        points = np.array([(0, 0), (4, 0), (0, 4), last], dtype=float)
        assert is_plane(Graph.of(4, ends, weights, points)) == expected


def every_group(region):
    names = list(symmetries_of(region))
    return [(), *itertools.combinations(names, 1), *itertools.combinations(names, 2)]


@pytest.mark.parametrize("text", ["hexagon(2)", "hexagon(1,2,2)", "aztec(2)", "rectangle(3,4)"])
def test_against_enumeration(text):
    region = parse(text)
    for symmetry in every_group(region):
        expected = count(region, "enumerate", symmetry=symmetry)
        assert light.light_plan(asked(region, symmetry)).value() == expected


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "hexagon(7)",
        "hexagon(8) - centred(hexagon(2))",
        "hexagon(4,5,5) - down(2,at=4) - up(2,at=6)",
        "shamrock(4,4,4,1,1,1,3)",
        "aztec(9)",
        "rectangle(8,8) - rectangle(2,2).translated(3,3)",
    ],
)
def test_against_sparse_elimination(text):
    region = parse(text)
    for symmetry in every_group(region):
        expected = count(region, "kasteleyn", symmetry=symmetry)
        assert light.light_plan(asked(region, symmetry)).value() == expected


def test_a_poor_drawing_falls_back(monkeypatch):
    monkeypatch.setattr(light, "is_plane", lambda graph: False)
    assert light.light_plan(asked(parse("hexagon(3)"), "third")).value() == 20


def test_weights_and_free_sides_are_left_to_the_sparse_method():
    assert light.light_plan(asked(parse("aztec(2).weighted(vertical=2)"))) is None
    assert light.light_plan(asked(parse("hexagon(2)"), free="N")) is None
