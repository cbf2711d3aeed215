"""Sets of cells (x, y) whose bounds are linear in the parameters.

On both lattices a cell is any pair of whole numbers, and each bound has x with coefficient 1, 0 or
-1. So x can be eliminated exactly, by Fourier and Motzkin's pairing of lower and upper bounds.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NamedTuple

from lozenge.algebra.symbolic.expression import Amount


class Bound(NamedTuple):
    """across * x + up * y >= least. All three are whole numbers at every member."""

    across: int
    up: int
    least: Amount

    @property
    def negation(self) -> "Bound":
        return Bound(-self.across, -self.up, 1 - self.least)


Convex = tuple[Bound, ...]
"""The cells that meet all these bounds."""


class Cover(NamedTuple):
    """The cells for which the signs of the sets that hold them add up to `least` or more."""

    sets: tuple[tuple[int, Convex], ...]
    least: int = 1


def has_a_cell(bounds: Iterable[Bound], floor: Callable[[Amount], Amount]) -> list[Amount]:
    """Forms in the parameters, none of which is negative just if some cell meets the bounds."""
    bounds = list(bounds)
    rows = [(b.up, b.least) for b in bounds if not b.across]
    rows += [
        (left.up + right.up, left.least + right.least)
        for left in bounds
        for right in bounds
        if (left.across, right.across) == (1, -1)
    ]
    forms = [-least for up, least in rows if not up]
    for below, low in rows:
        for above, high in rows:
            if not below > 0 > above:
                continue
            top, bottom = high * Fraction(1, above), low * Fraction(1, below)
            # A whole y lies between the two if one is whole. Otherwise one has to be rounded.
            forms.append((top if 1 in (below, -above) else floor(top)) - bottom)
    return forms
