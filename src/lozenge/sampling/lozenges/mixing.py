"""How long coupling from the past will take, judged before any coin is tossed.

The choice of sampler rests on these formulas, so they are frozen: see `effort`.
"""

import math
from collections import defaultdict
from fractions import Fraction

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.lattice import runs
from lozenge.lattice.coordinates import pack
from lozenge.lattice.region import fences_of
from lozenge.lattice.triangular.geometry import CROSSED_SIDES, TRIANGLES, kind_of
from lozenge.lattice.triangular.region import Region

_NEVER = 200.0  # a logarithm that stands for any time too long to wait


def _largest_triangle(fences: Array, up: bool) -> int:
    """The side of the largest triangle in a set.

    A triangle of side s + d, for d <= s / 2, is covered by three of side s in its corners.
    """
    side, step, growing = 1, 1, True
    rise = 1 if up else -1
    while step:
        beside, over = fences - pack(2 * step, 0), fences - pack(step, rise * step)
        larger = runs.intersection(fences, runs.intersection(beside, over))
        if runs.number(larger, up):
            fences, side = larger, side + step
        else:
            growing = False
        step = max(side // 2, 1) if growing else step // 2
    return side


def expected_sweeps(region: Region, q: Fraction) -> int:
    """A typical coupling time with even weights. It goes with the square of the widest part.

    The constants are fitted to hexagons of sides 5 to 80.
    """
    fences = fences_of(region)
    widest = max(_largest_triangle(fences, up) for up in (True, False)) / 1.5
    breadth = max(widest, 1.3 * len(region) / max(TRIANGLES.perimeter(fences), 1))
    sweeps = 2 * breadth**2 * math.log(2 + breadth)
    if tilt := abs(math.log(q.numerator) - math.log(q.denominator)):
        sweeps = min(sweeps, 6 * breadth * max(1 / tilt, 2))  # q drives the chains together
    return 4 + int(sweeps)


def _pushes(region: Region, q: Fraction) -> Array:
    """The logarithm of the odds that the weights give to a flip, at each point that has any."""
    by_point: dict[int, float] = defaultdict(float)
    ends = [pack(*corners.T).tolist() for corners in CROSSED_SIDES]
    for place, weight in region.weights.items():
        if weight:
            size = math.log(weight.numerator) - math.log(weight.denominator)
            for end, sign in zip(ends[kind_of(place)], (1, -1), strict=True):
                by_point[pack(*place[:2]) + end] += sign * size
    points = np.array(list(by_point), dtype=np.int64)
    around = points[:, None] + TRIANGLES.around_a_point
    inner = runs.contains(fences_of(region), around).all(axis=1)
    pushes = np.array(list(by_point.values()))[inner]
    if q == 1:
        return np.asarray(pushes)
    everywhere = np.zeros(max(len(region) // 2 - len(pushes), 0))
    return np.asarray(
        np.append(pushes, everywhere) + math.log(q.numerator) - math.log(q.denominator)
    )


def barrier(region: Region, q: Fraction) -> float:
    """The logarithm of the most that weights can hold the chains back.

    Flips that all push one way, as q's do, lead downhill to one extreme and trap nothing. A trap
    needs pushes both ways, and is no deeper than all those of the weaker way together.
    """
    pushes = _pushes(region, q) if region.weights else np.zeros(0)
    return min(float(pushes[pushes > 0].sum()), float(-pushes[pushes < 0].sum()), _NEVER)


def slowdown(region: Region, q: Fraction) -> float:
    """The factor by which weights are expected to lengthen coupling.

    Many mild weights do far less than their barrier. On hexagons of sides 5 to 80 with random
    weights the factor was about exp(1.6 v), v being the mean square of the pushes. That is no
    bound, so it is taken ten times over, and with the strongest single push.
    """
    most = barrier(region, q)
    if not most:
        return 1.0
    pushes = _pushes(region, q)
    mean_square = 2 * float(pushes @ pushes) / len(region)
    strongest = min(float(pushes.max()), float(-pushes.min()))
    return math.exp(min(most, math.log(10) + 1.6 * mean_square + max(strongest - 4, 0)))
