"""Frames, dents, centred shapes, boundary walks, weights by kind, and peeling."""

import itertools
import math
import random
import re
from fractions import Fraction

import pytest
from plain import moved, plain_count, plain_tilings, positions, random_region

from lozenge import (
    H,
    LozengeError,
    R,
    Region,
    centred,
    cored,
    count,
    dents,
    down,
    hexagon,
    log_count,
    parse,
    polygon,
    rhombus,
    trapezoid,
    triangle,
    up,
    volume_series,
)
from lozenge.lattice.region import fences_of
from lozenge.lattice.triangular.peeling import has_corner, peel

STEPS = {"E": (2, 0), "NE": (1, 1), "NW": (-1, 1), "W": (-2, 0), "SW": (-1, -1), "SE": (1, -1)}


def test_the_order_of_subtractions_never_matters():
    parts = [Region(rows=[[0, 0, 3]]), up(2, at=4), down(2, at=4)]
    for start in (hexagon(4), Region(hexagon(4)), polygon("E4 NE4 NW4 W4 SW4 SE4")):
        for order in itertools.permutations(parts):
            assert count(start - order[0] - order[1] - order[2]) == count(start - order) == 7406
    cuts = [dents("S", [1]), dents("SW", [1, -1]), centred(hexagon(1)), Region(rows=[[7, 1, 8]])]
    orders = itertools.permutations(cuts)
    assert len({hexagon(4) - a - b - c - d for a, b, c, d in orders}) == 1


def test_a_frame_moves_with_its_region():
    dented = hexagon(4) - triangle(3)
    assert dented.translated(5, 3) - up(2, at=7) == (dented - up(2, at=4)).translated(5, 3)
    assert dented.rotated(1) - dents("NE", [1]) == (dented - dents("SE", [1])).rotated(1)
    assert dented.reflected() - dents("N", [1]) == (dented - dents("N", [-1])).reflected()


def test_dents_on_every_side():
    whole = hexagon(3, 4, 5)
    cells = {"S": (3, 0), "SE": (7, 1), "NE": (8, 5), "N": (2, 8), "NW": (-3, 6), "SW": (-1, 1)}
    for side, cell in cells.items():
        assert set(whole - (whole - dents(side, [2]))) == {cell}
        large = whole - (whole - dents(side, [1], size=3))
        assert large.is_congruent(triangle(3))
        assert not (whole - (whole - dents(side, [1, 2, 3]))) - large
    assert whole - dents("NE", [-1], size=2) == whole - dents("NE", [4], size=2)


def test_published_counts():
    sides = ("S", "NE", "NW")  # A071091
    for n, expected in ((1, 6272), (2, 23763455716)):
        assert count(H(2 * n, 2 * n, 3) - [dents(side, n + 2) for side in sides]) == expected
    ring = hexagon(4) - centred(hexagon(2))
    assert count(ring) == plain_count(ring) == 1300
    assert H(4, 2, 3) - centred(triangle(3)) == cored(4, 2, 3)
    assert count(trapezoid(5, [2 * i + 1 for i in range(6)])) == 2**15


def winding(points, x, y):
    centre = complex(x, 3 * y + (1 if (x + y) % 2 else 2))
    places = [complex(px, 3 * py) - centre for px, py in points]
    turns = (math.atan2((b / a).imag, (b / a).real) for a, b in itertools.pairwise(places))
    return round(sum(turns) / math.tau)


def test_random_walks_against_winding_numbers():
    rng, outcomes = random.Random(1), set()
    for _ in range(400):
        steps = [(rng.choice(list(STEPS)), rng.randint(1, 3)) for _ in range(rng.randint(2, 5))]
        walk = " ".join(f"{name}{n}" for name, n in steps)
        try:
            polygon(walk)
        except LozengeError as error:
            if closing := re.search('the steps "(.*)" would close', str(error)):
                walk += " " + closing[1]
        points = [(0, 0)]
        for name, n in re.findall(r"([A-Z]+)(\d*)", walk):
            for _ in range(int(n or 1)):
                points.append((points[-1][0] + STEPS[name][0], points[-1][1] + STEPS[name][1]))
        assert points[-1] == (0, 0)
        xs, ys = zip(*points, strict=True)
        box = itertools.product(range(min(xs), max(xs)), range(min(ys), max(ys)))
        numbers = {cell: winding(points, *cell) for cell in box}
        retraced = len(set(map(frozenset, itertools.pairwise(points)))) < len(points) - 1
        if retraced or len({0, *numbers.values()}) > 2:
            with pytest.raises(LozengeError, match=r"itself at \(-?\d+, -?\d+\)"):
                polygon(walk)
            outcomes.add("retraced" if retraced else "crossed")
        else:
            assert set(polygon(walk)) == {cell for cell, number in numbers.items() if number}
            outcomes.add(sum(numbers.values()) > 0)
    assert outcomes == {"retraced", "crossed", True, False}


def test_walks():
    assert polygon("nw2 ne2 e2 se2 sw2 w2", start=(3, 1)) == hexagon(2).translated(3, 1)
    assert polygon("E3 NE0 NW0 W3 (SW SE)0") == Region()
    assert len(polygon("E900000 NW900000 SW900000")) == 900_000**2
    assert (triangle(2), rhombus(2, 3)) == (polygon("E2 NW2 SW2"), polygon("E2 NE3 W2 SW3"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('polygon("E2 NE2 NW2 W2")', r'ends at \(0, 4\); the steps "SW2 SE2" would close'),
        ('polygon("E2 NW SW2 W NE2 SE W")', "runs back|crosses"),
        ('polygon("E2 NE W SW2 W NE")', r"crosses itself at \(2, 0\)"),
        ('polygon("E3 NW3 SW2 E W SW E0")', "runs back over itself"),
        ('polygon("E2 N2 SW2")', "both N, which is on squares, and SW"),
        ('polygon("E-2")', "at least 0"),
        ('polygon("(E NW SW")', "never closed"),
        ('polygon("E NW SW", start=(1,0))', "not a lattice point"),
        ('hexagon(3,4,5) - dents("NE",[6])', "side NE, which has length 5"),
        ('hexagon(3) - dents("S",[3],size=2)', "which has length 3; use 1 to 2"),
        ('hexagon(3) - dents("S",[1,-3])', "overlap"),
        ('hexagon(3) - dents("S",[0])', "count from 1"),
        ('hexagon(3) - dents("E",[1])', "choose from S, SE"),
        ('hexagon(3) - [up(2,at=1), dents("S",[2],size=2)]', r"overlaps up\(2, at=1\)"),
        ('staircase(3,3,2) - dents("SW",[1],size=2)', "not straight"),
        ("hexagon(3,4,4) - centred(hexagon(1))", r"hexagon\(1\).translated\(1,3\), or hexagon"),
        ("hexagon(2).weighted(left=[[1,2],[3]])", "one length"),
        ("hexagon(2).weighted(left=-1)", "0 or more"),
    ],
)
def test_mistakes_are_shown(text, message):
    with pytest.raises(LozengeError, match=message):
        parse(text)


def test_weights_by_kind():
    region = hexagon(2, 3, 4)
    assert count(region.weighted(2, "1/3", 5)) == 490 * 2**8 * Fraction(1, 3**6) * 5**12
    table = region.weighted(vertical=[[2, 3, 5], [7, 11, 13]])
    assert table.translated(6, 0) == region.translated(6, 0).weighted(
        vertical=[[2, 3, 5], [7, 11, 13]]
    )
    assert [table.weights[x, y, x, y - 1] for x, y in [(2, 1), (4, 1), (3, 2), (1, 2)]] == [
        7,
        11,
        2,
        5,
    ]
    expected = {p: p[1] + 2 for p in positions(region) if p[2] < p[0]}
    for function in (lambda x, y: y + 2, lambda x, y, x2, y2: y2 + 2, lambda place: place[1] + 2):
        assert region.weighted(left=function).weights == expected
    assert R([1], [1], 1).weighted(vertical=4).weights[0, 1, 0, 0] == 2


def test_peeling_keeps_the_count():
    rng, peeled = random.Random(2), 0
    for _ in range(300):
        region = moved(random_region(rng, 3), rng)
        result = peel(region)
        assert result.weight * plain_count(result.core) == plain_count(region)
        assert not (plain_tilings(region) and has_corner(fences_of(result.core)))
        peeled += len(result.core) < len(region)
    assert peeled > 100


def test_forced_lozenges_cost_nothing():
    small = hexagon(3) - dents("S", [2]) - dents("N", [2])
    for sixths in range(3):
        region = (small | rhombus(2000, 2000).translated(12, 0)).rotated(sixths)
        assert count(region, "paths") == plain_count(small)
        assert log_count(region) == log_count(small)
        assert volume_series(region) == volume_series(small)
