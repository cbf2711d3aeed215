"""Every function and method that notation can call. No text reaches any other."""

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache

from lozenge.algebra.numbers.exact import Exact
from lozenge.atlas.families import BUILDERS
from lozenge.base.errors import LozengeError, brief, integer
from lozenge.base.limits import coordinate, length
from lozenge.base.words import likely_spelling
from lozenge.lattice.cuts import Centred, centred, dents
from lozenge.lattice.region import LatticeRegion
from lozenge.lattice.square.aztec import aztec
from lozenge.lattice.square.cells import Cells, cells, rectangle
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.shapes import rhombus, triangle
from lozenge.lattice.triangular.windows import down, up
from lozenge.lattice.walks import polygon
from lozenge.notation.tree import Node
from lozenge.notation.values import Value

Function = Callable[..., Value]
Functions = Mapping[str, Function]


def _range(start: int, stop: int | None = None, step: int = 1) -> range:
    ends = (0, start) if stop is None else (start, stop)
    low, high = (coordinate(end, "an end of a range") for end in ends)
    if integer(step, "the step of a range") == 0:
        raise LozengeError("the step of a range cannot be 0; change it")
    numbers = range(low, high, step)
    length(len(numbers), "the length of a range")
    return numbers


def _entries(values: Value, name: str) -> Sequence[Value]:
    if not isinstance(values, list | range):
        raise LozengeError(f"{name} takes a list or a range, not {brief(values)}")
    return values


def _numbers(values: Value, name: str) -> list[Exact]:
    entries = _entries(values, name)
    numbers = [entry for entry in entries if isinstance(entry, Exact)]
    if len(numbers) < len(entries):
        raise LozengeError(f"{name} is for numbers, not {brief(values)}")
    return numbers


def _abs(number: Value) -> Exact:
    (checked,) = _numbers([number], "abs")
    return -checked if checked < 0 else +checked


def _extreme(choose: Callable[[list[Exact]], Exact]) -> Function:
    def extreme(first: Value, *others: Value) -> Exact:
        numbers = _numbers([first, *others] if others else first, choose.__name__)
        if not numbers:
            raise LozengeError(f"{choose.__name__} of an empty list has no value; give it a number")
        return choose(numbers)

    return extreme


def _aztec(*sizes: int, **named: int) -> Cells:
    """The call fits one of `_AZTEC_FORMS`."""
    return aztec(*sizes, *(named[name] for name in "mn" if name in named))


SHAPES: Functions = {**BUILDERS, "polygon": polygon, "triangle": triangle, "rhombus": rhombus}
"""The regions that start at (0, 0), unless they are told otherwise."""

_OF_SQUARES: Functions = {"rectangle": rectangle, "aztec": _aztec, "cells": cells}
REGIONS: Functions = {**SHAPES, "Region": Region, **_OF_SQUARES}
FUNCTIONS: Functions = {
    **REGIONS,
    "up": up,
    "down": down,
    "dents": dents,
    "centred": centred,
    "range": _range,
    "min": _extreme(min),
    "max": _extreme(max),
    "abs": _abs,
    "sum": lambda numbers: sum(_numbers(numbers, "sum")),
    "len": lambda entries: len(_entries(entries, "len")),
    "list": lambda entries: list(_entries(entries, "list")),
    "sorted": lambda numbers: [*sorted(_numbers(numbers, "sorted"))],
}
METHODS = ("translated", "rotated", "reflected", "weighted")

_TEXT_ARGUMENTS = {"dents": "side", "polygon": "walk"}

_signature = cache(inspect.signature)
_AZTEC_FORMS = [_signature(lambda n: None), _signature(lambda m, n: None)]


def spelled(word: str, functions: Collection[str]) -> str:
    """The name of a function, which may have been written in any letter case."""
    if word in functions:
        return word
    for name in functions:
        if name.lower() == word.lower():
            return name
    meant = likely_spelling(word, functions)
    cure = f"did you mean {meant}?" if meant else f"choose from {', '.join(functions)}"
    raise LozengeError(f"unknown name {brief(word)}; {cure}")


def _bound(name: str, call: Node, forms: Sequence[inspect.Signature]) -> dict[str, Node]:
    """The arguments of a call by name, in the first of these forms that it fits."""
    faults = []
    for form in forms:
        try:
            given = form.bind(*call.parts, **call.keywords).arguments
        except TypeError as error:
            faults.append(error)
        else:
            return {key: part for key, part in given.items() if isinstance(part, Node)}
    usages = dict.fromkeys(f"{name}({_usage(form)})" for form in forms)
    raise LozengeError(f"{name}: {faults[-1]}; write {' or '.join(usages)}")


def _usage(form: inspect.Signature) -> str:
    parameters = form.parameters.values()
    return ", ".join(p.name if p.default is p.empty else f"[{p.name}]" for p in parameters)


def arguments(
    call: Node, functions: Mapping[str, Callable[..., object]] = FUNCTIONS
) -> tuple[str, dict[str, Node]]:
    """The function that a call names, and its arguments by name."""
    name = spelled(call.value, functions)
    forms = _AZTEC_FORMS if name == "aztec" else [_signature(functions[name])]
    return name, _bound(name, call, forms)


@cache
def _method_form(owner: type, name: str) -> inspect.Signature:
    """The signature of a method, less `self`."""
    _, *parameters = inspect.signature(getattr(owner, name)).parameters.values()
    return inspect.Signature(parameters)


def _check_method(call: Node, owners: Sequence[type]) -> None:
    """The call must fit the method of one of these classes."""
    name = spelled(call.value, METHODS)
    forms = [_method_form(owner, name) for owner in owners]
    if name == "rotated" and "sixths" in call.keywords:  # release 0.2.0 took it for squares too
        forms = [_method_form(Region, name)]
    _bound(name, call, forms)


def method_of(receiver: Value, call: Node) -> Function:
    """The method of a value that a call names. The arguments are checked against it."""
    name = spelled(call.value, METHODS)
    if not isinstance(receiver, LatticeRegion | Centred):
        raise LozengeError(f".{call.value} is for a region, not {brief(receiver)}")
    if not hasattr(receiver, name):
        raise LozengeError(
            f"{brief(receiver)} takes no .{name}; write it inside, as in centred(SHAPE.{name}(...))"
        )
    _check_method(call, [type(receiver)])
    method: Function = getattr(receiver, name)
    if "sixths" in call.keywords:
        return lambda sixths: method(sixths)
    return method


def _possible_classes(node: Node) -> list[type]:
    """Of a region that is written so."""
    while node.kind in ("chain", "methods"):
        node = node.parts[0]
    name = spelled(node.value, FUNCTIONS) if node.kind == "call" else None
    if name in _OF_SQUARES:
        return [Cells]
    return [Region] if name in REGIONS and name != "polygon" else [Region, Cells]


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


def check_calls(node: Node) -> None:
    """Refuse an unknown name or a wrong argument, which no values of the parameters could mend."""
    parts = node.children
    if node.kind == "call":
        arguments(node)
    elif node.kind == "methods":
        receiver, *calls = node.parts
        for call in calls:
            _check_method(call, _possible_classes(receiver))
        parts = (receiver, *(part for call in calls for part in call.children))
    for part in parts:
        check_calls(part)
