"""Heat maps: a number on each position of a tile.

Positions of different kinds overlap, so each kind that has numbers gets its own panel. A tile
may stick out of the region, as it does across a free side.
"""

import math
from collections.abc import Iterable

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.drawing.canvas import AnyCanvas
from lozenge.drawing.colour_scale import ColourScale, HeatValues
from lozenge.drawing.looks import LOOKS
from lozenge.drawing.scene import TEXT_SIZE, Area, Label, Mark, Scene, shifted
from lozenge.drawing.styles import Style
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Tile, as_pairs
from lozenge.lattice.region import LatticeRegion, as_position, fences_of, lattice_of


class HeatMap:
    def __init__(self, values: HeatValues, region: LatticeRegion, style: Style) -> None:
        self.scale = ColourScale(values, style)
        lattice = lattice_of(region)
        tiles = list(map(lattice.as_tile, values.keys()))
        pairs = as_pairs(tiles)
        is_stray = ~runs.contains(fences_of(region), pairs).any(axis=1)
        if is_stray.any():
            as_position(tiles[is_stray.argmax()], region)  # which refuses it
        self.blacks, self.kinds = lattice.sides_between(*pairs.T)
        self.look = LOOKS[lattice]
        self.box = self.look.box(runs.union([fences_of(region), runs.from_keys(pairs.ravel())]))
        self.captions = self.look.captions(fences_of(region))
        present = [kind for kind in self.captions if kind in self.kinds]
        self.panels = present or list(self.captions)[:1]
        self.columns = min(len(self.panels), self.look.panel_columns)
        self.rows = math.ceil(len(self.panels) / self.columns)

    def _areas(self, kind: int, canvas: AnyCanvas) -> list[Area]:
        """Each level lies on the levels below it, so that no seam shows between them."""
        blacks, levels = self.blacks[self.kinds == kind], self.scale.levels[self.kinds == kind]
        return [
            canvas.tile_area(blacks[levels >= level], kind, self.scale.colours[int(level)])
            for level in np.unique(levels)
        ]

    def _panel(self, kind: int, canvas: AnyCanvas, under: list[Mark], over: list[Mark]) -> Scene:
        panel = Scene(self.look, canvas.unit, marks=[*under, *self._areas(kind, canvas), *over])
        if canvas.region:
            (left, bottom), (right, _) = self.box.tolist()
            centre = (left + right) / 2, bottom - 1.3 * TEXT_SIZE / canvas.unit
            panel.marks.append(Label(centre, self.captions[kind], 0.9 * TEXT_SIZE))
        return panel

    def _spacing(self, panels: list[Scene], canvas: AnyCanvas) -> tuple[int, int]:
        """From one panel to the next, in x and in y. It is a shift that keeps the lattice."""
        bounds = np.array([panel.bounds() for panel in panels])
        width, height = (bounds[:, 2:].max(axis=0) - bounds[:, :2].min(axis=0)) / canvas.unit
        per_edge, region_width = self.look.x_per_edge, np.ptp(self.box[:, 0])
        with_gap = int(region_width) * 21 // (20 * per_edge) + 1
        across = per_edge * max(with_gap, math.ceil(width))
        return across, per_edge * math.ceil(height / self.look.row_height / per_edge)

    def add_to(self, scene: Scene, canvas: AnyCanvas, under: list[Mark], over: list[Mark]) -> None:
        """Add the panels and the legend. Each panel has these marks under and over its colours."""
        panels = [self._panel(kind, canvas, under, over) for kind in self.panels]
        across, down = self._spacing(panels, canvas)
        for place, (kind, panel) in enumerate(zip(self.panels, panels, strict=True)):
            row, column = divmod(place, self.columns)
            scene.panel_shifts[kind] = shift = column * across, -row * down
            scene.marks += [shifted(mark, *shift) for mark in panel.marks]
        self.scale.add_legend(scene)


def tile_middles(scene: Scene, tiles: Iterable[Tile]) -> Array:
    """Where a heat map shows these tiles, each in its own panel."""
    pairs = as_pairs(tiles)
    kinds = scene.look.lattice.sides_between(*pairs.T)[1].tolist()
    shifts = np.array([scene.panel_shifts[kind] for kind in kinds]).reshape(-1, 2)
    return np.asarray(scene.look.centres(pairs).mean(axis=1) + shifts)
