"""A symmetric matrix of weights, in which 0 is no edge. Vertices count from 0, or have names."""

import re
from collections.abc import Hashable

from lozenge.algebra.numbers import Exact
from lozenge.base.errors import LozengeError
from lozenge.formats.graphs.vertices import read_vertex
from lozenge.formats.matrix import Matrix, matrix_of, required_matrix
from lozenge.formats.source import Evidence, NearMiss, Source
from lozenge.graphs.edges import as_edge
from lozenge.graphs.planar import PlanarGraph, from_triples

_BITS = re.compile("[01]{2,}")


def _bits(source: Source) -> Matrix | None:
    """Zeros and ones with nothing between them, and zeros on the diagonal."""

    def are_bits(lines: list[list[str]]) -> bool:
        return bool(lines) and all(len(f) == 1 and _BITS.fullmatch(f[0]) for f in lines)

    first = [row.fields for row in source.first_rows]
    if not are_bits(first) or any(fields[0][i : i + 1] != "0" for i, fields in enumerate(first)):
        return None
    lines = [row.fields for row in source.rows]
    if not are_bits(lines) or any(len(fields[0]) != len(lines) for fields in lines):
        return None
    source.check_size(len(lines) ** 2 / 20)
    return Matrix([list(map(int, fields[0])) for fields in lines])


def _square(matrix: Matrix) -> list[list[Exact]] | None:
    """Less any first line that gives its size."""
    rows = matrix.rows
    size = len(rows) - 1
    if size > 0 and rows[0] in ([size], [size, size]) and all(len(r) == size for r in rows[1:]):
        return rows[1:]
    is_named_well = matrix.column_names is None or len(matrix.column_names) == len(rows)
    return rows if is_named_well and all(len(row) == len(rows) for row in rows) else None


def _asymmetry(rows: list[list[Exact]]) -> str | None:
    for i, row in enumerate(rows):
        for j in range(i):
            if row[j] != rows[j][i]:
                return (
                    f"entry [{i}][{j}] is {row[j]}, but [{j}][{i}] is {rows[j][i]}; make the "
                    "matrix symmetric"
                )
    return None


def evidence(source: Source) -> Evidence:
    matrix = source.once(_bits) or matrix_of(source)
    rows = _square(matrix) if matrix else None
    if matrix is None or rows is None or len(rows) < 2 or not any(map(any, rows)):
        return Evidence.NONE
    has_loops, fault = any(row[i] for i, row in enumerate(rows)), _asymmetry(rows)
    if has_loops and not fault:
        raise LozengeError("its diagonal is not 0; to take that as loops, give --from adjacency")
    if has_loops or (fault and len(rows) < 4):
        return Evidence.NONE
    if fault:
        raise NearMiss(fault)
    return Evidence.GOOD


def _vertices(matrix: Matrix, size: int) -> list[Hashable]:
    names = matrix.column_names
    if names is None:
        return list(range(size))
    if matrix.row_names not in (None, names, *([str(i + k) for i in range(size)] for k in (0, 1))):
        raise LozengeError("its rows and its columns have different names; give both one order")
    vertices = list(map(read_vertex, names))
    if len(set(vertices)) < size:
        raise LozengeError("two columns have one name; rename one of them")
    return vertices


def read(source: Source) -> PlanarGraph:
    matrix = source.once(_bits) or required_matrix(source)
    rows = _square(matrix)
    if rows is None:
        raise LozengeError("the matrix is not square; give a row and a column for each vertex")
    if fault := _asymmetry(rows):
        raise LozengeError(fault)
    vertices = _vertices(matrix, len(rows))
    entries = ((i, j, w) for i, row in enumerate(rows) for j, w in enumerate(row[i:], i) if w)
    return from_triples((as_edge((vertices[i], vertices[j], w)) for i, j, w in entries), vertices)
