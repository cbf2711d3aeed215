"""The network of lattice paths that run upward through a region.

A path enters an up triangle through its base, crosses a left or right lozenge, and leaves through
the top of a down triangle. It starts on an up triangle with nothing below it (a source) and ends
on a down triangle with nothing above it (a sink). Vertical lozenges are the places that no path
visits, so a vertical weight w is a factor w, with weight 1/w on the paths that pass there.

Paths can pass an odd hole on either side, and the two ways have opposite signs in the
Gessel-Viennot determinant. To undo that, a path changes sign on entering a row, once for each
missing triangle to its left. The matrix is then a Schur complement of a Kasteleyn matrix.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

import numpy as np

from lozenge.algebra.arrays import Array, objects
from lozenge.algebra.numbers.exact import Exact
from lozenge.lattice.coordinates import unpack
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.lattice.triangular.geometry import LEFT, RIGHT, VERTICAL

StepWeights = dict[int, dict[tuple[int, int], int]]
"""By row: the integer weight of each step (up triangle, LEFT or RIGHT) where it is not 1."""

Value = TypeVar("Value")


@dataclass(frozen=True)
class Crossing:
    """One row of a sweep. An index of -1 reads a zero."""

    outputs: slice
    """The triangles that the paths leave this row by."""
    inputs: slice
    links: Array
    """For each input, its place among the outputs of the row before."""
    seeds: list[tuple[int, int]]
    """The inputs that have no link, each with its number among the sources (or sinks)."""
    feeders: tuple[Array, Array]
    """For each output, its two neighbours among the inputs."""
    weighted: list[tuple[int, list[int], list[int]]]
    """For each of the two feeders that has any: the outputs with a weight, and those weights."""


class Network:
    """The paths of a region, with weights scaled row by row to integers.

    The count is `factor` times the absolute determinant of the matrix of path weights.
    """

    def __init__(self, dual: LozengeDual, signed: bool = True) -> None:
        self.dual = dual
        self.below = dual.partner[:, VERTICAL]
        linked = np.flatnonzero(self.below >= 0)
        self.above = np.full(len(dual.downs), -1)
        self.above[self.below[linked]] = linked
        self.sources, self.sinks = np.flatnonzero(self.below < 0), np.flatnonzero(self.above < 0)
        self.up_rows, self.down_rows = unpack(dual.ups)[1], unpack(dual.downs)[1]
        self.negative = self._negative() if signed else np.zeros(len(dual.ups), dtype=bool)
        self.scales: dict[int, int] = {}
        self.coefficients = self._coefficients()
        vertical = (w for (_, kind), w in dual.weights.items() if kind == VERTICAL)
        self.vertical_weight = math.prod(vertical, start=Fraction(1))

    def _negative(self) -> Array:
        """Which up triangles have an odd number of missing triangles to their left."""
        ups, downs = self.dual.ups, self.dual.downs
        parity = (unpack(ups)[0] + np.arange(len(ups)) + np.searchsorted(downs, ups)) & 1
        first_in_row = np.searchsorted(self.up_rows, self.up_rows)
        return np.asarray(parity != parity[first_in_row])

    def _coefficients(self) -> StepWeights:
        weights, rows = self.dual.weights, self.up_rows
        special = {up for up, _ in weights}.union(np.flatnonzero(self.negative).tolist())
        steps: dict[int, dict[tuple[int, int], Exact]] = defaultdict(dict)
        for up in special:
            entry: Exact = -1 if self.negative[up] and self.below[up] >= 0 else 1
            if (up, VERTICAL) in weights:
                entry = entry / weights[up, VERTICAL]
            for kind in (LEFT, RIGHT):
                steps[int(rows[up])][up, kind] = entry * weights.get((up, kind), 1)
        scaled: StepWeights = {}
        for y, row in steps.items():
            scale = math.lcm(*(weight.denominator for weight in row.values()))
            if scale > 1:
                self.scales[y] = scale
                for up in range(*np.searchsorted(rows, [y, y + 1])):
                    row.setdefault((up, LEFT), 1)
                    row.setdefault((up, RIGHT), 1)
            scaled[y] = {step: int(w * scale) for step, w in row.items() if w * scale != 1}
        return scaled

    @property
    def factor(self) -> Fraction:
        """Each row's scale counts once for each path that crosses the row."""
        starts, ends = self.up_rows[self.sources], self.down_rows[self.sinks]
        crossing = {
            y: int(np.searchsorted(starts, y, "right") - np.searchsorted(ends, y))
            for y in self.scales
        }
        scaling = math.prod(Fraction(self.scales[y]) ** paths for y, paths in crossing.items())
        return Fraction(self.vertical_weight / scaling)

    def entry_bits(self) -> int:
        """A bound on the bit length of the total weight of the paths between any two places."""
        rows = np.count_nonzero(np.diff(self.up_rows)) + 1
        largest = (max(map(abs, row.values()), default=1) for row in self.coefficients.values())
        return int(rows) + sum((weight - 1).bit_length() for weight in largest) + 1

    def feeders(self, backward: bool) -> Array:
        """For each output triangle, the inputs across its LEFT and its RIGHT lozenge, or -1."""
        downs_beside = self.dual.partner[:, [LEFT, RIGHT]]
        if backward:
            return downs_beside
        up, kind = np.nonzero(downs_beside >= 0)
        ups_beside = np.full((len(self.dual.downs), 2), -1)
        ups_beside[downs_beside[up, kind], kind] = up
        return ups_beside

    def rows(self, backward: bool = False) -> Iterator[Crossing]:
        r"""The rows of a sweep from the sources up, or from the sinks down.

        Going up, the inputs of a row are its up triangles and the outputs its down triangles.
        Going down they change places.

            row y + 1      A   A   A      inputs
                           |   |          links; the third input has none, so it is a seed
            row y          V   V          outputs
                          / \ / \         feeders
                         A   A   A        inputs

        `Dual` numbers triangles through the whole region, row by row. A `Crossing` numbers them
        from the start of their own row, so that a sweep holds one row of values at a time.
        """
        if backward:
            links, seeds = self.above, self.sinks
            input_y, output_y = self.down_rows, self.up_rows
        else:
            links, seeds = self.below, self.sources
            input_y, output_y = self.up_rows, self.down_rows
        # The appended 0 is what a link of -1 reads, so that it stays -1.
        first_output_of_row = np.append(np.searchsorted(output_y, output_y), 0)
        links = links - first_output_of_row[links]
        first_input_of_row = np.searchsorted(input_y, output_y)
        feeders = self.feeders(backward)
        feeders = np.where(feeders < 0, -1, feeders - first_input_of_row[:, None])
        seeds_by_row = defaultdict(list)
        for number, seed in enumerate(seeds.tolist()):
            seeds_by_row[int(input_y[seed])].append((seed, number))

        ys = np.union1d(input_y, output_y)[:: -1 if backward else 1]
        for y, inputs, outputs in zip(
            ys.tolist(), _spans(input_y, ys), _spans(output_y, ys), strict=True
        ):
            yield Crossing(
                outputs,
                inputs,
                links[inputs],
                [(seed - inputs.start, number) for seed, number in seeds_by_row.get(y, ())],
                (feeders[outputs, LEFT], feeders[outputs, RIGHT]),
                self._weighted(y, outputs.start, backward) if y in self.coefficients else [],
            )

    def _weighted(
        self, y: int, first: int, backward: bool
    ) -> list[tuple[int, list[int], list[int]]]:
        sides: list[tuple[int, list[int], list[int]]] = [(LEFT, [], []), (RIGHT, [], [])]
        for (up, kind), weight in self.coefficients[y].items():
            down = int(self.dual.partner[up, kind])
            if down >= 0:
                sides[kind][1].append((up if backward else down) - first)
                sides[kind][2].append(weight)
        return [side for side in sides if side[1]]

    def sweep(
        self, seeds: Array, zero: Value, convert: Callable[[int], Value], backward: bool = False
    ) -> Iterator[tuple[Crossing, Array, Array]]:
        """Carry a value from each source along all paths: each row, its inputs and its outputs.

        `seeds` is an object array with one entry, or one vector, for each source.
        """
        extra = seeds.shape[1:]
        end = np.full((1, *extra), None, dtype=object)
        end.fill(zero)
        outputs = end[:0]
        for row in self.rows(backward):
            inputs = np.concatenate([outputs, end])[row.links]
            for place, number in row.seeds:
                inputs[place] = seeds[number]
            padded = np.concatenate([inputs, end])
            parts = [padded[feeder] for feeder in row.feeders]
            for kind, places, weights in row.weighted:
                scalars = objects([convert(weight) for weight in weights])
                parts[kind][places] *= scalars.reshape(-1, *(1 for _ in extra))
            outputs = parts[0] + parts[1]
            yield row, inputs, outputs

    def arrivals(self, seeds: Array, zero: Value, convert: Callable[[int], Value]) -> list[Value]:
        """The value that reaches each sink."""
        is_sink = self.above < 0
        return [
            value
            for row, _, outputs in self.sweep(seeds, zero, convert)
            for value in outputs[is_sink[row.outputs]]
        ]


def _spans(rows: Array, ys: Array) -> Iterator[slice]:
    """Where each of `ys` stands in the sorted array `rows`."""
    return map(slice, np.searchsorted(rows, ys).tolist(), np.searchsorted(rows, ys + 1).tolist())


def unit_vectors(size: int, convert: Callable[[int], object]) -> Array:
    """Seeds that keep the sources apart: the identity matrix, as objects."""
    entries = np.eye(size, dtype=int).ravel().tolist()
    return objects([convert(entry) for entry in entries]).reshape(size, size)
