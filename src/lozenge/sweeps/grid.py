"""The grid of a sweep: a family, and the values of its parameters."""

import hashlib
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from lozenge.base.errors import LimitError, LozengeError, choice
from lozenge.base.limits import coordinate, length
from lozenge.counting.methods import METHODS
from lozenge.formats.tables.sweep_table import RESULTS
from lozenge.notation.parameters import Entries, Given, checked_value, may_be_numbers
from lozenge.notation.quantity import Quantity

MOST_ROWS = 10**7

Range = Iterable[int] | Iterable[Iterable[int]] | int
"""The values of one parameter. Those of a list parameter are lists."""


@dataclass(frozen=True)
class Grid:
    family: str
    ranges: dict[str, tuple[Given, ...]]
    method: str
    force: bool

    @classmethod
    def checked(
        cls, family: str, ranges: Mapping[str, Range | Iterable[Given]], method: str, force: bool
    ) -> "Grid":
        quantity = Quantity(family)
        names = quantity.parameters
        method = choice(method, METHODS, "method")
        if missing := [name for name in names if name not in ranges]:
            example = "[1,3],[2,5]" if missing[0] in quantity.lists else "1..9"
            raise LozengeError(
                f"{missing[0]} has no range; give one such as {missing[0]}={example}"
            )
        if not names:
            raise LozengeError(
                "the family has no parameter; write one such as hexagon(a,a,3) a=1..9"
            )
        values = {}
        for name, given in ranges.items():
            if name not in names:
                raise LozengeError(f"the family has no parameter {name}; it has {', '.join(names)}")
            if name in RESULTS:
                raise LozengeError(f"{name} is the name of a column; rename that parameter")
            values[name] = _values_of(name, given, quantity)
        _check_size(math.prod(map(len, values.values())))
        return cls(family, values, method, force)

    @property
    def fingerprint(self) -> str:
        """Every row carries it, so that a file says which family and method it belongs to."""
        return fingerprint(self.family, self.method)

    def __len__(self) -> int:
        return math.prod(map(len, self.ranges.values()))

    def points(self) -> Iterator[dict[str, Given]]:
        """In order, with the last parameter changing fastest."""
        combinations = itertools.product(*self.ranges.values())
        return (dict(zip(self.ranges, values, strict=True)) for values in combinations)


def fingerprint(family: str, *rest: object) -> str:
    identity = repr(("".join(family.split()), *rest)).encode()
    return "s" + hashlib.sha256(identity).hexdigest()[:10]


def subsets(entries: range, size: int | None) -> list[Entries]:
    """Those of this size, or else all: the shortest first."""
    length(max(entries.stop - entries.start, 0), "the span of the subsets")
    if size is not None and size < 0:
        raise LozengeError(f"the size of the subsets must be at least 0, not {size}")
    sizes = range(len(entries) + 1) if size is None else [size]
    rows = 0
    for one in sizes:
        rows += min(math.comb(len(entries), one), 10**18)
        _check_size(rows)
    return [subset for one in sizes for subset in itertools.combinations(entries, one)]


def _values_of(name: str, given: Range | Iterable[Given], quantity: Quantity) -> tuple[Given, ...]:
    several: Iterable[object] = given if isinstance(given, Iterable) else [given]
    if isinstance(several, range):  # refuse a huge one before it is listed
        _check_size(coordinate(several.stop - several.start, name) // several.step)
    is_list = name in quantity.lists
    values = tuple(checked_value(value, name, is_list) for value in several)
    has_numbers = any(isinstance(value, int) for value in values)
    if is_list and has_numbers and not may_be_numbers(quantity.tree, name):
        raise LozengeError(
            f"{name} is a list, so its range is of lists; write {name}=[1,3],[2,5], or in Python "
            "[[1, 3], [2, 5]]"
        )
    if not values or len(set(values)) < len(values):
        raise LozengeError(f"the range of {name} is empty or repeats a value; mend it")
    return values


def _check_size(rows: int) -> None:
    if rows > MOST_ROWS:
        raise LimitError(f"{rows:,} rows are past the limit of {MOST_ROWS:,}; use shorter ranges")
