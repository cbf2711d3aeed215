"""Heights, volumes, solids, and samples with a part fixed."""

import random
import re
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from plain import plain_tilings, plain_volumes, random_region, weighted
from statistics_kit import p_value

from lozenge import (
    LozengeError,
    LozengeWarning,
    PlanePartition,
    Region,
    Tiling,
    centred,
    cored,
    hexagon,
    hole_heights,
    mean_heights,
    sample,
    tilings,
)
from lozenge.formats.writing import dumps
from lozenge.lattice.topology import holes

RING = (hexagon(3) - Region([(3, 2), (4, 2)])).weighted(left=[[1], [2]])


def plain_heights(lozenges):
    """By walking along the sides of lozenges, from the lowest point on the left."""
    sides = set()
    for x, y, x2, y2 in lozenges:
        up, down = (
            {(x - 1, y), (x + 1, y), (x, y + 1)},
            {(x2 - 1, y2 + 1), (x2 + 1, y2 + 1), (x2, y2)},
        )
        sides |= {(p, q) for p in up ^ down for q in up & down}
    sides |= {(q, p) for p, q in sides}
    found = {min((p for p, _ in sides), key=lambda p: p[::-1]): 0}
    while steps := [(p, q) for p, q in sides if p in found and q not in found]:
        for p, q in steps:
            rises = (q[0] - p[0], q[1] - p[1]) in ((2, 0), (-1, 1), (-1, -1))
            found[q] = found[p] + (1 if rises else -1)
    return found


@pytest.mark.parametrize("region", [hexagon(2, 3, 2).translated(3, 5), RING, RING.rotated()])
def test_heights_volumes_and_means(region):
    weights, volumes, sums = plain_tilings(region), plain_volumes(region), Counter()
    for lozenges, weight in weights.items():
        tiling, heights = Tiling(region, lozenges), plain_heights(lozenges)
        assert (tiling.heights(), tiling.volume) == (heights, volumes[lozenges])
        sums.update({point: weight * h for point, h in heights.items()})
    expected = {point: Fraction(total) / sum(weights.values()) for point, total in sums.items()}
    assert mean_heights(region) == expected
    assert mean_heights(region, decimals=True) == pytest.approx(expected, abs=1e-10)


def test_volumes_of_random_regions():
    rng = random.Random(1)
    for _ in range(100):
        region = weighted(random_region(rng, 3), rng)
        if not any(hole.imbalance for hole in holes(region)) and plain_tilings(region):
            for lozenges, volume in list(plain_volumes(region).items())[:5]:
                assert Tiling(region, lozenges).volume == volume
    assert PlanePartition([[3, 1], [2]], box=(2, 3, 4)).tiling().volume == 6


def test_where_heights_do_not_close_up():
    tiling = next(tilings(cored(2, 2, 1)))
    for work in (tiling.heights, lambda: tiling.volume, lambda: dumps(tiling, "stl")):
        with pytest.raises(LozengeError, match="do not close up"):
            work()
    with pytest.warns(LozengeWarning, match="do not close up"):
        assert hole_heights(cored(2, 2, 1)) == [Fraction(n, 54) for n in (1, 52, 1)]


def by_height(region, point):
    levels = {t: plain_heights(t)[point] for t in plain_tilings(region)}
    return {t: (h - min(levels.values())) // 3 for t, h in levels.items()}


def test_the_height_of_a_hole():
    weights, levels = plain_tilings(RING), by_height(RING, (4, 2))
    totals = [
        sum(w for t, w in weights.items() if levels[t] == h)
        for h in range(max(levels.values()) + 1)
    ]
    assert hole_heights(RING) == [Fraction(total) / sum(totals) for total in totals]
    for height in range(len(totals)):
        wanted = {t: w for t, w in weights.items() if levels[t] == height}
        drawn = list(map(frozenset, sample(RING, 500, seed=1, height=height)))
        assert set(drawn) <= set(wanted)
        assert len(wanted) < 2 or p_value(drawn, wanted) > 1e-3


def test_a_rare_height_and_one_hole_of_two():
    region = hexagon(10) - centred(hexagon(1))
    chances = hole_heights(region)
    assert chances == chances[::-1] and sum(chances) == 1 and chances[0] < 1e-20
    low, high = (sample(region, seed=1, height=h).heights()[8, 10] for h in (0, len(chances) - 1))
    assert high - low == 3 * (len(chances) - 1)
    two = hexagon(3) - Region([(1, 2), (2, 2), (5, 2), (6, 2)]) | hexagon(3).translated(
        2, 0
    ) - Region([(1, 2), (2, 2), (5, 2), (6, 2)])
    with pytest.raises(LozengeError, match="name the hole"):
        hole_heights(two)
    levels = Counter(by_height(two, (6, 2)).values())
    assert hole_heights(two, (6, 2)) == [
        Fraction(levels[h], levels.total()) for h in range(len(levels))
    ]


def test_fixed_lozenges():
    place, volumes = (3, 2, 3, 1), plain_volumes(hexagon(3))
    wanted = {t: Fraction(4, 5) ** v for t, v in volumes.items() if place in t}
    drawn = sample(hexagon(3), 2000, seed=1, fixed=[place], q="4/5")
    assert p_value(map(frozenset, drawn), wanted) > 1e-3


@pytest.mark.parametrize(
    ("region", "options", "message"),
    [
        (RING, {"height": 9}, "choose from 0 to"),
        (hexagon(2), {"height": 0}, "no hole"),
        (RING, {"hole": (3, 2)}, "give the height"),
        (hexagon(2), {"fixed": [(1, 0, 0, 0), (1, 0, 2, 0)]}, "overlap"),
        (hexagon(1), {"fixed": [(1, 0, 0, 0), (2, 1, 1, 1)]}, "no tiling has the fixed"),
        (RING, {"height": 0, "free": "N"}, "fixed all round"),
    ],
)
def test_messages(region, options, message):
    with pytest.raises(LozengeError, match=message):
        sample(region, **options)


def test_the_surface_is_unit_squares_that_face_the_viewer():
    text = dumps(sample(hexagon(2, 3, 4), seed=1), "obj")
    corners = np.array(re.findall(r"v (\S+) (\S+) (\S+)", text), int)
    faces = corners[np.array(re.findall(r"f (\d+) (\d+) (\d+) (\d+)", text), int) - 1]
    assert np.all(np.abs(faces - np.roll(faces, 1, axis=1)).sum(axis=2) == 1)
    normals = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 1])
    assert normals.min() == 0 and sorted(normals.sum(axis=0)) == [6, 8, 12]


@pytest.mark.parametrize("region", [hexagon(3), RING])
def test_the_solid_is_closed_and_grows_by_cubes(region):
    def enclosed(tiling):
        facets = np.array(
            re.findall(r"vertex (\S+) (\S+) (\S+)", dumps(tiling, "stl")), float
        ).reshape(-1, 3, 3)
        edges = Counter(
            (*a, *b) for f in facets for a, b in zip(f, np.roll(f, 1, axis=0), strict=True)
        )
        assert all(n == edges[edge[3:] + edge[:3]] == 1 for edge, n in edges.items())
        return np.linalg.det(facets).sum() / 6

    assert enclosed(sample(region, seed=1)) > 0
    by_volume = {t.volume: t for t in tilings(hexagon(3))}
    assert enclosed(by_volume[27]) - enclosed(by_volume[26]) == pytest.approx(5**3, 1e-3)


def test_the_commands(cli, tmp_path):
    tiling = dumps(PlanePartition([[2, 1]], box=(1, 2, 2)).tiling(), "json").encode()
    assert cli("heights", "-", "--volume", stdin=tiling)[1] == "3\n"
    assert "1,1,1/2\n" in cli("heights", "hexagon(1)")[1]
    ring = "hexagon(2) - centred(hexagon(1))"
    assert cli("heights", ring, "--distribution")[1] == "height,probability\n0,1/2\n1,1/2\n"
    drawn = cli("sample", ring, "--height", "0", "--hole", "2,2")[1].encode()
    assert cli("heights", "-", "--volume", stdin=drawn)[1] == "0\n"
    assert cli("sample", ring, "-o", str(tmp_path / "a.stl"))[0] == 0
    assert (tmp_path / "a.stl").read_text().startswith("solid")
    assert "[1,0,2,0]" in cli("sample", "hexagon(5)", "--fix", "1,0,2,0")[1]
