"""A sweep's table as CSV, JSON Lines or LaTeX: one line to a row, so a row cut short is seen."""

import itertools
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from flint import fmpz

from lozenge.algebra.numbers.factored import NOT_SPLIT
from lozenge.atlas.status import ONLY_CHECKED
from lozenge.base.errors import LozengeError, brief, choice, located
from lozenge.base.files import FileName, check_ending
from lozenge.formats.text.records import Json, read_json
from lozenge.formats.text.spreadsheet import csv_line, read_cells
from lozenge.notation.parameters import Given, list_in, list_text

RESULTS = ("count", "method", "factorization", "largest_prime", "status", "note", "sweep")
WITHOUT_COUNT = ("invalid", "refused", "failed")
"""The statuses other than "ok"."""
FIRST_VERSION = "0.1.0"
"""Its rows have no version column."""

Row = dict[str, Given | str]
"""The parameters' values; then RESULTS, the version and any columns of the user's, as text."""
ReadRow = dict[str, Json]
"""A row from a file. In JSON Lines a user may have put any value in a cell."""

_ENDINGS = {".csv": "csv", ".jsonl": "jsonl", ".json": "jsonl", ".ndjson": "jsonl", ".tex": "latex"}
_FOOTER = "\\end{tabular}\n"
_LATEX_ROW = re.compile(r"(.*) \\\\ % (s[0-9a-f]{10})(?: (\S+))?")
_COUNT = re.compile("-?([0-9]+)(?:/([0-9]+))?")
_POWER = re.compile(r"([0-9]+)(?:\^(-?[0-9]{1,18}))?")
_MODULUS = 2**61 - 1


def table_format(format: str | None, path: FileName | None) -> str:
    ending = Path(path or "").suffix.lower()
    if format is None and ending and ending not in _ENDINGS:
        raise LozengeError(f"cannot tell the format from {ending}; use .csv, .jsonl or .tex")
    format = choice(format or _ENDINGS.get(ending, "csv"), ("csv", "jsonl", "latex"), "format")
    if _ENDINGS.get(ending) != format:
        check_ending(path or "", format)
    return format


def version_column(parameters: tuple[str, ...]) -> str:
    """The first release had no such column, and so let a parameter have its name."""
    return "lozenge version" if "version" in parameters else "version"


@dataclass(frozen=True)
class Layout:
    """How a table is written. `added` are columns that its user added, which are kept."""

    format: str
    parameters: tuple[str, ...]
    added: tuple[str, ...] = ()

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.parameters, *RESULTS, version_column(self.parameters), *self.added)

    @property
    def header(self) -> str:
        if self.format == "csv":
            return csv_line(self.columns)
        if self.format == "jsonl":
            return ""
        names = [f"${name}$".replace("_", r"\_") for name in self.parameters]
        headings = " & ".join([*names, "count", "method", "factorization", "largest prime"])
        return f"\\begin{{tabular}}{{{'r' * len(names)}rllr}} {headings} \\\\ \\hline\n"

    @property
    def footer(self) -> str:
        return _FOOTER if self.format == "latex" else ""

    def line(self, row: Mapping[str, Json]) -> str:
        if self.format == "csv":
            return csv_line(_cell(row.get(name, "")) for name in self.columns)
        if self.format == "jsonl":
            return json.dumps(row, default=str) + "\n"
        cells = [*(_cell(row[name], "$") for name in self.parameters), *_latex_results(row)]
        stamp = f"{row['sweep']} {row[version_column(self.parameters)]}"
        return " & ".join(map(str, cells)) + f" \\\\ % {stamp}\n"


def _cell(value: Json, quote: str = "") -> Json:
    """A list is written as in notation. In LaTeX, a bare [ after a row would belong to its end."""
    return quote + list_text(value) + quote if isinstance(value, tuple) else value


def _latex_results(row: Mapping[str, Json]) -> list[Json]:
    if row["status"] != "ok":
        return [row["status"], "", "", ""]
    powers = re.sub(r"\^(-?\d+)", r"^{\1}", str(row["factorization"])).replace("*", r"\cdot")
    method, factors = row["method"], f"${powers}$"
    if ONLY_CHECKED in str(row["note"]):
        method = f"{method} (checked, not proved)"
    if NOT_SPLIT in str(row["note"]):
        factors += " (incomplete)"
    return [f"${row['count']}$", method, factors, row["largest_prime"]]


def _from_latex_results(count: str, method: str, factors: str, largest: str) -> ReadRow:
    if not count.startswith("$"):
        return {"status": count}
    powers = re.sub(r"[${}]| \(incomplete\)", "", factors).replace(r"\cdot", "*")
    flagged = {ONLY_CHECKED: method, NOT_SPLIT: factors}
    return {
        "count": count.strip("$"),
        "method": method.partition(" ")[0],
        "factorization": powers,
        "largest_prime": largest,
        "status": "ok",
        "note": "; ".join(note for note, cell in flagged.items() if cell.endswith(")")),
    }


Records = Iterator[tuple[int, ReadRow]]
"""Line numbers, each with the cells of that line by column."""


def _latex_records(text: str) -> Records:
    names: list[str] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        found = _LATEX_ROW.fullmatch(line)
        cells = [cell.strip() for cell in found[1].split("&")] if found else []
        if line.startswith(r"\begin{tabular}") and not names:
            names = re.findall(r"\$(\w+)\$", line.replace(r"\_", "_"))
        elif found and len(cells) == len(names) + 4:
            row: ReadRow = dict(zip(names, cells, strict=False))
            row |= dict.fromkeys(RESULTS, "") | _from_latex_results(*cells[len(names) :])
            row |= {"sweep": found[2], version_column(tuple(names)): found[3] or FIRST_VERSION}
            yield number, row
        elif line not in ("", _FOOTER.strip()):
            raise LozengeError(f"line {number} is not a row of a sweep")


def _jsonl_records(text: str) -> Records:
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            with located(f"line {number}"):
                record = read_json(line)
            if not isinstance(record, dict):
                raise LozengeError(f"line {number} is not a row of a sweep")
            yield number, record


def respelled(heading: list[str], parameters: Sequence[str] = ()) -> list[str]:
    """A heading with any of our own names back in the letter case that we write.

    A name that is there already stays, so a user's own column Note is not taken for our note.
    """
    ours = {name.lower(): name for name in (*RESULTS, "version", "region", *parameters)}
    spelled = (ours.get(name.lower().replace(" ", "_"), name) for name in heading)
    return [
        name if name in parameters or own in heading else own
        for name, own in zip(heading, spelled, strict=True)
    ]


def _csv_records(text: str, parameters: Sequence[str]) -> Records:
    lines = read_cells(text)
    heading = respelled(next(lines, (0, []))[1], parameters)
    if "sweep" not in heading or len(set(heading)) < len(heading):
        raise LozengeError("line 1 is not the heading of a sweep")
    for number, cells in lines:
        if len(cells) > len(heading):
            raise LozengeError(f"line {number} has more cells than the heading")
        yield number, dict(itertools.zip_longest(heading, cells, fillvalue=""))


def read_records(text: str, format: str, parameters: Sequence[str] = ()) -> Records:
    if format == "csv":
        return _csv_records(text, parameters)
    return _jsonl_records(text) if format == "jsonl" else _latex_records(text)


def whole_number(cell: object, name: str) -> int:
    """A parameter's value, which a spreadsheet may have written as 3.0 or 3.0E+00."""
    text = str(cell).replace(",", ".")
    if re.fullmatch(r"[+-]?[0-9]{1,18}(\.0{1,2}|(\.[0-9]{1,18})?[eE]\+?0?[0-9])?", text):
        number = Fraction(text)
        if number.denominator == 1:
            return int(number)
    raise LozengeError(f"{name} must be a whole number, not {brief(cell)}")


def parameter_value(cell: object, name: str) -> Given:
    """A whole number, or a list of them."""
    if isinstance(cell, list):
        return tuple(whole_number(entry, f"an entry of {name}") for entry in cell)
    entries = list_in(cell.strip("$")) if isinstance(cell, str) else None
    return whole_number(cell, name) if entries is None else entries


def is_damaged(row: ReadRow) -> bool:
    """Whether a count differs from the product of its factors, as after a spreadsheet's rounding.

    The two are compared modulo a large prime, which costs no more than reading them.
    """
    written, factors = str(row["count"]), str(row["factorization"])
    if written.startswith("-") != factors.startswith("-"):
        return True
    count = _COUNT.fullmatch(written)
    powers = [_POWER.fullmatch(part.strip()) for part in factors.removeprefix("-").split("*")]
    bases = [power[1] for power in powers if power]
    if count is None or len(bases) < len(powers):
        return True
    if str(row.get("largest_prime", "")) not in ("", *bases):
        return True
    if any(len(base) > 1 and base.endswith("0") for base in bases):
        return True  # a prime count is its own factorization, and both were rounded alike
    left, right = int(fmpz(count[1]) % _MODULUS), int(fmpz(count[2] or 1) % _MODULUS)
    for power in filter(None, powers):
        base, exponent = int(fmpz(power[1]) % _MODULUS), int(power[2] or 1)
        if exponent < 0:
            left = left * pow(base, -exponent, _MODULUS) % _MODULUS
        else:
            right = right * pow(base, exponent, _MODULUS) % _MODULUS
    return left != right
