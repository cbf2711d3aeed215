"""What `guess` and `sweep` work on: a region, or a product of powers of counts of regions."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext
from copy import copy
from dataclasses import dataclass
from fractions import Fraction

from lozenge.base.errors import LozengeError, brief, choice, held_notes, items
from lozenge.counting.plans import Plan
from lozenge.counting.question import Names, Question, asked, names_in
from lozenge.counting.quotient import QuotientPlan
from lozenge.lattice.motions import SYMMETRIES
from lozenge.lattice.triangular.geometry import SIDE_NAMES
from lozenge.notation.evaluation import Evaluation, Scope, check_exponents
from lozenge.notation.horizon import without_weights
from lozenge.notation.parameters import (
    Given,
    checked_values,
    list_parameters,
    scope_of,
    value_text,
)
from lozenge.notation.parse import Family, refuse_unused_values
from lozenge.notation.syntax import split_definitions, syntax_tree
from lozenge.notation.tree import Node
from lozenge.notation.values import Value, as_exponent
from lozenge.notation.vocabulary import check_calls, check_quotes


@dataclass(frozen=True)
class Counts:
    """A positive number times the count of each region to its power."""

    scale: Fraction
    powers: tuple[tuple[Question, int], ...] = ()

    def __mul__(self, other: "Counts") -> "Counts":
        return Counts(self.scale * other.scale, self.powers + other.powers)

    def __pow__(self, times: int) -> "Counts":
        return Counts(self.scale**times, tuple((region, e * times) for region, e in self.powers))

    def plan(self, planner: Callable[[Question], Plan]) -> Plan:
        """Given how to plan each count."""
        powers = [(planner(subject), e) for subject, e in self.powers]
        if self.scale == 1 and [e for _, e in powers] == [1]:
            return powers[0][0]
        return QuotientPlan(powers, self.scale)


def is_count(node: Node) -> bool:
    return node.kind == "call" and node.value == "count"


def has_count(node: Node) -> bool:
    return any(map(is_count, node.walk()))


def _check(node: Node) -> None:
    if is_count(node):
        if len(node.parts) != 1 or set(node.keywords) - {"symmetry", "free", "up_to_symmetry"}:
            raise LozengeError(
                'count takes one region here; write count(REGION), or add symmetry="half", '
                'free="N" or up_to_symmetry=True'
            )
        for name, part in node.keywords.items():
            if part.kind == "name":
                raise LozengeError(f'put the value in quotes, as in {name}="{part.value}"')
        for part in node.children:
            check_calls(part)
    elif not has_count(node):
        check_calls(node)
    elif node.kind == "chain" and set(node.signs) <= {"*", "/", "**"}:
        if node.signs == ("**",) and has_count(node.parts[1]):
            raise LozengeError("a count cannot be an exponent; use a whole number")
        for part in node.parts:
            _check(part)
    else:
        raise LozengeError("counts can only be multiplied, divided and raised to whole powers")


def _names(value: Value, what: str) -> Names:
    return value if isinstance(value, str | None) else [str(name) for name in items(value, what)]


def _counts(node: Node, values: Scope, evaluation: Evaluation) -> Counts:
    if is_count(node):
        conditions = {name: evaluation.value(part, values) for name, part in node.keywords.items()}
        subject = asked(
            evaluation.value(node.parts[0], values),
            _names(conditions.get("symmetry"), "symmetry"),
            _names(conditions.get("free"), "free"),
            bool(conditions.get("up_to_symmetry")),
        )
        return Counts(Fraction(1), ((subject, 1),))
    if not has_count(node):
        number = evaluation.value(node, values)
        if not isinstance(number, int | Fraction) or number <= 0:
            raise LozengeError(f"a count can be scaled by a positive number, not {brief(number)}")
        return Counts(Fraction(number))
    total = _counts(node.parts[0], values, evaluation)
    for sign, part in zip(node.signs, node.parts[1:], strict=True):
        if sign == "**":
            total **= as_exponent(evaluation.value(part, values))
        else:
            total *= _counts(part, values, evaluation) ** (1 if sign == "*" else -1)
    return total


class Quantity:
    """Notation for a region, or such as count(A) / count(B), with named parameters."""

    def __init__(self, text: str) -> None:
        self.tree = syntax_tree(text)
        self.parameters = self.tree.names()
        if has_count(self.tree):
            _check(self.tree)
            check_quotes(self.tree)
            check_exponents(self.tree)
        else:
            self.tree = Node("call", "count", (Family(text).tree,))
        self.lists = list_parameters(self.tree)
        """Those of the parameters that are lists."""

    def unweighted(self) -> "Quantity":
        twin = copy(self)
        twin.tree = without_weights(self.tree)
        return twin

    def at(self, values: Mapping[str, Given], notes: bool = False) -> Counts:
        """Without `notes` it warns of nothing, as many members may be built."""
        scope = scope_of(checked_values(values, self.lists))
        with nullcontext() if notes else held_notes():
            return _counts(self.tree, scope, Evaluation(notes=notes))


def with_values(text: str, values: Mapping[str, Given]) -> str:
    """The same notation with some parameters fixed, each as a local name."""
    if not values:
        return text
    quantity = Quantity(text)
    refuse_unused_values(text, quantity.parameters, values)
    checked_values(values, quantity.lists)
    if len(values) == len(quantity.parameters):
        raise LozengeError("every parameter has a value; leave one free, or use lozenge count")
    return "".join(f"{name} = {value_text(value)}; " for name, value in values.items()) + text


def with_conditions(text: str, symmetry: Names, free: Names, up_to_symmetry: bool) -> str:
    """The notation for a region, as the count of just those tilings."""
    given = {"symmetry": names_in(symmetry, "symmetry"), "free": names_in(free, "free")}
    for name in given["symmetry"]:
        choice(name, SYMMETRIES, "symmetry")
    for name in given["free"]:
        choice(name, (*SIDE_NAMES, "E", "W"), "side")
    parts = [f'{key}="{",".join(map(str, names))}"' for key, names in given.items() if names]
    if up_to_symmetry:
        parts.append("up_to_symmetry=True")
    if not parts:
        return text
    if has_count(syntax_tree(text)):
        raise LozengeError(f"say which count that is for, as in count(REGION, {parts[0]})")
    definitions, region = split_definitions(text)
    return f"{definitions}count({region.strip().strip('$')}\n, {', '.join(parts)})"
