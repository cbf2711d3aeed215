"""A range of the parameters as text, such as "a, b >= 0, a <= 8b, a even"; and from such text."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from lozenge.algebra.symbolic.expression import amount_text, linear, name_text, variable
from lozenge.algebra.symbolic.formula_sympy import amount_sympy
from lozenge.base.errors import LozengeError, brief, located
from lozenge.families.evaluation import Evaluation
from lozenge.families.geometry import MOST_RUNS, with_letters
from lozenge.families.points import on_axis
from lozenge.families.solving.assumptions import Assumptions, NoMember, explore
from lozenge.families.solving.exceptions import Excepting
from lozenge.families.solving.polyhedra import Congruence, Constraint, Inequality, Polyhedron
from lozenge.families.solving.simplifying import simplest
from lozenge.families.solving.solver import NoGeometry, Solver
from lozenge.notation.syntax import syntax_tree
from lozenge.notation.tree import Node
from lozenge.notation.vocabulary import check_calls

if TYPE_CHECKING:
    from sympy import Basic

_NAME = r"[A-Za-z]\w*"
_TERM = r"\w+(?:(?<=len|sum|min|max)\(\w+\)|\[-?[0-9]+\])?"
_FORM = rf"{_TERM}(?:\s*[-+*]\s*{_TERM})*"
_EXAMPLE = 'write one such as "a <= b" or "a < 2b, b even"'


def at_least(latex: bool) -> str:
    return r"\ge" if latex else ">="


def at_most(latex: bool) -> str:
    return r"\le" if latex else "<="


def inequality_text(
    bound: Inequality, names: Sequence[str], latex: bool, is_equation: bool = False
) -> str:
    large = linear(names, (max(slope, 0) for slope in bound.slopes))
    small = linear(names, (max(-slope, 0) for slope in bound.slopes))
    if small == 0:
        left, sign, right = large, at_least(latex), linear((), (), bound.least)
    elif bound.least > 0 and large != 0 and not is_equation:
        left, sign, right = small + bound.least - 1, "<", large
    else:
        left, sign, right = small, at_most(latex), large - bound.least
    sign = "=" if is_equation else sign
    return f"{amount_text(left, latex, names)} {sign} {amount_text(right, latex, names)}"


def congruence_text(one: Congruence, names: Sequence[str], latex: bool) -> str:
    total = amount_text(linear(names, one.slopes), latex, names)
    parity = one.modulus == 2
    words = ("even", "odd")[one.residue] if parity else f"= {one.residue} mod {one.modulus}"
    return rf"{total} \text{{ {words}}}" if latex else f"{total} {words}"


def _subject_first(equation: Inequality) -> Inequality:
    """Of its two halves, the one whose text has the simpler side on the left."""

    def weight(half: Inequality) -> tuple[bool, int, bool, Inequality]:
        left = [-slope for slope in half.slopes if slope < 0]
        return not left, sum(left), half.least > 0, half

    return min(equation, equation.reverse, key=weight)


def polyhedron_text(polyhedron: Polyhedron, names: Sequence[str], latex: bool = False) -> str:
    bounds = polyhedron.inequalities
    plain = {Inequality(on_axis(len(names), i), 0): name for i, name in enumerate(names)}
    plain = {
        one: name for one, name in plain.items() if one in bounds and one.reverse not in bounds
    }
    parts = []
    if plain:
        listed = ", ".join(name_text(name, latex) for name in plain.values())
        parts.append(f"{listed} {at_least(latex)} 0")
    for bound in bounds:
        is_equation = bound.reverse in bounds
        if bound not in plain and (not is_equation or bound == _subject_first(bound)):
            parts.append(inequality_text(bound, names, latex, is_equation))
    parts += [congruence_text(one, names, latex) for one in polyhedron.congruences]
    return ", ".join(parts)


def range_text(parts: Sequence[Polyhedron], names: Sequence[str], latex: bool = False) -> str:
    """For their union."""
    texts = [polyhedron_text(part, names, latex) for part in parts]
    if len(texts) == 1:
        return texts[0]
    return (r" \text{ or } " if latex else " or ").join(f"({text})" for text in texts)


def excepting_text(found: Excepting, names: Sequence[str], latex: bool = False) -> str:
    word = r"\text{not }" if latex else "not "
    exceptions = (f"{word}({polyhedron_text(one, names, latex)})" for one in found.exceptions)
    return ", ".join([polyhedron_text(found.around, names, latex), *exceptions])


def range_sympy(parts: Sequence[Polyhedron], names: Sequence[str]) -> "Basic":
    import sympy

    def condition(one: Constraint) -> "Basic":
        total = amount_sympy(linear(names, one.slopes))
        if isinstance(one, Inequality):
            return total >= one.least
        return sympy.Eq(sympy.Mod(total, one.modulus), one.residue)

    return sympy.Or(*(sympy.And(*map(condition, part.constraints)) for part in parts))


def _commas_as_and(text: str) -> Iterator[str]:
    """Except those in a list, or among the arguments of a function."""
    is_listing: list[bool] = []
    for token in re.split(rf"({_NAME}\s*\(|[][(),])", text):
        if token.endswith(("(", "[")):
            is_listing.append(token.rstrip("( ") not in ("", "and", "or", "not"))
        elif token in (")", "]"):
            is_listing = is_listing[:-1]
        yield " and " if token == "," and not any(is_listing) else token


def _as_notation(text: str) -> str:
    """A range as `range_text` writes it, in the words of notation."""
    text = text.replace("\N{LESS-THAN OR EQUAL TO}", "<=").replace(
        "\N{GREATER-THAN OR EQUAL TO}", ">="
    )
    text = re.sub(rf"({_FORM})\s*==?\s*([0-9]+)\s+mod\s+([0-9]+)", r"(\1 - \2) % \3 == 0", text)
    text = re.sub(rf"({_FORM})\s+even\b", r"(\1) % 2 == 0", text)
    text = re.sub(rf"({_FORM})\s+odd\b", r"(\1) % 2 == 1", text)
    text = re.sub(r"(?<![<>=!])=(?!=)", "==", text)
    # In "a, b >= 2" the bound is for each name.
    bare_name = re.compile(
        rf"(^|[,(])\s*({_NAME})\s*,(?=(?:\s*{_NAME}\s*,)*\s*{_NAME}\s*([<>=]+\s*[0-9]+))"
    )
    while (spelled_out := bare_name.sub(r"\1 \2 \3,", text, count=1)) != text:
        text = spelled_out
    return "".join(_commas_as_and(text))


def _require_comparisons(node: Node, text: str) -> None:
    """A bare number would be true unless it is 0, which is never what is meant."""
    if node.kind in ("logic", "not"):
        for part in node.parts:
            _require_comparisons(part, text)
    elif node.kind != "compare":
        raise LozengeError(f"{brief(text)} is not a condition on the parameters; {_EXAMPLE}")


def condition_tree(text: str, names: Sequence[str]) -> Node:
    """A condition on these parameters, in notation or as a range is printed."""
    try:
        tree = syntax_tree(_as_notation(text))
    except LozengeError:
        raise LozengeError(f"cannot read the condition {brief(text)}; {_EXAMPLE}") from None
    _require_comparisons(tree, text)
    with located("the condition"):
        check_calls(tree)
    if unknown := [name for name in tree.names() if name not in names]:
        raise LozengeError(
            f"the condition has {unknown[0]}, which is not a free parameter; use {', '.join(names)}"
        )
    return tree


def read_range(text: str, solver: Solver, start: Polyhedron) -> list[Polyhedron]:
    """The part of `start` that meets a condition, which must be linear."""
    return range_meeting(condition_tree(text, solver.names), text, solver, start)


def range_meeting(tree: Node, text: str, solver: Solver, start: Polyhedron) -> list[Polyhedron]:
    """The same for the tree of a condition. Its text is for messages."""
    scope = {name: variable(name) for name in solver.names}

    def require(assumed: Assumptions) -> None:
        if not with_letters(lambda: Evaluation(assumed).value(tree, scope)):
            raise NoMember

    parts = []
    try:
        for runs, outcome in enumerate(explore(require, solver, start)):
            if runs > MOST_RUNS:
                raise LozengeError(f"the condition {brief(text)} has too many cases; use fewer")
            parts += [outcome[0].polyhedron] if outcome else []
    except NoGeometry as reason:
        raise LozengeError(
            f"cannot use the condition {brief(text)}, as {reason}; {_EXAMPLE}"
        ) from None
    if not parts:
        raise LozengeError(
            f"no parameters of 0 or more meet the condition {brief(text)}; change it"
        )
    return simplest(solver, parts)
