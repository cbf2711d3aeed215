"""The symmetric tilings of a plain hexagon, which are the symmetry classes of plane partitions.

A mirror along a lattice line transposes a plane partition, and one across lattice lines also takes
its complement. A third of a turn permutes its axes, and half a turn takes its complement.
"""

from collections.abc import Sequence

from lozenge.algebra.numbers.factored import ZERO, Factored
from lozenge.atlas.hexagons import box_classes as classes
from lozenge.lattice.lattice import Motion
from lozenge.lattice.region import fences_of
from lozenge.lattice.triangular.geometry import TRIANGLES
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region

_CLASSES = {
    # Whether the group has: a third of a turn, a half, a mirror along lattice lines, one across.
    (False, False, True, False): classes.symmetric,
    (True, False, False, False): classes.cyclically_symmetric,
    (True, False, True, False): classes.totally_symmetric,
    (False, True, False, False): classes.self_complementary,
    (False, False, False, True): classes.transpose_complementary,
    (False, True, True, True): classes.symmetric_self_complementary,
    (True, False, False, True): classes.cyclically_symmetric_transpose_complementary,
    (True, True, False, False): classes.cyclically_symmetric_self_complementary,
    (True, True, True, True): classes.totally_symmetric_self_complementary,
}


def _generated(motions: list[Motion]) -> list[Motion]:
    group = [(0, False)]
    for sixths, mirror in group:
        for more, flip in motions:
            after = ((more + (-sixths if flip else sixths)) % 6, mirror != flip)
            if after not in group:
                group.append(after)
    return group


def symmetric_tilings(region: Region, symmetries: Sequence[str]) -> tuple[Factored, str] | None:
    """Their number and their class, if the region, which has the symmetries, is a hexagon."""
    outline, _ = Outline.around(fences_of(region))
    if region.weights or outline.excess or outline.area != len(region) or 0 in outline.abc:
        return None
    group = _generated([TRIANGLES.symmetries[name] for name in symmetries])
    mirrors = [sixths for sixths, mirror in group if mirror]
    along, across = (any(sixths % 2 == parity for sixths in mirrors) for parity in (1, 0))
    half = (3, False) in group
    formula = _CLASSES[(2, False) in group, half, along, across]
    a, b, c = outline.abc
    if mirrors:  # the side that the mirror keeps goes last
        a, b, c = ((b, c, a), (a, b, c), (c, a, b))[mirrors[0] % 3]
    name = f"{formula.__name__.replace('_', ' ')} plane partitions in a box {a} x {b} x {c}"
    if (across and c % 2) or (half and a * b * c % 2):
        return ZERO, name
    return formula(a, b, c).factored(), name
