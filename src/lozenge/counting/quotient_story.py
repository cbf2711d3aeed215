"""`explain` for arithmetic on counts: how each count comes about, and then the whole."""

from collections.abc import Callable
from contextlib import nullcontext

from lozenge.algebra.numbers.exact import exact, shorten
from lozenge.algebra.numbers.factored import ZERO, caveat_of, digits_of
from lozenge.algebra.symbolic.polynomial import signed_sum
from lozenge.atlas.status import PROVED
from lozenge.base.errors import held_notes
from lozenge.counting.explanation import Explanation
from lozenge.counting.methods import plan
from lozenge.counting.plans import Plan
from lozenge.counting.question import Question
from lozenge.counting.quotient import QuotientPlan, SumPlan, is_negative
from lozenge.counting.story import Story
from lozenge.counting.support import reason_for_none

Planner = Callable[[Question], Plan]

_MOST_DIGITS = 10**6  # a longer number is given by its factors alone


class _Arithmetic:
    """Writes out a plan, with M1, M2, ... for these counts in it."""

    def __init__(self, counts: list[Plan], latex: bool) -> None:
        self.latex = latex
        self.names = {id(one): _name(i, latex) for i, one in enumerate(counts, 1)}

    def _factor(self, chosen: Plan, power: int) -> str:
        text = self.names.get(id(chosen)) or f"({self.text(chosen)})"
        if power == 1:
            return text
        return f"{text}^{{{power}}}" if self.latex else f"{text}^{power}"

    def _term(self, chosen: Plan) -> tuple[int, str]:
        """Its sign, and the rest."""
        if id(chosen) in self.names or not isinstance(chosen, QuotientPlan):
            return 1, self._factor(chosen, 1)
        times = r" \cdot " if self.latex else " * "
        text = str(exact(chosen.scale)).lstrip("-")
        for factor, power in chosen.powers:
            text += (" / " if power < 0 else times) + self._factor(factor, abs(power))
        return -1 if chosen.scale < 0 else 1, text.removeprefix(f"1{times}")

    def text(self, chosen: Plan) -> str:
        terms = chosen.terms if isinstance(chosen, SumPlan) else [chosen]
        return signed_sum(map(self._term, terms), self.latex, "")


def _name(number: int, latex: bool) -> str:
    return f"M_{{{number}}}" if latex else f"M{number}"


def _story_of(question: Question, chosen: Plan, number: int) -> Story:
    story, factors = Story(len(question.subject)), chosen.factored()
    story.record |= {"method": chosen.method, "status": chosen.status, "family": None}
    chosen.explain(story)
    story.record |= question.recorded
    story.record |= story.number("Count", (_name(number, False), _name(number, True)), factors)
    if caveat := caveat_of(factors):
        story.record["caveat"] = caveat
        story.say("Note", caveat)
    if factors == ZERO:
        reason = story.record["reason"] = reason_for_none(question)
        story.say("No tiling", str(reason))
    return story


def _say_value(story: Story, whole: Plan) -> None:
    factors, sign = whole.factored(), "-" if is_negative(whole) else ""
    value = str(whole.value()) if digits_of(factors) < _MOST_DIGITS else None
    text, latex = [f"{sign}{factors}"], [sign + factors.latex()]
    story.record |= {"count": value, "factored": text[0]}
    if value and value != text[0]:
        text.append(shorten(value))
        if value == text[-1]:
            latex.append(value)
    story.say("Value", " = ".join(text), f"${' = '.join(latex)}$")
    if caveat := caveat_of(factors):
        story.record["caveat"] = caveat
        story.say("Note", caveat)


def explain_arithmetic(planning: Callable[[Planner], Plan]) -> Explanation:
    """`planning` gives the plan of the whole, if it is told how to plan each count."""
    counts: list[tuple[Question, Plan]] = []

    def planner(question: Question) -> Plan:
        counts.append((question, plan(question)))
        return counts[-1][1]

    whole, story, records = planning(planner), Story(0), []
    plans = [chosen for _, chosen in counts]
    text, latex = (_Arithmetic(plans, latex).text(whole) for latex in (False, True))
    story.say("Quantity", f"{text}, with the counts in the order as written", f"${latex}$")
    with nullcontext() if whole.status == PROVED else held_notes():  # the story has that note
        for number, (question, chosen) in enumerate(counts, 1):
            part = _story_of(question, chosen, number)
            story.lines += part.lines
            records.append(part.record)
        story.record |= {"quantity": text, "method": whole.method, "status": whole.status}
        _say_value(story, whole)
    return Explanation(story.lines, story.record | {"counts": records})
