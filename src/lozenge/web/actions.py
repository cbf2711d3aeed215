"""The page's requests, each a function of its state. They run in worker processes."""

import base64

from lozenge.algebra.numbers.exact import shorten
from lozenge.algebra.symbolic.latex_lines import unbroken_equations
from lozenge.atlas.families import FAMILIES
from lozenge.atlas.recognition import recognise
from lozenge.base.errors import LimitError, LozengeError, warn
from lozenge.counting.explanation import explain
from lozenge.drawing.output import picture
from lozenge.formats.files import as_tiled
from lozenge.formats.reading import readers
from lozenge.graphs.planar import PlanarGraph
from lozenge.guessing.conjecture import latex_rows, remarks_of
from lozenge.guessing.guess import guess
from lozenge.lattice.motions import symmetries_of
from lozenge.lattice.region import lattice_of, recipe_of
from lozenge.lattice.square.aztec import aztec_order
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.subjects import base_of
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.symmetry import mirror_axis
from lozenge.lattice.triangular.tiling import Tiling
from lozenge.web.edits import edited_notation, on_axis, short_notation
from lozenge.web.mathml import typeset
from lozenge.web.packing import packed
from lozenge.web.saving import saved_file
from lozenge.web.state import Edit, Export, State, member
from lozenge.web.views import has_vertebrae, readouts_of, scene_of, solid_of

_MOST_TILES_SHOWN = 300_000
_SECONDS_TO_GUESS = 120

_BEYOND_THE_ATLAS = {
    "Aztec diamond": "aztec(n)",
    "A board with holes": "rectangle(10,8) - cells([[2,2],[6,5]])",
    "Two holes off the axis": "hexagon(9) - up(3, at=4, x=7) - down(3, at=14, x=11)",
    "A family to guess": "hexagon(a,b,c)",
}


def facts(state: State) -> dict[str, object]:
    """Which controls apply to the region, and their values."""
    region, values = member(state)
    shape, sides = on_axis(region), None
    if shape and shape.outline.excess >= 0 and not values:
        sides = {"a": shape.outline.top, "b": shape.outline.southeast, "k": shape.outline.excess}
    symmetries = symmetries_of(region)
    applies = {
        lattice_of(region).name: True,
        "letters": bool(values),
        "windows": sides is not None,
        "vertebrae": has_vertebrae(region),
        "axis": isinstance(region, Region) and mirror_axis(region) is not None,
        "symmetries": bool(symmetries),
    }
    has = [name for name, holds in applies.items() if holds]
    return {"has": has, "sides": sides, "values": values, "symmetries": symmetries}


def show(state: State) -> dict[str, object]:
    region, _ = member(state, notes=True)
    if state.view != "region" and len(region) > 2 * _MOST_TILES_SHOWN:
        raise LimitError(
            f"this is past the page's limit of {_MOST_TILES_SHOWN:,} tiles; use the lozenge command"
        )
    if state.view == "solid":
        return {"solid": solid_of(state, region)}
    scene = scene_of(state, region)
    return {"svg": picture(scene, "svg").decode(), "readouts": readouts_of(state, region, scene)}


def count(state: State) -> dict[str, object]:
    region, _ = member(state)
    state.note_unused_q("for the count")
    record = explain(region, symmetry=state.symmetry).to_dict()
    short = shorten(str(record["count"]), 10) if record["count"] else "over a million digits"
    if (order := aztec_order(region)) is not None:
        record["members"] = [f"aztec({order})"]
    elif state.symmetry and isinstance(region, Region) and (reading := recognise(region)):
        record["members"] = list(map(str, reading.members))
    return {**record, "short": short, "notation": repr(region)}


def formula(state: State) -> dict[str, object]:
    state.note_unused_q("for the formula, which is for the count")
    found = guess(state.region, symmetry=state.symmetry, timeout=_SECONDS_TO_GUESS)
    remarks = remarks_of(found)
    if state.symmetry:
        remarks.insert(0, f"M counts the tilings with the symmetry {state.symmetry}.")
    lines = typeset(unbroken_equations(latex_rows(found)))
    return {"latex": found.latex(), "lines": lines, "remarks": remarks}


def gallery(_: State) -> dict[str, object]:
    examples = {family.name: family.example for family in FAMILIES} | _BEYOND_THE_ATLAS
    entries = []
    for name, text in examples.items():
        state = State(region=text)
        svg = picture(scene_of(state, member(state)[0]), "svg").decode()
        entries.append({"name": name, "region": text, "svg": svg})
    return {"entries": entries}


def export(request: Export) -> dict[str, object]:
    data = saved_file(request, member(request)[0])
    return {"base64": base64.b64encode(data).decode()}


def open_file(data: bytes) -> dict[str, object]:
    try:
        found = readers(data)
        subject = as_tiled(found[0]())
    except LozengeError as error:
        if "--from" in str(error) or "--cell" in str(error):
            raise LozengeError(f"{error}; only the lozenge command has those options") from None
        raise
    if len(found) > 1:
        warn(f"the file holds {len(found):,} things, and this is the first")
    region = base_of(subject)
    if isinstance(region, PlanarGraph):
        raise LozengeError("this is a graph, and the page shows regions; use the lozenge command")
    notation = repr(region) if recipe_of(region) else short_notation(region)
    tiling = packed(subject) if isinstance(subject, Tiling | DominoTiling) else ""
    return {"region": notation, "tiling": tiling}


_OF_A_STATE = {"facts": facts, "show": show, "count": count, "formula": formula, "gallery": gallery}


def perform(action: str, body: bytes) -> dict[str, object]:
    """Run one action on a request's body. Nothing in a body is ever taken as a file name."""
    match action:
        case "edit":
            return {"region": edited_notation(Edit.model_validate_json(body))}
        case "export":
            return export(Export.model_validate_json(body))
        case "open":
            return open_file(body)
    return _OF_A_STATE[action](State.model_validate_json(body))
