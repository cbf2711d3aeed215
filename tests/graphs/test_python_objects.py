"""Graphs, regions and weights as Python programs hold them."""

import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from plain import plain_count

from lozenge import (
    LozengeError,
    LozengeWarning,
    Matching,
    PlanarGraph,
    R,
    Region,
    aztec,
    cells,
    count,
    hexagon,
    parse,
    probabilities,
    probability,
    sample,
    tilings,
)
from lozenge.formats.files import loads

pytestmark = pytest.mark.filterwarnings("error::lozenge.LozengeWarning")

WEIGHTS = {(0, 1): 2, (1, 2): 3, (2, 3): 5, (3, 0): 7}  # 2 * 5 + 3 * 7 = 31
SQUARE = nx.Graph([(u, v, {"weight": w}) for (u, v), w in WEIGHTS.items()])
DOUBLED = nx.MultiGraph([(0, 1), (0, 1), (1, 2), (2, 3), (3, 0)])  # 2 * 1 + 1 * 1 = 3
GRID = nx.grid_2d_graph(2, 3)
EMBEDDING = nx.check_planarity(nx.cycle_graph(4))[1]


@pytest.mark.parametrize(
    ("given", "number"),
    [
        (EMBEDDING, 2),
        (EMBEDDING.edges, 2),
        (EMBEDDING.get_data(), 2),
        (WEIGHTS, 31),
        (WEIGHTS.items(), 31),
        ({frozenset(edge): w for edge, w in WEIGHTS.items()}, 31),
        (WEIGHTS | {(v, u): w for (u, v), w in WEIGHTS.items()}, 31),
        ({0: [1, 3], 1: [0, 2], 2: [1, 3], 3: [2, 0]}, 2),
        ({0: [1, 3], 1: [2], 2: [3]}, 2),
        ({0: [1], 1: [0], 2: [], 3: []}, 0),
        ({0: {1: 2, 3: 7}, 2: {1: 3, 3: 5}}, 31),
        (SQUARE.edges, 31),
        (SQUARE.edges(data=True), 31),
        (SQUARE.adj, 31),
        (nx.to_dict_of_dicts(SQUARE), 31),
        (list(SQUARE.edges), 2),
        (DOUBLED.edges, 3),
        (DOUBLED.edges(), 3),
        (DOUBLED.edges(data="weight"), 3),
        (DOUBLED.adj, 3),
        (GRID.edges, 3),
        (GRID.adj, 3),
        (nx.to_dict_of_lists(GRID), 3),
    ],
    ids=range(23),
)
def test_graphs(given, number):
    assert count(PlanarGraph(given)) == number


def test_an_embedding_is_counted_as_it_stands():
    assert count(EMBEDDING) == 2
    assert set(probabilities(EMBEDDING).values()) == {Fraction(1, 2)}


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: PlanarGraph({0: [1, 3], 1: [0, 2], 2: [3]}), "from 0 to 3 has no equal"),
        (lambda: PlanarGraph({(0, 1): 2, (1, 0): 3}), "has no equal"),
        (lambda: PlanarGraph({0: 1, 2: 3}), "a dict must map"),
        (lambda: PlanarGraph([{"source": 0, "target": 1}]), "an edge must be"),
        (lambda: PlanarGraph({"source": [0, 2], "target": [1, 3]}), "holds columns"),
        (lambda: PlanarGraph([{1, 2, 3}]), "an edge must be"),
        (lambda: PlanarGraph(aztec(2)), "dual_graph"),
        (lambda: PlanarGraph(sample(DOUBLED, seed=1)), ".graph"),
        (lambda: PlanarGraph(list(probabilities(DOUBLED))), "is no weight"),
        (lambda: Region(aztec(2)), "expected triangles"),
        (lambda: cells(hexagon(2)), "expected cells"),
        (lambda: hexagon(1).weighted(left={(1, 0, 0, 0): 2}), "weights by position"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(LozengeError, match=message):
        build()


@pytest.mark.parametrize(
    ("given", "note"),
    [
        (list(DOUBLED.edges), "keys of a multigraph"),
        (list(WEIGHTS.items()), "join a pair to a number"),
        (list(EMBEDDING.edges), "listed from both its ends"),
        (np.array([[0, 1, 2], [1, 0, 3], [2, 3, 0]]), "adjacency matrix"),
        (nx.Graph([(0, 1, {"Weight": 2})]), 'did you mean "weight"'),
    ],
)
def test_doubtful_edges_get_a_warning(given, note):
    with pytest.warns(LozengeWarning, match=note):
        PlanarGraph(given)


def test_a_graphs_own_edges_name_themselves():
    graph = PlanarGraph([(0, 1, 1), (0, 1, 5)])
    assert graph.edges == ((0, 1, 1), (0, 1, 5))
    chances = [Fraction(1, 6), Fraction(5, 6)]
    assert [probability(graph, edge) for edge in graph.edges] == chances
    assert [
        probability(graph, [edge]) for edge in pickle.loads(pickle.dumps(graph.edges))
    ] == chances
    assert [probability(graph, edge) for edge in probabilities(graph)] == chances
    assert [Matching(graph, [edge]).weight for edge in graph.edges] == [1, 5]
    assert [graph.edges[0] in matching for matching in tilings(graph)].count(True) == 1
    with pytest.warns(LozengeWarning, match=r"taken as \(u, v, k\)"):
        assert probability(graph, (0, 1, 1)) == chances[1]

    twins = PlanarGraph([(0, 1), (0, 1), (0, 1, 2)])
    assert [4 * probability(twins, edge) for edge in twins.edges] == [1, 1, 2]
    square = PlanarGraph(WEIGHTS)
    assert probability(square, square.edges[0]) == Fraction(10, 31)


def test_a_data_frame_of_weights():
    class Frame:
        """As pandas' does, it iterates over the names of its columns."""

        columns = (0, 1)

        def __iter__(self):
            return iter(self.columns)

        def __array__(self, dtype=None, copy=None):
            return np.array([[1, 2], [3, 4]])

    assert hexagon(2).weighted(left=Frame()) == hexagon(2).weighted(left=[[1, 2], [3, 4]])


def test_a_region_of_a_region_keeps_its_weights():
    half = R(l=[1], q=[2], x=1)
    assert count(Region(half)) == plain_count(half) == 8
    assert count(Region(rows=half.rows)) == 13
    place, *others = half.weights
    assert dict(Region(half, weights={place: 1}).weights) == dict.fromkeys(others, Fraction(1, 2))


@pytest.mark.parametrize(
    "build",
    [
        lambda: hexagon(1).weighted(left=2**0.5),
        lambda: hexagon(1).weighted(left=np.array([[2**0.5, 1]])),
        lambda: Region(hexagon(1), weights={(1, 0, 0, 0): 2**0.5}),
        lambda: PlanarGraph([(0, 1, 2**0.5)]),
        lambda: count(nx.Graph([(0, 1, {"weight": 2**0.5})])),
        lambda: sample(hexagon(1), q=2**0.5),
        lambda: parse(f"hexagon(1).weighted(left={2**0.5})"),
        lambda: loads(b'{"format":"lozenge-graph","version":1,"edges":[[0,1,%r]]}' % 2**0.5),
    ],
)
def test_a_rounded_float_gets_a_warning(build):
    with pytest.warns(LozengeWarning, match="1.4142135623730951 looks like a rounded number"):
        build()


def test_floats_that_are_exact_get_none_and_many_get_few():
    assert count(PlanarGraph([(0, 1, 0.98), (2, 3, 1 / 3)])) == Fraction(49, 150)
    assert count(PlanarGraph([(0, 1, "1.4142135623730951")])) == Fraction("1.4142135623730951")
    with pytest.warns(LozengeWarning) as caught:
        hexagon(9).weighted(left=lambda x, y: (x + 100 * y + 0.1) ** 0.5 if x > 0 else 1)
    assert len(caught) == 5
