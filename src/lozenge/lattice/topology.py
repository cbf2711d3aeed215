"""The connected pieces of a region, and its holes."""

from fractions import Fraction

import numpy as np

from lozenge.algebra.arrays import Array, progressions
from lozenge.graphs.digraphs import connected
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Tile, pack
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.region import SomeRegion, fences_of, lattice_of, like


def _run_labels(lattice: Lattice, fences: Array) -> Array:
    """For each run, the number of its piece. Cells connect through sides, not corners."""
    bottoms, tops = lattice.spans(fences)
    lower, upper = _overlapping(tops, bottoms, by=1)
    return connected(lower, upper, len(fences) // 2)


def _overlapping(tops: Array, bottoms: Array, by: int) -> tuple[Array, Array]:
    r"""The pairs of runs in which the top of one overlaps the bottom of the other by this much.

    A run meets the lattice line under it, and the line over it, in a closed span of points:

        tops[i, 0] ________ tops[i, 1]
                   \  /\  /\
                    \/__\/__\
        bottoms[i, 0]        bottoms[i, 1]

    The spans on one line are sorted, so the runs over a given run that it meets are consecutive.
    """
    first_met = np.searchsorted(bottoms[:, 1], tops[:, 0] + by)
    number_met = np.maximum(np.searchsorted(bottoms[:, 0], tops[:, 1] - by, "right") - first_met, 0)
    lower, upper = np.repeat(np.arange(len(tops)), number_met), progressions(first_met, number_met)
    long_enough = (np.diff(tops)[lower, 0] >= by) & (np.diff(bottoms)[upper, 0] >= by)
    return lower[long_enough], upper[long_enough]


def _split(fences: Array, labels: Array) -> list[Array]:
    order = np.argsort(labels, kind="stable")
    groups = np.split(fences.reshape(-1, 2)[order], np.flatnonzero(np.diff(labels[order])) + 1)
    return [group.ravel() for group in groups if len(group)]


def with_weights_of(region: SomeRegion, parts: list[Array]) -> list[SomeRegion]:
    """Disjoint parts of a region, as regions. Each weight is looked at once."""
    weights: list[dict[Tile, Fraction]] = [{} for _ in parts]
    if region.weights and parts:
        starts = np.concatenate([fences[::2] for fences in parts])
        owners = np.repeat(np.arange(len(parts)), [len(fences) // 2 for fences in parts])
        order, places = np.argsort(starts), np.array(list(region.weights))
        run = np.searchsorted(starts[order], pack(places[:, 0], places[:, 1]), "right") - 1
        for owner, (place, weight) in zip(owners[order][run], region.weights.items(), strict=True):
            weights[owner][place] = weight
    return [like(region, part, own) for part, own in zip(parts, weights, strict=True)]


def pieces(region: SomeRegion) -> list[SomeRegion]:
    """The connected components, islands included."""
    parts = _split(fences_of(region), _run_labels(lattice_of(region), fences_of(region)))
    return with_weights_of(region, parts)


def holes(region: SomeRegion) -> list[SomeRegion]:
    """What each piece of the region surrounds, islands filled in.

    Missing cells that meet at a corner belong to one hole, since no cycle of tile
    positions passes between them. For the same reason a hole that touches the outside is none.
    """
    return [like(region, hole) for hole in holes_in(lattice_of(region), fences_of(region))]


def holes_in(lattice: Lattice, fences: Array) -> list[Array]:
    """The same for a set."""
    parts = _split(fences, _run_labels(lattice, fences))
    return [hole for piece in parts for hole in _holes(lattice, piece)]


def surroundings(fences: Array) -> Array:
    """What a box around the set holds besides it. The margin keeps the outside in one piece."""
    y, first, last = runs.to_rows(fences)
    rows = np.arange(y[0] - 1, y[-1] + 2)
    left, right = np.full(len(rows), first.min() - 3), np.full(len(rows), last.max() + 3)
    return runs.difference(runs.from_rows(rows, left, right), fences)


def _touching(lattice: Lattice, fences: Array) -> tuple[Array, Array]:
    """The pairs of runs that share a point, if only a corner."""
    bottoms, tops = lattice.spans(fences)
    lower, upper = _overlapping(tops, bottoms, by=0)
    # Two runs of one row that are one triangle apart meet at its tip.
    left = np.flatnonzero((bottoms[1:, 0] == bottoms[:-1, 1]) | (tops[1:, 0] == tops[:-1, 1]))
    return np.concatenate([lower, left]), np.concatenate([upper, left + 1])


def _holes(lattice: Lattice, fences: Array) -> list[Array]:
    """The parts of a piece's surroundings, but for the outside, which holds their first run."""
    gaps = surroundings(fences)
    labels = connected(*_touching(lattice, gaps), len(gaps) // 2)
    enclosed = labels != labels[0]
    return _split(gaps.reshape(-1, 2)[enclosed].ravel(), labels[enclosed])
