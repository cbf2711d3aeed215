"""Unit squares and dominoes. A square is named by its lower left corner."""

from types import MappingProxyType

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError
from lozenge.lattice import runs
from lozenge.lattice.coordinates import ROW, Tile, Whole, coordinates, is_black, unpack
from lozenge.lattice.lattice import Lattice

Domino = Tile
"""(x, y, x2, y2): a cell, then the cell to its right or above it."""


class _Squares(Lattice):
    name, cell_noun, tile_noun, tiles_noun = "squares", "cell", "domino", "dominoes"
    colour_names = ("black", "white")
    kind_names = ("left", "right", "down", "up")
    steps = np.array([-1, 1, -ROW, ROW])
    crossed_sides = np.array(
        [[[0, 1], [0, 0]], [[1, 0], [1, 1]], [[0, 0], [1, 0]], [[1, 1], [0, 1]]]
    )
    # A flip makes or removes two horizontal dominoes, one of each kind, which are a row apart.
    volume_signs = np.array([-1, 1, 0, 0])
    orientations = MappingProxyType({"horizontal": 1, "vertical": ROW})
    directions = MappingProxyType({"E": (1, 0), "N": (0, 1), "W": (-1, 0), "S": (0, -1)})
    row_squared = 1
    around_a_point = np.array([-1, 0, -1 - ROW, -ROW])
    free_sides = MappingProxyType({"S": -ROW, "E": 1, "N": ROW, "W": -1})
    symmetries = MappingProxyType(
        {
            "vertical": (0, True),
            "horizontal": (2, True),
            "half": (2, False),
            "quarter": (1, False),
            "mirror-45": (3, True),
            "mirror-135": (1, True),
        }
    )

    def is_point(self, x: int, y: int) -> bool:
        return True

    def as_tile(self, value: object) -> Domino:
        x, y, x2, y2 = coordinates(value, 4, "a domino x,y,x2,y2")
        if abs(x - x2) + abs(y - y2) != 1:
            raise LozengeError(
                f"{[x, y, x2, y2]} is not a domino; give two cells that share a side"
            )
        return min(x, x2), min(y, y2), max(x, x2), max(y, y2)

    def in_order(self, pairs: Array) -> Array:
        one, other = pairs.T
        return np.column_stack([np.minimum(one, other), np.maximum(one, other)])

    def with_side(self, fences: Array, below: bool) -> Array:
        return runs.members(fences)

    def number_with_side(self, fences: Array, below: bool) -> int:
        return runs.size(fences)

    def spans(self, fences: Array) -> tuple[Array, Array]:
        bottom = fences.reshape(-1, 2)
        return bottom, bottom + ROW

    def column(self, x: int, y: int) -> int:
        return x

    def turn(self, x: Whole, y: Whole, turns: int, mirror: bool = False) -> tuple[Whole, Whole]:
        if mirror:
            x = -1 - x
        for _ in range(turns % 4):
            x, y = -1 - y, x
        return x, y

    def positions(self, keys: Array) -> Array:
        return np.column_stack(unpack(keys)).astype(float)

    def scaled(self, fences: Array, k: int) -> Array:
        y, first, last = (np.repeat(part, k) for part in runs.to_rows(fences))
        return runs.from_rows(k * y + np.arange(len(y)) % k, k * first, k * (last + 1) - 1)

    def sense(self, fences: Array) -> int:
        """The first cell is taken as black, so that a shift does not turn heights over."""
        return 1 if is_black(fences[:1]).all() else -1


SQUARES: Lattice = _Squares()
