"""The file that Save gives for each view and format, with a note if it is not what is shown."""

from lozenge.base.errors import warn
from lozenge.drawing.output import WIDEST, picture
from lozenge.formats.tables.position_values import positions_of, table_json
from lozenge.formats.writing import FORMATS, SOLIDS, dumps
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.triangular.region import Region
from lozenge.statistics.path_probability import DECIMALS
from lozenge.statistics.probability import decimal_text
from lozenge.web.state import Export
from lozenge.web.views import all_chances, scene_of, tiling_of

# A hexagon of side 20. With q = 1/2 its exact fractions fill a few megabytes.
_MOST_CELLS_WITH_FRACTIONS = 2400

_MORE_THAN_A_REGION = {
    "heat": "the probabilities; JSON holds them",
    "cut": "the cut; a picture shows it",
}


def _probabilities(request: Export, region: Region | Cells) -> str:
    """As `lozenge prob -o FILE.json` writes them."""
    question = request.question(region)
    decimals = len(region) > _MOST_CELLS_WITH_FRACTIONS
    if decimals:
        warn(f"the region is large, so the probabilities are rounded to {DECIMALS} decimals")
    chances = all_chances(question, decimals)
    texts = {place: decimal_text(p) if decimals else str(p) for place, p in chances.items()}
    return table_json(texts, positions_of(region), question.recorded)


def _data(request: Export, region: Region | Cells) -> str:
    if request.shows_tiling:
        return dumps(tiling_of(request, region), request.format)
    if request.format in SOLIDS:
        warn("the file holds the tiling of the 3D view, not what this view shows")
        return dumps(tiling_of(request, region), request.format)
    if (request.view, request.format) == ("heat", "json"):
        return _probabilities(request, region)
    if request.view in _MORE_THAN_A_REGION:
        warn(f"the file holds only the region, not {_MORE_THAN_A_REGION[request.view]}")
    if request.symmetry:
        warn("the file cannot hold the symmetry, so its count is that of all tilings")
    return dumps(region, request.format)


def saved_file(request: Export, region: Region | Cells) -> bytes:
    if request.format in FORMATS:
        return _data(request, region).encode()
    if request.view == "solid":  # only the page knows how it is turned, and saves its own PNG
        warn("the picture is of the flat tiling; the page saves the 3D view as PNG")
    return picture(scene_of(request, region, WIDEST.get(request.format)), request.format)
