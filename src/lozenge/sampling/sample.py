"""`sample`: exactly distributed random tilings of any region, and the choice of algorithm."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from lozenge.algebra.numbers.exact import exact, rational
from lozenge.base.errors import LozengeError, choice, integer
from lozenge.base.progress import progress_bar
from lozenge.counting.question import Countable, Names, all_lozenge_tilings, as_question, asked
from lozenge.lattice.subjects import from_kinds
from lozenge.lattice.topology import pieces
from lozenge.lattice.triangular.matching import no_tiling, split_cost
from lozenge.lattice.triangular.region import Region, as_region
from lozenge.lattice.volume import require_volume
from lozenge.sampling.batches import check_number
from lozenge.sampling.lozenges.conditioned import Given
from lozenge.sampling.lozenges.routes import (
    CURE,
    Route,
    by_shuffling,
    choose,
    combined,
    least_cost,
    outruns_coupling,
)
from lozenge.sampling.matchings import Draw, matching_sampler
from lozenge.sampling.randomness import Seed, Source, root_seed

METHODS = ("auto", "shuffling", "coupling", "determinantal")
_NAMES = ("shuffling", "cuts", "coupling", "determinantal")


def _route(region: Region, q: Fraction, method: str, force: bool) -> Route:
    if as_region(region).imbalance:
        raise no_tiling(region)
    route = by_shuffling(region, q) if method in ("auto", "shuffling") else None
    if route and (q == 1 or method == "shuffling" or outruns_coupling(region, q, route)):
        return route
    if method == "shuffling":
        raise LozengeError("shuffling is for hexagons with no holes or weights; use method auto")
    if split_cost(region).seconds > 0.5:
        least_cost(region, q, method).check("sampling this region", CURE, force)
    parts = []
    for piece in pieces(region):
        chosen = choose(piece, q, method)
        if chosen is None:
            raise no_tiling(region)
        parts.append((piece, chosen))
    if q != 1:
        require_volume(region)
    return combined(region, parts)


def _lozenge_sampler(
    region: Region, q: Fraction, method: str, force: bool, given: Given | None
) -> tuple[str, Draw]:
    router = partial(_route, q=q, method=method, force=force)
    route = given.route(region, router, force) if given else router(region)
    route.cost.check("sampling this region", CURE, force)
    kinds = route.prepare()
    used = "+".join(name for name in _NAMES if name in route.methods) or "forced"
    return used, lambda source, step, origin: from_kinds(region, kinds(source, step), origin)


def samples(
    subject: Countable,
    n: int,
    seed: Seed,
    q: Any,
    method: str,
    force: bool,
    progress: bool,
    given: Given | None = None,
) -> Iterator[Any]:
    """The tilings of `sample`, one at a time."""
    n, q, method = integer(n, "n", 0), rational(q, "q"), choice(method, METHODS, "method")
    if q <= 0:
        raise LozengeError(f"q must be above 0, not {exact(q)}")
    question = as_question(subject)
    check_number(n, len(question.subject) // 2, force)
    if given and given.height is not None and q != 1:
        raise LozengeError("q and a fixed height do not go together; give one")
    if isinstance(subject, Region) or q != 1 or given:
        region = all_lozenge_tilings(subject, "fixing a part" if given else "q")
        used, draw = _lozenge_sampler(region, q, method, force, given)
    else:
        used, draw = matching_sampler(question, method, force)
    conditions = question.conditions if q == 1 else {"q": str(exact(q))}
    root = root_seed(seed)
    with progress_bar(progress, "sampling") as step:
        for index in range(n):
            which = f"{index + 1} of {n}: " if n > 1 else ""
            origin = {"seed": root, "index": index, "method": used, **conditions}
            yield draw(Source.of_sample(root, index), lambda status: step(which + status), origin)  # noqa: B023


def sample(
    region: Any,
    n: int | None = None,
    *,
    seed: Seed = None,
    q: Any = 1,
    method: str = "auto",
    symmetry: Names = None,
    free: Names = None,
    fixed: Iterable[Sequence[int]] | None = None,
    height: int | None = None,
    hole: Sequence[int] | None = None,
    force: bool = False,
    progress: bool = False,
) -> Any:
    """A random tiling, or a list of n, each with probability exactly proportional to its weight.

    Holes, islands and weights are all allowed. Squares give a DominoTiling, and a graph a Matching.
    `q`, a positive rational, multiplies the weight by q to the volume. `seed` is an int or a NumPy
    Generator. `method` is "auto", "shuffling" (plain hexagons and Aztec diamonds), "coupling" (from
    the past, after drawing the heights of any holes) or "determinantal" (in a time that does not
    depend on chance). `symmetry` and `free` are as for `count`. Every sample has the lozenges
    `fixed`; or has a hole at `height`, as `hole_heights` counts it.

    >>> len(set(sample(cored(2, 2, 1), 1000, seed=1)))
    54
    """
    subject, given = asked(region, symmetry, free), Given(fixed, height, hole)
    drawn = list(samples(subject, 1 if n is None else n, seed, q, method, force, progress, given))
    return drawn[0] if n is None else drawn
