"""Lines of fields, with blanks, commas, semicolons, bars or tabs between them; and numbers."""

import re
from typing import NamedTuple

from lozenge.algebra.numbers.exact import Exact, printed_float, rational
from lozenge.base.errors import LozengeError, brief
from lozenge.formats.text.spreadsheet import ERROR_NAME, QUOTED

BRACKETS = r"\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)"
_BRACES = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"
_ONE_PIECE = re.compile(rf"(?<![^\s,;|:]){QUOTED}|{_BRACES}|{BRACKETS}")
_COMMENT = re.compile(
    rf"""(?<![,;])
        (?!\#{ERROR_NAME})               # a spreadsheet's #N/A or #DIV/0! is a field
        (?!(?<=\w)[\#%]\s*(?:$|[,;]))    # and so are 50% and C#
        [\#%]""",
    re.VERBOSE,
)
_SPECIAL = re.compile(r'["({#%]')
_ANY_SEPARATOR = re.compile(r"\s*[,;|]\s*|\s+")
_NAME_WITH_BLANKS = re.compile(r"[^\W\d]{2}[^,;|\t]*")
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")
_RULE = re.compile(r"\s*\|(?:\s*:?-+:?\s*\|)+\s*")  # under the heading of a table in Markdown
_MASK = "~"
_LINES_TO_JUDGE_BY = 1000


class Row(NamedTuple):
    line: int
    fields: list[str]
    """An empty cell is an empty field, unless it ends its row."""


def masked(line: str) -> str:
    """The line less its comment, with a mark for each character in quotes or brackets."""
    if not _SPECIAL.search(line):
        return line
    line = _ONE_PIECE.sub(lambda piece: _MASK * len(piece[0]), line)
    comment = _COMMENT.search(line)
    return line[: comment.start()] if comment else line


def _unquoted(field: str) -> str:
    is_quoted = re.fullmatch(QUOTED, field)
    return field[1:-1].replace('""', '"').strip() if is_quoted else field


def _split(line: str, separator: re.Pattern[str]) -> list[str]:
    if not _SPECIAL.search(line):
        fields = [field.strip() for field in separator.split(line)]
    else:
        mask = masked(line)
        fields, at = [], 0
        for gap in separator.finditer(mask):
            fields.append(line[at : gap.start()])
            at = gap.end()
        fields = [_unquoted(field.strip()) for field in [*fields, line[at : len(mask)]]]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def fields_of(line: str) -> list[str]:
    """The fields of a single line. Any separator counts."""
    return _split(line.strip(), _ANY_SEPARATOR)


def _delimiter(lines: list[str]) -> str | None:
    """The one mark that parts the fields, if a field may then hold blanks or a decimal comma."""
    masks = [mask for line in lines if (mask := masked(line)).strip(" \t,;|")]
    for mark in "\t;|,":
        if not masks or not all(mark in mask.strip(" ") for mask in masks):
            continue
        if mark == "\t" and len({mask.count(mark) for mask in masks}) > 1:
            continue  # tabs that only line the columns up
        table = [[cell.strip() for cell in mask.split(mark) if cell.strip()] for mask in masks]
        if all(table) and _are_single_fields(table):
            return mark
    return None


def _are_single_fields(table: list[list[str]]) -> bool:
    """Whether each cell is one field, though it may hold another separator.

    Two cells are too few to tell: `1,2;5` and `north south,5` are more likely edges with weights.
    """
    doubtful = [cell for row in table for cell in row if _ANY_SEPARATOR.search(cell)]
    if max(map(len, table)) > 2:
        return all(_NAME_WITH_BLANKS.fullmatch(c) or _DECIMAL_COMMA.fullmatch(c) for c in doubtful)
    only_first_has_blanks = all(" " in row[0] and " " not in "".join(row[1:]) for row in table)
    return all(map(_NAME_WITH_BLANKS.fullmatch, doubtful)) and not only_first_has_blanks


def split_rows(text: str) -> list[Row]:
    """The lines that have fields. Columns that are empty all the way down are left out."""
    lines = re.sub(r'\A"?sep=.*', "", text).split("\n")  # less Excel's line that names a delimiter
    mark = _delimiter(lines[:_LINES_TO_JUDGE_BY])
    separator = re.compile(re.escape(mark or ""))
    rows = []
    for number, line in enumerate(lines, 1):
        fields = _split(line, separator) if mark and mark in line else fields_of(line)
        if fields and not (fields[0] == "" and _RULE.fullmatch(line)):
            rows.append(Row(number, fields))
    return _without_empty_columns(rows) if rows and "" in rows[0].fields else rows


def _without_empty_columns(rows: list[Row]) -> list[Row]:
    used = {column for row in rows for column, field in enumerate(row.fields) if field}
    return [Row(line, [f for i, f in enumerate(fields) if i in used]) for line, fields in rows]


def with_points(numbers: list[str]) -> list[str]:
    """The same with decimal points, if they are written with decimal commas."""
    with_commas = [text for text in numbers if "," in text and _DECIMAL_COMMA.fullmatch(text)]
    if not with_commas:
        return numbers
    if all(map(_THOUSANDS.fullmatch, with_commas)):
        raise LozengeError(
            f"the comma in {brief(with_commas[0])} could mark decimals or thousands; write a "
            "point for decimals, and nothing for thousands"
        )
    return [text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text for text in numbers]


def is_count(field: str) -> bool:
    """Whether it is digits alone, and few enough of them to be a size or an index."""
    return field.isascii() and field.isdigit() and len(field) < 19


def read_number(field: str, name: str) -> Exact:
    """A decimal is taken as it is written; but a printed float as that float is in Python."""
    if is_count(field):
        return int(field)
    number = rational(field, name)
    if number.denominator == 1:
        return int(number)
    nearest = None if "/" in field else printed_float(field.replace("\N{MINUS SIGN}", "-"))
    return number if nearest is None else rational(nearest, name)
