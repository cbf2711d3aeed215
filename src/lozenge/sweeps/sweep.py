"""`sweep`: count a family over a grid of parameters, in parallel, into a file that can resume."""

import itertools
import os
from collections.abc import Generator, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import partial

from lozenge.base.errors import LozengeError, integer, warn
from lozenge.base.files import FileName, check_writable
from lozenge.base.progress import progress_bar
from lozenge.base.threads import local_cores
from lozenge.base.words import plural
from lozenge.base.workers import on_cores
from lozenge.formats.tables.sweep_table import Row, table_format
from lozenge.formats.text.decoding import decode
from lozenge.notation.parameters import Entries
from lozenge.sweeps.grid import Grid, Range
from lozenge.sweeps.held_rows import HeldRows, Key, read_held
from lozenge.sweeps.output_file import OutputFile
from lozenge.sweeps.row import Point, count_row, marked_row

_MOST_JOBS = 256


@dataclass(frozen=True)
class Workforce:
    """Where rows are counted: on a cluster, in this process, or by local workers."""

    jobs: int | None
    scheduler: str | None
    progress: bool
    in_process: bool = False

    def __post_init__(self) -> None:
        if self.scheduler and self.jobs is not None:
            raise LozengeError(
                "jobs is for local cores, and a scheduler has its own workers; give one"
            )
        if self.jobs is not None:
            integer(self.jobs, "jobs", 1)

    def rows(self, grid: Grid, points: Iterable[Point], total: int) -> Generator[Row, None, None]:
        """The rows of these `total` points, in their order."""
        work = partial(count_row, grid.family, grid.method, grid.force)

        def lost(point: Point, how: str) -> Row:
            return marked_row(grid.family, grid.method, point, "failed", f"its worker {how}")

        if self.scheduler:
            from lozenge.sweeps.cluster import on_cluster

            rows = on_cluster(work, points, self.scheduler, lost)
        elif self.in_process:
            rows = (work(point) for point in points)
        else:
            rows = on_cores(work, points, min(self.jobs or local_cores(), _MOST_JOBS), lost)
        with closing(rows), progress_bar(self.progress, "sweeping", total) as step:
            for number, row in enumerate(rows, 1):
                step(f"{number:,} of {total:,}")
                if row["status"] == "failed":
                    place = ", ".join(f"{name}={row[name]}" for name in grid.ranges)
                    warn(f"the row {place} is marked as failed: {row['note']}")
                yield row


def _read_back(file: OutputFile, format: str, grid: Grid) -> HeldRows:
    try:
        held = read_held(decode(file.read()), format, grid)
    except LozengeError as error:
        raise LozengeError(
            f"{file.name} holds something other than this sweep ({error}), and is left as it is; "
            "choose another file or delete it"
        ) from None
    if held.damaged:
        warn(
            f"{file.name} has {plural(len(held.damaged), 'damaged count')}, the first on line "
            f"{min(held.damaged.values())}, to be counted again; a spreadsheet rounds long numbers "
            "unless their columns are imported as text"
        )
    return held


def _place(key: Key) -> list[tuple[int, Entries]]:
    """For sorting. Shorter lists come first, and a number is a list of one."""
    return [(len(value), value) if isinstance(value, tuple) else (1, (value,)) for value in key]


def _fill(file: OutputFile, format: str, grid: Grid, workforce: Workforce) -> list[Row]:
    """Count what the file lacks. New rows are appended as they come, and sorted at the end."""
    held = _read_back(file, format, grid)
    layout, table = held.layout, held.rows
    wanted = list(itertools.product(*(grid.ranges[name] for name in layout.parameters)))
    missing = [key for key in dict.fromkeys([*wanted, *held.damaged]) if key not in table]
    proper_ending = (layout.footer or "\n").encode()
    if not missing and file.read().endswith(proper_ending):
        return []

    def text(keys: Iterable[Key]) -> str:
        return layout.header + "".join(layout.line(table[key]) for key in keys)

    file.rewrite(text(table))
    points = (dict(zip(layout.parameters, key, strict=True)) for key in missing)
    counted = []
    with closing(workforce.rows(grid, points, len(missing))) as rows:
        for key, row in zip(missing, rows, strict=True):
            table[key] = row | held.added_cells.get(key, {})
            file.append(layout.line(table[key]))
            counted.append(row)
    order = wanted if len(table) == len(wanted) else sorted(table, key=_place)
    if order != list(table):
        file.rewrite(text(order))
    file.append(layout.footer)
    return counted


def sweep_into(output: FileName, format: str | None, grid: Grid, workforce: Workforce) -> list[Row]:
    """The rows that had to be counted for this file."""
    format = table_format(format, output)
    check_writable(output)
    try:
        with closing(OutputFile(output)) as file:
            return _fill(file, format, grid, workforce)
    except OSError as error:
        raise LozengeError(
            f"cannot write {os.fspath(output)}: {error.strerror}; mend that, and run it again"
        ) from None


def sweep(
    family: str,
    ranges: Mapping[str, Range],
    output: FileName | None = None,
    *,
    format: str | None = None,
    method: str = "auto",
    jobs: int | None = None,
    scheduler: str | None = None,
    force: bool = False,
    progress: bool = False,
) -> list[Row]:
    """Count a family at every combination of its parameters, and give the rows that were counted.

    Each row is a dict of the parameters, count, method, factorization, largest_prime, status ("ok",
    "invalid", "refused" or "failed"), note, sweep and version. The work runs on `jobs` local cores,
    by default all; with `jobs=1` in this process; or on the Dask cluster at `scheduler`. With
    `output` each row is written as it comes, as "csv", "jsonl" or "latex". Rows that the file
    already holds are not counted or returned again, even if the ranges have changed. The range of
    a list parameter is of lists, and a row has each as a tuple.

    >>> rows = sweep("cored(a,2,1)", {"a": range(4)}, jobs=1)
    >>> [(row["a"], row["count"] or row["status"]) for row in rows]
    [(0, '2'), (1, 'invalid'), (2, '54'), (3, 'invalid')]
    >>> [row["count"] for row in sweep("trapezoid(4, S)", {"S": [[1, 3], [1, 3, 7]]}, jobs=1)]
    ['2', '24']
    """
    grid = Grid.checked(family, ranges, method, force)
    workforce = Workforce(jobs, scheduler, progress, in_process=jobs == 1)
    if output is not None:
        return sweep_into(output, format, grid, workforce)
    if format is not None:
        raise LozengeError("a format is for an output file; give one, or leave the format out")
    return list(workforce.rows(grid, grid.points(), len(grid)))
