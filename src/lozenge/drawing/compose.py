"""From whatever can be drawn to its `Scene`."""

import math
from dataclasses import replace

from lozenge.base.errors import LozengeError, brief, choice
from lozenge.counting.mirror_cut import Factorization
from lozenge.drawing.layers import LAYERS
from lozenge.drawing.lozenge_layers import LOZENGE_LAYERS
from lozenge.drawing.options import Options
from lozenge.drawing.scene import Scene
from lozenge.drawing.styles import STYLES
from lozenge.drawing.subjects.graphs import graph_scene
from lozenge.drawing.subjects.regions import region_scene
from lozenge.lattice.region import fences_of, frame_of, like
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.subjects import Tileable, Tiled
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.tiling import Tiling
from lozenge.partitions.partition import PlanePartition, permuted

Subject = Tileable | Tiled | Factorization | PlanePartition

_TRIES_TO_FIT = 4  # text does not shrink with the rest, so one may not do


def check_names(options: Options) -> None:
    """Refuse unknown names before any long work is spent on what is to be drawn."""
    options.chosen_layers(["heights", *LOZENGE_LAYERS])
    choice(options.style, tuple(STYLES), "style")


def as_subject(value: object) -> Subject:
    if not isinstance(value, Subject):
        raise LozengeError(
            f"cannot draw {brief(value)}; give a region, a graph, a tiling or a plane partition"
        )
    return value


def shown(subject: Subject) -> Tileable | Tiled:
    """A plane partition as a tiling, and a cut as its region with the weights of both halves."""
    if isinstance(subject, PlanePartition):
        return permuted(subject, (2, 1, 0)).tiling()  # its height becomes the upright axis
    if isinstance(subject, Factorization):
        whole, weights = subject.region, {**subject.left.weights, **subject.right.weights}
        return like(whole, fences_of(whole), weights, None, frame_of(whole))
    return subject


def _untitled(subject: Subject, options: Options) -> Scene:
    value = shown(subject)
    if isinstance(value, Region):
        halves = (subject.left, subject.right) if isinstance(subject, Factorization) else None
        return region_scene(value, None, LOZENGE_LAYERS, options, halves=halves)
    if isinstance(value, Tiling):
        upright = isinstance(subject, PlanePartition)
        return region_scene(value.region, value, LOZENGE_LAYERS, options, upright=upright)
    if options.reference is not None:
        raise LozengeError("a reference line is for regions of triangles; leave it out")
    if isinstance(value, Cells):
        return region_scene(value, None, LAYERS, options)
    if isinstance(value, DominoTiling):
        return region_scene(value.region, value, LAYERS, options)
    return graph_scene(value, options)


def _titled(subject: Subject, options: Options, widest: float) -> Scene:
    scene = _untitled(subject, options)
    if options.title:
        scene.add_title(str(options.title), widest)
    return scene


def compose(subject: Subject, options: Options, widest: float | None = None) -> Scene:
    """Unless the options give a scale, the scene is at most `widest` points across."""
    scene = _titled(subject, options, widest or math.inf)
    if widest and options.scale is None:
        for _ in range(_TRIES_TO_FIT):
            left, _, right, _ = scene.bounds()
            if right - left <= widest:
                break
            smaller = 0.99 * scene.unit * widest / (right - left)
            scene = _titled(subject, replace(options, scale=smaller), widest)
    return scene
