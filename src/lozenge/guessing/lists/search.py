"""The search for a formula in list parameters, one part of the range after another."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from lozenge.families.points import Point
from lozenge.guessing.clock import OutOfTime
from lozenge.guessing.conjecture import Conjecture, notes_of
from lozenge.guessing.lists.bounds import bounds_between
from lozenge.guessing.lists.condition import uses_in
from lozenge.guessing.lists.confirming import Trial
from lozenge.guessing.lists.fitting import Fitter
from lozenge.guessing.lists.list_range import ListRange
from lozenge.guessing.lists.measures import GENERAL_LENGTH
from lozenge.guessing.lists.outcome import Progress, conjecture_of, failure_of
from lozenge.guessing.lists.remainder import Fit
from lozenge.guessing.lists.survey import Survey
from lozenge.guessing.members import Members
from lozenge.notation.parameters import may_be_numbers
from lozenge.notation.quantity import Quantity

_MOST_PARTS = 12
_MOST_ROUNDS = 4  # in finding one part
_MEMBERS_OF_A_PART = 12  # for each measure
_SHARE_FOR_SHORT_LISTS = 0.1  # of the timeout, once longer lists have a formula


class _Generality(NamedTuple):
    """Of a member. Lengths count only up to GENERAL_LENGTH."""

    uses_every_entry: bool
    shortest: int
    total_length: int
    above_their_least: int
    """How many of its numbers and first entries are."""

    @property
    def is_general(self) -> bool:
        return self.uses_every_entry and self.shortest == GENERAL_LENGTH


class _Search:
    def __init__(self, survey: Survey) -> None:
        self.survey, self.measures = survey, survey.measures
        self.progress = Progress()
        self.closed: list[ListRange] = []
        """The ranges that have a formula, and those in which none was found."""
        self.seeds: set[Point] = set()

    def generality(self, point: Point) -> _Generality:
        numbers, lists = self.measures.split(point)
        lengths = [min(len(entries), GENERAL_LENGTH) for entries in lists.values()]
        is_above = [*(n > 0 for n in numbers.values()), *(e[:1] != (1,) for e in lists.values())]
        has_idle_entry = self.survey.has_idle_entry(point)
        return _Generality(not has_idle_entry, min(lengths), sum(lengths), sum(is_above))

    def is_open(self, point: Point) -> bool:
        return point not in self.seeds and not any(within.holds(point) for within in self.closed)

    def part_around(self, seed: Point) -> ListRange:
        """A range in which the members have tilings and no formula yet."""
        survey, measures = self.survey, self.measures

        def belongs(point: Point) -> bool:
            is_idle = survey.has_idle_entry
            return (
                survey.is_tiled(point) and self.is_open(point) and is_idle(point) == is_idle(seed)
            )

        seeds = [seed, *filter(belongs, survey.tiled)]
        survey.explore_around(seeds, belongs, _MEMBERS_OF_A_PART * len(measures))
        for _ in range(_MOST_ROUNDS):
            good = set(filter(belongs, survey.tiled))
            bad = set(survey.numbers) - good
            bounds = bounds_between(measures, survey.clock, [seed], good, wrong=bad)
            is_exact = bounds is not None
            if not is_exact:
                bounds = bounds_between(measures, survey.clock, [seed], good, absent=bad)
            within = survey.wanted.cut(*bounds or ())
            # A bound that only marks where the examples end is refuted by a member past it.
            parts = (within, *within.faces())
            probes = [point for part in parts for point in survey.growing_draws(part, shortest=2)]
            belonging = set(filter(belongs, probes))
            inside = set(filter(within.holds, probes))
            is_too_narrow, is_too_wide = belonging - inside, inside - belonging
            if not is_too_narrow and not (is_too_wide and is_exact):
                break
        return within

    def borrowed(self, within: ListRange) -> list[Fit]:
        """An earlier formula, if one gives all the members of this part."""
        members = list(filter(within.holds, self.survey.tiled))
        giving = (trial for trial in self.progress.trials if all(map(trial.is_right, members)))
        return [replace(trial.fit, fitted=members) for trial in giving][:1]

    def solve(self, within: ListRange, seed: Point) -> None:
        survey, progress = self.survey, self.progress
        is_general = self.generality(seed).is_general
        fitter = Fitter(survey, within, seed)
        borrowed = self.borrowed(within) if is_general else []
        try:
            fits = borrowed or fitter.fits(quick=bool(progress.trials) and not is_general)
        finally:
            progress.has_large_primes |= fitter.has_large_primes
            progress.found_products |= fitter.found_products
        # A formula for short lists may fit other members by chance, so it stays inside its part.
        limits = survey.wanted if is_general and not borrowed else within
        ranges = []
        for fit in fits:
            trial = Trial(survey, fit, fitter.used, limits)
            progress.trials.append(trial)
            trial.run()
            if confirmed := trial.confirmed():
                ranges.append(confirmed.within)
        self.closed += ranges or [within]

    def run(self) -> None:
        """The general members come first. Those with short lists share a little time after them."""
        survey, only_short_are_left = self.survey, False
        for _ in range(_MOST_PARTS):
            seed = max(filter(self.is_open, survey.tiled), key=self.generality, default=None)
            if seed is None:
                return
            within = self.part_around(seed)
            in_it = (point for point in survey.tiled if within.holds(point) and self.is_open(point))
            best = max(in_it, key=self.generality, default=seed)
            if self.seeds and not self.generality(best).is_general and not only_short_are_left:
                if not self.progress.confirmed:  # short lists alone are no answer
                    return
                clock, only_short_are_left = survey.clock, True
                spare = max(clock.left - _SHARE_FOR_SHORT_LISTS * clock.seconds, 0)
                survey.clock = replace(clock, deadline=clock.deadline - spare)
            self.seeds |= {seed, best}
            self.solve(within, best)


def _has_only_single_entries(survey: Survey) -> bool:
    """Whether lists of one entry give tilings, and no long list does; or nothing does."""
    lengths = [{*map(len, survey.measures.split(point)[1].values())} for point in survey.tiled]
    return not lengths or ({1} in lengths and max(map(max, lengths)) < GENERAL_LENGTH)


def _as_numbers(found: Conjecture, lists: Sequence[str]) -> Conjecture:
    subject = f"{lists[0]} is" if len(lists) == 1 else f"Each of {', '.join(lists)} is"
    return replace(found, _notes=(*notes_of(found), f"{subject} taken as one number, not a list."))


def guess_with_lists(
    members: Members, where: str | None, with_numbers: Callable[[], Conjecture]
) -> Conjecture:
    """`with_numbers` is the search that takes each list as one number.

    That is for lists where a bare number will do, if longer ones give no tiling or if the condition
    speaks of them as numbers.
    """
    assert members.notation is not None
    lists = members.lists
    as_lists, as_numbers = uses_in(where, members.names) if where else ((), ())
    may_be_single = may_be_numbers(Quantity(members.notation).tree, *lists) and not as_lists
    if may_be_single and set(as_numbers) & set(lists):
        return _as_numbers(with_numbers(), lists)
    survey = Survey(members, where)
    search = _Search(survey)
    try:
        survey.explore()
        if may_be_single and _has_only_single_entries(survey):
            return _as_numbers(with_numbers(), lists)
        search.run()
    except OutOfTime:
        search.progress.is_out_of_time = True
    if not search.progress.confirmed:
        raise failure_of(survey, search.progress)
    return conjecture_of(survey, search.progress)
