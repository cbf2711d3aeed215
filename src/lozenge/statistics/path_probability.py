"""The probability of every lozenge position, from the inverse of the matrix of paths."""

from collections.abc import Iterator

import numpy as np
from flint import arb, arb_mat, fmpq, fmpq_mat, fmpz, fmpz_mat

from lozenge.algebra.arrays import Array, objects
from lozenge.algebra.modular.determinant import flint_seconds
from lozenge.algebra.numbers.balls import as_matrix, working_precision
from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.base.compiling import worth_compiling
from lozenge.base.limits import Cost
from lozenge.base.progress import Step
from lozenge.counting.methods import as_weighted_region
from lozenge.counting.paths.determinant import integer_matrix
from lozenge.counting.paths.directions import Direction, directions
from lozenge.counting.paths.network import Network, unit_vectors
from lozenge.counting.question import Question
from lozenge.lattice.coordinates import as_pairs, as_tiles
from lozenge.lattice.dual import Dual
from lozenge.lattice.triangular.geometry import LEFT, RIGHT, VERTICAL, Lozenge, turn_lozenge
from lozenge.lattice.triangular.matching import split
from lozenge.lattice.triangular.region import Region

Chance = Exact | float

DECIMALS = 15
_GUARD_BITS = 100


def _exact_inverse(matrix: fmpz_mat) -> tuple[list[fmpz], fmpz]:
    numerators, denominator = fmpq_mat(matrix).inv().numer_denom()
    return numerators.entries(), denominator


def _floor(ball: arb) -> fmpz:
    """Of its centre."""
    mantissa, exponent = ball.mid().man_exp()
    return mantissa << int(exponent) if exponent >= 0 else mantissa >> int(-exponent)


def _rounded_inverse(matrix: fmpz_mat, bits: int) -> tuple[list[fmpz], fmpz]:
    """Numerators over 2^bits, each within 2 of the truth."""
    precision, scale = bits + 5 * matrix.nrows() + 64, fmpz(1) << bits
    scaled = as_matrix(unit_vectors(matrix.nrows(), fmpz) * scale)
    while True:
        with working_precision(precision):
            balls = arb_mat(matrix).solve(scaled, nonstop=True, algorithm="precond").entries()
            if all(ball.rad() < 0.5 for ball in balls):
                return [_floor(ball) for ball in balls], scale
        precision = precision * 3 // 2


def _visit_seconds(products: float, bits: float, entry_bits: float) -> tuple[float, float]:
    """For so many products of an F and a G: with long numbers, and modulo primes."""
    return (
        products * (6e-7 + 7e-12 * bits * min(bits, entry_bits) ** 0.6),
        products * bits * 1.5e-10 + 1e-3 * bits / 22,
    )


def _visits(network: Network, certified: bool, step: Step) -> tuple[Array, fmpz]:
    """For each up triangle, the probability that a path visits it; over a common denominator.

    With F the path weights from the sources to a triangle and G those from it to the sinks, that
    is F M^-1 G, as the determinant of M is linear in the triangle's weight.
    """
    size, zero = len(network.sources), fmpz(0)
    matrix = integer_matrix(network)
    # Each of F and G sums to under size * 2^entry_bits, which bounds the effect of rounding M^-1.
    bits = 2 * (network.entry_bits() + size.bit_length()) + _GUARD_BITS
    inverse, denominator = _rounded_inverse(matrix, bits) if certified else _exact_inverse(matrix)
    by_objects, by_primes = _visit_seconds(
        len(network.dual.ups) * size, denominator.bit_length(), network.entry_bits()
    )
    if by_primes < by_objects and worth_compiling(by_objects):
        from lozenge.counting.paths.modular import visits_by_primes

        # Each is the denominator times a probability, give or take the rounding.
        found = visits_by_primes(
            network, list(map(int, inverse)), denominator.bit_length() + 1, step
        )
        return objects(list(map(fmpz, found))), denominator
    unit = unit_vectors(size, fmpz)
    onward = [outputs for _, _, outputs in network.sweep(unit, zero, fmpz, backward=True)]
    visits = np.full(len(network.dual.ups), zero, dtype=object)
    for row, inputs, _ in network.sweep(objects(inverse).reshape(size, size), zero, fmpz):
        visits[row.inputs] = (inputs * onward.pop()).sum(axis=1)
        step("")
    return visits, denominator


def _numerators(network: Network, certified: bool, step: Step) -> tuple[Array, fmpz]:
    """The probability of every position, by up triangle and kind; over a common denominator.

    The vertical lozenges settle the others: along a run, each triangle is covered exactly once.
    """
    dual = network.dual
    visits, one = _visits(network, certified, step)
    shares = np.full(dual.beside.shape, 0 * one, dtype=object)
    shares[:, VERTICAL] = np.where(network.below >= 0, one - visits, shares[:, VERTICAL])
    uncovered = [one if up < 0 else visits[up] for up in network.above.tolist()]
    for up, (left, right, _) in enumerate(dual.beside.tolist()):
        if left >= 0:
            shares[up, LEFT] = uncovered[left]
        if right >= 0:
            shares[up, RIGHT] = one - shares[up, LEFT] - shares[up, VERTICAL]
            uncovered[right] -= shares[up, RIGHT]
    return shares, one


def probabilities_cost(part: Direction, certified: bool) -> Cost:
    area = len(part.region)
    products = area / 2 * part.paths
    bits = 3 * part.bits if certified else part.answer_bits
    seconds = min(_visit_seconds(products, bits, part.bits))
    work = Cost(seconds + (6e-6 + 3e-9 * bits) * area, 20 * products + 0.3 * area * bits)
    if certified:
        return work + part.ball_cost() + part.ball_cost()
    return work + Cost(
        4 * flint_seconds(part.paths, part.bits, bits) + area * 2.5e-10 * bits**1.4,
        0.8 * area * bits,
    )


def _check_cost(region: Region, decimals: bool) -> None:
    listing, parts = Cost(3e-6 * len(region), 400 * len(region)), directions(region)[1]
    exactly = sum((probabilities_cost(part, certified=False) for part in parts), listing)
    roughly = sum((probabilities_cost(part, certified=True) for part in parts), listing)
    cure = "use --float (decimals=True)" if roughly.within_limits else "use a smaller region"
    (roughly if decimals else exactly).check("finding all probabilities", cure)


def _of_block(part: Direction, decimals: bool, step: Step) -> Iterator[tuple[Lozenge, Chance]]:
    network = part.network()
    shares, one = _numerators(network, decimals, step)
    places = network.dual.positions()
    if part.sixths:
        places = [turn_lozenge(place, -part.sixths) for place in places]
    shares, power = shares[network.dual.beside >= 0], 10**DECIMALS
    if decimals:
        rounded = (int((2 * power * share + one) // (2 * one)) / power for share in shares)
        return zip(places, rounded, strict=True)
    return zip(places, (exact(fmpq(share, one)) for share in shares), strict=True)


def by_paths(
    question: Question, whole: Region, decimals: bool, step: Step
) -> dict[Lozenge, Chance] | None:
    """For the region `question.for_paths`. None if it has no such tiling."""
    region, weight = as_weighted_region(question, whole)
    if region.imbalance or not weight:
        return None
    _check_cost(region, decimals)
    parted = split(region)
    if parted is None:
        return None
    found: dict[Lozenge, Chance] = {}
    if question.fixed or parted.blocks != [region]:
        never, always = (0.0, 1.0) if decimals else (exact(0), exact(1))
        found.update(dict.fromkeys(Dual(whole).positions(), never))
        found.update(dict.fromkeys([*parted.forced, *as_tiles(as_pairs(question.fixed))], always))
    for block in parted.blocks:
        found.update(_of_block(Direction.cheapest(block), decimals, step))
    return dict(sorted(found.items(), key=lambda item: (item[0][1], item[0])))
