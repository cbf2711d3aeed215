"""`Question`: a region or a graph, with the conditions that say which of its tilings are meant.

Each public function calls `asked`, which checks the conditions and refuses a mixture that has no
meaning. A few faults show only once the graph is built, such as free edges that face each other.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, TypedDict

from lozenge.algebra.numbers.exact import exact, rational
from lozenge.base.errors import LozengeError, integer, items
from lozenge.graphs.planar import Edge, PlanarGraph
from lozenge.lattice.heights import why_no_heights
from lozenge.lattice.region import as_lattice_region, lattice_of, without
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.subjects import Tileable, as_tileable
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.volume import require_volume

if TYPE_CHECKING:
    from lozenge.graphs.named_graph import NamedGraph
    from lozenge.lattice.region_graph import RegionGraph

Names = str | Iterable[str] | None
"""One name, several with commas between them, or a list."""

Places = Iterable[Hashable] | Iterable[Iterable[Hashable]]
"""One tile (x, y, x2, y2) or one edge (u, v), or a list of them."""


class TilingOptions(TypedDict, total=False):
    """Keywords that many public functions share."""

    symmetry: Names
    free: Names


@dataclass(frozen=True)
class HoleAt:
    """A hole must lie this many steps above its lowest place. `cell` names one among several."""

    height: int
    cell: Sequence[int] | None = None


@dataclass(frozen=True)
class Question:
    """Each tiling that meets the conditions has its own weight, times q to its volume."""

    subject: Tileable
    symmetry: tuple[str, ...] = ()
    free: tuple[str, ...] = ()
    up_to_symmetry: bool = False
    q: Fraction = Fraction(1)
    fixed: tuple[Edge, ...] = ()
    """The tiles or edges that every tiling must have."""
    fixed_was_given: bool = False
    """Released seeds draw one tiling with `fixed=[]` and another without it. This keeps both."""
    hole: HoleAt | None = None

    @property
    def region(self) -> Region | Cells | None:
        """None for a graph."""
        return None if isinstance(self.subject, PlanarGraph) else self.subject

    @property
    def triangles(self) -> Region | None:
        return self.subject if isinstance(self.subject, Region) else None

    @property
    def for_paths(self) -> Region | None:
        """The region, if lattice paths apply. They can do q and fixed tiles, but nothing else."""
        return None if self.symmetry or self.free or self.up_to_symmetry else self.triangles

    @property
    def is_plain(self) -> bool:
        """Whether it has no condition at all."""
        return not (self.recorded or self.fixed or self.hole)

    @property
    def recorded(self) -> dict[str, object]:
        """The conditions that go into JSON beside a result."""
        given = {
            "symmetry": ",".join(self.symmetry),
            "free": ",".join(self.free),
            "up_to_symmetry": self.up_to_symmetry,
            "q": self.q != 1 and str(exact(self.q)),
        }
        return {name: value for name, value in given.items() if value}

    @property
    def tiles_noun(self) -> str:
        return "edges" if self.region is None else lattice_of(self.region).tiles_noun

    def no_tiling(self, reason: str | None) -> LozengeError:
        """The error for work that needs a tiling."""
        if self.fixed:
            noun = "matching" if self.region is None else "tiling"
            return LozengeError(f"no {noun} has the fixed {self.tiles_noun}: {reason}; fix fewer")
        lack = "graph has no perfect matching" if self.region is None else "region has no tiling"
        return LozengeError(f"the {lack}: {reason}")

    @cached_property
    def region_graph(self) -> "RegionGraph":
        from lozenge.lattice.region_graph import RegionGraph

        return RegionGraph(as_lattice_region(self.subject), self.free)

    def subject_graph(self) -> "RegionGraph | NamedGraph":
        from lozenge.graphs.named_graph import NamedGraph

        if isinstance(self.subject, PlanarGraph):
            return NamedGraph(self.subject)
        return self.region_graph

    def with_fixed(self, given: object) -> "Question":
        """With these tiles or edges fixed too."""
        from lozenge.graphs.named_graph import checked_edges
        from lozenge.lattice.region_graph import checked_tiles

        if isinstance(self.subject, PlanarGraph):
            return replace(self, fixed=self.fixed + checked_edges(self.subject, given))
        tiles = checked_tiles(self.subject, self.free, given)
        return replace(self, fixed=tuple(dict.fromkeys(self.fixed + tiles)))

    def require_volume(self) -> None:
        """Refuse q, and a series in q, where tilings have no volume."""
        if self.region is None:
            raise LozengeError("a graph has no heights, and so no volume; leave q out")
        if self.up_to_symmetry:
            raise LozengeError(
                "a symmetry can change the volume, so a class of tilings has none; leave q out, or "
                "ask for one symmetry"
            )
        if self.fixed and not self.free and not why_no_heights(without(self.region, self.fixed)[0]):
            return  # they join each unbalanced hole to the fixed boundary
        require_volume(self.region)


def names_in(given: object, what: str) -> list[object]:
    if isinstance(given, str):
        return list(given.replace(",", " ").split())
    return [] if given is None else list(items(given, what))


def asked(
    subject: object,
    symmetry: object = None,
    free: object = None,
    up_to_symmetry: object = False,
    *,
    q: object = 1,
    fixed: object = None,
    height: object = None,
    hole: Sequence[int] | None = None,
) -> Question:
    """The question with these conditions, as a user gave them; or an error if they do not fit."""
    question = Question(as_tileable(subject), q=_positive(q))
    symmetries, sides = names_in(symmetry, "symmetry"), names_in(free, "free")
    if symmetries or sides or up_to_symmetry:
        question = _with_shape(question, symmetries, sides, bool(up_to_symmetry))
    if fixed is not None:
        question = replace(question.with_fixed(fixed), fixed_was_given=True)
    if height is not None or hole is not None:
        question = _with_height(question, height, hole)
    if question.q != 1:
        question.require_volume()
    return question


def _positive(q: object) -> Fraction:
    value = rational(q, "q")
    if value <= 0:
        raise LozengeError(f"q must be above 0, not {exact(value)}")
    return value


def _with_shape(
    question: Question, symmetries: list[object], sides: list[object], up_to_symmetry: bool
) -> Question:
    from lozenge.lattice.motions import checked_symmetries
    from lozenge.lattice.region_graph import checked_sides

    if question.region is None:
        raise LozengeError("symmetries and free sides are for regions, not graphs; leave them out")
    if up_to_symmetry and (symmetries or sides):
        raise LozengeError("counting up to symmetry takes no symmetry or free side; give just one")
    return replace(
        question,
        symmetry=checked_symmetries(question.region, symmetries),
        free=checked_sides(question.region, sides),
        up_to_symmetry=up_to_symmetry,
    )


def _with_height(question: Question, height: object, hole: Sequence[int] | None) -> Question:
    if height is None:
        raise LozengeError("a hole is named to fix its height; give the height too")
    if question.region is None:
        raise LozengeError("a graph has no holes or heights; leave the height out")
    if question.free:
        raise LozengeError(
            "a hole's height is counted from a boundary that is fixed all round; leave out the "
            "height or the free sides"
        )
    return replace(question, hole=HoleAt(integer(height, "the height"), hole))
