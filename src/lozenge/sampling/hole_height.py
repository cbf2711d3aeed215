"""Random tilings that have a hole at a given height."""

import itertools
import math
from collections.abc import Callable
from fractions import Fraction
from typing import cast

import numpy as np

from lozenge.algebra.numbers.exact import Exact
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost
from lozenge.base.progress import Step
from lozenge.counting.question import Question
from lozenge.lattice.subjects import Tiled, from_kinds
from lozenge.lattice.tiling import LatticeTiling, Origin, kinds_of
from lozenge.sampling.randomness import Source
from lozenge.sampling.sampler import Draw, Sampler
from lozenge.statistics.heights import HoleHeight


def _likely_tilt(chances: list[Exact], height: int) -> tuple[Fraction, float]:
    """The mildest power of 2 that, as a weight on each step of height, makes this height common.

    Also how common. The choice affects only the time: the tilings of one height share the factor.
    """
    heights = np.array([h for h, p in enumerate(chances) if p])
    logs = np.array([math.log2(p.numerator) - math.log2(p.denominator) for p in chances if p])
    reach = int(np.abs(np.diff(logs)).max(initial=0)) + 2
    powers = np.array(sorted(range(-reach, reach + 1), key=abs))
    totals = np.logaddexp2.reduce(logs + powers[:, None] * (heights - height), axis=1)
    shares = np.exp2(logs[heights == height] - totals)
    chosen = int(np.argmax(shares >= shares.max() / 4))
    return Fraction(2) ** int(powers[chosen]), float(shares[chosen])


def at_height(hole: HoleHeight, height: int, sampler_for: Callable[[Question], Sampler]) -> Sampler:
    """Whole exact samples are drawn until one has the height."""
    if not 0 <= height <= hole.highest:
        raise LozengeError(f"the hole has no height {height}; choose from 0 to {hole.highest}")
    chances = hole.distribution()
    if not chances[height]:
        others = ", ".join(str(h) for h, p in enumerate(chances) if p)
        raise LozengeError(
            f"with the other conditions the hole has no height {height}; choose from {others}"
        )
    tilt, share = _likely_tilt(chances, height)
    sampler = sampler_for(hole.tilted(tilt))

    def prepare() -> Draw:
        draw = sampler.prepare()

        def until_right(source: Source, step: Step, origin: Origin) -> Tiled:
            for attempt in itertools.count():
                tiling = draw(source.under(f"try {attempt}"), step, origin)
                kinds = kinds_of(cast(LatticeTiling, tiling))
                if hole.of(kinds) == height:
                    break
            return from_kinds(hole.region, kinds, origin)  # in the region without the tilt

        return until_right

    return Sampler(sampler.method, Cost(sampler.cost.seconds / share, sampler.cost.memory), prepare)
