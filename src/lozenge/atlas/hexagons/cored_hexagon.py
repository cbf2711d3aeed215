"""Hexagons with a triangle removed from their centre."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from lozenge.algebra.symbolic.expression import Amount, half_of
from lozenge.algebra.symbolic.formula import Formula, hyper, product
from lozenge.atlas.member import HYPERFACTORIAL, Conditions, Member, builds, framed, lengths
from lozenge.atlas.view import View
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.windows import Window, window_triangles

Three = tuple[int, int, int]


def gaps(x: int, y: int, z: int) -> tuple[Three, Three]:
    """The rows gx, gy, gz from the core's corners to the top, south-east and south-west sides.

    And ex, ey, ez, from its sides to the sides opposite those. If x, y and z differ in parity, the
    core is half an edge off the centre, so that one gap is rounded up and another down.
    """
    if (y - z) % 2 == 0:
        gx, gy, gz = (y + z) // 2, (x + z + 1) // 2, (x + y) // 2
    elif (x - z) % 2 == 0:
        gx, gy, gz = (y + z) // 2, (x + z) // 2, (x + y + 1) // 2
    else:
        gx, gy, gz = (y + z + 1) // 2, (x + z) // 2, (x + y) // 2
    return (gx, gy, gz), (y + z - gx, x + z - gy, x + y - gz)


def cored_formula(x: int, y: int, z: int, m: Amount) -> Formula:
    t, h = x + y + z, half_of(m)
    whole = hyper(h, h, t + m) * product(
        hyper(u + m) / hyper(u + h) for u in (t // 2, (t + 1) // 2)
    )
    return whole * product(
        hyper(s + m)
        / hyper(t - s + m)
        * product(hyper(u) / hyper(u + h) for u in (s // 2, (s + 1) // 2))
        * hyper(g + h, e + h)
        / hyper(e, g + m)
        for s, g, e in zip((x, y, z), *gaps(x, y, z), strict=True)
    )


def around(x: int, y: int, z: int, ups: int, downs: int) -> Outline:
    """The hexagon that is balanced by holes whose sides total `ups` and `downs`."""
    return Outline(x + ups, y + downs, z + ups, x + downs, y + ups, z + downs)


def inner_sides(outline: Outline, downs: int) -> tuple[int, int, int] | None:
    """The x, y and z of `around`."""
    sides = outline.top - downs, outline.southeast - downs, outline.southwest - downs
    return sides if min(sides) >= 0 else None


@dataclass(frozen=True)
class CoredHexagon(Member):
    x: int
    y: int
    z: int
    m: int

    name = "cored_hexagon"
    usage = "cored_hexagon(x, y, z, m)"
    summary = (
        "Sides x+m, y, z+m, x, y+m, z, less an up triangle of side m. That core is central if x, y "
        "and z have one parity, and else half an edge off the centre."
    )
    holds = "x, y, z, m >= 0"
    statement = f"""\
M = C(x,y,z,m) = H(h)^2 H(t+m) * product over u = floor(t/2), ceil(t/2) of H(u+m) / H(u+h)
    * product over (s,g,e) = (x,gx,ex), (y,gy,ey), (z,gz,ez) of
        H(s+m) H(g+h) H(e+h) H(floor(s/2)) H(ceil(s/2))
        / (H(t-s+m) H(e) H(g+m) H(floor(s/2)+h) H(ceil(s/2)+h))
t = x+y+z and h = m/2. The gaps gx, gy, gz are the rows from the core's corners to the top,
south-east and south-west sides, and ex = y+z-gx, ey = x+z-gy, ez = x+y-gz. They are
(y+z)/2, (x+z)/2, (x+y)/2; where x, y or z differs in parity from the other two, the gap of the
next letter (y, z or x) is rounded up, and the remaining one down.
{HYPERFACTORIAL}, and at a half-integer Gamma(1/2) Gamma(3/2) ... Gamma(n)"""
    source = "Ciucu, Eisenk\u00f6lbl, Krattenthaler and Zare, arXiv:math/9912053"
    example = "cored_hexagon(4,2,6,3)"

    def region(self) -> Region:
        x, y, z, m = self.x, self.y, self.z, self.m
        (_, _, gz), (ex, _, _) = gaps(x, y, z)
        core = window_triangles([Window(True, m, ex, 2 * gz - ex + m)])
        return framed(self, around(x, y, z, m, 0).fences(), core)

    def formula(self) -> Formula:
        return cored_formula(self.x, self.y, self.z, self.m)

    def conditions(self) -> Conditions:
        return Conditions((self.x, self.y, self.z, self.m), (self.x % 2, self.y % 2, self.z % 2))

    @classmethod
    def read(cls, view: View) -> Iterator[Self]:
        shape, m = view.outline, view.outline.excess
        if m > 0 and view.area == shape.area - m * m and not view.weighted:
            yield cls(shape.top, shape.southeast, shape.southwest, m)

    @classmethod
    def small(cls, size: int) -> Iterator[Self]:
        return itertools.starmap(cls, itertools.product(range(size + 1), repeat=4))


@builds(CoredHexagon)
def cored_hexagon(x: int, y: int, z: int, m: int) -> Region:
    """The hexagon with sides x+m, y, z+m, x, y+m, z, less a central up triangle of side m.

    >>> count(cored_hexagon(2, 2, 2, 1))
    54
    """
    return CoredHexagon(*lengths(x=x, y=y, z=z, m=m)).region()
