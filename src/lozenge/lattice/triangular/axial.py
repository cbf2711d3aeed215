"""Reading a region as a hexagon with windows on its vertical axis."""

from collections.abc import Iterator

import numpy as np

from lozenge.lattice import runs
from lozenge.lattice.region import fences_of, shifted
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.windows import Window, Windowed


def read_hexagon(region: Region) -> Windowed | None:
    """The region, as it stands, as a shifted hexagon with windows on a vertical axis."""
    y, first, last = runs.to_rows(fences_of(region))
    if not region or region.weights or np.any(np.diff(y) > 1):
        return None
    opens = np.concatenate([[True], np.diff(y) > 0])
    rows, left, right = y[opens], first[opens], last[np.roll(opens, -1)]
    southwest = int(np.count_nonzero((left + rows) % 2 == 0))
    southeast = int(np.count_nonzero((right + rows) % 2 == 0))
    start = int(left[0]) - (southwest == 0)
    base = (int(right[0]) + (southeast == 0) - start) // 2
    northwest, northeast = len(rows) - southwest, len(rows) - southeast
    top = base + southeast - northwest
    if min(base, top) < 0 or (start + y[0]) % 2:  # an odd shift would turn every triangle over
        return None
    split = np.flatnonzero(~opens)
    if len(split) and (
        southeast != southwest or np.any(first[split] + last[split - 1] != 2 * (start + base))
    ):
        return None
    gaps = zip((y[split] - y[0]).tolist(), (first[split] - start - base).tolist(), strict=True)
    shape = Windowed(
        Outline(base, southeast, northeast, top, northwest, southwest), _windows(gaps, base)
    )
    # The areas agree only if no window sticks out of the hexagon or overlaps another.
    whole = len(region) + sum(window.side**2 for window in shape.windows) == shape.outline.area
    return shape if whole and shifted(shape.region(), start, int(y[0])) == region else None


def _windows(gaps: Iterator[tuple[int, int]], axis: int) -> tuple[Window, ...]:
    """The windows that leave these gaps: each a row, and the number of triangles in its half."""
    windows: list[Window] = []
    for row, side in gaps:
        previous = windows[-1] if windows else None
        if (axis + side + row) % 2 == 0:
            if previous is None or previous.top <= row:
                windows.append(Window(True, side, row))
        elif side > 1 and previous:
            windows[-1] = Window(False, side, row + 1)
        else:
            windows.append(Window(False, side, row + 1))
    return tuple(windows)
