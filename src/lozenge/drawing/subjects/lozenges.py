"""From a region of triangles, a tiling, a cut or a plane partition to its `Scene`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from lozenge.base.errors import LozengeError, brief
from lozenge.base.limits import Cost, coordinate
from lozenge.counting.mirror_cut import Factorization
from lozenge.drawing.canvas import Canvas
from lozenge.drawing.heat import Heat
from lozenge.drawing.layers import LAYERS, border_between, lozenge_area, lozenge_edges, outline
from lozenge.drawing.options import (
    SHORTEST_EDGE_WITH_GRID,
    SHORTEST_EDGE_WITH_LINES,
    chosen_layers,
    edge_length,
)
from lozenge.drawing.scene import ROW_HEIGHT, Area, Lines, Mark, Scene
from lozenge.drawing.styles import Style
from lozenge.lattice import runs
from lozenge.lattice.region import fences_of, frame_of
from lozenge.lattice.tiling import blacks_by_kind
from lozenge.lattice.triangular.geometry import LEFT, RIGHT, VERTICAL
from lozenge.lattice.triangular.region import Region, from_fences
from lozenge.lattice.triangular.tiling import Tiling
from lozenge.partitions.partition import PlanePartition, permuted

_BY_THE_PERIMETER = {"weights", "axis", "vertebrae", "bumps", "coordinates", "sides", "edges"}


def _extent(region: Region) -> tuple[int, int]:
    """Its width in half edges and its height in rows."""
    y, first, last = runs.to_rows(fences_of(region))
    return (int(last.max() - first.min()) + 2, int(y[-1] - y[0]) + 1) if region else (2, 1)


def _tiles(tiling: Tiling, canvas: Canvas) -> list[Mark]:
    """Each colour lies on the one before it, so that no background shows between tiles."""
    by_kind, colours = blacks_by_kind(tiling), canvas.style.lozenges
    marks: list[Mark] = [Area(fences_of(tiling.region), colours[LEFT])]
    if not canvas.style.line_art:
        marks += [lozenge_area(by_kind[kind], kind, colours[kind]) for kind in (VERTICAL, RIGHT)]
    if canvas.style.line_art or canvas.unit >= SHORTEST_EDGE_WITH_LINES:
        marks.append(lozenge_edges(by_kind, canvas))
    return marks


def _shifted(mark: Mark, dx: int) -> Mark:
    if isinstance(mark, Area):
        return replace(mark, fences=mark.fences + dx)
    if isinstance(mark, Lines):
        return replace(mark, paths=[path + np.array([dx, 0]) for path in mark.paths])
    return replace(mark, centre=(mark.centre[0] + dx, mark.centre[1]))


def parts(subject: object) -> tuple[Region, Tiling | None]:
    if isinstance(subject, PlanePartition):
        subject = permuted(subject, (2, 1, 0)).tiling()  # its height becomes the upright axis
    if isinstance(subject, Tiling):
        return subject.region, subject
    if isinstance(subject, Factorization):
        weights = {**subject.left.weights, **subject.right.weights}
        return from_fences(fences_of(subject.region), weights, None, frame_of(subject.region)), None
    if isinstance(subject, Region):
        return subject, None
    raise LozengeError(
        f"cannot draw {brief(subject)}; give a region, a graph, a tiling or a plane partition"
    )


def lozenge_scene(
    subject: object,
    layers: Iterable[str] | str,
    heat: Mapping[Any, Any] | None,
    palette: Style,
    scale: float | None,
    reference: int | None,
) -> Scene:
    region, tiling = parts(subject)
    heat_map = None if heat is None else Heat(heat, region, palette)
    panels = heat_map.panels if heat_map else [LEFT]
    width, height = _extent(region)
    span = max(width / 2 * len(panels) ** 0.7, height * ROW_HEIGHT)
    unit = edge_length(span, scale)
    line = None if reference is None else coordinate(reference, "the reference line")
    plain = tiling is None and heat_map is None and unit >= SHORTEST_EDGE_WITH_GRID
    chosen = chosen_layers(layers, LAYERS, {"weights", "grid"} if plain else {"weights"})
    canvas = Canvas(region, tiling, palette, unit, line, tuple(chosen))
    if line is not None and "vertebrae" not in chosen:
        raise LozengeError("a reference line belongs to the layer vertebrae; switch that on")
    if tiling is not None or set(chosen) - _BY_THE_PERIMETER:
        Cost(0, 300 * len(region)).check("this picture", "draw the region alone, with no layers")

    scene = Scene(unit, upright=isinstance(subject, PlanePartition))
    ground: list[Mark] = [Area(fences_of(region), palette.paper)]
    overlay = [mark for name in chosen for mark in LAYERS[name](canvas)]
    if isinstance(subject, Factorization):
        ground = [
            Area(fences_of(region), palette.halves[1]),
            Area(fences_of(subject.left), palette.halves[0]),
        ]
        overlay.append(border_between(subject.left, subject.right, canvas))
    elif tiling is not None:
        ground = _tiles(tiling, canvas)
    if tiling is None or isinstance(ground[-1], Lines):
        overlay.append(outline(canvas))
    for place, kind in enumerate(panels):
        marks = ground + overlay
        if heat_map and region:
            marks = [
                *ground,
                *heat_map.areas(kind),
                *overlay,
                heat_map.caption(kind, canvas, scene),
            ]
        dx = 2 * place * (width * 21 // 40 + 1)
        scene.marks += [_shifted(mark, dx) for mark in marks] if place else marks
    if heat_map:
        heat_map.add_legend(scene)
    return scene
