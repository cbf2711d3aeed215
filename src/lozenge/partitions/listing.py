"""Listing the members of a symmetry class, without making any other plane partition.

A set of cells is an integer with a bit for each. Filling a cell fills all cells under it, emptying
it empties all above it, and the motions carry both to its whole orbit. Once the cells that can
never vary are settled, both choices for any open cell lead to a member: there is no dead end.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.partitions.classes import Box, SymmetryClass
from lozenge.partitions.partition import PlanePartition, from_rows


def _as_bits(cells: Array) -> int:
    return int.from_bytes(np.packbits(cells.ravel(), bitorder="little").tobytes(), "little")


def members(symmetry: SymmetryClass, box: Box) -> Iterator[PlanePartition]:
    """Each member once, in lexicographic order of the matrix. The class must not be empty."""
    a, b, c = box

    def block(i: int, j: int, k: int) -> int:
        """The first i by j by k cells."""
        row = sum(((1 << k) - 1) << (column * c) for column in range(j))
        return sum(row << (line * b * c) for line in range(i))

    @lru_cache(maxsize=4096)
    def consequences(bit: int) -> tuple[int, int, int, int]:
        """On filling a cell: what is filled, and what stays open. Then the same on emptying it."""
        cell = bit // (b * c), bit // c % b, bit % c
        # The cells under and over its images: [0] by the plain motions, [1] by the complements.
        under, over = [0, 0], [0, 0]
        for motion in symmetry.group:
            i, j, k = motion.image(cell, box)
            under[motion.complement] |= block(i + 1, j + 1, k + 1)
            over[motion.complement] |= block(a - i, b - j, c - k) << (i * b + j) * c + k
        return under[0], ~(under[0] | over[1]), under[1], ~(under[1] | over[0])

    @lru_cache(maxsize=2**16)
    def heights(row: int) -> tuple[int, ...]:
        return tuple((row >> (j * c) & (1 << c) - 1).bit_length() for j in range(b))

    always, never = symmetry.bounds(box)
    stack = [(_as_bits(always), _as_bits(~(always | never)))]
    row_bits, row_starts = (1 << b * c) - 1, [i * b * c for i in range(a)]
    while stack:
        full, undecided = stack.pop()
        while undecided:
            first = (undecided & -undecided).bit_length() - 1
            if_full, open_if_full, if_empty, open_if_empty = consequences(first)
            stack.append((full | if_full, undecided & open_if_full))
            full |= if_empty
            undecided &= open_if_empty
        yield from_rows(tuple([heights(full >> start & row_bits) for start in row_starts]), box)
