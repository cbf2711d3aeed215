"""Write the atlas page from the list of families, and the cookbook; with their pictures."""

from collections.abc import Iterator
from pathlib import Path

from lozenge import count, draw, parse
from lozenge.atlas.families import FAMILIES

DOCS = Path(__file__).parent.parent / "docs"

ATLAS = """\
# The atlas

The *atlas* is the list of the families that have a product formula. M is a region's count. This
page is written by `make docs`, and `lozenge atlas NAME` shows the same.

`count` knows these families from a region's geometry: in any position and orientation, with forced
lozenges added or taken away, and as separate pieces. `explain` names the family. `poly` gives the
count as a polynomial where it is one. `verify` holds each formula against determinants.

A **proved** formula is a theorem of its source. Except for the paper's own, the forms here were
derived or recalled, not copied from the sources, so quote the source and not this page. A
**checked** formula rests only on agreeing with determinants on small cases. Every result that uses
one says so, and `--method paths` never uses one. A region that is in both kinds of family counts as
proved.
"""

COOKBOOK = """\
# Cookbook

Ten regions from the literature, each in one line of [notation](../reference/notation.md). Put
letters in a line, and it is a family for [`guess`](guessing.md) and [`sweep`](sweeps.md). Written
by `make docs`.
"""

RECIPES = [
    ("Boxed plane partitions", "MacMahon; OEIS A008793.", "hexagon(4)"),
    (
        "Three dents",
        "The middle triangle of each long side is removed; OEIS A071091.",
        'hexagon(5,2,5,2,5,2) - dents("S",[3]) - dents("NE",[3]) - dents("NW",[3])',
    ),
    (
        "A half hexagon",
        "Transpose-complementary plane partitions in the 4-cube; OEIS A181119.",
        'polygon("E2 NE3 NW3 W2 (SW SE)3")',
    ),
    (
        "Every other place dented",
        "Gelfand-Tsetlin patterns under a staircase: a power of 2.",
        "trapezoid(4, [2*i+1 for i in range(5)])",
    ),
    (
        "A central triangle",
        "Ciucu, Eisenk\u00f6lbl, Krattenthaler and Zare, arXiv:math/9912053; OEIS A069788.",
        "hexagon(5,4,5,4,5,4) - centred(triangle(1))",
    ),
    (
        "Windows on the axis",
        "Figure 1.3 of [Ciucu's paper](../reference/paper.md).",
        "H(7,8,3) - [down(2, at=4), down(2, at=8), up(5, at=9), up(2, at=16)]",
    ),
    ("A shamrock", "Ciucu and Krattenthaler, arXiv:1210.5506.", "shamrock(2,2,2,1,2,1,2)"),
    (
        "Dents on both sides of a line",
        "Lai and Rohatgi, arXiv:1905.08311. Moving a triangle across doubles this count.",
        "hexagon(4,3,4,3,4,3) - [up(1, at=3, x=0), up(1, at=3, x=4), down(1, at=3, x=8)]",
    ),
    (
        "Pairs of holes on the axis",
        "Ciucu and Krattenthaler, arXiv:1403.3323: the count is 1122 times 146.",
        "hexagon(4,6,6) - [[down(2, at=2*k), up(2, at=12-2*k)] for k in (1,3)]",
    ),
    (
        "A weighted staircase",
        "Ciucu and Krattenthaler, arXiv:math/0104058. An oval marks weight 1/2.",
        'Region(polygon("E3 NE4 NW3 W3 SW (SW SE)3"), '
        "weights=[[0,2*i+1,0,2*i,1/2] for i in range(3)])",
    ),
]


def shown(notation: str, image: str, method: str = "") -> str:
    line = f"lozenge count '{notation}'{method}"
    return (
        f"![](../images/{image})\n\n```console\n$ {line}\n{count(parse(notation), 'paths')}\n```\n"
    )


def atlas() -> Iterator[str]:
    yield ATLAS
    for family in FAMILIES:
        method = "" if family.standing.startswith("proved") else " --method paths"
        yield f"## `{family.usage}`\n\n{family.summary}\n\n```\n{family.statement}\n```\n"
        yield f"- Range: {family.holds}.\n- Source: {family.source}."
        yield f"- Status: {family.standing}.\n"
        yield shown(family.example, f"atlas-{family.name}.svg", method)


def cookbook() -> Iterator[str]:
    yield COOKBOOK
    for number, (title, remark, notation) in enumerate(RECIPES, 1):
        yield f"## {title}\n\n{remark}\n"
        yield shown(notation, f"cookbook-{number}.svg")


def pages() -> dict[str, str]:
    return {"reference/atlas.md": "\n".join(atlas()), "guides/cookbook.md": "\n".join(cookbook())}


def main() -> None:
    for name, text in pages().items():
        (DOCS / name).write_text(text)
    for family in FAMILIES:
        draw(parse(family.example), DOCS / f"images/atlas-{family.name}.svg", scale=14)
    for number, (_, _, notation) in enumerate(RECIPES, 1):
        draw(parse(notation), DOCS / f"images/cookbook-{number}.svg", scale=14)
    draw(parse(RECIPES[1][2]), DOCS / "images/guides.svg", layers="coordinates,sides,edges")


if __name__ == "__main__":
    main()
