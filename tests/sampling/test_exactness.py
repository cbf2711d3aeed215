"""Evidence that the samplers are exact, and that these tests would notice if they were not."""

import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from plain import island, plain_tilings, plain_volumes, positions, random_region, weighted
from statistics_kit import p_value

from lozenge import (
    H,
    LimitError,
    LozengeError,
    R,
    Rbar,
    Region,
    Tiling,
    cored,
    dents,
    down,
    hexagon,
    probabilities,
    rhombus,
    sample,
    up,
)
from lozenge.base.limits import Cost
from lozenge.sampling.lozenges import determinantal, routes
from lozenge.sampling.lozenges.effort import Effort
from lozenge.sampling.randomness import Source

TWO_HOLES = hexagon(3, 2, 3) - up(1, at=2, x=1) - down(1, at=3, x=4)
BALANCED_HOLE = hexagon(3, 2, 3) - Region([(2, 2), (3, 2)])
FORBIDDEN = Region(hexagon(3, 2, 3), weights={(3, 2, 2, 2): 0})
SIDE_12 = hexagon(12, 12, 12) - up(3, at=8, x=7) - down(2, at=16, x=16) - down(1, at=6, x=15)


def fit(region, draws=5000, weights=None, **options):
    drawn = sample(region, draws, seed=1, **options)
    return p_value(map(frozenset, drawn), weights or plain_tilings(region))


@pytest.fixture
def flips_alone(monkeypatch):
    monkeypatch.setattr(
        "lozenge.sampling.lozenges.packed_points.PackedPoints.cuts",
        lambda _: np.zeros(0, dtype=int),
    )


@pytest.mark.parametrize("method", ["shuffling", "coupling"])
@pytest.mark.parametrize("sides", [(2, 2, 2), (3, 2, 3), (2, 4, 1), (1, 3, 4), (5, 1, 2)])
def test_hexagons(sides, method):
    assert fit(hexagon(*sides).translated(-3, 7), method=method) > 1e-3


@pytest.mark.parametrize(
    "region",
    [
        R([2], [2], 1),
        Rbar([1], [1, 3], 1),
        TWO_HOLES,
        BALANCED_HOLE,
        FORBIDDEN,
        weighted(cored(2, 2, 1), random.Random(3), 0.3),
        cored(1, 1, 1) | hexagon(2, 1, 2).translated(10**6, 0),
    ],
    ids=["R", "Rbar", "two holes", "balanced hole", "weight 0", "weighted core", "two pieces"],
)
def test_weights_and_holes(region):
    assert fit(region) > 1e-3


@pytest.mark.parametrize(("k", "number"), [(1, 54), (2, 112)])
def test_every_flip_class_of_a_cored_hexagon_appears(k, number):
    drawn = [frozenset(tiling) for tiling in sample(cored(2, 2, k), 5000, seed=2)]
    assert len(set(drawn)) == number
    assert p_value(drawn, plain_tilings(cored(2, 2, k))) > 1e-3


@pytest.mark.parametrize(
    "region", [cored(2, 2, 1), cored(2, 2, 2), TWO_HOLES, BALANCED_HOLE, FORBIDDEN], ids=range(5)
)
def test_flips_alone_are_rejected(region, flips_alone):
    assert fit(region) < 1e-9


@pytest.mark.parametrize("q", [Fraction(2, 3), Fraction(3, 2)])
@pytest.mark.parametrize("region", [hexagon(2, 2, 2), R([2], [2], 1), BALANCED_HOLE], ids=range(3))
def test_q_weights_by_volume(region, q):
    volumes = plain_volumes(region)
    weights = {tiling: w * q ** volumes[tiling] for tiling, w in plain_tilings(region).items()}
    assert fit(region, 3000, weights, q=q) > 1e-3
    assert fit(region, 3000, weights) < 1e-9


def worst_deviation(region, draws):
    """In standard deviations, over the positions that are common enough for that to mean much."""
    seen = Counter(place for tiling in sample(region, draws, seed=3) for place in tiling)
    chances = probabilities(region, decimals=True)
    assert all(chances[place] > 0 for place in seen)
    return max(
        abs(seen[place] - draws * p) / math.sqrt(draws * p * (1 - p))
        for place, p in chances.items()
        if draws * p * (1 - p) > 15
    )


@pytest.mark.parametrize(
    "region", [SIDE_12, cored(12, 12, 3), hexagon(12, 9, 14), island()], ids=range(4)
)
def test_frequencies_agree_with_probabilities(region):
    assert worst_deviation(region, 600) < 4.6


def test_frequencies_reject_flips_alone(flips_alone):
    assert worst_deviation(SIDE_12, 600) > 6


def test_samples_are_tilings_of_positive_weight():
    rng = random.Random(4)
    for _ in range(80):
        region = random_region(rng)
        try:
            tiling = sample(region, seed=rng.randrange(99))
        except LozengeError as error:
            assert "no tiling" in str(error)
        else:
            assert Tiling(region, tiling.lozenges).weight > 0


@pytest.mark.parametrize(
    ("setting", "value", "region"),
    [
        ("shuffling.DOUBT", 0.01, hexagon(6, 5, 7)),
        ("flips.FIRST_DIGITS", 1, R([2], [2, 3], 3)),
        ("flips.expected_sweeps", lambda *_: 1, SIDE_12),
        ("cuts.CutProcess.first_precision", staticmethod(lambda _: 4), SIDE_12),
    ],
    ids=["exact draws", "more digits", "further back", "more precision"],
)
def test_the_rare_slow_paths_give_the_same_tilings(setting, value, region, monkeypatch):
    expected = sample(region, 5, seed=5)
    monkeypatch.setattr(f"lozenge.sampling.lozenges.{setting}", value)
    assert sample(region, 5, seed=5) == expected


def test_seeds():
    for region in (hexagon(5, 5, 5), cored(5, 5, 1)):
        drawn = sample(region, 4, seed=7)
        assert drawn[0] == sample(region, seed=7) != sample(region, seed=8)
        assert len(set(drawn)) == 4
        fresh = sample(region)
        assert sample(region, seed=fresh.seed) == fresh
        one, other = np.random.default_rng(1), np.random.default_rng(1)
        assert sample(region, seed=one) == sample(region, seed=other) != sample(region, seed=one)


@pytest.mark.parametrize(
    ("region", "options", "message"),
    [
        (H(2, 2, 1), {}, "1 more up triangle"),
        (cored(2, 2, 1), {"q": 2}, "no volume.*Remark 1.2"),
        (hexagon(2, 2, 2), {"q": 0}, "above 0"),
        (cored(2, 2, 1), {"method": "shuffling"}, "no holes"),
        (hexagon(2, 2, 2), {"seed": -1}, "at least 0"),
    ],
    ids=range(5),
)
def test_messages(region, options, message):
    with pytest.raises(LozengeError, match=message):
        sample(region, **options)


def test_limits():
    for region in (hexagon(9000, 9000, 9000), cored(3000, 3000, 2)):
        with pytest.raises(LimitError):
            sample(region)


def uneven(region, seed):
    """Extreme weights that leave many tilings likely: most are a factor for each triangle."""
    rng = random.Random(seed)
    size = {cell: Fraction(10) ** rng.randint(-4, 4) for cell in region}
    weights = {p: size[p[:2]] * size[p[2:]] * rng.choice([1, 1, 2]) for p in positions(region)}
    for place in rng.sample(sorted(weights), 2):
        weights[place] *= Fraction(1, 10**9)
    return Region(region, weights=weights)


@pytest.mark.parametrize(
    "region",
    [
        *(Region(hexagon(2), weights={(2, 1, 2, 0): Fraction(10) ** e}) for e in (-9, -3, 3, 9)),
        uneven(hexagon(3, 2, 3), 1),
        uneven(cored(2, 2, 2), 2),
        uneven(BALANCED_HOLE, 3).rotated(1),
    ],
    ids=range(7),
)
@pytest.mark.slow
def test_uneven_weights(region):
    assert fit(region, 2500) > 1e-3


@pytest.mark.parametrize(
    "region",
    [hexagon(4, 1, 2), hexagon(2, 1, 4), TWO_HOLES, FORBIDDEN, R([2], [2], 1)],
    ids=range(5),
)
def test_the_determinantal_sampler(region):
    assert fit(region, 2000, method="determinantal") > 1e-3


def test_the_determinantal_sampler_with_q_and_a_biased_one(monkeypatch):
    region, q = BALANCED_HOLE.rotated(2), Fraction(2, 3)
    weights = {tiling: q**volume for tiling, volume in plain_volumes(region).items()}
    assert fit(region, 2000, weights, q=q, method="determinantal") > 1e-3
    true = determinantal.draw_points
    monkeypatch.setattr(determinantal, "draw_points", lambda k, s: true(k, Source(s.name[:-2])))
    assert fit(hexagon(2), 2000, method="determinantal") < 1e-9


def test_the_determinantal_sampler_in_blocks_and_with_too_little_precision(monkeypatch):
    region = cored(18, 18, 2)
    expected = sample(region, 2, seed=6, method="determinantal")
    monkeypatch.setattr("lozenge.sampling.lozenges.point_process._SMALLEST_TO_HALVE", 99)
    monkeypatch.setattr("lozenge.counting.paths.directions.Direction.elimination_precision", 8)
    assert sample(region, 2, seed=6, method="determinantal") == expected


LONG = hexagon(800, 4, 4) - up(1, at=3, x=800) - down(1, at=5, x=800)


def many_holes():
    taken = random.Random(1).sample(sample(hexagon(40), seed=1).lozenges, 300)
    return hexagon(40) - Region(cell for place in taken for cell in (place[:2], place[2:]))


@pytest.mark.parametrize(
    "build",
    [
        lambda: LONG,
        lambda: LONG.rotated(1),
        many_holes,
        lambda: cored(2, 2, 1) | rhombus(300, 300).translated(8, 2),
        lambda: hexagon(12).weighted(vertical=lambda x, y: Fraction(10) ** (x * y % 19 - 9)),
    ],
    ids=["long", "long, turned", "many holes", "forced", "uneven"],
)
def test_what_used_to_stall_is_judged_cheap(build, monkeypatch):
    monkeypatch.setattr("lozenge.base.limits.MAX_SECONDS", 5)
    region = build()
    tiling = sample(region, seed=1)
    assert Tiling(region, tiling.lozenges).weight > 0


def test_turned_and_split_routes_are_exact(monkeypatch):
    """Coupling a region as it stands is made to look dear, so that the other routes are taken."""
    monkeypatch.setattr("lozenge.sampling.lozenges.routes._TOLERATED", 0)
    monkeypatch.setattr("lozenge.sampling.lozenges.routes._TOLERATED_IF_QUICK", 0)
    region = hexagon(2, 3, 2) - dents("S", [1]) - dents("SE", [1]) | cored(1, 1, 1).translated(
        20, 0
    )
    for sixths in (0, 1):
        assert fit(region.rotated(sixths), 2000) > 1e-3
    true = routes._Coupling.least_effort

    def dear_unless_turned(coupling, direction):
        return true(coupling, direction) + Effort(9 * (direction.sixths != 4), 0, Cost(0))

    monkeypatch.setattr(routes._Coupling, "least_effort", dear_unless_turned)
    q = Fraction(3, 2)
    weights = {tiling: q**volume for tiling, volume in plain_volumes(BALANCED_HOLE).items()}
    assert fit(BALANCED_HOLE, 2000, weights, q=q, method="coupling") > 1e-3
