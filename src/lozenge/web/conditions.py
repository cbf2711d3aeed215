"""Which of the state's q and symmetry a view can use. Whatever it cannot use gets a note."""

from dataclasses import dataclass
from fractions import Fraction

from lozenge.algebra.numbers.exact import exact, rational
from lozenge.base.errors import LozengeError, warn
from lozenge.counting.question import asked
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.triangular.region import Region
from lozenge.web.state import State

_ONE = Fraction(1)


@dataclass(frozen=True)
class Conditions:
    """Only tilings with `symmetry` occur, and each cube weighs `q`."""

    symmetry: str = ""
    q: Fraction = _ONE

    @property
    def given(self) -> dict[str, str]:
        """Those that make a difference, as they are written in JSON."""
        texts = {"symmetry": self.symmetry, "q": "" if self.q == 1 else str(exact(self.q))}
        return {name: text for name, text in texts.items() if text}

    def __str__(self) -> str:
        return ", ".join(f"{name} = {text}" for name, text in self.given.items())


def _q_of(state: State) -> Fraction:
    q = rational(state.q or "1", "q")
    if q <= 0:
        raise LozengeError(f"q must be above 0, not {exact(q)}")
    return q


def note_unused_q(state: State, purpose: str) -> None:
    if _q_of(state) != 1:
        warn(f"q is not used {purpose}")


def note_unused_symmetry(state: State, region: Region | Cells, purpose: str) -> None:
    if state.symmetry:
        asked(region, state.symmetry)  # one that the region lacks is refused
        warn(f"the symmetry is not used {purpose}")


def for_probabilities(state: State, region: Region | Cells) -> Conditions:
    if isinstance(region, Cells):
        note_unused_q(state, "for dominoes, as it weighs cubes")
        return Conditions(state.symmetry)
    return Conditions(state.symmetry, _q_of(state))


def for_sampling(state: State, region: Region | Cells) -> Conditions:
    if state.symmetry and isinstance(region, Region):
        note_unused_q(state, "for a random tiling with a symmetry")
        return Conditions(state.symmetry)
    return for_probabilities(state, region)
