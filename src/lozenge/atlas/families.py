"""The one list of the atlas. It serves notation, `count`, `explain`, `poly`, `verify` and the docs.

A region that is in several families is named by the first of them that is proved.
"""

from collections.abc import Callable

from lozenge.atlas.hexagons.cored_hexagon import cored_hexagon
from lozenge.atlas.hexagons.fern import fern
from lozenge.atlas.hexagons.hexagon import hexagon
from lozenge.atlas.hexagons.shamrock import shamrock
from lozenge.atlas.hexagons.staircase import staircase
from lozenge.atlas.member import FAMILY_OF
from lozenge.atlas.paper.halves import R, Rbar
from lozenge.atlas.paper.windowed import H, Hbar, cored
from lozenge.atlas.trapezoids.quartered import quartered
from lozenge.atlas.trapezoids.trapezoid import trapezoid
from lozenge.lattice.triangular.region import Region

__all__ = [  # noqa: RUF022
    "hexagon",
    "H",
    "Hbar",
    "cored",
    "R",
    "Rbar",
    "cored_hexagon",
    "trapezoid",
    "staircase",
    "quartered",
    "shamrock",
    "fern",
]

BUILDERS: dict[str, Callable[..., Region]] = {name: globals()[name] for name in __all__}
FAMILIES = tuple(dict.fromkeys(FAMILY_OF[name] for name in __all__))
