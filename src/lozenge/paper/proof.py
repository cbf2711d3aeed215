"""Why one formula of the atlas counts a whole line of members; see docs/reference/paper.md.

It applies where the notation names a family of the atlas, with arguments linear in the parameter.
Then each signed number of the member's `Conditions` is linear too, so the values at which none of
them changes its sign form an interval. On that interval the formula is one and the same.
"""

from dataclasses import dataclass

from lozenge.atlas.families import BUILDERS
from lozenge.atlas.member import Conditions
from lozenge.atlas.recognition import built_as, recognise
from lozenge.lattice.triangular.region import as_region
from lozenge.notation.parse import Family
from lozenge.notation.tree import Node, is_linear
from lozenge.notation.vocabulary import FUNCTIONS, spelled


@dataclass(frozen=True)
class Proof:
    """Each signed number that moves: its value at the first member, and its change in a step."""

    moving: tuple[tuple[int, int], ...]

    def steps(self, way: int) -> int | None:
        """How many steps forward (1) or back (-1) keep every sign. None if all of them do."""
        limits = (
            (abs(value) - 1) // abs(slope)
            for value, slope in self.moving
            if value * slope * way < 0
        )
        return min(limits, default=None)


def _is_linear_family(node: Node, parameter: str) -> bool:
    """Whether it is a family of the atlas, perhaps less windows, with linear arguments."""
    if parameter not in node.names():
        return True
    if node.kind == "call":
        known = spelled(node.value, FUNCTIONS) in (*BUILDERS, "up", "down")
        return known and all(is_linear(part, parameter) for part in node.children)
    if node.kind == "list" or (node.kind == "chain" and set(node.signs) == {"-"}):
        return all(_is_linear_family(part, parameter) for part in node.parts)
    return False


def _conditions(family: Family, value: int) -> Conditions | None:
    """Those of the member that the notation builds, if its own formula is what counts it."""
    region = as_region(family.region({family.only_parameter(): value}))
    member = built_as(region)
    if member is None:
        return None
    if not region.imbalance:
        reading = recognise(region)
        if reading is None or reading.members != (member,) or reading.weight != 1:
            return None
    return member.conditions()


def line_proof(family: Family, values: range) -> Proof | None:
    """For the line through three evenly spaced members. None if the argument does not apply."""
    if not _is_linear_family(family.tree, family.only_parameter()):
        return None
    first, second, third = (_conditions(family, value) for value in values)
    if first is None or second is None or third is None:
        return None
    if len({(len(c.signed), c.fixed) for c in (first, second, third)}) > 1:
        return None
    moving = []
    for one, two, three in zip(first.signed, second.signed, third.signed, strict=True):
        if three - two != two - one:
            return None
        if one != two:
            if one == 0:
                return None  # its sign changes at the first step
            moving.append((one, two - one))
    return Proof(tuple(moving))
