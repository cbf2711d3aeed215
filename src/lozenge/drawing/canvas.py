"""What a layer draws on."""

from dataclasses import dataclass

from lozenge.base.errors import LozengeError
from lozenge.drawing.styles import Style
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.tiling import Tiling


@dataclass(frozen=True)
class Canvas:
    region: Region
    tiling: Tiling | None
    style: Style
    unit: float
    reference: int | None = None
    layers: tuple[str, ...] = ()
    """All that are switched on, so that those around the region can keep apart."""

    @property
    def fine(self) -> float:
        """The width of a lozenge's edge."""
        return min(0.05 * self.unit, 0.7)

    @property
    def bold(self) -> float:
        return max(2 * self.fine, 0.6)

    def tiled(self, layer: str) -> Tiling:
        if self.tiling is None:
            raise LozengeError(f"the layer {layer} needs a tiling; draw one that sample gives")
        return self.tiling
