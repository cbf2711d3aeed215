"""The notebook display hooks.

Values of the low layers show themselves as pictures, but only `drawing` can draw. So they import
nothing for it, and the public interface hands them the function that does.
"""

from collections.abc import Callable
from typing import ClassVar


class Displayed:
    """A value that shows itself as a picture in Jupyter."""

    __slots__ = ()
    _show: ClassVar[Callable[["Displayed", str], bytes | None] | None] = None

    def _repr_svg_(self) -> str | None:
        svg = Displayed._show(self, "svg") if Displayed._show else None
        return svg.decode() if svg else None

    def _repr_png_(self) -> bytes | None:
        return Displayed._show(self, "png") if Displayed._show else None


def show_with(function: Callable[[Displayed, str], bytes | None]) -> None:
    """`function` takes a value and "svg" or "png". It gives None if the other one suits better."""
    Displayed._show = function
