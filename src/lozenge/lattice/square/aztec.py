"""Aztec diamonds and Aztec rectangles."""

from typing import overload

import numpy as np

from lozenge.base.errors import LozengeError
from lozenge.base.limits import length
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Cell
from lozenge.lattice.region import LatticeRegion, fences_of, shifted
from lozenge.lattice.square.cells import Cells, outlined


@overload
def aztec(n: int) -> Cells: ...
@overload
def aztec(m: int, n: int, /) -> Cells: ...
@overload
def aztec(*, m: int, n: int) -> Cells: ...
def aztec(n: int, *second: int, m: int | None = None) -> Cells:
    """The Aztec diamond aztec(n), or the Aztec rectangle aztec(m, n).

    The diamond of order n is centred on the origin, and has rows of 2, 4, ..., 2n, 2n, ..., 2.
    The rectangle has n cells along its NE and SW sides, and m along the other two. Its NW side is
    that of aztec(m).

    >>> [count(aztec(n)) for n in range(5)]
    [1, 2, 8, 64, 1024]
    >>> len(aztec(2, 3)), aztec(3, 3) == aztec(3)
    (17, True)
    """
    if len(second) + (m is not None) > 1:
        raise LozengeError("aztec takes one number or two; write aztec(n) or aztec(m, n)")
    if second:  # a lone number is called n, so the first of two arrives under that name
        m, n = n, second[0]
    n = length(n, "n")
    m = n if m is None else length(m, "m")
    y = np.arange(-n, m)
    first, last = np.maximum(-m - 1 - y, y - m), np.minimum(m - 1 - y, 2 * n - m + y)
    return outlined(runs.from_rows(y, first, last), f"aztec({n})" if m == n else f"aztec({m},{n})")


def aztec_around(region: LatticeRegion) -> tuple[int, Cell]:
    """The order and the centre that the region has, if it is an Aztec diamond."""
    low, high = runs.box(fences_of(region))
    x, y = ((low + high) // 2).tolist()
    return int(high[1] - low[1]) // 2, (x, y)


def aztec_order(subject: object) -> int | None:
    """None unless it is an Aztec diamond with no weights."""
    if not isinstance(subject, Cells):
        return None
    n, centre = aztec_around(subject)
    is_diamond = len(subject) == 2 * n * (n + 1) and subject == shifted(aztec(n), *centre)
    return n if is_diamond else None
