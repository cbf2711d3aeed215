"""The colours of a heat map, and their legend."""

import math
from collections.abc import Hashable, Iterable, Mapping
from typing import Protocol, SupportsFloat

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError, brief
from lozenge.drawing.scene import INK, TEXT_SIZE, Label, Lines, Scene
from lozenge.drawing.styles import Style

LEVELS = 48


class HeatValues(Protocol):
    """A mapping from lozenges, dominoes or edges to numbers."""

    def keys(self) -> Iterable[Hashable]: ...
    def values(self) -> Iterable[SupportsFloat | str]: ...


def _finite(value: SupportsFloat | str) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise LozengeError(f"a heat map needs finite numbers, not {brief(value)}")
    return number


class ColourScale:
    """Numbers sorted into LEVELS colours. Numbers between 0 and 1 are shown on that whole range."""

    def __init__(self, values: HeatValues, style: Style) -> None:
        from matplotlib import colormaps, colors

        if not isinstance(values, Mapping):
            raise LozengeError(f"heat must map positions to numbers, and is {brief(values)}")
        numbers = np.array([_finite(value) for value in values.values()])
        self.low, self.high = 0.0, 1.0
        if len(numbers) and not 0 <= numbers.min() <= numbers.max() <= 1:
            self.low, self.high = numbers.min(), numbers.max()
        share = (numbers - self.low) / (self.high - self.low or 1)
        self.levels = np.rint(share * (LEVELS - 1))
        shades = colormaps[style.colour_map](np.linspace(0, 1, LEVELS))
        self.colours = [colors.to_hex(shade) for shade in shades]

    def add_legend(self, scene: Scene) -> None:
        left, bottom, right, _ = scene.bounds()
        start, width, height = (left + right) / 2 - 72, 144, 8

        def box(share: float) -> list[Array]:
            """The part of the bar from this share of its length to its end."""
            x, top = start + share * width, bottom - 4
            corners = [
                (x, top),
                (start + width, top),
                (start + width, top - height),
                (x, top - height),
            ]
            return [np.array([scene.on_lattice(*corner) for corner in corners])]

        for level, colour in enumerate(self.colours):
            scene.marks.append(Lines(box(level / LEVELS), colour, 0, closed=True, fill=colour))
        scene.marks.append(Lines(box(0), INK, 0.5, closed=True))
        for share in (0, 0.5, 1):
            centre = scene.on_lattice(start + share * width, bottom - height - 12)
            value = self.low + share * (self.high - self.low)
            scene.marks.append(Label(centre, f"{value:.4g}", 0.8 * TEXT_SIZE))
