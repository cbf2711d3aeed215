"""The symmetries of a region of triangles or of squares, by name."""

from collections.abc import Iterable

from lozenge.base.errors import LozengeError, choice
from lozenge.lattice.region import Region, at_origin, turned
from lozenge.lattice.square.cells import Cells, cell_fences, square_image

Motion = tuple[int, bool]
"""A number of sixths, or for squares of quarters, to turn; and whether to mirror in x = 0 first."""

OF_TRIANGLES: dict[str, Motion] = {
    "vertical": (0, True),
    "horizontal": (3, True),
    "half": (3, False),
    "third": (2, False),
    "sixth": (1, False),
    "mirror-30": (4, True),
    "mirror-60": (5, True),
    "mirror-120": (1, True),
    "mirror-150": (2, True),
}
OF_SQUARES: dict[str, Motion] = {
    "vertical": (0, True),
    "horizontal": (2, True),
    "half": (2, False),
    "quarter": (1, False),
    "mirror-45": (3, True),
    "mirror-135": (1, True),
}
"""A slanted mirror is named by the angle of its line, in degrees anticlockwise from horizontal."""

SYMMETRIES = tuple(dict.fromkeys([*OF_TRIANGLES, *OF_SQUARES]))


def motions_for(region: Region | Cells) -> dict[str, Motion]:
    return OF_TRIANGLES if isinstance(region, Region) else OF_SQUARES


def _keeps(region: Region | Cells, motion: Motion) -> bool:
    if isinstance(region, Region):
        return at_origin(turned(region, *motion)) == at_origin(region)
    fences = cell_fences(region)
    image = square_image(fences, *motion)
    return (image - image[:1]).tobytes() == (fences - fences[:1]).tobytes()


def symmetries_of(region: Region | Cells) -> list[str]:
    """The names of those that keep it, weights included, about some centre."""
    return [name for name, motion in motions_for(region).items() if _keeps(region, motion)]


def checked_symmetries(region: Region | Cells, names: Iterable[object]) -> tuple[str, ...]:
    asked = tuple(dict.fromkeys(choice(name, SYMMETRIES, "symmetry") for name in names))
    motions = motions_for(region)
    for name in asked:
        if name not in motions or not _keeps(region, motions[name]):
            has = symmetries_of(region)
            weights = " with its weights" if isinstance(region, Region) and region.weights else ""
            cure = f"it has {', '.join(has)}" if has else "it has none, so leave the symmetry out"
            raise LozengeError(f"the region{weights} lacks the symmetry {name}; {cure}")
    return asked
