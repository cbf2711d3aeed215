"""Domino shuffling for Aztec diamonds (Elkies, Kuperberg, Larsen and Propp), as Propp put it.

Turned by 45 degrees, the domino positions of the diamond of order n are a 2n by 2n array. It falls
into 2 by 2 blocks, each the four positions inside a square of four cells. To grow a tiling by one
order, put it in the middle of the larger array, and in each block: clear two dominoes, move one to
the opposite corner, or fill none with two, in either way by a fair coin.
"""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.jit import compiled
from lozenge.base.limits import Cost
from lozenge.base.progress import Step
from lozenge.lattice.coordinates import pack
from lozenge.lattice.region import LatticeRegion
from lozenge.lattice.square.aztec import aztec_around
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.subjects import Tiled, from_kinds
from lozenge.lattice.tiling import Origin, kinds_of_pairs
from lozenge.sampling.randomness import Source
from lozenge.sampling.sampler import Sampler
from lozenge.sampling.words import word


@compiled
def _grown(order: int, key: np.uint64) -> Array:
    used = np.zeros((2 * order, 2 * order), np.uint8)
    coins, words = np.empty(order + 64, np.uint8), 0
    for n in range(1, order + 1):
        low, high = order - n, order + n
        for i in range(low, high, 2):
            for start in range(0, n, 64):
                bits, words = word(key, words), words + 1
                for bit in range(64):
                    coins[start + bit] = (bits >> np.uint64(bit)) & np.uint64(1)
            upper, lower = used[i, low:high], used[i + 1, low:high]
            for k in range(n):
                a, b, c, d = upper[2 * k], upper[2 * k + 1], lower[2 * k], lower[2 * k + 1]
                empty = 1 ^ (a | b | c | d)
                heads, tails = empty & coins[k], empty & (1 ^ coins[k])
                upper[2 * k], lower[2 * k + 1] = (d & (1 ^ a)) | heads, (a & (1 ^ d)) | heads
                upper[2 * k + 1], lower[2 * k] = (c & (1 ^ b)) | tails, (b & (1 ^ c)) | tails
    return used


def shuffling_sampler(diamond: LatticeRegion) -> Sampler:
    order, centre = aztec_around(diamond)

    def draw(source: Source, step: Step, origin: Origin) -> Tiled:
        i, j = np.nonzero(_grown(order, source.key()))
        # Twice the centre of each domino. One coordinate is even: that along the domino.
        x, y = i + j - (2 * order - 1), j - i
        pairs = np.column_stack([pack((x - 1) // 2, (y - 1) // 2), pack(x // 2, y // 2)])
        return from_kinds(diamond, kinds_of_pairs(SQUARES, pairs + pack(*centre)), origin)

    cost = Cost(1e-9 * order**3 + 3e-7 * order**2, 120 * order**2)
    return Sampler("shuffling", cost, lambda: draw)
