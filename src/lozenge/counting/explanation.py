"""`explain`: how a count comes about, as text, JSON or LaTeX."""

import re
from dataclasses import dataclass, field
from typing import Any

from lozenge.algebra.numbers.exact import exact, shorten
from lozenge.algebra.numbers.factored import ZERO, Factored, caveat_of, digits_of
from lozenge.atlas.hexagons.hexagon import Hexagon
from lozenge.atlas.member import Member
from lozenge.atlas.paper.halves import Half
from lozenge.atlas.paper.windowed import Axial, Derivation, derive
from lozenge.atlas.recognition import Reading, built_as
from lozenge.atlas.status import ONLY_CHECKED, PROVED
from lozenge.base.words import plural
from lozenge.counting.defects.plan import DefectPlan
from lozenge.counting.matchings.plans import BurnsidePlan, MatchingPlan
from lozenge.counting.methods import plan
from lozenge.counting.paths.plans import DeterminantPlan
from lozenge.counting.plans import FormulaPlan, ProductPlan
from lozenge.counting.question import Names, as_question, asked
from lozenge.counting.support import reason_for_none
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.windows import Windowed

_MOST_DIGITS = 10**6  # a longer number is given by its factors alone


@dataclass
class Explanation:
    """The derivation of a count. `str` gives it as text."""

    _lines: list[tuple[str, str, str]] = field(default_factory=list)
    _record: dict[str, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """The facts, ready for JSON, with big numbers as strings."""
        return {**self._record, "steps": [[heading, text] for heading, text, _ in self._lines]}

    def latex(self) -> str:
        """A description list that needs no package."""
        entries = (rf"\item[{heading}] {latex}" for heading, _, latex in self._lines)
        return "\n".join([r"\begin{description}", *entries, r"\end{description}"])

    def __repr__(self) -> str:
        return "\n".join(f"{heading + ':':<12}{text}" for heading, text, _ in self._lines)


def _as_latex(text: str) -> str:
    escaped = text.replace("_", r"\_").replace("\u00f6", r"\"o")
    return re.sub(r'(?<!\\)"([^"]*)"', r"``\1''", escaped)


class _Story:
    """An explanation while it is written: lines of a heading, text and LaTeX; and the facts."""

    def __init__(self) -> None:
        self.lines: list[tuple[str, str, str]] = []
        self.record: dict[str, Any] = {}

    def say(self, heading: str, text: str, latex: str = "") -> None:
        self.lines.append((heading, text, latex or _as_latex(text)))

    def number(self, heading: str, name: tuple[str, str], number: Factored) -> dict[str, Any]:
        """Say `name` = its factors = its value, and give those two for the record."""
        value = str(number.value()) if digits_of(number) < _MOST_DIGITS else None
        text, latex = [name[0], str(number)], [name[1], number.latex()]
        if value and value != text[-1]:
            text.append(shorten(value))
            if value == text[-1]:
                latex.append(value)
        self.say(heading, " = ".join(text), f"${' = '.join(latex)}$")
        return {"count": value, "factored": str(number)}


def _polynomial_name(half: Half) -> tuple[str, str]:
    return f"M({half})", f"M({half.latex()}) = {half.latex().replace('R', 'P')}"


def _theorem(story: _Story, derivation: Derivation) -> None:
    case, labels = derivation.case, derivation.given or derivation.reduced
    if derivation.given:
        story.say("Labels", str(labels), f"${labels.latex()}$")
    for step in derivation.steps:
        story.say("Reduction", step)
    if derivation.steps:
        story.say("Reduced to", str(derivation.reduced), f"${derivation.reduced.latex()}$")
    in_math = case.name.replace("l_1 = 1", "$l_1 = 1$").replace("l_1 > 1", "$l_1 > 1$")
    story.say("Theorem", f"1.1, case {case.name}", f"1.1, case {in_math}")
    story.say("Width", str(case.width))
    halves = [
        {"region": str(half), **story.number(side, _polynomial_name(half), half.count())}
        for side, half in (("Left half", case.left), ("Right half", case.right))
    ]
    story.say(
        "Product",
        f"M = 2^{case.width} * M(left half) * M(right half)",
        f"$M = 2^{{{case.width}}} M({case.left.latex()}) M({case.right.latex()})$",
    )
    family = ("Hbar_{l,q}" if labels.bar else "H_{l,q}") if labels.k % 2 else "H_l"
    story.record |= {"family": family, "labels": str(labels), "reduction": derivation.steps}
    story.record |= {"reduced": str(derivation.reduced), "case": case.name}
    story.record |= {"width": case.width, "halves": halves}


def _member(story: _Story, member: Member) -> None:
    """What is said of one member: its name, and how its formula gives the count."""
    if isinstance(member, Half):
        story.say("Region", str(member), f"${member.latex()}$")
        polynomial = "Pbar" if member.bar else "P"
        story.say("Method", f"formula: by Proposition 2.1 the count is {polynomial} at {member.x}")
        story.record["family"] = "Rbar" if member.bar else "R"
        return
    story.say("Region", str(member))
    story.record["family"] = "hexagon" if isinstance(member, Axial) else member.name
    if isinstance(member, Axial):
        story.say("Method", "formula")
        if member.derivation:
            _theorem(story, member.derivation)
    elif isinstance(member, Hexagon):
        story.say("Method", "formula: MacMahon's product for the plane partitions in a box")
        # The theorem covers it too, but its labels are worth reading only if they are few.
        shape = Windowed(Outline.of_sides(member.a, member.b, member.c))
        if shape.outline.height <= 60 and (derivation := derive(shape)):
            _theorem(story, derivation)
    else:
        story.say("Method", f"formula: that of {member.usage}; see lozenge atlas {member.name}")


def _formula(story: _Story, reading: Reading, region: Region) -> None:
    for member in reading.members:
        _member(story, member)
        story.say("Source", member.source)
    if len(reading.members) > 1:
        story.say("Product", "the region falls into these parts, and their counts multiply")
    if reading.forced:
        weight = f", which give a factor {exact(reading.weight)}" if reading.weight != 1 else ""
        story.say("Forced", f"the region differs from that by forced lozenges{weight}")
    built = built_as(region)
    if built and built not in reading.members:
        story.say("Written as", f"{built}, whose own formula is not proved")
    if reading.status != PROVED:
        story.say("Note", f"the count {ONLY_CHECKED}")
    story.record |= {
        "members": list(map(str, reading.members)),
        "source": "; ".join(dict.fromkeys(member.source for member in reading.members)),
    }


def _determinants(story: _Story, chosen: DeterminantPlan, size: int) -> None:
    story.say("Region", f"{size:,} triangles, in no family with a product formula")
    if chosen.cut:
        story.say("Method", "factorization (3.1), then lattice paths on each half")
        story.say("Width", str(chosen.cut.width))
        story.record["width"] = chosen.cut.width
    else:
        story.say("Method", "paths: the Gessel-Viennot determinant of non-intersecting paths")
    if chosen.parts and not chosen.unbalanced:
        sizes = story.record["matrix_sizes"] = [part.paths for part in chosen.parts]
        shown = [f"{n} by {n}" for n in sizes[:6]]
        if len(sizes) > 6:
            shown.append(f"{len(sizes) - 6} more")
        story.say("Matrix", ", ".join(shown))


def _matchings(story: _Story, chosen: MatchingPlan) -> None:
    model = chosen.model
    if model.question.symmetry:
        story.say("Quotient", "the symmetric tilings are the matchings of a graph of orbits")
    story.say("Graph", f"{model.graph.size:,} vertices and {len(model.graph.ends):,} edges")
    if chosen.method == "enumerate":
        story.say("Method", "enumerate: the graph is not planar, but it is small")
    else:
        story.say("Method", "kasteleyn: signs from the faces, then a determinant or a Pfaffian")
    if model.dimers.exist:
        left = sum(piece.graph.size for piece in model.dimers.pieces)
        pieces = plural(len(model.dimers.pieces), "piece")
        story.say("Pieces", f"without plainly forced edges, {pieces} with {left:,} vertices")


def explain(
    region: Any,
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
    subject = asked(region, symmetry, free, up_to_symmetry)
    chosen, story = plan(subject), _Story()
    number = chosen.product if isinstance(chosen, ProductPlan) else chosen.factored(force)
    story.record |= {"method": chosen.method, "status": chosen.status, "family": None}
    if isinstance(chosen, FormulaPlan):
        _formula(story, chosen.reading, region)
    elif isinstance(chosen, DeterminantPlan):
        _determinants(story, chosen, len(region))
    elif isinstance(chosen, ProductPlan):
        story.say("Method", f"formula: {chosen.story}")
    elif isinstance(chosen, DefectPlan):
        hexagon, size = "hexagon({},{},{})".format(*chosen.defects.sides), chosen.defects.size
        story.say("Region", f"{len(region):,} triangles, in no family with a product formula")
        story.say("Method", f"defects: the count of {hexagon}, times a minor of its inverse matrix")
        story.say("Matrix", f"{size} by {size}")
        story.record["matrix_sizes"] = [size]
    elif isinstance(chosen, MatchingPlan):
        _matchings(story, chosen)
    elif isinstance(chosen, BurnsidePlan):
        order = sum(times for _, times in chosen.terms)
        story.say("Method", f"Burnside's lemma: the mean of what each of {order} symmetries fixes")
    story.record |= as_question(subject).conditions
    story.record |= story.number("Count", ("M", "M"), number)
    if caveat := caveat_of(number):
        story.record["caveat"] = caveat
        story.say("Note", caveat)
    if number == ZERO:
        story.record["reason"] = reason_for_none(subject)
        story.say("No tiling", story.record["reason"])
    return Explanation(story.lines, story.record)
