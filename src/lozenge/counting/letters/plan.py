"""`PolynomialPlan`: a region falls into forced tiles and blocks, whose polynomials multiply."""

from collections import Counter

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact, to_fmpq
from lozenge.algebra.symbolic.expression import Amount, terms_of
from lozenge.algebra.symbolic.multivariate import Multivariate, Terms, factored_product, ring_of
from lozenge.base.limits import Cost
from lozenge.base.progress import watcher
from lozenge.counting.letters.block import Block
from lozenge.counting.letters.tags import LetteredRegion
from lozenge.graphs.graph import Graph
from lozenge.graphs.methods.bipartite import largest_matching
from lozenge.graphs.methods.forced import blocks
from lozenge.lattice.coordinates import is_black
from lozenge.lattice.region_graph import RegionGraph

_WORK, _CURE = "the polynomial", "use a smaller region, or give some letters values"


def _terms(weight: Amount, letters: tuple[str, ...]) -> Terms:
    return tuple((tuple(map(m.count, letters)), c) for m, c in terms_of(weight).items())


def _tile_numbers(graph: Graph, black: Array) -> Array | None:
    """For each cell, the number of its tile in one tiling. None if there is no tiling."""
    size = int(black.sum())
    if 2 * size != graph.size:
        return None
    numbers = np.where(black, black.cumsum(), (~black).cumsum()) - 1
    blacks, whites = _black_first(graph, black).T
    used = largest_matching(numbers[blacks], numbers[whites], size, size)
    if used.sum() < size:
        return None
    numbers[whites[used]] = numbers[blacks[used]]
    return np.asarray(numbers)


def _black_first(graph: Graph, black: Array) -> Array:
    return np.asarray(np.where(black[graph.ends[:, :1]], graph.ends, graph.ends[:, ::-1]))


def planning_cost(cells: int, letters: int) -> Cost:
    """Of ordering the elimination, and of the assignment problems."""
    return Cost(2e-5 * cells + 1e-6 * cells**1.5 + 1e-8 * letters * cells**2, 3000 * cells)


class PolynomialPlan:
    """Its `cost` is known before any value is computed."""

    def __init__(self, lettered: LetteredRegion) -> None:
        self._letters = letters = lettered.letters
        self._weights = {key: _terms(one, letters) for key, one in lettered.meanings.items()}
        self._forced: Counter[Exact] = Counter()
        self._blocks: list[Block] = []
        planning_cost(len(lettered.region), len(letters)).check(f"planning {_WORK}", _CURE)
        dual = RegionGraph(lettered.region)
        graph, black = dual.graph.with_edges(dual.graph.weights != 0), is_black(dual.keys)
        numbers = _tile_numbers(graph, black)
        self._has_tiling = numbers is not None
        if numbers is not None:
            self._split(graph, black, numbers)
        self.cost = sum((block.cost for block in self._blocks), Cost(0))

    def _split(self, graph: Graph, black: Array, numbers: Array) -> None:
        """A position between two blocks is in no tiling."""
        rows, columns = numbers[_black_first(graph, black)].T
        labels = blocks(rows, columns, graph.size // 2)
        is_forced = (rows == columns) & (np.bincount(labels)[labels[rows]] == 1)
        self._forced.update(graph.weights[is_forced].tolist())
        rest = graph.with_edges(labels[rows] == labels[columns])
        for part in rest.without(graph.ends[is_forced].ravel()).components():
            _, renumbered = np.unique(numbers[part.vertex_ids], return_inverse=True)
            self._blocks.append(Block(part, black[part.vertex_ids], renumbered, self._weights))

    def polynomial(self) -> Multivariate:
        if not self._has_tiling:
            return Multivariate(self._letters, 0, ())
        self.cost.check(_WORK, _CURE)
        ring = ring_of(len(self._letters))
        forced = [
            (ring.from_dict({e: to_fmpq(c) for e, c in self._weights[weight]}), times)
            for weight, times in self._forced.items()
        ]
        of_blocks = [(block.polynomial(), 1) for block in self._blocks]
        watcher.get().step("factoring")
        return factored_product(self._letters, forced + of_blocks)
