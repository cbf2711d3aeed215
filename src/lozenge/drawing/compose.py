"""From whatever can be drawn to its `Scene`."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from lozenge.base.errors import LozengeError, choice
from lozenge.counting.mirror_cut import Factorization
from lozenge.drawing.layers import LAYERS
from lozenge.drawing.options import chosen_layers
from lozenge.drawing.scene import Scene
from lozenge.drawing.styles import STYLES
from lozenge.drawing.subjects.dominoes import domino_scene
from lozenge.drawing.subjects.graphs import graph_scene
from lozenge.drawing.subjects.lozenges import lozenge_scene
from lozenge.graphs.planar import Matching, PlanarGraph
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.subjects import Tileable, Tiled
from lozenge.partitions.partition import PlanePartition

Subject = Tileable | Tiled | Factorization | PlanePartition

_TRIES_TO_FIT = 4


def check_options(layers: str, style: str) -> None:
    """Refuse unknown names before any long work is spent on what is to be drawn."""
    chosen_layers(layers, LAYERS, set())
    choice(style, tuple(STYLES), "style")


def compose(subject: Subject, *, widest: float | None = None, **options: Any) -> Scene:
    """The scene for `draw`, which documents the options. With no scale it is at most `widest`."""
    scene = _scene(subject, widest=widest or math.inf, **options)
    if widest and options.get("scale") is None:
        for _ in range(_TRIES_TO_FIT):  # text does not shrink with the rest, so one may not do
            left, _, right, _ = scene.bounds()
            if right - left <= widest:
                break
            options["scale"] = 0.99 * scene.unit * widest / (right - left)
            scene = _scene(subject, widest=widest, **options)
    return scene


def _scene(
    subject: Subject,
    *,
    widest: float,
    layers: Iterable[str] | str = (),
    heat: Mapping[Any, Any] | None = None,
    style: str = "colour",
    title: str | None = None,
    scale: float | None = None,
    reference: int | None = None,
) -> Scene:
    palette = STYLES[choice(style, tuple(STYLES), "style")]
    if not isinstance(subject, Cells | DominoTiling | PlanarGraph | Matching):
        scene = lozenge_scene(subject, layers, heat, palette, scale, reference)
    elif reference is not None:
        raise LozengeError("a reference line is for regions of triangles; leave it out")
    elif isinstance(subject, Cells | DominoTiling):
        scene = domino_scene(subject, layers, heat, palette, scale)
    else:
        scene = graph_scene(subject, layers, heat, palette, scale)
    if title:
        scene.add_title(str(title), widest)
    return scene
