"""Finding the range of a formula in several parameters, and then confirming it there."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from lozenge.algebra.symbolic.expression import Expression
from lozenge.algebra.symbolic.formula import Kind
from lozenge.families.points import Point, describe, largest, moved
from lozenge.families.solving.polyhedra import Inequality, Slopes
from lozenge.guessing.fitting import SPARE
from lozenge.guessing.products.candidates import doubled_slopes
from lozenge.guessing.products.clause import Clause, clause_at
from lozenge.guessing.products.exploring import Explorer
from lozenge.guessing.ranges.bounds import separating, steep_slopes
from lozenge.guessing.ranges.probing import Prober
from lozenge.guessing.valuations import is_zero

_CONFIRMATIONS = 12  # near the fitted members; and as many again for each further formula
_WALKS = 14  # to the edge of the range, for each parameter
_MOST_RANGES = 6
_SECONDS_FOR_PROBES = 0.5  # estimated; for those that no constant and no new shape calls for
_STEEPEST_BOUND = 200
_MOST_TRACED = 12  # wrong members whose neighbours are tested, in one round
_STEPS_TO_NEIGHBOURS = (1, -1, 2, -2, 7, 12)


def linear_factors(clauses: list[Clause]) -> Iterator[tuple[Kind, Expression]]:
    for clause in clauses:
        for kind, argument in clause.formula.atoms:
            if isinstance(argument, Expression) and argument.degree == 1:
                yield kind, argument


def signs_kept(clauses: list[Clause], names: tuple[str, ...], point: Point) -> list[Inequality]:
    """The bounds within which each plain factor, such as a - b, has the sign that it has here."""
    bounds = set()
    for kind, argument in linear_factors(clauses):
        slopes = doubled_slopes(argument, names)
        if kind == Kind.PLAIN and min(slopes) < 0 < max(slopes):
            offset, unit = int(2 * argument.coefficient()), math.gcd(*slopes)
            sign = 1 if np.dot(slopes, point) + offset > 0 else -1
            reduced = tuple(sign * slope // unit for slope in slopes)
            bounds.add(Inequality(reduced, -sign * offset // unit + 1))
    return sorted(bounds, key=lambda bound: bound.slopes)


class Trial:
    """A formula, tested on members in order to find where it holds.

    It gives the `good` members and not the `wrong` ones. Its range is within the `limits`, such
    as where its plain factors keep their signs, and the `bounds` that the wrong members call for.
    This class knows the family only by its members.
    """

    def __init__(self, explorer: Explorer, clauses: list[Clause], fitted: list[Point]) -> None:
        self.explorer, self.members, self.clauses = explorer, explorer.members, clauses
        self.fitted = fitted
        self.good: set[Point] = set()
        self.wrong: set[Point] = set()
        self._traced: set[Point] = set()
        self.bounds: list[Inequality] = []
        self.limits: list[Inequality] = []
        self.test_counted()
        if self.wrong.intersection(fitted):  # those were fitted only up to sign
            inside = min(self.good.intersection(fitted) or fitted)  # where no factor is 0
            self.limits = signs_kept(clauses, self.members.names, inside)

    def claims(self, point: Point) -> bool:
        within = all(bound.holds(point) for bound in self.limits + self.bounds)
        return within and clause_at(self.clauses, point) is not None

    def test(self, point: Point) -> bool | None:
        """Whether the formula gives this member; None if there is no member, or no formula."""
        clause, members = clause_at(self.clauses, point), self.members
        if clause is None or not members.exists(point):
            return None
        number = members.number(point)
        if number is None:
            return None
        if point in self.good or point in self.wrong:
            return point in self.good
        members.clock.check()
        value = clause.value(members.names, point)
        agrees = value == number or (value == 0 and is_zero(number))
        (self.good if agrees else self.wrong).add(point)
        return agrees

    def test_counted(self) -> None:
        """Every member that has been counted, for whatever purpose."""
        for point in list(self.members.known):
            self.test(point)

    def misfits(self) -> list[Point]:
        """The members in the range that the formula does not give."""
        return sorted(filter(self.claims, self.wrong), key=sum)

    def fails(self, point: Point) -> bool:
        """Whether this member is cheap to count, and the formula does not give it."""
        return self.is_cheap(point) and self.test(point) is False

    def beside_wrong_members(self) -> Iterator[Point]:
        """Of some that have not had their turn. A formula that fails in a pattern fails again."""
        untraced = sorted(self.wrong - self._traced, key=lambda point: (sum(point), point))
        for point in untraced[:: len(untraced) // _MOST_TRACED + 1]:
            self._traced.add(point)
            for axis, step in itertools.product(range(len(point)), _STEPS_TO_NEIGHBOURS):
                yield moved(point, axis, step)

    def claimed_beside_wrong_members(self) -> Iterator[Point]:
        self._traced.clear()
        return (p for p in self.beside_wrong_members() if self.claims(p) and self.is_cheap(p))

    def trace_edges(self, prober: Prober) -> None:
        """Test members near where the formula stops holding."""
        prober.cross_edges(self.claims, self.fails)

    def probes(self, prober: Prober) -> Iterator[Point]:
        """The members that must be counted; then others, for as long as they are cheap."""
        members, explorer = self.members, self.explorer
        yield from self.claimed_beside_wrong_members()
        ends = list(prober.ray_ends(self.claims))
        if members.notation is None:
            yield from ends  # a function shows neither its cost nor its constants
            return
        yield from (point for point in ends if members.steepness > 2 or self.is_cheap(point))
        others = [*prober.scattered(self.claims), *prober.rays(self.claims)]
        seen = {explorer.shape_of(point) for point in self.good}
        for point in prober.of_new_shapes(ends + others, seen):
            if explorer.has_few_shapes or self.is_cheap(point):
                yield point
        spent = 0.0
        for point in others:
            if point not in members.known and spent < _SECONDS_FOR_PROBES:
                seconds = members.job(point).seconds
                if seconds < explorer.most_seconds:
                    spent += seconds + _SECONDS_FOR_PROBES / 200
                    yield point

    def edge_points(self, inside: Callable[[Point], bool]) -> Iterator[Point]:
        """Points on both sides of the edge of `inside`, by walks from small members."""
        explorer = self.explorer
        starts = sorted(filter(self.claims, self.good), key=sum)
        if not starts:
            return
        for _ in range(_WALKS * explorer.size):
            start = explorer.random.choice(starts[: len(starts) // 2 + 1])
            yield from explorer.edge_of(start, inside)
            yield explorer.low()

    def is_cheap(self, point: Point) -> bool:
        if not self.members.exists(point) or point in self.members.known:
            return True
        return self.members.job(point).seconds < 3 * self.explorer.most_seconds

    def likely_slopes(self) -> set[Slopes]:
        """For bounds: those of the formula's own arguments, and steep ones if it ever fails."""
        names = self.members.names
        doubled = (doubled_slopes(argument, names) for _, argument in linear_factors(self.clauses))
        slopes = {tuple(slope // math.gcd(*row) for slope in row) for row in doubled}
        if self.wrong:
            slopes |= steep_slopes(len(names), min(2 * self.members.steepness, _STEEPEST_BOUND))
        return slopes

    def find_range(self) -> bool:
        """Choose the bounds afresh. False if none part the good members from the wrong."""

        def within_limits(points: Iterable[Point]) -> list[Point]:
            covered = (p for p in points if clause_at(self.clauses, p))
            return [p for p in covered if all(bound.holds(p) for bound in self.limits)]

        good, wrong, absent = map(within_limits, (self.good, self.wrong, self.members.errors))
        self.members.clock.check()
        found = separating(good, wrong, absent, self.likely_slopes()) if good else None
        self.bounds = found or []
        return found is not None

    def fresh(self) -> Iterator[Point]:
        """Members in the range that have had no part in anything so far; some on its edge."""
        for clause in self.clauses:
            each = max(_CONFIRMATIONS // len(clause.residues), 2)
            for residue in sorted(clause.residues):
                claimed = filter(self.claims, self.explorer.new_members(clause.modulus, residue))
                yield from itertools.islice(claimed, each)
        edge = self.edge_points(lambda p: self.claims(p) and self.members.exists(p))
        new = (
            p for p in edge if p not in self.members.known and self.claims(p) and self.is_cheap(p)
        )
        yield from itertools.islice(new, _CONFIRMATIONS)

    def _is_claimed_by(self, clause: Clause, point: Point) -> bool:
        return clause.covers(point) and self.claims(point)

    def distant(self, beyond: Point) -> Iterator[Point]:
        """For each formula: a member with each parameter in turn past `beyond`; then with all."""
        explorer, members = self.explorer, self.members
        every_axis = range(explorer.size)
        has_far_constants = members.horizon > min(beyond) // 2
        for clause in self.clauses:
            for axes in [*({axis} for axis in every_axis), set(every_axis)]:
                point = explorer.distant(beyond, axes, partial(self._is_claimed_by, clause))
                if point is None:
                    continue
                is_needed = has_far_constants and len(axes) == 1
                if is_needed or members.job(point).seconds < 4 * explorer.most_seconds:
                    yield point


class Confirmed(NamedTuple):
    """The members `used` chose the clauses and their bounds, and the others confirm them."""

    clauses: list[Clause]
    bounds: list[Inequality]
    used: set[Point]
    confirming: set[Point]


def confirm(trial: Trial, spare: int = SPARE) -> Confirmed | str:
    """With at least `spare` confirming members; or else a sentence on why nothing is claimed."""
    explorer, members, fitted = trial.explorer, trial.members, trial.fitted
    for point in trial.edge_points(members.exists):
        if trial.is_cheap(point):
            trial.test(point)
    # Tests go half as far again as the fitted members, unless by volume, and past every constant.
    reach = (top if members.q else top + top // 2 for top in largest(fitted))
    beyond = tuple(max(far, members.horizon, 1) for far in reach)
    prober = Prober(explorer, beyond)
    misfits = trial.misfits()
    for attempt in range(_MOST_RANGES):
        is_retry = attempt > 0
        # An edge is sought by bisection only once the members so far have failed to show it.
        if misfits and (is_retry or not trial.find_range()):
            trial.trace_edges(prober)
        if not trial.find_range():
            break
        # Every member so far has helped to choose the range, so none of them can confirm it.
        used = set(members.known)
        past_used = largest([beyond, *filter(trial.claims, trial.good)]) if is_retry else beyond
        tests = itertools.chain(trial.fresh(), trial.distant(past_used), trial.probes(prober))
        for point in tests:
            if trial.test(point) is False:
                break
        trial.test_counted()
        if misfits := trial.misfits():
            continue
        given = set(filter(trial.claims, trial.good))
        confirming = given - used
        if len(confirming) < spare:
            return "A formula fits, but too few members are left to confirm it."
        return Confirmed(trial.clauses, trial.limits + trial.bounds, given & used, confirming)
    misfit = min(misfits or trial.wrong or fitted, key=sum)
    return (
        f"A formula fits some members, but fails at {describe(members.names, misfit)}, and no "
        "range was found in which it holds."
    )
