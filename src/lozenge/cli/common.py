"""What the commands share: their common options, reading input, and printing.

Commands import their mathematics when they run, so that each starts quickly.
"""

import json
import sys
from collections.abc import Iterable
from typing import Annotated

from lozenge.base.errors import LozengeError
from lozenge.base.files import check_ending, check_writable, write_whole
from lozenge.base.progress import watcher
from lozenge.cli.parser import Option

Json = Annotated[bool, Option(help="Print JSON, with big numbers as strings.")]
AlwaysJson = Annotated[bool, Option(help="Accepted; the output is always JSON.")]
Latex = Annotated[bool, Option(help="Print LaTeX.")]
Factor = Annotated[bool, Option(help="Print powers of primes.")]
Log = Annotated[bool, Option(help="Print the natural logarithm, to 15 certain digits.")]
Method = Annotated[
    str,
    Option(
        "--method",
        "-m",
        metavar="METHOD",
        help="auto, formula, paths, defects, kasteleyn, factorization, recurrence or enumerate.",
    ),
]
Samples = Annotated[int, Option("-n", metavar="N", help="How many to draw.")]
Seed = Annotated[int | None, Option(metavar="S", help="The same seed gives the same result.")]


Symmetry = Annotated[
    str | None,
    Option(
        metavar="S[,S]",
        help="Only tilings fixed by vertical, horizontal or half; for triangles also third, sixth "
        "or mirror-30, -60, -120, -150; for squares quarter or mirror-45, -135.",
    ),
]
Free = Annotated[
    str | None, Option(metavar="SIDES", help="Let tiles stick out across these sides, as in N,NE.")
]
UpToSymmetry = Annotated[bool, Option(help="Count classes under the region's own symmetries.")]


def output_option(text: str) -> Option:
    return Option("-o", "--output", metavar="FILE", help=text)


def note(message: str) -> None:
    print(f"note: {message}", file=sys.stderr)


def one_of(**flags: object) -> None:
    """Refuse options that exclude each other."""
    given = [f"--{name}" for name, value in flags.items() if value]
    if len(given) > 1:
        raise LozengeError(f"{' and '.join(given)} do not go together; give one of them")


def wants_json(json: bool, output: str | None, otherwise: str) -> bool:
    """Whether a table goes out as JSON. Call it before the work, as it checks the file's name."""
    as_json = json or (output or "").lower().endswith(".json")
    if output is not None and output != "-":
        check_writable(output)
        check_ending(output, "json" if as_json else otherwise)
    return as_json


def read_input(name: str) -> bytes:
    """The bytes of a file, or for - of standard input."""
    from lozenge.formats.text.decoding import read_file, read_stream

    if name != "-":
        return read_file(name)
    watcher.get().stage("")  # whatever feeds the pipe shows its own progress
    data = read_stream(sys.stdin.buffer)
    watcher.get().stage("working")
    return data


def print_json(record: object) -> None:
    print(json.dumps(record))


def print_result(as_json: bool, record: object, text: object) -> None:
    print(json.dumps(record) if as_json else text, flush=True)


def emit(chunks: Iterable[str], output: str | None) -> None:
    """Print text as it comes, or write it all to a file."""
    if output in (None, "-"):
        for chunk in chunks:
            sys.stdout.write(chunk)
    else:
        write_whole(str(output), "".join(chunks))
