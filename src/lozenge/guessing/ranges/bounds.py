"""Where a formula in several parameters holds: inequalities and parities, found from examples."""

import itertools
import math
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.families.points import Point, on_axis, with_value
from lozenge.families.range_text import congruence_text, polyhedron_text
from lozenge.families.solving.polyhedra import Congruence, Inequality, Polyhedron, Slopes

_FEWEST_ON_A_BOUND = 6
_MOST_CANDIDATES = 20_000


def bounds_text(bounds: Sequence[Inequality], names: Sequence[str], latex: bool) -> str:
    """A parameter that has no lower bound of its own is said to be at least 0."""
    slopes = {bound.slopes for bound in bounds}
    plain = Polyhedron.from_zero(len(names)).inequalities
    from_zero = (bound for bound in plain if bound.slopes not in slopes)
    return polyhedron_text(Polyhedron((*from_zero, *bounds)), names, latex)


def _candidates(size: int, extra: Iterable[Slopes]) -> Array:
    values = (0, 1, -1, 2, -2) if size <= 5 else (0, 1, -1)
    if len(values) ** size <= _MOST_CANDIDATES:
        slopes = {*itertools.product(values, repeat=size), *extra}
    else:  # those with up to three parameters
        units = [on_axis(size, axis, value) for axis in range(size) for value in values]
        slopes = {
            *(tuple(map(sum, zip(*u, strict=True))) for u in itertools.combinations(units, 3))
        }
        slopes.update(extra)
    coprime = (s for s in slopes if math.gcd(*s) == 1)
    return np.array(sorted(coprime, key=lambda s: (sum(map(abs, s)), min(s) < 0, s)))


def steep_slopes(size: int, steepest: int) -> set[Slopes]:
    """Those of bounds between two parameters, such as a <= 8b and 2a >= 9b."""
    found = set()
    for i, j in itertools.permutations(range(size), 2):
        for long, short, sign in itertools.product(range(3, steepest + 1), (1, 2, 3), (1, -1)):
            found.add(with_value(on_axis(size, i, sign * long), j, -sign * short))
    return found


def _shut_out(slopes: Array, inside: Array, heights: Array, least: Array) -> Array:
    """By outside point and by slopes: whether a believable bound with those slopes excludes it."""
    below = heights < least
    # A true bound has a point just beyond it; one that only marks where the examples end has none.
    is_close = (below & (least - heights <= 2 * np.abs(slopes).max(axis=1))).any(axis=0)
    # It has several good points on it too, where the others have one that happens to be extreme.
    on_it = (inside @ slopes.T <= least + 1).sum(axis=0)
    return np.asarray(below & is_close & (on_it >= min(_FEWEST_ON_A_BOUND, len(inside))))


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
    inside = np.array([point for point in good if min(point) > 0] or list(good))
    outside = np.array([*wrong, *absent])
    is_wrong = np.arange(len(outside)) < len(wrong)
    slopes = _candidates(inside.shape[1], extra)
    heights = outside @ slopes.T
    least = (inside @ slopes.T).min(axis=0)
    shut_out = _shut_out(slopes, inside, heights, least)

    # Choose greedily: the bound that excludes the most points for the size of its slopes.
    complexity = 1 + 0.3 * np.abs(slopes).sum(axis=1)
    remaining = np.ones(len(outside), dtype=bool)
    bounds: dict[int, int] = {}  # the least height, by the index of the slopes
    while (gain := shut_out[remaining].sum(axis=0)).any():
        best = int(np.argmax(gain / complexity))
        if gain[best] < len(outside) / 100 and not remaining[is_wrong].any():
            break  # scattered points with no member, which no inequality describes
        bounds[best] = int(least[best])
        remaining &= ~shut_out[:, best]
    if remaining[is_wrong].any():
        return None

    # Loosen each bound as far as the others allow, and drop it if they do its work.
    for i in reversed(list(bounds)):
        needs_it = ~remaining
        for j in bounds.keys() - {i}:
            needs_it &= heights[:, j] >= bounds[j]
        if needs_it.any():
            good_heights = np.array(list(good)) @ slopes[i]
            bounds[i] = int(good_heights[good_heights > heights[needs_it, i].max()].min())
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

    def condition(slopes: Point, residue: int, modulus: int = modulus) -> str:
        return congruence_text(Congruence(slopes, residue, modulus), names, latex)

    if progressions := _progressions(residues, modulus):
        return ", ".join(
            condition(on_axis(len(names), axis), values.start, values.step)
            for axis, values in enumerate(progressions)
            if values.step > 1
        )
    # Gather the simplest linear forms that are constant on these classes, until they describe them.
    everything = list(itertools.product(range(modulus), repeat=len(names)))
    conditions, allowed = [], set(everything)
    for slopes in sorted(everything, key=lambda s: (sum(map(bool, s)), s[::-1])):
        values = {int(np.dot(slopes, r)) % modulus for r in residues}
        narrower = {r for r in allowed if int(np.dot(slopes, r)) % modulus in values}
        if len(values) == 1 and narrower != allowed:
            conditions.append(condition(slopes, values.pop()))
            allowed = narrower
    if allowed == set(residues):
        return ", ".join(conditions)
    each = (residues_text([r], modulus, names, latex) for r in sorted(residues))
    return (r" \text{ or } " if latex else " or ").join(f"({text})" for text in each)
