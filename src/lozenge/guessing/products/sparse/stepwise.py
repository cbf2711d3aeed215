"""Stepwise regression: the few columns of a matrix that best explain a vector."""

import numpy as np

from lozenge.algebra.arrays import Array

# In units of the variance that is left. On eight families, twice or half these needed more counts.
_GAIN_TO_ENTER, _LOSS_TO_STAY = 11.0, 8.0
_ROUNDING = 1e-9  # of a squared length that began as 1
_DEPENDENT = 1e-7


def _sweep(gram: Array, pivot: int) -> None:
    """Take a column into the regression, or out of it. Its diagonal is negative while it is in."""
    column, size = gram[pivot].copy(), gram[pivot, pivot]
    gram -= np.outer(column, column / size)
    gram[pivot] = gram[:, pivot] = column / abs(size)
    gram[pivot, pivot] = -1 / size


def stepwise(
    columns: Array, wanted: Array, kept: int, merits: Array, freedom: int, most: int
) -> Array:
    """The places of some rows of `columns`. The first `kept` start in, and none enters past `most`.

    One enters if it explains more than chance would, and leaves once others have made it needless.
    Its gain is multiplied by its merit. `freedom` is the number of independent equations.
    """
    joined = np.vstack([columns, wanted])
    gram = joined @ joined.T
    lengths = np.sqrt(np.maximum(gram.diagonal(), _ROUNDING))
    gram /= np.outer(lengths, lengths)
    is_in = np.zeros(len(columns), dtype=bool)
    for place in range(kept):
        if gram[place, place] > _DEPENDENT:
            _sweep(gram, place)
            is_in[place] = True
    for _ in range(kept + 2 * most):
        sizes = np.abs(gram.diagonal()[:-1])
        changes = gram[-1, :-1] ** 2 / np.maximum(sizes, _DEPENDENT)
        variance = max(gram[-1, -1], _ROUNDING) / max(freedom - is_in.sum(), 1)
        losses = np.where(is_in, changes, np.inf)
        gains = np.where(is_in | (sizes <= _DEPENDENT), 0, changes * merits)
        if losses.min() < _LOSS_TO_STAY * variance:
            place = int(losses.argmin())
        elif gains.max() > _GAIN_TO_ENTER * variance and is_in.sum() < most:
            place = int(gains.argmax())
        else:
            break
        _sweep(gram, place)
        is_in[place] = not is_in[place]
    return np.flatnonzero(is_in)
