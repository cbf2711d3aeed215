"""The table of the formats that are read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from lozenge.formats import json_files
from lozenge.formats.graphs import (
    adjacency,
    dimacs,
    edge_list,
    graph6,
    markup,
    matrix_market,
    neighbours,
    planar_code,
    printed_edges,
    sized_edges,
)
from lozenge.formats.regions import board, notation_file, text_dominoes, text_tiling, vax
from lozenge.formats.text import matrix
from lozenge.formats.text.source import Evidence, Source
from lozenge.lattice.subjects import Tileable, Tiled
from lozenge.partitions.partition import PlanePartition

Content = Tileable | Tiled | PlanePartition
Readers = Sequence[Callable[[], Content]]
"""For each thing in a file, the function that reads it."""


@dataclass(frozen=True)
class Format:
    name: str | None
    """For --from. Drawings need none, as nothing else looks like them."""
    noun: str
    evidence: Callable[[Source], Evidence]
    """For a file that only resembles the format, it raises an error that says where it departs.

    A LozengeError is shown if no format fits. A NearMiss is also a note if another one does.
    A LimitError says that the file is too large for any format, and ends the reading.
    """
    readers: Callable[[Source], Readers]
    """If this can give several, then `evidence` must give SIGNATURE or NONE."""


def _one(read: Callable[[Source], Content]) -> Callable[[Source], Readers]:
    return lambda source: [partial(read, source)]


KNOWN = (
    Format("planar-code", "planar code", planar_code.evidence, planar_code.graphs),
    Format("matrix-market", "MatrixMarket", matrix_market.evidence, _one(matrix_market.read)),
    Format("dimacs", "DIMACS", dimacs.evidence, _one(dimacs.read)),
    Format("graph6", "graph6", graph6.evidence, graph6.graphs),
    Format("graph", "JSON", json_files.graph_json_evidence, _one(json_files.read_graph_json)),
    Format("graph", "GraphML", markup.graphml_evidence, markup.graphml_graphs),
    Format("graph", "GML", markup.gml_evidence, _one(markup.read_gml)),
    Format("ultimate", "Petrov's JSON", json_files.petrov_evidence, _one(json_files.read_petrov)),
    Format("json", "JSON", json_files.json_evidence, _one(json_files.read_json_object)),
    Format(None, "a drawing of dominoes", text_dominoes.evidence, _one(text_dominoes.read)),
    Format(None, "a drawing of lozenges", text_tiling.evidence, _one(text_tiling.read)),
    Format(
        "notation", "notation", notation_file.notation_evidence, _one(notation_file.read_notation)
    ),
    Format("vax", "a .vax picture", vax.evidence, _one(vax.read)),
    Format("neighbours", "lists of neighbours", neighbours.evidence, _one(neighbours.read)),
    Format("edges", "an edge list", edge_list.evidence, _one(edge_list.read)),
    Format("edges", "a list of edges", printed_edges.evidence, _one(printed_edges.read)),
    Format(
        "sized-edges",
        "a line of sizes and then edges",
        sized_edges.evidence,
        _one(sized_edges.read),
    ),
    Format("adjacency", "an adjacency matrix", adjacency.evidence, _one(adjacency.read)),
    Format(
        "partition", "a plane partition", matrix.partition_evidence, _one(matrix.read_partition)
    ),
    Format("board", "a board of squares", board.board_evidence, _one(board.read_board)),
)
"""Of several that a file only resembles, the first is named."""

NAMES = tuple(dict.fromkeys(format.name for format in KNOWN if format.name))
