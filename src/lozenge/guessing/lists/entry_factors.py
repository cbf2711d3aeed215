"""From the linear factors of a ratio g(s+1) / g(s), to g as a product of factorials."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from lozenge.algebra.symbolic.formula import Kind
from lozenge.families.solving.polyhedra import Slopes
from lozenge.guessing.clock import Clock
from lozenge.guessing.least import least_solution

LEAST_ARGUMENTS = {Kind.PLAIN: 1, Kind.FACTORIAL: 0, Kind.DOUBLE: -1}
"""From these on, a factor has a value, and it is not 0."""

_COSTS = {Kind.PLAIN: 0.8, Kind.FACTORIAL: 0.9, Kind.DOUBLE: 1.0}
_COST_WITHOUT_VALUE = 4  # of a factor that has no value at some entry
_SCALES = (1, 2, 3, 4)

_Line = tuple[int, int]
"""(k, c) for the number k t + c, where t is a form with coprime slopes and no constant."""


class _Option(NamedTuple):
    """F(scale t + constant)."""

    kind: Kind
    scale: int
    constant: int

    def ratio(self, step: int) -> Iterator[tuple[_Line, int]]:
        """Its value at t + step over that at t, as linear factors with their powers."""
        kind, scale, constant = self
        low, high = sorted((constant, constant + scale * step))
        sign = 1 if step > 0 else -1
        if kind == Kind.PLAIN:
            yield from (((scale, high), sign), ((scale, low), -sign))
        else:
            yield from (((scale, c), sign) for c in range(high, low, -kind.period))


def _options(lines: Mapping[_Line, int], step: int) -> list[_Option]:
    roots = [Fraction(constant, scale) for scale, constant in lines]
    options = []
    for scale in sorted({*_SCALES, *(scale for scale, _ in lines)}):
        reach = scale * abs(step)
        constants = range(
            math.floor(scale * min(roots)) - reach, int(scale * max(roots)) + reach + 2
        )
        kinds = [kind for kind in _COSTS if reach % kind.period == 0]
        options += [_Option(kind, scale, constant) for kind in kinds for constant in constants]
    return options


def _cheapest(
    lines: Mapping[_Line, int], step: int, lowest: int, q: bool, clock: Clock
) -> dict[_Option, int] | None:
    """For the factors in one direction t, which is never below `lowest`."""

    def root(line: _Line) -> Hashable:
        """[2n] is no multiple of [n], so q-integers are the same only at one scale."""
        return line if q else Fraction(line[1], line[0])

    def cost(option: _Option) -> float:
        has_value = option.scale * lowest + option.constant >= LEAST_ARGUMENTS[option.kind]
        size = 0.01 * option.scale + 0.001 * abs(option.constant)
        return _COSTS[option.kind] + size + _COST_WITHOUT_VALUE * (not has_value)

    options = _options(lines, step)
    rows: dict[Hashable, list[int]] = defaultdict(lambda: [0] * (len(options) + 1))
    for column, ratio in enumerate([*(option.ratio(step) for option in options), lines.items()]):
        for line, power in ratio:
            rows[root(line)][column] += power
    matrix = np.array(list(rows.values()))
    powers = least_solution(matrix[:, :-1], matrix[:, -1], np.array([*map(cost, options)]), clock)
    if powers is None:
        return None
    return {option: power for option, power in zip(options, powers.tolist(), strict=True) if power}


def with_ratio(
    factors: Mapping[Slopes, int], lowest: Callable[[Slopes], int], q: bool, clock: Clock
) -> dict[tuple[Kind, Slopes], int] | None:
    """The factors F(form) of g, with their powers, up to a power of a constant.

    A form has the slope of the entry first, and its constant last. Those given are positive.
    `lowest` gives the least value that a form takes at any entry.
    """
    by_direction: dict[Slopes, Counter[_Line]] = defaultdict(Counter)
    for (*slopes, constant), power in factors.items():
        scale = math.gcd(*slopes)
        by_direction[tuple(slope // scale for slope in slopes)][scale, constant] += power
    found = {}
    for direction, lines in by_direction.items():
        options = _cheapest(lines, direction[0], lowest((*direction, 0)), q, clock)
        if options is None:
            return None
        for (kind, scale, constant), power in options.items():
            found[kind, (*(scale * slope for slope in direction), constant)] = power
    return found
