"""Hexagons, and MacMahon's formula for the plane partitions in a box."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from lozenge.algebra.symbolic.expression import Amount
from lozenge.algebra.symbolic.formula import Formula, hyper
from lozenge.atlas.member import HYPERFACTORIAL, Conditions, Member, builds
from lozenge.atlas.view import View
from lozenge.lattice.recipe import Recipe
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.windows import Windowed


def macmahon(a: Amount, b: Amount, c: Amount) -> Formula:
    return hyper(a, b, c, a + b + c) / hyper(a + b, b + c, c + a)


@dataclass(frozen=True)
class Hexagon(Member):
    a: int
    b: int
    c: int

    name = "hexagon"
    usage = "hexagon(a, b, c)"
    summary = (
        "Sides a, b, c, a, b, c anticlockwise from the base. Its tilings are the plane partitions "
        "in an a x b x c box."
    )
    holds = "a, b, c >= 0"
    statement = f"M = H(a) H(b) H(c) H(a+b+c) / (H(a+b) H(b+c) H(c+a))\n{HYPERFACTORIAL}"
    source = "MacMahon"
    example = "hexagon(3,4,5)"

    def region(self) -> Region:
        return Windowed(Outline(*(self.a, self.b, self.c) * 2)).region()

    def formula(self) -> Formula:
        return macmahon(self.a, self.b, self.c)

    def conditions(self) -> Conditions:
        return Conditions((self.a, self.b, self.c))

    @classmethod
    def read(cls, view: View) -> Iterator[Self]:
        if view.area == view.outline.area and not view.outline.excess and not view.weighted:
            yield cls(*view.outline.abc)

    @classmethod
    def of_recipe(cls, recipe: Recipe) -> Self | None:
        if not isinstance(recipe, Windowed) or recipe.outline.excess:
            return None
        return None if any(w.side for w in recipe.windows) else cls(*recipe.outline.abc)

    @classmethod
    def small(cls, size: int) -> Iterator[Self]:
        return itertools.starmap(cls, itertools.product(range(size + 1), repeat=3))


@builds(Hexagon)
def hexagon(
    a: int,
    b: int | None = None,
    c: int | None = None,
    d: int | None = None,
    e: int | None = None,
    f: int | None = None,
) -> Region:
    """The hexagon with sides a, b, c, a, b, c anticlockwise from the base, or with all six.

    With a alone it is regular.

    >>> count(hexagon(2, 2, 2))
    20
    """
    sides = [a, b, c, d, e, f]
    while len(sides) > 1 and sides[-1] is None:
        sides.pop()
    outline = Outline.of_sides(*(sides * 3 if len(sides) == 1 else sides))
    return Windowed(outline, (), f"hexagon({','.join(map(str, sides))})").region()
