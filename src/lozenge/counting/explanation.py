"""`explain`: how a count comes about, as text, JSON or LaTeX."""

from contextlib import nullcontext
from dataclasses import dataclass, field

from lozenge.algebra.numbers.factored import ZERO, caveat_of
from lozenge.atlas.status import PROVED
from lozenge.base.errors import held_notes
from lozenge.base.limits import forcing
from lozenge.counting.methods import plan
from lozenge.counting.question import Names, asked
from lozenge.counting.story import Story
from lozenge.counting.support import reason_for_none
from lozenge.lattice.subjects import TileableLike


@dataclass
class Explanation:
    """The derivation of a count. `str` gives it as text."""

    _lines: list[tuple[str, str, str]] = field(default_factory=list)
    _record: dict[str, object] = field(default_factory=dict)

    def to_dict(self) -> dict[str, object]:
        """The facts, ready for JSON, with big numbers as strings."""
        return {**self._record, "steps": [[heading, text] for heading, text, _ in self._lines]}

    def latex(self) -> str:
        """A description list that needs no package."""
        entries = (rf"\item[{heading}] {latex}" for heading, _, latex in self._lines)
        return "\n".join([r"\begin{description}", *entries, r"\end{description}"])

    def __repr__(self) -> str:
        return "\n".join(f"{heading + ':':<12}{text}" for heading, text, _ in self._lines)


def explain(
    region: TileableLike,
    *,
    symmetry: Names = None,
    free: Names = None,
    up_to_symmetry: bool = False,
    force: bool = False,
) -> Explanation:
    """How `count` arrives at its answer.

    >>> explain(H(2, 2, 2, l=[1, 3]))
    Region:     H(2,2,2) - up(2, at=2)
    Method:     formula
    Labels:     H(2,2,2, l=[1,3])
    Theorem:    1.1, case (1.7), a even, l_1 = 1
    Width:      2
    Left half:  M(R(l=[], q=[1,3], x=1)) = 7
    Right half: M(Rbar(l=[2], q=[], x=1)) = 2^2 = 4
    Product:    M = 2^2 * M(left half) * M(right half)
    Source:     Ciucu, "Plane partitions I: a generalization of MacMahon's formula", Theorem 1.1
    Count:      M = 2^4 * 7 = 112
    """
    question = asked(region, symmetry, free, up_to_symmetry)
    with forcing(force):
        chosen, story = plan(question), Story(len(question.subject))
        story.record |= {"method": chosen.method, "status": chosen.status, "family": None}
        with nullcontext() if chosen.status == PROVED else held_notes():  # the story has that note
            number = chosen.factored()
        chosen.explain(story)
    story.record |= question.recorded
    story.record |= story.number("Count", ("M", "M"), number)
    if caveat := caveat_of(number):
        story.record["caveat"] = caveat
        story.say("Note", caveat)
    if number == ZERO:
        reason = story.record["reason"] = reason_for_none(question)
        story.say("No tiling", str(reason))
    return Explanation(story.lines, story.record)
