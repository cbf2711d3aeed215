"""A union of polyhedra as one polyhedron less a few exceptions, such as where two dents collide."""

from collections.abc import Sequence
from typing import NamedTuple

from lozenge.families.points import Point
from lozenge.families.solving.polyhedra import Inequality, Polyhedron
from lozenge.families.solving.simplifying import envelope, simplest
from lozenge.families.solving.solver import Solver

_MOST_EXCEPTIONS = 8


class Excepting(NamedTuple):
    """The points of `around` that lie in none of the `exceptions`."""

    around: Polyhedron
    exceptions: tuple[Polyhedron, ...]


def _exception_at(
    solver: Solver, around: Polyhedron, parts: Sequence[Polyhedron], point: Point
) -> Polyhedron | None:
    """A large part of `around` that holds the point and meets none of the parts."""
    bounds: list[Inequality] = []
    for part in parts:
        broken = [bound.negation for bound in part.inequalities if not bound.holds(point)]
        if not broken:
            return None  # only a congruence keeps the point out
        bounds += broken
    bounds = sorted(set(bounds), key=lambda bound: (sum(map(abs, bound.slopes)), bound))
    for bound in bounds[::-1]:
        others = [other for other in bounds if other != bound]
        larger = around.cut(others)
        if all(solver.point_in(larger.cut(part.constraints)) is None for part in parts):
            bounds = others
    return around.cut(bounds)


def _apart_from(solver: Solver, around: Polyhedron, exception: Polyhedron) -> Polyhedron:
    """Only those of its constraints that `around` does not supply. An equation stays whole."""
    bounds = exception.inequalities
    equations = Polyhedron(tuple(bound for bound in bounds if bound.reverse in bounds))
    given = around.cut(equations.constraints)
    own = (one for one in exception.constraints if not solver.implies(given, one))
    halves = (one for one in equations.inequalities if not solver.implies(around, one))
    wanted = {*own, *(half for one in halves for half in (one, one.reverse))}
    return Polyhedron(tuple(one for one in exception.constraints if one in wanted))


def excepting(solver: Solver, parts: Sequence[Polyhedron]) -> Excepting | None:
    """The same points as their union. None unless the exceptions are few, and narrow."""
    (around,) = simplest(solver, [envelope(solver, parts)])
    found: list[Polyhedron] = []
    while (point := solver.point_in(around, outside=[*parts, *found])) is not None:
        exception = _exception_at(solver, around, parts, point)
        if exception is None or len(found) == _MOST_EXCEPTIONS:
            return None
        if solver.narrowness(exception) <= solver.narrowness(around):
            return None
        found.append(exception)
    for one in list(found):
        others = [other for other in found if other is not one]
        if solver.point_in(one, outside=others) is None:
            found = others
    exceptions = (_apart_from(solver, around, one) for one in simplest(solver, found))
    return Excepting(around, tuple(exceptions))
