"""The options of every command that can draw, and the choice between a picture and data."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Self

from lozenge.base.errors import LozengeError
from lozenge.base.files import check_writable
from lozenge.base.progress import watcher
from lozenge.cli.common import emit, note
from lozenge.cli.parser import Option
from lozenge.drawing.endings import ENDINGS

if TYPE_CHECKING:
    from lozenge.drawing.colour_scale import HeatValues
    from lozenge.drawing.compose import Subject


@dataclass(frozen=True)
class PictureOptions:
    layers: Annotated[
        list[str] | None,
        Option(
            "--layers",
            "-l",
            metavar="A,B",
            help="grid, coordinates, sides, edges, axis, vertebrae, bumps, forced, dual, heights, "
            "weights, no-grid, no-weights; for a tiling also matching, paths, paths-southwest, "
            "paths-southeast, paths-south.",
        ),
    ] = None
    style: Annotated[
        str, Option(metavar="NAME", help="colour, bright, sea, grey, or bw for print.")
    ] = "colour"
    title: Annotated[str | None, Option(metavar="TEXT", help="Plain text on top.")] = None
    scale: Annotated[float | None, Option(metavar="POINTS", help="The length of an edge.")] = None
    reference: Annotated[
        int | None, Option(metavar="Y", help="Label the vertebrae from this height.")
    ] = None

    def with_layer(self, name: str) -> Self:
        return replace(self, layers=[*(self.layers or ()), name])

    def wanted(self, output: str | None, data_endings: tuple[str, ...], number: int = 1) -> bool:
        """Whether the output is a picture, or data. Refuses a bad choice before the work starts."""
        ending = os.path.splitext(output or "")[1].lower()
        if output:
            check_writable(output)
        if ending in ("", *data_endings):
            if self != PictureOptions():
                raise LozengeError("those options are for a picture; name one, as with -o a.svg")
            return False
        from lozenge.drawing.compose import check_names
        from lozenge.drawing.options import Options

        if ending not in ENDINGS:
            raise LozengeError(
                f"cannot tell the format from {ending}; use {', '.join((*data_endings, *ENDINGS))}"
            )
        if number != 1:
            raise LozengeError(
                f"a picture shows one sample, not {number}; leave -n out, or write JSON"
            )
        check_names(Options(",".join(self.layers or ()), style=self.style))
        return True

    def is_named(self, output: str | None) -> bool:
        """As `wanted`, for a command that writes data to a file of any other ending."""
        ending = os.path.splitext(output or "")[1].lower()
        return self.wanted(output, () if ending in ENDINGS else (ending,))

    def draw(
        self, subject: "Subject", output: str | None, heat: "HeatValues | None" = None
    ) -> None:
        """Write the picture that `wanted` has found to be asked for."""
        from lozenge.drawing.options import Options
        from lozenge.drawing.output import write_picture

        assert output is not None
        watcher.get().stage("drawing")
        layers = ",".join(self.layers or ())
        options = Options(layers, heat, self.style, self.title, self.scale, self.reference)
        write_picture(subject, output, options)


def emit_samples(lines: Iterable[str], number: int, output: str | None) -> None:
    emit(lines, output)
    if number > 1 and output and output.lower().endswith(".json"):
        note(
            f"{output} is JSON Lines, one sample to a line: read it line by line, or with "
            "--index; the usual ending is .jsonl"
        )
