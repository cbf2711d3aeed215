"""The dual graph of a region, whose perfect matchings are the tilings."""

import itertools
import math
from fractions import Fraction

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.graphs.methods.bipartite import match
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Tile, as_pairs, find
from lozenge.lattice.region import LatticeRegion, fences_of, lattice_of


class Dual:
    """The cells of each colour, numbered by row and then from the left.

    `beside[b, kind]` is the white cell that forms a tile of that kind with black cell b, or -1.
    `partner` is the same with -1 also where the weight is 0: such a position is forbidden.
    """

    def __init__(self, region: LatticeRegion) -> None:
        self.lattice = lattice_of(region)
        self.blacks = runs.of_colour(fences_of(region), black=True)
        self.whites = runs.of_colour(fences_of(region), black=False)
        self.beside = find(self.whites, self.blacks[:, None] + self.lattice.steps)
        self.partner = self.beside.copy()
        self.weights: dict[tuple[int, int], Fraction] = {}
        """By the number of the black cell and the kind."""
        if region.weights:
            keys, kinds = self.lattice.sides_between(*as_pairs(region.weights).T)
            edges = zip(np.searchsorted(self.blacks, keys).tolist(), kinds.tolist(), strict=True)
            for edge, weight in zip(edges, region.weights.values(), strict=True):
                if weight:
                    self.weights[edge] = weight
                else:
                    self.partner[edge] = -1

    def positions(self) -> list[Tile]:
        """Every position of a tile, in the order of `np.nonzero(beside >= 0)`."""
        blacks, kinds = np.nonzero(self.beside >= 0)
        return self.lattice.tiles(self.blacks[blacks], kinds)

    def largest_matching(self) -> Array:
        """A kind for each black cell, or UNMATCHED. If there is a tiling, this is one."""
        return match(self.partner, len(self.whites))


def weight_of(region: LatticeRegion, blacks: Array, kinds: Array) -> Fraction:
    """The product of the weights of the tiles of these kinds, on these sorted black cells.

    They must include every black cell that has a weight.
    """
    weighted, their_kinds = lattice_of(region).sides_between(*as_pairs(region.weights).T)
    used = kinds[np.searchsorted(blacks, weighted)] == their_kinds
    return math.prod(itertools.compress(region.weights.values(), used), start=Fraction(1))
