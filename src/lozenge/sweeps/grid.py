"""The grid of a sweep: a family, and the values of its parameters."""

import hashlib
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from lozenge.base.errors import LimitError, LozengeError, choice, integer
from lozenge.base.limits import coordinate
from lozenge.counting.methods import METHODS
from lozenge.formats.tables.sweep_table import RESULTS
from lozenge.notation.quantity import Quantity

MOST_ROWS = 10**7


@dataclass(frozen=True)
class Grid:
    family: str
    ranges: dict[str, tuple[int, ...]]
    method: str
    force: bool

    @classmethod
    def checked(
        cls, family: str, ranges: Mapping[str, Iterable[int] | int], method: str, force: bool
    ) -> "Grid":
        names = Quantity(family).parameters
        method = choice(method, METHODS, "method")
        if missing := [name for name in names if name not in ranges]:
            raise LozengeError(f"{missing[0]} has no range; give one such as {missing[0]}=1..9")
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
            values[name] = _values_of(name, given)
        _check_size(math.prod(map(len, values.values())))
        return cls(family, values, method, force)

    @property
    def fingerprint(self) -> str:
        """Every row carries it, so that a file says which family and method it belongs to."""
        return fingerprint(self.family, self.method)

    def __len__(self) -> int:
        return math.prod(map(len, self.ranges.values()))

    def points(self) -> Iterator[dict[str, int]]:
        """In order, with the last parameter changing fastest."""
        combinations = itertools.product(*self.ranges.values())
        return (dict(zip(self.ranges, values, strict=True)) for values in combinations)


def fingerprint(family: str, *rest: object) -> str:
    identity = repr(("".join(family.split()), *rest)).encode()
    return "s" + hashlib.sha256(identity).hexdigest()[:10]


def _values_of(name: str, given: Iterable[int] | int) -> tuple[int, ...]:
    several = given if isinstance(given, Iterable) else [given]
    if isinstance(several, range):  # refuse a huge one before it is listed
        _check_size(coordinate(several.stop - several.start, name) // several.step)
    values = tuple(int(integer(value, name)) for value in several)
    if not values or len(set(values)) < len(values):
        raise LozengeError(f"the range of {name} is empty or repeats a value; mend it")
    return values


def _check_size(rows: int) -> None:
    if rows > MOST_ROWS:
        raise LimitError(f"{rows:,} rows are past the limit of {MOST_ROWS:,}; use shorter ranges")
