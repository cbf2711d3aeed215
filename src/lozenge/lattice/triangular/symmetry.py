"""Mirror axes of the paper's kind: those that cross a family of lattice lines at right angles."""

from lozenge.lattice import runs
from lozenge.lattice.region import fences_of, shifted, turned
from lozenge.lattice.triangular.region import Region


def vertical_axis(region: Region) -> int | None:
    """The x of the region's vertical axis of symmetry, weights included, if it has one."""
    if not region:
        return 0
    _, first, last = runs.to_rows(fences_of(region))
    twice = int(first.min() + last.max())
    symmetric = twice % 2 == 0 and shifted(region.reflected(), twice, 0) == region
    return twice // 2 if symmetric else None


def mirror_axis(region: Region) -> tuple[int, int] | None:
    """The sixths of a turn that give the region a vertical axis, and then that axis's x."""
    for sixths in range(3):
        if (axis := vertical_axis(turned(region, sixths))) is not None:
            return sixths, axis
    return None
