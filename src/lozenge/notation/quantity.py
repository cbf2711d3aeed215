"""What `guess` and `sweep` work on: a region, or arithmetic on the counts of regions."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import nullcontext
from copy import copy
from dataclasses import dataclass
from fractions import Fraction

from lozenge.base.errors import LozengeError, brief, choice, held_notes, items
from lozenge.counting.plans import Plan
from lozenge.counting.question import Names, Question, asked, names_in
from lozenge.counting.quotient import QuotientPlan, SumPlan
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
class Sum:
    terms: tuple["Counts", ...]


@dataclass(frozen=True)
class Counts:
    """A number times some factors, each to its power. A factor is a count, or a sum of Counts."""

    scale: Fraction
    factors: tuple[tuple[Question | Sum, int], ...] = ()

    @property
    def powers(self) -> tuple[tuple[Question, int], ...]:
        """The factors that are counts. The counts inside a sum are not among them."""
        return tuple((one, e) for one, e in self.factors if not isinstance(one, Sum))

    @property
    def sums(self) -> list[Sum]:
        """The other factors."""
        return [one for one, _ in self.factors if isinstance(one, Sum)]

    def questions(self) -> Iterator[Question]:
        """All that it counts, in the order as written."""
        for one, _ in self.factors:
            if isinstance(one, Sum):
                yield from (question for term in one.terms for question in term.questions())
            else:
                yield one

    def __mul__(self, other: "Counts") -> "Counts":
        return Counts(self.scale * other.scale, self.factors + other.factors)

    def __neg__(self) -> "Counts":
        return Counts(-self.scale, self.factors)

    def __pow__(self, times: int) -> "Counts":
        if times < 0 and not self.scale:
            raise LozengeError("division by zero; change the divisor")
        return Counts(self.scale**times, tuple((one, e * times) for one, e in self.factors))

    def plan(self, planner: Callable[[Question], Plan]) -> Plan:
        """Given how to plan each count."""

        def planned(one: Question | Sum) -> Plan:
            if isinstance(one, Sum):
                return SumPlan(term.plan(planner) for term in one.terms)
            return planner(one)

        powers = [(planned(one), e) for one, e in self.factors]
        if self.scale == 1 and [e for _, e in powers] == [1]:
            return powers[0][0]
        return QuotientPlan(powers, self.scale)


def is_count(node: Node) -> bool:
    return node.kind == "call" and node.value == "count"


def has_count(node: Node) -> bool:
    return any(map(is_count, node.walk()))


def is_sum(node: Node) -> bool:
    """Whether it adds or subtracts. The parser reads -x as 0 - x, but that is only a sign."""
    adds = node.kind == "chain" and node.signs[0] in ("+", "-")
    return adds and node.parts[:-1] != (Node("number", "0"),)


def has_sum(node: Node) -> bool:
    """Whether some count in it is part of a sum."""
    return any(is_sum(part) and has_count(part) for part in node.walk())


def divides_by_a_sum(node: Node) -> bool:
    """Whether a sum with a count may be in a divisor, or have a negative exponent."""
    for chain in node.walk():
        if chain.kind != "chain":
            continue
        for sign, before, after in zip(chain.signs, chain.parts, chain.parts[1:], strict=False):
            if sign == "/" and has_sum(after):
                return True
            if sign == "**" and has_sum(before) and any("-" in one.signs for one in after.walk()):
                return True
    return False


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
    elif node.kind == "chain" and set(node.signs) <= {"+", "-", "*", "/", "**"}:
        if node.signs == ("**",) and has_count(node.parts[1]):
            raise LozengeError("a count cannot be an exponent; use a whole number")
        for part in node.parts:
            _check(part)
    else:
        raise LozengeError(
            "counts can only be added, subtracted, multiplied, divided and raised to whole powers"
        )


def _names(value: Value, what: str) -> Names:
    return value if isinstance(value, str | None) else [str(name) for name in items(value, what)]


def _number(node: Node, number: Value, any_number: bool) -> Fraction:
    """In a product a number with a parameter must be positive, which bounds the family."""
    if not isinstance(number, int | Fraction):
        raise LozengeError(
            f"a count goes with numbers and other counts, not {brief(number)}; "
            "write count(REGION) for each region"
        )
    if not any_number and (number == 0 or (number < 0 and node.names())):
        cure = "; for a minus sign, write -(...) around the product" if number else ""
        raise LozengeError(f"a count can be scaled by a positive number, not {brief(number)}{cure}")
    return Fraction(number)


def _counts(node: Node, values: Scope, evaluation: Evaluation, any_number: bool) -> Counts:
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
        return Counts(_number(node, evaluation.value(node, values), any_number))

    def counts_of(part: Node) -> Counts:
        return _counts(part, values, evaluation, any_number)

    if node.signs[0] in ("+", "-"):
        signed = list(zip(("+", *node.signs), node.parts, strict=True))
        terms = [
            counts_of(part) if sign == "+" else -counts_of(part)
            for sign, part in (signed if is_sum(node) else signed[1:])
        ]
        return Counts(Fraction(1), ((Sum(tuple(terms)), 1),)) if is_sum(node) else terms[0]
    total = counts_of(node.parts[0])
    for sign, part in zip(node.signs, node.parts[1:], strict=True):
        if sign == "**":
            total **= as_exponent(evaluation.value(part, values))
        else:
            total *= counts_of(part) ** (1 if sign == "*" else -1)
    return total


class Quantity:
    """Notation for a region, or such as count(A) / count(B) - 1/3, with named parameters."""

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
        self.has_sum = has_sum(self.tree)

    def unweighted(self) -> "Quantity":
        twin = copy(self)
        twin.tree = without_weights(self.tree)
        return twin

    def at(self, values: Mapping[str, Given], notes: bool = False) -> Counts:
        """Without `notes` it warns of nothing, as many members may be built."""
        scope = scope_of(checked_values(values, self.lists))
        with nullcontext() if notes else held_notes():
            return _counts(self.tree, scope, Evaluation(notes=notes), any_number=self.has_sum)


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
