"""A symmetric matrix of weights, in which 0 is no edge. Vertices count from 0, or have names."""

import re
from collections.abc import Hashable

from lozenge.algebra.numbers.exact import Exact
from lozenge.base.errors import LozengeError, warn
from lozenge.formats.graphs.vertices import read_vertex
from lozenge.formats.text.fields import Row
from lozenge.formats.text.matrix import Matrix, is_partition, matrix_of, required_matrix
from lozenge.formats.text.source import Evidence, NearMiss, Source
from lozenge.graphs.edges import as_edge
from lozenge.graphs.planar import PlanarGraph, from_triples

_BITS = re.compile("[01]{2,}")


def _rows_of_bits(rows: list[Row]) -> list[str] | None:
    """Zeros and ones with nothing between them and 0 on the diagonal, below any line of sizes."""
    lines = [" ".join(fields) for _, fields in rows]
    if len(lines) > 1 and lines[0] in (str(len(lines[1])), f"{len(lines[1])} {len(lines[1])}"):
        del lines[0]
    are_bits = all(_BITS.fullmatch(line) and line[i : i + 1] == "0" for i, line in enumerate(lines))
    return lines if lines and are_bits else None


def _bits(source: Source) -> Matrix | None:
    lines = _rows_of_bits(source.first_rows) and _rows_of_bits(source.rows)
    if not lines or any(len(line) != len(lines) for line in lines):
        return None
    source.check_size(len(lines) ** 2 / 20)
    return Matrix([list(map(int, line)) for line in lines])


def _square(matrix: Matrix) -> list[list[Exact]] | None:
    """Its rows, less any first line that gives its size. None if they are not a square."""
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
    if has_loops:
        is_by_chance = len(rows) < 3 or is_partition(rows)
        return Evidence.NONE if fault or is_by_chance else Evidence.FAINT
    if fault and len(rows) >= 4:
        raise NearMiss(fault)
    return Evidence.NONE if fault else Evidence.GOOD


def _vertices(matrix: Matrix, size: int) -> list[Hashable]:
    names = matrix.column_names
    if names is None:
        return list(range(size))
    numerals = [str(i) for i in range(size + 1)]
    if matrix.row_names not in (None, names, numerals[:-1], numerals[1:]):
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
    if any(row[i] for i, row in enumerate(rows)):
        warn("the diagonal is not 0; it gives loops, which no matching uses")
    vertices = _vertices(matrix, len(rows))
    entries = ((i, j, w) for i, row in enumerate(rows) for j, w in enumerate(row[i:], i) if w)
    return from_triples((as_edge((vertices[i], vertices[j], w)) for i, j, w in entries), vertices)
