"""`DominoTiling`: a region of squares covered by dominoes."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.display import Displayed
from lozenge.base.errors import LozengeError, brief, items
from lozenge.lattice import runs
from lozenge.lattice.coordinates import coordinates, pack, unpack
from lozenge.lattice.square.cells import Cells, cells_from

Domino = tuple[int, int, int, int]
"""(x, y, x2, y2): a cell, then the cell to its right or above it."""


def as_domino(value: Any) -> Domino:
    """Check two adjacent cells, and put the left or lower one first."""
    x, y, x2, y2 = coordinates(value, 4, "a domino x,y,x2,y2")
    if abs(x - x2) + abs(y - y2) != 1:
        raise LozengeError(f"{[x, y, x2, y2]} is not a domino; give two cells that share a side")
    return min(x, x2), min(y, y2), max(x, x2), max(y, y2)


class DominoTiling(Displayed):
    """A set of dominoes (x, y, x2, y2) that covers a region of squares exactly once.

    With `region` None, the region is what the dominoes cover. Iterating gives the dominoes.

    >>> DominoTiling(rectangle(2, 1), [(1, 0, 0, 0)]).dominoes
    ((0, 0, 1, 0),)
    """

    __slots__ = ("_origin", "_pairs", "_region")
    _region: Cells
    _pairs: Array
    """For each domino the keys of its two cells, both rising."""
    _origin: dict[str, object]

    def __init__(self, region: Cells | None, dominoes: Iterable[Sequence[int]]) -> None:
        places = np.array([as_domino(place) for place in items(dominoes, "dominoes")], np.int64)
        pairs = pack(*places.reshape(-1, 2).T).reshape(-1, 2)
        covered = cells_from(runs.from_keys(pairs.ravel()))
        if not isinstance(region, Cells | None):
            raise LozengeError(f"expected a region of squares, not {brief(region)}")
        self._region = covered if region is None else region
        keys, times = np.unique(pairs, return_counts=True)
        for key in keys[times > 1].tolist():
            raise LozengeError(f"two dominoes overlap in cell {unpack(key)}; remove one")
        for cell in covered - self._region:
            raise LozengeError(
                f"a domino covers cell {cell}, which is not in the region; remove it"
            )
        for cell in self._region - covered:
            raise LozengeError(f"no domino covers cell {cell}; add one that does")
        self._pairs, self._origin = pairs[np.argsort(pairs[:, 0])], {}

    @property
    def region(self) -> Cells:
        """The region that is tiled."""
        return self._region

    @property
    def dominoes(self) -> tuple[Domino, ...]:
        """The dominoes, by the row and then the x of their first cells."""
        places = np.stack(unpack(self._pairs), axis=2).reshape(-1, 4)
        return tuple(map(tuple, places.tolist()))

    @property
    def seed(self) -> int | None:
        """The seed that drew this tiling, if it is random."""
        seed = self._origin.get("seed")
        return seed if isinstance(seed, int) else None

    def __len__(self) -> int:
        return len(self._pairs)

    def __iter__(self) -> Iterator[Domino]:
        return iter(self.dominoes)

    def __contains__(self, domino: object) -> bool:
        x, y, x2, y2 = as_domino(domino)
        return bool(np.any(np.all(self._pairs == [pack(x, y), pack(x2, y2)], axis=1)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, DominoTiling):
            return NotImplemented
        return np.array_equal(self._pairs, other._pairs)

    def __hash__(self) -> int:
        return hash(self._pairs.tobytes())

    def __repr__(self) -> str:
        if len(self) > 1000:
            return f"<DominoTiling with {len(self):,} dominoes>"
        return f"DominoTiling({self._region!r}, {list(self.dominoes)})"


def from_pairs(region: Cells, pairs: Array, origin: dict[str, object]) -> DominoTiling:
    """Build from trusted parts: for each domino its two keys, the lower first."""
    tiling = DominoTiling.__new__(DominoTiling)
    tiling._region, tiling._pairs, tiling._origin = region, pairs[np.argsort(pairs[:, 0])], origin
    return tiling


def pairs_of(tiling: DominoTiling) -> Array:
    return tiling._pairs


def domino_origin(tiling: DominoTiling) -> dict[str, object]:
    """For a random tiling: the seed, index and method that gave it."""
    return tiling._origin
