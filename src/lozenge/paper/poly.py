"""`poly`: notation with one free parameter, or with letters in its weights, as polynomials."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from lozenge.algebra.numbers.exact import Exact, RationalLike, rational
from lozenge.algebra.symbolic.multivariate import Multivariate
from lozenge.algebra.symbolic.polynomial import Polynomial
from lozenge.atlas.labels import as_labels
from lozenge.atlas.paper.halves import Half
from lozenge.atlas.status import CHECKED, ONLY_CHECKED, PROVED
from lozenge.base.errors import LozengeError, warn
from lozenge.base.limits import MAX_SIDE, forcing
from lozenge.notation.evaluation import evaluate
from lozenge.notation.parameters import may_be_numbers
from lozenge.notation.parse import Family
from lozenge.notation.quantity import has_count
from lozenge.notation.syntax import syntax_tree
from lozenge.notation.tree import Node, degree, is_linear
from lozenge.notation.vocabulary import FUNCTIONS, arguments, check_calls, spelled
from lozenge.paper.lifting import ONLY_TRIANGLES, Stretch, stretches
from lozenge.paper.products import B, Bbar, P, Pbar, c, cbar
from lozenge.paper.weights import letters_of, weight_polynomial

_LINEAR = "poly takes one parameter, in linear expressions; for other families try lozenge guess"


@dataclass(frozen=True)
class Branch:
    """A polynomial, and the values of its variable for which it is the count.

    `status` is "proved" or "checked". It is "checked" if it rests on a formula that is only checked
    on small cases, or if its range goes on, without proof, past the members that were looked at.

    The polynomial is a Multivariate if the weights have several letters, and else a Polynomial.
    """

    polynomial: Polynomial | Multivariate
    condition: str = ""
    status: str = field(default=PROVED, repr=False)
    _range: Stretch | None = field(default=None, repr=False, compare=False)
    _doubt: str = field(default="", repr=False, compare=False)

    def covers(self, value: RationalLike) -> bool:
        """Whether `condition` holds for this value. Elsewhere the polynomial counts nothing."""
        at, known = rational(value, "the value"), self._range
        if known is None:
            return True
        within = (known.low is None or known.low <= at) and (known.high is None or at <= known.high)
        return within and at % known.modulus == known.residue


def doubt_about(branch: Branch) -> str:
    """Why it is not proved, as the end of a sentence about its polynomial; else nothing."""
    return branch._doubt  # noqa: SLF001


def _doubt(known: Stretch, name: str) -> str:
    doubts = [] if known.status == PROVED else [ONLY_CHECKED]
    if ends := [f"{name} = {end}" for end in known.checked_to if end is not None]:
        doubts.append(f"is checked as far as {' and '.join(ends)}, and not proved beyond")
    return "; it ".join(doubts)


def _branch(known: Stretch, name: str) -> Branch:
    if known.low is not None and known.high is not None:
        condition = f"{known.low} <= {name} <= {known.high}"
    elif known.low is not None:
        condition = f"{name} >= {known.low}"
    else:
        condition = f"any whole {name}" if known.high is None else f"{name} <= {known.high}"
    if known.modulus == 2:
        condition = f"{name} {'odd' if known.residue else 'even'}, {condition}"
    elif known.modulus > 2:
        condition = f"{name} = {known.residue} mod {known.modulus}, {condition}"
    if doubt := _doubt(known, name):
        warn(f"the polynomial for {condition} {doubt}")
    return Branch(known.polynomial, condition, CHECKED if doubt else PROVED, known, doubt)


# With the signatures that they have in notation, where x may be given too.
_NAMED: dict[str, Callable[..., Polynomial]] = {
    "R": lambda l, q, x=None: P(l, q),
    "Rbar": lambda l, q, x=None: Pbar(l, q),
    "P": lambda l, q, x=None: P(l, q),
    "Pbar": lambda l, q, x=None: Pbar(l, q),
    "B": lambda m, n, x=None: B(m, n),
    "Bbar": lambda m, n, x=None: Bbar(m, n),
    "c": lambda l, q: Polynomial(c(l, q)),
    "cbar": lambda l, q: Polynomial(cbar(l, q)),
}


def _where_it_exists(half: Half, polynomial: Polynomial, slope: Exact, offset: Exact) -> Stretch:
    """The values for which x = slope * value + offset is whole, and large enough."""
    modulus = slope.denominator
    whole = (r for r in range(min(modulus, MAX_SIDE)) if (slope * r + offset).denominator == 1)
    residue = next(whole, None)
    if residue is None:
        raise LozengeError("x is never a whole number, so there is no region; write P for R")
    if not (half.l or half.q):
        return Stretch(polynomial, modulus, residue, None, None, PROVED)
    steps = (Fraction(half.least_x - offset) / slope - residue) / modulus
    low = residue + modulus * math.ceil(steps) if slope > 0 else None
    high = residue + modulus * math.floor(steps) if slope < 0 else None
    return Stretch(polynomial, modulus, residue, low, high, PROVED)


def _named_polynomial(tree: Node) -> Branch | None:
    """One of the paper's polynomials, unless there is a parameter elsewhere than in x."""
    function, given = arguments(tree, _NAMED)
    is_region = function in FUNCTIONS  # R or Rbar, which the general method can take too
    x = given.pop("x", Node("name", "x"))
    if any(part.names() for part in given.values()):
        if is_region:
            return None
        raise LozengeError(f"{function} is a polynomial in x; put numbers for all else")
    name, *others = x.names() or ("x",)
    if others or degree(x, name) > 1:
        raise LozengeError(_LINEAR)
    for part in (x, *given.values()):
        check_calls(part)
    if not is_linear(x, name):
        if is_region:
            return None
        raise LozengeError(_LINEAR)
    offset, at_1 = (evaluate(x, {name: value}) for value in (0, 1))
    if not isinstance(offset, Exact) or not isinstance(at_1, Exact):
        raise LozengeError("x must be a number or a parameter, as in R(l=[1,3], q=[2], x=x)")
    slope = at_1 - offset
    lists = {key: evaluate(part, {}) for key, part in given.items()}
    polynomial = _NAMED[function](**lists).substitute(slope, offset, name)
    if not is_region:
        return Branch(polynomial)
    if slope == 0:
        FUNCTIONS[function](**lists, x=offset)  # one region, which must exist
        return Branch(polynomial)
    half = Half(function == "Rbar", as_labels(lists["l"], "l"), as_labels(lists["q"], "q"), 0)
    return _branch(_where_it_exists(half, polynomial, slope, offset), name)


def _splits_by_parity(family: Family) -> bool:
    """Whether its top side varies in Theorem 1.1, which has a case for each parity of that."""
    function, given = arguments(family.head)
    less_windows = family.tree.kind == "chain" and all(
        part.kind == "call" and part.value.lower() in ("up", "down")
        for part in family.tree.parts[1:]
    )
    is_windowed = function in ("H", "Hbar", "cored") or (function == "hexagon" and less_windows)
    return is_windowed and bool(given["a"].names())


def _tree_of(text: str) -> Node:
    tree = syntax_tree(text)
    if has_count(tree):
        raise LozengeError(
            "poly takes a region, without count(...); for arithmetic on counts try lozenge guess"
        )
    return tree


def _is_named(tree: Node) -> bool:
    return tree.kind == "call" and spelled(tree.value, {**FUNCTIONS, **_NAMED}) in _NAMED


def names_a_polynomial(text: str) -> bool:
    """Whether it is one of the paper's polynomials, and no region."""
    tree = syntax_tree(text)
    return _is_named(tree) and spelled(tree.value, _NAMED) not in FUNCTIONS


def has_letters_in_weights(text: str) -> bool:
    return not _is_named(_tree_of(text)) and bool(letters_of(Family(text)))


def _refuse_lists(family: Family) -> None:
    """Unless the only parameter is a bare name in place of a list, which may be its one entry."""
    if len(family.parameters) > 1 or not may_be_numbers(family.tree, *family.lists):
        name = family.lists[0]
        raise LozengeError(
            f"{name} is a list, and poly is for numbers; give it a value, as in {name}=[1,3], or "
            "try lozenge guess"
        )


def poly(text: str, *, force: bool = False) -> list[Branch]:
    """The count of a family as a polynomial: one Branch, or one for each residue that applies.

    The family is any of the atlas, however it is written, with one parameter in which its count is
    a polynomial. P, Pbar, B, Bbar, c and cbar may be named too.

    A range with no end is proved if the family's geometry shows that each member is one of the
    atlas, moved. Otherwise it is only checked, and a warning says how far.

    Or it is any region with letters in its weights, and nowhere else. Then there is one Branch,
    with the sum of the weights of the tilings.

    >>> poly("cored(a, 1, 1)")
    [Branch(polynomial=(1/4)*(a + 1)*(a + 3), condition='a odd, a >= 1')]
    >>> poly("staircase(1, 2, c)")
    [Branch(polynomial=(1/2)*(c + 1)*(c + 2), condition='c >= 0')]
    >>> poly("trapezoid(2,[1,3,5]).weighted(left=[[x],[y],[z]])")[0].polynomial
    (x + y)*(x + z)*(y + z)
    """
    with forcing(force):
        return _branches(text)


def _branches(text: str) -> list[Branch]:
    tree = _tree_of(text)
    if _is_named(tree) and (branch := _named_polynomial(tree)):
        return [branch]
    family = Family(text)
    if family.lists:
        _refuse_lists(family)
    if letters_of(family):
        return [Branch(weight_polynomial(family))]
    name = family.only_parameter()
    if spelled(family.head.value, FUNCTIONS) in ("rectangle", "aztec", "cells"):
        raise LozengeError(ONLY_TRIANGLES)
    if degree(family.tree, name) > 1:
        raise LozengeError(_LINEAR)
    found = stretches(family, _splits_by_parity(family))
    if family.lists:
        warn(f"{name} is read as one number, as in [{name}]; lozenge guess takes longer lists")
    return [_branch(known, name) for known in found]
