"""Guessing for a family in several parameters, or by volume."""

import itertools
from dataclasses import replace

from lozenge.guessing.clock import OutOfTime
from lozenge.guessing.conjecture import Conjecture
from lozenge.guessing.failure import NOTHING_COUNTED, no_formula, out_of_time
from lozenge.guessing.members import Members
from lozenge.guessing.points import Point, residue_of
from lozenge.guessing.products.advice import advice_after
from lozenge.guessing.products.clause import Clause
from lozenge.guessing.products.exploring import Explorer
from lozenge.guessing.products.planning import search_of
from lozenge.guessing.ranges.trial import confirm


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


def guess_several(members: Members) -> Conjecture:
    """Find a formula, then its range, and then confirm it."""
    search, clauses, advice, finished = None, [], [], True
    try:
        explorer = Explorer(members)
        search = search_of(explorer)
        if clauses := search.run():
            outcome = confirm(explorer, _by_parity(explorer, clauses), search.fitted)
            if isinstance(outcome, Conjecture):
                return outcome
            advice.append(outcome)
    except OutOfTime:
        finished = False
        if clauses:
            advice.append(
                "A formula fits the small members, but those that would test it cannot be counted "
                "in time; use smaller constants, or a longer timeout."
            )
    if search:
        advice += advice_after(search, members.known.values(), finished)
    else:
        advice.append(NOTHING_COUNTED)
    ending = "" if finished else out_of_time(members.clock)
    raise no_formula(members.known, members.names, ending, advice, members.clock)
