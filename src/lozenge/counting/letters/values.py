"""`Lettered`: a polynomial that stands where notation has a number, and is to be a weight."""

import math
from fractions import Fraction
from typing import NoReturn

from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.symbolic.expression import Amount, Expression, degree_of, names_in, terms_of
from lozenge.base.errors import LimitError, LozengeError, brief, integer

_HIGHEST_DEGREE = 1000
_MOST_TERMS = 10_000


class Lettered:
    """It has no truth and no equality, so no choice in the notation can depend on a letter."""

    def __init__(self, polynomial: Expression) -> None:
        self.polynomial = polynomial

    def _refuse(self, *_: object) -> NoReturn:
        raise _needs_a_value(f"a condition depends on {brief(self)}", self.polynomial)

    __bool__ = __eq__ = _refuse

    def __repr__(self) -> str:
        return repr(self.polynomial)


def _needs_a_value(cause: str, amount: Amount) -> LozengeError:
    name = min(names_in(amount))
    return LozengeError(f"{cause}; give {name} a value, as in {name}=3")


def refuse_letters(value: object, taker: str) -> None:
    """In a value, or anywhere in a list of them."""
    if isinstance(value, Lettered):
        raise _needs_a_value(f"{taker} takes numbers, not {brief(value)}", value.polynomial)
    for entry in value if isinstance(value, list) else ():
        refuse_letters(entry, taker)


def _check_size(degree: int, terms: int, letters: int) -> None:
    """`terms` is a bound on their number."""
    if degree > _HIGHEST_DEGREE or min(terms, math.comb(degree + letters, letters)) > _MOST_TERMS:
        raise LimitError(
            f"a weight is past the limit of degree {_HIGHEST_DEGREE:,} or {_MOST_TERMS:,} terms; "
            "use a new letter for it"
        )


def _product(left: Amount, right: Amount) -> Amount:
    terms = len(terms_of(left)) * len(terms_of(right))
    _check_size(degree_of(left) + degree_of(right), terms, len(names_in(left) | names_in(right)))
    return left * right


def _power(base: Expression, exponent: int) -> Amount:
    if exponent < 0:
        raise _divides_by(base)
    _check_size(base.degree * exponent, 1, 1)
    terms = math.comb(len(base.terms) + exponent - 1, exponent)
    _check_size(base.degree * exponent, terms, len(names_in(base)))
    return Expression(base.variables, base.polynomial**exponent) if exponent else 1


def _divides_by(divisor: Expression) -> LozengeError:
    return LozengeError(
        f"a weight divides by {brief(divisor)}, so it is not a polynomial; multiply all weights of "
        "its kind by that, or use a new letter for the quotient"
    )


def _worked_out(left: Amount, sign: str, right: Amount) -> Amount:
    if sign in ("+", "-"):
        return left + right if sign == "+" else left - right
    if sign == "*":
        return _product(left, right)
    if sign == "/":
        if isinstance(right, Expression):
            raise _divides_by(right)
        if right == 0:
            raise LozengeError("division by zero; change the divisor")
        return left * (1 / Fraction(right))
    if sign == "**" and isinstance(left, Expression) and not isinstance(right, Expression):
        return _power(left, integer(right, "an exponent"))
    what = "a letter in an exponent" if sign == "**" else f"{sign} with a letter"
    culprit = right if isinstance(right, Expression) else left
    raise _needs_a_value(f"{what} does not give a polynomial", culprit)


def with_letters(left: object, sign: str, right: object) -> Lettered | Exact | None:
    """Arithmetic between numbers and polynomials. None unless there is a polynomial among them."""
    if sign == "*" and (isinstance(left, list) or isinstance(right, list)):
        refuse_letters(right if isinstance(left, list) else left, "repeating a list")
    if not (isinstance(left, Lettered | Exact) and isinstance(right, Lettered | Exact)):
        return None
    if not (isinstance(left, Lettered) or isinstance(right, Lettered)):
        return None
    one, other = (part.polynomial if isinstance(part, Lettered) else part for part in (left, right))
    result = _worked_out(one, sign, other)
    return Lettered(result) if isinstance(result, Expression) else result
