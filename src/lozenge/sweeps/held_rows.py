"""The rows that a sweep's file already holds: reading them back, and judging which to keep."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from lozenge.base.errors import LozengeError, located
from lozenge.base.version import __version__
from lozenge.formats.tables.sweep_table import (
    FIRST_VERSION,
    RESULTS,
    WITHOUT_COUNT,
    Layout,
    ReadRow,
    is_damaged,
    parameter_value,
    read_records,
    version_column,
)
from lozenge.notation.parameters import Given
from lozenge.sweeps.grid import Grid, fingerprint

Key = tuple[Given, ...]
"""The values of the parameters, in the order of the table's columns."""

_MOST_RANGES_TRIED = 20_000  # each is one hash, so this takes under a second


@dataclass
class HeldRows:
    """What is kept of a file. A row that is damaged, or is to be retried, is not in `rows`."""

    layout: Layout
    rows: dict[Key, ReadRow] = field(default_factory=dict)
    """In the order of the file."""
    damaged: dict[Key, int] = field(default_factory=dict)
    """The line of each row whose count no longer agrees with its factors."""
    added_cells: dict[Key, ReadRow] = field(default_factory=dict)
    """What the user wrote beside the rows that are to be counted again."""


def _ends_in_whole_row(text: str, layout: Layout) -> bool:
    """Whether the last row has its last cells: the fingerprint, and the version."""
    if layout.format == "latex":  # a whole table ends in its footer
        return False
    try:
        *_, (_, row) = read_records(text, layout.format, layout.parameters)
    except ValueError:  # it cannot be read, or has no row
        return False
    has_fingerprint = bool(re.fullmatch("s[0-9a-f]{10}", str(row.get("sweep"))))
    version = row.get(version_column(layout.parameters), __version__)
    return has_fingerprint and version == __version__


def _without_torn_line(text: str, layout: Layout) -> str:
    """Drop a last line that an interruption cut short.

    Such a line has no newline. But a spreadsheet may leave that off a whole row too, and a line
    that we cannot have written must stay, so that the file is refused.
    """
    before, newline, last = text.rpartition("\n")
    if not last.strip() or _ends_in_whole_row(text, layout):
        return text
    if newline:
        starts_a_row = bool(re.match(r'["$]?[-0-9[]|[{"$]$|\{', last))
        is_torn = starts_a_row or layout.footer.startswith(last)
    else:
        opening = layout.header.partition("sweep")[0] or f'{{"{layout.parameters[0]}": '
        is_torn = last.startswith(opening) or opening.startswith(last)
    return before + newline if is_torn else text


def _first_release_ranges(
    seen: Sequence[Given], wanted: Sequence[Given]
) -> Iterator[Sequence[Given]]:
    """What a range may have been, if it began with the values seen and is now `wanted`."""
    yield seen
    rest = wanted[wanted.index(seen[-1]) + 1 :] if seen[-1] in wanted else ()
    yield (*seen, *rest)
    for extra in range(1, len(rest)):
        yield (*seen, *rest[:extra])


def _belongs(rows: dict[Key, ReadRow], names: tuple[str, ...], grid: Grid) -> bool:
    """Whether the rows are of this family and method.

    The first release put the ranges into its fingerprint too. They are found again from the rows.
    """
    stamps = {str(row["sweep"]) for row in rows.values()} - {grid.fingerprint}
    if not stamps:
        return True
    if len(stamps) > 1:
        return False
    if fingerprint(grid.family, grid.ranges, grid.method) in stamps:
        return True
    options = []
    for name, column in zip(names, zip(*rows, strict=True), strict=True):
        seen = tuple(dict.fromkeys(column))
        possible = _first_release_ranges(seen, grid.ranges[name])
        options.append(list(itertools.islice(possible, 1000)))
    tried = itertools.islice(itertools.product(*options), _MOST_RANGES_TRIED)
    return any(
        fingerprint(grid.family, dict(zip(names, ranges, strict=True)), grid.method) in stamps
        for ranges in tried
    )


def _is_counted_again(row: ReadRow, key: Key, names: tuple[str, ...], grid: Grid) -> bool:
    retried = ("failed", "refused") if grid.force else ("failed",)
    if row["status"] not in retried:
        return False
    return all(value in grid.ranges[name] for name, value in zip(names, key, strict=True))


def read_held(text: str, format: str, grid: Grid) -> HeldRows:
    """The rows of a file. An error says why it is not this sweep's."""
    layout = Layout(format, tuple(grid.ranges))
    text = _without_torn_line(text, layout)
    records = list(read_records(text, format, layout.parameters)) if text.strip() else []
    if not records:
        return HeldRows(layout)
    columns = list(dict.fromkeys(name for _, record in records for name in record))
    names = tuple(name for name in columns if name in grid.ranges)
    version = version_column(names)
    added = tuple(name for name in columns if name not in (*names, *RESULTS, version))
    held = HeldRows(Layout(format, names, added))

    rows: dict[Key, ReadRow] = {}
    lines: dict[Key, int] = {}
    for line, record in records:
        if missing := [name for name in (*grid.ranges, *RESULTS) if name not in record]:
            raise LozengeError(f"line {line} has no {missing[0]}")
        with located(f"line {line}"):
            key = tuple(parameter_value(record[name], name) for name in names)
        if key in rows:
            raise LozengeError(f"line {line} repeats line {lines[key]}")
        rows[key] = record | dict(zip(names, key, strict=True))
        lines[key] = line
    if not _belongs(rows, names, grid):
        raise LozengeError("its rows are of another family or method")

    for key, row in rows.items():
        damaged = row["status"] not in WITHOUT_COUNT and is_damaged(row)
        if damaged:
            held.damaged[key] = lines[key]
        if damaged or _is_counted_again(row, key, names, grid):
            held.added_cells[key] = {name: row[name] for name in added if name in row}
        else:
            stamp = {"sweep": grid.fingerprint, version: row.get(version) or FIRST_VERSION}
            held.rows[key] = row | stamp
    return held
