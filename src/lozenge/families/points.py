"""A point names one member of a family: it has a whole number for each parameter.

For a list parameter it has the length of the list, and then the entries.
"""

from collections.abc import Collection, Iterable, Sequence
from itertools import islice

from lozenge.notation.parameters import Given, value_text

Point = tuple[int, ...]


def point_of(values: Iterable[Given]) -> Point:
    parts = ((len(value), *value) if isinstance(value, tuple) else (value,) for value in values)
    return tuple(number for part in parts for number in part)


def values_at(names: Sequence[str], point: Point, lists: Collection[str] = ()) -> dict[str, Given]:
    """The value of each parameter. `lists` are those that are lists."""
    if not lists:
        return dict(zip(names, point, strict=True))
    rest = iter(point)
    return {
        name: tuple(islice(rest, next(rest))) if name in lists else next(rest) for name in names
    }


def describe(names: Sequence[str], point: Point, lists: Collection[str] = ()) -> str:
    values = values_at(names, point, lists)
    return ", ".join(f"{name} = {value_text(value)}" for name, value in values.items())


def residue_of(point: Point, modulus: int) -> Point:
    return tuple(value % modulus for value in point)


def largest(points: Iterable[Point]) -> Point:
    """The largest value of each parameter."""
    return tuple(max(column) for column in zip(*points, strict=True))


def with_value(point: Point, axis: int, value: int) -> Point:
    return (*point[:axis], value, *point[axis + 1 :])


def moved(point: Point, axis: int, distance: int) -> Point:
    return with_value(point, axis, point[axis] + distance)


def on_axis(size: int, axis: int, value: int = 1) -> Point:
    """The point whose other parameters are 0."""
    return with_value((0,) * size, axis, value)
