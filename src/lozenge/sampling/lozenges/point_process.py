"""An exact draw from a determinantal point process whose kernel is known in balls."""

import numpy as np
from flint import arb, ctx

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.balls import as_array, as_matrix
from lozenge.counting.paths.elimination import Imprecise
from lozenge.sampling.randomness import Source

_SMALLEST_TO_HALVE = 16  # below this, FLINT's speed does not repay converting the matrices


def _one_by_one(kernel: Array, source: Source, first: int) -> list[bool]:
    taken: list[bool] = []
    bits = ctx.prec // 2
    while len(kernel):
        chance, uniform = kernel[0, 0], source.under(first + len(taken)).bits(bits)
        scaled = chance * (1 << bits)
        if not (scaled > uniform + 1 or scaled < uniform):
            raise Imprecise
        taken.append(bool(scaled > uniform))
        pivot = chance if taken[-1] else chance - 1
        kernel = kernel[1:, 1:] - np.outer(kernel[1:, 0] / pivot, kernel[0, 1:])
    return taken


def draw_points(kernel: Array, source: Source, first: int = 0) -> list[bool]:
    """Whether each point is taken, given those before it.

    Each is decided by a uniform number of its own, so the outcome depends on `source` alone,
    whatever precision it took to be certain. The kernel given the first half is a Schur complement.
    """
    if len(kernel) < _SMALLEST_TO_HALVE:
        return _one_by_one(kernel, source, first)
    half = len(kernel) // 2
    taken = draw_points(kernel[:half, :half], source, first)
    decided = as_matrix(kernel[:half, :half])
    for i in range(half):
        if not taken[i]:
            decided[i, i] -= arb(1)
    solved = decided.solve(as_matrix(kernel[:half, half:]), nonstop=True)
    rest = as_matrix(kernel[half:, half:]) - as_matrix(kernel[half:, :half]) * solved
    return taken + draw_points(as_array(rest), source, first + half)
