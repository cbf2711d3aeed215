"""Whether a Formula in one parameter is a polynomial in it, and which.

Each factor F(st + c) is a product of the linear factors st + c - j, and so has zeros, or poles, at
t = (j - c) / s for j = 0, 1, ... The formula is a polynomial times the exponential of a quadratic
if these cancel from some point on and leave no pole. The exponential is constant if it has the same
value at three points in a row.
"""

import math
from fractions import Fraction

import numpy as np

from lozenge.algebra.numbers.exact import exact
from lozenge.algebra.symbolic.expression import Expression, Undecided, variable
from lozenge.algebra.symbolic.formula import Formula, Kind
from lozenge.algebra.symbolic.polynomial import Polynomial
from lozenge.base.limits import Cost

_LONGEST_PERIOD = 6  # a multiple of that of every Kind


def _roots(formula: Formula, name: str) -> dict[Fraction, int] | None:
    """The multiplicity of each zero, or None if there are poles or endlessly many zeros."""
    moving = []  # the factors F(slope * t + offset)
    for (kind, argument), exponent in formula.atoms.items():
        if isinstance(argument, Expression):
            slope = argument.coefficient(name)
            if kind != Kind.PLAIN and slope % kind.period:
                raise Undecided
            moving.append((kind, Fraction(slope), Fraction(argument.coefficient()), exponent))
    # Past `settled` every multiplicity is linear on residue classes, so two periods decide it.
    settled = math.ceil(max((abs(c / s) for _, s, c, _ in moving), default=0)) + 1
    reach = settled + 2 * _LONGEST_PERIOD
    # Each root is a multiple of 1 / grain. `times` has a place for each from -reach to reach.
    grain = math.lcm(*(math.lcm((c / s).denominator, s.numerator) for _, s, c, _ in moving))
    Cost(0, 24 * reach * grain).check("this polynomial", "use smaller numbers")
    times = np.zeros(2 * reach * grain + 1, dtype=np.int64)
    for kind, slope, offset, exponent in moving:
        first, stride = int((reach - offset / slope) * grain), int(grain / slope)
        zeros = times[first : first + 1] if kind == Kind.PLAIN else times[first::stride]
        zeros += exponent * kind.multiplicity(np.arange(len(zeros)))
    roots = {Fraction(i, grain) - reach: int(times[i]) for i in np.flatnonzero(times).tolist()}
    return None if any(e < 0 or abs(root) > settled for root, e in roots.items()) else roots


def as_polynomial(formula: Formula, name: str) -> Polynomial | None:
    """The formula's arguments must be linear, and it must hold where the parameter is 0, 1 and 2.

    Raises Undecided if only a residue class of the parameter could be a polynomial, or if
    the formula has a product over an index.
    """
    if 0 in formula.powers:
        return Polynomial(0, variable=name)
    if formula.products:
        raise Undecided
    roots = _roots(formula, name)
    if roots is None:
        return None
    monic = Formula({(Kind.PLAIN, variable(name) - root): e for root, e in roots.items()})
    quotients = [formula.at({name: t}) / monic.at({name: t}) for t in range(3)]
    if len({quotient.factored() for quotient in quotients}) > 1:
        return None
    factors = (((exact(-root), 1), e) for root, e in roots.items())
    return Polynomial(quotients[0].value(), factors, name)
