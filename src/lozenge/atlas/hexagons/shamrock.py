"""Hexagons less a shamrock: a triangle with a lobe at each of its corners."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from lozenge.algebra.symbolic.expression import Amount
from lozenge.algebra.symbolic.formula import Formula, hyper, product
from lozenge.atlas.hexagons.cored_hexagon import Three, around, cored_formula, gaps, inner_sides
from lozenge.atlas.member import HYPERFACTORIAL, Conditions, Member, builds, framed, lengths
from lozenge.atlas.status import CHECKED, PROVED
from lozenge.atlas.view import View
from lozenge.lattice import runs
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.windows import Window, window_triangles


@dataclass(frozen=True)
class Shamrock(Member):
    x: int
    y: int
    z: int
    a: int
    b: int
    c: int
    m: int

    name = "shamrock"
    usage = "shamrock(x, y, z, a, b, c, m)"
    summary = (
        "With s = a+b+c, sides x+m, y+s, z+m, x+s, y+m, z+s, less a central up triangle of side m "
        "that has down triangles of sides a, b and c at its top, right and left corners."
    )
    holds = "all seven >= 0"
    statement = f"""\
M = C(x,y,z,m+s) * K(a,b,c,m) / K(0,0,0,m+s)
K(a,b,c,m) = product over (l,g,e) = (a,gx,ex), (b,gy,ey), (c,gz,ez) of
    H(m) H(l) H(g+l) H(e+m+a+b+c-l) / (H(m+l) H(g+m+l) H(e+a+b+c-l))
C and the gaps are those of cored_hexagon.
{HYPERFACTORIAL}"""
    source = "Ciucu and Krattenthaler, arXiv:1210.5506"
    standing = "proved if x, y and z have one parity; else checked on small cases, not proved"
    example = "shamrock(4,2,2,1,2,1,3)"

    @property
    def status(self) -> str:
        return PROVED if self.x % 2 == self.y % 2 == self.z % 2 else CHECKED

    @property
    def hides_forced(self) -> bool:
        return 0 in (self.x, self.y, self.z)

    def region(self) -> Region:
        x, y, z, a, b, c, m = vars(self).values()
        (_, _, gz), (ex, _, _) = gaps(x, y, z)
        at = ex + b + c
        left = 2 * (gz + c) - at  # the core's left corner is (left, at)
        leaves = [
            Window(True, m, at, left + m),
            Window(False, a, at + m + a, left + m),
            Window(False, b, at, left + 2 * m + b),
            Window(False, c, at, left - c),
        ]
        return framed(self, around(x, y, z, m, a + b + c).fences(), window_triangles(leaves))

    def formula(self) -> Formula:
        x, y, z, a, b, c, m = vars(self).values()

        def k(lobes: Three, m: Amount) -> Formula:
            s = sum(lobes)
            return product(
                hyper(m, l, g + l, e + m + s - l) / hyper(m + l, g + m + l, e + s - l)
                for l, g, e in zip(lobes, *gaps(x, y, z), strict=True)
            )

        whole = m + a + b + c
        return cored_formula(x, y, z, whole) * k((a, b, c), m) / k((0, 0, 0), whole)

    def conditions(self) -> Conditions:
        return Conditions(tuple(vars(self).values()), (self.x % 2, self.y % 2, self.z % 2))

    @classmethod
    def read(cls, view: View) -> Iterator[Self]:
        """The outer side of each lobe is as far as the hole reaches in that direction."""
        if view.weighted or view.area == view.outline.area:
            return
        y, first, last = runs.to_rows(view.missing)
        # (x + y) / 2 and (x - y) / 2, rounded down, number the strips between slanted lines.
        southeast, southwest = (last - y - 1) // 2, (first + y) // 2
        top = y == y[-1]
        a = runs.number(runs.from_rows(y[top], first[top], last[top]), black=False)
        b = int(np.sum((southeast == southeast.max()) & ((last + y) % 2 == 0)))
        c = int(np.sum((southwest == southwest.min()) & ((first + y) % 2 == 0)))
        m, sides = view.outline.excess + a + b + c, inner_sides(view.outline, a + b + c)
        if sides and m >= 0 and view.area == view.outline.area - m * m - a * a - b * b - c * c:
            yield cls(*sides, a, b, c, m)
        # If x is 0, the lozenges beyond the lobes b and c are forced, and may have been removed.
        # Then the top lobe gives a and c.
        s, m = view.outline.top, view.outline.base
        if sides := inner_sides(view.outline, s):
            (gx, _, gz), (ex, _, _) = gaps(*sides)
            for run in np.flatnonzero(y == view.outline.height - gx - 1)[:3]:
                a = int(last[run] - first[run]) // 2 + 1
                c = (int(first[run]) - 1 + ex + s - m) // 2 - gz
                # Under the core, only the triangles between the lobes b and c are left in the row.
                under = y == ex + s - a - 1
                spaces = first[under][1:] - last[under][:-1]
                if 0 < c < s - a and spaces.tolist() == [2 * m + 2]:
                    yield cls(*sides, a, s - a - c, c, m)

    @classmethod
    def small(cls, size: int) -> Iterator[Self]:
        holes = [hole for hole in itertools.product(range(size + 1), repeat=4) if sum(hole) <= size]
        for sides in itertools.product(range(size // 2 + 2), repeat=3):
            yield from (cls(*sides, *hole) for hole in holes)


@builds(Shamrock)
def shamrock(x: int, y: int, z: int, a: int, b: int, c: int, m: int) -> Region:
    """A hexagon less a central up triangle of side m with down lobes a, b and c at its corners.

    With s = a+b+c its sides are x+m, y+s, z+m, x+s, y+m, z+s.

    >>> count(shamrock(2, 2, 2, 1, 1, 1, 1)) == count(shamrock(2, 2, 2, 1, 1, 1, 1), "paths")
    True
    """
    return Shamrock(*lengths(x=x, y=y, z=z, a=a, b=b, c=c, m=m)).region()
