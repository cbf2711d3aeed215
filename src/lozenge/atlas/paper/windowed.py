"""The paper's hexagons with windows on their axis, H and Hbar, and Theorem 1.1.

Such a hexagon counts as a power of 2 times two of P and Pbar. The paper's definitions let the apex
of a window touch the top or the base, but the theorem then often gives a wrong number. So the rows
that such a window forces are removed first.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, combinations
from typing import Self

from lozenge.algebra.numbers.factored import ZERO, Factored
from lozenge.algebra.symbolic.formula import Formula, constant, power
from lozenge.atlas.labels import LabelsLike, as_labels
from lozenge.atlas.member import Conditions, HasFormula, Member, builds, lengths
from lozenge.atlas.paper.halves import CIUCU, Half
from lozenge.atlas.paper.vertebrae import Labelled, label
from lozenge.atlas.view import View
from lozenge.base.errors import LozengeError
from lozenge.base.words import plural
from lozenge.lattice.recipe import CALL, DIFFERENCE, Recipe
from lozenge.lattice.triangular.axial import read_hexagon
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.windows import Window, Windowed

MAX_HEIGHT = 250_000  # beyond it, even the size of the count takes seconds to find


@dataclass(frozen=True)
class Case:
    """M = 2^width M(left) M(right), and the case of the theorem that says so."""

    equation: str
    condition: str
    width: int
    left: Half
    right: Half
    corrected: bool = False
    """Whether the odd window is on the base, where the printed equation is wrong."""

    @property
    def name(self) -> str:
        correction = ", corrected for an odd window on the base" if self.corrected else ""
        return f"{self.equation}, {self.condition}{correction}"

    def count(self) -> Factored:
        return Factored({2: self.width}) * self.left.count() * self.right.count()

    def formula(self) -> Formula:
        return power(2, self.width) * self.left.formula() * self.right.formula()


def theorem_case(labels: Labelled) -> Case:
    """The case of (1.7), (1.8) or (1.9) for a hexagon that needs no boundary reduction."""
    a, k, l, q, bar = labels.a, labels.k, labels.l, labels.q, labels.bar
    equation = "(1.7)" if k % 2 == 0 else "(1.9)" if bar else "(1.8)"
    condition = "a odd" if a % 2 else "a even"
    corrected = False
    if k % 2 == 0 and a % 2:
        halves = Half(False, (), l[:-1], (a + k - 1) // 2), Half(True, l, (), (a - 1) // 2)
    elif k % 2 == 0:
        starts_at_1 = l[:1] == (1,)
        if l:
            condition += ", l_1 = 1" if starts_at_1 else ", l_1 > 1"
        less_1 = tuple(entry - 1 for entry in l if entry > 1)
        halves = Half(False, (), l, (a + k - 2) // 2), Half(starts_at_1, less_1, (), a // 2)
    elif a % 2:
        halves = Half(not bar, l, q[:-1], (a + k) // 2), Half(bar, q, l, (a - 1) // 2)
    elif l or bar:
        halves = Half(not bar, l, q, (a + k - 1) // 2), Half(bar, q, l[:-1], a // 2)
    else:
        corrected = True
        halves = Half(True, (), q, (a + k - 1) // 2), Half(True, q, (), a // 2)
    return Case(equation, condition, len(l) + len(q), *halves, corrected)


def reduce_boundary(shape: Windowed) -> tuple[Windowed, list[str]]:
    """A hexagon with the same count, k >= 0 and no such window; and the steps taken, in words.

    The windows of `shape` are on its axis, from bottom to top, and balance its k.
    """
    steps: list[str] = []
    while True:
        outline, windows = shape.outline, shape.windows
        a, b, k = outline.top, outline.southeast, outline.excess
        if k < 0:
            shape, reason = shape.upside_down(), "k is negative, so turn the region upside down"
        elif windows and windows[-1].points_up and windows[-1].top == outline.height:
            s = windows[-1].side
            shape = Windowed(Outline.symmetric(a + s, b, k - s), windows[:-1])
            reason = f"the apex of {windows[-1]} touches the top, which forces {plural(s, 'row')}"
        elif windows and not windows[0].points_up and windows[0].bottom == 0:
            s = windows[0].side
            lowered = tuple(replace(window, at=window.at - s) for window in windows[1:])
            shape = Windowed(Outline.symmetric(a, b - s, k + s), lowered)
            reason = f"the apex of {windows[0]} touches the base, which forces {plural(s, 'row')}"
        else:
            return shape, steps
        steps.append(f"{reason}: {shape}")


@dataclass(frozen=True)
class Derivation:
    """The route from a hexagon with windows to its product formula."""

    given: Labelled | None
    """Its labels, unless it only gains them in the reduction."""
    steps: list[str]
    reduced: Labelled
    case: Case

    @property
    def uses_boundary_rules(self) -> bool:
        """Those rules mend the theorem; docs/reference/paper.md proves them."""
        return bool(self.steps) or self.case.corrected


def derive(shape: Windowed) -> Derivation | None:
    """Apply the boundary rules, then Theorem 1.1. None if the theorem does not cover `shape`."""
    axial = shape.on_axis()
    if axial is None or axial.imbalance or axial.outline.height > MAX_HEIGHT:
        return None
    reduced, steps = reduce_boundary(axial)
    labels = label(reduced)
    return Derivation(label(axial), steps, labels, theorem_case(labels)) if labels else None


@dataclass(frozen=True)
class Axial(Member):
    shape: Windowed
    derivation: Derivation | None
    """None if its up and down triangles do not balance, so that it has no tiling."""

    name = "H"
    usage = "H(a, b, k, l, q), Hbar(a, b, k, l, q), cored(a, b, k)"
    summary = (
        "The hexagon with base a + k, top a and height 2b + k, less triangular windows on its "
        "vertical axis. The lists l and q label the vertebrae that are left."
    )
    holds = "even up windows above at most one odd window, and even down windows below it"
    statement = (
        "M = 2^w M(left) M(right)\n"
        "w is the number of labels. The halves are R or Rbar, as (1.7) to (1.9) of the paper say;\n"
        "explain names them."
    )
    source = f"{CIUCU}, Theorem 1.1"
    example = "H(7,8,3, l=[2,4], q=[3,5])"

    def __str__(self) -> str:
        return str(Windowed(self.shape.outline, self.shape.windows))

    @property
    def binding(self) -> int:
        return DIFFERENCE if self.shape.windows else CALL

    def region(self) -> Region:
        return self.shape.region()

    def formula(self) -> Formula:
        return self.derivation.case.formula() if self.derivation else constant(ZERO)

    def count(self) -> Factored:
        return self.derivation.case.count() if self.derivation else ZERO

    def conditions(self) -> Conditions | None:
        """The windows must fit, and the labels are linear while the gaps between windows stay."""
        outline = self.shape.outline
        nonempty = [window for window in self.shape.windows if window.side]
        sides = [outline.base, outline.southeast, outline.northeast]
        sides += [outline.top, outline.northwest, outline.southwest]
        if not (nonempty or self.derivation):
            return Conditions((*sides, self.shape.imbalance))
        axial = self.shape.on_axis()
        if axial is None or any(window.x is not None for window in nonempty):
            return None
        signed = [*sides, outline.excess, axial.imbalance]
        fixed = [outline.top % 2, outline.excess % 2]
        for w in axial.windows:
            widths = outline.base + w.at, outline.top + outline.height - w.at
            signed += [w.side, w.bottom, *(width - w.side for width in widths)]
            fixed += [w.points_up, w.side % 2, w.at % 2]
        starts = [0, *(w.top for w in axial.windows)]
        stops = [*(w.bottom for w in axial.windows), outline.height]
        gaps = [stop - start for start, stop in zip(starts, stops, strict=True)]
        if self.derivation is None:
            return Conditions((*signed, *gaps), tuple(fixed))
        if self.derivation.steps:
            # After each boundary rule, k is the balance of the windows that are left.
            totals = accumulate(w.side if w.points_up else -w.side for w in axial.windows)
            signed += [after - before for before, after in combinations([0, *totals], 2)]
        return Conditions(tuple(signed), (*fixed, *gaps))

    def formula_parameters(self) -> HasFormula:
        return self.derivation.case if self.derivation else self

    @classmethod
    def of_recipe(cls, recipe: Recipe) -> Self | None:
        if not isinstance(recipe, Windowed):
            return None
        derivation = derive(recipe)
        return cls(recipe, derivation) if derivation or recipe.imbalance else None

    @classmethod
    def read(cls, view: View) -> Iterator[Self]:
        # A turn by half, or a mirror, gives nothing new: `derive` turns a hexagon over itself.
        if view.sixths < 3 and not view.mirror and view.outline.southeast == view.outline.southwest:
            shape = read_hexagon(view.region)
            if shape and (member := cls.of_recipe(shape)):
                yield member


@builds(Axial)
def H(a: int, b: int, k: int, l: LabelsLike | None = None, q: LabelsLike | None = None) -> Region:
    """The hexagon with base a + k, top a and height 2b + k, less windows if labels are given.

    l and q label the vertebrae that are left. For even k, l counts up from the base. For odd k,
    l counts down and q counts up from the base of the one odd window, which points up.
    The paper also removes forced lozenges, which changes no count; see `remove_forced`.

    >>> H(7, 8, 3, l=[2, 4], q=[3, 5]) == (
    ...     H(7, 8, 3) - down(2, at=4) - down(2, at=8) - up(5, at=9) - up(2, at=16))
    True
    """
    a, b, k = lengths(a=a, b=b, k=k)
    if l is None and q is None:
        return Windowed(Outline.symmetric(a, b, k), (), f"H({a},{b},{k})").region()
    if k % 2 == 0 and (l is None or (q is not None and as_labels(q, "q"))):
        raise LozengeError(f"k = {k} is even, so H takes the one list l; q is for odd k")
    if k % 2 and (l is None or q is None):
        raise LozengeError(f"k = {k} is odd, so H takes both l and q; write [] for an empty list")
    labels = Labelled(a, b, k, as_labels(l, "l"), as_labels(q, "q") if k % 2 else ())
    return labels.windowed().region()


@builds(Axial)
def Hbar(a: int, b: int, k: int, l: LabelsLike, q: LabelsLike) -> Region:
    """As `H` for odd k, but the odd window points down."""
    a, b, k = lengths(a=a, b=b, k=k)
    if k % 2 == 0:
        raise LozengeError(f"Hbar needs an odd k, not {k}; for even k use H(a,b,k, l=[...])")
    return Labelled(a, b, k, as_labels(l, "l"), as_labels(q, "q"), bar=True).windowed().region()


@builds(Axial)
def cored(a: int, b: int, k: int) -> Region:
    """H(a,b,k) less an up triangle of side k with its base at height b. a + b must be even.

    >>> count(cored(2, 2, 1))
    54
    """
    a, b, k = lengths(a=a, b=b, k=k)
    if (a + b) % 2:
        raise LozengeError(
            f"cored({a},{b},{k}) does not exist: a + b must be even, or the core is off the lattice"
        )
    core = (Window(True, k, b),)
    return Windowed(Outline.symmetric(a, b, k), core, f"cored({a},{b},{k})").region()
