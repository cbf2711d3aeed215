"""Testing a formula at weights that it was not fitted to, on known members and on new ones."""

from collections.abc import Callable, Collection, Iterator, Mapping
from fractions import Fraction
from itertools import islice
from random import Random

from lozenge.algebra.numbers.exact import exact
from lozenge.families.points import Point
from lozenge.guessing.members import Members
from lozenge.guessing.ranges.claim import Claim
from lozenge.guessing.valuations import Number
from lozenge.guessing.weights.conjecture import WeightedCase, WeightRange
from lozenge.guessing.weights.splitting import Weights

_KNOWN, _NEW = 4, 3  # members for each case
_TRIES = 200
_LARGEST_NUMERATOR, _FARTHEST_STEP = 12, 4


class Disagreement(Exception):
    """A count differs from the formula, or no weights were found at which to test it."""


def _random_weights(allowed: WeightRange, random: Random) -> Weights:
    for attempt in range(_TRIES):
        top = _LARGEST_NUMERATOR + attempt
        weights: Weights = {
            letter: exact(Fraction(random.randint(1, top), random.randint(1, top)))
            for letter in allowed.letters
        }
        if allowed.holds(weights) and 1 not in weights.values():
            return weights
    raise Disagreement


def _known_members(case: WeightedCase, known: Collection[Point]) -> list[Point]:
    """From the smallest to the middling; and one of those in each part of the range."""
    claimed = sorted(filter(case.claims, known), key=sum)
    chosen = [claimed[len(claimed) * i // (2 * _KNOWN - 2)] for i in range(_KNOWN) if claimed]
    for part in case.clause.parts if isinstance(case.clause, Claim) else ():
        inside = list(filter(part.holds, claimed))
        chosen += inside[len(inside) // 2 :][:1]
    return list(dict.fromkeys(chosen))


def _new_members(case: WeightedCase, known: Collection[Point], random: Random) -> Iterator[Point]:
    """Near the known ones, and the smaller of those first."""
    claimed, given = sorted(filter(case.claims, known), key=sum), set(known)
    for attempt in range(_TRIES if claimed else 0):
        near = claimed[len(claimed) * attempt // _TRIES]
        point = tuple(value + random.randint(0, _FARTHEST_STEP) for value in near)
        if point not in given and case.claims(point):
            given.add(point)
            yield point


def check_counts(case: WeightedCase, counts: Mapping[Point, Number], weights: Weights) -> None:
    """The formula was put together from parts. As a whole it must give the counts of the search."""
    for point, count in counts.items():
        if case.claims(point) and case.value_with(point, weights) != count:
            raise Disagreement


def confirm(
    case: WeightedCase, known: Collection[Point], members_at: Callable[[Weights], Members]
) -> set[Point]:
    """The members that agreed. Each letter is also tried at 0, if that is claimed."""
    random, allowed = Random(0), case.weights
    old = _known_members(case, known)
    points = [*old, *islice(_new_members(case, known, random), _NEW)]
    trials = [(point, _random_weights(allowed, random)) for point in points]
    for letter in allowed.letters:
        at_zero = ((point, _random_weights(allowed, random) | {letter: 0}) for point in old[:2])
        trials += [(point, weights) for point, weights in at_zero if allowed.holds(weights)]
    agreed = set()
    for point, weights in trials:
        members = members_at(weights)
        if members.exists(point):
            if members.number(point) != case.value_with(point, weights):
                raise Disagreement
            agreed.add(point)
    if not agreed:
        raise Disagreement
    return agreed
