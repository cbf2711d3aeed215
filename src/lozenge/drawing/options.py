"""The options of `draw` that every kind of picture takes."""

from collections.abc import Iterable
from typing import Any

from lozenge.algebra.numbers.exact import rational
from lozenge.base.errors import LozengeError, choice, items

_FULL_WIDTH, _LONGEST_EDGE = 440.0, 22.0  # points
SHORTEST_EDGE_WITH_LINES = 1.6
SHORTEST_EDGE_WITH_GRID = 3.5


def edge_length(span: float, scale: Any, longest: float = _LONGEST_EDGE) -> float:
    """In points, for a picture that is `span` edges across."""
    if scale is None:
        unit = min(longest, _FULL_WIDTH / span)
    else:
        unit = scale if isinstance(scale, float) else float(rational(scale, "scale"))
    if not 0 < unit * span <= 14000:
        raise LozengeError(f"scale must be above 0 and at most {14000 / span:.3g} for this region")
    return unit


def chosen_layers(
    asked: Iterable[str] | str, known: Iterable[str], defaults: set[str]
) -> list[str]:
    """In the order of `known`."""
    names = asked.split(",") if isinstance(asked, str) else items(asked, "layers")
    chosen = {choice(name, (*known, "no-grid", "no-weights"), "layer") for name in names if name}
    return [name for name in known if name in chosen | defaults and f"no-{name}" not in chosen]
