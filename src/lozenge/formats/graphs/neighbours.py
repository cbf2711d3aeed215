"""A line for each vertex, with its neighbours.

A line may start with its vertex, with or without a colon, and then with its degree. Otherwise the
lines are those of the vertices 0, 1, 2, ... or 1, 2, 3, ... A first line may give the number of
vertices, and then of edges. The layout that is meant is the one in which neighbours are mutual.
"""

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from lozenge.base.errors import LozengeError, brief
from lozenge.formats.graphs.graph_json import storable
from lozenge.formats.graphs.vertices import read_vertex
from lozenge.formats.regions.vax_grid import has_only_letters
from lozenge.formats.text.fields import fields_of, masked
from lozenge.formats.text.literal import literal_of
from lozenge.formats.text.matrix import is_partition, matrix_of
from lozenge.formats.text.source import Evidence, NearMiss, Source
from lozenge.graphs.edges import as_vertex, edges_and_vertices, from_arcs
from lozenge.graphs.planar import PlanarGraph, from_triples

_Line = list[Hashable]

_NAUTY_TITLE = re.compile(r"Graph 1, order [0-9]+\.")
_SAMPLE = 300  # vertices, by which a layout is first judged
_NEARLY_ALL = 0.8


@dataclass(frozen=True)
class _Layout:
    """One way to take the lines: the neighbours `around` each vertex."""

    around: dict[Hashable, _Line]
    names_vertices: bool
    edges: int | None = None
    """Their number, if the first line gives it."""

    _tallies: dict[Hashable, Counter[Hashable]] = field(default_factory=dict)

    def _times(self, u: Hashable, v: Hashable) -> int:
        """How often u lists v."""
        if u not in self._tallies:
            self._tallies[u] = Counter(self.around.get(u, ()))
        return self._tallies[u][v]

    def _is_mutual(self, u: Hashable, v: Hashable) -> bool:
        return u != v and self._times(u, v) == self._times(v, u)

    @cached_property
    def mutual_share(self) -> float:
        """The share of the neighbours on the first lines that are mutual."""
        first = islice(self.around.items(), _SAMPLE)
        answers = [self._is_mutual(u, v) for u, others in first for v in others[:_SAMPLE]]
        return sum(answers) / max(len(answers), 1)

    def one_sided(self) -> tuple[Hashable, Hashable] | None:
        pairs = ((u, v) for u, others in self.around.items() for v in others)
        return next((pair for pair in pairs if not self._is_mutual(*pair)), None)

    @property
    def lists_each_edge_once(self) -> bool:
        return self.names_vertices and not any(
            self._times(v, u) for u, others in self.around.items() for v in others
        )

    @property
    def is_closed(self) -> bool:
        """Whether every neighbour has a line of its own."""
        return all(v in self.around for others in self.around.values() for v in others)

    def graph(self) -> PlanarGraph:
        edges = from_arcs([(u, v, 1) for u, others in self.around.items() for v in others])
        if self.edges not in (None, len(edges)):
            raise LozengeError(
                f"the first line says {self.edges} edges, but there are {len(edges)}; mend it"
            )
        return from_triples(edges, self.around)


def _has_colons(source: Source) -> bool:
    lines = [mask for line in source.head.split("\n") if (mask := masked(line).strip())]
    return 2 * sum(":" in line[1:] for line in lines) >= len(lines) > 0


def _lines_with_colons(source: Source) -> list[_Line]:
    """Each starts with its vertex; but a first line with no colon holds sizes."""
    source.check_size(source.text.count("\n") * 2)
    found: list[_Line] = []
    for number, line in enumerate(source.lines(), 1):
        mask = masked(line)
        colon = mask.find(":")
        if not mask.strip() or (not found and _NAUTY_TITLE.fullmatch(line.strip())):
            continue
        vertex = fields_of(line[:colon]) if colon >= 0 else []
        others = fields_of(re.sub(r"^\s*[\[{]|[\]}][\s,;]*$", "", line[colon + 1 :]))
        if len(vertex) != 1 and (found or colon >= 0):
            raise LozengeError(f"line {number}: expected a vertex and a colon; write v: and a list")
        found.append([read_vertex(name.strip("'")) for name in [*vertex, *others] if name])
    return found


def _lines(source: Source) -> list[_Line]:
    value = literal_of(source)
    if isinstance(value, list) and all(isinstance(row, list) for row in value):
        return [list(map(as_vertex, row)) for row in value]
    if _has_colons(source):
        return _lines_with_colons(source)
    matrix = matrix_of(source)
    if matrix and matrix.column_names is None:
        return [list(row) for row in matrix.rows]
    return [list(map(read_vertex, row.fields)) for row in source.rows]


def _with_and_without_degrees(lists: list[_Line]) -> Iterator[list[_Line]]:
    yield lists
    if all(others and others[0] == len(others) - 1 for others in lists):
        yield [others[1:] for others in lists]


def _layouts_of(lines: list[_Line], edges: int | None, has_colons: bool) -> Iterator[_Layout]:
    names = [line[0] for line in lines if line]
    if len(set(names)) == len(lines):
        for lists in _with_and_without_degrees([line[1:] for line in lines]):
            yield _Layout(dict(zip(names, lists, strict=True)), True, edges)
    if has_colons:
        return
    for lists in _with_and_without_degrees(lines):
        first = 0 if any(0 in others for others in lists) else 1
        yield _Layout(dict(enumerate(lists, first)), False, edges)


def _layouts(source: Source) -> list[_Layout]:
    """The ways to take the lines, the most mutual first."""
    lines, has_colons = _lines(source), _has_colons(source)
    found = list(_layouts_of(lines, None, has_colons))
    sizes = lines[0] if lines else []
    if len(sizes) in (1, 2) and sizes[0] == len(lines) - 1:
        edges = sizes[1] if len(sizes) == 2 else None
        if isinstance(edges, int | None):
            sized = list(_layouts_of(lines[1:], edges, has_colons))
            # A lone number could be a vertex with no neighbours, but here it is likelier the size.
            is_size = len(sizes) == 1 and any(s.mutual_share == 1 or has_colons for s in sized)
            found = sized if is_size else found + sized
    return sorted(found, key=lambda layout: -layout.mutual_share)


def _mutual(source: Source) -> list[_Layout]:
    layouts = source.once(_layouts)
    return [layout for layout in layouts if layout.mutual_share == 1 and layout.one_sided() is None]


def _fault(layout: _Layout) -> str:
    """Why it is no graph, as a message."""
    pair = layout.one_sided()
    if pair is None:
        return "it has no edge; list some neighbours"
    u, v = map(brief, pair)
    if u == v:
        return f"vertex {u} lists itself; remove that"
    return f"vertex {u} lists {v} more or less often than {v} lists {u}; make them agree"


def _from_dict(value: dict[object, object]) -> PlanarGraph:
    """The keys of JSON are text, even where they stand for numbers."""

    def vertex(name: object) -> Hashable:
        return read_vertex(name) if isinstance(name, str) else as_vertex(name)

    lists: dict[object, object] = {}
    for key, others in value.items():
        if not isinstance(others, list | tuple | dict) or vertex(key) in lists:
            raise LozengeError(f"give vertex {brief(key)} one list of neighbours")
        if isinstance(others, dict) and others:
            lists[vertex(key)] = {vertex(other): weight for other, weight in others.items()}
        else:
            lists[vertex(key)] = list(map(vertex, others))
    graph = from_triples(*edges_and_vertices(lists))
    storable(graph.vertices)
    return graph


def _dict_evidence(value: dict[object, object]) -> Evidence:
    if not value or not all(isinstance(others, list | tuple | dict) for others in value.values()):
        return Evidence.NONE
    graph = _from_dict(value)
    return Evidence.STRONG if graph.edges and len(graph) == len(value) else Evidence.NONE


def evidence(source: Source) -> Evidence:
    value = literal_of(source)
    if isinstance(value, dict):
        return _dict_evidence(value)
    has_colons = _has_colons(source)
    has_lists = any(len(row.fields) > 1 for row in source.first_rows)
    if not (has_colons or has_lists) or has_only_letters(source.first_rows):
        return Evidence.NONE
    if any("" in row.fields for row in source.first_rows) and not has_colons:
        return Evidence.NONE
    matrix = matrix_of(source)
    if matrix and is_partition(matrix.rows):
        return Evidence.NONE
    layouts = source.once(_layouts)
    if mutual := _mutual(source):
        if has_colons:
            return Evidence.STRONG
        # Lines of two could as well be edges, if each starts with its vertex or there are three.
        are_pairs = all(len(row.fields) < 3 for row in source.rows)
        is_like_edges = are_pairs and (mutual[0].names_vertices or len(source.rows) == 3)
        return Evidence.WEAK if is_like_edges else Evidence.GOOD
    for layout in layouts:
        lists = layout.around.values()
        # In what NetworkX's write_adjlist writes, the last vertex has no neighbours left to list.
        is_plausible = any(lists) and (has_colons or not all(lists))
        if is_plausible and layout.is_closed and layout.lists_each_edge_once:
            return Evidence.STRONG if has_colons else Evidence.WEAK
    if layouts and layouts[0].mutual_share >= _NEARLY_ALL and len(layouts[0].around) > 3:
        raise NearMiss(_fault(layouts[0]))
    if has_colons and layouts:
        raise LozengeError(f"{_fault(layouts[0])}, or give --from neighbours")
    return Evidence.NONE


def read(source: Source) -> PlanarGraph:
    value = literal_of(source)
    if isinstance(value, dict):
        return _from_dict(value)
    layouts = source.once(_layouts)
    chosen = _mutual(source) or [layout for layout in layouts if layout.lists_each_edge_once]
    if not layouts:
        raise LozengeError("a vertex has two lines; keep one")
    if not chosen or not any(chosen[0].around.values()):
        raise LozengeError(_fault(layouts[0]))
    graphs = [layout.graph() for layout in chosen]
    if any(graph != graphs[0] for graph in graphs):
        raise LozengeError(
            "the first number of a line could be its vertex, its degree or a neighbour; start each "
            "line with its vertex and a colon, and give no degrees"
        )
    return graphs[0]
