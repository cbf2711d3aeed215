"""Edge lists: a line `u v [weight]` for each edge, with blanks, commas or semicolons between.

NetworkX's own forms are read too: vertices such as (0, 1), and weights as {'weight': 2}.
"""

import ast
import re
from collections import Counter
from collections.abc import Hashable
from typing import Any

from lozenge.algebra.numbers import decimal_or_fraction, exact, rational
from lozenge.base.errors import LozengeError, brief, located, warn
from lozenge.formats.graphs.graph_json import storable
from lozenge.graphs.edges import as_edge
from lozenge.graphs.planar import PlanarGraph

_BRACKETS = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"
_FIELD = re.compile(rf'(?<![,;])[#%].*|("(?:[^"]|"")*"|\{{.*\}}|{_BRACKETS}|[^\s,;|][^\s,;|#%]*)')
"""A field; or a comment, which gives none. A spreadsheet's #N/A after a comma is a field."""
_ENDS = ("u v", "source target", "from to", "src dst", "node1 node2", "vertex1 vertex2", "v1 v2")
_WEIGHTS = ("weight", "w")


def fields_of(line: str) -> list[str]:
    found = (field for field in _FIELD.findall(line) if field)
    unquoted = (f[1:-1].replace('""', '"').strip() if f[0] == '"' else f for f in found)
    return [field for field in unquoted if field]


def read_vertex(text: str) -> Hashable:
    """Digits are a whole number, and brackets a tuple."""
    if re.fullmatch(r"0|-?[1-9][0-9]{0,99}", text):
        return int(text)
    if re.fullmatch(_BRACKETS, text):
        return tuple(read_vertex(field.strip("'")) for field in fields_of(text[1:-1]))
    return text


def vertex_text(vertex: Hashable) -> str:
    """One field that `read_vertex` reads."""
    if isinstance(vertex, tuple):
        return f"({','.join(map(vertex_text, vertex))})"
    text = str(vertex)
    return text if re.fullmatch(r"[\w.+-]+", text) else '"{}"'.format(text.replace('"', '""'))


def _weight(text: str) -> Any:
    if not text.startswith("{"):
        weight = rational(text, "a weight")
        return weight if "/" in text or weight.denominator == 1 else decimal_or_fraction(text)
    try:
        attributes = dict(ast.literal_eval(re.sub(r"Fraction\((\d+), (\d+)\)", r"'\1/\2'", text)))
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        raise LozengeError(f"cannot read {brief(text)}; write the weight alone") from None
    return attributes


def _rows(text: str) -> list[tuple[int, list[str]]]:
    lines = enumerate(re.sub(r'\A"?sep=.*', "", text).split("\n"), 1)
    return [(number, fields) for number, line in lines if (fields := fields_of(line))]


def _heading(rows: list[tuple[int, list[str]]]) -> list[int] | None:
    """Where the two ends stand, and any weight, if the first row names the columns."""
    first = [field.lower() for field in rows[0][1]]
    weight = [i for i, name in enumerate(first) if name in _WEIGHTS][:1]
    # Two such words alone could be an edge, and then its ends have other edges.
    names = {field for _, fields in rows[1:] for field in fields[:2]}
    if len(first) == 2 and not (names and names.isdisjoint(rows[0][1])):
        return None
    for ends in (pair.split() for pair in _ENDS):
        if set(ends) <= set(first) and (weight or not re.match(r"[-+.0-9{]", first[-1])):
            return [*map(first.index, ends), *weight]
    return [0, 1, 2] if weight == [2] and len(first) == 3 else None


def is_edge_list(text: str) -> bool:
    """Whether it has their heading, or most of its first lines could be edges."""
    rows = _rows(text[:4000])
    most = 2 * sum(len(fields) in (2, 3) for _, fields in rows) > len(rows)
    return most or bool(rows and _heading(rows))


def _under_heading(
    rows: list[tuple[int, list[str]]], columns: list[int]
) -> list[tuple[int, list[str]]]:
    """The later rows, each as its ends and any weight."""
    names, found = rows[0][1], []
    if len(rows) == 1:
        raise LozengeError("there is a heading and no edge; add lines u v weight")
    if len(columns) == 2 < len(names):
        warn("no column is called weight, so every edge weighs 1")
    for number, fields in rows[1:]:
        if len(names) == 2 or (len(fields) == 2 and columns == [0, 1, 2]):
            if len(names) > 2:
                warn(f"line {number} has no weight, and is given the weight 1")
            found.append((number, fields))
        elif len(fields) == len(names):
            found.append((number, [fields[i] for i in columns]))
        else:
            raise LozengeError(
                f"line {number}: expected {len(names)} fields, not {len(fields)}; fill each "
                "column, and write a weight as 0.5 or 1/2"
            )
    return found


def read_edge_list(text: str) -> PlanarGraph:
    rows = _rows(text)
    if columns := _heading(rows):
        rows = _under_heading(rows, columns)
    edges = []
    for number, fields in rows:
        with located(f"line {number}"):
            if len(fields) not in (2, 3):
                raise LozengeError(
                    f"expected 2 or 3 fields, not {len(fields)}; write u v, or u v weight with a "
                    "weight such as 0.5 or 1/2, and # before a comment"
                )
            edges.append(as_edge([*map(read_vertex, fields[:2]), *map(_weight, fields[2:])]))
    pairs = Counter(frozenset(edge[:2]) for edge in edges)
    if twice := next((edge for edge in edges if pairs[frozenset(edge[:2])] > 1), None):
        warn(f"{brief(twice[:2])} is listed more than once; such lines are parallel edges")
    return PlanarGraph(edges)


def write_edge_list(graph: PlanarGraph) -> str:
    """A vertex with no edge is given a loop, which no matching uses."""
    storable(graph.vertices)
    texts = {vertex: vertex_text(vertex) for vertex in graph.vertices}
    if len({read_vertex(*fields_of(f"{t} x")[:1]) for t in texts.values()}) < len(texts):
        raise LozengeError("two vertices would have one name in an edge list; use json")
    joined = {vertex for edge in graph.edges for vertex in edge[:2]}
    edges = [*graph.edges, *((v, v, 1) for v in graph.vertices if v not in joined)]
    return "u v weight\n" + "".join(f"{texts[u]} {texts[v]} {exact(w)}\n" for u, v, w in edges)
