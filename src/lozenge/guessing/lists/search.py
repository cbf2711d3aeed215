"""The search for a formula in list parameters, one part of the range after another."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from lozenge.families.points import Point
from lozenge.guessing.clock import OutOfTime
from lozenge.guessing.conjecture import Conjecture, notes_of
from lozenge.guessing.lists.bounds import bounds_between
from lozenge.guessing.lists.confirming import Confirmed, Trial
from lozenge.guessing.lists.fitting import Fitter
from lozenge.guessing.lists.list_range import ListRange, uses_in
from lozenge.guessing.lists.outcome import Progress, conjecture_of, failure_of
from lozenge.guessing.lists.survey import Survey
from lozenge.guessing.members import Members
from lozenge.notation.parameters import may_be_numbers
from lozenge.notation.quantity import Quantity

_MOST_PARTS = 12
_MOST_ROUNDS = 4  # in finding one part
_MEMBERS_OF_A_PART = 12  # for each measure
_GENERAL_LENGTH = 3  # a list then has an inner entry
_SHARE_FOR_SHORT_LISTS = 0.1  # of the timeout, once longer lists have a formula


class _Search:
    def __init__(self, survey: Survey) -> None:
        self.survey, self.measures = survey, survey.measures
        self.progress = Progress()
        self.tried: list[ListRange] = []
        self.seeds: set[Point] = set()

    def generality(self, point: Point) -> tuple[bool, int, int, int]:
        """It is highest where every entry has an effect, and no list or number is at its least."""
        numbers, lists = self.measures.split(point)
        lengths = [min(len(entries), _GENERAL_LENGTH) for entries in lists.values()]
        is_clear = [*(n > 0 for n in numbers.values()), *(e[:1] != (1,) for e in lists.values())]
        return not self.survey.has_idle_entry(point), min(lengths), sum(lengths), sum(is_clear)

    def is_general(self, point: Point) -> bool:
        return self.generality(point)[:2] == (True, _GENERAL_LENGTH)

    def is_open(self, point: Point) -> bool:
        """Whether no formula covers it, and none has been sought for it."""
        ranges = [*(one.within for one in self.progress.confirmed), *self.tried]
        return point not in self.seeds and not any(within.holds(point) for within in ranges)

    def part_around(self, seed: Point) -> ListRange:
        """A range in which the members have tilings and no formula yet."""
        survey, measures = self.survey, self.measures

        def is_like_it(point: Point) -> bool:
            is_idle = survey.has_idle_entry
            return self.is_open(point) and is_idle(point) == is_idle(seed)

        seeds = [seed, *filter(is_like_it, survey.tiled)]
        survey.explore_around(seeds, is_like_it, _MEMBERS_OF_A_PART * len(measures))
        for _ in range(_MOST_ROUNDS):
            good = set(filter(is_like_it, survey.tiled))
            bad = {*survey.numbers, *survey.unwanted} - good
            bounds = bounds_between(measures, [seed], good, bad, (), survey.clock)
            has_gaps = bounds is None
            if bounds is None:
                bounds = bounds_between(measures, [seed], good, (), bad, survey.clock)
            within = ListRange(measures, tuple(bounds or ()), survey.condition)
            # A bound that only marks where the examples end is refuted by a member past it.
            parts = (within, *within.faces())
            probes = (point for part in parts for point in survey.growing_draws(part, shortest=2))
            verdicts = [(within.holds(p), survey.is_tiled(p) and is_like_it(p)) for p in probes]
            if (False, True) not in verdicts and (has_gaps or (True, False) not in verdicts):
                break
        return within

    def solve(self, within: ListRange, seed: Point) -> None:
        survey, progress = self.survey, self.progress
        fitter = Fitter(survey, within, seed)
        fits = fitter.fits(quick=bool(progress.confirmed) and not self.is_general(seed))
        progress.has_large_primes |= fitter.has_large_primes
        progress.found_products |= fitter.found_products
        # A formula for short lists holds by chance at scattered other members, which it leaves.
        everywhere = ListRange(self.measures, condition=survey.condition)
        limits = everywhere if self.is_general(seed) else within
        found: list[Confirmed] = []
        for fit in fits:
            trial = Trial(survey, fit, fitter.used, limits)
            progress.is_confirming = True
            if confirmed := trial.confirmed():
                found.append(confirmed)
                progress.confirmed.append(confirmed)
                progress.used |= fitter.used
            progress.is_confirming = False
            progress.failure = progress.failure or trial.failure
        if not found:
            self.tried.append(within)

    def run(self) -> None:
        """The general members come first. Those with short lists share a little time after them."""
        survey, clock = self.survey, self.survey.clock
        for _ in range(_MOST_PARTS):
            seed = max(filter(self.is_open, survey.tiled), key=self.generality, default=None)
            if seed is None:
                return
            within = self.part_around(seed)
            in_it = (point for point in survey.tiled if within.holds(point) and self.is_open(point))
            best = max(in_it, key=self.generality, default=seed)
            if self.seeds and not self.is_general(best) and survey.clock is clock:
                if not self.progress.confirmed:  # short lists alone are no answer
                    return
                spare = max(clock.left - _SHARE_FOR_SHORT_LISTS * clock.seconds, 0)
                survey.clock = replace(clock, deadline=clock.deadline - spare)
            self.seeds |= {seed, best}
            self.solve(within, best)


def _has_only_single_entries(survey: Survey) -> bool:
    """Whether lists of one entry give tilings, and no long list does; or nothing does."""
    lengths = [{*map(len, survey.measures.split(point)[1].values())} for point in survey.tiled]
    return not lengths or ({1} in lengths and max(map(max, lengths)) < _GENERAL_LENGTH)


def _as_numbers(found: Conjecture, lists: Sequence[str]) -> Conjecture:
    subject = f"{lists[0]} is" if len(lists) == 1 else f"Each of {', '.join(lists)} is"
    return replace(found, _notes=(*notes_of(found), f"{subject} taken as one number, not a list."))


def guess_with_lists(
    family: Members, where: str | None, with_numbers: Callable[[Members, str | None], Conjecture]
) -> Conjecture:
    """`with_numbers` is the search that takes each list as one number.

    That is for lists where a bare number will do, if longer ones give no tiling or if the condition
    speaks of them as numbers.
    """
    assert family.notation is not None
    quantity = Quantity(family.notation)
    lists = quantity.lists
    as_lists, as_numbers = uses_in(where, quantity.parameters) if where else ((), ())
    may_be_single = may_be_numbers(quantity.tree, *lists) and not as_lists
    if may_be_single and set(as_numbers) & set(lists):
        return _as_numbers(with_numbers(family, where), lists)
    survey = Survey(family, where)
    search = _Search(survey)
    try:
        survey.explore()
        if may_be_single and _has_only_single_entries(survey):
            return _as_numbers(with_numbers(family, where), lists)
        search.run()
    except OutOfTime:
        search.progress.is_out_of_time = True
    if not search.progress.confirmed:
        raise failure_of(survey, search.progress)
    return conjecture_of(survey, search.progress)
