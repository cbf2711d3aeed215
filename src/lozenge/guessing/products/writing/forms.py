"""The short and complete ways to write a product that has been fitted."""

from collections.abc import Sequence

import numpy as np

from lozenge.algebra.symbolic.expression import Expression
from lozenge.algebra.symbolic.formula import Formula
from lozenge.algebra.symbolic.formula_text import formula_text
from lozenge.families.points import Point
from lozenge.guessing.clock import Clock
from lozenge.guessing.products.residue_class import ResidueClass
from lozenge.guessing.products.writing.completing import completed, completed_by_polynomial
from lozenge.guessing.products.writing.shortening import WEIGHTINGS, WITHOUT_CONSTANTS, shortened


def length_of(formula: Formula, names: Sequence[str]) -> int:
    return len(formula_text(formula, names))


def _has_varying_power(formula: Formula) -> bool:
    return any(isinstance(exponent, Expression) for exponent in formula.powers.values())


def written_out(
    group: ResidueClass, rough: Formula, corner: Point, polynomial: bool, clock: Clock
) -> list[Formula]:
    """The shortest comes first. With `polynomial` the product may lack one as a factor."""
    data = group.data
    points = np.array([corner, *data.numbers])

    def lowest(direction: Expression) -> int:
        return int((points @ [int(direction.coefficient(name)) for name in data.names]).min())

    def length(formula: Formula) -> int:
        return length_of(formula, data.names)

    shorts = dict.fromkeys(shortened(rough, lowest, w, data.q, clock) for w in WEIGHTINGS)
    if polynomial:  # finding it is too slow to repeat for each form
        found = completed_by_polynomial(group, min(shorts, key=length), clock)
        return [found] if found else []
    forms = [form for short in shorts if (form := completed(data, short, clock))]
    if not forms and rough not in shorts and (form := completed(data, rough, clock)):
        return [form]  # shortening has brought in a power of 2 that depends on parity
    if forms and _has_varying_power(min(forms, key=length)):
        other = shortened(rough, lowest, WITHOUT_CONSTANTS, data.q, clock)
        if other not in shorts and (form := completed(data, other, clock)):
            forms.append(form)
    return sorted(dict.fromkeys(forms), key=length)
