"""`describe`: one of the paper's hexagons, both by its labels and by its windows."""

import itertools
from dataclasses import dataclass

from lozenge.atlas.labels import Labels
from lozenge.atlas.paper.vertebrae import Labelled, label
from lozenge.base.errors import LozengeError
from lozenge.lattice.region import recipe_of, turned
from lozenge.lattice.triangular.axial import read_hexagon
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region, as_region
from lozenge.lattice.triangular.windows import Window, Windowed

PAPER_HEXAGONS = (
    "the paper's hexagons have, on their axis, even up windows above at most one odd window and "
    "even down windows below it, and as many up triangles as down"
)


@dataclass(frozen=True)
class Description:
    """A hexagon with windows on its axis, described both ways.

    `by_labels` and `by_windows` are regions whose `repr` uses the labels, and the windows.
    `windows` go from bottom to top, each with `points_up`, `side` and `at`. `bar` says that the
    odd window points down.
    """

    a: int
    b: int
    k: int
    l: Labels
    q: Labels
    bar: bool
    windows: tuple[Window, ...]
    by_labels: Region
    by_windows: Region


def _labelled_reading(region: Region) -> tuple[Windowed, Labelled] | None:
    """The first reading of a region as H_l, H_{l,q} or Hbar_{l,q}."""
    turns = (read_hexagon(turned(region, sixths)) for sixths in range(3))
    empty = [] if region else [Windowed(Outline.of_sides(0, 0, 0))]
    for shape in itertools.chain([recipe_of(region)], empty, turns):
        if isinstance(shape, Windowed) and (axial := shape.on_axis()):
            for way_up in (axial, axial.upside_down()):
                if labels := label(way_up):
                    return way_up, labels
    return None


def describe(region: Region) -> Description:
    """Convert between the vertebra labels and the windows of one of the paper's hexagons.

    Windows that touch can merge in `by_labels`: the two regions differ by forced lozenges.

    >>> describe(H(2, 2, 2) - up(2, at=2)).by_labels
    H(2,2,2, l=[1,3])
    >>> describe(H(2, 2, 2, l=[1, 3])).by_windows
    H(2,2,2) - up(2, at=2)
    """
    found = _labelled_reading(as_region(region))
    if found is None:
        raise LozengeError(f"the region has no vertebra labels; {PAPER_HEXAGONS}")
    shape, labels = found
    by_labels, by_windows = labels.windowed().region(), shape.region()
    return Description(
        **vars(labels), windows=shape.windows, by_labels=by_labels, by_windows=by_windows
    )
