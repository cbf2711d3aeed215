import itertools
import math
import random

import numpy as np
import pytest
from flint import fmpz

from lozenge import LimitError
from lozenge.algebra.modular.primes import primes_below, primes_for, primes_up_to
from lozenge.algebra.modular.residues import Remainders


@pytest.mark.parametrize("limit", [0, 1, 2, 3, 4, 25, 49, 70001])
def test_the_sieve_agrees_with_a_test_of_each_number(limit):
    expected = [n for n in range(limit + 1) if fmpz(n).is_prime()]
    assert primes_up_to(limit) == expected
    assert list(primes_below(limit + 1)) == expected[:0:-1]


def test_just_enough_primes():
    primes = primes_for(5000, 2**23).tolist()
    assert math.prod(primes[:-2]) < 2**5000 <= math.prod(primes)
    with pytest.raises(LimitError):
        primes_for(5000, 1000)


@pytest.mark.parametrize("size", [1, 256, 257, 1100])
def test_numbers_come_back_from_their_residues(size):
    primes = list(itertools.islice(primes_below(2**25), size))
    half, rng = math.prod(primes) // 2, random.Random(size)
    numbers = [0, -1, half, -half, *(rng.randint(-half, half) for _ in range(5))]
    rows = np.array([[n % p for p in primes] for n in numbers])
    assert Remainders(np.array(primes)).numbers(rows) == numbers
