"""A formula for one chamber: one that another chamber has, or else one that is sought."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from lozenge.algebra.symbolic.formula import power
from lozenge.families.points import Point, residue_of
from lozenge.families.shapes.shape import Shape
from lozenge.families.solving.polyhedra import Polyhedron
from lozenge.guessing.chambers import ChamberMembers
from lozenge.guessing.clock import Clock
from lozenge.guessing.products.advice import advice_after
from lozenge.guessing.products.classes import Search
from lozenge.guessing.products.clause import Clause, clause_at
from lozenge.guessing.products.exploring import Explorer
from lozenge.guessing.products.planning import search_of
from lozenge.guessing.products.writing.signs import negated, upright
from lozenge.guessing.ranges.balance import surplus_in
from lozenge.guessing.ranges.chamber_trial import ChamberTrial
from lozenge.guessing.ranges.free_parameters import Substituted, in_free_parameters
from lozenge.guessing.ranges.transfer import Substitution, substitution, transferred
from lozenge.guessing.ranges.trial import Confirmed, Trial, confirm

_FIRST_MEMBERS = 6  # on which the formulas of other chambers are tried
_LONGEST_COUNT = 0.5  # seconds, for one of those


def _by_parity(explorer: Explorer, clauses: list[Clause]) -> list[Clause]:
    """One formula for a family that only exists for some parities is claimed only for those."""
    if clauses[0].modulus > 1:
        return clauses

    def has_member(parities: Point) -> bool:
        """One with a parameter 0 may have collapsed, and is no evidence."""
        point = next(explorer.new_members(2, parities), None)
        return point is not None and min(point) > 0

    doubtful = {residue_of(point, 2) for point in explorer.members.errors}
    doubtful -= {residue_of(point, 2) for point in explorer.members.known if min(point) > 0}
    absent = {parities for parities in doubtful if not has_member(parities)}
    if not absent:
        return clauses
    present = frozenset(itertools.product((0, 1), repeat=explorer.size)) - absent
    return [replace(clauses[0], modulus=2, residues=present)]


def _explorer_of(chamber: ChamberMembers) -> Explorer:
    return Explorer(chamber, chamber.corner if chamber.has_one_shape else None)


class Known(NamedTuple):
    """A formula that has been confirmed: the shapes of its chamber, and where in that it holds."""

    clauses: list[Clause]
    shapes: Sequence[Shape]
    parts: list[Polyhedron]


class Task:
    """The work on one chamber. `why_not` says why a formula that fitted is not claimed."""

    def __init__(self, chamber: ChamberMembers, narrowness: int) -> None:
        self.chamber, self.narrowness = chamber, narrowness
        self.search: Search | None = None
        self.why_not: list[str] = []
        self.is_confirming = False
        self._substitutions: list[Substituted] = []

    @cached_property
    def explorer(self) -> Explorer:
        return _explorer_of(self.chamber)

    def _trial(self, clauses: list[Clause], fitted: list[Point]) -> Trial:
        if not self.chamber.has_one_shape:
            return Trial(self.explorer, _by_parity(self.explorer, clauses), fitted)
        return ChamberTrial(self.chamber, self.explorer, clauses, fitted)

    def _substitutions_from(self, known: Sequence[Known]) -> Iterator[tuple[Known, Substitution]]:
        for one in known:
            if change := substitution(one.shapes, self.chamber.shapes, self.chamber.names):
                yield one, change

    def _is_a_copy(self, known: Sequence[Known]) -> bool:
        """Whether each member has the cells of one for which a formula is confirmed."""
        solver = self.chamber.solver
        return any(
            all(
                any(change.leads_into(solver, part, target) for target in one.parts)
                for part in self.chamber.parts
            )
            for one, change in self._substitutions_from(known)
            if change.is_exact and one.clauses[0].modulus == 1
        )

    def _offers(self, known: Sequence[Known], first: list[Point]) -> Iterator[list[Clause]]:
        """The formulas of other chambers, as they are or altered to suit this one; and 0."""
        names, q = self.chamber.names, self.chamber.q
        yield from (one.clauses for one in known)
        for one, change in self._substitutions_from(known):
            yield transferred(one.clauses, change.forms, names)
        for clauses, *_ in known:  # a sign changes when two dents change places
            yield [replace(c, formula=upright(negated(c.formula), names, first)) for c in clauses]
        # If it is not known where the cells balance, members with tilings may be too rare to meet.
        if self._is_balance_known(first):
            yield [Clause(power(0, 1), q, 1, frozenset([(0,) * len(names)]))]

    def _is_balance_known(self, first: list[Point]) -> bool:
        """Without the geometry it is known only if every region balances."""
        chamber = self.chamber
        if chamber.has_one_shape:
            return surplus_in(chamber) is not None
        return not any(any(chamber.surpluses(p) + chamber.surpluses_in_sums(p)) for p in first)

    def _is_quick(self, point: Point) -> bool:
        chamber = self.chamber
        return chamber.exists(point) and chamber.job(point).seconds < _LONGEST_COUNT

    def borrowed(self, known: Sequence[Known]) -> Confirmed | None:
        """They need no spare members, as they were not fitted here."""
        chamber, random = self.chamber, self.explorer.random
        if not (chamber.has_one_shape or chamber.has_sum):
            return None
        near = dict.fromkeys(chamber.general_member(random) for _ in range(_FIRST_MEMBERS))
        first = [p for p in near if self._is_quick(p) and chamber.number(p) is not None]

        def gives(clauses: list[Clause], point: Point) -> bool:
            clause = clause_at(clauses, point)
            return clause is not None and clause.value(chamber.names, point) == chamber.known[point]

        for clauses in self._offers(known, first) if first else ():
            if not all(gives(clauses, point) for point in first):
                continue
            trial = self._trial(clauses, first)
            # The edges of a copy have been tested already, in the chamber that it is a copy of.
            if not trial.limits and clauses[0].modulus == 1 and self._is_a_copy(known):
                further = list(itertools.islice(trial.fresh(), _FIRST_MEMBERS))
                if all(map(trial.test, further)):
                    return Confirmed(clauses, [], set(first), set(further))
            outcome = confirm(trial, spare=0)
            if isinstance(outcome, Confirmed):
                return outcome
        return None

    def sought(
        self, known: Sequence[Known], quick: bool, clock: Clock | None = None
    ) -> Confirmed | None:
        """A call that is not quick goes on from where a quick one stopped, by `clock` if given."""
        if self.why_not:
            return None
        if self.search is None:
            hints = [clause.formula for one in known for clause in one.clauses]
            free, self._substitutions = in_free_parameters(self.chamber)
            explorer = _explorer_of(free) if self._substitutions else self.explorer
            self.search = search_of(explorer, free.lines, hints)
        self.search.clock = clock or self.chamber.clock
        clauses = self.search.run(quick)
        if not clauses:
            return None
        names, fitted = self.chamber.names, self.search.fitted
        for step in self._substitutions:
            clauses, fitted = list(map(step.lifted_clause, clauses)), list(map(step.lifted, fitted))
        clauses = [replace(c, formula=upright(c.formula, names, fitted)) for c in clauses]
        self.is_confirming = True
        outcome = confirm(self._trial(clauses, fitted))
        self.is_confirming = False
        if isinstance(outcome, Confirmed):
            return outcome
        self.why_not.append(outcome)
        return None

    def advice(self, finished: bool) -> list[str] | None:
        """After a failure. None if no search was begun."""
        if self.search is None:
            return None
        if self.why_not:
            return list(self.why_not)
        advice = []
        if self._substitutions and len(self.search.names) == 1:
            advice.append(
                f"Only {self.search.names[0]} is free. More kinds of formula are tried if the "
                "family is written in it alone, or the others are fixed as in m=0."
            )
        if self.is_confirming:
            advice.append(
                "A formula fits the small members, but those that would test it cannot be counted "
                "in time; use smaller constants, or a longer timeout."
            )
        return advice + advice_after(self.search, self.chamber.known.values(), finished)
