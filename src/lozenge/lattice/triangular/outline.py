"""Hexagons, by their six sides."""

from dataclasses import dataclass

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError
from lozenge.base.limits import length
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Point
from lozenge.lattice.triangular.geometry import DIRECTIONS


@dataclass(frozen=True)
class Outline:
    """A convex hexagon whose base starts at (0, 0). The sides go anticlockwise from the base."""

    base: int
    southeast: int
    northeast: int
    top: int
    northwest: int
    southwest: int

    @classmethod
    def of_sides(cls, *given: object) -> "Outline":
        """From three sides a, b, c, or from all six."""
        if len(given) not in (3, 6):
            raise LozengeError(
                f"a side is missing: a hexagon takes 1 side, 3 sides or all 6, not {len(given)}"
            )
        sides = [length(side, f"side {name}") for side, name in zip(given, "abcdef", strict=False)]
        a, b, c, d, e, f = sides * (6 // len(sides))
        if not a - d == e - b == c - f:
            raise LozengeError(
                f"sides {a},{b},{c},{d},{e},{f} do not close up: a-d, e-b and c-f must be equal, "
                f"and are {a - d}, {e - b} and {c - f}"
            )
        return cls(a, b, c, d, e, f)

    @classmethod
    def symmetric(cls, a: int, b: int, k: int) -> "Outline":
        """The paper's H(a,b,k)."""
        return cls(a + k, b, b + k, a, b + k, b)

    @classmethod
    def around(cls, fences: Array) -> tuple["Outline", Point]:
        """The smallest hexagon that holds a set of triangles, and where its base starts."""
        if not len(fences):
            return cls(0, 0, 0, 0, 0, 0), (0, 0)
        y, first, last = runs.to_rows(fences)
        # Lattice lines that rise to the right have a constant (x - y) / 2, and those that fall a
        # constant (x + y) / 2. Each side lies on the outermost line of its family.
        bottom, top = int(y[0]), int(y[-1]) + 1
        northwest, southeast = int((first - y - 1).min()) // 2, int((last - y + 1).max()) // 2
        southwest, northeast = int((first + y).min()) // 2, int((last + y).max()) // 2 + 1
        left, right = southwest - northwest, northeast - southeast  # the heights of two corners
        base, roof = southeast + bottom - southwest, northeast - top - northwest
        outline = cls(base, right - bottom, top - right, roof, top - left, left - bottom)
        return outline, (2 * southwest - bottom, bottom)

    @property
    def sides(self) -> tuple[int, ...]:
        return self.base, self.southeast, self.northeast, self.top, self.northwest, self.southwest

    @property
    def corners(self) -> Array:
        """The point where each side starts."""
        steps = np.array(DIRECTIONS) * np.array(self.sides)[:, None]
        return np.asarray(np.cumsum(steps, axis=0) - steps)

    def turned(self, start: Point, sixths: int, mirror: bool) -> tuple["Outline", Point]:
        """The image under `coordinates.turn` of this hexagon at `start`, and the start of that."""
        sides, (x, y) = self.sides, start
        corner = (sixths + 1 if mirror else -sixths) % 6  # the one that comes to the start
        for (dx, dy), side in zip(DIRECTIONS, sides[:corner], strict=False):
            x, y = x + dx * side, y + dy * side
        x = -x if mirror else x
        for _ in range(sixths % 6):
            x, y = (x - 3 * y) // 2, (x + y) // 2
        images = (sides[(sixths - i if mirror else i - sixths) % 6] for i in range(6))
        return Outline(*images), (x, y)

    def __str__(self) -> str:
        return f"hexagon({','.join(map(str, self.sides if self.excess else self.abc))})"

    @property
    def abc(self) -> tuple[int, int, int]:
        """The sides that name it as hexagon(a,b,c), if it is balanced."""
        return self.base, self.southeast, self.northeast

    @property
    def height(self) -> int:
        return self.southeast + self.northeast

    @property
    def excess(self) -> int:
        """Up triangles less down triangles: the paper's k."""
        return self.base - self.top

    @property
    def area(self) -> int:
        """In unit triangles: a large triangle, less its three corners."""
        corners = self.southwest, self.southeast, self.top
        return (self.southwest + self.base + self.southeast) ** 2 - sum(s * s for s in corners)

    def span(self, y: Array) -> tuple[Array, Array]:
        """The x of the first and the last triangle in rows y."""
        first = np.maximum(-y, y + 1 - 2 * self.southwest)
        return first, 2 * self.base + np.minimum(y, 2 * self.southeast - y - 1)

    def fences(self) -> Array:
        y = np.arange(self.height)
        return runs.from_rows(y, *self.span(y))
