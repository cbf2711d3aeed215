"""A point names one member of a family: it has a whole number for each parameter."""

from collections.abc import Iterable, Sequence

Point = tuple[int, ...]


def describe(names: Sequence[str], point: Point) -> str:
    return ", ".join(f"{name} = {value}" for name, value in zip(names, point, strict=True))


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
