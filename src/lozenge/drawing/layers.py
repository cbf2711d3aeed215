"""The layers that can be switched on. Each gives its marks for a region or a tiling."""

import itertools
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import exact
from lozenge.atlas.labels import largest
from lozenge.atlas.paper.halves import Half
from lozenge.atlas.recognition import congruent_readings
from lozenge.base.errors import LozengeError
from lozenge.drawing.canvas import Canvas
from lozenge.drawing.guides import coordinates_layer, edges_layer, sides_layer
from lozenge.drawing.scene import INK, Area, Label, Lines, Mark, Oval
from lozenge.lattice import runs
from lozenge.lattice.coordinates import pack, tile_array, unpack
from lozenge.lattice.region import fences_of, recipe_of, turned
from lozenge.lattice.tiling import blacks_of, kinds_of
from lozenge.lattice.tracing import loops, strokes
from lozenge.lattice.triangular.axial import read_hexagon
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.lattice.triangular.geometry import (
    KINDS,
    STEPS,
    TRIANGLES,
    centres,
    kind_of,
    up_triangles,
)
from lozenge.lattice.triangular.matching import forced_lozenges
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.symmetry import mirror_axis, vertical_axis
from lozenge.lattice.triangular.tiling import SIDES, skipped_kind
from lozenge.lattice.triangular.windows import Windowed
from lozenge.lattice.weights import HALF

_LONG_DIAGONAL = (150, 30, 90)  # by kind, in degrees


def lozenge_area(ups: Array, kind: int, fill: str) -> Area:
    """The lozenges of one kind on these up triangles."""
    cells = np.concatenate([ups, ups + STEPS[kind]])
    return Area(runs.from_keys(cells), fill)


def lozenge_edges(by_kind: list[Array], canvas: Canvas) -> Lines:
    """The sides of up triangles that these lozenges do not cross."""
    sides = (strokes(np.concatenate(by_kind[:k] + by_kind[k + 1 :]), k) for k in KINDS)
    return Lines([stroke for side in sides for stroke in side], INK, canvas.fine)


def outline(canvas: Canvas) -> Lines:
    return Lines(loops(TRIANGLES, fences_of(canvas.region)), INK, canvas.bold, closed=True)


def border_between(one: Region, other: Region, canvas: Canvas) -> Lines:
    """The edges that two regions share."""
    inside, outside = TRIANGLES.boundary(fences_of(one))
    shared = runs.contains(fences_of(other), outside)
    ups, kinds = TRIANGLES.sides_between(inside[shared], outside[shared])
    lines = [stroke for kind in KINDS for stroke in strokes(ups[kinds == kind], kind)]
    return Lines(lines, canvas.style.accent, 1.5 * canvas.bold)


def _grid(canvas: Canvas) -> Iterator[Mark]:
    ups = up_triangles(fences_of(canvas.region))
    lines = [stroke for kind in KINDS for stroke in strokes(ups, kind)]
    yield Lines(lines, canvas.style.grid, 0.6 * canvas.fine)


def _weights(canvas: Canvas) -> Iterator[Mark]:
    """A shaded oval for weight 1/2, as in the paper; any other weight is written in its oval."""
    labels = []
    for place, weight in canvas.region.weights.items():
        x, y = centres(np.array(place[::2]), np.array(place[1::2])).mean(axis=0).tolist()
        angle = _LONG_DIAGONAL[kind_of(place)]
        if weight == HALF:
            yield Oval((x, y), (0.42, 0.2), angle, "#7a7a7a")
        else:
            text = str(exact(weight))
            yield Oval((x, y), (0.27, 0.23), angle, "#dcdcdc")
            labels.append(Label((x, y), text, canvas.unit * min(0.34, 0.7 / len(text))))
    yield from labels


def _axis(canvas: Canvas) -> Iterator[Mark]:
    mirror = mirror_axis(canvas.region)
    if mirror is None or not canvas.region:
        raise LozengeError("the region has no mirror axis across lattice lines; drop that layer")
    sixths, axis = mirror
    rows = runs.to_rows(fences_of(turned(canvas.region, sixths)))[0]
    ends = np.array([[axis, rows[0] - 0.8], [axis, rows[-1] + 1.8]])
    for _ in range(sixths):
        ends = ends @ [[0.5, -0.5], [1.5, 0.5]]  # a sixth of a turn clockwise
    yield Lines([ends], canvas.style.accent, 0.7 * canvas.bold, dashed=True)


def _reference_line(region: Region) -> int:
    """The height of the one odd window's horizontal side, or else of the base."""
    shape, base = recipe_of(region), 0
    if not isinstance(shape, Windowed):
        shape, base = read_hexagon(region), region.rows[0][0]
    odd = [window.at for window in (shape.windows if shape else ()) if window.side % 2]
    return base + (odd[0] if len(odd) == 1 else 0)


def _vertebrae(canvas: Canvas) -> Iterator[Mark]:
    region, axis = canvas.region, vertical_axis(canvas.region)
    if axis is None or not region:
        raise LozengeError("vertebrae lie on a vertical axis, and there is none; drop that layer")
    line = _reference_line(region) if canvas.reference is None else canvas.reference
    y, first, last = runs.to_rows(fences_of(region))
    rows = y[(first <= axis) & (axis <= last)]
    middles = rows + (axis + rows + 1) % 2  # the height of the edge that the axis crosses
    labels = (np.abs(middles - line) + 1) // 2
    # Only the half vertebra that an odd window leaves on the reference line goes unshaded.
    halved = (labels == 0) & (rows > y[0]) & (rows < y[-1])
    cells = pack(axis, rows[~halved] if np.count_nonzero(halved) == 1 else rows)
    shaded = Area(runs.from_keys(cells), canvas.style.shade)
    yield shaded
    yield Lines(shaded.loops, INK, canvas.fine, closed=True)
    ends = np.array([[first.min() - 2, line], [last.max() + 2, line]])
    yield Lines([ends], canvas.style.accent, 0.7 * canvas.bold, dashed=True)
    heights = centres(np.full_like(rows, axis), rows)[:, 1]
    for middle, label in dict(zip(middles.tolist(), labels.tolist(), strict=True)).items():
        if label:
            height = float(heights[middles == middle].mean())
            yield Label((axis, height), str(label), canvas.unit * (0.5 if label < 10 else 0.4))


def _bumps(canvas: Canvas) -> Iterator[Mark]:
    region = canvas.region
    upright = (
        r.members[0] for r in congruent_readings(region) if r.view and r.view.first is r.view
    )
    members = itertools.chain([recipe_of(region)], upright)
    half = next((member for member in members if isinstance(member, Half)), None)
    if half is None or not region:
        raise LozengeError("bumps belong to R and Rbar, the right way up; drop that layer")
    origin = np.array(unpack(int(fences_of(region)[0] - fences_of(half.region())[0])))
    heights = np.arange(-2 * largest(half.l) - 2, 2 * largest(half.q) + 2)
    zigzag = np.stack([np.sign(heights) * (heights % 2), heights], axis=1)
    yield Lines([origin + zigzag], INK, canvas.fine, dashed=True)
    for label, x, y in half.bumps():
        corners = origin + np.array([[x - 1, y - 1], [x, y], [x - 1, y + 1]])
        yield Lines([corners], canvas.style.accent, 1.6 * canvas.bold)
        yield Label((origin[0] + x + 1.1, origin[1] + y), str(label), 0.55 * canvas.unit)
    yield Oval((origin[0], origin[1]), (0.11, 0.11), 0, INK)
    yield Label((origin[0] + 1.1, origin[1]), "O", 0.55 * canvas.unit)


def _forced(canvas: Canvas) -> Iterator[Mark]:
    places = forced_lozenges(canvas.region)
    by_kind = [
        np.array([pack(*place[:2]) for place in places if kind_of(place) == kind], dtype=np.int64)
        for kind in KINDS
    ]
    shaded = Area(fences_of(Region(c for p in places for c in (p[:2], p[2:]))), canvas.style.shade)
    yield shaded
    yield lozenge_edges(by_kind, canvas)
    yield Lines(shaded.loops, INK, canvas.fine, closed=True)


def _paths(start: str, canvas: Canvas) -> Iterator[Mark]:
    # Each path joins the midpoints of the parallel sides of its lozenges.
    midpoint = np.array([(-0.5, 0.5), (0.5, 0.5), (0, 0)][skipped_kind(start)])
    lines = []
    for path in canvas.tiled("paths").paths(start):
        places = np.array(path)
        up_side, down_side = places[:, :2] + midpoint, places[:, 2:] + [0, 1] - midpoint
        enter, leave = (up_side, down_side) if start == "south" else (down_side, up_side)
        points = np.concatenate([enter[:1], leave])
        bends = np.diff(points, 2, axis=0).any(axis=1)
        lines.append(points[np.concatenate([[True], bends, [True]])])
    yield Lines(lines, "#ffffff", 0.27 * canvas.unit)
    yield Lines(lines, canvas.style.accent, 0.16 * canvas.unit)


def _dual_edges(ups: Array, kinds: Array) -> list[Array]:
    places = tile_array(TRIANGLES.pairs(ups, kinds))
    return list(centres(places[:, ::2], places[:, 1::2]))


def _dual(canvas: Canvas) -> Iterator[Mark]:
    dual = LozengeDual(canvas.region)
    up, kinds = np.nonzero(dual.partner >= 0)
    yield Lines(_dual_edges(dual.ups[up], kinds), canvas.style.accent, 0.6 * canvas.fine)


def _matching(canvas: Canvas) -> Iterator[Mark]:
    tiling = canvas.tiled("matching")
    yield from _dual(canvas)
    edges = _dual_edges(blacks_of(tiling), kinds_of(tiling))
    yield Lines(edges, "#ffffff", 0.25 * canvas.unit)
    yield Lines(edges, canvas.style.accent, 0.16 * canvas.unit)


LAYERS: dict[str, Callable[[Canvas], Iterator[Mark]]] = {
    "grid": _grid,
    "forced": _forced,
    "axis": _axis,
    "vertebrae": _vertebrae,
    "bumps": _bumps,
    "dual": _dual,
    "matching": _matching,
    "paths": partial(_paths, "southwest"),
    **{f"paths-{side}": partial(_paths, side) for side in SIDES},
    "weights": _weights,
    "coordinates": coordinates_layer,
    "sides": sides_layer,
    "edges": edges_layer,
}
"""In the order in which they are painted."""
