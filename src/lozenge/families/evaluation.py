"""What a tree of notation stands for, when its parameters stay letters.

It follows `notation.evaluation`. Where that would refuse, this raises NoMember or LozengeError.
Where the result would not be linear in the parameters, it raises NoGeometry.
"""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction

from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.symbolic.expression import Amount, Expression
from lozenge.families.arguments import Value, entries, number, whole
from lozenge.families.functions import FUNCTIONS, LONGEST_LIST, METHODS
from lozenge.families.shapes.cuts import Cut, subtracted
from lozenge.families.shapes.shape import Shape, combined, listed_shape
from lozenge.families.solving.assumptions import Assumptions, NoMember
from lozenge.families.solving.solver import NoGeometry
from lozenge.families.walk_reading import Marks, polygon
from lozenge.lattice.region import as_lattice_region
from lozenge.notation import vocabulary
from lozenge.notation.evaluation import evaluate
from lozenge.notation.quantity import has_count, has_sum, is_count, is_sum
from lozenge.notation.tree import Kind, Node
from lozenge.notation.values import ARITHMETIC, arithmetic, entry_of, slice_of

Scope = Mapping[str, Value]

_MOST_STEPS = 20_000


def _not_linear() -> NoGeometry:
    return NoGeometry("its notation is not linear in the parameters")


def _subtrahends(value: Value) -> Iterator[Shape | Cut]:
    if isinstance(value, Shape | Cut):
        yield value
    else:
        for entry in entries(value):
            yield from _subtrahends(entry)


class Evaluation:
    def __init__(self, assumed: Assumptions) -> None:
        self.assumed, self.marks, self.steps = assumed, Marks(), 0

    def value(self, node: Node, scope: Scope) -> Value:
        self.steps += 1
        if self.steps > _MOST_STEPS:
            raise NoGeometry("its notation is too long")
        return _MEANINGS[node.kind](self, node, scope)

    def is_true(self, value: Value) -> bool:
        if isinstance(value, Shape):
            return self.assumed.meet(value.cells)
        return not self.assumed.is_zero(value) if isinstance(value, Expression) else bool(value)

    def counted(self, node: Node, scope: Scope) -> list[Shape]:
        """The regions in the tree of a `Quantity`."""
        if has_sum(node):
            return self._in_a_sum(node, scope, divides=False)
        return self._in_a_product(node, scope)

    def _region(self, count: Node, scope: Scope) -> Shape:
        if any(part.names() for part in count.keywords.values()):
            raise NoGeometry("a condition on the tilings depends on the parameters")
        if "up_to_symmetry" in count.keywords:  # its count changes where no wall is
            raise NoGeometry("a member may have more symmetries than its neighbours")
        region = self.value(count.parts[0], scope)
        if not isinstance(region, Shape):
            raise NoMember
        return region

    def _in_a_product(self, node: Node, scope: Scope) -> list[Shape]:
        """A number that scales them must be positive, or else a negative constant."""
        if is_count(node):
            return [self._region(node, scope)]
        if not has_count(node):
            scale = number(self.value(node, scope))
            if not (self.assumed.is_positive(scale) if node.names() else scale != 0):
                raise NoMember
            return []
        if node.signs == ("**",):
            whole(self.assumed, self.value(node.parts[1], scope))
            return self._in_a_product(node.parts[0], scope)
        factors = node.parts[1:] if node.signs[0] in ("+", "-") else node.parts  # -x is 0 - x
        return [shape for part in factors for shape in self._in_a_product(part, scope)]

    def _in_a_sum(self, node: Node, scope: Scope, divides: bool) -> list[Shape]:
        """A number may be anything, but not 0 if it `divides`.

        Numbers are taken apart as far as can be, as only their parts need be linear.
        """
        if is_count(node):
            return [self._region(node, scope)]
        is_arithmetic = node.kind == "chain" and set(node.signs) <= {"+", "-", "*", "/", "**"}
        if not is_arithmetic or (divides and is_sum(node) and not has_count(node)):
            value = number(self.value(node, scope))
            if divides and self.assumed.is_zero(value):
                raise NoMember
            return []
        if node.signs == ("**",):
            exponent = whole(self.assumed, self.value(node.parts[1], scope))
            return self._in_a_sum(node.parts[0], scope, divides or not self.assumed.holds(exponent))
        if is_sum(node):
            return [shape for part in node.parts for shape in self._in_a_sum(part, scope, False)]
        signed = list(zip(("*", *node.signs), node.parts, strict=True))
        return [
            shape
            for sign, part in (signed[1:] if node.signs[0] in ("+", "-") else signed)
            for shape in self._in_a_sum(part, scope, divides or sign == "/")
        ]

    def literal(self, node: Node, _: Scope) -> Value:
        value = evaluate(node, {})
        assert value is None or isinstance(value, Exact)
        return value

    def text(self, node: Node, scope: Scope) -> str:
        text = node.pieces[0]
        for part, after in zip(node.parts, node.pieces[1:], strict=True):
            inserted = self.value(part, scope)
            if not isinstance(inserted, Amount | str):
                raise NoMember
            text += self.marks.mark(inserted) if isinstance(inserted, Expression) else str(inserted)
            text += after
        return text

    def apply(
        self, function: Callable[..., Value], first: object, call: Node, scope: Scope
    ) -> Value:
        """`first` goes before the arguments of the call, unless it is None."""
        parts = [self.value(part, scope) for part in call.parts]
        keywords = {key: self.value(part, scope) for key, part in call.keywords.items()}
        return function(self.assumed, *([] if first is None else [first]), *parts, **keywords)

    def call(self, node: Node, scope: Scope) -> Value:
        name = vocabulary.spelled(node.value, vocabulary.FUNCTIONS)
        if name == "polygon":
            return self.apply(polygon, self.marks, node, scope)
        if name in FUNCTIONS:
            return self.apply(FUNCTIONS[name], None, node, scope)
        if node.names():
            raise NoGeometry(f"{name}(...) has a parameter in it")
        return listed_shape(as_lattice_region(evaluate(node, {})))

    def methods(self, node: Node, scope: Scope) -> Value:
        result = self.value(node.parts[0], scope)
        for call in node.parts[1:]:
            if result is None:
                raise NoMember
            result = self.apply(
                METHODS[vocabulary.spelled(call.value, METHODS)], result, call, scope
            )
        return result

    def chain(self, node: Node, scope: Scope) -> Value:
        result = self.value(node.parts[0], scope)
        for sign, part in zip(node.signs, node.parts[1:], strict=True):
            result = self.operate(result, sign, self.value(part, scope))
        return result

    def arithmetic(self, left: Amount, sign: str, right: Amount) -> Amount:
        if not isinstance(left, Expression) and not isinstance(right, Expression):
            return arithmetic(left, sign, right)
        if sign in ("+", "-"):
            return left + right if sign == "+" else left - right
        if sign == "*" and not (isinstance(left, Expression) and isinstance(right, Expression)):
            return left * right
        if isinstance(right, Expression) or sign == "**":
            raise _not_linear()
        if right == 0:
            raise NoMember
        quotient = left * (1 / Fraction(right))
        if sign == "/":
            return quotient
        floor = self.assumed.floor(quotient)
        return floor if sign == "//" else left - floor * right

    def operate(self, left: Value, sign: str, right: Value) -> Value:
        if sign in ARITHMETIC and isinstance(left, Amount) and isinstance(right, Amount):
            return self.arithmetic(left, sign, right)
        match left, sign, right:
            case (Shape() as shape, "-", _):
                return subtracted(self.assumed, shape, list(_subtrahends(right)))
            case (Shape() as one, "|" | "&", Shape() as other):
                return combined(self.assumed, one, sign, other)
            case (list() as first, "+", list() as second):
                return first + second
            case (str() as start, "+", str() as end):
                return start + end
            case (list() | str() as repeated, "*", _):
                return self.repeat(repeated, right)
            case (_, "*", list() | str() as repeated):
                return self.repeat(repeated, left)
        raise NoMember

    def repeat(self, repeated: list[Value] | str, times: Value) -> Value:
        if isinstance(times, Expression):
            raise NoGeometry("the length of a list or of a text depends on the parameters")
        if not isinstance(times, int):
            raise NoMember
        if times * len(repeated) > LONGEST_LIST:
            raise NoGeometry(f"a list or a text has over {LONGEST_LIST} entries")
        return repeated * times

    def holds(self, left: Value, sign: str, right: Value) -> bool:
        if sign in ("in", "not in"):
            others = (entry for entry in entries(right) if isinstance(entry, Amount))
            return any(self.holds(left, "==", other) for other in others) == (sign == "in")
        excess = number(left) - number(right)
        if sign in ("==", "!="):
            return self.assumed.is_zero(excess) == (sign == "==")
        if sign in ("<=", ">"):
            return self.assumed.holds(-excess) == (sign == "<=")
        return self.assumed.holds(excess) == (sign == ">=")

    def compare(self, node: Node, scope: Scope) -> bool:
        left = self.value(node.parts[0], scope)
        for sign, part in zip(node.signs, node.parts[1:], strict=True):
            right = self.value(part, scope)
            if not self.holds(left, sign, right):
                return False
            left = right
        return True

    def logic(self, node: Node, scope: Scope) -> Value:
        for part in node.parts[:-1]:
            result = self.value(part, scope)
            if self.is_true(result) == (node.value == "or"):
                return result
        return self.value(node.parts[-1], scope)

    def choice(self, node: Node, scope: Scope) -> Value:
        condition, if_true, if_false = node.parts
        return self.value(
            if_true if self.is_true(self.value(condition, scope)) else if_false, scope
        )

    def part_of_list(self, node: Node, scope: Scope) -> Value:
        whole_list, *places = (self.value(part, scope) for part in node.parts)
        if any(isinstance(place, Expression) for place in places):
            raise NoGeometry("an index depends on the parameters")
        if node.kind == "index":
            return entry_of(entries(whole_list), places[0])
        return slice_of(entries(whole_list), places)

    def items(self, loop: Node, clause: int, scope: Scope) -> Iterator[Value]:
        if clause == len(loop.variables):
            yield self.value(loop.parts[0], scope)
            return
        variable, given = loop.variables[clause], self.value(loop.parts[clause + 1], scope)
        if variable is None:
            if self.is_true(given):
                yield from self.items(loop, clause + 1, scope)
            return
        for entry in entries(given):
            yield from self.items(loop, clause + 1, {**scope, variable: entry})


_MEANINGS: dict[Kind, Callable[[Evaluation, Node, Scope], Value]] = {
    "number": Evaluation.literal,
    "constant": Evaluation.literal,
    "name": lambda _, node, scope: scope[node.value],
    "text": Evaluation.text,
    "list": lambda self, node, scope: [self.value(part, scope) for part in node.parts],
    "call": Evaluation.call,
    "methods": Evaluation.methods,
    "chain": Evaluation.chain,
    "compare": Evaluation.compare,
    "logic": Evaluation.logic,
    "not": lambda self, node, scope: not self.is_true(self.value(node.parts[0], scope)),
    "choice": Evaluation.choice,
    "loop": lambda self, node, scope: list(self.items(node, 0, scope)),
    "index": Evaluation.part_of_list,
    "slice": Evaluation.part_of_list,
}
