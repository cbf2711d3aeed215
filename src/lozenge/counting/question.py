"""`Question`: which matchings of a region or a graph are meant."""

from collections.abc import Iterable
from dataclasses import dataclass

from lozenge.base.errors import LozengeError, items
from lozenge.graphs.planar import PlanarGraph
from lozenge.lattice.subjects import Tileable, as_tileable
from lozenge.lattice.triangular.region import Region

Names = str | Iterable[str] | None
"""One name, several with commas between them, or a list."""


@dataclass(frozen=True)
class Question:
    subject: Tileable
    symmetry: tuple[str, ...] = ()
    free: tuple[str, ...] = ()
    up_to_symmetry: bool = False

    @property
    def conditions(self) -> dict[str, object]:
        """Those that were given, as they are written in JSON."""
        given = {"symmetry": ",".join(self.symmetry), "free": ",".join(self.free)}
        return {k: v for k, v in (given | {"up_to_symmetry": self.up_to_symmetry}).items() if v}


Countable = Tileable | Question


def names_in(given: Names, what: str) -> list[object]:
    if isinstance(given, str):
        return list(given.replace(",", " ").split())
    return [] if given is None else list(items(given, what))


def asked(
    subject: object, symmetry: Names = None, free: Names = None, up_to_symmetry: bool = False
) -> Countable:
    """The region or graph itself, or with conditions a Question; or an error if they do not fit."""
    subject, symmetries, sides = (
        as_tileable(subject),
        names_in(symmetry, "symmetry"),
        names_in(free, "free"),
    )
    if not (symmetries or sides or up_to_symmetry):
        return subject
    if isinstance(subject, PlanarGraph):
        raise LozengeError("symmetries and free sides are for regions, not graphs; leave them out")
    if up_to_symmetry and (symmetries or sides):
        raise LozengeError("counting up to symmetry takes no symmetry or free side; give just one")
    from lozenge.lattice.motions import checked_symmetries
    from lozenge.lattice.region_graph import checked_sides

    checked = checked_symmetries(subject, symmetries), checked_sides(subject, sides)
    return Question(subject, *checked, bool(up_to_symmetry))


def as_question(value: object) -> Question:
    return value if isinstance(value, Question) else Question(as_tileable(value))


def all_lozenge_tilings(subject: Countable, what: str) -> Region:
    """The region, for work that can be done on nothing else."""
    if not isinstance(subject, Region):
        raise LozengeError(f"{what} is for lozenges, with no symmetry or free side; leave it out")
    return subject
