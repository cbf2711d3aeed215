"""The three directions that lattice paths can take through a region, and what each would cost.

The constants in the costs were fitted on the benchmark machine, to plain, holed and weighted
hexagons: `benchmarks/estimates.py` prints each estimate beside the time that it took.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.modular.determinant import flint_seconds, modular_seconds
from lozenge.base.limits import Cost
from lozenge.counting.paths.network import Network
from lozenge.lattice import runs
from lozenge.lattice.coordinates import unpack
from lozenge.lattice.region import fences_of, turned
from lozenge.lattice.topology import pieces
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.lattice.triangular.geometry import (
    LEFT,
    RIGHT,
    TRIANGLES,
    VERTICAL,
    kind_of,
    points_up,
    turn,
)
from lozenge.lattice.triangular.matching import split, split_cost
from lozenge.lattice.triangular.peeling import peel
from lozenge.lattice.triangular.region import Region

_MOST_RUNS_TO_SPLIT = 100_000  # splitting more would delay the refusal of an absurd size
_WORTH_PEELING = 0.005  # seconds
_WORTH_SPLITTING = 0.3  # seconds; it takes about that long to import SciPy, which splits
_BITS_PER_STEP = 0.6  # the entropy of a path's step in a regular hexagon


def _line_of(sixths: int, x: Array, y: Array) -> Array:
    """The row in which each triangle lies after this turn."""
    return np.asarray(turn(x, y, sixths)[1])


@dataclass(frozen=True)
class Direction:
    """A region's paths in one direction: they run upward after `sixths` sixths of a turn.

    Only even turns are used, which keep up triangles up, and so keep the sense of volume.
    """

    region: Region
    sixths: int = 0

    @classmethod
    def all(cls, region: Region) -> list["Direction"]:
        """The three directions, the upward one first."""
        return [cls(region, sixths) for sixths in (0, 2, 4)]

    @classmethod
    def cheapest(cls, region: Region) -> "Direction":
        """The direction with the fewest paths."""
        return min(cls.all(region), key=lambda direction: direction.paths)

    @property
    def skipped(self) -> int:
        """The kind of lozenge that no path crosses."""
        return (VERTICAL, LEFT, RIGHT)[self.sixths // 2]

    @cached_property
    def upright(self) -> Region:
        return turned(self.region, self.sixths)

    def network(self) -> Network:
        return Network(LozengeDual(self.upright))

    @cached_property
    def _ends(self) -> tuple[Array, Array]:
        """The sorted rows of the triangles on which the boundary starts paths, and ends them."""
        fences = fences_of(self.region)
        if self.skipped == VERTICAL:
            TRIANGLES.check_perimeter(fences)
            ends = [runs.of_colour(runs.exposed(fences, up), up) for up in (True, False)]
        else:
            firsts, lasts = fences[::2], fences[1::2] - 1
            ups, downs = (firsts, lasts) if self.skipped == LEFT else (lasts, firsts)
            ends = [ups[points_up(ups)], downs[~points_up(downs)]]
        starts, stops = (np.sort(_line_of(self.sixths, *unpack(keys))) for keys in ends)
        return starts, stops

    @cached_property
    def paths(self) -> int:
        """One starts at each up triangle whose skipped lozenge is missing or has weight 0."""
        forbidden = (kind_of(place) for place, w in self.region.weights.items() if not w)
        return len(self._ends[0]) + sum(kind == self.skipped for kind in forbidden)

    def _crossing(self, rows: Array) -> Array:
        """How many paths cross each of these rows."""
        starts, stops = self._ends
        return np.asarray(np.searchsorted(starts, rows, "right") - np.searchsorted(stops, rows))

    @cached_property
    def abreast(self) -> int:
        """The most paths that cross one row."""
        return int(self._crossing(self._ends[0]).max(initial=0))

    @cached_property
    def rows(self) -> int:
        if not self.region:
            return 0
        fences = fences_of(self.region)
        lines = _line_of(self.sixths, *unpack(np.concatenate([fences[::2], fences[1::2] - 1])))
        return min(int(np.ptp(lines)) + 1, len(self.region))

    @cached_property
    def _weighted_rows(self) -> Array:
        """For each row with weights: its y, the bits that they add to a path, their contrast."""
        places = np.array(list(self.region.weights), dtype=np.int64).reshape(-1, 4)
        lines = _line_of(self.sixths, places[:, 0], places[:, 1]).tolist()
        by_row: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for line, (place, weight) in zip(lines, self.region.weights.items(), strict=True):
            if weight:
                top, bottom = weight.as_integer_ratio()
                by_row[line].append(
                    (bottom, top) if kind_of(place) == self.skipped else (top, bottom)
                )
        table = []
        for line, ratios in by_row.items():
            logs = [0.0, *(math.log2(top) - math.log2(bottom) for top, bottom in ratios)]
            scale = math.lcm(*{bottom for _, bottom in ratios})
            contrast = min(3 * (max(logs) - min(logs)), sum(map(abs, logs)) / 2)
            table.append((line, math.log2(scale) + max(logs), contrast))
        return np.array(table).reshape(-1, 3)

    @property
    def bits(self) -> float:
        """About how long the entries of the matrix are."""
        return self.rows + float(self._weighted_rows[:, 1].sum())

    @property
    def contrast(self) -> float:
        """About how many bits of precision uneven weights cost."""
        return float(self._weighted_rows[:, 2].sum())

    @cached_property
    def answer_bits(self) -> float:
        """About how long the determinant is: it gains bits for each step of each path."""
        starts, stops = self._ends
        steps = float((stops[: len(starts)] - starts[: len(stops)] + 1).clip(0).sum())
        lines, bits, _ = self._weighted_rows.T
        return _BITS_PER_STEP * steps + float(self._crossing(lines).clip(0) @ bits)

    def network_cost(self) -> Cost:
        area = len(self.region)
        return Cost(4e-7 * area + 2e-5 * (len(self.region.weights) + self.rows), 150 * area)

    def sweep_cost(self) -> Cost:
        """Of building the matrix."""
        area, packed = len(self.region), self.paths * self.bits / 8
        rows = max(self.rows, 1)
        multiplier = 1 + (self.bits / rows - 1) / 40  # a long weight multiplies word by word
        memory = 150 * area + packed * (4 * area / rows + 3 * self.paths)
        return self.network_cost() + Cost(4e-11 * area * packed * multiplier, memory)

    def cost(self) -> Cost:
        """Of the exact count. The bound on the determinant is about twice as long as it is."""
        n = self.paths
        by_flint = flint_seconds(n, self.bits, self.answer_bits)
        modular = modular_seconds(n, self.bits, max(2 * self.answer_bits, n * self.bits / 2))
        return self.sweep_cost() + Cost(min(by_flint, modular + 0.02))

    def ball_cost(self) -> Cost:
        """Of the matrix, and its determinant in balls."""
        n = self.paths
        each = 1e-7 + 3e-10 * self.rows + 2e-11 * self.contrast**1.5
        return self.sweep_cost() + Cost(n**3 * each, n * n * self.bits)

    @property
    def elimination_precision(self) -> int:
        """Bits that are usually enough for `elimination.levels`."""
        return 128 + int(8 * self.abreast + self.contrast)

    def elimination_cost(self) -> Cost:
        width, bits = len(self.region) / max(self.rows, 1), self.elimination_precision
        operations = self.abreast * (len(self.region) / 2 + self.paths * width / 2)
        each = 2.5e-7 + 1e-12 * bits**1.5
        return self.network_cost() + Cost(
            operations * each + 1e-4 * self.rows, width * self.abreast * bits
        )

    def log_cost(self) -> Cost:
        return min(self.ball_cost(), self.elimination_cost(), key=lambda cost: cost.seconds)


def directions(region: Region) -> tuple[Fraction, list[Direction]]:
    """The count as a weight times determinants: one, or if that is slow, one for each block.

    Forced lozenges are taken out in stages, each only where it costs far less than the count.
    """
    whole = Direction.cheapest(region)
    absurd = len(fences_of(region)) > 2 * _MOST_RUNS_TO_SPLIT
    if whole.cost().seconds < _WORTH_PEELING or absurd or region.imbalance:
        return Fraction(1), [whole]
    peeled = peel(region)
    weight = peeled.weight
    whole = Direction.cheapest(peeled.core) if peeled.strips else whole
    if whole.cost().seconds < _WORTH_SPLITTING:
        return weight, [whole]
    parts = []
    for part in map(Direction.cheapest, pieces(peeled.core)):
        if split_cost(part.region).seconds > min(part.cost().seconds / 10, 1):
            parts.append(part)
        elif found := split(part.region):
            weight *= found.weight
            parts += map(Direction.cheapest, found.blocks)
        else:
            return Fraction(0), []
    return weight, parts
