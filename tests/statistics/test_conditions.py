"""Every mixture of weights, q, a symmetry, free sides and fixed tiles, against plain listing."""

import itertools
import json
import random
from collections import Counter
from fractions import Fraction

import pytest
from plain_conditions import Plain
from statistics_kit import p_value

from lozenge import (
    LimitError,
    LozengeError,
    PlanarGraph,
    aztec,
    cells,
    centred,
    count,
    dents,
    hexagon,
    hole_heights,
    parse,
    polygon,
    probabilities,
    probability,
    rectangle,
    sample,
    tilings,
    volume_series,
)

Q = Fraction(2, 3)
TRAPEZOID = polygon("E4 NW2 W2 SW2")


def case(name, region, symmetries="", free="", frame=None, in_holes=()):
    plain = (region, free, frame)
    return pytest.param(plain, ["", *symmetries.split()], in_holes, id=name)


CASES = [
    case("hexagon", hexagon(2), "vertical horizontal half third sixth mirror-30 third,vertical"),
    case("moved", hexagon(2, 3, 3).translated(-7, -5), "horizontal"),
    case("hole", hexagon(3) - centred(hexagon(1)), "third half", in_holes=[(2, 2)]),
    case("weights", hexagon(2, 2, 2).weighted(vertical="2/3"), "horizontal vertical"),
    case("periodic", hexagon(2).weighted(left=[[1, 2], [3, 0]])),
    case("free base", TRAPEZOID, "vertical", "S"),
    case("free top", TRAPEZOID.rotated(3).weighted(vertical=3), "vertical", "N"),
    case("free slope", TRAPEZOID.rotated(1), "", "SE"),
    case("two free sides", hexagon(2, 1, 2), "", "N,NE"),
    case("board", rectangle(4, 4), "vertical half quarter mirror-45 vertical,horizontal"),
    case("diamond", aztec(3).translated(1, 0), "quarter horizontal"),
    case("dented", aztec(2, 4) - dents("SW", [2, 3])),
    case("weighted board", rectangle(4, 3).weighted(horizontal=[[1, 2], ["1/3", 0], [5, 1]])),
    case("ring", rectangle(6, 4) - centred(rectangle(2, 2)), "half", in_holes=[(2, 1)]),
    case("free board", rectangle(3, 3).weighted(vertical="3/2"), "vertical", "N"),
    case("free corner", rectangle(3, 3).translated(1, 0), "mirror-45", "N,E"),
    case(
        "free with a hole",
        rectangle(4, 4) - cells([[1, 1], [2, 1]]),
        "vertical",
        "N",
        rectangle(4, 4),
    ),
]
each_case = pytest.mark.parametrize(("given", "symmetries", "in_holes"), CASES)


@each_case
def test_probabilities(given, symmetries, in_holes):
    plain, (region, free, _), rng = Plain(*given), given, random.Random(1)
    places = sorted(plain.places)
    for symmetry, q, number in itertools.product(symmetries, (1, Q), (0, 1, 2)):
        fixed = rng.sample(places, number)
        options = {"symmetry": symmetry, "free": free, "q": q, "fixed": fixed}
        weights = plain.weights(symmetry, q, fixed, in_holes)
        if not weights:
            for ask in (probabilities, sample, lambda r, **o: probability(r, places[0], **o)):
                with pytest.raises(
                    LozengeError, match="has the fixed" if fixed else "none has the symmetry"
                ):
                    ask(region, **options)
            continue
        expected = plain.chances(weights)
        assert probabilities(region, **options) == expected
        assert probabilities(region, decimals=True, **options) == pytest.approx(expected, abs=1e-15)
        pair = rng.sample(places, 2)
        both = sum(weight for tiling, weight in weights.items() if tiling.issuperset(pair))
        assert probability(region, pair, **options) == Fraction(both, sum(weights.values()))


@each_case
def test_counts_lists_and_series(given, symmetries, in_holes):
    plain, (region, free, _) = Plain(*given), given
    volumes = plain.volumes(in_holes)
    for symmetry in symmetries:
        weights, series = plain.weights(symmetry), Counter()
        for tiling, weight in weights.items():
            series[volumes[tiling]] += weight
        options = {"symmetry": symmetry, "free": free}
        assert count(region, **options) == sum(weights.values())
        listed = [(frozenset(tiling), tiling.weight) for tiling in tilings(region, **options)]
        assert Counter(listed) == Counter(weights.items())
        assert volume_series(region, **options) == [
            series[v] for v in range(max(series, default=-1) + 1)
        ]


@pytest.mark.parametrize(
    ("region", "symmetry", "free", "fixed"),
    [
        (hexagon(3), "horizontal", "", [(1, 0, 0, 0)]),
        (TRAPEZOID, "", "S", [(1, 0, 1, -1)]),
        (hexagon(2), "horizontal", "NE,SE", []),
        (aztec(3), "", "", [(-1, -3, 0, -3)]),
        (rectangle(4, 3).weighted(horizontal=2), "vertical", "N", [(0, 0, 0, 1)]),
    ],
    ids=["symmetric", "free", "both", "diamond", "everything"],
)
def test_samples(region, symmetry, free, fixed):
    plain = Plain(region, free)
    drawn = sample(region, 1200, seed=1, q=Q, symmetry=symmetry, free=free, fixed=fixed)
    drawn = list(map(frozenset, drawn))
    assert p_value(drawn, plain.weights(symmetry, Q, fixed)) > 1e-3
    assert p_value(drawn, plain.weights(symmetry, Q * Fraction(4, 5), fixed)) < 1e-3


@pytest.mark.parametrize(
    ("region", "rim", "options"),
    [
        (hexagon(3) - centred(hexagon(1)), (2, 2), {"q": Q}),
        (hexagon(3) - centred(hexagon(1)), (2, 2), {"symmetry": "horizontal"}),
        (rectangle(5, 6) - cells([[2, 2], [2, 3]]), (2, 2), {"fixed": [(0, 0, 1, 0)]}),
    ],
    ids=["q", "symmetric", "squares"],
)
def test_a_hole_at_a_height(region, rim, options):
    plain = Plain(region)
    heights = {tiling: plain.heights(tiling)[rim] for tiling in plain.tilings}
    levels = sorted(set(heights.values()))
    times = Counter(heights.values())
    assert hole_heights(region) == [Fraction(times[level], len(heights)) for level in levels]
    weights = {t: w for t, w in plain.weights(**options).items() if heights[t] == levels[1]}
    drawn = sample(region, 400, seed=1, height=1, **options)
    assert drawn[0].region == region
    assert p_value(map(frozenset, drawn), weights) > 1e-3


@pytest.mark.slow
def test_larger_regions_take_the_sparse_path():
    """Bender and Knuth's product counts symmetric plane partitions by the cubes on one side."""
    from lozenge import PlanePartitions

    family = PlanePartitions(7, 7, 6, "SPP")
    assert volume_series(polygon("E13 NW7 W6 SW7"), free="S") == family.series(orbits=True)
    assert volume_series(hexagon(6, 7, 7), symmetry="horizontal") == family.series()
    assert volume_series(hexagon(8), symmetry="third") == PlanePartitions(8, 8, 8, "CSPP").series()
    doubled = volume_series(aztec(11).weighted(horizontal=2, vertical=2))
    assert doubled == [2**132 * number for number in volume_series(aztec(11))]


def test_fixed_edges_of_a_graph():
    graph = PlanarGraph([(1, 2, 2), (1, 2, 3), (3, 4), (2, 3), (4, 1), (1, 3, 5), (2, 4)])
    assert probability(graph, (1, 2, 0), fixed=(3, 4)) == Fraction(2, 5)
    assert probabilities(graph, fixed=(1, 2))[1, 3] == 0
    assert {m.edges for m in sample(graph, 9, seed=1, fixed=[(1, 3)])} == {((1, 3), (2, 4))}


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("cored(2,2,1)", {"q": 2, "symmetry": "third"}, "no volume.*up and down triangles"),
        ("rectangle(6,6) - cells([[1,1],[4,1]])", {"q": 2}, "no volume.*black and white cells"),
        ("rectangle(5,3) - cells([[2,1]])", {"q": 2, "free": "N", "fixed": (2, 2, 2, 3)}, "hole"),
        ("hexagon(2)", {"q": 2, "free": "N,S"}, "no volume.*not one stretch"),
        ("rectangle(2,2)", {"q": 2, "free": "N,E,S,W"}, "no volume.*not one stretch"),
        ("hexagon(1)", {"symmetry": "half"}, "none has the symmetry half"),
        ("aztec(1)", {"q": 0}, "above 0"),
        ("aztec(1)", {"fixed": (0, 0, 0, 1)}, "lacks cell"),
        ("aztec(2)", {"fixed": (-1, -2, -1, -1), "symmetry": "quarter", "free": "N"}, "lack the"),
        (None, {"q": 2}, "a graph has no heights"),
        (None, {"symmetry": "half"}, "not graphs"),
    ],
)
def test_what_has_no_meaning_is_refused_alike(text, options, message):
    subject = parse(text) if text else PlanarGraph([(1, 2)])
    said = set()
    for ask in (sample, probabilities, lambda s, **given: probability(s, [], **given)):
        with pytest.raises(LozengeError, match=message) as caught:
            ask(subject, **options)
        said.add(str(caught.value))
    assert len(said) == 1


def test_a_symmetric_series_is_split_into_q_integers(cli):
    """Macdonald's product for the cyclically symmetric plane partitions in a box of side 3."""
    record = json.loads(
        cli("count", "hexagon(3)", "--symmetry=third", "--q", "--factor", "--json").out
    )
    powers = Counter()
    for orbit in {
        frozenset([(i, j, k), (j, k, i), (k, i, j)])
        for i, j, k in itertools.product(range(3), repeat=3)
    }:
        height = 1 + sum(min(orbit))
        powers[len(orbit) * (height + 1)] += 1
        powers[len(orbit) * height] -= 1
    assert record["q_integers"] == {str(n): e for n, e in powers.items() if e and n > 1}
    assert record["rest"] == ["1"]


@pytest.mark.slow
def test_limits():
    with pytest.raises(LimitError):
        probabilities(hexagon(40), symmetry="third", q="0.123456789")
    for region in (hexagon(200), aztec(100)):
        with pytest.raises(LimitError, match="a q with fewer digits"):
            probabilities(region, q=10**1000, decimals=True)


def test_the_commands(cli):
    flags = ["--q", "2/3", "--symmetry", "vertical", "--free", "N", "--fix", "0,0,0,1"]
    plain = Plain(rectangle(4, 3), "N")
    weights = plain.weights("vertical", Q, [(0, 0, 0, 1)])
    rows = [line.split(",") for line in cli("prob", "rectangle(4,3)", *flags).out.split()[1:]]
    assert {tuple(map(int, row[:4])): Fraction(row[4]) for row in rows} == plain.chances(weights)
    one = json.loads(cli("prob", "rectangle(4,3)", *flags, "--domino", "1,2,1,3", "--json").out)
    assert (Fraction(one["probability"]), one["q"]) == (plain.chances(weights)[1, 2, 1, 3], "2/3")
    drawn = json.loads(cli("sample", "rectangle(4,3)", *flags).out)
    assert frozenset(map(tuple, drawn["dominoes"])) in weights
    assert (
        "with free sides" in cli("heights", "-", "--volume", stdin=json.dumps(drawn).encode()).err
    )
    assert cli("count", "aztec(2)", "--q").out == "1 + 2*q + q**2 + q**3 + 2*q**4 + q**5\n"
    assert "has none" in cli("count", "aztec(2)", "--q", "--up-to-symmetry").err
