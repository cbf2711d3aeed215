"""Volume: a tiling as a stack of cubes, and the generating function by their number.

Adding a cube moves one right lozenge up by a row and changes no other row of right lozenges, so
the volume is, up to a constant, the sum of their rows. A balanced hole rises as one rigid block.
"""

import itertools
import math
from fractions import Fraction

from flint import fmpq_poly

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.numbers.products import box_product
from lozenge.algebra.symbolic.q_factors import QFactors, q_analogue
from lozenge.base.compiling import worth_compiling
from lozenge.base.limits import Cost
from lozenge.base.progress import watcher
from lozenge.counting.paths.determinant import count_by_paths, path_determinant
from lozenge.counting.paths.directions import Direction, directions
from lozenge.graphs.methods.bipartite import UNMATCHED
from lozenge.lattice.region import fences_of
from lozenge.lattice.topology import pieces
from lozenge.lattice.triangular.axial import read_hexagon
from lozenge.lattice.triangular.geometry import RIGHT, TRIANGLES
from lozenge.lattice.triangular.peeling import peel
from lozenge.lattice.triangular.region import Region, as_region
from lozenge.lattice.volume import Volume, require_volume, tilted

_MOST_POINTS = 2_000_000  # they must differ modulo each prime


def _by_formula(region: Region) -> QFactors | None:
    """MacMahon's product, for a hexagon give or take forced lozenges."""
    TRIANGLES.check_perimeter(fences_of(region))
    peeled = peel(region)
    shape = read_hexagon(peeled.core)
    if shape is None or shape.windows or shape.imbalance or not peeled.weight:
        return None
    return QFactors(q_analogue(box_product(*shape.outline.abc)).cyclotomic, (exact(peeled.weight),))


def volume_series(region: Region, *, force: bool = False) -> list[Exact]:
    """The number of tilings of each volume 0, 1, 2, ... above the lowest tiling.

    >>> volume_series(hexagon(2, 2, 2))
    [1, 1, 3, 3, 4, 3, 3, 1, 1]
    """
    known = _by_formula(as_region(region))
    return known.coefficients(force) if known else SeriesPlan(region).coefficients(force)


def factored_series(region: Region, force: bool = False) -> QFactors:
    return _by_formula(region) or SeriesPlan(region).factors(force)


class SeriesPlan:
    """The generating function by determinants alone."""

    def __init__(self, region: Region) -> None:
        self.region = region
        self.weight, blocks = (Fraction(0), []) if region.imbalance else directions(region)
        connected = (piece for block in blocks for piece in pieces(block.region))
        self.parts = [Direction(Direction.cheapest(piece).upright) for piece in connected]
        self.cost = sum(
            (min(_costs(part), key=lambda c: c.seconds) for part in self.parts), Cost(0)
        )

    def factors(self, force: bool = False) -> QFactors:
        # In the products that are known, no q-integer is longer than the boundary.
        return QFactors.of_series(
            self.coefficients(force), TRIANGLES.perimeter(fences_of(self.region))
        )

    def coefficients(self, force: bool = False) -> list[Exact]:
        if not self.weight:
            return []
        self.cost.check("the generating function", "use a smaller region", force)
        require_volume(self.region)
        product = fmpq_poly([to_fmpq(self.weight)])
        for part in self.parts:
            by_digits, by_primes = (cost.seconds for cost in _costs(part))
            compiled = by_primes < by_digits and worth_compiling(by_digits)
            product *= _by_primes(part) if compiled else _by_digits(part)
        return list(map(exact, product.coeffs()))


def _costs(part: Direction) -> tuple[Cost, Cost]:
    """By digits, and by primes. A regular hexagon's degree is a quarter of paths times rows^2."""
    bits = part.answer_bits * part.bits**2 * part.paths**2
    area, primes = len(part.region), part.answer_bits / 22 + 1
    degree = part.abreast * part.rows**2 / 4 + 1
    each = 2e-6 + area * (3e-9 + 1e-10 * part.paths) + 3e-11 * part.paths**3 + 1e-7 * part.paths
    by_primes = Cost(0.01 + primes * degree * each, 100 * primes * degree)
    return Cost(1.2e-8 * bits * part.paths, bits), by_primes if degree < _MOST_POINTS else Cost(
        math.inf
    )


def _by_digits(part: Direction) -> fmpq_poly:
    """The series is evaluated at one huge power of 2, and its coefficients are the digits."""
    denominator = math.prod(weight.denominator for weight in part.region.weights.values())
    width = int(count_by_paths([part]) * denominator).bit_length() // 8 + 1
    packed = int(count_by_paths([Direction(tilted(part.region, 256**width))]) * denominator)
    digits = packed.to_bytes(packed.bit_length() // 8 + 1, "little")
    values = (int.from_bytes(digits[i : i + width], "little") for i in range(0, len(digits), width))
    return fmpq_poly(list(itertools.dropwhile(lambda value: not value, values)), denominator)


def _by_primes(part: Direction) -> fmpq_poly:
    """By values at many points. The lowest and the highest tiling give the range of exponents."""
    from lozenge.counting.paths.modular import tilted_series

    network = part.network()
    some = network.dual.largest_matching()
    if part.region.imbalance or UNMATCHED in some:
        return fmpq_poly([])
    tiles, volume = TRIANGLES.pairs(network.dual.ups, some), Volume(part.region)
    exponent = int((network.up_rows - network.down_rows[0])[some == RIGHT].sum())
    low, high = exponent - volume.of(tiles), exponent + volume.of(tiles, from_highest=True)
    series = tilted_series(network, low, high, path_determinant(network), watcher.get().step)
    return fmpq_poly(series) * to_fmpq(network.factor)
