"""`Tiling`: a region covered by lozenges, and its families of lattice paths."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.base.display import Displayed
from lozenge.base.errors import LozengeError, choice, items
from lozenge.lattice import runs
from lozenge.lattice.coordinates import (
    KINDS,
    OFFSETS,
    VERTICAL,
    Lozenge,
    Point,
    as_lozenge,
    kind_of,
    kinds_between,
    lozenge_list,
    pack,
    unpack,
)
from lozenge.lattice.heights import by_point, checked_mesh, point_heights, volume_of
from lozenge.lattice.region import Region, as_region, fences_of, from_fences
from lozenge.lattice.triangular.dual import weight_of

SIDES = ("southeast", "southwest", "south")
"""Where lattice paths start. Those from SIDES[k] pass through all lozenges not of kind k."""


def skipped_kind(start: str) -> int:
    """The kind of lozenge that the paths from this side do not pass through."""
    return SIDES.index(choice(start, SIDES, "side"))


class Tiling(Displayed):
    """A set of lozenges (x, y, x2, y2) that covers a region exactly once.

    With `region` None, the region is what the lozenges cover. Iterating gives the lozenges.

    >>> tiling = Tiling(hexagon(1, 1, 0), [(1, 0, 2, 0)])
    >>> tiling.lozenges, tiling.weight
    (((1, 0, 2, 0),), 1)
    """

    __slots__ = ("_kinds", "_origin", "_region")
    _region: Region
    _kinds: Array
    """The kind of lozenge on each up triangle, in the order of their keys."""
    _origin: dict[str, object]
    """For a random tiling: the seed, index, method and q that gave it."""

    def __init__(self, region: Region | None, lozenges: Iterable[Sequence[int]]) -> None:
        places = np.array([as_lozenge(place) for place in items(lozenges, "lozenges")], np.int64)
        places = places.reshape(-1, 4)
        cells = pack(places[:, ::2], places[:, 1::2])
        covered = from_fences(runs.from_keys(cells.ravel()))
        self._region = covered if region is None else as_region(region)
        if len(covered) < cells.size:
            ordered = np.sort(cells.ravel())
            twice = int(ordered[1:][ordered[1:] == ordered[:-1]][0])
            one, other = places[(cells == twice).any(axis=1)][:2].tolist()
            raise LozengeError(
                f"lozenges {one} and {other} overlap in triangle {unpack(twice)}; remove one"
            )
        if extra := covered - self._region:
            raise LozengeError(
                f"a lozenge covers triangle {next(iter(extra))}, which is not in the region; "
                "remove that lozenge"
            )
        if bare := self._region - covered:
            raise LozengeError(f"no lozenge covers triangle {next(iter(bare))}; add one that does")
        cells = cells[np.argsort(cells[:, 0])]
        self._kinds = kinds_between(*cells.T)
        self._origin = {}

    @property
    def region(self) -> Region:
        """The region that is tiled."""
        return self._region

    @property
    def lozenges(self) -> tuple[Lozenge, ...]:
        """The lozenges, by the row and then the x of their up triangles."""
        return tuple(lozenge_list(ups_of(self), self._kinds))

    @property
    def weight(self) -> Exact:
        """The product of the weights of the lozenges."""
        return exact(weight_of(self._region, ups_of(self), self._kinds))

    @property
    def seed(self) -> int | None:
        """The seed that drew this tiling, if it is random."""
        seed = self._origin.get("seed")
        return seed if isinstance(seed, int) else None

    @property
    def volume(self) -> int:
        """The number of cubes above the lowest tiling. The holes must be balanced."""
        return volume_of(self._region, self._kinds)

    def heights(self) -> dict[Point, int]:
        """The height at each lattice point (x, y), with 0 at the lowest of them on the left.

        It rises by 1 along a lozenge's side to the east, northwest or southwest, and a cube raises
        one point by 3. Each hole must have as many up as down triangles.

        >>> sorted((tiling.volume, tiling.heights()[1, 1]) for tiling in tilings(hexagon(1)))
        [(0, -1), (1, 2)]
        """
        mesh = checked_mesh(self._region)
        return by_point(mesh, point_heights(mesh, self._kinds).tolist())

    def paths(self, start: str = "southwest") -> list[list[Lozenge]]:
        """The non-intersecting paths of lozenges that start on the sides facing `start`.

        Paths from the "southwest" are those of Section 4 of the paper; the others start from the
        "southeast" or the "south". They come in the order of their starts, from bottom to top.
        """
        skipped = skipped_kind(start)
        dx, dy = OFFSETS[skipped]
        # A path enters a lozenge through one triangle, and leaves through the other.
        enter, leave, sign = (0, 2, -1) if skipped == VERTICAL else (2, 0, 1)
        steps = {
            place[enter : enter + 2]: place for place in self.lozenges if kind_of(place) != skipped
        }
        paths = []
        for x, y in sorted(steps, key=lambda triangle: triangle[::-1]):
            if (x - sign * dx, y - sign * dy) not in self._region:
                path, at = [], (x, y)
                while at in steps:
                    path.append(steps[at])
                    at = (path[-1][leave] + sign * dx, path[-1][leave + 1] + sign * dy)
                paths.append(path)
        return paths

    @classmethod
    def from_paths(
        cls, region: Region, paths: Iterable[Iterable[Sequence[int]]], start: str = "southwest"
    ) -> "Tiling":
        """The tiling with these paths: the inverse of `paths`.

        >>> tiling = next(tilings(hexagon(2, 3, 2)))
        >>> Tiling.from_paths(tiling.region, tiling.paths("south"), "south") == tiling
        True
        """
        skipped = skipped_kind(start)
        used = [
            as_lozenge(step) for path in items(paths, "paths") for step in items(path, "a path")
        ]
        if any(kind_of(step) == skipped for step in used):
            raise LozengeError(f"these are not paths from the {start}; give the side they start on")
        rest = as_region(region) - Region(cell for step in used for cell in (step[:2], step[2:]))
        ups = runs.triangles(fences_of(rest), up=True)
        return cls(region, used + lozenge_list(ups, np.full(len(ups), skipped)))

    def __len__(self) -> int:
        return len(self._kinds)

    def __iter__(self) -> Iterator[Lozenge]:
        return iter(self.lozenges)

    def __contains__(self, lozenge: object) -> bool:
        place = as_lozenge(lozenge)
        return bool(pack(*place[:2]) in ups_by_kind(self)[kind_of(place)])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tiling):
            return NotImplemented
        return self._kinds.tobytes() == other._kinds.tobytes() and self._region == other._region

    def __hash__(self) -> int:
        return hash((self._region, self._kinds.tobytes()))

    def __repr__(self) -> str:
        if len(self) > 1000:
            return f"<Tiling with {len(self):,} lozenges>"
        return f"Tiling({self._region!r}, {list(self.lozenges)})"


def region_of(subject: Region | Tiling) -> Region:
    return subject.region if isinstance(subject, Tiling) else as_region(subject)


def from_kinds(region: Region, kinds: Array, origin: dict[str, object] | None = None) -> Tiling:
    """Build from trusted parts."""
    tiling = Tiling.__new__(Tiling)
    tiling._region, tiling._kinds, tiling._origin = region, kinds, origin or {}
    return tiling


def kinds_of(tiling: Tiling) -> Array:
    """The kind of lozenge on each of `ups_of(tiling)`."""
    return tiling._kinds


def origin_of(tiling: Tiling) -> dict[str, object]:
    """For a random tiling: the seed, index, method and q that gave it."""
    return tiling._origin


def ups_of(tiling: Tiling) -> Array:
    """The sorted keys of the up triangles."""
    return runs.triangles(fences_of(tiling.region), up=True)


def ups_by_kind(tiling: Tiling) -> list[Array]:
    """For each kind, the keys of the up triangles that carry a lozenge of that kind."""
    ups = ups_of(tiling)
    return [ups[tiling._kinds == kind] for kind in KINDS]
