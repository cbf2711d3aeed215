"""Uniform members of a symmetry class, by coupling from the past.

The state is the number of full cells on each diagonal (i+t, j+t, k+t) of the box. All diagonals
of an orbit toss one coin, reversed for those that a complement reaches, so a member stays a
member. The rule is monotone on all plane partitions, symmetric or not. Two chains from the lowest
and the highest therefore enclose every member, even in the classes that have no lowest member.
"""

import math
from collections.abc import Sequence

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.jit import compiled
from lozenge.base.limits import Cost
from lozenge.base.progress import Step
from lozenge.partitions.classes import Box, SymmetryClass
from lozenge.partitions.partition import PlanePartition, from_matrix
from lozenge.sampling.lozenges.coupling import from_the_past
from lozenge.sampling.randomness import Source
from lozenge.sampling.words import word


@compiled
def _run_sweeps(
    chains: Array, moves: Array, width: int, key: np.uint64, first: int, last: int
) -> None:
    """A row of `moves` is a diagonal, its orbit, whether its coin is reversed, and its bounds."""
    words = len(moves) // 64 + 1
    for time in range(first, last, -1):
        for chain in range(len(chains)):
            h = chains[chain]
            for move in range(len(moves)):
                at, orbit = moves[move, 0], moves[move, 1]
                coin = np.int64(word(key, time * words + (orbit >> 6)) >> np.uint64(orbit & 63)) & 1
                low = max(h[at + width], h[at + 1], h[at - width - 1] - 1, moves[move, 3])
                high = min(h[at - width], h[at - 1], h[at + width + 1] + 1, moves[move, 4])
                h[at] = low + (coin ^ moves[move, 2]) * (high - low)


def _expected_sweeps(box: Box) -> int:
    _, middle, longest = sorted(box)
    return 4 + int(longest * middle * math.log(1 + longest) / 2)


def chain_cost(box: Box) -> Cost:
    a, b, c = box
    return Cost(
        2e-8 * (a * b + b * c + c * a) * _expected_sweeps(box),
        50 * a * b * c + 40 * (a + c) * (b + c),
    )


class ClassSampler:
    """A diagonal is named by (i - k, j - k). Its height is the k of its first empty cell."""

    def __init__(self, symmetry: SymmetryClass, box: Box) -> None:
        a, b, c = self.box = box
        self.width = b + c + 1
        self.diagonals = self._diagonal(np.indices(box, sparse=True))
        u, v = np.indices((a + c + 1, self.width)).reshape(2, -1) - c
        floor = np.maximum(0, -np.minimum(u, v))
        always, never = symmetry.bounds(box)
        fewest = np.bincount(self.diagonals[always], minlength=len(u))
        most = np.bincount(self.diagonals[~never], minlength=len(u))
        self.extremes = floor + np.array([fewest, most])
        # An orbit of free diagonals is named by the least of them. A diagonal reverses the orbit's
        # coin if the motion that takes it to that least one is a complement.
        free = np.flatnonzero(fewest < most)
        first_cells = u[free] + floor[free], v[free] + floor[free], floor[free]
        images = np.array([self._diagonal(m.image(first_cells, box)) for m in symmetry.group])
        _, orbits = np.unique(images.min(axis=0), return_inverse=True)
        complements = np.array([motion.complement for motion in symmetry.group])
        reverses = complements[images.argmin(axis=0)]
        moves = np.stack([free, orbits, reverses, *self.extremes[:, free]], axis=1)
        self.moves = np.ascontiguousarray(moves[np.argsort(orbits, kind="stable")])

    def _diagonal(self, cell: Sequence[Array]) -> Array:
        i, j, k = cell
        return np.asarray((i - k + self.box[2]) * self.width + j - k + self.box[2])

    def draw(self, source: Source, step: Step) -> PlanePartition:
        key = source.key()

        def advance(chains: Array, first: int, last: int) -> None:
            _run_sweeps(chains, self.moves, self.width, key, first, last)

        batch = 1 + 2**21 // (1 + len(self.moves))
        heights = from_the_past(self.extremes, advance, _expected_sweeps(self.box), batch, step)
        full = np.arange(self.box[2]) < heights[self.diagonals]
        return from_matrix(full.sum(axis=2), self.box)
