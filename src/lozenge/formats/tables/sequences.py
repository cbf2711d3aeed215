"""Terms as people have them: a pasted list, an OEIS entry or b-file, a table, or a sweep's file."""

import itertools
import re
from dataclasses import dataclass
from itertools import pairwise

from lozenge.algebra.numbers.exact import Exact, exact, rational
from lozenge.base.errors import LozengeError, brief, integer, located
from lozenge.formats.tables import oeis
from lozenge.formats.tables.sweep_table import (
    WITHOUT_COUNT,
    ReadRow,
    Records,
    is_damaged,
    parameter_value,
    read_records,
    respelled,
)
from lozenge.formats.text.records import required
from lozenge.formats.text.spreadsheet import ERROR_NAME, read_cells
from lozenge.notation.parameters import Given

_VALUE_NAMES = ("count", "value", "term", "terms", "tilings", "m")
_PANDAS_INDEX = ("", "Unnamed: 0")  # the names of the first column in what pandas saves
_NO_PARAMETERS = ("region", *_PANDAS_INDEX)
_WORD = re.compile(r"(?<![0-9.])[^\W\d]")
_COMMENT = re.compile(rf"^\s*?#(?!{ERROR_NAME}).*", re.MULTILINE)
_IN_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}(?:[,.][0-9]{3})+")
_LARGEST_EXACT_FLOAT = 2**53


@dataclass(frozen=True)
class TermTable:
    """The terms, by the values of the parameters that vary."""

    parameters: tuple[str, ...]
    terms: dict[tuple[int, ...], Exact]


def _refuse_offset(offset: int | None) -> None:
    if offset is not None:
        raise LozengeError("these terms have their own indices; leave the offset out")


def _entries(line: str) -> list[str]:
    for quoted in re.findall('"([^"]*)"', line):
        if "," in quoted and _IN_THOUSANDS.fullmatch(quoted):
            raise _thousands_error(quoted)
    bare = re.sub(r"\s*/\s*", "/", line.replace('"', "").strip().strip("[](){}"))
    bare = re.sub(r"[\s,;]*(\.\.\.|\u2026|\.)?\s*$", "", bare)
    words = [word.strip(",;") for word in bare.split()]
    with_commas = [word for word in words if "," in word]
    if len(words) > 1 and with_commas and all(map(_IN_THOUSANDS.fullmatch, with_commas)):
        raise _thousands_error(with_commas[0])
    return re.split(r"\s*[,;]\s*|\s+", bare.strip()) if bare else []


def _thousands_error(text: str) -> LozengeError:
    return LozengeError(
        f"{brief(text)} may be one number with a mark for thousands; write it with none, and part "
        "all terms alike"
    )


def _plain_term(text: str) -> Exact:
    term = exact(rational(text, "a term"))
    found = re.search(r"[.]([0-9]+)[eE]\+?([0-9]+)", text)
    if found and (len(found[1]) < int(found[2]) or abs(term.numerator) > _LARGEST_EXACT_FLOAT):
        raise LozengeError(f"the term {brief(text)} is a rounded float; write it in full")
    return term


def _plain_terms(text: str, offset: int | None) -> dict[int, Exact]:
    """The terms by index. Two columns are an index and a term; a list starts at `offset`."""
    rows: list[tuple[int, list[Exact]]] = []
    has_two_columns = True
    for number, line in enumerate(text.split("\n"), 1):
        line = line.partition("#")[0]
        with located(f"line {number}" if "\n" in text else "the terms"):
            values = list(map(_plain_term, _entries(line)))
        if values:
            rows.append((number, values))
            has_two_columns &= len(values) == 2 and not line.rstrip().endswith(",")
    if not rows:
        raise LozengeError("there are no terms; give a list such as 1,2,20,980, or a b-file")
    if not has_two_columns or len(rows) == 1:
        misfits = [number for number, values in rows if len(values) != 2]
        if len(rows) > 2 and len(misfits) == 1 and "," not in text:
            raise LozengeError(
                f"line {misfits[0]}: a b-file has an index and a term on each line; mend it"
            )
        return dict(enumerate((value for _, values in rows for value in values), offset or 0))
    _refuse_offset(offset)
    for (_, (before, _)), (number, (index, _)) in pairwise(rows):
        if index <= before:
            raise LozengeError(f"line {number}: index {index} follows {before}; they must increase")
    return {int(integer(index, "an index")): term for _, (index, term) in rows}


def _headed_records(text: str) -> Records:
    """The rows under the last line of words before the numbers begin. A title may stand above."""
    lines = list(read_cells(text))
    if all(len(cells) == 1 for _, cells in lines):
        lines = [(number, cells[0].split()) for number, cells in lines]
    first = next(
        (i for i, (_, cells) in enumerate(lines) if re.match(r"[-+[]?\d|\[\]", cells[0])), 0
    )
    above, heading = lines[max(first - 1, 0)]
    if first > 1 and any(re.fullmatch(r"[-+]?[0-9./]+", cell) for cell in heading):
        raise LozengeError(f"line {above} is neither a heading nor a row of numbers; mend it")
    heading = respelled(heading)
    dotted = [cell for _, cells in lines for cell in cells if "." in cell]
    if ";" in text and dotted and all(map(_IN_THOUSANDS.fullmatch, dotted)):
        raise _thousands_error(dotted[0])
    if len(set(heading)) < len(heading):
        raise LozengeError("two columns have one heading; rename one of them")
    for number, cells in lines[first:]:
        if len(cells) > len(heading):
            raise LozengeError(f"line {number} has more cells than the heading; mend it")
        yield number, dict(itertools.zip_longest(heading, cells, fillvalue=""))


def _value_column(columns: list[str]) -> str:
    """The one with a known name, or else the last. An m before the last is a parameter."""
    for wanted in _VALUE_NAMES:
        named = [name for name in columns if name.lower() == wanted]
        if named and (wanted != "m" or named[0] == columns[-1]):
            return named[0]
    return columns[-1]


def _term(row: ReadRow, column: str) -> Exact:
    cell = required(row, column)
    rounded = isinstance(cell, str) and re.fullmatch(r"[0-9.,]+E\+[0-9]+", cell, re.IGNORECASE)
    if rounded or ("factorization" in row and "sweep" in row and is_damaged(row)):
        raise LozengeError(
            f"the count {brief(cell)} is damaged, as by a spreadsheet's rounding; write it in "
            "full, or run the sweep again to mend it"
        )
    return exact(rational(cell, "a term"))


def _number(value: Given, name: str) -> int:
    if isinstance(value, tuple):
        raise LozengeError(
            f"the list {name} varies, and a formula in lists needs members of its own choosing; "
            "give guess the family itself, or keep the rows of one list"
        )
    return value


def _from_records(records: Records, offset: int | None) -> TermTable:
    """The parameters are the columns before the count. Rows with no count are passed over."""
    rows = [(line, row) for line, row in records if row.get("status") not in WITHOUT_COUNT]
    if not rows:
        raise LozengeError("the table has no counts; give one that has")
    columns = list(rows[0][1])
    value = _value_column(columns)
    names = [name for name in columns[: columns.index(value)] if name not in _NO_PARAMETERS]
    if not names and columns[0] in _PANDAS_INDEX:
        names = columns[:1]
    if not names and "region" not in columns and len(columns) == 2:
        names = columns[1:]
    if names:
        _refuse_offset(offset)
    terms: dict[tuple[Given, ...], Exact] = {}
    for place, (line, row) in enumerate(rows, offset or 0):
        with located(f"line {line}"):
            key = tuple(parameter_value(required(row, name), name) for name in names) or (place,)
            term = _term(row, value)
            if terms.setdefault(key, term) != term:
                raise LozengeError("an earlier row has the same parameters; keep one of them")
    varying = [i for i in range(len(names)) if len({key[i] for key in terms}) > 1] or [0]
    labels = [name if name.isidentifier() else "n" for name in names] or ["n"]
    return TermTable(
        tuple(labels[i] for i in varying),
        {tuple(_number(key[i], labels[i]) for i in varying): term for key, term in terms.items()},
    )


def read_terms(text: str, offset: int | None = None) -> TermTable:
    """`offset` is the index of the first term of a plain list."""
    if oeis.is_entry(text):
        text, own_offset = oeis.terms_and_offset(text)
        if own_offset is not None:
            _refuse_offset(offset)
            offset = own_offset
    bare = _COMMENT.sub("", text)
    start = bare.lstrip()
    if start.startswith(r"\begin{tabular}"):
        return _from_records(read_records(bare, "latex"), offset)
    if re.match(r'\{\s*"', start):
        return _from_records(read_records(bare, "jsonl"), offset)
    if "\n" in start.rstrip() and _WORD.search(start.partition("\n")[0].partition("#")[0]):
        return _from_records(_headed_records(bare), offset)
    return TermTable(("n",), {(n,): term for n, term in _plain_terms(text, offset).items()})
