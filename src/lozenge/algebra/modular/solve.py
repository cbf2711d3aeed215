"""Small whole solutions of a large linear system, found modulo a prime in floating point.

The elimination goes by panels of columns, so that nearly all its work is matrix products. The prime
is so small that those are exact in doubles with no reduction between panels. The answer is only a
candidate, which its user must confirm.
"""

from collections.abc import Callable

import numpy as np
from flint import nmod_mat

from lozenge.algebra.arrays import Array

_PRIME = 32749
_PANEL = 48
_EQUATIONS_AT_ONCE = 256
_SPARE_ROWS = 20  # so many more random combinations than columns keep the rank, but for 2^-20


def _reduced(values: Array) -> Array:
    return np.asarray(values - _PRIME * np.rint(values / _PRIME))


def _echelon(panel: Array) -> tuple[list[int], Array]:
    """The pivot columns, and the combinations of the rows that make them unit vectors.

    Those use only the last rows that are independent.
    """
    rows, width = panel.shape
    joined = np.hstack([panel, np.eye(rows)]).astype(np.int64) % _PRIME
    entries = nmod_mat(joined.tolist(), _PRIME).rref()[0].entries()
    echelon = np.fromiter(map(int, entries), np.int64).reshape(joined.shape)
    pivots = [column for column in (echelon != 0).argmax(axis=1).tolist() if column < width]
    return pivots, echelon[: len(pivots), width:].astype(float)


def solve(matrix: Array, wanted: Array, tick: Callable[[], None]) -> Array | None:
    """An x with matrix x = wanted, or None. A column that earlier ones span gets 0.

    `tick` is called between blocks of the work, and may raise to stop the work.
    """
    size, done = matrix.shape[1], []
    # Random sums of the equations say as much as they do, and any few of them are independent.
    random, work = np.random.default_rng(0), np.zeros((size + _SPARE_ROWS, size + 1))
    for start in range(0, len(matrix), _EQUATIONS_AT_ONCE):
        tick()
        block = slice(start, start + _EQUATIONS_AT_ONCE)
        equations = _reduced(np.column_stack([matrix[block], wanted[block]]).astype(float))
        signs = random.integers(0, 2, (len(work), len(equations)), np.int8)
        work += (2.0 * signs - 1) @ equations
    work = _reduced(work)
    for start in range(0, size, _PANEL):
        tick()
        width = min(_PANEL, size - start)
        top = _reduced(work[: width + _SPARE_ROWS][::-1])
        pivots, combinations = _echelon(top[:, :width])
        solved = _reduced(combinations @ top[:, width:])
        done.append((start + np.array(pivots, dtype=np.int64), start + width, solved))
        multiples, work = _reduced(work[len(pivots) :, pivots]), work[len(pivots) :, width:]
        work -= multiples @ solved
    if np.any(_reduced(work)):
        return None
    solution = np.zeros(matrix.shape[1])
    for columns, after, rows in reversed(done):
        solution[columns] = _reduced(rows[:, -1] - rows[:, :-1] @ solution[after:])
    return solution.astype(np.int64)
