"""Every function and method that notation can call. No text reaches any other."""

import inspect
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from typing import Any

from lozenge.atlas.families import BUILDERS
from lozenge.base.errors import LozengeError, brief, integer
from lozenge.base.limits import coordinate, length
from lozenge.base.words import likely_spelling
from lozenge.lattice.cuts import Centred, centred, dents
from lozenge.lattice.square.aztec import aztec
from lozenge.lattice.square.cells import Cells, cells, rectangle
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.shapes import rhombus, triangle
from lozenge.lattice.triangular.windows import down, up
from lozenge.lattice.walks import polygon
from lozenge.notation.tree import Node

Functions = Mapping[str, Callable[..., Any]]


def _range(start: int, stop: int | None = None, step: int = 1) -> range:
    ends = (0, start) if stop is None else (start, stop)
    low, high = (coordinate(end, "an end of a range") for end in ends)
    if integer(step, "the step of a range") == 0:
        raise LozengeError("the step of a range cannot be 0; change it")
    numbers = range(low, high, step)
    length(len(numbers), "the length of a range")
    return numbers


def _entries(values: object, name: str) -> list[Any] | range:
    if not isinstance(values, list | range):
        raise LozengeError(f"{name} takes a list or a range, not {brief(values)}")
    return values


def _numbers(values: Any, name: str) -> list[Any]:
    numbers = list(_entries(values, name))
    if not all(isinstance(number, int | Fraction) for number in numbers):
        raise LozengeError(f"{name} is for numbers, not {brief(values)}")
    return numbers


def _extreme(choose: Callable[[list[Any]], Any]) -> Callable[..., Any]:
    def extreme(first: Any, *others: Any) -> Any:
        numbers = _numbers([first, *others] if others else first, choose.__name__)
        if not numbers:
            raise LozengeError(f"{choose.__name__} of an empty list has no value; give it a number")
        return choose(numbers)

    return extreme


SHAPES: Functions = {**BUILDERS, "polygon": polygon, "triangle": triangle, "rhombus": rhombus}
"""The regions that start at (0, 0), unless they are told otherwise."""

REGIONS: Functions = {
    **SHAPES,
    "Region": Region,
    "rectangle": rectangle,
    "aztec": aztec,
    "cells": cells,
}
FUNCTIONS: Functions = {
    **REGIONS,
    "up": up,
    "down": down,
    "dents": dents,
    "centred": centred,
    "range": _range,
    "min": _extreme(min),
    "max": _extreme(max),
    "abs": lambda number: abs(_numbers([number], "abs")[0]),
    "sum": lambda numbers: sum(_numbers(numbers, "sum")),
    "len": lambda entries: len(_entries(entries, "len")),
    "list": lambda entries: list(_entries(entries, "list")),
    "sorted": lambda numbers: sorted(_numbers(numbers, "sorted")),
}
METHODS: Functions = {
    "translated": Region.translated,
    "rotated": Region.rotated,
    "reflected": Region.reflected,
    "weighted": Region.weighted,
}
CELL_METHODS: Functions = {
    "translated": Cells.translated,
    "rotated": lambda region, sixths=1: region.rotated(sixths),  # checked under that name
    "reflected": Cells.reflected,
}

_CENTRED_METHODS: Functions = {"translated": lambda shape, dx, dy: shape.translated(dx, dy)}

_TEXT_ARGUMENTS = {"dents": "side", "polygon": "walk"}

_signature = cache(inspect.signature)


def spelled(word: str, functions: Functions) -> str:
    """The name of a function, which may have been written in any letter case."""
    if word in functions:
        return word
    for name in functions:
        if name.lower() == word.lower():
            return name
    meant = likely_spelling(word, functions)
    cure = f"did you mean {meant}?" if meant else f"choose from {', '.join(functions)}"
    raise LozengeError(f"unknown name {brief(word)}; {cure}")


def methods_of(receiver: object, word: str) -> Functions:
    """The methods of a value, among which must be the one that this word spells."""
    name = spelled(word, METHODS)
    if isinstance(receiver, Region):
        return METHODS
    if isinstance(receiver, Cells):
        methods, cure = CELL_METHODS, "for weights, put them on the edges of its graph"
    elif isinstance(receiver, Centred):
        methods, cure = _CENTRED_METHODS, f"write it inside, as in centred(SHAPE.{name}(...))"
    else:
        raise LozengeError(f".{word} is for a region, not {brief(receiver)}")
    if name not in methods:
        raise LozengeError(f"{brief(receiver)} takes no .{name}; {cure}")
    return methods


def arguments(call: Node, functions: Functions = FUNCTIONS) -> tuple[str, dict[str, Any]]:
    """The function that a call names, and the Nodes of its arguments by name."""
    name = spelled(call.value, functions)
    signature = _signature(functions[name])
    receiver = (None,) if functions is METHODS else ()
    try:
        return name, dict(signature.bind(*receiver, *call.parts, **call.keywords).arguments)
    except TypeError as error:
        usage = ", ".join(
            p.name if p.default is p.empty else f"[{p.name}]"
            for p in list(signature.parameters.values())[len(receiver) :]
        )
        raise LozengeError(f"{name}: {error}; write {name}({usage})") from None


def check_quotes(tree: Node) -> None:
    """A parameter is a number, so where text belongs it is a word that has lost its quotes."""
    parameters = tree.names()
    for node in tree.walk():
        if node.kind == "call" and node.value.lower() in _TEXT_ARGUMENTS:
            function, given = arguments(node)
            word = given[_TEXT_ARGUMENTS[function]]
            if word.kind == "name" and word.value in parameters:
                raise LozengeError(
                    f'{word.value} needs quotes, as in {function}("{word.value}", ...); in a '
                    "shell, put single quotes around the whole region"
                )


def check_calls(node: Node, functions: Functions = FUNCTIONS) -> None:
    """Refuse an unknown name or a wrong argument, which no values of the parameters could mend."""
    if node.kind == "call":
        arguments(node, functions)
    parts = node.children
    if node.kind == "methods":
        for call in parts[1:]:
            arguments(call, METHODS)
        parts = (parts[0], *(part for call in parts[1:] for part in call.children))
    for part in parts:
        check_calls(part, functions)
