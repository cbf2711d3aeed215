"""The plans that count by determinants of lattice paths."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from lozenge.algebra.numbers.balls import MINUS_INFINITY
from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.base.limits import Cost
from lozenge.counting.mirror_cut import Factorization, find_factorization
from lozenge.counting.paths.determinant import count_by_paths, log_by_paths
from lozenge.counting.paths.directions import Direction, directions
from lozenge.counting.plans import Plan
from lozenge.counting.story import Story
from lozenge.lattice.triangular.matching import split
from lozenge.lattice.triangular.peeling import peel
from lozenge.lattice.triangular.region import Region

FEWEST_PATHS_TO_FACTORIZE = 44  # just past the break-even point; see benchmarks/counting.py
_UNNOTICED = 0.1  # seconds


class DeterminantPlan(Plan):
    """Lattice paths: on the region, or on the halves that the Factorization Theorem gives.

    The count is `scale` times the counts of the `parts`.
    """

    def __init__(self, region: Region, cut: Factorization | None = None, weight: Exact = 1) -> None:
        self.region, self.cut = region, cut
        self.scale = Fraction(weight * 2**cut.width if cut else weight)
        self.parts: list[Direction] = []
        for half in (cut.left, cut.right) if cut else (region,):
            forced, parts = directions(half)
            self.scale *= forced
            self.parts += parts
        self.unbalanced = not self.scale or any(part.region.imbalance for part in self.parts)
        in_reach = self._total(Direction.log_cost).within_limits
        super().__init__(
            "factorization" if cut else "paths",
            self._total(Direction.cost),
            lambda: exact(0 if self.unbalanced else self.scale * count_by_paths(self.parts)),
            "use --log" if in_reach else "use a smaller region",
        )

    def _total(self, cost: Callable[[Direction], Cost]) -> Cost:
        return sum((cost(part) for part in self.parts if not self.unbalanced), Cost(0))

    def log(self) -> Decimal:
        in_balls = self._total(Direction.log_cost)
        if max(self.cost.seconds, _UNNOTICED) < in_balls.seconds and self.cost.within_limits:
            return super().log()
        in_balls.check(f"the logarithm by {self.method}", "use a smaller region")
        if self.unbalanced or not all(split(part.region) for part in self.parts):
            return MINUS_INFINITY
        return log_by_paths(self.parts, self.scale)

    def explain(self, story: Story) -> None:
        story.say_no_formula()
        if self.cut:
            story.say("Method", "factorization (3.1), then lattice paths on each half")
            story.say("Width", str(self.cut.width))
            story.record["width"] = self.cut.width
        else:
            story.say("Method", "paths: the Gessel-Viennot determinant of non-intersecting paths")
        if self.parts and not self.unbalanced:
            sizes = story.record["matrix_sizes"] = [part.paths for part in self.parts]
            shown = [f"{n} by {n}" for n in sizes[:6]]
            if len(sizes) > 6:
                shown.append(f"{len(sizes) - 6} more")
            story.say("Matrix", ", ".join(shown))


def determinant_plan(region: Region) -> Plan:
    """The cheaper of lattice paths on the region and on its two halves."""
    paths = DeterminantPlan(region)
    large = any(part.paths >= FEWEST_PATHS_TO_FACTORIZE for part in paths.parts)
    if large and paths.cost.seconds < 1e6:
        peeled = peel(region)  # forced lozenges can hide a symmetry
        if cut := find_factorization(peeled.core):
            halves = DeterminantPlan(peeled.core, cut, peeled.weight)
            return min(paths, halves, key=lambda plan: plan.cost.seconds)
    return paths
