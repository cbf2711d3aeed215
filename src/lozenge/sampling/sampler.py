"""`Sampler`: one way to draw the tilings that a question asks for."""

from collections.abc import Callable
from dataclasses import dataclass

from lozenge.base.limits import Cost
from lozenge.base.progress import Step
from lozenge.lattice.subjects import Tiled
from lozenge.lattice.tiling import Origin
from lozenge.sampling.randomness import Source

Draw = Callable[[Source, Step, Origin], Tiled]

WORK, CURE = "sampling this region", "use a smaller region"


@dataclass(frozen=True)
class Sampler:
    method: str
    cost: Cost
    prepare: Callable[[], Draw]
    """Does the work that all samples share."""
