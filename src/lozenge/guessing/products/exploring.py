"""Choosing members of a family in several parameters: to fit, to find its range, and to confirm."""

import itertools
import math
import random
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from functools import cached_property

from lozenge.base.errors import LozengeError
from lozenge.families.points import Point, describe, moved, on_axis
from lozenge.guessing.jobs import is_by_paths
from lozenge.guessing.members import Members
from lozenge.lattice.region import fences_of
from lozenge.lattice.tracing import loops
from lozenge.lattice.triangular.geometry import TRIANGLES
from lozenge.notation.quantity import Counts

_TRIES = 60  # failures in a row, after which a way of choosing members is given up
_FEW_SHAPES = 4
_BETWEEN_STRETCHES, _SLOWER_IF_STRETCHED = 4, 3
_DRAWS_IN_A_CHAMBER = 12  # so many cost less than moving one point inside
_AREA_FOR_MATCHINGS, _FAILURES_TO_DOUBLE = 1200, 15  # that many cells take about 12 ms
_FARTHER = 4  # a general member is about twice this many times as far out as one that is counted

Shape = tuple[int, ...]


class NoMembers(LozengeError):
    """None was met."""


class Explorer:
    """Its choices are seeded, so a guess is the same each time.

    `start` is some member, and `corner` one from which no small step leads to a lower member.
    A member is cheap if its count should take at most `most_seconds`.
    """

    def __init__(self, members: Members, corner: Point | None = None) -> None:
        self.members, self.size = members, len(members.names)
        self.random = random.Random(0)
        # Most values are small, which keeps counts cheap. Some must be long, so that a factorial of
        # that parameter alone holds enough primes to be told from its neighbours.
        if not members.q:
            self.small, self.long, self.most_seconds = 6, 22, 0.05
        elif self.size > 1:
            self.small, self.long, self.most_seconds = 3, 7, 0.1
        else:
            self.small, self.long, self.most_seconds = 3, 10, 1.0
        self._inner_met = self._outer_met = 0
        self.start = members.start or self._some_member()
        self.corner = corner or self._lowest(self.start)
        self._shape = None if members.has_one_shape else self._usual_shape()

    def shape_of(self, point: Point) -> Shape:
        """The numbers of corners of its boundary curves."""
        regions = self.members.regions(point)
        return tuple(
            len(curve) for region in regions for curve in loops(TRIANGLES, fences_of(region))
        )

    def _usual_shape(self) -> Shape | None:
        """If members come in a few shapes, as where sides pass each other: the commonest.

        Each shape may have a formula of its own, and only one is sought.
        """
        tried = (self._near_corner(least=1, long_ones=1) for _ in range(_TRIES))
        shapes = Counter(filter(None, map(self.shape_of, filter(self.members.exists, tried))))
        if not 0 < len(shapes) <= _FEW_SHAPES:
            return None
        ((usual, times),) = shapes.most_common(1)
        return usual if 3 * times > shapes.total() else None

    @property
    def has_few_shapes(self) -> bool:
        return self._shape is not None

    def _some_member(self) -> Point:
        for scale in (4, 8, 16, 32, max(2 * self.members.horizon, 128)):
            for _ in range(5 * _TRIES):
                drawn = tuple(self.random.randint(1, scale) for _ in range(self.size))
                point = self.members.moved_inside(drawn, self.random)
                if self.members.exists(point):
                    return point
        point, error = next(iter(self.members.errors.items()))
        place = describe(self.members.names, point)
        raise NoMembers(f"no values that were tried give a region; at {place}: {error}")

    def _lowest(self, point: Point) -> Point:
        # A step goes down in one parameter, or in two for a family whose parameters are tied.
        singles = [on_axis(self.size, axis, -1) for axis in range(self.size)]
        doubles = [_plus(a, b) for a, b in itertools.combinations_with_replacement(singles, 2)]
        while True:
            below = (_plus(point, step) for step in singles + doubles)
            lower = next(filter(self.members.has, below), None)
            if lower is None:
                return point
            point = lower

    def _near_corner(self, least: int, long_ones: int) -> Point:
        """Each parameter is past the corner by `least` or more, and this many may be long."""
        in_chamber = self.members.has_one_shape
        for _ in range(_DRAWS_IN_A_CHAMBER if in_chamber else 1):
            long = self.random.sample(range(self.size), min(long_ones, self.size))
            steps = (
                self.random.randint(least, self.long if axis in long else self.small)
                for axis in range(self.size)
            )
            point = _plus(self.corner, tuple(steps))
            if in_chamber and self.members.has(point):
                return point
        return self.members.moved_inside(point, self.random)

    def is_inner(self, point: Point) -> bool:
        """Whether it has members all around it.

        Formulas can fail where a window touches a side, which is at the edge of the range.
        """
        if not (self.members.errors or self.members.has_one_shape):
            return True
        around = (moved(point, axis, way) for axis in range(self.size) for way in (2, -2))
        return all(min(near) < 0 or self.members.has(near) for near in around)

    def general_member(self) -> Point | None:
        """One of the usual shape, far from the corner, so that no two sides meet by chance."""
        for _ in range(3 * _TRIES):
            near = self._near_corner(least=1, long_ones=0)
            if not self.members.exists(near):
                continue
            steps = (value - least for value, least in zip(near, self.corner, strict=True))
            # Even steps keep its parities, on which its existence may depend.
            further = tuple(2 * (_FARTHER * step + self.random.randint(0, 2)) for step in steps)
            far = self.members.moved_inside(_plus(near, further), self.random)
            if self.members.exists(far) and self._is_preferred(far):
                return far
        return None

    def _is_preferred(self, point: Point) -> bool:
        """Whether it has the usual shape; and is inner, unless inner members prove rare."""
        if self._shape is not None and self.shape_of(point) != self._shape:
            return False
        if not self.members.has_room and self._outer_met > 10 + 3 * self._inner_met:
            return True
        if self.is_inner(point):
            self._inner_met += 1
            return True
        self._outer_met += 1
        return False

    def new_members(self, modulus: int, residue: Point) -> Iterator[Point]:
        """Count and give cheap members of one residue class: the preferred ones, and then any."""
        given: list[Point] = []
        stretched: list[Point] = []
        for is_choosy in (True, False):
            failures = 0
            while failures < _TRIES * (2 + self.size):
                long_ones = self.random.choice((0, 1, 1, 2))
                near = self._near_corner(1 if is_choosy else 0, long_ones)
                point = tuple(v + (r - v) % modulus for v, r in zip(near, residue, strict=True))
                failures += 1
                if point in self.members.known or not self.members.has(point):
                    continue
                if is_choosy and not self._is_preferred(point):
                    continue
                if not self.members.exists(point) or self._is_too_large(point, failures):
                    continue
                if self._count_if_cheap(point, self.most_seconds):
                    failures = 0
                    given.append(point)
                    yield point
                    if self._is_by_matchings and len(given) % _BETWEEN_STRETCHES == 0:
                        yield from self._stretched(given, stretched, modulus)

    @cached_property
    def _is_by_matchings(self) -> bool:
        if self.members.notation is None:
            return False
        counts = self.members.build(self.start)
        return isinstance(counts, Counts) and not is_by_paths(counts, self.members.method)

    def _is_too_large(self, point: Point, failures: int) -> bool:
        """Counts by matchings are slow, so small members come first.

        The limit rises while no member is found.
        """
        limit = _AREA_FOR_MATCHINGS * (1 + failures / _FAILURES_TO_DOUBLE)
        return self._is_by_matchings and self.members.area(point) > limit

    def _stretched(self, given: list[Point], earlier: list[Point], modulus: int) -> list[Point]:
        """A member with one parameter larger than so far, if it is cheap. It joins `earlier`.

        Among small members a parameter takes so few values that a wrong factor could fit them all.
        """
        axis = len(given) // _BETWEEN_STRETCHES % self.size
        base = min(given[-2 * _BETWEEN_STRETCHES :], key=lambda point: sum(point) - point[axis])
        beyond = max(point[axis] for point in given + earlier) + 1
        point = moved(base, axis, modulus * math.ceil((beyond - base[axis]) / modulus))
        if beyond > self.corner[axis] + self.long or point in self.members.known:
            return []
        if not (self.members.exists(point) and self._is_preferred(point)):
            return []
        if not self._count_if_cheap(point, _SLOWER_IF_STRETCHED * self.most_seconds):
            return []
        earlier.append(point)
        return [point]

    def _count_if_cheap(self, point: Point, seconds: float) -> bool:
        job = self.members.job(point)
        return job.seconds <= seconds and self.members.number(point, job) is not None

    def edge_of(self, point: Point, inside: Callable[[Point], bool]) -> list[Point]:
        """The last members on a walk along one parameter, and what lies just beyond them."""
        axis, way = self.random.randrange(self.size), self.random.choice((-1, -1, 1))
        walk = [moved(point, axis, way * n) for n in range(self.long + 9)]
        last = 0
        for n, there in enumerate(walk):
            if n > last + 2:
                return [p for p in walk[max(last - 2, 0) : n] if min(p) >= 0]
            if min(there) >= 0 and inside(there):
                last = n
        return []

    def low(self) -> Point:
        """A point with some parameters at their least, or below that."""
        point = self._near_corner(least=0, long_ones=0)
        values = []
        for value, least in zip(point, self.corner, strict=True):
            lowered = max(least - self.random.choice((0, 0, 1)), 0)
            values.append(lowered if self.random.random() < 0.4 else value)
        return tuple(values)

    def distant(
        self, beyond: Point, axes: Collection[int], inside: Callable[[Point], bool]
    ) -> Point | None:
        """A member whose parameters on these axes are past `beyond`. Others grow if they must."""
        for attempt in range(3 * _TRIES):
            point = list(self._near_corner(least=1, long_ones=0))
            for i in range(self.size):
                if i in axes:
                    point[i] = beyond[i] + self.random.randint(1, 4)
                elif attempt > _TRIES // 2 and self.random.random() < 0.5:
                    point[i] = self.random.randint(1, 2 * max(beyond))
            found = self.members.moved_inside(tuple(point), self.random)
            if found not in self.members.known and inside(found) and self.members.exists(found):
                return found
        return None


def _plus(point: Point, step: Point) -> Point:
    return tuple(a + b for a, b in zip(point, step, strict=True))
