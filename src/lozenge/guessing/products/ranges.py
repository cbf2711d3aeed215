"""Where a formula in several parameters holds: inequalities and parities, found from examples."""

import itertools
import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.expression import amount_text, linear, name_text
from lozenge.guessing.points import Point
from lozenge.guessing.products.candidates import Slopes


@dataclass(frozen=True)
class Inequality:
    """The sum of slopes times parameters is at least `least`."""

    slopes: Slopes
    least: int

    def holds(self, point: Point) -> bool:
        return sum(s * v for s, v in zip(self.slopes, point, strict=True)) >= self.least

    def text(self, names: Sequence[str], latex: bool) -> str:
        large = linear(names, (max(slope, 0) for slope in self.slopes))
        small = linear(names, (max(-slope, 0) for slope in self.slopes))
        if small == 0:
            return f"{amount_text(large, latex, names)} {_AT_LEAST[latex]} {self.least}"
        sides = (amount_text(side, latex, names) for side in (small, large - self.least))
        return f" {_AT_MOST[latex]} ".join(sides)


_FEWEST_ON_A_BOUND = 6
_AT_LEAST, _AT_MOST = (">=", r"\ge"), ("<=", r"\le")


def bounds_text(bounds: Sequence[Inequality], names: Sequence[str], latex: bool) -> str:
    """Every parameter is at least 0 unless more is said."""
    single = {b.slopes.index(1) for b in bounds if sorted(b.slopes) == [0] * (len(names) - 1) + [1]}
    free = [name_text(name, latex) for i, name in enumerate(names) if i not in single]
    parts = [f"{', '.join(free)} {_AT_LEAST[latex]} 0"] if free else []
    return ", ".join(parts + [bound.text(names, latex) for bound in bounds])


def _candidates(size: int, extra: Iterable[Slopes]) -> Array:
    values = (0, 1, -1, 2, -2) if size <= 5 else (0, 1, -1)
    slopes = {*itertools.islice(itertools.product(values, repeat=size), 20_000), *extra}
    coprime = (s for s in slopes if math.gcd(*s) == 1)
    return np.array(sorted(coprime, key=lambda s: (sum(map(abs, s)), min(s) < 0, s)))


def steep_slopes(size: int, steepest: int) -> set[Slopes]:
    """Those of bounds between two parameters, such as a <= 8b and 2a >= 9b."""
    found = set()
    for i, j in itertools.permutations(range(size), 2):
        for long, short, sign in itertools.product(range(3, steepest + 1), (1, 2, 3), (1, -1)):
            found.add(tuple(sign * (long * (k == i) - short * (k == j)) for k in range(size)))
    return found


def separating(
    good: Collection[Point],
    wrong: Collection[Point],
    absent: Collection[Point],
    extra: Iterable[Slopes],
) -> list[Inequality] | None:
    """Few inequalities that the good points meet, and no wrong one does; None if there are none.

    They also shut out what they can of the points at which there is no member. Good points with a
    parameter 0 may be left out, as a window of side 0 fits anywhere.
    """
    if not wrong and not absent:
        return []
    core = np.array([point for point in good if min(point) > 0] or list(good))
    slopes, outside = _candidates(core.shape[1], extra), np.array([*wrong, *absent])
    heights, least = outside @ slopes.T, (core @ slopes.T).min(axis=0)
    shut_out, left = heights < least, np.ones(len(outside), dtype=bool)
    # A true bound has a point just beyond it; one that only marks where the examples end has none.
    nearest = np.where(shut_out, heights, -(10**9)).max(axis=0)
    shut_out &= least - nearest <= 2 * np.abs(slopes).max(axis=1)
    # It has several good points on it too, where the others have one that happens to be extreme.
    shut_out &= (core @ slopes.T <= least + 1).sum(axis=0) >= min(_FEWEST_ON_A_BOUND, len(core))
    plainness = 1 + 0.3 * np.abs(slopes).sum(axis=1)
    chosen: list[int] = []
    while (gain := shut_out[left].sum(axis=0)).any():
        best = int(np.argmax(gain / plainness))
        if gain[best] < len(outside) / 100 and not left[: len(wrong)].any():
            break  # scattered points with no member, which no inequality describes
        chosen.append(best)
        left &= ~shut_out[:, best]
    if left[: len(wrong)].any():
        return None
    bounds = {i: int(least[i]) for i in chosen}
    for i in reversed(chosen):  # each is loosened as far as the others allow
        only_it = ~left & np.all(
            [heights[:, j] >= b for j, b in bounds.items() if j != i] or [~left], axis=0
        )
        if only_it.any():
            on_it = min(
                np.dot(p, slopes[i])
                for p in good
                if np.dot(p, slopes[i]) > heights[only_it, i].max()
            )
            bounds[i] = int(on_it)
        else:
            del bounds[i]
    return [Inequality(tuple(slopes[i].tolist()), bound) for i, bound in bounds.items()]


def _progressions(residues: Collection[Point], modulus: int) -> list[range] | None:
    """Each parameter's values, if they go in equal steps whatever the others are."""
    found = []
    for column in zip(*residues, strict=True):
        step = math.gcd(modulus, *(value - column[0] for value in column))
        found.append(range(column[0] % step, modulus, step))
    return found if math.prod(map(len, found)) == len(residues) else None


def residues_text(
    residues: Collection[Point], modulus: int, names: Sequence[str], latex: bool
) -> str:
    """As few conditions as describe these classes; nothing if they are all of them."""

    def says(slopes: Point, residue: int, modulus: int = modulus) -> str:
        total = amount_text(linear(names, slopes), latex, names)
        words = ("even", "odd")[residue] if modulus == 2 else f"= {residue} mod {modulus}"
        return rf"{total} \text{{ {words}}}" if latex else f"{total} {words}"

    if progressions := _progressions(residues, modulus):
        units = (tuple(int(i == j) for j in range(len(names))) for i in range(len(names)))
        pairs = zip(units, progressions, strict=True)
        return ", ".join(says(unit, own.start, own.step) for unit, own in pairs if own.step > 1)
    everything = list(itertools.product(range(modulus), repeat=len(names)))
    conditions, allowed = [], set(everything)
    for slopes in sorted(everything, key=lambda s: (sum(map(bool, s)), s[::-1])):
        values = {int(np.dot(slopes, r)) % modulus for r in residues}
        narrower = {r for r in allowed if int(np.dot(slopes, r)) % modulus in values}
        if len(values) == 1 and narrower != allowed:
            conditions.append(says(slopes, values.pop()))
            allowed = narrower
    if allowed == set(residues):
        return ", ".join(conditions)
    each = (residues_text([r], modulus, names, latex) for r in sorted(residues))
    return (r" \text{ or } " if latex else " or ").join(f"({text})" for text in each)
