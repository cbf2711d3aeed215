"""Weights, walks, dents, Aztec rectangles and heights on squares."""

import itertools
import math
import random
import warnings
from fractions import Fraction

import pytest
from flint import fmpz_poly
from plain_conditions import Plain

from lozenge import (
    Cells,
    DominoTiling,
    LozengeError,
    LozengeWarning,
    aztec,
    cells,
    count,
    dents,
    hexagon,
    mean_heights,
    polygon,
    rectangle,
    tilings,
    up,
    volume_series,
)


def plain_count(region):
    return sum(Plain(region).weights().values())


def test_weights():
    assert count(rectangle(2, 4).weighted(horizontal=2)) == 2**4 + 3 * 2**2 + 1
    table = [[1, 2, 3], [4, 5, 6]]
    board = (
        rectangle(4, 4).translated(-2, -1).weighted(vertical=table, horizontal=lambda x, y: 2 + y)
    )
    for x, y, x2, y2 in Plain(board).places:
        expected = table[y % 2][x % 3] if x == x2 else 2 + y
        assert board.weights.get((x, y, x2, y2), 1) == expected
    total = plain_count(board)
    for image in (board, board.rotated(1), board.reflected().translated(1, 0), board.rotated(3)):
        assert (count(image), image.is_congruent(board)) == (total, True)
    assert cells(board, weights={(-1, -1, -2, -1): 7}).weights[-2, -1, -1, -1] == 7
    assert eval(repr(board)) == board != Cells(list(board))


def test_a_weighted_diamond_does_not_take_the_plain_formula():
    diamond = aztec(3).weighted(horizontal=[[1, 2], [3, 1]])
    assert count(diamond) == plain_count(diamond) != 64
    assert sum(volume_series(diamond)) == plain_count(diamond)


def test_walks():
    assert polygon("E4 N4 W4 S4") == polygon("N4 E4 S4 W4") == rectangle(4, 4)
    assert set(polygon("(E N)3 W3 S3")) == {(x, y) for y in range(3) for x in range(y + 1)}
    assert polygon("E2 (N E)1 N2 (W N)1 W2 (S W)1 S2 (E S)1", start=(-1, -2)) == aztec(2)
    for walk, message in [("E2 N2", '"W2 S2" would close'), ("E2 N W S2 W N", "crosses itself")]:
        with pytest.raises(LozengeError, match=message):
            polygon(walk)


@pytest.mark.parametrize(("m", "n"), [(0, 2), (1, 1), (1, 4), (2, 3), (2, 5), (3, 5)])
def test_dented_aztec_rectangles(m, n):
    """Mills, Robbins and Rumsey's count is a Vandermonde product of the cells that are kept."""
    region = aztec(m, n)
    assert len(region) == 2 * m * n + m + n and aztec(n, m).is_congruent(region)
    assert aztec(m=m, n=n) == region and aztec(n=n) == aztec(n, n)
    for kept in itertools.combinations(range(1, n + 1), m):
        pairs = itertools.combinations(enumerate(kept), 2)
        product = math.prod(Fraction(b - a, j - i) for (i, a), (j, b) in pairs)
        taken = [place for place in range(1, n + 1) if place not in kept]
        for side in ("SW", "NE"):
            assert count(region - dents(side, taken)) == 2 ** (m * (m + 1) // 2) * product


def test_where_dents_fall():
    def taken(region, side, places):
        return set(region) - set(region - dents(side, places))

    board = rectangle(4, 3)
    assert taken(board, "S", [1, -1]) == {(0, 0), (3, 0)} and taken(board, "top", 2) == {(1, 2)}
    assert taken(board, "W", [3]) == {(0, 2)} and taken(board, "east", [1]) == {(3, 0)}
    firsts = [taken(aztec(3), side, [1]) for side in ("SW", "SE", "NE", "NW")]
    assert firsts == [{(-3, -1)}, {(0, -3)}, {(0, 2)}, {(-3, 0)}]
    assert board - dents("S", [1]) - dents("S", [2]) == board - dents("S", [1, 2])
    for region, cut, message in [
        (board, dents("S", [5]), "has length 4"),
        (board, dents("S", [1], size=2), "is one cell"),
        (board, [dents("S", [1]), dents("W", [1])], "overlaps"),
        (board, up(1, at=0), "mixes two lattices"),
        (hexagon(2), dents("E", [1]), "unknown side"),
    ]:
        with pytest.raises(LozengeError, match=message):
            region - cut


def flips(tiling):
    for x, y, _, _ in tiling:
        lying = {(x, y, x + 1, y), (x, y + 1, x + 1, y + 1)}
        standing = {(x, y, x, y + 1), (x + 1, y, x + 1, y + 1)}
        if lying <= tiling or standing <= tiling:
            yield tiling ^ lying ^ standing


def random_board(rng):
    """Columns that stand on one row, so that there is no hole."""
    while True:
        columns = [(rng.randint(-2, 0), rng.randint(1, 3)) for _ in range(rng.randint(2, 5))]
        board = cells((x, y) for x, column in enumerate(columns) for y in range(*column))
        if len(Plain(board).tilings) > 1:
            return board.translated(rng.randint(-3, 3), rng.randint(-3, 3))


@pytest.mark.parametrize("seed", range(12))
def test_heights_and_the_volume_in_flips(seed):
    board = random_board(random.Random(seed))
    plain = Plain(board)
    heights = {tiling: plain.heights(tiling) for tiling in plain.tilings}
    queue = [min(heights, key=lambda tiling: sum(heights[tiling].values()))]
    distances = {queue[0]: 0}
    for tiling in queue:
        for other in set(flips(tiling)) - distances.keys():
            distances[other] = distances[tiling] + 1
            queue.append(other)
    for tiling in tilings(board):
        key = frozenset(tiling)
        assert (tiling.heights(), tiling.volume) == (heights[key], distances[key])
    series = [list(distances.values()).count(v) for v in range(max(distances.values()) + 1)]
    assert volume_series(board) == volume_series(board.translated(1, 0)) == series
    means = {p: Fraction(sum(h[p] for h in heights.values()), len(heights)) for p in heights[key]}
    assert mean_heights(board) == means


def test_the_series_of_an_aztec_diamond():
    q = fmpz_poly([0, 1])
    assert volume_series(aztec(2)) == ((1 + q) ** 2 * (1 + q**3)).coeffs()
    volumes = Plain(aztec(4)).volumes()
    assert volume_series(aztec(4)) == [list(volumes.values()).count(v) for v in range(31)]
    lowest = min(volumes, key=volumes.get)
    assert all(y == y2 for _, y, _, y2 in lowest) and DominoTiling(None, lowest).volume == 0


def test_each_piece_has_its_own_lowest_tiling():
    board, series = rectangle(2, 4), fmpz_poly([1, 1, 2, 1])
    for shift in (10, 11):
        union = board | board.translated(shift, -2)
        assert volume_series(union) == (series**2).coeffs()
        for tiling in tilings(union):
            alone = DominoTiling(board, [domino for domino in tiling if domino[0] < 5]).heights()
            assert alone.items() <= tiling.heights().items()


def test_dents_on_a_region_with_no_outline():
    ring = rectangle(6, 6) - rectangle(2, 2).translated(2, 2)
    with warnings.catch_warnings(action="error"):
        assert cells(list(ring)) - dents("S", [4, 5]) == ring - cells([[3, 0], [4, 0]])
        assert cells(list(aztec(3))) - dents("NE", [2]) == aztec(3) - cells([[1, 1]])
    with pytest.warns(LozengeWarning, match="follows any dents"):
        cells(list(ring - dents("S", [2]))) - dents("S", [4])
