"""`polygon` with letters: reading a walk whose lengths and repeats are linear forms."""

import re

from lozenge.algebra.symbolic.expression import Amount, Expression
from lozenge.families.arguments import Value, entries, lengths, whole
from lozenge.families.shapes.cuts import is_shift
from lozenge.families.shapes.outlines import Leg, checked_walk, walk_from, winding
from lozenge.families.shapes.polygons import MOST_POLYGONS
from lozenge.families.shapes.shape import Shape
from lozenge.families.solving.assumptions import Assumptions, NoMember
from lozenge.families.solving.solver import NoGeometry
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.walks import read_walk, walk_tokens

_FIRST_MARK = 10**17  # longer than any walk may be, and short enough to be read as a length


class Marks:
    """In text, a huge number stands for each form. So a walk is read as any other walk is."""

    def __init__(self) -> None:
        self.forms: dict[int, Expression] = {}

    def mark(self, form: Expression) -> str:
        number = _FIRST_MARK + len(self.forms)
        self.forms[number] = form
        return str(number)

    def amount(self, digits: str) -> Amount:
        if abs(int(digits)) < _FIRST_MARK:
            return int(digits)
        if digits.startswith("0") or int(digits) not in self.forms:
            raise NoGeometry("a length in a walk is pieced together from text")
        return self.forms[int(digits)]


def _is_zigzag(lattice: Lattice, legs: list[Leg]) -> bool:
    """Whether it is two unit steps in neighbouring directions."""
    if len(legs) != 2 or any(len(steps) > 1 or times != 1 for steps, times in legs):
        return False
    directions = list(lattice.directions.values())
    first, second = (directions.index(steps[0]) for steps, _ in legs)
    return (first - second) % len(directions) in (1, len(directions) - 1)


def _repeated(lattice: Lattice, legs: list[Leg], times: Amount) -> list[Leg]:
    if times == 0:
        return [((lattice.directions["E"],), 0)]
    if _is_zigzag(lattice, legs):
        return [(legs[0][0] + legs[1][0], times)]
    if len(legs) == 1 and not (
        isinstance(legs[0][1], Expression) and isinstance(times, Expression)
    ):
        return [(legs[0][0], legs[0][1] * times)]
    if isinstance(times, Expression):
        raise NoGeometry("a walk repeats something other than a zig-zag")
    if len(legs) * times > MOST_POLYGONS:
        raise NoGeometry(f"a walk has over {MOST_POLYGONS} stretches")
    return legs * int(times)


def polygon(assumed: Assumptions, marks: Marks, walk: Value, start: Value = None) -> Shape:
    if not isinstance(walk, str):
        raise NoMember
    # With every length 1, the text shows its faults and its lattice.
    lattice = read_walk(re.sub("[1-9][0-9]*", "1", walk)).lattice
    groups: list[list[Leg]] = [[]]
    for step, digits in walk_tokens(walk):
        if step == "(":
            groups.append([])
            continue
        (times,) = lengths(assumed, marks.amount(digits or "1"))
        if step == ")":
            legs = groups.pop()
            groups[-1] += _repeated(lattice, legs, times)
        else:
            groups[-1].append(((lattice.directions[step],), times))
    if len(groups[0]) > MOST_POLYGONS:
        raise NoGeometry(f"a walk has over {MOST_POLYGONS} stretches")
    place = [0, 0] if start is None else [whole(assumed, entry) for entry in entries(start)]
    if len(place) != 2 or not is_shift(assumed, lattice, (place[0], place[1])):
        raise NoMember
    outline = checked_walk(assumed, lattice, walk_from((place[0], place[1]), groups[0]))
    return Shape(lattice, winding(outline), winding(outline), outline)
