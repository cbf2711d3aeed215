"""`poly` for one region whose weights have letters."""

from dataclasses import replace

from lozenge.algebra.symbolic.multivariate import Multivariate, in_one_letter
from lozenge.algebra.symbolic.polynomial import Polynomial
from lozenge.base.errors import LozengeError
from lozenge.counting.letters.plan import PolynomialPlan
from lozenge.notation.letters import region_with_letters
from lozenge.notation.parse import Family
from lozenge.notation.tree import Node, is_weighting


def _without_weights(node: Node) -> Node:
    """It also leaves out the argument weights=, and is only good for its names."""
    if is_weighting(node):
        return Node("constant", "None")
    keywords = {
        key: _without_weights(part) for key, part in node.keywords.items() if key != "weights"
    }
    return replace(node, parts=tuple(map(_without_weights, node.parts)), keywords=keywords)


def letters_of(family: Family) -> tuple[str, ...]:
    """The parameters that stand only in weights."""
    in_shape = _without_weights(family.tree).names()
    return tuple(name for name in family.parameters if name not in in_shape)


def weight_polynomial(family: Family) -> Polynomial | Multivariate:
    """The sum of the weights of the tilings."""
    letters = letters_of(family)
    if others := [name for name in family.parameters if name not in letters]:
        raise LozengeError(
            f"with letters in weights poly takes one region, and {others[0]} is in its shape; give "
            f"it a value, as in {others[0]}=3, or try lozenge guess"
        )
    found = PolynomialPlan(region_with_letters(family.tree, letters, {}, notes=True)).polynomial()
    return in_one_letter(found) if len(letters) == 1 else found
