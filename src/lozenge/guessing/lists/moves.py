"""`Moves`: pairs of members that differ only in that one inner entry is larger by 1.

Their measures are the same. So the ratio of their counts has only the factors of that entry, and of
its pairs.
"""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

from lozenge.algebra.numbers.exact import exact
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.families.points import Point
from lozenge.guessing.lists.drawing import Size
from lozenge.guessing.lists.list_range import ListRange
from lozenge.guessing.lists.measures import GENERAL_LENGTH
from lozenge.guessing.lists.survey import Survey
from lozenge.guessing.valuations import Number, exponents_of

_LENGTHS, _LARGEST_NUMBER, _WIDEST_GAP = range(GENERAL_LENGTH, GENERAL_LENGTH + 3), 9, 3
_MOST_MISSES = 30  # members in a row that have no tiling, or no entry that can move


def quotient(top: Number, bottom: Number) -> Number:
    """Neither is 0. By volume, a factor of either that is not cyclotomic marks it as no product."""
    if not isinstance(top, QFactors) or not isinstance(bottom, QFactors):
        assert not isinstance(top, QFactors) and not isinstance(bottom, QFactors)
        return exact(Fraction(top) / bottom)
    powers = Counter(top.cyclotomic)
    powers.subtract(bottom.cyclotomic)
    cyclotomic = {d: e for d, e in powers.items() if e}
    rest = tuple(exact(Fraction(c) / bottom.rest[0]) for c in top.rest)
    return QFactors(cyclotomic, rest if len(bottom.rest) == 1 else (*rest, 1))


@dataclass(frozen=True)
class Move:
    """The entry at `place` in the list `name` goes up by 1. The count is multiplied by `ratio`."""

    name: str
    place: int
    before: Point
    after: Point
    ratio: Number
    exponents: dict[int, int]


class Moves:
    """They are made among the members of one range, as they come to be needed."""

    def __init__(self, survey: Survey, within: ListRange) -> None:
        self.survey, self.within = survey, survey.interior(within, _LENGTHS[0], disjoint=True)
        self.made: list[Move] = []
        self.is_smooth = True
        """Whether every ratio has only small primes, as those of a product have."""
        self.members = 0
        """How many the moves start from."""

    @property
    def points(self) -> list[Point]:
        return list(dict.fromkeys(p for move in self.made for p in (move.before, move.after)))

    def _move(self, point: Point, name: str) -> Move | None:
        survey = self.survey
        numbers, lists = survey.measures.split(point)
        entries = lists[name]
        options = [(place, step) for place in range(1, len(entries) - 1) for step in (1, -1)]
        for place, step in survey.random.sample(options, len(options)):
            if entries[place] + step in entries:
                continue
            changed = (*entries[:place], entries[place] + step, *entries[place + 1 :])
            other = survey.measures.joined(numbers, lists | {name: changed})
            if self.within.holds(other) and survey.is_tiled(point) and survey.is_tiled(other):
                before, after = (point, other)[::step]
                known = survey.members.known
                ratio = quotient(known[after], known[before])
                exponents, is_smooth = exponents_of(ratio)
                self.is_smooth &= is_smooth
                return Move(name, place, before, after, ratio, exponents)
        return None

    def grow(self, members: int) -> None:
        """Until the moves start from this many members, each with a move in every list."""
        misses = 0
        while self.members < members and misses < _MOST_MISSES and self.is_smooth:
            size = Size(_LENGTHS, _LARGEST_NUMBER + misses, _WIDEST_GAP + misses // 5)
            point = self.survey.draw(self.within, size)
            found = [point and self._move(point, name) for name in self.survey.measures.lists]
            self.made += [move for move in found if move]
            self.members += any(found)
            misses = 0 if any(found) else misses + 1
