"""Directed graphs, as SciPy holds them."""

from typing import TYPE_CHECKING

import numpy as np

from lozenge.algebra.arrays import Array

if TYPE_CHECKING:
    from scipy.sparse import csr_matrix

_SMALL = 4000  # nodes and arcs; Python does these in a millisecond, with no SciPy to import


def digraph(tails: Array, heads: Array, size: int, lengths: Array | None = None) -> "csr_matrix":
    """These arcs as a SciPy graph on `size` nodes."""
    from scipy.sparse import csr_matrix

    data = np.ones(len(tails), dtype=np.int32) if lengths is None else lengths
    return csr_matrix((data, (tails, heads)), shape=(size, size))


def _by_merging(tails: Array, heads: Array, size: int) -> Array:
    """Components numbered as SciPy does, in the order of their first nodes."""
    parent = list(range(size))

    def root(node: int) -> int:
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    for ends in zip(tails.tolist(), heads.tolist(), strict=True):
        low, high = sorted(map(root, ends))
        parent[high] = low
    return np.unique(list(map(root, range(size))), return_inverse=True)[1]


def connected(tails: Array, heads: Array, size: int, strongly: bool = False) -> Array:
    """The number of each node's connected component."""
    if not size or (not strongly and size + len(tails) < _SMALL):
        return _by_merging(tails, heads, size)
    from scipy.sparse.csgraph import connected_components

    kind = "strong" if strongly else "weak"
    return np.asarray(connected_components(digraph(tails, heads, size), connection=kind)[1])
