"""The shapes of Leonid Petrov's "ultimate domino" simulator.

His y runs down the screen. Here it runs up, so his row y is our row -1 - y and pictures agree.
"""

from collections.abc import Iterable

from lozenge.base.errors import located
from lozenge.base.limits import coordinate
from lozenge.formats.text.records import Record, each, note_unknown, required
from lozenge.lattice.coordinates import Cell
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.square.geometry import SQUARES, Domino


def _cell(entry: object, suffix: str = "") -> Cell:
    x, y = (coordinate(required(entry, name + suffix), name + suffix) for name in "xy")
    return x, -1 - y


def _domino(entry: object) -> Domino:
    return SQUARES.as_tile([*_cell(entry, "1"), *_cell(entry, "2")])


def read(record: Record) -> Cells | DominoTiling:
    """His older files say "cells" for "vertices"."""
    field = "vertices" if "vertices" in record else "cells"
    region = Cells(each(record, field, _cell))
    note_unknown(record, (field, "edges"))
    if record.get("edges") in (None, []):
        return region
    dominoes = each(record, "edges", _domino)
    with located("edges, with y as -1-y"):
        return DominoTiling(region, dominoes)


def record_of(region: Iterable[Cell], dominoes: Iterable[Domino] | None) -> Record:
    return {
        "vertices": [{"x": x, "y": -1 - y} for x, y in region],
        "edges": [
            {"x1": x, "y1": -1 - y, "x2": x2, "y2": -1 - y2} for x, y, x2, y2 in dominoes or ()
        ],
    }
