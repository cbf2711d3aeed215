"""Commands as plain functions: their signatures become argparse parsers, their docstrings help.

The command-line frameworks take longer to import than a small count takes to run.
"""

import argparse
import inspect
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, is_dataclass
from functools import partial
from typing import Annotated, NoReturn, TypeVar, get_args, get_origin

from lozenge.base.errors import LozengeError, choice
from lozenge.base.limits import advising_only, forcing

Command = Callable[..., int | None]
"""It returns its exit status, or None for 0."""
SomeCommand = TypeVar("SomeCommand", bound=Command)


class Argument:
    """A parameter that is given by position."""

    def __init__(self, *flags: str, metavar: str | None = None, help: str) -> None:
        self.flags, self.metavar, self.help = flags, metavar, help

    def flags_for(self, name: str) -> list[str]:
        return []

    def help_for(self, default: object) -> str:
        unstated = default in (None, inspect.Parameter.empty) or default is False
        return self.help if unstated else f"{self.help} Default: {default}."


class Option(Argument):
    """A parameter that is given by a flag: its own name, unless flags are listed."""

    def flags_for(self, name: str) -> list[str]:
        return list(self.flags) or [f"--{name.replace('_', '-')}"]


Force = Annotated[bool, Option(help="Go past the limits on time and memory.")]

_FORCE = inspect.Parameter("force", inspect.Parameter.KEYWORD_ONLY, default=False, annotation=Force)
_forceable: set[Command] = set()


def forceable(command: SomeCommand) -> SomeCommand:
    """Give a command the flag --force. One that needs its value takes a `Force` instead."""
    _forceable.add(command)
    return command


@dataclass(frozen=True)
class Group:
    help: str
    commands: Mapping[str, "Command | Group"]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise LozengeError(f"{message}; see {self.prog} --help")


class _Once(argparse.Action):
    """Stores an option's value. Left to itself, argparse would drop all but the last of several."""

    earlier: object = None

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        if self.earlier not in (None, values):
            flag, earlier = option_string, self.earlier
            is_list = self.dest in ("symmetry", "free")
            cure = f"write {flag} {earlier},{values}" if is_list else "give it once"
            raise LozengeError(f"{flag} is given twice, as {earlier} and {values}; {cure}")
        self.earlier = values
        setattr(namespace, self.dest, values)


def parameters(command: Callable[..., object]) -> Iterator[inspect.Parameter]:
    """Those of a command. One that is a dataclass, a bundle of options, stands for its fields."""
    for parameter in inspect.signature(command).parameters.values():
        if isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation):
            yield from parameters(parameter.annotation)
        else:
            yield parameter
    if command in _forceable:
        yield _FORCE


def _arguments(command: Callable[..., object], values: Mapping[str, object]) -> dict[str, object]:
    """What to call a command with, from the values of `parameters(command)`."""
    arguments: dict[str, object] = {}
    for name, parameter in inspect.signature(command).parameters.items():
        bundle = parameter.annotation
        if isinstance(bundle, type) and is_dataclass(bundle):
            arguments[name] = bundle(**_arguments(bundle, values))
        else:
            arguments[name] = values[name]
    return arguments


def _add(parser: _Parser, parameter: inspect.Parameter) -> argparse.Action:
    """Declare one parameter. Its annotation is Annotated[kind, spec], and kind may allow None."""
    kind, spec = get_args(parameter.annotation)
    if get_origin(kind) not in (None, list):
        kind, _none = get_args(kind)
    name, default, is_list = parameter.name, parameter.default, get_origin(kind) is list
    flags, text = spec.flags_for(name), spec.help_for(default)
    if kind is bool:
        return parser.add_argument(*flags, dest=name, action="store_true", help=text)
    add = partial(
        parser.add_argument, type=str if is_list else kind, metavar=spec.metavar, help=text
    )
    if flags:
        return add(*flags, dest=name, action="append" if is_list else _Once, default=default)
    if default is None:
        return add(name, nargs="*" if is_list else "?")
    return add(name, nargs="+" if is_list else None)


def _joined(words: list[str], valued: list[str]) -> Iterator[str]:
    """Join each flag to its value, so that a value may start with a minus sign."""
    rest = iter(words)
    for word in rest:
        value = next(rest, None) if word in valued else None
        if value is not None:
            yield f"{word}={value}"
        else:  # with a blank before it, notation such as -count(A) is not taken for a flag
            yield f" {word}" if re.match(r"-[\w./*]*\(", word) else word


def description(command: Command | Group, indent: int = 2) -> str:
    """The help text, with its example command lines indented."""
    text = inspect.cleandoc(command.help if isinstance(command, Group) else command.__doc__ or "")
    return re.sub(r"(?m)^ *(?=lozenge )", " " * indent, text)


def _group_help(group: Group, name: str) -> str:
    lines = (f"  {key:<12}{description(c).splitlines()[0]}" for key, c in group.commands.items())
    ending = f"Run {name} COMMAND --help for more."
    return "\n\n".join(
        [f"usage: {name} COMMAND ...", description(group), "\n".join(["commands:", *lines]), ending]
    )


def dispatch(command: Command | Group, name: str, words: list[str]) -> int:
    """Run a command, or the one of a group that the first word names."""
    if isinstance(command, Group):
        if not words or words[0] in ("-h", "--help"):
            print(_group_help(command, name))
            return 0
        key = choice(words[0], tuple(command.commands), "command")
        return dispatch(command.commands[key], f"{name} {key}", words[1:])
    parser = _Parser(
        name,
        description=description(command),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    actions = [_add(parser, parameter) for parameter in parameters(command)]
    valued = [flag for action in actions if action.nargs != 0 for flag in action.option_strings]
    try:
        values = vars(parser.parse_intermixed_args(list(_joined(words, valued))))
    except SystemExit:  # after --help
        return 0
    flags = [flag for action in actions for flag in action.option_strings]
    with advising_only(flags), forcing(values.get("force", False)):
        return command(**_arguments(command, values)) or 0
