"""CSV as spreadsheets save it: with commas, semicolons or tabs, quotes, and empty rows.

The `csv` module is not used for reading, as it refuses a cell of over 131,072 characters unless
a setting of the whole process is changed, and counts are longer than that.
"""

import csv
import io
import re
from collections.abc import Iterable, Iterator

QUOTED = r'"(?:[^"]|"")*+"'
ERROR_NAME = r"(?:N/A|[A-Z/0]+[!?])"  # what follows the # in a cell such as #N/A or #DIV/0!
_DECLARED = re.compile(r'\A"?sep=(.)"?\n')  # Excel's way to name the delimiter
_FORMULA = re.compile(r"'*[-=+@\t\r]")


def _delimiter(text: str) -> str:
    """The mark that most of the first lines have outside quotes. Commas can be in numbers too."""
    if declared := _DECLARED.match(text):
        return declared[1]
    head = "\n".join(text.split("\n", 20)[:20])
    lines = re.sub(QUOTED, "x", head).split("\n")
    used = {mark: sum(mark in line.strip() for line in lines) for mark in "\t;|,"}
    return max(used, key=used.__getitem__) if any(used.values()) else ","


def read_cells(text: str) -> Iterator[tuple[int, list[str]]]:
    """The line number and the cells of each row that has any, less empty cells at its end."""
    mark = re.escape(_delimiter(text))
    cell = re.compile(rf" *(?:({QUOTED}) *|([^{mark}\n]*))({mark}|\n)")
    cells: list[str] = []
    first_line = line = 1
    for found in cell.finditer(_DECLARED.sub("\n", text) + "\n"):
        quoted, plain, ending = found.groups()
        cells.append((quoted[1:-1].replace('""', '"') if quoted else plain).strip())
        line += found[0].count("\n")
        if ending == "\n":
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield first_line, cells
            cells, first_line = [], line


def csv_line(cells: Iterable[object], quote_text: bool = False) -> str:
    buffer = io.StringIO()
    csv.writer(
        buffer,
        lineterminator="\n",
        quoting=csv.QUOTE_NONNUMERIC if quote_text else csv.QUOTE_MINIMAL,
    ).writerow(cells)
    return buffer.getvalue()


def as_text_cell(text: str) -> str:
    """With an apostrophe first, if a spreadsheet would work it out as a formula."""
    is_formula = _FORMULA.match(text) and not re.fullmatch("-[0-9]+", text)
    return f"'{text}" if is_formula else text


def from_text_cell(cell: str) -> str:
    """The inverse of `as_text_cell`."""
    return cell[1:] if cell.startswith("'") and as_text_cell(cell[1:]) == cell else cell
