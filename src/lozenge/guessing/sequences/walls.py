"""A family in one parameter, cut at the values where its shape may change: its *walls*."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field

from lozenge.families.lines import Lines, places_of
from lozenge.families.solving.polyhedra import between
from lozenge.guessing.chambers import ChamberMembers, Layout
from lozenge.guessing.clock import OutOfTime
from lozenge.guessing.sequences.distant import SECONDS_FOR_EXTRAS, Allowance, stops
from lozenge.guessing.sequences.forms import Piece

PAST_A_WALL = 12
"""Two formulas may agree for several values after a wall, so a member this far past is tested."""

_BEFORE_A_WALL = 4
_SECONDS_FOR_THE_END = 1.0  # for the last members before a wall


@dataclass(frozen=True)
class Stretch:
    """Values from `walls[0]` to `last`, with members between any two walls. None is for ever."""

    members: ChamberMembers
    walls: list[int]
    last: int | None

    def intervals(self) -> Iterator[tuple[int, int | None]]:
        """The first and the last value between each two walls."""
        lasts = [*(wall - 1 for wall in self.walls[1:]), self.last]
        return zip(self.walls, lasts, strict=True)


def stretches_of(layout: Layout) -> Iterator[Stretch]:
    """They are parted by gaps in which the family has no member."""
    parts = [part for chamber in layout.chambers for part in chamber.parts]
    bounds = [bound for part in parts for bound in part.inequalities]
    bounds += [wall for chamber in layout.chambers for wall in chamber.walls]
    walls = [place for place in places_of(bounds) if place >= 0]
    one = layout.chambers[0]
    lines: list[Lines] | None = None if layout.doubt else []  # the walls have been taken from them
    whole = ChamberMembers(one.family, one.solver, parts, lines)

    def is_filled(interval: tuple[int, int | None]) -> bool:
        """An interval that is shorter than the period of the members may hold none by chance."""
        low, high = interval
        if whole.within([part.cut(between(low, high)) for part in parts]):
            return True
        return high is not None and any(
            all(bound.holds((n,)) for bound in part.inequalities for n in (low, high))
            for part in parts
        )

    intervals = Stretch(whole, walls, None).intervals()
    for has_members, group in itertools.groupby(intervals, is_filled):
        lows, highs = zip(*group, strict=True)
        inside = whole.within([part.cut(between(lows[0], highs[-1])) for part in parts])
        if has_members and inside:
            yield Stretch(inside, list(lows), highs[-1])


@dataclass
class Reach:
    """How far a formula holds past the terms that it was fitted to."""

    last: int | None
    """None if to the end of the stretch."""
    agreeing: list[int] = field(default_factory=list)
    misfit: int | None = None
    """A member that it does not give. With none, it stops where members are too large."""
    is_accident: bool = False
    """Whether it fails where no wall explains that."""


def _first_in_each_chamber(members: ChamberMembers, low: int, high: int | None) -> Iterator[int]:
    for part in members.parts:
        near = (n for n in range(low, low + 2 * part.modulus) if high is None or n <= high)
        yield from (n for n in near if part.holds((n,)))


def _values_to_test(
    members: ChamberMembers, low: int, high: int | None, fitted: int, period: int
) -> dict[int, Allowance | None]:
    """Those between two walls that are past `fitted`. One with no allowance must be tested."""
    further = low + max(PAST_A_WALL, low // 4 if low > fitted else 0) - period
    needed = [*range(low, low + 2 * period), *range(further, further + period)]
    needed += _first_in_each_chamber(members, max(low, fitted + 1), high)
    begun = max(low, fitted)
    extras = stops(begun, begun * 3 // 2 if high is None else high, period)
    values: dict[int, Allowance | None] = dict.fromkeys(extras, Allowance(SECONDS_FOR_EXTRAS))
    if high is not None:
        end = range(high + 1 - _BEFORE_A_WALL - 2 * period, high + 1)
        values |= dict.fromkeys(end, Allowance(_SECONDS_FOR_THE_END))
    values |= dict.fromkeys(needed)
    inside = (n for n in sorted(values) if n >= low and n > fitted and (high is None or n <= high))
    return {n: values[n] for n in inside if members.holds((n,))}


def reach_of(stretch: Stretch, pieces: list[Piece], fitted: int) -> Reach:
    """Members are tested just past each wall, further on, and just before the next."""
    members, period, reach = stretch.members, max(pieces[0].modulus, 2), Reach(None)
    for low, high in stretch.intervals():
        for n, allowance in _values_to_test(members, low, high, fitted, period).items():
            try:
                term = (allowance or Allowance()).count(members, n)
            except OutOfTime:
                if allowance is None and low > fitted:
                    return Reach(low - 1, [m for m in reach.agreeing if m < low])
                continue
            piece = next((piece for piece in pieces if n in piece.span), None)
            if term is None:
                continue
            if piece is not None and piece.form.value(n) == term:
                reach.agreeing.append(n)
                continue
            before = (m for m in range(n - 2 * period, n) if m > fitted and m >= low)
            if all(m in reach.agreeing or not members.holds((m,)) for m in before):
                return Reach(n - 1, reach.agreeing, misfit=n)  # it holds right up to here
            # It fails somewhere since the wall. That refutes it, if it was fitted past that wall.
            before_the_wall = [m for m in reach.agreeing if m < low]
            return Reach(low - 1, before_the_wall, misfit=n, is_accident=low <= fitted)
    return reach
