"""The one door to z3, which decides whether linear constraints have a solution in whole numbers.

z3 is imported at the first question that nothing simpler answers.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from random import Random

from flint import fmpz_mat

from lozenge.families.points import Point, on_axis
from lozenge.families.solving.cell_sets import Bound, Cover
from lozenge.families.solving.polyhedra import (
    Constraint,
    Inequality,
    Polyhedron,
    Slopes,
    whole_form,
)

_MOST_EFFORT = 3_000_000  # for one question, in z3's own units, which are the same on any machine
_GUESSES = 48  # small points, one of which often answers a question
_WIDE = 5  # steps from one of its bounds, for a polyhedron not to be narrow there
_VALUE = re.compile(r"\(\w+ (\(- )?([0-9]+)")


class NoGeometry(Exception):
    """The family cannot be known exactly. The message is a phrase that says why."""


def _number(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def _sum(slopes: Iterable[int], variables: Iterable[str]) -> str:
    terms = (f"(* {_number(s)} {v})" for s, v in zip(slopes, variables, strict=False) if s)
    return f"(+ 0 0 {' '.join(terms)})"


def _is_plainly_empty(polyhedron: Polyhedron, size: int) -> bool:
    """Whether its last constraint fails by itself, or together with one earlier inequality."""
    if not polyhedron.constraints:
        return False
    last, inequalities = polyhedron.constraints[-1], polyhedron.inequalities
    if not any(last.slopes):
        return not last.holds((0,) * size)
    if not isinstance(last, Inequality):
        others = polyhedron.congruences[:-1]
        return any((c.slopes, c.modulus) == (last.slopes, last.modulus) for c in others)
    lowest = {one.slopes: one.least for one in sorted(inequalities)}
    floors = [lowest.get(on_axis(size, axis)) for axis in range(size)]

    def fails(slopes: Slopes, least: int) -> bool:
        """Whether the sum is too small even with each parameter at its lower bound."""
        used = [(slope, floor) for slope, floor in zip(slopes, floors, strict=True) if slope]
        highest = [slope * floor for slope, floor in used if slope < 0 and floor is not None]
        return len(highest) == len(used) and sum(highest) < least

    return fails(last.slopes, last.least) or any(
        fails(tuple(map(sum, zip(last.slopes, one.slopes, strict=True))), last.least + one.least)
        for one in inequalities
    )


class Solver:
    """For one list of parameters. `tick` is called before each question, and may raise."""

    def __init__(self, names: Sequence[str], tick: Callable[[], None] = lambda: None) -> None:
        self.names, self.tick = tuple(names), tick
        self.questions = 0
        """How many z3 has been asked."""
        self._variables = [f"p{axis}" for axis in range(len(names))]
        self._answers: dict[str, Point | None] = {}
        self._implied: dict[Polyhedron, dict[Constraint, bool]] = {}
        random = Random(0)
        drawn = (tuple(random.randint(1, 3 + i // 4) for _ in names) for i in range(_GUESSES))
        self.guesses = list(dict.fromkeys([(0,) * len(names), *drawn]))

    @cached_property
    def _run(self) -> Callable[[str], str]:
        """From commands in SMT-LIB to z3's answers."""
        import z3

        context = z3.Context()

        def run(commands: str) -> str:
            return str(z3.Z3_eval_smtlib2_string(context.ref(), commands))

        run("".join(f"(declare-const {v} Int)" for v in [*self._variables, "x", "y"]))
        run(f"(set-option :rlimit {_MOST_EFFORT})")
        return run

    def _constraint(self, one: Constraint) -> str:
        total = _sum(one.slopes, self._variables)
        if isinstance(one, Inequality):
            return f"(>= {total} {_number(one.least)})"
        return f"(= (mod {total} {one.modulus}) {one.residue})"

    def _polyhedron(self, polyhedron: Polyhedron) -> str:
        return f"(and true {' '.join(map(self._constraint, polyhedron.constraints))})"

    def _bound(self, bound: Bound) -> str:
        slopes, constant, denominator = whole_form(bound.least, self.names)
        coefficients = [bound.across * denominator, bound.up * denominator, *(-s for s in slopes)]
        return f"(>= {_sum(coefficients, ['x', 'y', *self._variables])} {_number(constant)})"

    def _cover(self, cover: Cover) -> str:
        signs = (
            f"(ite (and true {' '.join(map(self._bound, convex))}) {_number(sign)} 0)"
            for sign, convex in cover.sets
        )
        return f"(>= (+ 0 0 {' '.join(signs)}) {_number(cover.least)})"

    def _solution(self, claims: Iterable[str]) -> Point | None:
        """The parameters, and then x and y."""
        question = "".join(f"(assert {claim})" for claim in claims)
        if question not in self._answers:
            self.tick()
            self.questions += 1
            verdict = self._run(f"(push){question}(check-sat)").strip()
            point = None
            if verdict == "sat":
                values = self._run(f"(get-value ({' '.join(self._variables)} x y))")
                point = tuple(-int(n) if minus else int(n) for minus, n in _VALUE.findall(values))
            self._run("(pop)")
            if verdict not in ("sat", "unsat"):
                raise NoGeometry("the solver could not decide its shape")
            self._answers[question] = point
        return self._answers[question]

    def point_in(self, polyhedron: Polyhedron, outside: Sequence[Polyhedron] = ()) -> Point | None:
        """One that lies in none of those `outside`. None if there is no such point."""
        if _is_plainly_empty(polyhedron, len(self.names)) or polyhedron in outside:
            return None
        newest_first = polyhedron.constraints[::-1]
        for point in self.guesses:
            is_inside = all(one.holds(point) for one in newest_first)
            if is_inside and not any(other.holds(point) for other in outside):
                return point
        denied = (f"(not {self._polyhedron(other)})" for other in outside)
        found = self._solution([self._polyhedron(polyhedron), *denied])
        return found and found[:-2]

    def implies(self, polyhedron: Polyhedron, constraint: Constraint) -> bool:
        """Whether all its points meet the constraint."""
        if constraint in polyhedron.constraints:
            return True
        known = self._implied.setdefault(polyhedron, {})
        if constraint not in known:
            if isinstance(constraint, Inequality):
                other = self.point_in(polyhedron.cut([constraint.negation]))
            else:
                other = self.point_in(polyhedron, [Polyhedron((constraint,))])
            known[constraint] = other is None
        return known[constraint]

    def cell_in(self, polyhedron: Polyhedron, covers: Iterable[Cover]) -> Point | None:
        """A point of the polyhedron, followed by a cell that all the covers hold there."""
        return self._solution([self._polyhedron(polyhedron), *map(self._cover, covers)])

    def point_near(self, polyhedron: Polyhedron, wanted: Point, random: Random) -> Point | None:
        """One of its points that has much in common with a given one."""
        if found := polyhedron.moved_inside(wanted, random):
            return found
        # Equations are hard to meet by chance. So keep each value that the solver can keep.
        found = self.point_in(polyhedron)
        for axis in random.sample(range(len(wanted)), len(wanted)) if found else ():
            at_least = Inequality(on_axis(len(wanted), axis), wanted[axis])
            at_most = Inequality(at_least.slopes, wanted[axis] + 1).reverse
            if nearer := self.point_in(polyhedron.cut([at_least, at_most])):
                polyhedron, found = polyhedron.cut([at_least, at_most]), nearer
        return found

    def narrowness(self, polyhedron: Polyhedron) -> int:
        """In how many independent directions it is only a few points wide."""
        narrow = [
            list(one.slopes)
            for one in polyhedron.inequalities
            if self.point_in(polyhedron.cut([Inequality(one.slopes, one.least + _WIDE)])) is None
        ]
        return int(fmpz_mat(narrow).rank()) if narrow else 0

    def least(
        self, polyhedron: Polyhedron, slopes: Slopes, floor: int, outside: Sequence[Polyhedron] = ()
    ) -> Point | None:
        """As `point_in`, with a form as small as it can be. The form is never below `floor`."""
        best = self.point_in(polyhedron, outside)
        while best is not None and (room := Inequality(slopes, floor).room(best)) > 0:
            middle = floor + room // 2
            if lower := self.point_in(
                polyhedron.cut([Inequality(slopes, middle).reverse]), outside
            ):
                best = lower
            else:
                floor = middle + 1
        return best

    def smallest(self, polyhedron: Polyhedron) -> Point | None:
        """A point with the least sum, for a polyhedron in which no parameter is negative."""
        return self.least(polyhedron, (1,) * len(self.names), 0)
