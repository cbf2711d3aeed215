"""Section 1: the vertebrae on the axis of H(a,b,k), and conversion between labels and windows."""

from dataclasses import dataclass
from itertools import pairwise

from lozenge.atlas.labels import Labels, as_latex, as_text, largest
from lozenge.base.errors import LozengeError
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.windows import Window, Windowed


@dataclass(frozen=True)
class Labelled:
    """H_l(a,b,k) for even k; H_{l,q}(a,b,k), or with `bar` Hbar_{l,q}(a,b,k), for odd k."""

    a: int
    b: int
    k: int
    l: Labels
    q: Labels = ()
    bar: bool = False

    def __str__(self) -> str:
        q = f", q={as_text(self.q)}" if self.k % 2 else ""
        return f"{'Hbar' if self.bar else 'H'}({self.a},{self.b},{self.k}, l={as_text(self.l)}{q})"

    def latex(self) -> str:
        lists = as_latex(self.l) + (f",{as_latex(self.q)}" if self.k % 2 else "")
        letter = r"\bar{H}" if self.bar else "H"
        return f"{letter}_{{{lists}}}({self.a},{self.b},{self.k})"

    @property
    def height(self) -> int:
        return 2 * self.b + self.k

    @property
    def reference(self) -> int:
        """The height of the reference line: the base, or the odd window's horizontal side.

        For odd k it follows from the lengths of l and q, as the windows must balance k.
        """
        if self.k % 2 == 0:
            return 0
        return self.b + len(self.l) - len(self.q) + self.a % 2 - self.bar

    def windowed(self) -> Windowed:
        """The hexagon with the largest windows that leave these vertebrae."""
        windows = self._odd_windows() if self.k % 2 else self._even_windows()
        return Windowed(Outline.symmetric(self.a, self.b, self.k), tuple(windows), str(self))

    def _even_windows(self) -> list[Window]:
        total = self.height // 2
        if len(self.l) != self.b:
            raise LozengeError(
                f"{self} does not exist: windows of total side k = {self.k} leave b = {self.b} "
                f"of the {total} vertebrae, so l needs {self.b} labels, not {len(self.l)}"
            )
        self._check_range("l", self.l, total, last_stays=self.a % 2 == 1)
        gaps = _gaps(self.l, total)
        return [Window(True, 2 * size, 2 * first - 2 + self.a % 2) for first, size in gaps]

    def _odd_windows(self) -> list[Window]:
        line = self.reference
        if (line + self.a) % 2:
            raise LozengeError(
                f"{self} does not exist: b + len(l) + len(q) must be "
                f"{'odd' if self.bar else 'even'}; use {'H' if self.bar else 'Hbar'}, or add or "
                "drop a label"
            )
        lowest, highest = (1, self.height) if self.bar else (0, self.height - 1)
        if not lowest <= line <= highest:
            raise LozengeError(
                f"{self} does not exist: lists of {len(self.l)} and {len(self.q)} labels put the "
                f"reference line at height {line}, and the odd window outside heights 0 to "
                f"{self.height}; change the lengths of l and q, or b"
            )
        below, above = line // 2, (self.height - line) // 2
        self._check_range("l", self.l, below, last_stays=self.a % 2 == 0)
        self._check_range("q", self.q, above, last_stays=self.a % 2 == 1)
        lower = [Window(False, 2 * size, line + 1 - 2 * i) for i, size in _gaps(self.l, below)]
        upper = [Window(True, 2 * size, line - 1 + 2 * i) for i, size in _gaps(self.q, above)]
        # The odd window takes in an even one that points the same way and starts in the next row.
        same_way, side = lower if self.bar else upper, 1
        if same_way and abs(same_way[0].at - line) == 1:
            side += same_way.pop(0).side
        return [*lower[::-1], Window(not self.bar, side, line), *upper]

    def _check_range(self, name: str, labels: Labels, total: int, last_stays: bool) -> None:
        if largest(labels) > total:
            valid = f"run from 1 to {total}" if total else "must be none"
            raise LozengeError(f"{self} does not exist: the labels in {name} {valid} here")
        if last_stays and largest(labels) != total:
            raise LozengeError(
                f"{self} does not exist: vertebra {total} is a triangle on the boundary, which no "
                f"even window removes, so {name} must end with {total}"
            )


def _gaps(labels: Labels, total: int) -> list[tuple[int, int]]:
    """The first label and the length of each stretch of 1..total that `labels` omits."""
    return [(i + 1, j - i - 1) for i, j in pairwise((0, *labels, total + 1)) if j > i + 1]


def label(shape: Windowed) -> Labelled | None:
    """The labels of a hexagon with windows, or None if it is in none of the paper's families."""
    axial = shape.on_axis()
    if axial is None:
        return None
    windows, outline = axial.windows, axial.outline
    a, b, k = outline.top, outline.southeast, outline.excess
    odd = [window for window in windows if window.side % 2]
    if k < 0 or len(odd) != k % 2 or axial.imbalance:
        return None
    line = odd[0].at if odd else 0
    if any(w.points_up != (w.at >= line) for w in windows if w.side % 2 == 0):
        return None
    left = bytearray([1]) * outline.height  # by row: whether no window covers the axis there
    for window in windows:
        left[window.bottom : window.top] = bytes(window.side)
    # A vertebra is left if its row nearest to the reference line is.
    upper = tuple(i for i, row in enumerate(left[line + (1 if odd else a % 2) :: 2], 1) if row)
    if not odd:
        return Labelled(a, b, k, upper)
    lower = tuple(i for i, row in enumerate(left[:line][-2::-2], 1) if row)
    return Labelled(a, b, k, lower, upper, bar=not odd[0].points_up)
