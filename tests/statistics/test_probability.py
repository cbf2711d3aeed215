"""Probabilities and volumes, against lists of tilings."""

import random
from fractions import Fraction

import pytest
from plain import island, moved, plain_tilings, plain_volumes, positions, random_region

from lozenge import (
    H,
    LozengeError,
    R,
    Region,
    cored,
    count,
    hexagon,
    probabilities,
    probability,
    volume_series,
)


def test_all_positions_against_listing():
    rng, tried = random.Random(1), 0
    for region in [Region(), *(moved(random_region(rng, 3), rng) for _ in range(150))]:
        listed = plain_tilings(region)
        if not listed:
            with pytest.raises(LozengeError, match="no tiling"):
                probabilities(region)
            continue

        def chance(*places, listed=listed):
            return Fraction(
                sum(w for t, w in listed.items() if t >= set(places)), sum(listed.values())
            )

        expected = {place: chance(place) for place in positions(region)}
        assert probabilities(region) == expected
        assert probabilities(region, decimals=True) == pytest.approx(expected, abs=1e-15, rel=0)
        several = rng.choices(list(expected), k=rng.randint(0, 3)) if expected else []
        assert probability(region, several) == chance(*several)
        tried += 1
    assert tried > 50


@pytest.mark.parametrize("n", range(1, 6))
def test_a_third_at_the_centre(n):
    """Propp's observation."""
    region, centre = hexagon(2 * n, 2 * n - 1, 2 * n - 1), (2 * n, 2 * n - 1, 2 * n, 2 * n - 2)
    assert probability(region, centre) == probabilities(region)[centre] == Fraction(1, 3)


@pytest.mark.parametrize("region", [cored(25, 25, 5), island()], ids=range(2))
def test_decimals_survive_an_ill_conditioned_matrix(region):
    decimals = probabilities(region, decimals=True)
    for place in random.Random(2).sample(list(decimals), 12):
        assert abs(Fraction(decimals[place]) - probability(region, place)) < 1e-15


def test_volume_series_against_listing():
    rng, tried = random.Random(3), 0
    fixed = [
        hexagon(3, 2, 3),
        R([2], [2], 1),
        hexagon(3, 2, 3) - Region([(2, 2), (3, 2)]),
        Region(),
    ]
    fixed.append(hexagon(2, 1, 1) | hexagon(1, 2, 2).translated(30, 0))
    for region in [*fixed, *(moved(random_region(rng, 3), rng) for _ in range(150))]:
        try:
            series = volume_series(region)
        except LozengeError as error:
            assert "no volume" in str(error) and region not in fixed
            continue
        volumes = plain_volumes(region)
        expected = [0] * (max(volumes.values(), default=-1) + 1)
        for tiling, weight in plain_tilings(region).items():
            expected[volumes[tiling]] += weight
        assert series == expected
        tried += len(series) > 1
    assert tried > 25


def test_volume_series_of_a_larger_region():
    region = H(6, 6, 2) - Region([(3, 0), (11, 0)])
    assert sum(volume_series(region)) == count(region, "kasteleyn") > 10**9
