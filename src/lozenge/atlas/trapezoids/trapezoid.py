"""Trapezoids with dents in the base, whose tilings are Gelfand-Tsetlin patterns."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Self

import numpy as np

from lozenge.algebra.symbolic.formula import Formula, hyper, vandermonde
from lozenge.atlas.labels import Labels, as_places, on_base
from lozenge.atlas.member import (
    HYPERFACTORIAL,
    VANDERMONDE,
    Conditions,
    Member,
    builds,
    framed,
    rises,
)
from lozenge.atlas.view import View
from lozenge.base.limits import length
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region


@dataclass(frozen=True)
class Trapezoid(Member):
    n: int
    S: Labels

    name = "trapezoid"
    usage = "trapezoid(n, S)"
    summary = (
        "Top n, height k and base n + k, less the unit triangles at k places S of the base. Its "
        "tilings are the Gelfand-Tsetlin patterns with a given top row."
    )
    holds = "n >= 0, and S any set of k places among 1..n+k"
    statement = f"M = V(S) / H(k)\n{VANDERMONDE}\n{HYPERFACTORIAL}"
    source = (
        "Gelfand and Tsetlin; Cohn, Larsen and Propp, "
        '"The shape of a typical boxed plane partition"'
    )
    example = "trapezoid(4,[1,3,4,8])"

    def region(self) -> Region:
        n, k = self.n, len(self.S)
        return framed(self, Outline(n + k, 0, k, n, k, 0).fences(), on_base(self.S))

    def formula(self) -> Formula:
        return vandermonde(self.S) / hyper(len(self.S))

    def conditions(self) -> Conditions:
        return Conditions((self.n, *rises([*self.S, self.n + len(self.S) + 1])))

    @classmethod
    def read(cls, view: View) -> Iterator[Self]:
        """Dents side by side force a larger triangle, which at an end cuts a corner off."""
        shape = view.outline
        n, k = shape.top, shape.height
        if view.weighted or view.mirror:
            return
        places = view.missing_on_base(-2 * shape.southwest, n + k)
        if len(places) == k:
            _, clusters = np.unique(places - np.arange(k), return_counts=True)
            removed = k * (2 * n + k) - view.area
            if removed in (k, clusters @ clusters):  # unit dents, or the triangles that they force
                yield cls(n, tuple(places.tolist()))

    @classmethod
    def small(cls, size: int) -> Iterator[Self]:
        for n, k in itertools.product(range(size + 1), repeat=2):
            yield from (cls(n, S) for S in combinations(range(1, n + k + 1), k))


@builds(Trapezoid)
def trapezoid(n: int, S: Iterable[int]) -> Region:
    """The trapezoid with top n and height k = len(S), less the triangles at places S of its base.

    >>> count(trapezoid(3, [1, 3, 5, 7]))
    64
    """
    n = length(n, "n")
    return Trapezoid(n, as_places(S, n)).region()
