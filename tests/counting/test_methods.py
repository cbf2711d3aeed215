"""The counting methods against a plain twin and against each other."""

import math
import pickle
import random
import sys
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import compress, product

import pytest
from plain import (
    axial_placements,
    island,
    moved,
    plain_count,
    plain_macmahon,
    plain_tilings,
    random_region,
    reference,
    weighted,
)

from lozenge import (
    H,
    LimitError,
    LozengeError,
    R,
    Rbar,
    Region,
    cored,
    count,
    describe,
    down,
    factored,
    factorize,
    hexagon,
    log_count,
    parse,
    tilings,
    up,
)
from lozenge.algebra.numbers.factoring import factor
from lozenge.base.limits import Cost
from lozenge.counting.methods import plan
from lozenge.counting.plans import formula_plan
from lozenge.counting.question import Question


@pytest.mark.parametrize(
    "method", ["auto", "paths", "kasteleyn", pytest.param("enumerate", marks=pytest.mark.slow)]
)
def test_random_regions(method):
    rng, tileable = random.Random(2), 0
    for _ in range(400):
        region = moved(random_region(rng, 3 if method == "enumerate" else 4), rng)
        expected = plain_count(region)
        assert count(region, method) == expected, region
        tileable += expected > 0
    assert 100 < tileable < 400


@pytest.mark.slow
def test_recognition_is_never_fooled():
    """By any small set of triangles, or by a family's rows with every triangle turned over."""
    patch = list(product(range(4), range(3)))
    regions = [Region(compress(patch, flags)) for flags in product((0, 1), repeat=len(patch))]
    shapes = [hexagon(*sides) for sides in product(range(3), repeat=3)]
    shapes += [parse(row["region"]) for row in reference("halves") + reference("windows")]
    regions += [Region((x + 1, y) for x, y in shape) for shape in shapes if len(shape) < 60]
    for region in regions:
        if region.imbalance == 0:
            assert count(region) == plain_count(region), region


@pytest.mark.slow
def test_windows_that_stick_out_are_not_taken_for_whole_ones():
    for a, b, k in [(3, 1, 0), (4, 1, 1), (3, 2, 0), (2, 1, 2), (4, 2, 1)]:
        for widths in product(range(4), repeat=2 * b + k):
            gaps = [(y, a + k - w + 1, a + k + w - 1) for y, w in enumerate(widths) if w]
            region = H(a, b, k) - Region(rows=gaps)
            if region.imbalance == 0:
                assert count(region) == plain_count(region), region


def test_islands_and_pieces():
    rng = random.Random(3)
    apart = (
        island() | hexagon(2, 2, 1).translated(40, 2) | cored(2, 2, 1).translated(-(10**7), 10**7)
    )
    assert plain_count(island()) > 0
    for region in [island(), apart, *(weighted(moved(island(), rng), rng) for _ in range(10))]:
        assert count(region, "paths") == count(region, "kasteleyn") == plain_count(region)


def test_many_pieces_are_counted_one_by_one():
    piece = cored(2, 2, 1).rows
    region = Region(rows=[(y, a + 20 * i, b + 20 * i) for i in range(600) for y, a, b in piece])
    assert count(region) == 54**600


def test_listing_gives_each_tiling_once():
    rng = random.Random(4)
    for _ in range(100):
        region = random_region(rng, 3)
        listed = [(frozenset(tiling), tiling.weight) for tiling in tilings(region)]
        assert len(listed) == len(dict(listed))
        assert dict(listed) == plain_tilings(region)


def test_listing_is_lazy():
    stream = tilings(cored(30, 30, 3))
    assert len({next(stream) for _ in range(20)}) == 20


def test_macmahon():
    for sides in product(range(5), repeat=3):
        assert count(hexagon(*sides), "formula") == plain_macmahon(*sides)


@pytest.mark.parametrize("k", range(4))
@pytest.mark.slow
def test_every_small_placement_of_windows(k):
    """Touching the boundary or not, and in the paper's families or not."""
    by_formula = 0
    for a, b in product(range(3), range(4)):
        for region in axial_placements(a, b, k, most=3):
            expected = count(region, "paths")
            assert count(region) == count(region, "factorization") == expected, region
            if formula_plan(region):
                by_formula += 1
                assert count(region.rotated(3), "formula") == expected, region
            try:
                labelled = describe(region).by_labels
            except LozengeError as error:
                assert "no vertebra labels" in str(error)
            else:
                assert count(labelled, "formula") == count(labelled, "paths") == expected
    assert by_formula >= 12


@pytest.mark.parametrize(
    ("region", "expected"),
    [
        (H(2, 2, 2, l=[1, 3]), 112),
        (H(0, 2, 2) - up(2, at=4), 20),
        (H(1, 4, 1) - down(2, at=2) - up(3, at=3), 12),
        (H(0, 2, 3) - up(1, at=0) - up(2, at=3), 8),
        (R(l=[1, 3], q=[], x=0), 3),
    ],
)
def test_where_the_printed_paper_misleads(region, expected):
    assert count(region, "formula") == plain_count(region) == expected


def test_formulas_at_larger_sizes():
    rng = random.Random(5)
    for _ in range(12):
        l, q = (sorted(rng.sample(range(1, 13), rng.randint(0, 5))) for _ in "lq")
        for region in (R(l, q, 14), Rbar(l, q, 14)):
            assert count(region, "formula") == count(region, "paths") == count(region, "recurrence")
    region = H(30, 30, 5) - down(4, at=11) - up(3, at=24) - up(2, at=31) - up(4, at=45)
    assert count(region, "formula") == count(region, "paths")


def symmetrised(region):
    centre = (min(x for x, _ in region) + max(x for x, _ in region)) // 4 * 2
    left = {(x - centre, y) for x, y in region if x <= centre}
    weights = {
        (sign * (x - centre), y, sign * (x2 - centre), y2): weight
        for (x, y, x2, y2), weight in region.weights.items()
        if max(x, x2) <= centre
        for sign in (1, -1)
    }
    return Region(left | {(-x, y) for x, y in left}, weights=weights)


def test_factorization_theorem():
    rng, tileable = random.Random(6), 0
    regions = [r for k in range(3) for r in axial_placements(2, 2, k, most=3)]
    regions += [
        H(2, 3, 0) - Region([(0, y), (4, y), (1, z), (3, z)]) for y in range(6) for z in range(6)
    ]
    for region in [*regions, *(random_region(rng) | hexagon(1, 1, 1) for _ in range(100))]:
        if region.weights or rng.random() < 0.5:
            region = symmetrised(weighted(region | hexagon(1, 1, 1), rng, 0.1))
        region = moved(region, rng)
        try:
            cut = factorize(region)
        except LozengeError as error:
            assert "no mirror axis" in str(error) or plain_count(region) == 0
            continue
        expected = plain_count(region)
        assert 2**cut.width * plain_count(cut.left) * plain_count(cut.right) == expected
        assert sorted([*cut.left, *cut.right]) == sorted(region)
        tileable += expected > 0
    assert tileable > 40


def test_auto_factorizes_a_large_symmetric_region():
    region = hexagon(50, 50, 50) - up(1, at=31, x=30) - up(1, at=31, x=70) - down(2, at=60)
    assert plan(Question(region)).method == "factorization"
    assert count(region) == count(region, "paths") > 0


@pytest.mark.parametrize("method", ["formula", "factorization", "recurrence"])
def test_a_method_that_does_not_apply_says_so(method):
    with pytest.raises(LozengeError, match=f"{method} does not apply"):
        count(hexagon(3, 4, 5) - up(1, at=1, x=2) - down(1, at=5, x=6), method)


def test_logarithms_are_correctly_rounded():
    rng = random.Random(7)
    regions = [hexagon(40, 30, 20), cored(20, 20, 3), hexagon(9, 9, 0), R([2], [2], 1)]
    for region in regions + [random_region(rng) for _ in range(60)]:
        value = Fraction(count(region, "paths"))
        with localcontext(prec=60):
            exact = (Decimal(value.numerator) / value.denominator).ln()
        expected = float(f"{exact:.14e}") if value else -math.inf
        assert log_count(region) == log_count(region, "paths") == expected


def test_logarithm_of_a_count_very_near_one():
    region = Region(hexagon(1, 1, 0), weights={(1, 0, 2, 0): 1 + Fraction(1, 10**200)})
    assert log_count(region) == 1e-200


def test_factored_counts():
    for region in [hexagon(12, 9, 7), cored(9, 9, 3), R([4], [3, 4], 1), island(), H(1, 1, 1)]:
        by_formula, by_paths = factored(region), factored(region, "paths")
        assert by_formula == by_paths
        assert math.prod(Fraction(p) ** e for p, e in by_paths.exponents.items()) == count(region)


def test_factoring_gives_up_on_a_hard_cofactor():
    hard = (2**521 - 1) * (2**607 - 1)
    number = factor(Fraction(2**70 * 999979 * 999983**3 * 1000003 * hard, 3**5))
    assert number.exponents == {2: 70, 3: -5, 999979: 1, 999983: 3, 1000003: 1, hard: 1}
    assert (number.unfactored, number.largest_prime) == ((hard,), 1000003)


def test_huge_counts_print_without_touching_the_interpreter():
    limit = sys.get_int_max_str_digits()
    value = count(hexagon(150, 150, 150))
    assert isinstance(value, int)
    assert value > 10**4300
    assert Decimal(str(value)) == Decimal(value)
    assert repr(value) == f"{value}" == f"{value:d}" == f"{value:,}".replace(",", "")
    assert str(pickle.loads(pickle.dumps(value))) == str(value)
    tiny = count(Region(hexagon(1, 1, 0), weights={(1, 0, 2, 0): Fraction(1, 10**5000)}))
    assert str(tiny) == "1/1" + "0" * 5000
    assert sys.get_int_max_str_digits() == limit


@pytest.mark.parametrize(
    ("region", "method", "cure"),
    [
        (hexagon(50000, 50000, 50000), "auto", "--log"),
        (hexagon(700, 700, 700), "paths", "--log"),
        (hexagon(500, 500, 500), "kasteleyn", "--method auto"),
        (hexagon(8, 8, 8), "enumerate", "--method auto"),
        (R(range(1, 80, 2), range(1, 80, 2), 9), "recurrence", "--method auto"),
    ],
    ids=["digits", "paths", "kasteleyn", "enumerate", "recurrence"],
)
def test_limits(region, method, cure):
    with pytest.raises(LimitError, match=f"limit.*{cure}"):
        count(region, method)


def test_force_lifts_a_limit(monkeypatch):
    monkeypatch.setattr("lozenge.base.limits.MAX_SECONDS", 1e-9)
    with pytest.raises(LimitError):
        count(hexagon(2, 2, 2), "paths")
    assert count(hexagon(2, 2, 2), "paths", force=True) == 20


def test_logarithms_by_elimination(monkeypatch):
    monkeypatch.setattr(
        "lozenge.counting.paths.directions.Direction.ball_cost", lambda _: Cost(500)
    )
    rng = random.Random(8)
    for region in [island(), cored(9, 9, 3), *(moved(random_region(rng), rng) for _ in range(60))]:
        value = count(region, "kasteleyn")
        expected = math.log(value.numerator) - math.log(value.denominator) if value else -math.inf
        assert log_count(region, "paths") == pytest.approx(expected, abs=1e-12)


def test_counting_by_blocks(monkeypatch):
    for name in ("_WORTH_PEELING", "_WORTH_SPLITTING"):
        monkeypatch.setattr(f"lozenge.counting.paths.directions.{name}", 0)
    monkeypatch.setattr("lozenge.counting.paths.directions.split_cost", lambda _: Cost(0))
    rng = random.Random(9)
    for _ in range(150):
        region = moved(random_region(rng), rng)
        assert count(region, "paths") == plain_count(region)
