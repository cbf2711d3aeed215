"""GraphML and GML, which NetworkX reads for us."""

import re
from collections.abc import Callable
from functools import partial

from lozenge.base.errors import LozengeError
from lozenge.formats.text.source import Evidence, Source
from lozenge.graphs.planar import PlanarGraph

_GRAPHML = re.compile(r"\s*<(\?xml|graphml)")
_GML = re.compile(r"^\s*graph\s*\[", re.MULTILINE)
_CHARACTERS_PER_EDGE = 25  # reading so many costs as much as an edge of an edge list


def graphml_evidence(source: Source) -> Evidence:
    return Evidence.SIGNATURE if _GRAPHML.match(source.text) else Evidence.NONE


def gml_evidence(source: Source) -> Evidence:
    opening = source.head[: source.start + 1000]
    return Evidence.SIGNATURE if _GML.search(opening) else Evidence.NONE


def _parsed(text: str, kind: str) -> PlanarGraph:
    import networkx

    try:
        graph = networkx.parse_gml(text, "id") if kind == "GML" else networkx.parse_graphml(text)
    except (
        networkx.NetworkXError,
        SyntaxError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
    ) as error:
        raise LozengeError(f"not valid {kind} ({str(error)[:100]}); save it again") from None
    default = graph.graph.get("edge_default", {})
    for *_, attributes in graph.edges(data=True):
        attributes |= default | attributes
    labels = dict(graph.nodes(data="label"))
    if None not in labels.values() and len(set(map(str, labels.values()))) == len(labels):
        graph = networkx.relabel_nodes(graph, {node: str(label) for node, label in labels.items()})
    return PlanarGraph(graph)


def read_gml(source: Source) -> PlanarGraph:
    source.check_size(len(source.text) / _CHARACTERS_PER_EDGE)
    return _parsed(source.text, "GML")


def _each_alone(text: str) -> list[str]:
    """A document for each graph in this one. NetworkX would read only the first."""
    from xml.etree import ElementTree

    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError:
        return [text]  # NetworkX says what is wrong
    graphs = [part for part in root if part.tag.rpartition("}")[2] == "graph"]
    others = [part for part in root if part not in graphs]
    documents = []
    for graph in graphs:
        root[:] = [*others, graph]
        documents.append(ElementTree.tostring(root, "unicode"))
    return documents if len(documents) > 1 else [text]


def graphml_graphs(source: Source) -> list[Callable[[], PlanarGraph]]:
    source.check_size(len(source.text) / _CHARACTERS_PER_EDGE)
    text = source.text.strip()
    documents = _each_alone(text) if len(re.findall(r"<graph[\s>]", text)) > 1 else [text]
    return [partial(_parsed, document, "GraphML") for document in documents]
