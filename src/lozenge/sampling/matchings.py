"""Random matchings of graphs, domino tilings, and tilings with a symmetry or a free side."""

import itertools
import math
from bisect import bisect_right

from lozenge.algebra.numbers.exact import Exact
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost
from lozenge.base.progress import Step
from lozenge.counting.matchings.reduction import tileable_reduction
from lozenge.counting.question import Question
from lozenge.graphs.methods.dissection import Choose
from lozenge.lattice.region import as_lattice_region
from lozenge.lattice.square.aztec import aztec_order
from lozenge.lattice.subjects import Tiled
from lozenge.lattice.tiling import Origin
from lozenge.sampling.randomness import Source
from lozenge.sampling.sampler import WORK, Sampler


def _chooser(source: Source) -> Choose:
    turns = itertools.count()

    def choose(amounts: list[Exact]) -> int:
        if len(amounts) == 1:
            return 0
        scale = math.lcm(*(amount.denominator for amount in amounts))
        ends = list(itertools.accumulate(int(amount * scale) for amount in amounts))
        tries = (source.under(turn).bits(ends[-1].bit_length()) for turn in turns)
        return bisect_right(ends, next(drawn for drawn in tries if drawn < ends[-1]))

    return choose


def matching_sampler(question: Question, method: str) -> Sampler:
    is_diamond = question.is_plain and aztec_order(question.subject) is not None
    if is_diamond and method in ("auto", "shuffling"):
        from lozenge.sampling.aztec import shuffling_sampler

        return shuffling_sampler(as_lattice_region(question.subject))
    if method not in ("auto", "determinantal"):
        raise LozengeError(f"{method} does not apply here; use method auto")
    reduction = tileable_reduction(question, WORK)
    # Fitted to boards of sides 30 to 100: the first separator takes about half of it.
    counting = reduction.cost
    cost = Cost(12 * counting.seconds + 2e-4 * reduction.graph.size, 4 * counting.memory)

    def draw(source: Source, step: Step, origin: Origin) -> Tiled:
        return reduction.tiled(reduction.dimers.draw(_chooser(source), step), origin)

    used = "determinantal" if reduction.method == "kasteleyn" else "enumerate"
    return Sampler(used, cost, lambda: draw)
