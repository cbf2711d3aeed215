"""GraphML and GML, which NetworkX reads for us."""

import re

from lozenge.base.errors import LozengeError
from lozenge.graphs.planar import PlanarGraph

_GRAPHML = re.compile(r"\s*<(\?xml|graphml)")
_GML = re.compile(r"^\s*graph\s*\[", re.MULTILINE)


def is_markup(text: str) -> bool:
    return bool(_GRAPHML.match(text) or _GML.search(text[:1000]))


def read_markup(text: str) -> PlanarGraph:
    import networkx

    is_xml = _GRAPHML.match(text)
    try:
        graph = networkx.parse_graphml(text.strip()) if is_xml else networkx.parse_gml(text, "id")
    except (networkx.NetworkXError, SyntaxError, ValueError, LookupError, TypeError) as error:
        kind = "GraphML" if is_xml else "GML"
        raise LozengeError(f"not valid {kind} ({str(error)[:100]}); save it again") from None
    default = graph.graph.get("edge_default", {})
    for *_, attributes in graph.edges(data=True):
        attributes |= default | attributes
    labels = dict(graph.nodes(data="label"))
    if None not in labels.values() and len(set(map(str, labels.values()))) == len(labels):
        graph = networkx.relabel_nodes(graph, {node: str(label) for node, label in labels.items()})
    return PlanarGraph(graph)
