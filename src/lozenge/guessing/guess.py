"""`guess`: count small members of a family, and look for a formula."""

import inspect
import re
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing

from lozenge.algebra.numbers.exact import Exact, exact, rational
from lozenge.base.errors import (
    LimitError,
    LozengeError,
    brief,
    choice,
    few_notes,
    integer,
    items,
    warn,
)
from lozenge.base.progress import progress_bar
from lozenge.counting.methods import METHODS
from lozenge.counting.question import Names
from lozenge.families.points import Point, values_at
from lozenge.formats.tables.sequences import TermTable
from lozenge.guessing.clock import Clock
from lozenge.guessing.conjecture import Conjecture
from lozenge.guessing.jobs import area_of
from lozenge.guessing.members import Members
from lozenge.guessing.products.tables import guess_table
from lozenge.guessing.ranges.several import guess_several
from lozenge.guessing.sequences.sequence import guess_sequence, guess_terms
from lozenge.guessing.weights.letters import weight_letters
from lozenge.notation.quantity import Counts, Quantity, with_conditions

Function = Callable[..., object]
"""From whole numbers to a region, a graph or a number."""

GivenTerms = Iterable[Exact] | Mapping[int, Exact] | Mapping[Point, Exact] | TermTable

DEFAULT_TIMEOUT = 30.0
_MOST_PARAMETERS = 12
_SECONDS_TO_WEIGH = 1e-5  # for each triangle


def looks_like_terms(text: str) -> bool:
    """Whether it is two or more numbers and nothing else."""
    only_numbers = re.fullmatch(r"[-+\u2212\u2026\d\s,;./()\[\]{}]*", text)
    return bool(only_numbers and re.search(r"\d[\s,;]+[-+\u2212]?\d", text))


def _parameters_of(function: Function) -> tuple[str, ...]:
    """The names of the arguments that it must be given. A single one is always called n."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # a built-in may have no signature
        return ("n",)
    by_place = (p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD))
    names = tuple(p.name for p in by_place if p.default is p.empty)
    return names if len(names) > 1 else ("n",)


def _notation_members(
    family: str, clock: Clock, method: str | None, q: bool, with_lists: bool = False
) -> Members:
    """Without `with_lists`, a list parameter takes one number."""
    quantity = Quantity(family)
    names, lists = quantity.parameters, quantity.lists if with_lists else ()
    if not names:
        raise LozengeError("the family has no parameter; write one such as hexagon(a,b,c)")
    if q and "q" in names:
        raise LozengeError("q is the variable of the series; give that parameter another name")
    unweighted = quantity.unweighted()
    is_weighted = unweighted.tree != quantity.tree

    def build(point: Point) -> Counts:
        values = values_at(names, point, lists)
        if is_weighted:  # weighing goes by area, and cannot be stopped
            clock.check(_SECONDS_TO_WEIGH * area_of(unweighted.at(values)))
        return quantity.at(values)

    members = Members(names, build, clock, method, q, family)
    members.lists = lists
    return members


def _point(index: object) -> Point:
    values = index if isinstance(index, tuple) else (index,)
    return tuple(integer(value, "an index") for value in values)


def _table(given: GivenTerms, offset: int | None) -> TermTable:
    if isinstance(given, Mapping | TermTable) and offset is not None:
        raise LozengeError("these terms have their own indices; leave the offset out")
    if isinstance(given, TermTable):
        return given
    pairs: Iterable[tuple[object, object]]
    if isinstance(given, Mapping):
        pairs = given.items()
    else:
        first = 0 if offset is None else integer(offset, "the offset")
        pairs = enumerate(items(given, "the terms"), first)
    terms = {_point(index): exact(rational(term, "a term")) for index, term in pairs}
    sizes = {len(key) for key in terms} or {1}
    if len(sizes) > 1 or not 0 < max(sizes) <= _MOST_PARAMETERS:
        raise LozengeError(
            f"every index must have the same number of values, 1 to {_MOST_PARAMETERS}"
        )
    return TermTable(("n",) if sizes == {1} else tuple("abcdefghijkl"[: max(sizes)]), terms)


def _check_size(members: Members) -> None:
    if len(members.names) > _MOST_PARAMETERS:
        raise LimitError(
            f"the family is past the limit of {_MOST_PARAMETERS} parameters; fix some, as in "
            f"{members.names[-1]}={'[1,3]' if members.names[-1] in members.lists else 0}"
        )


def _from_members(members: Members, where: str | None) -> Conjecture:
    _check_size(members)
    search = guess_several if members.q or len(members.names) > 1 else guess_sequence
    return search(members, where)


def _without_lists(members: Members, where: str | None) -> Conjecture:
    assert members.notation is not None
    letters = weight_letters(Quantity(members.notation))
    if (
        members.q
        or len(letters) in (0, len(members.names))
        or len(members.names) - len(letters) > _MOST_PARAMETERS
    ):
        return _from_members(members, where)
    from lozenge.guessing.weights.search import guess_with_weights

    def members_of(notation: str, clock: Clock) -> Members:
        return _notation_members(notation, clock, members.method, q=False)

    return guess_with_weights(members, letters, where, members_of, _from_members)


def _from_notation(
    family: str, clock: Clock, method: str | None, q: bool, where: str | None
) -> Conjecture:
    members = _notation_members(family, clock, method, q, with_lists=True)
    if not members.lists:
        return _without_lists(members, where)
    _check_size(members)
    from lozenge.guessing.lists.search import guess_with_lists

    return guess_with_lists(
        members, where, lambda: _without_lists(_notation_members(family, clock, method, q), where)
    )


def _from_table(table: TermTable, clock: Clock) -> Conjecture:
    if len(table.parameters) > 1:
        return guess_table(table.terms, table.parameters, clock)
    terms = {n: term for (n,), term in sorted(table.terms.items())}
    return guess_terms(terms, table.parameters[0], clock)


def guess(
    family: str | Function | GivenTerms,
    *,
    method: str | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    progress: bool = False,
    q: bool = False,
    offset: int | None = None,
    symmetry: Names = None,
    free: Names = None,
    up_to_symmetry: bool = False,
    where: str | None = None,
) -> Conjecture:
    """Conjecture a formula in all the parameters, for each chamber and residue class if need be.

    `family` is notation for a region, or such as "count(A) / count(B)"; or a function from whole
    numbers to a region, a graph or a number; or the terms, as a dict or as a list from
    n = `offset`. Regions are counted by `method`, by default with determinants alone, or with `q`
    by volume; `symmetry`, `free` and `up_to_symmetry` are as for `count`. `where` is a condition,
    such as "a <= b, b even", that picks a part of the range; without lists it must be linear.
    A parameter of notation may be a list, as in "trapezoid(n, S)", or a letter in the weights.
    The result is a Conjecture. Raises NoFormula if nothing fits within `timeout` seconds.

    >>> catalan = guess([1, 1, 2, 5, 14, 42, 132, 429])
    >>> catalan.formula, catalan.confirmed, catalan(10)
    ('(2n)! / (n! * (n+1)!)', 4, 16796)
    >>> macmahon = guess("hexagon(a,b,c)")
    >>> macmahon.formula, macmahon(a=2, b=3, c=4)
    ('H(a) H(b) H(c) H(a+b+c) / (H(a+b) H(b+c) H(c+a))', 490)
    """
    method = method and choice(method, METHODS, "method")
    seconds = timeout if isinstance(timeout, float) else float(rational(timeout, "the timeout"))
    if not seconds > 0:
        raise LozengeError(f"the timeout must be above 0 seconds, not {timeout}")
    if not isinstance(where, str | None):
        raise LozengeError(f'where must be text, such as "a <= b", not {brief(where)}')
    if q and method:
        raise LozengeError("q chooses its own method; leave the method out")
    if isinstance(family, str):
        if looks_like_terms(family):
            raise LozengeError("those are terms, not a family; give them as a list, not as text")
        family = with_conditions(family, symmetry, free, up_to_symmetry)
    elif symmetry or free or up_to_symmetry:
        cure = "in a function, use count" if callable(family) else "with terms, leave them out"
        raise LozengeError(f"symmetries and free sides go with notation; {cure}")
    with (
        progress_bar(progress, "guessing") as step,
        closing(Clock(seconds, time.monotonic() + seconds, step)) as clock,
    ):
        if isinstance(family, str) or callable(family):
            if offset is not None:
                raise LozengeError("an offset is for a list of terms; leave it out")
            if isinstance(family, str):
                return _from_notation(family, clock, method, q, where)
            names = _parameters_of(family)
            members = Members(names, lambda point: family(*point), clock, method, q)
            return _from_members(members, where)
        if where is not None:
            raise LozengeError(
                "a condition is for a family; of terms, give just those that meet it"
            )
        if q:
            raise LozengeError("q is for a family of regions, not for terms; leave it out")
        if method:
            warn("the method has no effect on terms that are given, as nothing is counted")
        with few_notes():
            table = _table(family, offset)
        return _from_table(table, clock)
