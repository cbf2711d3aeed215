"""The NumPy arrays that every layer passes around."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lozenge.base.errors import LimitError
from lozenge.base.limits import MAX_TRIANGLES

Array = np.ndarray[Any, np.dtype[Any]]


def progressions(starts: Array, counts: Array, step: int = 1) -> Array:
    """The arithmetic progressions of these starts and lengths, end to end."""
    total = int(counts.sum())
    if total > MAX_TRIANGLES:
        raise LimitError(
            f"this would list {total:,} triangles or factors one by one, past the limit of "
            f"{MAX_TRIANGLES:,}; use a smaller region"
        )
    before = np.cumsum(counts) - counts
    return np.asarray(np.repeat(starts - step * before, counts) + step * np.arange(total))


def objects(values: Sequence[object]) -> Array:
    """A one-dimensional array of these very objects, even if they are sequences."""
    return np.fromiter(values, dtype=object, count=len(values))
