"""Weights by the way that a tile lies: a constant, a periodic table, or a function."""

import inspect
from collections.abc import Callable, Iterable, Mapping, Set
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import TypeGuard

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import RationalLike, exact, rational
from lozenge.base.errors import LozengeError, brief, items
from lozenge.base.limits import MAX_SIDE, Cost
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Tile
from lozenge.lattice.lattice import Lattice

HALF = Fraction(1, 2)

Table = list[list[Fraction]]

WeightFunction = (
    Callable[[Tile], RationalLike]
    | Callable[[int, int], RationalLike]
    | Callable[[int, int, int, int], RationalLike]
)
WeightRule = (
    RationalLike | Iterable[RationalLike] | Iterable[Iterable[RationalLike]] | WeightFunction
)


def as_amount(value: object, name: str = "a weight") -> Fraction:
    weight = rational(value, name)
    if weight < 0:
        raise LozengeError(f"{name} must be 0 or more, not {brief(value)}")
    return weight


def _is_list(value: object) -> TypeGuard[Iterable[object]]:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _as_table(value: object, name: str) -> Table:
    if isinstance(value, Mapping | Set):
        raise LozengeError(
            f"{name} must be a number, a table or a function, not {brief(value)}; for weights by "
            "position write Region(region, weights=...) or cells(region, weights=...)"
        )
    if hasattr(value, "columns"):  # a data frame, which iterates over the names of its columns
        value = np.asarray(value)
    rows = list(islice(value, MAX_SIDE)) if _is_list(value) else [value]
    if not any(map(_is_list, rows)):
        rows = [rows]
    table = [
        [as_amount(entry, name) for entry in islice(items(row, f"each row of {name}"), MAX_SIDE)]
        for row in rows
    ]
    if not table[0] or any(len(row) != len(table[0]) for row in table):
        raise LozengeError(
            f"the rows of the table {name} must have one length, and not be empty; write one such "
            "as [[1, 2], [3, 4]]"
        )
    return table


def _table_text(table: Table) -> str:
    def number(weight: Fraction) -> str:
        return str(exact(weight)) if weight.denominator == 1 else f'"{exact(weight)}"'

    if len(table) == len(table[0]) == 1:
        return number(table[0][0])
    return "[" + ",".join(f"[{','.join(map(number, row))}]" for row in table) + "]"


def _of_position(function: Callable[..., object], name: str) -> Callable[[Tile], object]:
    """It may take the four coordinates, the two of the first cell, or the position as a tuple."""
    with suppress(ValueError):  # a built-in may have no signature
        signature = inspect.signature(function)
        required = [p for p in signature.parameters.values() if p.default is p.empty]
        if len(required) == 1 and required[0].kind != required[0].VAR_POSITIONAL:
            return function
        if len(required) == 2:
            return lambda place: function(*place[:2])
        if len(required) not in (1, 4):
            raise LozengeError(f"the function {name} must take x, y, x2, y2; or x, y")
    return lambda place: function(*place)


def weights_by_orientation(
    lattice: Lattice, fences: Array, given: Mapping[str, WeightRule]
) -> tuple[dict[Tile, Fraction], str | None]:
    """The weights on a set of cells; and the arguments as notation, unless one is a function."""
    Cost(5e-6 * runs.size(fences), 500 * runs.size(fences)).check(
        "a weight on every position", "use a smaller region"
    )
    weights: dict[Tile, Fraction] = {}
    texts: list[str] = []
    for name, rule in given.items():
        if callable(rule):
            function = _of_position(rule, name)
            for tile in lattice.tiles_lying(fences, name):
                weights[tile] = as_amount(function(tile), f"the weight of {list(tile)}")
        elif (table := _as_table(rule, name)) != [[1]]:
            texts.append(f"{name}={_table_text(table)}")
            for tile in lattice.tiles_lying(fences, name):
                row = table[tile[1] % len(table)]
                weights[tile] = row[lattice.column(tile[0], tile[1]) % len(row)]
    return weights, None if any(map(callable, given.values())) else ", ".join(texts)
