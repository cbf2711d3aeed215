"""Short notation for a region of squares: its cells, or a rectangle or a diamond less some."""

from collections.abc import Iterator

from lozenge.base.limits import MAX_SIDE
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Point
from lozenge.lattice.region import fences_of, like
from lozenge.lattice.square.aztec import aztec, aztec_around
from lozenge.lattice.square.cells import Cells, rectangle


def _listed(region: Cells) -> str:
    """Cell by cell, or row by row."""
    return repr(like(region, fences_of(region)))


def _placed(shape: Cells, shift: Point) -> Cells:
    return shape.translated(*shift) if any(shift) else shape


def _missing(shape: Cells, region: Cells) -> Cells:
    return like(shape, runs.difference(fences_of(shape), fences_of(region)))


def _in_a_rectangle_or_diamond(region: Cells) -> Iterator[str]:
    """The region as each of those shapes that holds it, less some cells."""
    (left, bottom), (right, top) = runs.box(fences_of(region)).tolist()
    if max(right - left, top - bottom) > MAX_SIDE:
        return
    order, centre = aztec_around(region)
    box = _placed(rectangle(right - left, top - bottom), (left, bottom))
    for shape in (box, _placed(aztec(order), centre)):
        if not _missing(region, shape):
            holes = _missing(shape, region)
            yield f"{shape!r} - {_listed(holes)}" if holes else repr(shape)


def square_text(region: Cells) -> str:
    """For a region with no weights."""
    return min([_listed(region), *_in_a_rectangle_or_diamond(region)], key=len)
