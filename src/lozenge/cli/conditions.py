"""The options that say how a random tiling is drawn, which sample and prob share."""

from dataclasses import dataclass
from typing import Annotated

from lozenge.cli.common import Free, Symmetry
from lozenge.cli.parser import Option
from lozenge.counting.question import Question, asked
from lozenge.lattice.subjects import Tileable


@dataclass(frozen=True)
class Conditions:
    q: Annotated[
        str, Option(metavar="Q", help="Weight by Q to the volume, in cubes or flips of dominoes.")
    ] = "1"
    symmetry: Symmetry = None
    free: Free = None
    fix: Annotated[
        list[str] | None,
        Option(
            metavar="X,Y,X2,Y2",
            help="Only tilings with this lozenge or domino, or the edge U,V. It may be repeated.",
        ),
    ] = None

    def question(
        self, subject: Tileable, height: int | None = None, hole: list[int] | None = None
    ) -> Question:
        from lozenge.formats.tables.position_values import positions_of

        fixed = list(map(positions_of(subject).read, self.fix)) if self.fix else None
        return asked(
            subject, self.symmetry, self.free, q=self.q, fixed=fixed, height=height, hole=hole
        )
