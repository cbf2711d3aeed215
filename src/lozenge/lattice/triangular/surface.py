"""A tiling as a stepped surface in space."""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.lattice.coordinates import pack, unpack
from lozenge.lattice.heights import checked_mesh, point_heights
from lozenge.lattice.tiling import kinds_of
from lozenge.lattice.triangular.geometry import CROSSED_SIDES, STEPS
from lozenge.lattice.triangular.tiling import Tiling

UP_CORNERS, DOWN_CORNERS = pack(
    *np.array([[[-1, 0], [1, 0], [0, 1]], [[0, 0], [1, 1], [-1, 1]]]).T
).T
"""From the key of a triangle to those of its corners, anticlockwise."""


class Surface:
    """`corners` are its lattice points among unit cubes, and `faces` the four of each lozenge.

    Steps to the northwest, the southwest and the east are the three axes. So the vertical lozenges
    face along the third. Seen from (1, 1, 1) it is the tiling, and each face runs anticlockwise.
    """

    def __init__(self, tiling: Tiling) -> None:
        self.mesh = mesh = checked_mesh(tiling.region)
        self.kinds, self.heights = kinds_of(tiling), point_heights(mesh, kinds_of(tiling))
        x, y = unpack(mesh.points - mesh.points[:1])
        # The height is 0 at the first point of each part, but on the cubes it must be -x modulo 3.
        self.heights += -(self.heights + x) % 3
        east = (self.heights + x) // 3
        northwest = (self.heights - east + y) // 2
        self.corners: Array = np.column_stack([northwest, northwest - y, east])
        # The crossed side's ends, each followed by the far corner of the triangle on its left.
        starts, stops = pack(*CROSSED_SIDES.T)
        own = UP_CORNERS.sum() - starts - stops
        beyond = 3 * STEPS + DOWN_CORNERS.sum() - starts - stops
        around = np.column_stack([starts, beyond, stops, own])
        self.faces: Array = np.searchsorted(
            mesh.points, mesh.dual.blacks[:, None] + around[self.kinds]
        )
