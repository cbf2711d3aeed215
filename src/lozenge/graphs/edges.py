"""Vertices and edges as Python programs hold them: in lists, in dicts, and in NetworkX."""

from collections import Counter
from collections.abc import Hashable, ItemsView, Iterable, Mapping, Set
from fractions import Fraction
from numbers import Real

import numpy as np

from lozenge.algebra.numbers.exact import Exact, rational
from lozenge.base.display import Displayed
from lozenge.base.errors import LozengeError, brief, items, warn
from lozenge.base.words import likely_spelling

Triple = tuple[Hashable, Hashable, Exact]
"""The two ends of an edge, and its weight."""


class WeightedEdge(tuple[Hashable, Hashable, Exact]):
    """A graph's own (u, v, weight). It knows that it is the k-th edge between u and v."""

    k = 0


class IndexedEdge(tuple[Hashable, ...]):
    """(u, v, k) for the k-th edge between u and v, where k is known not to be a weight."""

    __slots__ = ()


def as_vertex(value: object) -> Hashable:
    """Lists become tuples, as JSON has only those."""
    if isinstance(value, list | tuple):
        return tuple(map(as_vertex, value))
    if isinstance(value, np.integer):
        return int(value)
    if not isinstance(value, Hashable):
        raise LozengeError(f"{brief(value)} cannot name a vertex; use a number, text or a tuple")
    return value


def weight_among(attributes: Mapping[object, object]) -> object:
    """Other attributes are ignored, with a note if one looks like a misspelling of `weight`."""
    if "weight" not in attributes and (slip := likely_spelling("weight", map(str, attributes))):
        warn(f'the attribute "{slip}" is ignored; did you mean "weight"?')
    return attributes.get("weight", 1)


def as_edge(entry: object) -> Triple:
    """Check (u, v), or (u, v, weight), or (u, v, attributes)."""
    if isinstance(entry, IndexedEdge):
        raise LozengeError(
            f"in {brief(entry)} the third place tells parallel edges apart, and is no weight; "
            "take the weighted edges from the graph's .edges"
        )
    parts = list(items(entry, "an edge"))
    has_no_order = isinstance(entry, Mapping) or (isinstance(entry, Set) and len(parts) > 2)
    if len(parts) not in (2, 3) or has_no_order:
        raise LozengeError(f"an edge must be (u, v) or (u, v, weight), not {brief(entry)}")
    given = parts[2] if len(parts) == 3 else None
    if isinstance(given, Mapping):
        given = weight_among(given)
    is_one = given is None or (isinstance(given, int | np.bool_) and given == 1)
    weight: int | Fraction = 1 if is_one else rational(given, "a weight")
    if weight < 0:
        raise LozengeError(f"edge {brief(entry)} has a negative weight; use one of at least 0")
    u, v = as_vertex(parts[0]), as_vertex(parts[1])
    return u, v, int(weight) if weight.denominator == 1 else weight


def one_sided(arcs: Iterable[Triple]) -> Triple | None:
    """An arc that is not listed as often, and with the same weight, from its other end."""
    times = Counter(arcs)
    return next(((u, v, w) for (u, v, w), n in times.items() if n > times[v, u, w]), None)


def paired_off(arcs: Iterable[Triple]) -> list[Triple]:
    """Each edge once, from arcs that list it from both of its ends."""
    awaited: Counter[Triple] = Counter()
    edges = []
    for u, v, weight in arcs:
        if awaited[u, v, weight]:
            awaited[u, v, weight] -= 1
        else:
            awaited[v, u, weight] += 1
            edges.append((u, v, weight))
    return edges


def from_arcs(arcs: list[Triple]) -> list[Triple]:
    """The edges, when either all are listed from both ends, or all from one end."""
    odd = one_sided(arcs)
    if odd is None:
        return paired_off(arcs)
    pairs = {(u, v) for u, v, _ in arcs if u != v}
    if not any((v, u) in pairs for u, v in pairs):
        return arcs
    u, v = map(brief, odd[:2])
    raise LozengeError(
        f"the edge from {u} to {v} has no equal from {v} to {u}; list every edge from both its "
        "ends, or every edge from one"
    )


def note_doubtful(edges: list[Triple]) -> None:
    """Warn if the list is valid, but was probably meant as something else."""
    if len(edges) < 2:
        return
    if edges[0][2] == 0 and _weights_are_keys(edges):
        warn(
            "the third places of the edges are taken as weights, though they look like the keys "
            "of a multigraph; if they are, give only (u, v)"
        )
    if all(map(_is_pair_and_number, edges)) and len({u for u, _, _ in edges}) == len(edges):
        warn(
            "each edge is taken to join a pair to a number; if those are ends and a weight, give "
            "(u, v, weight) or a dict"
        )
    first_is_reversed = any((v, u) == edges[0][:2] for u, v, _ in edges[1:])
    if len(edges) > 2 and first_is_reversed and one_sided(edges) is None:
        warn(
            "every edge is listed from both its ends, and so counts as two parallel edges; if "
            "that is not meant, list each once"
        )


def _is_pair_and_number(edge: Triple) -> bool:
    u, v, weight = edge
    return isinstance(u, tuple) and len(u) == 2 and isinstance(v, Real) and weight == 1


def _weights_are_keys(edges: list[Triple]) -> bool:
    seen: Counter[frozenset[Hashable]] = Counter()
    for u, v, weight in edges:
        if weight != seen[frozenset((u, v))]:
            return False
        seen[frozenset((u, v))] += 1
    return True


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _lists_neighbours(given: Mapping[object, object]) -> bool:
    """Whether its keys are vertices. Otherwise they are edges, with weights or attributes."""
    if not all(map(_is_collection, given.values())):
        return False
    if not all(isinstance(key, tuple | frozenset) and len(key) in (2, 3) for key in given):
        return True
    return not all(
        isinstance(value, Mapping) and all(isinstance(name, str) for name in value)
        for value in given.values()
    )


def _holds_columns(given: Mapping[object, object]) -> bool:
    """Whether it is a table's columns source and target, and not two vertices of those names."""
    if not isinstance(given, dict) or not {"source", "target"} <= given.keys():
        return False
    return not any(as_vertex(other) in given for other in items(given["source"], "neighbours"))


def _arcs_from(vertex: object, around: object) -> list[Triple]:
    """`around` lists neighbours, or maps each to a weight, to attributes, or to those by key."""
    if not isinstance(around, Mapping):
        return [as_edge((vertex, other)) for other in items(around, "neighbours")]
    arcs = []
    for other, value in around.items():
        by_key = isinstance(value, Mapping) and value
        is_multiple = by_key and all(isinstance(part, Mapping) for part in value.values())
        arcs += [as_edge((vertex, other, w)) for w in (value.values() if is_multiple else [value])]
    return arcs


def _from_edge_keys(given: Mapping[object, object]) -> list[Triple]:
    """A key is (u, v); or in a multigraph's view, where the values are attributes, (u, v, key)."""
    arcs = []
    for key, value in given.items():
        sizes = (2, 3) if isinstance(value, Mapping) else (2,)
        if not isinstance(key, tuple | frozenset) or len(key) not in sizes:
            raise LozengeError(
                "a dict must map each edge (u, v) to its weight, or each vertex to its "
                f"neighbours; not {brief(key)} to {brief(value)}"
            )
        arcs.append(as_edge((*list(key)[:2], value)))
    return from_arcs(arcs)


def edges_and_vertices(given: object) -> tuple[list[Triple], list[Hashable]]:
    """What a list of edges or a dict stands for. Only a dict of neighbours names vertices."""
    if isinstance(given, Displayed):
        raise LozengeError(
            f"expected edges, not {brief(given)}; dual_graph gives the graph of a region, and "
            ".graph that of a matching"
        )
    if isinstance(given, ItemsView):
        given = dict(given)
    if isinstance(given, Mapping):
        if _holds_columns(given):
            raise LozengeError('the dict holds columns; give zip(d["source"], d["target"])')
        if not _lists_neighbours(given):
            return _from_edge_keys(given), []
        arcs = [arc for vertex, around in given.items() for arc in _arcs_from(vertex, around)]
        return from_arcs(arcs), list(map(as_vertex, given))
    if isinstance(given, np.ndarray) and given.ndim == 2 and np.array_equal(given, given.T):
        warn(
            "each row of the array is taken as an edge; for an adjacency matrix, give "
            "networkx.from_numpy_array of it"
        )
    edges = list(map(as_edge, items(given, "edges")))
    note_doubtful(edges)
    return edges, []
