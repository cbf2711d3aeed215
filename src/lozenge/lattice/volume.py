"""Volume: by how many flips, or cubes, a tiling lies above the lowest one.

It is the sum, over the lattice points, of the steps by which each is higher. A balanced hole rises
as one block, with all the points inside it. A point on a free side counts like any other.

Each tile has an *exponent*, such that the volume is a constant plus the sum of the exponents of a
tiling's tiles. So to weigh tilings by q to the volume is to weigh tiles by q to their exponents.
"""

import math
from collections import defaultdict
from fractions import Fraction

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost
from lozenge.graphs.digraphs import connected
from lozenge.lattice import runs
from lozenge.lattice.coordinates import find, unpack
from lozenge.lattice.dual import Dual
from lozenge.lattice.heights import why_no_heights
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.mesh import Mesh
from lozenge.lattice.region import LatticeRegion, fences_of, lattice_of, reweighted
from lozenge.lattice.topology import pieces
from lozenge.lattice.triangular.geometry import RIGHT, TRIANGLES
from lozenge.lattice.triangular.region import Region

_NO_PAIRS = np.zeros((0, 2), dtype=np.int64)


def _row_exponents(lattice: Lattice, blacks: Array, kinds: Array, row: int) -> Array:
    """Exponents for a boundary that is fixed, with rows counted from this one."""
    return np.asarray(lattice.volume_signs[kinds] * (unpack(blacks)[1] - row))


def tilted(region: Region, q: Exact) -> Region:
    """With every tiling's weight times a constant times q^volume."""
    rows = int(np.ptp(unpack(fences_of(region))[1])) if region else 0
    bits = rows * math.log2(q.numerator * q.denominator)
    cost = Cost(len(region) * (3e-6 + 1e-11 * bits**1.6), len(region) * (400 + bits / 8))
    cost.check("weighing by q", "use a smaller region, or a q with fewer digits")
    dual = Dual(region)
    ups = dual.blacks[dual.beside[:, RIGHT] >= 0]
    kinds, first_row = np.full(len(ups), RIGHT), unpack(int(ups[0]))[1] if len(ups) else 0
    exponents = _row_exponents(TRIANGLES, ups, kinds, first_row).tolist()
    powers = {exponent: Fraction(q) ** exponent for exponent in set(exponents)}
    tiles = zip(TRIANGLES.tiles(ups, kinds), exponents, strict=True)
    return reweighted(region, {tile: powers[exponent] for tile, exponent in tiles})


class _Piece:
    """A connected part of a region, with an exponent for each edge of its mesh."""

    def __init__(self, piece: LatticeRegion, freed: Array) -> None:
        lattice = lattice_of(piece)
        self.mesh = mesh = Mesh(piece)
        self.edge_keys = 2 * mesh.blacks + lattice.steps[mesh.kinds]
        """For each edge, the sum of the keys of the cells beside it. No two edges share that."""
        middle_row = int(np.mean(unpack(mesh.blacks)[1]))  # to keep the exponents small
        sense = lattice.sense(fences_of(piece))
        self.exponents = sense * _row_exponents(lattice, mesh.blacks, mesh.kinds, middle_row)
        self.base = 0
        """A point that no tiling moves."""
        is_free = np.isin(self.edge_keys, freed.sum(axis=1))
        if is_free.any():
            edges, points = _free_path(mesh, is_free)
            self._add_free_path(edges, points)
            mesh.is_open |= is_free
            self.base = points[0]

    def _add_free_path(self, edges: list[int], points: list[int]) -> None:
        """Change the exponents of the free edges, so that a flip between two of them adds 1.

        A flip at a point of the path sees the difference between its two edges' corrections. So the
        corrections are the running sums of what each flip lacks, plus any constant. The constant
        makes the middle one 0, which keeps them small.
        """
        mesh = self.mesh
        gains = np.zeros(len(mesh.points), dtype=np.int64)
        np.add.at(gains, mesh.tails, self.exponents)
        np.subtract.at(gains, mesh.heads, self.exponents)
        missing = np.cumsum([0, *(1 - gains[points[1:-1]])])
        forward = np.where(mesh.tails[edges] == points[:-1], 1, -1)
        self.exponents[edges] += forward * (missing - missing[len(missing) // 2])

    def distance_to_extreme(self, crossed_keys: Array, highest: bool) -> int:
        """The volume between an extreme and the tiling that crosses the edges with these keys.

        The keys are sorted.
        """
        mesh = self.mesh
        crossed = (find(crossed_keys, self.edge_keys) >= 0).astype(np.int64)
        steps = mesh.steps_to_extreme(crossed, highest, self.base)
        return int(self.exponents @ (steps[mesh.tails] - steps[mesh.heads]))


def _free_path(mesh: Mesh, is_free: Array) -> tuple[list[int], list[int]]:
    """The free edges in order, and the points along them.

    They must be one stretch of the outer boundary. Then the rest of it is a level to measure from.
    """
    outer = ~mesh.is_inner
    edges_at: dict[int, list[int]] = defaultdict(list)
    for edge in np.flatnonzero(is_free).tolist():
        edges_at[int(mesh.tails[edge])].append(edge)
        edges_at[int(mesh.heads[edge])].append(edge)
    loop = connected(mesh.tails[outer], mesh.heads[outer], len(mesh.points))
    degrees = np.bincount(np.concatenate([mesh.tails[outer], mesh.heads[outer]]))
    ends = [point for point, edges in edges_at.items() if len(edges) == 1]
    on_the_outer_loop = all(loop[point] == loop[0] and degrees[point] == 2 for point in edges_at)
    if len(ends) != 2 or not on_the_outer_loop:
        raise LozengeError(
            "there is no volume: the fixed edges of the outer boundary are not one stretch, so "
            "there is no level to measure heights from; leave q out, or free one unbroken stretch"
        )
    edges, points = list[int](), [ends[0]]
    while points[-1] != ends[1]:
        edge = next(edge for edge in edges_at[points[-1]] if edge not in edges[-1:])
        edges.append(edge)
        points.append(int(mesh.tails[edge] + mesh.heads[edge]) - points[-1])
    return edges, points


class Volume:
    """Tiles are given as pairs of keys. So are the edges that are `freed`, if there are any."""

    def __init__(self, region: LatticeRegion, freed: Array = _NO_PAIRS) -> None:
        self._pieces = [_Piece(piece, freed) for piece in pieces(region)]

    def exponents(self, tiles: Array) -> Array:
        keys = np.concatenate([runs.EMPTY, *(piece.edge_keys for piece in self._pieces)])
        exponents = np.concatenate([runs.EMPTY, *(piece.exponents for piece in self._pieces)])
        order = np.argsort(keys)
        return np.asarray(exponents[order[np.searchsorted(keys[order], tiles.sum(axis=1))]])

    def of(self, tiles: Array, from_highest: bool = False) -> int:
        """The volume of the tiling with these tiles; or how far it lies below the highest."""
        keys = np.sort(tiles.sum(axis=1))
        return sum(piece.distance_to_extreme(keys, from_highest) for piece in self._pieces)


def require_volume(region: LatticeRegion, cure: str = "leave q out") -> None:
    if reason := why_no_heights(region):
        raise LozengeError(f"there is no volume: {reason}; {cure}")
