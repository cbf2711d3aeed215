"""Regions of squares and domino tilings as JSON: our own files, and those of Petrov's simulator.

His y runs down the screen. Here it runs up, so his row y is our row -1 - y and pictures agree.
"""

from typing import Any

from lozenge.base.errors import located
from lozenge.base.limits import MAX_SIDE, coordinate
from lozenge.formats.text.records import (
    Record,
    each,
    nested,
    note_unknown,
    origin_in,
    required,
)
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Cell
from lozenge.lattice.region import as_run, built, fences_of
from lozenge.lattice.square.aztec import aztec, aztec_around
from lozenge.lattice.square.cells import Cells, rectangle
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.square.geometry import SQUARES, Domino
from lozenge.lattice.tiling import origin_of

CELLS, DOMINOES = "lozenge-cells", "lozenge-dominoes"


def read_cells_record(record: Record) -> Cells:
    region = Cells(rows=each(record, "rows", as_run))
    note_unknown(record, ("format", "version", "rows"))
    return region


def read_dominoes_record(record: Record) -> DominoTiling:
    region = nested(record, "region", CELLS, read_cells_record)
    tiling = DominoTiling(region, each(record, "dominoes", SQUARES.as_tile))
    origin_of(tiling).update(origin_in(record, ("region", "dominoes")))
    return tiling


def squares_record(subject: Cells | DominoTiling) -> Record:
    if isinstance(subject, Cells):
        return {"format": CELLS, "version": 1, "rows": subject.rows}
    body = {"region": squares_record(subject.region), "dominoes": subject.dominoes}
    return {"format": DOMINOES, "version": 1, **origin_of(subject), **body}


def _cell(entry: Any, suffix: str = "") -> Cell:
    x, y = (coordinate(required(entry, name + suffix), name + suffix) for name in "xy")
    return x, -1 - y


def _domino(entry: Any) -> Domino:
    return SQUARES.as_tile([*_cell(entry, "1"), *_cell(entry, "2")])


def read_petrov_squares(record: Record) -> Cells | DominoTiling:
    """His older files say "cells" for "vertices"."""
    field = "vertices" if "vertices" in record else "cells"
    region = Cells(each(record, field, _cell))
    note_unknown(record, (field, "edges"))
    if record.get("edges") in (None, []):
        return region
    dominoes = each(record, "edges", _domino)
    with located("edges, with y as -1-y"):
        return DominoTiling(region, dominoes)


def petrov_record(subject: Cells | DominoTiling) -> Record:
    region, dominoes = (subject, ()) if isinstance(subject, Cells) else (subject.region, subject)
    return {
        "vertices": [{"x": x, "y": -1 - y} for x, y in region],
        "edges": [{"x1": x, "y1": -1 - y, "x2": x2, "y2": -1 - y2} for x, y, x2, y2 in dominoes],
    }


def cells_notation(region: Cells) -> str:
    """The shortest of: its rows; a rectangle less some cells; an Aztec diamond less some."""
    bare = built(Cells, fences_of(region))
    (left, bottom), (right, top) = runs.box(fences_of(region)).tolist()
    texts = [repr(bare)]
    if max(right - left, top - bottom) <= MAX_SIDE:
        order, centre = aztec_around(region)
        shapes = (rectangle(right - left, top - bottom), (left, bottom)), (aztec(order), centre)
        for shape, shift in shapes:
            frame = shape.translated(*shift) if any(shift) else shape
            if not region - frame:
                holes = built(Cells, fences_of(frame - region))
                texts.append(f"{frame!r} - {holes!r}" if holes else repr(frame))
    return min(texts, key=len)
