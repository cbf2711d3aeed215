"""`Effort`: the score by which a sampler is chosen. It is frozen.

Two methods draw different tilings from one seed. So a seed keeps its tiling only if the same
method is chosen. The choice rests on nothing but the formulas here and in `mixing`. They were the
estimates of release 0.2.0, in seconds and bytes. Never refit them.

What the user is told, and what the limits refuse, is an effort's `cost`. To refit that, change
`_SECONDS_PER_UNIT`. No choice depends on it, nor on any other `Cost`, nor on the limits.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from lozenge.base.limits import Cost
from lozenge.counting.defects.plan import DefectMatrix
from lozenge.counting.paths.directions import Direction
from lozenge.lattice import runs
from lozenge.lattice.region import fences_of
from lozenge.lattice.triangular.region import Region

_SECONDS_PER_UNIT = {
    "splitting": 1.0,
    "shuffling": 1.0,
    "determinantal": 1.0,
    "coupling": 1.0,
    "cuts": 1.0,
}

_MOST_TIME, _MOST_SPACE = 600.0, 4e9


@dataclass(frozen=True)
class Effort:
    time: float
    space: float
    cost: Cost

    def __add__(self, other: "Effort") -> "Effort":
        return Effort(self.time + other.time, max(self.space, other.space), self.cost + other.cost)

    @property
    def is_feasible(self) -> bool:
        return self.time <= _MOST_TIME and self.space <= _MOST_SPACE

    @property
    def rank(self) -> float:
        """Less is better. What does not fit in memory comes after all that is feasible."""
        return self.time + (0 if self.is_feasible else _MOST_TIME)


NO_EFFORT = Effort(0, 0, Cost(0))


def _effort(work: str, time: float, space: float) -> Effort:
    return Effort(time, space, Cost(time * _SECONDS_PER_UNIT[work], space))


def splitting(region: Region) -> Effort:
    """Of finding its forced lozenges and its blocks."""
    return _effort("splitting", 1e-9 * len(region) ** 1.5, 250 * len(region))


def shuffling(a: int, b: int, c: int) -> Effort:
    return _effort("shuffling", 8e-9 * a * (b + c) * min(b, c), 80 * (a * b + b * c + c * a))


def _network_time(paths: Direction) -> float:
    return 4e-7 * len(paths.region) + 2e-5 * (len(paths.region.weights) + paths.rows)


def determinantal(paths: Direction, q: Fraction) -> Effort:
    """One elimination from the top down, and then a kernel for each row."""
    area, n = len(paths.region), paths.abreast
    width, bits = area / max(paths.rows, 1), 128 + int(8 * n + paths.contrast)
    operations = n * (area / 2 + paths.paths * width / 2)
    elimination = operations * (2.5e-7 + 1e-12 * bits**1.5) + 1e-4 * paths.rows
    tilt = abs(math.log2(q.numerator) - math.log2(q.denominator))
    tilted_bits = bits + tilt * paths.rows * n
    each_row = 1e-4 + 3e-5 * n + n**3 * (1e-7 + 5e-12 * tilted_bits**1.5)
    space = max(150 * area, width * n * bits, area / 2 * n * (80 + tilted_bits / 8))
    return _effort(
        "determinantal", _network_time(paths) + elimination + paths.rows * each_row, space
    )


def coupling(region: Region, sweeps: float, biased: bool) -> Effort:
    """Each sweep passes over the whole parallelogram around the region, as it stands."""
    y, first, last = runs.to_rows(fences_of(region))
    points = float((np.ptp(y) + 64.0) * (np.ptp([first - y, last - y]) / 2 + 5))
    each = 2e-7 + points * (1.2e-9 if biased else 1.5e-10)
    return _effort("coupling", each * sweeps + 2e-7 * points, 150 * points + 200 * len(region))


def cuts_by_paths(upward: Direction, cuts: int) -> Effort:
    """The matrix has a further path for each edge of the cuts."""
    size = upward.paths + cuts
    bits = 64 + 3 * size + upward.contrast
    packed = upward.paths * upward.bits / 8
    multiplier = 1 + (upward.bits / max(upward.rows, 1) - 1) / 40
    sweep = _network_time(upward) + 4e-11 * len(upward.region) * packed * multiplier
    time = sweep * size / max(upward.paths, 1) + size**3 * 2.5e-10 * bits
    return _effort("cuts", time, size * size * bits)


def cuts_by_defects(upward: Direction, matrix: DefectMatrix, cuts: int) -> Effort:
    """Entries of the hexagon's inverse, and then a Schur complement."""
    (a, b, c), defects = matrix.defects.sides, len(matrix.ups)
    size, bits = defects + cuts, 64 + 3 * (upward.paths + cuts)
    length = a * (b + c + 2.5 * a)
    entries = 2e-4 + 2 * size * (2e-6 * a + 1e-8 * length)
    products = size * size * (a + defects) + cuts**3
    space = max((40 + 2 * size) * length / 4, 4 * size * size * bits)
    return _effort("cuts", entries + 6e-11 * products * bits, space)
