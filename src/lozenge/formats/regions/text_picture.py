"""Text pictures, for a terminal."""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LimitError, LozengeError, located
from lozenge.formats.regions.text_dominoes import domino_text
from lozenge.formats.regions.vax import write_vax
from lozenge.graphs.matching import Matching
from lozenge.graphs.planar import PlanarGraph
from lozenge.lattice import runs
from lozenge.lattice.coordinates import pack, unpack
from lozenge.lattice.region import fences_of
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.subjects import Tileable, Tiled, base_of
from lozenge.lattice.tiling import kinds_of
from lozenge.lattice.triangular.geometry import (
    LEFT,
    OFFSETS,
    RIGHT,
    STEPS,
    TRIANGLES,
    VERTICAL,
    points_up,
)
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.tiling import Tiling

_MOST_CHARACTERS = 10**7

# An up triangle takes two lines of four columns. By kind: the letter of a side, and its cells.
SIDE_CELLS = {
    LEFT: ("/", [(0, 0), (-1, 1)]),
    RIGHT: ("\\", [(-1, 2), (0, 3)]),
    VERTICAL: ("_", [(0, 0), (0, 1), (0, 2), (0, 3)]),
}
MISSING, MISSING_CELL = "x", (0, 2)
"""It marks a hole that has the shape of a lozenge, and would otherwise be taken for one."""

EMPTY_PICTURE = "(the empty region)"


def _lozenge_holes(region: Region) -> Array:
    """The up triangles of the missing lozenges that have the region on all four sides."""
    outside = np.sort(TRIANGLES.boundary(fences_of(region))[1])
    twice = outside[1:][outside[1:] == outside[:-1]]
    ups = twice[points_up(twice)]
    partners = ups[:, None] + STEPS
    return np.asarray(ups[np.isin(partners, twice).any(axis=1)])


def _with_rulers(lines: list[tuple[str, int | None]], left: int, spacing: int) -> str:
    """Each line with its y, and x below; in comments, so that the picture can still be read.

    The first column has x = `left`, and each further x is `spacing` columns on.
    """
    width = max(len(line) for line, _ in lines)
    ruled = [line if y is None else f"{line:<{width}}  % y = {y}" for line, y in lines]
    last = left + width // spacing
    longest = max(len(str(left)), len(str(last)))
    every = next(n for n in (2, 5, 10, 20) if n * spacing > longest)
    ticks = numbers = ""
    for x in range(-(-left // every) * every, last + 1, every):
        column = (x - left) * spacing
        ticks, numbers = ticks.ljust(column) + "|", numbers.ljust(column) + str(x)
    indented = [f"  {line}".rstrip() for line in ruled]
    return "\n".join([*indented, f"% {ticks}", f"% {numbers:<{width}}    x"]) + "\n"


def _letters(text: str, region: Region | Cells, rulers: bool) -> str:
    if not rulers:
        return text
    ys = sorted({y for y, _, _ in region.rows})
    lines = [(line, None if line.startswith("%") else ys.pop()) for line in text.splitlines()]
    return _with_rulers(lines, min(first for _, first, _ in region.rows), 1)


def text_picture(subject: Tileable | Tiled, rulers: bool = False) -> str:
    """A region as its .vax picture; a tiling as its dominoes, or as the edges of its lozenges."""
    region = base_of(subject)
    if isinstance(region, PlanarGraph):
        if isinstance(subject, Matching) or not region.positions or rulers:
            raise LozengeError("this has no text picture; name a file, as with -o picture.svg")
        with located("for a picture, name a file as with -o picture.svg"):
            return write_vax(region)
    if not region:
        return EMPTY_PICTURE + "\n"
    rows, first, last = runs.to_rows(fences_of(region))
    left, top = int(first.min()), int(rows[-1]) + 1
    shape = top - int(rows[0]), int(last.max()) - left + 1
    if shape[0] * shape[1] > _MOST_CHARACTERS:
        raise LimitError(
            f"a text picture is past the limit of {_MOST_CHARACTERS:,} characters; "
            "draw to a file, as with -o picture.png"
        )
    if not isinstance(subject, Tiling):
        text = domino_text(subject) if isinstance(subject, DominoTiling) else write_vax(region)
        return _letters(text, region, rulers)
    region = subject.region
    ups, downs = (unpack(runs.of_colour(fences_of(region), up)) for up in (True, False))
    page = np.full((2 * shape[0] + 1, 2 * shape[1] + 2), " ")
    # Every edge is a side of some up triangle, in the region or just outside it.
    for kind in (VERTICAL, LEFT, RIGHT):
        dx, dy = OFFSETS[kind]
        edge = ~runs.contains(fences_of(region), pack(downs[0] - dx, downs[1] - dy))
        drawn = kinds_of(subject) != kind
        x = np.concatenate([ups[0][drawn], downs[0][edge] - dx])
        y = np.concatenate([ups[1][drawn], downs[1][edge] - dy])
        letter, cells = SIDE_CELLS[kind]
        for line, column in cells:
            page[2 * (top - y) + line, 2 * (x - left) + column] = letter
    x, y = unpack(_lozenge_holes(region))
    page[2 * (top - y) + MISSING_CELL[0], 2 * (x - left) + MISSING_CELL[1]] = MISSING
    lines = ["".join(line).rstrip() for line in page.tolist()]
    if rulers:  # the lattice line y is the foot of a line of text, and x the left of a column
        heights = [None if i % 2 else top - i // 2 for i in range(len(lines))]
        return _with_rulers(list(zip(lines, heights, strict=True)), left - 1, 2)
    return "\n".join(lines).strip("\n") + "\n"
