"""`Formula`: a product of hyperfactorials, factorials, plain factors and powers, and of
products of those over an index or over the entries of lists.

Its arguments are numbers or Expressions, so a formula written once as the mathematics reads gives
both a count and, with letters in it, a polynomial or a printed theorem.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import combinations

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.algebra.numbers.factored import ZERO, Factored, from_powers, raised
from lozenge.algebra.numbers.factoring import factor, is_known_prime
from lozenge.algebra.numbers.products import Product
from lozenge.algebra.symbolic.expression import Amount, Expression, number_of, substituted
from lozenge.algebra.symbolic.lists import Run, Vandermonde
from lozenge.base.errors import LimitError


class Kind(IntEnum):
    """Each kind of factor F(n) is a product of the positive numbers n - j, for j = 0, 1, ...

    At a half-integer that is the usual value from Gamma functions, less its power of pi.
    """

    PLAIN = 0
    """n"""
    FACTORIAL = 1
    """n!"""
    DOUBLE = 2
    """n!! = n (n-2) (n-4) ..."""
    HYPER = 3
    """H(n) = 0! 1! ... (n-1)!"""
    HYPER_2 = 4
    """H2(n) = (n-2)! (n-4)! ..."""
    HYPER_3 = 5
    """H3(n) = (n-3)! (n-6)! ..."""

    @property
    def period(self) -> int:
        """On each residue of j modulo this, `multiplicity` is linear."""
        return {Kind.DOUBLE: 2, Kind.HYPER_2: 2, Kind.HYPER_3: 3}.get(self, 1)

    def multiplicity(self, j: Array) -> Array:
        """The exponent of n - j."""
        if self == Kind.PLAIN:
            return np.asarray(j == 0, dtype=np.int64)
        if self in (Kind.FACTORIAL, Kind.DOUBLE):
            return np.asarray(j % self.period == 0, dtype=np.int64)
        return j // self.period

    def spread(self, marks: Array) -> Array:
        """From the exponent of each F(n), that of each number n. Both go from the top down."""
        if self == Kind.PLAIN:
            return marks
        step = self.period
        padded = np.concatenate([marks, np.zeros(-len(marks) % step, dtype=np.int64)])
        strided = padded.reshape(-1, step).cumsum(axis=0).ravel()[: len(marks)]
        return np.asarray(strided if self < Kind.HYPER else (strided - marks).cumsum())


Atom = tuple[Kind, Amount]

_Arguments = dict[Kind, list[tuple[int, int]]]
"""For each kind F, the pair (n, e) of each factor F(n)^e."""

_LARGEST_SIEVED = 10**7


@dataclass(frozen=True)
class IndexProduct:
    """The product of `body` over first <= index < stop. `product_over` makes one."""

    body: "Formula"
    index: str
    first: int
    stop: Expression


@dataclass(frozen=True)
class ListProduct:
    """The product of `body` over the entries of one list, or over the pairs from two runs.

    If both runs are over the same entries, each pair is taken once, with the smaller entry first.
    """

    body: "Formula"
    runs: tuple[Run, ...]
    is_absolute: bool = False
    """Whether the body has only plain factors, each taken without its sign."""

    @property
    def is_ordered(self) -> bool:
        return len(self.runs) == 2 and self.runs[0].over == self.runs[1].over


OverLists = ListProduct | Vandermonde


class Formula:
    """A product of four sorts of factor, each kept with its exponent, in the order given.

    `atoms` are the factors F(n). `powers` is by base, which is most often a prime, and may be a
    polynomial in the parameters. `products` are those over an index, whose number of factors
    depends on a parameter. `over_lists` are those over the entries of list parameters.
    """

    __slots__ = ("atoms", "over_lists", "powers", "products")

    def __init__(
        self,
        atoms: Mapping[Atom, int] | None = None,
        powers: Mapping[int, Amount] | Mapping[Amount, Amount] | None = None,
        products: Mapping[IndexProduct, int] | None = None,
        over_lists: Mapping[OverLists, int] | None = None,
    ) -> None:
        self.atoms = {atom: e for atom, e in atoms.items() if e} if atoms else {}
        self.powers: dict[Amount, Amount] = (
            {base: e for base, e in powers.items() if e != 0} if powers else {}
        )
        self.products = {over: e for over, e in products.items() if e} if products else {}
        self.over_lists = {over: e for over, e in over_lists.items() if e} if over_lists else {}

    def __mul__(self, other: "Formula") -> "Formula":
        return product((self, other))

    def __truediv__(self, other: "Formula") -> "Formula":
        return product((self, other**-1))

    def __pow__(self, times: int) -> "Formula":
        return Formula(
            {atom: e * times for atom, e in self.atoms.items()},
            {base: e * times for base, e in self.powers.items()},
            {over: e * times for over, e in self.products.items()},
            {over: e * times for over, e in self.over_lists.items()},
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Formula):
            return NotImplemented
        mine = self.atoms, self.powers, self.products, self.over_lists
        return mine == (other.atoms, other.powers, other.products, other.over_lists)

    def __hash__(self) -> int:
        parts = self.atoms, self.powers, self.products, self.over_lists
        return hash(tuple(frozenset(part.items()) for part in parts))

    def at(self, values: Mapping[str, Amount]) -> "Formula":
        """With numbers, or other expressions, in place of parameters.

        A product over an index is written out once its end is a number.
        """
        atoms: Counter[Atom] = Counter()
        for (kind, argument), exponent in self.atoms.items():
            atoms[kind, substituted(argument, values)] += exponent
        powers: dict[Amount, Amount] = defaultdict(int)
        for base, times in self.powers.items():
            for number, sign in _whole_bases(substituted(base, values)):
                powers[number] += sign * substituted(times, values)
        over_lists: Counter[OverLists] = Counter()
        for over, exponent in self.over_lists.items():
            if isinstance(over, ListProduct):
                over_lists[replace(over, body=over.body.at(values))] += exponent
            else:
                over_lists[over] += exponent
        found = Formula(atoms, powers, None, over_lists)
        if not self.products:
            return found
        return found * product(_index_product_at(p, values) ** e for p, e in self.products.items())

    def factored(self) -> Factored:
        """The absolute value, when no parameter is left. ArithmeticError where it has none."""
        if self.products or self.over_lists:
            raise TypeError("a product over an index or a list still has a parameter")
        powers: dict[int, int] = defaultdict(int)
        for base, times in self.powers.items():
            powers[abs(_whole(base))] += _whole(times)
        if powers.get(0, 0) < 0:
            raise ZeroDivisionError
        powers.pop(1, None)
        number = Factored(powers, (base for base in powers if not is_known_prime(base)))
        at_wholes: _Arguments = defaultdict(list)
        at_halves: _Arguments = defaultdict(list)
        for (kind, argument), exponent in self.atoms.items():
            n = number_of(argument)
            if kind == Kind.PLAIN and not (0 < n < _LARGEST_SIEVED and n.denominator <= 2):
                if n == 0 and exponent < 0:
                    raise ZeroDivisionError
                number *= raised(factor(n), exponent) if n else ZERO
            elif n.denominator > 2 or (n <= -1 and (kind, n) != (Kind.DOUBLE, -1)):
                raise ArithmeticError(f"a factorial of {n} has no value")
            elif n > 0:
                arguments = at_wholes if n.denominator == 1 else at_halves
                arguments[kind].append((math.ceil(n), exponent))
        if at_wholes:
            number *= _sieved(at_wholes, halves=False)
        if at_halves:
            number *= _sieved(at_halves, halves=True)
        return ZERO if 0 in powers else number

    def value(self) -> Exact:
        size = self.factored().value()
        plains = ((n, e) for (kind, n), e in self.atoms.items() if kind == Kind.PLAIN)
        minus_signs = sum(e for n, e in plains if number_of(n) < 0)
        minus_signs += sum(_whole(e) for base, e in self.powers.items() if _whole(base) < 0)
        return exact(-size) if minus_signs % 2 else size


def _whole_bases(base: Amount) -> tuple[tuple[Amount, int], ...]:
    """A fraction as its numerator to the power 1, and its denominator to the power -1."""
    if isinstance(base, int | Expression):
        return ((base, 1),)
    return (int(base.numerator), 1), (int(base.denominator), -1)


def _index_product_at(over: IndexProduct, values: Mapping[str, Amount]) -> Formula:
    """No value may have the index in it."""
    body = over.body.at({name: value for name, value in values.items() if name != over.index})
    stop = substituted(over.stop, values)
    if isinstance(stop, Expression):
        return product_over(over.index, over.first, stop, body)
    return product(body.at({over.index: i}) for i in range(over.first, _whole(stop)))


def _whole(amount: Amount) -> int:
    """An exponent, or an end of a stretch, that has no parameter left."""
    if isinstance(amount, int):
        return amount
    number = number_of(amount)
    if number.denominator != 1:
        raise ArithmeticError(f"{number} is not a whole number")
    return int(number)


def _sieved(entries: _Arguments, halves: bool) -> Factored:
    """The product of all the F(n)^e; or with `halves`, of the F(n - 1/2)^e."""
    top = max(n for found in entries.values() for n, _ in found)
    if top > 2 * _LARGEST_SIEVED:
        raise LimitError(f"a factorial of {top:,} is past the limit; use smaller values")
    exponents = np.zeros(top, dtype=np.int64)
    for kind, found in entries.items():
        arguments, times = np.array(found).T
        marks = np.zeros(top, dtype=np.int64)  # from n = top down to 1
        np.add.at(marks, top - arguments, times)
        exponents += kind.spread(marks)
    used = np.flatnonzero(exponents)
    bases, exponents = top - used, exponents[used]
    if halves:
        return from_powers(2 * bases - 1, exponents) * Factored({2: -int(exponents.sum())})
    return from_powers(bases, exponents)


def product(factors: Iterable[Formula]) -> Formula:
    atoms: dict[Atom, int] = defaultdict(int)
    powers: dict[Amount, Amount] = defaultdict(int)
    products: dict[IndexProduct, int] = defaultdict(int)
    over_lists: dict[OverLists, int] = defaultdict(int)
    for formula in factors:
        for atom, times in formula.atoms.items():
            atoms[atom] += times
        for base, exponent in formula.powers.items():
            powers[base] += exponent
        for over, times in formula.products.items():
            products[over] += times
        for listed, times in formula.over_lists.items():
            over_lists[listed] += times
    return Formula(atoms, powers, products, over_lists)


def product_over(index: str, first: int, stop: Expression, body: Formula) -> Formula:
    """The product of `body` over first <= index < stop."""
    return Formula(products={IndexProduct(body, index, first, stop): 1})


def constant(number: Factored) -> Formula:
    return Formula(powers=number.exponents)


def power(base: int | Expression, exponent: Amount) -> Formula:
    powers: dict[Amount, Amount] = {base: exponent}
    return Formula(powers=powers)


def plain(n: Amount) -> Formula:
    return Formula({(Kind.PLAIN, n): 1})


def factorial(n: Amount) -> Formula:
    return Formula({(Kind.FACTORIAL, n): 1})


def hyper(*arguments: Amount) -> Formula:
    """The product of H(n) = 0! 1! ... (n-1)! over the arguments."""
    return Formula(Counter((Kind.HYPER, n) for n in arguments))


def rising(first: Amount, count: Amount) -> Formula:
    """first (first + 1) ... (first + count - 1), for first >= 1."""
    return factorial(first + count - 1) / factorial(first - 1)


def factorials(first: Amount, count: Amount, step: int = 1) -> Formula:
    """first! (first + step)! ..., with `count` factors."""
    kind = Kind(Kind.HYPER + step - 1)
    return Formula({(kind, first + step * count): 1}) / Formula({(kind, first): 1})


def _numbers_among(values: Sequence[Amount]) -> Array:
    return np.array([v for v in values if not isinstance(v, Expression)], dtype=np.int64)


def _pairs_with_a_parameter(values: Sequence[Amount]) -> Iterable[tuple[Amount, Amount]]:
    for i, value in enumerate(values):
        if isinstance(value, Expression):
            yield from ((other, value) for other in values[:i] if not isinstance(other, Expression))
            yield from ((value, other) for other in values[i + 1 :])


def vandermonde(values: Sequence[Amount]) -> Formula:
    """V: the product of t - s over the pairs s < t of increasing whole numbers."""
    numbers = _numbers_among(values)
    fixed = constant(Product().sums(numbers, -numbers).factored())
    return fixed * product(plain(t - s) for s, t in _pairs_with_a_parameter(values))


def pair_sums(values: Sequence[Amount], shift: int = 0) -> Formula:
    """The product of s + t + shift over the same pairs. Each must be positive."""
    numbers = _numbers_among(values)
    doubled = 2 * numbers + shift
    twice = Product().sums(numbers, numbers + shift).power(doubled[doubled > 0], -1).factored()
    fixed = Formula(powers={prime: e // 2 for prime, e in twice.exponents.items()})
    return fixed * product(plain(s + t + shift) for s, t in _pairs_with_a_parameter(values))


def vandermonde_of_stretches(stretches: Sequence[tuple[Amount, Amount]]) -> Formula:
    """V of a union of stretches start <= i < stop, given from left to right."""
    if not any(isinstance(end, Expression) for stretch in stretches for end in stretch):
        ranges = (range(_whole(start), _whole(stop)) for start, stop in stretches)
        return vandermonde([i for places in ranges for i in places])
    within = hyper(*(stop - start for start, stop in stretches))
    return within * product(
        hyper(stop - earlier, start - end) / hyper(stop - end, start - earlier)
        for (earlier, end), (start, stop) in combinations(stretches, 2)
    )
