"""Which parameters of a family are lists, and the checks on the values that they are given."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import islice, pairwise

from lozenge.base.errors import LimitError, LozengeError, brief, integer
from lozenge.base.limits import MAX_SIDE
from lozenge.notation.tree import Node
from lozenge.notation.values import Value
from lozenge.notation.vocabulary import FUNCTIONS, arguments

Entries = tuple[int, ...]
"""The value of a list parameter: increasing positive integers."""

Given = int | Entries
"""The value of a parameter."""

_TAKE_A_LIST = {"len", "sum", "sorted", "list"}
_TAKE_A_LIST_ALONE = {"min", "max"}
_LIST_ARGUMENTS = {"lobes"}
_LIST_OR_NUMBER_ARGUMENTS = {"S", "l", "q", "edges"}  # a bare number there is a list of one
_ENTRY = r"\s*[+-]?[0-9]{1,18}\s*"
_LIST = re.compile(rf"\s*[\[({{](?:{_ENTRY}(?:,{_ENTRY})*,?)?\s*[\])}}]\s*")
_SPELLINGS = {name.lower() for name in FUNCTIONS}


class _Uses:
    """How each parameter is used: as a list, as a number, or where either will do."""

    def __init__(self, known: frozenset[str]) -> None:
        self.known = known
        """Those that an earlier reading found to be lists."""
        self.as_list: set[str] = set()
        self.as_number: set[str] = set()
        self.as_either: set[str] = set()
        self.as_condition: set[str] = set()
        """As in S[-1] if S else 0, which says nothing of what S is."""

    def is_list(self, node: Node, bound: frozenset[str | None]) -> bool:
        """Whether it is certainly a list."""
        if node.kind == "name":
            return node.value in self.known and node.value not in bound
        if node.kind == "chain" and set(node.signs) == {"+"}:
            return any(self.is_list(part, bound) for part in node.parts)
        if node.kind == "call":
            return node.value.lower() in ("list", "sorted")
        return node.kind in ("list", "loop", "slice")

    def read(self, node: Node, role: set[str], bound: frozenset[str | None]) -> None:
        """If the node is a bare parameter, that joins `role`. `bound` are the loops' variables."""
        if node.kind == "name" and node.value not in bound:
            # The paper writes a list of one number as (a).
            is_one_number = node.is_bracketed and role is self.as_either
            (self.as_number if is_one_number else role).add(node.value)
        elif node.kind == "loop":
            for name, clause in zip(node.variables, node.parts[1:], strict=True):
                self.read(clause, self.as_condition if name is None else self.as_list, bound)
                bound |= {name}
            self.read(node.parts[0], self.as_number, bound)
        else:
            for part, its_role in self._roles(node, role, bound):
                self.read(part, its_role, bound)

    def _roles(
        self, node: Node, role: set[str], bound: frozenset[str | None]
    ) -> Iterator[tuple[Node, set[str]]]:
        for place, part in enumerate(node.children):
            if node.kind == "choice":
                yield part, role if place > 0 else self.as_condition
            elif node.kind == "not" or (node.kind == "logic" and role is self.as_condition):
                yield part, self.as_condition
            elif self._needs_a_list(node, place, role, bound):
                yield part, self.as_list
            elif node.kind == "call":
                yield part, self._role_of_argument(node, part)
            else:
                yield part, self.as_number

    def _needs_a_list(
        self, node: Node, place: int, role: set[str], bound: frozenset[str | None]
    ) -> bool:
        if node.kind == "chain" and set(node.signs) == {"+"}:
            return role is self.as_list or self.is_list(node, bound)
        if node.kind == "compare":
            return place > 0 and node.signs[place - 1] in ("in", "not in")
        if node.kind == "call":
            name = node.value.lower()
            return name in _TAKE_A_LIST or (name in _TAKE_A_LIST_ALONE and len(node.children) == 1)
        return node.kind in ("index", "slice") and place == 0

    def _role_of_argument(self, call: Node, part: Node) -> set[str]:
        if call.value.lower() in _SPELLINGS and part.kind in ("name", "chain", "choice"):
            names = {name for name, given in arguments(call)[1].items() if given is part}
            if names & _LIST_ARGUMENTS:
                return self.as_list
            if names & _LIST_OR_NUMBER_ARGUMENTS:
                return self.as_either
        return self.as_number


def _uses(tree: Node) -> _Uses:
    """In U + D, one list makes the other a list too. So it reads until it finds no more."""
    known: frozenset[str] = frozenset()
    while True:
        uses = _Uses(known)
        uses.read(tree, uses.as_number, frozenset())
        if uses.as_list <= known:
            return uses
        known |= uses.as_list


def list_parameters(tree: Node) -> tuple[str, ...]:
    """The parameters that stand where a list belongs, and never where only a number does.

    The calls in the tree must have been checked.
    """
    names = tree.names()
    if not names:
        return ()
    uses = _uses(tree)
    if both := [name for name in names if name in uses.as_list & uses.as_number]:
        raise LozengeError(
            f"{both[0]} is used both as a list and as a number; for a number write "
            f"len({both[0]}), {both[0]}[0] or {both[0]}[-1], or use another name"
        )
    lists = (uses.as_list | uses.as_either) - uses.as_number
    return tuple(name for name in names if name in lists)


def may_be_numbers(tree: Node, *lists: str) -> bool:
    """Whether a bare number would do for each of these list parameters."""
    return _uses(tree).as_list.isdisjoint(lists)


def list_text(entries: Iterable[object]) -> str:
    return f"[{','.join(map(str, entries))}]"


def value_text(value: object) -> str:
    return list_text(value) if isinstance(value, tuple) else str(value)


def list_in(text: str) -> Entries | None:
    """The numbers of text such as [1,3,7], (1, 3) or []. None if it is no such list."""
    if not _LIST.fullmatch(text):
        return None
    return tuple(map(int, re.findall("-?[0-9]+", text)))


def _is_many(value: object) -> bool:
    is_one_number = getattr(value, "ndim", None) == 0  # NumPy's cannot be iterated
    is_listing = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
    return is_listing and not is_one_number


def checked_entries(value: object, name: str) -> Entries:
    """The value of a list parameter. A bare number is a list of one."""
    many = value if isinstance(value, Iterable) and _is_many(value) else [value]
    entries = tuple(integer(one, f"an entry of {name}") for one in islice(many, MAX_SIDE + 1))
    if len(entries) > MAX_SIDE:
        raise LimitError(f"{name} is past the limit of {MAX_SIDE:,} entries; use a shorter list")
    if any(before >= after for before, after in pairwise((0, *entries))):
        raise LozengeError(
            f"{name} must be increasing positive integers, not {brief(list(entries))}; sort it, "
            "or write any other list in the notation itself"
        )
    return entries


def checked_value(value: object, name: str, is_list: bool) -> Given:
    """A bare number is not made a list, as a negative one names a dent from the other end."""
    if not _is_many(value):
        return int(integer(value, name))
    if not is_list:
        raise LozengeError(
            f"{name} is a number in the notation, not a list; write {name}=3, or where it is meant "
            f"as a list write list({name})"
        )
    return checked_entries(value, name)


def checked_values(values: Mapping[str, object], lists: Collection[str]) -> dict[str, Given]:
    return {name: checked_value(value, name, name in lists) for name, value in values.items()}


def scope_of(values: Mapping[str, Given]) -> dict[str, Value]:
    """The values as notation holds them."""
    return {name: [*value] if isinstance(value, tuple) else value for name, value in values.items()}
