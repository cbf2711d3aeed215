"""Exact numbers that print at any size, in time that is nearly linear in their length."""

import math
import numbers
import re
from decimal import MAX_EMAX, MIN_EMIN, ROUND_05UP, Context, Decimal
from fractions import Fraction
from typing import NamedTuple, cast

from flint import fmpq, fmpz

from lozenge.base.errors import LozengeError, brief, warn

Exact = int | Fraction
RationalLike = Exact | float | Decimal | str
"""What `rational` reads."""

_RATIONAL = re.compile(r"([+-]?)([0-9]+)(?:\s*/\s*([0-9]+))?")
_DECIMAL = re.compile(r"[+-]?([0-9]{1,400}\.?[0-9]{0,400}|\.[0-9]{1,400})([eE][+-]?[0-9]{1,3})?")

# A float of more than 13 digits was computed, not typed. It is taken for a fraction if it is within
# two roundings of a simple one. Only about one such float in 5,000 is that near by chance, and it
# then moves by no more than its own rounding.
_MOST_TYPED_DIGITS = 13
_ROUNDINGS = 2
_SIMPLE_PRODUCT = 10**12  # of the numerator and the denominator
_SIMPLE_NUMERATOR = 10**6


class Integer(int):
    """An `int` that FLINT prints, so that the interpreter's 4,300-digit limit does not apply."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(fmpz(self))

    def __format__(self, spec: str) -> str:
        if not spec:
            return repr(self)
        if self.bit_length() < 1000 or spec[-1] in "boxX":
            return super().__format__(spec)
        return format(Decimal(repr(self)), spec.removesuffix("d"))


class Rational(Fraction):
    """A `Fraction` that prints at any size."""

    __slots__ = ()

    def __str__(self) -> str:
        return f"{fmpz(self.numerator)}/{fmpz(self.denominator)}"

    def __repr__(self) -> str:
        return f"Fraction({fmpz(self.numerator)}, {fmpz(self.denominator)})"

    def __format__(self, spec: str, /) -> str:
        """From Python 3.12 on, `Fraction` formats itself, through ints that refuse to be long."""
        if not spec:
            return str(self)
        if max(abs(self.numerator), self.denominator).bit_length() < 1000:
            return super().__format__(spec)
        if spec[-1] not in "eEfFgG%":
            return format(str(self), spec)
        top, bottom = (Decimal(str(fmpz(part))) for part in self.as_integer_ratio())
        # Enough digits for the whole part and the places asked for, so that it rounds only once.
        places = max(map(int, re.findall("[0-9]+", spec)), default=6)
        digits = max(top.adjusted() - bottom.adjusted(), 0) + places + 10
        context = Context(digits, ROUND_05UP, MIN_EMIN, MAX_EMAX)
        return format(context.divide(top, bottom), spec)


class _LowestTerms(NamedTuple):
    """`Fraction` copies any registered rational as it is, and so skips its quadratic gcd."""

    numerator: int
    denominator: int


numbers.Rational.register(_LowestTerms)


def exact(value: Exact | fmpz | fmpq) -> Exact:
    """`value` as an int if it is whole and as a Fraction if not; either prints at any size."""
    if isinstance(value, int | fmpz):
        return Integer(value)
    if value.denominator == 1:
        return Integer(value.numerator)
    return Rational(cast(Fraction, _LowestTerms(int(value.numerator), int(value.denominator))))


def to_fmpq(value: Exact) -> fmpq:
    """`value` as a FLINT rational."""
    return fmpq(value.numerator, value.denominator)


def _could_be_typed(value: float) -> bool:
    return not math.isfinite(value) or float(f"{value:.{_MOST_TYPED_DIGITS}g}") == value


def rounded_fraction(value: float) -> Fraction | None:
    """The simple fraction that a float is plainly a rounding of, as 0.3333333333333333 is of 1/3.

    None for a float that a person might have typed, such as 0.98, and for one that is near no
    simple fraction, such as the square root of 2.
    """
    if _could_be_typed(value):
        return None
    binary = Fraction(value)
    if abs(binary.numerator) <= _SIMPLE_NUMERATOR:  # as for 2**-70, which no rounding touched
        return binary
    # The convergents of its continued fraction, from the simplest on.
    rest = binary
    top, old_top = 1, 0
    bottom, old_bottom = 0, 1
    while True:
        whole, part = divmod(rest, 1)
        top, old_top = whole * top + old_top, top
        bottom, old_bottom = whole * bottom + old_bottom, bottom
        if abs(top) * bottom > _SIMPLE_PRODUCT:
            return None
        if abs(Fraction(top, bottom) - binary) <= _ROUNDINGS * math.ulp(value):
            return Fraction(top, bottom)
        rest = 1 / Fraction(part)


def note_if_rounded(value: float) -> None:
    """Warn that a float which is no simple fraction, and which nobody typed, is taken as exact."""
    if not _could_be_typed(value):
        warn(
            f"{float(value)!r} looks like a rounded number, and is taken as exactly that decimal, "
            "so the result is exact only for that; give a fraction to choose the value"
        )


def printed_float(text: str) -> float | None:
    """The float that a decimal is, if it is written as programs print floats."""
    nearest = float(text)
    if not math.isfinite(nearest):
        return None
    spellings = repr(nearest), f"{nearest:.17g}", f"{nearest:.18e}"  # the last is NumPy's savetxt
    return nearest if Fraction(text) in map(Fraction, spellings) else None


def decimal_or_fraction(text: str) -> Fraction:
    """A decimal as it is written, unless it is how a program prints a rounded fraction."""
    nearest = printed_float(text)
    meant = None if nearest is None else rounded_fraction(nearest)
    return meant or Fraction(text)


def rational(value: object, name: str) -> Fraction:
    """Read an exact number: an int, a Fraction, "3/2", or a decimal taken as it is written.

    A float that is plainly a rounded fraction is that fraction. Any other long one gets a warning.
    """
    if isinstance(value, float):
        if meant := rounded_fraction(value):
            return meant
        note_if_rounded(value)
    if isinstance(value, numbers.Rational | fmpz | fmpq) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | float | Decimal):
        text = str(value).strip().replace("\N{MINUS SIGN}", "-")
        if match := _RATIONAL.fullmatch(text):
            top, bottom = int(fmpz(match[2])), int(fmpz(match[3] or "1"))
            if bottom:
                return Fraction(-top if match[1] == "-" else top, bottom)
        elif _DECIMAL.fullmatch(text):
            return Fraction(text)
    raise LozengeError(f"{name} must be a number such as 3, 1/2 or 0.25, not {brief(value)}")


def shorten(text: str, keep: int = 24) -> str:
    """A long decimal number as its two ends and its length."""
    if "/" in text:
        return "/".join(shorten(part, keep) for part in text.split("/"))
    if len(text) <= 3 * keep:
        return text
    return f"{text[:keep]}...{text[-keep:]} ({len(text):,} digits)"
