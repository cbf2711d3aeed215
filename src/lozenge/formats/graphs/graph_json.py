"""Graphs and matchings as JSON: our own files, and NetworkX's node-link form."""

from collections.abc import Hashable, Sequence

from lozenge.algebra.numbers.exact import exact
from lozenge.base.errors import LozengeError, brief, items
from lozenge.formats.text.records import (
    Json,
    Record,
    each,
    nested,
    note_unknown,
    origin_in,
    required,
)
from lozenge.graphs.edges import IndexedEdge, Triple, as_edge, as_vertex
from lozenge.graphs.matching import Matching, matching_origin
from lozenge.graphs.planar import PlanarGraph, from_triples

GRAPH, MATCHING = "lozenge-graph", "lozenge-matching"


def _with_vertices(
    edges: list[Triple], vertices: list[Hashable], places: list[Sequence[float]] | None
) -> PlanarGraph:
    """Every end must be listed, as a slip in a name would add a vertex and change the count."""
    if len(set(vertices)) < len(vertices):
        raise LozengeError("a vertex is listed twice; keep one")
    if places is not None and len(places) != len(vertices):
        raise LozengeError(f"there are {len(places)} positions; give one for each vertex, or none")
    known = set(vertices)
    strays = [end for edge in edges for end in edge[:2] if end not in known]
    if strays:
        raise LozengeError(
            f"an edge ends at {brief(strays[0])}, which is not a listed vertex; add it"
        )
    positions = dict(zip(vertices, places, strict=True)) if places else None
    return from_triples(edges, vertices, positions)


def read_graph_record(record: Record) -> PlanarGraph:
    edges = each(record, "edges", as_edge)
    note_unknown(record, ("format", "version", "vertices", "edges", "positions"))
    if record.get("vertices") is None and record.get("positions") is None:
        return from_triples(edges)
    places = record.get("positions")  # the graph checks each of them
    if places is not None and not isinstance(places, list):
        raise LozengeError(f'"positions" must be a list, not {brief(places)}')
    return _with_vertices(edges, each(record, "vertices", as_vertex), places)


def read_matching_record(record: Record) -> Matching:
    graph = nested(record, "graph", GRAPH, read_graph_record)
    matching = Matching(
        graph, each(record, "edges", lambda edge: IndexedEdge(items(edge, "an edge")))
    )
    matching_origin(matching).update(origin_in(record, ("graph", "edges")))
    return matching


def read_node_link(record: Record) -> PlanarGraph:
    def edge(entry: object) -> Triple:
        return as_edge([required(entry, "source"), required(entry, "target"), entry])

    if record.get("directed"):
        raise LozengeError("the graph is directed; save an undirected one")
    vertices = each(record, "nodes", lambda node: as_vertex(required(node, "id")))
    nodes = [node for node in items(record["nodes"], "nodes") if isinstance(node, dict)]
    places = [node["pos"] for node in nodes if node.get("pos") is not None]
    edges = each(record, "links" if "links" in record else "edges", edge)
    return _with_vertices(edges, vertices, places if len(places) == len(vertices) else None)


def storable(vertex: Hashable) -> Json:
    """A vertex, or a tuple of them, as JSON. One that no file can hold is refused."""
    if isinstance(vertex, tuple):
        return list(map(storable, vertex))
    if type(vertex) is int or type(vertex) is str:
        return vertex
    raise LozengeError(
        f"a file cannot hold the vertex {brief(vertex)}; name vertices by whole numbers, text, "
        "or tuples of those"
    )


def graph_record(subject: PlanarGraph | Matching) -> Record:
    if isinstance(subject, Matching):
        body = {"graph": graph_record(subject.graph), "edges": storable(subject.edges)}
        return {"format": MATCHING, "version": 1, **matching_origin(subject), **body}
    edges = [(u, v) if w == 1 else (u, v, str(exact(w))) for u, v, w in subject.edges]
    record = {"format": GRAPH, "version": 1, "vertices": storable(subject.vertices), "edges": edges}
    if subject.positions:
        places = subject.positions.values()
        record["positions"] = [[float(f"{round(x, 60):.10g}") for x in place] for place in places]
    return record
