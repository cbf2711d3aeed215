"""The sampler for all the lozenge tilings of a region, with q and fixed lozenges."""

from fractions import Fraction

import numpy as np

from lozenge.base.errors import LozengeError
from lozenge.counting.question import Question
from lozenge.counting.support import reason_for_none
from lozenge.lattice.coordinates import as_pairs
from lozenge.lattice.region import fences_of, without
from lozenge.lattice.subjects import from_kinds
from lozenge.lattice.topology import pieces
from lozenge.lattice.triangular.geometry import TRIANGLES, up_triangles
from lozenge.lattice.triangular.matching import split_cost
from lozenge.lattice.triangular.region import Region
from lozenge.sampling.lozenges.routes import (
    Route,
    by_shuffling,
    choose,
    combined,
    least_cost,
    outruns_coupling,
)
from lozenge.sampling.sampler import CURE, WORK, Draw, Sampler

_NAMES = ("shuffling", "cuts", "coupling", "determinantal")
_SLOW_TO_SPLIT = 0.5  # seconds; past this, hopeless work is refused before the region is split


def _route(region: Region, q: Fraction, method: str) -> Route | None:
    """None if the region has no tiling."""
    if region.imbalance:
        return None
    route = by_shuffling(region, q) if method in ("auto", "shuffling") else None
    if route and (q == 1 or method == "shuffling" or outruns_coupling(region, q, route)):
        return route
    if method == "shuffling":
        raise LozengeError("shuffling is for hexagons with no holes or weights; use method auto")
    if split_cost(region).seconds > _SLOW_TO_SPLIT:
        least_cost(region, q, method).check(WORK, CURE)
    parts = []
    for piece in pieces(region):
        chosen = choose(piece, q, method)
        if chosen is None:
            return None
        parts.append((piece, chosen))
    return combined(region, parts)


def _around_fixed(question: Question, region: Region, method: str) -> Route | None:
    rest, weight = without(region, question.fixed)
    if not weight:
        return None
    ups = up_triangles(fences_of(region))
    kinds = np.zeros(len(ups), dtype=np.uint8)
    fixed_ups, fixed_kinds = TRIANGLES.sides_between(*as_pairs(question.fixed).T)
    kinds[np.searchsorted(ups, fixed_ups)] = fixed_kinds
    route = _route(rest, question.q, method)
    return route and combined(region, [(rest, route)], kinds)


def lozenge_sampler(question: Question, region: Region, method: str) -> Sampler:
    """For the region `question.for_paths`."""
    if question.fixed_was_given:
        route = _around_fixed(question, region, method)
    else:
        route = _route(region, question.q, method)
    if route is None:
        raise question.no_tiling(reason_for_none(question))

    def prepare() -> Draw:
        kinds = route.prepare()
        return lambda source, step, origin: from_kinds(region, kinds(source, step), origin)

    used = "+".join(name for name in _NAMES if name in route.methods) or "forced"
    return Sampler(used, route.effort.cost, prepare)
