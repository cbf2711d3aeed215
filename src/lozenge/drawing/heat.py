"""Heat maps: a number on each lozenge position.

Positions of different kinds overlap, so each kind that has numbers gets its own panel.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lozenge.drawing.canvas import Canvas
from lozenge.drawing.colour_scale import ColourScale
from lozenge.drawing.layers import lozenge_area
from lozenge.drawing.scene import TEXT_SIZE, Area, Label, Scene
from lozenge.drawing.styles import Style
from lozenge.lattice import runs
from lozenge.lattice.coordinates import pack
from lozenge.lattice.region import as_position, fences_of
from lozenge.lattice.triangular.geometry import KIND_NAMES, KINDS, TRIANGLES
from lozenge.lattice.triangular.region import Region


class Heat(ColourScale):
    def __init__(self, values: Mapping[Any, Any], region: Region, style: Style) -> None:
        super().__init__(values, style)
        places = np.array([TRIANGLES.as_tile(place) for place in values], dtype=np.int64).reshape(
            -1, 4
        )
        cells = pack(places[:, ::2], places[:, 1::2])
        for stray in places[~runs.contains(fences_of(region), cells).all(axis=1)][:1]:
            as_position(stray.tolist(), region)
        self.ups = cells[:, 0]
        self.kinds = TRIANGLES.kinds_between(*cells.T)
        self.panels = [kind for kind in KINDS if kind in self.kinds] or [KINDS[0]]

    def areas(self, kind: int) -> list[Area]:
        """Each level lies on the levels below it, so that no seam shows between them."""
        mine = self.kinds == kind
        return [
            lozenge_area(self.ups[mine & (self.levels >= level)], kind, self.colours[int(level)])
            for level in np.unique(self.levels[mine])
        ]

    def caption(self, kind: int, canvas: Canvas, scene: Scene) -> Label:
        y, first, last = runs.to_rows(fences_of(canvas.region))
        centre = float(first.min() + last.max()) / 2, float(y[0]) - 1.3 * TEXT_SIZE / scene.unit
        return Label(centre, f"{KIND_NAMES[kind]} lozenges", 0.9 * TEXT_SIZE)
