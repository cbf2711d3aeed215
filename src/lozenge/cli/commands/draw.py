"""`lozenge draw`."""

from dataclasses import replace
from typing import Annotated

from lozenge.base.errors import LozengeError, located
from lozenge.cli.common import emit, note, output_option, read_input
from lozenge.cli.parser import Option, forceable
from lozenge.cli.pictures import PictureOptions
from lozenge.cli.region_input import Box, RegionInput, tiled
from lozenge.lattice.subjects import base_of, has_weights


@forceable
def draw(
    region: RegionInput,
    picture: PictureOptions,
    output: Annotated[str | None, output_option("A .svg, .png, .pdf or .tex (TikZ) file.")] = None,
    heat: Annotated[
        str | None, Option(metavar="FILE", help="A heat map of a CSV or JSON file, as from prob.")
    ] = None,
    rulers: Annotated[bool, Option(help="Put x and y beside a text picture.")] = False,
    box: Box = None,
) -> None:
    """Draw a region, a graph, a tiling or a plane partition; as text if no file is named.

    lozenge draw "H(7,8,3, l=[2,4], q=[3,5])" -l axis,vertebrae -o figure.pdf
    lozenge draw "hexagon(3)" -l sides,edges,coordinates -o map.svg
    lozenge sample "cored(4,4,2)" | lozenge draw - -l paths -o paths.svg
    """
    subject = region.content(box)
    if rulers:
        picture = picture.with_layer("coordinates")
    if output is not None:
        from lozenge.formats.tables.position_values import read_table

        with located(heat or ""):
            values = read_table(read_input(heat), base_of(tiled(subject, True))) if heat else None
        picture.draw(subject, output, values)
        return
    from lozenge.formats.regions.text_picture import text_picture

    layers = set(picture.layers or ())
    if heat or layers - {"coordinates"} or replace(picture, layers=None) != PictureOptions():
        raise LozengeError(
            "a text picture takes no options but --rulers; name a file, as with -o picture.svg"
        )
    shown = tiled(subject, box_is_known=True)
    if has_weights(base_of(shown)):
        note("a text picture does not show the weights; name a file, as with -o picture.svg")
    emit([text_picture(shown, rulers=bool(layers))], None)
