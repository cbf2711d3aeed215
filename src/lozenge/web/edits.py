"""What the tools do to a region, and the short notation for what they leave."""

import re
from contextlib import suppress
from typing import Literal

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError, warn
from lozenge.drawing.looks import LOOKS
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Cell, pack, unpack
from lozenge.lattice.cuts import dents
from lozenge.lattice.recipe import Cut
from lozenge.lattice.region import (
    LatticeRegion,
    fences_of,
    frame_of,
    lattice_of,
    like,
    recipe_of,
    scaled,
    shifted,
)
from lozenge.lattice.square.cells import rectangle
from lozenge.lattice.topology import holes, pieces
from lozenge.lattice.triangular.axial import read_hexagon
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.windows import Window, Windowed, down, up
from lozenge.notation.parse import Family
from lozenge.notation.shorthand import to_notation
from lozenge.notation.syntax import local_names, split_comment, split_definitions
from lozenge.web.pointing import cells_at, inside_polygon, stroked
from lozenge.web.state import Edit, member

_Step = tuple[Literal["|", "-"], LatticeRegion | Cut]
"""The sign that adds or subtracts, and its operand."""

_FARTHEST_FROM_A_SIDE = 2.0  # edges


def _named(region: Region) -> Region:
    """The same region, with a hexagon's notation if it has one where it stands."""
    shape = read_hexagon(region)
    return shape.region() if shape and shape.region() == region else region


def short_notation(region: LatticeRegion) -> str:
    if isinstance(region, Region) and recipe_of(named := _named(region)):
        return repr(named)
    return to_notation(region)


def on_axis(region: LatticeRegion) -> Windowed | None:
    """The region as a hexagon with windows on its axis, if it is one."""
    if not isinstance(region, Region):
        return None
    recipe = recipe_of(region if isinstance(recipe_of(region), Windowed) else _named(region))
    return recipe.on_axis() if isinstance(recipe, Windowed) else None


def _new_window(shape: Windowed, y: int, direction: str, side: int | None) -> Window:
    """The one to cut at this row of the axis.

    Left to choose, it follows the paper: one odd window if k is odd, even up windows above that
    and even down windows below it.
    """
    odd = [window.at for window in shape.windows if window.side % 2]
    side = side or (1 if shape.outline.excess % 2 and not odd else 2)
    is_below_the_odd_one = bool(odd) and y < odd[0]
    points_up = not is_below_the_odd_one if direction == "auto" else direction == "up"
    middle = y + (shape.outline.base + y + 1) % 2  # of the vertebra
    if side % 2:
        return up(side, middle) if points_up else down(side, middle)
    return up(side, middle - 1) if points_up else down(side, middle + 1)


def _toggle_window(region: LatticeRegion, cell: Cell, request: Edit) -> tuple[Region, str]:
    """Fill in the window at this triangle of the axis, or cut one there.

    Returns the new region, and the text that makes the same change at the end of a notation.
    """
    shape = on_axis(region)
    if shape is None:
        raise LozengeError("windows are cut on the axis of a hexagon; use the Triangle tool")
    (x, y), axis = cell, shape.outline.base
    for window in shape.windows:
        if (x, y) not in region and window.bottom <= y < window.top and abs(x - axis) < window.side:
            others = tuple(other for other in shape.windows if other != window)
            filled = Windowed(shape.outline, others).region()
            return filled, f" | {_text_of(filled - shape.region())}"
    if abs(x - axis) > 1 or (axis, y) not in region:
        raise LozengeError("click a vertebra, on the vertical axis, or a window to fill it in")
    window = _new_window(shape, y, request.direction, request.side)
    return _named(shape.region() - window), f" - {window!r}"


def _enclosure(region: LatticeRegion) -> Array:
    """The cells that Fill may add: those of the frame, or for squares of the box around it."""
    frame = frame_of(region)
    if isinstance(region, Region):
        return frame.inside
    (left, bottom), (right, top) = runs.box(frame.fences).tolist()
    return fences_of(rectangle(right - left, top - bottom).translated(left, bottom))


def _gap_at(region: LatticeRegion, cell: Cell) -> LatticeRegion:
    """The hole or the dent there."""
    lacking = like(region, runs.difference(_enclosure(region), fences_of(region)))
    for gap in [*pieces(lacking), *holes(region)]:
        if cell in gap and cell not in region:
            return gap
    raise LozengeError("there is no hole or dent there to fill; click inside one")


def _triangle(region: Region, cell: Cell, side: int, direction: str) -> Region | Cut:
    """The one with its tip at this cell. It is a window, unless it sticks out of the region."""
    x, y = cell
    cell_points_up = (x + y) % 2 == 1
    points_up = cell_points_up if direction == "auto" else direction == "up"
    if points_up != cell_points_up:
        x += 1
    window = up(side, y + 1 - side, x) if points_up else down(side, y + side, x)
    shape = like(region, window.cells(frame_of(region)))
    return shape if shape - region else window


def _dent(region: LatticeRegion, cell: Cell, size: int) -> _Step:
    """Cut one at the nearest place on a side, or mend the one that is there."""
    lattice, sides = lattice_of(region), frame_of(region).sides
    clicked = lattice.positions(np.array([pack(*cell)]))
    distances = {
        side: np.linalg.norm(lattice.positions(keys) - clicked, axis=1)
        for side, keys in sides.items()
    }
    near = [side for side in sides if np.any(distances[side] <= _FARTHEST_FROM_A_SIDE)]
    if not near:
        raise LozengeError("a dent is cut from a side; click on the boundary")
    side = min(near, key=lambda side: distances[side].min())
    place = int(distances[side].argmin())
    at_the_edge = unpack(int(sides[side][place]))
    if at_the_edge in region:
        return "-", dents(side, [place + 1], size=size)
    gap = _gap_at(region, at_the_edge)
    if gap - like(region, runs.from_keys(sides[side])):
        return "|", gap
    return "|", like(region, runs.from_keys(sides[side][[place]]))  # one of a row of unit dents


def _step(region: LatticeRegion, request: Edit, cell: Cell) -> _Step:
    """`cell` is under the first point of the request."""
    lattice, size = lattice_of(region), request.side or 1
    if request.tool == "dent":
        return _dent(region, cell, size)
    if request.tool == "polygon":
        return "-" if request.cut else "|", like(region, inside_polygon(request.points, lattice))
    if request.tool in ("paint", "erase"):
        stroke = like(region, stroked(request.points, size, lattice))
        return "|" if request.tool == "paint" else "-", stroke
    if request.tool == "fill" or cell not in region:
        return "|", _gap_at(region, cell)
    if isinstance(region, Region):
        return "-", _triangle(region, cell, size, request.direction)
    return "-", rectangle(size, size).translated(*cell)


def _mirrored(region: LatticeRegion, shape: LatticeRegion | Cut) -> LatticeRegion:
    """In the vertical line through the middle of the frame, or as near as the lattice allows."""
    frame = frame_of(region)
    if isinstance(shape, Cut):
        shape = like(region, shape.cells(frame))
    twice_the_middle = int(frame.centre_times_six[0]) / 3
    edge = LOOKS[frame.lattice].x_per_edge
    return shifted(shape.reflected(), edge * round(twice_the_middle / edge), 0)


def _text_of(shape: LatticeRegion | Cut) -> str:
    text = repr(shape) if isinstance(shape, Cut) else short_notation(shape)
    return f"({text})" if " - " in text or " | " in text else text


def _appended(text: str, tail: str, values: dict[str, int], edited: LatticeRegion) -> str | None:
    """The notation with more at its end, in brackets if need be; unless it is not `edited`."""
    code, comment = split_comment(text.strip())
    definitions, rest = split_definitions(code)
    for operand in (rest, f"({rest})"):
        candidate = f"{definitions}{operand}{tail}{comment}"
        with suppress(LozengeError):
            if Family(candidate).region(values) == edited:
                return candidate
    return None


def _weighed(request: Edit, values: dict[str, int]) -> str:
    """The weights by kind replace those that the notation ends with."""
    code, comment = split_comment(request.region.strip())
    code = re.sub(r"\.weighted\([^()]*\)\s*$", "", code)
    given = ", ".join(
        f"{kind}={w}" for kind, w in request.weights.items() if w.strip() not in ("", "1")
    )
    if given:
        definitions, rest = split_definitions(code)
        operand = rest if Family(code).tree.kind in ("call", "methods") else f"({rest})"
        code = f"{definitions}{operand}.weighted({given})"
    Family(code).region(values)  # this refuses bad weights
    return code + comment


def _apply_tool(region: LatticeRegion, cell: Cell, request: Edit) -> tuple[LatticeRegion, str]:
    """The new region, and the text that makes the same change at the end of a notation."""
    sign, shape = _step(region, request, cell)
    tail = ""
    for part in (shape, _mirrored(region, shape)) if request.mirror else (shape,):
        before = region
        region = before - part if sign == "-" or isinstance(part, Cut) else before | part
        if region != before:
            tail += f" {sign} {_text_of(part)}"
    return region, tail


def edited_notation(request: Edit) -> str:
    """Letters, local names and a last comment stay, if the edit can be written after them."""
    region, values = member(request)
    if request.tool == "weigh":
        return _weighed(request, values)
    if request.tool == "scale":
        if region.weights:
            warn("scaling leaves the weights out")
        return short_notation(scaled(region, request.side or 2))
    if not request.points:
        raise LozengeError("points: this tool needs a place in the picture")
    cell = unpack(int(cells_at(request.points, lattice_of(region))[0]))
    is_window = request.tool == "window"
    edited, tail = (_toggle_window if is_window else _apply_tool)(region, cell, request)
    if not tail:
        return request.region
    appended = _appended(request.region, tail, values, edited)
    if appended and (values or local_names(request.region) or split_comment(request.region)[1]):
        return appended
    if is_window:
        return repr(edited)
    return min(filter(None, (appended, short_notation(edited))), key=len)
