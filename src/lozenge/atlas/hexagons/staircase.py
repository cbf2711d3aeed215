"""Hexagons with a corner cut off by the largest staircase."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from lozenge.algebra.symbolic.expression import Amount
from lozenge.algebra.symbolic.formula import Formula, factorials, power, rising
from lozenge.atlas.hexagons.hexagon import macmahon
from lozenge.atlas.member import Conditions, Member, builds, flag, framed, lengths
from lozenge.atlas.view import View
from lozenge.base.errors import LozengeError
from lozenge.lattice import runs
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.walks import enclosed, read_walk


@dataclass(frozen=True)
class Staircase(Member):
    a: int
    b: int
    c: int
    weighted: bool = False

    name = "staircase"
    usage = "staircase(a, b, c, weighted=False)"
    summary = (
        "hexagon(c,b,a) with its west corner cut off by a zig-zag of a steps. If weighted, the "
        "vertical lozenge in each step weighs 1/2."
    )
    holds = "0 <= a <= b, and c >= 0"
    statement = """\
M = product over i = 1..a of
      product over j = 1..b-a+1 of (c+i+j-1)/(i+j-1)
    * product over j = b-a+2..b-a+i of (2c+i+j-1)/(i+j-1)
Weighted, it is M * product over i = 1..a of (2c+b-a+i) / (2 (c+b-a+i))"""
    source = 'Proctor, "Odd symplectic groups"; Ciucu and Krattenthaler, arXiv:math/0104058'
    example = "staircase(3,5,4)"

    def region(self) -> Region:
        a, b, c = self.a, self.b, self.c
        outline = enclosed(read_walk(f"E{c} NE{b} NW{a} W{c} SW{b - a} (SW SE){a}"), (0, 0))
        steps = [(0, 2 * i + 1, 0, 2 * i) for i in range(a)] if self.weighted else []
        return framed(self, outline, runs.EMPTY, steps)

    def formula(self) -> Formula:
        a, c, d = self.a, self.c, self.b - self.a

        def second_product(shift: Amount) -> Formula:
            """For each i, the product over j is (shift + d + 2i - 1)! / (shift + d + i)!."""
            return factorials(shift + d + 1, a, step=2) / factorials(shift + d + 1, a)

        number = macmahon(a, d + 1, c) * second_product(2 * c) / second_product(0)
        if self.weighted:
            return number * rising(2 * c + d + 1, a) / rising(c + d + 1, a) / power(2, a)
        return number

    def conditions(self) -> Conditions:
        return Conditions((self.a, self.b - self.a, self.c))

    @classmethod
    def read(cls, view: View) -> Iterator[Self]:
        c, b, a = view.outline.abc
        if a <= b and not view.outline.excess and view.area == view.outline.area - a * (a - 1):
            yield cls(a, b, c, view.weighted)

    @classmethod
    def small(cls, size: int) -> Iterator[Self]:
        sides = itertools.product(range(size + 1), repeat=3)
        return (cls(a, b, c, w) for a, b, c in sides if a <= b for w in (False, True))


@builds(Staircase)
def staircase(a: int, b: int, c: int, weighted: bool = False) -> Region:
    """hexagon(c,b,a) with its west corner cut off by a zig-zag of a steps, for a <= b.

    If `weighted`, the vertical lozenge in each step weighs 1/2.

    >>> [count(staircase(n, n, 1)) for n in range(6)]
    [1, 2, 5, 14, 42, 132]
    """
    a, b, c = lengths(a=a, b=b, c=c)
    if a > b:
        raise LozengeError(
            f"staircase({a},{b},{c}) does not exist: {a} steps do not fit beside a side of {b}; "
            f"a must be from 0 to b = {b}"
        )
    return Staircase(a, b, c, flag(weighted, "weighted")).region()
