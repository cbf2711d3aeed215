"""The values that notation can stand for, and exact arithmetic within limits."""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeAlias, TypeVar

from lozenge.algebra.numbers.exact import Exact
from lozenge.base.errors import LimitError, LozengeError, brief, integer
from lozenge.lattice.recipe import Cut
from lozenge.lattice.region import LatticeRegion

Value: TypeAlias = "Exact | str | range | list[Value] | LatticeRegion | Cut | None"
"""True and False are among the whole numbers, as in Python."""

Entry = TypeVar("Entry")

MAX_DIGITS = 100
_LARGEST = 10**MAX_DIGITS

ARITHMETIC: dict[str, Callable[[Exact, Exact], Exact]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": Fraction,
    "//": operator.floordiv,
    "%": operator.mod,
    "**": lambda base, exponent: Fraction(base) ** as_exponent(exponent),
}
_COMPARISONS: dict[str, Callable[[Exact, Exact], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


def too_many_digits() -> LimitError:
    return LimitError(f"a number is past the limit of {MAX_DIGITS} digits; use a smaller one")


def as_number(value: Exact) -> Exact:
    """It must be within the limit. A whole number becomes an int."""
    if max(abs(value.numerator), value.denominator) > _LARGEST:
        raise too_many_digits()
    return value.numerator if value.denominator == 1 else value


def as_exponent(value: object) -> int:
    exponent = integer(value, "an exponent")
    if abs(exponent) > 400:
        raise LimitError("an exponent is past the limit of 400; use a smaller one")
    return exponent


def arithmetic(left: Exact, sign: str, right: Exact) -> Exact:
    try:
        return as_number(ARITHMETIC[sign](left, right))
    except ZeroDivisionError:
        raise LozengeError("division by zero; change the divisor") from None


def holds(left: Value, sign: str, right: Value) -> bool:
    """The sign is that of a comparison, or "in" or "not in"."""
    if isinstance(left, Exact):
        if sign in _COMPARISONS and isinstance(right, Exact):
            return _COMPARISONS[sign](left, right)
        if sign not in _COMPARISONS and isinstance(right, list | range):
            return left in right if sign == "in" else left not in right
    raise LozengeError(f"cannot compare {brief(left)} {sign} {brief(right)}; use numbers")


def entry_of(entries: Sequence[Entry], index: object) -> Entry:
    """S[i], where the first entry is S[0] and the last is S[-1]."""
    place = integer(index, "an index")
    if not -len(entries) <= place < len(entries):
        cure = f"use 0 to {len(entries) - 1}, or -1 for the last" if entries else "give it one"
        raise LozengeError(f"the list {brief(entries)} has no entry [{brief(place)}]; {cure}")
    return entries[place]


def slice_of(entries: Sequence[Entry], places: Sequence[object]) -> list[Entry]:
    """S[i:j:k]. A place that is left out is None."""
    start, stop, step = (None if one is None else integer(one, "an index") for one in places)
    if step == 0:
        raise LozengeError("the step of a slice cannot be 0; change it")
    return list(entries[start:stop:step])
