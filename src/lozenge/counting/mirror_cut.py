"""Ciucu's Factorization Theorem (3.1), for regions with an axis across the lattice lines."""

from dataclasses import dataclass

import numpy as np

from lozenge.base.display import Displayed
from lozenge.base.errors import LozengeError
from lozenge.lattice import runs
from lozenge.lattice.coordinates import pack
from lozenge.lattice.region import fences_of, turned
from lozenge.lattice.triangular.region import Region, as_region, from_fences
from lozenge.lattice.triangular.symmetry import mirror_axis
from lozenge.lattice.weights import HALF

NO_AXIS = (
    "the region, with its weights, has no mirror axis perpendicular to a family of lattice lines"
)


@dataclass(frozen=True)
class Factorization(Displayed):
    """M(region) = 2^width M(left) M(right). The halves are the paper's R+ and R-, in place."""

    region: Region
    width: int
    left: Region
    right: Region


def _cut(region: Region, axis: int) -> tuple[int, Region, Region]:
    """The number of triangles on the axis, and the two sides of the zig-zag path."""
    y, first, last = runs.to_rows(fences_of(region))
    crossed = y[(first <= axis) & (axis <= last)][::-1]
    # The path starts to the right of the axis, and changes sides after each odd gap.
    missing = crossed[:1] - crossed - np.arange(len(crossed))
    to_left = pack(axis, crossed[missing % 2 == 0])
    beside = runs.from_rows(y, first, np.minimum(last, axis - 1))
    left = runs.combine(beside, runs.from_keys(to_left), np.logical_or)
    weights = dict(region.weights)
    for row in crossed[(axis + crossed) % 2 == 1].tolist():
        vertebra = (axis, row, axis, row - 1)
        weights[vertebra] = HALF * weights.get(vertebra, 1)
    right = runs.difference(fences_of(region), left)
    return len(crossed), from_fences(left, weights), from_fences(right, weights)


def find_factorization(region: Region) -> Factorization | None:
    """The cut, if there is an axis. With an odd number of triangles on it, one half is odd."""
    mirror = mirror_axis(region)
    if mirror is None:
        return None
    sixths, axis = mirror
    crossed, left, right = _cut(turned(region, sixths), axis)
    return Factorization(region, crossed // 2, turned(left, -sixths), turned(right, -sixths))


def factorize(region: Region) -> Factorization:
    """Cut a symmetric region into the two weighted halves of the Factorization Theorem (3.1).

    The axis may lie in any of the three directions perpendicular to lattice lines. A lozenge
    position along the axis keeps half its weight.

    >>> cut = factorize(hexagon(2, 2, 2))
    >>> cut.width, count(cut.left), count(cut.right)
    (2, Fraction(5, 2), 2)
    """
    cut = find_factorization(as_region(region))
    if cut is None:
        raise LozengeError(f"the Factorization Theorem does not apply: {NO_AXIS}")
    if len(region) % 2:
        raise LozengeError(
            "an odd number of triangles lie on the axis, so there is no width and no tiling"
        )
    return cut
