"""The search for a formula in list parameters, one part of the range after another."""

from collections.abc import Callable
from dataclasses import replace

from lozenge.families.points import Point
from lozenge.guessing.clock import OutOfTime
from lozenge.guessing.conjecture import Conjecture, notes_of
from lozenge.guessing.lists.bounds import bounds_between
from lozenge.guessing.lists.confirming import Confirmed, Trial
from lozenge.guessing.lists.fitting import Fitter
from lozenge.guessing.lists.list_range import ListRange
from lozenge.guessing.lists.outcome import Progress, conjecture_of, failure_of
from lozenge.guessing.lists.survey import Survey
from lozenge.guessing.members import Members
from lozenge.notation.parameters import may_be_numbers
from lozenge.notation.quantity import Quantity

_MOST_PARTS = 12
_MEMBERS_OF_A_PART = 12  # for each measure
_GENERAL_LENGTH = 3  # a list then has an inner entry
_SHARE_FOR_SHORT_LISTS = 0.1  # of the timeout, once longer lists have a formula


class _Search:
    def __init__(self, survey: Survey) -> None:
        self.survey, self.measures = survey, survey.measures
        self.progress = Progress()
        self.tried: list[ListRange] = []
        self.seeds: set[Point] = set()

    def generality(self, point: Point) -> tuple[int, int, int]:
        numbers, lists = self.measures.split(point)
        lengths = [min(len(entries), _GENERAL_LENGTH) for entries in lists.values()]
        is_clear = [*(n > 0 for n in numbers.values()), *(e[:1] != (1,) for e in lists.values())]
        return min(lengths), sum(lengths), sum(is_clear)

    def is_general(self, point: Point) -> bool:
        return self.generality(point)[0] == _GENERAL_LENGTH

    def is_open(self, point: Point) -> bool:
        """Whether no formula covers it, and none has been sought for it."""
        ranges = [*(one.within for one in self.progress.confirmed), *self.tried]
        return point not in self.seeds and not any(within.holds(point) for within in ranges)

    def part_around(self, seed: Point) -> ListRange:
        """A range in which the members have tilings and no formula yet."""
        survey, measures = self.survey, self.measures
        seeds = [seed, *filter(self.is_open, survey.tiled)]
        survey.explore_around(seeds, self.is_open, _MEMBERS_OF_A_PART * len(measures))
        good = set(filter(self.is_open, survey.tiled))
        bad = {*survey.numbers, *survey.unwanted} - good
        bounds = bounds_between(measures, [seed], good, bad, (), survey.clock)
        if bounds is None:
            bounds = bounds_between(measures, [seed], good, (), bad, survey.clock)
        return ListRange(measures, tuple(bounds or ()), survey.condition)

    def solve(self, seed: Point) -> None:
        survey, progress = self.survey, self.progress
        within = self.part_around(seed)
        self.seeds.add(seed)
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
        clock = self.survey.clock
        for_short_lists = _SHARE_FOR_SHORT_LISTS * clock.seconds
        for _ in range(_MOST_PARTS):
            seed = max(filter(self.is_open, self.survey.tiled), key=self.generality, default=None)
            if seed is None:
                return
            is_extra = bool(self.seeds) and not self.is_general(seed)
            # Short lists alone are no answer, unless the family has no others.
            if is_extra and (for_short_lists < 0 or not self.progress.confirmed):
                return
            before = clock.left
            self.solve(seed)
            for_short_lists -= is_extra * (before - clock.left)


def _as_numbers(survey: Survey) -> bool:
    """Whether a bare number would do for each list, and only lists of one entry are of use."""
    assert survey.members.notation is not None
    if not may_be_numbers(Quantity(survey.members.notation).tree, *survey.measures.lists):
        return False
    lists = (
        entries for point in survey.tiled for entries in survey.measures.split(point)[1].values()
    )
    return all(len(entries) < _GENERAL_LENGTH for entries in lists)


def guess_with_lists(
    family: Members, where: str | None, with_numbers: Callable[[Members, str | None], Conjecture]
) -> Conjecture:
    """`with_numbers` is the search that takes each list as one number."""
    survey = Survey(family, where)
    search = _Search(survey)
    try:
        survey.explore()
        if _as_numbers(survey):
            found = with_numbers(family, where)
            names = " and ".join(survey.measures.lists)
            note = f"Only very short lists give tilings, so {names} stands for one number here."
            return replace(found, _notes=(*notes_of(found), note))
        search.run()
    except OutOfTime:
        search.progress.is_out_of_time = True
    if not search.progress.confirmed:
        raise failure_of(survey, search.progress)
    return conjecture_of(survey, search.progress)
