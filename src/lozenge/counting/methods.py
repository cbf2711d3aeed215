"""The choice among counting methods.

Each method is imported when it is chosen, so that a count by formula starts quickly.
"""

import itertools
import math

from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.atlas.paper.halves import Half
from lozenge.atlas.recognition import congruent_readings
from lozenge.base.errors import LozengeError, choice
from lozenge.base.limits import Cost
from lozenge.counting.plans import Plan, formula_plan
from lozenge.counting.question import Question
from lozenge.counting.quotient import QuotientPlan
from lozenge.lattice.region import fences_of, recipe_of, without
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.triangular.region import Region, from_fences

_WORTH_SEEKING_DEFECTS, _SECONDS_FOR_A_GAP = 0.02, 0.005
"""Seconds of counting by paths. A hole takes 0.5 ms to look at, and so adds at most a tenth."""


def _does_not_apply(method: str, reason: str) -> LozengeError:
    return LozengeError(f"method {method} does not apply: {reason}; use method paths or auto")


def _auto(region: Region) -> Plan:
    if found := formula_plan(region):
        return found
    from lozenge.counting.paths.plans import determinant_plan

    by_paths = determinant_plan(region)
    if by_paths.cost.seconds > _WORTH_SEEKING_DEFECTS:
        from lozenge.counting.defects.plan import MOST_GAPS, defect_plan

        most_gaps = int(min(by_paths.cost.seconds / _SECONDS_FOR_A_GAP, MOST_GAPS))
        by_defects = defect_plan(region, most_gaps)
        if by_defects and by_defects.cost.seconds < by_paths.cost.seconds:
            return by_defects
    return by_paths


def _defects(region: Region) -> Plan:
    from lozenge.counting.defects.plan import MOST_GAPS, defect_plan

    if found := defect_plan(region):
        return found
    if region.imbalance or not region:
        return Plan("defects", Cost(0), lambda: exact(0 if region else 1))
    raise _does_not_apply(
        "defects", f"it is no hexagon with few weights, and at most {MOST_GAPS} holes"
    )


def _formula(region: Region) -> Plan:
    if found := formula_plan(region, thorough=True):
        return found
    raise _does_not_apply("formula", "the region is in no family of the atlas (see lozenge atlas)")


def _paths(region: Region) -> Plan:
    from lozenge.counting.paths.plans import DeterminantPlan

    return DeterminantPlan(region)


def _kasteleyn(region: Region) -> Plan:
    from lozenge.counting.matchings.plans import MatchingPlan

    return MatchingPlan(Question(region))


def _factorization(region: Region) -> Plan:
    from lozenge.counting.mirror_cut import NO_AXIS, find_factorization
    from lozenge.counting.paths.plans import DeterminantPlan

    cut = find_factorization(region)
    if cut is None:
        raise _does_not_apply("factorization", NO_AXIS)
    return DeterminantPlan(region, cut)


def _recurrence(region: Region) -> Plan:
    from lozenge.counting.recurrences import count_by_recurrence, recurrence_cost

    members = itertools.chain(
        [recipe_of(region)], (r.members[0] for r in congruent_readings(region))
    )
    half = next((member for member in members if isinstance(member, Half)), None)
    if half is None:
        raise _does_not_apply("recurrence", "Lemmas 4.2 to 4.7 count only R and Rbar")
    return Plan("recurrence", recurrence_cost(half), lambda: count_by_recurrence(half))


def _enumerate(region: Region) -> Plan:
    """The determinant serves only to estimate how long the list is."""
    from lozenge.counting.enumeration import count_by_enumeration

    allowed = from_fences(fences_of(region), {p: w for p, w in region.weights.items() if not w})
    estimate = _auto(allowed)
    tilings = min(estimate.value(), 10**30) if estimate.cost.seconds < 0.5 else math.inf
    cost = Cost(float(tilings) * (3e-5 + 3e-6 * len(region.weights)), 300 * len(region))
    return Plan("enumerate", cost, lambda: count_by_enumeration(region))


_PLANNERS = {
    "auto": _auto,
    "formula": _formula,
    "paths": _paths,
    "defects": _defects,
    "kasteleyn": _kasteleyn,
    "factorization": _factorization,
    "recurrence": _recurrence,
    "enumerate": _enumerate,
}
METHODS = tuple(_PLANNERS)


def _up_to_symmetry(region: Region | Cells, method: str) -> Plan:
    from lozenge.counting.matchings.plans import BurnsidePlan
    from lozenge.lattice.motions import symmetries_of

    terms = [(plan(Question(region), method), 1)]
    for name in symmetries_of(region):
        senses = 2 if name in ("third", "quarter", "sixth") else 1  # its inverse fixes the same
        terms.append((plan(Question(region, (name,)), method), senses))
    return BurnsidePlan(terms)


def as_weighted_region(question: Question, region: Region) -> tuple[Region, Exact]:
    """For `question.for_paths`: with q put into the weights, and less the fixed lozenges.

    With it comes the weight of those, which is 0 if no tiling can have them all.
    """
    if question.q != 1:
        from lozenge.lattice.volume import tilted

        region = tilted(region, question.q)
    return without(region, question.fixed) if question.fixed else (region, 1)


def plan(question: Question, method: str = "auto") -> Plan:
    """How `method` would find the total weight of the tilings; or an error that says why not.

    With q, that is up to a factor which does not depend on the fixed tiles.
    """
    method = choice(method, METHODS, "method")
    if question.up_to_symmetry and question.region is not None:
        return _up_to_symmetry(question.region, method)
    if question.for_paths is None:
        from lozenge.counting.matchings.plans import matching_plan

        return matching_plan(question, method)
    region, weight = as_weighted_region(question, question.for_paths)
    chosen = _PLANNERS[method](region if weight else Region())
    return chosen if weight == 1 else QuotientPlan([(chosen, 1)], weight)
