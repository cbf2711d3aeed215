"""Guessing for a family in several parameters, or by volume: chamber by chamber."""

import itertools
import math
import time
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from random import Random

from lozenge.algebra.symbolic.formula import Formula
from lozenge.families.range_text import inequality_text
from lozenge.families.solving.exceptions import excepting
from lozenge.families.solving.polyhedra import Inequality, Polyhedron
from lozenge.families.solving.simplifying import outside_of, overlaps, parity_classes, simplest
from lozenge.guessing.chambers import ChamberMembers, Layout
from lozenge.guessing.clock import Clock, OutOfTime
from lozenge.guessing.conjecture import Conjecture
from lozenge.guessing.failure import NOTHING_COUNTED, no_formula, out_of_time
from lozenge.guessing.members import Members
from lozenge.guessing.products.clause import Clause, product_conjecture
from lozenge.guessing.products.exploring import NoMembers
from lozenge.guessing.products.writing.signs import plain_factors, signs_of, upright
from lozenge.guessing.ranges.balance import balanced_layout, by_balance
from lozenge.guessing.ranges.chamber_trial import parts_of
from lozenge.guessing.ranges.claim import Claim
from lozenge.guessing.ranges.solving import Known, Task
from lozenge.guessing.ranges.trial import Confirmed

_MOST_CHAMBERS = 60  # that are given a formula
_SHARE_FOR_OTHER_CHAMBERS = 1 / 3
_MOST_FAILURES = 6  # of a quick search, once the family has a formula
_SMALL_POINTS, _LARGEST_SMALL = 400, 12  # for telling how common a chamber is
_BY_CHANCE = 3  # a difference of so many of those points means nothing
_NEARLY = 1 / 3

_Case = tuple[Formula, list[Polyhedron]]
"""A formula and its range."""


def _commonest_first(chambers: list[ChamberMembers]) -> list[ChamberMembers]:
    """The first that is wide and has nearly the most small members goes first; narrow ones last."""
    if len(chambers) == 1:
        return chambers
    random, size = Random(0), len(chambers[0].names)
    points = [
        tuple(random.randint(1, _LARGEST_SMALL) for _ in range(size)) for _ in range(_SMALL_POINTS)
    ]
    least = min(chamber.narrowness for chamber in chambers)
    shares = {c: _BY_CHANCE + sum(map(c.holds, points)) for c in chambers if c.narrowness == least}
    most = max(shares.values())
    main = next(chamber for chamber, share in shares.items() if share >= _NEARLY * most)
    return sorted(chambers, key=lambda chamber: (chamber is not main, chamber.narrowness))


def _left_out(chamber: ChamberMembers, found: Confirmed) -> list[ChamberMembers]:
    """Its parts past each bound of a formula, and in the classes of parities that have none."""
    if not chamber.has_one_shape:
        return []
    by_bound = zip(*(outside_of(part, found.bounds) for part in chamber.parts), strict=True)
    groups = [list(parts) for parts in by_bound]
    covered = {residue for clause in found.clauses for residue in clause.residues}
    every = itertools.product(range(found.clauses[0].modulus), repeat=len(chamber.names))
    if others := set(every) - covered:
        inside = (part.cut(found.bounds) for part in chamber.parts)
        groups.append(overlaps(inside, parity_classes(others)))
    return list(filter(None, map(chamber.within, groups)))


class _Work:
    """The chambers that are still `waiting` for a formula, and the formulas `found` so far.

    A wide chamber is one that is narrow in as few directions as any. Only a formula for one of
    those, other than 0, makes a conjecture; and only they get the long search.

    A sum is different. That it is 0 is a conjecture too, and any chamber may get the long search.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.waiting: list[Task] = []
        self.begun: list[Task] = []
        self.found: list[tuple[Task, Confirmed]] = []
        chambers = _commonest_first(layout.chambers)
        self.widest = chambers[0].narrowness
        self.has_sum = chambers[0].has_sum
        self.fresh = chambers
        self.deferred: list[Task] = []
        self.failures = 0

    @property
    def has_formula(self) -> bool:
        wide = (found for task, found in self.found if task.narrowness <= self.widest)
        return any(self.has_sum or not found.clauses[0].is_zero for found in wide)

    @property
    def _known(self) -> list[Known]:
        """Each formula once, with the first chamber that had it."""
        known: dict[tuple[Clause, ...], Known] = {}
        for task, found in self.found:
            parts = [part.cut(found.bounds) for part in task.chamber.parts]
            known.setdefault(tuple(found.clauses), Known(found.clauses, task.chamber.shapes, parts))
        return [one for one in known.values() if not one.clauses[0].is_zero]

    def _record(self, task: Task, found: Confirmed | None) -> bool:
        if found is not None:
            self.waiting.remove(task)
            self.found.append((task, found))
            self.fresh += _left_out(task.chamber, found)
        return found is not None

    def _take_up(self) -> list[Task]:
        """The next chamber: its balanced part, and then the others."""
        chamber = self.fresh[0]
        balanced, unbalanced = by_balance(chamber)
        tasks = [Task(balanced, chamber.narrowness)] if balanced else []
        self.begun += tasks
        tasks += [Task(part, chamber.narrowness + 1) for part in unbalanced]
        self.fresh.pop(0)
        self.waiting += tasks
        return tasks

    def _borrows(self, task: Task) -> bool:
        return self._record(task, task.borrowed(self._known))

    def _borrow_on_edges(self, task: Task) -> None:
        """Where it touches a chamber that has a formula, that formula often holds too."""
        solved = (part for other, _ in self.found for part in other.chamber.parts)
        beyond = {bound.negation for part in solved for bound in part.inequalities}
        for bound in [b for b in task.chamber.parts[0].inequalities if b in beyond]:
            edge, rest = (
                task.chamber.within([part.cut([side]) for part in task.chamber.parts])
                for side in (bound.reverse, bound.reverse.negation)
            )
            if edge is None or rest is None:
                continue
            on_edge = Task(edge, task.narrowness + 1)
            found = on_edge.borrowed(self._known)
            if found and not found.bounds:
                self.found.append((on_edge, found))
                task.chamber = rest

    def _deserves_long_search(self, task: Task) -> bool:
        has_few_members = task.chamber.narrowness == len(task.chamber.names)
        return (self.has_sum or task.narrowness <= self.widest) and not has_few_members

    def _seek(self, task: Task) -> None:
        """It gets the cheap attempts. The long search waits, if the family has a formula."""
        is_worthy = self._deserves_long_search(task)
        if self.failures >= _MOST_FAILURES and (self.has_formula or not is_worthy):
            return
        try:
            if self._record(task, task.sought(self._known, quick=True)):
                return
        except NoMembers:  # none in this chamber has the symmetry that is asked for
            self.waiting.remove(task)
            if not (self.fresh or self.found or self.waiting):
                raise
            return
        if is_worthy and self.has_formula:
            self.deferred.append(task)
        elif is_worthy:
            self._record(task, task.sought(self._known, quick=False))
        self.failures += task in self.waiting

    def _step(self, clock: Clock) -> None:
        """Take up the next chamber; or if there is none, make a long search by this clock."""
        if self.fresh and len(self.begun) < _MOST_CHAMBERS:
            for task in self._take_up():
                may_borrow = self.found or self.has_sum
                if not (may_borrow and self._borrows(task)) and task in self.begun:
                    self._seek(task)
            return
        task = self.deferred.pop(0)
        if not self._borrows(task):
            with suppress(OutOfTime):
                self._record(task, task.sought(self._known, quick=False, clock=clock))

    def run(self, clock: Clock) -> None:
        """Once the family has a formula, its other chambers get a share of the timeout."""
        share = clock
        while share.left > 0 and (
            self.deferred or (self.fresh and len(self.begun) < _MOST_CHAMBERS)
        ):
            self._step(share)
            if self.has_formula and share is clock:
                end = time.monotonic() + clock.seconds * _SHARE_FOR_OTHER_CHAMBERS
                share = replace(clock, deadline=min(end, clock.deadline))
        if not self.has_formula:
            clock.check()
            return
        # A formula may have been found after a chamber that it suits.
        for task in self.waiting[: len(self.waiting) if share.left > 0 else _MOST_FAILURES]:
            if not self._borrows(task):
                self._borrow_on_edges(task)

    def _upright(self, formula: Formula, parts: list[Polyhedron]) -> list[_Case]:
        """With factors that are positive. Parts in which their signs differ are stated apart."""
        names = self.layout.solver.names
        tested = {point for _, found in self.found for point in found.used | found.confirming}
        odd = [argument for argument, exponent in plain_factors(formula).items() if exponent % 2]
        by_signs: dict[tuple[frozenset[int], ...], list[Polyhedron]] = defaultdict(list)
        for part in parts:
            inside = list(filter(part.holds, tested)) if odd else []
            by_signs[tuple(signs_of(argument, names, inside) for argument in odd)].append(part)
        # That is no help if a factor changes its sign inside one part.
        is_clear = all(len(signs) == 1 for pattern in by_signs for signs in pattern)
        return [
            (upright(formula, names, [p for p in tested if any(s.holds(p) for s in some)]), some)
            for some in (by_signs.values() if is_clear else [parts])
        ]

    def _merged(self, cases: Iterable[_Case]) -> list[_Case]:
        ranges: dict[Formula, list[Polyhedron]] = defaultdict(list)
        for formula, parts in cases:
            ranges[formula] += parts
        merged = ((one, simplest(self.layout.solver, parts)) for one, parts in ranges.items())
        return [(formula, parts) for formula, parts in merged if parts]

    def _claims(self) -> list[Claim]:
        """Chambers that share a formula are merged. The formula 0 comes last."""
        cases = self._merged(
            (clause.formula, [part.cut(found.bounds) for part in parts_of(task.chamber, clause)])
            for task, found in sorted(self.found, key=lambda entry: entry[1].clauses[0].is_zero)
            for clause in found.clauses
        )
        cases = [case for formula, parts in cases for case in self._upright(formula, parts)]
        if len({formula for formula, _ in cases}) < len(cases):
            cases = self._merged(cases)
        claims, q = [], self.found[0][0].chamber.q
        for formula, parts in cases:
            modulus = math.lcm(*(part.modulus for part in parts))
            other = excepting(self.layout.solver, parts) if len(parts) > 1 else None
            claims.append(Claim(formula, q, modulus, frozenset(), (), tuple(parts), other))
        return claims

    def _note_on_bounds(self, claims: list[Claim]) -> list[str]:
        names = self.layout.solver.names
        stated: set[Inequality] = set()
        unstated: set[Inequality] = set()
        for claim in claims:
            bounds = unstated if claim.is_stated_by_exceptions(names) else stated
            bounds.update(bound for part in claim.parts for bound in part.inequalities)
        exact = (found for task, found in self.found if task.chamber.has_one_shape)
        counted = dict.fromkeys(bound for found in exact for bound in found.bounds)
        texts = [inequality_text(bound, names, latex=False) for bound in counted if bound in stated]
        notes = [f"Counts, not the geometry, gave the bound {text}." for text in texts]
        if counted.keys() & (unstated - stated):
            notes.append("Counts, not the geometry, gave part of the range.")
        return notes

    def conjecture(self, members: Members) -> Conjecture:
        self.layout.stop_the_clock()
        used = {point for _, found in self.found for point in found.used}
        confirming = {point for _, found in self.found for point in found.confirming} - used
        members.pass_on_notes(max(self.found[0][1].used | self.found[0][1].confirming, key=min))
        claims = self._claims()
        if self.fresh:
            self.layout.is_complete = False
        exact = (task.chamber for task in self.waiting if task.chamber.has_one_shape)
        found = product_conjecture(members.names, claims, used, confirming)
        found = replace(found, _notes=tuple(self._note_on_bounds(claims)))
        unsolved = [part for chamber in exact for part in chamber.parts]
        return self.layout.stating(found, members.notation, unsolved)

    def advice(self, finished: bool) -> list[str]:
        advice = next(filter(None, (task.advice(finished) for task in self.begun)), None)
        if advice is None and finished:
            return ["No member has as many black cells as white ones, so every count is 0."]
        if len(self.layout.chambers) > 1 and advice:
            advice.append("The family has several chambers; --where picks one.")
        return advice or [NOTHING_COUNTED]


def guess_several(members: Members, where: str | None) -> Conjecture:
    """In each chamber: find a formula, then its range, and then confirm it."""
    work, finished = None, True
    try:
        work = _Work(balanced_layout(members, where))
        work.run(members.clock)
    except OutOfTime:
        finished = False
    if work and work.has_formula:
        return work.conjecture(members)
    advice = work.advice(finished) if work else [NOTHING_COUNTED]
    ending = "" if finished else out_of_time(members.clock)
    raise no_formula(members.known, members.names, ending, advice, members.clock)
