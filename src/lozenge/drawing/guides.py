"""The layers that help to write notation: coordinates, the names of sides, and edge numbers."""

from collections.abc import Iterator

import numpy as np

from lozenge.drawing.canvas import AnyCanvas
from lozenge.drawing.looks import Side
from lozenge.drawing.scene import TEXT_SIZE, Label, Lines, Mark
from lozenge.lattice import runs
from lozenge.lattice.region import frame_of
from lozenge.lattice.tracing import loops

_SMALLEST_TEXT = 5.0  # points
_MOST_NUMBERED_CELLS = 400


def _every(spacing: float, room: float) -> int:
    """How often things `spacing` apart can have a label that needs `room`: 1, 2, 5, 10, ..."""
    steps: list[int] = [n * 10**e for e in range(12) for n in (1, 2, 5)]
    return next(step for step in steps if step * spacing >= room)


def _ruled(low: int, high: int, every: int, offset: float) -> list[int]:
    """The multiples of `every` whose marks lie on a ruler from `low` to `high`."""
    first = -(-low // every) * every
    return [number for number in range(first, high + 1, every) if number + offset <= high]


def coordinates_layer(canvas: AnyCanvas) -> Iterator[Mark]:
    """Rulers for x and y. In a small region each triangle also shows its own x."""
    if not canvas.region:
        return
    look, size, colour = canvas.look, 0.7 * TEXT_SIZE, canvas.style.guide
    (left, low), (right, high) = look.box(canvas.fences).tolist()
    # A step of x and a step of y, in points.
    across, up = canvas.unit / look.x_per_edge, canvas.unit * look.row_height
    margin = 4 + (34 if "sides" in canvas.layers else 12 if "edges" in canvas.layers else 0)
    x0, y0 = left - margin / across, low - 0.7 * margin / up
    if "sides" in canvas.layers and "W" in frame_of(canvas.region).sides:
        x0 -= 10 / across  # the name of an upright side stands out by all its width
    digits, offset = max(len(str(end)) for end in (left, right)), look.ruler_offset
    xs = _ruled(left, right, _every(across, size * (0.66 * digits + 0.6)), offset)
    ys = _ruled(low, high, _every(up, 1.4 * size), offset)
    ticks = [np.array([[x + offset, y0], [x + offset, y0 - 3 / up]]) for x in xs]
    ticks += [np.array([[x0, y + offset], [x0 - 3 / across, y + offset]]) for y in ys]
    axes = np.array([[x0, high], [x0, y0], [right, y0]])
    yield Lines([axes, *ticks], colour, 0.5)
    for x in xs:
        yield Label((x + offset, y0 - (4 + 0.7 * size) / up), str(x), size, colour)
    for y in ys:
        distance = 5 + 0.33 * size * len(str(y))
        yield Label((x0 - distance / across, y + offset), str(y), size, colour)
    yield Label((right + 8 / across, y0), "x", size, colour)
    yield Label((x0, high + 8 / up), "y", size, colour)
    is_blank = canvas.tiling is None and "heights" not in canvas.layers
    if look.numbers_cells and is_blank and digits <= 3:
        yield from _cell_numbers(canvas)


def _cell_numbers(canvas: AnyCanvas) -> Iterator[Mark]:
    size = 0.27 * canvas.unit
    if size >= _SMALLEST_TEXT and len(canvas.region) <= _MOST_NUMBERED_CELLS:
        for x, y in canvas.look.centres(runs.members(canvas.fences)).tolist():
            yield Label((x, y), str(round(x)), size, canvas.style.guide)


def _labelled_sides(canvas: AnyCanvas) -> list[Side]:
    return [side for side in canvas.look.sides(frame_of(canvas.region)) if len(side.numbers)]


def _frame_outline(canvas: AnyCanvas) -> Lines:
    inside = frame_of(canvas.region).inside
    return Lines(loops(canvas.lattice, inside), canvas.style.guide, 0.5, closed=True, dashed=True)


def sides_layer(canvas: AnyCanvas) -> Iterator[Mark]:
    """The name and the length of each side of the frame, as `dents` knows them."""
    yield _frame_outline(canvas)
    row = canvas.unit * canvas.look.row_height
    for name, places, outward, numbers in _labelled_sides(canvas):
        distance = (8 if name in ("S", "N") else 17) + (12 if "edges" in canvas.layers else 0)
        middle = places[numbers[[len(numbers) // 2, (len(numbers) - 1) // 2]] - 1].mean(axis=0)
        x, y = (middle + outward * distance / row).tolist()
        yield Label((x, y), f"{name} {len(places)}", 0.9 * TEXT_SIZE, canvas.style.accent)


def edges_layer(canvas: AnyCanvas) -> Iterator[Mark]:
    """The number of each edge of the frame along its side."""
    if "sides" not in canvas.layers:
        yield _frame_outline(canvas)
    size, row = 0.65 * TEXT_SIZE, canvas.unit * canvas.look.row_height
    for _, places, outward, labelled in _labelled_sides(canvas):
        every = _every(canvas.unit, size * (0.66 * len(str(len(places))) + 0.7))
        numbers = labelled[labelled % every == 0].tolist()
        for number in numbers:
            x, y = (places[number - 1] + outward * 7 / row).tolist()
            yield Label((x, y), str(number), size, canvas.style.accent)
        if every > 1:
            ticks = [places[n - 1] + np.outer([0, 2.5 / row], outward) for n in numbers]
            yield Lines(ticks, canvas.style.accent, 0.5)
