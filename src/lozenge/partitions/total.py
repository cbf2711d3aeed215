"""The plane partitions of n, in no box."""

import math
from collections.abc import Iterator

from flint import fmpz, fmpz_poly

from lozenge.algebra.numbers.exact import Integer
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost, forcing, length
from lozenge.partitions.classes import CLASSES, SymmetryClass, class_name
from lozenge.partitions.partition import PlanePartition

Cell = tuple[int, int, int]


def _class_without_box(symmetry: str | None) -> str:
    name = class_name(symmetry)
    if CLASSES[name].complements:
        raise LozengeError(
            f"{name} takes a complement, which needs a box; use PP, SPP, CSPP or TSPP"
        )
    return name


def _coefficient(sigma: list[fmpz]) -> int:
    """p(n) for the last n in `sigma`, from the recurrence n p(n) = sum of sigma(k) p(n - k).

    It divides and conquers: one polynomial product adds the terms of a first half to the second.
    """
    p = [fmpz(1)] + [fmpz(0)] * (len(sigma) - 1)

    def settle(low: int, high: int) -> None:
        if high - low == 1:
            p[low] //= max(low, 1)
            return
        middle = (low + high) // 2
        settle(low, middle)
        gained = fmpz_poly(p[low:middle]).mul_low(fmpz_poly(sigma[: high - low]), high - low)
        for i in range(middle, high):
            p[i] += gained[i - low]
        settle(middle, high)

    settle(0, len(sigma))
    return Integer(p[-1])


def _by_product(n: int, symmetry: SymmetryClass) -> int:
    """The n-cube holds them all. Its series is a product of powers of 1 - q^d."""
    sigma = [0] * (n + 1)
    degrees, exponents = symmetry.product(n, n, n).collect()
    for d, exponent in zip(degrees.tolist(), exponents.tolist(), strict=True):
        for k in range(d, n + 1, d):
            sigma[k] -= d * exponent
    return _coefficient(list(map(fmpz, sigma)))


def _stacks(n: int, symmetry: SymmetryClass) -> Iterator[set[Cell]]:
    """Each set of n cells that is closed downward and under the motions. The one set is reused.

    Orbits are added one at a time. One that was passed over stays out, so no set comes twice.
    """
    full: set[Cell] = set()

    def orbit(cell: Cell) -> frozenset[Cell]:
        return frozenset(
            (cell[i], cell[j], cell[k]) for i, j, k in (m.order for m in symmetry.group)
        )

    def stepped(cell: Cell, by: int) -> list[Cell]:
        i, j, k = cell
        return [near for near in ((i + by, j, k), (i, j + by, k), (i, j, k + by)) if min(near) >= 0]

    if not n:
        yield full
    # Each orbit that was added, with the orbits that are still to be tried after it.
    trail = [(frozenset[Cell](), [orbit((0, 0, 0))])]
    while trail:
        added, untried = trail[-1]
        if not untried:
            full -= added
            trail.pop()
            continue
        cells = untried.pop()
        if len(full) + len(cells) > n:
            continue
        full |= cells
        if len(full) == n:
            trail.append((cells, []))
            yield full
        else:
            supported = (c for c in stepped(min(cells), 1) if full.issuperset(stepped(c, -1)))
            trail.append((cells, [*untried, *dict.fromkeys(map(orbit, supported))]))


def plane_partitions(n: int, symmetry: str | None = None) -> Iterator[PlanePartition]:
    """The plane partitions of n, lazily, each in its smallest box: all, or SPP, CSPP or TSPP.

    >>> sorted(p.rows for p in plane_partitions(4, "SPP"))
    [((1, 1), (1, 1)), ((2, 1), (1, 0)), ((4,),)]
    """

    def partition(cells: set[Cell]) -> PlanePartition:
        a, b = (max((cell[axis] + 1 for cell in cells), default=0) for axis in (0, 1))
        rows = [[0] * b for _ in range(a)]
        for i, j, _ in cells:
            rows[i][j] += 1
        return PlanePartition(rows)

    return map(partition, _stacks(length(n, "n"), CLASSES[_class_without_box(symmetry)]))


def count_plane_partitions(n: int, symmetry: str | None = None, *, force: bool = False) -> int:
    """The number of plane partitions of n, in no box: all, or those of SPP, CSPP or TSPP.

    TSPP has no product by volume, and is listed.

    >>> [count_plane_partitions(n) for n in range(9)]
    [1, 1, 3, 6, 13, 24, 48, 86, 160]
    """
    n, name = length(n, "n"), _class_without_box(symmetry)
    with forcing(force):
        if name == "TSPP":
            # A sixth of the cubes decide it, so it has the sixth root of exp(2 n^(2/3)) members.
            members = math.exp(min(0.36 * n ** (2 / 3) + 2.5, 99))
            Cost(1e-5 * members).check("listing TSPP", "use a smaller n")
            return Integer(sum(1 for _ in _stacks(n, CLASSES[name])))
        size = 3 * n ** (5 / 3)
        Cost(2e-7 * size, 3 * size).check("this count", "use a smaller n")
    return _by_product(n, CLASSES[name]) if n else Integer(1)
