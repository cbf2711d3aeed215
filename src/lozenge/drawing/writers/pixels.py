"""A scene as PNG. In a large tiling each pixel looks up its cell, and no polygon is drawn."""

import io

import numpy as np
from PIL import Image, ImageColor

from lozenge.algebra.arrays import Array
from lozenge.base.limits import Cost
from lozenge.drawing.scene import Area, Mark, Scene
from lozenge.lattice import runs
from lozenge.lattice.coordinates import unpack

_MOST_RUNS_AS_POLYGONS = 40_000
_PIXELS_PER_POINT, _PIXELS_PER_EDGE, _MOST_PIXELS_ACROSS = 3.0, 3.0, 8000


def _colour_numbers(areas: list[Area]) -> tuple[Array, int, int]:
    """For each cell of a box around them, which area shows there; and the box's corner."""
    y, first, last = runs.to_rows(np.concatenate([area.fences for area in areas]))
    left, bottom = int(first.min()) - 1, int(y.min()) - 1
    shape = int(y.max()) + 2 - bottom, int(last.max()) + 3 - left
    Cost(0, 4 * shape[0] * shape[1]).check("this PNG", "write a PDF")
    grid = np.zeros(shape, dtype=np.uint8)
    for number, area in enumerate(areas, 1):
        x, y = unpack(area.fences)
        fences = np.zeros(shape, dtype=bool)
        fences[y - bottom, x - left] = True
        grid[np.logical_xor.accumulate(fences, axis=1)] = number
    return grid, left, bottom


def _looked_up(scene: Scene, areas: list[Area], zoom: float) -> Image.Image:
    grid, x0, y0 = _colour_numbers(areas)
    left, bottom, right, top = scene.bounds()
    pixels = np.empty((int((top - bottom) * zoom), int((right - left) * zoom)), dtype=np.uint8)
    to_lines = np.linalg.inv(scene.basis) @ scene.look.line_numbers
    across = np.outer(to_lines[0], left + (np.arange(pixels.shape[1]) + 0.5) / zoom)
    for row in range(len(pixels)):
        strips = np.floor(across + to_lines[1, :, None] * (top - (row + 0.5) / zoom)).astype(int)
        x = (scene.look.column_in(strips) - x0).clip(0, grid.shape[1] - 1)
        pixels[row] = grid.take((strips[-1] - y0).clip(0, len(grid) - 1) * grid.shape[1] + x)
    image = Image.fromarray(pixels)
    fills = ["#ffffff", *(area.fill for area in areas)]
    image.putpalette([channel for fill in fills for channel in ImageColor.getrgb(fill)])
    return image


def _drawn_over(
    ground: Image.Image | None, scene: Scene, marks: list[Mark], zoom: float
) -> Image.Image:
    from lozenge.drawing.writers.plot import render

    drawn = Image.open(io.BytesIO(render(scene, "png", marks, 72 * zoom)))
    image = ground.convert("RGB") if ground else Image.new("RGB", drawn.size, "white")
    image.paste(drawn, mask=drawn)
    return image


def to_png(scene: Scene) -> bytes:
    left, bottom, right, top = scene.bounds()
    areas = [mark for mark in scene.marks if isinstance(mark, Area)]
    large = sum(len(area.fences) for area in areas) > 2 * _MOST_RUNS_AS_POLYGONS
    zoom = max(_PIXELS_PER_POINT, _PIXELS_PER_EDGE / scene.unit * large)
    zoom = min(zoom, _MOST_PIXELS_ACROSS / max(right - left, top - bottom))
    if large and scene.unit * zoom < 5 and len(areas[0].fences) < 4 * _MOST_PIXELS_ACROSS:
        image = _looked_up(scene, areas, zoom)
        if rest := [mark for mark in scene.marks if not isinstance(mark, Area)]:
            image = _drawn_over(image, scene, list(rest), zoom)
    else:
        image = _drawn_over(None, scene, scene.marks, zoom)
    buffer = io.BytesIO()
    image.save(buffer, "png", compress_level=4, dpi=(72 * zoom, 72 * zoom))
    return buffer.getvalue()
