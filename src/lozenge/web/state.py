"""What the page sends, and the region that it names."""

import random
import re
from collections.abc import Collection, Iterator
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from lozenge.algebra.numbers.exact import rational
from lozenge.base.errors import LozengeError, brief, warn
from lozenge.counting.question import Question, asked
from lozenge.lattice import runs
from lozenge.lattice.region import LatticeRegion, fences_of
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.triangular.region import Region
from lozenge.notation.parse import Family

Coordinate = Annotated[float, Field(ge=-1e9, le=1e9)]
Point = tuple[float, float]
"""A point of the SVG, in its own units."""

_TRIES = 200


class State(BaseModel):
    """All that the page shows. The page keeps it in its address."""

    model_config = ConfigDict(frozen=True, extra="allow")

    region: str
    values: str = ""
    """For the letters in the notation, as in "a=3,b=2"."""
    view: Literal["region", "tiling", "solid", "heat", "cut"] = "region"
    seed: int = 1
    q: str = "1"
    symmetry: str = ""
    tiling: str = ""
    """A tiling from a file, packed. It stands in for the random one."""
    paths: Literal["", "southwest", "southeast", "south"] = ""
    kind: Literal["left", "right", "vertical"] = "vertical"
    forced: bool = False
    vertebrae: bool = False
    palette: str = "colour"
    bw: bool = False
    """As in the addresses of release 0.1.0: the same as the palette bw."""

    def model_post_init(self, _context: object) -> None:
        for name in self.model_extra or ():
            warn(f"the request's {brief(name)} is unknown, and is not used")

    @property
    def shows_tiling(self) -> bool:
        return self.view in ("tiling", "solid")

    def question(self, region: LatticeRegion) -> Question:
        return asked(region, self.symmetry, q=self.q or 1)

    def note_unused_q(self, purpose: str) -> None:
        if rational(self.q or 1, "q") != 1:
            warn(f"q is not used {purpose}")

    def note_unused_symmetry(self, region: LatticeRegion, purpose: str) -> None:
        if self.symmetry:
            asked(region, self.symmetry)  # one that the region lacks is refused
            warn(f"the symmetry is not used {purpose}")


class Edit(State):
    tool: Literal[
        "window", "triangle", "paint", "erase", "polygon", "fill", "dent", "scale", "weigh"
    ]
    points: list[tuple[Coordinate, Coordinate]] = []
    direction: Literal["auto", "up", "down"] = "auto"
    side: Annotated[int, Field(ge=1, le=1000)] | None = None
    """Of a triangle, a dent or a brush; or the factor to scale by."""
    cut: bool = False
    mirror: bool = False
    weights: dict[Literal["left", "right", "horizontal", "vertical"], str] = {}


class Export(State):
    format: Literal[
        "json", "vax", "ultimate", "notation", "svg", "png", "pdf", "tikz", "obj", "stl"
    ]


def _small_values(number: int) -> Iterator[list[int]]:
    yield from ([value] * number for value in (4, 3, 2, 6, 1))
    rng = random.Random(0)
    yield from ([rng.randint(1, 8) for _ in range(number)] for _ in range(_TRIES))


def _given_values(text: str, letters: Collection[str]) -> dict[str, int]:
    given: dict[str, int] = {}
    for entry in filter(str.strip, text.split(",")):
        match = re.fullmatch(r"\s*(\w+)\s*=\s*(-?[0-9]{1,9})\s*", entry)
        if not match:
            raise LozengeError(
                f"cannot read the value {brief(entry)}; give each letter a whole number of up to "
                "nine digits, as in a=3,b=2"
            )
        name, value = match[1], int(match[2])
        if given.setdefault(name, value) != value:
            raise LozengeError(f"{brief(name)} has two values; keep one")
        if name not in letters:
            warn(f"the notation has no letter {brief(name)}, so its value is not used")
    return given


def _is_balanced(family: Family, values: dict[str, int]) -> bool:
    """Whether that member exists, is not empty, and has as many black cells as white."""
    try:
        region = family.region(values)
    except LozengeError:
        return False
    return bool(region) and runs.surplus(fences_of(region)) == 0


def member(state: State, notes: bool = False) -> tuple[Region | Cells, dict[str, int]]:
    """The region, and the values of its letters. Those not given get small ones, if any will do."""
    family = Family(state.region)
    given = _given_values(state.values, family.parameters)
    free = [name for name in family.parameters if name not in given]

    def values(chosen: list[int]) -> dict[str, int]:
        known = given | dict(zip(free, chosen, strict=True))
        return {name: known[name] for name in family.parameters}

    candidates = map(values, _small_values(len(free)) if free else ())
    found = next((c for c in candidates if _is_balanced(family, c)), values([4] * len(free)))
    return family.region(found, notes), found
