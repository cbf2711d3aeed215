"""`NoFormula`: what `guess` says when it finds nothing."""

import time
from collections.abc import Mapping, Sequence

from lozenge.algebra.numbers.exact import shorten
from lozenge.algebra.numbers.factoring import factor
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.base.errors import LozengeError, brief
from lozenge.base.words import plural
from lozenge.families.points import Point, describe, values_at
from lozenge.guessing.clock import Clock
from lozenge.guessing.valuations import Number
from lozenge.notation.parameters import Given

Index = Given | tuple[Given, ...]
"""The value of the one parameter, or those of several."""

_SHOWN = 12
_SECONDS_TO_FACTOR = 0.3

NOTHING_COUNTED = "No member was counted in that time."


class NoFormula(LozengeError):
    """`guess` found nothing. `terms` holds the values that it tried to fit."""

    def __init__(self, message: str, terms: dict[Index, Number] | None = None) -> None:
        super().__init__(message)
        self.terms = terms or {}


def _factors_text(term: Number, search: bool) -> str:
    if isinstance(term, QFactors):
        return brief(str(term), 200).strip("'")
    number = factor(term, search)
    text = " * ".join(shorten(part, 12) for part in str(number).split(" * "))
    return ("-" if term < 0 else "") + text + (" (not fully factored)" if number.unfactored else "")


def out_of_time(clock: Clock, verb: str = "try") -> str:
    """An `ending` for `no_formula`."""
    return f" within {clock.seconds:g} s; a longer timeout would {verb} more"


def no_formula(
    terms: Mapping[Point, Number],
    names: Sequence[str],
    ending: str,
    advice: Sequence[str],
    clock: Clock,
    lists: Sequence[str] = (),
) -> NoFormula:
    """`ending` ends the first sentence, and `advice` says what was tried and what would help.

    `lists` are those of the parameters that are lists.
    """
    lines = [f"No formula found in {plural(len(terms), 'term')}{ending}.", *advice]
    if terms:
        lines.append(
            "Their factors (large primes are the usual sign that there is no product formula):"
        )
    deadline = time.monotonic() + _SECONDS_TO_FACTOR
    spacing = 1 if len(names) == 1 else max(len(terms) // (2 * _SHOWN), 1)
    for point in sorted(terms, key=sum)[::spacing][:_SHOWN]:
        if time.monotonic() < deadline:
            factors = _factors_text(terms[point], search=clock.left > 1)
            lines.append(f"  {describe(names, point, lists)}: {factors}")
    keyed: dict[Index, Number] = {}
    for point, term in terms.items():
        values = tuple(values_at(names, point, lists).values())
        keyed[values[0] if len(names) == 1 else values] = term
    return NoFormula("\n".join(lines), keyed)
