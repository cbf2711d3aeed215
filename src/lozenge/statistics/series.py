"""The generating function of the tilings by their volume."""

import math
from abc import ABC, abstractmethod
from collections import Counter
from fractions import Fraction

import numpy as np
from flint import fmpq_poly

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.numbers.products import box_product
from lozenge.algebra.symbolic.q_factors import QFactors, q_analogue
from lozenge.base.compiling import worth_compiling
from lozenge.base.limits import Cost, forcing
from lozenge.base.progress import watcher
from lozenge.counting.matchings.plans import MatchingPlan
from lozenge.counting.paths.determinant import count_by_paths, path_determinant
from lozenge.counting.paths.directions import Direction, directions
from lozenge.counting.question import Names, Question, asked
from lozenge.graphs.methods.bipartite import UNMATCHED
from lozenge.lattice.region import LatticeRegion, as_lattice_region, fences_of, lattice_of
from lozenge.lattice.square.aztec import aztec_order
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.topology import pieces
from lozenge.lattice.triangular.axial import read_hexagon
from lozenge.lattice.triangular.geometry import RIGHT, TRIANGLES
from lozenge.lattice.triangular.peeling import peel
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.volume import Volume, tilted

_MOST_POINTS = 2_000_000  # they must differ modulo each prime
_WORK, _CURE = "the generating function", "use a smaller region"


def _aztec_product(order: int) -> QFactors:
    """That of (1 + q^(2k+1))^(n-k) over k < n: Elkies, Kuperberg, Larsen and Propp."""
    powers: Counter[int] = Counter()
    for k in range(order):
        powers.update({4 * k + 2: order - k, 2 * k + 1: k - order})
    return QFactors.of_integers(powers)


def _macmahon_product(region: Region) -> QFactors | None:
    """For a hexagon, give or take forced lozenges."""
    TRIANGLES.check_perimeter(fences_of(region))
    peeled = peel(region)
    shape = read_hexagon(peeled.core)
    if shape is None or shape.windows or shape.imbalance or not peeled.weight:
        return None
    return QFactors(q_analogue(box_product(*shape.outline.abc)).cyclotomic, (exact(peeled.weight),))


def _by_formula(question: Question) -> QFactors | None:
    if not question.is_plain:
        return None
    if question.triangles is not None:
        return _macmahon_product(question.triangles)
    order = aztec_order(question.subject)
    return None if order is None else _aztec_product(order)


def volume_series(
    region: Region | Cells, *, symmetry: Names = None, free: Names = None, force: bool = False
) -> list[Exact]:
    """The number of tilings of each volume 0, 1, 2, ... above the lowest tiling.

    `symmetry` and `free` are as for `count`. The lowest tiling need not have the symmetry. Which
    domino tiling is the lowest follows from `DominoTiling.heights`.

    >>> volume_series(hexagon(2, 2, 2))
    [1, 1, 3, 3, 4, 3, 3, 1, 1]
    >>> volume_series(aztec(2))
    [1, 2, 1, 1, 2, 1]
    """
    with forcing(force):
        return series_coefficients(asked(region, symmetry, free))


def series_coefficients(question: Question) -> list[Exact]:
    return (_by_formula(question) or series_plan(question)).coefficients()


def factored_series(question: Question) -> QFactors:
    return _by_formula(question) or series_plan(question).factors()


class SeriesPlan(ABC):
    """The generating function by determinants alone."""

    question: Question
    cost: Cost

    @abstractmethod
    def coefficients(self) -> list[Exact]: ...

    def factors(self) -> QFactors:
        # In the products that are known, no q-integer is longer than the boundary; but a symmetry
        # moves up to six cubes at once.
        coefficients, region = self.coefficients(), as_lattice_region(self.question.subject)
        longest = lattice_of(region).perimeter(fences_of(region))
        return QFactors.of_series(coefficients, longest * (6 if self.question.symmetry else 1))


def series_plan(question: Question) -> SeriesPlan:
    if question.for_paths is None:
        return _ByMatchings(question)
    return _ByPaths(question, question.for_paths)


class _Digits:
    """A series is evaluated at one huge power of 2, `q`, and its coefficients are the digits."""

    def __init__(self, region: LatticeRegion, total: Exact) -> None:
        """`total` is the sum of the coefficients."""
        denominators = [weight.denominator for weight in region.weights.values()]
        most_tiles = min(len(denominators), len(region) // 2)
        self.denominator = math.gcd(math.prod(denominators), math.lcm(*denominators) ** most_tiles)
        self.width = int(total * self.denominator).bit_length() // 8 + 1
        """Of a digit, in bytes."""
        self.q: int = 256**self.width

    def of(self, value: Exact) -> fmpq_poly:
        """The polynomial that has this value at q."""
        packed, width = int(value * self.denominator), self.width
        data = packed.to_bytes(packed.bit_length() // 8 + 1, "little")
        digits = [int.from_bytes(data[i : i + width], "little") for i in range(0, len(data), width)]
        return fmpq_poly(digits, self.denominator)


def _from_lowest_term(series: fmpq_poly) -> tuple[int, fmpq_poly]:
    """The least exponent of a series that is not 0, and the series over q to that exponent."""
    lowest = next(exponent for exponent, c in enumerate(series.coeffs()) if c)
    return lowest, series.right_shift(lowest)


class _ByMatchings(SeriesPlan):
    def __init__(self, question: Question) -> None:
        self.question = question
        question.require_volume()
        self.whole = MatchingPlan(question)
        self.cost = self.whole.cost
        if self.cost.within_limits and self.whole.reduction.dimers.exist:
            # At a huge q the count takes about this many times as many primes.
            reduction = self.whole.reduction
            longer = 1 + int(reduction.exponents.sum()) / 3
            bits = reduction.dimers.bits * longer
            self.cost = Cost(self.cost.seconds * longer / 4 + 1e-6 * bits, 20 * bits)

    def coefficients(self) -> list[Exact]:
        self.cost.check(_WORK, _CURE)
        total, reduction = self.whole.value(), self.whole.reduction
        if not total:
            return []
        digits = _Digits(as_lattice_region(self.question.subject), total)
        lowest, series = _from_lowest_term(digits.of(reduction.tilted(digits.q).count()))
        if self.question.symmetry:  # then the least volume need not be 0
            series = series.left_shift(lowest + self._volume_less_exponent())
        return list(map(exact, series.coeffs()))

    def _volume_less_exponent(self) -> int:
        """That is the same for all tilings, so any one gives it."""
        reduction = self.whole.reduction
        orbits = next(reduction.dimers.listed())
        tiles = self.question.region_graph.pairs[reduction.edges(orbits)]
        exponent = reduction.exponents[np.isin(reduction.graph.edge_ids, orbits)].sum()
        return reduction.volume.of(tiles) - int(exponent)


class _ByPaths(SeriesPlan):
    def __init__(self, question: Question, region: Region) -> None:
        self.question = question
        self.weight, blocks = (Fraction(0), []) if region.imbalance else directions(region)
        connected = (piece for block in blocks for piece in pieces(block.region))
        self.parts = [Direction(Direction.cheapest(piece).upright) for piece in connected]
        costs = (min(_costs(part), key=lambda cost: cost.seconds) for part in self.parts)
        self.cost = sum(costs, Cost(0))

    def coefficients(self) -> list[Exact]:
        if not self.weight:
            return []
        self.cost.check(_WORK, _CURE)
        self.question.require_volume()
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
    by_digits = Cost(1.2e-8 * bits * part.paths, bits)
    if degree >= _MOST_POINTS:
        return by_digits, Cost(math.inf)
    return by_digits, Cost(0.01 + primes * degree * each, 100 * primes * degree)


def _by_digits(part: Direction) -> fmpq_poly:
    total = count_by_paths([part])
    if not total:
        return fmpq_poly([])
    digits = _Digits(part.region, total)
    value = count_by_paths([Direction(tilted(part.region, digits.q))])
    return _from_lowest_term(digits.of(value))[1]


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
