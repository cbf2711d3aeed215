"""Drawing random points of a range, with lists no longer and entries no larger than need be."""

from dataclasses import dataclass
from random import Random

from lozenge.families.points import Point, on_axis, with_value
from lozenge.families.solving.polyhedra import Congruence, Constraint, Inequality
from lozenge.guessing.lists.list_range import ListRange
from lozenge.guessing.lists.measures import Measures
from lozenge.notation.parameters import Entries

_MOST_MOVES = 24
_ROOMS = (0, 0, 1, 2, 3, 5)  # by how much a number passes the bound that it is raised to meet


@dataclass(frozen=True)
class Size:
    """Of a random point: the lengths of its lists, its largest number and its widest gap."""

    lengths: range
    number: int
    gap: int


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
        owners = [name for name in measures.lists for _ in range(random.choice(size.lengths))]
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

    def with_measures(self, point: Point, wanted: Point, within: ListRange) -> Point:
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

    def _possible(self, within: ListRange) -> list[Constraint]:
        """The range; and that there is room for the entries between the ends of each list."""
        measures, gap = self.measures, self._spacing(within)[0]
        bounds: list[Constraint] = []
        for length, first, last in map(measures.places, measures.lists):
            span = with_value(with_value(on_axis(len(measures), last), first, -1), length, -gap)
            bounds.append(Inequality(span, -gap))
        return [*bounds, *within.polyhedron.constraints]

    def _mend(self, broken: Constraint, values: list[int], is_early: bool) -> None:
        """Early on it raises a number if it can, and else moves an end. Lengths change last."""
        numbers, lengths_end = len(self.measures.numbers), self.measures.of_parity.stop
        used = [place for place, slope in enumerate(broken.slopes) if slope]
        rising = [place for place in used if broken.slopes[place] > 0]
        choices = (
            [place for place in rising if place < numbers and is_early],
            [place for place in rising if place >= lengths_end and is_early],
            [place for place in used if not numbers <= place < lengths_end],
            used,
        )
        place = self.random.choice(next(filter(None, choices)))
        if isinstance(broken, Congruence):
            values[place] += 1
            return
        room = self.random.choice(_ROOMS) if is_early and place < numbers else 0
        steps = -((broken.room(tuple(values)) - room) // abs(broken.slopes[place]))
        values[place] += steps if broken.slopes[place] > 0 else -steps

    def into(self, within: ListRange, point: Point) -> Point | None:
        """A point of the range near this one, by mending one broken bound at a time."""
        bounds = self._possible(within)
        values = list(self.measures.of(point))
        for move in range(_MOST_MOVES):
            here = tuple(values)
            broken = [one for one in bounds if not one.holds(here)]
            broken += (self.measures.at_least(place, 0) for place, n in enumerate(here) if n < 0)
            if broken:
                self._mend(self.random.choice(broken), values, is_early=move < _MOST_MOVES // 3)
                continue
            point = self.with_measures(point, here, within)
            if (reached := list(self.measures.of(point))) == values:
                return point if within.holds(point) else None
            values = reached  # as when a list of one entry was to have two ends
        return None

    def draw(self, within: ListRange, size: Size) -> Point | None:
        return self.into(within, self.any_point(size, *self._spacing(within)))
