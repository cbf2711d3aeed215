"""Factored numbers with bases that are not prime: equality, and what a quotient admits."""

import json
import math
import random
from fractions import Fraction

import pytest
import sympy

from lozenge.algebra.numbers.coprime import is_one
from lozenge.algebra.numbers.factored import Factored
from lozenge.algebra.numbers.factoring import factor_product
from lozenge.algebra.symbolic.formula import constant, plain
from lozenge.sweeps.row import count_row

P, Q = int(sympy.nextprime(10**40)), int(sympy.nextprime(10**41))
MERSENNE = 2**61 - 1


def test_equality_is_that_of_the_numbers():
    rng, outcomes = random.Random(0), set()
    for _ in range(3000):
        pair = [
            {rng.choice([1, 2, 3, 4, 6, 9, 12]): rng.randint(-2, 2) for _ in "abc"} for _ in "ab"
        ]
        one, other = (math.prod(Fraction(b) ** e for b, e in powers.items()) for powers in pair)
        assert (Factored(pair[0]) == Factored(pair[1])) == (one == other)
        assert len({*map(Factored, pair)}) == len({one, other})
        assert is_one(pair[0]) == (one == 1)
        outcomes.add((one == other, pair[0] == pair[1]))
    assert (True, False) in outcomes


def test_equality_does_not_build_the_numbers():
    huge = 10**30
    whole = Factored({P * Q * MERSENNE: huge}, [P * Q * MERSENNE])
    assert len({whole, Factored({P: huge, Q: huge, MERSENNE: huge})}) == 1
    assert whole != Factored({P: huge, Q: huge + 1, MERSENNE: huge})
    assert Factored({MERSENNE + 2: 1}) != Factored({2: 1})
    assert len({Factored({0: 1}), Factored({0: 2, 3: 1}), Factored({})}) == 2


def test_a_prime_that_cancels_is_not_listed():
    number = factor_product(Factored({P * Q: -1}, [P * Q]), P)
    assert (dict(number.exponents), number.unfactored) == ({Q: -1}, ())


def test_a_formula_keeps_what_is_not_split():
    assert constant(Factored({P * Q: 1}, [P * Q])).factored().unfactored == (P * Q,)
    assert plain(P * Q).factored().unfactored == (P * Q,)


@pytest.mark.parametrize("power", [1, -1])
def test_a_quotient_admits_its_unsplit_part(cli, power):
    # The rhombus is one lozenge, so its count is its weight.
    quotient = f"count(rhombus(1,1).weighted({P * Q},{P * Q},{P * Q}))**{power} * count(hexagon(1))"
    record = json.loads(cli("count", quotient, "--factor", "--json").out)
    assert str(P * Q) in record["factored"] and not record["complete"]
    row = count_row(quotient, "auto", False, {})
    assert row["largest_prime"] == "2" and "not split" in row["note"]
