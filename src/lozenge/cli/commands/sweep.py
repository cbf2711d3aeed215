"""`lozenge sweep`."""

import re
from contextlib import closing
from typing import Annotated

from lozenge.base.errors import LozengeError, brief
from lozenge.cli.common import Free, Method, Symmetry, UpToSymmetry, note, one_of, output_option
from lozenge.cli.parser import Argument, Force, Option

_NUMBER = r"\s*(-?[0-9]{1,18})\s*"


def _ranges(arguments: list[str]) -> dict[str, range | list[int]]:
    ranges: dict[str, range | list[int]] = {}
    for argument in arguments:
        name, _, text = (
            part.strip() for part in argument.replace("\N{MINUS SIGN}", "-").partition("=")
        )
        if name in ranges:
            raise LozengeError(f"{name} has two ranges; keep one")
        if span := re.fullmatch(rf"{_NUMBER}\.\.{_NUMBER}(?::\s*([1-9][0-9]{{0,9}}))?", text):
            ranges[name] = range(int(span[1]), int(span[2]) + 1, int(span[3] or 1))
        elif re.fullmatch(rf"{_NUMBER}(,{_NUMBER})*", text):
            ranges[name] = [int(part) for part in text.split(",")]
        else:
            raise LozengeError(
                f"cannot read the range {brief(argument)}; write a=1..9, a=2..20:2, a=1,4,9 or a=3"
            )
    return ranges


def sweep(
    family: Annotated[
        str,
        Argument(metavar="FAMILY", help="Notation with parameters, or such as count(A)/count(B)."),
    ],
    ranges: Annotated[
        list[str], Argument(metavar="RANGE", help="a=1..9, a=2..20:2, a=1,4,9 or a=3.")
    ],
    output: Annotated[
        str | None, output_option("A .csv, .jsonl or .tex file. Run again to resume or widen it.")
    ] = None,
    format: Annotated[
        str | None, Option(metavar="NAME", help="csv, jsonl or latex; by default FILE's ending.")
    ] = None,
    method: Method = "auto",
    jobs: Annotated[
        int | None, Option("--jobs", "-j", metavar="N", help="Local cores; by default all.")
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    symmetry: Symmetry = None,
    free: Free = None,
    up_to_symmetry: UpToSymmetry = False,
    json: Annotated[bool, Option(help="The same as --format jsonl.")] = False,
    force: Force = False,
) -> None:
    """Count a family over a grid of parameters.

    lozenge sweep "cored(a,a,k)" a=1..30 k=0..5 -o cored.csv
    """
    from lozenge.formats.tables.sweep_table import Layout, table_format
    from lozenge.notation.quantity import with_conditions
    from lozenge.sweeps.grid import Grid
    from lozenge.sweeps.sweep import Workforce, sweep_into

    one_of(format=format, json=json)
    format = "jsonl" if json else format
    family = with_conditions(family, symmetry, free, up_to_symmetry)
    grid = Grid.checked(family, _ranges(ranges), method, force)
    workforce = Workforce(jobs, scheduler, progress=True)
    if output:
        held = len(grid) - len(sweep_into(output, format, grid, workforce))
        if held > 0:
            note(f"{output} already held {held:,} of the {len(grid):,} rows")
        return
    layout = Layout(table_format(format, None), tuple(grid.ranges))
    with closing(workforce.rows(grid, grid.points(), len(grid))) as rows:
        for number, row in enumerate(rows):
            if number == 0:  # not sooner, so that a cluster's refusal prints nothing
                print(layout.header, end="")
            print(layout.line(row), end="", flush=True)
    print(layout.footer, end="")
