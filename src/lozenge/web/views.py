"""What each view shows: a scene or a solid, and the readouts for the pointer."""

from functools import lru_cache

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LimitError, LozengeError, choice
from lozenge.counting.mirror_cut import factorize
from lozenge.counting.question import Question
from lozenge.drawing.compose import Subject, compose
from lozenge.drawing.heat import tile_middles
from lozenge.drawing.options import Options
from lozenge.drawing.scene import Scene
from lozenge.drawing.styles import STYLES
from lozenge.drawing.writers.svg import svg_points
from lozenge.graphs.matching import Matching
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Tile, as_pairs, as_tiles
from lozenge.lattice.region import LatticeRegion, fences_of, lattice_of
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.triangular.geometry import KIND_NAMES, kind_of
from lozenge.lattice.triangular.region import Region, as_region
from lozenge.lattice.triangular.surface import Surface
from lozenge.lattice.triangular.symmetry import vertical_axis
from lozenge.lattice.triangular.tiling import Tiling
from lozenge.sampling.sample import samples
from lozenge.statistics.path_probability import Chance
from lozenge.statistics.probability import all_probabilities
from lozenge.web.packing import unpacked
from lozenge.web.state import State

_MOST_TRIANGLES_WITH_VERTEBRAE = 40_000
_MOST_READOUTS, _MOST_FACES = 100_000, 40_000


@lru_cache(maxsize=2)
def _sampled(question: Question, seed: int) -> Tiling | DominoTiling:
    (tiling,) = samples(question, 1, seed, "auto", progress=False)
    assert not isinstance(tiling, Matching)  # the page has no graphs
    return tiling


def tiling_of(state: State, region: LatticeRegion) -> Tiling | DominoTiling:
    if state.tiling:
        state.note_unused_q("for a tiling from a file")
        state.note_unused_symmetry(region, "for a tiling from a file")
        return unpacked(region, state.tiling)
    return _sampled(state.question(region), state.seed)


@lru_cache(maxsize=1)
def all_chances(question: Question, decimals: bool) -> dict[Tile, Chance]:
    found = all_probabilities(question, decimals)
    return dict(zip(as_tiles(as_pairs(found)), found.values(), strict=True))


def _chances(state: State, region: LatticeRegion) -> dict[Tile, Chance]:
    """Those that the picture shows: of all dominoes, or of one kind of lozenge."""
    chances = all_chances(state.question(region), True)
    if not isinstance(region, Region):
        return chances
    kind = KIND_NAMES.index(state.kind)
    return {place: p for place, p in chances.items() if kind_of(place) == kind}


def _style(state: State) -> str:
    return "bw" if state.bw else choice(state.palette, tuple(STYLES), "palette")


def scene_of(state: State, region: Region | Cells, widest: float | None = None) -> Scene:
    """Each layer is drawn only in the views where the page shows its control."""
    subject: Subject = region
    layers, heat, title = [], None, ""
    if state.forced and state.view in ("region", "tiling"):
        state.note_unused_symmetry(region, "for Forced, which shades what all tilings share")
        layers.append("forced")
    if state.shows_tiling:
        subject = tiling_of(state, region)
        if state.paths and state.view == "tiling" and isinstance(region, Region):
            layers.append(f"paths-{state.paths}")
    elif state.view == "heat":
        heat, conditions = _chances(state, region), state.question(region).recorded
        title = ", ".join(f"{name} = {value}" for name, value in conditions.items())
    elif state.view == "cut":
        state.note_unused_symmetry(region, "for the cut, which factors the count of all tilings")
        subject = factorize(as_region(region))
        if region:
            layers.append("axis")
    elif state.vertebrae and has_vertebrae(region):
        layers.append("vertebrae")
    return compose(subject, Options(layers, heat, _style(state), title), widest)


def has_vertebrae(region: Region | Cells) -> bool:
    small = 0 < len(region) <= _MOST_TRIANGLES_WITH_VERTEBRAE
    return small and isinstance(region, Region) and vertical_axis(region) is not None


def solid_of(state: State, region: Region | Cells) -> dict[str, object]:
    if len(region) > 2 * _MOST_FACES:
        raise LimitError(f"3D is for up to {_MOST_FACES:,} lozenges; use a smaller region")
    tiling = tiling_of(state, as_region(region))
    assert isinstance(tiling, Tiling)
    surface, style = Surface(tiling), STYLES[_style(state)]
    return {
        "corners": surface.corners.tolist(),
        "faces": surface.faces.tolist(),
        "colours": [style.lozenges[kind] for kind in surface.kinds.tolist()],
    }


def _readouts(state: State, region: Region | Cells, scene: Scene) -> tuple[Array, list[str]]:
    lattice = lattice_of(region)
    if state.view == "heat":
        chances = _chances(state, region)
        texts = [
            f"{lattice.tile_noun} {place}: probability {p:.10f}" for place, p in chances.items()
        ]
        return tile_middles(scene, chances), texts
    remark = ""
    if state.view == "tiling":
        try:
            heights = tiling_of(state, region).heights()
            return np.array(list(heights)), [f"point {at}: height {h}" for at, h in heights.items()]
        except LozengeError:
            remark = ": heights do not close up"
    centres = scene.look.centres(runs.members(fences_of(region)))
    return centres, [f"{lattice.cell_noun} {cell}{remark}" for cell in region]


def readouts_of(state: State, region: Region | Cells, scene: Scene) -> dict[str, object]:
    """Points of the SVG, each with what to say when it is the nearest to the pointer."""
    if not 0 < len(region) <= _MOST_READOUTS:
        return {"points": [], "texts": []}
    points, texts = _readouts(state, region, scene)
    return {"points": svg_points(scene, points).round(1).tolist(), "texts": texts}
