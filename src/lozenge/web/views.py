"""What each view shows: a scene or a solid, and the readouts for the pointer."""

import base64
import zlib
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import Exact
from lozenge.base.errors import LimitError, LozengeError, choice
from lozenge.counting.mirror_cut import factorize
from lozenge.drawing.compose import Subject, compose
from lozenge.drawing.heat import tile_middles
from lozenge.drawing.options import Options
from lozenge.drawing.scene import Scene
from lozenge.drawing.styles import STYLES
from lozenge.drawing.writers.svg import svg_points
from lozenge.lattice import runs
from lozenge.lattice.coordinates import ROW, Cell, Tile
from lozenge.lattice.region import fences_of
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.tiling import kinds_of, pairs_of
from lozenge.lattice.triangular.geometry import (
    KIND_NAMES,
    TRIANGLES,
    kind_of,
    up_triangles,
)
from lozenge.lattice.triangular.matching import no_tiling
from lozenge.lattice.triangular.region import Region, as_region
from lozenge.lattice.triangular.surface import Surface
from lozenge.lattice.triangular.symmetry import vertical_axis
from lozenge.lattice.triangular.tiling import Tiling
from lozenge.sampling.sample import sample
from lozenge.statistics.probability import probabilities
from lozenge.web.conditions import (
    Conditions,
    for_probabilities,
    for_sampling,
    note_unused_q,
    note_unused_symmetry,
)
from lozenge.web.state import State

Chances = Mapping[Tile, Exact | float]

_MOST_TRIANGLES_WITH_VERTEBRAE = 40_000
_MOST_READOUTS, _MOST_FACES = 100_000, 40_000


def packed(tiling: Tiling | DominoTiling) -> str:
    """A byte for each tile: its kind, or for a domino whether it stands."""
    if isinstance(tiling, Tiling):
        kinds = kinds_of(tiling)
    else:
        kinds = (np.diff(pairs_of(tiling)).ravel() == ROW).astype(np.uint8)
    return base64.urlsafe_b64encode(zlib.compress(kinds.tobytes(), 9)).decode()


def _unpacked(region: Region | Cells, text: str) -> Tiling | DominoTiling:
    try:
        data = zlib.decompressobj().decompress(base64.urlsafe_b64decode(text), len(region) // 2 + 1)
    except (ValueError, zlib.error):
        data = b"?"
    if 2 * len(data) != len(region) or max(data, default=0) > 2:
        raise LozengeError("the tiling in the address is damaged; open its file again")
    if isinstance(region, Region):
        ups = up_triangles(fences_of(region))
        if len(ups) == len(data):
            return Tiling(region, TRIANGLES.tiles(ups, np.frombuffer(data, np.uint8)))
        raise no_tiling(region)
    covered: set[Cell] = set()
    dominoes = []
    for (x, y), stands in zip((cell for cell in region if cell not in covered), data, strict=False):
        dominoes.append((x, y, x + 1 - stands, y + stands))
        covered.add(dominoes[-1][2:])
    return DominoTiling(region, dominoes)


@lru_cache(maxsize=2)
def _sampled(region: Region | Cells, seed: int, conditions: Conditions) -> Any:
    return sample(region, seed=seed, q=conditions.q, symmetry=conditions.symmetry)


def tiling_of(state: State, region: Region | Cells) -> Any:
    if state.tiling:
        note_unused_q(state, "for a tiling from a file")
        note_unused_symmetry(state, region, "for a tiling from a file")
        return _unpacked(region, state.tiling)
    return _sampled(region, state.seed, for_sampling(state, region))


@lru_cache(maxsize=1)
def all_chances(region: Region | Cells, conditions: Conditions, decimals: bool) -> Chances:
    return probabilities(region, symmetry=conditions.symmetry, q=conditions.q, decimals=decimals)


def _chances(state: State, region: Region | Cells) -> Chances:
    """Those that the picture shows."""
    chances = all_chances(region, for_probabilities(state, region), True)
    if isinstance(region, Cells):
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
        note_unused_symmetry(state, region, "for Forced, which shades what all tilings share")
        layers.append("forced")
    if state.shows_tiling:
        subject = tiling_of(state, region)
        if state.paths and state.view == "tiling" and isinstance(region, Region):
            layers.append(f"paths-{state.paths}")
    elif state.view == "heat":
        heat, title = _chances(state, region), str(for_probabilities(state, region))
    elif state.view == "cut":
        note_unused_symmetry(state, region, "for the cut, which factors the count of all tilings")
        subject = factorize(as_region(region))
        if region:
            layers.append("axis")
    elif state.vertebrae and has_vertebrae(region):
        layers.append("vertebrae")
    return compose(subject, Options(layers, heat, _style(state), title), widest)


def has_vertebrae(region: Region | Cells) -> bool:
    small = 0 < len(region) <= _MOST_TRIANGLES_WITH_VERTEBRAE
    return small and isinstance(region, Region) and vertical_axis(region) is not None


def solid_of(state: State, region: Region | Cells) -> dict[str, Any]:
    if len(region) > 2 * _MOST_FACES:
        raise LimitError(f"3D is for up to {_MOST_FACES:,} lozenges; use a smaller region")
    surface = Surface(tiling_of(state, as_region(region)))
    style = STYLES[_style(state)]
    return {
        "corners": surface.corners.tolist(),
        "faces": surface.faces.tolist(),
        "colours": [style.lozenges[kind] for kind in surface.kinds.tolist()],
    }


def _readouts(state: State, region: Region | Cells, scene: Scene) -> tuple[Array, list[str]]:
    if state.view == "heat":
        chances, noun = _chances(state, region), scene.look.lattice.tile_noun
        texts = [f"{noun} {place}: probability {p:.10f}" for place, p in chances.items()]
        return tile_middles(scene, chances), texts
    if state.view == "tiling" and isinstance(region, Region):
        with suppress(LozengeError):  # with no heights, the triangles are named
            heights = tiling_of(state, region).heights()
            return np.array(list(heights)), [f"point {at}: height {h}" for at, h in heights.items()]
    noun, cells = "cell" if isinstance(region, Cells) else "triangle", list(region)
    tail = ": heights do not close up" if (state.view, noun) == ("tiling", "triangle") else ""
    centres = scene.look.centres(runs.members(fences_of(region)))
    return centres, [f"{noun} {cell}{tail}" for cell in cells]


def readouts_of(state: State, region: Region | Cells, scene: Scene) -> dict[str, Any]:
    """Points of the SVG, each with what to say when it is the nearest to the pointer."""
    if not 0 < len(region) <= _MOST_READOUTS:
        return {"points": [], "texts": []}
    points, texts = _readouts(state, region, scene)
    return {"points": svg_points(scene, points).round(1).tolist(), "texts": texts}
