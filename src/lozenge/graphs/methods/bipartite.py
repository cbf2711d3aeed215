"""Matchings of a bipartite graph of small degree.

`partner[u, slot]` is a neighbour of the left vertex u, or -1. A matching gives each left vertex
the slot that it uses, or UNMATCHED.
"""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.graphs.digraphs import digraph

UNMATCHED = 255


def largest_matching(left: Array, right: Array, lefts: int, rights: int) -> Array:
    """Which of the distinct edges (left[i], right[i]) a largest matching uses."""
    from scipy.sparse.csgraph import maximum_flow

    if not len(left):
        return np.zeros(0, dtype=bool)
    # Dinic's algorithm. SciPy's own bipartite matching is far slower on lattices.
    source, sink = lefts + rights, lefts + rights + 1
    tails = np.concatenate([left, np.full(lefts, source), lefts + np.arange(rights)])
    heads = np.concatenate([lefts + right, np.arange(lefts), np.full(rights, sink)])
    flow = maximum_flow(digraph(tails, heads, sink + 1), source, sink, method="dinic").flow
    return np.asarray(flow[left, lefts + right]).ravel() > 0


def match(partner: Array, rights: int) -> Array:
    """A largest matching, in a graph with this many right vertices."""
    left, slot = np.nonzero(partner >= 0)
    used = largest_matching(left, partner[left, slot], len(partner), rights)
    slots = np.full(len(partner), UNMATCHED, dtype=np.uint8)
    slots[left[used]] = slot[used]
    return slots


def rivals(partner: Array, rights: int, slots: Array) -> tuple[Array, Array]:
    """Arcs from each left vertex to those that hold the right vertices it could take."""
    matched = np.flatnonzero(slots != UNMATCHED)
    holder = np.full(rights, -1)
    holder[partner[matched, slots[matched]]] = matched
    left, slot = np.nonzero(partner >= 0)
    rival = holder[partner[left, slot]]
    return left[rival >= 0], rival[rival >= 0]
