"""Heat maps: a number on each position of a tile.

Positions of different kinds overlap, so each kind that has numbers gets its own panel.
"""

from collections.abc import Iterable

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.drawing.canvas import AnyCanvas
from lozenge.drawing.colour_scale import ColourScale, HeatValues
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
        is_stray = ~runs.contains(fences_of(region), pairs).all(axis=1)
        if is_stray.any():
            as_position(tiles[is_stray.argmax()], region)  # which refuses it
        self.blacks, self.kinds = lattice.sides_between(*pairs.T)
        self.panels = [kind for kind in range(len(lattice.steps)) if kind in self.kinds] or [0]

    def _areas(self, kind: int, canvas: AnyCanvas) -> list[Area]:
        """Each level lies on the levels below it, so that no seam shows between them."""
        blacks, levels = self.blacks[self.kinds == kind], self.scale.levels[self.kinds == kind]
        return [
            canvas.tile_area(blacks[levels >= level], kind, self.scale.colours[int(level)])
            for level in np.unique(levels)
        ]

    def _caption(self, kind: int, canvas: AnyCanvas) -> Label:
        (left, bottom), (right, _) = canvas.look.box(canvas.fences).tolist()
        centre = (left + right) / 2, bottom - 1.3 * TEXT_SIZE / canvas.unit
        text = f"{canvas.lattice.kind_names[kind]} {canvas.lattice.tiles_noun}"
        return Label(centre, text, 0.9 * TEXT_SIZE)

    def add_to(self, scene: Scene, canvas: AnyCanvas, under: list[Mark], over: list[Mark]) -> None:
        """Add the panels and the legend. Each panel has these marks under and over its colours."""
        per_edge, width = canvas.look.x_per_edge, int(np.ptp(canvas.look.box(canvas.fences)[:, 0]))
        step = per_edge * (width * 21 // (20 * per_edge) + 1)
        for place, kind in enumerate(self.panels):
            marks = [*under, *self._areas(kind, canvas), *over]
            if canvas.region:
                marks.append(self._caption(kind, canvas))
            scene.panel_shifts[kind] = place * step, 0
            scene.marks += [shifted(mark, place * step, 0) for mark in marks]
        self.scale.add_legend(scene)


def tile_middles(scene: Scene, tiles: Iterable[Tile]) -> Array:
    """Where a heat map shows these tiles, each in its own panel."""
    pairs = as_pairs(tiles)
    kinds = scene.look.lattice.sides_between(*pairs.T)[1].tolist()
    shifts = np.array([scene.panel_shifts[kind] for kind in kinds]).reshape(-1, 2)
    return np.asarray(scene.look.centres(pairs).mean(axis=1) + shifts)
