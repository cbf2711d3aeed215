"""From a region of squares or a domino tiling to its `Scene`."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost
from lozenge.counting.support import forced_edges
from lozenge.drawing.colour_scale import ColourScale
from lozenge.drawing.options import (
    SHORTEST_EDGE_WITH_GRID,
    SHORTEST_EDGE_WITH_LINES,
    chosen_layers,
    edge_length,
)
from lozenge.drawing.scene import INK, TEXT_SIZE, Area, Label, Lines, Mark, Scene
from lozenge.drawing.styles import Style
from lozenge.lattice import runs
from lozenge.lattice.coordinates import ROW, as_pairs, unpack
from lozenge.lattice.region import fences_of
from lozenge.lattice.region_graph import RegionGraph
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.tiling import pairs_of
from lozenge.lattice.tracing import loops, square_strokes
from lozenge.statistics.edge_probability import domino_in

_LAYERS = ("forced", "grid", "dual", "matching", "coordinates")
_NAMES = ("horizontal", "vertical")


def _area(keys: Array, fill: str) -> Area:
    return Area(runs.from_keys(keys.ravel()), fill, square=True)


def _joining(pairs: Array) -> list[Array]:
    """Lines between the centres of cells."""
    return list(np.stack(unpack(pairs), axis=2) + 0.5)


def _colours(tiling: DominoTiling, style: Style) -> Iterator[Mark]:
    """By direction, and by the colour of the first cell on a chessboard. Each lies on the last."""
    pairs = pairs_of(tiling)
    x, y = unpack(pairs[:, 0])
    # The first cell of the top row is made the first of a northern domino, if that one lies.
    top, first, _ = tiling.region.rows[-1]
    kinds = 2 * (pairs[:, 1] - pairs[:, 0] == ROW) + (x + y + top + first) % 2
    yield _area(pairs, style.dominoes[0])
    for kind, colour in zip((1, 2, 3), (1, 3, 2), strict=True):
        yield _area(pairs[kinds == kind], style.dominoes[colour])


def _sides(keys: Array, crossed: Array) -> list[Array]:
    """The left and the lower sides of these cells, but for those that a domino crosses."""
    upright = crossed[:, 1] - crossed[:, 0] == ROW
    lefts, lowers = (np.setdiff1d(keys, crossed[which, 1]) for which in (~upright, upright))
    return square_strokes(lefts, upright=True) + square_strokes(lowers, upright=False)


def _rulers(box: Array, unit: float, style: Style) -> Iterator[Mark]:
    (left, bottom), (right, top) = box.tolist()
    size = 0.8 * TEXT_SIZE
    longest = 0.7 * size * max(len(str(n)) for n in box.ravel().tolist()) + 4
    every = next(n for k in range(10) for n in (10**k, 2 * 10**k, 5 * 10**k) if n * unit >= longest)
    for x in range(-(-left // every) * every, right, every):
        yield Label((x + 0.5, bottom - size / unit), str(x), size, style.guide)
    for y in range(-(-bottom // every) * every, top, every):
        yield Label((left - (longest / 2 + 2) / unit, y + 0.5), str(y), size, style.guide)


def panel_shift(region: Cells) -> int:
    """How far to the right a heat map's second panel stands."""
    return int(np.ptp(runs.box(fences_of(region))[:, 0])) * 21 // 20 + 1


def _heat(region: Cells, heat: Mapping[Any, Any], style: Style, scene: Scene, edge: Lines) -> None:
    """A panel for each direction. A domino shows as the unit square around its centre."""
    scale, box = ColourScale(heat, style), runs.box(fences_of(region))
    pairs = as_pairs(domino_in(region, place) for place in heat)
    upright = pairs[:, 1] - pairs[:, 0] == ROW
    corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    squares = np.stack(unpack(pairs), axis=2).mean(axis=1)[:, None] + corners
    for panel, name in enumerate(_NAMES):
        shift = np.array([panel * panel_shift(region), 0])
        scene.marks.append(Area(fences_of(region) + shift[0], style.paper, square=True))
        mine = upright == panel
        for level in np.unique(scale.levels[mine]):  # each lies on those below, to leave no seam
            colour, shown = scale.colours[int(level)], squares[mine & (scale.levels >= level)]
            scene.marks.append(Lines(_merged(shown + shift), colour, 0, closed=True, fill=colour))
        scene.marks.append(replace(edge, paths=[path + shift for path in edge.paths]))
        below = float(box[:, 0].mean() + shift[0]), box[0, 1] - 1.3 * TEXT_SIZE / scene.unit
        scene.marks.append(Label(below, f"{name} dominoes", 0.9 * TEXT_SIZE))
    scale.add_legend(scene)


def _merged(squares: Array) -> list[Array]:
    """The outlines of unit squares that are all off the grid by the same amount."""
    offset = squares[0, 0] % 1
    keys = np.floor(squares[:, 0]).astype(np.int64) @ [1, ROW]
    return [curve + offset for curve in loops(SQUARES, runs.from_keys(keys))]


def domino_scene(
    subject: Cells | DominoTiling,
    layers: Iterable[str] | str,
    heat: Mapping[Any, Any] | None,
    style: Style,
    scale: float | None,
) -> Scene:
    region, tiling = (subject, None) if isinstance(subject, Cells) else (subject.region, subject)
    fences = fences_of(region)
    width, height = np.diff(runs.box(fences), axis=0)[0].tolist()
    unit = edge_length(max(width * (1 if heat is None else 2.1), height, 1), scale)
    plain = tiling is None and heat is None and unit >= SHORTEST_EDGE_WITH_GRID
    chosen = chosen_layers(layers, _LAYERS, {"grid"} if plain else set())
    if set(chosen) - {"coordinates"}:
        Cost(0, 300 * len(region)).check("this picture", "draw the region alone, with no layers")
    fine = min(0.05 * unit, 0.7)
    scene = Scene(unit, square=True)
    outline = Lines(loops(SQUARES, fences), INK, max(2 * fine, 0.6), closed=True)
    if heat is not None:
        if chosen or tiling is not None:
            raise LozengeError("a heat map of dominoes is of the region alone; leave the rest out")
        _heat(region, heat, style, scene, outline)
        return scene
    marks, lined = scene.marks, unit >= SHORTEST_EDGE_WITH_LINES or style.line_art
    marks += _colours(tiling, style) if tiling else [Area(fences, style.paper, square=True)]
    if "forced" in chosen:
        forced = as_pairs(forced_edges(region))
        marks += [_area(forced, style.shade), Lines(_joining(forced), style.guide, 2 * fine)]
    if "grid" in chosen:
        uncrossed = np.zeros((0, 2), dtype=np.int64)
        marks.append(Lines(_sides(runs.members(fences), uncrossed), style.grid, 0.6 * fine))
    if tiling and lined:
        marks.append(Lines(_sides(runs.members(fences), pairs_of(tiling)), INK, fine))
    if "dual" in chosen:
        patch = RegionGraph(region)
        marks.append(Lines(_joining(patch.keys[patch.graph.ends]), style.guide, fine))
    if "matching" in chosen:
        if tiling is None:
            raise LozengeError("the layer matching needs a tiling; draw one that sample gives")
        marks.append(Lines(_joining(pairs_of(tiling)), INK, 3 * fine))
    if tiling is None or lined:
        marks.append(outline)
    if "coordinates" in chosen:
        marks += _rulers(runs.box(fences), unit, style)
    return scene
