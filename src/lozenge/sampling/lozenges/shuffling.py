"""Shuffling: a tiling of hexagon(a,b,c), uniform or by volume, in time proportional to abc.

The tiling is a family of N paths of T steps, S of them to the right. One shuffle turns a random
family for S into one for S + 1, and there is only one family for S = 0.

A. Borodin and V. Gorin, "Shuffling algorithm for boxed plane partitions"; with E. Rains,
"q-distributions on boxed plane partitions".
"""

import itertools
from fractions import Fraction

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.jit import compiled
from lozenge.base.progress import Step
from lozenge.base.threads import in_threads, threads
from lozenge.sampling.lozenges.blocks import (
    IN_DOUBT,
    draw_exactly,
    draw_plain,
    draw_tilted,
    q_integers,
)
from lozenge.sampling.randomness import Source
from lozenge.sampling.words import word

DOUBT = 2.0**-50
"""Per term, more than the relative rounding error of the sums of weights, and of the uniform."""

_FEWEST_CELLS_FOR_THREADS = 2_000_000
_ROUNDS, _MOST_CELLS_IN_A_ROUND = 24, 2e7


@compiled
def _shuffle(
    rows: Array,
    s: int,
    start: int,
    times: int,
    key: np.uint64,
    doubt: float,
    table: Array,
    settled: Array,
) -> Array:
    """Turn the rows of some times from the paths for S into those for S + 1, in place.

    `rows` holds positions by time and path. Its first is for the time `start`, and is already new.
    Gives an empty array; or, on meeting a draw in doubt that is not among the rows
    (counter, result) of `settled`, that draw's (counter, a, b, n, time). That time is still to do.
    """
    paths = rows.shape[1]
    sums, z = np.empty(paths + 1), np.empty(paths, np.int32)
    bounds, joined = np.empty(2 * paths + 2, np.int32), np.zeros(paths + 1, np.uint8)
    free = np.zeros(paths + 2, np.uint8)
    for t in range(start, start + len(rows) - 1):
        x, y = rows[t - start + 1], rows[t - start]
        for i in range(paths):
            z[i] = max(x[i], y[i])
            free[i + 1] = x[i] == y[i]
        for i in range(paths - 1):
            joined[i + 1] = free[i + 1] & free[i + 2] & (x[i + 1] == x[i] + 1)
        # A block is a run of adjacent paths that are free to stay or move: its first few stay.
        # Their starts and stops are listed with no branch, as those could not be predicted.
        blocks = 0
        for i in range(paths):
            bounds[2 * blocks] = i
            blocks += free[i + 1] > joined[i]
        blocks = 0
        for i in range(paths):
            bounds[2 * blocks + 1] = i + 1
            blocks += free[i + 1] > joined[i + 1]
        for block in range(blocks):
            first, stop = bounds[2 * block], bounds[2 * block + 1]
            k = int(x[first])
            a, b, n = k + times - t - s - 1, k + 1, stop - first
            counter = (s * times + t) * paths + first
            u = np.int64(word(key, counter) >> np.uint64(11)) * 2.0**-53
            if table.shape[1]:
                staying = draw_tilted(a, b, n, u, doubt, sums, table)
            else:
                staying = draw_plain(a, b, n, u, doubt, sums)
            if staying == IN_DOUBT:
                for row in range(len(settled)):
                    if settled[row, 0] == counter:
                        staying = settled[row, 1]
                if staying == IN_DOUBT:
                    return np.array([counter, a, b, n, t])
            for j in range(first, stop):
                z[j] += j >= first + staying
        for i in range(paths):
            x[i] = z[i]
    return np.zeros(0, dtype=np.int64)


class _Band:
    """The paths at a range of times. A shuffle of it needs only the last row of the band before."""

    def __init__(
        self, a: int, times: range, height: int, table: Array, r: Fraction, source: Source
    ) -> None:
        self.times, self.height, self.table, self.r, self.source = times, height, table, r, source
        self.rows = np.tile(np.arange(a, dtype=np.int32), (len(times) + 1, 1))
        self.key = source.key()

    def shuffled(self, work: tuple[range, list[Array]]) -> list[Array]:
        """Given some shuffles and its first row after each, gives its last row after each."""
        lasts = []
        for s, first_row in zip(*work, strict=True):
            self.rows[0], t, settled = first_row, self.times.start, np.zeros((0, 2), dtype=np.int64)
            while True:
                rest = self.rows[t - self.times.start :]
                doubtful = _shuffle(rest, s, t, self.height, self.key, DOUBT, self.table, settled)
                if not len(doubtful):
                    break
                counter, a, b, n, t = doubtful.tolist()
                first_word, more = int(word(self.key, counter)), self.source.under(counter)
                result = draw_exactly(a, b, n, self.r, first_word, more)
                settled = np.concatenate([settled, [[counter, result]]])
            lasts.append(self.rows[-1].copy())
        return lasts


def shuffled_steps(
    a: int, b: int, c: int, source: Source, step: Step, q: Fraction = Fraction(1)
) -> Array:
    """Random `steps` of hexagon(a,b,c), weighted by q^volume; see `hexagon_paths`."""
    if b > c:  # the mirror image needs fewer shuffles, and has the complementary volume
        return ~shuffled_steps(a, c, b, source, step, 1 / q)[::-1]
    if q > 1:  # and so has the image under half a turn
        return shuffled_steps(a, b, c, source, step, 1 / q)[::-1, ::-1]
    height, cells = b + c, a * b * (b + c)
    table = np.zeros((2, 0)) if q == 1 else q_integers(q, 2 * (a + height))
    number = min(threads(), height) if cells >= _FEWEST_CELLS_FOR_THREADS else 1
    cuts = [height * i // number for i in range(number + 1)]
    bands = [_Band(a, range(*ends), height, table, q, source) for ends in itertools.pairwise(cuts)]
    # The bands work as on an assembly line: each is one round of shuffles behind the one before.
    rounds = max(_ROUNDS * (number - 1), int(cells / _MOST_CELLS_IN_A_ROUND)) + 1
    size, bottom = b // rounds + 1, bands[0].rows[0].copy()
    line: list[tuple[range, list[Array]]] = [(range(0), [])] * number
    for s in range(0, b + size * (number - 1), size):
        shuffles = range(b)[s : s + size]
        line = [(shuffles, [bottom] * len(shuffles)), *line[: number - 1]]
        lasts = in_threads(
            lambda pair: pair[0].shuffled(pair[1]), list(zip(bands, line, strict=True))
        )
        line = [(done, rows) for (done, _), rows in zip(line, list(lasts), strict=True)]
        step(f"shuffle {min(s + size, b)} of {b}")
    rows = np.concatenate([bottom[None], *(band.rows[1:] for band in bands)])
    return np.asarray(np.diff(rows, axis=0).T > 0)
