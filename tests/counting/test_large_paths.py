"""The methods for large regions, reached on purpose with small ones, against plain twins."""

import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq_mat, fmpz_mat
from plain import (
    island,
    moved,
    plain_count,
    plain_tilings,
    plain_volumes,
    positions,
    random_region,
    weighted,
)
from statistics_kit import p_value

from lozenge import (
    H,
    LimitError,
    LozengeError,
    Region,
    cored,
    count,
    count_ratio,
    dents,
    down,
    explain,
    factored,
    hexagon,
    log_count,
    probabilities,
    probability,
    sample,
    up,
    volume_series,
)
from lozenge.algebra.modular import determinant as dense
from lozenge.algebra.modular.interpolation import generator, interpolated
from lozenge.base.threads import one_thread, threads
from lozenge.counting.defects.hexagon_inverse import HexagonInverse
from lozenge.counting.question import Question
from lozenge.lattice.topology import holes
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.sampling.lozenges import effort, flips, shuffling
from lozenge.statistics import series


@pytest.mark.parametrize("sides", [(1, 1, 1), (2, 3, 4), (4, 1, 2), (3, 3, 1)])
def test_the_inverse_of_a_hexagon(sides):
    dual = LozengeDual(hexagon(*sides))
    size = len(dual.ups)
    matrix = fmpz_mat([[int(down in row) for down in range(size)] for row in dual.beside.tolist()])
    x, y, z, denominator = HexagonInverse(*sides).factors(dual.downs, dual.ups)
    assert fmpq_mat(x * y) / denominator - z == fmpq_mat(matrix).inv()


@pytest.mark.slow
def test_defects_on_random_regions():
    rng = random.Random(1)
    for region in [island(), *(random_region(rng) for _ in range(500))]:
        region = weighted(region, rng, 0.1) if rng.random() < 0.4 else region
        assert count(moved(region, rng), "defects") == plain_count(region)


def test_defects_with_holes_of_all_sizes():
    rng, tileable = random.Random(2), 0
    for _ in range(150):
        k = rng.choice([0, 0, 1, 3])
        region, sizes = H(12, 12, k), [rng.randint(1, 4) for _ in range(rng.randint(1, 3))]
        try:
            for shape, side in [
                (up, k),
                *((shape, side) for side in sizes for shape in (up, down)),
            ]:
                y = rng.randrange(25)
                region -= shape(side, at=y, x=2 * rng.randrange(-2, 15) + (y + side) % 2)
        except LozengeError:
            continue
        expected = count(region, "paths")
        tileable += expected > 0
        assert count(moved(region, rng), "defects") == expected
    assert tileable > 30


def test_auto_takes_defects_at_any_orientation():
    region = hexagon(70, 60, 80) - up(3, at=41, x=60) - down(3, at=61, x=70)
    expected = count(region, "paths")
    for sixths in range(6):
        record = explain(region.rotated(sixths)).to_dict()
        assert (record["method"], record["count"]) == ("defects", str(expected))
    assert factored(region).value() == expected
    assert log_count(region) == log_count(region, "paths")
    assert log_count(hexagon(3) - dents("S", [1, 2, 3]) - dents("N", [1, 2, 3]), "defects") == 0


def test_pieces_far_apart_are_not_taken_for_one_hexagon():
    piece = hexagon(50) - up(2, at=30, x=40) - down(2, at=70)
    assert count(piece | piece.translated(10**7, 10**7)) == count(piece, "paths") ** 2


def test_quotients_build_neither_count():
    # The centre of hexagon(2n-1, 2n-1, 2n) has probability 1/3 (Fulmek and Krattenthaler).
    n = 300
    region, centre = hexagon(2 * n, 2 * n - 1, 2 * n - 1), (2 * n, 2 * n - 1, 2 * n, 2 * n - 2)
    assert probability(region, centre) == Fraction(1, 3)
    assert count_ratio(region - Region([centre[:2], centre[2:]]), region) == Fraction(1, 3)
    assert count_ratio(hexagon(10**5, 10**5, 10**5), hexagon(10**5)) == 1
    with pytest.raises(LimitError):
        count(hexagon(10**5) - up(2, at=10**5, x=50000) - down(2, at=1000))
    with pytest.raises(LozengeError, match="divides by"):
        count_ratio(hexagon(1), H(1, 1, 1))


@pytest.mark.parametrize("size", [1, 7, 8, 9, 30])
@pytest.mark.slow
def test_modular_determinants(size):
    rng = random.Random(size)
    for bits, share in ((1, 0.3), (3, 1), (95, 0.6), (96, 1), (3000, 0.5)):
        rows = [
            [rng.randint(-(2**bits), 2**bits) * (rng.random() < share) for _ in range(size)]
            for _ in range(size)
        ]
        bound = max(dense._hadamard_bits(rows), 0)
        assert dense.modular_determinant(rows, bound, bits + 1) == fmpz_mat(rows).det()


@pytest.mark.slow
def test_a_determinant_that_meets_its_bound_and_one_that_is_wide():
    sylvester = [[(-1) ** (i & j).bit_count() << 40 for j in range(16)] for i in range(16)]
    assert dense.modular_determinant(sylvester, dense._hadamard_bits(sylvester), 41) == 2**672
    rng = np.random.default_rng(1)
    lower, upper = (np.tril(rng.integers(-999, 999, (1100, 1100)), -1) + np.eye(1100) for _ in "lu")
    upper[0, 0] = 5
    rows = (upper.T @ lower).astype(np.int64).tolist()
    assert dense.modular_determinant(rows, 3, 40) == 5


def test_interpolation():
    p, rng = 8388593, random.Random(3)
    for size in (1, 2, 3, 40):
        coefficients, g = [rng.randrange(p) for _ in range(size)], generator(p)
        values = [
            sum(c * pow(g, i * m, p) for m, c in enumerate(coefficients)) % p for i in range(size)
        ]
        assert interpolated(np.array(values), g, p).tolist() == coefficients


@pytest.mark.slow
def test_series_by_primes(monkeypatch):
    rng, regions = random.Random(4), [island(), hexagon(3) - dents("S", [2]) - dents("NE", [1])]
    regions += [weighted(random_region(rng), rng, rng.choice([0, 0.2])) for _ in range(150)]
    regions = [r for r in regions if not any(hole.imbalance for hole in holes(r))]
    expected = list(map(volume_series, regions))
    monkeypatch.setattr(series, "_by_digits", series._by_primes)
    assert list(map(volume_series, regions)) == expected and sum(len(s) > 2 for s in expected) > 20
    by_paths = series.series_plan(Question(hexagon(7, 8, 9)))
    assert by_paths.coefficients() == volume_series(hexagon(7, 8, 9))


def test_probabilities_by_primes(monkeypatch):
    import lozenge.statistics.path_probability as module

    monkeypatch.setattr(module, "_visit_seconds", lambda *_: (100, 0))
    rng = random.Random(5)
    for region in [cored(2, 2, 1), *(weighted(random_region(rng, 3), rng) for _ in range(40))]:
        if total := plain_count(region):
            found = Counter()
            for tiling in plain_tilings(region):
                found.update(
                    dict.fromkeys(tiling, math.prod(region.weights.get(p, 1) for p in tiling))
                )
            expected = {place: Fraction(found[place]) / total for place in positions(region)}
            assert probabilities(region) == expected
            assert probabilities(region, decimals=True) == pytest.approx(expected, abs=1e-15)


@pytest.mark.slow
@pytest.mark.parametrize("sides", [(2, 2, 3), (3, 2, 1), (1, 3, 3), (3, 3, 2)])
@pytest.mark.parametrize("q", [Fraction(2, 3), Fraction(3, 2)])
def test_shuffling_by_volume(sides, q):
    volumes = plain_volumes(hexagon(*sides))
    drawn = [frozenset(t) for t in sample(hexagon(*sides), 2500, q=q, seed=1, method="shuffling")]
    assert p_value(drawn, {t: q**v for t, v in volumes.items()}) > 1e-3
    assert p_value(drawn, {t: (q * Fraction(9, 10)) ** v for t, v in volumes.items()}) < 1e-3


@pytest.mark.parametrize("q", [1, "0.9", "1e-30", "1.001"])
def test_shuffling_does_not_depend_on_threads_or_on_floats(q, monkeypatch):
    region = hexagon(9, 12, 14)
    expected = sample(region, 2, q=q, seed=3, method="shuffling")
    monkeypatch.setattr(shuffling, "_FEWEST_CELLS_FOR_THREADS", 0)
    monkeypatch.setattr(shuffling, "DOUBT", 0.003)
    for number in "123":
        monkeypatch.setenv("LOZENGE_THREADS", number)
        assert sample(region, 2, q=q, seed=3, method="shuffling") == expected


@pytest.mark.parametrize(
    "region",
    [
        cored(8, 8, 3),
        hexagon(9) - up(1, at=6, x=5) - down(1, at=11, x=12),
        cored(6, 6, 2).rotated(),
    ],
)
def test_cuts_by_defects_and_chains_in_threads_keep_each_seed(region, monkeypatch):
    region = region.weighted(vertical=lambda x, y: 2 if (x, y) in ((9, 6), (13, 8)) else 1)
    expected = sample(region, 6, seed=2, method="coupling")
    borders = []

    def border(region, _):
        borders.append(flips.DefectMatrix(flips.as_defects(region, 9)))
        return borders[-1]

    monkeypatch.setattr(flips, "_quicker_matrix", border)
    monkeypatch.setattr(effort, "cuts_by_defects", lambda up, _, n: effort.cuts_by_paths(up, n))
    monkeypatch.setattr(flips, "_FEWEST_WORDS_FOR_THREADS", 0)
    monkeypatch.setenv("LOZENGE_THREADS", "2")
    assert sample(region, 6, seed=2, method="coupling") == expected and borders


def test_the_number_of_threads(monkeypatch):
    monkeypatch.setenv("LOZENGE_THREADS", "3")
    with one_thread():
        assert threads() == 1
    assert threads() == 3
    monkeypatch.setenv("LOZENGE_THREADS", "many")
    with pytest.raises(LozengeError, match="LOZENGE_THREADS"):
        threads()
