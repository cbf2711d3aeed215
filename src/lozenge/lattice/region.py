"""`LatticeRegion`: an immutable set of cells, with weights on the positions of tiles."""

import itertools
import math
from abc import abstractmethod
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from types import MappingProxyType
from typing import ClassVar, Self, TypeGuard, TypeVar, cast

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact, RationalLike, exact
from lozenge.base.display import Displayed
from lozenge.base.errors import LozengeError, brief, few_notes, items, warn
from lozenge.base.limits import coordinate, length
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Cell, Tile, as_pairs, as_tiles, coordinates, pack, unpack
from lozenge.lattice.frame import Frame
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.recipe import Cut, Recipe, after_call, joined, misfit, note_if_moved
from lozenge.lattice.weights import WeightRule, as_amount, weights_by_orientation

Weights = Mapping[Tile, RationalLike] | Iterable[Sequence[RationalLike]]
"""From each tile to its weight; or rows (x, y, x2, y2, weight)."""

SomeRegion = TypeVar("SomeRegion", bound="LatticeRegion")

MIXED = "that mixes two lattices, triangles and squares; keep to the shapes of one"

_CLASSES: dict[Lattice, type["LatticeRegion"]] = {}


class LatticeRegion(Displayed):
    """What `Region` and `Cells` share. Each of them names its kind of frame, and so its lattice."""

    __slots__ = ("_fences", "_frame", "_recipe", "_weights")
    _frame_type: ClassVar[type[Frame]]
    _fences: Array
    _weights: dict[Tile, Fraction]
    _recipe: Recipe | None
    _frame: Frame | None
    """None if it was given cell by cell."""

    def __init_subclass__(cls) -> None:
        _CLASSES.setdefault(cls._frame_type.lattice, cls)

    def __init__(
        self, cells: Iterable[Sequence[int]], rows: Iterable[Sequence[int]], weights: Weights
    ) -> None:
        lattice = lattice_of(self)
        if isinstance(cells, LatticeRegion) and lattice_of(cells) is lattice:
            spans, inherited = list(cells.rows), cells._weights
        else:
            spans, inherited = _unit_runs(cells, lattice.cell_noun), {}
        spans += [as_run(row) for row in items(rows, "rows")]
        self._fences = runs.from_rows(*np.array(spans, dtype=np.int64).reshape(-1, 3).T)
        self._recipe = self._frame = None
        table = inherited | _listed_weights(weights, self)
        self._weights = {tile: weight for tile, weight in sorted(table.items()) if weight != 1}

    @property
    def rows(self) -> tuple[tuple[int, int, int], ...]:
        """The maximal runs (y, first x, last x), from the bottom left."""
        return tuple(zip(*(part.tolist() for part in runs.to_rows(self._fences)), strict=True))

    @property
    def weights(self) -> Mapping[Tile, Fraction]:
        """The weights that differ from 1."""
        return MappingProxyType(self._weights)

    def translated(self, dx: int, dy: int) -> Self:
        """Moved by dx to the right and dy up. For triangles dx + dy must be even."""
        dx, dy = coordinate(dx, "dx"), coordinate(dy, "dy")
        if not lattice_of(self).is_point(dx, dy):
            raise LozengeError(f"a shift by {(dx, dy)} leaves the lattice: dx + dy must be even")
        frame = self._frame and self._frame.moved(self._frame.fences + pack(dx, dy))
        return self._as_moved(shifted(self, dx, dy), frame, f"translated({dx},{dy})")

    def reflected(self) -> Self:
        """Mirrored in the vertical line x = 0."""
        return self._turned(0, mirror=True)

    def _turned(self, turns: int, mirror: bool = False) -> Self:
        lattice = lattice_of(self)
        turns %= len(lattice.directions)
        frame = self._frame and self._frame.moved(lattice.image(self._frame.fences, turns, mirror))
        call = "reflected()" if mirror else f"rotated({turns})"
        return self._as_moved(turned(self, turns, mirror), frame, call)

    def _as_moved(self, image: Self, frame: Frame | None, call: str) -> Self:
        """The image of this region under a motion, given its frame and its notation."""
        if image:
            coordinate(np.abs(runs.to_rows(image._fences)).max(), "the farthest coordinate")
        return like(self, image._fences, image._weights, after_call(self._recipe, call), frame)

    def _weighted(self, given: Mapping[str, WeightRule]) -> Self:
        with few_notes():
            factors, text = weights_by_orientation(lattice_of(self), self._fences, given)
        for tile, weight in self._weights.items():
            factors[tile] = weight * factors.get(tile, 1)
        recipe = None if text is None else after_call(self._recipe, f"weighted({text})")
        return like(self, self._fences, factors, recipe, self._frame)

    def is_congruent(self, other: Self) -> bool:
        """Whether a motion of the lattice takes this region, with its weights, onto `other`."""
        lattice = lattice_of(self)
        if lattice_of(as_lattice_region(other)) is not lattice:
            raise LozengeError(
                f"cannot compare it with {brief(other)}; this is only for regions of {lattice.name}"
            )
        if len(self) != len(other):
            return False
        target = at_origin(other)
        motions = itertools.product(range(len(lattice.directions)), (False, True))
        return any(at_origin(turned(self, *motion)) == target for motion in motions)

    def __len__(self) -> int:
        return runs.size(self._fences)

    def __bool__(self) -> bool:
        return len(self._fences) > 0

    def __iter__(self) -> Iterator[Cell]:
        return ((x, y) for y, first, last in self.rows for x in range(first, last + 1))

    def __contains__(self, cell: object) -> bool:
        try:
            x, y = coordinates(cell, 2, "a cell")
        except LozengeError:
            return False
        return bool(runs.contains(self._fences, pack(x, y)))

    def __sub__(self, other: "Self | Cut | Iterable[Self | Cut]") -> Self:
        if not isinstance(other, Cut | Iterable) or isinstance(other, str):
            return NotImplemented
        frame = frame_of(self)
        taken, cuts, notation = [], [], list[Cut | Recipe | None]()
        with few_notes():
            for part in subtrahends(other, frame.lattice):
                if isinstance(part, Cut):
                    note_if_moved(part, frame)
                    taken.append(part.cells(frame))
                    cuts.append((part, taken[-1]))
                    notation.append(part)
                else:
                    taken.append(part._fences)
                    notation.append(part._recipe or part._as_listed())
        self._check_fit(cuts)
        fences = runs.difference(self._fences, runs.union(taken))
        return like(
            self, fences, self._weights, self._recipe and self._recipe.less(notation), frame
        )

    def _as_listed(self) -> Recipe | None:
        """What stands for a region with no recipe in the notation of a difference, if anything."""
        return None

    def _check_fit(self, cuts: list[tuple[Cut, Array]]) -> None:
        """Windows and dents, each given with its cells, must lie inside and apart."""
        cuts = [(cut, taken) for cut, taken in cuts if cut.must_fit]

        def fail(number: int) -> bool:
            """Whether the first `number` of them do not."""
            sets = [taken for _, taken in cuts[:number]]
            inside = runs.intersection(runs.union(sets), self._fences)
            return runs.size(inside) < sum(map(runs.size, sets))

        if cuts and fail(len(cuts)):
            first = bisect_left(range(1, len(cuts) + 1), True, key=fail)
            earlier = [*(self._recipe.cuts if self._recipe else ()), *(c for c, _ in cuts[:first])]
            raise misfit(cuts[first][0], frame_of(self), earlier)

    def __or__(self, other: Self) -> Self:
        return self._join(other, "|") if self._shares_lattice(other) else NotImplemented

    def __and__(self, other: Self) -> Self:
        return self._join(other, "&") if self._shares_lattice(other) else NotImplemented

    def _shares_lattice(self, other: object) -> TypeGuard[Self]:
        return isinstance(other, LatticeRegion) and lattice_of(other) is lattice_of(self)

    def _join(self, other: Self, sign: str) -> Self:
        keep = np.logical_or if sign == "|" else np.logical_and
        mine, theirs = frame_of(self), frame_of(other)
        region = like(
            self,
            runs.combine(self._fences, other._fences, keep),
            self._weights | other._weights,
            joined(self._recipe, sign, other._recipe),
            mine.joined(theirs, runs.combine(mine.fences, theirs.fences, keep)),
        )
        for tile, weight in self._weights.items():
            if region._weights.get(tile, weight) != weight:
                raise _two_weights(tile, self)
        return region

    def __eq__(self, other: object) -> bool:
        if not self._shares_lattice(other):
            return NotImplemented
        return np.array_equal(self._fences, other._fences) and self._weights == other._weights

    def __hash__(self) -> int:
        return hash((self._fences.tobytes(), tuple(self._weights.items())))

    def __repr__(self) -> str:
        if self._recipe is not None:
            return str(self._recipe)
        weights = f", weights={weights_text(self)}" if self._weights else ""
        return f"{self._call_that_lists()}{weights})"

    @abstractmethod
    def _call_that_lists(self) -> str:
        """Notation for its cells, up to the closing bracket."""


def weights_text(region: LatticeRegion) -> str:
    entries = (f'[{x},{y},{x2},{y2},"{exact(w)}"]' for (x, y, x2, y2), w in region.weights.items())
    return f"[{','.join(entries)}]"


def subtrahends(value: object, lattice: Lattice) -> Iterator[LatticeRegion | Cut]:
    """The regions and cuts in `value`, which may be a list, or lists within lists."""
    if isinstance(value, LatticeRegion | Cut):
        own = value.lattice if isinstance(value, Cut) else lattice_of(value)
        if own not in (lattice, None):
            raise LozengeError(
                f"cannot subtract {brief(value)} from a region of {lattice.name}: {MIXED}"
            )
        yield value
    elif isinstance(value, Iterable) and not isinstance(value, str | Displayed):
        for entry in value:
            yield from subtrahends(entry, lattice)
    else:
        raise LozengeError(
            f"cannot subtract {brief(value)}: a list must hold regions, windows or dents; give "
            "single triangles as Region([(x, y), ...]), and squares as cells([(x, y), ...])"
        )


# The inner interface. These are functions, so that they are no part of the public classes.


def built(
    cls: type[SomeRegion],
    fences: Array,
    weights: Mapping[Tile, Fraction] | None = None,
    recipe: Recipe | None = None,
    frame: Frame | None = None,
) -> SomeRegion:
    """A region from trusted parts. Weights on positions that are not inside are dropped."""
    region = cls.__new__(cls)
    region._fences, region._recipe, region._frame, region._weights = fences, recipe, frame, {}
    if weights:
        entries = sorted(entry for entry in weights.items() if entry[1] != 1)
        inside = runs.contains(fences, as_pairs(tile for tile, _ in entries)).all(axis=1)
        region._weights = dict(itertools.compress(entries, np.ravel(inside)))
    return region


def like(
    region: SomeRegion,
    fences: Array,
    weights: Mapping[Tile, Fraction] | None = None,
    recipe: Recipe | None = None,
    frame: Frame | None = None,
) -> SomeRegion:
    """As `built`, on the lattice of `region`."""
    return cast(SomeRegion, built(_CLASSES[lattice_of(region)], fences, weights, recipe, frame))


def lattice_of(region: LatticeRegion) -> Lattice:
    return region._frame_type.lattice


def fences_of(region: LatticeRegion) -> Array:
    """Its cells, as `runs` holds a set."""
    return region._fences


def frame_of(region: LatticeRegion) -> Frame:
    return region._frame or region._frame_type.assumed(region._fences)


def recipe_of(region: LatticeRegion) -> Recipe | None:
    """How it was built, or None. The `str` of a recipe is notation."""
    return region._recipe


def reweighted(region: SomeRegion, factors: Mapping[Tile, Fraction]) -> SomeRegion:
    """With the weights of these tiles multiplied by these factors."""
    changed = {tile: factor * region.weights.get(tile, 1) for tile, factor in factors.items()}
    return like(region, region._fences, region._weights | changed, None, region._frame)


def without(region: SomeRegion, tiles: Iterable[Sequence[object]]) -> tuple[SomeRegion, Exact]:
    """The region less these tiles, and the product of their weights; which is 0 if they overlap."""
    pairs = as_pairs(tiles)
    rest = region - like(region, runs.from_keys(pairs.ravel()))
    if len(rest) != len(region) - pairs.size:
        return rest, 0
    return rest, exact(math.prod(region.weights.get(tile, 1) for tile in as_tiles(pairs)))


def shifted(region: SomeRegion, dx: int, dy: int) -> SomeRegion:
    """As `translated`, unchecked, and forgetting how the region was built."""
    weights = {
        (x + dx, y + dy, x2 + dx, y2 + dy): weight
        for (x, y, x2, y2), weight in region.weights.items()
    }
    return like(region, region._fences + pack(dx, dy), weights)


def turned(region: SomeRegion, turns: int, mirror: bool = False) -> SomeRegion:
    """The image under `Lattice.turn`."""
    lattice = lattice_of(region)
    if turns % len(lattice.directions) == 0 and not mirror:
        return region
    weights = {}
    if region.weights:
        pairs = lattice.in_order(lattice.turned_keys(as_pairs(region.weights), turns, mirror))
        weights = dict(zip(as_tiles(pairs), region.weights.values(), strict=True))
    return like(region, lattice.image(region._fences, turns, mirror), weights)


def at_origin(region: SomeRegion) -> SomeRegion:
    """Shifted so that the first cell is (0, 0); or, if that would leave the lattice, (1, 0)."""
    x, y = unpack(int(region._fences[0])) if region else (0, 0)
    return shifted(region, -x if lattice_of(region).is_point(x, y) else 1 - x, -y)


def scaled(region: SomeRegion, k: int) -> SomeRegion:
    """With every length multiplied by k, about the origin, and with no weights."""
    length(k * len(region._fences) // 2, "the number of rows")
    farthest = int(np.abs(runs.to_rows(region._fences)).max(initial=0)) + 1
    coordinate(k * farthest, "the farthest coordinate")
    return like(region, lattice_of(region).scaled(region._fences, k))


# Checks on what a user gives.


def not_a_region(value: object, wanted: str) -> LozengeError:
    cure = "; parse(text) reads notation and load(path) a file" if isinstance(value, str) else ""
    return LozengeError(f"expected {wanted}, not {brief(value)}{cure}")


def as_lattice_region(value: object) -> LatticeRegion:
    if not isinstance(value, LatticeRegion):
        raise not_a_region(value, "a region of triangles or squares")
    return value


def _unit_runs(given: object, noun: str) -> list[tuple[int, int, int]]:
    """Check cells (x, y), and give each as a run of its own."""
    if isinstance(given, Displayed):
        raise LozengeError(f"expected {noun}s (x, y), not {brief(given)}; list them")
    if isinstance(given, Mapping):
        warn(f"the keys of the dict are taken as the {noun}s, and its values are ignored")
    places = (coordinates(place, 2, f"a {noun} (x, y)") for place in items(given, f"{noun}s"))
    return [(y, x, x) for x, y in places]


def as_run(value: object) -> tuple[int, int, int]:
    """Check one run (y, first x, last x)."""
    y, first, last = coordinates(value, 3, "a run [y, first_x, last_x]")
    if first > last:
        raise LozengeError(f"the run {[y, first, last]} ends before it starts; swap its two ends")
    return y, first, last


def as_position(value: object, region: LatticeRegion) -> Tile:
    """Check a tile that must lie in `region`."""
    lattice = lattice_of(region)
    tile = lattice.as_tile(value)
    for cell in (tile[:2], tile[2:]):
        if cell not in region:
            raise LozengeError(
                f"{lattice.tile_noun} {list(tile)} is not in the region, which lacks "
                f"{lattice.cell_noun} {cell}; choose a position inside it"
            )
    return tile


def as_weight(entry: object, region: LatticeRegion) -> tuple[Tile, Fraction]:
    """Check one row (x, y, x2, y2, weight) of the weights of `region`."""
    if not isinstance(entry, list | tuple) or len(entry) != 5:
        raise LozengeError(f'a weight must look like [x, y, x2, y2, "1/2"], not {brief(entry)}')
    weight = as_amount(entry[4])
    return as_position(entry[:4], region), weight


def _listed_weights(given: Weights, region: LatticeRegion) -> dict[Tile, Fraction]:
    if isinstance(given, Mapping):
        given = [(*lattice_of(region).as_tile(tile), weight) for tile, weight in given.items()]
    table: dict[Tile, Fraction] = {}
    with few_notes():
        for entry in items(given, "weights"):
            tile, weight = as_weight(entry, region)
            if table.setdefault(tile, weight) != weight:
                raise _two_weights(tile, region)
    return table


def _two_weights(tile: Tile, region: LatticeRegion) -> LozengeError:
    noun = lattice_of(region).tile_noun
    return LozengeError(f"{noun} {list(tile)} has two weights; keep one of them")
