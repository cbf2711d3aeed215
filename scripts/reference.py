"""Write the reference pages of commands and of functions, from the help and the docstrings."""

import inspect
from collections.abc import Iterable, Iterator
from pathlib import Path

import lozenge
from lozenge.algebra.numbers.factored import Factored
from lozenge.algebra.symbolic.multivariate import Multivariate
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
    Multivariate,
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

The package is typed. `parse`, `polygon` and `load` can give several kinds of thing, so typed code
narrows their results with `isinstance`, as in `isinstance(region, Region)`.
"""

SHARED_OPTIONS = {
    "Reading a region": ["REGION", "--index", "--from", "--cell"],
    "Drawing a picture": ["--layers", "--style", "--title", "--scale", "--reference"],
}
"""These are described once, in the words of `lozenge draw`."""

TWINS = {lozenge.Cells: lozenge.Region, lozenge.DominoTiling: lozenge.Tiling}
"""The members that a class shares with its twin are described once, under the twin."""


def option_rows(command: Command) -> dict[str, str]:
    """A row of a table for each argument, by its first flag."""
    rows = {}
    for parameter in parameters(command):
        spec = parameter.annotation.__metadata__[0]
        words = [word for word in (", ".join(spec.flags_for(parameter.name)), spec.metavar) if word]
        row = f"| `{' '.join(words)}` | {spec.help_for(parameter.default)} |"
        rows[words[0].split(",")[0]] = row
    return rows


def table(heading: str, rows: Iterable[str]) -> str:
    return "\n".join([f"## {heading}\n", "| Argument | Meaning |", "|---|---|", *rows, ""])


def shared_rows() -> dict[str, list[str]]:
    rows = option_rows(LOZENGE.commands["draw"])
    return {title: [rows[flag] for flag in flags] for title, flags in SHARED_OPTIONS.items()}


def command_sections(command: Command | Group, name: str) -> Iterator[str]:
    if isinstance(command, Group):
        for key, member in command.commands.items():
            yield from command_sections(member, f"{name} {key}")
        return
    rows = list(option_rows(command).values())
    for title, shared in shared_rows().items():
        if set(shared) <= set(rows):
            flags = ", ".join(f"`{flag}`" for flag in SHARED_OPTIONS[title])
            link = f"[{title.lower()}](#{title.lower().replace(' ', '-')})"
            rows[rows.index(shared[0])] = f"| {flags} | See {link}. |"
            rows = [row for row in rows if row not in shared]
    yield table(f"{name}\n\n{description(command, indent=4)}", rows)


def signature(name: str, thing: object) -> str:
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return name
    if thing is lozenge.aztec:  # its parameters are named for the sake of aztec(n=3)
        return "aztec(n)`, `aztec(m, n)"
    given = [p for p in inspect.signature(thing).parameters.values() if p.name != "self"]
    return f"{name}{inspect.Signature([p.replace(annotation=p.empty) for p in given])}"


def prose(thing: object) -> str:
    return "\n\n".join(p for p in (inspect.getdoc(thing) or "").split("\n\n") if p[:3] != ">>>")


def fields(kind: type) -> list[str]:
    return [name for name in getattr(kind, "__dataclass_fields__", ()) if name[0] != "_"]


def member_lines(kind: type) -> dict[str, str]:
    """A line for each public method and property, inherited ones too, by its name."""
    owners = [owner for owner in kind.__mro__ if owner.__module__.startswith("lozenge")]
    names = [name for owner in owners for name in vars(owner) if name[0] != "_"]
    members = {name: getattr(kind, name) for name in names if name not in fields(kind)}
    return {
        name: f"- `{signature(name, member)}`: {' '.join(prose(member).split())}"
        for name, member in members.items()
    }


def member_list(kind: type) -> str:
    lines = member_lines(kind)
    if kind not in TWINS:
        return "\n".join(lines.values())
    of_twin = member_lines(TWINS[kind])
    shared = [name for name, line in lines.items() if of_twin.get(name) == line]
    own = [line for name, line in lines.items() if name not in shared]
    names = ", ".join(f"`{name}`" for name in shared)
    return "\n".join([*own, f"- {names}: As for `{TWINS[kind].__name__}`."])


def section(title: str, thing: object) -> str:
    parts = [f"### `{title}`", prose(thing)]
    if inspect.isclass(thing):
        if fields(thing):
            parts.append("Fields: " + ", ".join(f"`{name}`" for name in fields(thing)) + ".")
        parts.append(member_list(thing))
    return "\n\n".join(filter(None, parts)) + "\n"


def pages() -> dict[str, str]:
    public = {name: getattr(lozenge, name) for name in lozenge.__all__}
    functions = [FUNCTIONS, "## Names\n"]
    functions += [
        section(signature(name, public[name]), public[name])
        for name in sorted(public, key=str.lower)
    ]
    functions += ["## Results\n", *(section(kind.__name__, kind) for kind in RESULTS)]
    commands = [COMMANDS, *command_sections(LOZENGE, "lozenge")]
    commands += [table(title, rows) for title, rows in shared_rows().items()]
    return {
        "reference/commands.md": "\n".join(commands),
        "reference/functions.md": "\n".join(functions),
    }


if __name__ == "__main__":
    for name, text in pages().items():
        (DOCS / name).write_text(text)
