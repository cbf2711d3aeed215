"""The symmetries of a region, by name."""

from collections.abc import Iterable

from lozenge.base.errors import LozengeError, choice
from lozenge.lattice.region import LatticeRegion, at_origin, lattice_of, turned
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.triangular.geometry import TRIANGLES

SYMMETRIES = tuple(dict.fromkeys([*TRIANGLES.symmetries, *SQUARES.symmetries]))


def _has_symmetry(region: LatticeRegion, name: str) -> bool:
    motion = lattice_of(region).symmetries.get(name)
    return motion is not None and at_origin(turned(region, *motion)) == at_origin(region)


def symmetries_of(region: LatticeRegion) -> list[str]:
    """The names of those that keep it, weights included, about some centre."""
    return [name for name in lattice_of(region).symmetries if _has_symmetry(region, name)]


def checked_symmetries(region: LatticeRegion, names: Iterable[object]) -> tuple[str, ...]:
    asked = tuple(dict.fromkeys(choice(name, SYMMETRIES, "symmetry") for name in names))
    for name in asked:
        if not _has_symmetry(region, name):
            has = symmetries_of(region)
            weights = " with its weights" if region.weights else ""
            cure = f"it has {', '.join(has)}" if has else "it has none, so leave the symmetry out"
            raise LozengeError(f"the region{weights} lacks the symmetry {name}; {cure}")
    return asked
