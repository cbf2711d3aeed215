"""The path determinant in balls, eliminated row by row from the top down.

Every hole adds sources and sinks to the matrix of paths, but only so many paths cross any one row.
This sweep holds a column for just those. Its invariant, for the matrix V of a row: if the paths
cross the row at the triangles S, then all that lies above weighs

    |det V[S]| times the product of the pivots taken above.

A sink adds a column. A source is a triangle that S must hold, so its row of V is a pivot row, and
one column goes.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from flint import arb

from lozenge.algebra.arrays import Array, objects
from lozenge.counting.paths.network import Crossing, Network


class Imprecise(Exception):
    """The balls have grown too wide. Try again with more precision."""


@dataclass(frozen=True)
class Level:
    """One row of the region. Its triangles are numbered from its own start."""

    crossing: Crossing
    downs: Array
    """V for the down triangles, and then a row of zeros for a missing one to read."""
    weights: Array
    """By up triangle, then LEFT or RIGHT: the signed weight of that step."""
    pivots: list[arb]


def _without_source(matrix: Array, source: int) -> tuple[Array, arb]:
    row = matrix[source]
    column = max(range(len(row)), key=lambda j: row[j].abs_lower())
    if row[column].contains(0):
        raise Imprecise
    rest = np.delete(matrix, column, axis=1)
    ratios = rest[source] / row[column]
    used = np.flatnonzero([not entry.is_zero() for entry in matrix[:, column]])
    rest[used] -= np.outer(matrix[used, column], ratios)
    return rest, row[column]


def levels(network: Network) -> Iterator[Level]:
    """The rows of a region that has a tiling, from the top down, at the working precision."""
    zero, one = arb(0), arb(1)
    ups = np.empty((0, 0), dtype=object)
    for crossing in network.rows(backward=True):
        linked = np.flatnonzero(crossing.links >= 0)
        paths = ups.shape[1]
        downs = np.full((len(crossing.links) + 1, paths + len(crossing.seeds)), zero, dtype=object)
        downs[linked, :paths] = ups[crossing.links[linked]]
        for column, (sink, _) in enumerate(crossing.seeds, paths):
            downs[sink, column] = one
        steps = [downs[feeder] for feeder in crossing.feeders]
        weights = np.full((len(steps[0]), 2), one, dtype=object)
        for kind, places, integers in crossing.weighted:
            weights[places, kind] = objects([arb(weight) for weight in integers])
            steps[kind][places] *= weights[places, kind][:, None]
        ups, pivots = steps[0] + steps[1], []
        for source in np.flatnonzero(network.below[crossing.outputs] < 0).tolist():
            ups, pivot = _without_source(ups, source)
            pivots.append(pivot)
        yield Level(crossing, downs, weights, pivots)
