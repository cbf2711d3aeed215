"""Rows of numbers, as text, CSV, JSON or a printed list; and the plane partition that they are."""

import re
from dataclasses import dataclass
from itertools import chain, islice, pairwise

from lozenge.algebra.numbers.exact import Exact, rational
from lozenge.base.errors import LimitError, LozengeError, integer, located
from lozenge.formats.text.fields import Row, fields_of, is_count, read_number, with_points
from lozenge.formats.text.literal import literal_of
from lozenge.formats.text.source import Evidence, Source
from lozenge.partitions.partition import PlanePartition

_NUMBER = re.compile(r"[-+\u2212]?[0-9.][-+0-9.,/eE]{0,400}")
_BITS = re.compile("[01]{3,}")


@dataclass(frozen=True)
class Matrix:
    rows: list[list[Exact]]
    """They may differ in length."""
    column_names: list[str] | None = None
    row_names: list[str] | None = None

    @property
    def has_names(self) -> bool:
        """Names other than the 0, 1, 2, ... that pandas puts above and beside any array."""
        names = self.column_names
        if names is None:
            return False
        return not self.row_names or names != [str(i) for i in range(len(names))]


def _are_numbers(fields: list[str]) -> bool:
    return all(map(_NUMBER.fullmatch, fields))


def _from_literal(value: object) -> Matrix | None:
    """Tuples in a list are edges, not rows."""
    if not isinstance(value, list | tuple) or not all(type(row) is type(value) for row in value):
        return None
    if any(isinstance(entry, list | tuple | dict) for row in value for entry in row):
        return None
    numbers = ([rational(entry, "an entry") for entry in row] for row in value)
    return Matrix([[int(n) if n.denominator == 1 else n for n in row] for row in numbers])


def _split_off_names(rows: list[Row]) -> tuple[list[Row], list[str] | None, list[str] | None]:
    """The rows of numbers, the names above them, and the names beside them."""
    (_, top), later = rows[0], rows[1:]
    beside = [fields[0] for _, fields in later]
    above = top if top == beside else top[1:]
    are_words = not any(map(_NUMBER.fullmatch, above))
    # Numbers are names only beside an empty corner, or where the corner is left out.
    are_numerals = all(map(is_count, above)) and (top[0] == "" or top == beside)
    are_names = (are_words or are_numerals) and len(set(above)) == len(above) > 0
    is_full = later and all(len(fields) == len(above) + 1 for _, fields in later)
    if are_names and is_full and (top[0] == "" or above == beside):
        return [Row(line, fields[1:]) for line, fields in later], above, beside
    if later and not any(map(_NUMBER.fullmatch, top)):
        return later, top, None
    return rows, None, None


def _rows(source: Source) -> list[Row]:
    """On a single line, semicolons part rows that blanks or commas part in turn, as in MATLAB."""
    line = source.text[source.start :].strip() if len(source.first_rows) == 1 else ""
    if re.fullmatch(r"\[?\s*[0-9]+[ ,]+[0-9][0-9 ,]*(;[0-9 ,]*)+\]?", line):
        number = source.first_rows[0].line
        parts = map(fields_of, line.strip("[]").split(";"))
        return [Row(number, fields) for fields in parts if fields]
    return source.rows


def _matrix(source: Source) -> Matrix | None:
    if (value := literal_of(source)) is not None:
        return _from_literal(value)
    first = source.first_rows
    if not first or not all(_are_numbers(row.fields[1:]) for row in first[1:]):
        return None
    if len(first[-1].fields) == 1 and not _are_numbers(first[-1].fields):
        return None
    rows, above, beside = _split_off_names(_rows(source))
    if not all(_are_numbers(row.fields) for row in rows):
        return None
    fields = iter(with_points(list(chain.from_iterable(row.fields for row in rows))))
    numbers = [[read_number(f, "an entry") for f in islice(fields, len(row))] for _, row in rows]
    return Matrix(numbers, above, beside)


def matrix_of(source: Source) -> Matrix | None:
    """The numbers in the file, or None if it has anything else."""
    try:
        return source.once(_matrix)
    except LimitError:
        raise
    except LozengeError:
        return None


def required_matrix(source: Source) -> Matrix:
    matrix = source.once(_matrix)
    if matrix is not None:
        return matrix
    if literal_of(source) is None and source.first_rows:
        rows, _, _ = _split_off_names(source.first_rows)
        for line, fields in rows:
            with located(f"line {line}"):
                for field in fields:
                    read_number(field, "an entry")  # which names the first that is no number
    raise LozengeError("it is no matrix; write a line of numbers for each row")


def is_partition(rows: list[list[Exact]]) -> bool:
    """Whether rows and columns weakly decrease. The missing entries of a short row are 0."""
    for above, row in pairwise([*rows[:1], *rows]):
        if any(entry < 0 or entry.denominator != 1 for entry in row):
            return False
        if any(left < entry for left, entry in pairwise(row)) or any(row[len(above) :]):
            return False
        if any(upper < entry for upper, entry in zip(above, row, strict=False)):
            return False
    return True


def _is_mostly_numbers(source: Source) -> bool:
    value = literal_of(source)
    if value is not None:
        return isinstance(value, list) and all(isinstance(row, list) for row in value)
    fields = [field for row in source.first_rows for field in row.fields]
    return 2 * sum(bool(_NUMBER.fullmatch(field)) for field in fields) > len(fields)


def partition_evidence(source: Source) -> Evidence:
    matrix = required_matrix(source) if _is_mostly_numbers(source) else matrix_of(source)
    if matrix is None or matrix.has_names:
        return Evidence.NONE
    try:
        read_partition(source)
    except LimitError as error:  # numbers too large for a partition may still be vertices
        raise LozengeError(str(error)) from None
    lines = [fields for _, fields in source.first_rows]
    are_bits = all(len(fields) == 1 and _BITS.fullmatch(fields[0]) for fields in lines)
    return Evidence.FAINT if are_bits and len(lines) > 1 else Evidence.STRONG


def read_partition(source: Source) -> PlanePartition:
    """In a box that is as wide and as deep as the matrix, and as high as its largest entry."""
    return source.once(_partition)


def _partition(source: Source) -> PlanePartition:
    matrix = required_matrix(source)
    if matrix.has_names:
        raise LozengeError("a plane partition has no heading; remove the first line")
    rows = [[integer(entry, "an entry") for entry in row] for row in matrix.rows]
    height = PlanePartition(rows).bounding_box[2]
    return PlanePartition(rows, (len(rows), max(map(len, rows), default=0), max(height, 1)))
