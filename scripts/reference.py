"""Write docs/commands.md and docs/functions.md from the commands' help and the docstrings."""

import inspect
from collections.abc import Iterator
from pathlib import Path

import lozenge
from lozenge.algebra.numbers.factored import Factored
from lozenge.algebra.symbolic.polynomial import Polynomial
from lozenge.cli.commands.table import LOZENGE
from lozenge.cli.parser import Command, Group, description, parameters
from lozenge.counting.explanation import Explanation
from lozenge.counting.mirror_cut import Factorization
from lozenge.counting.paths.path_matrix import PathMatrix
from lozenge.guessing.conjecture import Conjecture
from lozenge.paper.description import Description
from lozenge.paper.poly import Branch
from lozenge.paper.verification import Verification

DOCS = Path(__file__).parent.parent / "docs"
RESULTS = [
    Branch,
    Conjecture,
    Description,
    Explanation,
    Factored,
    Factorization,
    PathMatrix,
    Polynomial,
    Verification,
]

COMMANDS = """\
# Commands

Written by `make docs` from each command's `--help`. A REGION is [notation](notation.md) in quotes,
three sides, the name of [a file](formats.md), or `-` for standard input.

Results go to standard output. Notes, errors and, on a terminal, progress go to standard error.
The exit status is 0 for an answer (0 tilings is one), 1 for a failed verification or no guess,
and 2 for bad input. An option that cannot be used is refused, or gets a note.
Files are written whole or not at all; a sweep's file grows a row at a time.
"""

FUNCTIONS = """\
# Functions

Written by `make docs` from the docstrings; `help(name)` also shows examples. These names, all
imported from `lozenge`, are the public interface. Its subpackages are private.

A count is an `int` or a `Fraction` that prints at any size. A number that you compute from one is
a plain Python number, which refuses to print past 4,300 digits. Bad input raises `LozengeError`,
a `ValueError`. `force=True` lifts [the limits](limits.md), and `progress=True` shows a bar on a
terminal.
"""


def command_sections(command: Command | Group, name: str) -> Iterator[str]:
    if isinstance(command, Group):
        for key, member in command.commands.items():
            yield from command_sections(member, f"{name} {key}")
        return
    rows = []
    for parameter in parameters(command):
        spec = parameter.annotation.__metadata__[0]
        words = [", ".join(spec.flags_for(parameter.name)), spec.metavar]
        rows.append(f"| `{' '.join(filter(None, words))}` | {spec.help_for(parameter.default)} |")
    text = description(command, indent=4)
    yield "\n".join([f"## {name}\n\n{text}\n", "| Argument | Meaning |", "|---|---|", *rows, ""])


def signature(name: str, thing: object) -> str:
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return name
    if thing is lozenge.aztec:  # its parameters are named for the sake of aztec(n=3)
        return "aztec(n)`, `aztec(m, n)"
    given = [p for p in inspect.signature(thing).parameters.values() if p.name != "self"]
    return f"{name}{inspect.Signature([p.replace(annotation=p.empty) for p in given])}"


def prose(thing: object) -> str:
    return "\n\n".join(p for p in (inspect.getdoc(thing) or "").split("\n\n") if p[:3] != ">>>")


def section(title: str, thing: object) -> str:
    parts = [f"### `{title}`", prose(thing)]
    if inspect.isclass(thing):
        if fields := [
            name for name in getattr(thing, "__dataclass_fields__", ()) if name[0] != "_"
        ]:
            parts.append("Fields: " + ", ".join(f"`{name}`" for name in fields) + ".")
        members = {
            name: getattr(thing, name)
            for owner in thing.__mro__
            if owner.__module__.startswith("lozenge")
            for name in vars(owner)
            if name[0] != "_" and name not in fields
        }
        summaries = {name: " ".join(prose(member).split()) for name, member in members.items()}
        parts.append(
            "\n".join(f"- `{signature(n, m)}`: {summaries[n]}" for n, m in members.items())
        )
    return "\n\n".join(filter(None, parts)) + "\n"


def pages() -> dict[str, str]:
    public = {name: getattr(lozenge, name) for name in lozenge.__all__}
    functions = [FUNCTIONS, "## Names\n"]
    functions += [
        section(signature(name, public[name]), public[name])
        for name in sorted(public, key=str.lower)
    ]
    functions += ["## Results\n", *(section(kind.__name__, kind) for kind in RESULTS)]
    return {
        "commands.md": "\n".join([COMMANDS, *command_sections(LOZENGE, "lozenge")]),
        "functions.md": "\n".join(functions),
    }


if __name__ == "__main__":
    for name, text in pages().items():
        (DOCS / name).write_text(text)
