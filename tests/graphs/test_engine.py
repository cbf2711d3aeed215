"""The engine for graphs, against plain enumeration and published numbers."""

import math
import random
from fractions import Fraction

import networkx
import pytest
from plain import plain_count, random_region, weighted
from plain_graphs import edge_names, fortress, plain_matchings, random_graph, triangulation
from statistics_kit import p_value

from lozenge import (
    LimitError,
    LozengeError,
    Matching,
    PlanarGraph,
    count,
    down,
    dual_graph,
    explain,
    factored,
    forced_edges,
    hexagon,
    log_count,
    probabilities,
    probability,
    rectangle,
    sample,
    tilings,
    up,
    why_untileable,
)
from lozenge.algebra.modular import sparse_lu
from lozenge.algebra.modular.primes import primes_below
from lozenge.graphs import dimer_model
from lozenge.graphs.methods import dissection, edmonds, pfaffian
from lozenge.sampling import matchings as sampling


@pytest.fixture
def as_if_large(monkeypatch):
    """Small graphs then take the paths of large ones."""
    monkeypatch.setattr(pfaffian, "_MOST_DENSE_ROWS", 0)
    monkeypatch.setattr(dissection, "_LARGEST_BY_SUBSETS", 0)
    monkeypatch.setattr(edmonds, "_MOST_EDGES_WITHOUT_SCIPY", 12)


def check(graph):
    expected, names = plain_matchings(graph), edge_names(graph)
    total = sum(expected.values())
    assert count(graph) == count(graph, "enumerate") == total
    listed = [frozenset(map(names.index, matching)) for matching in tilings(graph)]
    assert len(listed) == len(expected) and set(listed) == set(expected)
    assert (why_untileable(graph) is None) == bool(total)
    if not total:
        return
    chances = {
        name: Fraction(sum(w for m, w in expected.items() if n in m), total)
        for n, name in enumerate(names)
    }
    assert probabilities(graph) == chances
    assert forced_edges(graph) == [name for name in names if chances[name] == 1]
    both = sum(w for m, w in expected.items() if {0, len(names) - 1} <= m)
    assert probability(graph, [names[0], names[-1]]) == Fraction(both, total)
    drawn = sample(graph, seed=1)
    assert expected[frozenset(map(names.index, drawn))] == drawn.weight


def test_random_graphs():
    rng = random.Random(1)
    for _ in range(250):
        check(random_graph(rng))


def test_random_graphs_by_sparse_elimination(as_if_large):
    rng = random.Random(2)
    for _ in range(150):
        check(random_graph(rng))


def test_wrong_signs_would_be_noticed(monkeypatch):
    monkeypatch.setattr(dimer_model, "kasteleyn_signs", lambda graph: graph.ends[:, 0] * 0 + 1)
    assert count(rectangle(4, 4)) != 36


def test_primes_that_divide_a_pivot_are_replaced(as_if_large, monkeypatch):
    first = next(primes_below(2**25))
    check(PlanarGraph([(u, v, first) for u, v in triangulation(random.Random(3), 10)]))
    monkeypatch.setattr(sparse_lu, "_MOST_PRIME_BITS", 10)  # so that it happens all the time
    rng = random.Random(4)
    for _ in range(20):
        check(PlanarGraph([(*pair, rng.randint(1, 9)) for pair in triangulation(rng, 12)]))


@pytest.mark.parametrize("seed", range(6))
def test_larger_graphs_against_networkx_and_subsets(seed):
    rng = random.Random(seed)
    pairs = [pair for pair in triangulation(rng, 300) if rng.random() < 0.6 + 0.07 * seed]
    graph = networkx.Graph(pairs)
    largest = networkx.max_weight_matching(graph, maxcardinality=True)
    assert (why_untileable(graph) is None) == (2 * len(largest) == len(graph))
    graph = graph.subgraph(vertex for pair in largest for vertex in pair)
    chances = probabilities(graph)
    for vertex in graph:
        assert sum(p for edge, p in chances.items() if vertex in edge) == 1
    assert set(forced_edges(graph)) == {edge for edge, p in chances.items() if p == 1}
    assert networkx.is_perfect_matching(graph, set(sample(graph, seed=seed)))
    strip = networkx.triangular_lattice_graph(3, 60 + seed)
    assert count(strip) == count(strip, "enumerate") > 0


def test_published_numbers():
    assert [count(fortress(n)) for n in (2, 3, 6)] == [5, 50, 1953125]
    assert str(factored(fortress(20))) == "5^100"
    assert log_count(fortress(20)) == pytest.approx(100 * math.log(5), 1e-14)
    assert count(networkx.dodecahedral_graph()) == 36
    assert count(networkx.icosahedral_graph()) == 125
    assert count(networkx.grid_2d_graph(8, 8)) == 12988816


def test_regions_and_their_duals():
    rng = random.Random(5)
    for _ in range(60):
        region = weighted(random_region(rng), rng)
        assert count(dual_graph(region)) == count(region, "kasteleyn") == plain_count(region)
    region = hexagon(40) - up(3, at=20, x=27) - down(3, at=51, x=40)
    assert count(region, "kasteleyn") == count(region, "paths") > 0


def test_graphs_that_are_not_planar():
    assert count(networkx.complete_graph(10)) == 945
    assert count(networkx.petersen_graph()) == 6
    check(PlanarGraph(networkx.complete_bipartite_graph(3, 3)))
    assert explain(networkx.petersen_graph()).to_dict()["method"] == "enumerate"
    with pytest.raises(LozengeError, match="not planar, and is too large"):
        count(networkx.grid_2d_graph(30, 30, periodic=True))
    with pytest.raises(LimitError, match="enumerating is past the limit"):
        count(rectangle(30, 30), "enumerate")


def test_the_refusal_names_a_witness(monkeypatch):
    monkeypatch.setattr(dimer_model, "MOST_SUBSETS", 3)
    with pytest.raises(LozengeError, match="paths join 0, 1, 2, 3, 4, 5 as K3,3"):
        count(networkx.complete_bipartite_graph(3, 3))


def test_positions_never_change_a_count():
    crossed = PlanarGraph(
        networkx.cycle_graph(4), positions={0: (0, 0), 1: (1, 1), 2: (1, 0), 3: (0, 1)}
    )
    assert count(crossed) == 2


def test_networkx_weights_and_parallel_edges():
    graph = networkx.MultiGraph([(1, 2, {"weight": 1 / 3}), (1, 2, {"weight": 0.5}), (3, 4)])
    assert count(graph) == count(PlanarGraph(graph).to_networkx()) == Fraction(5, 6)
    assert (probability(graph, (2, 1)), probability(graph, (1, 2, 0))) == (1, Fraction(2, 5))


TRIANGLES = [(t + a, t + b) for t in (1, 4, 7) for a, b in ((0, 1), (1, 2), (0, 2))]


@pytest.mark.parametrize(
    ("graph", "reason"),
    [
        (PlanarGraph([(1, 2)], [3, 4]), "vertex 3 has no neighbour"),
        (PlanarGraph(TRIANGLES), "the piece that holds vertex 1 has 3 vertices, an odd number"),
        (networkx.star_graph(3), "has 3 vertices against 1"),
        (PlanarGraph([(1, 2, 0)]), "edge of weight 0"),
        (
            PlanarGraph([*TRIANGLES, (0, 1), (0, 4), (0, 7)]),
            "without 1 vertex, 0, there are at least 2",
        ),
    ],
)
def test_reasons(graph, reason):
    assert count(graph) == 0 and reason in why_untileable(graph)
    with pytest.raises(LozengeError, match="no perfect matching"):
        sample(graph)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: PlanarGraph([(1, 2, -1)]), "negative weight"),
        (lambda: PlanarGraph([(1,)]), "an edge must be"),
        (lambda: PlanarGraph([(1, 2)], positions={1: (0, 0)}), "vertex 2 has no position"),
        (lambda: count(networkx.DiGraph([(1, 2)])), "directed"),
        (lambda: Matching([(1, 2), (2, 3)], [(1, 2)]), "vertex 3 is covered 0 times"),
        (lambda: Matching([(1, 2), (1, 2)], [(1, 2)]), "say which"),
        (lambda: probability(fortress(2), (1, 2)), "no edge"),
        (lambda: count(fortress(2), "paths"), "does not apply"),
        (lambda: count(fortress(2), symmetry="half"), "not graphs"),
        (lambda: sample(fortress(2), q=2), "a graph has no heights"),
    ],
)
def test_messages(build, message):
    with pytest.raises(LozengeError, match=message):
        build()


def fit(graph, draws):
    names = edge_names(graph)
    drawn = (frozenset(map(names.index, m)) for m in sample(graph, draws, seed=7))
    return p_value(drawn, plain_matchings(graph))


def uneven(pairs):
    rng = random.Random(6)
    return PlanarGraph([(*pair, rng.choice([1, 2, Fraction(1, 2)])) for pair in pairs + pairs[:2]])


SAMPLED = [
    uneven(triangulation(random.Random(8), 8)),
    uneven(list(networkx.grid_2d_graph(3, 4).edges)),
]


@pytest.mark.parametrize("graph", SAMPLED)
def test_sampling_small_graphs(graph):
    assert fit(graph, 3000) > 1e-3


@pytest.mark.parametrize("graph", SAMPLED)
def test_sampling_by_dissection(graph, as_if_large):
    assert fit(graph, 700) > 1e-3


def test_a_sampler_that_ignores_the_counts_is_rejected(as_if_large, monkeypatch):
    fair = sampling._chooser
    monkeypatch.setattr(sampling, "_chooser", lambda s: lambda n: fair(s)([int(x > 0) for x in n]))
    assert fit(SAMPLED[0], 700) < 1e-6
