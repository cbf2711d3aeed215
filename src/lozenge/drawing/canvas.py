"""What a layer draws on."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError
from lozenge.drawing.looks import LOOKS, Look
from lozenge.drawing.scene import INK, Area, Lines, Mark
from lozenge.drawing.styles import Style
from lozenge.lattice import runs
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.region import fences_of, lattice_of
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.tiling import LatticeTiling
from lozenge.lattice.tracing import loops, strokes
from lozenge.lattice.triangular.region import Region

ARegion = TypeVar("ARegion", bound=Region | Cells, covariant=True)
ATiling = TypeVar("ATiling", bound=LatticeTiling, covariant=True)


@dataclass(frozen=True)
class Canvas(Generic[ARegion, ATiling]):
    region: ARegion
    tiling: ATiling | None
    style: Style
    unit: float
    """The length of an edge in points."""
    reference: int | None
    """The height from which vertebrae are labelled, if it was given."""
    layers: Sequence[str]
    """All that are switched on, so that those around the region can keep apart."""

    @property
    def lattice(self) -> Lattice:
        return lattice_of(self.region)

    @property
    def look(self) -> Look:
        return LOOKS[self.lattice]

    @property
    def fences(self) -> Array:
        return fences_of(self.region)

    @property
    def fine(self) -> float:
        """The width of a tile's edge."""
        return min(0.05 * self.unit, 0.7)

    @property
    def bold(self) -> float:
        return max(2 * self.fine, 0.6)

    def tiling_for(self, layer: str) -> ATiling:
        if self.tiling is None:
            raise LozengeError(f"the layer {layer} needs a tiling; draw one that sample gives")
        return self.tiling

    def outline(self) -> Lines:
        return Lines(loops(self.lattice, self.fences), INK, self.bold, closed=True)

    def tile_area(self, blacks: Array, kind: int, fill: str) -> Area:
        """The tiles of one kind on these black cells."""
        cells = np.concatenate([blacks, blacks + self.lattice.steps[kind]])
        return Area(self.lattice, runs.from_keys(cells), fill)

    def tile_edges(self, blacks_by_kind: list[Array]) -> Lines:
        """The sides of black cells that their tiles do not cross."""
        uncrossed = [
            np.concatenate(blacks_by_kind[:side] + blacks_by_kind[side + 1 :])
            for side in range(len(blacks_by_kind))
        ]
        return Lines(strokes(self.lattice, uncrossed), INK, self.fine)


AnyCanvas = Canvas[Region | Cells, LatticeTiling]

Layer = Callable[[Canvas[ARegion, ATiling]], Iterator[Mark]]
