"""Local names, as in X = 2c+a; hexagon(X, a, c). Each is replaced by what it stands for.

So the tree that results is that of the notation written out, and nothing else meets a local name.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from lozenge.base.errors import LimitError, LozengeError, brief
from lozenge.notation.tree import Node

_TALLEST_TREE = 100
_LENGTH_OF_A_CALL = 20  # characters; a call is charged more than its name, as it builds a region


@dataclass(frozen=True)
class Definition:
    name: str
    tree: Node


def _length(tree: Node) -> int:
    """About how many characters it takes to write."""
    return sum(
        _LENGTH_OF_A_CALL if node.kind == "call" else 1 + len(node.value + "".join(node.pieces))
        for node in tree.walk()
    )


def _height(tree: Node) -> int:
    return 1 + max(map(_height, tree.children), default=0)


def _check(definitions: Sequence[Definition], body: Node) -> None:
    """Each name must be defined once, and be used only after that."""
    defined, used = set[str](), set[str]()
    for definition in definitions:
        name = definition.name
        if name in defined:
            raise LozengeError(f"{brief(name)} is defined twice; give one of them another name")
        if name in used:
            raise LozengeError(
                f"{brief(name)} is used before it is defined; move its definition forward"
            )
        needed = definition.tree.names()
        if name in needed:
            raise LozengeError(f"{brief(name)} is defined by itself; give the result another name")
        defined.add(name)
        used.update(needed)
    used.update(body.names())
    if unused := [definition.name for definition in definitions if definition.name not in used]:
        raise LozengeError(f"{brief(unused[0])} is defined but never used; use it or remove it")


class _Expansion:
    """The local names so far, and the number of characters that their uses may still add."""

    def __init__(self, room: int) -> None:
        self.limit = self.room = room
        self.meanings: dict[str, Node] = {}
        self.parameters: set[str] = set()
        """Those that the meanings have."""

    def define(self, definition: Definition) -> None:
        meaning = self.whole(definition.tree)
        self.meanings[definition.name] = meaning
        self.parameters.update(meaning.names())

    def whole(self, tree: Node) -> Node:
        expanded = self.part(tree, {})
        if _height(expanded) > _TALLEST_TREE:
            raise LimitError(
                f"the local names nest past the limit of {_TALLEST_TREE} levels; use fewer steps"
            )
        return expanded

    def part(self, node: Node, variables: Mapping[str, str]) -> Node:
        """`variables` gives the new name of the variable of each loop that `node` is in."""
        if node.kind == "loop":
            return self.loop(node, variables)
        if node.kind == "name" and node.value in variables:
            return Node("name", variables[node.value])
        if node.kind == "name" and node.value in self.meanings:
            return self.meaning(node.value)
        parts = tuple(self.part(part, variables) for part in node.parts)
        keywords = {key: self.part(part, variables) for key, part in node.keywords.items()}
        return replace(node, parts=parts, keywords=keywords)

    def meaning(self, name: str) -> Node:
        self.room -= _length(self.meanings[name])
        if self.room < 0:
            raise LimitError(
                f"written out, the local names are past the limit of {self.limit:,} characters; "
                "use them fewer times, or build the region in Python"
            )
        return self.meanings[name]

    def loop(self, node: Node, outer: Mapping[str, str]) -> Node:
        """A variable that is also a parameter of a local name gets a prime, to tell them apart."""
        variables, clauses = dict(outer), []
        for name, clause in zip(node.variables, node.parts[1:], strict=True):
            clauses.append(self.part(clause, variables))
            if name is not None:
                variables[name] = f"{name}'" if name in self.parameters else name
        renamed = tuple(None if name is None else variables[name] for name in node.variables)
        item = self.part(node.parts[0], variables)
        return Node("loop", parts=(item, *clauses), variables=renamed)


def written_out(definitions: Sequence[Definition], body: Node, room: int) -> Node:
    """The tree `body` with no local names. Writing them out may add `room` characters."""
    if not definitions:
        return body
    _check(definitions, body)
    expansion = _Expansion(room)
    for definition in definitions:
        expansion.define(definition)
    return expansion.whole(body)
