"""A formula with products over lists, written out for given lists."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product

from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.symbolic.expression import Amount, names_in, number_of, substituted
from lozenge.algebra.symbolic.formula import Atom, Formula, Kind, ListProduct
from lozenge.algebra.symbolic.lists import Lists, Vandermonde, measures_of
from lozenge.base.errors import LimitError

_MOST_ENTRIES = 2000  # their pairs take some ten seconds


def _choices(over: ListProduct, lists: Lists) -> Iterator[Sequence[int]]:
    """The values that its letters take."""
    entries = [run.over.entries(lists) for run in over.runs]
    return combinations(entries[0], 2) if over.is_ordered else product(*entries)


class _Factors:
    """The factors so far. Each must have a value by itself, so that no 0 / 0 is cancelled."""

    def __init__(self) -> None:
        self.atoms: Counter[Atom] = Counter()
        self.powers: dict[Amount, Amount] = {}

    def take_atom(self, kind: Kind, n: Exact, times: int) -> None:
        if kind == Kind.PLAIN and n == 0 and times < 0:
            raise ZeroDivisionError
        if kind != Kind.PLAIN and n <= -1 and (kind, n) != (Kind.DOUBLE, -1):
            raise ArithmeticError(f"a factorial of {n} has no value")
        self.atoms[kind, n] += times

    def take(
        self, body: Formula, values: Mapping[str, int], times: int, absolute: bool = False
    ) -> None:
        for (kind, argument), exponent in body.atoms.items():
            n = number_of(substituted(argument, values))
            self.take_atom(kind, -n if absolute and n < 0 else n, times * exponent)
        if body.powers:
            for base, power in Formula(powers=body.powers).at(values).powers.items():
                self.powers[base] = self.powers.get(base, 0) + times * power


def at_lists(formula: Formula, numbers: Mapping[str, int], lists: Lists) -> Formula:
    """With no parameter left. ArithmeticError where a factor has no value."""
    if (size := sum(map(len, lists.values()))) > _MOST_ENTRIES:
        raise LimitError(
            f"{size:,} entries are past the limit of {_MOST_ENTRIES:,}; use shorter lists, or count"
        )
    values = dict(numbers)
    for name, entries in lists.items():
        values |= measures_of(name, entries)
    factors = _Factors()
    factors.take(formula, values, 1)
    for over, times in formula.over_lists.items():
        if isinstance(over, Vandermonde):
            together = sorted(entry for one in over.lists for entry in one.entries(lists))
            for distance, pairs in Counter(t - s for s, t in combinations(together, 2)).items():
                factors.take_atom(Kind.PLAIN, distance, times * pairs)
            continue
        letters = [run.letter for run in over.runs]
        for choice in _choices(over, lists):
            with_entries = values | dict(zip(letters, choice, strict=True))
            factors.take(over.body, with_entries, times, over.is_absolute)
    return Formula(factors.atoms, factors.powers)


def bodies_of(formula: Formula) -> list[Formula]:
    """The formula itself, and what stands under each of its product signs over lists."""
    return [formula, *(one.body for one in formula.over_lists if isinstance(one, ListProduct))]


def uses_of(formula: Formula) -> Counter[str]:
    """In how many of its arguments and exponents each name is."""
    amounts = (
        amount
        for body in bodies_of(formula)
        for amount in (*(argument for _, argument in body.atoms), *body.powers.values())
    )
    return Counter(name for amount in amounts for name in names_in(amount))
