"""The functions and methods of notation, other than shapes, with letters for their arguments."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from lozenge.algebra.symbolic.expression import Amount, Expression
from lozenge.families.arguments import Value, entries, in_order, lengths, number, whole, wholes
from lozenge.families.named_shapes import NAMED_SHAPES, triangle
from lozenge.families.shapes.cuts import Centred, Dents, Window, is_shift
from lozenge.families.shapes.polygons import stepped
from lozenge.families.shapes.shape import Shape
from lozenge.families.solving.assumptions import Assumptions, NoMember
from lozenge.families.solving.solver import NoGeometry
from lozenge.lattice import cuts

LONGEST_LIST = 400


def _window(points_up: bool, assumed: Assumptions, s: Value, at: Value, x: Value = None) -> Window:
    (side,) = lengths(assumed, s)
    return Window(points_up, side, whole(assumed, at), None if x is None else whole(assumed, x))


def _dents(assumed: Assumptions, side: Value, edges: Value, size: Value = 1) -> Dents:
    if not isinstance(side, str):
        raise NoMember
    places = wholes(assumed, edges)
    if any(map(assumed.is_zero, places)):
        raise NoMember
    return Dents(cuts.dents(side, []).side, tuple(places), *lengths(assumed, size))


def _centred(assumed: Assumptions, shape: Value) -> Centred:
    if isinstance(shape, Window):
        return Centred(triangle(assumed, shape.side).turned(0 if shape.points_up else 3))
    if not isinstance(shape, Shape):
        raise NoMember
    return Centred(shape)


def _range(assumed: Assumptions, start: Value, stop: Value = None, step: Value = 1) -> list[Value]:
    low, high = (whole(assumed, end) for end in ((0, start) if stop is None else (start, stop)))
    span, step = high - low, whole(assumed, step)
    if isinstance(span, Expression) or isinstance(step, Expression):
        raise NoGeometry("the length of a list depends on the parameters")
    if not step:
        raise NoMember
    if math.ceil(span / step) > LONGEST_LIST:
        raise NoGeometry(f"a list has over {LONGEST_LIST} entries")
    return [low + offset for offset in range(0, int(span), int(step))]


def _numbers(value: Value) -> list[Amount]:
    return [number(entry) for entry in entries(value)]


def _compared(first: Value, *others: Value) -> list[Amount]:
    """The arguments of min or max."""
    if numbers := _numbers([first, *others] if others else first):
        return numbers
    raise NoMember


def _abs(assumed: Assumptions, value: Value) -> Amount:
    return assumed.largest([number(value) + 0, -number(value)])


FUNCTIONS: Mapping[str, Callable[..., Value]] = {
    **NAMED_SHAPES,
    "up": partial(_window, True),
    "down": partial(_window, False),
    "dents": _dents,
    "centred": _centred,
    "range": _range,
    "min": lambda assumed, first, *others: assumed.least(_compared(first, *others)),
    "max": lambda assumed, first, *others: assumed.largest(_compared(first, *others)),
    "abs": lambda assumed, number: _abs(assumed, number),
    "sum": lambda _, numbers: sum(_numbers(numbers)),
    "len": lambda _, given: len(entries(given)),
    "list": lambda _, given: entries(given),
    "sorted": lambda assumed, numbers: [*in_order(assumed, _numbers(numbers))],
}
"""Each takes the assumptions, and then the arguments that notation gives."""


def _shape(value: Value) -> Shape:
    if not isinstance(value, Shape):
        raise NoMember
    return value


def _translated(assumed: Assumptions, receiver: Value, dx: Value, dy: Value) -> Shape | Centred:
    shift = whole(assumed, dx), whole(assumed, dy)
    if isinstance(receiver, Centred):
        return replace(receiver, shift=stepped(receiver.shift, shift))
    if not is_shift(assumed, _shape(receiver).lattice, shift):
        raise NoMember
    return _shape(receiver).translated(shift)


def _rotated(assumed: Assumptions, receiver: Value, *given: Value, **named: Value) -> Shape:
    shape, (turns,) = _shape(receiver), [*given, *named.values()] or [1]
    return shape.turned(assumed.remainder(whole(assumed, turns), len(shape.lattice.directions)))


def _weighted(assumed: Assumptions, receiver: Value, *given: Value, **named: Value) -> Shape:
    for weight in (*given, *named.values()):
        if isinstance(weight, list):
            raise NoGeometry("its weights differ from place to place")
        if isinstance(weight, Amount):
            assumed.require(weight)
    return replace(_shape(receiver), is_weighted=True)


METHODS: Mapping[str, Callable[..., Value]] = {
    "translated": _translated,
    "rotated": _rotated,
    "reflected": lambda _, receiver: _shape(receiver).turned(0, mirror=True),
    "weighted": _weighted,
}
"""Each takes the assumptions, the value before the dot, and then its arguments."""
