"""The layers that only lozenges have: lattice paths, and the marks in the paper's figures."""

import itertools
from collections.abc import Iterator
from functools import partial

import numpy as np

from lozenge.atlas.labels import largest
from lozenge.atlas.paper.halves import Half
from lozenge.atlas.recognition import congruent_readings
from lozenge.base.errors import LozengeError
from lozenge.drawing.canvas import Canvas, Layer
from lozenge.drawing.layers import GRAPH_LAYERS, GROUND_LAYERS, LABEL_LAYERS
from lozenge.drawing.scene import INK, Area, Label, Lines, Mark, Oval
from lozenge.lattice import runs
from lozenge.lattice.coordinates import pack, unpack
from lozenge.lattice.region import fences_of, recipe_of, turned
from lozenge.lattice.triangular.axial import read_hexagon
from lozenge.lattice.triangular.geometry import TRIANGLES, centres
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.symmetry import mirror_axis, vertical_axis
from lozenge.lattice.triangular.tiling import SIDES, Tiling, skipped_kind
from lozenge.lattice.triangular.windows import Windowed

LozengeCanvas = Canvas[Region, Tiling]


def _axis(canvas: LozengeCanvas) -> Iterator[Mark]:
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


def _vertebrae(canvas: LozengeCanvas) -> Iterator[Mark]:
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
    shaded = Area(TRIANGLES, runs.from_keys(cells), canvas.style.shade)
    yield shaded
    yield Lines(shaded.loops, INK, canvas.fine, closed=True)
    ends = np.array([[first.min() - 2, line], [last.max() + 2, line]])
    yield Lines([ends], canvas.style.accent, 0.7 * canvas.bold, dashed=True)
    heights = centres(np.full_like(rows, axis), rows)[:, 1]
    for middle, label in dict(zip(middles.tolist(), labels.tolist(), strict=True)).items():
        if label:
            height = float(heights[middles == middle].mean())
            yield Label((axis, height), str(label), canvas.unit * (0.5 if label < 10 else 0.4))


def _bumps(canvas: LozengeCanvas) -> Iterator[Mark]:
    region = canvas.region
    upright = (
        reading.members[0]
        for reading in congruent_readings(region)
        if reading.view and reading.view.first is reading.view
    )
    members = itertools.chain([recipe_of(region)], upright) if region else ()
    half = next((member for member in members if isinstance(member, Half)), None)
    if half is None:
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


def _paths(start: str, canvas: LozengeCanvas) -> Iterator[Mark]:
    # Each path joins the midpoints of the parallel sides of its lozenges.
    midpoint = np.array([(-0.5, 0.5), (0.5, 0.5), (0, 0)][skipped_kind(start)])
    lines = []
    for path in canvas.tiling_for("paths").paths(start):
        places = np.array(path)
        up_side, down_side = places[:, :2] + midpoint, places[:, 2:] + [0, 1] - midpoint
        enter, leave = (up_side, down_side) if start == "south" else (down_side, up_side)
        points = np.concatenate([enter[:1], leave])
        bends = np.diff(points, 2, axis=0).any(axis=1)
        lines.append(points[np.concatenate([[True], bends, [True]])])
    yield Lines(lines, "#ffffff", 0.27 * canvas.unit)
    yield Lines(lines, canvas.style.accent, 0.16 * canvas.unit)


LOZENGE_LAYERS: dict[str, Layer[Region, Tiling]] = {
    **GROUND_LAYERS,
    "axis": _axis,
    "vertebrae": _vertebrae,
    "bumps": _bumps,
    **GRAPH_LAYERS,
    "paths": partial(_paths, "southwest"),
    **{f"paths-{side}": partial(_paths, side) for side in SIDES},
    **LABEL_LAYERS,
}
"""All the layers of a picture of triangles, in the order in which they are painted."""
