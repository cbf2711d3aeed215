"""Whether compiled loops are worth their loading. This module does not load them."""

import sys

_LOADING_SECONDS, _CALLING_SECONDS = 0.8, 0.01


def worth_compiling(seconds_without: float) -> bool:
    """Whether compiled code would save time on work that takes this long without it."""
    overhead = _CALLING_SECONDS if "numba" in sys.modules else _LOADING_SECONDS
    return seconds_without > overhead
