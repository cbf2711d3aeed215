"""`Geometry`: where a family has members, and the chambers in which they keep one shape."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from lozenge.algebra.symbolic.expression import variable
from lozenge.base.errors import LimitError, LozengeError, held_notes
from lozenge.families.evaluation import Evaluation
from lozenge.families.points import Point
from lozenge.families.shapes.shape import Shape
from lozenge.families.solving.assumptions import Assumptions, NoMember, Result, explore
from lozenge.families.solving.polyhedra import Polyhedron
from lozenge.families.solving.solver import NoGeometry, Solver
from lozenge.notation.tree import Node

MOST_RUNS = 150
"""Of the evaluation, for one family. Each ends in a chamber, or in no member."""

_MOST_RUNS_IN_ONE_PARAMETER = 1000
_MOST_QUESTIONS = 2500  # to the solver; they take about two seconds


@dataclass(frozen=True)
class Chamber:
    """A polyhedron of members, in which each region is one sum of polygons with linear sides.

    At its edge a side may shrink to nothing, or two parts may touch. A collapsed chamber has
    members only because a part has shrunk to nothing, as a window of side 0 may lie outside.
    """

    polyhedron: Polyhedron
    shapes: tuple[Shape, ...]
    is_collapsed: bool


class Geometry:
    """For the tree of a `Quantity`, within some polyhedra. Its methods may raise NoGeometry."""

    def __init__(self, tree: Node, solver: Solver, within: Sequence[Polyhedron]) -> None:
        self.tree, self.solver, self.within = tree, solver, within

    def _chamber(self, assumed: Assumptions) -> Chamber:
        scope = {name: variable(name) for name in self.solver.names}
        shapes = with_letters(lambda: Evaluation(assumed).counted(self.tree, scope))
        return Chamber(assumed.polyhedron, tuple(shapes), assumed.is_collapsed)

    def chamber_at(self, point: Point) -> Chamber | None:
        """None if there is no member."""
        start = next((part for part in self.within if part.holds(point)), None)
        if start is None:
            return None
        try:
            return self._chamber(Assumptions(self.solver, start, at=point))
        except NoMember:
            return None

    def chambers(self, seconds: float = math.inf) -> tuple[list[Chamber], bool]:
        """Disjoint chambers, the order as written first; and whether they hold all the members."""
        found: list[tuple[tuple[int, ...], Chamber]] = []
        deadline = time.monotonic() + seconds
        last_question = self.solver.questions + _MOST_QUESTIONS
        most_runs = MOST_RUNS if len(self.solver.names) > 1 else _MOST_RUNS_IN_ONE_PARAMETER
        outcomes = (
            (i, outcome)
            for i, start in enumerate(self.within)
            for outcome in explore(self._chamber, self.solver, start)
        )
        is_complete = True
        for runs, (i, outcome) in enumerate(outcomes):
            if outcome:
                assumed, chamber = outcome
                found.append(((i, *assumed.choices), chamber))
            is_past_a_limit = runs >= most_runs or self.solver.questions > last_question
            if is_past_a_limit or time.monotonic() > deadline:
                is_complete = False
                break
        found.sort(key=lambda entry: entry[0])
        return [chamber for _, chamber in found], is_complete


def with_letters(evaluate: Callable[[], Result]) -> Result:
    """An error in a part that has no parameter means that there is no member."""
    try:
        with held_notes():
            return evaluate()
    except LimitError:
        raise NoGeometry("a number in it is past a limit") from None
    except LozengeError:
        raise NoMember from None
