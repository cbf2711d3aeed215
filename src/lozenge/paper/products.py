"""The paper's B and Bbar (1.1)-(1.2), c and cbar (1.3)-(1.4), and P and Pbar, for the user."""

from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.numbers.products import Product
from lozenge.algebra.symbolic.polynomial import Polynomial, from_product
from lozenge.atlas.labels import LabelsLike, as_labels
from lozenge.atlas.paper.halves import b_bar_product, b_product, half_polynomial, times_c
from lozenge.base.limits import length


def B(m: int, n: int) -> Polynomial:
    """The monic polynomial B_{m,n}(x) of (1.1)."""
    return from_product(b_product(length(m, "m"), length(n, "n")))


def Bbar(m: int, n: int) -> Polynomial:
    """The monic polynomial Bbar_{m,n}(x) of (1.2)."""
    return from_product(b_bar_product(length(m, "m"), length(n, "n")))


def c(l: LabelsLike, q: LabelsLike) -> Exact:
    """The constant c_{l,q} of (1.3): the leading coefficient of P."""
    return times_c(Product(), False, as_labels(l, "l"), as_labels(q, "q")).factored().value()


def cbar(l: LabelsLike, q: LabelsLike) -> Exact:
    """The constant cbar_{l,q} of (1.4): the leading coefficient of Pbar."""
    return times_c(Product(), True, as_labels(l, "l"), as_labels(q, "q")).factored().value()


def P(l: LabelsLike, q: LabelsLike) -> Polynomial:
    """The polynomial P_{l,q}(x), which counts the tilings of R(l, q, x) (Proposition 2.1).

    >>> P([2, 4, 5], [2, 4])(2), count(R([2, 4, 5], [2, 4], 2), method="paths")
    (37733850, 37733850)
    """
    return half_polynomial(False, as_labels(l, "l"), as_labels(q, "q"))


def Pbar(l: LabelsLike, q: LabelsLike) -> Polynomial:
    """The polynomial Pbar_{l,q}(x), which counts the tilings of Rbar(l, q, x)."""
    return half_polynomial(True, as_labels(l, "l"), as_labels(q, "q"))
