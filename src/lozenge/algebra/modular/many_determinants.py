"""The determinants of many sparse matrices with one pattern, all at once, modulo a wide prime."""

import heapq
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.modular.wide import MOST_BITS, inverses, reduced, rough_product, times

_MOST_AT_ONCE = 2048
_FEWEST_AT_ONCE = 32
_ENTRIES_AT_ONCE = 4_000_000


@dataclass(frozen=True)
class _Pivot:
    """The slots of a pivot, of the entries below it and beside it, and of those that it changes."""

    slot: int
    below: Array
    beside: Array
    changed: Array


class Elimination:
    """For matrices with entries at (rows[k], columns[k]), among which is the whole diagonal.

    The pivots are on the diagonal, and the one that changes the fewest entries goes first. Each
    entry has a slot. The given entries have the first slots, and those that are filled in follow.
    """

    def __init__(self, size: int, rows: Array, columns: Array) -> None:
        self.size, self.slots = size, len(rows)
        self._in_row: list[dict[int, int]] = [{} for _ in range(size)]
        self._in_column: list[set[int]] = [set() for _ in range(size)]
        for slot, (i, j) in enumerate(zip(rows.tolist(), columns.tolist(), strict=True)):
            self._in_row[i][j] = slot
            self._in_column[j].add(i)
        self.rounds = self._rounds()
        """No pivot needs the result of another in its own round."""

    def _effort(self, k: int) -> int:
        return (len(self._in_row[k]) - 1) * (len(self._in_column[k]) - 1)

    def _rounds(self) -> list[list[_Pivot]]:
        rounds: dict[int, list[_Pivot]] = defaultdict(list)
        round_of = [0] * self.size
        waiting = sorted((self._effort(k), k) for k in range(self.size))
        while waiting:
            effort, k = heapq.heappop(waiting)
            if not self._in_row[k] or effort != self._effort(k):
                continue
            touched = {*self._in_row[k], *self._in_column[k]} - {k}
            rounds[round_of[k]].append(self._take(k))
            for other in touched:
                round_of[other] = max(round_of[other], round_of[k] + 1)
                heapq.heappush(waiting, (self._effort(other), other))
        return [rounds[number] for number in sorted(rounds)]

    def _take(self, k: int) -> _Pivot:
        """Remove a row and its column from the pattern, and fill in what that changes."""
        beside, self._in_row[k] = self._in_row[k], {}
        slot, lower_rows = beside.pop(k), sorted(self._in_column[k] - {k})
        below, changed = [], []
        for j in beside:
            self._in_column[j].remove(k)
            self._in_column[j].update(lower_rows)
        for i in lower_rows:
            row = self._in_row[i]
            below.append(row.pop(k))
            for j in beside:
                if j not in row:
                    row[j] = self.slots
                    self.slots += 1
                changed.append(row[j])
        parts = (np.array(part, dtype=np.int64) for part in (below, [*beside.values()], changed))
        return _Pivot(slot, *parts)

    @property
    def prime_bits(self) -> int:
        """An entry gains under 2p from each pivot before it is reduced, and must fit in 63 bits."""
        return min(MOST_BITS, 62 - self.size.bit_length())

    @property
    def at_once(self) -> int:
        """How many matrices are best given in one call."""
        return min(max(_ENTRIES_AT_ONCE // self.slots, _FEWEST_AT_ONCE), _MOST_AT_ONCE)

    def seconds(self, matrices: float) -> float:
        products = sum(len(pivot.changed) for pivots in self.rounds for pivot in pivots)
        each_call = 3e-5 * self.size + 2e-4 * len(self.rounds)
        each_matrix = 8e-9 * products + 8e-9 * self.slots + 4e-8 * self.size
        return (matrices / self.at_once + 1) * each_call + matrices * each_matrix

    def determinants(self, entries: Array, p: int) -> Array:
        """`entries` has a row for each entry and a column for each matrix, between -p and p.

        ZeroDivisionError if a pivot is 0.
        """
        number = entries.shape[1]
        work = np.zeros((self.slots, number), dtype=np.int64)
        work[: len(entries)] = entries
        product = np.ones(number, dtype=np.int64)
        for pivots in self.rounds:
            values = reduced(work[[pivot.slot for pivot in pivots]], p)
            inverted = inverses(values.ravel(), p).reshape(values.shape)
            for pivot, value, inverse in zip(pivots, values, inverted, strict=True):
                product = times(product, value, p)
                multiples = times(reduced(work[pivot.below], p), inverse, p)
                taken = rough_product(multiples[:, None], reduced(work[pivot.beside], p), p)
                work[pivot.changed] -= taken.reshape(-1, number)
        return product
