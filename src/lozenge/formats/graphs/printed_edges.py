"""A list of edges as Python prints it, or as JSON; or a dict from each edge to its weight."""

from lozenge.base.errors import LozengeError
from lozenge.formats.graphs.edge_list import is_implausible, note_surprises
from lozenge.formats.graphs.graph_json import storable
from lozenge.formats.text.literal import literal_of
from lozenge.formats.text.source import Evidence, Source
from lozenge.graphs.edges import Triple, as_edge, edges_and_vertices
from lozenge.graphs.planar import PlanarGraph, from_triples


def _edges(source: Source) -> list[Triple]:
    value = literal_of(source)
    if isinstance(value, list | tuple):
        edges = list(map(as_edge, value))
    else:
        edges, _ = edges_and_vertices(value)
    storable(tuple({end for edge in edges for end in edge[:2]}))
    return edges


def evidence(source: Source) -> Evidence:
    value = literal_of(source)
    if isinstance(value, dict) and any(isinstance(part, list) for part in value.values()):
        return Evidence.NONE
    if not isinstance(value, list | tuple | dict) or not value:
        return Evidence.NONE
    if not all(isinstance(entry, list | tuple) and len(entry) in (2, 3) for entry in value):
        return Evidence.NONE
    edges = source.once(_edges)
    if all(isinstance(entry, tuple) for entry in value):
        return Evidence.FAINT if is_implausible(edges) else Evidence.FAIR
    if is_implausible(edges):
        raise LozengeError("it has a loop or a weight of 0; if these are edges, give --from edges")
    return Evidence.FAIR


def read(source: Source) -> PlanarGraph:
    edges = source.once(_edges)
    note_surprises(edges)
    return from_triples(edges)
