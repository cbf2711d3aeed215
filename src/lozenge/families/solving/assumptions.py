"""Computing with letters: where an answer depends on the parameters, each answer is followed.

A computation asks its questions of an `Assumptions`. If both answers are possible, it gets one, and
the polyhedron of parameters is cut down to where that is true. `explore` then runs the computation
again for the other answer. So the polyhedra that it ends with are disjoint, and miss no member.
"""

import heapq
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TypeVar

from lozenge.algebra.numbers.exact import exact
from lozenge.algebra.symbolic.expression import Amount, Expression, number_of, substituted
from lozenge.families.points import Point
from lozenge.families.solving.cell_sets import Bound, Convex, Cover, has_a_cell
from lozenge.families.solving.polyhedra import (
    Constraint,
    Inequality,
    Polyhedron,
    congruence,
    not_negative,
    whole_form,
)
from lozenge.families.solving.solver import NoGeometry, Solver

Result = TypeVar("Result")

Choices = tuple[int, ...]
"""The number of the answer that was taken, for each question that had several."""

_LARGEST_MODULUS = 60


class NoMember(Exception):
    """Under these assumptions the notation gives no region."""


class Assumptions:
    """It takes the answers in `script`, and after those the first; or all those true `at` a point.

    `is_collapsed` says that the members exist only because a part of them has shrunk to nothing,
    as a window of side 0 may lie anywhere.
    """

    def __init__(
        self, solver: Solver, start: Polyhedron, script: Choices = (), at: Point | None = None
    ) -> None:
        self.solver, self.polyhedron, self.script, self.at = solver, start, script, at
        self.choices: Choices = ()
        self.passed_over: list[tuple[Choices, Polyhedron]] = []
        self.is_collapsed = False

    def _inequality(self, form: Amount) -> Inequality:
        return not_negative(form, self.solver.names)

    def _with(self, forms: Iterable[Amount]) -> Polyhedron:
        return self.polyhedron.cut(map(self._inequality, forms))

    def _is_possible(self, constraint: Constraint) -> bool:
        return self.solver.point_in(self.polyhedron.cut([constraint])) is not None

    def _choose(self, options: Sequence[Constraint]) -> int:
        """The options are disjoint, and one of them always holds."""
        possible = [i for i, option in enumerate(options) if self._is_possible(option)]
        if len(possible) == 1:
            return possible[0]
        if self.at is not None:
            chosen = next(i for i in possible if options[i].holds(self.at))
        elif len(self.choices) < len(self.script):
            chosen = self.script[len(self.choices)]
        else:
            chosen, *others = possible
            for other in others:
                branch = self.polyhedron.cut([options[other]])
                self.passed_over.append(((*self.choices, other), branch))
        self.choices += (chosen,)
        self.polyhedron = self.polyhedron.cut([options[chosen]])
        return chosen

    def _holds(self, inequality: Inequality) -> bool:
        return self._choose([inequality, inequality.negation]) == 0

    def _require(self, constraint: Constraint) -> None:
        if self.solver.implies(self.polyhedron, constraint):
            return
        if not self._is_possible(constraint) or (self.at and not constraint.holds(self.at)):
            raise NoMember
        self.polyhedron = self.polyhedron.cut([constraint])

    # These look, and assume nothing.

    def can(self, *forms: Amount) -> bool:
        """Whether at some member none of the forms is negative."""
        return self.solver.point_in(self._with(forms)) is not None

    def always(self, form: Amount) -> bool:
        """Whether it is never negative."""
        if not isinstance(form, Expression):
            return form >= 0
        return self.solver.implies(self.polyhedron, self._inequality(form))

    def can_meet(self, *covers: Cover, given: Iterable[Amount] = ()) -> bool:
        """Whether the covers share a cell, at some member where no `given` form is negative."""
        members = self._with(given)
        has_members = self.solver.point_in(members) is not None
        return has_members and self.solver.cell_in(members, covers) is not None

    # These leave out the values that give no member.

    def require(self, *forms: Amount) -> None:
        """None of them may be negative."""
        for form in forms:
            self._require(self._inequality(form))

    def require_zero(self, form: Amount) -> None:
        self.require(form, -form)

    def require_whole(self, form: Amount) -> None:
        slopes, constant, denominator = whole_form(form, self.solver.names)
        if denominator > 1:
            self._require(congruence(slopes, -constant, denominator))

    def require_apart(self, *covers: Cover) -> None:
        """They may share no cell."""
        if self.meet(*covers):
            raise NoMember

    # These split the members by their answer.

    def holds(self, form: Amount) -> bool:
        """Whether it is 0 or more."""
        return self._holds(self._inequality(form)) if isinstance(form, Expression) else form >= 0

    def is_positive(self, form: Amount) -> bool:
        return not self.holds(-form)

    def is_zero(self, form: Amount) -> bool:
        return self.holds(-form) and self.holds(form)

    def exceeds(self, one: Amount, other: Amount) -> bool:
        """Whether the first is the larger. At a tie either answer may come, which saves a split."""
        if self.always(one - other):
            return True
        return not self.always(other - one) and self.holds(one - other)

    def largest(self, forms: Iterable[Amount]) -> Amount:
        best, *others = dict.fromkeys(forms)
        # One that is always the largest must not be found by comparing the rest.
        for form in [best, *others]:
            if all(self.always(form - other) for other in [best, *others]):
                return form
        for form in others:
            best = best if self.exceeds(best, form) else form
        return best

    def least(self, forms: Iterable[Amount]) -> Amount:
        return -self.largest(-form for form in forms)

    def floor(self, form: Amount) -> Amount:
        slopes, constant, denominator = whole_form(form, self.solver.names)
        if not any(slope % denominator for slope in slopes):
            return form - exact(Fraction(constant % denominator, denominator))
        if denominator > _LARGEST_MODULUS:
            raise NoGeometry(f"it depends on residues modulo {denominator}")
        options = [congruence(slopes, r - constant, denominator) for r in range(denominator)]
        return form - exact(Fraction(self._choose(options), denominator))

    def remainder(self, form: Amount, modulus: int) -> int:
        """Of a form that is a whole number."""
        return int(number_of(form - modulus * self.floor(form * Fraction(1, modulus))))

    def is_whole(self, form: Amount) -> bool:
        return self.floor(form) == form

    def _needed(self, inequalities: Iterable[Inequality]) -> list[Inequality]:
        """Without those that the others imply. The last ones are the first to go."""
        kept = [i for i in dict.fromkeys(inequalities) if self._is_possible(i.negation)]
        for one in kept[::-1]:
            others = [other for other in kept if other != one]
            if others and self.solver.implies(self.polyhedron.cut(others), one):
                kept = others
        return kept

    def all_hold(self, forms: Sequence[Amount]) -> bool:
        """Whether none of them is negative."""
        return self.can(*forms) and all(
            map(self._holds, self._needed(map(self._inequality, forms)))
        )

    def meet(self, *covers: Cover) -> bool:
        """Whether the covers share a cell. The members for which they do not come first."""
        while (found := self.solver.cell_in(self.polyhedron, covers)) is not None:
            sets, bounds = _reasons(covers, self.solver.names, found)
            shared = has_a_cell([*bounds, *(b for convex in sets for b in convex)], self.floor)
            not_empty = [form for convex in sets for form in has_a_cell(convex, self.floor)]
            if not self.can(*shared):
                continue  # a rounding has led to another residue class than that of `found`
            sizes = set(map(self._inequality, not_empty))
            # Of two places, the one with the earlier parameter is first taken to be the lower.
            inequalities = sorted(map(self._inequality, shared), reverse=True)
            # Sets are apart by their places if they can be, and only then by being empty.
            inequalities.sort(key=lambda one: one in sizes)
            broken = next((i for i in self._needed(inequalities) if self._holds(i.negation)), None)
            if broken is None:
                return True
            self.is_collapsed |= broken in sizes
        return False


def _reasons(
    covers: Iterable[Cover], names: Sequence[str], found: Point
) -> tuple[list[Convex], list[Bound]]:
    """Why the covers hold a cell that the solver found: sets that hold it, and bounds it meets.

    Any cell that lies in those sets and meets those bounds is in all the covers too.
    """
    *point, x, y = found
    values = dict(zip(names, point, strict=True))

    def is_met(bound: Bound) -> bool:
        return bound.across * x + bound.up * y >= number_of(substituted(bound.least, values))

    sets: list[Convex] = []
    bounds: list[Bound] = []
    for cover in covers:
        spare = sum(sign for sign, convex in cover.sets if all(map(is_met, convex))) - cover.least
        for sign, convex in cover.sets:
            broken = [bound for bound in convex if not is_met(bound)]
            if (sign > 0) == bool(broken):
                continue  # a change here could only add to the sum
            if abs(sign) <= spare:
                spare -= abs(sign)
            elif broken:
                bounds.append(broken[0].negation)
            else:
                sets.append(convex)
    return sets, bounds


def explore(
    compute: Callable[[Assumptions], Result], solver: Solver, start: Polyhedron
) -> Iterator[tuple[Assumptions, Result] | None]:
    """The result of each run, or None for one that gives no member.

    The first run takes the first answer to every question. Then come those with most small members.
    """
    waiting: list[tuple[int, Choices]] = [(0, ())]
    while waiting:
        solver.tick()
        assumptions = Assumptions(solver, start, heapq.heappop(waiting)[1])
        outcome = None
        with suppress(NoMember):
            outcome = assumptions, compute(assumptions)
        for script, branch in assumptions.passed_over:
            heapq.heappush(waiting, (-sum(map(branch.holds, solver.guesses)), script))
        yield outcome
