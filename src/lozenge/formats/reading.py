"""Telling a file's format from its content, and reading it."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from flint import fmpz

from lozenge.base.errors import LozengeError, brief, warn
from lozenge.formats import native, squares
from lozenge.formats.graphs import graph_json
from lozenge.formats.graphs.edge_list import is_edge_list, read_edge_list
from lozenge.formats.graphs.markup import is_markup, read_markup
from lozenge.formats.notation import Family
from lozenge.formats.records import check_version, read_json_at, required, value_starts
from lozenge.formats.text import decode
from lozenge.formats.text_dominoes import is_domino_text, read_domino_text
from lozenge.formats.text_picture import EMPTY_PICTURE
from lozenge.formats.text_tiling import is_text_tiling, read_text_tiling
from lozenge.formats.ultimate import read_ultimate
from lozenge.formats.vax import is_vax, read_vax
from lozenge.lattice.region import Region
from lozenge.lattice.subjects import Tileable, Tiled
from lozenge.partitions.partition import PlanePartition

Content = Tileable | Tiled | PlanePartition

_JSON = re.compile(r"\A\s*[{[]|^[ \t]*\{\s*\"", re.MULTILINE)
_COMMENTS = re.compile(r"(?:\s*[#%].*)*")
_NOTATION = re.compile(r"[\s$(]*(\\|[A-Za-z][A-Za-z_]*[\u0304\u0305]?\s*\(|(H|R)(bar|\W)?_)")
_TEX_COMMENT = re.compile(r"%[ \t]*[^\s0-9(+-].*|^[ \t]*%+[ \t]*$", re.MULTILINE)
"""In notation % is also the remainder, so before a number or a bracket it is no comment."""
_MATRIX = re.compile(r"\s*[0-9][0-9\s,;]*")

_OUR_FORMATS: dict[str, Callable[[Any], Content]] = {
    native.REGION: native.read_region_record,
    native.TILING: native.read_tiling_record,
    squares.CELLS: squares.read_cells_record,
    squares.DOMINOES: squares.read_dominoes_record,
    graph_json.GRAPH: graph_json.read_graph_record,
    graph_json.MATCHING: graph_json.read_matching_record,
}
_BY_A_FIELD: dict[str, Callable[[Any], Content]] = {
    "triangles": read_ultimate,
    "vertices": squares.read_petrov_squares,
    "cells": squares.read_petrov_squares,
    "nodes": graph_json.read_node_link,
}


def _from_json(record: Any) -> Content:
    if isinstance(record, list) and all(isinstance(row, list) for row in record):
        return _from_matrix(record)
    if isinstance(record, dict) and "format" in record:
        name = record["format"]
        if not isinstance(name, str) or name not in _OUR_FORMATS:
            raise LozengeError(
                f"unknown format {brief(name)}; it must be one of {', '.join(_OUR_FORMATS)}"
            )
        check_version(required(record, "version"), name)
        return _OUR_FORMATS[name](record)
    for field, read in _BY_A_FIELD.items():
        if isinstance(record, dict) and field in record:
            return read(record)
    raise LozengeError(
        'this JSON is not a region: it needs an object with a "format" such as "lozenge-region" or '
        '"lozenge-graph", or with the "triangles" or "vertices" of Petrov\'s shapes; or a matrix'
    )


def _from_matrix(rows: list[list[Any]]) -> PlanePartition:
    """In a box that is as wide and as deep as the matrix, and as high as its largest entry."""
    height = PlanePartition(rows).bounding_box[2]
    return PlanePartition(rows, (len(rows), max(map(len, rows), default=0), max(height, 1)))


def _from_numbers(text: str, start: int) -> Content:
    """Lines of two or three whole numbers are edges, unless they are a plane partition."""
    lines = (re.findall("[0-9]+", line) for line in text[start:].split("\n"))
    rows = [[int(fmpz(entry)) for entry in line] for line in lines if line]
    could_be_edges = all(len(row) in (2, 3) for row in rows)
    try:
        partition = _from_matrix(rows)
    except LozengeError:
        if not is_edge_list(text):
            raise
        if len(rows) <= 3 and len(rows[0]) == 3:
            warn("the numbers are no plane partition, and are read as edges with their weights")
        return read_edge_list(text)
    if could_be_edges:
        warn('the numbers are read as a plane partition; for edges, put a line "u v" first')
    return partition


def _from_text(text: str) -> Content:
    heading = _COMMENTS.match(text)
    start = heading.end() if heading else 0
    if _NOTATION.match(text, start):
        return Family(_TEX_COMMENT.sub("", text[start:])).region({}, notes=True)
    if _MATRIX.fullmatch(text, start):
        return _from_numbers(text, start)
    if text.strip() == EMPTY_PICTURE:
        return Region()
    if is_text_tiling(text):
        return read_text_tiling(text)
    return read_edge_list(text) if is_edge_list(text) and not is_vax(text) else read_vax(text)


def readers(data: bytes) -> list[Callable[[], Content]]:
    """For each thing in the bytes of a file, the function that reads it."""
    text = decode(data)
    if not text.strip():
        raise LozengeError("the file is empty; give a region or a tiling")
    if is_markup(text):
        return [partial(read_markup, text)]
    if is_domino_text(text):
        return [partial(read_domino_text, text)]
    if not _JSON.search(text):
        return [partial(_from_text, text)]

    def read(start: int) -> Content:
        return _from_json(read_json_at(text, start))

    return [partial(read, start) for start in value_starts(text)]
