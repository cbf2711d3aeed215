"""Drawing random points of a range, with lists no longer and entries no larger than need be."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from random import Random

from lozenge.families.points import Point, moved, on_axis
from lozenge.families.solving.polyhedra import Congruence, Constraint, Inequality, Slopes
from lozenge.guessing.lists.list_range import ListRange
from lozenge.guessing.lists.measures import Measured, Measures
from lozenge.notation.parameters import Entries

_MOST_MOVES = 30
_CHANCE_TO_RISE = 0.5
_SPARE_GROWTH, _GROWTH_FOR_A_LACK = 15, 6  # of the sum of the measures
_ROOMS = (0, 0, 1, 2, 3, 5)  # by how much a number or an end passes the bound that it is to meet


@dataclass(frozen=True)
class Size:
    """Of a random point: the lengths of its lists, its largest number and its widest gap."""

    lengths: range
    number: int
    gap: int
    given: Mapping[str, int] = field(default_factory=dict)
    """The lengths of some lists, which are not left to chance."""


class Drawer:
    def __init__(self, measures: Measures, random: Random) -> None:
        self.measures, self.random = measures, random

    def _spacing(self, within: ListRange) -> tuple[int, int]:
        """The least distance within a list, and that between two lists."""
        pairs = self.measures.pairs
        inner = [one.least for one in within.spacings if len(set(pairs[one.pair])) == 1]
        outer = [one.least for one in within.spacings if len(set(pairs[one.pair])) == 2]
        return max(inner, default=1), max(outer, default=0)

    def any_point(self, size: Size, gap: int = 1, apart: int = 0) -> Point:
        """Each list's entries are `gap` apart or more, and those of two lists `apart`."""
        measures, random = self.measures, self.random
        lengths = {name: random.choice(size.lengths) for name in measures.lists} | dict(size.given)
        owners = [name for name, length in lengths.items() for _ in range(length)]
        random.shuffle(owners)
        lists: dict[str, Entries] = dict.fromkeys(measures.lists, ())
        for name in owners:
            after = [lists[name][-1] + gap if lists[name] else 1]
            after += [other[-1] + apart for other in lists.values() if other and apart]
            lists[name] += (max(after) + random.randrange(size.gap),)
        return measures.joined({n: random.randint(0, size.number) for n in measures.numbers}, lists)

    def neighbour(self, point: Point) -> Point:
        """The point after one to three small changes."""
        random = self.random
        numbers, lists = self.measures.split(point)
        for _ in range(random.choice((1, 1, 2, 2, 3))):
            name = random.choice([*numbers, *lists, *lists])
            if name in numbers:
                numbers[name] = max(numbers[name] + random.choice((-2, -1, -1, 1, 1, 2)), 0)
            else:
                lists[name] = self._changed(lists[name])
        return self.measures.joined(numbers, lists)

    def _changed(self, entries: Entries) -> Entries:
        """With an entry more or less; or with those up to some place, or from it on, moved by 1."""
        random = self.random
        place, step = random.randint(0, len(entries)), random.choice((-1, 1))
        match random.randrange(5) if entries else 0:
            case 0:
                changed = [*entries, random.randint(1, max(entries, default=1) + 2)]
            case 1:
                changed = random.sample(entries, len(entries) - 1)
            case 2:
                changed = [entry + step * (i <= place) for i, entry in enumerate(entries)]
            case _:
                changed = [entry + step * (i >= place - 1) for i, entry in enumerate(entries)]
        return tuple(sorted({entry for entry in changed if entry > 0}))

    def with_measures(self, point: Point, wanted: Measured, within: ListRange) -> Point:
        """The point with new lists where it needs them. Its measures are these if they can be."""
        measures, (gap, apart) = self.measures, self._spacing(within)
        had, lists = measures.of(point), measures.split(point)[1]
        for name in measures.lists:
            length, first, last = (wanted[place] for place in measures.places(name))
            if (length, first, last) == tuple(had[place] for place in measures.places(name)):
                continue
            ends = sorted({max(first, 1), max(last, 1)})[-length:] if length > 0 else []
            others = (entry for other in measures.lists if other != name for entry in lists[other])
            taken = {entry + step for entry in others for step in range(1 - apart, apart)}
            # With each gap shortened to 1, any places will do.
            room = range(first + 1, last - (gap - 1) * (length - 1))
            free = [place for place in room if place > 1 and (gap > 1 or place not in taken)]
            places = sorted(self.random.sample(free, min(max(length - 2, 0), len(free))))
            inner = (place + (gap - 1) * i for i, place in enumerate(places, 1))
            lists[name] = tuple(sorted({*ends, *inner}))
        return measures.joined(dict(zip(measures.numbers, wanted, strict=False)), lists)

    def bounds(self, within: ListRange) -> list[Constraint]:
        """The range; and that there is room for the entries between the ends of each list."""
        gap = self._spacing(within)[0]
        spans = (self.measures.span_at_least(name, gap) for name in self.measures.lists)
        return [*spans, *within.polyhedron.constraints]

    def _place_to_change(self, places: list[int], slopes: Slopes, is_early: bool) -> int:
        """Early on it is a number that rises if that helps, or else an end, and not a length."""
        lengths = range(len(self.measures.numbers), self.measures.of_parity.stop)
        rising = [place for place in places if slopes[place] > 0]
        if is_early:
            choices = [
                [place for place in rising if place < lengths.start],
                [place for place in rising if place >= lengths.stop],
                [place for place in places if place not in lengths],
            ]
        else:
            choices = [rising] if self.random.random() < _CHANCE_TO_RISE else []
        return self.random.choice(next(filter(None, choices), places))

    def _mended(self, here: Measured, broken: Constraint, is_equation: bool, move: int) -> Measured:
        """The measures after a step that meets this bound."""
        slopes, is_early = broken.slopes, move < _MOST_MOVES // 3
        places = [place for place, slope in enumerate(slopes) if slope]
        if isinstance(broken, Congruence):
            return moved(here, self._place_to_change(places, slopes, is_early), 1)
        lacking = -broken.room(here)
        if is_equation:
            exact = (place for place in places if lacking % slopes[place] == 0)
            places = [p for p in exact if here[p] + lacking // slopes[p] >= 0] or places
        place = self._place_to_change(places, slopes, is_early)
        is_length = len(self.measures.numbers) <= place < self.measures.of_parity.stop
        if is_early and not (is_equation or is_length):
            lacking += self.random.choice(_ROOMS)
        steps = -(-lacking // abs(slopes[place]))
        return moved(here, place, steps if slopes[place] > 0 else -steps)

    def into(self, within: ListRange, point: Point) -> Point | None:
        """A point of the range near this one, by mending one broken bound at a time."""
        bounds, here = self.bounds(within), self.measures.of(point)
        # Two bounds may push each other on and on, to a member that is far larger than need be.
        lacking = (-one.room(here) for one in bounds if isinstance(one, Inequality))
        largest = sum(here) + _SPARE_GROWTH + _GROWTH_FOR_A_LACK * max(0, *lacking)
        for move in range(_MOST_MOVES):
            if sum(here) > largest:
                break
            broken = [one for one in bounds if not one.holds(here)]
            broken += (self.measures.at_least(place, 0) for place, n in enumerate(here) if n < 0)
            if broken:
                one = self.random.choice(broken)
                is_equation = isinstance(one, Inequality) and one.reverse in bounds
                here = self._mended(here, one, is_equation, move)
                continue
            point = self.with_measures(point, here, within)
            if self.measures.of(point) == here:
                return point if within.holds(point) else None
            here = self.measures.of(point)  # as when a list of one entry was to have two ends
        return None

    def draw(self, within: ListRange, size: Size) -> Point | None:
        """A list that has to be long starts so, as one that is stretched later has few gaps."""
        given = dict(size.given)
        for name in self.measures.lists:
            slopes = on_axis(len(self.measures), self.measures.places(name)[0])
            bounds = within.polyhedron.inequalities
            least = max((one.least for one in bounds if one.slopes == slopes), default=0)
            if least > size.lengths[-1] and name not in given:
                given[name] = least + self.random.randrange(len(size.lengths))
        return self.into(within, self.any_point(replace(size, given=given), *self._spacing(within)))
