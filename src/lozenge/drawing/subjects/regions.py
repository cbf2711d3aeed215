"""From a region or a tiling, on either lattice, to its `Scene`."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

import numpy as np

from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost, coordinate
from lozenge.drawing.canvas import AnyCanvas, Canvas, Layer
from lozenge.drawing.heat import HeatMap
from lozenge.drawing.height_map import HeightMap
from lozenge.drawing.looks import LOOKS
from lozenge.drawing.options import Options
from lozenge.drawing.scene import Area, Lines, Mark, Scene
from lozenge.lattice import runs
from lozenge.lattice.region import LatticeRegion, fences_of, lattice_of
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.tiling import LatticeTiling, SomeTiling, blacks_by_kind
from lozenge.lattice.tracing import strokes
from lozenge.lattice.triangular.region import Region

SomeRegion = TypeVar("SomeRegion", bound=Region | Cells)

_SHORTEST_EDGE_WITH_LINES, _SHORTEST_EDGE_WITH_GRID = 1.6, 3.5  # points

_CHEAP_LAYERS = {"weights", "axis", "vertebrae", "bumps", "coordinates", "sides", "edges"}
"""Those whose work does not grow with the area."""


def _span(region: LatticeRegion, heat: HeatMap | None) -> float:
    """The length in edges that is to fit the page. Several panels may take a wider page."""
    look = LOOKS[lattice_of(region)]
    width, height = np.ptp(look.box(fences_of(region)), axis=0).tolist()
    columns, rows = (heat.columns, heat.rows) if heat else (1, 1)
    across, up = max(width / look.x_per_edge, 1), height * look.row_height
    return float(max(across * columns**0.7, up * rows**0.7))


def _shows_tile_edges(canvas: AnyCanvas) -> bool:
    return canvas.style.line_art or canvas.unit >= _SHORTEST_EDGE_WITH_LINES


def _tiles(tiling: LatticeTiling, canvas: AnyCanvas) -> list[Mark]:
    """The first colour lies under the others, so that no background shows between tiles."""
    by_kind = blacks_by_kind(tiling)
    colours = canvas.look.tile_colours(canvas.fences, canvas.style)
    marks: list[Mark] = [Area(canvas.lattice, canvas.fences, colours[0])]
    if not canvas.style.line_art:
        for kind in reversed(range(1, len(by_kind))):
            marks.append(canvas.tile_area(by_kind[kind], kind, colours[kind]))
    if _shows_tile_edges(canvas):
        marks.append(canvas.tile_edges(by_kind))
    return marks


def _halves(left: LatticeRegion, canvas: AnyCanvas) -> list[Mark]:
    left_colour, right_colour = canvas.style.halves
    return [
        Area(canvas.lattice, canvas.fences, right_colour),
        Area(canvas.lattice, fences_of(left), left_colour),
    ]


def _border(one: LatticeRegion, other: LatticeRegion, canvas: AnyCanvas) -> Lines:
    """The edges that two regions share."""
    lattice = canvas.lattice
    inside, outside = lattice.boundary(fences_of(one))
    shared = runs.contains(fences_of(other), outside)
    blacks, sides = lattice.sides_between(inside[shared], outside[shared])
    lines = strokes(lattice, [blacks[sides == side] for side in range(len(lattice.steps))])
    return Lines(lines, canvas.style.accent, 1.5 * canvas.bold)


def _chosen_layers(options: Options, layers: Iterable[str], suits_a_grid: bool) -> list[str]:
    """Heights take the place of the tiles, and by default have nothing drawn over them."""
    known = ["heights", *layers]
    asked = options.chosen_layers(known)
    if "heights" in asked:
        if options.heat is not None:
            raise LozengeError("heights and a heat map would hide each other; leave one out")
        return asked
    has_grid = suits_a_grid and options.heat is None
    return options.chosen_layers(known, ["weights", "grid"] if has_grid else ["weights"])


def _reference_line(options: Options, layers: list[str]) -> int | None:
    if options.reference is None:
        return None
    if "vertebrae" not in layers:
        raise LozengeError("a reference line belongs to the layer vertebrae; switch that on")
    return coordinate(options.reference, "the reference line")


def region_scene(
    region: SomeRegion,
    tiling: SomeTiling | None,
    layers: Mapping[str, Layer[SomeRegion, SomeTiling]],
    options: Options,
    *,
    halves: tuple[LatticeRegion, LatticeRegion] | None = None,
    upright: bool = False,
) -> Scene:
    """`layers` are all that there are to choose from. `halves` are the two sides of a cut."""
    style = options.palette
    heat = None if options.heat is None else HeatMap(options.heat, region, style)
    unit = options.edge_length(_span(region, heat))
    chosen = _chosen_layers(options, layers, tiling is None and unit >= _SHORTEST_EDGE_WITH_GRID)
    canvas = Canvas(region, tiling, style, unit, _reference_line(options, chosen), chosen)
    if tiling is not None or set(chosen) - _CHEAP_LAYERS:
        Cost(0, 300 * len(region)).check("this picture", "draw the region alone, with no layers")

    over = [mark for name in chosen if name != "heights" for mark in layers[name](canvas)]
    heights = HeightMap(canvas) if "heights" in chosen and region else None
    if heights:
        ground = heights.marks()
    elif halves:
        ground = _halves(halves[0], canvas)
    elif tiling is not None:
        ground = _tiles(tiling, canvas)
    else:
        ground = [Area(canvas.lattice, canvas.fences, style.paper)]
    if halves:
        over.append(_border(*halves, canvas))
    if heights or tiling is None or _shows_tile_edges(canvas):
        over.append(canvas.outline())

    scene = Scene(canvas.look, unit, upright)
    if heat:
        heat.add_to(scene, canvas, ground, over)
    else:
        scene.marks += ground + over
    if heights:
        heights.add_legend(scene)
    return scene
