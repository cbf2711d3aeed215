"""Why one formula of the atlas counts a whole line of members; see docs/reference/paper.md.

Three members in a row are each a member of the atlas, moved. Putting linear forms for their numbers
gives a *twin* of the family, in which the atlas is named outright. Two things are then shown:

1. The family's geometry shows for which values the family and its twin have the same cells.
2. Each signed number of the twin's `Conditions` is linear, so the values at which none of them
   changes its sign form an interval. On that interval the formula is one and the same.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from lozenge.atlas.member import Conditions, Member
from lozenge.atlas.recognition import built_as, recognise
from lozenge.base.errors import LozengeError
from lozenge.families.geometry import Chamber, Geometry
from lozenge.families.shapes.polygons import added, cover_of
from lozenge.families.solving.polyhedra import Inequality, Polyhedron, congruence
from lozenge.families.solving.solver import NoGeometry, Solver
from lozenge.lattice.coordinates import unpack
from lozenge.lattice.region import at_origin, fences_of, turned
from lozenge.lattice.triangular.region import Region, as_region
from lozenge.notation.parse import Family
from lozenge.notation.tree import Node

_NUMBER = re.compile(r"(-?[0-9]+)")


@dataclass(frozen=True)
class Proof:
    """How many steps from the first member it reaches. None is for ever."""

    back: int | None
    forward: int | None

    def steps(self, way: int) -> int | None:
        return self.forward if way > 0 else self.back


def _member_read(region: Region) -> Member | None:
    """The member whose formula counts the region, if that is all there is to its count."""
    if region.imbalance:
        return built_as(region)
    reading = recognise(region)
    if reading is None or reading.forced or reading.weight != 1 or len(reading.members) > 1:
        return None
    return reading.members[0]


def _through(texts: Sequence[str], name: str, values: range) -> str | None:
    """Notation that is linear in the parameter, and reads as these texts at these three values.

    It is only a proposal for the twin: all that the proof needs of it is shown afterwards.
    """
    split = [_NUMBER.split(text) for text in texts]
    if any(pieces[::2] != split[0][::2] for pieces in split):
        return None
    merged = split[0]
    for i in range(1, len(merged), 2):
        one, two, three = (int(pieces[i]) for pieces in split)
        if three - two != two - one:
            return None
        if one != two:
            merged[i] = f"({one} + ({two - one}) * ({name} - ({values.start})) / {values.step})"
    return "".join(merged)


def _placings(members: Sequence[Member], regions: Sequence[Region]) -> Iterator[list[str]]:
    """For each motion that takes every member onto its region: the methods that do it."""
    built = [member.region() for member in members]
    for mirror, sixths in product((False, True), range(6)):
        images = [turned(region, sixths, mirror) for region in built]
        pairs = list(zip(images, regions, strict=True))
        if all(at_origin(image) == at_origin(region) for image, region in pairs):
            turn = f"{'.reflected()' * mirror}.rotated({sixths})"
            shifts = (
                unpack(int(fences_of(region)[0] - fences_of(image)[0])) if region else (0, 0)
                for image, region in pairs
            )
            yield [f"{turn}.translated({dx},{dy})" for dx, dy in shifts]


def _steps_with_the_same_signs(conditions: Sequence[Conditions | None]) -> Proof | None:
    first, second, third = conditions
    if first is None or second is None or third is None:
        return None
    if len({(len(c.signed), c.fixed) for c in (first, second, third)}) > 1:
        return None
    limits: dict[bool, list[int]] = {False: [], True: []}
    for one, two, three in zip(first.signed, second.signed, third.signed, strict=True):
        if three - two != two - one or (one == 0 != two):
            return None  # it is not linear, or its sign changes at the first step
        if one != two:
            falls_forward = one * (two - one) < 0
            limits[falls_forward].append((abs(one) - 1) // abs(two - one))
    return Proof(min(limits[False], default=None), min(limits[True], default=None))


def _are_twins(solver: Solver, chamber: Chamber, within: Polyhedron) -> bool:
    """Whether its two regions have the same cells at every member in `within`."""
    one, other = (shape.inside for shape in chamber.shapes)
    differences = added((1, one), (-1, other)), added((1, other), (-1, one))
    covers = (cover_of(chamber.shapes[0].lattice, more) for more in differences if more)
    return all(solver.cell_in(within, [cover]) is None for cover in covers)


def _steps_with_the_same_cells(
    family: Family, twin: Family, values: range, way: int, is_as_built: bool
) -> int | None:
    """-1 if even the first member is not shown to be its twin. None is for ever.

    The geometry does not follow weights. A region with weights is its twin only if it is built as
    that member, and then only in one chamber, as there its arguments are linear.
    """
    solver = Solver(family.parameters)
    onward = Inequality((way,), way * values.start)
    ray = Polyhedron((onward, congruence((1,), values.start, values.step)))
    both = tuple(Node("call", "count", (one.tree,)) for one in (family, twin))
    chambers, _ = Geometry(Node("chain", parts=both, signs=("*",)), solver, [ray]).chambers()
    own = Geometry(both[0], solver, [Polyhedron()]).chamber_at((values.start,))
    is_linear = is_as_built and own is not None and own.polyhedron.holds((values[1],))
    shown = []
    for chamber in chambers:
        within = chamber.polyhedron
        if any(shape.is_weighted for shape in chamber.shapes):
            if own is None or not is_linear:
                continue
            within = within.cut(own.polyhedron.constraints)
        if _are_twins(solver, chamber, within):
            shown.append(within)
    first_other = solver.least(ray, onward.slopes, onward.least, outside=shown)
    return None if first_other is None else onward.room(first_other) // values.step - 1


def line_proof(family: Family, values: range) -> Proof | None:
    """For the line through three evenly spaced members. None if the argument does not apply."""
    name = family.only_parameter()
    regions = [as_region(family.region({name: value})) for value in values]
    members = list(filter(None, map(_member_read, regions)))
    text = _through(list(map(str, members)), name, values) if len(members) == 3 else None
    if text is None:
        return None
    try:
        rebuilt = [built_as(as_region(Family(text).region({name: value}))) for value in values]
    except LozengeError:
        return None
    if any(
        not new or new.formula_parameters() != old.formula_parameters()
        for new, old in zip(rebuilt, members, strict=True)
    ):
        return None
    by_signs = _steps_with_the_same_signs([new.conditions() if new else None for new in rebuilt])
    placings = (_through(texts, name, values) for texts in _placings(members, regions))
    placing = next(filter(None, placings), None)
    if by_signs is None or placing is None:
        return None
    twin, is_as_built = Family(f"({text}){placing}"), all(map(built_as, regions))
    reach = []
    for way in (-1, 1):
        try:
            by_cells = _steps_with_the_same_cells(family, twin, values, way, is_as_built)
        except NoGeometry:
            return None
        limits = [steps for steps in (by_cells, by_signs.steps(way)) if steps is not None]
        reach.append(max(min(limits), 0) if limits else None)
    return Proof(*reach)
