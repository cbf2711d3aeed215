"""The Gessel-Viennot matrix of (4.1), with the region's own weights, for the user to inspect."""

import math
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq_mat

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.base.errors import LozengeError, choice
from lozenge.base.limits import forcing
from lozenge.counting.paths.determinant import integer_matrix
from lozenge.counting.paths.directions import Direction
from lozenge.counting.paths.network import Network
from lozenge.lattice.coordinates import unpack
from lozenge.lattice.region import turned
from lozenge.lattice.topology import holes
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.lattice.triangular.geometry import Triangle, turn
from lozenge.lattice.triangular.matching import no_tiling
from lozenge.lattice.triangular.region import Region, as_region

_STARTS = ("south", "southwest", "northwest", "north", "northeast", "southeast")
"""A side that faces _STARTS[i] faces down after i sixths of a turn."""


@dataclass(frozen=True)
class PathMatrix:
    """entries[i][j] is the total weight of the paths from starts[i] to ends[j].

    A start or an end is named by the triangle of the region that lies on it. The count is `factor`
    times the absolute determinant. `factor` is 1 unless lozenges that no path crosses have weights.
    """

    entries: tuple[tuple[Exact, ...], ...]
    starts: tuple[Triangle, ...]
    ends: tuple[Triangle, ...]
    factor: Exact

    def determinant(self) -> Exact:
        """The exact determinant, with its sign."""
        flat = [to_fmpq(entry) for row in self.entries for entry in row]
        return exact(fmpq_mat(len(self.starts), len(self.ends), flat).det())


def path_matrix(region: Region, start: str = "southwest", *, force: bool = False) -> PathMatrix:
    """The matrix of (4.1), for the paths that start on the sides that face `start`.

    That is "southwest" in Lemma 4.2 and "northwest" in Lemma 4.3; "south", "southeast", "north"
    and "northeast" work too. Starts and ends are numbered upward from a southern side and downward
    from a northern one. In a region with an odd hole, paths carry the signs that counting needs.

    >>> matrix = path_matrix(hexagon(2, 2, 2), "south")
    >>> matrix.entries, matrix.determinant()
    (((6, 4), (4, 6)), 20)
    """
    start = choice(start, _STARTS, "side")
    if as_region(region).imbalance:
        raise LozengeError(f"the matrix is not square, as {no_tiling(region)}")
    sixths = _STARTS.index(start)
    image = turned(region, sixths)
    with forcing(force):
        Direction(image).sweep_cost().check("this matrix", "use a smaller region")
    network = Network(LozengeDual(image), signed=any(len(hole) % 2 for hole in holes(region)))
    scaled = integer_matrix(network)

    def in_order(keys: Array) -> list[tuple[int, int, Triangle]]:
        """Each with its number in the network and its row there."""
        cells = [(i, y, turn(x, y, -sixths)) for i, (x, y) in enumerate(map(unpack, keys.tolist()))]
        sign = 1 if start.startswith("south") else -1
        return sorted(cells, key=lambda cell: (sign * cell[2][1], cell[2][0]))

    starts = in_order(network.dual.ups[network.sources])
    ends = in_order(network.dual.downs[network.sinks])

    def scale_below(row: int) -> int:
        return math.prod(scale for y, scale in network.scales.items() if y < row)

    columns = [(j, scale_below(y + 1)) for j, y, _ in ends]
    entries = []
    for i, y, _ in starts:
        before = scale_below(y)
        row = (Fraction(int(scaled[j, i]) * before, after) for j, after in columns)
        entries.append(tuple(map(exact, row)))
    return PathMatrix(
        tuple(entries),
        tuple(triangle for _, _, triangle in starts),
        tuple(triangle for _, _, triangle in ends),
        exact(network.vertical_weight),
    )
