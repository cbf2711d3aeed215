"""`lozenge heights`."""

import json as json_module
from typing import Annotated

from lozenge.base.errors import LozengeError
from lozenge.cli.common import Force, Json, emit, note, one_of, output_option, wants_json
from lozenge.cli.parser import Option
from lozenge.cli.region_input import Box, Hole, RegionInput, read_triangle, tiled
from lozenge.lattice.subjects import base_of
from lozenge.lattice.triangular.region import as_region
from lozenge.lattice.triangular.tiling import Tiling


def heights(
    region: RegionInput,
    volume: Annotated[bool, Option(help="Of a tiling: print its cubes above the lowest.")] = False,
    distribution: Annotated[
        bool, Option(help="Print the probability of each height of a hole, in cubes.")
    ] = False,
    hole: Hole = None,
    decimals: Annotated[bool, Option("--float", help="Print decimals, not fractions.")] = False,
    output: Annotated[str | None, output_option("A .csv or .json file.")] = None,
    box: Box = None,
    json: Json = False,
    force: Force = False,
) -> None:
    """Give a tiling's height function, or a region's exact mean heights, as CSV.

    lozenge heights "hexagon(2)"
    lozenge heights "hexagon(4) - centred(hexagon(1))" --distribution
    lozenge sample "hexagon(9)" | lozenge heights - --volume
    """
    from lozenge.statistics.heights import hole_heights, mean_heights

    one_of(volume=volume, distribution=distribution or hole)
    as_json = wants_json(json, output, "plain" if volume else "csv")
    subject = tiled(region.content(box, force), box_is_known=box is not None)
    base, rows = as_region(base_of(subject)), list[tuple[object, ...]]()
    if decimals and isinstance(subject, Tiling) and not (distribution or hole):
        note("--float has no effect, as a tiling's heights and volume are whole numbers")
    if volume:
        if not isinstance(subject, Tiling):
            raise LozengeError("--volume is of a tiling; give one from sample, or use count --q")
        text = json_module.dumps({"volume": subject.volume}) if as_json else str(subject.volume)
        return emit([text, "\n"], output)
    if distribution or hole:
        chances = enumerate(hole_heights(base, read_triangle(hole), force=force))
        columns = ["height", "probability"]
        rows += [(h, f"{float(p):.15g}" if decimals else str(p)) for h, p in chances]
    elif isinstance(subject, Tiling):
        columns = ["x", "y", "height"]
        rows += [(*point, height) for point, height in subject.heights().items()]
    else:
        columns, means = ["x", "y", "mean"], mean_heights(base, decimals=decimals, force=force)
        rows += [(*point, str(mean)) for point, mean in means.items()]
    if as_json:
        records = [dict(zip(columns, row, strict=True)) for row in rows]
        return emit([json_module.dumps({"heights": records}), "\n"], output)
    return emit((",".join(map(str, row)) + "\n" for row in [columns, *rows]), output)
