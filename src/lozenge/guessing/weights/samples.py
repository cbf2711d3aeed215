"""The exact polynomials of a few small members, which show the factors that a formula may have."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from random import Random

from lozenge.algebra.symbolic.expression import Expression, from_terms
from lozenge.algebra.symbolic.multivariate import Multivariate
from lozenge.base.errors import LozengeError, held_notes
from lozenge.counting.letters.plan import PolynomialPlan
from lozenge.counting.letters.tags import LetteredRegion
from lozenge.families.points import Point, with_value
from lozenge.families.range_text import read_range
from lozenge.families.solving.polyhedra import Polyhedron
from lozenge.families.solving.solver import Solver
from lozenge.guessing.clock import Clock
from lozenge.guessing.jobs import subjects_of
from lozenge.notation.letters import region_with_letters
from lozenge.notation.quantity import Quantity, is_count

_SIZES = (*range(13), 14, 16, 19, 23, 28, 33, 40)  # the largest parameter of a sample
_TRIES_FOR_A_SIZE, _SAMPLES_OF_A_SIZE = 20, 2
_FEWEST_SIZES, _ENOUGH_SIZES = 5, 7
_QUICK_AREA = 200  # a larger count loads Numba
_LARGEST_AREA, _MOST_SECONDS = 5000, 0.3  # of one sample


@dataclass(frozen=True)
class Sample:
    point: Point
    powers: dict[Expression, int]
    """Of the irreducible factors of its quantity, counted without any symmetry or free side."""
    weights: frozenset[Expression]


class _TooLarge(Exception):
    """The member's polynomial would take too long."""


def _factors(polynomial: Multivariate) -> Iterator[tuple[Expression, int]]:
    def monomial(exponents: tuple[int, ...]) -> tuple[str, ...]:
        return tuple(
            sorted(Counter(dict(zip(polynomial.letters, exponents, strict=True))).elements())
        )

    for terms, times in polynomial.factors:
        factor = from_terms({monomial(exponents): c for exponents, c in terms})
        assert isinstance(factor, Expression)
        ((normal, _),) = factor.factors()[1]  # its sign is then that of the weights' own factors
        yield normal, times


def _factors_of_weights(lettered: LetteredRegion) -> Iterable[tuple[Expression, int]]:
    """Those of the product of all its weights."""
    found: Counter[Expression] = Counter()
    for weight, positions in Counter(lettered.region.weights.values()).items():
        if isinstance(meaning := lettered.meanings[weight], Expression):
            found.update({factor: e * positions for factor, e in meaning.factors()[1]})
    return found.items()


class _Sampler:
    def __init__(self, quantity: Quantity, shape: Sequence[str], letters: tuple[str, ...]) -> None:
        self.shape, self.letters, self.unweighted = shape, letters, quantity.unweighted()
        self.counts = list(filter(is_count, quantity.tree.walk()))

    def sample(self, point: Point, largest_area: int) -> Sample | None:
        """None if it has no tiling. LozengeError if there is no such member."""
        values = dict(zip(self.shape, point, strict=True))
        member = self.unweighted.at(values | dict.fromkeys(self.letters, 1))
        if max(map(len, subjects_of(member))) > largest_area:
            raise _TooLarge
        powers: Counter[Expression] = Counter()
        weights: set[Expression] = set()
        for count, (_, exponent) in zip(self.counts, member.powers, strict=True):
            lettered = region_with_letters(count.parts[0], self.letters, values)
            weights.update(w for w in lettered.meanings.values() if isinstance(w, Expression))
            plan = PolynomialPlan(lettered)
            if plan.cost.seconds > _MOST_SECONDS:
                raise _TooLarge
            polynomial = plan.polynomial()
            if polynomial.constant:
                powers.update({factor: e * exponent for factor, e in _factors(polynomial)})
            elif "free" in count.keywords:  # it has tilings only as they may stick out
                powers.update({factor: e * exponent for factor, e in _factors_of_weights(lettered)})
            else:
                return None
        return Sample(point, {f: e for f, e in powers.items() if e}, frozenset(weights))


def _points(
    size: int, solver: Solver, within: Sequence[Polyhedron], random: Random
) -> Iterator[Point]:
    """Most have this as their largest value."""
    axes = len(solver.names)
    for _ in range(_TRIES_FOR_A_SIZE if axes > 1 else 1):
        values = tuple(random.randint(min(size // 2, 1), size) for _ in range(axes))
        point = with_value(values, random.randrange(axes), size)
        part = random.choice(within)
        if near := point if part.holds(point) else solver.point_near(part, point, random):
            yield near


def samples_of(
    quantity: Quantity, letters: tuple[str, ...], where: str | None, clock: Clock
) -> list[Sample]:
    """Members with tilings that meet the condition, from small to large."""
    shape = tuple(name for name in quantity.parameters if name not in letters)
    sampler, random = _Sampler(quantity, shape, letters), Random(0)
    solver, within = Solver(shape, clock.check), [Polyhedron.from_zero(len(shape))]
    if where is not None:
        within = read_range(where, solver, within[0])
    by_size: list[list[Sample]] = []
    seen: set[Point] = set()
    for size in _SIZES:
        found: list[Sample] = []
        largest_area = _LARGEST_AREA if len(by_size) < _FEWEST_SIZES else _QUICK_AREA
        for point in _points(size, solver, within, random):
            clock.check()
            if point in seen or len(found) == _SAMPLES_OF_A_SIZE:
                continue
            seen.add(point)
            try:
                with held_notes():
                    found += filter(None, [sampler.sample(point, largest_area)])
            except LozengeError:
                continue
            except _TooLarge:
                return [sample for samples in (*by_size, found) for sample in samples]
        by_size += filter(None, [found])
        if len(by_size) == _ENOUGH_SIZES:
            break
    return [sample for samples in by_size for sample in samples]


def powers_vary(samples: Sequence[Sample]) -> bool:
    return any(sample.powers != samples[0].powers for sample in samples)


def fixed_factors(samples: Sequence[Sample]) -> list[Expression] | None:
    """Those of the samples, and then of the weights. None if the largest samples bring new ones."""
    settled = len(samples) - max(len(samples) // 3, 1)
    factors = dict.fromkeys(factor for sample in samples[:settled] for factor in sample.powers)
    weights = sorted({w for sample in samples[:settled] for w in sample.weights}, key=repr)
    factors |= dict.fromkeys(factor for weight in weights for factor, _ in weight.factors()[1])
    if any(factor not in factors for sample in samples[settled:] for factor in sample.powers):
        return None
    return list(factors)
