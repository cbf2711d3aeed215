"""The text of a file in each format, and what that format cannot hold."""

from lozenge.base.errors import LimitError, LozengeError, choice, warn
from lozenge.base.limits import Cost
from lozenge.formats.graphs.edge_list import write_edge_list
from lozenge.formats.graphs.graph_json import graph_record
from lozenge.formats.regions import native, ultimate, ultimate_dominoes
from lozenge.formats.regions.vax import write_vax
from lozenge.formats.solids import to_obj, to_stl
from lozenge.formats.text.records import write_json
from lozenge.graphs.matching import Matching
from lozenge.graphs.planar import PlanarGraph
from lozenge.lattice.region import LatticeRegion, lattice_of
from lozenge.lattice.region_graph import dual_graph
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.subjects import Tileable, Tiled, base_of, has_weights, origin
from lozenge.lattice.tiling import LatticeTiling
from lozenge.lattice.triangular.geometry import TRIANGLES
from lozenge.lattice.triangular.tiling import Tiling
from lozenge.notation.shorthand import to_notation
from lozenge.notation.syntax import MAX_LENGTH

SOLIDS = {"obj": to_obj, "stl": to_stl}
FORMATS = ("json", "vax", "ultimate", "notation", "graph", "edges", *SOLIDS)

_ULTIMATE = {TRIANGLES: ultimate.record_of, SQUARES: ultimate_dominoes.record_of}


def losses(subject: Tileable | Tiled, format: str) -> list[str]:
    """What `format` cannot hold of `subject`, in words."""
    lost = []
    if format in ("vax", "ultimate") and has_weights(base_of(subject)):
        lost.append(
            f"the {format} format cannot hold weights, so they are left out and the count can "
            "change; json keeps them"
        )
    if format not in ("json", "ultimate", *SOLIDS) and isinstance(subject, Tiled):
        what, base = (
            ("matching", "graph") if isinstance(subject, Matching) else ("tiling", "region")
        )
        lost.append(f"the {format} format cannot hold a {what}: only its {base} is written")
    if format == "ultimate" and isinstance(subject, Tiled) and origin(subject):
        lost.append("the ultimate format cannot hold a tiling's seed and method")
    return lost


def _json(subject: Tileable | Tiled) -> str:
    if isinstance(subject, LatticeRegion):
        return write_json(native.region_record(subject))
    if isinstance(subject, LatticeTiling):
        return write_json(native.tiling_record(subject))
    return write_json(graph_record(subject))


def _notation(region: LatticeRegion) -> str:
    text = to_notation(region)
    if len(text) >= MAX_LENGTH:
        raise LimitError(f"the notation is past the limit of {MAX_LENGTH:,} characters; use json")
    return text + "\n"


def _text(subject: Tileable | Tiled, format: str, as_csv: bool) -> str:
    base = base_of(subject)
    if format == "json":
        return _json(subject)
    if format in SOLIDS:
        if isinstance(base, Cells):
            raise LozengeError(
                f"{format} holds the cubes that lozenges are the faces of, and dominoes make no "
                "such cubes; use json, or draw a picture"
            )
        if not isinstance(subject, Tiling):
            raise LozengeError(f"{format} is for a lozenge tiling; give one, as from sample")
        return SOLIDS[format](subject)
    if format == "vax":
        return write_vax(base)
    if format in ("graph", "edges"):
        graph = base if isinstance(base, PlanarGraph) else dual_graph(base)
        return _json(graph) if format == "graph" else write_edge_list(graph, as_csv)
    if isinstance(base, PlanarGraph):
        raise LozengeError(f"the {format} format cannot hold a graph; use json or edges")
    if format == "notation":
        return _notation(base)
    Cost(0, 400 * len(base)).check("listing the whole region", "use json")
    tiling = subject if isinstance(subject, LatticeTiling) else None
    return write_json(_ULTIMATE[lattice_of(base)](base, tiling))


def dumps(subject: Tileable | Tiled, format: str, as_csv: bool = False) -> str:
    """The text of the file, with a warning for whatever the format cannot hold.

    `as_csv` is for an edge list, which otherwise has blanks between its fields.
    """
    subject = subject if isinstance(subject, Tiled) else base_of(subject)
    format = choice(format, FORMATS, "format")
    text = _text(subject, format, as_csv)
    for loss in losses(subject, format):
        warn(loss)
    return text
