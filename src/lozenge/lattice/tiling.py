"""`LatticeTiling`: a region covered by tiles."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.base.display import Displayed
from lozenge.base.errors import LozengeError, items, warn
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Point, Tile, as_pairs, as_tiles, tile_array, unpack
from lozenge.lattice.dual import weight_of
from lozenge.lattice.heights import by_point, checked_mesh, point_heights
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.region import LatticeRegion, fences_of, lattice_of, like
from lozenge.lattice.volume import Volume, require_volume

Origin = dict[str, object]
"""For a random tiling: the seed, index, method and conditions that gave it."""

SomeTiling = TypeVar("SomeTiling", bound="LatticeTiling")

_MOST_TILES_SHOWN = 1000


class LatticeTiling(Displayed):
    """What `Tiling` and `DominoTiling` share."""

    __slots__ = ("_kinds", "_origin", "_region")
    _region: LatticeRegion
    _kinds: Array
    """The kind of tile on each black cell, in the order of their keys."""
    _origin: Origin

    def __init__(self, region: LatticeRegion, tiles: Iterable[Sequence[int]], whole: bool) -> None:
        """With `whole`, the region is what the tiles cover, and `region` only gives its lattice."""
        lattice = lattice_of(region)
        tile, cell = lattice.tile_noun, lattice.cell_noun
        pairs = as_pairs(map(lattice.as_tile, items(tiles, lattice.tiles_noun)))
        covered = like(region, runs.from_keys(pairs.ravel()))
        self._region = covered if whole else region
        if len(covered) < pairs.size:
            keys, times = np.unique(pairs, return_counts=True)
            twice = int(keys[times > 1][0])
            one, other = tile_array(pairs[(pairs == twice).any(axis=1)])[:2].tolist()
            raise LozengeError(
                f"{lattice.tiles_noun} {one} and {other} overlap in {cell} {unpack(twice)}; "
                "remove one"
            )
        if extra := covered - self._region:
            raise LozengeError(
                f"a {tile} covers {cell} {next(iter(extra))}, which is not in the region; "
                f"remove that {tile}"
            )
        if bare := self._region - covered:
            raise LozengeError(f"no {tile} covers {cell} {next(iter(bare))}; add one that does")
        self._kinds, self._origin = kinds_of_pairs(lattice, pairs), {}

    @property
    def weight(self) -> Exact:
        """The product of the weights of the tiles."""
        return exact(weight_of(self._region, blacks_of(self), self._kinds))

    @property
    def seed(self) -> int | None:
        """The seed that drew this tiling, if it is random."""
        seed = self._origin.get("seed")
        return seed if isinstance(seed, int) else None

    @property
    def volume(self) -> int:
        """The number of cubes, or of flips, above the lowest tiling. The holes must be balanced.

        If tiles stick out across a free side, it is measured in the region that grew to hold them.
        """
        if "free" in self._origin:
            warn(
                "this tiling was drawn with free sides, but its volume is measured with its own "
                "outline fixed; that is not the volume by which q weighs"
            )
        require_volume(self._region, "use balanced holes")
        return Volume(self._region).of(pairs_of(self))

    def heights(self) -> dict[Point, int]:
        """Thurston's height at each lattice point (x, y), with 0 at the lowest of them on the left.

        Among lozenges it rises by 1 along a side to the east, northwest or southwest, and a cube
        raises one point by 3. Among dominoes it rises by 1 along a side with a black cell on its
        left, and a flip raises one point by 4. There, black is the colour of the first cell of each
        connected piece: the leftmost of its lowest row. Each hole must have as many cells of one
        colour as of the other.

        >>> sorted((tiling.volume, tiling.heights()[1, 1]) for tiling in tilings(hexagon(1)))
        [(0, -1), (1, 2)]
        >>> sorted((tiling.volume, tiling.heights()[0, 0]) for tiling in tilings(aztec(1)))
        [(0, -2), (1, 2)]
        """
        mesh = checked_mesh(self._region)
        return by_point(mesh, point_heights(mesh, self._kinds).tolist())

    def __len__(self) -> int:
        return len(self._kinds)

    def __iter__(self) -> Iterator[Tile]:
        return iter(as_tiles(pairs_of(self)))

    def __contains__(self, tile: object) -> bool:
        lattice = lattice_of(self._region)
        black, kind = lattice.sides_between(*as_pairs([lattice.as_tile(tile)]).T)
        return bool(black[0] in blacks_of(self)[self._kinds == kind[0]])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LatticeTiling):
            return NotImplemented
        return self._kinds.tobytes() == other._kinds.tobytes() and self._region == other._region

    def __hash__(self) -> int:
        return hash((self._region, self._kinds.tobytes()))

    def __repr__(self) -> str:
        name = type(self).__name__
        if len(self) > _MOST_TILES_SHOWN:
            return f"<{name} with {len(self):,} {lattice_of(self._region).tiles_noun}>"
        return f"{name}({self._region!r}, {list(self)})"


def built_tiling(
    cls: type[SomeTiling], region: LatticeRegion, kinds: Array, origin: Origin | None
) -> SomeTiling:
    """A tiling from trusted parts."""
    tiling = cls.__new__(cls)
    tiling._region, tiling._kinds, tiling._origin = region, kinds, origin or {}
    return tiling


def kinds_of_pairs(lattice: Lattice, pairs: Array) -> Array:
    """The kinds of the tiling that has these pairs of cells, in any order."""
    blacks, kinds = lattice.sides_between(*pairs.T)
    return kinds[np.argsort(blacks)]


def kinds_of(tiling: LatticeTiling) -> Array:
    """The kind of tile on each of `blacks_of(tiling)`."""
    return tiling._kinds


def origin_of(tiling: LatticeTiling) -> Origin:
    return tiling._origin


def blacks_of(tiling: LatticeTiling) -> Array:
    """The sorted keys of the black cells."""
    return runs.of_colour(fences_of(tiling._region), black=True)


def blacks_by_kind(tiling: LatticeTiling) -> list[Array]:
    """For each kind, the keys of the black cells that carry a tile of that kind."""
    blacks, steps = blacks_of(tiling), lattice_of(tiling._region).steps
    return [blacks[tiling._kinds == kind] for kind in range(len(steps))]


def pairs_of(tiling: LatticeTiling) -> Array:
    """The keys of the two cells of each tile, sorted by the first."""
    pairs = lattice_of(tiling._region).pairs(blacks_of(tiling), tiling._kinds)
    return pairs[np.argsort(pairs[:, 0], kind="stable")]
