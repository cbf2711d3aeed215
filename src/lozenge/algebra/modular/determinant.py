"""The determinant of a dense matrix of long integers: by FLINT, or modulo many small primes."""

import math

import numpy as np
from flint import fmpz_mat

from lozenge.algebra.arrays import Array
from lozenge.algebra.modular.primes import primes_for
from lozenge.algebra.modular.residues import Remainders
from lozenge.base.compiling import worth_compiling
from lozenge.base.progress import watcher
from lozenge.base.threads import in_threads

_MOST_BITS = 5_000_000  # the primes below 2^23 multiply to about twice as many
_SECONDS_IN_A_TASK = 0.03


def flint_seconds(size: int, entry_bits: float, bits: float) -> float:
    """For each prime, an elimination and a reduction of every entry."""
    return bits * size * size * (1.8e-11 * size + 6e-13 * entry_bits)


def modular_seconds(size: int, entry_bits: float, bits: float) -> float:
    """On one thread, when the bound has this many bits."""
    if bits > _MOST_BITS:
        return math.inf
    each_prime = 2e-6 + size * size * (2.5e-11 * size + 5e-12 * entry_bits + 3e-9)
    return bits / 22.5 * each_prime + 1e-6 * size * size


def _hadamard_bits(rows: list[list[int]]) -> float:
    """The better of the bounds from the rows and from the columns; -inf if one of them is 0."""
    logs = np.array([[math.log2(abs(n)) if n else -math.inf for n in row] for row in rows])
    return float(min(np.logaddexp2.reduce(2 * logs, axis).sum() for axis in (0, 1)) / 2)


def _limbs(rows: list[list[int]], entry_bits: int) -> Array:
    """As `dense_loops.determinants` takes them, padded by the identity to whole panels."""
    from lozenge.algebra.modular.dense_loops import LIMB_BITS, PANEL

    size, length = len(rows), 4 * (entry_bits // (4 * LIMB_BITS) + 1)
    padded = size + -size % PANEL
    limbs = np.zeros((padded, length, padded), dtype=np.float32)
    for i, row in enumerate(rows):
        data = b"".join(abs(n).to_bytes(3 * length, "little") for n in row)
        digits = np.frombuffer(data, np.uint8).reshape(size, length, 3) @ [1, 1 << 8, 1 << 16]
        limbs[i, :, :size] = digits.T * [-1 if n < 0 else 1 for n in row]
    limbs[range(size, padded), 0, range(size, padded)] = 1
    return limbs


def modular_determinant(rows: list[list[int]], bits: float, entry_bits: int) -> int:
    """Its absolute value is known to be at most 2^bits, but for the rounding of that bound."""
    from lozenge.algebra.modular.dense_loops import PRIME_LIMIT, determinants

    limbs, primes = _limbs(rows, entry_bits), primes_for(int(bits) + 4, PRIME_LIMIT)
    tasks = modular_seconds(len(rows), entry_bits, bits) / _SECONDS_IN_A_TASK
    batches, found = np.array_split(primes, min(int(tasks) + 2, len(primes))), []
    for done in in_threads(lambda batch: determinants(limbs, batch), batches):
        found.append(done)
        watcher.get().step(f"{len(found) / len(batches):.0%} of the primes")
    return Remainders(primes).numbers(np.concatenate(found)[None].astype(np.int64))[0]


def determinant(rows: list[list[int]], known_bits: float = math.inf) -> int:
    """`known_bits` is the base 2 logarithm of any proved bound on its absolute value."""
    size = len(rows)
    entry_bits = max((max(max(row), -min(row)) for row in rows), default=0).bit_length()
    # FLINT guesses a large divisor first, and so does with about half of the bound.
    by_flint = flint_seconds(size, entry_bits, min(size * entry_bits, known_bits) / 2)
    if worth_compiling(by_flint):
        bits = min(_hadamard_bits(rows), known_bits)
        if bits < -1:
            return 0
        if modular_seconds(size, entry_bits, bits) < by_flint:
            return modular_determinant(rows, bits, entry_bits)
    return int(fmpz_mat(rows).det())
