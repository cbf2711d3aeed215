"""Looking for the members on which a formula in several parameters is most likely to fail.

A family can change its shape where one parameter passes a multiple of another, far from the
members that were fitted. So the probes make some parameters long and keep the others short.
"""

import itertools
import math
from collections.abc import Callable, Iterator

from lozenge.families.points import Point, with_value
from lozenge.guessing.products.exploring import Explorer, Shape

Test = Callable[[Point], bool]

_LONGEST_RAY = 150  # members whose shapes are looked at, along one parameter
_SCATTERED = 12  # members with some parameters long, for each parameter
_MOST_NEW_SHAPES = 12
_EACH_NEW_SHAPE = 3
_CROSSINGS = 10


class Prober:
    """`beyond` is past the fitted members and the constants, in each parameter."""

    def __init__(self, explorer: Explorer, beyond: Point) -> None:
        self.explorer, self.members, self.beyond = explorer, explorer.members, beyond

    def _far(self, point: Point, axis: int) -> int:
        """A value of this parameter well past the constants, and past the others at `point`."""
        others = sum(point) - point[axis]
        outrun = self.members.horizon + 2 * self.members.steepness * max(others, 1)
        return max(self.beyond[axis], outrun) + 2

    def _short(self, claims: Test) -> list[Point]:
        """The claimed members that were counted and have no parameter 0, the smallest first."""
        solid = (point for point in self.members.known if min(point) > 0)
        return sorted(filter(claims, solid), key=lambda point: (sum(point), point))

    def _starts(self, claims: Test) -> list[Point]:
        """Rays start from the corner, with no parameter 0, and from the least counted member."""
        least = tuple(max(value, 1) for value in self.explorer.corner)
        return list(dict.fromkeys([least, *self._short(claims)[:1]]))

    def _is_claimed(self, point: Point, claims: Test) -> bool:
        return claims(point) and self.members.exists(point)

    def ray_ends(self, claims: Test) -> Iterator[Point]:
        """Members with one parameter far out, and all others short."""
        for start, axis in itertools.product(self._starts(claims), range(self.explorer.size)):
            far = self._far(start, axis)
            ends = (with_value(start, axis, value) for value in range(far, far + 4))
            yield from itertools.islice((p for p in ends if self._is_claimed(p, claims)), 1)

    def rays(self, claims: Test) -> Iterator[Point]:
        """The members on the way to each of `ray_ends`, if that lies past `beyond`."""
        for start, axis in itertools.product(self._starts(claims), range(self.explorer.size)):
            far = self._far(start, axis)
            if far <= self.beyond[axis] + 2:
                continue
            stride = far // _LONGEST_RAY | 1  # odd, so that both parities are met
            ray = (with_value(start, axis, value) for value in range(0, far, stride))
            yield from (point for point in ray if self._is_claimed(point, claims))

    def scattered(self, claims: Test) -> Iterator[Point]:
        """Members with any set of parameters long, and the others short."""
        random, corner = self.explorer.random, self.explorer.corner
        for _ in range(_SCATTERED * self.explorer.size):
            short = tuple(value + random.choice((0, 1, 1, 2)) for value in corner)
            point = short
            for axis, value in enumerate(short):
                if random.random() < 0.5:
                    long = random.randint(value, max(self._far(short, axis), value))
                    point = with_value(point, axis, long)
            if self._is_claimed(point, claims):
                yield point

    def of_new_shapes(self, points: list[Point], seen: set[Shape]) -> Iterator[Point]:
        """For each shape not yet seen: its smallest member among the points, and a few others."""
        by_shape: dict[Shape, list[Point]] = {}
        for point in sorted(points, key=sum):
            by_shape.setdefault(self.explorer.shape_of(point), []).append(point)
        new = [found for shape, found in by_shape.items() if shape not in seen]
        for found in new[:_MOST_NEW_SHAPES]:
            yield from found[:: math.ceil(len(found) / _EACH_NEW_SHAPE)]

    def cross_edges(self, claims: Test, fails: Test) -> None:
        """Test members on both sides of where the formula stops holding. `fails` records them.

        From several short members, each parameter in turn is bisected, toward 0 and far out.
        """
        short = self._short(lambda point: claims(point) and not fails(point))
        random, size = self.explorer.random, self.explorer.size
        starts = short[:2] + random.sample(short[2:], min(_CROSSINGS, len(short[2:])))
        for start, axis in itertools.product(starts, range(size)):
            for end in (1, self._far(start, axis)):
                good, bad = start[axis], end
                if not fails(with_value(start, axis, bad)):
                    continue
                while abs(bad - good) > 1:
                    middle = (good + bad) // 2
                    if fails(with_value(start, axis, middle)):
                        bad = middle
                    else:
                        good = middle
                fails(with_value(start, axis, max(2 * good - bad, 0)))  # one step further inside
