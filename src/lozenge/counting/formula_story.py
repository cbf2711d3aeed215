"""How a formula of the atlas gives a count, step by step."""

from lozenge.algebra.numbers.exact import exact
from lozenge.atlas.hexagons.hexagon import Hexagon
from lozenge.atlas.member import Member
from lozenge.atlas.paper.halves import Half
from lozenge.atlas.paper.windowed import Axial, Derivation, derive
from lozenge.atlas.recognition import Reading, built_as
from lozenge.atlas.status import ONLY_CHECKED, PROVED
from lozenge.counting.story import Story
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.windows import Windowed

_MOST_ROWS_WITH_LABELS = 60


def _polynomial_name(half: Half) -> tuple[str, str]:
    return f"M({half})", f"M({half.latex()}) = {half.latex().replace('R', 'P')}"


def _theorem(story: Story, derivation: Derivation) -> None:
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


def _member(story: Story, member: Member) -> None:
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
        if shape.outline.height <= _MOST_ROWS_WITH_LABELS and (derivation := derive(shape)):
            _theorem(story, derivation)
    else:
        story.say("Method", f"formula: that of {member.usage}; see lozenge atlas {member.name}")


def explain_formula(story: Story, reading: Reading, region: Region) -> None:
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
