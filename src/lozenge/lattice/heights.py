"""Thurston's height function.

Let a cell have k sides. From the tail of an edge to its head the height rises by 1; or it falls by
k - 1 if a tile crosses the edge. So a flip raises one point by k. Among lozenges the height is the
sum of a point's three coordinates among the cubes.
"""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from flint import fmpq

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Point, unpack
from lozenge.lattice.mesh import Mesh
from lozenge.lattice.region import LatticeRegion, fences_of, lattice_of
from lozenge.lattice.topology import holes

Height = TypeVar("Height", int, fmpq)


def why_no_heights(region: LatticeRegion) -> str | None:
    """Why the heights do not close up around some hole, if they do not."""
    lattice = lattice_of(region)
    for hole in holes(region):
        if runs.surplus(fences_of(hole)):
            cells = "{} and {} {}s".format(*lattice.colour_names, lattice.cell_noun)
            return (
                f"the hole at {next(iter(hole))} has unequal numbers of {cells}, so the heights do "
                "not close up around it, and the tilings are not stacks of cubes (Remark 1.2 of "
                "the paper)"
            )
    return None


def checked_mesh(region: LatticeRegion) -> Mesh:
    """For a region that has a height function, as far as its holes tell."""
    if reason := why_no_heights(region):
        raise LozengeError(f"there is no height function: {reason}; use balanced holes")
    Cost(3e-6 * len(region), 400 * len(region)).check("finding heights", "use a smaller region")
    return Mesh(region)


def _summed(mesh: Mesh, rises: Sequence[Height], zero: Height) -> list[Height]:
    """Heights from the rise along each edge. The first point of each part has height 0."""
    size = len(mesh.points)
    around: list[list[tuple[int, Height]]] = [[] for _ in range(size)]
    for tail, head, rise in zip(mesh.tails.tolist(), mesh.heads.tolist(), rises, strict=True):
        around[tail].append((head, rise))
        around[head].append((tail, -rise))
    heights, is_known = [zero] * size, [False] * size
    for first in range(size):
        queue = [] if is_known[first] else [first]
        is_known[first] = True
        for point in queue:
            for other, rise in around[point]:
                if not is_known[other]:
                    heights[other], is_known[other] = heights[point] + rise, True
                    queue.append(other)
    return heights


def point_heights(mesh: Mesh, kinds: Array) -> Array:
    """Of the tiling with these kinds, at each of `mesh.points`."""
    rises = 1 - len(mesh.dual.lattice.steps) * mesh.crossed(kinds)
    heights = np.array(_summed(mesh, rises.tolist(), 0), dtype=np.int64)
    if np.any(heights[mesh.heads] - heights[mesh.tails] != rises):
        raise LozengeError(
            "there is no height function: the region touches itself at a corner, and the heights "
            "do not close up around what it encloses there; move those parts apart"
        )
    return heights


def mean_point_heights(mesh: Mesh, chances: Sequence[fmpq]) -> list[fmpq]:
    """Given, for each edge, the probability that a tile crosses it."""
    sides = len(mesh.dual.lattice.steps)
    return _summed(mesh, [1 - sides * chance for chance in chances], fmpq(0))


Value = TypeVar("Value")


def by_point(mesh: Mesh, values: Sequence[Value]) -> dict[Point, Value]:
    x, y = unpack(mesh.points)
    return dict(zip(zip(x.tolist(), y.tolist(), strict=True), values, strict=True))
