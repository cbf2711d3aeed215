"""Reading JSON strictly, with errors that name the place."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias, TypeVar

from lozenge.algebra.numbers.exact import decimal_or_fraction
from lozenge.base.errors import LimitError, LozengeError, brief, located, warn
from lozenge.base.words import likely_spelling

Number = int | float | Decimal | Fraction
Json: TypeAlias = "bool | Number | str | Sequence[Json] | Mapping[str, Json] | None"
"""A value as `read_json` gives it."""

Record = dict[str, object]
"""A JSON object: one to be written, or one that was read and whose fields are yet to be checked."""

T = TypeVar("T")

LATEST_VERSIONS = {"lozenge-cells": 2}
"""Every other format has only version 1."""


def _number(text: str) -> Number:
    """2.0 is the whole number 2, 0.1 is exactly a tenth, and 0.3333333333333333 is a third.

    Any other printed float stays a float, so that it is treated as it would be in Python.
    """
    exponent = text.lower().partition("e")[2].lstrip("+-0")
    if len(text) > 400 or len(exponent) > 2:
        raise LimitError(f"the number {brief(text)} is too long; write a weight as a string")
    number = Decimal(text)
    if number == number.to_integral_value():
        return int(number)
    if (meant := decimal_or_fraction(text)) != number:
        warn(f'{text} is taken as {meant}; write it in quotes, "{text}", to mean that decimal')
        return meant
    return float(text) if Decimal(repr(float(text))) == number else number


def _record(pairs: list[tuple[str, Json]]) -> Json:
    record: dict[str, Json] = {}
    for key, value in pairs:
        if key in record and record[key] != value:
            raise LozengeError(f"the field {brief(key)} is given twice; keep one")
        record[key] = value
    return record


_DECODER = json.JSONDecoder(parse_float=_number, object_pairs_hook=_record)
_PLAIN_DECODER = json.JSONDecoder()  # quicker, for finding where a value ends
_BLANK = re.compile(r"[ \t\n]*")


def read_json(text: str) -> Json:
    with _explained(text):
        value: Json = _DECODER.decode(text)
    return value


def value_starts(text: str) -> list[int]:
    """Where each of the JSON values in a text starts: one, or as in JSON Lines several."""
    starts, at = [], 0
    with _explained(text):
        while (blank := _BLANK.match(text, at)) and blank.end() < len(text):
            starts.append(blank.end())
            _, at = _PLAIN_DECODER.raw_decode(text, blank.end())
    return starts


@contextmanager
def _explained(text: str) -> Iterator[None]:
    """Turn the decoder's errors into messages."""
    try:
        yield
    except json.JSONDecodeError as error:
        if error.msg == "Extra data":
            cause = "more follows the first JSON value; remove it"
        elif error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
            cause = "the JSON stops early, so the file is cut off; save it again"
        else:
            cause = f"not valid JSON ({error.msg}); mend it there"
        raise LozengeError(f"line {error.lineno}, column {error.colno}: {cause}") from None
    except RecursionError:
        raise LimitError("the JSON nests past the limit of any region file; flatten it") from None
    except LozengeError:
        raise
    except ValueError:
        raise LimitError("a number is past the limit of 4,300 digits; shorten it") from None


def _not_an_object(value: object, field: str) -> LozengeError:
    return LozengeError(f'expected an object with the field "{field}", not {brief(value)}')


def required(record: object, name: str) -> object:
    if not isinstance(record, dict):
        raise _not_an_object(record, name)
    if name not in record:
        slip = likely_spelling(name, record)
        cure = f"is {json.dumps(slip)} a slip for it?" if slip else "add it"
        raise LozengeError(f'the field "{name}" is missing; {cure}')
    return record[name]


def note_unknown(record: Record, known: Iterable[str]) -> None:
    """A field that is not read may be a slip for one that would have changed the answer."""
    for name in record:
        if name not in known:
            meant = likely_spelling(name, known)
            hint = f'; did you mean "{meant}"?' if meant else ""
            warn(f"the field {json.dumps(name[:40])} is unknown, and is ignored{hint}")


def each(record: object, name: str, read: Callable[[object], T]) -> list[T]:
    """Read every entry of a list field."""
    entries = required(record, name)
    if not isinstance(entries, list):
        raise LozengeError(f'"{name}" must be a list, not {brief(entries)}')
    values: list[T] = []
    try:
        for entry in entries:
            values.append(read(entry))
    except LozengeError as error:
        raise type(error)(f"{name}[{len(values)}]: {error}") from None
    return values


def check_version(version: object, name: str) -> None:
    latest = LATEST_VERSIONS.get(name, 1)
    if isinstance(version, bool) or version not in range(1, latest + 1):
        readable = "version 1" if latest == 1 else f"versions 1 to {latest}"
        later = isinstance(version, int) and version > latest
        raise LozengeError(
            f"{name} version {brief(version)} cannot be read: this release reads {readable}; "
            + ("upgrade lozenge" if later else f'write "version": {latest}')
        )


def write_json(record: Record) -> str:
    return json.dumps(record, separators=(",", ":")) + "\n"


def origin_in(record: Record, body: Iterable[str]) -> dict[str, object]:
    """What a tiling's record says of how it was drawn. `body` names its other fields."""
    kinds = {"seed": int, "index": int, "method": str, "q": str, "symmetry": str, "free": str}
    note_unknown(record, ("format", "version", *body, *kinds))
    return {key: record[key] for key, kind in kinds.items() if isinstance(record.get(key), kind)}


def nested(record: Record, field: str, format: str, read: Callable[[Record], T]) -> T:
    """The region or graph inside a tiling's record. There its version may be left out."""
    inner = required(record, field)
    with located(field):
        if not isinstance(inner, dict):
            raise _not_an_object(inner, "edges" if field == "graph" else "rows")
        check_version(inner.get("version", 1), format)
        return read(inner)
