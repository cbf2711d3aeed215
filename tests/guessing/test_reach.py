"""A claim reaches no further than its evidence: constants in weights, and edges of tables."""

from math import comb

import pytest

from lozenge import LozengeError, LozengeWarning, NoFormula, count, guess, parse


@pytest.mark.parametrize(
    "family",
    [
        "hexagon(n,1,1).weighted(vertical=min(n,30))",
        "hexagon(n,1,1).weighted(vertical=1 if n<30 else 2)",
        "hexagon(n,1,1).weighted(vertical=[2 if i==30 else 1 for i in range(40)])",
    ],
)
def test_constants_among_weights(family):
    try:
        found = guess(family, timeout=3)
    except NoFormula as failure:
        assert "fails at n = 3" in str(failure)
        return
    for n in (31, 32, 45):
        assert found(n) == count(parse(family, n=n), "paths")


def test_a_weighted_member_is_not_built_if_that_would_overrun():
    with pytest.raises(NoFormula, match="within 2 s"):
        guess("hexagon(2000*n + 1000).weighted(left=2)", timeout=2)


def binomials(points):
    return {(a, b): comb(a + b, a) for a, b in points}


@pytest.mark.parametrize(
    ("points", "inside", "outside"),
    [
        ([(a, b) for a in range(12) for b in range(12) if a + b >= 8], (20, 1), (3, 4)),
        ([(a, b) for a in range(20) for b in range(20) if (a + b) % 3 == 0], (20, 1), (20, 2)),
        ([(a, b) for a in range(0, 70, 7) for b in range(0, 50, 5)], (77, 5), (76, 5)),
    ],
)
def test_the_edges_and_steps_of_a_table(points, inside, outside):
    found = guess(binomials(points))
    assert found(*inside) == comb(sum(inside), inside[0])
    with pytest.raises(LozengeError, match="says nothing"):
        found(*outside)


def test_only_entries_in_the_range_are_counted():
    found = guess({(a, b): comb(a + b + 2, a + 2) for a in range(-2, 10) for b in range(10)})
    assert found.used + found.confirmed == 100


def test_an_equation_in_a_sampled_family_gets_a_warning():
    with pytest.warns(LozengeWarning, match="singles out members"), pytest.raises(NoFormula):
        guess("hexagon(a*b,b,2 if a != 3*b+5 else 3)", timeout=0.3)
