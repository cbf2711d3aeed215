"""Probabilities of the edges of a graph, and of dominoes."""

import math
from collections.abc import Iterable
from typing import Any

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.base.errors import LozengeError, items
from lozenge.base.limits import Cost
from lozenge.counting.count import count
from lozenge.counting.matchings.reduction import Reduction, tileable_reduction
from lozenge.counting.question import Question
from lozenge.graphs.planar import PlanarGraph, edges_named, from_triples
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.geometry import SQUARES, Domino


def domino_in(region: Cells, value: Any) -> Domino:
    domino = SQUARES.as_tile(value)
    for cell in (cell for cell in (domino[:2], domino[2:]) if cell not in region):
        raise LozengeError(
            f"domino {list(domino)} is not in the region, which lacks cell {cell}; choose a "
            "position inside it"
        )
    return domino


def _without_dominoes(region: Cells, given: list[Any]) -> tuple[Cells, Exact]:
    single = bool(given) and not isinstance(given[0], Iterable)
    dominoes = {domino_in(region, place) for place in ([given] if single else given)}
    taken = Cells(cell for domino in dominoes for cell in (domino[:2], domino[2:]))
    return region - taken, int(len(taken) == 2 * len(dominoes))


def _without_edges(graph: PlanarGraph, named: Iterable[Any]) -> tuple[PlanarGraph, Exact]:
    """A list whose first two entries are vertices is one edge."""
    given = list(named)
    single = len(given) > 1 and all(
        (tuple(end) if isinstance(end, list) else end) in graph.vertices for end in given[:2]
    )
    single = single or (bool(given) and not isinstance(given[0], list | tuple))
    allowed: dict[frozenset[Any], set[int]] = {}
    one_edge = named if isinstance(named, tuple) else given  # a graph's own tuple says more
    for edge in [one_edge] if single else given:
        numbers = edges_named(graph, edge)
        ends = frozenset(graph.edges[numbers[0]][:2])
        allowed[ends] = allowed.get(ends, set(numbers)).intersection(numbers)
    taken = frozenset[Any]().union(*allowed)
    weight = math.prod(sum(graph.edges[n][2] for n in numbers) for numbers in allowed.values())
    edges = [edge for edge in graph.edges if taken.isdisjoint(edge[:2])]
    rest = from_triples(edges, [vertex for vertex in graph.vertices if vertex not in taken])
    return rest, weight if len(taken) == 2 * len(allowed) else 0


def edge_probability(subject: Cells | PlanarGraph, edges: Any, force: bool) -> Exact:
    given = items(edges, "the edges")
    rest: Cells | PlanarGraph
    if isinstance(subject, Cells):
        rest, weight = _without_dominoes(subject, list(given))
    else:
        rest, weight = _without_edges(subject, given)
    total = count(subject, force=force)
    if not total:
        tileable_reduction(Question(subject), "finding a tiling", force)
    return exact(to_fmpq(weight and weight * count(rest, force=force)) / to_fmpq(total))


def fractions_cost(edges: int, bits: float) -> Cost:
    """Each edge has a fraction to reduce, about as long as the count."""
    return Cost(edges * (1e-5 + 1e-8 * bits + 3e-12 * bits**2), 3 * edges * bits)


def model_probabilities_cost(model: Reduction, edges: int) -> Cost:
    """Inverting costs as much as three counts more."""
    counting, fractions = model.cost, fractions_cost(edges, model.dimers.bits)
    return Cost(4 * counting.seconds + fractions.seconds, counting.memory + fractions.memory)


def edge_probabilities(subject: Cells | PlanarGraph, force: bool) -> dict[Any, Exact]:
    work = "finding all probabilities"
    model = tileable_reduction(Question(subject), work, force)
    cost = model_probabilities_cost(model, len(model.orbits))
    cost.check(work, "ask for a few edges, or use a smaller one", force)
    return model.probabilities()
