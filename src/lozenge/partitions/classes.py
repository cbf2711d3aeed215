"""The ten symmetry classes, as data: the motions of the box that generate each, and its formula."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.products import Product, box_product
from lozenge.atlas.hexagons import box_classes as formula
from lozenge.base.errors import choice

Box = tuple[int, int, int]
Coordinate = TypeVar("Coordinate", int, Array)


@dataclass(frozen=True)
class Motion:
    """Permutes a cell's coordinates. With `complement` it also exchanges full and empty."""

    order: tuple[int, ...]
    complement: bool = False

    def then(self, other: "Motion") -> "Motion":
        return Motion(
            tuple(self.order[i] for i in other.order), self.complement != other.complement
        )

    def fits(self, box: Box) -> bool:
        return tuple(box[i] for i in self.order) == box

    def image(self, cell: Sequence[Coordinate], box: Box) -> list[Coordinate]:
        """The image of a cell (i, j, k), or of three arrays of coordinates."""
        return [box[i] - 1 - cell[i] if self.complement else cell[i] for i in self.order]


IDENTITY = Motion((0, 1, 2))
TRANSPOSE, ROTATE, COMPLEMENT = Motion((1, 0, 2)), Motion((1, 2, 0)), Motion((0, 1, 2), True)
TRANSPOSED_COMPLEMENT = TRANSPOSE.then(COMPLEMENT)


@dataclass(frozen=True)
class SymmetryClass:
    generators: tuple[Motion, ...]
    product: Callable[[int, int, int], Product]
    counts_volume: bool = False
    """Whether the q-analogue of `product` is the generating function by volume."""
    by_orbits: Callable[[int, int, int], Product] | None = None
    """A product whose q-analogue is the generating function by orbits of cubes."""

    @cached_property
    def group(self) -> list[Motion]:
        group = [IDENTITY]
        for motion in group:  # the list grows as it is read, until it is closed
            for generator in self.generators:
                if motion.then(generator) not in group:
                    group.append(motion.then(generator))
        return group

    @property
    def complements(self) -> bool:
        return any(motion.complement for motion in self.generators)

    def is_possible(self, box: Box) -> bool:
        """The motions must fit the box, and none may ask a cell to be both full and empty."""
        if not all(motion.fits(box) for motion in self.generators):
            return False
        if 0 in box:
            return True
        # If any cell is its own complement, then one of these two is.
        i, j, k = (side // 2 for side in box)
        cells = [i, j, k], [i, box[1] - 1 - i, k]
        flips = [motion for motion in self.group if motion.complement]
        return all(flip.image(cell, box) != cell for flip in flips for cell in cells)

    def bounds(self, box: Box) -> tuple[Array, Array]:
        """By cell: whether it is full in every member, and whether it is empty in every member.

        If a complementing motion takes a cell to one above it, just one of the two is full, and
        that must be the lower.
        """
        cell = np.indices(box, sparse=True)
        full, empty = np.zeros(box, dtype=bool), np.zeros(box, dtype=bool)
        for motion in self.group:
            if motion.complement:
                (i, j, k), (u, v, w) = cell, motion.image(cell, box)
                full |= (i <= u) & (j <= v) & (k <= w)
                empty |= (i >= u) & (j >= v) & (k >= w)
        return full, empty


CLASSES = {
    "PP": SymmetryClass((), box_product, counts_volume=True, by_orbits=box_product),
    "SPP": SymmetryClass(
        (TRANSPOSE,), formula.symmetric, counts_volume=True, by_orbits=formula.symmetric_by_orbits
    ),
    "CSPP": SymmetryClass((ROTATE,), formula.cyclically_symmetric, counts_volume=True),
    "TSPP": SymmetryClass(
        (TRANSPOSE, ROTATE), formula.totally_symmetric, by_orbits=formula.totally_symmetric
    ),
    "SCPP": SymmetryClass((COMPLEMENT,), formula.self_complementary),
    "TCPP": SymmetryClass((TRANSPOSED_COMPLEMENT,), formula.transpose_complementary),
    "SSCPP": SymmetryClass((TRANSPOSE, COMPLEMENT), formula.symmetric_self_complementary),
    "CSTCPP": SymmetryClass(
        (ROTATE, TRANSPOSED_COMPLEMENT), formula.cyclically_symmetric_transpose_complementary
    ),
    "CSSCPP": SymmetryClass((ROTATE, COMPLEMENT), formula.cyclically_symmetric_self_complementary),
    "TSSCPP": SymmetryClass(
        (TRANSPOSE, ROTATE, COMPLEMENT), formula.totally_symmetric_self_complementary
    ),
}


def class_name(symmetry: str | None) -> str:
    """The key in CLASSES that the user means."""
    return "PP" if symmetry is None else choice(symmetry, tuple(CLASSES), "symmetry class")
