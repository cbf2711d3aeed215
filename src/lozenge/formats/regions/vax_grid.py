"""All of .vax (Kuperberg, Propp and Wilson): letters on a square grid, each barring one direction.

Two neighbours are joined when both allow it.
"""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LimitError, LozengeError, warn
from lozenge.base.limits import MAX_TRIANGLES, coordinate
from lozenge.formats.text.fields import Row
from lozenge.formats.text.source import Source
from lozenge.graphs.methods.bipartite import largest_matching
from lozenge.graphs.planar import PlanarGraph, from_triples
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Cell
from lozenge.lattice.region import built
from lozenge.lattice.square.cells import Cells

GAP = re.compile(r"\s*% ([0-9]{1,8}) empty rows?\s*")
_BARRED = {"X": None, "A": (0, 1), "V": (0, -1), "<": (-1, 0), ">": (1, 0)}
_BARRING = {step: letter for letter, step in _BARRED.items()}
LETTERS = "".join(_BARRED)
_RUNS_AS_DEAR_AS_AN_EDGE = 5
_CHARACTERS_AT_ONCE = 2**16  # so that the arrays stay in the cache


def has_only_letters(rows: list[Row]) -> bool:
    """Whether these fields are rather the runs of a picture."""
    return all(set(field.upper()) <= set(LETTERS) for row in rows for field in row.fields)


def without_comments(text: str) -> list[str]:
    """The lines of a drawing."""
    return [line.partition("%")[0].replace("\xa0", " ").rstrip() for line in text.split("\n")]


def _heights(lines: list[str], pictures: list[str]) -> dict[int, int]:
    """The y of each line that has a row of the picture, from the lowest row at 0 upward.

    `pictures` are the lines without their comments. A blank line is an empty row, unless one
    follows every row, as when a picture was pasted with doubled line ends.
    """
    drawn = [i for i, picture in enumerate(pictures) if picture.strip()]
    blanks = [i for i in range(drawn[0], drawn[-1]) if not lines[i].strip()]
    doubled = len(drawn) > 2 and blanks == [i + 1 for i in drawn[:-1]]
    if doubled:
        warn("every other line of the picture is blank, and those were ignored")
    elif blanks:
        warn(f"blank line {blanks[0] + 1} is read as an empty row; remove it to join the rows")
    heights: dict[int, int] = {}
    empty_rows, y = set[int]() if doubled else set(blanks), 0
    for i in range(drawn[-1], drawn[0] - 1, -1):
        if pictures[i].strip():
            heights[i] = y
        if gap := GAP.fullmatch(lines[i]):
            y += int(gap[1])
        elif i in heights or i in empty_rows:
            y += 1
    return heights


def letters_of(lines: list[str], pictures: list[str]) -> dict[Cell, str]:
    """Each letter by its place, with the lowest row and the leftmost column at 0."""
    found: dict[Cell, str] = {}
    for i, y in _heights(lines, pictures).items():
        found |= {(x, y): letter for x, letter in enumerate(pictures[i]) if letter != " "}
    left = min(x for x, _ in found)
    return {(x - left, y): letter for (x, y), letter in found.items()}


def _runs_of_x(rows: list[str]) -> tuple[Array, Array, Array]:
    """For each run of X: the number of its row, and its first and last column."""
    is_x = np.frombuffer(f" {' '.join(rows)} ".encode(), np.uint8) == ord("X")
    starts, stops = np.flatnonzero(is_x[1:] != is_x[:-1]).reshape(-1, 2).T
    offsets = np.cumsum([0, *(len(row) + 1 for row in rows)])
    row = np.searchsorted(offsets, starts, "right") - 1
    return row, starts - offsets[row], stops - 1 - offsets[row]


def cells_of(source: Source, lines: list[str], pictures: list[str]) -> Cells:
    """The squares that X marks, with the lowest and the leftmost at 0. They are read as runs."""
    heights = _heights(lines, pictures)
    ys, rows = np.array(list(heights.values())), [pictures[i] for i in heights]
    batch = max(_CHARACTERS_AT_ONCE // max(map(len, rows)), 1)
    found = []
    for start in range(0, len(rows), batch):
        row, first, last = _runs_of_x(rows[start : start + batch])
        found.append((ys[start + row], first, last))
    total = sum(len(first) for _, first, _ in found)
    source.check_size(total / _RUNS_AS_DEAR_AS_AN_EDGE)
    if not total:
        return Cells()
    y, first, last = map(np.concatenate, zip(*found, strict=True))
    coordinate(y.max() - y.min(), "the height of the picture")
    return built(Cells, runs.from_rows(y - y.min(), first - first.min(), last - first.min()))


def _neighbours(places: Mapping[Cell, object]) -> Iterator[tuple[Cell, Cell, Cell]]:
    """Each pair once, with the step from the first to the second."""
    for x, y in places:
        for dx, dy in ((1, 0), (0, 1)):
            if (x + dx, y + dy) in places:
                yield (x, y), (x + dx, y + dy), (dx, dy)


def graph_of(letters: dict[Cell, str]) -> PlanarGraph:
    edges = [
        (one, other, 1)
        for one, other, (dx, dy) in _neighbours(letters)
        if _BARRED[letters[one]] != (dx, dy) and _BARRED[letters[other]] != (-dx, -dy)
    ]
    return from_triples(edges, letters, {place: place for place in letters})


def _no_picture(why: str) -> LozengeError:
    return LozengeError(f"a .vax picture cannot hold this graph, as {why}; use json or edges")


def graph_letters(graph: PlanarGraph) -> dict[Cell, str]:
    """Neighbours that are not joined need one of the two to bar the way, and each can bar one."""
    at = {vertex: (round(x), round(y)) for vertex, (x, y) in graph.positions.items()}
    numbers = {place: i for i, place in enumerate(at.values())}
    if at != graph.positions or len(numbers) != len(graph):
        raise _no_picture("its vertices have no places of their own on a square grid")
    joined = {frozenset((at[u], at[v])) for u, v, _ in graph.edges}
    pairs = list(_neighbours(numbers))
    apart = [pair for pair in pairs if frozenset(pair[:2]) not in joined]
    if len(pairs) - len(apart) != len(graph.edges):
        raise _no_picture("some edge is not the only one between two neighbours on the grid")
    ends = np.array([numbers[place] for pair in apart for place in pair[:2]], dtype=np.int64)
    barring = largest_matching(np.arange(len(ends)) // 2, ends, len(apart), len(numbers))
    if barring.sum() < len(apart):
        raise _no_picture("a letter can bar only one direction")
    letters = dict.fromkeys(numbers, "X")
    for end in np.flatnonzero(barring).tolist():
        one, other, (dx, dy) = apart[end // 2]
        letters[other if end % 2 else one] = _BARRING[(-dx, -dy) if end % 2 else (dx, dy)]
    return letters


def gap_line(rows: int) -> str:
    return "% 1 empty row" if rows == 1 else f"% {rows} empty rows"


def grid_text(runs: list[tuple[int, int, str]]) -> str:
    """From runs (y, first x, letters), sorted."""
    if not runs:
        raise LozengeError("a .vax picture cannot hold the empty region; use JSON")
    left = min(x for _, x, _ in runs)
    if sum({y: x + len(text) - left for y, x, text in runs}.values()) > MAX_TRIANGLES:
        raise LimitError(f"the picture is past the limit of {MAX_TRIANGLES:,} characters; use JSON")
    lines, below = [], runs[0][0] - 1
    for y, x, text in runs:
        if y - below > 1:
            lines.append(gap_line(y - below - 1))
        if y > below:
            lines.append("")
        lines[-1], below = lines[-1].ljust(x - left) + text, y
    return "\n".join(reversed(lines)) + "\n"
