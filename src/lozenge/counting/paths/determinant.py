"""The Gessel-Viennot determinant of non-intersecting lattice paths: the fast general method."""

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from flint import arb, arb_mat, fmpz, fmpz_mat

from lozenge.algebra.arrays import objects
from lozenge.algebra.modular.determinant import determinant
from lozenge.algebra.numbers.balls import certain_decimal
from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.counting.paths.directions import Direction
from lozenge.counting.paths.elimination import Imprecise, levels
from lozenge.counting.paths.network import Network


def integer_rows(network: Network) -> list[list[int]]:
    """The scaled weights of all paths: a row for each sink, a column for each source.

    All sources travel at once, each in its own field of one long integer.
    """
    size, width = len(network.sources), network.entry_bits() // 8 + 1
    seeds = objects([fmpz(1) << (8 * width * i) for i in range(size)])
    half = 1 << (8 * width - 1)
    bias = int.from_bytes(half.to_bytes(width, "little") * size, "little")
    rows = []
    for packed in network.arrivals(seeds, fmpz(0), fmpz):
        fields = (int(packed) + bias).to_bytes(width * size, "little")
        starts = range(0, len(fields), width)
        rows.append([int.from_bytes(fields[i : i + width], "little") - half for i in starts])
    return rows


def integer_matrix(network: Network) -> fmpz_mat:
    return fmpz_mat(integer_rows(network))


def path_determinant(network: Network) -> int:
    """Its absolute value. With no weights Hadamard's bound on the Kasteleyn matrix holds too."""
    known = math.inf if network.dual.weights else len(network.dual.ups) * math.log2(3) / 2
    return abs(determinant(integer_rows(network), known))


def count_by_paths(parts: list[Direction]) -> Exact:
    total = Fraction(1)
    for part in parts:
        if part.region.imbalance:
            return exact(0)
        network = part.network()
        total *= path_determinant(network) * network.factor
    return exact(total)


def _enclosure(part: Direction) -> Callable[[], arb]:
    """A function that encloses the count of a part at the working precision."""
    network = part.network()
    factor = to_fmpq(network.factor)
    if part.ball_cost().seconds <= part.elimination_cost().seconds:
        matrix = integer_matrix(network)
        return lambda: abs(arb_mat(matrix).det()) * factor

    def by_elimination() -> arb:
        try:
            pivots = (pivot for level in levels(network) for pivot in level.pivots)
            return abs(math.prod(pivots, start=arb(factor)))
        except Imprecise:
            return arb("nan")

    return by_elimination


def log_by_paths(parts: list[Direction], scale: Fraction) -> Decimal:
    """The logarithm of `scale` times a count that is not 0, from determinants of balls."""
    enclosures = [_enclosure(part) for part in parts]
    start = 128 + max((int(3 * part.abreast + part.contrast) for part in parts), default=0)

    def enclose() -> arb:
        ball = math.prod((count() for count in enclosures), start=arb(to_fmpq(scale)))
        if ball.is_finite() and ball.contains(1) and ball.rel_accuracy_bits() > 64:
            # No ball settles the leading digits of log 1.
            return arb(to_fmpq(scale * count_by_paths(parts))).log()
        return ball.log()

    return certain_decimal(enclose, start)
