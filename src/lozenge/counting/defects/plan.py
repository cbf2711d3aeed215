"""A hexagon with few defects: MacMahon's number times a small determinant.

Let G be the inverse of the hexagon's Kasteleyn matrix. Taking out as many up as down triangles
multiplies the determinant by the minor of G at them (Jacobi). A lozenge (u, d) whose weight becomes
w adds a row for d, and a column that is w - 1 times that for u, with 1 more where they meet.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from flint import arb, arb_mat, fmpq

from lozenge.algebra.arrays import Array
from lozenge.algebra.modular.determinant import determinant, flint_seconds, modular_seconds
from lozenge.algebra.numbers.balls import as_array, as_matrix
from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.numbers.factored import Factored, cost_of, multiplied
from lozenge.algebra.numbers.products import box_product
from lozenge.base.limits import Cost, forcing
from lozenge.counting.defects.hexagon_inverse import HexagonInverse
from lozenge.counting.plans import Plan
from lozenge.counting.story import Story
from lozenge.lattice.coordinates import pack
from lozenge.lattice.triangular.defects import Defects, best_defects
from lozenge.lattice.triangular.geometry import points_up
from lozenge.lattice.triangular.region import Region

MOST_GAPS = 400


class DefectMatrix:
    """The small matrix. `ups` and `downs` list the reweighted lozenges first."""

    def __init__(self, defects: Defects) -> None:
        self.defects, self.inverse = defects, HexagonInverse(*defects.sides)
        places = np.array(list(defects.weights), dtype=np.int64).reshape(-1, 4)
        taken, is_up = defects.taken, points_up(defects.taken)
        self.ups = np.concatenate([pack(places[:, 0], places[:, 1]), taken[is_up]])
        self.downs = np.concatenate([pack(places[:, 2], places[:, 3]), taken[~is_up]])
        self.changes = [to_fmpq(weight) - 1 for weight in defects.weights.values()]

    def _product_cost(self, size: int) -> Cost:
        a, bits = self.inverse.a, self.inverse.bits
        each = 4e-12 * a * bits * (1 + bits / 150 / (size + 8)) + 1e-9 * bits + 2e-6
        return self.inverse.cost(2 * size) + Cost(size * size * each, size * size * bits)

    def cost(self) -> Cost:
        size = len(self.ups)
        bits = self.inverse.bits + sum(change.height_bits() for change in self.changes) / (size + 1)
        by_flint = flint_seconds(size, bits, size * bits / 2)
        return self._product_cost(size) + Cost(
            min(by_flint, modular_seconds(size, bits, size * bits))
        )

    def ratio(self) -> Exact:
        """The count, over that of the whole hexagon."""
        x, y, z, denominator = self.inverse.factors(self.downs, self.ups)
        rows, scale = [], fmpq(1)
        for j, column in enumerate((x * y - z * denominator).transpose().tolist()):
            bottom = denominator
            if j < len(self.changes):
                change = self.changes[j]
                column, bottom = [n * change.p for n in column], denominator * change.q
                column[j] += bottom
            common = bottom
            for entry in column:
                common = common.gcd(entry)
            rows.append([int(entry // common) for entry in column])
            scale *= fmpq(common, bottom)
        return exact(abs(determinant(rows)) * scale)

    def kernel(self, ups: Array, downs: Array) -> Callable[[], Array]:
        """A function that encloses the region's own inverse Kasteleyn matrix at some triangles.

        That is a Schur complement, in G bordered by these triangles too.
        """
        size = len(self.ups)
        x, y, z, denominator = self.inverse.factors(
            np.concatenate([self.downs, downs]), np.concatenate([self.ups, ups])
        )

        def enclose() -> Array:
            whole = as_array(
                arb_mat(x) * (1 / arb(denominator)) * (arb_mat(y) * arb(1)) - arb_mat(z)
            )
            for j, change in enumerate(self.changes):
                whole[:, j] *= arb(change)
                whole[j, j] += 1
            if not size:
                return whole
            solved = as_matrix(whole[:size, :size]).solve(
                as_matrix(whole[:size, size:]), nonstop=True
            )
            return as_array(
                as_matrix(whole[size:, size:]) - as_matrix(whole[size:, :size]) * solved
            )

        return enclose


class DefectPlan(Plan):
    def __init__(self, defects: Defects) -> None:
        self.defects, self.matrix = defects, DefectMatrix(defects)
        self.whole = box_product(*defects.sides).factored()
        self.ratio_cost = self.matrix.cost()
        cost = self.ratio_cost + cost_of(self.whole)
        super().__init__("defects", cost, self.value, "use --log or --factor")

    @cached_property
    def _ratio(self) -> Exact:
        return self.matrix.ratio()

    def split(self) -> tuple[Factored, Exact]:
        self.ratio_cost.check("counting this region by defects", "use a smaller region")
        return self.whole, self._ratio

    def value(self) -> Exact:
        if self.ratio_cost.within_limits:
            self.cost.check("counting this region by defects", self.cure)
        whole, ratio = self.split()
        with forcing(True):  # the whole cost has just been checked
            return multiplied(whole, ratio)

    def explain(self, story: Story) -> None:
        hexagon, size = "hexagon({},{},{})".format(*self.defects.sides), self.defects.size
        story.say_no_formula()
        story.say("Method", f"defects: the count of {hexagon}, times a minor of its inverse matrix")
        story.say("Matrix", f"{size} by {size}")
        story.record["matrix_sizes"] = [size]


def defect_plan(region: Region, most_gaps: int = MOST_GAPS) -> DefectPlan | None:
    """None if the region has too many gaps, or is no hexagon less some."""
    defects = None if region.imbalance or not region else best_defects(region, most_gaps)
    return DefectPlan(defects) if defects else None
