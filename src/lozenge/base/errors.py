"""The errors that bad input raises, and the checks on plain arguments."""

import inspect
import operator
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from fractions import Fraction
from importlib.util import find_spec
from typing import TypeVar, overload

Item = TypeVar("Item")

_MOST_NOTES = 4
_OUR_PACKAGES = ("lozenge", "contextlib")
_held: ContextVar[list[str] | None] = ContextVar("held", default=None)


class LozengeError(ValueError):
    """Bad input. The message names the cause and the cure."""


class LimitError(LozengeError):
    """The work asked for is past a documented limit."""


class LozengeWarning(UserWarning):
    """The work went on, but something was left out, assumed, or is not proved."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` before the message of any bad input inside the block."""
    try:
        yield
    except LozengeError as error:
        raise type(error)(f"{place}: {error}") from None


def brief(value: object, length: int = 40) -> str:
    """A `repr` that is short enough for a message."""
    try:
        text = str(value) if isinstance(value, Fraction | Decimal) else repr(value)
    except (ValueError, RecursionError):  # an int past the interpreter's printing limit
        return "a huge value"
    return text if len(text) <= length else text[: length - 3] + "..."


def integer(value: object, name: str, minimum: int | None = None) -> int:
    """`value` as an int, or an error that calls it `name`."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise LozengeError(f"{name} must be a whole number, not {brief(value)}")
    try:
        number = operator.index(value)
    except TypeError:
        raise LozengeError(f"{name} must be a whole number, not {brief(value)}") from None
    if minimum is not None and number < minimum:
        raise LozengeError(f"{name} must be at least {minimum}, not {brief(number)}")
    return number


def choice(value: object, options: tuple[str, ...], name: str) -> str:
    """The one of `options` that `value` spells, in any letter case."""
    for option in options:
        if isinstance(value, str) and value.strip().lower() == option.lower():
            return option
    raise LozengeError(f"unknown {name} {brief(value)}; choose from {', '.join(options)}")


def require_extra(extra: str, *modules: str) -> None:
    """Stop with the install command unless an optional extra is present."""
    if any(find_spec(module) is None for module in modules):
        raise LozengeError(
            f"this needs the '{extra}' extra: run  pip install \".[{extra}]\"  in a clone of "
            f"lozenge, or  pip install {' '.join(modules)}"
        )


@overload
def items(value: Iterable[Item], name: str) -> Iterable[Item]: ...
@overload
def items(value: object, name: str) -> Iterable[object]: ...
def items(value: object, name: str) -> Iterable[object]:
    """`value`, which must be a list or the like."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise LozengeError(f"{name} must be a list, not {brief(value)}")
    return value


def one_or_many(value: object, name: str) -> Iterable[object]:
    """`value` if it is a list or the like, and otherwise a list of just it."""
    if isinstance(value, Mapping):
        warn(f"the keys of the dict are taken as {name}, and its values are ignored")
    return value if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def warn(message: str) -> None:
    """Tell the user of something that does not stop the work. The command prints it as a note."""
    held = _held.get()
    if held is None:
        warnings.warn(message, LozengeWarning, stacklevel=_depth_of_caller())
    else:
        held.append(message)


def _depth_of_caller() -> int:
    """The stack level of the user's own code, which is the line that a warning should name."""
    frame, depth = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _OUR_PACKAGES:
        frame, depth = frame.f_back, depth + 1
    return depth


@contextmanager
def held_notes() -> Iterator[list[str]]:
    """Collect what `warn` is told inside the block, and tell the user none of it."""
    notes: list[str] = []
    token = _held.set(notes)
    try:
        yield notes
    finally:
        _held.reset(token)


@contextmanager
def few_notes() -> Iterator[None]:
    """Pass on only the first few notes, from work that may have one for each of its weights."""
    with held_notes() as notes:
        yield
    distinct = list(dict.fromkeys(notes))
    for note in distinct[:_MOST_NOTES]:
        warn(note)
    if len(distinct) > _MOST_NOTES:
        warn(f"further notes are left out: {len(distinct) - _MOST_NOTES:,}")
