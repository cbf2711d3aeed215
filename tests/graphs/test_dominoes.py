"""Regions of squares."""

import math
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from plain_graphs import plain_matchings
from statistics_kit import p_value

from lozenge import (
    DominoTiling,
    LimitError,
    LozengeError,
    PlanarGraph,
    aztec,
    cells,
    centred,
    count,
    factored,
    forced_edges,
    guess,
    hexagon,
    parse,
    probabilities,
    probability,
    rectangle,
    sample,
    sweep,
    tilings,
    why_untileable,
)
from lozenge.sampling import aztec as shuffling


def plain_tilings(region):
    pairs = [(c, d) for c in region for d in ((c[0] + 1, c[1]), (c[0], c[1] + 1)) if d in region]
    found = plain_matchings(PlanarGraph(pairs, region))
    return [DominoTiling(region, [(*pairs[n][0], *pairs[n][1]) for n in m]) for m in found]


def test_rectangles_against_the_product_of_cosines():
    assert [count(rectangle(*s)) for s in ((3, 4), (5, 6), (8, 8), (0, 3))] == [
        11,
        1183,
        12988816,
        1,
    ]
    with mpmath.workdps(250):
        terms = [
            [4 * mpmath.cos(mpmath.pi * j / (n + 1)) ** 2 for j in range(1, n // 2 + 1)]
            for n in (30, 44)
        ]
        expected = int(mpmath.nint(mpmath.fprod(x + y for x in terms[0] for y in terms[1])))
    assert count(rectangle(30, 44)) == expected


def test_aztec_diamonds():
    for n in (0, 1, 2, 5, 25):
        moved = cells(aztec(n)).translated(3, -8)
        assert count(moved, "formula") == count(moved, "kasteleyn") == 2 ** math.comb(n + 1, 2)
    assert str(factored(aztec(100000))) == "2^5000050000"
    with pytest.raises(LozengeError, match="does not apply"):
        count(rectangle(3, 4), "formula")
    with pytest.raises(LimitError):
        count(rectangle(1000, 1000))


@pytest.mark.slow
def test_random_boards():
    rng = random.Random(1)
    for _ in range(120):
        region = rectangle(rng.randint(2, 5), rng.randint(2, 5))
        region -= cells(rng.sample(list(region), rng.choice([0, 2]) + len(region) % 2))
        expected = plain_tilings(region)
        turned = region.rotated(rng.randrange(4)).reflected()
        assert count(region) == count(turned) == len(expected)
        assert set(tilings(region)) == set(expected)
        assert (why_untileable(region) is None) == bool(expected)
        if expected:
            chances = probabilities(region)
            assert chances == {
                d: Fraction(sum(d in t for t in expected), len(expected)) for d in chances
            }
            assert set(forced_edges(region)) == set.intersection(*map(set, expected))
            domino = rng.choice(list(chances))
            assert probability(region, domino) == chances[domino]


def test_motions_and_operators():
    rng = random.Random(2)
    for _ in range(40):
        one, other = ({(rng.randint(-3, 3), rng.randint(-3, 3)) for _ in range(25)} for _ in "ab")
        a, b = cells(one), cells(other)
        assert (set(a - b), set(a | b), set(a & b)) == (one - other, one | other, one & other)
        assert set(a.rotated()) == {(-1 - y, x) for x, y in one}
        assert set(a.rotated(3)) == {(y, -1 - x) for x, y in one}
        assert set(a.rotated(2).reflected()) == {(x, -1 - y) for x, y in one}
        assert parse(repr(a)) == a
    ring = rectangle(6, 4) - cells([(0, 0)]) - centred(aztec(1))
    assert set(rectangle(6, 4) - ring) == {(0, 0), (2, 1), (3, 1), (2, 2), (3, 2)}
    assert parse(repr(ring)) == ring


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("rectangle(3,3) - hexagon(1)", "from a region of squares"),
        ("hexagon(3) - aztec(1)", "from a region of triangles"),
        ("hexagon(3) - [aztec(1)]", "from a region of triangles"),
        ("hexagon(3) - centred(aztec(1))", "mixes two lattices"),
        ("hexagon(3) | aztec(1)", "cannot work out"),
        ("rectangle(3,3) - [[0,0]]", "as cells"),
        ("rectangle(3,3) - centred(aztec(1))", "off the lattice"),
        ("aztec(-1)", "at least 0"),
    ],
)
def test_messages(text, message):
    with pytest.raises(LozengeError, match=message):
        parse(text)


def test_the_mutilated_chessboard():
    assert "32 cells against 30" in why_untileable(rectangle(8, 8) - cells([(0, 0), (7, 7)]))
    with pytest.raises(LozengeError, match="only for regions of triangles"):
        hexagon(1).is_congruent(aztec(1))


def fit(region, draws=3000, **options):
    return p_value(
        sample(region, draws, seed=3, **options), dict.fromkeys(plain_tilings(region), 1)
    )


@pytest.mark.parametrize("method", ["shuffling", "determinantal"])
def test_sampling_a_diamond(method):
    assert fit(aztec(3).translated(1, 2), method=method) > 1e-3


def test_sampling_around_an_odd_hole():
    assert fit(rectangle(5, 5) - cells([(2, 2)])) > 1e-3


def test_shuffling_with_a_bent_coin_is_rejected(monkeypatch):
    fair = shuffling.word
    monkeypatch.setattr(shuffling, "word", lambda k, n: np.uint64(fair(k, n) | fair(k, n + 99)))
    monkeypatch.setattr(shuffling, "_grown", shuffling._grown.py_func)
    assert fit(aztec(2), 300) < 1e-6


def test_large_samples_are_tilings_with_the_right_frequencies():
    drawn = sample(aztec(70), seed=1)
    assert DominoTiling(aztec(70), drawn) == drawn == sample(aztec(70), seed=1)
    assert (-1, 69, 0, 69) in drawn  # frozen, but for a chance of 2^-70
    region, draws = rectangle(12, 10) - cells([(3, 3), (8, 5)]), 120
    seen = [set(tiling) for tiling in sample(region, draws, seed=2)]
    for domino, p in probabilities(region).items():
        assert abs(sum(domino in s for s in seen) - draws * p) <= 4.5 * math.sqrt(
            draws * p * (1 - p)
        )


def test_guess_and_sweep():
    assert guess("aztec(n)")(30) == 2**465
    assert guess("rectangle(2,n)")(30) == 1346269
    rows = sweep("rectangle(3,n)", {"n": range(2, 7)}, jobs=1)
    assert [row["count"] for row in rows] == ["3", "0", "11", "0", "41"]
