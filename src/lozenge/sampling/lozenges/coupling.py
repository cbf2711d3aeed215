"""Propp and Wilson's coupling from the past, for any monotone chain."""

from collections.abc import Callable

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.progress import Step

Advance = Callable[[Array, int, int], None]
"""advance(chains, first, last) applies to each chain the sweeps at times -first, ..., -last - 1."""


def from_the_past(extremes: Array, advance: Advance, sweeps: int, batch: int, step: Step) -> Array:
    """The state at time 0 of a chain that has run for ever.

    `extremes` holds the lowest and the highest state. They start further and further back, with
    the same randomness at the same times, until they meet. The first try goes back `sweeps`, which
    affects only the running time: any start from which they meet gives the same state. So if they
    meet very early, a later start is tried, once. Python regains control, for Ctrl-C, every
    `batch` sweeps.
    """
    may_start_later = True
    while True:
        chains, next_try = extremes.copy(), 2 * sweeps
        for first in range(sweeps, 0, -batch):
            advance(chains, first, max(first - batch, 0))
            step(f"{first:,} of {sweeps:,} sweeps back")
            if len(chains) == 2 and np.array_equal(chains[0], chains[1]):
                took = sweeps - first + batch
                if may_start_later and first > 3 * took:
                    next_try = 3 * took // 2
                    break
                chains = chains[:1]
        if len(chains) == 1:
            return np.asarray(chains[0])
        sweeps, may_start_later = next_try, False
