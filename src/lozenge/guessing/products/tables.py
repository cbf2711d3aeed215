"""Guessing from a table in several parameters."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from lozenge.algebra.numbers.exact import Exact
from lozenge.families.points import Point, residue_of
from lozenge.guessing.clock import Clock, OutOfTime
from lozenge.guessing.conjecture import Conjecture
from lozenge.guessing.failure import no_formula, out_of_time
from lozenge.guessing.products.advice import advice_after
from lozenge.guessing.products.attempts import Leads
from lozenge.guessing.products.candidates import NARROW
from lozenge.guessing.products.classes import Search
from lozenge.guessing.products.clause import Clause, clause_at, conjecture_of
from lozenge.guessing.products.table_range import table_bounds, table_clauses
from lozenge.guessing.products.writing.signs import upright

_SHARE_HELD_BACK = 0.25
_FEWEST_HELD_BACK = 5


def _table_conjecture(
    terms: Mapping[Point, Exact], search: Search, clauses: list[Clause]
) -> Conjecture | str:
    """The conjecture; or else a sentence on why it is not offered."""
    clauses = [replace(c, formula=upright(c.formula, search.names, terms)) for c in clauses]
    for point in sorted(terms, key=sum):
        search.clock.check()
        clause = clause_at(clauses, point)
        if clause is None or clause.value(search.names, point) != terms[point]:
            return f"A formula fits part of the table, but not its entry at {point}."
    claimed = table_clauses(clauses, terms)
    if claimed is None:
        return (
            "A formula fits the table, but its parameters go in steps too long to state a range; "
            "number the values of each 0, 1, 2, ..."
        )
    fitted = {point for group in search.classes.values() for point in group.data.numbers}
    # No conjecture is stated for negative parameters, so such entries are not counted here.
    entries = {point for point in terms if min(point) >= 0}
    used, others = entries & fitted, entries - fitted
    return conjecture_of(search.names, claimed, table_bounds(terms), used, others)


def guess_table(terms: Mapping[Point, Exact], names: tuple[str, ...], clock: Clock) -> Conjecture:
    """The largest members are held back. The formula must then give every entry of the table."""
    ordered = sorted(terms, key=lambda point: (sum(point), point))
    kept = len(ordered) - max(int(len(ordered) * _SHARE_HELD_BACK), _FEWEST_HELD_BACK)
    fitted = ordered[: max(kept, 0)][::-1]
    corner = tuple(np.array(ordered).min(axis=0).tolist())

    def supply(modulus: int, residue: Point) -> Iterator[tuple[Point, Exact]]:
        return ((p, terms[p]) for p in fitted if residue_of(p, modulus) == residue)

    if not fitted:
        advice = ["A table in several parameters needs more entries."]
        raise no_formula(terms, names, "", advice, clock)
    widths = [NARROW + 2 * max(corner), 16 + 2 * max(corner)]
    search = Search(names, supply, Leads(corner, widths), clock)
    advice, finished = [], True
    try:
        if clauses := search.run():
            outcome = _table_conjecture(terms, search, clauses)
            if isinstance(outcome, Conjecture):
                return outcome
            advice.append(outcome)
    except OutOfTime:
        finished = False
    met = search.whole.data.numbers.values() or [0] * search.whole.zeros
    advice += advice_after(search, met, finished)
    raise no_formula(terms, names, "" if finished else out_of_time(clock), advice, clock)
