"""Telling a file's format from its content, and reading it.

Each format looks for evidence of itself, and none is a fallback. The strongest evidence decides.
If another format fits too, and gives something else, the user is told.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from lozenge.base.errors import (
    LimitError,
    LozengeError,
    brief,
    choice,
    few_notes,
    held_notes,
    warn,
)
from lozenge.formats.foreign import refuse_foreign
from lozenge.formats.json_files import several_values
from lozenge.formats.known import KNOWN, NAMES, Content, Format, Readers
from lozenge.formats.text.decoding import is_utf
from lozenge.formats.text.source import Evidence, NearMiss, Source, Undecided
from lozenge.graphs.planar import PlanarGraph


@dataclass(frozen=True)
class _Attempt:
    """What comes of reading a file in one format."""

    format: Format
    evidence: Evidence
    outcome: Content | LozengeError
    notes: list[str]

    @property
    def fits(self) -> bool:
        return isinstance(self.outcome, Undecided) or not isinstance(self.outcome, LozengeError)

    def __str__(self) -> str:
        return f"{self.format.noun} (--from {self.format.name})"


def _attempt(format: Format, evidence: Evidence, source: Source) -> _Attempt:
    outcome: Content | LozengeError
    with held_notes() as notes:
        try:
            (read,) = format.readers(source)
            outcome = read()
        except LozengeError as error:
            outcome = error
    return _Attempt(format, evidence, outcome, notes)


def _likeliest(attempts: list[_Attempt], near_misses: list[str]) -> Content:
    """The outcome with the strongest evidence. A tie between different outcomes is refused."""
    taken, *later = sorted(attempts, key=lambda a: (a.evidence, a.fits), reverse=True)
    others = [other for other in later if other.fits and other.outcome != taken.outcome]
    choices = " or ".join(map(str, others))
    if any(other.evidence == taken.evidence for other in others):
        raise LozengeError(f"it could be {taken} or {choices}; say which (format= in Python)")
    if isinstance(taken.outcome, LozengeError):
        also = f", and could also be {choices}" if others else ""
        raise type(taken.outcome)(f"{taken.outcome} (it is taken for {taken.format.noun}{also})")
    if others:
        warn(f"the file is read as {taken}; it could also be {choices}")
    for miss in near_misses:
        warn(f"the file is read as {taken}, though it is nearly {miss}")
    for note in taken.notes:
        warn(note)
    return taken.outcome


def _detected(source: Source) -> Readers:
    refuse_foreign(source)
    found: list[tuple[Format, Evidence]] = []
    misses: list[tuple[Format, LozengeError]] = []
    for format in KNOWN:
        try:
            with held_notes():
                evidence = format.evidence(source)
        except LimitError:
            raise
        except LozengeError as error:
            misses.append((format, error))
            continue
        if evidence == Evidence.SIGNATURE:
            return format.readers(source)
        if evidence:
            found.append((format, evidence))
    near = [(format, error) for format, error in misses if isinstance(error, NearMiss)]
    if found:
        attempts = [_attempt(format, evidence, source) for format, evidence in found]
        return [partial(_likeliest, attempts, [f"{f.noun}: {error}" for f, error in near])]
    if misses:
        format, departure = (near or misses)[0]
        raise LozengeError(f"{departure} (no format fits, and it is most like {format.noun})")
    line = source.head[source.start :].partition("\n")[0]
    raise LozengeError(
        f"it is like none of the formats, as it starts with {brief(line)}; to see where it departs "
        f"from one, give --from and one of {', '.join(NAMES)}"
    )


def _as_named(source: Source, name: str) -> Readers:
    """Several formats may share a name. The evidence then tells them apart."""
    formats = [format for format in KNOWN if format.name == name]
    for format in formats[1:]:
        try:
            with held_notes():
                is_this = format.evidence(source) != Evidence.NONE
        except LozengeError:
            is_this = True  # it has the look of this one, and reading says what is wrong
        if is_this:
            return format.readers(source)
    return formats[0].readers(source)


@contextmanager
def _within_depth() -> Iterator[None]:
    try:
        yield
    except RecursionError:
        raise LimitError("it nests past the limit of any region or graph; flatten it") from None


def _is_utf(source: Source) -> bool:
    return is_utf(source.data)


def _read_with_notes(read: Callable[[], Content], source: Source) -> Content:
    with _within_depth(), few_notes():
        content = read()
    if isinstance(content, PlanarGraph) and not source.once(_is_utf):
        names = [name for name in content.vertices if isinstance(name, str) and not name.isascii()]
        if names:
            warn(f"the file is not UTF-8, and is read as Windows-1252, as in {brief(names[0])}")
    return content


def _readers_of(source: Source, format: str | None) -> Readers:
    with _within_depth():
        found = _as_named(source, format) if format else _detected(source)
    return [partial(_read_with_notes, read, source) for read in found]


def _one_value(source: Source, place: slice, format: str | None) -> Content:
    """Read one of the values in a file of JSON Lines."""
    part = Source(source.text[place].encode(), source.cell)
    (read,) = _readers_of(part, format)
    return read()


def _format_asked_for(format: str | None, cell: str | None) -> str | None:
    """The format that the two options name."""
    name = None if format is None else choice(format, NAMES, "format to read")
    if cell is None:
        return name
    if not isinstance(cell, str) or len(cell) != 1:
        raise LozengeError(f"--cell takes one symbol, as in --cell '#', not {brief(cell)}")
    if name not in (None, "board"):
        raise LozengeError(f"--cell is for a board, not for {name}; leave it out")
    return "board"


def readers(data: bytes, format: str | None = None, cell: str | None = None) -> Readers:
    """For each thing in the bytes of a file, the function that reads it."""
    format, source = _format_asked_for(format, cell), Source(data, cell)
    if not source.text or source.text.isspace():
        raise LozengeError("the file is empty; give a region or a tiling")
    if places := several_values(source):
        return [partial(_one_value, source, place, format) for place in places]
    return _readers_of(source, format)
