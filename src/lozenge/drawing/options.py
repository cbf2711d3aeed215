"""The options of `draw` that every kind of picture takes."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from lozenge.algebra.numbers.exact import RationalLike, rational
from lozenge.base.errors import LozengeError, choice
from lozenge.drawing.colour_scale import HeatValues
from lozenge.drawing.styles import STYLES, Style

_FULL_WIDTH, _LONGEST_EDGE, _LARGEST_PAGE = 440.0, 22.0, 14000  # points


@dataclass(frozen=True)
class Options:
    """As `draw` documents them."""

    layers: Collection[str] | str = ()
    heat: HeatValues | None = None
    style: str = "colour"
    title: str | None = None
    scale: RationalLike | None = None
    reference: int | None = None

    @property
    def palette(self) -> Style:
        return STYLES[choice(self.style, tuple(STYLES), "style")]

    def edge_length(self, span: float, longest: float = _LONGEST_EDGE) -> float:
        """In points, for a picture that is `span` edges across."""
        if self.scale is None:
            unit = min(longest, _FULL_WIDTH / span)
        elif isinstance(self.scale, float):
            unit = self.scale
        else:
            unit = float(rational(self.scale, "scale"))
        if not 0 < unit * span <= _LARGEST_PAGE:
            raise LozengeError(
                f"scale must be above 0 and at most {_LARGEST_PAGE / span:.3g} for this region"
            )
        return unit

    def chosen_layers(self, known: Collection[str], defaults: Iterable[str] = ()) -> list[str]:
        """Those that are switched on, in the order of `known`."""
        names = self.layers.split(",") if isinstance(self.layers, str) else self.layers
        allowed = (*known, "no-grid", "no-weights")
        chosen = {choice(name, allowed, "layer") for name in names if name}.union(defaults)
        return [name for name in known if name in chosen and f"no-{name}" not in chosen]
