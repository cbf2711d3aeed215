"""Members that the search cannot see, as they have no region at the weights that it counts with.

With the weight 1 - t a member is absent at t = 13723, but not at t = 1. No claim may cover it.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from lozenge.base.errors import LimitError, LozengeError
from lozenge.counting.quotient import ZeroQuotient
from lozenge.families.geometry import Geometry
from lozenge.families.points import Point, values_at
from lozenge.families.range_text import read_range
from lozenge.families.solving.polyhedra import Polyhedron
from lozenge.families.solving.simplifying import overlaps
from lozenge.families.solving.solver import NoGeometry, Solver
from lozenge.guessing.clock import Clock
from lozenge.guessing.members import Members
from lozenge.notation.horizon import without_weights
from lozenge.notation.quantity import Quantity
from lozenge.notation.tree import Node, is_weighting

_SHARE_FOR_GEOMETRY = 1 / 40  # of the timeout, for each of two trees in several parameters


def _has_minus_in_a_weight(tree: Node) -> bool:
    return any(
        "-" in part.signs for node in tree.walk() if is_weighting(node) for part in node.walk()
    )


def _met_in_the_search(members: Members, quantity: Quantity) -> Iterator[Point]:
    unweighted = quantity.unweighted()
    for point, error in sorted(members.errors.items()):
        if isinstance(error, LimitError | ZeroQuotient):
            continue
        try:
            unweighted.at(values_at(members.names, point))
        except LozengeError:
            continue
        yield point


def _shown_by_geometry(
    members: Members, tree: Node, where: str | None, claimed: Sequence[Polyhedron], clock: Clock
) -> list[Point]:
    solver = Solver(members.names, clock.check)
    within = [Polyhedron.from_zero(len(members.names))]
    if where is not None:
        within = read_range(where, solver, within[0])
    # A range in several parameters keeps to its chambers. In one it may run across their gaps.
    is_sequence = len(members.names) == 1
    seconds = math.inf if is_sequence else clock.seconds * _SHARE_FOR_GEOMETRY
    chambers, is_complete = Geometry(tree, solver, within).chambers(seconds)
    if not is_complete:
        return []
    present = [chamber.polyhedron for chamber in chambers]
    shapes, has_every_shape = Geometry(without_weights(tree), solver, within).chambers(seconds)
    every = [shape.polyhedron for shape in shapes] if has_every_shape else within
    solid = [shape.polyhedron for shape in shapes if not shape.is_collapsed]
    found = (solver.point_in(part, outside=present) for part in [*overlaps(every, claimed), *solid])
    return [point for point in found if point is not None]


def absent_members(
    members: Members, where: str | None, claimed: Sequence[Polyhedron], clock: Clock
) -> list[Point]:
    """Some that exist unweighted, and not among `members`, whose letters have values.

    If the geometry is known and `claimed` holds such a member, then it holds one of these.
    """
    assert members.notation is not None
    quantity = Quantity(members.notation)
    found = list(_met_in_the_search(members, quantity))
    if _has_minus_in_a_weight(quantity.tree):
        with suppress(NoGeometry):
            found += _shown_by_geometry(members, quantity.tree, where, claimed, clock)
    return sorted(found)
