"""`Source`: a file that is being read; and how strong the evidence of a format in it is."""

import re
from collections.abc import Callable
from enum import IntEnum
from functools import cached_property
from typing import TypeVar, cast

from lozenge.base.errors import LozengeError, held_notes, warn
from lozenge.base.limits import Cost
from lozenge.formats.text.decoding import decode
from lozenge.formats.text.fields import Row, split_rows

T = TypeVar("T")

_OPENING_COMMENTS = re.compile(r"(?:\s*[#%].*)*+\s*")
_HEAD = 2**15  # characters

# The cost of reading is measured in edges of an edge list.
_SECONDS_PER_EDGE, _BYTES_PER_EDGE = 2e-5, 1000
_FIELDS_PER_EDGE = 10


class Evidence(IntEnum):
    """Where several formats fit a file, the one with the strongest evidence is taken."""

    NONE = 0
    FAINT = 1
    """It can be read so, but the result would be odd, as an edge list with loops is."""
    WEAK = 2
    """It fits, but so do many small edge lists, by chance."""
    FAIR = 3
    """It is an ordinary file of a format that asks for little, such as an edge list."""
    GOOD = 4
    """It has a property that seldom comes by chance, such as a symmetry."""
    STRONG = 5
    """It is a plane partition, or it names its columns or its vertices."""
    SIGNATURE = 6
    """No other format looks like this, so no other is tried."""


class NearMiss(LozengeError):
    """The file is so nearly of a format that this is worth a note even if another one fits."""


class Undecided(LozengeError):
    """The format fits, but the user must say more before it can be read."""


class Source:
    """The bytes of a file, the options for reading it, and what all formats ask of it."""

    def __init__(self, data: bytes, cell: str | None = None) -> None:
        self.data, self.cell = data, cell
        self._done: dict[object, tuple[object, list[str]]] = {}

    @cached_property
    def text(self) -> str:
        return decode(self.data)

    @cached_property
    def start(self) -> int:
        """Where the text begins, after any blanks and comments."""
        opening = _OPENING_COMMENTS.match(self.text)
        return opening.end() if opening else 0

    @cached_property
    def head(self) -> str:
        """The first lines. A look at them rules out most formats, however long the file is."""
        head = self.text[: self.start + _HEAD]
        whole_lines = head.rpartition("\n")[0]
        is_cut = len(head) < len(self.text) and len(whole_lines) > self.start
        return whole_lines if is_cut else head

    @cached_property
    def first_rows(self) -> list[Row]:
        """The fields of the first lines."""
        return split_rows(self.head)

    @cached_property
    def rows(self) -> list[Row]:
        """The fields of every line that has any."""
        if len(self.head) == len(self.text):
            return self.first_rows
        scale = len(self.text) / len(self.head)
        fields = scale * sum(len(row.fields) for row in self.first_rows)
        self.check_size(max(self.text.count("\n"), fields / _FIELDS_PER_EDGE))
        return split_rows(self.text)

    def lines(self) -> list[str]:
        self.check_size(self.text.count("\n") / _FIELDS_PER_EDGE)
        return self.text.split("\n")

    def check_size(self, edges: float) -> None:
        """Refuse the file if reading this many edges would be past the limits."""
        cost = Cost(_SECONDS_PER_EDGE * edges, _BYTES_PER_EDGE * edges)
        cost.check("reading this file", "use a smaller one")

    def once(self, work: Callable[["Source"], T]) -> T:
        """`work(self)`, cached. Its warnings are repeated at each call."""
        if work not in self._done:
            with held_notes() as notes:
                self._done[work] = work(self), notes
        result, notes = self._done[work]
        for note in notes:
            warn(note)
        return cast(T, result)
