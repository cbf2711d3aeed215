"""`lozenge sample`."""

from pathlib import Path
from typing import Annotated

from lozenge.base.errors import LozengeError
from lozenge.cli.common import AlwaysJson, Samples, Seed, emit, note, output_option
from lozenge.cli.conditions import Conditions
from lozenge.cli.parser import Option, forceable
from lozenge.cli.pictures import PictureOptions, emit_samples
from lozenge.cli.region_input import Hole, RegionInput, read_hole


@forceable
def sample(
    region: RegionInput,
    conditions: Conditions,
    picture: PictureOptions,
    n: Samples = 1,
    seed: Seed = None,
    output: Annotated[
        str | None,
        output_option("A .json or .jsonl file; or a picture: .png, .svg, .pdf, .tex, .obj, .stl."),
    ] = None,
    method: Annotated[
        str,
        Option(
            "--method", "-m", metavar="METHOD", help="auto, shuffling, coupling or determinantal."
        ),
    ] = "auto",
    height: Annotated[
        int | None,
        Option(metavar="H", help="Fix a hole at H steps above its lowest place."),
    ] = None,
    hole: Hole = None,
    json: AlwaysJson = False,
) -> None:
    """Draw exactly uniform random tilings, holes included, or matchings of a graph.

    Prints one tiling per line, as JSON. In a weighted region each has a chance in proportion to
    its weight.

      lozenge sample "cored(40,40,10)" --seed 1 -o sample.png
    """
    from lozenge.formats.writing import SOLIDS, dumps
    from lozenge.sampling.sample import samples

    question = conditions.question(region.region(), height, read_hole(hole))
    drawn = samples(question, n, seed, method, progress=True)
    ending = Path(output or "").suffix.lower()[1:]
    if ending in SOLIDS:
        if n != 1 or picture != PictureOptions():
            raise LozengeError("a solid is of one sample, with no picture options; leave those out")
        (tiling,) = drawn
        emit([dumps(tiling, ending)], output)
    elif picture.wanted(output, (".json", ".jsonl"), n):
        (tiling,) = drawn
        picture.draw(tiling, output)
    else:
        emit_samples((dumps(tiling, "json") for tiling in drawn), n, output)
        return
    if json:
        note("--json has no effect on a picture or a solid")
    if seed is None:
        note(f"the seed was {tiling.seed}")
