"""`Lattice`: all that tells triangles from squares.

Regions, weights, frames, walks, dents, tilings and heights are written once, over this class.
Cells, their colours and their *keys* are defined in `coordinates`. The *fences* of a set of cells
are defined in `runs`.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LimitError
from lozenge.lattice import runs
from lozenge.lattice.coordinates import ROW, Point, Tile, Whole, as_tiles, is_black, pack, unpack

Motion = tuple[int, bool]
"""A number of turns, and whether to mirror in x = 0 first. See `Lattice.turn`."""

_LONGEST_BOUNDARY = 20_000_000  # edges; every hexagon and every walk has fewer


class Lattice(ABC):
    """The plane cut into triangles or into squares: which cells touch, and which motions keep it.

    There are two instances, TRIANGLES and SQUARES.
    A tile's *kind* is a number that tells where its white cell lies, as seen from its black cell.
    """

    name: str
    """As in "a region of triangles"."""
    cell_noun: str
    tile_noun: str
    tiles_noun: str
    colour_names: tuple[str, str]
    """Of the black cells, and of the white ones."""

    kind_names: tuple[str, ...]
    steps: Array
    """By kind: from the key of a black cell to that of its neighbour."""
    crossed_sides: Array
    """By kind: from a black cell to the ends of the side that its tile crosses, anticlockwise."""
    volume_signs: Array
    """By kind. Up to a constant, the volume is the sum of each tile's sign times its y."""
    orientations: Mapping[str, int]
    """The ways that a tile can lie: from the key of its first cell to that of its second."""

    directions: Mapping[str, Point]
    """The steps along an edge, anticlockwise from the east."""
    row_squared: int
    """The square of the height of a row, in units of x."""
    around_a_point: Array
    """From the key of a lattice point to those of the cells that meet there."""
    free_sides: Mapping[str, int]
    """For each way that an edge can face: from the key of the cell inside to that outside."""
    symmetries: Mapping[str, Motion]
    """A slanted mirror is named by the angle of its line, in degrees from the horizontal."""

    @abstractmethod
    def is_point(self, x: int, y: int) -> bool:
        """Whether (x, y) is a lattice point, and so whether a shift by it keeps the lattice."""

    @abstractmethod
    def as_tile(self, value: object) -> Tile:
        """Check two cells that share a side, and put them in order."""

    @abstractmethod
    def in_order(self, pairs: Array) -> Array:
        """The same pairs of neighbours, each with the first cell of its tile first."""

    @abstractmethod
    def with_side(self, fences: Array, below: bool) -> Array:
        """The sorted keys of the cells that have a horizontal side below them, or above them.

        Those with a side below are the cells that come first in a tile.
        """

    @abstractmethod
    def number_with_side(self, fences: Array, below: bool) -> int:
        """How many those are."""

    @abstractmethod
    def spans(self, fences: Array) -> tuple[Array, Array]:
        """For each run, the first and last lattice point along its bottom; and along its top."""

    @abstractmethod
    def column(self, x: int, y: int) -> int:
        """The place along its row of the first cell of a tile, for a periodic table of weights."""

    @abstractmethod
    def turn(self, x: Whole, y: Whole, turns: int, mirror: bool = False) -> tuple[Whole, Whole]:
        """Cells mirrored in x = 0 if asked, then turned anticlockwise about the origin.

        One turn takes a direction to the next: it is a sixth or a quarter of a full turn.
        """

    @abstractmethod
    def positions(self, keys: Array) -> Array:
        """A point of the plane for each cell, in a true drawing with edges of length 1."""

    @abstractmethod
    def scaled(self, fences: Array, k: int) -> Array:
        """A set with every length multiplied by k, about the origin."""

    @abstractmethod
    def sense(self, fences: Array) -> int:
        """For a connected set: 1 if heights rise along an edge with black on its left; or -1."""

    def kinds_between(self, blacks: Array, whites: Array) -> Array:
        """The kinds of the tiles that these pairs of keys form."""
        return np.asarray(((whites - blacks)[:, None] == self.steps).argmax(axis=1), np.uint8)

    def pairs(self, blacks: Array, kinds: Array) -> Array:
        """The keys of the two cells of each tile of these kinds on these black cells, in order."""
        return self.in_order(np.column_stack([blacks, blacks + self.steps[kinds]]))

    def tiles(self, blacks: Array, kinds: Array) -> list[Tile]:
        """The same tiles as tuples."""
        return as_tiles(self.pairs(blacks, kinds))

    def tiles_lying(self, fences: Array, orientation: str) -> list[Tile]:
        """The positions in a set of the tiles that lie this way."""
        firsts = self.with_side(fences, below=True)
        pairs = np.column_stack([firsts, firsts + self.orientations[orientation]])
        return as_tiles(pairs[runs.contains(fences, pairs[:, 1])])

    def sides_between(self, one: Array, other: Array) -> tuple[Array, Array]:
        """The edges between these pairs of neighbours, each as a black cell and a kind."""
        blacks, whites = np.where(is_black(one), (one, other), (other, one))
        return blacks, self.kinds_between(blacks, whites)

    def perimeter(self, fences: Array) -> int:
        """The number of unit edges on the boundary of a set."""
        bottoms = self.number_with_side(runs.exposed(fences, below=True), below=True)
        tops = self.number_with_side(runs.exposed(fences, below=False), below=False)
        return len(fences) + bottoms + tops

    def check_perimeter(self, fences: Array) -> None:
        """Refuse a set whose boundary is too long to list. A few runs can have such a boundary."""
        if runs.size(fences) * len(self.steps) <= _LONGEST_BOUNDARY:
            return
        if (edges := self.perimeter(fences)) > _LONGEST_BOUNDARY:
            raise LimitError(
                f"the region's boundary has {edges:,} edges, past the limit of "
                f"{_LONGEST_BOUNDARY:,}; use a smaller region"
            )

    def boundary(self, fences: Array) -> tuple[Array, Array]:
        """For each unit edge of the boundary, the cell inside it and the cell outside."""
        self.check_perimeter(fences)
        bottoms = self.with_side(runs.exposed(fences, below=True), below=True)
        tops = self.with_side(runs.exposed(fences, below=False), below=False)
        inside = np.concatenate([fences[::2], fences[1::2] - 1, bottoms, tops])
        return inside, np.concatenate([fences[::2] - 1, fences[1::2], bottoms - ROW, tops + ROW])

    def turned_keys(self, keys: Array, turns: int, mirror: bool = False) -> Array:
        return pack(*self.turn(*unpack(keys), turns, mirror))

    def image(self, fences: Array, turns: int, mirror: bool = False) -> Array:
        """The image of a set under `turn`, found from the cells that end its new runs."""
        if 2 * turns % len(self.directions) == 0:  # rows stay rows
            one = self.turned_keys(fences[::2], turns, mirror)
            other = self.turned_keys(fences[1::2] - 1, turns, mirror)
            return runs.from_spans(np.minimum(one, other), np.maximum(one, other))
        inside, outside = (self.turned_keys(keys, turns, mirror) for keys in self.boundary(fences))
        starts, stops = inside[outside == inside - 1], outside[outside == inside + 1]
        return np.sort(np.concatenate([starts, stops]))
