"""A scene as SVG. It uses no ids and no style sheet, so pictures can share a notebook page."""

from html import escape

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.drawing.scene import Area, Label, Lines, Oval, Point, Scene

# A half edge is 15 units and a row is 26, so lattice points are whole numbers and the file is
# short. 26/30 differs from the true sqrt(3)/2 by less than 0.1%.
HALF_EDGE, ROW = 15, 26


def _numbers(values: Array) -> str:
    if values.dtype.kind == "f":
        return " ".join(f"{value:.12g}" for value in np.round(values, 2).ravel().tolist())
    return " ".join(map(str, values.ravel().tolist()))


def _steps(scene: Scene) -> tuple[int, int]:
    """A step of x and a step of y, in the units of the SVG."""
    return 2 * HALF_EDGE // scene.look.x_per_edge, round(2 * HALF_EDGE * scene.look.row_height)


def _matrix(scene: Scene) -> Array:
    across, up = _steps(scene)
    return np.array([[0, -across], [-up, 0]] if scene.upright else [[across, 0], [0, -up]])


def svg_points(scene: Scene, points: Array) -> Array:
    """Where points of the scene lie in the SVG, in its own units."""
    return np.asarray(points @ _matrix(scene))


def to_svg(scene: Scene) -> str:
    per_point = 2 * HALF_EDGE / scene.unit
    stretch = _steps(scene)[1] / (2 * HALF_EDGE * scene.look.row_height)
    matrix = _matrix(scene)

    def place(point: Point) -> list[str]:
        return _numbers(np.array(point, dtype=float) @ matrix).split()

    def data(paths: list[Array], closed: bool) -> str:
        parts = []
        for path in paths:
            points = path @ matrix
            parts.append(f"M{_numbers(points[0])}l{_numbers(points[1:] - points[:-1])}")
            if closed:
                parts.append("z")
        return "".join(parts).replace(" -", "-")

    left, bottom, right, top = scene.bounds()
    box = np.array([[left, -top], [right - left, top - bottom]]) * per_point
    box[:, 0 if scene.upright else 1] *= stretch
    out = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{right - left:.1f}pt" '
        f'height="{top - bottom:.1f}pt" viewBox="{_numbers(box)}" stroke-linecap="round" '
        'stroke-linejoin="round" font-family="sans-serif" text-anchor="middle">'
    ]
    for mark in scene.marks:
        match mark:
            case Area() if mark.loops:
                out.append(f'<path fill="{mark.fill}" d="{data(mark.loops, True)}"/>')
            case Lines() if mark.paths:
                width = mark.width * per_point
                dash = f' stroke-dasharray="{4 * width:.2f} {3 * width:.2f}"' if mark.dashed else ""
                out.append(
                    f'<path fill="{mark.fill or "none"}" stroke="{mark.colour}" '
                    f'stroke-width="{width:.2f}"{dash} d="{data(mark.paths, mark.closed)}"/>'
                )
            case Oval():
                (x, y), (rx, ry) = place(mark.centre), 2 * HALF_EDGE * np.array(mark.radii)
                out.append(
                    f'<ellipse cx="{x}" cy="{y}" rx="{rx:.1f}" ry="{ry:.1f}" fill="{mark.fill}" '
                    f'transform="rotate({-mark.angle} {x} {y})"/>'
                )
            case Label():
                x, y = place(mark.centre)
                out.append(
                    f'<text x="{x}" y="{y}" dy="0.36em" font-size="{mark.size * per_point:.1f}" '
                    f'fill="{mark.colour}">{escape(mark.text)}</text>'
                )
    return "\n".join([*out, "</svg>\n"])
