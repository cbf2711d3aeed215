"""`lozenge heights`."""

from collections.abc import Sequence
from json import dumps
from typing import Annotated

from lozenge.base.errors import LozengeError, brief
from lozenge.cli.common import Json, emit, note, one_of, output_option, wants_json
from lozenge.cli.parser import Option, forceable
from lozenge.cli.pictures import PictureOptions
from lozenge.cli.region_input import Box, Hole, RegionInput, read_hole, tiled
from lozenge.graphs.planar import PlanarGraph
from lozenge.lattice.subjects import base_of
from lozenge.lattice.tiling import LatticeTiling


@forceable
def heights(
    region: RegionInput,
    picture: PictureOptions,
    volume: Annotated[
        bool, Option(help="Of a tiling: print its cubes, or flips, above the lowest.")
    ] = False,
    distribution: Annotated[
        bool, Option(help="Print the probability of each height of a hole, in steps.")
    ] = False,
    hole: Hole = None,
    decimals: Annotated[bool, Option("--float", help="Print decimals, not fractions.")] = False,
    output: Annotated[
        str | None, output_option("A .csv or .json file; or contours: .png, .svg, .pdf, .tex.")
    ] = None,
    box: Box = None,
    json: Json = False,
) -> None:
    """Give a tiling's height function, or a region's exact mean heights, as CSV or a picture.

    lozenge heights "hexagon(2)"
    lozenge heights "aztec(20)" -o contours.pdf
    lozenge heights "hexagon(4) - centred(hexagon(1))" --distribution
    lozenge sample "hexagon(9)" | lozenge heights - --volume
    """
    from lozenge.statistics.heights import hole_heights, mean_heights

    of_a_hole = distribution or hole is not None
    one_of(volume=volume, distribution=of_a_hole)
    as_picture = picture.is_named(output)
    if as_picture and (volume or of_a_hole or json):
        flag = "--volume" if volume else "--json" if json else "--distribution or --hole"
        raise LozengeError(f"{flag} does not go with a picture; leave one of them out")
    as_json = not as_picture and wants_json(json, output, "plain" if volume else "csv")
    subject = tiled(region.content(box), box_is_known=box is not None)
    base = base_of(subject)
    if isinstance(base, PlanarGraph):
        raise LozengeError(f"{brief(base)} has no heights; give a region of triangles or squares")
    tiling = subject if isinstance(subject, LatticeTiling) else None
    if decimals and as_picture:
        note("--float has no effect on a picture")
    elif decimals and tiling is not None and not of_a_hole:
        note("--float has no effect, as a tiling's heights and volume are whole numbers")

    if as_picture:
        picture.with_layer("heights").draw(subject, output)
    elif volume:
        if tiling is None:
            raise LozengeError("--volume is of a tiling; give one from sample, or use count --q")
        text = dumps({"volume": tiling.volume}) if as_json else str(tiling.volume)
        emit([text, "\n"], output)
    elif of_a_hole:
        chances = hole_heights(base, read_hole(hole))
        texts = [f"{float(p):.15g}" if decimals else str(p) for p in chances]
        _emit_table(("height", "probability"), list(enumerate(texts)), as_json, output)
    elif tiling is not None:
        rows = [(x, y, height) for (x, y), height in tiling.heights().items()]
        _emit_table(("x", "y", "height"), rows, as_json, output)
    else:
        means = mean_heights(base, decimals=decimals)
        mean_rows = [(x, y, str(mean)) for (x, y), mean in means.items()]
        _emit_table(("x", "y", "mean"), mean_rows, as_json, output)


def _emit_table(
    columns: Sequence[str], rows: Sequence[Sequence[int | str]], as_json: bool, output: str | None
) -> None:
    if as_json:
        records = [dict(zip(columns, row, strict=True)) for row in rows]
        emit([dumps({"heights": records}), "\n"], output)
    else:
        emit((",".join(map(str, row)) + "\n" for row in [columns, *rows]), output)
