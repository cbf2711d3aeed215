"""A first line `n m`, and then m edges among n vertices, which count from 0 or from 1."""

from collections.abc import Collection, Hashable

from lozenge.base.errors import LozengeError
from lozenge.formats.graphs.edge_list import edges_in, note_surprises
from lozenge.formats.text.fields import Row, is_count
from lozenge.formats.text.source import Evidence, NearMiss, Source
from lozenge.graphs.edges import Triple
from lozenge.graphs.planar import PlanarGraph, from_triples

_FEWEST_BEYOND_CHANCE = 10
"""Among fewer edges, the first of an ordinary list may well happen to give the two sizes."""


def _sizes(rows: list[Row]) -> tuple[int, int] | None:
    fields = rows[0].fields if rows else []
    is_sizes = len(fields) == 2 and all(map(is_count, fields))
    return (int(fields[0]), int(fields[1])) if is_sizes else None


def _edges(source: Source) -> list[Triple]:
    return edges_in(source.rows[1:])


def _vertices(ends: Collection[Hashable], n: int) -> Collection[Hashable] | None:
    """The n vertices: 0 to n - 1, or 1 to n, or else the ends if there are just n of them."""
    numbers = range(n) if 0 in ends else range(1, n + 1)
    if all(type(end) is int and end in numbers for end in ends):
        return numbers
    return ends if len(ends) == n else None


def _ends(edges: list[Triple]) -> dict[Hashable, None]:
    return dict.fromkeys(end for edge in edges for end in edge[:2])


def _mismatch(source: Source, n: int, m: int) -> str:
    edges = source.once(_edges)
    return (
        f"line {source.rows[0].line} says {n:,} vertices and {m:,} edges, but {len(edges):,} edges "
        f"follow, among {len(_ends(edges)):,} vertices; mend it"
    )


def evidence(source: Source) -> Evidence:
    sizes = _sizes(source.first_rows)
    if sizes is None or not all(len(row.fields) in (2, 3) for row in source.first_rows):
        return Evidence.NONE
    n, m = sizes
    following = len(source.rows) - 1
    if not following or not (following / 2 <= m <= 2 * following):
        return Evidence.NONE
    try:
        edges = source.once(_edges)
    except LozengeError:
        return Evidence.NONE
    ends = _ends(edges)
    if m != following or _vertices(ends, n) is None:
        is_close = len(ends) == n or (m == following and abs(len(ends) - n) < 3)
        if is_close and following > 3 and (m not in ends or m == n):
            raise NearMiss(_mismatch(source, n, m))
        return Evidence.NONE
    return Evidence.WEAK if _could_be_an_edge(n, m, edges) else Evidence.GOOD


def _could_be_an_edge(n: int, m: int, edges: list[Triple]) -> bool:
    """Whether a first line `n m` that gives the sizes is as plausible as one more edge."""
    if m >= _FEWEST_BEYOND_CHANCE or n == m or any({u, v} == {n, m} for u, v, _ in edges):
        return False
    ends = _ends(edges)
    # As an edge it should meet the others; as sizes it should leave no vertex without an edge.
    return m in ends or len(ends) < n


def read(source: Source) -> PlanarGraph:
    sizes = _sizes(source.rows)
    if sizes is None:
        raise LozengeError("the first line must give the numbers of vertices and edges, as in 6 7")
    n, m = sizes
    edges = source.once(_edges)
    vertices = _vertices(_ends(edges), n)
    if m != len(edges) or vertices is None:
        raise LozengeError(_mismatch(source, n, m))
    source.check_size(n / 2)
    note_surprises(edges)
    return from_triples(edges, vertices)
