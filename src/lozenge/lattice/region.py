"""`Region`: an immutable set of unit triangles, with weights on lozenge positions."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from types import MappingProxyType
from typing import Any

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import exact
from lozenge.base.display import Displayed
from lozenge.base.errors import LozengeError, brief, few_notes, integer, items, warn
from lozenge.base.limits import coordinate
from lozenge.lattice import runs
from lozenge.lattice.coordinates import (
    Lozenge,
    Triangle,
    as_lozenge,
    coordinates,
    pack,
    turn_lozenge,
    unpack,
)
from lozenge.lattice.frame import Frame
from lozenge.lattice.recipe import Cut, Recipe, after_call, joined, misfit, note_if_moved
from lozenge.lattice.weights import as_amount, weights_by_kind

Weights = Mapping[Lozenge, Any] | Iterable[Sequence[Any]]

MIXED = "that mixes two lattices, triangles and squares; keep to the shapes of one"


class Region(Displayed):
    """A finite set of unit triangles (x, y), with optional weights on lozenge positions.

    Give the triangles one by one, or as `rows` of (y, first x, last x), or both. `weights` maps
    lozenges (x, y, x2, y2) to non-negative rationals; the weight is 1 elsewhere. A region that is
    given as the triangles keeps its weights, where `weights` has no other.

    Regions are immutable and hashable, and work with `len`, `in`, iteration, `-`, `|` and `&`. What
    is subtracted may be a region, a window, dents, a centred shape, or a list of those.

    >>> ring = Region(rows=[(0, 0, 2), (1, 0, 2)], weights={(1, 0, 0, 0): "1/2"})
    >>> len(ring), (2, 1) in ring, count(ring)
    (6, True, Fraction(3, 2))
    """

    __slots__ = ("_fences", "_frame", "_recipe", "_weights")
    _fences: Array
    _weights: dict[Lozenge, Fraction]
    _recipe: Recipe | None
    _frame: Frame | None
    """None stands for the smallest hexagon around it."""

    def __init__(
        self,
        triangles: Iterable[Sequence[int]] = (),
        *,
        rows: Iterable[Sequence[int]] = (),
        weights: Weights = (),
    ) -> None:
        if isinstance(triangles, Region):
            spans, own = list(triangles.rows), triangles._weights
        else:
            spans, own = unit_runs(triangles, "triangle"), {}
        spans += [as_run(row) for row in items(rows, "rows")]
        self._fences = runs.from_rows(*np.array(spans, dtype=np.int64).reshape(-1, 3).T)
        self._recipe = self._frame = None
        table: dict[Lozenge, Fraction] = {}
        if isinstance(weights, Mapping):
            weights = [(*as_lozenge(place), weight) for place, weight in weights.items()]
        with few_notes():
            for entry in items(weights, "weights"):
                lozenge, weight = as_weight(entry, self)
                if table.setdefault(lozenge, weight) != weight:
                    raise LozengeError(f"lozenge {list(lozenge)} has two weights; keep one of them")
        self._weights = {place: w for place, w in sorted((own | table).items()) if w != 1}

    @property
    def rows(self) -> tuple[tuple[int, int, int], ...]:
        """The maximal runs (y, first x, last x), from the bottom left."""
        return tuple(zip(*(part.tolist() for part in runs.to_rows(self._fences)), strict=True))

    @property
    def weights(self) -> Mapping[Lozenge, Fraction]:
        """The weights that differ from 1."""
        return MappingProxyType(self._weights)

    @property
    def imbalance(self) -> int:
        """The number of up triangles less the number of down triangles."""
        return 2 * runs.number(self._fences, up=True) - len(self)

    def translated(self, dx: int, dy: int) -> "Region":
        """Moved by dx half edges and dy rows. dx + dy must be even."""
        dx, dy = coordinate(dx, "dx"), coordinate(dy, "dy")
        if (dx + dy) % 2:
            raise LozengeError(f"a shift by {(dx, dy)} leaves the lattice: dx + dy must be even")
        return self._with_frame(
            shifted(self, dx, dy), lambda f: f + pack(dx, dy), f"translated({dx},{dy})"
        )

    def rotated(self, sixths: int = 1) -> "Region":
        """Turned anticlockwise about the origin, by this many sixths of a full turn."""
        sixths = integer(sixths, "the number of sixths") % 6
        move = partial(runs.image, sixths=sixths, mirror=False)
        return self._with_frame(turned(self, sixths), move, f"rotated({sixths})")

    def reflected(self) -> "Region":
        """Mirrored in the vertical line x = 0."""
        move = partial(runs.image, sixths=0, mirror=True)
        return self._with_frame(turned(self, 0, mirror=True), move, "reflected()")

    def weighted(self, left: Any = 1, right: Any = 1, vertical: Any = 1) -> "Region":
        """With the weight of each lozenge position multiplied by what is given for its kind.

        That is a rational; or a periodic table, whose entry [i][j] is for the rows y = i and, along
        a row, the j-th up triangle from the line x = y; or a function of the position
        (x, y, x2, y2), or of its up triangle (x, y). A flat list is a table of one row.

        >>> count(hexagon(2).weighted(vertical="1/2")), count(hexagon(1).weighted(left=[[2], [3]]))
        (Fraction(5, 4), 5)
        """
        with few_notes():
            factors, text = weights_by_kind(self._fences, (left, right, vertical))
        for place, weight in self._weights.items():
            factors[place] = weight * factors.get(place, 1)
        recipe = None if text is None else after_call(self._recipe, f"weighted({text})")
        return from_fences(self._fences, factors, recipe, self._frame)

    def _with_frame(self, image: "Region", move: Callable[[Array], Array], call: str) -> "Region":
        """The image of a motion, given this region's frame and notation."""
        if image:
            coordinate(np.abs(runs.to_rows(image._fences)).max(), "the farthest coordinate")
        frame = self._frame and self._frame.moved(move)
        return from_fences(image._fences, image._weights, after_call(self._recipe, call), frame)

    def is_congruent(self, other: "Region") -> bool:
        """Whether a motion of the lattice takes this region, with its weights, onto `other`."""
        target = at_origin(as_region(other))
        images = (turned(self, sixths, mirror) for sixths in range(6) for mirror in (False, True))
        return len(self) == len(other) and any(at_origin(image) == target for image in images)

    def __len__(self) -> int:
        return runs.size(self._fences)

    def __bool__(self) -> bool:
        return len(self._fences) > 0

    def __iter__(self) -> Iterator[Triangle]:
        return ((x, y) for y, first, last in self.rows for x in range(first, last + 1))

    def __contains__(self, triangle: object) -> bool:
        try:
            x, y = coordinates(triangle, 2, "a triangle")
        except LozengeError:
            return False
        return bool(runs.contains(self._fences, pack(x, y)))

    def __sub__(self, other: "Region | Cut | Iterable[Region | Cut]") -> "Region":
        if not isinstance(other, Cut | Iterable) or isinstance(other, str):
            return NotImplemented
        parts, frame = list(subtrahends(other)), frame_of(self)
        if frame.joins_a_hexagon:
            with few_notes():
                for cut in (part for part in parts if isinstance(part, Cut)):
                    note_if_moved(cut, frame)
        taken = [p._fences if isinstance(p, Region) else p.triangles(frame) for p in parts]
        self._check_fit([(p, t) for p, t in zip(parts, taken, strict=True) if isinstance(p, Cut)])
        recipe = self._recipe and self._recipe.less(
            [part._recipe if isinstance(part, Region) else part for part in parts]
        )
        fences = runs.difference(self._fences, runs.union(taken))
        return from_fences(fences, self._weights, recipe, frame)

    def _check_fit(self, cuts: list[tuple[Cut, Array]]) -> None:
        """Windows and dents, each given with its triangles, must lie inside and apart."""
        cuts = [(cut, taken) for cut, taken in cuts if cut.must_fit]

        def fail(number: int) -> bool:
            sets = [taken for _, taken in cuts[:number]]
            inside = runs.intersection(runs.union(sets), self._fences)
            return runs.size(inside) < sum(map(runs.size, sets))

        if cuts and fail(len(cuts)):
            first = bisect_left(range(1, len(cuts) + 1), True, key=fail)
            earlier = [*(self._recipe.cuts if self._recipe else ()), *(c for c, _ in cuts[:first])]
            raise misfit(cuts[first][0], frame_of(self), earlier)

    def __or__(self, other: "Region") -> "Region":
        return self._join(other, "|") if isinstance(other, Region) else NotImplemented

    def __and__(self, other: "Region") -> "Region":
        return self._join(other, "&") if isinstance(other, Region) else NotImplemented

    def _join(self, other: "Region", sign: str) -> "Region":
        keep = np.logical_or if sign == "|" else np.logical_and
        region = from_fences(
            runs.combine(self._fences, other._fences, keep),
            self._weights | other._weights,
            joined(self._recipe, sign, other._recipe),
            frame_of(self).joined(frame_of(other), keep),
        )
        for place, weight in self._weights.items():
            if region._weights.get(place, weight) != weight:
                raise LozengeError(f"lozenge {list(place)} has two weights; keep one of them")
        return region

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Region):
            return NotImplemented
        return np.array_equal(self._fences, other._fences) and self._weights == other._weights

    def __hash__(self) -> int:
        return hash((self._fences.tobytes(), tuple(self._weights.items())))

    def __repr__(self) -> str:
        if self._recipe is not None:
            return str(self._recipe)
        rows = ",".join(f"[{y},{first},{last}]" for y, first, last in self.rows)
        weights = f", weights={weights_text(self)}" if self._weights else ""
        return f"Region(rows=[{rows}]{weights})"


def weights_text(region: Region) -> str:
    entries = (f'[{x},{y},{x2},{y2},"{exact(w)}"]' for (x, y, x2, y2), w in region.weights.items())
    return f"[{','.join(entries)}]"


def subtrahends(value: object) -> Iterator[Region | Cut]:
    if isinstance(value, Region | Cut):
        yield value
    elif isinstance(value, Displayed):
        raise LozengeError(f"cannot subtract {brief(value)} from triangles: {MIXED}")
    elif isinstance(value, Iterable) and not isinstance(value, str):
        for entry in value:
            yield from subtrahends(entry)
    else:
        raise LozengeError(
            f"cannot subtract {brief(value)}: a list must hold regions, windows or dents; for "
            "single triangles write Region([(x, y), ...])"
        )


# The inner interface. These are functions, so that they are no part of the public class.


def from_fences(
    fences: Array,
    weights: Mapping[Lozenge, Fraction] | None = None,
    recipe: Recipe | None = None,
    frame: Frame | None = None,
) -> Region:
    """Build from trusted parts. Weights on positions that are not inside are dropped."""
    region = Region.__new__(Region)
    region._fences, region._recipe, region._weights = fences, recipe, {}
    region._frame = frame
    if weights:
        entries = sorted(entry for entry in weights.items() if entry[1] != 1)
        places = np.array([place for place, _ in entries], dtype=np.int64).reshape(-1, 4)
        inside = runs.contains(fences, pack(places[:, ::2], places[:, 1::2])).all(axis=1)
        region._weights = dict(
            entry for entry, ok in zip(entries, np.ravel(inside), strict=True) if ok
        )
    return region


def fences_of(region: Region) -> Array:
    """Its triangles, as `runs` holds a set."""
    return region._fences


def frame_of(region: Region) -> Frame:
    return region._frame or Frame(region._fences, is_hexagon=True)


def recipe_of(region: Region) -> Recipe | None:
    """How it was built, or None. The `str` of a recipe is notation."""
    return region._recipe


def shifted(region: Region, dx: int, dy: int) -> Region:
    """As `translated`, unchecked, and forgetting how the region was built."""
    weights = {
        (x + dx, y + dy, x2 + dx, y2 + dy): weight
        for (x, y, x2, y2), weight in region.weights.items()
    }
    return from_fences(region._fences + pack(dx, dy), weights)


def turned(region: Region, sixths: int, mirror: bool = False) -> Region:
    """The image under `coordinates.turn`."""
    if sixths % 6 == 0 and not mirror:
        return region
    weights = {turn_lozenge(place, sixths, mirror): w for place, w in region.weights.items()}
    return from_fences(runs.image(region._fences, sixths, mirror), weights)


def at_origin(region: Region) -> Region:
    """Shifted so that the first triangle is (0, 0) or (1, 0)."""
    x, y = unpack(int(region._fences[0])) if region else (0, 0)
    return shifted(region, (x + y) % 2 - x, -y)


def as_region(value: object) -> Region:
    """`value`, which must be a Region."""
    if isinstance(value, Region):
        return value
    cure = "; parse(text) reads notation and load(path) a file" if isinstance(value, str) else ""
    if isinstance(value, Displayed):
        cure = "; this is only for regions of triangles"
    raise LozengeError(f"expected a Region, not {brief(value)}{cure}")


def unit_runs(given: object, noun: str) -> list[tuple[int, int, int]]:
    """Check triangles or cells (x, y), and give each as a run of its own."""
    if isinstance(given, Displayed):
        raise LozengeError(f"expected {noun}s (x, y), not {brief(given)}; list them")
    if isinstance(given, Mapping):
        warn(f"the keys of the dict are taken as the {noun}s, and its values are ignored")
    places = (coordinates(place, 2, f"a {noun} (x, y)") for place in items(given, f"{noun}s"))
    return [(y, x, x) for x, y in places]


def as_run(value: Any) -> tuple[int, int, int]:
    """Check one run (y, first x, last x)."""
    y, first, last = coordinates(value, 3, "a run [y, first_x, last_x]")
    if first > last:
        raise LozengeError(f"the run {[y, first, last]} ends before it starts; swap its two ends")
    return y, first, last


def as_position(value: Any, region: Region) -> Lozenge:
    """Check a lozenge that must lie in `region`."""
    lozenge = as_lozenge(value)
    for triangle in (lozenge[:2], lozenge[2:]):
        if triangle not in region:
            raise LozengeError(
                f"lozenge {list(lozenge)} is not in the region, which lacks triangle {triangle}; "
                "choose a position inside it"
            )
    return lozenge


def as_weight(entry: Any, region: Region) -> tuple[Lozenge, Fraction]:
    """Check one row (x, y, x2, y2, weight) of the weights of `region`."""
    if not isinstance(entry, list | tuple) or len(entry) != 5:
        raise LozengeError(f'a weight must look like [x, y, x2, y2, "1/2"], not {brief(entry)}')
    weight = as_amount(entry[4])
    return as_position(entry[:4], region), weight
