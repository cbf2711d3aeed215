"""Ball arithmetic: decimals whose every digit is certain."""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

from flint import arb, arb_mat, ctx

from lozenge.algebra.arrays import Array, objects

DIGITS = 15

_PRECISION = threading.RLock()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """FLINT's precision is one setting for the whole process, so threads take turns with it."""
    with _PRECISION, ctx.workprec(bits):
        yield


def bounds(ball: arb) -> tuple[Fraction, Fraction]:
    """The two ends of a finite ball, exactly."""

    def fraction(point: arb) -> Fraction:
        mantissa, exponent = point.man_exp()
        return int(mantissa) * Fraction(2) ** int(exponent)

    middle, radius = fraction(ball.mid()), fraction(ball.rad())
    return middle - radius, middle + radius


def certain_decimal(compute: Callable[[], arb], precision: int = 128) -> Decimal:
    """What `compute` encloses, correctly rounded to DIGITS significant digits.

    The working precision doubles until both ends of the ball round alike.
    """
    rounding = Context(prec=DIGITS, rounding=ROUND_HALF_EVEN)
    while True:
        with working_precision(precision):
            ball = compute()
        if ball.is_finite():
            low, high = (rounding.divide(end.numerator, end.denominator) for end in bounds(ball))
            if low == high:
                return low
        precision *= 2


MINUS_INFINITY = Decimal(-math.inf)


def log_text(logarithm: Decimal) -> str:
    return f"{logarithm:f}" if logarithm.is_finite() else "-inf"


def as_array(matrix: arb_mat) -> Array:
    return objects(matrix.entries()).reshape(matrix.nrows(), matrix.ncols())


def as_matrix(array: Array) -> arb_mat:
    return arb_mat(len(array), array.shape[1], array.ravel().tolist())
