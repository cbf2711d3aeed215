"""`lozenge sweep`."""

import re
from collections.abc import Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Annotated

from lozenge.base.errors import LozengeError, brief
from lozenge.cli.common import Free, Method, Symmetry, UpToSymmetry, note, one_of, output_option
from lozenge.cli.parser import Argument, Force, Option

if TYPE_CHECKING:
    from lozenge.notation.parameters import Given

_NUMBER = r"\s*(-?[0-9]{1,18})\s*"
_SPAN = rf"{_NUMBER}\.\.{_NUMBER}(?::\s*([1-9][0-9]{{0,9}}))?\s*"
_SUBSETS = rf"subsets\(([^,]*)(?:,{_NUMBER})?\)"


def _span(text: str) -> range | None:
    span = re.fullmatch(_SPAN, text)
    return range(int(span[1]), int(span[2]) + 1, int(span[3] or 1)) if span else None


def _range(text: str) -> "Sequence[Given] | None":
    from lozenge.notation.parameters import list_in
    from lozenge.sweeps.grid import subsets

    if re.fullmatch(rf"{_NUMBER}(,{_NUMBER})*", text):
        return [int(part) for part in text.split(",")]
    if found := re.fullmatch(_SUBSETS, text):
        entries = _span(found[1])
        return None if entries is None else subsets(entries, int(found[2]) if found[2] else None)
    parts = [list_in(part) for part in re.split(r"(?<=[\])}])\s*,", text)]
    lists = [entries for entries in parts if entries is not None]
    return lists if len(lists) == len(parts) else _span(text)


def _ranges(arguments: list[str]) -> "dict[str, Sequence[Given]]":
    ranges: dict[str, Sequence[Given]] = {}
    for argument in arguments:
        name, _, text = (
            part.strip() for part in argument.replace("\N{MINUS SIGN}", "-").partition("=")
        )
        if name in ranges:
            raise LozengeError(f"{name} has two ranges; keep one")
        values = _range(text)
        if values is None:
            raise LozengeError(
                f"cannot read the range {brief(argument)}; write a=1..9, a=2..20:2, a=1,4,9 or "
                'a=3; for lists, S=[1,3],[2,5] or "S=subsets(1..6,3)"'
            )
        ranges[name] = values
    return ranges


def sweep(
    family: Annotated[
        str,
        Argument(metavar="FAMILY", help="Notation with parameters, or such as count(A)/count(B)."),
    ],
    ranges: Annotated[
        list[str],
        Argument(
            metavar="RANGE",
            help="a=1..9, a=2..20:2, a=1,4,9 or a=3; S=[1,3],[2,5] or S=subsets(1..6,3).",
        ),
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
