"""The dual graph of a region, whose perfect matchings are the tilings."""

import itertools
import math
from fractions import Fraction

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.lattice import runs
from lozenge.lattice.coordinates import (
    STEPS,
    Lozenge,
    find,
    kind_of,
    kinds_between,
    lozenge_list,
    pack,
)
from lozenge.lattice.region import Region, fences_of


class Dual:
    """The triangles of a region, numbered by row and then from the left.

    `beside[u, kind]` is the down triangle that forms a lozenge of that kind with up triangle u,
    or -1. `partner` is the same with -1 also where the weight is 0: such a position is forbidden.
    """

    def __init__(self, region: Region) -> None:
        self.ups = runs.triangles(fences_of(region), up=True)
        self.downs = runs.triangles(fences_of(region), up=False)
        self.beside = find(self.downs, self.ups[:, None] + STEPS)
        self.partner = self.beside.copy()
        self.weights: dict[tuple[int, int], Fraction] = {}
        for lozenge, weight in region.weights.items():
            edge = self.edge(lozenge)
            if weight:
                self.weights[edge] = weight
            else:
                self.partner[edge] = -1

    def edge(self, lozenge: Lozenge) -> tuple[int, int]:
        """The up triangle's number and the kind of a lozenge in the region."""
        return int(np.searchsorted(self.ups, pack(*lozenge[:2]))), kind_of(lozenge)

    def positions(self) -> list[Lozenge]:
        """Every lozenge position, in the order of `np.nonzero(beside >= 0)`."""
        ups, kinds = np.nonzero(self.beside >= 0)
        return lozenge_list(self.ups[ups], kinds)


def weight_of(region: Region, ups: Array, kinds: Array) -> Fraction:
    """The product of the weights of the lozenges of these kinds, on these sorted up triangles.

    They must include every up triangle that has a weight.
    """
    places = np.array(list(region.weights), dtype=np.int64).reshape(-1, 4)
    weighted, downs = pack(places[:, ::2], places[:, 1::2]).T
    used = kinds[np.searchsorted(ups, weighted)] == kinds_between(weighted, downs)
    return math.prod(itertools.compress(region.weights.values(), used), start=Fraction(1))
