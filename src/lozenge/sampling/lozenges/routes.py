"""The ways to sample a region, the effort of each, and the choice among them.

The choice rests on the region alone, and is made before any coin is tossed. To change method or
seed after a timeout would favour the tilings that come quickly.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import warn
from lozenge.base.limits import Cost
from lozenge.base.progress import Step
from lozenge.counting.paths.directions import Direction
from lozenge.lattice.region import fences_of, turned
from lozenge.lattice.topology import pieces
from lozenge.lattice.triangular.axial import read_hexagon
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.lattice.triangular.geometry import (
    OFFSETS,
    TRIANGLES,
    kind_of,
    turn_lozenge,
    up_triangles,
)
from lozenge.lattice.triangular.hexagon_paths import kinds_of_steps
from lozenge.lattice.triangular.matching import split
from lozenge.lattice.triangular.peeling import peel
from lozenge.lattice.triangular.region import Region, from_fences
from lozenge.lattice.volume import tilted
from lozenge.sampling.lozenges import effort
from lozenge.sampling.lozenges.determinantal import RowSampler
from lozenge.sampling.lozenges.effort import NO_EFFORT, Effort
from lozenge.sampling.lozenges.mixing import barrier, expected_sweeps, slowdown
from lozenge.sampling.lozenges.packed_points import PackedPoints
from lozenge.sampling.randomness import Source

DrawKinds = Callable[[Source, Step], Array]
"""It gives the kinds of one random tiling."""

# Coupling a piece as it stands is what release 0.1.0 did. It is kept, and with it every seed's
# tiling, unless it is this many times slower than the best way; the second factor holds for work
# that is quick anyway. These are frozen, as all in `effort` is.
_TOLERATED, _TOLERATED_IF_QUICK, _QUICK = 5.0, 30.0, 0.25
_RISKY_BARRIER = 12.0


@dataclass(frozen=True)
class Route:
    """One way to sample one region."""

    methods: frozenset[str]
    effort: Effort
    prepare: Callable[[], DrawKinds]
    """Does the work that all samples share."""


def _route(method: str, needed: Effort, prepare: Callable[[], DrawKinds]) -> Route:
    return Route(frozenset(method.split("+")), needed, prepare)


def _turned_back(route: Route, direction: Direction) -> Route:
    """From a route for `direction.upright`, one for `direction.region`."""
    if not direction.sixths:
        return route

    def prepare() -> DrawKinds:
        draw = route.prepare()
        ups = up_triangles(fences_of(direction.upright))
        order = np.argsort(TRIANGLES.turned_keys(ups, -direction.sixths))
        images = [turn_lozenge((1, 0, 1 + dx, dy), -direction.sixths) for dx, dy in OFFSETS]
        kinds = np.array([kind_of(image) for image in images], dtype=np.uint8)
        return lambda source, step: kinds[draw(source, step)[order]]

    return Route(route.methods, route.effort, prepare)


def combined(
    region: Region, parts: list[tuple[Region, Route]], forced: Array | None = None
) -> Route:
    """Independent parts together. `forced` has a kind for each up triangle that is in none."""

    def prepare() -> DrawKinds:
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
    return Route(methods, sum((route.effort for _, route in parts), NO_EFFORT), prepare)


def by_shuffling(region: Region, q: Fraction) -> Route | None:
    shape = read_hexagon(region)
    if shape is None or shape.windows:
        return None
    from lozenge.sampling.lozenges.shuffling import shuffled_steps

    sides = shape.outline.abc

    def draw(source: Source, step: Step) -> Array:
        return kinds_of_steps(region, shuffled_steps(*sides, source, step, q))

    return _route("shuffling", effort.shuffling(*sides), lambda: draw)


def _by_rows(region: Region, q: Fraction) -> Route:
    best = min(Direction.all(region), key=lambda paths: effort.determinantal(paths, q).time)

    def prepare() -> DrawKinds:
        return RowSampler(best.upright if q == 1 else tilted(best.upright, q)).draw

    return _turned_back(_route("determinantal", effort.determinantal(best, q), prepare), best)


class _Coupling:
    """The routes by coupling from the past for one connected region."""

    def __init__(self, region: Region, q: Fraction) -> None:
        self.region, self.q = region, q
        self.sweeps = expected_sweeps(region, q) * slowdown(region, q)

    def least_effort(self, direction: Direction) -> Effort:
        """Without the cuts, which take a pass over the area to find."""
        bare = turned(from_fences(fences_of(self.region)), direction.sixths)
        return effort.coupling(bare, self.sweeps, self.q != 1 or bool(self.region.weights))

    def route(self, direction: Direction) -> Route:
        from lozenge.sampling.lozenges.flips import FlipSampler, cuts_effort

        region, needed = direction.upright, self.least_effort(direction)
        points = PackedPoints(LozengeDual(region))
        cut = points.cuts()
        if len(cut):
            needed += cuts_effort(region, self.q, len(cut))

        def prepare() -> DrawKinds:
            if barrier(region, self.q) > _RISKY_BARRIER and needed.time > _QUICK:
                warn(
                    "with these weights the time of coupling from the past has no known bound; let "
                    "it finish, as keeping only the seeds that end early gives a biased sample"
                )
            return FlipSampler(region, self.q, points, cut).draw

        method = "cuts+coupling" if len(cut) else "coupling"
        return _turned_back(_route(method, needed, prepare), direction)


class _Option(NamedTuple):
    """A way to sample: a lower bound on its effort, and the function that works the route out."""

    bound: Effort
    work_out: Callable[[], Route]


def _options(block: Region, q: Fraction, method: str) -> list[_Option]:
    """The most promising first."""
    ready = [by_shuffling(block, q)] if method == "auto" else []
    if method != "coupling":
        ready.append(_by_rows(block, q))
    options = [_Option(route.effort, partial(replace, route)) for route in ready if route]
    if method != "determinantal":
        coupling = _Coupling(block, q)
        for direction in Direction.all(block):
            bound = coupling.least_effort(direction)
            options.append(_Option(bound, partial(coupling.route, direction)))
    return sorted(options, key=lambda option: (not option.bound.is_feasible, option.bound.time))


def _easiest(block: Region, q: Fraction, method: str) -> Route:
    first, *others = _options(block, q, method)
    best = first.work_out()
    for bound, work_out in others:
        if bound.time < best.effort.rank and bound.is_feasible:
            best = min(best, work_out(), key=lambda route: route.effort.rank)
    return best


def least_cost(region: Region, q: Fraction, method: str) -> Cost:
    """A bound that is quick to find at any size, so that absurd work is refused at once."""
    bounds = (_options(piece, q, method)[0].bound for piece in pieces(peel(region).core))
    return sum(bounds, effort.splitting(region)).cost


def _tolerated(piece: Region, best: Route) -> float:
    time = best.effort.rank + effort.splitting(piece).time + 1e-4
    return max(_TOLERATED * time, min(_TOLERATED_IF_QUICK * time, _QUICK))


def outruns_coupling(region: Region, q: Fraction, route: Route) -> bool:
    """Whether coupling would take longer than is tolerated, beside this route."""
    time = _Coupling(region, q).least_effort(Direction(region)).time
    return time > max(_TOLERATED * route.effort.time, _QUICK)


def choose(piece: Region, q: Fraction, method: str) -> Route | None:
    """The route for one connected region, or None if it has no tiling."""
    parts = split(piece)
    if parts is None:
        return None
    best = combined(piece, [(b, _easiest(b, q, method)) for b in parts.blocks], parts.kinds)
    if method == "determinantal":
        return best
    tolerated = _tolerated(piece, best)
    coupling, upward = _Coupling(piece, q), Direction(piece)
    if coupling.least_effort(upward).time <= tolerated:
        as_it_stands = coupling.route(upward)
        if as_it_stands.effort.rank <= tolerated:
            return as_it_stands
    return best
