"""JSON objects: which of the formats one is. And JSON Lines, which holds many values."""

import re
from collections.abc import Callable
from itertools import pairwise

from lozenge.base.errors import LimitError, LozengeError, brief
from lozenge.formats.graphs import graph_json
from lozenge.formats.regions import native, text_dominoes, ultimate, ultimate_dominoes
from lozenge.formats.text.literal import literal_of
from lozenge.formats.text.records import Record, check_version, read_json, required, value_starts
from lozenge.formats.text.source import Evidence, Source
from lozenge.lattice.subjects import Tileable, Tiled

_Reader = Callable[[Record], Tileable | Tiled]

_OURS: dict[str, _Reader] = {
    **{formats.region_format: formats.read_region for formats in native.FORMATS.values()},
    **{formats.tiling_format: formats.read_tiling for formats in native.FORMATS.values()},
    graph_json.GRAPH: graph_json.read_graph_record,
    graph_json.MATCHING: graph_json.read_matching_record,
}
_PETROVS: dict[str, _Reader] = {
    "triangles": ultimate.read,
    "vertices": ultimate_dominoes.read,
    "cells": ultimate_dominoes.read,
}
"""Each by the field that it alone has."""

_OBJECT = re.compile(r'\s*\{\s*"')
_START = re.compile(r"""\s*(?:\{\s*["'}]|\[\s*[^\s,])""")
_SEAM = re.compile(r"\]\s*\[\s*[\[\]]|\}\s*\{")
_EDGES = re.compile(r'"(?:edges|links)"\s*:\s*\[\s*(\[\s*\[|\[|\{\s*"source")')
_NOT_A_REGION = (
    'this JSON is not a region: it needs an object with a "format" such as "lozenge-region" or '
    '"lozenge-graph", or with the "triangles" or "vertices" of Petrov\'s shapes; or a matrix'
)


def several_values(source: Source) -> list[slice] | None:
    """Where each value stands, if the text is more than one value of JSON."""
    text = source.text
    is_long = len(text) > len(source.head)
    if not re.match(r"\s*[\[{]", text) or (is_long and not _may_have_several(source)):
        return None
    if text_dominoes.evidence(source):  # there [] is a domino
        return None
    try:
        starts = value_starts(text)
    except LimitError:
        raise
    except LozengeError:
        return None
    return [slice(*ends) for ends in pairwise([*starts, len(text)])] if len(starts) > 1 else None


def _may_have_several(source: Source) -> bool:
    """A look that is far quicker than parsing. Inside one value, a comma parts two others."""
    text = source.text
    line_end = text.find("\n", source.start)
    around = text[line_end - 100 : line_end + 100] if line_end > 100 else ""
    return bool(_SEAM.search(source.head) or _SEAM.search(around)) or "\n}\n{" in text


def _record(source: Source) -> Record:
    text = source.text
    if edges := _EDGES.search(text):
        places = text.find('"positions"', edges.end())
        opener = "{" if "{" in edges[1] else "["
        brackets = text.count(opener, edges.end(), places if places > 0 else len(text))
        source.check_size(brackets / 3 if edges[1].count("[") == 2 else brackets)
    record = read_json(text)
    if not isinstance(record, dict):
        raise LozengeError(_NOT_A_REGION)
    return record


def _fields(source: Source) -> Record:
    """The file's object; or an empty one, if it does not start as one."""
    return source.once(_record) if _OBJECT.match(source.text) else {}


def graph_json_evidence(source: Source) -> Evidence:
    record = _fields(source)
    is_ours = record.get("format") in (graph_json.GRAPH, graph_json.MATCHING)
    is_node_link = "nodes" in record and "format" not in record
    return Evidence.SIGNATURE if is_ours or is_node_link else Evidence.NONE


def read_graph_json(source: Source) -> Tileable | Tiled:
    if not graph_json_evidence(source):
        raise LozengeError(
            f'it is not GraphML, GML, or JSON with the format "{graph_json.GRAPH}" or with '
            '"nodes"; choose another format'
        )
    return read_json_object(source)


def petrov_evidence(source: Source) -> Evidence:
    record = _fields(source)
    is_his = "format" not in record and not _PETROVS.keys().isdisjoint(record)
    return Evidence.SIGNATURE if is_his else Evidence.NONE


def read_petrov(source: Source) -> Tileable | Tiled:
    if not petrov_evidence(source):
        raise LozengeError(
            'it is not JSON with the "triangles" or "vertices" of Petrov\'s shapes; choose another '
            "format"
        )
    return read_json_object(source)


def json_evidence(source: Source) -> Evidence:
    if "format" in _fields(source):
        return Evidence.SIGNATURE
    value = literal_of(source) if re.match(r"\s*\[", source.text) else None
    if isinstance(value, list) and all(isinstance(row, list | tuple) for row in value):
        return Evidence.NONE  # a matrix, or a list of edges
    if _START.match(source.text) or re.search(r'(?m)^[ \t]*\{\s*"', source.head):
        read_json_object(source)  # which says where it fails
    return Evidence.NONE


def read_json_object(source: Source) -> Tileable | Tiled:
    """Ours, Petrov's, or NetworkX's."""
    record = source.once(_record)
    if "format" in record:
        name = record["format"]
        if not isinstance(name, str) or name not in _OURS:
            raise LozengeError(
                f"unknown format {brief(name)}; it must be one of {', '.join(_OURS)}"
            )
        check_version(required(record, "version"), name)
        return _OURS[name](record)
    for field, read in (_PETROVS | {"nodes": graph_json.read_node_link}).items():
        if field in record:
            return read(record)
    raise LozengeError(_NOT_A_REGION)
