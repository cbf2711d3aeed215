"""From a graph or a matching to its `Scene`."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import exact, shorten
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost
from lozenge.counting.support import forced_edges
from lozenge.drawing.colour_scale import ColourScale
from lozenge.drawing.looks import PLANE
from lozenge.drawing.options import Options
from lozenge.drawing.scene import INK, TEXT_SIZE, Label, Lines, Mark, Scene
from lozenge.drawing.styles import Style
from lozenge.formats.graphs.vertices import vertex_text
from lozenge.graphs.layout import layout
from lozenge.graphs.matching import Matching, numbers_of
from lozenge.graphs.planar import PlanarGraph, edges_named, numbered

_LAYERS = ("forced", "matching", "weights", "coordinates")
"""The coordinates of a vertex are its name."""

_MOST_WITH_NAMES, _MOST_WITH_WEIGHTS = 40, 150  # vertices; more would not be legible
_LONGEST_EDGE = 50.0  # points


def _points(graph: PlanarGraph) -> Array:
    """Scaled so that a typical edge is 1 long."""
    plain = numbered(graph)
    if not graph.positions:
        return layout(plain)
    points = np.array(list(graph.positions.values()))
    points -= points.min(axis=0)
    lengths = np.hypot(*(points[plain.ends[:, 0]] - points[plain.ends[:, 1]]).T)
    typical = np.median(lengths[lengths > 0]) if lengths.any() else points.max() or 1
    return np.asarray(points / max(typical, points.max() / 1000))


def _curves(graph: PlanarGraph, points: Array) -> list[Array]:
    """For each edge a polyline of an odd number of points. Parallel edges bow apart."""
    curves, along = [], np.linspace(0, 1, 9)[:, None]
    for number, ends in enumerate(numbered(graph).ends):
        start, end = points[np.sort(ends)]
        parallel = edges_named(graph, graph.edges[number][:2])
        if ends[0] == ends[1]:
            turn = 2 * np.pi * along
            curves.append(start + 0.1 * np.hstack([np.sin(turn), 1 - np.cos(turn)]))
        elif len(parallel) == 1:
            curves.append(np.array([start, (start + end) / 2, end]))
        else:
            bow = (parallel.index(number) / (len(parallel) - 1) - 0.5) * along * (1 - along)
            curves.append(start + (end - start) * along + 1.3 * bow * (end - start)[::-1] * [1, -1])
    return curves


def _discs(centres: Array, radius: float, fill: str) -> Lines:
    angles = np.linspace(0, 2 * np.pi, 24 if len(centres) < 500 else 8, endpoint=False)
    rim = radius * np.column_stack([np.cos(angles), np.sin(angles)])
    return Lines(list(centres[:, None] + rim), fill, 0, closed=True, fill=fill)


def _weights(graph: PlanarGraph, curves: list[Array], unit: float) -> Iterator[Mark]:
    size = min(0.8 * TEXT_SIZE, 0.3 * unit)
    for (_, _, weight), curve in zip(graph.edges, curves, strict=True):
        if weight != 1:
            middle = curve[len(curve) // 2]
            label = Label(tuple(middle.tolist()), shorten(str(exact(weight)), 4), size)
            reach = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [label.width, 1.2 * size]
            yield Lines([middle + reach / 2 / unit], "#ffffff", 0, closed=True, fill="#ffffff")
            yield label


def _names(graph: PlanarGraph, points: Array, unit: float, style: Style) -> Iterator[Mark]:
    """Each in the widest gap between its vertex's edges."""
    size = min(0.8 * TEXT_SIZE, 0.3 * unit)
    for vertex, point, around in zip(graph.vertices, points, numbered(graph).around, strict=True):
        label = Label((0, 0), (vertex_text(vertex).strip('"'))[:20], size, style.guide)
        towards = points[[v for v, _ in around]] - point
        angles = np.sort(np.arctan2(towards[:, 1], towards[:, 0])) if around else np.zeros(1)
        gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
        angle = (angles + gaps / 2)[np.argmax(gaps.round(6))]
        away = np.array([np.cos(angle) * (label.width / 2 + 5), np.sin(angle) * (size / 2 + 6)])
        yield replace(label, centre=tuple((point + away / unit).tolist()))


def graph_scene(subject: PlanarGraph | Matching, options: Options) -> Scene:
    style, heat = options.palette, options.heat
    graph = subject if isinstance(subject, PlanarGraph) else subject.graph
    Cost(3e-4 * len(graph), 4000 * len(graph)).check("this picture", "draw a smaller graph")
    limits = {"coordinates": _MOST_WITH_NAMES, "weights": _MOST_WITH_WEIGHTS}
    legible = [layer for layer, most in limits.items() if len(graph) <= most]
    chosen = options.chosen_layers(_LAYERS, legible)
    points = _points(graph)
    span = np.ptp(points, axis=0).max() if len(graph) else 0
    unit = options.edge_length(max(span, 1), _LONGEST_EDGE)
    curves, fine = _curves(graph, points), min(0.05 * unit, 1.0)

    def lines(numbers: Iterable[int], colour: str, width: float) -> Lines:
        return Lines([curves[number] for number in numbers], colour, width * fine)

    scene = Scene(PLANE, unit)
    if "forced" in chosen:
        forced = (edges_named(graph, edge)[0] for edge in forced_edges(graph))
        scene.marks.append(lines(forced, style.shade, 8))
    scene.marks.append(lines(range(len(curves)), INK if subject is graph else style.grid, 1))
    if isinstance(subject, Matching):
        scene.marks.append(lines(numbers_of(subject), style.accent, 3.5))
    elif "matching" in chosen:
        raise LozengeError("the layer matching needs a matching; draw one that sample gives")
    colours = None if heat is None else ColourScale(heat, style)
    if heat is not None and colours:
        named = list(map(partial(edges_named, graph), heat.keys()))
        for level in np.unique(colours.levels):
            numbers = (n for i in np.flatnonzero(colours.levels == level) for n in named[i])
            scene.marks.append(lines(numbers, colours.colours[int(level)], 4))
    if len(graph):
        scene.marks.append(_discs(points, 2.4 * fine / unit, INK))
    if "weights" in chosen:
        scene.marks += _weights(graph, curves, unit)
    if "coordinates" in chosen:
        scene.marks += _names(graph, points, unit, style)
    if colours:
        colours.add_legend(scene)
    return scene
