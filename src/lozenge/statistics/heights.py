"""The heights of a random tiling: their means, and the whole distribution at a hole."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq_mat

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.base.errors import LozengeError, warn
from lozenge.base.limits import Cost
from lozenge.base.progress import watcher
from lozenge.counting.methods import plan
from lozenge.counting.quotient import QuotientPlan
from lozenge.lattice.coordinates import Point, coordinates, pack
from lozenge.lattice.heights import (
    by_point,
    checked_mesh,
    mean_point_heights,
    point_heights,
    sense_of,
)
from lozenge.lattice.mesh import Mesh
from lozenge.lattice.region import fences_of
from lozenge.lattice.topology import holes, pieces
from lozenge.lattice.tracing import loops
from lozenge.lattice.triangular.geometry import TRIANGLES, up_triangles
from lozenge.lattice.triangular.matching import require_tiling
from lozenge.lattice.triangular.region import Region, as_region, from_fences
from lozenge.statistics.probability import probabilities

_DECIMALS = 10


def mean_heights(
    region: Region, *, decimals: bool = False, force: bool = False
) -> dict[Point, Any]:
    """The mean of `Tiling.heights` at each lattice point: exactly, or as floats to 10 places.

    >>> mean_heights(hexagon(1))[1, 1]
    Fraction(1, 2)
    """
    mesh = checked_mesh(as_region(region))
    found = probabilities(region, decimals=decimals, force=force)
    point_heights(mesh, mesh.dual.largest_matching())  # do they close up?
    chances = [found.get(tile, 0) for tile in mesh.tiles(np.arange(len(mesh.kinds)))]
    means = mean_point_heights(mesh, [to_fmpq(Fraction(p) if decimals else p) for p in chances])
    return by_point(
        mesh, [round(float(h), _DECIMALS) + 0.0 if decimals else exact(h) for h in means]
    )


def _chosen_hole(region: Region, at: Sequence[int] | None) -> tuple[Region, Region]:
    """A hole, and the piece that surrounds it."""
    found = [(hole, piece) for piece in pieces(region) for hole in holes(piece)]
    if not found:
        raise LozengeError("the region has no hole, as a gap that touches the outside is none")
    places = ", ".join(str(next(iter(hole))) for hole, _ in found[:6])
    if at is not None:
        triangle = coordinates(at, 2, "a triangle (x, y) of the hole")
        found = sorted((pair for pair in found if triangle in pair[0]), key=lambda p: len(p[0]))[:1]
    if len(found) != 1:
        raise LozengeError(f"name the hole by one of its triangles, such as {places}")
    return found[0]


class HoleHeight:
    """How many cubes a hole lies above its lowest place, read off the lozenges on a way to it."""

    def __init__(self, region: Region, at: Sequence[int] | None) -> None:
        self.region = as_region(region)
        hole, piece = _chosen_hole(region, at)
        require_tiling(region)
        if hole.imbalance:
            warn(
                "the heights do not close up around this hole, so its height is only how far it "
                "has risen from its lowest place"
            )
        mesh = Mesh(piece, sense_of(region))
        point = int(
            np.searchsorted(mesh.points, pack(*loops(TRIANGLES, fences_of(hole))[0][0].tolist()))
        )
        some = mesh.dual.largest_matching()
        edges, self.signs = mesh.way_to(point)
        self.places = TRIANGLES.tiles(mesh.blacks[edges], mesh.kinds[edges])
        self._ups = np.searchsorted(up_triangles(fences_of(region)), mesh.blacks[edges])
        self._kinds = mesh.kinds[edges]
        below, above = (
            int(mesh.room(mesh.crossed(some), upward)[point]) for upward in (False, True)
        )
        self.highest = below + above
        self._lowest_sum = int(mesh.crossed(some)[edges] @ self.signs) - below

    def of(self, kinds: Array) -> int:
        """In the tiling with these kinds."""
        return int((kinds[self._ups] == self._kinds) @ self.signs) - self._lowest_sum

    def tilted(self, z: Fraction) -> Region:
        """The region with each tiling's weight times z to the height, and times a constant."""
        signed = zip(self.places, self.signs.tolist(), strict=True)
        weights = {place: self.region.weights.get(place, 1) * z**sign for place, sign in signed}
        return from_fences(fences_of(self.region), {**self.region.weights, **weights})

    def distribution(self, force: bool) -> list[Exact]:
        """The coefficients of a polynomial in z, from its values at 1, 2, 3, ..."""
        points, whole = range(1, self.highest + 2), plan(self.region)
        seconds = plan(self.tilted(Fraction(points[-1] + 1))).cost.seconds * len(points)
        Cost(seconds).check("finding this distribution", "use a smaller region", force)
        values = []
        for z in points:
            ratio = QuotientPlan([(plan(self.tilted(Fraction(z))), 1), (whole, -1)]).value(True)
            values.append([to_fmpq(ratio) / to_fmpq(z) ** self._lowest_sum])
            watcher.get().step(f"{z} of {len(points)} counts")
        powers = fmpq_mat([[z**k for k in range(len(points))] for z in points])
        return list(map(exact, powers.solve(fmpq_mat(values)).entries()))


def hole_heights(
    region: Region, hole: Sequence[int] | None = None, *, force: bool = False
) -> list[Exact]:
    """The exact probabilities that a hole lies 0, 1, 2, ... cubes above its lowest place.

    If there are several, `hole` is a triangle (x, y) of the one that is meant.

    >>> hole_heights(hexagon(2) - centred(hexagon(1)))
    [Fraction(1, 2), Fraction(1, 2)]
    """
    return HoleHeight(region, hole).distribution(force)
