"""Hexagons less a fern: a row of triangles that point up and down in turn."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, islice, pairwise
from typing import Self

import numpy as np

from lozenge.algebra.symbolic.formula import (
    Formula,
    factorials,
    hyper,
    product,
    vandermonde_of_stretches,
)
from lozenge.atlas.hexagons.cored_hexagon import around, cored_formula, gaps, inner_sides
from lozenge.atlas.member import (
    HYPERFACTORIAL,
    VANDERMONDE,
    Conditions,
    Member,
    builds,
    framed,
    lengths,
)
from lozenge.atlas.status import CHECKED
from lozenge.atlas.view import View
from lozenge.base.errors import items
from lozenge.base.limits import MAX_SIDE, length
from lozenge.lattice import runs
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.windows import Window, window_triangles


@dataclass(frozen=True)
class Fern(Member):
    x: int
    y: int
    z: int
    lobes: tuple[int, ...]

    name = "fern"
    usage = "fern(x, y, z, lobes)"
    summary = (
        "The lobes are triangles side by side on a lattice line, pointing up, down, up, ... from "
        "the left. If the up ones total o and the down ones d, the sides are x+o, y+d, z+o, x+d, "
        "y+o, z+d."
    )
    holds = "x, y, z and every lobe >= 0"
    statement = f"""\
M = C(x,y,z,m) * V(U) V(D) / H(m) * H(gx+m) H(ex) / (H(gx+o) H(ex+d))
    * product over i in D of (gz+i)! (gy+m-1-i)! / ((ey+i)! (ez+m-1-i)!)
m = o+d. The fern's m edges are numbered from 0: U holds those of up lobes, and D the rest.
C and the gaps are those of cored_hexagon.
{VANDERMONDE}
{HYPERFACTORIAL}"""
    source = (
        "Ciucu, arXiv:1509.06421, proves a product formula for such regions; this form is not his, "
        "and in mixed parity he may place the fern differently"
    )
    status = CHECKED
    standing = "checked on small cases, not proved"
    example = "fern(4,2,2,[1,2,3,1])"

    @property
    def _stretches(self) -> list[tuple[int, int]]:
        """The edges start <= i < stop of each lobe."""
        return list(pairwise(accumulate(self.lobes, initial=0)))

    def region(self) -> Region:
        x, y, z, o, d = self.x, self.y, self.z, sum(self.lobes[::2]), sum(self.lobes[1::2])
        (_, _, gz), (ex, _, _) = gaps(x, y, z)
        left, at = 2 * gz - ex - d, ex + d
        leaves = [
            Window(i % 2 == 0, stop - start, at, left + start + stop)
            for i, (start, stop) in enumerate(self._stretches)
        ]
        return framed(self, around(x, y, z, o, d).fences(), window_triangles(leaves))

    def formula(self) -> Formula:
        x, y, z, o, d = self.x, self.y, self.z, sum(self.lobes[::2]), sum(self.lobes[1::2])
        (gx, gy, gz), (ex, ey, ez) = gaps(x, y, z)
        m, ups, downs = o + d, self._stretches[::2], self._stretches[1::2]
        over_downs = product(
            factorials(gz + start, stop - start)
            * factorials(gy + m - stop, stop - start)
            / factorials(ey + start, stop - start)
            / factorials(ez + m - stop, stop - start)
            for start, stop in downs
        )
        spread = vandermonde_of_stretches(ups) * vandermonde_of_stretches(downs) / hyper(m)
        height = hyper(gx + m, ex) / hyper(gx + o, ex + d)
        return cored_formula(x, y, z, m) * spread * height * over_downs

    def conditions(self) -> Conditions:
        sides = self.x, self.y, self.z
        return Conditions((*sides, *self.lobes), tuple(side % 2 for side in sides))

    @classmethod
    def read(cls, view: View) -> Iterator[Self]:
        """The fern's line passes through the leftmost point of the hole."""
        if view.weighted or view.area == view.outline.area:
            return
        y, first, last = runs.to_rows(view.missing)
        end = int(np.argmin(first))
        line = y[end] + (first[end] + y[end] + 1) % 2
        beside = np.flatnonzero((y == line) | (y == line - 1))
        lobes: list[int] = []
        for run in beside[np.argsort(first[beside], kind="stable")]:
            if (y[run] == line) != (len(lobes) % 2 == 0):
                lobes.append(0)
            lobes.append(int(last[run] - first[run]) // 2 + 1)
        o, d = sum(lobes[::2]), sum(lobes[1::2])
        sides, area = inner_sides(view.outline, d), sum(lobe * lobe for lobe in lobes)
        if sides and o - d == view.outline.excess and view.area == view.outline.area - area:
            yield cls(*sides, tuple(lobes))

    @classmethod
    def small(cls, size: int) -> Iterator[Self]:
        lists = [row for row in itertools.product(range(size + 1), repeat=4) if sum(row) <= size]
        for x, y, z in itertools.product(range(size // 2 + 2), repeat=3):
            yield from (cls(x, y, z, lobes) for lobes in lists)


@builds(Fern)
def fern(x: int, y: int, z: int, lobes: Iterable[int]) -> Region:
    """A hexagon less a central row of triangles with these sides, pointing up, down, up, ...

    If the up lobes total o and the down ones d, its sides are x+o, y+d, z+o, x+d, y+o, z+d. Its
    formula is checked on small cases and not proved, and a count that uses it says so.

    >>> fern(2, 2, 2, [1]) == cored(2, 2, 1)
    True
    """
    sides = tuple(length(lobe, "a lobe") for lobe in islice(items(lobes, "lobes"), MAX_SIDE))
    length(sum(sides), "the sum of the lobes")
    x, y, z = lengths(x=x, y=y, z=z)
    return Fern(x, y, z, sides).region()
