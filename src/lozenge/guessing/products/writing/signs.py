"""Writing each plain factor so that it is positive, with no needless minus sign before them."""

from collections.abc import Collection, Sequence

from lozenge.algebra.symbolic.expression import Amount, Expression, number_of, substituted
from lozenge.algebra.symbolic.formula import Formula, Kind, plain, power
from lozenge.families.points import Point


def signs_of(amount: Amount, names: Sequence[str], points: Collection[Point]) -> frozenset[int]:
    """Those of 1 and -1 that it has at these points."""
    values = (number_of(substituted(amount, dict(zip(names, p, strict=True)))) for p in points)
    return frozenset(1 if value > 0 else -1 for value in values if value)


def plain_factors(formula: Formula) -> dict[Expression, int]:
    """Those with a parameter, and their exponents."""
    return {
        argument: exponent
        for (kind, argument), exponent in formula.atoms.items()
        if kind == Kind.PLAIN and isinstance(argument, Expression)
    }


def negated(formula: Formula) -> Formula:
    sign = formula.powers.get(-1, 0)
    if isinstance(sign, Expression):
        return formula * power(-1, 1)
    return formula * power(-1, (sign + 1) % 2 - sign)


def _turned(formula: Formula, argument: Expression, exponent: int) -> Formula:
    """The same number, with this factor written the other way round."""
    turned = formula * (plain(-argument) / plain(argument)) ** exponent
    return negated(turned) if exponent % 2 else turned


def upright(formula: Formula, names: Sequence[str], points: Collection[Point]) -> Formula:
    """The same, with b - a in place of each factor a - b that is negative at these points.

    If a minus sign is left, it goes into a factor that changes its sign anyway.
    """
    changing = []
    for argument, exponent in plain_factors(formula).items():
        signs = signs_of(argument, names, points)
        if signs == {-1}:
            formula = _turned(formula, argument, exponent)
        elif len(signs) == 2 and exponent % 2:
            changing.append(argument)
    if changing and formula.powers.get(-1) == 1:
        exponent = plain_factors(formula).get(changing[0], 0)
        return _turned(formula, changing[0], exponent)
    return formula
