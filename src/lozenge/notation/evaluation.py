"""What a tree of notation stands for: the same as in Python, but exact, and within limits."""

from collections.abc import Callable, Iterator, Mapping
from itertools import islice

from lozenge.algebra.numbers.exact import (
    Exact,
    decimal_or_fraction,
    note_if_rounded,
    printed_float,
    rounded_fraction,
)
from lozenge.base.errors import LimitError, LozengeError, brief, warn
from lozenge.lattice.recipe import Cut
from lozenge.lattice.region import MIXED, LatticeRegion, fences_of, lattice_of, subtrahends
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.triangular.geometry import TRIANGLES
from lozenge.notation.subtraction_notes import subtraction_notes
from lozenge.notation.tree import Kind, Node
from lozenge.notation.values import (
    ARITHMETIC,
    MAX_DIGITS,
    Value,
    arithmetic,
    as_exponent,
    as_number,
    entry_of,
    holds,
    slice_of,
    too_many_digits,
)
from lozenge.notation.vocabulary import FUNCTIONS, Function, method_of, spelled

MAX_STEPS = 300_000
"""The work that loops and repeats may add to what is written out: about half a second's worth."""

_STEPS_FOR_A_CALL = 10
_STEPS_FOR_A_REGION = {TRIANGLES: 100, SQUARES: 30}
_RUNS_IN_A_STEP = 10
_MOST_NOTES = 3  # on one subtraction

_CONSTANTS = {"True": True, "False": False, "None": None}
_FUNCTIONS_OF_LISTS = {FUNCTIONS[name] for name in ("list", "len", "sum", "sorted", "min", "max")}

Scope = Mapping[str, Value]


def _steps_to_use(value: Value) -> int:
    """About how much work it is to go through a value once."""
    if isinstance(value, list):
        return 1 + sum(map(_steps_to_use, value))
    if isinstance(value, range | str):
        return 1 + len(value)
    if isinstance(value, LatticeRegion):
        for_its_cells = len(fences_of(value)) // _RUNS_IN_A_STEP
        return _STEPS_FOR_A_REGION[lattice_of(value)] + for_its_cells + 3 * len(value.weights)
    if isinstance(value, Cut):
        return _STEPS_FOR_A_CALL + value.extent // _RUNS_IN_A_STEP
    return 1


class Evaluation:
    """One evaluation, and the steps that it may still take. `notes` asks for warnings."""

    def __init__(self, notes: bool = False) -> None:
        self.notes, self.steps_left = notes, MAX_STEPS
        self.loops = 0
        """How many are open. Outside them, the length of the text bounds the work."""

    def spend(self, steps: int) -> None:
        self.steps_left -= steps
        if self.steps_left < 0:
            raise LimitError(
                f"the loops and repeats in the notation are past the limit of {MAX_STEPS:,} steps; "
                "use fewer, or build the region in Python"
            )

    def value(self, node: Node, values: Scope) -> Value:
        result = _MEANINGS[node.kind](self, node, values)
        if self.loops:
            self.spend(1 if type(result) is int else _steps_to_use(result))
        return result

    def number(self, node: Node, _: Scope) -> Exact:
        if len(node.value) > MAX_DIGITS:
            raise too_many_digits()
        if node.value.isdigit():
            return int(node.value)
        meant, nearest = decimal_or_fraction(node.value), printed_float(node.value)
        if nearest is not None and rounded_fraction(nearest) is None:
            note_if_rounded(nearest)
        return as_number(meant)

    def text(self, node: Node, values: Scope) -> str:
        text = node.pieces[0]
        for part, after in zip(node.parts, node.pieces[1:], strict=True):
            inserted = self.value(part, values)
            if not isinstance(inserted, Exact | str):
                raise LozengeError(f"braces take a number or text, not {brief(inserted)}")
            text += str(inserted) + after
        return text

    def call(self, node: Node, values: Scope) -> Value:
        return self.apply(FUNCTIONS[spelled(node.value, FUNCTIONS)], node, values)

    def apply(self, function: Function, call: Node, values: Scope) -> Value:
        if self.loops:
            self.spend(_STEPS_FOR_A_CALL)
        parts = [self.value(part, values) for part in call.parts]
        keywords = {key: self.value(part, values) for key, part in call.keywords.items()}
        if function in _FUNCTIONS_OF_LISTS:
            self.spend(sum(map(_steps_to_use, parts)) // 10)
        return function(*parts, **keywords)

    def methods(self, node: Node, values: Scope) -> Value:
        result = self.value(node.parts[0], values)
        for call in node.parts[1:]:
            result = self.apply(method_of(result, call), call, values)
            if self.loops:
                self.spend(_steps_to_use(result))
        return result

    def chain(self, node: Node, values: Scope) -> Value:
        result = self.value(node.parts[0], values)
        for sign, part in zip(node.signs, node.parts[1:], strict=True):
            if self.loops and isinstance(result, LatticeRegion):
                self.spend(_steps_to_use(result))
            result = self.operate(result, sign, self.value(part, values), part)
        return result

    def operate(self, left: Value, sign: str, right: Value, written: Node) -> Value:
        """`written` is the notation of the right operand."""
        if sign in ARITHMETIC and isinstance(left, Exact) and isinstance(right, Exact):
            return arithmetic(left, sign, right)
        match left, sign, right:
            case (LatticeRegion() as region, "-", LatticeRegion() | Cut() | list()):
                return self.subtract(region, right, written)
            case (LatticeRegion() as one, "|" | "&", LatticeRegion() as other):
                if lattice_of(one) is not lattice_of(other):
                    raise LozengeError(
                        f"cannot work out {brief(one)} {sign} {brief(other)}: {MIXED}"
                    )
                return one | other if sign == "|" else one & other
            case (list() as first, "+", list() as second):
                self.spend((len(first) + len(second)) // 50)
                return first + second
            case (str() as start, "+", str() as end):
                self.spend((len(start) + len(end)) // 50)
                return start + end
            case (list() | str() as repeated, "*", int() as times):
                return self.repeat(repeated, times)
            case (int() as times, "*", list() | str() as repeated):
                return self.repeat(repeated, times)
        raise LozengeError(
            f"cannot work out {brief(left)} {sign} {brief(right)}: arithmetic is for numbers; "
            "regions take | and &, and - with a region, a window, dents or a list of those"
        )

    def subtract(self, region: LatticeRegion, taken: Value, written: Node) -> LatticeRegion:
        rest = region - subtrahends(taken, lattice_of(region))
        if self.notes:
            for note in islice(subtraction_notes(region, taken, written), _MOST_NOTES):
                warn(note)
        return rest

    def repeat(self, repeated: list[Value] | str, times: int) -> Value:
        times = max(times, 0) if repeated else 0
        self.spend(times * _steps_to_use(repeated))
        return repeated * times

    def compare(self, node: Node, values: Scope) -> bool:
        left = self.value(node.parts[0], values)
        for sign, part in zip(node.signs, node.parts[1:], strict=True):
            right = self.value(part, values)
            if not holds(left, sign, right):
                return False
            left = right
        return True

    def logic(self, node: Node, values: Scope) -> Value:
        """The first operand that settles it: a true one for `or`, and a false one for `and`."""
        settling = node.value == "or"
        for part in node.parts[:-1]:
            result = self.value(part, values)
            if bool(result) == settling:
                return result
        return self.value(node.parts[-1], values)

    def choice(self, node: Node, values: Scope) -> Value:
        condition, if_true, if_false = node.parts
        return self.value(if_true if self.value(condition, values) else if_false, values)

    def part_of_list(self, node: Node, values: Scope) -> Value:
        entries, *places = (self.value(part, values) for part in node.parts)
        if not isinstance(entries, list | range):
            raise LozengeError(f"only a list takes an index, not {brief(entries)}; remove it")
        if node.kind == "index":
            return entry_of(entries, places[0])
        self.spend(len(entries) // 50)
        return slice_of(entries, places)

    def loop(self, node: Node, values: Scope) -> list[Value]:
        self.loops += 1
        found = list(self.items(node, 0, values))
        self.loops -= 1
        return found

    def items(self, loop: Node, clause: int, values: Scope) -> Iterator[Value]:
        """What a comprehension gives, when the clauses before this one have set these values."""
        if clause == len(loop.variables):
            yield self.value(loop.parts[0], values)
            return
        variable, given = loop.variables[clause], self.value(loop.parts[clause + 1], values)
        if variable is None:
            if given:
                yield from self.items(loop, clause + 1, values)
            return
        if not isinstance(given, list | range):
            raise LozengeError(f"{variable} must run over a list or a range, not {brief(given)}")
        inner = dict(values)
        for entry in given:
            inner[variable] = entry
            yield from self.items(loop, clause + 1, inner)


_MEANINGS: dict[Kind, Callable[[Evaluation, Node, Scope], Value]] = {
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
    "index": Evaluation.part_of_list,
    "slice": Evaluation.part_of_list,
}


def check_exponents(tree: Node) -> None:
    """Refuse an exponent that has no parameter and is wrong, which no values could mend."""
    for node in tree.walk():
        if node.kind == "chain" and node.signs == ("**",):
            exponent = node.parts[1]
            if all(part.kind in ("number", "chain") for part in exponent.walk()):
                as_exponent(evaluate(exponent, {}))


def evaluate(node: Node, values: Scope) -> Value:
    """The number, list, cut or region that a tree stands for."""
    return Evaluation().value(node, values)
