"""Boards: a grid of two symbols, or of one, of which one marks the squares of a region."""

import math
import re
from dataclasses import dataclass

from lozenge.base.errors import LozengeError, brief
from lozenge.formats.regions.vax_grid import LETTERS, cells_of
from lozenge.formats.text.fields import masked
from lozenge.formats.text.matrix import matrix_of
from lozenge.formats.text.source import Evidence, NearMiss, Source, Undecided
from lozenge.lattice.square.cells import Cells

_SIZES = re.compile(r"\s*([1-9][0-9]{0,8})(?:[\s,;x]+([1-9][0-9]{0,8}))?[\s,;]*")
_SIDE_BY_SIDE = re.compile(r"\S\S")


@dataclass(frozen=True)
class _Grid:
    rows: list[str]
    """A character for each place, from the top; a blank where there is no symbol."""
    is_spaced: bool
    """Whether the file has something between its symbols."""

    @property
    def symbols(self) -> list[str]:
        """The first three at most, in the order in which they come."""
        rest, found = "".join(self.rows).replace(" ", ""), ""
        while rest and len(found) < 3:
            found += rest[0]
            rest = rest.replace(rest[0], "")
        return list(found)

    @property
    def is_full(self) -> bool:
        """Whether it is a rectangle, with a symbol at every place."""
        rows = [row.strip() for row in self.rows if row.strip()]
        return len(set(map(len, rows))) == 1 and not any(" " in row for row in rows)

    def has_sizes(self, sizes: re.Match[str]) -> bool:
        """In either order. One number is the number of rows."""
        rows = [row for row in self.rows if row.strip()]
        width = max((len(row.strip() if self.is_full else row) for row in rows), default=0)
        if sizes[2] is None:
            return int(sizes[1]) == len(rows)
        return sorted([int(sizes[1]), int(sizes[2])]) == sorted([len(rows), width])


def _from_cells(lines: list[str]) -> _Grid | None:
    """As a spreadsheet saves it. An empty cell is no square."""
    for mark in "\t;,":
        if all(mark in line for line in lines if line.strip()):
            cells = [[cell.strip(' "') for cell in line.split(mark)] for line in lines]
            if all(len(cell) < 2 for row in cells for cell in row):
                return _Grid(["".join(c or " " for c in row).rstrip() for row in cells], True)
    return None


def _from_spaced(lines: list[str]) -> _Grid | None:
    """With blanks between the symbols. Wider gaps leave squares out, if the columns line up."""
    closed_up = _Grid(["".join(line.split()) for line in lines], True)
    if closed_up.is_full and len(closed_up.symbols) > 1:
        return closed_up
    columns = {mark.start() for line in lines for mark in re.finditer(r"\S", line)}
    step = math.gcd(*(column - min(columns) for column in columns))
    if step < 2 or any("\t" in line for line in lines):
        return closed_up if closed_up.is_full and step > 1 else None
    return _Grid([line[min(columns) :: step] for line in lines], True)


def _from_lines(lines: list[str]) -> _Grid | None:
    grid = _from_cells(lines)
    lines = [line.rstrip() for line in lines]
    if grid is None and not any(map(_SIDE_BY_SIDE.search, lines)):
        is_one_column = all(len(line.strip()) < 2 for line in lines)
        grid = _Grid(lines, False) if is_one_column else _from_spaced(lines)
    elif grid is None and not any("\t" in line for line in lines):
        grid = _Grid(lines, False)
    if grid is None or len(grid.symbols) not in (1, 2):
        return None
    has_gaps = any(" " in row.strip() for row in grid.rows)
    return None if len(grid.symbols) == 2 and has_gaps and not grid.is_spaced else grid


def _under_sizes(lines: list[str], is_whole: bool) -> _Grid | None:
    """The grid, less any first line that gives its sizes. Only the whole grid can confirm them."""
    whole = _from_lines(lines)
    if whole and whole.is_full and set(whole.symbols) <= {"0", "1"}:
        return whole  # a first row such as 11 is a row
    first = next((i for i, line in enumerate(lines) if line.strip()), len(lines))
    sizes = _SIZES.fullmatch(lines[first]) if first < len(lines) else None
    below = _from_lines(lines[first + 1 :]) if sizes else None
    if not (sizes and below) or set(below.symbols) & set("23456789"):
        return whole
    if below.has_sizes(sizes) or not is_whole:
        return below
    if whole and set(whole.symbols) <= {"0", "1", *below.symbols}:
        return whole
    # Another format may fit by taking rows of # for comments.
    error = NearMiss if "#" in below.symbols else LozengeError
    raise error(f"the sizes {brief(lines[first].strip())} are not those of the grid; mend them")


def _without_comments(lines: list[str]) -> list[str]:
    """Those that start with # or %. Where the board has that symbol, a comment must have words."""
    comments = {line for line in lines if line.strip() and not masked(line).strip()}
    with_words = {line for line in comments if len(set(filter(str.isalnum, line))) > 2}
    others = [line for line in lines if line not in comments]
    others_have_marks = any("#" in line or "%" in line for line in others)
    could_be_rows = _under_sizes([line for line in lines if line not in with_words], False)
    if others_have_marks or could_be_rows:
        return [line for line in lines if line not in with_words]
    return others


def _grid_in(lines: list[str], is_whole: bool = True) -> _Grid | None:
    lines = [line.replace("\xa0", " ") for line in lines]
    has_comments = any(line.lstrip()[:1] in ("#", "%") for line in lines)
    return _under_sizes(_without_comments(lines) if has_comments else lines, is_whole)


def _from_numbers(source: Source) -> _Grid | None:
    """Zeros and ones in any of the ways that a matrix is written."""
    matrix = matrix_of(source)
    if matrix is None or matrix.has_names or not any(matrix.rows):
        return None
    if any(entry not in (0, 1) for row in matrix.rows for entry in row):
        return None
    return _Grid(["".join(map(str, row)) for row in matrix.rows], True)


def _grid(source: Source) -> _Grid | None:
    if _grid_in(source.head.split("\n"), is_whole=len(source.head) == len(source.text)):
        return _grid_in(source.lines())
    return _from_numbers(source)


def _is_something_else(grid: _Grid) -> bool:
    """Whether it is a grid only by chance: a .vax picture, other numbers, or a word."""
    symbols, rows = set(grid.symbols), [row.strip() for row in grid.rows if row.strip()]
    if symbols <= set(LETTERS + LETTERS.lower()):
        return not (grid.is_spaced and len(symbols) == 1)
    if symbols == {"0"} or any(symbol.isdigit() for symbol in symbols - {"0", "1"}):
        return True
    if len(rows) == 1 and (len(symbols) == 2 or "1" in symbols):
        return True
    has_gaps = any(" " in row for row in rows)
    return max(map(len, rows)) == 1 or (len(symbols) == 2 and has_gaps)


def board_evidence(source: Source) -> Evidence:
    first_line = source.head[source.start :].partition("\n")[0]
    if re.search(f"[{LETTERS}]{{2}}", first_line) and set(source.head) <= {*LETTERS, " ", "\n"}:
        return Evidence.NONE  # it is for .vax to read, and may be long
    grid = source.once(_grid)
    if grid is None or _is_something_else(grid):
        return Evidence.NONE
    symbols = set(grid.symbols)
    if len(symbols) == 2 and not grid.is_full and not grid.is_spaced:
        raise LozengeError("its rows differ in length; fill them up, or give --cell")
    if not symbols.isdisjoint("#%"):
        return Evidence.GOOD  # other formats take such rows for comments
    could_be_edges = all(len(fields) < 4 for _, fields in source.first_rows)
    return Evidence.WEAK if could_be_edges else Evidence.FAIR


def _square(source: Source, symbols: list[str]) -> str:
    """The symbol that marks a square."""
    listed = " and ".join(map(repr, symbols))
    if source.cell is not None and source.cell not in symbols:
        raise LozengeError(f"the board has no {brief(source.cell)}, only {listed}; mend --cell")
    if source.cell is not None:
        return source.cell
    if set(symbols) <= {"0", "1"}:
        return "1"
    if len(symbols) == 1:
        return symbols[0]
    at = source.text.find(symbols[1], 0 if source.text.lstrip()[0] in symbols else source.start)
    line, column = source.text.count("\n", 0, at) + 1, at - source.text.rfind("\n", 0, at)
    raise Undecided(
        f"it has two symbols, {listed} (first at line {line}, column {column}); say which is a "
        f"square, as with --cell {symbols[0]!r}, or cell= in Python"
    )


def read_board(source: Source) -> Cells:
    """Placed as a .vax picture is: its lowest row and its leftmost column are at 0."""
    grid = source.once(_grid)
    if grid is None:
        raise LozengeError(
            "it is no grid of one symbol or two; write a line for each row, with its symbols in "
            "columns"
        )
    symbols = grid.symbols
    square = _square(source, symbols)
    marks = {ord(symbol): "X" if symbol == square else "." for symbol in symbols}
    pictures = [row.translate(marks) for row in grid.rows]
    return cells_of(source, pictures, pictures)
