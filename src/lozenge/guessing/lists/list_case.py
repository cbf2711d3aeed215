"""`ListCase`: one formula in list parameters, with its range and the short names in it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING

from lozenge.algebra.symbolic.expression import (
    Amount,
    amount_text,
    name_text,
    names_in,
    terms_of,
    variable,
)
from lozenge.algebra.symbolic.formula import Formula, ListProduct
from lozenge.algebra.symbolic.formula_sympy import formula_sympy
from lozenge.algebra.symbolic.formula_text import formula_text
from lozenge.algebra.symbolic.lists import length_name, measure_in
from lozenge.algebra.symbolic.over_lists import uses_of
from lozenge.base.errors import LozengeError
from lozenge.families.points import Point
from lozenge.families.range_text import range_sympy
from lozenge.guessing.case import Equation
from lozenge.guessing.lists.list_range import ListRange
from lozenge.guessing.lists.measures import Measures
from lozenge.guessing.lists.products import unused_letters, value_of
from lozenge.guessing.lists.remainder import Fit
from lozenge.guessing.valuations import Number

if TYPE_CHECKING:
    from sympy import Basic

_LEAST_SAVING = 6  # characters, besides those of the definition
_LETTERS_OF_SUMS = "XYZWABCDEFG"


@dataclass(frozen=True)
class ShortNames:
    """Letters for the lengths and the sums that a formula has often, as a paper would use."""

    measures: Measures
    meanings: Mapping[str, Amount] = field(default_factory=dict)

    @property
    def order(self) -> list[str]:
        """Of the names in a sum."""
        sums = [letter for letter in self.meanings if letter.isupper()]
        lengths = [letter for letter in self.meanings if letter not in sums]
        return [*sums, *self.measures.numbers, *lengths, *self.measures.names]

    def shortened(self, formula: Formula) -> Formula:
        """Each meaning gives up one of its measures. Sums go first, as they may hold lengths."""
        for letter, meaning in self.meanings.items():
            terms = terms_of(meaning)
            name = next(one for one in self.measures.names if (one,) in terms)
            others = meaning - terms[name,] * variable(name)
            formula = formula.at({name: (variable(letter) - others) * (1 / Fraction(terms[name,]))})
        return formula

    def text(self, formula: Formula, latex: bool, q: bool) -> str:
        order = list(dict.fromkeys(self.order))
        return formula_text(self.shortened(formula), order, latex, q)

    def definitions(self, latex: bool) -> str:
        return ", ".join(
            f"{letter} = {amount_text(meaning, latex, self.measures.names)}"
            for letter, meaning in self.meanings.items()
        )


def short_names(measures: Measures, fits: Sequence[Fit]) -> list[ShortNames]:
    """Those that make each formula shorter. A letter means the same in all of them."""
    products = (one for fit in fits for one in fit.formula.over_lists)
    runs = (run for one in products if isinstance(one, ListProduct) for run in one.runs)
    taken = [*measures.parameters, *(run.letter for run in runs)]
    sums = dict.fromkeys(one for fit in fits for one in fit.sums if len(names_in(one)) > 1)
    capitals = (letter for letter in _LETTERS_OF_SUMS if letter not in taken)
    of_sums = dict(zip(capitals, sums, strict=False))
    lengths = (variable(length_name(name)) for name in measures.lists)
    of_lengths: dict[str, Amount] = dict(zip(unused_letters("mnkrp", taken), lengths, strict=False))

    def names_for(fit: Fit) -> ShortNames:
        def length(names: ShortNames) -> int:
            return len(names.text(fit.formula, False, False) + names.definitions(latex=False))

        chosen = ShortNames(measures)
        own_sums = [{letter: one} for letter, one in of_sums.items() if one in fit.sums]
        for more in [*own_sums, of_lengths]:
            wider = ShortNames(measures, {**chosen.meanings, **more})
            if length(wider) + _LEAST_SAVING <= length(chosen):
                chosen = wider
        return chosen

    return list(map(names_for, fits))


@dataclass(frozen=True)
class ListCase:
    """With `q` each whole number n in the formula stands for the q-integer [n]."""

    formula: Formula
    q: bool
    within: ListRange
    names: ShortNames = field(compare=False)

    @property
    def kind(self) -> str:
        return "q-product" if self.q else "product"

    @property
    def modulus(self) -> int:
        return self.within.polyhedron.modulus

    def claims(self, point: Point) -> bool:
        return self.within.holds(point)

    def value(self, names: Sequence[str], point: Point) -> Number | None:
        return value_of(self.formula, self.within.measures, point, self.q)

    def equation(self, names: Sequence[str], latex: bool) -> Equation:
        """In LaTeX the short names are defined after the range, as no legend is set."""
        arguments = ",".join(name_text(name, latex) for name in names)
        where = self.within.text(latex)
        if latex and (definitions := ", ".join(self._definitions_in_latex())):
            where += r", \text{ where } " + definitions
        return Equation(arguments, self.names.text(self.formula, latex, self.q), where)

    def _definitions_in_latex(self) -> Iterator[str]:
        if self.names.meanings:
            yield self.names.definitions(latex=True)
        used = {found[1] for found in map(measure_in, uses_of(self.formula)) if found}
        yield from (rf"\{word}(\emptyset) = 0" for word in ("min", "max") if word in used)

    def range_text(self, names: Sequence[str]) -> str:
        return self.within.text()

    def sympy(self, names: Sequence[str]) -> "Basic":
        if taken := sorted({f"len_{name}" for name in self.within.measures.lists} & set(names)):
            raise LozengeError(f"in SymPy {taken[0]} is a length; give that parameter another name")
        return formula_sympy(self.formula, self.q)

    def sympy_condition(self, names: Sequence[str]) -> "Basic":
        import sympy

        within, measures = self.within, self.within.measures
        spacings = (one.sympy(measures) for one in within.spacings)
        return sympy.And(range_sympy([within.polyhedron], measures.names), *spacings)
