"""Contour maps of heights, and the command `heights` on squares."""

import json
from collections import Counter
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from matplotlib.path import Path as Polygon

from lozenge import (
    LozengeError,
    Region,
    aztec,
    centred,
    cored,
    draw,
    hexagon,
    rectangle,
    sample,
    save,
    tilings,
)
from lozenge.drawing.compose import compose
from lozenge.drawing.options import Options
from lozenge.drawing.scene import Label, Lines

RING = rectangle(6, 6) - rectangle(2, 2).translated(2, 2)


def bands_and_lines(subject):
    """For each contour level, the outlines of what is at least so high; and all the lines."""
    marks = compose(subject, Options("heights")).marks
    bands = [mark.paths for mark in marks if isinstance(mark, Lines) and mark.has_holes]
    legend = [float(mark.text) for mark in marks[:-1] if isinstance(mark, Label)]
    return bands, marks[len(bands) + 1].paths, legend


def winding(outlines, point):
    total = 0
    for outline in outlines:
        (x, y), (x2, y2) = outline.T, np.roll(outline, -1, axis=0).T
        total += int(np.sign((x * y2 - x2 * y).sum())) * Polygon(outline).contains_point(point)
    return total


@pytest.mark.parametrize(
    "region", [hexagon(3, 5, 0), hexagon(0, 4, 6), aztec(6)], ids=["right", "vertical", "dominoes"]
)
def test_frozen_tiles_have_straight_contours(region):
    if len(region) == len(aztec(6)):
        (tiling,) = tilings(region.weighted(vertical=0))
        lines = [line[np.abs(line).sum(axis=1) < 5] for line in bands_and_lines(tiling)[1]]
        inner = [line for line in lines if len(line) and np.abs(line[:, 1]).min() > 1]
        assert len(inner) >= 4
        assert all(np.ptp(line[:, 1]) < 1e-6 for line in inner)
    else:
        (tiling,) = tilings(region)
        lengths = sorted(map(len, bands_and_lines(tiling)[1]))
        assert lengths[len(lengths) // 2] == 2


@pytest.mark.parametrize(
    "region",
    [hexagon(7) - centred(hexagon(2)), hexagon(4) | hexagon(3).translated(20, 0), aztec(7), RING],
    ids=["hole", "pieces", "diamond", "ring"],
)
def test_each_point_lies_in_the_band_of_its_local_mean(region):
    tiling = sample(region, seed=1)
    heights, (bands, _, _) = tiling.heights(), bands_and_lines(tiling)
    if isinstance(region, Region):
        around = [(2, 0), (-2, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)]
        kernel = {(0, 0): 1 / 3} | dict.fromkeys(around, 1 / 9)
        cells = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0)]
    else:
        kernel = {(i, j): (2 - abs(i)) * (2 - abs(j)) / 16 for i in (-1, 0, 1) for j in (-1, 0, 1)}
        cells = [(dx, dy) for dx in (-1, 0) for dy in (-1, 0)]
    found = []
    for x, y in heights:
        if all((x + dx, y + dy) in region for dx, dy in cells):
            mean = sum(share * heights[x + dx, y + dy] for (dx, dy), share in kernel.items())
            if abs(mean - round(mean)) > 1e-6:  # not on a line
                found.append((mean, sum(winding(band, (x, y)) for band in bands)))
    # These heights span so little that there is a contour at each whole number.
    assert len(found) >= 6
    assert len({np.floor(mean) - band for mean, band in found}) == 1
    outside = (7, 7) if isinstance(region, Region) and len(region) > 200 else (3, 3)
    if outside not in region:
        assert not any(winding(band, np.add(outside, 0.1)) for band in bands)


def test_the_legend_has_the_range_of_the_mean_heights():
    # Along a side of the diamond of order n the heights change by 2n.
    legend = bands_and_lines(aztec(10))[2]
    assert legend == sorted(legend)
    assert 16 <= legend[-1] - legend[0] <= 20


@pytest.mark.parametrize("ending", ["png", "svg", "pdf", "tex"])
def test_the_command_draws_what_the_layer_does(cli, ending):
    save(sample(RING, seed=1), "tiling.json")
    for word, subject in [("hexagon(3)", hexagon(3)), ("tiling.json", sample(RING, seed=1))]:
        options = ["--style", "bw", "-l", "coordinates", "--title", "T"]
        assert cli("heights", word, "-o", f"a.{ending}", *options).status == 0
        draw(subject, f"b.{ending}", layers="heights,coordinates", style="bw", title="T")
        assert Path(f"a.{ending}").read_bytes() == Path(f"b.{ending}").read_bytes()


def test_what_has_no_picture_of_heights(cli):
    with pytest.raises(LozengeError, match="do not close up"):
        draw(cored(2, 2, 1), layers="heights")
    with pytest.raises(LozengeError, match="leave one out"):
        draw(hexagon(1), layers="heights", heat={(1, 0, 2, 0): 1})
    assert "does not go with a picture" in cli("heights", "2x2x2", "--volume", "-o", "a.svg").err
    assert "for a picture" in cli("heights", "2x2x2", "--style", "bw").err
    assert str(draw(Region(), layers="heights")) == str(draw(Region()))


def test_the_command_on_squares(cli):
    listed = list(tilings(RING))
    by_tiling = [tiling.heights() for tiling in listed]
    rows = json.loads(cli("heights", RING, "--json").out)["heights"]
    assert {(row["x"], row["y"]): Fraction(row["mean"]) for row in rows} == {
        point: Fraction(sum(heights[point] for heights in by_tiling), len(listed))
        for point in by_tiling[0]
    }
    at_hole = sorted(Counter(heights[2, 2] for heights in by_tiling).items())
    expected = [f"{k},{Fraction(times, len(listed))}" for k, (_, times) in enumerate(at_hole)]
    for option in (["--distribution"], ["--hole", "3,2"]):
        assert cli("heights", RING, *option).out.split() == ["height,probability", *expected]
    for tiling in tilings(aztec(1)):
        save(tiling, "tiling.json")
        assert cli("heights", "tiling.json", "--volume").out == f"{tiling.volume}\n"
        assert f"0,0,{4 * tiling.volume - 2}" in cli("heights", "tiling.json").out.split()
