"""Heat maps, checked by what lands on their pixels."""

import io

import numpy as np
import pytest
from PIL import Image

from lozenge import LozengeError, aztec, draw, hexagon, probabilities, rectangle
from lozenge.drawing.compose import compose
from lozenge.drawing.heat import tile_middles
from lozenge.drawing.options import Options
from lozenge.drawing.scene import Label
from lozenge.drawing.writers.pixels import to_png


def greys(scene, points):
    """From 0 for black to 1 for white."""
    image = np.asarray(Image.open(io.BytesIO(to_png(scene))))
    left, bottom, right, top = scene.bounds()
    x, y = scene.on_page(np.array(points)).T
    rows = (top - y) / (top - bottom) * image.shape[0]
    columns = (x - left) / (right - left) * image.shape[1]
    return image[rows.astype(int), columns.astype(int), 0] / 255


def test_each_domino_shows_in_the_panel_with_its_name():
    region = rectangle(4, 3).translated(2, 5)
    values = {tile: number / 16 for number, tile in enumerate(probabilities(region))}
    scene = compose(region, Options(heat=values, style="bw"))
    middles = tile_middles(scene, values)
    assert greys(scene, middles) == pytest.approx(list(values.values()), abs=0.02)
    captions = [mark for mark in scene.marks if isinstance(mark, Label) and "black" in mark.text]
    assert len(captions) == 4
    for (x, y, _, y2), (across, up) in zip(values, middles, strict=True):
        is_black = (x + y) % 2 == (2 + 5) % 2
        if y == y2:
            name = f"horizontal, black {'left' if is_black else 'right'}"
        else:
            name = f"vertical, black {'below' if is_black else 'above'}"
        under = [c for c in captions if abs(c.centre[0] - across) < 2 and 0 < up - c.centre[1] < 4]
        assert [caption.text for caption in under] == [name]


def test_a_frozen_corner_is_one_colour():
    scene = compose(aztec(12), Options(heat=probabilities(aztec(12)), style="bw", scale=4))
    corner = np.array([(x + 0.5, y + 0.5) for x in range(-1, 1) for y in (9, 10)])
    shades = [greys(scene, corner + shift).round(1) for shift in scene.panel_shifts.values()]
    assert [set(shade) for shade in shades[:2]] == [{0}, {1}]


def test_a_shift_leaves_the_panels_as_they_are():
    images = []
    for region in (aztec(3), aztec(3).translated(1, 0)):
        scene = compose(region, Options(heat=probabilities(region)))
        images.append(np.asarray(Image.open(io.BytesIO(to_png(scene))), dtype=int))
    assert np.abs(images[0] - images[1]).mean() < 0.1


@pytest.mark.parametrize(
    ("region", "tile", "outside", "stray"),
    [
        (hexagon(2), (1, 0, 1, -1), (1, -0.3), (1, -2, 2, -2)),
        (rectangle(2, 2), (0, -1, 0, 0), (0.5, -0.5), (0, -1, 1, -1)),
    ],
)
def test_a_tile_may_stick_out(region, tile, outside, stray):
    scene = compose(region, Options(heat={tile: 0.25}, style="bw"))
    assert greys(scene, [outside]) == pytest.approx([0.25], abs=0.02)
    assert all(mark.centre[1] < -1 for mark in scene.marks if isinstance(mark, Label))
    with pytest.raises(LozengeError, match="not in the region"):
        draw(region, heat={tile: 0.25, stray: 1})


def test_four_panels_fit_the_page_of_an_article():
    scene = compose(aztec(4), Options(heat=probabilities(aztec(4))), widest=325)
    left, _, right, _ = scene.bounds()
    assert right - left <= 325
    assert 8 * scene.unit > 100  # the captions have not squeezed the diamonds
