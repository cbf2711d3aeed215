"""`draw`: choosing the writer for a picture."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, overload

from lozenge.algebra.numbers.exact import RationalLike
from lozenge.base.display import Displayed
from lozenge.base.errors import LozengeError, brief, items
from lozenge.base.files import FileName, check_writable, write_whole
from lozenge.drawing.colour_scale import HeatValues
from lozenge.drawing.compose import Subject, as_subject, compose, shown
from lozenge.drawing.endings import ENDINGS
from lozenge.drawing.options import Options
from lozenge.drawing.scene import Scene
from lozenge.drawing.writers.svg import to_svg
from lozenge.drawing.writers.tikz import to_tikz
from lozenge.formats.regions.text_picture import text_picture
from lozenge.graphs.planar import NetworkXGraph, PlanarGraph, is_networkx
from lozenge.lattice.region import lattice_of
from lozenge.lattice.subjects import Tiled, base_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

WIDEST = {"tikz": 325.0}
"""In points: LaTeX's article has lines of 345, and indents a paragraph by 15."""

_LARGEST_NOTEBOOK_SVG = 30_000  # tiles
_LARGEST_REPR = 5000  # cells


def picture_format(path: FileName) -> str:
    """The format that a file's ending asks for. Call it before long work, to fail early."""
    if Path(path).suffix.lower() not in ENDINGS:
        raise LozengeError(
            f"cannot tell the picture's format from {brief(Path(path).name)}; "
            f"end the name in {', '.join(ENDINGS)}"
        )
    check_writable(path)
    return ENDINGS[Path(path).suffix.lower()]


def picture(scene: Scene, format: str) -> bytes:
    """The file's bytes, for "svg", "tikz", "png" or "pdf"."""
    if format == "png":
        from lozenge.drawing.writers.pixels import to_png

        return to_png(scene)
    if format == "pdf":
        from lozenge.drawing.writers.plot import render

        return render(scene, "pdf", scene.marks)
    return (to_svg(scene) if format == "svg" else to_tikz(scene)).encode()


def write_picture(subject: Subject, path: FileName, options: Options) -> Scene:
    format = picture_format(path)
    scene = compose(subject, options, WIDEST.get(format))
    write_whole(path, picture(scene, format))
    return scene


@overload
def draw(
    subject: Subject | NetworkXGraph,
    path: None = None,
    *,
    ax: None = None,
    layers: Iterable[str] | str = (),
    heat: HeatValues | None = None,
    style: str = "colour",
    title: str | None = None,
    scale: RationalLike | None = None,
    reference: int | None = None,
) -> "Picture": ...
@overload
def draw(
    subject: Subject | NetworkXGraph,
    path: "FileName | Axes | None" = None,
    *,
    ax: "Axes | None" = None,
    layers: Iterable[str] | str = (),
    heat: HeatValues | None = None,
    style: str = "colour",
    title: str | None = None,
    scale: RationalLike | None = None,
    reference: int | None = None,
) -> "Picture | None": ...
def draw(
    subject: Subject | NetworkXGraph,
    path: "FileName | Axes | None" = None,
    *,
    ax: "Axes | None" = None,
    layers: Iterable[str] | str = (),
    heat: HeatValues | None = None,
    style: str = "colour",
    title: str | None = None,
    scale: RationalLike | None = None,
    reference: int | None = None,
) -> "Picture | None":
    """Draw a region, a graph, a tiling, a plane partition, or the cut that `factorize` gives.

    The picture goes to `path` (.svg, .png, .pdf, or .tex for TikZ), to the Matplotlib axes `ax`,
    or with neither is returned: that value shows itself in Jupyter, and prints as text.

    `layers` are among "grid", "coordinates", "sides", "edges", "axis", "vertebrae", "bumps",
    "forced", "dual", "matching", "paths" (or "paths-southwest", "paths-southeast", "paths-south"),
    "heights", "no-grid" and "no-weights". "heights" is a contour map of a tiling's heights, or of a
    region's mean heights.
    `heat` maps lozenges, dominoes or edges to numbers. `style` is "colour", "bright", "sea", "grey"
    or "bw". `scale` is the length of an edge in points. `reference` is the height of the line from
    which vertebrae are labelled.

    >>> draw(H(7, 8, 3, l=[2, 4], q=[3, 5]), "figure.svg", layers=["axis", "vertebrae"])
    >>> print(draw(hexagon(2, 1, 1)))
    AVAVA
    VAVAV
    """
    drawn = PlanarGraph(subject) if is_networkx(subject) else as_subject(subject)
    layers = layers if isinstance(layers, str) else list(items(layers, "layers"))
    options = Options(layers, heat, style, title, scale, reference)
    if not isinstance(path, str | PathLike | None):
        path, ax = None, path
    if ax is not None and not hasattr(ax, "add_artist"):
        raise LozengeError(f"cannot draw on {brief(ax)}; give a file name or Matplotlib axes")
    scene = compose(drawn, options) if path is None else write_picture(drawn, path, options)
    if ax is not None:
        from lozenge.drawing.writers.plot import paint

        paint(scene, ax, scene.marks)
    return Picture(drawn, scene, "coordinates" in layers) if path is None and ax is None else None


class Picture(Displayed):
    """A drawing that has no file yet: a picture in Jupyter, and text elsewhere."""

    def __init__(self, subject: Subject, scene: Scene | None = None, rulers: bool = False) -> None:
        self._subject, self._shown = subject, shown(subject)
        self._scene, self._rulers = scene, rulers

    def _in_notebook(self, format: str) -> bytes | None:
        large = isinstance(self._shown, Tiled) and len(self._shown) > _LARGEST_NOTEBOOK_SVG
        if format != ("png" if large else "svg"):
            return None
        return picture(self._scene or compose(self._subject, Options()), format)

    def __str__(self) -> str:
        return text_picture(self._shown, self._rulers).rstrip("\n")

    def __repr__(self) -> str:
        base = base_of(self._shown)
        if isinstance(base, PlanarGraph):
            return f"<picture of a graph with {len(base):,} vertices>"
        if len(base) > _LARGEST_REPR:
            return f"<picture of {len(base):,} {lattice_of(base).cell_noun}s>"
        return str(self)


def notebook_picture(value: Displayed, format: str) -> bytes | None:
    """SVG, or for a large tiling PNG; None for the other format."""
    drawn = value if isinstance(value, Picture) else Picture(as_subject(value))
    return drawn._in_notebook(format)
