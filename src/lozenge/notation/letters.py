"""Evaluating the notation of one region while the letters in its weights stay letters."""

from collections.abc import Mapping
from typing import cast

from lozenge.algebra.symbolic.expression import variable
from lozenge.counting.letters.tags import LetteredRegion, Tags, lettered_region
from lozenge.counting.letters.values import Lettered, with_letters
from lozenge.notation.evaluation import Evaluation, Scope
from lozenge.notation.tree import Node
from lozenge.notation.values import Value
from lozenge.notation.vocabulary import Function


class _Evaluation(Evaluation):
    """Some values are `Lettered`. Only arithmetic and weights take those."""

    def __init__(self, tags: Tags, notes: bool) -> None:
        super().__init__(notes)
        self.tags = tags

    def operate(self, left: Value, sign: str, right: Value, written: Node) -> Value:
        found = with_letters(left, sign, right)
        return super().operate(left, sign, right, written) if found is None else cast(Value, found)

    def apply(self, function: Function, call: Node, values: Scope) -> Value:
        return super().apply(cast(Function, self.tags.adapted(call.value, function)), call, values)


def region_with_letters(
    tree: Node, letters: tuple[str, ...], values: Mapping[str, int], notes: bool = False
) -> LetteredRegion:
    """`values` are those of the other parameters. `notes` asks for warnings."""
    scope: dict[str, Value] = {name: cast(Value, Lettered(variable(name))) for name in letters}
    scope.update(values)
    return lettered_region(letters, lambda tags: _Evaluation(tags, notes).value(tree, scope))
