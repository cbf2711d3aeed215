"""`Survey`: the members of a family with lists that have been looked at, and ways to draw more."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from random import Random

from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.families.points import Point
from lozenge.guessing.lists.condition import Condition
from lozenge.guessing.lists.drawing import Drawer, Size
from lozenge.guessing.lists.forms import Hull
from lozenge.guessing.lists.list_range import ListRange
from lozenge.guessing.lists.measures import GENERAL_LENGTH, Measures
from lozenge.guessing.lists.spacing import Bound, Spacing
from lozenge.guessing.members import Members
from lozenge.guessing.valuations import Number, is_zero
from lozenge.notation.quantity import Counts, Quantity, is_count

_ENOUGH_MEMBERS = 25  # with a tiling, for each measure
_MOST_LOOKS = 4000
_LOOKS_AT_ONE_SIZE = 400  # while no member has a tiling
_LARGEST_SIZE = 256
_FIRST_EDGES = 20  # until there are so many, any point outside stands in for an edge
_LOOKS_FOR_A_HULL = 60
_CHANCE_OF_ROOM = 0.3  # that one number is made large enough for the entries to fit
_CHEAP_SECONDS, _TIMES_THE_SEED = 0.01, 4  # exploring passes over members that cost more than both
_GROWING_DRAWS = 6
_TRIES_TO_DRAW = 16


class Survey:
    """`numbers` has the count at each point that was looked at, or None where there is no member.

    Points that the user's condition leaves out are not counted, and are not in it.
    """

    def __init__(self, members: Members, where: str | None) -> None:
        """`members` must be those of some notation."""
        assert members.notation is not None
        quantity, self.members = Quantity(members.notation), members
        self.measures = Measures(members.names, members.lists)
        self.clock, self.q, self._is_one_count = members.clock, members.q, is_count(quantity.tree)
        self.condition = None if where is None else Condition(where, self.measures)
        given = self.condition.bounds if self.condition else ()
        self.wanted = ListRange(self.measures, given, self.condition)
        """All points that meet the condition."""
        self.horizon = max(members.horizon, self.condition.horizon if self.condition else 0)
        self.numbers: dict[Point, Number | None] = {}
        self.is_identity = False
        """Whether the family is a sum of counts that cancel, so that 0 is its formula."""
        self._may_skip_entries = any(node.kind == "compare" for node in quantity.tree.walk())
        self._idle: dict[Point, bool] = {}
        self.random = Random(0)
        self.drawer = Drawer(self.measures, self.random)

    def look(self, point: Point) -> Number | None:
        """The member's count, or None if there is no member or it is not wanted."""
        if point not in self.numbers:
            self.clock.check()
            if self.condition and not self.condition.holds(point):
                return None
            self.numbers[point] = self._number(point)
        return self.numbers[point]

    def _number(self, point: Point) -> Number | None:
        if not self.members.exists(point):
            return None
        if self._is_one_count and any(self.members.surpluses(point)):
            return QFactors({}, ()) if self.q else 0
        return self.members.number(point)

    def _seconds(self, point: Point) -> float:
        """To count it by volume. Plain counts of small members are all cheap."""
        return self.members.job(point).seconds if self.q and self.members.exists(point) else 0

    def is_tiled(self, point: Point) -> bool:
        """Whether it is a wanted member whose count is not 0, or is rightly so."""
        number = self.look(point)
        return number is not None and (self.is_identity or not is_zero(number))

    def _regions(self, point: Point) -> list[object]:
        member = self.members.build(point)
        assert isinstance(member, Counts)
        return [question.subject for question in member.questions()]

    def has_idle_entry(self, point: Point) -> bool:
        """Whether the last entry of some list has no effect on the member's regions.

        That is so of one past the end in [i for i in range(1, n) if i not in S].
        """
        if self._may_skip_entries and point not in self._idle:
            numbers, lists = self.measures.split(point)
            raised = (
                self.measures.joined(numbers, lists | {name: (*entries[:-1], entries[-1] + 1)})
                for name, entries in lists.items()
                if entries
            )
            members = filter(self.members.exists, raised)
            self._idle[point] = any(self._regions(p) == self._regions(point) for p in members)
        return self._idle.get(point, False)

    @property
    def tiled(self) -> list[Point]:
        return [point for point in self.numbers if self.is_tiled(point)]

    def small_member(self, size: int = 0) -> Point:
        size = size or self.random.choice((0, 1, 2, 3, 4, 6, 8))
        longest, widest_gap = self.random.randint(1, 5), self.random.randint(1, 4)
        if size > 8:  # either may have to be large
            widest_gap = self.random.choice((widest_gap, size))
            longest = self.random.choice((longest, size))
        sized = Size(range(longest + 1), size, widest_gap)
        point = self.drawer.draw(self.wanted, sized) or self.drawer.any_point(sized)
        numbers, lists = self.measures.split(point)
        if numbers and self.random.random() < _CHANCE_OF_ROOM:
            gaps = max(max(entries, default=0) - len(entries) for entries in lists.values())
            numbers[self.random.choice(list(numbers))] += gaps
        return self.measures.joined(numbers, lists)

    def _first_member(self) -> Point | None:
        """One with a tiling. It may have to be as large as the constants in the notation."""
        for looks in range(_MOST_LOOKS):
            size = min(4 << (looks // _LOOKS_AT_ONE_SIZE), 2 * self.horizon, _LARGEST_SIZE)
            point = self.small_member(size if looks >= _LOOKS_AT_ONE_SIZE and looks % 2 else 0)
            if self.is_tiled(point):
                return point
            if looks == _LOOKS_AT_ONE_SIZE and self._terms_cancel():
                self.is_identity = True
        return None

    def _terms_cancel(self) -> bool:
        """For a family that has given only 0: whether that is not for want of tilings."""
        members = [point for point, number in self.numbers.items() if number is not None]
        if self.q or not members or not self.members.has_sum:
            return False
        surpluses = self.members.surpluses, self.members.surpluses_in_sums
        return not any(any(of(point)) for point in members for of in surpluses)

    def explore(self) -> None:
        """Look at small points, and around the members that have a tiling."""
        first = self._first_member()
        if first is not None:
            self.explore_around([first], lambda _: True, _ENOUGH_MEMBERS * len(self.measures))

    def _fullness(self, point: Point) -> int:
        """Left to itself, a walk would stay among the short lists, which meet bounds easily."""
        return min(GENERAL_LENGTH, *map(len, self.measures.split(point)[1].values()))

    def _hull(self, members: Iterable[Point]) -> ListRange:
        """The equations that these seem to meet, apart from those with a measure that is 0."""
        solid = [one for one in map(self.measures.of, members) if min(one) > 0]
        equations = Hull.of(solid).equations if len(solid) > len(self.measures) else ()
        return ListRange(self.measures, tuple(equations))

    def explore_around(
        self, seeds: Sequence[Point], is_sought: Callable[[Point], bool], enough: int
    ) -> None:
        """Until there are enough members that have a tiling and are sought, with the seeds.

        A step that enters or leaves those is at an edge of the range, and more are taken there.
        """
        random = self.random
        found, at_edges = dict.fromkeys(seeds), list[Point]()
        hull = ListRange(self.measures)
        most_seconds = max(_CHEAP_SECONDS, _TIMES_THE_SEED * self._seconds(seeds[0]))
        for looks in range(min(_MOST_LOOKS, 25 * enough)):
            if len(found) >= enough:
                break
            starts = at_edges if looks % 3 == 1 and at_edges else list(found)
            start = max(random.choices(starts, k=2), key=self._fullness)
            point = self.drawer.neighbour(start) if looks % 3 else self.small_member()
            if looks % _LOOKS_FOR_A_HULL == 0:
                hull = self._hull(found)
            if looks % 6 == 3 and hull.bounds:  # chance seldom meets an equation
                point = self.drawer.into(hull, point) or point
            if point not in self.numbers and self._seconds(point) > most_seconds:
                continue
            is_inside = self.is_tiled(point) and is_sought(point)
            if is_inside != (start in found) and (looks % 3 or len(at_edges) < _FIRST_EDGES):
                at_edges += [point, start] if looks % 3 else [point]
            if is_inside:
                found[point] = None

    def draw(self, within: ListRange, size: Size) -> Point | None:
        """A point of the range that has not been looked at. None if none is hit."""
        self.clock.check()
        for _ in range(_TRIES_TO_DRAW):
            point = self.drawer.draw(within, size)
            if point in self.numbers:  # a narrow range has few small points
                size = replace(size, number=size.number + 2, gap=size.gap + 1)
            elif point:
                return point
        return None

    def growing_draws(self, within: ListRange, shortest: int) -> Iterator[Point]:
        """A few new points of the range, each likely larger than the one before."""
        for step in range(_GROWING_DRAWS):
            point = self.draw(
                within, Size(range(shortest, shortest + 3 + step // 2), 3 + 2 * step, 3)
            )
            if point is None:
                return
            yield point

    def _dimension(self, within: ListRange, size: Size) -> int:
        """Of the measures of a few random points of the range; -1 if none is hit."""
        points = (self.drawer.draw(within, size) for _ in range(2 * len(self.measures) + 6))
        found = [self.measures.of(point) for point in points if point]
        return len(Hull.of(found).free) if found else -1

    def interior(self, whole: ListRange, shortest: int, disjoint: bool) -> ListRange:
        """The part of a range that is clear of its edges, as far as it has room.

        There each list has gaps, and at least `shortest` entries. With `disjoint`, no two lists
        have an entry in common.
        """
        measures, size = self.measures, Size(range(shortest, shortest + 3), 5, 3)
        inside = whole
        wishes: list[Bound] = [
            measures.at_least(measures.places(name)[0], shortest) for name in measures.lists
        ]
        wishes += [measures.span_at_least(name, 1, n) for n in (1, 2) for name in measures.lists]
        if disjoint:
            wishes += [
                Spacing(i, 1) for i, (one, other) in enumerate(measures.pairs) if one != other
            ]
        for bound in wishes:
            if self.draw(inside.cut(bound), size):
                inside = inside.cut(bound)
        edges = [measures.at_least(measures.places(name)[1], 2) for name in measures.lists]
        edges += [replace(one, least=one.least + 1) for one in whole.polyhedron.inequalities]
        edges += [measures.at_least(place, 1) for place in range(len(measures.numbers))]
        # In a narrow range, keeping clear of every edge would leave the entries no room to move.
        dimension = max(self._dimension(inside, size), 0)
        if self._dimension(inside.cut(*edges), size) >= dimension:
            return inside.cut(*edges)
        for edge in edges:
            self.clock.check()
            if self._dimension(inside.cut(edge), size) >= dimension:
                inside = inside.cut(edge)
        return inside
