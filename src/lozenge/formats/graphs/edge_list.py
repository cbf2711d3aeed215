"""Edge lists: a line `u v [weight]` for each edge, with blanks, commas or semicolons between.

The ends may be joined as in u -- v. NetworkX's own forms are read too: vertices such as (0, 1),
and weights as {'weight': 2}.
"""

import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass

from lozenge.algebra.numbers.exact import exact
from lozenge.base.errors import LozengeError, brief, warn
from lozenge.formats.foreign import lists_molecules
from lozenge.formats.graphs.edge_heading import heading_of, under_heading
from lozenge.formats.graphs.graph_json import storable
from lozenge.formats.graphs.vertices import read_vertex, vertex_text
from lozenge.formats.regions.vax_grid import has_only_letters
from lozenge.formats.text.fields import Row, fields_of, read_number, with_points
from lozenge.formats.text.literal import literal_of, python_literal
from lozenge.formats.text.source import Evidence, Source
from lozenge.formats.text.spreadsheet import as_text_cell, csv_line, from_text_cell
from lozenge.graphs.edges import Triple, as_edge, note_doubtful
from lozenge.graphs.planar import PlanarGraph, from_triples

_OUR_HEADING = "u v weight\n"
"""Below it every field is a name just as it stands, so that what we write is read back whole."""

_DASHES = r"-{1,3}|<->|[\u2013\u2014\u2194]"
_JOINED = re.compile(r"([\w.]+)(?:--|<->|[\u2013\u2014\u2194])([\w.]+)|([0-9]+)-([0-9]+)")
_PAIR = re.compile(r"([0-9]+)-([0-9]+)|\(\s*(\w+)\s*,\s*(\w+)\s*\)")
_WEIGHT = re.compile(r"[0-9./]+")
_ARROW = re.compile(r"[\w.]*(?:-+>|\u2192)[\w.]*")
_WHOLE_DECIMAL = re.compile(r"-?[0-9]{1,20}(?:[.,][0-9]{0,20})?(?:[eE][-+]?[0-9]{1,2})?")
_DECIMAL = re.compile(r"[-+]?[0-9]*[.,][0-9]+(?:[eE][-+]?[0-9]+)?")
# Such as a, ab and v_12. A label may also be such as black1, x[0] or 2_3.
_LETTERED = re.compile(r"[^\W\d]{1,2}[_-]?[0-9]*")
_LABEL = re.compile(rf"{_LETTERED.pattern}|[^\W\d]+(?:-?[0-9]+|\[[0-9]+\])|[0-9]+(?:[_-][0-9]+)?")
# Punctuation alone, a key such as width=, or a piece of a list.
_NO_NAME = re.compile(r"[!-/:-@[-`{-~]+|.*[:=]|[\[{].*|[^\[{]*[\]}]")
_CURE = "if these are edges, give --from edges"


@dataclass(frozen=True)
class _Listed:
    edges: list[Triple]
    heading_names_ends: bool


def _without_dash(row: Row) -> Row:
    line, fields = row
    if joined := _JOINED.fullmatch(fields[0]):
        return Row(line, [*filter(None, joined.groups()), *fields[1:]])
    if len(fields) > 2 and re.fullmatch(_DASHES, fields[1]):
        return Row(line, [fields[0], *fields[2:]])
    return row


def _has_dash(fields: list[str]) -> bool:
    """A dash is part of a name, as in 1-2 3-4, unless the line needs it to have two ends."""
    if _JOINED.fullmatch(fields[0]) and (len(fields) == 1 or "--" in fields[0]):
        return True
    return len(fields) > 2 and bool(re.fullmatch(_DASHES, fields[1]))


def _without_dashes(rows: list[Row]) -> list[Row]:
    """The first row may be a heading, so the last is looked at too."""
    for line, fields in (rows[0], rows[-1]):
        if any(map(_ARROW.fullmatch, fields[:2])) and "<->" not in "".join(fields[:2]):
            raise LozengeError(f"line {line}: an arrow is a directed edge; write u -- v")
    has_dashes = _has_dash(rows[0].fields) or _has_dash(rows[-1].fields)
    return list(map(_without_dash, rows)) if has_dashes else rows


def _with_pairs_apart(rows: list[Row]) -> list[Row]:
    """Lines such as `1-2 5` or `(1,2) 5`, with no pair twice, are edges and their weights."""
    found = []
    for line, fields in rows:
        pair = _PAIR.fullmatch(fields[0])
        if not pair or len(fields) != 2 or not _WEIGHT.fullmatch(fields[1]):
            return rows
        found.append(Row(line, [*filter(None, pair.groups()), fields[1]]))
    if len({tuple(fields[:2]) for _, fields in found}) < len(found):
        return rows
    warn("each line is taken as a pair of ends and a weight; if it is two ends, put u v first")
    return found


def _vertices(names: set[str], as_they_stand: bool) -> dict[str, Hashable]:
    """Programs that hold ends as floats write 2 as 2.0, perhaps in one column only."""
    vertices = {name: read_vertex(name) for name in names}
    if as_they_stand:
        return vertices
    decimals = [name for name in names if type(vertices[name]) is not int]
    if all(_WHOLE_DECIMAL.fullmatch(name) and not name.isdigit() for name in decimals):
        numbers = {name: read_number(name.replace(",", "."), "an end") for name in decimals}
        if all(number.denominator == 1 for number in numbers.values()):
            return vertices | numbers
    return {name: read_vertex(from_text_cell(name)) for name in names}


def _weight(text: str) -> object:
    if not text.startswith("{"):
        return read_number(text, "a weight")
    attributes = python_literal(text)
    if not isinstance(attributes, dict):
        raise LozengeError(f"cannot read {brief(text)}; write the weight alone")
    return attributes


def edges_in(rows: list[Row], as_they_stand: bool = False) -> list[Triple]:
    """From rows of two ends and perhaps a weight."""
    for line, fields in rows:
        if len(fields) not in (2, 3) or "" in fields:
            raise LozengeError(
                f"line {line}: expected 2 or 3 fields, not {sum(map(bool, fields))}"
                f"{' and an empty one' if '' in fields else ''}; write u v, or u v weight with a "
                "weight such as 0.5 or 1/2, and # before a comment"
            )
    vertices = _vertices({name for _, fields in rows for name in fields[:2]}, as_they_stand)
    weights = with_points([fields[2] if len(fields) == 3 else "1" for _, fields in rows])
    edges: list[Triple] = []
    for (line, fields), weight in zip(rows, weights, strict=True):
        u, v = vertices[fields[0]], vertices[fields[1]]
        try:
            edges.append((u, v, 1) if weight == "1" else as_edge((u, v, _weight(weight))))
        except LozengeError as error:
            raise LozengeError(f"line {line}: {error}") from None
    return edges


def _is_ours(source: Source) -> bool:
    return source.text.startswith(_OUR_HEADING)


def _listed(source: Source) -> _Listed:
    if not source.rows:
        raise LozengeError("there is no edge; write lines u v, or u v weight")
    rows = source.rows if _is_ours(source) else _without_dashes(source.rows)
    if heading := heading_of(rows):
        is_indented = source.text.endswith(" ", 0, source.start)
        is_printed = is_indented or source.text.startswith('"', source.start)
        rows = under_heading(rows[1:], heading, is_printed)
    else:
        rows = _with_pairs_apart(rows)
    return _Listed(edges_in(rows, _is_ours(source)), bool(heading and heading.names_ends))


def is_implausible(edges: list[Triple]) -> bool:
    """Whether it has a loop or a weight of 0, as a matrix is likelier to."""
    return any(u == v or not weight for u, v, weight in edges)


def _check_names(edges: list[Triple], source: Source) -> None:
    """Not every pair of words is an edge: the names must look like vertices, or must recur."""
    degrees = Counter(end for edge in edges for end in edge[:2])
    words = [vertex for vertex in degrees if isinstance(vertex, str)]
    if word := next(filter(_NO_NAME.fullmatch, words), None):
        raise LozengeError(f"{brief(word)} does not look like a vertex; {_CURE}")
    if all(map(_LABEL.fullmatch, words)):
        return
    if lists_molecules(source):
        raise LozengeError("it lists molecules, in SMILES; write their bonds as lines u v")
    is_stray = len(words) < 3 < len(degrees) and all(degrees[word] == 1 for word in words)
    if is_stray:
        raise LozengeError(f"{brief(words[0])} is a word among numbers; {_CURE}")
    meeting = sum(degrees[u] > 1 or degrees[v] > 1 for u, v, _ in edges) / len(edges)
    # Two columns of measurements repeat a value now and then.
    is_joined_up = meeting > (0.9 if any(map(_DECIMAL.fullmatch, words)) else 0.3)
    columns = ([str(edge[side]) for edge in edges] for side in (0, 1))
    has_letters = any(all(map(_LETTERED.fullmatch, column)) for column in columns)
    if not (is_joined_up or has_letters):
        raise LozengeError(
            f"few of its lines share a vertex, and its names are such as {brief(words[0])}; {_CURE}"
        )


def _looks_like_edges(source: Source) -> bool:
    """Whether most of its first lines could be edges, or the first is a heading."""
    rows = source.first_rows
    if not rows or literal_of(source) is not None:
        return False
    if has_only_letters(rows) and any(len(field) > 1 for row in rows for field in row.fields):
        return False
    rows = _without_dashes(rows)
    if 2 * sum(len(row.fields) in (2, 3) for row in rows) > len(rows):
        return True
    return len(rows[0].fields) > 2 and heading_of(rows) is not None


def evidence(source: Source) -> Evidence:
    if _is_ours(source):
        return Evidence.SIGNATURE
    if not _looks_like_edges(source):
        return Evidence.NONE
    listed = source.once(_listed)
    if listed.heading_names_ends:
        return Evidence.STRONG
    _check_names(listed.edges, source)
    return Evidence.FAINT if is_implausible(listed.edges) else Evidence.FAIR


def note_surprises(edges: list[Triple], loops: bool = True) -> None:
    """Tell of what is allowed, but is often a slip."""
    note_doubtful(edges)
    seen: set[tuple[Hashable, Hashable]] = set()
    for u, v, _ in edges:
        if (u, v) in seen or (v, u) in seen:
            warn(f"{brief((u, v))} is listed more than once; such lines are parallel edges")
            break
        seen.add((u, v))
    if loops and (looped := [(u, v) for u, v, _ in edges if u == v]):
        warn(f"{brief(looped[0])} is a loop, which no matching uses")


def _note_unknown_heading(edges: list[Triple], source: Source) -> None:
    """The first edge may be a heading in other words, or the 0,1 that pandas writes for none."""
    u, v, weight = edges[0]
    later = {end for edge in edges[1:] for end in edge[:2]}
    are_words = all(isinstance(end, str) and not _LABEL.fullmatch(end) for end in (u, v))
    is_in_words = are_words and weight == 1 and later.isdisjoint((u, v))
    is_from_pandas = source.text.startswith(("0,1\n", "0,1,2\n")) and 0 not in later
    if len(edges) > 2 and (is_in_words or (is_from_pandas and len(later) % 2 == 0)):
        warn(f"{brief((u, v))} is taken as an edge; if it is a heading, write u v instead")


def read(source: Source) -> PlanarGraph:
    listed = source.once(_listed)
    note_surprises(listed.edges, loops=not listed.heading_names_ends)
    if not listed.heading_names_ends:
        _note_unknown_heading(listed.edges, source)
    return from_triples(listed.edges)


def write_edge_list(graph: PlanarGraph, as_csv: bool = False) -> str:
    """A vertex with no edge is given a loop, which no matching uses."""
    storable(graph.vertices)
    texts = {vertex: vertex_text(vertex) for vertex in graph.vertices}
    fields = {vertex: fields_of(text) for vertex, text in texts.items()}
    for vertex, text in texts.items():
        if len(fields[vertex]) != 1 or re.search("[\r\n]", text):
            raise LozengeError(f"an edge list cannot hold the vertex {brief(vertex)}; use json")
    cells = {v: as_text_cell(field) if as_csv else field for v, (field,) in fields.items()}
    read_back = _vertices(set(cells.values()), as_they_stand=not as_csv)
    if len(set(read_back.values())) < len(texts):
        raise LozengeError("two vertices would have one name in an edge list; use json")
    joined = {vertex for edge in graph.edges for vertex in edge[:2]}
    edges = [*graph.edges, *((v, v, 1) for v in graph.vertices if v not in joined)]
    if not as_csv:
        return _OUR_HEADING + "".join(f"{texts[u]} {texts[v]} {exact(w)}\n" for u, v, w in edges)
    rows = [("u", "v", "weight"), *((cells[u], cells[v], exact(w)) for u, v, w in edges)]
    return "".join(csv_line(row, quote_text=True) for row in rows)
