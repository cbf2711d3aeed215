"""Listing every tiling."""

from collections.abc import Iterator
from typing import Unpack, overload

from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.counting.matchings.reduction import Reduction
from lozenge.counting.question import Names, Question, TilingOptions, asked
from lozenge.graphs.matching import Matching
from lozenge.graphs.planar import NetworkXGraph, PlanarGraph
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.subjects import TileableLike, Tiled
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.tiling import Tiling


@overload
def tilings(region: Region, **options: Unpack[TilingOptions]) -> Iterator[Tiling]: ...
@overload
def tilings(region: Cells, **options: Unpack[TilingOptions]) -> Iterator[DominoTiling]: ...
@overload
def tilings(
    region: PlanarGraph | NetworkXGraph, **options: Unpack[TilingOptions]
) -> Iterator[Matching]: ...
def tilings(region: TileableLike, *, symmetry: Names = None, free: Names = None) -> Iterator[Tiled]:
    """Every Tiling, DominoTiling or Matching, lazily and once each. Weight 0 is never used.

    They come in no fixed order.

    >>> len(set(tilings(cored(2, 2, 1)))), len(set(tilings(cored(2, 2, 1), symmetry="third")))
    (54, 6)
    """
    reduction = Reduction(asked(region, symmetry, free))
    return (reduction.tiled(orbits, {}) for orbits in reduction.dimers.listed())


def count_by_enumeration(region: Region) -> Exact:
    reduction = Reduction(Question(region))
    matchings = reduction.dimers.listed()
    if not region.weights:
        return exact(sum(1 for _ in matchings))
    return exact(sum(map(reduction.graph.weight_of, matchings)))
