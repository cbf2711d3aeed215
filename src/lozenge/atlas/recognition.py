"""Recognising the families of the atlas in any position and orientation, and under forced lozenges.

Each family guesses parameters from the geometry. The region that they name is then built, and they
are accepted only if it is the region given, or leaves the same core when both are peeled. A wrong
guess can therefore cost speed, never correctness.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from lozenge.algebra.numbers.factored import Factored
from lozenge.algebra.numbers.factoring import factor
from lozenge.atlas.families import FAMILIES
from lozenge.atlas.hexagons.hexagon import Hexagon
from lozenge.atlas.member import Member
from lozenge.atlas.status import CHECKED, PROVED
from lozenge.atlas.view import View, views
from lozenge.lattice import runs
from lozenge.lattice.region import at_origin, fences_of, recipe_of
from lozenge.lattice.topology import pieces
from lozenge.lattice.triangular.matching import split, split_cost
from lozenge.lattice.triangular.peeling import has_corner, peel
from lozenge.lattice.triangular.region import Region, from_fences
from lozenge.lattice.weights import HALF

_MOST_PIECES = 50
_SECONDS_TO_SPLIT = 5.0


@dataclass(frozen=True)
class Reading:
    """A region counts as `weight` times the product of the counts of `members`."""

    members: tuple[Member, ...]
    weight: Fraction = Fraction(1)
    view: View | None = None
    """If the one member is congruent to the region: the orientation in which it stands."""
    forced: bool = False
    """Whether the region and the members differ by forced lozenges."""

    @property
    def status(self) -> str:
        return PROVED if all(member.status == PROVED for member in self.members) else CHECKED

    def count(self) -> Factored:
        counts = (member.count() for member in self.members)
        return math.prod(counts, start=factor(self.weight) if self.weight != 1 else Factored({}))


def _offers(region: Region) -> Iterator[tuple[Member, View]]:
    """Each family's guesses at the region, in each orientation. None is checked yet."""
    if any(weight != HALF for weight in region.weights.values()):
        return
    orientations = views(region)
    if orientations[0].outline.height > 2 * orientations[0].area:  # small pieces, far apart
        return
    for family in FAMILIES:
        for view in orientations:
            yield from ((member, view) for member in family.read(view))


def _matches(candidate: Region, view: View) -> bool:
    return len(candidate) == view.area and at_origin(candidate) == at_origin(view.region)


def congruent_readings(region: Region) -> Iterator[Reading]:
    """The members that the region is, with no regard to how it was built."""
    offers = _offers(region)
    return (
        Reading((member,), view=view) for member, view in offers if _matches(member.region(), view)
    )


def _cores(member: Member, region: Region) -> Iterator[tuple[Region, Fraction]]:
    """What peeling leaves, then what all forced lozenges do; each with the weight taken off."""
    peeled = peel(region)
    yield peeled.core, peeled.weight
    affordable = split_cost(peeled.core).seconds < _SECONDS_TO_SPLIT
    if member.hides_forced and affordable and (found := split(peeled.core)):
        fences = runs.union([fences_of(block) for block in found.blocks])
        yield from_fences(fences, region.weights), peeled.weight * found.weight


def _by_core(core: Region, weight: Fraction, peeled: bool) -> Iterator[Reading]:
    """The members that peel to this core. `peeled` says if the region had to be peeled to it."""
    if not core:
        yield Reading((Hexagon(0, 0, 0),), weight, forced=peeled)
        return
    larger = []  # offers that may match once they are peeled too
    for member, view in _offers(core):
        built = member.region()
        if _matches(built, view):
            yield Reading((member,), weight, None if peeled else view, peeled)
        elif len(built) > view.area:
            larger.append((member, built, view))
    for member, built, view in larger:
        for its_core, its_weight in _cores(member, built):
            if _matches(its_core, view):
                yield Reading((member,), weight / its_weight, forced=True)
                break


def _best(found: Iterator[Reading]) -> Reading | None:
    """The first that is proved, or else the first."""
    fallback = None
    for reading in found:
        if reading.status == PROVED:
            return reading
        fallback = fallback or reading
    return fallback


def _by_parts(parts: list[Region], weight: Fraction) -> Iterator[Reading]:
    members: tuple[Member, ...] = ()
    for part in parts:
        reading = _best(_by_core(part, weight, peeled=True))
        if reading is None:
            return
        members, weight = members + reading.members, reading.weight
    yield Reading(members or (Hexagon(0, 0, 0),), weight, forced=True)


def built_as(region: Region) -> Member | None:
    """The member that a region was built as."""
    recipe = recipe_of(region)
    if recipe:
        for family in FAMILIES:
            if member := family.of_recipe(recipe):
                return member
    return None


def readings(region: Region, thorough: bool = False) -> Iterator[Reading]:
    """The ways to read a region, the plainest first.

    Forced lozenges that no corner shows take a matching of the whole area to find, so they are
    sought only if `thorough`.
    """
    if member := built_as(region):
        yield Reading((member,))
    if region.imbalance or has_corner(fences_of(region)):
        yield from congruent_readings(region)
    if region.imbalance:
        return
    peeled = peel(region)
    yield from _by_core(peeled.core, peeled.weight, bool(peeled.strips))
    if 1 < len(parts := pieces(peeled.core)) <= _MOST_PIECES:
        yield from _by_parts(parts, peeled.weight)
    affordable = split_cost(region).seconds < _SECONDS_TO_SPLIT
    if thorough and affordable and (found := split(region)) and len(found.blocks) <= _MOST_PIECES:
        yield from _by_parts(found.blocks, found.weight)


def recognise(region: Region, thorough: bool = False) -> Reading | None:
    return _best(readings(region, thorough))
