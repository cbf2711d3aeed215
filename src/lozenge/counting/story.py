"""`Story`: an explanation while it is written. Each plan adds its own lines."""

import re

from lozenge.algebra.numbers.exact import shorten
from lozenge.algebra.numbers.factored import Factored, digits_of

_MOST_DIGITS = 10**6  # a longer number is given by its factors alone


def _as_latex(text: str) -> str:
    escaped = text.replace("_", r"\_").replace("\u00f6", r"\"o")
    return re.sub(r'(?<!\\)"([^"]*)"', r"``\1''", escaped)


class Story:
    """Lines of a heading, text and LaTeX; and a record of the same facts, for JSON."""

    def __init__(self, size: int) -> None:
        self.size = size
        """The number of cells or vertices."""
        self.lines: list[tuple[str, str, str]] = []
        self.record: dict[str, object] = {}

    def say(self, heading: str, text: str, latex: str = "") -> None:
        self.lines.append((heading, text, latex or _as_latex(text)))

    def number(self, heading: str, name: tuple[str, str], number: Factored) -> dict[str, object]:
        """Say `name` = its factors = its value, and give those two for the record."""
        value = str(number.value()) if digits_of(number) < _MOST_DIGITS else None
        text, latex = [name[0], str(number)], [name[1], number.latex()]
        if value and value != text[-1]:
            text.append(shorten(value))
            if value == text[-1]:
                latex.append(value)
        self.say(heading, " = ".join(text), f"${' = '.join(latex)}$")
        return {"count": value, "factored": str(number)}

    def say_no_formula(self) -> None:
        self.say("Region", f"{self.size:,} triangles, in no family with a product formula")
