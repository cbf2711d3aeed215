"""What the tools do to a region, and the short notation for what they leave."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError, warn
from lozenge.drawing.writers.svg import triangle_at
from lozenge.formats.regions.squares import cells_notation
from lozenge.lattice import runs
from lozenge.lattice.coordinates import pack, unpack
from lozenge.lattice.cuts import dents
from lozenge.lattice.recipe import Cut
from lozenge.lattice.region import built, fences_of, frame_of, recipe_of, scaled, shifted
from lozenge.lattice.square.cells import Cells, rectangle
from lozenge.lattice.topology import holes, pieces
from lozenge.lattice.triangular.axial import read_hexagon
from lozenge.lattice.triangular.region import Region, as_region, from_fences
from lozenge.lattice.triangular.windows import Windowed, down, up
from lozenge.notation.parse import Family
from lozenge.notation.shorthand import to_notation
from lozenge.web.pointing import cell_at, inside_polygon, stroked
from lozenge.web.state import Edit, Point, member

Step = tuple[str, Any]
"""| or -, and the region or the cut that is added or taken."""

_FARTHEST_FROM_A_SIDE = 2.0  # edges


def named(region: Region) -> Region:
    """The same region, with a hexagon's notation if it has one where it stands."""
    shape = read_hexagon(region)
    return shape.region() if shape and shape.region() == region else region


def short_notation(region: Region | Cells) -> str:
    if isinstance(region, Cells):
        return cells_notation(region)
    return repr(known) if recipe_of(known := named(region)) else to_notation(region)


def on_axis(region: Region | Cells) -> Windowed | None:
    """The region as a hexagon with windows on its axis, if it is one."""
    if isinstance(region, Cells):
        return None
    recipe = recipe_of(region if isinstance(recipe_of(region), Windowed) else named(region))
    return recipe.on_axis() if isinstance(recipe, Windowed) else None


def toggle_window(region: Region | Cells, point: Point, direction: str, side: int | None) -> Region:
    """Fill in the window at this point of the axis, or cut one there.

    Left to choose, it follows the paper: one odd window if k is odd, even up windows above that
    and even down windows below it.
    """
    shape = on_axis(region)
    if shape is None:
        raise LozengeError("windows are cut on the axis of a hexagon; use the Triangle tool")
    (x, y), axis = triangle_at(*point), shape.outline.base
    for window in shape.windows:
        if (x, y) not in region and window.bottom <= y < window.top and abs(x - axis) < window.side:
            return Windowed(shape.outline, tuple(w for w in shape.windows if w != window)).region()
    if abs(x - axis) > 1 or (axis, y) not in region:
        raise LozengeError("click a vertebra, on the vertical axis, or a window to fill it in")
    odd = [window.at for window in shape.windows if window.side % 2]
    side = side or (1 if shape.outline.excess % 2 and not odd else 2)
    points_up = direction == "up" or (direction != "down" and not (odd and y < odd[0]))
    middle = y + (axis + y + 1) % 2  # of the vertebra: an odd window stands there
    at = middle if side % 2 else middle - 1 if points_up else middle + 1
    return named(shape.region() - (up if points_up else down)(side, at))


def _like(region: Region | Cells, shape: Array) -> Region | Cells:
    return built(Cells, shape) if isinstance(region, Cells) else from_fences(shape)


def _gap_at(region: Region | Cells, point: Point) -> Array:
    """The hole or the dent there: a piece of what the region lacks of its frame."""
    key = pack(*cell_at(point, isinstance(region, Cells)))
    if isinstance(region, Cells):
        # Doubled in width, squares that share a side are runs of triangles that share one.
        (left, bottom), (right, top) = runs.box(frame_of(region).fences).tolist()
        frame = rectangle(right - left, top - bottom).translated(left, bottom)
        y, first, last = runs.to_rows(fences_of(frame - region))
        doubled = pieces(from_fences(runs.from_rows(y, 2 * first, 2 * last + 1)))
        rows = (runs.to_rows(fences_of(piece)) for piece in doubled)
        gaps = [runs.from_rows(y, first // 2, last // 2) for y, first, last in rows]
    else:
        lacking = runs.difference(frame_of(region).inside, fences_of(region))
        gaps = list(map(fences_of, [*pieces(from_fences(lacking)), *holes(region)]))
    for gap in gaps:
        if runs.contains(gap, key) and not runs.contains(fences_of(region), key):
            return gap
    raise LozengeError("there is no hole or dent there to fill; click inside one")


def _triangle(region: Region | Cells, request: Edit) -> Step:
    """A click inside cuts one with its tip there, and a click in a gap fills that."""
    point, side = request.points[0], request.side or 1
    x, y = cell_at(point, isinstance(region, Cells))
    if (x, y) not in region:
        return "|", _like(region, _gap_at(region, point))
    if isinstance(region, Cells):
        return "-", rectangle(side, side).translated(x, y)
    points_up = (x + y) % 2 == 1 if request.direction == "auto" else request.direction == "up"
    x += (x + y) % 2 != points_up
    window = up(side, y + 1 - side, x) if points_up else down(side, y + side, x)
    shape = from_fences(window.cells(frame_of(region)))
    return "-", shape if shape - region else window


def _dent(region: Region, request: Edit) -> Step:
    x, y = triangle_at(*request.points[0])
    nearest = []
    for side, keys in frame_of(region).sides.items():
        across, rows = unpack(keys)
        distances = np.hypot((across - x) / 2, (rows - y) * 3**0.5 / 2)
        if len(keys):
            nearest.append((distances.min(), side, int(distances.argmin()), keys))
    distance, side, edge, keys = min(
        nearest, key=lambda n: n[0], default=(np.inf, "", 0, runs.EMPTY)
    )
    if distance > _FARTHEST_FROM_A_SIDE:
        raise LozengeError("a dent is cut from a side; click on the boundary")
    if not runs.contains(fences_of(region), keys[edge]):
        return "|", from_fences(runs.from_keys(keys[edge : edge + 1]))
    return "-", dents(side, [edge + 1], size=request.side or 1)


def _step(region: Region | Cells, request: Edit) -> Step:
    square = isinstance(region, Cells)
    if request.tool == "triangle":
        return _triangle(region, request)
    if request.tool == "dent":
        return _dent(as_region(region), request)
    if request.tool == "fill":
        return "|", _like(region, _gap_at(region, request.points[0]))
    if request.tool == "polygon":
        return "-" if request.cut else "|", _like(region, inside_polygon(request.points, square))
    stroke = _like(region, stroked(request.points, request.side or 1, square))
    return "|" if request.tool == "paint" else "-", stroke


def _mirrored(region: Region | Cells, shape: Any) -> Region | Cells:
    """In the vertical line through the middle of the frame."""
    if isinstance(region, Cells):
        return built(
            Cells, fences_of(shape.reflected()) + runs.box(frame_of(region).fences)[:, 0].sum()
        )
    frame = frame_of(region)
    own = from_fences(shape.cells(frame)) if isinstance(shape, Cut) else shape
    return shifted(own.reflected(), 2 * round(int(frame.six_centres[0]) / 6), 0)


def _text_of(shape: Any) -> str:
    text = repr(shape) if isinstance(shape, Cut) else short_notation(shape)
    return f"({text})" if " - " in text or " | " in text else text


def _appended(
    request: Edit, values: dict[str, int], tail: str, edited: Region | Cells
) -> Iterator[str]:
    """The notation with more at its end; and in brackets first, where that is needed."""
    for text in (request.region.strip() + tail, f"({request.region.strip()}){tail}"):
        with suppress(LozengeError):
            if Family(text).region(values) == edited:
                yield text


def _weighed(request: Edit, values: dict[str, int]) -> str:
    """The weights by kind replace those that the notation ends with."""
    text = re.sub(r"\.weighted\([^()]*\)\s*$", "", request.region.strip())
    given = ", ".join(
        f"{kind}={w}" for kind, w in request.weights.items() if w.strip() not in ("", "1")
    )
    if given:
        operand = text if Family(text).tree.kind in ("call", "methods") else f"({text})"
        text = f"{operand}.weighted({given})"
    Family(text).region(values)
    return text


def edited_notation(request: Edit) -> str:
    """Letters are kept, if the edit can be written after them. Otherwise the shortest wins."""
    region, values = member(request)
    if request.tool == "weigh":
        as_region(region)
        return _weighed(request, values)
    if request.tool == "scale":
        if isinstance(region, Region) and region.weights:
            warn("scaling leaves the weights out")
        return short_notation(scaled(region, request.side or 2))
    if not request.points:
        raise LozengeError("points: this tool needs a place in the picture")
    if request.tool == "window":
        return repr(toggle_window(region, request.points[0], request.direction, request.side))
    sign, shape = _step(region, request)
    edited: Any = region
    tail = ""
    for part in (shape, _mirrored(region, shape)) if request.mirror else (shape,):
        before, edited = edited, edited | part if sign == "|" else edited - part
        if edited != before:
            tail += f" {sign} {_text_of(part)}"
    if not tail:
        return request.region
    texts = list(_appended(request, values, tail, edited))
    if not (values and texts):
        texts.append(short_notation(edited))
    return min(texts, key=len)
