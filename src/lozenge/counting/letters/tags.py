"""Polynomials as the weights of a region, which can hold only numbers.

Each irreducible polynomial is given a prime, its *tag*, and so is the sign -1. Regions only move,
multiply and compare their weights. No tag divides any number among the weights, so by unique
factorisation each weight of the result can be read back as one polynomial.
"""

import itertools
import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpz

from lozenge.algebra.numbers.exact import Exact, exact, rational
from lozenge.algebra.numbers.factoring import without_prime
from lozenge.algebra.symbolic.expression import Amount, Expression
from lozenge.base.errors import LozengeError, held_notes, warn
from lozenge.counting.letters.values import Lettered, refuse_letters, with_letters
from lozenge.lattice.region import LatticeRegion, as_lattice_region

Function = Callable[..., object]

_FIRST_TAG = 2**31  # no entry of a range, and no weight that the atlas makes, has so large a prime


class Tags:
    """Those of one evaluation of some notation. None divides the numbers that are `avoided`."""

    def __init__(self, avoided: Iterable[int] = ()) -> None:
        self.numbers = set(avoided)
        """The numerators and denominators that have been among the weights."""
        self.tags: dict[Amount, int] = {}
        self._tagged: dict[Expression, Fraction] = {}
        self._primes = (n for n in itertools.count(_FIRST_TAG) if fmpz(n).is_prime())

    @property
    def are_distinct(self) -> bool:
        """Whether no number that came later has a tag as a factor."""
        product = math.prod(self.tags.values())
        return all(math.gcd(product, number) == 1 for number in self.numbers)

    def _note(self, number: Fraction) -> None:
        self.numbers.update(filter(None, number.as_integer_ratio()))

    def _tag(self, factor: Amount) -> int:
        if factor not in self.tags:
            self.tags[factor] = next(p for p in self._primes if all(n % p for n in self.numbers))
        return self.tags[factor]

    def _weight(self, value: object) -> object:
        """A weight or a table of them, with numbers in place of its polynomials."""
        if isinstance(value, list):
            return list(map(self._weight, value))
        if not isinstance(value, Lettered):
            with suppress(LozengeError):  # the region will say what is wrong with it
                self._note(rational(value, "a weight"))
            return value
        if value.polynomial not in self._tagged:
            content, factors = value.polynomial.factors()
            self._note(Fraction(content))
            size = abs(Fraction(content)) * (self._tag(-1) if content < 0 else 1)
            powers = (self._tag(factor) ** times for factor, times in factors)
            self._tagged[value.polynomial] = size * math.prod(powers)
        return self._tagged[value.polynomial]

    def _listed(self, rows: object) -> object:
        """The argument weights=, whose rows end with a weight."""
        if not isinstance(rows, list):
            return rows
        refuse_letters([row[:4] for row in rows if isinstance(row, list)], "a position")
        return [[*r[:4], *map(self._weight, r[4:])] if isinstance(r, list) else r for r in rows]

    def adapted(self, name: str, function: Function) -> Function:
        """A function or a method of notation, made to take polynomials where it takes weights."""

        def weighted(*rules: object, **named: object) -> object:
            by_name = {kind: self._weight(rule) for kind, rule in named.items()}
            return function(*map(self._weight, rules), **by_name)

        def listing(*given: object, weights: object = (), **named: object) -> object:
            return function(*given, weights=self._listed(weights), **named)

        def total(numbers: object) -> object:
            if not isinstance(numbers, list):
                return function(numbers)
            found = function([entry for entry in numbers if not isinstance(entry, Lettered)])
            for entry in numbers:
                if isinstance(entry, Lettered):
                    found = with_letters(found, "+", entry)
            return found

        def without_letters(*given: object, **named: object) -> object:
            refuse_letters([*given, *named.values()], name)
            return function(*given, **named)

        adapted: dict[str, Function] = {"weighted": weighted, "sum": total}
        adapted |= {"region": listing, "cells": listing, "len": function, "list": function}
        return adapted.get(name.lower(), without_letters)

    def meaning(self, weight: Fraction) -> Amount:
        rest = fmpz(weight.numerator)
        found: Amount = 1
        for factor, tag in self.tags.items():
            if rest and rest % tag == 0:
                rest, times = without_prime(rest, fmpz(tag))
                for _ in range(times):
                    found = found * factor
        return found * exact(Fraction(int(rest), weight.denominator))


@dataclass(frozen=True)
class LetteredRegion:
    """Each weight of `region` stands for the polynomial in `letters` that `meanings` gives."""

    region: LatticeRegion
    letters: tuple[str, ...]
    meanings: dict[Exact, Amount]


def lettered_region(letters: tuple[str, ...], build: Callable[[Tags], object]) -> LetteredRegion:
    """`build` evaluates the notation of a region, with the functions that the tags adapt."""
    tags = Tags()
    with held_notes() as notes:
        built = build(tags)
        if not tags.are_distinct:
            tags = Tags(tags.numbers)
            built = build(tags)
    for note in dict.fromkeys(notes):
        warn(note)
    region = as_lattice_region(built)
    weights = {Fraction(1), *region.weights.values()}
    return LetteredRegion(region, letters, {weight: tags.meaning(weight) for weight in weights})
