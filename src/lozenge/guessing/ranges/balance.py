"""Splitting a chamber by whether its black and white cells balance, as they must for a tiling."""

from random import Random

from lozenge.algebra.symbolic.expression import Amount, Expression, linear
from lozenge.families.solving.polyhedra import not_negative
from lozenge.guessing.chambers import ChamberMembers
from lozenge.guessing.fitting import exact_solution

_FIRST_LOOKS = 4
_MEMBERS_FOR_AN_UNKNOWN = 4


def surplus_in(chamber: ChamberMembers) -> Amount | None:
    """Black cells less white ones, in the first counted region in which they ever differ.

    It is fitted to a few members. None if it is not linear in the parameters.
    """
    random, size = Random(0), len(chamber.names)
    rows: list[list[int]] = []
    surpluses: list[list[int]] = []
    for looks in range(_MEMBERS_FOR_AN_UNKNOWN * (size + 1)):
        if looks == _FIRST_LOOKS and not any(map(any, surpluses)):
            break
        point = chamber.general_member(random)
        if chamber.exists(point):
            rows.append([1, *point])
            surpluses.append(chamber.surpluses(point))
    uneven = next((column for column in zip(*surpluses, strict=True) if any(column)), None)
    if uneven is None:
        return 0
    solution = exact_solution(rows, uneven)
    return None if solution is None else linear(chamber.names, solution[1:], solution[0])


def by_balance(chamber: ChamberMembers) -> tuple[ChamberMembers | None, list[ChamberMembers]]:
    """Its part in which the cells seem to balance, and those in which they do not.

    That only guides the search. A count of 0 is tested like any other formula.
    """
    surplus = surplus_in(chamber) if chamber.has_one_shape else None
    if not isinstance(surplus, Expression):
        return chamber, []
    no_less, no_more = (not_negative(form, chamber.names) for form in (surplus, -surplus))
    balanced, *others = (
        chamber.within([part.cut(bounds) for part in chamber.parts])
        for bounds in ([no_less, no_more], [no_more.negation], [no_less.negation])
    )
    return balanced, list(filter(None, others))
