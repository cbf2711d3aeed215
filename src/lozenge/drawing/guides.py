"""The layers that help to write notation: coordinates, the names of sides, and edge numbers."""

from collections.abc import Iterator

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.drawing.canvas import Canvas
from lozenge.drawing.scene import ROW_HEIGHT, TEXT_SIZE, Label, Lines, Mark
from lozenge.lattice import runs
from lozenge.lattice.coordinates import unpack
from lozenge.lattice.region import fences_of, frame_of
from lozenge.lattice.tracing import loops
from lozenge.lattice.triangular.geometry import TRIANGLES, centres

_SMALLEST_TEXT = 5.0  # points
_MOST_NUMBERED_TRIANGLES = 400
_OUTWARD = np.array([(0, -1), (1.5, -0.5), (1.5, 0.5), (0, 1), (-1.5, 0.5), (-1.5, -0.5)])
"""For each side of a frame: the step of one row's height away from it."""


def _every(spacing: float, room: float) -> int:
    """How often things `spacing` apart can have a label that needs `room`: 1, 2, 5, 10, ..."""
    steps: list[int] = [n * 10**e for e in range(12) for n in (1, 2, 5)]
    return next(step for step in steps if step * spacing >= room)


def coordinates_layer(canvas: Canvas) -> Iterator[Mark]:
    """Rulers for x and y. In a small region each triangle also shows its own x."""
    if not canvas.region:
        return
    y, first, last = runs.to_rows(fences_of(canvas.region))
    low, high, left, right = int(y[0]), int(y[-1]) + 1, int(first.min()) - 1, int(last.max()) + 1
    size, colour = 0.7 * TEXT_SIZE, canvas.style.guide
    across, up = canvas.unit / 2, canvas.unit * ROW_HEIGHT  # a step of x and of y, in points
    margin = 4 + (34 if "sides" in canvas.layers else 12 if "edges" in canvas.layers else 0)
    x0, y0 = left - margin / across, low - 0.7 * margin / up
    digits = max(len(str(end)) for end in (left, right))
    every_x, every_y = _every(across, size * (0.66 * digits + 0.6)), _every(up, 1.4 * size)
    xs = range(-(-left // every_x) * every_x, right + 1, every_x)
    ys = range(-(-low // every_y) * every_y, high + 1, every_y)
    ticks = [np.array([[x, y0], [x, y0 - 3 / up]]) for x in xs]
    ticks += [np.array([[x0, y], [x0 - 3 / across, y]]) for y in ys]
    axes = np.array([[x0, high], [x0, y0], [right, y0]])
    yield Lines([axes, *ticks], colour, 0.5)
    yield from (Label((x, y0 - (4 + 0.7 * size) / up), str(x), size, colour) for x in xs)
    for row in ys:
        yield Label((x0 - (5 + 0.33 * size * len(str(row))) / across, row), str(row), size, colour)
    yield Label((right + 8 / across, y0), "x", size, colour)
    yield Label((x0, high + 8 / up), "y", size, colour)
    small = 0.27 * canvas.unit
    legible = small >= _SMALLEST_TEXT and canvas.tiling is None
    if legible and digits <= 3 and len(canvas.region) <= _MOST_NUMBERED_TRIANGLES:
        for x, height in centres(*np.array(list(canvas.region)).T).tolist():
            yield Label((x, height), str(round(x)), small, colour)


def _edge_middles(canvas: Canvas) -> Iterator[tuple[str, Array, Array]]:
    """For each side of the frame: its name, the middles of its edges, and its outward step."""
    for outward, (name, cells) in zip(_OUTWARD, frame_of(canvas.region).sides.items(), strict=True):
        if len(cells):
            yield name, centres(*unpack(cells)) + outward / 3, outward


def _frame_outline(canvas: Canvas) -> Lines:
    inside = frame_of(canvas.region).inside
    return Lines(loops(TRIANGLES, inside), canvas.style.guide, 0.5, closed=True, dashed=True)


def sides_layer(canvas: Canvas) -> Iterator[Mark]:
    """The name and the length of each side of the frame, as `dents` knows them."""
    yield _frame_outline(canvas)
    row = canvas.unit * ROW_HEIGHT
    for name, middles, outward in _edge_middles(canvas):
        distance = (8 if name in ("S", "N") else 17) + (12 if "edges" in canvas.layers else 0)
        middle = (middles[len(middles) // 2] + middles[(len(middles) - 1) // 2]) / 2
        x, y = (middle + outward * distance / row).tolist()
        yield Label((x, y), f"{name} {len(middles)}", 0.9 * TEXT_SIZE, canvas.style.accent)


def edges_layer(canvas: Canvas) -> Iterator[Mark]:
    """The number of each edge of the frame along its side."""
    if "sides" not in canvas.layers:
        yield _frame_outline(canvas)
    size, row = 0.65 * TEXT_SIZE, canvas.unit * ROW_HEIGHT
    for _, middles, outward in _edge_middles(canvas):
        every = _every(canvas.unit, size * (0.66 * len(str(len(middles))) + 0.7))
        numbers = range(every, len(middles) + 1, every)
        for number in numbers:
            x, y = (middles[number - 1] + outward * 7 / row).tolist()
            yield Label((x, y), str(number), size, canvas.style.accent)
        if every > 1:
            ticks = [middles[n - 1] + np.outer([0, 2.5 / row], outward) for n in numbers]
            yield Lines(ticks, canvas.style.accent, 0.5)
