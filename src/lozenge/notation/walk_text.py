"""The outline of a region as a walk."""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.lattice import runs
from lozenge.lattice.coordinates import pack
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.region import LatticeRegion, SomeRegion, fences_of, lattice_of, like
from lozenge.lattice.topology import pieces, surroundings
from lozenge.lattice.tracing import loops
from lozenge.lattice.walks import step_text

_LONGEST_REPEAT = 8  # stretches in a bracket


def _steps(lattice: Lattice, corners: Array) -> list[str]:
    """From each corner to the next."""
    directions = list(lattice.directions.values())
    moves = np.roll(corners, -1, axis=0) - corners
    dx, dy = np.abs(moves).T
    lengths = np.where(dy == 0, dx // lattice.directions["E"][0], dy)
    units = map(tuple, (moves // lengths[:, None]).tolist())
    return [
        step_text(lattice, directions.index(unit), length)
        for unit, length in zip(units, lengths.tolist(), strict=True)
    ]


def _with_repeats_in_brackets(steps: list[str]) -> str:
    words, at = [], 0
    while at < len(steps):
        size, times = 1, 1
        for width in range(2, _LONGEST_REPEAT + 1):
            group, found = steps[at : at + width], 1
            while steps[at + found * width : at + (found + 1) * width] == group:
                found += 1
            if found > 1 and found * width > size * times:
                size, times = width, found
        words.append(f"({' '.join(steps[at : at + size])}){times}" if times > 1 else steps[at])
        at += size * times
    return " ".join(words)


def polygon_text(solid: LatticeRegion, is_hole: bool) -> str:
    """For a region whose outline is one curve. A hole says where it starts, even at the origin."""
    lattice = lattice_of(solid)
    (corners,) = loops(lattice, fences_of(solid))
    corners = np.roll(corners, -int(np.argmin(pack(*corners.T))), axis=0)
    x, y = corners[0].tolist()
    place = f", start=({x},{y})" if x or y or is_hole else ""
    return f'polygon("{_with_repeats_in_brackets(_steps(lattice, corners))}"{place})'


def filled(piece: SomeRegion) -> SomeRegion:
    """A connected region with all that it encloses, so that its outline is one curve.

    That includes the pockets that touch the outside only at a corner. Each piece of what is added
    has one curve as its outline too: otherwise it would cut the region in two, or surround it.
    """
    _outside, *enclosed = pieces(like(piece, surroundings(fences_of(piece))))
    return like(piece, runs.union([fences_of(part) for part in (piece, *enclosed)]))
