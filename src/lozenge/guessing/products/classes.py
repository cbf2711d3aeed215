"""The search for a formula in several parameters: attempt by attempt, and class by class."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np

from lozenge.algebra.symbolic.formula import Formula, Kind
from lozenge.families.points import Point, residue_of
from lozenge.guessing.clock import Clock
from lozenge.guessing.products.attempts import (
    MOST_UNKNOWNS_WITH_POLYNOMIAL,
    Attempt,
    Leads,
    Sparse,
    attempts_on,
)
from lozenge.guessing.products.candidates import Stage, columns_of, factors_of, stages_like
from lozenge.guessing.products.clause import Clause
from lozenge.guessing.products.columns import Columns
from lozenge.guessing.products.product_fit import (
    Data,
    TooFewEquations,
    product_dividing,
    product_through,
)
from lozenge.guessing.products.residue_class import ResidueClass
from lozenge.guessing.products.sparse.dictionary import around, short_sums, simple
from lozenge.guessing.products.sparse.pursuit import pursue
from lozenge.guessing.products.writing.forms import length_of, written_out
from lozenge.guessing.valuations import Number

_EQUATIONS_FOR_AN_UNKNOWN = 1.2
_INEQUALITIES_FOR_AN_UNKNOWN = 4  # with 3 a product times a polynomial is often missed
_FIRST_POINTS = 30
_TRIAL_POINTS = 6
_POINTS_FOR_A_CONSTANT = 6
_MOST_REFITS = 4
_QUICK_WORK = 500  # the sum of the ranks of the attempts that take about half a second
_MOST_PARAMETERS_FOR_A_QUICK_POLYNOMIAL = 3  # with more, it may take hundreds of counts
_POINTS_FOR_ALL_CLASSES, _FEWEST_FOR_A_CLASS = 200, 3  # to tell which formula each class has

Supply = Callable[[int, Point], Iterator[tuple[Point, Number]]]
"""Members of one residue class of a modulus, with their numbers, that have not been given yet."""


class Search:
    """It tries ever more factors, on all members together and on each class of parities.

    Afterwards `most_unknowns` and the flags tell which attempts were made to their end.
    """

    def __init__(
        self, names: tuple[str, ...], supply: Supply, leads: Leads, clock: Clock, q: bool = False
    ) -> None:
        self.names, self.supply, self.leads, self.clock, self.q = names, supply, leads, clock, q
        # One parameter has few cheap members, and some must be left to confirm.
        self.first_points = _FIRST_POINTS if len(names) > 1 else 4
        self.trial_points = _TRIAL_POINTS if len(names) > 1 else 1
        share = max(_POINTS_FOR_ALL_CLASSES // 2 ** len(names), _FEWEST_FOR_A_CLASS)
        self.class_points = min(2 * self.trial_points, share)
        self.classes: dict[tuple[int, Point], ResidueClass] = {}
        self.most_unknowns = self._most_unknowns_begun = 0
        self.tried_parity = self.tried_polynomial = self.tried_sparse = False
        self.primes_too_large = False
        self._work_done = 0.0

    def _class(self, modulus: int, residue: Point) -> ResidueClass:
        if (modulus, residue) not in self.classes:
            data = Data(self.names, self.q, self.leads.powered)
            new = ResidueClass(modulus, residue, data, self.supply(modulus, residue))
            if modulus > 1:
                for point, number in self.whole.data.numbers.items():
                    if residue_of(point, modulus) == residue:
                        data.add(point, number)
            self.classes[modulus, residue] = new
        return self.classes[modulus, residue]

    @property
    def whole(self) -> ResidueClass:
        return self._class(1, (0,) * len(self.names))

    @property
    def fitted(self) -> list[Point]:
        """The members that the formulas were fitted to."""
        solved = (group for group in self.classes.values() if group.formulas)
        return [point for group in solved for point in group.data.numbers]

    def _fit_stage(self, group: ResidueClass, stage: Stage, polynomial: bool) -> bool:
        """Whether a formula was found. If it fails on further members, they join the next fit."""
        group.grow(self.first_points)
        data, corner = group.data, self.leads.corner
        find = product_dividing if polynomial else product_through
        needed = _INEQUALITIES_FOR_AN_UNKNOWN if polynomial else _EQUATIONS_FOR_AN_UNKNOWN
        for _ in range(_MOST_REFITS):
            group.grow(equations=needed * len(columns_of(stage, data.points, corner, self.q)))
            columns = columns_of(stage, data.points, corner, self.q)
            self._most_unknowns_begun = max(self._most_unknowns_begun, len(columns))
            self.clock.step(
                f"solving for {len(columns):,} factors from {len(data.numbers):,} counts"
            )
            with suppress(TooFewEquations):
                rough = find(data, columns, self.clock)
                if rough is None:
                    return False
                forms = written_out(group, rough, corner, polynomial, self.clock)
                if group.keep_if_they_hold(forms, self.trial_points):
                    return True
                if not forms and group.modulus == 1 and len(data.numbers) > 3 * _FIRST_POINTS:
                    return False  # it fits, but no quadratic gives its powers of 2; try by parity
            if not group.grow(len(data.numbers) * 3 // 2):
                break
        return False

    def _fit_sparse(self, group: ResidueClass, way: Sparse, polynomial: bool) -> bool:
        if not group.grow(way.points):
            return False
        data, leads = group.data, self.leads
        hinted = factors_of(leads.hints, self.names, self.q)
        lengths = np.vstack([leads.lengths, hinted.forms, short_sums(leads.corner)])
        dictionary = around(lengths, data.points, self.q)
        if way.is_wide:
            dictionary += simple(leads.corner, self.q)
        self.clock.step(
            f"picking among {len(dictionary):,} factors from {len(data.numbers):,} counts"
        )
        pick = pursue(data, dictionary, leads.corner, self.clock, polynomial, group.picked)
        group.picked, self.tried_sparse = pick.columns, True
        if polynomial:
            factors = pick.for_a_divisor() + Columns.of_kind(Kind.HYPER, leads.lengths, self.q)
            factors = factors.defined_at(data.points)[: MOST_UNKNOWNS_WITH_POLYNOMIAL // 2]
            return self._fit_stage(group, Stage((), 0, factors), polynomial)
        if not (pick.is_exact and data.smooth):
            return False
        if pick.is_whole.all():
            rough = pick.columns.formula(np.rint(pick.powers), self.names)
            forms = written_out(group, rough, leads.corner, polynomial, self.clock)
            if group.keep_if_they_hold(forms, self.trial_points):
                return True
        return self._fit_stage(group, Stage((), 0, pick.for_whole_powers()), polynomial)

    def _fit(self, group: ResidueClass, attempt: Attempt, others: list[ResidueClass]) -> bool:
        """A class tries the formulas of the others, then their factors, and then the attempt."""
        known = list(dict.fromkeys(formula for other in others for formula in other.formulas))
        trial = list(group.data.numbers)[: 2 * self.trial_points]
        group.formulas = [formula for formula in known if group.gives(formula, trial)]
        if group.formulas:
            return True
        way, polynomial = attempt.way, attempt.polynomial
        width = way.width if isinstance(way, Stage) else self.leads.widths[0]
        for similar in stages_like(factors_of(known, self.names, self.q), width + 2):
            if self._fit_stage(group, similar, polynomial):
                return True
        if isinstance(way, Stage):
            return self._fit_stage(group, way, polynomial)
        return self._fit_sparse(group, way, polynomial)

    def _split(self, modulus: int) -> Iterator[ResidueClass]:
        """The classes that have members. Odd ones first, as their formulas often serve for all."""
        collapsed, has_solid = [], False
        for residue in itertools.product(range(modulus - 1, -1, -1), repeat=len(self.names)):
            group = self._class(modulus, residue)
            group.grow(self.class_points)
            # A class whose every member has a parameter 0 holds only regions that have collapsed.
            if any(min(point) > 0 for point in group.data.numbers):
                has_solid = True
                yield group
            elif group.data.numbers:
                collapsed.append(group)
        if not has_solid:
            yield from collapsed

    def _solved(self, attempt: Attempt) -> list[ResidueClass]:
        """All the classes, each with its formula; or nothing."""
        groups: list[ResidueClass] = []
        for group in [self.whole] if attempt.modulus == 1 else self._split(attempt.modulus):
            if not (group.formulas or self._fit(group, attempt, groups)):
                return []
            groups.append(group)
        return groups

    def _merged(self, groups: list[ResidueClass]) -> list[Clause]:
        """Each formula takes all the classes that it gives, the most widely valid first."""
        formulas = dict.fromkeys(formula for group in groups for formula in group.formulas)

        def gives(formula: Formula, group: ResidueClass) -> bool:
            self.clock.check()
            trial = list(group.data.numbers)[: 2 * _TRIAL_POINTS]
            return formula in group.formulas or group.gives(formula, trial)

        reach = {f: {group.residue for group in groups if gives(f, group)} for f in formulas}
        clauses, left = [], {group.residue for group in groups}
        while left:
            best = max(reach, key=lambda f: (len(reach[f] & left), -length_of(f, self.names)))
            clauses.append(Clause(best, self.q, groups[0].modulus, frozenset(reach[best] & left)))
            left -= reach[best]
        return sorted(clauses, key=lambda clause: min(clause.residues))

    def _is_constant(self) -> bool:
        """A constant needs few members, and is then taken as the formula."""
        whole = self.whole
        if not whole.grow(min(_POINTS_FOR_A_CONSTANT, self.first_points)):
            return False
        first, *others = whole.data.numbers.values()
        if any(number != first for number in others) or not whole.data.smooth:
            return False
        forms = written_out(whole, Formula(), self.leads.corner, False, self.clock)
        return whole.keep_if_they_hold(forms, self.trial_points)

    @cached_property
    def _waiting(self) -> list[Attempt]:
        """The attempts that are still to be made."""
        self.whole.grow(self.first_points)
        if not self.whole.data.numbers:
            return []
        attempts = attempts_on(self.whole.data, self.leads, self.clock)
        self.primes_too_large = attempts is None
        return attempts or []

    def _is_quick(self, attempt: Attempt) -> bool:
        if attempt.polynomial and len(self.names) > _MOST_PARAMETERS_FOR_A_QUICK_POLYNOMIAL:
            return False
        return self._work_done + attempt.rank <= _QUICK_WORK

    def run(self, quick: bool = False) -> list[Clause]:
        """The cheapest attempts come first. Nothing, if none succeeds.

        With `quick` only cheap attempts are made, and a later call goes on with the rest.
        """
        if self._is_constant():
            return self._merged([self.whole])
        while self._waiting:
            if quick and not self._is_quick(self._waiting[0]):
                break
            attempt = self._waiting.pop(0)
            self._work_done += attempt.rank
            groups = self._solved(attempt)
            self.most_unknowns = self._most_unknowns_begun
            self.tried_parity |= attempt.modulus > 1
            self.tried_polynomial |= attempt.polynomial
            if groups:
                return self._merged(groups)
        return []
