"""Notation for regions, and for families of them with named parameters."""

from collections.abc import Collection, Iterable, Mapping

from lozenge.base.errors import LozengeError, brief
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.triangular.region import Region
from lozenge.notation.evaluation import Evaluation, check_exponents
from lozenge.notation.parameters import Given, checked_values, list_parameters, scope_of
from lozenge.notation.syntax import local_names, syntax_tree
from lozenge.notation.tree import Node
from lozenge.notation.vocabulary import FUNCTIONS, REGIONS, check_calls, check_quotes, spelled


def head_of(tree: Node) -> Node:
    """What comes first in a tree: the region from which all else is cut."""
    while tree.kind in ("chain", "methods", "choice"):
        tree = tree.parts[1 if tree.kind == "choice" else 0]
    return tree


def _not_a_region(text: str) -> LozengeError:
    return LozengeError(
        f"{brief(text)} is not a region; write one such as hexagon(2,3,4) or H(2,2,2) - up(2, at=2)"
    )


def refuse_values_of_locals(text: str, given: Collection[str]) -> None:
    """`given` are names that have been given values, and that no parameter takes."""
    if fixed := [name for name in local_names(text) if name in given]:
        raise LozengeError(
            f"{fixed[0]} is a local name, not a parameter; leave its value out, or remove its "
            "definition"
        )


def refuse_unused_values(text: str, parameters: Collection[str], given: Collection[str]) -> None:
    if unused := [name for name in given if name not in parameters]:
        refuse_values_of_locals(text, unused)
        raise LozengeError(f"the notation has no parameter {unused[0]}; leave that value out")


class Family:
    """Notation with named parameters. Errors that no values could mend are raised at once."""

    def __init__(self, text: str) -> None:
        self.text, self.tree = text, syntax_tree(text)
        self.parameters = self.tree.names()
        check_calls(self.tree)
        check_quotes(self.tree)
        check_exponents(self.tree)
        self.lists = list_parameters(self.tree)
        self.head = head_of(self.tree)
        if self.head.kind != "call" or spelled(self.head.value, FUNCTIONS) not in REGIONS:
            raise _not_a_region(text)

    def only_parameter(self) -> str:
        if len(self.parameters) != 1:
            found = f"has {', '.join(self.parameters)}" if self.parameters else "has none"
            raise LozengeError(
                f"the family needs exactly one free parameter, and {found}; "
                "write one such as cored(2*n,2*n,1)"
            )
        return self.parameters[0]

    def region(self, values: Mapping[str, Given], notes: bool = False) -> Region | Cells:
        """One member. With `notes`, a subtraction that may be a slip gets a warning."""
        if free := [name for name in self.parameters if name not in values]:
            example = "[1,3]" if free[0] in self.lists else "3"
            raise LozengeError(
                f"{brief(free[0])} has no value; give it one, as in {free[0][:20]}={example} "
                "(poly, guess and sweep take free parameters)"
            )
        mine = {name: values[name] for name in self.parameters}
        scope = scope_of(checked_values(mine, self.lists))
        region = Evaluation(notes=notes).value(self.tree, scope)
        if not isinstance(region, Region | Cells):
            raise _not_a_region(self.text)
        return region


def parse(text: str, /, **values: int | Iterable[int]) -> Region | Cells:
    r"""The region that some notation names, with values for its parameters if it has any.

    >>> parse(r"$\bar{H}_{(1,3,4),(1,4)}(8,8,1)$")
    Hbar(8,8,1, l=[1,3,4], q=[1,4])
    >>> parse("cored(2*n, 2*n, 1)", n=3)
    cored(6,6,1)
    >>> parse("X = a+1; hexagon(X, X, a)", a=2)
    hexagon(3,3,2)
    >>> parse("trapezoid(S[-1] - len(S), S)", S=[1, 3, 7])
    trapezoid(4,[1,3,7])
    """
    family = Family(text)
    refuse_unused_values(text, family.parameters, values)
    return family.region(checked_values(values, family.lists))
