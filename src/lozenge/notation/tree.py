"""The tree that notation is parsed to, and what can be told from it for all parameters at once."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

Kind = Literal[
    "number",
    "constant",
    "text",
    "name",
    "list",
    "call",
    "methods",
    "chain",
    "compare",
    "logic",
    "not",
    "choice",
    "loop",
    "index",
    "slice",
]


@dataclass(frozen=True)
class Node:
    """One of these:

    kind       value                  parts
    number     its digits
    constant   True, False or None
    text                              what is in its braces, between its `pieces`
    name       the name
    list                              the entries
    call       the function's name    the arguments, besides its `keywords`
    methods                           a value, and then a call for each method
    chain                             operands of one precedence, with `signs` between them
    compare                           operands, with `signs` between them
    logic      "and" or "or"          operands
    not                               the operand
    choice                            x if c else y, as (c, x, y)
    loop                              the item, then the list or the condition of each clause
    index                             S[i], as (S, i)
    slice                             S[i:j:k], as (S, i, j, k), with None for one left out
    """

    kind: Kind
    value: str = ""
    parts: tuple["Node", ...] = ()
    keywords: dict[str, "Node"] = field(default_factory=dict)
    signs: tuple[str, ...] = ()
    pieces: tuple[str, ...] = ()
    variables: tuple[str | None, ...] = ()
    """For each clause of a loop: the variable of a `for`, or None for an `if`."""
    is_bracketed: bool = field(default=False, compare=False)
    """For a name: whether it stands alone in round brackets or braces."""

    @property
    def children(self) -> tuple["Node", ...]:
        return (*self.parts, *self.keywords.values())

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.children:
            yield from part.walk()

    def names(self) -> tuple[str, ...]:
        """The free parameters, in order of appearance."""
        return tuple(dict.fromkeys(_free(self, frozenset())))


def _free(node: Node, bound: frozenset[str | None]) -> Iterator[str]:
    if node.kind == "name" and node.value not in bound:
        yield node.value
    elif node.kind == "loop":
        yield from _free(node.parts[0], bound | set(node.variables))
        for name, clause in zip(node.variables, node.parts[1:], strict=True):
            yield from _free(clause, bound)
            bound |= {name}
    else:
        for part in node.children:
            yield from _free(part, bound)


def is_weighting(node: Node) -> bool:
    """Whether it is a call of the method `weighted`."""
    return node.kind == "call" and node.value.lower() == "weighted"


def is_arithmetic(node: Node) -> bool:
    """Whether it has only numbers, names and signs."""
    return all(part.kind in ("number", "name", "chain") for part in node.walk())


def is_linear(node: Node, parameter: str) -> bool:
    """Whether it is certainly a number linear in the parameter, or a fixed list of such numbers."""
    if parameter not in node.names():
        return True
    if node.kind == "list":
        return all(is_linear(part, parameter) for part in node.parts)
    if node.kind == "loop":
        fixed = not any(parameter in clause.names() for clause in node.parts[1:])
        return fixed and is_linear(node.parts[0], parameter)
    return is_arithmetic(node) and degree(node, parameter) <= 1


def degree(node: Node, parameter: str) -> float:
    """The degree in the parameter of the arithmetic in a tree; inf if it is rounded."""
    if parameter not in node.names():
        return 0
    if node.kind == "name":
        return 1
    if node.kind in ("compare", "logic", "not", "choice", "index", "slice"):
        return math.inf
    if node.kind == "loop" and any(parameter in clause.names() for clause in node.parts[1:]):
        return math.inf
    if node.kind == "call" and node.value.lower() in ("min", "max", "abs", "sum", "rotated"):
        return math.inf
    degrees = [degree(part, parameter) for part in node.children]
    if node.kind != "chain" or node.signs[0] in "+-|&":
        return max(degrees)
    for sign, later in zip(node.signs, degrees[1:], strict=True):
        is_polynomial = sign == "*" or (sign == "/" and later == 0)
        if not is_polynomial:
            return math.inf
    return sum(degrees)
