"""Estimates of how far the constants of a family reach. They guide tests, and prove nothing."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from lozenge.base.errors import LozengeError, held_notes
from lozenge.lattice import runs
from lozenge.lattice.region import LatticeRegion, fences_of
from lozenge.notation.evaluation import evaluate
from lozenge.notation.parameters import list_parameters
from lozenge.notation.tree import Node, degree, is_arithmetic, is_weighting
from lozenge.notation.values import Value


def _with_all_at(node: Node, value: int) -> Value:
    """Its value when each parameter is this number, or a list of just that."""
    lists = list_parameters(node)
    return evaluate(node, {name: [value] if name in lists else value for name in node.names()})


def _size(node: Node, sizes: dict[str, float]) -> float:
    """How large an expression's constant part can be, or the period of a rounding in it."""
    if node.kind == "number":
        value = float(node.value)
        return max(value, 1 / value) if value else 0
    if node.kind == "name":
        return sizes.get(node.value, 0)
    if node.kind != "chain" or any(part.kind in ("call", "methods") for part in node.parts):
        return max(_constants(node, sizes), default=0)
    total, varies = _size(node.parts[0], sizes), bool(node.parts[0].names())
    for sign, part in zip(node.signs, node.parts[1:], strict=True):
        size = _size(part, sizes)
        if sign == "**":
            total = max(total, 1) if part.names() else min(total, 1e9) ** min(size, 9)
        elif sign == "*" and not (varies and part.names()):
            total *= size
        elif sign in ("*", "/", "//", "%"):
            total = max(total, 1) * max(size, 1)
        else:
            total += size
        varies |= bool(part.names())
    return total


def _constants(node: Node, sizes: dict[str, float]) -> Iterator[float]:
    """The size of each of the numbers that place something."""
    if node.kind == "text":
        yield sum(float(digits) for text in node.pieces for digits in re.findall("[0-9]+", text))
    if node.kind == "loop":
        sizes = dict(sizes)
        for name, clause in zip(node.variables, node.parts[1:], strict=True):
            if name is not None:
                sizes[name] = _size(clause, sizes)
    if is_weighting(node):
        for part in node.children:
            yield from _weight_constants(part, sizes)
        return
    for part in _all_but_listed_weights(node):
        if is_arithmetic(part):
            yield _size(part, sizes)
        else:
            yield from _constants(part, sizes)


def _all_but_listed_weights(node: Node) -> list[Node]:
    """Its children, less the argument weights=, whose numbers place nothing."""
    return [*node.parts, *(part for key, part in node.keywords.items() if key != "weights")]


def _weight_constants(node: Node, sizes: dict[str, float]) -> Iterator[float]:
    """A weight's own size places nothing. A table's period does, and so does n < 40."""
    if any(degree(node, name) == math.inf for name in node.names()):
        yield from _constants(node, sizes)
    with suppress(LozengeError), held_notes():
        table = _with_all_at(node, 1)
        if isinstance(table, list):
            yield max(len(row) for row in [table, *table] if isinstance(row, list))


def without_weights(node: Node) -> Node:
    """The same shapes, without the method `weighted` or the argument weights=."""
    parts = tuple(without_weights(part) for part in node.parts if not is_weighting(part))
    keywords = {
        key: without_weights(part) for key, part in node.keywords.items() if key != "weights"
    }
    return replace(node, parts=parts, keywords=keywords)


def _extent(value: Value) -> float:
    """In half edges: a length, or the longer side of the box around a region and the origin."""
    if isinstance(value, int | Fraction):
        return 2 * abs(float(value))
    if isinstance(value, list):
        return max(map(_extent, value), default=0)
    if isinstance(value, LatticeRegion):
        y, first, last = runs.to_rows(fences_of(value))
        return float(max(np.ptp(np.append(y, 0)), np.ptp(np.concatenate([first, last, [0]]))))
    return 0


def _fixed_extent(node: Node) -> float:
    """The part of its extent that does not grow with the parameters; 0 if it has no value.

    It is measured at a small value and at twice that, and extrapolated to 0. Not every value gives
    a region, so a few are tried.
    """
    for small in (2, 1, 6):
        try:
            once, twice = (_extent(_with_all_at(node, value)) for value in (small, 2 * small))
        except LozengeError:
            continue
        return abs(2 * once - twice)
    return 0


def _is_as_large_as_its_parts(node: Node) -> bool:
    """Whether it is a region given by its sides, or made from others by |, & and -."""
    if node.kind == "chain":
        return _is_as_large_as_its_parts(node.parts[0])
    return node.kind == "call" and node.value.lower() not in ("polygon", "sum", "len")


def _extents(node: Node) -> Iterator[float]:
    """Those of the values that a family is built from."""
    if not (node.names() and _is_as_large_as_its_parts(node)):
        yield _fixed_extent(node)
    if node.names() or (node.kind == "call" and node.value == "count"):
        for part in _all_but_listed_weights(node):
            yield from _extents(part)


def _multipliers(tree: Node) -> Iterator[tuple[str, float]]:
    """The constants by which a parameter is multiplied or divided, each with its sign."""
    for node in tree.walk():
        if node.kind == "chain" and node.signs[0] in ("*", "/", "//", "%") and node.names():
            for sign, part in zip(["*", *node.signs], node.parts, strict=True):
                if not part.names():
                    below_1 = part.kind == "number" and float(part.value) < 1
                    yield "/" if below_1 else sign, _size(part, {})


def steepness(tree: Node) -> int:
    """An estimate of how many steps of one parameter it can take to match one step of another."""
    sizes = sorted({size for _, size in _multipliers(tree) if size > 1}, reverse=True)
    return int(min(math.prod(sizes[:2]), 1e9))


def written_horizon(tree: Node) -> int:
    """An estimate of a value of the parameters beyond the numbers that are written in the notation.

    A family changes its shape where a moving side passes a fixed one. A few constants add up to
    such a place, and a side may move by only half an edge at each step. So the four largest are
    added, and the largest once more. This sets how wide a search is; tests go out to `horizon`.
    """
    sizes = sorted(_constants(tree, {}), reverse=True)
    return int(min(sum(sizes[:1] + sizes[:4]), 1e18)) + 4


def horizon(tree: Node) -> int:
    """An estimate of a value of the parameters beyond every constant. It proves nothing.

    The parts are measured, as a walk or a sum can be far longer than any number written in it.
    """
    slowness = max((size for sign, size in _multipliers(tree) if sign != "*"), default=1)
    measured = sum(sorted(set(_extents(without_weights(tree))))[-2:]) * slowness
    return max(written_horizon(tree), int(min(measured, 1e18)))
