"""The colours of a heat map or of heights, and their legend."""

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
        if not isinstance(values, Mapping):
            raise LozengeError(f"heat must map positions to numbers, and is {brief(values)}")
        numbers = np.array([_finite(value) for value in values.values()])
        self.low, self.high = 0.0, 1.0
        if len(numbers) and not 0 <= numbers.min() <= numbers.max() <= 1:
            self.low, self.high = numbers.min(), numbers.max()
        share = (numbers - self.low) / (self.high - self.low or 1)
        self.levels = np.rint(share * (LEVELS - 1))
        self.colours = shades(style, LEVELS)

    def add_legend(self, scene: Scene) -> None:
        ticks = {share: self.low + share * (self.high - self.low) for share in (0, 0.5, 1)}
        add_legend(scene, self.colours, ticks)


def shades(style: Style, number: int, darkest: float = 0) -> list[str]:
    """Colours at equal steps along the style's colour map, from `darkest` to its light end at 1."""
    from matplotlib import colormaps, colors

    return list(map(colors.to_hex, colormaps[style.colour_map](np.linspace(darkest, 1, number))))


def add_legend(
    scene: Scene, colours: list[str], ticks: Mapping[float, float], name: str | None = None
) -> None:
    """A bar of colours under all that is drawn. `ticks` maps shares of its length to values."""
    left, bottom, right, _ = scene.bounds()
    start, width, height = (left + right) / 2 - 72, 144, 8

    def box(share: float) -> list[Array]:
        """The part of the bar from this share of its length to its end."""
        x, end, top = start + share * width, start + width, bottom - 4
        corners = [(x, top), (end, top), (end, top - height), (x, top - height)]
        return [np.array([scene.on_lattice(*corner) for corner in corners])]

    for number, colour in enumerate(colours):
        scene.marks.append(Lines(box(number / len(colours)), colour, 0, closed=True, fill=colour))
    scene.marks.append(Lines(box(0), INK, 0.5, closed=True))
    for share, value in ticks.items():
        centre = scene.on_lattice(start + share * width, bottom - height - 12)
        scene.marks.append(Label(centre, f"{value:.4g}", 0.8 * TEXT_SIZE))
    if name:
        # The bands have sharp ends, so a line shows which of those each number belongs to.
        lines = [box(share)[0][[0, 3]] for share in ticks]
        scene.marks.append(Lines(lines, INK, 0.5))
        centre = scene.on_lattice(start + width / 2, bottom - height - 24)
        scene.marks.append(Label(centre, name, 0.9 * TEXT_SIZE))
