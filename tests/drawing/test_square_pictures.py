"""Pictures of squares: their weights and guides."""

import math

import pytest

from lozenge import aztec, dents, polygon, rectangle, sample
from lozenge.drawing.compose import compose
from lozenge.drawing.options import Options
from lozenge.drawing.scene import Label, Oval


def marks(subject, kind, layers=""):
    return [mark for mark in compose(subject, Options(layers)).marks if isinstance(mark, kind)]


def test_each_weight_stands_on_its_domino():
    region = rectangle(2, 2).weighted(horizontal=[[3], [1]], vertical=["1/2", 1])
    for subject in (region, sample(region, seed=1)):
        assert [(label.centre, label.text) for label in marks(subject, Label)] == [((1, 0.5), "3")]
        ovals = {oval.centre: oval.angle for oval in marks(subject, Oval)}
        assert ovals == {(1, 0.5): 0, (0.5, 1): 90}
        assert not marks(subject, Oval | Label, "no-weights")


@pytest.mark.parametrize(
    ("region", "sides"),
    [
        (rectangle(4, 3), {"S": 4, "N": 4, "E": 3, "W": 3}),
        (aztec(2, 3), {"SE": 2, "NW": 2, "NE": 3, "SW": 3}),
        (polygon("E6 (N W)3 W3 S3"), {"S": 6, "N": 6, "W": 3, "NE": 3}),
    ],
)
def test_guides_show_the_numbers_that_dents_takes(region, sides):
    names = {label.text for label in marks(region, Label, "sides")}
    assert names == {f"{side} {length}" for side, length in sides.items()}
    labels = marks(region, Label, "edges")
    for side, length in sides.items():
        for number in range(1, 4 if side == "N" else length + 1):  # the rest of N may be stairs
            ((x, y),) = region - (region - dents(side, [number]))
            dx, dy = ("E" in side) - ("W" in side), ("N" in side) - ("S" in side)
            outside = x + 0.5 + 0.75 * dx, y + 0.5 + 0.75 * dy
            nearest = min(labels, key=lambda label: math.dist(label.centre, outside))
            assert nearest.text == str(number)
