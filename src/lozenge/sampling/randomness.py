"""Seeds. Every random choice is a function of the seed, the sample's index and its own name."""

import hashlib
import secrets
from dataclasses import dataclass
from typing import SupportsIndex, Union

import numpy as np

from lozenge.base.errors import LozengeError, integer

Seed = Union[SupportsIndex, "np.random.Generator", None]
"""A whole number from 0 on, a NumPy Generator, or None for a fresh seed."""


def root_seed(seed: Seed) -> int:
    """An int that names the run. A fresh one is short enough to survive any JSON reader."""
    if seed is None:
        return secrets.randbits(52)
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**52))
    number = integer(seed, "a seed, unless it is a NumPy Generator,", 0)
    if number >> 256:
        raise LozengeError("a seed must be below 2^256; use a shorter one")
    return number


@dataclass(frozen=True)
class Source:
    """An endless string of random bits, and independent sources under it."""

    name: str

    @classmethod
    def of_sample(cls, seed: int, index: int) -> "Source":
        return cls(str(seed)).under(index)

    def under(self, part: object) -> "Source":
        return Source(f"{self.name}/{part}")

    def bits(self, count: int) -> int:
        """The first `count` bits. Asking for more extends them and does not change them."""
        size = (count + 7) // 8
        data = hashlib.shake_128(self.name.encode()).digest(size)
        return int.from_bytes(data, "big") >> (8 * size - count)

    def key(self) -> np.uint64:
        """The key of a stream of words for compiled code."""
        return np.uint64(self.bits(64))
