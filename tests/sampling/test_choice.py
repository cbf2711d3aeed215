"""The choice of sampler is frozen. It must not follow the estimates of cost."""

import random
from fractions import Fraction

import pytest

from lozenge import parse, sample
from lozenge.base.limits import Cost
from lozenge.sampling.lozenges import effort

NEAR_A_CHOICE = [
    ("hexagon(9)", Fraction(1, 9)),
    ("hexagon(16).weighted(left=[[1],[40]])", 1),
    ('polygon("E40 NE4 W40 SW4") | hexagon(5)', 1),
    ("hexagon(14) - centred(hexagon(4))", 1),
    ("cored(20,20,6)", 1),
]


@pytest.mark.parametrize(("text", "q"), NEAR_A_CHOICE)
def test_a_seed_keeps_its_tiling_whatever_the_estimates_say(text, q, monkeypatch):
    region, rng = parse(text), random.Random(text)
    expected = sample(region, seed=1, q=q)

    def wild_estimate(cost, seconds, memory=0.0):
        vars(cost).update(seconds=10 ** rng.uniform(-9, 9), memory=0.0)

    monkeypatch.setattr(Cost, "__init__", wild_estimate)
    for _ in range(4):
        assert sample(region, seed=1, q=q, force=True) == expected


def test_another_choice_would_show(monkeypatch):
    region = parse("cored(6,6,2)")
    expected = sample(region, seed=1)
    monkeypatch.setattr(effort, "coupling", lambda *_: effort.Effort(1e9, 0, Cost(0)))
    assert sample(region, seed=1) != expected
