"""A chamber that has equations, such as j = k, as a family in the parameters that stay free."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from lozenge.algebra.numbers.exact import Exact
from lozenge.families.lines import Lines, Position
from lozenge.families.points import Point, residue_of
from lozenge.families.solving.polyhedra import (
    Constraint,
    Inequality,
    Polyhedron,
    congruence,
    reduced,
)
from lozenge.families.solving.solver import Solver
from lozenge.guessing.chambers import ChamberMembers
from lozenge.guessing.jobs import Job
from lozenge.guessing.members import Members
from lozenge.guessing.products.clause import Clause
from lozenge.guessing.valuations import Number


class Substituted(Members):
    """The members of a chamber, without the parameter on `axis`. An equation gives that one."""

    def __init__(self, chamber: ChamberMembers, equation: Inequality, axis: int) -> None:
        names = chamber.names[:axis] + chamber.names[axis + 1 :]
        super().__init__(
            names,
            lambda point: chamber.build(self.lifted(point)),
            chamber.clock,
            chamber.method,
            chamber.q,
            chamber.notation,
        )
        self.chamber, self.axis = chamber, axis
        sign = equation.slopes[axis]
        others = equation.slopes[:axis] + equation.slopes[axis + 1 :]
        self.value = (*(-sign * slope for slope in others), sign * equation.least)
        """Of that parameter: its slope in each of the others, and last its constant."""

    def lifted(self, point: Point) -> Point:
        value = sum(c * v for c, v in zip(self.value, (*point, 1), strict=True))
        return (*point[: self.axis], value, *point[self.axis :])

    def lifted_clause(self, clause: Clause) -> Clause:
        residues = (residue_of(self.lifted(one), clause.modulus) for one in clause.residues)
        return replace(clause, residues=frozenset(residues))

    def number(self, point: Point, job: Job | None = None) -> Number | None:
        number = self.chamber.number(self.lifted(point), job)
        if number is not None:
            self.known[point] = number
        return number

    def _form(self, form: Sequence[Exact]) -> Position:
        """Each is its slopes, and last its constant."""
        others = zip([*form[: self.axis], *form[self.axis + 1 :]], self.value, strict=True)
        return tuple(Fraction(own + form[self.axis] * slope) for own, slope in others)

    def _constraint(self, one: Constraint) -> Constraint:
        *slopes, constant = map(int, self._form([*one.slopes, 0]))
        if isinstance(one, Inequality):
            return reduced(tuple(slopes), one.least - constant)
        return congruence(tuple(slopes), one.residue - constant, one.modulus)

    def as_chamber(self) -> ChamberMembers:
        parts = []
        for part in self.chamber.parts:
            constraints = map(self._constraint, part.constraints)
            parts.append(Polyhedron().cut(one for one in constraints if any(one.slopes)))
        lines: list[Lines] | None = self.chamber.lines and [
            [sorted(set(map(self._form, parallel))) for parallel in of_region]
            for of_region in self.chamber.lines
        ]
        return ChamberMembers(self, Solver(self.names, self.clock.check), parts, lines)


def _substituted(chamber: ChamberMembers) -> Substituted | None:
    """Without a parameter that an equation gives as a whole form in the others.

    It is best if that form is never negative, as the others then have no bound to meet.
    """
    equations = [
        bound
        for bound in chamber.parts[0].inequalities
        if all(
            chamber.solver.implies(part, half)
            for part in chamber.parts
            for half in (bound.reverse, bound)
        )
    ]
    options = [
        Substituted(chamber, equation, axis)
        for equation in equations
        for axis, slope in enumerate(equation.slopes)
        if abs(slope) == 1 and len(chamber.names) > 1
    ]
    return max(options, key=lambda one: (min(one.value) >= 0, one.axis), default=None)


def in_free_parameters(chamber: ChamberMembers) -> tuple[ChamberMembers, list[Substituted]]:
    """The same members; and the substitutions that lead back from them, in that order."""
    steps: list[Substituted] = []
    while step := _substituted(chamber):
        steps.insert(0, step)
        chamber = step.as_chamber()
    return chamber, steps
