"""DIMACS: comments after `c`, a line `p edge n m`, and m lines `e u v [weight]`, counted from 1."""

import re

from lozenge.base.errors import LozengeError, brief, warn
from lozenge.formats.graphs.edge_list import edges_in, note_surprises
from lozenge.formats.text.fields import Row, is_count
from lozenge.formats.text.source import Evidence, Source
from lozenge.graphs.edges import one_sided, paired_off
from lozenge.graphs.planar import PlanarGraph, from_triples

_PROBLEM = re.compile(
    r"(?:\s*c(?:[ \t].*)?\n)*+\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s", re.IGNORECASE
)
_UNDIRECTED = ("edge", "edges", "col", "tw")


def evidence(source: Source) -> Evidence:
    if _PROBLEM.match(source.text, source.start):
        return Evidence.SIGNATURE
    rows = [fields for _, fields in source.first_rows if fields[0] != "c"]
    lacks_only_sizes = len(rows) > 2 and all(f[0] == "e" and len(f) > 2 for f in rows)
    return Evidence.GOOD if lacks_only_sizes else Evidence.NONE


def _sizes(row: Row) -> tuple[int, int]:
    line, fields = row
    if len(fields) != 4 or fields[0].lower() != "p" or not all(map(is_count, fields[2:])):
        raise LozengeError(f"line {line}: expected the sizes; write them as in p edge 6 7")
    if fields[1].lower() not in _UNDIRECTED:
        raise LozengeError(
            f"line {line}: the problem {brief(fields[1])} is no undirected graph; write p edge"
        )
    return int(fields[2]), int(fields[3])


def read(source: Source) -> PlanarGraph:
    rows = [row for row in source.rows if row.fields[0].lower() != "c"]
    n, m = _sizes(rows[0] if rows else Row(1, []))
    source.check_size(n / 2)
    listed = []
    for line, fields in rows[1:]:
        kind = fields[0].lower()
        if kind in ("n", "v", "d", "x"):
            warn(f"the lines that start with {kind} hold no edges, and are ignored")
            continue
        edge = fields[1:] if kind == "e" else fields
        if not all(is_count(end) and 0 < int(end) <= n for end in edge[:2]):
            raise LozengeError(f"line {line}: expected e and two ends from 1 to {n}; mend it")
        listed.append(Row(line, [*(str(int(end)) for end in edge[:2]), *edge[2:]]))
    edges = edges_in(listed)
    is_doubled = any(u != v for u, v, _ in edges) and one_sided(edges) is None
    if m != len(edges) and not (is_doubled and 2 * m == len(edges)):
        raise LozengeError(f"it says {m:,} edges, but has {len(edges):,}; mend the line with p")
    if is_doubled:
        warn("every edge is listed from both its ends, and is taken once")
        edges = paired_off(edges)
    note_surprises(edges)
    return from_triples(edges, range(1, n + 1))
