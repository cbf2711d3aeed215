"""Choosing members of a family in several parameters: to fit, to find its range, and to confirm."""

import itertools
import random
from collections import Counter
from collections.abc import Callable, Collection, Iterator

from lozenge.base.errors import LozengeError
from lozenge.guessing.members import Members
from lozenge.guessing.points import Point, describe
from lozenge.lattice.region import fences_of
from lozenge.lattice.tracing import loops
from lozenge.lattice.triangular.geometry import TRIANGLES

_TRIES = 60  # failures in a row, after which a way of choosing members is given up

Shape = tuple[int, ...]


class Explorer:
    """Its choices are seeded, so a guess is the same each time."""

    def __init__(self, members: Members) -> None:
        self.members, self.size = members, len(members.names)
        self.random = random.Random(0)
        # Most values are small, which keeps counts cheap. Some must be long, so that a factorial of
        # that parameter alone holds enough primes to be told from its neighbours.
        self.small, self.long = (3, 7 if self.size > 1 else 10) if members.q else (6, 22)
        self.most_seconds = 0.05 if not members.q else 0.1 if self.size > 1 else 1.0
        self._inner: Counter[bool] = Counter()
        self.start = self._some_member()
        self.corner = self._lowest(self.start)
        self._shape = self._usual_shape()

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
        tried = (self._near_corner(1, 1, 1, (0,) * self.size) for _ in range(_TRIES))
        shapes = Counter(filter(None, map(self.shape_of, filter(self.members.exists, tried))))
        usual, times = shapes.most_common(1)[0] if shapes else (None, 0)
        return usual if len(shapes) <= 4 and 3 * times > shapes.total() else None

    @property
    def has_few_shapes(self) -> bool:
        return self._shape is not None

    def _some_member(self) -> Point:
        for scale in (4, 8, 16, 32, max(2 * self.members.horizon, 128)):
            for _ in range(5 * _TRIES):
                point = tuple(self.random.randint(1, scale) for _ in range(self.size))
                if self.members.exists(point):
                    return point
        point, error = next(iter(self.members.errors.items()))
        place = describe(self.members.names, point)
        raise LozengeError(f"no values that were tried give a region; at {place}: {error}")

    def _moves(self) -> list[Point]:
        """Steps down: in one parameter, or in two for a family whose parameters are tied."""
        units = [tuple(-int(i == j) for j in range(self.size)) for i in range(self.size)]
        return [
            *units,
            *(_plus(a, b) for a, b in itertools.combinations_with_replacement(units, 2)),
        ]

    def _lowest(self, point: Point) -> Point:
        moves = self._moves()
        while lower := next((p for m in moves if self.members.exists(p := _plus(point, m))), None):
            point = lower
        return point

    def _near_corner(self, least: int, long_ones: int, modulus: int, residue: Point) -> Point:
        long = self.random.sample(range(self.size), min(long_ones, self.size))
        steps = (
            self.random.randint(least, self.long if i in long else self.small)
            for i in range(self.size)
        )
        point = _plus(self.corner, tuple(steps))
        return tuple(v + (r - v) % modulus for v, r in zip(point, residue, strict=True))

    def is_inner(self, point: Point) -> bool:
        """Formulas can fail where a window touches a side, which is at the edge of the range."""
        if not self.members.errors:
            return True
        steps = (
            tuple(way * (i == j) for j in range(self.size))
            for i in range(self.size)
            for way in (2, -2)
        )
        return all(min(p := _plus(point, step)) < 0 or self.members.exists(p) for step in steps)

    def _is_preferred(self, point: Point) -> bool:
        """Inner members of the usual shape are; unless inner ones prove rare."""
        if self._shape is not None and self.shape_of(point) != self._shape:
            return False
        if self._inner[False] > 10 + 3 * self._inner[True]:
            return True
        inner = self.is_inner(point)
        self._inner[inner] += 1
        return inner

    def general(self, modulus: int = 1, residue: Point | None = None) -> Iterator[Point]:
        """Cheap members that are not yet counted, of one residue class, and inner while any are."""
        residue = residue or (0,) * self.size
        for inner in (True, False):
            failures = 0
            while failures < _TRIES * (2 + self.size):
                point = self._near_corner(
                    int(inner), self.random.choice((0, 1, 1, 2)), modulus, residue
                )
                failures += 1
                if point in self.members.known or not self.members.exists(point):
                    continue
                if (not inner or self._is_preferred(point)) and self._counted(
                    point, self.most_seconds
                ):
                    failures = 0
                    yield point

    def _counted(self, point: Point, most_seconds: float) -> bool:
        job = self.members.job(point)
        return job.seconds <= most_seconds and self.members.number(point, job) is not None

    def edge_of(self, point: Point, inside: Callable[[Point], bool]) -> list[Point]:
        """The last members on a walk along one parameter, and what lies just beyond them."""
        axis, way = self.random.randrange(self.size), self.random.choice((-1, -1, 1))
        walk = [
            tuple(v + way * n * (i == axis) for i, v in enumerate(point))
            for n in range(self.long + 9)
        ]
        last = 0
        for n, there in enumerate(walk):
            if n > last + 2:
                return [p for p in walk[max(last - 2, 0) : n] if min(p) >= 0]
            if min(there) >= 0 and inside(there):
                last = n
        return []

    def low(self) -> Point:
        """A point with some parameters at their least, or below that."""
        point = self._near_corner(0, 0, 1, (0,) * self.size)
        lowered = (max(c - self.random.choice((0, 0, 1)), 0) for c in self.corner)
        return tuple(
            c if self.random.random() < 0.4 else v for v, c in zip(point, lowered, strict=True)
        )

    def distant(
        self, beyond: Point, axes: Collection[int], inside: Callable[[Point], bool]
    ) -> Point | None:
        """A member whose parameters on these axes are past `beyond`. Others grow if they must."""
        for attempt in range(3 * _TRIES):
            point = list(self._near_corner(1, 0, 1, (0,) * self.size))
            for i in range(self.size):
                if i in axes:
                    point[i] = beyond[i] + self.random.randint(1, 4)
                elif attempt > _TRIES // 2 and self.random.random() < 0.5:
                    point[i] = self.random.randint(1, 2 * max(beyond))
            found = tuple(point)
            if found not in self.members.known and inside(found) and self.members.exists(found):
                return found
        return None


def _plus(point: Point, step: Point) -> Point:
    return tuple(a + b for a, b in zip(point, step, strict=True))
