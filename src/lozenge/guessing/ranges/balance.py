"""Splitting a chamber by whether its black and white cells balance, as they must for a tiling."""

import itertools
from collections.abc import Callable
from random import Random

from lozenge.algebra.symbolic.expression import Amount, Expression, linear
from lozenge.families.points import Point
from lozenge.families.solving.polyhedra import not_negative
from lozenge.families.solving.simplifying import overlaps, parity_classes
from lozenge.guessing.chambers import ChamberMembers, Layout, layout_of
from lozenge.guessing.fitting import exact_solution
from lozenge.guessing.members import Members

_FIRST_LOOKS = 4
_MEMBERS_FOR_AN_UNKNOWN = 4
_MOST_PARAMETERS_TO_SPLIT = 6  # by parity


def _fitted(
    chamber: ChamberMembers, surpluses_at: Callable[[Point], list[int]]
) -> list[Amount | None]:
    """Each surplus that is ever not 0, fitted to a few members. None if it is not linear."""
    random, size = Random(0), len(chamber.names)
    rows: list[list[int]] = []
    surpluses: list[list[int]] = []
    for looks in range(_MEMBERS_FOR_AN_UNKNOWN * (size + 1)):
        if looks == _FIRST_LOOKS and not any(map(any, surpluses)):
            break
        point = chamber.general_member(random)
        if chamber.exists(point):
            rows.append([1, *point])
            surpluses.append(surpluses_at(point))
    uneven = (column for column in zip(*surpluses, strict=True) if any(column))
    solutions = (exact_solution(rows, column) for column in uneven)
    return [None if one is None else linear(chamber.names, one[1:], one[0]) for one in solutions]


def surplus_in(chamber: ChamberMembers) -> Amount | None:
    """Black cells less white ones, in the first counted region in which they ever differ.

    None if it is not linear in the parameters.
    """
    return next(iter(_fitted(chamber, chamber.surpluses)), 0)


def _split(chamber: ChamberMembers, surplus: Expression) -> list[ChamberMembers | None]:
    """Where the surplus is 0, where it is positive, and where it is negative."""
    no_less, no_more = (not_negative(form, chamber.names) for form in (surplus, -surplus))
    return [
        chamber.within([part.cut(bounds) for part in chamber.parts])
        for bounds in ([no_less, no_more], [no_more.negation], [no_less.negation])
    ]


def by_balance(chamber: ChamberMembers) -> tuple[ChamberMembers | None, list[ChamberMembers]]:
    """Its part in which the cells seem to balance, and those in which they do not.

    That only guides the search. A count of 0 is tested like any other formula.
    """
    surplus = surplus_in(chamber) if chamber.has_one_shape else None
    if not isinstance(surplus, Expression):
        return chamber, []
    balanced, *others = _split(chamber, surplus)
    return balanced, list(filter(None, others))


def _surpluses_in_sums(chamber: ChamberMembers) -> list[Amount | None]:
    """On squares they may be linear only in each class of parities."""
    found, size = _fitted(chamber, chamber.surpluses_in_sums), len(chamber.names)
    if None not in found or size > _MOST_PARAMETERS_TO_SPLIT:
        return found
    residues = itertools.product((0, 1), repeat=size)
    classes = (chamber.within(overlaps(chamber.parts, parity_classes([r]))) for r in residues)
    return [form for one in classes if one for form in _fitted(one, one.surpluses_in_sums)]


def balanced_layout(family: Members, where: str | None) -> Layout:
    """Its chambers, each split where a region in a sum balances.

    Off that plane the region has no tiling, so the sum may have another formula.
    """
    layout = layout_of(family, where)
    if not family.has_sum:
        return layout
    chambers = []
    for chamber in layout.chambers:
        pieces = [chamber]
        surpluses = _surpluses_in_sums(chamber) if chamber.has_one_shape else []
        if None in surpluses:
            pieces = [ChamberMembers(family, layout.solver, chamber.parts, None)]
            layout.doubt = "it is not known where the cells of each term balance"
        for surplus in dict.fromkeys(surpluses):
            if isinstance(surplus, Expression):
                pieces = [part for piece in pieces for part in _split(piece, surplus) if part]
        chambers += pieces
    layout.chambers = chambers
    return layout
