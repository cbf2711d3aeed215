"""The heights of a random tiling: their means, and the whole distribution at a hole."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Literal, overload

import numpy as np
from flint import fmpq_mat

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.base.errors import LozengeError, warn
from lozenge.base.limits import Cost, forcing
from lozenge.base.progress import watcher
from lozenge.counting.methods import plan
from lozenge.counting.question import Question
from lozenge.counting.quotient import QuotientPlan
from lozenge.counting.support import reason_for_none
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Point, coordinates, pack
from lozenge.lattice.heights import by_point, checked_mesh, mean_point_heights, point_heights
from lozenge.lattice.mesh import Mesh
from lozenge.lattice.region import SomeRegion, as_lattice_region, fences_of, lattice_of, reweighted
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.topology import holes, pieces
from lozenge.lattice.tracing import loops
from lozenge.lattice.triangular.region import Region
from lozenge.statistics.probability import all_probabilities

_DECIMALS = 10


@overload
def mean_heights(
    region: Region | Cells, *, decimals: Literal[False] = False, force: bool = False
) -> dict[Point, Exact]: ...
@overload
def mean_heights(
    region: Region | Cells, *, decimals: bool, force: bool = False
) -> dict[Point, Exact | float]: ...
def mean_heights(
    region: Region | Cells, *, decimals: bool = False, force: bool = False
) -> Mapping[Point, Exact | float]:
    """The mean of a tiling's `heights` at each lattice point: exactly, or as floats to 10 places.

    >>> mean_heights(hexagon(1))[1, 1], mean_heights(aztec(2))[0, 0]
    (Fraction(1, 2), -1)
    """
    as_lattice_region(region)
    with forcing(force):
        return means_of(region, decimals)


def means_of(region: Region | Cells, decimals: bool) -> Mapping[Point, Exact | float]:
    mesh, found = checked_mesh(region), all_probabilities(Question(region), decimals)
    point_heights(mesh, mesh.dual.largest_matching())  # this refuses heights that do not close up
    chances = [found.get(tile, 0) for tile in mesh.tiles(np.arange(len(mesh.kinds)))]
    exactly = [to_fmpq(Fraction(p) if isinstance(p, float) else p) for p in chances]
    means = mean_point_heights(mesh, exactly)
    if decimals:
        return by_point(mesh, [round(float(h), _DECIMALS) + 0.0 for h in means])  # never -0.0
    return by_point(mesh, list(map(exact, means)))


def _chosen_hole(region: SomeRegion, at: Sequence[int] | None) -> tuple[SomeRegion, SomeRegion]:
    """A hole, and the piece that surrounds it."""
    found = [(hole, piece) for piece in pieces(region) for hole in holes(piece)]
    if not found:
        raise LozengeError(
            "the region has no hole; a gap that touches the outside does not count as one"
        )
    noun = lattice_of(region).cell_noun
    places = ", ".join(str(next(iter(hole))) for hole, _ in found[:6])
    if at is not None:
        cell = coordinates(at, 2, f"a {noun} (x, y) of the hole")
        around = [(hole, piece) for hole, piece in found if cell in hole]
        found = sorted(around, key=lambda pair: len(pair[0]))[:1]  # the innermost
    if len(found) != 1:
        raise LozengeError(f"name the hole by one of its {noun}s, such as {places}")
    return found[0]


class HoleHeight:
    """How many steps a hole lies above its lowest place, read off the tiles on a way to it."""

    def __init__(
        self, question: Question, region: Region | Cells, at: Sequence[int] | None
    ) -> None:
        """`region` is that of the question, which has no free side."""
        self.question, self.region = question, region
        hole, piece = _chosen_hole(region, at)
        if reason := reason_for_none(question):
            raise question.no_tiling(reason)
        if runs.surplus(fences_of(hole)):
            warn(
                "the heights do not close up around this hole, so its height is only how far it "
                "has risen from its lowest place"
            )
        mesh = Mesh(piece)
        x, y = loops(lattice_of(region), fences_of(hole))[0][0].tolist()
        point = int(np.searchsorted(mesh.points, pack(x, y)))
        edges, self.signs = mesh.way_to(point)
        self.tiles = mesh.tiles(edges)
        blacks = runs.of_colour(fences_of(region), black=True)
        self._blacks, self._kinds = np.searchsorted(blacks, mesh.blacks[edges]), mesh.kinds[edges]
        some = mesh.crossed(mesh.dual.largest_matching())
        below = int(mesh.steps_to_extreme(some, upward=False)[point])
        above = int(mesh.steps_to_extreme(some, upward=True)[point])
        self.highest = below + above
        self._lowest_sum = int(some[edges] @ self.signs) - below

    def of(self, kinds: Array) -> int:
        """In the tiling with these kinds."""
        return int((kinds[self._blacks] == self._kinds) @ self.signs) - self._lowest_sum

    def tilted(self, z: Fraction) -> Question:
        """With each tiling's weight times z to the height, and times a constant."""
        factors = {
            tile: z**sign for tile, sign in zip(self.tiles, self.signs.tolist(), strict=True)
        }
        return replace(self.question, subject=reweighted(self.region, factors))

    def distribution(self) -> list[Exact]:
        """The coefficients of a polynomial in z, from its values at 1, 2, 3, ..."""
        points, whole = range(1, self.highest + 2), plan(self.question)
        seconds = plan(self.tilted(Fraction(points[-1] + 1))).cost.seconds * len(points)
        Cost(seconds).check("finding this distribution", "use a smaller region")
        values = []
        for z in points:
            with forcing(True):  # the whole cost has just been checked
                ratio = QuotientPlan([(plan(self.tilted(Fraction(z))), 1), (whole, -1)]).value()
            values.append([to_fmpq(ratio) / to_fmpq(z) ** self._lowest_sum])
            watcher.get().step(f"{z} of {len(points)} counts")
        powers = fmpq_mat([[z**k for k in range(len(points))] for z in points])
        return list(map(exact, powers.solve(fmpq_mat(values)).entries()))


def hole_heights(
    region: Region | Cells, hole: Sequence[int] | None = None, *, force: bool = False
) -> list[Exact]:
    """The exact probabilities that a hole lies 0, 1, 2, ... steps above its lowest place.

    If there are several, `hole` is a triangle or cell (x, y) of the one that is meant.

    >>> hole_heights(hexagon(2) - centred(hexagon(1)))
    [Fraction(1, 2), Fraction(1, 2)]
    """
    as_lattice_region(region)
    with forcing(force):
        return HoleHeight(Question(region), region, hole).distribution()
