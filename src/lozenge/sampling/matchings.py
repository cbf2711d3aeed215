"""Random matchings of graphs, domino tilings, and tilings with a symmetry or a free side."""

import itertools
import math
from bisect import bisect_right
from collections.abc import Callable

from lozenge.algebra.numbers.exact import Exact
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost
from lozenge.base.progress import Step
from lozenge.counting.matchings.reduction import tileable_reduction
from lozenge.counting.question import Question
from lozenge.graphs.methods.dissection import Choose
from lozenge.lattice.square.aztec import aztec_order
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.subjects import Tiled
from lozenge.sampling.randomness import Source

Draw = Callable[[Source, Step, dict[str, object]], Tiled]

_WORK, _CURE = "sampling this", "use a smaller one"


def _chooser(source: Source) -> Choose:
    turns = itertools.count()

    def choose(amounts: list[Exact]) -> int:
        if len(amounts) == 1:
            return 0
        scale = math.lcm(*(amount.denominator for amount in amounts))
        ends = list(itertools.accumulate(int(amount * scale) for amount in amounts))
        while (drawn := source.under(next(turns)).bits(ends[-1].bit_length())) >= ends[-1]:
            pass
        return bisect_right(ends, drawn)

    return choose


def matching_sampler(question: Question, method: str, force: bool) -> tuple[str, Draw]:
    """The name of the method, and the function that draws with it."""
    subject = question.subject
    may_shuffle = method in ("auto", "shuffling") and not question.conditions
    if may_shuffle and isinstance(subject, Cells) and aztec_order(subject) is not None:
        from lozenge.sampling.aztec import shuffled, shuffling_cost

        shuffling_cost(subject).check(_WORK, _CURE, force)
        return "shuffling", lambda source, _, origin: shuffled(subject, source, origin)
    if method not in ("auto", "determinantal"):
        raise LozengeError(f"{method} does not apply here; use method auto")
    model = tileable_reduction(question, _WORK, force)
    # Fitted to boards of sides 30 to 100: the first separator takes about half of it.
    cost = Cost(12 * model.cost.seconds + 2e-4 * model.graph.size, 4 * model.cost.memory)
    cost.check(_WORK, _CURE, force)

    def draw(source: Source, step: Step, origin: dict[str, object]) -> Tiled:
        return model.tiled(model.dimers.draw(_chooser(source), step), origin)

    return "determinantal" if model.method == "kasteleyn" else "enumerate", draw
