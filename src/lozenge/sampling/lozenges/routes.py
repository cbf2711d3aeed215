"""The ways to sample a region, their costs, and the choice among them.

The choice rests on the region alone, and is made before any coin is tossed. To change method or
seed after a timeout would favour the tilings that come quickly.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import warn
from lozenge.base.limits import MAX_SECONDS, Cost
from lozenge.base.progress import Step
from lozenge.counting.paths.directions import Direction
from lozenge.lattice.coordinates import pack, unpack
from lozenge.lattice.region import fences_of, turned
from lozenge.lattice.topology import pieces
from lozenge.lattice.triangular.axial import read_hexagon
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.lattice.triangular.geometry import OFFSETS, kind_of, turn, turn_lozenge, up_triangles
from lozenge.lattice.triangular.hexagon_paths import kinds_of_steps
from lozenge.lattice.triangular.matching import split, split_cost
from lozenge.lattice.triangular.peeling import peel
from lozenge.lattice.triangular.region import Region, from_fences
from lozenge.lattice.volume import tilted
from lozenge.sampling.lozenges.determinantal import RowSampler, determinantal_cost
from lozenge.sampling.lozenges.mixing import barrier, expected_sweeps, slowdown
from lozenge.sampling.lozenges.packed_points import PackedPoints
from lozenge.sampling.randomness import Source

Draw = Callable[[Source, Step], Array]
"""It gives the kinds of one random tiling."""

CURE = "use a smaller region"

# Coupling a piece as it stands is what release 0.1.0 did. It is kept, and with it every seed's
# tiling, unless it is this many times slower than the best way; the second factor holds for work
# that nobody waits for.
_TOLERATED, _TOLERATED_IF_QUICK, _QUICK_SECONDS = 5.0, 30.0, 0.25
_RISKY_BARRIER = 12.0


@dataclass(frozen=True)
class Route:
    """One way to sample one region."""

    methods: frozenset[str]
    cost: Cost
    prepare: Callable[[], Draw]
    """Does the work that all samples share."""


def _route(method: str, cost: Cost, prepare: Callable[[], Draw]) -> Route:
    return Route(frozenset(method.split("+")), cost, prepare)


def _seconds(route: Route) -> float:
    """For ranking: what does not fit in memory comes last."""
    return route.cost.seconds + (0 if route.cost.within_limits else MAX_SECONDS)


def _turned_back(route: Route, direction: Direction) -> Route:
    """From a route for `direction.upright`, one for `direction.region`."""
    if not direction.sixths:
        return route

    def prepare() -> Draw:
        draw = route.prepare()
        ups = up_triangles(fences_of(direction.upright))
        order = np.argsort(pack(*turn(*unpack(ups), -direction.sixths)))
        images = [turn_lozenge((1, 0, 1 + dx, dy), -direction.sixths) for dx, dy in OFFSETS]
        kinds = np.array([kind_of(image) for image in images], dtype=np.uint8)
        return lambda source, step: kinds[draw(source, step)[order]]

    return Route(route.methods, route.cost, prepare)


def combined(
    region: Region, parts: list[tuple[Region, Route]], forced: Array | None = None
) -> Route:
    """Independent parts together. `forced` has a kind for each up triangle that is in none."""

    def prepare() -> Draw:
        ups = up_triangles(fences_of(region))
        places = [np.searchsorted(ups, up_triangles(fences_of(p))) for p, _ in parts]
        draws = [route.prepare() for _, route in parts]

        def draw(source: Source, step: Step) -> Array:
            kinds = np.empty(len(ups), np.uint8) if forced is None else forced.astype(np.uint8)
            for i, one in enumerate(draws):
                kinds[places[i]] = one(source.under(i), step)
            return kinds

        return draw

    methods = frozenset[str]().union(*(route.methods for _, route in parts))
    return Route(methods, sum((route.cost for _, route in parts), Cost(0)), prepare)


def by_shuffling(region: Region, q: Fraction) -> Route | None:
    shape = read_hexagon(region)
    if shape is None or shape.windows:
        return None
    from lozenge.sampling.lozenges.shuffling import shuffled_steps, shuffling_cost

    sides = shape.outline.abc

    def draw(source: Source, step: Step) -> Array:
        return kinds_of_steps(region, shuffled_steps(*sides, source, step, q))

    return _route("shuffling", shuffling_cost(*sides), lambda: draw)


def _by_rows(region: Region, q: Fraction) -> Route:
    def cost(direction: Direction) -> Cost:
        tilt = abs(math.log2(q.numerator) - math.log2(q.denominator))
        return determinantal_cost(direction, tilt * direction.rows * direction.abreast)

    best = min(Direction.all(region), key=lambda direction: cost(direction).seconds)

    def prepare() -> Draw:
        return RowSampler(best.upright if q == 1 else tilted(best.upright, q)).draw

    return _turned_back(_route("determinantal", cost(best), prepare), best)


class _Coupling:
    """The routes by coupling from the past for one connected region."""

    def __init__(self, region: Region, q: Fraction) -> None:
        self.region, self.q = region, q
        self.sweeps = expected_sweeps(region, q) * slowdown(region, q)

    def least_cost(self, direction: Direction) -> Cost:
        """Without the cuts, which take a pass over the area to find."""
        from lozenge.sampling.lozenges.flips import coupling_cost

        bare = turned(from_fences(fences_of(self.region)), direction.sixths)
        return coupling_cost(bare, self.sweeps, self.q != 1 or bool(self.region.weights))

    def route(self, direction: Direction) -> Route:
        from lozenge.sampling.lozenges.flips import FlipSampler, cuts_cost

        region, cost = direction.upright, self.least_cost(direction)
        points = PackedPoints(LozengeDual(region))
        cut = points.cuts()
        if len(cut):
            cost += cuts_cost(region, self.q, len(cut))

        def prepare() -> Draw:
            if barrier(region, self.q) > _RISKY_BARRIER and cost.seconds > _QUICK_SECONDS:
                warn(
                    "with these weights the time of coupling from the past has no known bound; let "
                    "it finish, as keeping only the seeds that end early gives a biased sample"
                )
            return FlipSampler(region, self.q, points, cut).draw

        method = "cuts+coupling" if len(cut) else "coupling"
        return _turned_back(_route(method, cost, prepare), direction)


def _options(block: Region, q: Fraction, method: str) -> Iterator[tuple[Cost, Callable[[], Route]]]:
    """For each way: a lower bound on its cost, and the function that works the route out."""
    ready = [by_shuffling(block, q)] if method == "auto" else []
    if method != "coupling":
        ready.append(_by_rows(block, q))
    for route in filter(None, ready):
        yield route.cost, partial(replace, route)
    if method != "determinantal":
        coupling = _Coupling(block, q)
        for direction in Direction.all(block):
            yield coupling.least_cost(direction), partial(coupling.route, direction)


def _cheapest(block: Region, q: Fraction, method: str) -> Route:
    options = sorted(
        _options(block, q, method), key=lambda o: (not o[0].within_limits, o[0].seconds)
    )
    best = options[0][1]()
    for bound, work_out in options[1:]:
        if bound.seconds < _seconds(best) and bound.within_limits:
            best = min(best, work_out(), key=_seconds)
    return best


def least_cost(region: Region, q: Fraction, method: str) -> Cost:
    """A bound that is quick to find at any size, so that absurd work is refused at once."""
    total = split_cost(region)
    for piece in pieces(peel(region).core):
        costs = (cost for cost, _ in _options(piece, q, method))
        total += min(costs, key=lambda cost: (not cost.within_limits, cost.seconds))
    return total


def _tolerated(piece: Region, best: Route) -> float:
    seconds = _seconds(best) + split_cost(piece).seconds + 1e-4
    return max(_TOLERATED * seconds, min(_TOLERATED_IF_QUICK * seconds, _QUICK_SECONDS))


def outruns_coupling(region: Region, q: Fraction, route: Route) -> bool:
    """Whether coupling would take so long that nobody minds losing the tilings of their seeds."""
    seconds = _Coupling(region, q).least_cost(Direction(region)).seconds
    return seconds > max(_TOLERATED * route.cost.seconds, _QUICK_SECONDS)


def choose(piece: Region, q: Fraction, method: str) -> Route | None:
    """The route for one connected region, or None if it has no tiling."""
    parts = split(piece)
    if parts is None:
        return None
    best = combined(piece, [(b, _cheapest(b, q, method)) for b in parts.blocks], parts.kinds)
    if method == "determinantal":
        return best
    tolerated = _tolerated(piece, best)
    coupling, upward = _Coupling(piece, q), Direction(piece)
    if coupling.least_cost(upward).seconds <= tolerated:
        as_it_stands = coupling.route(upward)
        if _seconds(as_it_stands) <= tolerated:
            return as_it_stands
    return best
