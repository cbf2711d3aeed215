"""`sample`: exactly distributed random tilings of any region, and the choice of algorithm."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Unpack, overload

from lozenge.algebra.numbers.exact import RationalLike
from lozenge.base.errors import choice, integer
from lozenge.base.limits import forcing
from lozenge.base.progress import Step, progress_bar
from lozenge.counting.question import Names, Places, Question, TilingOptions, asked
from lozenge.graphs.matching import Matching
from lozenge.graphs.planar import NetworkXGraph, PlanarGraph
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.subjects import TileableLike, Tiled
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.tiling import Tiling
from lozenge.sampling.batches import check_number
from lozenge.sampling.hole_height import at_height
from lozenge.sampling.lozenges.sampler import lozenge_sampler
from lozenge.sampling.matchings import matching_sampler
from lozenge.sampling.randomness import Seed, Source, root_seed
from lozenge.sampling.sampler import CURE, WORK, Sampler
from lozenge.statistics.heights import HoleHeight

METHODS = ("auto", "shuffling", "coupling", "determinantal")


class SampleOptions(TilingOptions, total=False):
    seed: Seed
    q: RationalLike
    method: str
    fixed: Places | None
    height: int | None
    hole: Sequence[int] | None
    force: bool
    progress: bool


def _sampler(question: Question, method: str) -> Sampler:
    if question.hole and question.region is not None:
        hole = HoleHeight(replace(question, hole=None), question.region, question.hole.cell)
        return at_height(hole, question.hole.height, partial(_sampler, method=method))
    if question.for_paths is not None:
        return lozenge_sampler(question, question.for_paths, method)
    return matching_sampler(question, method)


def samples(question: Question, n: int, seed: Seed, method: str, progress: bool) -> Iterator[Tiled]:
    """The tilings of `sample`, one at a time."""
    n, method = integer(n, "n", 0), choice(method, METHODS, "method")
    check_number(n, len(question.subject) // 2)
    sampler = _sampler(question, method)
    sampler.cost.check(WORK, CURE)
    draw, root = sampler.prepare(), root_seed(seed)
    with progress_bar(progress, "sampling") as step:
        for index in range(n):
            which = f"{index + 1} of {n}: " if n > 1 else ""
            origin = {"seed": root, "index": index, "method": sampler.method, **question.recorded}
            yield draw(Source.of_sample(root, index), partial(_prefixed, step, which), origin)


def _prefixed(step: Step, prefix: str, status: str) -> None:
    step(prefix + status)


_Graph = PlanarGraph | NetworkXGraph


@overload
def sample(region: Region, n: None = None, **options: Unpack[SampleOptions]) -> Tiling: ...
@overload
def sample(region: Region, n: int, **options: Unpack[SampleOptions]) -> list[Tiling]: ...
@overload
def sample(region: Cells, n: None = None, **options: Unpack[SampleOptions]) -> DominoTiling: ...
@overload
def sample(region: Cells, n: int, **options: Unpack[SampleOptions]) -> list[DominoTiling]: ...
@overload
def sample(region: _Graph, n: None = None, **options: Unpack[SampleOptions]) -> Matching: ...
@overload
def sample(region: _Graph, n: int, **options: Unpack[SampleOptions]) -> list[Matching]: ...
def sample(
    region: TileableLike,
    n: int | None = None,
    *,
    seed: Seed = None,
    q: RationalLike = 1,
    method: str = "auto",
    symmetry: Names = None,
    free: Names = None,
    fixed: Places | None = None,
    height: int | None = None,
    hole: Sequence[int] | None = None,
    force: bool = False,
    progress: bool = False,
) -> Tiled | Sequence[Tiled]:
    """A random tiling, or a list of n, each with probability exactly proportional to its weight.

    Holes, islands and weights are all allowed. Squares give a DominoTiling, and a graph a Matching.
    `q`, a positive rational, multiplies the weight by q to the volume. `seed` is an int or a NumPy
    Generator. `method` is "auto", "shuffling" (plain hexagons and Aztec diamonds), "coupling" (from
    the past, after drawing the heights of any holes) or "determinantal" (in a time that does not
    depend on chance). `symmetry` and `free` are as for `count`. Every sample has the tiles
    `fixed`, and a hole at `height`, as `hole_heights` counts it. The conditions may be mixed.

    >>> len(set(sample(cored(2, 2, 1), 1000, seed=1)))
    54
    """
    with forcing(force):
        question = asked(region, symmetry, free, q=q, fixed=fixed, height=height, hole=hole)
        drawn = list(samples(question, 1 if n is None else n, seed, method, progress))
    return drawn[0] if n is None else drawn
