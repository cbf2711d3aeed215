"""Random tilings that have some given lozenges, or a hole at a given height."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact
from lozenge.base.errors import LozengeError, integer, items
from lozenge.base.limits import Cost
from lozenge.base.progress import Step
from lozenge.lattice.coordinates import pack
from lozenge.lattice.region import as_position, fences_of, without
from lozenge.lattice.triangular.geometry import kind_of, up_triangles
from lozenge.lattice.triangular.matching import why_untileable
from lozenge.lattice.triangular.region import Region
from lozenge.sampling.lozenges.routes import Route, combined
from lozenge.sampling.randomness import Source
from lozenge.statistics.heights import HoleHeight


@dataclass(frozen=True)
class Given:
    """What every sample must have."""

    fixed: Iterable[Sequence[int]] | None = None
    height: int | None = None
    hole: Sequence[int] | None = None

    def __post_init__(self) -> None:
        if self.hole is not None and self.height is None:
            raise LozengeError("a hole is named to fix its height; give the height too")
        if self.fixed is not None and self.height is not None:
            raise LozengeError("fixed lozenges and a fixed height do not go together; give one")

    def __bool__(self) -> bool:
        return self.fixed is not None or self.height is not None

    def route(self, region: Region, router: Callable[[Region], Route], force: bool) -> Route:
        if self.height is None:
            return _with_lozenges(region, list(items(self.fixed, "the fixed lozenges")), router)
        hole = HoleHeight(region, self.hole)
        return _at_height(hole, integer(self.height, "the height"), router, force)


def _with_lozenges(region: Region, given: list[Any], router: Callable[[Region], Route]) -> Route:
    single = bool(given) and not isinstance(given[0], Iterable)
    places = sorted({as_position(place, region) for place in ([given] if single else given)})
    rest, weight = without(region, places)
    if len(rest) != len(region) - 2 * len(places) or not weight:
        raise LozengeError("the fixed lozenges overlap, or one has weight 0; fix fewer")
    if reason := why_untileable(rest):
        raise LozengeError(f"no tiling has the fixed lozenges: without them, {reason}")
    ups, route = up_triangles(fences_of(region)), router(rest)
    kinds = np.zeros(len(ups), dtype=np.uint8)
    for place in places:
        kinds[np.searchsorted(ups, pack(*place[:2]))] = kind_of(place)
    return combined(region, [(rest, route)], kinds)


def _likely_tilt(chances: list[Exact], height: int) -> tuple[Fraction, float]:
    """The mildest power of 2 that, as a weight on each cube of height, makes this height common.

    Also how common. The choice affects only the time: the tilings of one height share the factor.
    """
    logs = np.array([math.log2(p.numerator) - math.log2(p.denominator) for p in chances])
    away, reach = np.arange(len(logs)) - height, int(np.abs(np.diff(logs)).max(initial=0)) + 2
    powers = np.array(sorted(range(-reach, reach + 1), key=abs))
    shares = np.exp2(logs[height] - np.logaddexp2.reduce(logs + powers[:, None] * away, axis=1))
    chosen = int(np.argmax(shares >= shares.max() / 4))
    return Fraction(2) ** int(powers[chosen]), float(shares[chosen])


def _at_height(
    hole: HoleHeight, height: int, router: Callable[[Region], Route], force: bool
) -> Route:
    """Whole exact samples are drawn until one has the height."""
    if not 0 <= height <= hole.highest:
        raise LozengeError(f"the hole has no height {height}; choose from 0 to {hole.highest}")
    tilt, share = _likely_tilt(hole.distribution(force), height)
    route = router(hole.tilted(tilt))

    def prepare() -> Callable[[Source, Step], Array]:
        draw = route.prepare()

        def until_right(source: Source, step: Step) -> Array:
            tries = (draw(source.under(f"try {i}"), step) for i in itertools.count())
            return next(kinds for kinds in tries if hole.of(kinds) == height)

        return until_right

    return Route(route.methods, Cost(route.cost.seconds / share, route.cost.memory), prepare)
