"""The lattice points of a connected region, numbered and packed as `heat_bath` needs them."""

from collections import defaultdict
from fractions import Fraction

import numpy as np

from lozenge.algebra.arrays import Array, progressions
from lozenge.graphs.digraphs import connected, digraph
from lozenge.lattice.coordinates import unpack
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.lattice.triangular.geometry import CROSSED_SIDES, KINDS, VERTICAL


class PackedPoints:
    """Points are numbered along rows of a width that makes their number mod 3 their colour."""

    def __init__(self, dual: LozengeDual) -> None:
        self.dual = dual
        x, y = unpack(dual.ups)
        x, y = x[:, None] + CROSSED_SIDES[:, 0, 0], y[:, None] + CROSSED_SIDES[:, 0, 1]
        column, row = (x - y) // 2, y
        column, row = column - column.min() + 2, row - row.min() + 2
        width = (int(column.max()) + 2) // 3 * 3 + 2
        self.tails: Array = column + row * width
        """By up triangle and kind: the point that the crossed edge leaves."""
        self.offsets = np.array([-width, width - 1, 1])
        self.shifts = (np.arange(3)[:, None] + self.offsets) // 3
        self.words = max((int(row.max()) + 3) * width // 192 + 1, width // 3 + 2)
        self.open = np.zeros((3, 192 * self.words), dtype=bool)
        """By kind and point: whether a lozenge may cross the edge that leaves it."""
        up, kind = np.nonzero(dual.partner >= 0)
        self.open[kind, self.tails[up, kind]] = True
        entering = [np.roll(self.open[kind], self.offsets[kind]) for kind in KINDS]
        self.inner: Array = self.open.all(axis=0) & np.all(entering, axis=0)
        """The points with six open edges: the only ones that can flip."""

    def packed(self, flags: Array) -> Array:
        """One flag for each point, as words by colour."""
        bits = flags.reshape(64, self.words, 3).transpose(2, 1, 0)
        data = np.packbits(np.ascontiguousarray(bits), axis=2, bitorder="little")
        return data.view("<u8")[:, :, 0].astype(np.uint64)

    def edges(self, kinds: Array) -> Array:
        """A tiling as the bits of the edges that it crosses."""
        crossed = np.zeros_like(self.open)
        crossed[kinds, self.tails[np.arange(len(kinds)), kinds]] = True
        return np.stack([self.packed(flags) for flags in crossed], axis=1)

    def kinds(self, edges: Array) -> Array:
        """The inverse of `edges`."""
        place, colour = np.divmod(self.tails, 3)
        bit, word = np.divmod(place, self.words)
        crossed = edges[colour, KINDS, word] >> bit.astype(np.uint64) & np.uint64(1)
        return np.asarray(crossed.argmax(axis=1), dtype=np.uint8)

    def chance_digits(self, q: Fraction, depth: int) -> Array:
        """By colour and word: the first binary digits of each point's chance of being high."""
        odds: dict[int, Fraction] = defaultdict(lambda: q)
        for (up, kind), weight in self.dual.weights.items():
            odds[int(self.tails[up, kind])] *= weight
            odds[int(self.tails[up, kind] + self.offsets[kind])] /= weight
        numbers = {q: 0}
        which = np.zeros(len(self.inner), dtype=np.int64)
        for point, ratio in odds.items():
            which[point] = numbers.setdefault(ratio, len(numbers))
        texts = [f"{int(2**depth * ratio / (1 + ratio)):0{depth}b}" for ratio in numbers]
        table = np.array([[digit == "1" for digit in text] for text in texts])
        return np.stack([self.packed(table[which, place]) for place in range(depth)], axis=2)

    def _blocks(self) -> Array:
        """For each point, the number of its block.

        The heights at the ends of a closed edge differ by a constant, so points joined by closed
        edges move together, which no flip can do. The outside is one block, and each hole another.
        Positions of weight 0 are closed too, so they make blocks as holes do.
        """
        size = len(self.inner)
        kind, point = np.nonzero(~self.open)
        return connected(point, (point + self.offsets[kind]) % size, size)

    def cuts(self) -> Array:
        """The up triangles whose bases form short cuts that join every hole to the boundary.

            outside  #  .  .  #--#  .  #--#  .  .  .  #  outside
                     |________|  |_____|                         two cuts; the third gap is longer

        Along a lattice line, points # that cannot flip are separated by stretches of inner points.
        A stretch between two different blocks is a gap. The cuts are the gaps of a least spanning
        tree of the blocks, so once their lozenges are known, so is the height of every block.
        """
        from scipy.sparse.csgraph import minimum_spanning_tree

        block, fixed = self._blocks(), np.flatnonzero(~self.inner)
        between_blocks = block[fixed[:-1]] != block[fixed[1:]]
        starts, stops = fixed[:-1][between_blocks], fixed[1:][between_blocks]
        if not len(starts):
            return np.asarray(starts)
        by_length = np.argsort(stops - starts, kind="stable")
        starts, stops = starts[by_length], stops[by_length]
        # Keep the shortest gap for each pair of blocks. Its rank stands in for its length, so that
        # the tree names its gaps; plus 1, as SciPy takes a length of 0 for no arc.
        pairs = np.sort([block[starts], block[stops]], axis=0)
        pairs, ranks = np.unique(pairs, axis=1, return_index=True)
        tree = minimum_spanning_tree(digraph(pairs[0], pairs[1], len(block), ranks + 1))
        chosen = np.sort(tree.data).astype(np.int64) - 1
        points = progressions(starts[chosen], stops[chosen] - starts[chosen])
        return np.searchsorted(self.tails[:, VERTICAL], points)
