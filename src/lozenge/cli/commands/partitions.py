"""`lozenge partitions`."""

from collections.abc import Iterable
from json import dumps
from typing import TYPE_CHECKING, Annotated

from lozenge.base.progress import progress_bar
from lozenge.cli.common import (
    AlwaysJson,
    Factor,
    Json,
    Log,
    Samples,
    Seed,
    note,
    one_of,
    output_option,
    print_json,
    print_result,
)
from lozenge.cli.parser import Argument, Group, Option, forceable
from lozenge.cli.pictures import PictureOptions, emit_samples

if TYPE_CHECKING:
    from lozenge.partitions.family import PlanePartitions
    from lozenge.partitions.partition import PlanePartition

A = Annotated[int, Argument(metavar="A", help="Rows.")]
B = Annotated[int, Argument(metavar="B", help="Columns.")]
C = Annotated[int, Argument(metavar="C", help="The largest entry.")]
Symmetry = Annotated[
    str,
    Option(
        "--symmetry",
        "-s",
        metavar="CLASS",
        help="PP, SPP, CSPP, TSPP, SCPP, TCPP, SSCPP, CSTCPP, CSSCPP or TSSCPP.",
    ),
]


def _family(a: int, b: int, c: int, symmetry: str) -> "PlanePartitions":
    from lozenge.partitions.family import PlanePartitions

    return PlanePartitions(a, b, c, symmetry)


@forceable
def count(
    a: A,
    b: B,
    c: C,
    symmetry: Symmetry = "PP",
    factor: Factor = False,
    log: Log = False,
    json: Json = False,
) -> None:
    """Count those in an A x B x C box."""
    from lozenge.algebra.numbers.balls import log_text
    from lozenge.algebra.numbers.factored import log_of

    one_of(factor=factor, log=log)
    family = _family(a, b, c, symmetry)
    if log:
        form, text = "log", log_text(log_of(family.factored()))
    elif factor:
        form, text = "factored", str(family.factored())
    else:
        form, text = "count", str(family.count())
    if not family:
        note(f"a box of {a} x {b} x {c} cannot have the symmetry {family.symmetry}")
    print_result(json, {form: text, "symmetry": family.symmetry}, text)


def _print_all(members: "Iterable[PlanePartition]") -> None:
    with progress_bar(True, "listing") as step:
        for number, member in enumerate(members, 1):
            print(dumps(member.rows))
            if number % 1000 == 0:
                step(f"{number:,} listed")


@forceable
def list_(a: A, b: B, c: C, symmetry: Symmetry = "PP", json: AlwaysJson = False) -> None:
    """List them, one JSON matrix per line."""
    _print_all(_family(a, b, c, symmetry))


@forceable
def sample(
    a: A,
    b: B,
    c: C,
    picture: PictureOptions,
    symmetry: Symmetry = "PP",
    n: Samples = 1,
    seed: Seed = None,
    output: Annotated[
        str | None, output_option("A .json or .jsonl file; or cubes: .png, .svg, .pdf, .tex.")
    ] = None,
    json: AlwaysJson = False,
) -> None:
    """Draw exactly uniform ones, one JSON matrix per line."""
    from lozenge.partitions.family import random_members

    drawn = random_members(_family(a, b, c, symmetry), n, seed, progress=True)
    if picture.wanted(output, (".json", ".jsonl"), n):
        (member,) = drawn
        picture.draw(member, output)
        if json:
            note("--json has no effect on a picture")
    else:
        emit_samples((dumps(member.rows) + "\n" for member in drawn), n, output)


@forceable
def series(
    a: A,
    b: B,
    c: C,
    symmetry: Symmetry = "PP",
    orbits: Annotated[bool, Option(help="Count orbits of cubes, not cubes.")] = False,
    json: Json = False,
) -> None:
    """Give their generating function by volume."""
    from lozenge.algebra.symbolic.polynomial import sum_text

    coefficients = _family(a, b, c, symmetry).series(orbits=orbits)
    if json:
        print_json([str(coefficient) for coefficient in coefficients])
    else:
        print(sum_text(coefficients, "q", rising=True))


@forceable
def total(
    n: Annotated[int, Argument(metavar="N", help="The volume.")],
    symmetry: Annotated[
        str, Option("--symmetry", "-s", metavar="CLASS", help="PP, SPP, CSPP or TSPP.")
    ] = "PP",
    listing: Annotated[bool, Option("--list", help="List them, one JSON matrix per line.")] = False,
    json: Json = False,
) -> None:
    """Count or list the plane partitions of N, in no box."""
    from lozenge.partitions.total import count_plane_partitions, plane_partitions

    if listing:
        _print_all(plane_partitions(n, symmetry))
        return
    text = str(count_plane_partitions(n, symmetry))
    print_result(json, {"count": text}, text)


partitions = Group(
    """Count, list and sample plane partitions.

      lozenge partitions count 10 10 10 --symmetry TSSCPP
      lozenge partitions sample 20 20 20 -s CSPP -o cubes.png

    They lie in a box of A rows and B columns, with entries up to C.
    """,
    {"count": count, "list": list_, "sample": sample, "series": series, "total": total},
)
