"""Reading the text drawing of a tiling, as `draw` prints it."""

import itertools
import textwrap

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost
from lozenge.formats.regions.text_picture import MISSING, MISSING_CELL, SIDE_CELLS, text_picture
from lozenge.formats.regions.vax_grid import without_comments
from lozenge.formats.text.source import Evidence, Source
from lozenge.lattice.coordinates import pack
from lozenge.lattice.region import at_origin
from lozenge.lattice.subjects import from_kinds
from lozenge.lattice.tiling import kinds_of
from lozenge.lattice.triangular.geometry import KINDS, OFFSETS, TRIANGLES, Lozenge
from lozenge.lattice.triangular.tiling import Tiling


def evidence(source: Source) -> Evidence:
    marks = set("".join(without_comments(source.head)))
    is_drawing = "/" in marks and marks <= {*" \t/\\_", MISSING}
    return Evidence.SIGNATURE if is_drawing else Evidence.NONE


def _lozenges(page: Array, left: int, bottom: int) -> list[Lozenge]:
    """The faces of two triangles, if (0, 0) is the point at this column and line of the page."""
    rows = np.arange((bottom - len(page)) // 2 + 4, bottom // 2 - 2)
    columns = np.arange(-left // 2 + 4, (page.shape[1] - left) // 2 - 4)
    x, y = (part.ravel() for part in np.meshgrid(columns, rows))
    x, y = x[(x + y) % 2 == 1], y[(x + y) % 2 == 1]

    def shows(x: Array, y: Array, cell: tuple[int, int], letter: str) -> Array:
        return np.asarray(page[bottom - 2 * y + cell[0], left + 2 * x + cell[1]] == letter)

    def drawn(x: Array, y: Array, kind: int) -> Array:
        letter, cells = SIDE_CELLS[kind]
        return shows(x, y, cells[1], letter)

    found = []
    for kind, (dx, dy) in enumerate(OFFSETS):
        face = ~drawn(x, y, kind) & ~shows(x, y, MISSING_CELL, MISSING)
        for side in set(KINDS) - {kind}:
            # The down triangle's side of each kind is that side of the up triangle beyond it.
            beyond = x + dx - OFFSETS[side][0], y + dy - OFFSETS[side][1]
            face &= drawn(x, y, side) & drawn(*beyond, side)
        found += TRIANGLES.tiles(pack(x[face], y[face]), np.full(np.count_nonzero(face), kind))
    return found


def read(source: Source) -> Tiling:
    """The tiling, placed as a .vax picture is. It is accepted only if it draws as the text."""
    lines = without_comments(source.text)
    if "\t" in "".join(lines):
        raise LozengeError("a tab has no fixed width in a picture; replace it with spaces")
    width, margin = max(map(len, lines)), 16
    Cost(0, 40 * (width + margin) * len(lines)).check("reading this drawing", "use JSON")
    page = np.pad([list(line.ljust(width)) for line in lines], margin, constant_values=" ")
    # The leftmost / of the lowest line that has one starts at a lattice point.
    bottom, left = (int(i) for i in max(np.argwhere(page == "/"), key=lambda at: (at[0], -at[1])))
    tiling = Tiling(None, _lozenges(page, left - 2, bottom))
    tiling = from_kinds(at_origin(tiling.region), kinds_of(tiling))
    given = textwrap.dedent("\n".join(lines)).strip("\n").split("\n")
    again = textwrap.dedent(text_picture(tiling)).strip("\n").split("\n")
    for number, (one, other) in enumerate(itertools.zip_longest(given, again), 1):
        if one != other:
            raise LozengeError(
                f"the edges near line {number} of the drawing do not bound lozenges; mend them, "
                "or save the tiling as JSON"
            )
    return tiling
