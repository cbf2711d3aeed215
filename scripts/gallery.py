"""Redraw the paper's figures for the gallery page, and the other pictures of the docs."""

import json
from pathlib import Path

from PIL import Image

from lozenge import (
    H,
    PlanePartitions,
    aztec,
    centred,
    cored,
    count,
    down,
    draw,
    factorize,
    hexagon,
    parse,
    probabilities,
    sample,
    up,
)

ROOT = Path(__file__).parent.parent
IMAGES = ROOT / "docs" / "images"

INTRODUCTION = """\
# The paper's figures

Redrawn from their captions by `make docs`. [Vertebrae](notation.md#the-papers-shapes) are shaded,
and labelled from the dashed reference line. An oval marks weight 1/2. The red zig-zag is the cut of
the Factorization Theorem.

The captions do not fix the reference line of Figure 1.1 or the tiling of Figure 1.5, so those are
our choice. Figure 1.5 has the bar that [its caption lacks](paper.md#corrections).
"""


def figures() -> dict[str, str]:
    """The notation of each figure, by its number."""
    lines = (ROOT / "tests" / "data" / "figures.jsonl").read_text().splitlines()
    found = {row["figure"]: row["region"] for row in map(json.loads, lines)}
    return dict(sorted({"1.1": "H(5,5,3)", **found}.items()))


def draw_figure(number: str, notation: str) -> None:
    region, path = parse(notation), IMAGES / f"figure-{number}.svg"
    if number == "1.1":
        draw(region, path, layers="axis,vertebrae", reference=6)
    elif number == "1.5":
        draw(sample(region, seed=1), path)
    elif number.startswith("3"):
        draw(factorize(region), path, layers="axis")
    else:
        draw(region, path, layers="bumps" if number.startswith("2") else "axis,vertebrae")


def pages() -> dict[str, str]:
    lines = [INTRODUCTION, "| Figure | Region | Picture |", "|---|---|---|"]
    for number, notation in figures().items():
        region, image = parse(notation), f"![Figure {number}](../images/figure-{number}.svg)"
        lines.append(f"| {number} | `{region}`<br>has the count {count(region)} | {image} |")
    return {"reference/gallery.md": "\n".join(lines) + "\n"}


def main() -> None:
    for name, text in pages().items():
        (ROOT / "docs" / name).write_text(text)
    for number, notation in figures().items():
        draw_figure(number, notation)

    windows = H(56, 56, 17) - down(10, at=35) - up(17, at=56) - up(10, at=91)
    draw(sample(windows, seed=1), IMAGES / "sample.png")
    draw(sample(cored(4, 4, 2), seed=1), IMAGES / "paths.svg", layers="paths")
    draw(cored(20, 20, 6), IMAGES / "heat.png", heat=probabilities(cored(20, 20, 6), decimals=True))
    draw(sample(aztec(40), seed=1), IMAGES / "aztec.png", scale=3)
    draw(aztec(20), IMAGES / "aztec-heat.png", heat=probabilities(aztec(20), decimals=True))
    for name in ("sample.png", "heat.png", "aztec.png", "aztec-heat.png"):
        path = IMAGES / name
        Image.open(path).quantize(128).save(path, optimize=True)  # a third of the size
    draw(hexagon(20) - centred(hexagon(4)), IMAGES / "heights.svg", layers="heights", scale=8)
    draw(PlanePartitions(12, 12, 12, "CSPP").sample(seed=1), IMAGES / "cubes.svg")


if __name__ == "__main__":
    main()
