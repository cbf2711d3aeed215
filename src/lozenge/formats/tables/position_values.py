"""A number for each lozenge, domino or edge, as CSV or JSON: from `prob`, for `draw --heat`."""

import json
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import TypeVar

from lozenge.algebra.numbers.exact import exact, rational
from lozenge.base.errors import LozengeError, items, located
from lozenge.formats.graphs.vertices import read_vertex, vertex_text
from lozenge.formats.text.decoding import decode
from lozenge.formats.text.fields import fields_of, with_points
from lozenge.formats.text.records import Record, each, read_json, required
from lozenge.formats.text.spreadsheet import as_text_cell, csv_line, read_cells
from lozenge.graphs.edges import IndexedEdge, as_vertex
from lozenge.graphs.planar import Edge, PlanarGraph, edge_name, edges_named
from lozenge.lattice.region import lattice_of
from lozenge.lattice.subjects import Tileable

Position = tuple[Hashable, ...]
"""A lozenge or a domino (x, y, x2, y2), or an edge."""
APosition = TypeVar("APosition", bound=Position)


@dataclass(frozen=True)
class Positions:
    """How the positions of one kind of subject are written."""

    noun: str
    columns: tuple[str, ...]
    from_fields: Callable[[list[str]], Position]

    def read(self, text: str) -> Position:
        """One position from the command line, with or without brackets around it."""
        fields = fields_of(text.strip().removeprefix("[").removesuffix("]"))
        if len(fields) == 1 and fields[0].startswith("("):
            fields = fields_of(fields[0][1:-1])
        return self.from_fields(fields)


def _tile(check: Callable[[object], Position], fields: list[str]) -> Position:
    return check([exact(rational(field, "a coordinate")) for field in with_points(fields)])


def _edge(graph: PlanarGraph, by_text: Mapping[Hashable, Hashable], fields: list[str]) -> Edge:
    """A file cannot tell the number 1 from the text "1", so the graph is asked which it has."""
    given = [read_vertex(field) for field in fields if field]
    edge = IndexedEdge((*(by_text.get(end, end) for end in given[:2]), *given[2:]))
    numbers = edges_named(graph, edge)
    return edge_name(graph, numbers[0]) if len(numbers) == 1 else edge


def _cell_text(part: Hashable) -> str:
    return vertex_text(part) if isinstance(part, tuple) else str(part)


def positions_of(subject: Tileable) -> Positions:
    if isinstance(subject, PlanarGraph):
        by_text = {read_vertex(_cell_text(vertex)): vertex for vertex in subject.vertices}
        by_text |= {vertex: vertex for vertex in subject.vertices}
        names = (vertex for vertex in subject.vertices if isinstance(vertex, str))
        by_text |= {cell: name for name in names if (cell := as_text_cell(name)) != name}
        parallel = any(len(edge_name(subject, n)) == 3 for n in range(len(subject.edges)))
        columns = ("u", "v", "k") if parallel else ("u", "v")
        return Positions("edge", columns, partial(_edge, subject, by_text))
    lattice = lattice_of(subject)
    return Positions(lattice.tile_noun, ("x", "y", "x2", "y2"), partial(_tile, lattice.as_tile))


def _columns(heading: list[str], place: tuple[str, ...]) -> list[int]:
    """Where the parts of the position and the value stand."""
    others = [name for name in heading if name not in place]
    value = others if len(others) == 1 else [n for n in others if n in ("probability", "value")]
    if len(value) != 1 or len(heading) - len(others) != len(place):
        raise LozengeError(f"the heading must name {', '.join(place)} and value, once each")
    return [heading.index(name) for name in (*place, *value)]


def _csv_entries(text: str, place: tuple[str, ...]) -> Iterator[tuple[str, list[str], object]]:
    """Rows of a position and a value; or in any order under a heading that names the columns."""
    columns, width = list(range(len(place) + 1)), len(place) + 1
    for row, (number, cells) in enumerate(read_cells(text)):
        with located(f"line {number}"):
            heading = [cell.lower() for cell in cells] if row == 0 else []
            if set(place) <= set(heading):
                columns, width = _columns(heading, place), len(cells)
                continue
            if not max(columns) < len(cells) <= width:
                raise LozengeError(
                    f"expected {width} cells, not {len(cells)}; write {','.join(place)},value"
                )
        *fields, value = (cells[i] for i in columns)
        yield f"line {number}", fields, value


def _json_entries(text: str, noun: str) -> Iterator[tuple[str, list[str], object]]:
    def entry(record: object) -> tuple[list[str], object]:
        parts = items(required(record, noun), noun)
        return [_cell_text(as_vertex(part)) for part in parts], required(record, "probability")

    for number, (fields, value) in enumerate(each(read_json(text), "probabilities", entry)):
        yield f"probabilities[{number}]", fields, value


def read_table(data: bytes, subject: Tileable) -> dict[Position, Fraction]:
    text, kind = decode(data), positions_of(subject)
    is_json = text.lstrip().startswith("{")
    entries = list(_json_entries(text, kind.noun) if is_json else _csv_entries(text, kind.columns))
    values = with_points([str(value) for _, _, value in entries])
    table: dict[Position, Fraction] = {}
    for (where, fields, _), value in zip(entries, values, strict=True):
        with located(where):
            place, amount = kind.from_fields(fields), rational(value, "the value")
            if table.setdefault(place, amount) != amount:
                raise LozengeError(f"{kind.noun} {list(place)} has two values; keep one")
    if not table:
        raise LozengeError(f"there are no rows; write lines {','.join(kind.columns)},value")
    return table


def table_lines(values: Mapping[APosition, str], kind: Positions) -> Iterator[str]:
    yield csv_line([*kind.columns, "probability"])
    for place, value in values.items():
        blanks = [""] * (len(kind.columns) - len(place))
        yield csv_line([*(as_text_cell(_cell_text(part)) for part in place), *blanks, value])


def table_json(values: Mapping[APosition, str], kind: Positions, conditions: Record) -> str:
    rows = [{kind.noun: place, "probability": value} for place, value in values.items()]
    return json.dumps({**conditions, "probabilities": rows}) + "\n"
