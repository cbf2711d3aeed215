"""The measures of a member: its numbers, and the length and the two ends of each of its lists."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, pairwise

from lozenge.algebra.symbolic.lists import first_name, last_name, length_name, measures_of
from lozenge.families.points import Point, on_axis, point_of, values_at, with_value
from lozenge.families.solving.polyhedra import Inequality
from lozenge.notation.parameters import Entries, Given

Measured = tuple[int, ...]
"""The measures of a member. A `Point` is the member itself, with all its entries."""

GENERAL_LENGTH = 3
"""From this length on, a list has an inner entry."""

NO_PAIR = 10**6
"""The distance between entries, where there are not two of them."""


class Measures:
    """`names` has the numbers, then the lengths, the last entries and the first entries.

    A range is a polyhedron in these. `pairs` are those of lists, each list with itself too.
    """

    def __init__(self, parameters: Sequence[str], lists: Sequence[str]) -> None:
        self.parameters, self.lists = tuple(parameters), tuple(lists)
        self.numbers = tuple(name for name in parameters if name not in lists)
        kinds = length_name, last_name, first_name
        self.names = (*self.numbers, *(kind(name) for kind in kinds for name in lists))
        self.pairs = list(combinations_with_replacement(lists, 2))

    def __len__(self) -> int:
        return len(self.names)

    @property
    def of_parity(self) -> range:
        """The places of the numbers and the lengths, on whose parities a formula may depend."""
        return range(len(self.numbers) + len(self.lists))

    def places(self, name: str) -> tuple[int, int, int]:
        """Those of a list's length, first entry and last entry."""
        index = self.names.index
        return index(length_name(name)), index(first_name(name)), index(last_name(name))

    def at_least(self, place: int, least: int) -> Inequality:
        return Inequality(on_axis(len(self), place), least)

    def span_at_least(self, name: str, gap: int, spare: int = 0) -> Inequality:
        """Between its ends a list has room for entries `gap` apart, and `spare` places more."""
        length, first, last = self.places(name)
        slopes = with_value(with_value(on_axis(len(self), last), first, -1), length, -gap)
        return Inequality(slopes, spare - gap)

    def split(self, point: Point) -> tuple[dict[str, int], dict[str, Entries]]:
        """The values of the numbers, and those of the lists."""
        values = values_at(self.parameters, point, self.lists).items()
        numbers = {name: value for name, value in values if isinstance(value, int)}
        return numbers, {name: value for name, value in values if isinstance(value, tuple)}

    def joined(self, numbers: dict[str, int], lists: dict[str, Entries]) -> Point:
        values: dict[str, Given] = {**numbers, **lists}
        return point_of(values[name] for name in self.parameters)

    def of(self, point: Point) -> Measured:
        values, lists = self.split(point)
        for name, entries in lists.items():
            values |= measures_of(name, entries)
        return tuple(values[name] for name in self.names)

    def distances(self, point: Point) -> tuple[int, ...]:
        """For each of `pairs`, the least distance between two of its entries."""
        lists = self.split(point)[1]

        def between(one: str, other: str) -> Iterator[int]:
            if one == other:
                return (t - s for s, t in pairwise(lists[one]))
            marked = sorted((entry, name) for name in (one, other) for entry in lists[name])
            return (t - s for (s, of_s), (t, of_t) in pairwise(marked) if of_s != of_t)

        return tuple(min(between(*pair), default=NO_PAIR) for pair in self.pairs)
