"""`Condition`: the part of a family with lists that a user picks, as with --where."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from lozenge.algebra.symbolic.lists import first_name, last_name, length_name
from lozenge.base.errors import LozengeError, located
from lozenge.families.points import Point, values_at
from lozenge.families.range_text import condition_tree, range_meeting
from lozenge.families.solving.polyhedra import Polyhedron
from lozenge.families.solving.solver import Solver
from lozenge.guessing.lists.measures import Measures
from lozenge.guessing.lists.spacing import Bound, Spacing
from lozenge.notation.evaluation import evaluate
from lozenge.notation.horizon import horizon
from lozenge.notation.parameters import list_parameters, scope_of
from lozenge.notation.syntax import syntax_tree
from lozenge.notation.tree import Node

EXISTS = "the region exists"

_SPACING = re.compile(
    r"(?P<disjoint>\w+) and (?P<from>\w+) disjoint"
    r"|entries of (?P<one>\w+)(?: and (?P<other>\w+))? at least (?P<least>[0-9]{1,9}) apart"
)
_LATEX = {"<=": r"\le ", ">=": r"\ge ", "!=": r"\ne ", "==": "=", "*": r"\cdot ", "%": r"\bmod "}
_LATEX |= {"not in": r"\notin ", "in": r"\in ", "_": r"\_", "^": r"\hat{\ }", "**": r"\hat{\ }"}


def _spaced(found: re.Match[str]) -> tuple[str, str, int]:
    """The two lists of a spacing, which may be the same, and the least distance."""
    if found["disjoint"]:
        return found["disjoint"], found["from"], 1
    return found["one"], found["other"] or found["one"], int(found["least"])


def _spacing_as_notation(found: re.Match[str]) -> str:
    one, other, least = _spaced(found)
    is_close = f"0 < s_1-s_2 < {least}" if one == other else f"abs(s_1-s_2) < {least}"
    return f"len([1 for s_1 in {one} for s_2 in {other} if {is_close}]) < 1"


def _as_notation(text: str) -> str:
    """The words in which a range speaks of lists, as notation."""
    return _SPACING.sub(_spacing_as_notation, text).replace(EXISTS, "0 < 1")


def uses_in(condition: str, parameters: Sequence[str]) -> tuple[Sequence[str], Sequence[str]]:
    """The parameters that a condition uses as lists, and those that it uses as numbers."""
    tree = condition_tree(_as_notation(condition), parameters)
    with located("the condition"):
        lists = list_parameters(tree)
    return lists, [name for name in tree.names() if name not in lists]


def _measure_of(node: Node) -> str | None:
    """The name of the measure, if it is len(S), S[0] or S[-1]."""
    if not node.parts or node.parts[0].kind != "name":
        return None
    name = node.parts[0].value
    if node.kind == "call" and node.value.lower() == "len":
        return length_name(name)
    if node.kind == "index" and not node.parts[1].names():
        index = evaluate(node.parts[1], {})
        return first_name(name) if index == 0 else last_name(name) if index == -1 else None
    return None


def _in_measures(node: Node, measures: Measures) -> Node:
    """With a name for each length and end of a list."""
    if (name := _measure_of(node)) in measures.names:
        return Node("name", str(name))
    return replace(node, parts=tuple(_in_measures(part, measures) for part in node.parts))


def _clauses(node: Node) -> Iterator[Node]:
    """Those that are joined by "and"."""
    if node.kind == "logic" and node.value == "and":
        for part in node.parts:
            yield from _clauses(part)
    else:
        yield node


class Condition:
    """Any condition in notation. As in a formula, the ends of an empty list are 0.

    `bounds` are those of its clauses that a range can state. With `is_linear` that is all of them.
    """

    def __init__(self, text: str, measures: Measures) -> None:
        self.text, self.measures = " ".join(text.split()), measures
        as_lists, as_numbers = uses_in(self.text, measures.parameters)
        if wrong := [name for name in as_lists if name not in measures.lists]:
            raise LozengeError(f"{wrong[0]} is a number, not a list; mend the condition")
        if wrong := [name for name in as_numbers if name in measures.lists]:
            raise LozengeError(
                f"{wrong[0]} is a list, not a number; in the condition write len({wrong[0]}), "
                f"{wrong[0]}[0] or {wrong[0]}[-1]"
            )
        tree = condition_tree(_as_notation(self.text), measures.parameters)
        self.horizon, self.tree = horizon(tree), _in_measures(tree, measures)
        by_clause = [self._bounds_of(clause) for clause in _clauses(self.tree)]
        self.is_linear = None not in by_clause
        self.bounds = tuple(dict.fromkeys(one for found in by_clause for one in found or ()))

    def _bounds_of(self, clause: Node) -> Sequence[Bound] | None:
        """None unless it is a spacing, or describes one polyhedron."""
        for found in _SPACING.finditer(self.text):
            if clause == syntax_tree(_spacing_as_notation(found)):
                *lists, least = _spaced(found)
                return [Spacing([*map(set, self.measures.pairs)].index(set(lists)), least)]
        names = self.measures.names
        if not set(clause.names()) <= set(names):
            return None
        start = Polyhedron.from_zero(len(names))
        try:
            first, *others = range_meeting(clause, self.text, Solver(names), start)
        except LozengeError:
            return None
        bounds = [one for one in first.constraints if one not in start.constraints]
        return None if others else bounds

    def holds(self, point: Point) -> bool:
        """Not where it has no value, as when it names the third entry of a list of two."""
        measures = self.measures
        values = values_at(measures.parameters, point, measures.lists)
        values.update(zip(measures.names, measures.of(point), strict=True))
        try:
            return bool(evaluate(self.tree, scope_of(values)))
        except LozengeError:
            return False

    def latex(self) -> str:
        def spelled(found: re.Match[str]) -> str:
            return _LATEX.get(found[0]) or rf"\text{{ {found[0]} }}"

        return re.sub(r"not in\b|[A-Za-z]{2,}|[<>!=]=|\*\*|[*%_^]", spelled, self.text)
