"""What a search in list parameters says at its end: the conjecture, or why there is none."""

from dataclasses import dataclass, field

from lozenge.algebra.symbolic.expression import is_whole
from lozenge.algebra.symbolic.formula_text import legend
from lozenge.algebra.symbolic.lists import first_name, last_name
from lozenge.algebra.symbolic.over_lists import at_lists, uses_of
from lozenge.base.errors import LozengeError
from lozenge.families.points import Point, describe, largest
from lozenge.guessing.conjecture import Conjecture
from lozenge.guessing.failure import no_formula, out_of_time
from lozenge.guessing.lists.confirming import Confirmed, Trial
from lozenge.guessing.lists.list_case import ListCase, ShortNames, short_names
from lozenge.guessing.lists.measures import Measures
from lozenge.guessing.lists.survey import Survey

_SAMPLED = "The range was found by sampling, so it is a conjecture too."


@dataclass
class Progress:
    trials: list[Trial] = field(default_factory=list)
    has_large_primes: bool = False
    found_products: bool = False
    is_out_of_time: bool = False

    @property
    def confirmed(self) -> list[Confirmed]:
        """By all the members that have been counted so far."""
        return [found for trial in self.trials if (found := trial.confirmed())]


def _place(measures: Measures, point: Point) -> str:
    return describe(measures.parameters, point, measures.lists)


def _legend_of_lists(measures: Measures, cases: list[ListCase]) -> list[str]:
    *others, last = measures.lists
    subject = f"{', '.join(others)} and {last} are lists" if others else f"{last} is a list"
    lines = [f"{subject} of increasing positive integers"]
    for name in measures.lists:
        for end, word in ((first_name(name), "first"), (last_name(name), "last")):
            if any(end in uses_of(case.formula) or end in case.within.text() for case in cases):
                lines.append(f"{end} is the {word} entry of {name}, or 0 if it is empty")
    return lines


def _has_halves(measures: Measures, found: Confirmed) -> bool:
    """A factor such as (a/2)! has only whole arguments, if the range makes a even."""
    values = (at_lists(found.fit.formula, *measures.split(point)) for point in found.confirming)
    return not all(is_whole(argument) for value in values for _, argument in value.atoms)


def _reach(measures: Measures, fitted: Point, confirmed: Point) -> list[str]:
    lines = []
    for name in measures.lists:
        length, _, last = measures.places(name)
        lines.append(
            f"In the fit {name} had up to {fitted[length]} entries, none above {fitted[last]}. "
            f"In the tests it had up to {confirmed[length]}, none above {confirmed[last]}."
        )
    return lines


def _needed(confirmed: list[Confirmed], members: list[Point]) -> list[Confirmed]:
    """Without any whose members are all in the range of one other."""
    claimed = [set(filter(one.within.holds, members)) for one in confirmed]
    return [
        one
        for i, one in enumerate(confirmed)
        if not any(claimed[i] < other for other in claimed) and claimed[i] not in claimed[:i]
    ]


def conjecture_of(survey: Survey, progress: Progress) -> Conjecture:
    measures, confirmed = survey.measures, _needed(progress.confirmed, survey.tiled)
    formulas = [one.fit.formula for one in confirmed]
    used = {point for one in confirmed for point in one.used}
    names = short_names(measures, [one.fit for one in confirmed])
    cases = [
        ListCase(one.fit.formula, survey.q, one.within, its_names)
        for one, its_names in zip(confirmed, names, strict=True)
    ]
    confirming = [measures.of(p) for one in confirmed for p in one.confirming if p not in used]
    reach = largest(map(measures.of, used))
    notes = [*_reach(measures, reach, largest(confirming)), _SAMPLED]
    left_out = (p for p in survey.tiled if not any(case.claims(p) for case in cases))
    if (example := min(left_out, key=sum, default=None)) is not None:
        notes.append(
            f"No formula was found for some other members, such as {_place(measures, example)}. "
            "With --where, a part of them gets the whole timeout."
        )
    survey.members.pass_on_notes(confirmed[0].fit.fitted[0])
    meanings = {letter: one for each in names for letter, one in each.meanings.items()}
    definitions = [ShortNames(measures, meanings).definitions(latex=False)] if meanings else []
    has_halves = any(_has_halves(measures, one) for one in confirmed)
    symbols = legend(formulas, survey.q, has_halves)
    return Conjecture(
        measures.parameters,
        used=len(used),
        confirmed=len(confirming),
        distant=sum(largest([one, reach]) != reach for one in confirming),
        _cases=tuple(cases),
        _legend=(*definitions, *_legend_of_lists(measures, cases), *symbols),
        _notation=survey.members.notation,
        _range_from="sampling",
        _notes=tuple(notes),
        _lists=measures.lists,
    )


def _advice(survey: Survey, progress: Progress) -> list[str]:
    failure = next((trial.failure for trial in progress.trials if trial.failure), None)
    if failure is not None:
        return [
            f"A formula fits many members, but not {_place(survey.measures, failure)}, "
            "and no linear range was found for it. --where may pick a part on which it holds."
        ]
    if progress.trials:
        return ["A formula fits some members, but too few others could be counted to confirm it."]
    if progress.found_products:
        return ["Products over the entries and pairs fit, but what is left of the count does not."]
    if progress.has_large_primes:
        return ["Moving one entry brings large primes, so this is no product of small factors."]
    return [
        "Tried: products over the entries and over their pairs, of linear factors and factorials; "
        "also for one class of parities, and for the even and odd places of a list apart."
    ]


def failure_of(survey: Survey, progress: Progress) -> LozengeError:
    measures, members = survey.measures, survey.members
    ending = out_of_time(survey.clock) if progress.is_out_of_time else ""
    advice = _advice(survey, progress)
    if not survey.tiled and not progress.is_out_of_time:
        if all(number is None for number in survey.numbers.values()):
            if members.errors:
                point = min(members.errors, key=lambda p: abs(sum(p) - 2 * len(measures)))
                reason = f"at {_place(measures, point)}: {members.errors[point]}"
                return LozengeError(f"no member of the family was found; {reason}")
            return LozengeError("no small member meets the condition; change it")
        advice = ["Every member that was tried counts 0."]
    terms = {point: members.known[point] for point in survey.tiled}
    return no_formula(terms, measures.parameters, ending, advice, survey.clock, measures.lists)
