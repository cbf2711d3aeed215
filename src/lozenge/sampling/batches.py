"""The limit on how many samples are drawn at once."""

from lozenge.base.errors import brief
from lozenge.base.limits import Cost

_SECONDS_FOR_A_SAMPLE, _SECONDS_FOR_A_TILE = 1e-4, 1e-7
_BEYOND_ANY_MACHINE = 10**18


def check_number(n: int, tiles: int) -> None:
    """Refuse n samples if even the least that they can cost is past the limits.

    A sampler's own estimate includes work that is done only once, so n times that is too much.
    """
    if n > 1:
        many = min(n, _BEYOND_ANY_MACHINE)
        seconds = many * (_SECONDS_FOR_A_SAMPLE + _SECONDS_FOR_A_TILE * tiles)
        Cost(seconds).check(f"drawing {brief(n)} samples", "ask for fewer")
