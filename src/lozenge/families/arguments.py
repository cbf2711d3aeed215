"""The values of notation that has letters in it, and the checks on a function's arguments.

Each check leaves out the values of the parameters at which the function would refuse the argument.
"""

from itertools import pairwise
from typing import TypeAlias

from lozenge.algebra.symbolic.expression import Amount
from lozenge.families.shapes.cuts import Cut
from lozenge.families.shapes.shape import Shape
from lozenge.families.solving.assumptions import Assumptions, NoMember
from lozenge.families.solving.solver import NoGeometry

Value: TypeAlias = "Amount | str | list[Value] | Shape | Cut | None"
"""True and False are among the whole numbers, as in Python."""


def number(value: Value) -> Amount:
    if not isinstance(value, Amount):
        raise NoMember
    return value


def entries(value: Value) -> list[Value]:
    if not isinstance(value, list):
        raise NoMember
    return value


def whole(assumed: Assumptions, value: Value) -> Amount:
    if isinstance(value, bool):
        raise NoMember
    assumed.require_whole(number(value))
    return number(value)


def lengths(assumed: Assumptions, *values: Value) -> list[Amount]:
    found = [whole(assumed, value) for value in values]
    assumed.require(*found)
    return found


def wholes(assumed: Assumptions, value: Value) -> list[Amount]:
    """A bare number is a list of one."""
    return [whole(assumed, entry) for entry in (value if isinstance(value, list) else [value])]


def increasing(assumed: Assumptions, labels: list[Amount]) -> list[Amount]:
    """From 1 on, and strictly."""
    assumed.require(*(after - before - 1 for before, after in pairwise([0, *labels])))
    return labels


def in_order(assumed: Assumptions, numbers: list[Amount]) -> list[Amount]:
    """Sorted by insertion, so that the order as written is the first to be assumed."""
    ordered: list[Amount] = []
    for new in numbers:
        place = len(ordered)
        while place and not assumed.exceeds(new, ordered[place - 1]):
            place -= 1
        ordered.insert(place, new)
    return ordered


def flag(value: Value) -> bool:
    if value not in (0, 1):
        raise NoGeometry("a flag depends on the parameters")
    return bool(value)
