"""Pictures, checked by what lands on their pixels and by the programs that read them."""

import io
import math
import random
import re
import shutil
import subprocess
import zlib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image, ImageColor
from plain import island, positions, random_region

from lozenge import (
    H,
    LozengeError,
    PlanePartition,
    R,
    Region,
    cored,
    dents,
    draw,
    factorize,
    hexagon,
    probabilities,
    sample,
    staircase,
)
from lozenge.drawing.compose import compose
from lozenge.drawing.options import Options
from lozenge.drawing.scene import Label
from lozenge.drawing.styles import STYLES
from lozenge.drawing.writers import pixels
from lozenge.lattice.region import fences_of
from lozenge.lattice.tracing import loops
from lozenge.lattice.triangular.geometry import TRIANGLES, kind_of

TILING = sample(cored(4, 4, 2), seed=1)
TITLE = r"</text><script>&$x_1^2$ \input{no} % #~ é " + "\N{GREEK SMALL LETTER ALPHA}"
COLOURS = [ImageColor.getrgb(colour) for colour in STYLES["colour"].lozenges]
PICTURES = [
    (H(7, 8, 3, [2, 4], [3, 5]), {"layers": "axis,vertebrae,forced", "title": TITLE}),
    (R([2], [1, 3], 2), {"layers": ["bumps", "dual"], "style": "bw"}),
    (TILING, {"layers": "grid,matching,paths,paths-south,paths-southeast"}),
    (cored(2, 2, 1), {"heat": probabilities(cored(2, 2, 1))}),
    (factorize(H(3, 2, 0).rotated(1).translated(10**6, 0)), {"layers": "axis"}),
    (PlanePartition([[3, 1], [2]]), {"title": "W" * 90}),
    (staircase(2, 3, 2) - dents("NE", [1]), {"layers": "coordinates,sides,edges"}),
    (Region(), {}),
]


def pixel_at(image, scene, x, y):
    left, bottom, right, top = scene.bounds()
    across, up = scene.on_page((x, y))
    place = (
        (across - left) / (right - left) * image.width,
        (top - up) / (top - bottom) * image.height,
    )
    return image.getpixel(tuple(map(int, place)))


@pytest.mark.parametrize("looked_up", [False, True])
def test_each_lozenge_has_its_colour(looked_up):
    scene = compose(TILING, Options())
    if looked_up:
        image = pixels._looked_up(scene, scene.marks[:3], 2).convert("RGB")
        assert {colour for _, colour in image.getcolors()} == {*COLOURS, (255, 255, 255)}
    else:
        image = Image.open(io.BytesIO(pixels.to_png(scene)))
    for place in TILING:
        for x, y in (place[:2], place[2:]):
            assert pixel_at(image, scene, x, y + 0.5) == COLOURS[kind_of(place)]
    assert pixel_at(image, scene, 6, 4.7) == (255, 255, 255)


def test_no_background_shows_between_tiles():
    scene = compose(sample(hexagon(9, 9, 9), seed=1), Options())
    del scene.marks[3:]  # the edges would hide a seam
    image = np.asarray(Image.open(io.BytesIO(pixels.to_png(scene))))
    middle = image[len(image) // 4 : -len(image) // 4, len(image) // 4 : -len(image) // 4]
    assert middle[..., 2].max() <= max(blue for _, _, blue in COLOURS)


def test_the_palette_survives_greyscale():
    greys = sorted(
        Image.new("RGB", (1, 1), colour).convert("L").getpixel((0, 0)) for colour in COLOURS
    )
    assert min(np.diff(greys)) > 60


def test_outlines_enclose_the_region_s_area():
    rng = random.Random(1)
    for region in [island(), *(random_region(rng) for _ in range(50))]:
        corners = [
            (loop, np.roll(loop, -1, axis=0)) for loop in loops(TRIANGLES, fences_of(region))
        ]
        assert sum((a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]).sum() for a, b in corners) == 2 * len(
            region
        )


def test_labels_are_the_paper_s():
    def labels(region, layer):
        return [
            mark.text for mark in compose(region, Options(layer)).marks if isinstance(mark, Label)
        ]

    assert labels(H(7, 8, 3, [2, 4], [3, 5]).translated(3, 5), "vertebrae") == ["4", "2", "3", "5"]
    assert labels(H(5, 6, 6, [1, 2, 5, 7, 8, 9]), "vertebrae") == list("125789")
    assert labels(R([2, 4, 5], [2, 4], 2).translated(1, 1), "bumps") == list("24524O")


def test_guides_name_what_notation_does():
    region = hexagon(3, 4, 5) - dents("NE", [2])

    def labels(layer):
        return [mark for mark in compose(region, Options(layer)).marks if isinstance(mark, Label)]

    assert [mark.text for mark in labels("sides")] == ["S 3", "SE 4", "NE 5", "N 3", "NW 4", "SW 5"]
    (dent,) = hexagon(3, 4, 5) - region
    assert min(labels("edges"), key=lambda mark: math.dist(mark.centre, dent)).text == "2"
    inside = [m for m in labels("coordinates") if tuple(map(math.floor, m.centre)) in region]
    assert [int(mark.text) for mark in inside] == [x for x, _ in region]
    lines = str(draw(hexagon(2), layers="coordinates")).splitlines()
    assert (lines[3].index("V"), lines[3][-5:]) == (lines[-1].index("0"), "y = 0")


def test_a_heat_map_puts_each_value_in_its_place():
    region = hexagon(2, 2, 2)
    values = {place: i for i, place in enumerate(p for p in positions(region) if p[0] == p[2])}
    scene = compose(region, Options(heat=values, style="bw"))
    image = Image.open(io.BytesIO(pixels.to_png(scene)))
    for (x, y, _, _), value in values.items():
        assert pixel_at(image, scene, x, y)[0] == pytest.approx(
            255 * value / (len(values) - 1), abs=4
        )


@pytest.mark.parametrize(("subject", "options"), PICTURES, ids=range(len(PICTURES)))
def test_every_format(subject, options):
    for ending in ("SVG", "png", "pdf"):
        draw(subject, f"picture.{ending}", **options)
    tags = {node.tag.split("}")[1] for node in ElementTree.parse("picture.SVG").iter()}
    assert tags <= {"svg", "path", "ellipse", "text"}
    assert Path("picture.pdf").read_bytes().startswith(b"%PDF")
    image = np.asarray(Image.open("picture.png"))
    assert image[[0, -1]].min() == image[:, [0, -1]].min() == 255  # nothing runs off the page
    if subject:
        assert "path" in tags
        assert (image.min(axis=2) < 255).mean() > 0.02
        assert image.min() < 64
        pdf = Path("picture.pdf").read_bytes()
        content = zlib.decompress(re.search(rb"stream\n(.*?)endstream", pdf, re.DOTALL)[1])
        assert content.count(b" l\n") > 10


def test_a_title_stays_text():
    draw(hexagon(9, 9, 9), "title.svg", title=TITLE + "\0")
    assert [
        node.text for node in ElementTree.parse("title.svg").iter() if node.tag.endswith("text")
    ] == [TITLE]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_tikz_compiles_alone_and_as_input():
    for i, (subject, options) in enumerate(PICTURES):
        draw(subject, f"picture{i}.tex", **options)
    inputs = "\n\n".join(rf"\input{{picture{i}}}" for i in range(len(PICTURES)))
    Path("paper.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{inputs}\end{{document}}"
    )
    for name in ("picture0", "paper"):
        result = subprocess.run(
            ["pdflatex", "-halt-on-error", name], capture_output=True, stdin=subprocess.DEVNULL
        )
        assert result.returncode == 0, result.stdout[-800:]
        assert b"Overfull" not in result.stdout
    assert Path("picture0.tex").read_text().count("\n") < 60


def test_axes_and_notebooks():
    ax = Figure().add_subplot()
    draw(TILING, ax=ax)
    assert len(ax.patches) == 3
    for subject in (TILING, TILING.region, PlanePartition([[1]]), draw(TILING, layers="paths")):
        assert " id=" not in subject._repr_svg_()
    large = sample(hexagon(200, 200, 200), seed=1)
    assert (large._repr_svg_(), large._repr_png_()[:4]) == (None, b"\x89PNG")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"layers": "shadows"}, "choose from"),
        ({"layers": "vertebrae"}, "vertical axis"),
        ({"layers": "bumps"}, "R and Rbar"),
        ({"heat": {(99, 0, 100, 0): 1}}, "not in the region"),
        ({"heat": {(1, 0, 2, 0): float("nan")}}, "finite"),
        ({"scale": 0}, "above 0"),
    ],
)
def test_messages(options, message):
    with pytest.raises(LozengeError, match=message):
        draw(hexagon(1, 2, 3), "never.svg", **options)
    assert not Path("never.svg").exists()
