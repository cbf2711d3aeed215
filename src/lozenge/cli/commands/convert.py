"""`lozenge convert`."""

from typing import Annotated

from lozenge.cli.common import emit, output_option
from lozenge.cli.parser import Option, forceable
from lozenge.cli.region_input import Box, RegionInput, tiled


@forceable
def convert(
    region: RegionInput,
    to: Annotated[
        str | None,
        Option(
            metavar="FORMAT",
            help="json, vax, ultimate, notation, graph, edges, obj or stl; or by FILE's ending.",
        ),
    ] = None,
    output: Annotated[str | None, output_option("Write here, not to standard output.")] = None,
    box: Box = None,
) -> None:
    """Write a region, a graph or a tiling in another file format.

    lozenge convert "cored(4,4,1)" --to vax
    lozenge convert shape.vax --to notation
    lozenge convert shape.vax --to ultimate -o shape.json
    """
    from lozenge.formats.files import text_for

    subject = tiled(region.content(box), box_is_known=box is not None)
    emit([text_for(subject, output or "", to)], output)
