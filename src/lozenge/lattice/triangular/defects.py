"""A region as a whole hexagon with a few defects: triangles taken out, and lozenges reweighted."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.limits import MAX_SIDE
from lozenge.lattice import runs
from lozenge.lattice.coordinates import pack, unpack
from lozenge.lattice.region import fences_of, shifted, turned
from lozenge.lattice.topology import pieces
from lozenge.lattice.triangular.geometry import (
    CROSSED_SIDES,
    DIRECTIONS,
    KINDS,
    STEPS,
    TRIANGLES,
    Lozenge,
    points_up,
)
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region, from_fences

_MOST_WEIGHTS = 1000


@dataclass(frozen=True)
class Defects:
    """The region's tilings are those of hexagon(a,b,c) less `taken`, but for forced lozenges."""

    sides: tuple[int, int, int]
    shift: int
    """What is added to a key of the region to move it into that hexagon."""
    taken: Array
    weights: dict[Lozenge, Fraction]
    """Its weights other than 1, with the signs that make a Kasteleyn matrix of them."""

    @property
    def size(self) -> int:
        return len(self.taken) // 2 + len(self.weights)


def enclosing(region: Region) -> tuple[Outline, tuple[int, int]]:
    """A hexagon with equal opposite sides around it: the smallest one, with one side pushed out."""
    outline, (x, y) = Outline.around(fences_of(region))
    base, southeast, northeast, top, _, _ = outline.sides
    k = outline.excess
    if k >= 0:
        return Outline.of_sides(top, southeast + k, northeast), (x + k, y - k)
    return Outline.of_sides(base, southeast, northeast - k), (x, y)


def _standing_for(gap: Array, region: Array) -> Array:
    """A few triangles of a gap, such that without them the rest of it is forced.

    Cover the gap with lozenges of one kind, and take what is left over. A path of the other two
    kinds could still run through those lozenges; so also take all by which it could enter, or else
    all by which it could leave. A large triangle needs just its base.
    """
    inside, outside = TRIANGLES.boundary(gap)
    _, kinds = TRIANGLES.sides_between(inside, outside)
    options = []
    for kind in KINDS:
        over = inside[kinds == kind]
        doors = np.setdiff1d(inside[runs.contains(region, outside)], over)
        ups, downs = doors[points_up(doors)], doors[~points_up(doors)]
        options += [
            np.concatenate([over, ups, ups + STEPS[kind]]),
            np.concatenate([over, downs, downs - STEPS[kind]]),
        ]
    return min(options, key=len)


def _rim(gap: Array) -> Array:
    """Some of the lattice points on its boundary, as keys: all, unless there are very many."""
    ups, kinds = TRIANGLES.sides_between(*TRIANGLES.boundary(gap))
    points = np.unique(ups + pack(*CROSSED_SIDES[kinds, 0].T))
    return points[:: len(points) // 64 + 1]


def _nearest(one: Array, other: Array) -> tuple[int, int, int]:
    """The fewest edges between two sets of points, and two points that are so near."""
    dx, dy = np.abs(unpack(one[:, None] - other))
    distances = np.maximum(dy, (dx + dy) // 2)
    i, j = np.unravel_index(distances.argmin(), distances.shape)
    return int(distances[i, j]), int(one[i]), int(other[j])


def _crossing(start: int, end: int) -> list[Lozenge]:
    """The lozenges that cross a shortest way between two points."""
    sides = {
        pack(*(ends[1 - i] - ends[i]).tolist()): (kind, pack(*ends[i].tolist()))
        for kind, ends in enumerate(CROSSED_SIDES)
        for i in (0, 1)
    }
    ups, kinds = [], []
    while start != end:
        dx, dy = unpack(end - start)
        step = pack(*max(DIRECTIONS, key=lambda d: d[0] * dx + 3 * d[1] * dy))
        kind, corner = sides[step]
        ups.append(start - corner)
        kinds.append(kind)
        start += step
    return TRIANGLES.tiles(np.array(ups, dtype=np.int64), np.array(kinds, dtype=np.int64))


def _cuts(odd: list[Array], hexagon: Array) -> set[Lozenge]:
    """Kasteleyn's signs change along ways that join the odd gaps in pairs, or to the outside."""
    ups, kinds = TRIANGLES.sides_between(*TRIANGLES.boundary(hexagon))
    rims, outside = list(map(_rim, odd)), ups + pack(*CROSSED_SIDES[kinds, 0].T)
    ways = [(*_nearest(rim, outside), {i}) for i, rim in enumerate(rims)]
    ways += [(*_nearest(rims[i], rims[j]), {i, j}) for i in range(len(rims)) for j in range(i)]
    flipped: set[Lozenge] = set()
    joined: set[int] = set()
    for _, start, end, gaps in sorted(ways, key=lambda way: way[0] / len(way[3])):
        if joined.isdisjoint(gaps):
            joined |= gaps
            flipped.symmetric_difference_update(_crossing(start, end))
    return flipped


def _is_far_from_a_hexagon(region: Region) -> bool:
    """Known at once, as for pieces that lie far apart. Such a region has no few defects."""
    outline, _ = Outline.around(fences_of(region))
    too_thin = outline.area > 20 * len(region) + 10_000 or 2 * max(outline.sides) > MAX_SIDE
    return too_thin or len(region.weights) > _MOST_WEIGHTS


def as_defects(region: Region, most_gaps: int) -> Defects | None:
    """For a balanced region, as it stands. None if it has too many gaps."""
    if _is_far_from_a_hexagon(region):
        return None
    outline, (x, y) = enclosing(region)
    if 0 in outline.abc:  # a parallelogram, which any larger hexagon holds
        outline = Outline.of_sides(*(side + 1 for side in outline.abc))
        x, y = x - 1, y - 1
    region, hexagon = shifted(region, -x, -y), outline.fences()
    fences = fences_of(region)
    gaps = list(map(fences_of, pieces(from_fences(runs.difference(hexagon, fences)))))
    if len(gaps) > most_gaps:
        return None
    taken = np.concatenate([runs.EMPTY, *(_standing_for(gap, fences) for gap in gaps)])
    weights = dict(region.weights)
    odd = [gap for gap in gaps if runs.size(gap) % 2]
    for place in sorted(_cuts(odd, hexagon)) if odd else ():
        if place[:2] in region and place[2:] in region:
            weights[place] = -weights.get(place, Fraction(1))
    return Defects(outline.abc, pack(-x, -y), taken, weights)


def best_defects(region: Region, most_gaps: int) -> Defects | None:
    """In the orientation with the shortest base, as the work goes with that."""
    if _is_far_from_a_hexagon(region):
        return None
    sides = Outline.around(fences_of(region))[0].sides
    sixths = min((0, 2, 4), key=lambda s: min(sides[-s % 6], sides[(3 - s) % 6]))
    return as_defects(turned(region, sixths), most_gaps)
