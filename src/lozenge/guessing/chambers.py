"""The members of a family, chamber by chamber: what `guess` asks of the family's geometry."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from random import Random

from lozenge.base.errors import LozengeError, brief, warn
from lozenge.families.geometry import Chamber, Geometry
from lozenge.families.lines import Lines, lines_of, walls
from lozenge.families.points import Point, describe, on_axis
from lozenge.families.range_text import range_text, read_range
from lozenge.families.shapes.shape import Shape
from lozenge.families.solving.polyhedra import Inequality, Polyhedron
from lozenge.families.solving.simplifying import simplest
from lozenge.families.solving.solver import NoGeometry, Solver
from lozenge.guessing.conjecture import Conjecture, notes_of
from lozenge.guessing.jobs import Job
from lozenge.guessing.members import Members
from lozenge.guessing.valuations import Number
from lozenge.notation.quantity import Quantity
from lozenge.notation.tree import Node

_SHIFT_BY_ROUNDING = 2  # the most by which a bound differs between two classes of parities
_GENERAL_MEMBERS = 3
_SHARE_FOR_GEOMETRY = 1 / 4  # of the timeout
_MOST_LISTED = 4  # ranges in one sentence


class ChamberMembers(Members):
    """The members in some polyhedra. Their counts are shared with the whole `family`.

    With `lines`, the polyhedra are one chamber, or chambers that differ only in parities, and each
    of their points is a member. If `lines` is None, nothing is known of the family there.
    """

    def __init__(
        self,
        family: Members,
        solver: Solver,
        parts: Sequence[Polyhedron],
        lines: list[Lines] | None,
        shapes: Sequence[Shape] = (),
    ) -> None:
        super().__init__(
            family.names, family.build, family.clock, family.method, family.q, family.notation
        )
        self.share_members_of(family)
        self.family, self.solver, self.parts, self.lines = family, solver, list(parts), lines
        self.shapes = shapes
        self.has_one_shape = lines is not None
        if self.has_one_shape:
            self.horizon = 0

    @cached_property
    def corner(self) -> Point:
        """A point with the least sum."""
        return min(filter(None, map(self.solver.smallest, self.parts)), key=sum)

    @cached_property
    def start(self) -> Point | None:
        return self.general_member(Random(0)) if self.has_one_shape else None

    @cached_property
    def walls(self) -> list[Inequality]:
        return walls(self.lines or [])

    def within(self, parts: Sequence[Polyhedron]) -> "ChamberMembers | None":
        """For some of its points. None if there are none."""
        solid = [part for part in parts if self.solver.point_in(part) is not None]
        if not solid:
            return None
        return ChamberMembers(self.family, self.solver, solid, self.lines, self.shapes)

    def holds(self, point: Point) -> bool:
        return any(part.holds(point) for part in self.parts)

    def exists(self, point: Point) -> bool:
        return self.holds(point) and super().exists(point)

    def has(self, point: Point) -> bool:
        return self.holds(point) if self.has_one_shape else self.exists(point)

    def number(self, point: Point, job: Job | None = None) -> Number | None:
        number = self.family.number(point, job)
        if number is not None:
            self.known[point] = number
        return number

    def moved_inside(self, point: Point, random: Random) -> Point:
        if self.holds(point):
            return point
        return self.solver.point_near(random.choice(self.parts), point, random) or point

    def general_member(self, random: Random) -> Point:
        """A small one, most often off the edges."""
        return self.moved_inside(tuple(v + random.randint(1, 5) for v in self.corner), random)

    @cached_property
    def narrowness(self) -> int:
        """In how many independent directions it is only a few members wide."""
        return min(map(self.solver.narrowness, self.parts))

    @cached_property
    def has_room(self) -> bool:
        is_dense = all(part.modulus <= 2 for part in self.parts)
        return self.has_one_shape and is_dense and not self.narrowness


@dataclass
class Layout:
    """The chambers of a family. `doubt` is why they are not exact, as a phrase; or nothing."""

    solver: Solver
    chambers: list[ChamberMembers] = field(default_factory=list)
    is_complete: bool = True
    doubt: str = ""

    def stop_the_clock(self) -> None:
        """What has been found is stated, even if the time is up."""
        self.solver.tick = lambda: None

    def stating(
        self, found: Conjecture, notation: str | None, unsolved: Sequence[Polyhedron]
    ) -> Conjecture:
        """With notes on how its range was found, and on the members that it leaves out."""
        notes = notes_of(found)
        if self.doubt:
            notes.append(f"The range was found by sampling, as {self.doubt}.")
        if parts := simplest(self.solver, unsolved):
            listed = range_text(parts[:_MOST_LISTED], self.solver.names)
            more = ", or in some other chambers" if len(parts) > _MOST_LISTED else ""
            notes.append(
                f"No formula was found for {listed}{more}. The search is longer with --where."
            )
        if not self.is_complete:
            notes.append("The family has more chambers than were examined; --where picks one.")
        source = "sampling" if self.doubt else "geometry"
        return replace(found, _notation=notation, _range_from=source, _notes=tuple(notes))


def _differ_by_parity(one: Polyhedron, other: Polyhedron) -> bool:
    if max(one.modulus, other.modulus) > 2 or set(one.congruences) == set(other.congruences):
        return False
    mine, theirs = ({b.slopes: b.least for b in sorted(p.inequalities)} for p in (one, other))
    return mine.keys() == theirs.keys() and all(
        abs(least - theirs[slopes]) <= _SHIFT_BY_ROUNDING for slopes, least in mine.items()
    )


def _grouped(chambers: Sequence[Chamber]) -> list[list[Chamber]]:
    """Those that differ only in parities go together, as the search splits by parity itself."""
    groups: list[list[Chamber]] = []
    for chamber in chambers:
        for group in groups:
            if all(_differ_by_parity(chamber.polyhedron, other.polyhedron) for other in group):
                group.append(chamber)
                break
        else:
            groups.append([chamber])
    return groups


def _members_of(family: Members, solver: Solver, group: Sequence[Chamber]) -> ChamberMembers:
    by_chamber = ([lines_of(shape, family.names) for shape in one.shapes] for one in group)
    lines: list[Lines] = [
        [sorted(set().union(*parallel)) for parallel in zip(*of_region, strict=False)]
        for of_region in zip(*by_chamber, strict=True)
    ]
    return ChamberMembers(family, solver, [one.polyhedron for one in group], lines, group[0].shapes)


def _has_every_member(chamber: ChamberMembers) -> bool:
    """The geometry does not know if a region has the symmetry or the side that is asked for."""
    random = Random(0)
    return all(chamber.exists(chamber.general_member(random)) for _ in range(_GENERAL_MEMBERS))


def _singles_out_members(node: Node) -> bool:
    """Whether it is a test such as a == b or a != 2*b, between two or more parameters."""
    is_equation = node.kind == "compare" and not set(node.signs) <= {"<", "<=", ">", ">="}
    return is_equation and len(node.names()) > 1


def _exact_layout(family: Members, solver: Solver, tree: Node, within: list[Polyhedron]) -> Layout:
    seconds = family.clock.seconds * _SHARE_FOR_GEOMETRY
    chambers, is_complete = Geometry(tree, solver, within).chambers(seconds)
    # A formula in one parameter runs over an interval, and cannot leave out what was not examined.
    if not is_complete and (len(family.names) == 1 or not chambers):
        raise NoGeometry("the family has too many cases")
    solid = [chamber for chamber in chambers if not chamber.is_collapsed] or chambers
    layout = Layout(solver, is_complete=is_complete)
    has_conditions = any(node.value == "count" and node.keywords for node in tree.walk())
    for group in _grouped(solid):
        members = _members_of(family, solver, group)
        if has_conditions and not _has_every_member(members):
            members = ChamberMembers(family, solver, members.parts, None)
            layout.doubt = "only some members have the symmetry or the side that is asked for"
        layout.chambers.append(members)
    return layout


def _no_member(family: Members, point: Point, where: str | None) -> LozengeError:
    family.exists(point)
    place = describe(family.names, point)
    values = f"values with {brief(where)}" if where else "values of 0 or more"
    return LozengeError(f"no {values} give a region; at {place}: {family.errors.get(point)}")


def layout_of(family: Members, where: str | None) -> Layout:
    """Its chambers within the condition. If its geometry is not known, all members are one."""
    size = len(family.names)
    solver = Solver(family.names, family.clock.check)
    within = [Polyhedron.from_zero(size)]
    if where is not None:
        within = read_range(where, solver, within[0])
        # The formula of a sequence runs in equal steps, and would pass through what is left out.
        if size == 1 and len(within) > 1 and any(part.congruences for part in within):
            raise LozengeError(
                "in one parameter a condition may have one class of residues; pick one"
            )
    doubt = "a function does not show its geometry"
    if family.notation:
        tree = Quantity(family.notation).tree
        try:
            layout = _exact_layout(family, solver, tree, within)
        except NoGeometry as reason:
            doubt = str(reason)
        else:
            if layout.chambers:
                return layout
            typical = solver.point_near(within[0], (8,) * size, Random(0))
            raise _no_member(family, typical or on_axis(size, 0), where)
        if size > 1 and any(map(_singles_out_members, tree.walk())):
            warn(
                "a test such as a == b in the notation singles out members that may not be sampled"
            )
    return Layout(solver, [ChamberMembers(family, solver, within, None)], doubt=doubt)
