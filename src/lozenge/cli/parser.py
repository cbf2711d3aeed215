"""Commands as plain functions: their signatures become argparse parsers, their docstrings help.

The command-line frameworks take longer to import than a small count takes to run.
"""

import argparse
import inspect
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, fields, is_dataclass
from typing import Any, NoReturn, get_args, get_origin

from lozenge.base.errors import LozengeError, choice
from lozenge.base.limits import forcing

Command = Callable[..., int | None]
"""It returns its exit status, or None for 0."""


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


@dataclass(frozen=True)
class Group:
    help: str
    commands: Mapping[str, "Command | Group"]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise LozengeError(f"{message}; see {self.prog} --help")


class _Once(argparse.Action):
    """Stores an option's value. Left to itself, argparse would drop all but the last of several."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        earlier = vars(self).setdefault("first_value", values)
        if earlier != values:
            is_list = self.dest in ("symmetry", "free")
            cure = f"write {option_string} {earlier},{values}" if is_list else "give it once"
            raise LozengeError(f"{option_string} is given twice, as {earlier} and {values}; {cure}")
        setattr(namespace, self.dest, values)


def parameters(command: Callable[..., Any]) -> Iterator[inspect.Parameter]:
    """Those of a command. One that is a dataclass, a bundle of options, stands for its fields."""
    for parameter in inspect.signature(command).parameters.values():
        if isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation):
            yield from parameters(parameter.annotation)
        else:
            yield parameter


def _bundled(command: Command, values: dict[str, Any]) -> dict[str, Any]:
    """The arguments of a command, from the values of `parameters(command)`."""
    for name, parameter in inspect.signature(command).parameters.items():
        bundle = parameter.annotation
        if isinstance(bundle, type) and is_dataclass(bundle):
            values[name] = bundle(**{f.name: values.pop(f.name) for f in fields(bundle)})
    return values


def _add(parser: _Parser, parameter: inspect.Parameter) -> list[str]:
    """Declare one parameter, and give those of its flags that take a value."""
    annotation, spec = get_args(parameter.annotation)
    kind = annotation if get_origin(annotation) in (None, list) else get_args(annotation)[0]
    many, default = get_origin(kind) is list, parameter.default
    settings: dict[str, Any] = {
        "metavar": spec.metavar,
        "help": spec.help_for(default),
        "type": str if many else kind,
    }
    flags: list[str] = spec.flags_for(parameter.name)
    if not flags:
        optional, required = ("*", "+") if many else ("?", None)
        settings["nargs"] = optional if default is None else required
        parser.add_argument(parameter.name, **settings)
        return []
    if kind is bool:
        parser.add_argument(*flags, dest=parameter.name, action="store_true", help=spec.help)
        return []
    action: str | type[_Once] = "append" if many else _Once
    parser.add_argument(*flags, dest=parameter.name, action=action, default=default, **settings)
    return flags


def _joined(words: list[str], valued: list[str]) -> Iterator[str]:
    """Join each flag to its value, so that a value may start with a minus sign."""
    rest = iter(words)
    for word in rest:
        value = next(rest, None) if word in valued else None
        yield word if value is None else f"{word}={value}"


def description(command: Command | Group, indent: int = 2) -> str:
    """The help text, with its example command lines indented."""
    text = inspect.cleandoc(command.help if isinstance(command, Group) else command.__doc__ or "")
    return re.sub(r"(?m)^ *(?=lozenge )", " " * indent, text)


def _group_help(group: Group, name: str) -> str:
    lines = (f"  {key:<12}{description(c).splitlines()[0]}" for key, c in group.commands.items())
    ending = f"Run {name} COMMAND --help for more."
    return "\n\n".join(
        [
            f"usage: {name} COMMAND ...",
            description(group),
            "\n".join(["commands:", *lines]),
            ending,
        ]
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
    valued = [flag for parameter in parameters(command) for flag in _add(parser, parameter)]
    try:
        values: dict[str, Any] = vars(parser.parse_intermixed_args(list(_joined(words, valued))))
    except SystemExit:  # after --help
        return 0
    with forcing(values["force"]) if "force" in values else nullcontext():
        return command(**_bundled(command, values)) or 0
