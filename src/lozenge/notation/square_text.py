"""Short notation for a region of squares: its cells, or a shape or an outline less some."""

from collections.abc import Iterator

import numpy as np

from lozenge.base.limits import MAX_SIDE
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Point
from lozenge.lattice.cuts import Dents
from lozenge.lattice.region import fences_of, frame_of, like
from lozenge.lattice.square.aztec import aztec, aztec_around
from lozenge.lattice.square.cells import Cells, rectangle
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.topology import pieces
from lozenge.notation.walk_text import filled, polygon_text

_MOST_PIECES = 20  # that are each written by their outline
_LONGEST_OUTLINE = 100_000  # edges; a longer one is slow to follow
_SHORT = 50  # characters; no other shape takes half as many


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


def _aztec_rectangles_around(region: Cells) -> Iterator[Cells]:
    """The smallest for each colouring of the sides.

    In aztec(m, n), x + y runs from -m - 1 to m - 1, and x - y from -m to 2n - m.
    """
    y, first, last = runs.to_rows(fences_of(region))
    least_sum, greatest_sum = int((first + y).min()), int((last + y).max())
    least_difference, greatest_difference = int((first - y).min()), int((last - y).max())
    for low_sum in (least_sum, least_sum - 1):
        low_difference = least_difference - (low_sum + least_difference + 1) % 2
        m, n = (greatest_sum - low_sum + 1) // 2, (greatest_difference - low_difference + 1) // 2
        if max(m, n) <= _LONGEST_OUTLINE:
            dx = (low_sum + low_difference + 1) // 2 + m
            yield _placed(aztec(m, n), (dx, low_sum + m + 1 - dx))


def _dented(shape: Cells, region: Cells) -> str:
    """The region as an Aztec rectangle that holds it, less dents and other cells."""
    texts, holes = [repr(shape)], fences_of(_missing(shape, region))
    for side in ("SW", "SE", "NE", "NW"):
        along = frame_of(shape).sides[side]
        places = np.flatnonzero(runs.contains(holes, along))
        if len(places):
            texts.append(repr(Dents(side, tuple((places + 1).tolist()), 1)))
            holes = runs.difference(holes, runs.from_keys(along[places]))
    if len(holes):
        texts.append(_listed(like(shape, holes)))
    return " - ".join(texts)


def _solid(solid: Cells, is_hole: bool) -> str:
    """A region whose outline is one curve."""
    texts = [_listed(solid), *_in_a_rectangle_or_diamond(solid), polygon_text(solid, is_hole)]
    return min(texts, key=len)


def _outline_less_holes(piece: Cells) -> str:
    solid = filled(piece)
    outline, missing = _solid(solid, is_hole=False), _missing(solid, piece)
    if not missing:
        return outline
    cuts = [_listed(missing)]
    if len(holes := pieces(missing)) <= _MOST_PIECES:
        cuts.append(" - ".join(_solid(hole, is_hole=True) for hole in holes))
    return f"{outline} - {min(cuts, key=len)}"


def _by_other_shapes(region: Cells) -> Iterator[str]:
    """The region by Aztec rectangles, and by outlines."""
    if SQUARES.perimeter(fences_of(region)) > _LONGEST_OUTLINE:
        return
    for shape in _aztec_rectangles_around(region):
        if len(shape) <= 2 * len(region):
            yield _dented(shape, region)
    if len(parts := pieces(region)) <= _MOST_PIECES:
        yield " | ".join(map(_outline_less_holes, parts))


def square_text(region: Cells) -> str:
    """For a region with no weights.

    A rectangle or a diamond less some cells reads easily, so it gives way only to half its length.
    """
    listed = _listed(region)
    plain = min([listed, *_in_a_rectangle_or_diamond(region)], key=len)
    if not region or (plain != listed and len(plain) < _SHORT):
        return plain
    other = min(_by_other_shapes(region), key=len, default=plain)
    is_better = len(other) < len(plain) if plain == listed else 2 * len(other) <= len(plain)
    return other if is_better else plain
