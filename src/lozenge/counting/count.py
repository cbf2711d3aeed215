"""The number of tilings of any region, or matchings of a graph: whole, factored, or its log."""

from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.numbers.factored import Factored
from lozenge.base.limits import forcing
from lozenge.counting.methods import plan
from lozenge.counting.question import Names, asked
from lozenge.counting.quotient import QuotientPlan
from lozenge.lattice.subjects import TileableLike


def count(
    region: TileableLike,
    method: str = "auto",
    *,
    symmetry: Names = None,
    free: Names = None,
    up_to_symmetry: bool = False,
    force: bool = False,
) -> Exact:
    """The number of tilings, or their total weight: an int or a Fraction, exactly.

    `region` is a region of triangles or of squares, a PlanarGraph or a NetworkX graph. `method` is
    "auto", "formula", "paths", "defects", "kasteleyn", "factorization", "recurrence" or
    "enumerate". One that does not apply raises an error. `force` lifts the limits on cost.

    `symmetry` keeps the tilings that are fixed by "vertical", "horizontal", "half", "third" or
    "sixth", or by several. `free` names sides, such as "N", across which tiles may stick out.
    `up_to_symmetry` counts classes of tilings under the region's own symmetries.

    >>> figure = H(7, 8, 3, l=[2, 4], q=[3, 5])
    >>> count(figure, "formula"), count(figure, "paths")
    (230460612503666688, 230460612503666688)
    >>> count(hexagon(4), symmetry="sixth,vertical"), count(hexagon(3), up_to_symmetry=True)
    (2, 113)
    """
    with forcing(force):
        return plan(asked(region, symmetry, free, up_to_symmetry), method).value()


def factored(
    region: TileableLike,
    method: str = "auto",
    *,
    symmetry: Names = None,
    free: Names = None,
    up_to_symmetry: bool = False,
    force: bool = False,
) -> Factored:
    """The count as powers of primes. With a product formula the number is never built.

    A determinant is factored with bounded effort; see `Factored.unfactored`.

    >>> factored(cored(2, 2, 1))
    2 * 3^3
    """
    with forcing(force):
        return plan(asked(region, symmetry, free, up_to_symmetry), method).factored()


def log_count(
    region: TileableLike,
    method: str = "auto",
    *,
    symmetry: Names = None,
    free: Names = None,
    up_to_symmetry: bool = False,
    force: bool = False,
) -> float:
    """The natural logarithm of the count, to 15 significant digits that are all certain.

    >>> log_count(hexagon(1000, 1000, 1000))
    784871.556315166
    """
    with forcing(force):
        return float(plan(asked(region, symmetry, free, up_to_symmetry), method).log())


def count_ratio(
    top: TileableLike, bottom: TileableLike, method: str = "auto", *, force: bool = False
) -> Exact:
    """count(top) / count(bottom), exactly. For hexagons with few defects neither is built.

    >>> count_ratio(hexagon(2) - centred(hexagon(1)), hexagon(2))
    Fraction(1, 10)
    """
    with forcing(force):
        powers = [(plan(asked(top), method), 1), (plan(asked(bottom), method), -1)]
        return QuotientPlan(powers).value()
