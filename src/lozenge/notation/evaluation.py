"""What a tree of notation stands for: the same as in Python, but exact, and within limits."""

import operator
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import islice
from typing import Any

from lozenge.algebra.numbers.exact import (
    decimal_or_fraction,
    note_if_rounded,
    printed_float,
    rounded_fraction,
)
from lozenge.base.errors import LimitError, LozengeError, brief, integer, warn
from lozenge.base.words import plural
from lozenge.lattice import runs
from lozenge.lattice.recipe import Cut
from lozenge.lattice.region import (
    MIXED,
    LatticeRegion,
    fences_of,
    frame_of,
    lattice_of,
    subtrahends,
)
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.triangular.geometry import TRIANGLES
from lozenge.lattice.triangular.region import Region
from lozenge.notation.tree import Node
from lozenge.notation.vocabulary import FUNCTIONS, SHAPES, Functions, methods_of, spelled

MAX_DIGITS = 100
MAX_STEPS = 300_000
"""The work that loops and repeats may add to what is written out: about half a second's worth."""

_STEPS_FOR_A_CALL = 10
_RUNS_IN_A_STEP = 10

_ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": Fraction,
    "//": operator.floordiv,
    "%": operator.mod,
    "**": lambda base, exponent: Fraction(base) ** exponent,
}
_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}

_CONSTANTS = {"True": True, "False": False, "None": None}

Scope = Mapping[str, Any]


def _number(value: Fraction | int) -> Fraction | int:
    if max(abs(value.numerator), value.denominator) > 10**MAX_DIGITS:
        raise LimitError(f"a number is past the limit of {MAX_DIGITS} digits; use a smaller one")
    return value.numerator if value.denominator == 1 else value


def _is_number(value: object) -> bool:
    return isinstance(value, int | Fraction)


def as_exponent(value: object) -> int:
    exponent = integer(value, "an exponent")
    if abs(exponent) > 400:
        raise LimitError("an exponent is past the limit of 400; use a smaller one")
    return exponent


def _arithmetic(left: Any, sign: str, right: Any) -> Fraction | int:
    try:
        return _number(_ARITHMETIC[sign](left, as_exponent(right) if sign == "**" else right))
    except ZeroDivisionError:
        raise LozengeError("division by zero; change the divisor") from None


def _steps_to_use(value: object) -> int:
    """About how much work it is to go through a value once."""
    if isinstance(value, list):
        return 1 + sum(map(_steps_to_use, value))
    if isinstance(value, range | str):
        return 1 + len(value)
    if isinstance(value, Region):
        return (
            10 * _STEPS_FOR_A_CALL
            + len(fences_of(value)) // _RUNS_IN_A_STEP
            + 3 * len(value.weights)
        )
    if isinstance(value, Cells):
        return 3 * _STEPS_FOR_A_CALL + len(fences_of(value)) // _RUNS_IN_A_STEP
    if isinstance(value, Cut):
        return _STEPS_FOR_A_CALL + value.extent // _RUNS_IN_A_STEP
    return 1


def _mixes_lattices(*parts: object) -> bool:
    lattices = {lattice_of(part) for part in parts if isinstance(part, LatticeRegion)}
    lattices.update(part.lattice for part in parts if isinstance(part, Cut) and part.lattice)
    return len(lattices) > 1


def _is_unplaced(node: Node) -> bool:
    """Whether it is a bare shape, which starts at the origin."""
    shape = node.kind == "call" and spelled(node.value, FUNCTIONS) in SHAPES
    return (
        shape and "start" not in node.keywords and (node.value, len(node.parts)) != ("polygon", 2)
    )


def _subtraction_notes(region: Region, taken: object, node: Node) -> Iterator[str]:
    """Subtractions that are valid, but are seldom what was meant."""
    frame = frame_of(region)
    for part in subtrahends(taken, TRIANGLES):
        if isinstance(part, Cut) and part.must_fit:
            continue
        fences = part.cells(frame) if isinstance(part, Cut) else fences_of(part)
        outside, name = runs.size(runs.difference(fences, frame.fences)), brief(part, 60)
        offer = ""
        if isinstance(part, Region) and ".translated" not in repr(part):
            offer = f"; centred({name if len(name) < 60 else '...'}) would put it in the middle"
        if outside == runs.size(fences) > 0:
            yield f"{name} lies wholly outside the region, and removes nothing{offer}"
        elif outside:
            yield f"{name} lies partly outside the region, by {plural(outside, 'triangle')}{offer}"
        elif len(fences) and _is_unplaced(node):
            yield f"{name} starts at (0, 0), so it is cut from that corner{offer}"


def _cell_notes(region: Cells, taken: object) -> Iterator[str]:
    for part in subtrahends(taken, SQUARES):
        fences = part.cells(frame_of(region)) if isinstance(part, Cut) else fences_of(part)
        if outside := runs.size(runs.difference(fences, frame_of(region).fences)):
            yield f"{brief(part, 60)} lies outside the region by {plural(outside, 'cell')}"


class Evaluation:
    """One evaluation, and the steps that it may still take. `notes` asks for warnings."""

    def __init__(self, functions: Functions = FUNCTIONS, notes: bool = False) -> None:
        self.functions, self.notes = functions, notes
        self.steps_left, self.loops = MAX_STEPS, 0

    def spend(self, steps: int) -> None:
        self.steps_left -= steps
        if self.steps_left < 0:
            raise LimitError(
                f"the loops and repeats in the notation are past the limit of {MAX_STEPS:,} steps; "
                "use fewer, or build the region in Python"
            )

    def value(self, node: Node, values: Scope) -> Any:
        result = _MEANINGS[node.kind](self, node, values)
        if self.loops:
            self.spend(1 if type(result) is int else _steps_to_use(result))
        return result

    def number(self, node: Node, _: Scope) -> Fraction | int:
        if len(node.value) > MAX_DIGITS:
            return _number(10 ** (MAX_DIGITS + 1))
        if node.value.isdigit():
            return int(node.value)
        meant, nearest = decimal_or_fraction(node.value), printed_float(node.value)
        if nearest is not None and rounded_fraction(nearest) is None:
            note_if_rounded(nearest)
        return _number(meant)

    def text(self, node: Node, values: Scope) -> str:
        text = node.pieces[0]
        for part, after in zip(node.parts, node.pieces[1:], strict=True):
            inserted = self.value(part, values)
            if not isinstance(inserted, int | Fraction | str):
                raise LozengeError(f"braces take a number or text, not {brief(inserted)}")
            text += str(inserted) + after
        return text

    def call(self, node: Node, values: Scope, receiver: object = None) -> Any:
        functions = self.functions if receiver is None else methods_of(receiver, node.value)
        if self.loops:
            self.spend(_STEPS_FOR_A_CALL)
        parts = [self.value(part, values) for part in node.parts]
        keywords = {key: self.value(part, values) for key, part in node.keywords.items()}
        if receiver is not None:
            parts.insert(0, receiver)
        name = spelled(node.value, functions)
        if name in ("list", "len", "sum", "sorted", "min", "max"):
            self.spend(sum(_steps_to_use(p) for p in parts if not isinstance(p, Region)) // 10)
        return functions[name](*parts, **keywords)

    def methods(self, node: Node, values: Scope) -> Any:
        region = self.value(node.parts[0], values)
        for call in node.parts[1:]:
            if region is None:
                raise LozengeError(f".{call.value} is for a region, not None")
            region = self.call(call, values, region)
            if self.loops:
                self.spend(_steps_to_use(region))
        return region

    def chain(self, node: Node, values: Scope) -> Any:
        result = self.value(node.parts[0], values)
        for sign, part in zip(node.signs, node.parts[1:], strict=True):
            if self.loops and isinstance(result, Region | Cells):
                self.spend(_steps_to_use(result))
            result = self.operate(result, sign, self.value(part, values), part)
        return result

    def operate(self, left: Any, sign: str, right: Any, node: Node) -> Any:
        if sign in _ARITHMETIC and _is_number(left) and _is_number(right):
            return _arithmetic(left, sign, right)
        if sign == "-" and isinstance(left, Region) and isinstance(right, Region | Cut | list):
            result = left - right
            for note in islice(_subtraction_notes(left, right, node), 3) if self.notes else ():
                warn(note)
            return result
        if (
            sign == "-"
            and isinstance(left, Cells)
            and isinstance(right, LatticeRegion | Cut | list)
        ):
            rest = operator.sub(left, right)
            for note in islice(_cell_notes(left, right), 3) if self.notes else ():
                warn(note)
            return rest
        if sign in ("|", "&") and isinstance(left, Region | Cells) and type(left) is type(right):
            return operator.or_(left, right) if sign == "|" else operator.and_(left, right)
        if sign == "+" and isinstance(left, list | str) and type(left) is type(right):
            self.spend((len(left) + len(right)) // 50)
            return operator.concat(left, right)
        for repeated, times in ((left, right), (right, left)):
            if sign == "*" and isinstance(repeated, list | str) and isinstance(times, int):
                self.spend(max(times, 0) * _steps_to_use(repeated))
                return repeated * max(times, 0)
        if sign in ("-", "|", "&") and _mixes_lattices(left, right):
            raise LozengeError(f"cannot work out {brief(left)} {sign} {brief(right)}: {MIXED}")
        raise LozengeError(
            f"cannot work out {brief(left)} {sign} {brief(right)}: arithmetic is for numbers; "
            "regions take | and &, and - with a region, a window, dents or a list of those"
        )

    def compare(self, node: Node, values: Scope) -> bool:
        left = self.value(node.parts[0], values)
        for sign, part in zip(node.signs, node.parts[1:], strict=True):
            right = self.value(part, values)
            if sign in _COMPARISONS and _is_number(left) and _is_number(right):
                holds = _COMPARISONS[sign](left, right)
            elif sign not in _COMPARISONS and _is_number(left) and isinstance(right, list | range):
                holds = (left in right) == (sign == "in")
            else:
                raise LozengeError(
                    f"cannot compare {brief(left)} {sign} {brief(right)}; use numbers"
                )
            if not holds:
                return False
            left = right
        return True

    def logic(self, node: Node, values: Scope) -> Any:
        for part in node.parts:
            result = self.value(part, values)
            if bool(result) == (node.value == "or"):
                break
        return result

    def choice(self, node: Node, values: Scope) -> Any:
        condition, if_true, if_false = node.parts
        return self.value(if_true if self.value(condition, values) else if_false, values)

    def loop(self, node: Node, values: Scope) -> list[Any]:
        scope, found = dict(values), []

        def run(clause: int) -> None:
            if clause == len(node.variables):
                found.append(self.value(node.parts[0], scope))
                return
            name, given = node.variables[clause], self.value(node.parts[clause + 1], scope)
            if name is None:
                if given:
                    run(clause + 1)
                return
            if not isinstance(given, list | range):
                raise LozengeError(f"{name} must run over a list or a range, not {brief(given)}")
            for scope[name] in given:
                run(clause + 1)

        self.loops += 1
        run(0)
        self.loops -= 1
        return found


_MEANINGS: dict[str, Callable[[Evaluation, Node, Scope], Any]] = {
    "number": Evaluation.number,
    "constant": lambda _, node, __: _CONSTANTS[node.value],
    "name": lambda _, node, values: values[node.value],
    "text": Evaluation.text,
    "list": lambda self, node, values: [self.value(part, values) for part in node.parts],
    "call": Evaluation.call,
    "methods": Evaluation.methods,
    "chain": Evaluation.chain,
    "compare": Evaluation.compare,
    "logic": Evaluation.logic,
    "not": lambda self, node, values: not self.value(node.parts[0], values),
    "choice": Evaluation.choice,
    "loop": Evaluation.loop,
}


def check_exponents(tree: Node) -> None:
    """Refuse an exponent that has no parameter and is wrong, which no values could mend."""
    for node in tree.walk():
        if node.kind == "chain" and node.signs == ("**",):
            exponent = node.parts[1]
            if all(part.kind in ("number", "chain") for part in exponent.walk()):
                as_exponent(evaluate(exponent, {}))


def evaluate(node: Node, values: Scope) -> Any:
    """The number, list, cut or region that a tree stands for."""
    return Evaluation().value(node, values)
