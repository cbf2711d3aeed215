"""The probability that a random tiling, drawn in proportion to its weight, has given tiles."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Literal, Unpack, overload

from lozenge.algebra.numbers.exact import Exact, RationalLike
from lozenge.base.limits import Cost, forcing
from lozenge.base.progress import progress_bar
from lozenge.counting.matchings.reduction import tileable_reduction
from lozenge.counting.methods import plan
from lozenge.counting.question import Names, Places, Question, TilingOptions, asked
from lozenge.counting.quotient import QuotientPlan, ZeroQuotient
from lozenge.counting.support import reason_for_none
from lozenge.graphs.planar import Edge, NetworkXGraph, PlanarGraph
from lozenge.lattice.coordinates import Tile
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.subjects import TileableLike
from lozenge.lattice.triangular.region import Region
from lozenge.statistics.path_probability import DECIMALS, Chance, by_paths


class ProbabilityOptions(TilingOptions, total=False):
    q: RationalLike
    fixed: Places | None
    force: bool
    progress: bool


def joint_probability(question: Question, places: object) -> Exact:
    """That a tiling which meets the conditions has these tiles too."""
    with_them = question.with_fixed(places)
    try:
        return QuotientPlan([(plan(question), -1), (plan(with_them), 1)]).value()
    except ZeroQuotient:
        raise question.no_tiling(reason_for_none(question)) from None


def probability(
    region: TileableLike,
    lozenges: Places,
    *,
    q: RationalLike = 1,
    symmetry: Names = None,
    free: Names = None,
    fixed: Places | None = None,
    force: bool = False,
) -> Exact:
    """The exact probability that a lozenge (x, y, x2, y2), or all of several, occur.

    For squares they are dominoes (x, y, x2, y2), and for a graph edges (u, v). The tiling is drawn
    as `sample` draws it, with the same `q`, `symmetry`, `free` and `fixed`.

    >>> probability(hexagon(4, 3, 3), (4, 3, 4, 2))
    Fraction(1, 3)
    >>> probability(aztec(1), (-1, -1, 0, -1), q=2)
    Fraction(1, 3)
    """
    with forcing(force):
        return joint_probability(asked(region, symmetry, free, q=q, fixed=fixed), lozenges)


def decimal_text(chance: Exact | float) -> str:
    """A probability rounded to DECIMALS places."""
    units, rest = divmod(round(Fraction(chance) * 10**DECIMALS), 10**DECIMALS)
    return f"{units}.{rest:0{DECIMALS}}"


def _by_matchings(question: Question, decimals: bool) -> Mapping[Edge, Chance]:
    work = "finding all probabilities"
    reduction = tileable_reduction(question, work)
    # Inverting costs three more counts. Then each edge has a fraction to reduce.
    counting, bits, edges = reduction.cost, reduction.dimers.bits, len(reduction.graph.ends)
    seconds = 4 * counting.seconds + edges * (1e-5 + 1e-8 * bits + 3e-12 * bits**2)
    cost = Cost(seconds, counting.memory + 3 * edges * bits)
    noun = "graph" if question.region is None else "region"
    cost.check(work, f"ask about a few {question.tiles_noun} only, or use a smaller {noun}")
    chances = reduction.probabilities()
    return {edge: float(decimal_text(p)) for edge, p in chances.items()} if decimals else chances


def all_probabilities(
    question: Question, decimals: bool, progress: bool = False
) -> Mapping[Edge, Chance] | Mapping[Tile, Chance]:
    if question.for_paths is None:
        return _by_matchings(question, decimals)
    with progress_bar(progress, "probabilities") as step:
        found = by_paths(question, question.for_paths, decimals, step)
    if found is None:
        raise question.no_tiling(reason_for_none(question))
    return found


@overload
def probabilities(
    region: Region | Cells,
    *,
    decimals: Literal[False] = False,
    **options: Unpack[ProbabilityOptions],
) -> dict[Tile, Exact]: ...
@overload
def probabilities(
    region: Region | Cells, *, decimals: bool, **options: Unpack[ProbabilityOptions]
) -> dict[Tile, Exact | float]: ...
@overload
def probabilities(
    region: PlanarGraph | NetworkXGraph,
    *,
    decimals: Literal[False] = False,
    **options: Unpack[ProbabilityOptions],
) -> dict[Edge, Exact]: ...
@overload
def probabilities(
    region: PlanarGraph | NetworkXGraph, *, decimals: bool, **options: Unpack[ProbabilityOptions]
) -> dict[Edge, Exact | float]: ...
def probabilities(
    region: TileableLike,
    *,
    decimals: bool = False,
    q: RationalLike = 1,
    symmetry: Names = None,
    free: Names = None,
    fixed: Places | None = None,
    force: bool = False,
    progress: bool = False,
) -> Mapping[Edge, Chance] | Mapping[Tile, Chance]:
    """The probability of every lozenge position, domino or edge, from one matrix inverse.

    They are exact; or with `decimals`, which is much faster for lozenges, floats that are
    rounded to 15 places and certified to lie within 1e-15 of the truth. `q`, `symmetry`, `free`
    and `fixed` are as for `sample`. The positions across a free side are included.

    >>> sorted(set(probabilities(hexagon(1, 1, 2)).values()))
    [Fraction(1, 3), Fraction(2, 3)]
    """
    with forcing(force):
        question = asked(region, symmetry, free, q=q, fixed=fixed)
        return all_probabilities(question, decimals, progress)
