"""Finding one tiling, saying why there is none, and the lozenges that every tiling has."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost
from lozenge.base.words import plural
from lozenge.graphs.digraphs import digraph
from lozenge.graphs.methods.bipartite import UNMATCHED, match, rivals
from lozenge.graphs.methods.forced import blocks
from lozenge.lattice import runs
from lozenge.lattice.coordinates import unpack
from lozenge.lattice.dual import weight_of
from lozenge.lattice.region import fences_of, without
from lozenge.lattice.topology import pieces, with_weights_of
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.lattice.triangular.geometry import STEPS, TRIANGLES, Lozenge, up_triangles
from lozenge.lattice.triangular.peeling import NOT_PEELED, peel, peeled_kinds
from lozenge.lattice.triangular.region import Region, as_region


def _excess(imbalance: int) -> str:
    more, fewer = ("up", "down") if imbalance > 0 else ("down", "up")
    return f"{plural(abs(imbalance), f'more {more} triangle')} than {fewer}"


def why_untileable(region: Region) -> str | None:
    """The reason why a region has no tiling of positive weight, or None if it has one."""
    if as_region(region).imbalance:
        return _excess(region.imbalance)
    for piece in pieces(region):
        if piece.imbalance:
            return (
                f"the piece that holds triangle {next(iter(piece))} has {_excess(piece.imbalance)}"
            )
    if split(region):
        return None
    dual = LozengeDual(region)
    kinds = dual.largest_matching()
    if 0 in region.weights.values() and UNMATCHED not in match(dual.beside, len(dual.downs)):
        return "every tiling uses a lozenge of weight 0"
    from scipy.sparse.csgraph import breadth_first_order

    # Hall's obstruction: all that alternating paths reach from an unmatched triangle.
    start = int(np.argmax(kinds == UNMATCHED))
    arcs = rivals(dual.partner, len(dual.downs), kinds)
    crowd = len(breadth_first_order(digraph(*arcs, len(kinds)), start)[0])
    return (
        f"a group of {crowd} up triangles that holds {unpack(int(dual.ups[start]))} can pair with "
        f"only {plural(crowd - 1, 'down triangle')}"
    )


def no_tiling(region: Region) -> LozengeError:
    """The error for work that needs a tiling, on a region that has none."""
    return LozengeError(f"the region has no tiling: {why_untileable(region)}")


@dataclass(frozen=True)
class Split:
    """A region as its forced lozenges, and blocks that are tiled independently of each other."""

    ups: Array
    kinds: Array
    """For each of `ups`, the kind of its forced lozenge, or NOT_PEELED if it lies in a block."""
    weight: Fraction
    """That of the forced lozenges."""
    blocks: list[Region]

    @property
    def forced(self) -> list[Lozenge]:
        known = self.kinds != NOT_PEELED
        return TRIANGLES.tiles(self.ups[known], self.kinds[known])


def split(region: Region) -> Split | None:
    """The finest such split, or None if there is no tiling. It costs a matching of the core."""
    peeled = peel(region)
    if region.imbalance or not peeled.weight:
        return None
    dual = LozengeDual(peeled.core)
    matching = dual.largest_matching()
    if UNMATCHED in matching:
        return None
    labels = blocks(*rivals(dual.partner, len(dual.downs), matching), len(matching))
    alone = np.bincount(labels)[labels] == 1
    ups = up_triangles(fences_of(region))
    kinds = peeled_kinds(peeled.strips, ups)
    kinds[np.searchsorted(ups, dual.ups[alone])] = matching[alone]
    free = np.flatnonzero(~alone)
    free = free[np.argsort(labels[free], kind="stable")]
    cells = np.stack([dual.ups[free], dual.ups[free] + STEPS[matching[free]]], axis=1)
    groups = np.split(cells, np.flatnonzero(np.diff(labels[free])) + 1) if len(free) else []
    parts = sorted((runs.from_keys(group.ravel()) for group in groups), key=lambda part: part[0])
    return Split(ups, kinds, weight_of(region, ups, kinds), with_weights_of(peeled.core, parts))


def split_cost(region: Region) -> Cost:
    """Fitted to hexagons of sides 50 to 400."""
    return Cost(1e-9 * len(region) ** 1.5, 250 * len(region))


def forced_lozenges(region: Region) -> list[Lozenge]:
    """The lozenges that occur in every tiling: those on no alternating cycle.

    >>> forced_lozenges(hexagon(2, 1, 0))
    [(1, 0, 2, 0), (3, 0, 4, 0)]
    """
    parts = split(as_region(region))
    if parts is None:
        raise no_tiling(region)
    return parts.forced


def remove_forced(region: Region) -> tuple[Region, Exact]:
    """The region less its forced lozenges, and the product of the weights that they carried.

    >>> rest, weight = remove_forced(R(l=[2], q=[4], x=1))
    >>> weight, weight * count(rest) == count(R(l=[2], q=[4], x=1))
    (Fraction(1, 2), True)
    """
    return without(region, forced_lozenges(region))
