"""Carrying a formula over to a chamber whose regions have the same shape, with other lengths.

In hexagon(min(a,b),c,c), the chamber b < a has the regions of the chamber a <= b, with b for a.
The result is only an offer, which is tested like any other formula.
"""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq_mat

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.symbolic.expression import Amount, linear, substituted, terms_of, variable
from lozenge.algebra.symbolic.formula import Formula, Kind
from lozenge.families.shapes.polygons import HalfPlane
from lozenge.families.shapes.shape import Shape
from lozenge.families.solving.polyhedra import (
    Inequality,
    Polyhedron,
    congruence,
    reduced,
    whole_form,
)
from lozenge.families.solving.solver import Solver
from lozenge.guessing.products.clause import Clause


def _outline(shapes: Sequence[Shape]) -> list[object]:
    """All but the places of their sides."""
    return [
        [(sign, [side.normal for side in polygon]) for polygon, sign in shape.inside.items()]
        for shape in shapes
    ]


def _sides(shapes: Sequence[Shape]) -> list[tuple[int, HalfPlane]]:
    """Each with the number of its shape."""
    return [(i, side) for i, one in enumerate(shapes) for part in one.inside for side in part]


class Substitution(NamedTuple):
    """A form for each parameter. It `is_exact` if it puts every side right, and not only some."""

    forms: dict[str, Amount]
    is_exact: bool

    def leads_into(self, solver: Solver, part: Polyhedron, target: Polyhedron) -> bool:
        """Whether it takes every point of one polyhedron to a point of the other."""
        names = solver.names
        if any(whole_form(form, names)[2] > 1 for form in self.forms.values()):
            return False
        for one in target.constraints:
            slopes, constant, _ = whole_form(
                substituted(linear(names, one.slopes), self.forms), names
            )
            image = (
                reduced(slopes, one.least - constant)
                if isinstance(one, Inequality)
                else congruence(slopes, one.residue - constant, one.modulus)
            )
            if not solver.implies(part, image):
                return False
        return True


def substitution(
    known: Sequence[Shape], other: Sequence[Shape], names: Sequence[str]
) -> Substitution | None:
    """The one that takes the known shapes to the others, each up to a shift.

    If there is none, one that puts some sides right. The two may still agree in a thin part.
    """
    if _outline(known) != _outline(other):
        return None
    monomials, shifts = [*((name,) for name in names), ()], 2 * len(known)
    # The unknowns are the shift of each shape, and the change of each parameter.
    rows: list[list[Exact]] = []
    equations: list[list[Exact]] = []
    independent = []
    for (i, side), (_, moved) in zip(_sides(known), _sides(other), strict=True):
        slopes = (terms_of(side.offset).get(monomial, 0) for monomial in monomials[:-1])
        row = [*[0] * (2 * i), *side.normal, *[0] * (shifts - 2 * i - 2), *slopes]
        equations.append(row + [terms_of(moved.offset - side.offset).get(m, 0) for m in monomials])
        if _matrix([*rows, row]).rank() > len(rows):
            rows.append(row)
            independent.append(equations[-1])
    if not rows:
        return None
    forms: dict[str, Amount] = {name: variable(name) for name in names}
    for solved in _matrix(independent).rref()[0].tolist():
        unknown = next(i for i, entry in enumerate(solved) if entry) - shifts
        *slopes_of_change, constant = map(exact, solved[shifts + len(names) :])
        if unknown >= 0:
            forms[names[unknown]] += linear(names, slopes_of_change, constant)
    return Substitution(forms, _matrix(equations).rank() == len(rows))


def _matrix(rows: Sequence[Sequence[Exact]]) -> fmpq_mat:
    return fmpq_mat([list(map(to_fmpq, row)) for row in rows])


def _without_ones(formula: Formula) -> Formula:
    """Such as H(0) and 1!, which a substitution may leave."""
    atoms = {
        (kind, argument): exponent
        for (kind, argument), exponent in formula.atoms.items()
        if not (argument == 1 or (argument == 0 and kind != Kind.PLAIN))
    }
    return Formula(atoms, formula.powers)


def transferred(
    clauses: Sequence[Clause], forms: dict[str, Amount], names: Sequence[str]
) -> list[Clause]:
    """With those forms for the parameters. A class of parities goes to the clause of its image."""
    modulus, moved = clauses[0].modulus, []
    images = {}
    for residue in itertools.product(range(modulus), repeat=len(names)):
        values = dict(zip(names, residue, strict=True))
        images[residue] = tuple(substituted(forms[name], values) % modulus for name in names)
    for clause in clauses:
        residues = frozenset(r for r, image in images.items() if image in clause.residues)
        if modulus == 1 or residues:
            formula = _without_ones(clause.formula.at(forms))
            moved.append(replace(clause, formula=formula, residues=residues or clause.residues))
    return moved
