"""Testing a formula in one chamber, whose edges and walls the geometry gives exactly."""

import itertools
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.expression import Amount
from lozenge.algebra.symbolic.formula import Kind
from lozenge.families.points import Point
from lozenge.families.solving.polyhedra import Inequality, Polyhedron, Slopes, not_negative
from lozenge.families.solving.simplifying import overlaps, parity_classes
from lozenge.guessing.chambers import ChamberMembers
from lozenge.guessing.products.clause import Clause
from lozenge.guessing.products.exploring import Explorer
from lozenge.guessing.products.writing.signs import plain_factors
from lozenge.guessing.ranges.probing import Prober
from lozenge.guessing.ranges.trial import Trial, linear_factors

_ON_EACH_EDGE = 3
_LOW_POINTS = 4  # for each parameter
_MOST_AT_THE_CORNER = 48
_PAST_A_WALL = 3  # steps; at the wall itself two formulas often agree
_SHARE_FOR_ONE_COUNT = 1 / 8  # of the time that is left


def parts_of(chamber: ChamberMembers, clause: Clause) -> list[Polyhedron]:
    """Those of the chamber in the clause's classes of parities."""
    if clause.modulus == 1:
        return chamber.parts
    return overlaps(chamber.parts, parity_classes(clause.residues))


def _meets(bounds: list[Inequality], points: list[Point]) -> Array:
    """By point and by bound."""
    slopes = np.array([bound.slopes for bound in bounds])
    heights = np.array(points, dtype=np.int64).reshape(-1, slopes.shape[1]) @ slopes.T
    return np.asarray(heights >= [bound.least for bound in bounds])


class ChamberTrial(Trial):
    """Its `limits` also shut out where a factor has no value, and walls too far out to test."""

    def __init__(
        self,
        chamber: ChamberMembers,
        explorer: Explorer,
        clauses: list[Clause],
        fitted: list[Point],
    ) -> None:
        super().__init__(explorer, clauses, fitted)
        self.chamber, self.solver = chamber, chamber.solver
        self.limits += [*self._where_defined(), *self._off_the_poles()]
        self.limits = [bound for bound in dict.fromkeys(self.limits) if self._can(bound.negation)]

    def _can(self, bound: Inequality) -> bool:
        """Whether some member of the chamber meets it."""
        return any(self.solver.point_in(part.cut([bound])) for part in self.chamber.parts)

    def _where_defined(self) -> Iterator[Inequality]:
        for clause in self.clauses:
            parts = parts_of(self.chamber, clause)
            for kind, argument in linear_factors([clause]):
                if kind == Kind.PLAIN:
                    continue
                least = 0 if clause.q else -1 if kind == Kind.DOUBLE else Fraction(-1, 2)
                bound = not_negative(argument - least, self.members.names)
                if not all(self.solver.implies(part, bound) for part in parts):
                    yield bound

    def _off_the_poles(self) -> Iterator[Inequality]:
        """A plain factor in a denominator must not be 0. It keeps the sign that it mostly has."""
        names = self.members.names
        for clause in self.clauses:
            parts = parts_of(self.chamber, clause)
            for argument, exponent in plain_factors(clause.formula).items():
                if exponent > 0 or argument.degree > 1:
                    continue
                sides = [not_negative(form, names) for form in (-argument, argument)]
                if any(self.solver.point_in(part.cut(sides)) is not None for part in parts):
                    off = (side.negation for side in sides)
                    yield max(off, key=lambda bound: sum(map(bound.holds, self.fitted)))

    @property
    def _claimed(self) -> list[Polyhedron]:
        return [part.cut(self.limits + self.bounds) for part in self.chamber.parts]

    def _members_near(self, part: Polyhedron, number: int) -> Iterator[Point]:
        """Small members of a polyhedron, otherwise at random."""
        random = self.explorer.random
        if self.solver.point_in(part) is not None:
            for _ in range(number):
                # A move onto an edge may drift far out, so the nearer of two is taken.
                near = [self.chamber.general_member(random) for _ in range(2)]
                found = (self.solver.point_near(part, point, random) for point in near)
                yield min(filter(None, found), key=sum)

    def edge_points(self, inside: Callable[[Point], bool]) -> Iterator[Point]:
        """Members on each edge of the range, and on several at once."""
        explorer, parts = self.explorer, self._claimed
        each = max(_ON_EACH_EDGE // len(parts), 1)
        for part in parts:
            for bound in part.inequalities:
                on_edge = part.cut([bound.reverse])
                if self.solver.point_in(on_edge) is None:  # the edge has the other parity
                    on_edge = part.cut([Inequality(bound.slopes, bound.least + 1).reverse])
                yield from self._members_near(on_edge, each)
        steps = list(itertools.product((0, 1), repeat=explorer.size))
        if len(steps) > _MOST_AT_THE_CORNER:
            steps = [steps[0], *explorer.random.sample(steps, _MOST_AT_THE_CORNER)]
        for step in steps:
            yield tuple(map(sum, zip(self.chamber.corner, step, strict=True)))
        for _ in range(_LOW_POINTS * explorer.size):
            yield self.chamber.moved_inside(explorer.low(), explorer.random)

    def _sign_changes(self) -> Iterator[Inequality]:
        """Each says that a plain factor of the formula is negative, or that it is positive."""
        for kind, argument in linear_factors(self.clauses):
            signed: list[Amount] = [argument, -argument] if kind == Kind.PLAIN else []
            yield from (not_negative(-form, self.members.names).negation for form in signed)

    def _member_past(self, wall: Inequality) -> Point | None:
        for steps in (_PAST_A_WALL, 0):
            past = Inequality(wall.slopes, wall.least + steps)
            for part in self._claimed:
                for point in self._members_near(part.cut([past]), 1):
                    return point
        return None

    def _can_be_counted(self, point: Point) -> bool:
        """If determinants are too slow for it, a known formula counts it here."""
        members = self.members
        if not members.exists(point):  # it is past a limit
            return False
        most = members.clock.left * _SHARE_FOR_ONE_COUNT
        if point in members.known or members.job(point).seconds < most:
            return True
        job = members.job(point, any_method=True)
        return job.seconds < most and members.number(point, job) is not None

    def _past_every_wall(self) -> Iterator[Point]:
        """A member on each side of each wall, where no member off the edges has been tested."""
        walls = [*self.chamber.walls, *self._sign_changes()]
        if not walls:
            return
        inner = [p for p in self.good if min(p) > 0 and self.claims(p)]
        is_passed = np.asarray(_meets(walls, inner).any(axis=0))
        for i, wall in enumerate(walls):
            if is_passed[i] or (max(wall.slopes) <= 0 < wall.least):
                continue
            point = self._member_past(wall)
            if point is None:
                continue
            if self._can_be_counted(point):
                is_passed |= _meets(walls, [point])[0]
                yield point
            else:
                self.limits.append(wall.negation)

    def trace_edges(self, prober: Prober) -> None:
        for point in self.beside_wrong_members():
            self.fails(point)

    def probes(self, prober: Prober) -> Iterator[Point]:
        yield from self._past_every_wall()
        yield from self.claimed_beside_wrong_members()
        yield from filter(self.is_cheap, prober.ray_ends(self.claims))

    def likely_slopes(self) -> set[Slopes]:
        return super().likely_slopes() | {wall.slopes for wall in self.chamber.walls}

    def _bounds_at_walls(self) -> list[Inequality] | None:
        """Few walls, or lines next to them, that have every wrong member on their far side.

        They may cut off no member that was fitted. None if some wrong member is left.
        """
        self.bounds = []
        wrong, good = self.misfits(), list(filter(self.claims, self.good))
        if not wrong:
            return []
        edges = (edge.negation for part in self.chamber.parts for edge in part.inequalities)
        candidates = [
            Inequality(wall.slopes, wall.least + shift).negation
            for wall in (*edges, *self.chamber.walls)
            for shift in (0, -1, 1)
        ]
        keeps_fitted = _meets(candidates, [p for p in self.fitted if p in self.good]).all(axis=0)
        shuts_out = ~_meets(candidates, wrong) & keeps_fitted
        lost = (~_meets(candidates, good)).sum(axis=0)
        sizes = np.array([sum(map(abs, bound.slopes)) for bound in candidates])
        bounds = []
        while len(shuts_out):
            gain = shuts_out.sum(axis=0)
            best = int(np.lexsort([sizes, lost, -gain])[0])
            if not gain[best]:
                return None
            bounds.append(candidates[best])
            shuts_out = shuts_out[~shuts_out[:, best]]
        return bounds

    def find_range(self) -> bool:
        bounds = None if self.members.errors else self._bounds_at_walls()
        if bounds is None:
            return super().find_range()
        self.bounds = bounds
        return True
