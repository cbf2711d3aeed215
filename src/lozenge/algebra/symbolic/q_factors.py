"""A generating function as cyclotomic factors, and as q-integers [n] = 1 + q + ... + q^(n-1)."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_poly

from lozenge.algebra.numbers.exact import Exact, Integer, exact, to_fmpq
from lozenge.algebra.numbers.factored import tree_product
from lozenge.algebra.numbers.factoring import factor
from lozenge.algebra.numbers.products import Product
from lozenge.algebra.symbolic.expression import number_of
from lozenge.algebra.symbolic.formula import Formula, Kind, constant
from lozenge.algebra.symbolic.formula_text import formula_text
from lozenge.algebra.symbolic.polynomial import sum_text
from lozenge.base.limits import Cost

_LARGEST_TO_SPLIT = 400  # a degree that FLINT factors in well under a second
_PRIME = 2**61 - 1


@dataclass(frozen=True)
class QFactors:
    """The product of the cyclotomic polynomials Phi_d to these powers, and of `rest`."""

    cyclotomic: Mapping[int, int]
    rest: tuple[Exact, ...] = (1,)

    @classmethod
    def of_integers(cls, powers: Mapping[int, int]) -> "QFactors":
        """From the power of each [n]. That is the product of the Phi_d with d > 1 dividing n."""
        dense = np.zeros(max(powers, default=0) + 1, dtype=np.int64)
        dense[list(powers)] = list(powers.values())
        return cls({d: e for d in range(2, len(dense)) if (e := int(dense[d::d].sum()))})

    @classmethod
    def of_series(cls, coefficients: Sequence[Exact], largest: int) -> "QFactors":
        """With every Phi_d up to d = `largest` taken out."""
        whole = fmpq_poly([to_fmpq(c) for c in coefficients])
        rest, found = whole.numer(), Counter[int]()
        image = nmod_poly(rest, _PRIME)  # on which trial division is cheap
        for d in range(2, largest + 1):
            phi = fmpz_poly.cyclotomic(d)
            while rest.degree() >= phi.degree() and not image % nmod_poly(phi, _PRIME):
                quotient, remainder = divmod(rest, phi)
                if remainder:
                    break
                rest, image = quotient, image // nmod_poly(phi, _PRIME)
                found[d] += 1
        return cls(dict(found), tuple(exact(fmpq(c, whole.denom())) for c in rest.coeffs()))

    @property
    def integers(self) -> dict[int, int]:
        """The cyclotomic part as powers of q-integers, by Moebius inversion."""
        dense = np.zeros(max(self.cyclotomic, default=0) + 1, dtype=np.int64)
        dense[list(self.cyclotomic)] = list(self.cyclotomic.values())
        for n in range(len(dense) - 1, 1, -1):
            dense[n] -= dense[2 * n :: n].sum()
        return {n: int(dense[n]) for n in range(2, len(dense)) if dense[n]}

    def coefficients(self) -> list[Exact]:
        if any(power < 0 for power in self.cyclotomic.values()):
            raise ArithmeticError("it is not a polynomial")
        degree = sum(int(fmpz(d).euler_phi()) * e for d, e in self.cyclotomic.items())
        size = degree * (sum(math.log2(n) * e for n, e in self.integers.items()) + 200)
        Cost(2e-8 * size, 2 * size).check("the generating function", "use a smaller box")
        factors = [fmpz_poly.cyclotomic(d) ** power for d, power in self.cyclotomic.items()]
        product = tree_product(factors, fmpz_poly([1]))
        if self.rest == (1,):
            return [Integer(c) for c in product.coeffs()]
        return [exact(c) for c in (fmpq_poly([to_fmpq(c) for c in self.rest]) * product).coeffs()]

    @property
    def is_complete(self) -> bool:
        return len(self.rest) <= _LARGEST_TO_SPLIT

    @property
    def legend(self) -> str:
        if len(self.rest) > 1:
            unsplit = "" if self.is_complete else "; the last factor is not split further"
            return f"Phi_d is the d-th cyclotomic polynomial in q{unsplit}"
        return "[n] = 1 + q + ... + q^(n-1)"

    def __str__(self) -> str:
        """In q-integers if they are all that it takes, and else in irreducible factors."""
        if not self.rest:
            return "0"
        if len(self.rest) == 1:
            integers = Formula({(Kind.PLAIN, n): e for n, e in self.integers.items()})
            return formula_text(integers * constant(factor(self.rest[0])), (), q=True)
        rest = fmpq_poly([to_fmpq(c) for c in self.rest])
        scale, factors = rest.factor() if self.is_complete else (fmpq(1), [(rest, 1)])
        bases = [(f"Phi_{d}", power) for d, power in self.cyclotomic.items()]
        for part, power in factors:
            text = sum_text([exact(c) for c in part.coeffs()], "q", rising=True)
            bases.append((f"({text.replace('**', '^')})", power))
        parts = [base if power == 1 else f"{base}^{power}" for base, power in bases]
        return " * ".join(parts if scale == 1 else [str(scale), *parts])


def q_analogue(product: Product) -> QFactors:
    """With [n] in place of each factor n."""
    bases, exponents = product.collect()
    return QFactors.of_integers(dict(zip(bases.tolist(), exponents.tolist(), strict=True)))


def q_value(formula: Formula) -> QFactors:
    """With [n] in place of each factor n. No parameter may be left, and powers stay numbers."""
    powers: Counter[int] = Counter()
    for (kind, argument), exponent in formula.atoms.items():
        n = number_of(argument)
        if n.denominator != 1 or n < (1 if kind == Kind.PLAIN else 0):
            raise ArithmeticError(f"there is no q-integer [{n}]")
        for j, times in enumerate(kind.multiplicity(np.arange(int(n))).tolist()):
            powers[int(n) - j] += exponent * times
    scale = Formula(None, formula.powers, formula.products).value()
    return QFactors(QFactors.of_integers(powers).cyclotomic, (scale,))
