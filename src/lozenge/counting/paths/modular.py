"""Work on a network of paths that is done modulo many primes: series, and visits."""

from collections.abc import Sequence

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.modular.dense_loops import PRIME_LIMIT
from lozenge.algebra.modular.interpolation import generator, interpolated, powers
from lozenge.algebra.modular.primes import primes_for
from lozenge.algebra.modular.residues import Remainders, residues
from lozenge.base.progress import Step
from lozenge.base.threads import in_threads
from lozenge.counting.paths import network_loops as loops
from lozenge.counting.paths.network import Network
from lozenge.lattice.triangular.geometry import LEFT, RIGHT

_LANE_STEPS_IN_A_TASK = 5e7  # a few hundredths of a second


class Sweep:
    """A network as `network_loops` takes it. Output i, as `Dual` numbers it, has row `rows[i]`."""

    def __init__(self, network: Network, backward: bool = False) -> None:
        links, seeds = (
            (network.above, network.sinks) if backward else (network.below, network.sources)
        )
        feeders = network.feeders(backward)
        self.rows = 1 + len(seeds) + np.arange(len(feeders))
        self.inputs = self.rows[links]
        """For each input, the row that holds what reaches it."""
        self.inputs[seeds] = 1 + np.arange(len(seeds))
        self.order = slice(None, None, -1 if backward else 1)
        fed = np.where(feeders < 0, 0, self.inputs[feeders])
        self.steps = np.ascontiguousarray(np.column_stack([self.rows, fed])[self.order], np.int32)
        numbers, self.which = {1: 0}, np.zeros((2, len(feeders)), dtype=np.int64)
        for row in network.coefficients.values():
            for (up, kind), weight in row.items():
                if (down := network.dual.partner[up, kind]) >= 0:
                    side = (LEFT, RIGHT).index(kind)
                    self.which[side, up if backward else down] = numbers.setdefault(
                        weight, len(numbers)
                    )
        self.table = list(numbers)

    def weights(self, p: int) -> Array:
        table = (residues(self.table, np.array([p]))[:, 0] + p // 2) % p - p // 2
        return np.ascontiguousarray(table[self.which[:, self.order]], dtype=float)

    def carried(self, seeds: Array, p: int) -> Array:
        """The whole table, from a row of residues for each seed."""
        values = np.empty((int(self.rows[-1]) + 1, len(seeds)), dtype=np.float32)
        values[0], values[1 : 1 + len(seeds)] = 0, (seeds + p // 2) % p - p // 2
        loops.carry(self.steps, self.weights(p), values, float(p))
        return values


def tilted_series(network: Network, low: int, high: int, total: int, step: Step) -> list[int]:
    """The path determinant if a right step weighs q to its row, counted from the lowest row.

    Gives its coefficients of q^low to q^high, which must be all that it has. They have one sign, so
    its absolute value `total` at q = 1 bounds them.
    """
    sweep, size = Sweep(network), high - low + 1
    heights = network.down_rows - network.down_rows[0]
    sinks, primes = sweep.rows[network.sinks], primes_for(total.bit_length() + 2, PRIME_LIMIT)
    tasks = int(size * len(heights) * (len(sinks) + 8) / _LANE_STEPS_IN_A_TASK) + 2
    found = []
    for p in primes.tolist():
        g, weights = generator(p), sweep.weights(p)

        def values(points: Array, p: int = p, weights: Array = weights) -> Array:
            return loops.tilted_determinants(sweep.steps, weights, heights, sinks, points, float(p))

        batches = np.array_split(powers(g, size, p), tasks)
        lowered = np.concatenate(list(in_threads(values, batches))) * powers(
            pow(g, -low, p), size, p
        )
        found.append(interpolated(lowered % p, g, p))
        step(f"prime {len(found)} of {len(primes)}")
    return list(map(abs, Remainders(primes).numbers(np.column_stack(found))))


def visits_by_primes(network: Network, inverse: Sequence[int], bits: int, step: Step) -> list[int]:
    """For each up triangle F inverse G, as in `path_probability`; each is below 2^bits in size."""
    size, primes = len(network.sources), primes_for(bits + 2, PRIME_LIMIT)
    forward, backward = Sweep(network), Sweep(network, backward=True)
    seeds, unit = residues(inverse, primes), np.eye(size, dtype=np.int64)

    def modulo(number: int) -> Array:
        p = int(primes[number])
        reaching = forward.carried(seeds[:, number].reshape(size, size), p)
        onward = backward.carried(unit, p)
        return loops.products(reaching, forward.inputs, onward, backward.rows, float(p))

    found = []
    for one in in_threads(modulo, range(len(primes))):
        found.append(one)
        step(f"prime {len(found)} of {len(primes)}")
    return Remainders(primes).numbers(np.column_stack(found))
