"""A scene on Matplotlib axes, and through them as PDF or pixels."""

import io
from collections.abc import Iterable

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse, PathPatch
from matplotlib.path import Path

from lozenge.algebra.arrays import Array
from lozenge.drawing.scene import Area, Label, Lines, Mark, Oval, Scene


def _filled(polygons: list[Array], fill: str) -> PathPatch:
    closed = (Path(np.concatenate([points, points[:1]]), closed=True) for points in polygons)
    return PathPatch(Path.make_compound_path(*closed), facecolor=fill, edgecolor="none", snap=False)


def paint(scene: Scene, ax: Axes, marks: Iterable[Mark]) -> None:
    """Draw in data coordinates in which an edge has length 1, scaled to fit the axes."""
    left, bottom, right, top = (side / scene.unit for side in scene.bounds())
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    ax.set_axis_off()
    box = ax.get_window_extent()
    fitted = min(box.width / (right - left), box.height / (top - bottom)) * 72 / ax.figure.dpi
    zoom, basis = fitted / scene.unit, scene.basis / scene.unit
    for order, mark in enumerate(marks):
        depth = 1 + order * 1e-6
        match mark:
            case Area() if mark.loops:
                ax.add_artist(_filled([p @ basis for p in mark.loops], mark.fill)).set_zorder(depth)
            case Lines(fill=str(fill)):
                ax.add_artist(_filled([p @ basis for p in mark.paths], fill)).set_zorder(depth)
            case Lines():
                lines = LineCollection(
                    [
                        (np.concatenate([p, p[:1]]) if mark.closed else p) @ basis
                        for p in mark.paths
                    ],
                    colors=mark.colour,
                    linewidths=mark.width * zoom,
                    linestyles=[(0, (4, 3))] if mark.dashed else "solid",
                    capstyle="round",
                    joinstyle="round",
                    snap=False,
                    zorder=depth,
                )
                ax.add_collection(lines, autolim=False)
            case Oval():
                x, y = np.array(mark.centre) @ basis
                oval = Ellipse((x, y), 2 * mark.radii[0], 2 * mark.radii[1], angle=mark.angle)
                ax.add_artist(oval).set(facecolor=mark.fill, edgecolor="none", zorder=depth)
            case Label():
                x, y = np.array(mark.centre) @ basis
                text = ax.text(x, y, mark.text, parse_math=False, usetex=False, zorder=depth)
                text.set(
                    size=mark.size * zoom, color=mark.colour, ha="center", va="center_baseline"
                )


def render(scene: Scene, format: str, marks: Iterable[Mark], dpi: float = 72) -> bytes:
    """These marks alone on a clear page of the scene's size, as "pdf" or "png"."""
    left, bottom, right, top = scene.bounds()
    figure = Figure(figsize=((right - left) / 72, (top - bottom) / 72), dpi=dpi)
    paint(scene, figure.add_axes((0, 0, 1, 1)), marks)
    buffer = io.BytesIO()
    metadata = {"CreationDate": None} if format == "pdf" else {"Software": None}
    with rc_context({"pdf.fonttype": 42, "savefig.bbox": "standard"}):
        figure.savefig(buffer, format=format, dpi=dpi, transparent=True, metadata=metadata)
    return buffer.getvalue()
