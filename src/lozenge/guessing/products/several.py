"""Guessing in several parameters: finding a formula, then its range, and then confirming it."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from lozenge.algebra.symbolic.expression import Expression
from lozenge.algebra.symbolic.formula import Kind
from lozenge.guessing.clock import OutOfTime
from lozenge.guessing.conjecture import Conjecture
from lozenge.guessing.failure import no_formula, out_of_time
from lozenge.guessing.fitting import SPARE
from lozenge.guessing.members import Members
from lozenge.guessing.points import Point, describe
from lozenge.guessing.products.advice import advice_after
from lozenge.guessing.products.candidates import NARROW, distances
from lozenge.guessing.products.classes import Search
from lozenge.guessing.products.clause import Clause, clause_at, conjecture_of
from lozenge.guessing.products.exploring import Explorer
from lozenge.guessing.products.probing import Prober
from lozenge.guessing.products.product_fit import is_zero, value_at
from lozenge.guessing.products.ranges import Inequality, separating, steep_slopes
from lozenge.guessing.valuations import exponents_of

_CONFIRMATIONS = 12  # near the fitted members; and as many again for each further formula
_WALKS = 14  # to the edge of the range, for each parameter
_MOST_RANGES = 6
_SECONDS_FOR_PROBES = 0.5  # estimated; for those that no constant and no new shape calls for
_STEEPEST_BOUND = 200


def _chamber(clauses: list[Clause], names: tuple[str, ...], point: Point) -> list[Inequality]:
    """The side, that of this point, of each plain factor that can change its sign."""
    bounds = set()
    for kind, argument in (atom for clause in clauses for atom in clause.formula.atoms):
        if kind == Kind.PLAIN and isinstance(argument, Expression) and argument.degree == 1:
            slopes = [int(2 * argument.coefficient(name)) for name in names]
            offset, unit = int(2 * argument.coefficient()), math.gcd(*slopes)
            if min(slopes) < 0 < max(slopes):
                sign = 1 if np.dot(slopes, point) + offset > 0 else -1
                bounds.add(
                    Inequality(tuple(sign * s // unit for s in slopes), -sign * offset // unit + 1)
                )
    return sorted(bounds, key=lambda bound: bound.slopes)


class _Trial:
    """A formula, held against members in order to find where it holds."""

    def __init__(self, explorer: Explorer, clauses: list[Clause], fitted: list[Point]) -> None:
        self.explorer, self.members, self.clauses = explorer, explorer.members, clauses
        self.good: set[Point] = set()
        self.wrong: set[Point] = set()
        self.bounds: list[Inequality] = []
        self.chamber: list[Inequality] = []
        self.test_counted()
        if self.wrong.intersection(fitted):
            self.chamber = _chamber(clauses, self.members.names, min(self.good or fitted))

    def claims(self, point: Point) -> bool:
        within = all(bound.holds(point) for bound in self.chamber + self.bounds)
        return within and clause_at(self.clauses, point) is not None

    def test(self, point: Point) -> bool | None:
        """Whether the formula gives this member; None if there is no member, or no formula."""
        clause, members = clause_at(self.clauses, point), self.members
        if clause is None or not members.exists(point) or (number := members.number(point)) is None:
            return None
        if point in self.good or point in self.wrong:
            return point in self.good
        members.clock.check()
        value = value_at(clause.formula, members.names, point, members.q)
        agrees = value == number or (value == 0 and is_zero(number))
        (self.good if agrees else self.wrong).add(point)
        return bool(agrees)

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

    def probes(self, prober: Prober) -> Iterator[Point]:
        """The members that must be counted; then others, for as long as they are cheap."""
        members, explorer = self.members, self.explorer
        ends = list(prober.ray_ends(self.claims))
        if members.notation is None:
            yield from ends  # a function's cost is not known, and nor are its constants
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
        explorer, starts = self.explorer, sorted(filter(self.claims, self.good), key=sum)
        for _ in range(_WALKS * explorer.size if starts else 0):
            start = explorer.random.choice(starts[: len(starts) // 2 + 1])
            yield from explorer.edge_of(start, inside)
            yield explorer.low()

    def is_cheap(self, point: Point) -> bool:
        if not self.members.exists(point) or point in self.members.known:
            return True
        return self.members.job(point).seconds < 3 * self.explorer.most_seconds

    def find_range(self) -> bool:
        def in_chamber(points: Iterable[Point]) -> list[Point]:
            covered = (p for p in points if clause_at(self.clauses, p))
            return [p for p in covered if all(bound.holds(p) for bound in self.chamber)]

        names = self.members.names
        arguments = (
            a for c in self.clauses for _, a in c.formula.atoms if isinstance(a, Expression)
        )
        doubled = [[int(2 * a.coefficient(n)) for n in names] for a in arguments if a.degree == 1]
        slopes = {tuple(s // math.gcd(*row) for s in row) for row in doubled}
        steepest = min(2 * self.members.steepness, _STEEPEST_BOUND) if self.wrong else 0
        slopes |= steep_slopes(len(names), steepest)
        good = in_chamber(self.good)
        self.members.clock.check()
        found = (
            separating(good, in_chamber(self.wrong), in_chamber(self.members.errors), slopes)
            if good
            else None
        )
        self.bounds = found or []
        return found is not None

    def fresh(self) -> Iterator[Point]:
        """Members in the range that have had no part in anything so far; some on its edge."""
        for clause in self.clauses:
            each = max(_CONFIRMATIONS // len(clause.residues), 2)
            for residue in sorted(clause.residues):
                claimed = filter(self.claims, self.explorer.general(clause.modulus, residue))
                yield from itertools.islice(claimed, each)
        edge = self.edge_points(lambda p: self.claims(p) and self.members.exists(p))
        new = (
            p for p in edge if p not in self.members.known and self.claims(p) and self.is_cheap(p)
        )
        yield from itertools.islice(new, _CONFIRMATIONS)

    def distant(self, beyond: Point) -> Iterator[Point]:
        """For each formula: each parameter past the fitted members and every constant; then all."""
        size, members = self.explorer.size, self.members
        for clause in self.clauses:

            def inside(point: Point, clause: Clause = clause) -> bool:
                return clause.covers(point) and self.claims(point)

            for axes in [*({i} for i in range(size)), set(range(size))]:
                point = self.explorer.distant(beyond, axes, inside)
                needed = len(axes) == 1 and members.horizon > min(beyond) // 2
                if point and (
                    needed or members.job(point).seconds < 4 * self.explorer.most_seconds
                ):
                    yield point


def _confirmed(explorer: Explorer, clauses: list[Clause], fitted: list[Point]) -> Conjecture | str:
    """The conjecture; or else the reason why it is not offered."""
    members = explorer.members
    trial = _Trial(explorer, clauses, fitted)
    for point in trial.edge_points(members.exists):
        if trial.is_cheap(point):
            trial.test(point)
    largest = np.array(fitted).max(axis=0).tolist()
    beyond = tuple(
        max(top + (top // 2 if not members.q else 0), members.horizon) for top in largest
    )
    prober, misfits = Prober(explorer, beyond), trial.misfits()
    for attempt in range(_MOST_RANGES):
        # An edge is sought by bisection only once the members so far have failed to show it.
        if misfits and (attempt or not trial.find_range()):
            prober.cross_edges(trial.claims, trial.fails)
        if not trial.find_range():
            break
        used = set(members.known)
        largest_used = np.array([beyond, *filter(trial.claims, trial.good)]).max(axis=0).tolist()
        distant = trial.distant(tuple(largest_used) if attempt else beyond)
        tests = itertools.chain(trial.fresh(), distant, trial.probes(prober))
        for point in tests:
            if trial.test(point) is False:
                break
        trial.test_counted()
        if misfits := trial.misfits():
            continue
        given = set(filter(trial.claims, trial.good))
        confirming = given - used
        if len(confirming) < SPARE:
            return "A formula fits, but too few members are left to confirm it."
        members.pass_on_notes(max(given, key=min))
        bounds = trial.chamber + trial.bounds
        return conjecture_of(
            members.names, clauses, bounds, given & used, confirming, members.notation
        )
    misfit = min(misfits or trial.wrong or fitted, key=sum)
    return (
        f"A formula fits some members, but fails at {describe(members.names, misfit)}, and no "
        "range was found in which it holds."
    )


def _by_parity(explorer: Explorer, clauses: list[Clause]) -> list[Clause]:
    """One formula for a family that only exists for some parities is claimed only for those."""
    if clauses[0].modulus > 1 or explorer.size > 8:
        return clauses
    absent = {tuple(v % 2 for v in point) for point in explorer.members.errors}
    absent -= {tuple(v % 2 for v in point) for point in explorer.members.known if min(point) > 0}
    absent = {r for r in absent if not min(next(explorer.general(2, r), (0,)))}
    present = frozenset(itertools.product((0, 1), repeat=explorer.size)) - absent
    return [replace(clauses[0], modulus=2, residues=present)] if absent else clauses


def guess_several(members: Members) -> Conjecture:
    reason, advice, search, clauses = "", [], None, []
    try:
        explorer = Explorer(members)

        def supply(modulus: int, residue: Point) -> Iterator[tuple[Point, Any]]:
            return ((point, members.known[point]) for point in explorer.general(modulus, residue))

        search = Search(members.names, supply, explorer.corner, members.q, members.clock)
        spread = explorer.distant(
            tuple(c + 30 for c in explorer.corner), range(explorer.size), explorer.is_inner
        )
        search.geometric = distances(members, spread) if spread else set()
        weights = {
            w for region in members.regions(explorer.start) for w in region.weights.values() if w
        }
        search.powered = {prime for weight in weights for prime in exponents_of(weight)[0]}
        search.widths = [NARROW, min(max(members.written_horizon + 4, 12), 48)]
        if clauses := search.run():
            fitted = [
                p for group in search.classes.values() if group.formulas for p in group.data.numbers
            ]
            outcome = _confirmed(explorer, _by_parity(explorer, clauses), fitted)
            if isinstance(outcome, Conjecture):
                return outcome
            advice.append(outcome)
    except OutOfTime:
        reason = out_of_time(members.clock)
        if clauses:
            advice.append(
                "A formula fits the small members, but those that would test it cannot be counted "
                "in time; use smaller constants, or a longer timeout."
            )
    if search:
        advice += advice_after(search, members.known.values(), finished=not reason)
    else:
        advice.append("No member was counted in that time.")
    raise no_formula(members.known, members.names, reason, advice, members.clock)
