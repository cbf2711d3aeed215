"""Which parameters of a family are letters in its weights."""

from collections.abc import Iterator

from lozenge.notation.quantity import Quantity, has_count, is_count
from lozenge.notation.tree import Node, is_weighting

_LISTS = ("list", "loop")


def _operands(chain: Node) -> Iterator[tuple[Node, bool]]:
    """Each with whether the result is a polynomial in it."""
    is_of_lists = any(part.kind in _LISTS for part in chain.parts)
    is_rounded = not set(chain.signs) <= {"+", "-", "*", "/", "**"}
    for sign, part in zip(("+", *chain.signs), chain.parts, strict=True):
        is_number_of_repeats = is_of_lists and part.kind not in _LISTS
        yield part, sign in ("+", "-", "*") and not (is_rounded or is_number_of_repeats)


def _parts_of_weight(node: Node, is_listed: bool) -> Iterator[tuple[Node, bool]]:
    """Each with whether it is a weight too, or a list of them."""
    if node.kind == "chain":
        yield from _operands(node)
        return
    is_row = is_listed and node.kind == "list" and len(node.parts) == 5  # [x, y, x2, y2, weight]
    for place, part in enumerate(node.children):
        if is_row and part.kind not in _LISTS:
            yield part, place == 4
        elif node.kind in ("loop", "index", "slice"):
            yield part, place == 0
        elif node.kind == "choice":
            yield part, place > 0
        else:
            yield part, node.kind == "list" or (node.kind == "call" and node.value.lower() == "sum")


def _numbers_in_weight(node: Node, is_listed: bool) -> Iterator[str]:
    for part, is_weight in _parts_of_weight(node, is_listed):
        yield from _numbers_in_weight(part, is_listed) if is_weight else part.names()


def _numbers(node: Node) -> Iterator[str]:
    """The names that stand anywhere but in the polynomial of a weight."""
    if node.kind == "name":
        yield node.value
    for part in node.children:
        is_listed = part is node.keywords.get("weights")
        yield from (
            _numbers_in_weight(part, is_listed)
            if is_weighting(node) or is_listed
            else _numbers(part)
        )


def weight_letters(quantity: Quantity) -> tuple[str, ...]:
    """The parameters that stand only in weights, if it is a product of polynomials in them."""
    counts = filter(is_count, quantity.tree.walk())
    if any("up_to_symmetry" in count.keywords for count in counts):
        return ()  # the symmetries of a region depend on the values of its weights
    if any({"+", "-"} & set(node.signs) for node in quantity.tree.walk() if has_count(node)):
        return ()  # the factors of a sum are not those of its counts
    numbers = set(_numbers(quantity.tree))
    return tuple(name for name in quantity.parameters if name not in numbers)


def may_divide(quantity: Quantity) -> bool:
    """Whether a count may be in a denominator."""
    chains = (node for node in quantity.tree.walk() if node.kind == "chain" and has_count(node))
    return any(
        sign == "**" or (sign == "/" and has_count(part))
        for chain in chains
        for sign, part in zip(chain.signs, chain.parts[1:], strict=True)
    )
