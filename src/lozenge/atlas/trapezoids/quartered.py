"""Quartered hexagons: half a trapezoid, cut along a zig-zag, with dents in its base."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Self

from lozenge.algebra.symbolic.formula import (
    Formula,
    Kind,
    factorials,
    pair_sums,
    power,
    vandermonde,
)
from lozenge.atlas.labels import Labels, as_places, on_base
from lozenge.atlas.member import (
    VANDERMONDE,
    Conditions,
    Member,
    builds,
    flag,
    framed,
    lengths,
    rises,
)
from lozenge.atlas.view import View
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.walks import enclosed, read_walk


@dataclass(frozen=True)
class Quartered(Member):
    m: int
    n: int
    S: Labels
    weighted: bool = False

    name = "quartered"
    usage = "quartered(m, n, S, weighted=False)"
    summary = (
        "Height m, top n, and a zig-zag on the left, less the unit triangles at k = ceil(m/2) "
        "places S of the base. If weighted, the vertical lozenge in each step weighs 1/2."
    )
    holds = "m, n >= 0, and S any set of k places among 1..n+k"
    statement = f"""\
m even:  M = V(the u^2) * product(u) / (1! 3! ... (m-1)!),  with u = s for each s in S
m odd:   M = V(the u^2) / (0! 2! ... (m-1)!),               with u = s - 1/2
Weighted, each u is smaller by 1/2.
{VANDERMONDE}"""
    source = "Lai's quartered hexagons"
    example = "quartered(6,4,[2,4,7])"

    def region(self) -> Region:
        m, n, odd = self.m, self.n, self.m % 2
        walk = f"E{n + len(self.S)} NW{m} W{n} (SW SE){m // 2} SW{odd}"
        steps = [(odd, y + 1, odd, y) for y in range(odd, m, 2)] if self.weighted else []
        return framed(self, enclosed(read_walk(walk), (0, 0)), on_base(self.S), steps)

    def formula(self) -> Formula:
        odd, k = self.m % 2, len(self.S)
        less = odd + self.weighted  # u = s - less/2, and u^2 - v^2 = (s - t) (s + t - less)
        squares = vandermonde(self.S) * pair_sums(self.S, -less)
        if odd:
            return squares / factorials(0, k, step=2)
        doubled = Formula({(Kind.PLAIN, 2 * s - less): 1 for s in self.S})
        return squares * doubled / power(2, k) / factorials(1, k, step=2)

    def conditions(self) -> Conditions:
        return Conditions((self.n, *rises([*self.S, self.n + len(self.S) + 1])), (self.m,))

    @classmethod
    def read(cls, view: View) -> Iterator[Self]:
        """The top gives the place of the zig-zag.

        For odd m the base is forced up to the first dent, so only the last k gaps in it are dents.
        """
        shape = view.outline
        m, n, k = shape.height, shape.top, (shape.height + 1) // 2
        left = shape.northwest - shape.southwest - m % 2
        if view.leftmost != left + m % 2:
            return
        places = view.missing_on_base(left, n + k)
        if len(places) >= k and (len(places) == k or places[-k] == len(places) - k + 1):
            yield cls(m, n, tuple(places[-k:].tolist()), view.weighted)

    @classmethod
    def small(cls, size: int) -> Iterator[Self]:
        for m, n in itertools.product(range(size + 3), range(size + 1)):
            for S in combinations(range(1, n + (m + 1) // 2 + 1), (m + 1) // 2):
                yield from (cls(m, n, S, weighted) for weighted in (False, True))


@builds(Quartered)
def quartered(m: int, n: int, S: Iterable[int], weighted: bool = False) -> Region:
    """The region of height m and top n with a zig-zag on its left, less dents at places S.

    S has k = ceil(m/2) places among the n + k edges of the base. If `weighted`, the vertical
    lozenge in each step of the zig-zag weighs 1/2.

    >>> count(quartered(4, 2, [1, 4]))
    10
    """
    m, n = lengths(m=m, n=n)
    return Quartered(m, n, as_places(S, n, (m + 1) // 2), flag(weighted, "weighted")).region()
