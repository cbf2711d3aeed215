"""A plain twin for every condition on either lattice. It lists tilings, and uses only geometry."""

import cmath
import math
from collections import Counter
from fractions import Fraction

from lozenge import Cells

SIXTH = cmath.exp(1j * cmath.pi / 3)
MOTIONS = {
    "vertical": lambda z: -z.conjugate(),
    "horizontal": lambda z: z.conjugate(),
    "half": lambda z: -z,
    "third": lambda z: z * SIXTH**2,
    "sixth": lambda z: z * SIXTH,
    "quarter": lambda z: z * 1j,
    "mirror-30": lambda z: z.conjugate() * SIXTH,
    "mirror-45": lambda z: z.conjugate() * 1j,
    "mirror-60": lambda z: z.conjugate() * SIXTH**2,
}


class Plain:
    """`free` names the ways that edges face, and `frame` is the region before it was cut."""

    def __init__(self, region, free="", frame=None):
        self.region, self.cells = region, set(region)
        self.is_square = isinstance(region, Cells)
        self.first = min(self.cells, key=lambda cell: cell[::-1])
        outline = set(frame or region)
        self.places = {
            self.tile(cell, other)
            for cell in self.cells
            for facing, other, _, _ in self.sides(cell)
            if other in self.cells or (facing in free.split(",") and other not in outline)
        }
        self.tilings = list(self._listed(frozenset(self.cells)))

    def sides(self, cell):
        """Anticlockwise: the way that each faces, the cell beyond it, its start and its end."""
        x, y = cell
        if self.is_square:
            names, corners = "S E N W", [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]
            beyond = [(x, y - 1), (x + 1, y), (x, y + 1), (x - 1, y)]
        elif (x + y) % 2:
            names, corners = "S NE NW", [(x - 1, y), (x + 1, y), (x, y + 1)]
            beyond = [(x, y - 1), (x + 1, y), (x - 1, y)]
        else:
            names, corners = "SE N SW", [(x, y), (x + 1, y + 1), (x - 1, y + 1)]
            beyond = [(x + 1, y), (x, y + 1), (x - 1, y)]
        return zip(names.split(), beyond, corners, corners[1:] + corners[:1], strict=True)

    def is_black(self, cell):
        return sum(cell) % 2 == (sum(self.first) % 2 if self.is_square else 1)

    def tile(self, one, other):
        is_first = one < other if self.is_square else self.is_black(one)
        return (*one, *other) if is_first else (*other, *one)

    def _listed(self, left):
        if not left:
            yield frozenset()
            return
        cell = min(left, key=lambda cell: cell[::-1])
        for _, other, _, _ in self.sides(cell):
            tile = self.tile(cell, other)
            is_taken = other in self.cells and other not in left
            if tile in self.places and not is_taken and self.region.weights.get(tile, 1):
                yield from (rest | {tile} for rest in self._listed(left - {cell, other}))

    def heights(self, tiling):
        """For a connected region. They are 0 at the first point of the fixed boundary."""
        rises, fixed = {}, []
        for cell in self.cells:
            for _, other, start, end in self.sides(cell):
                tile = self.tile(cell, other)
                rise = 1 - (4 if self.is_square else 3) * (tile in tiling)
                rise = rise if self.is_black(cell) else -rise
                rises.setdefault(start, {})[end], rises.setdefault(end, {})[start] = rise, -rise
                fixed += [] if tile in self.places else [start, end]
        queue = [min(fixed, key=lambda point: point[::-1])]
        heights = {queue[0]: 0}
        for point in queue:
            for other, rise in rises[point].items():
                queue += [] if other in heights else [other]
                assert heights.setdefault(other, heights[point] + rise) == heights[point] + rise
        return heights

    def volumes(self, in_holes=()):
        """`in_holes` has, for each lattice point inside a hole, a point on that hole's rim."""
        sums = {}
        for tiling in self.tilings:
            heights = self.heights(tiling)
            sums[tiling] = sum(heights.values()) + sum(heights[point] for point in in_holes)
        lowest = min(sums.values())
        return {t: (total - lowest) // (4 if self.is_square else 3) for t, total in sums.items()}

    def images(self, symmetry):
        """Where a symmetry takes each place. A tile is known by its centre."""
        row = 1 if self.is_square else math.sqrt(3)
        at = {
            place: complex(place[0] + place[2], (place[1] + place[3]) * row)
            for place in self.places
        }
        middle = sum(at.values()) / len(at)
        moved = {place: MOTIONS[symmetry](z - middle) + middle for place, z in at.items()}
        return {place: next(o for o in at if abs(at[o] - moved[place]) < 1e-9) for place in at}

    def weights(self, symmetry="", q=1, fixed=(), in_holes=()):
        """Of each tiling that meets the conditions."""
        kept = [tiling for tiling in self.tilings if tiling.issuperset(fixed)]
        for name in filter(None, symmetry.split(",")):
            images = self.images(name)
            kept = [tiling for tiling in kept if all(images[tile] in tiling for tile in tiling)]
        volumes = Counter() if q == 1 else self.volumes(in_holes)
        return {
            tiling: q ** volumes[tiling] * math.prod(self.region.weights.get(t, 1) for t in tiling)
            for tiling in kept
        }

    def chances(self, weights):
        shares = Counter()
        for tiling, weight in weights.items():
            shares.update(dict.fromkeys(tiling, weight))
        return {place: Fraction(shares[place], sum(weights.values())) for place in self.places}
