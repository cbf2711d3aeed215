"""MatrixMarket: a symmetric matrix of weights, as coordinates or as an array, counted from 1.

SciPy's reader is not used, as it gives floats where weights must be exact.
"""

import re
from collections.abc import Iterator

from lozenge.algebra.numbers.exact import Exact
from lozenge.base.errors import LozengeError, brief, located
from lozenge.formats.text.fields import Row, is_count, read_number
from lozenge.formats.text.source import Evidence, Source
from lozenge.graphs.edges import as_edge
from lozenge.graphs.planar import PlanarGraph, from_triples

_BANNER = re.compile(r"\s*%%?MatrixMarket\b(.*)", re.IGNORECASE)
_KINDS = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric"),
)

_Entry = tuple[int, int, int, Exact]
"""Its line, its row, its column and its value."""


def evidence(source: Source) -> Evidence:
    return Evidence.SIGNATURE if _BANNER.match(source.text) else Evidence.NONE


def _kinds(source: Source) -> list[str]:
    banner = _BANNER.match(source.text)
    words = banner[1].lower().split() if banner else []
    if len(words) != len(_KINDS):
        raise LozengeError(
            "the first line must be such as %%MatrixMarket matrix coordinate real symmetric"
        )
    for word, known in zip(words, _KINDS, strict=True):
        if word not in known:
            raise LozengeError(f"{brief(word)} is not for a graph; use {' or '.join(known)}")
    return words


def _check_length(rows: list[Row], expected: int) -> None:
    if len(rows) != expected:
        raise LozengeError(f"expected {expected:,} entries, but found {len(rows):,}; save it again")


def _coordinates(rows: list[Row], size: int, is_pattern: bool) -> Iterator[_Entry]:
    for line, fields in rows:
        is_inside = all(is_count(place) and 0 < int(place) <= size for place in fields[:2])
        with located(f"line {line}"):
            if len(fields) != (2 if is_pattern else 3) or not is_inside:
                value = "" if is_pattern else ", and a value"
                raise LozengeError(f"expected a row and a column from 1 to {size}{value}; mend it")
            weight = 1 if is_pattern else read_number(fields[2], "a weight")
        yield line, int(fields[0]), int(fields[1]), weight


def _array(rows: list[Row], size: int, is_symmetric: bool) -> Iterator[_Entry]:
    """Column by column; of a symmetric matrix, only on and below the diagonal."""
    _check_length(rows, size * (size + 1) // 2 if is_symmetric else size * size)
    places = ((i, j) for j in range(size) for i in range(j if is_symmetric else 0, size))
    for (line, fields), (i, j) in zip(rows, places, strict=True):
        with located(f"line {line}"):
            weight = read_number(" ".join(fields), "a weight")
        yield line, i + 1, j + 1, weight


def read(source: Source) -> PlanarGraph:
    _, layout, field, symmetry = _kinds(source)
    (line, sizes), *rows = source.rows or [Row(2, [])]
    if len(sizes) != (3 if layout == "coordinate" else 2) or not all(map(is_count, sizes)):
        raise LozengeError(f"line {line}: expected the sizes of the matrix; mend it")
    size, is_symmetric = int(sizes[0]), symmetry == "symmetric"
    if size != int(sizes[1]):
        raise LozengeError("the matrix is not square; give a row and a column for each vertex")
    source.check_size(size / 2)
    if layout == "coordinate":
        _check_length(rows, int(sizes[2]))
        entries = _coordinates(rows, size, field == "pattern")
    else:
        entries = _array(rows, size, is_symmetric)
    weights: dict[tuple[int, int], Exact] = {}
    for line, i, j, weight in entries:
        if (i, j) in weights:
            raise LozengeError(f"line {line}: the entry ({i}, {j}) is given already; keep one")
        weights[i, j] = weight
        if is_symmetric:
            weights[j, i] = weight
    for (i, j), weight in weights.items():
        if weights.get((j, i), 0) != weight:
            raise LozengeError(
                f"the entry ({i}, {j}) is {weight}, but ({j}, {i}) is {weights.get((j, i), 0)}; "
                "make them equal, or give each edge once and call the matrix symmetric"
            )
    edges = [as_edge((i, j, w)) for (i, j), w in weights.items() if i <= j and w]
    return from_triples(edges, range(1, size + 1))
