"""The paper's weighted regions R and Rbar (Section 2), and their counts P and Pbar.

The point O is the origin. P and Pbar follow (5.1) and (5.2), which are unambiguous; (1.5) and (1.6)
depend on how the rows of a diagram are numbered. See docs/reference/paper.md.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Self

import numpy as np

from lozenge.algebra.numbers.factored import Factored, from_powers
from lozenge.algebra.numbers.products import LinearProduct, Product, one_to
from lozenge.algebra.symbolic.formula import (
    Formula,
    constant,
    factorial,
    pair_sums,
    plain,
    power,
    product,
    rising,
    vandermonde,
)
from lozenge.algebra.symbolic.polynomial import Polynomial, from_product
from lozenge.atlas.labels import Labels, LabelsLike, as_labels, as_latex, as_text, largest
from lozenge.atlas.member import Conditions, Member, builds, rises
from lozenge.atlas.view import View
from lozenge.base.errors import LozengeError, integer
from lozenge.base.limits import length
from lozenge.lattice import runs
from lozenge.lattice.region import fences_of
from lozenge.lattice.triangular.frame import TriangleFrame
from lozenge.lattice.triangular.region import Region, from_fences
from lozenge.lattice.weights import HALF

CIUCU = 'Ciucu, "Plane partitions I: a generalization of MacMahon\'s formula"'


def b_product(m: int, n: int, s: int = 0) -> LinearProduct:
    """(1.1), at x + s."""
    p = LinearProduct()
    p.constant.power(2, -m * n - m * (m - 1) // 2)
    p.whole.rising(s + n + 1, m).rising(s + n + 2, m)
    p.whole.tent(s + 2, n - 1)
    p.half.tent(s + 1, n)
    i = one_to(n)
    p.whole.rising(s + i, m)
    p.half.rising(s + i, m, -1)
    i = one_to(m)
    p.rising_of_double(2 * s + n + i + 2, n + i - 1)
    return p


def b_bar_product(m: int, n: int, s: int = 0) -> LinearProduct:
    """(1.2), at x + s."""
    p = LinearProduct()
    p.constant.power(2, -m * n - n * (n + 1) // 2)
    p.whole.rising(s + m + 1, n)
    p.whole.tent(s + 1, m)
    p.half.tent(s + 1, m - 1)
    i = one_to(m)
    p.whole.rising(s + i, n)
    p.half.rising(s + i, n, -1)
    i = one_to(n)
    p.rising_of_double(2 * s + m + i + 1, m + i)
    return p


def times_c(p: Product, bar: bool, l_list: Labels, q_list: Labels) -> Product:
    """(1.3), or with `bar` (1.4)."""
    l, q = np.array(l_list, dtype=np.int64), np.array(q_list, dtype=np.int64)
    m, n = len(l), len(q)
    p.power(2, (n - m) * (n - m - 1) // 2 - m)
    p.factorial(2 * l - bar, -1).factorial(2 * q - 1 + bar, -1)
    return p.sums(l, -l).sums(q, -q).sums(l, q, -1)


def _p(bar: bool, l_list: Labels, q_list: Labels) -> LinearProduct:
    """(5.1), or with `bar` (5.2). Each product over j is one shifted factorial."""
    l, q = np.array(l_list, dtype=np.int64), np.array(q_list, dtype=np.int64)
    m, n, lm = len(l), len(q), largest(l_list)
    p = (b_bar_product if bar else b_product)(m, n, lm - m)
    times_c(p.constant, bar, l_list, q_list)
    i = one_to(m)
    p.whole.rising(lm - l + 1, l - i).rising(lm - m + n + i + 2 - bar, l - i)
    i = one_to(n)
    p.whole.rising(lm - m + n - q + 2 - bar, q - i).rising(lm + i + 1, q - i)
    return p


def half_polynomial(bar: bool, l: Labels, q: Labels) -> Polynomial:
    return from_product(_p(bar, l, q))


@dataclass(frozen=True)
class Half(Member):
    """R_{l,q}(x), or with `bar` Rbar_{l,q}(x)."""

    bar: bool
    l: Labels
    q: Labels
    x: int

    name = "R"
    usage = "R(l, q, x), Rbar(l, q, x)"
    summary = (
        "The halves into which the Factorization Theorem cuts the paper's hexagons. The right side "
        "has the bumps l below the point O, and the bumps q, weighted 1/2, above it."
    )
    holds = "l and q increasing; x so large that neither the base nor the top has negative length"
    statement = (
        "M(R) = P(x), M(Rbar) = Pbar(x)\n"
        "These are the products of linear factors (5.1) and (5.2) of the paper; poly prints them."
    )
    source = f"{CIUCU}, Proposition 2.1"
    example = "R(l=[2,4,5], q=[2,4], x=2)"

    def __str__(self) -> str:
        name = "Rbar" if self.bar else "R"
        return f"{name}(l={as_text(self.l)}, q={as_text(self.q)}, x={self.x})"

    def latex(self) -> str:
        letter = r"\bar{R}" if self.bar else "R"
        return f"{letter}_{{{as_latex(self.l)},{as_latex(self.q)}}}({self.x})"

    @property
    def top_vanishes_at(self) -> int:
        """The x at which the top side has length 0."""
        l, q = self.l, self.q
        return (largest(q) - len(q)) - (largest(l) - len(l)) - 1 + self.bar

    @property
    def least_x(self) -> int:
        """The smallest x for which neither the top nor the base has negative length."""
        return max(self.top_vanishes_at, 0 if self.l or self.bar else -1)

    def bumps(self) -> list[tuple[int, int, int]]:
        """For each selected bump: its label, and the x and y of its tip."""
        return [(i, 0, -2 * i) for i in self.l] + [(i, 1, 2 * i - 1) for i in self.q]

    def region(self) -> Region:
        l, q = np.array(self.l, dtype=np.int64), np.array(self.q, dtype=np.int64)
        joint = -1 if self.bar else 0  # the horizontal ray that joins the two chains of bumps
        base = -2 * largest(self.l) - 1
        below = np.arange(base if self.l else joint, joint)
        above = np.arange(joint, 2 * largest(self.q) if self.q else joint)
        # Each row ends on the ray of the next selected bump away from the joint, or on the bump.
        bump = 2 * l[np.searchsorted(2 * l + 1, -below)]
        lower_ends = np.minimum(-below - bump - 1, -1)
        bump = 2 * q[np.searchsorted(2 * q - 1, above)]
        upper_ends = np.minimum(above - bump + 2, 0)
        y = np.concatenate([below, above])
        corner = len(q) - len(l) - self.bar  # the height at which the left side turns northeast
        leftmost = -1 - 2 * self.x - (corner - base)
        first = leftmost + np.maximum(corner - y, y + 1 - corner)
        fences = runs.from_rows(y, first, np.concatenate([lower_ends, upper_ends]))
        return from_fences(
            fences,
            {(0, 2 * i - 1, 0, 2 * i - 2): HALF for i in self.q},
            self,
            TriangleFrame(fences, has_axis=False),
        )

    def count(self) -> Factored:
        """Proposition 2.1, on arrays: the quick way to the value of `formula`."""
        fixed, twice, exponents = _p(self.bar, self.l, self.q).collect()
        doubled = from_powers(np.abs(2 * self.x + twice), exponents)
        return fixed * doubled * Factored({2: -int(exponents.sum())})

    def formula(self) -> Formula:
        """(5.1) or (5.2) once more, in a form that lets the labels be Expressions too."""
        bar, l, q, m, n = self.bar, self.l, self.q, len(self.l), len(self.q)
        x = self.x + largest(l) - m
        fixed, twice, exponents = (b_bar_product if bar else b_product)(m, n).collect()
        b = product(
            plain(x + Fraction(t, 2)) ** e
            for t, e in zip(twice.tolist(), exponents.tolist(), strict=True)
        )
        c = power(2, (n - m) * (n - m - 1) // 2 - m) * vandermonde(l) * vandermonde(q)
        c /= product(factorial(2 * li - bar) for li in l)
        c /= product(factorial(2 * qi - 1 + bar) for qi in q)
        c /= pair_sums([*l, *q]) / pair_sums(l) / pair_sums(q)
        of_l = product(
            rising(x + m - li + 1, li - i) * rising(x + n + i + 2 - bar, li - i)
            for i, li in enumerate(l, 1)
        )
        of_q = product(
            rising(x + n - qi + 2 - bar, qi - i) * rising(x + m + i + 1, qi - i)
            for i, qi in enumerate(q, 1)
        )
        return constant(fixed) * b * c * of_l * of_q

    def conditions(self) -> Conditions:
        if not (self.l or self.q):
            return Conditions(())
        base = self.x if self.l or self.bar else self.x + 1
        return Conditions((base, self.x - self.top_vanishes_at, *rises(self.l), *rises(self.q)))

    @classmethod
    def read(cls, view: View) -> Iterator[Self]:
        r"""Each row is one run, whose two ends give the parameters.

             ________
            /         \
           /           >  a bump of q: its tip has the weighted lozenge
          /           /
          \          O    the left corner is len(q) - len(l) - bar rows above O
           \        \
            \        >    a bump of l: its two rows end just left of O
             \______/
        """
        if not view.has_single_runs:
            return
        y, first, last = runs.to_rows(fences_of(view.region))
        tips_above = [row for _, row, _, _ in view.region.weights]
        # The x of O is that of the weights, or else of the tips of l.
        axis = next(iter(view.region.weights))[0] if tips_above else int(last.max()) + 1
        on_bump = last == axis - 1
        tips_below = y[1:][on_bump[1:] & on_bump[:-1] & ((axis + y[1:]) % 2 == 0)].tolist()
        # Below the left corner a row starts with a down triangle, and above it with an up one.
        corner = int(y[0]) + int(np.count_nonzero((first + y) % 2 == 0))
        for bar in (False, True):
            level = corner - len(tips_above) + len(tips_below) + bar  # the y of O
            l = tuple((level - tip) // 2 for tip in tips_below[::-1])
            q = tuple((tip - level + 1) // 2 for tip in tips_above)
            half = cls(bar, l, q, (axis - 1 - int(first[0])) // 2)
            increasing = all(i < j for labels in (l, q) for i, j in pairwise((0, *labels)))
            if (l or q) and increasing and half.x >= half.least_x and (level + axis) % 2 == 0:
                yield half


def _checked_region(bar: bool, l: LabelsLike, q: LabelsLike, x: int) -> Region:
    half = Half(bar, as_labels(l, "l"), as_labels(q, "q"), integer(x, "x"))
    length(abs(half.x), "x")
    if (half.l or half.q) and half.x < half.least_x:
        raise LozengeError(
            f"{half} does not exist: a side would have negative length; "
            f"x must be at least {half.least_x}"
        )
    return half.region()


@builds(Half)
def R(l: LabelsLike, q: LabelsLike, x: int) -> Region:
    """The region R_{l,q}(x) of Section 2: bumps l below O, and bumps q, weighted 1/2, above it.

    >>> count(R(l=[2], q=[2], x=1))
    Fraction(75, 2)
    """
    return _checked_region(False, l, q, x)


@builds(Half)
def Rbar(l: LabelsLike, q: LabelsLike, x: int) -> Region:
    """The region Rbar_{l,q}(x): as `R`, with the two chains of bumps joined one row lower."""
    return _checked_region(True, l, q, x)
