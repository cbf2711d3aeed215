"""How a region was built: what gives it a short `repr`, and what can be cut from it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError, brief, warn
from lozenge.lattice import runs
from lozenge.lattice.frame import Frame
from lozenge.lattice.lattice import Lattice

UNION, INTERSECTION, DIFFERENCE, CALL = range(4)
"""How tightly notation holds together, as in Python."""

_LONGEST = 2000  # characters; past this, notation that only grew step by step is not kept


class Recipe(ABC):
    """Its `str` is notation for the region, frame included."""

    @abstractmethod
    def __str__(self) -> str: ...

    @property
    def binding(self) -> int:
        return CALL

    def bracketed(self, binding: int) -> str:
        """As an operand that must hold together this tightly."""
        return str(self) if self.binding >= binding else f"({self})"

    @property
    def cuts(self) -> Sequence["Cut"]:
        """What has been cut out already, as far as it remembers."""
        return ()

    def less(self, parts: Sequence["Cut | Recipe | None"]) -> "Recipe | None":
        """The recipe after subtracting these. None stands for a part that has no recipe."""
        texts = [self.bracketed(DIFFERENCE)]
        for part in parts:
            if part is None:
                return None
            texts.append(part.bracketed(CALL) if isinstance(part, Recipe) else repr(part))
        return written(" - ".join(texts), DIFFERENCE)


@dataclass(frozen=True)
class Written(Recipe):
    """A recipe that is only its text."""

    text: str
    outermost: int

    def __str__(self) -> str:
        return self.text

    @property
    def binding(self) -> int:
        return self.outermost


def written(text: str, binding: int = CALL) -> Recipe | None:
    return Written(text, binding) if len(text) <= _LONGEST else None


def after_call(recipe: Recipe | None, call: str) -> Recipe | None:
    """After a method call such as "rotated(1)"."""
    return recipe and written(f"{recipe.bracketed(CALL)}.{call}")


def shift_text(dx: int, dy: int) -> str:
    return f".translated({dx},{dy})" if dx or dy else ""


def joined(one: Recipe | None, sign: str, other: Recipe | None) -> Recipe | None:
    """After | or &."""
    binding = UNION if sign == "|" else INTERSECTION
    if one is None or other is None:
        return None
    return written(f"{one.bracketed(binding)} {sign} {other.bracketed(binding + 1)}", binding)


class Cut(ABC):
    """Something to subtract whose place depends on the frame. Its `repr` is notation."""

    must_fit = True
    """Whether it is an error if the region lacks some of its cells."""

    @property
    def lattice(self) -> Lattice | None:
        """None if it can be cut from a region of either lattice."""
        return None

    @property
    @abstractmethod
    def extent(self) -> int:
        """About how many runs of cells it takes."""

    @abstractmethod
    def cells(self, frame: Frame) -> Array:
        """Those that it takes from a region with this frame."""


def _placed(cut: Cut, frame: Frame) -> list[int] | None:
    try:
        return list(cut.cells(frame).tolist())
    except LozengeError:
        return None


def note_if_moved(cut: Cut, frame: Frame) -> None:
    """Warn if release 0.2.0 put this cut elsewhere, so no saved notation changes in silence."""
    before = frame.former and _placed(cut, frame.former)
    if before is not None and before != _placed(cut, frame):
        warn(
            f"{brief(cut, 80)} is placed by the outline of the join, where release 0.2.0 went by "
            "the hexagon around it; to leave no doubt, cut before joining"
        )


def misfit(cut: Cut, frame: Frame, earlier: Sequence[Cut]) -> LozengeError:
    """The error for a cut that is not wholly inside its region."""
    mine, cure = cut.cells(frame), "move it or make it smaller"
    for other in earlier:
        theirs = other.cells(frame)
        if len(runs.intersection(mine, theirs)):
            ys = runs.to_rows(theirs)[0]
            return LozengeError(
                f"{brief(cut, 80)} overlaps {brief(other, 80)}, which fills heights {ys[0]} to "
                f"{ys[-1] + 1}; move one of them or make it smaller"
            )
    if frame.bounds and len(runs.difference(mine, frame.fences)):
        return LozengeError(f"{brief(cut, 80)} reaches outside {frame.bounds}; {cure}")
    return LozengeError(f"{brief(cut, 80)} is not wholly inside the region; {cure}")
