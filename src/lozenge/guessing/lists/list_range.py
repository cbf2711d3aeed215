"""`ListRange`: where a formula in lists is claimed. And the condition that a user gives."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from lozenge.algebra.symbolic.expression import name_text
from lozenge.base.errors import LozengeError, located
from lozenge.families.points import Point, values_at
from lozenge.families.range_text import condition_tree, polyhedron_text
from lozenge.families.solving.polyhedra import Constraint, Inequality, Polyhedron
from lozenge.guessing.lists.measures import Measures
from lozenge.notation.evaluation import evaluate
from lozenge.notation.horizon import horizon
from lozenge.notation.parameters import list_parameters, scope_of
from lozenge.notation.tree import Node

_EXISTS = "the region exists"
_SIGNS = {"<=": r"\le ", ">=": r"\ge ", "!=": r"\ne ", "==": "=", "*": r" \cdot ", "%": r" \bmod "}


@dataclass(frozen=True)
class Spacing:
    """The entries of this one of `Measures.pairs` are at least `least` apart."""

    pair: int
    least: int

    def text(self, measures: Measures, latex: bool) -> str:
        one, other = (name_text(name, latex) for name in measures.pairs[self.pair])
        if self.least == 1:
            return rf"{one} \cap {other} = \emptyset" if latex else f"{one} and {other} disjoint"
        names = dict.fromkeys(f"${name}$" if latex else name for name in (one, other))
        words = f"entries of {' and '.join(names)} at least {self.least} apart"
        return rf"\text{{{words}}}" if latex else words


Bound = Constraint | Spacing


def _as_notation(text: str) -> str:
    """The words in which a range speaks of lists, as notation."""

    def spaced(one: str, other: str | None, least: object) -> str:
        is_close = f"abs(s_1-s_2) < {least}" if other else f"0 < s_1-s_2 < {least}"
        return f"len([1 for s_1 in {one} for s_2 in {other or one} if {is_close}]) < 1"

    text = re.sub(r"(\w+) and (\w+) disjoint", lambda found: spaced(found[1], found[2], 1), text)
    apart = r"entries of (\w+)(?: and (\w+))? at least ([0-9]+) apart"
    text = re.sub(apart, lambda found: spaced(found[1], found[2], found[3]), text)
    return text.replace(_EXISTS, "0 < 1")


def uses_in(condition: str, parameters: Sequence[str]) -> tuple[Sequence[str], Sequence[str]]:
    """The parameters that a condition uses as lists, and those that it uses as numbers."""
    tree = condition_tree(_as_notation(condition), parameters)
    with located("the condition"):
        lists = list_parameters(tree)
    return lists, [name for name in tree.names() if name not in lists]


class Condition:
    """Any condition in notation. As in a formula, the ends of an empty list are 0."""

    def __init__(self, text: str, measures: Measures) -> None:
        self.text, self.measures = " ".join(text.split()), measures
        self.tree = condition_tree(_as_notation(self.text), measures.parameters)
        as_lists, as_numbers = uses_in(self.text, measures.parameters)
        if wrong := [name for name in as_lists if name not in measures.lists]:
            raise LozengeError(f"{wrong[0]} is a number, not a list; mend the condition")
        if wrong := [name for name in as_numbers if name in measures.lists]:
            raise LozengeError(
                f"{wrong[0]} is a list, not a number; in the condition write len({wrong[0]}), "
                f"{wrong[0]}[0] or {wrong[0]}[-1]"
            )
        self.horizon = horizon(self.tree)
        self.tree = _with_ends_of_empty_lists(self.tree)

    def holds(self, point: Point) -> bool:
        """Not where it has no value, as when it names the third entry of a list of two."""
        values = values_at(self.measures.parameters, point, self.measures.lists)
        try:
            return bool(evaluate(self.tree, scope_of(values)))
        except LozengeError:
            return False

    def latex(self) -> str:
        signs = re.sub(r"[<>!=]=|[*%]", lambda found: _SIGNS[found[0]], self.text)
        words = r"(?:(?<![A-Za-z])[A-Za-z]{2,}\s*)+"
        return re.sub(rf"(?<!\\){words}", lambda found: rf"\text{{ {found[0]} }}", signs)


def _with_ends_of_empty_lists(node: Node) -> Node:
    """S[0] and S[-1] become S[0] if S else 0, and the like."""
    parts = tuple(map(_with_ends_of_empty_lists, node.parts))
    changed = replace(node, parts=parts)
    if node.kind == "index" and not parts[1].names() and evaluate(parts[1], {}) in (0, -1):
        return Node("choice", parts=(parts[0], changed, Node("number", "0")))
    return changed


@dataclass(frozen=True)
class ListRange:
    """The members whose measures lie in a polyhedron, and whose entries are far enough apart."""

    measures: Measures = field(compare=False)
    bounds: tuple[Bound, ...] = ()
    condition: Condition | None = field(default=None, compare=False)
    has_gaps: bool = False
    """Whether some of its points give no region."""

    @property
    def polyhedron(self) -> Polyhedron:
        return Polyhedron(tuple(one for one in self.bounds if not isinstance(one, Spacing)))

    @property
    def spacings(self) -> list[Spacing]:
        return [one for one in self.bounds if isinstance(one, Spacing)]

    def cut(self, *bounds: Bound) -> Self:
        return replace(self, bounds=tuple(dict.fromkeys([*self.bounds, *bounds])))

    def without(self, bound: Bound) -> Self:
        return replace(self, bounds=tuple(one for one in self.bounds if one != bound))

    def faces(self) -> Iterator[Self]:
        """For each bound: the points on it, and those just past it that meet the other bounds."""
        for bound in self.polyhedron.inequalities:
            yield self.cut(bound.reverse)
            yield self.without(bound).cut(bound.negation, bound.negation.reverse)
        for one in self.polyhedron.congruences:
            yield self.without(one).cut(replace(one, residue=1 - one.residue))

    def holds(self, point: Point) -> bool:
        if min(point) < 0 or not self.polyhedron.holds(self.measures.of(point)):
            return False
        if self.spacings:
            distances = self.measures.distances(point)
            if any(distances[one.pair] < one.least for one in self.spacings):
                return False
        return self.condition is None or self.condition.holds(point)

    def text(self, latex: bool = False) -> str:
        measures, polyhedron = self.measures, self.polyhedron
        bounded = {one.slopes for one in polyhedron.inequalities}
        from_zero: list[Inequality] = [
            measures.at_least(place, 0) for place in range(len(measures.numbers))
        ]
        whole = Polyhedron(tuple(one for one in from_zero if one.slopes not in bounded))
        zeros = (measures.at_least(place, 0) for place in range(len(measures)))
        whole = whole.cut(one for one in zeros if one.reverse in self.bounds)  # as equations
        parts = [polyhedron_text(whole.cut(polyhedron.constraints), measures.names, latex)]
        parts += [one.text(measures, latex) for one in self.spacings]
        if self.condition:
            given = self.condition.latex() if latex else self.condition.text
            parts.append(f"({given})" if re.search(r"\bor\b", given) else given)
        if self.has_gaps:
            parts.append(rf"\text{{{_EXISTS}}}" if latex else _EXISTS)
        every = ", ".join(name_text(name, latex) for name in measures.lists)
        return ", ".join(filter(None, parts)) or (r"\text{all } " if latex else "all ") + every
