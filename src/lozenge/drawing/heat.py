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

_CAPTION_SIZE = 0.9 * TEXT_SIZE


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

    def _room_for_guides(self, canvas: AnyCanvas, marks: list[Mark]) -> list[float]:
        """How many points they reach past a panel's left, bottom, right and top."""
        if {"coordinates", "sides", "edges"}.isdisjoint(canvas.layers):
            return [0, 0, 0, 0]
        panel = Scene(self.look, canvas.unit, marks=marks)
        past = (panel.bounds() - panel.on_page(self.box).ravel()) * [-1, -1, 1, 1]
        return [max(float(points), 0) for points in past]

    def _caption(self, kind: int, canvas: AnyCanvas, below: float) -> Label:
        (left, bottom), (right, _) = self.box.tolist()
        centre = (
            (left + right) / 2,
            bottom - (1.3 * TEXT_SIZE + below / self.look.row_height) / canvas.unit,
        )
        return Label(centre, self.captions[kind], _CAPTION_SIZE)

    def _spacing(self, canvas: AnyCanvas, wider: float, taller: float) -> tuple[int, int]:
        """From one panel to the next, in x and in y. It is a shift that keeps the lattice."""
        per_edge, (width, height) = self.look.x_per_edge, np.ptp(self.box, axis=0).tolist()
        with_gap = width * 21 // (20 * per_edge) + 1 + math.ceil(wider / canvas.unit)
        caption_width = 0.55 * _CAPTION_SIZE * max(len(self.captions[k]) for k in self.panels)
        edges = max(with_gap, math.ceil(caption_width / canvas.unit))
        rows = height + (2.8 * TEXT_SIZE + taller) / (canvas.unit * self.look.row_height)
        return per_edge * edges, per_edge * math.ceil(rows / per_edge)

    def add_to(self, scene: Scene, canvas: AnyCanvas, under: list[Mark], over: list[Mark]) -> None:
        """Add the panels and the legend. Each panel has these marks under and over its colours."""
        left, below, right, above = self._room_for_guides(canvas, over)
        across, down = self._spacing(canvas, left + right, below + above)
        for place, kind in enumerate(self.panels):
            marks = [*under, *self._areas(kind, canvas), *over]
            if canvas.region:
                marks.append(self._caption(kind, canvas, below))
            row, column = divmod(place, self.columns)
            scene.panel_shifts[kind] = shift = column * across, -row * down
            scene.marks += [shifted(mark, *shift) for mark in marks]
        self.scale.add_legend(scene)


def tile_middles(scene: Scene, tiles: Iterable[Tile]) -> Array:
    """Where a heat map shows these tiles, each in its own panel."""
    pairs = as_pairs(tiles)
    kinds = scene.look.lattice.sides_between(*pairs.T)[1].tolist()
    shifts = np.array([scene.panel_shifts[kind] for kind in kinds]).reshape(-1, 2)
    return np.asarray(scene.look.centres(pairs).mean(axis=1) + shifts)
