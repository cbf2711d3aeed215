"""The layers that both lattices have. Each gives its marks for a region or a tiling."""

from collections.abc import Callable, Iterator

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.exact import exact
from lozenge.counting.support import forced_edges
from lozenge.drawing.canvas import AnyCanvas
from lozenge.drawing.guides import coordinates_layer, edges_layer, sides_layer
from lozenge.drawing.scene import INK, Area, Label, Lines, Mark, Oval
from lozenge.lattice import runs
from lozenge.lattice.coordinates import as_pairs
from lozenge.lattice.dual import Dual
from lozenge.lattice.tiling import blacks_of, kinds_of
from lozenge.lattice.tracing import strokes
from lozenge.lattice.weights import HALF


def _grid(canvas: AnyCanvas) -> Iterator[Mark]:
    every_side = [runs.of_colour(canvas.fences, black=True)] * len(canvas.lattice.steps)
    yield Lines(strokes(canvas.lattice, every_side), canvas.style.grid, 0.6 * canvas.fine)


def _forced(canvas: AnyCanvas) -> Iterator[Mark]:
    lattice, pairs = canvas.lattice, as_pairs(forced_edges(canvas.region))
    blacks, kinds = lattice.sides_between(*pairs.T)
    shaded = Area(lattice, runs.from_keys(pairs.ravel()), canvas.style.shade)
    yield shaded
    yield canvas.tile_edges([blacks[kinds == kind] for kind in range(len(lattice.steps))])
    yield Lines(shaded.loops, INK, canvas.fine, closed=True)


def _dual_edges(canvas: AnyCanvas, blacks: Array, kinds: Array) -> list[Array]:
    """For each of these tiles, the line between the centres of its cells."""
    return list(canvas.look.centres(canvas.lattice.pairs(blacks, kinds)))


def _dual(canvas: AnyCanvas) -> Iterator[Mark]:
    dual = Dual(canvas.region)
    numbers, kinds = np.nonzero(dual.partner >= 0)
    edges = _dual_edges(canvas, dual.blacks[numbers], kinds)
    yield Lines(edges, canvas.style.accent, 0.6 * canvas.fine)


def _matching(canvas: AnyCanvas) -> Iterator[Mark]:
    tiling = canvas.tiling_for("matching")
    yield from _dual(canvas)
    edges = _dual_edges(canvas, blacks_of(tiling), kinds_of(tiling))
    yield Lines(edges, "#ffffff", 0.25 * canvas.unit)
    yield Lines(edges, canvas.style.accent, 0.16 * canvas.unit)


def _weights(canvas: AnyCanvas) -> Iterator[Mark]:
    """A shaded oval for weight 1/2, as in the paper; any other weight is written in its oval."""
    weights = canvas.region.weights
    pairs = as_pairs(weights)
    middles = canvas.look.centres(pairs).mean(axis=1).tolist()
    kinds = canvas.lattice.sides_between(*pairs.T)[1].tolist()
    labels = []
    for weight, (x, y), kind in zip(weights.values(), middles, kinds, strict=True):
        angle = canvas.look.tile_angles[kind]
        if weight == HALF:
            yield Oval((x, y), (0.42, 0.2), angle, "#7a7a7a")
        else:
            text = str(exact(weight))
            yield Oval((x, y), (0.27, 0.23), angle, "#dcdcdc")
            labels.append(Label((x, y), text, canvas.unit * min(0.34, 0.7 / len(text))))
    yield from labels


Layers = dict[str, Callable[[AnyCanvas], Iterator[Mark]]]

GROUND_LAYERS: Layers = {"grid": _grid, "forced": _forced}
GRAPH_LAYERS: Layers = {"dual": _dual, "matching": _matching}
LABEL_LAYERS: Layers = {
    "weights": _weights,
    "coordinates": coordinates_layer,
    "sides": sides_layer,
    "edges": edges_layer,
}
LAYERS: Layers = {**GROUND_LAYERS, **GRAPH_LAYERS, **LABEL_LAYERS}
"""In the order in which they are painted."""
