"""`ResidueClass`: the members of one class of parities, taken as the search comes to need them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from lozenge.algebra.symbolic.formula import Formula
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.families.points import Point
from lozenge.guessing.products.columns import Columns
from lozenge.guessing.products.product_fit import Data, value_at
from lozenge.guessing.valuations import Number, is_zero

# A class is given up after so many members with no tiling, and so many more for each other member.
_MOST_ZEROS, _ZEROS_FOR_A_NUMBER = 120, 20


@dataclass
class ResidueClass:
    """The members that have been taken so far, and where to get more."""

    modulus: int
    residue: Point
    data: Data
    more: Iterator[tuple[Point, Number]]
    formulas: list[Formula] = field(default_factory=list)
    """The ways to write its formula, once that is found."""
    picked: Columns | None = None
    """The factors at which the last sparse search ended."""
    zeros: int = 0

    def grow(self, points: int = 0, equations: float = 0) -> bool:
        """Take members until there are this many points and equations. False if they run out."""
        while len(self.data.numbers) < points or self.data.equations < equations:
            found = next(self.more, None)
            if found is None:
                return False
            if not is_zero(found[1]):
                self.data.add(*found)
                continue
            self.zeros += 1
            if self.zeros > _MOST_ZEROS + _ZEROS_FOR_A_NUMBER * len(self.data.numbers):
                return False
        return True

    def gives(self, formula: Formula, points: Iterable[Point]) -> bool:
        """Up to sign, which a plain factor may change; the range is settled later."""
        data = self.data
        for point in points:
            value, number = value_at(formula, data.names, point, data.q), data.numbers[point]
            is_opposite = not isinstance(number, QFactors) and value == -number
            if value != number and not is_opposite:
                return False
        return True

    def keep_if_they_hold(self, formulas: list[Formula], trials: int) -> bool:
        """Keep the formulas that give this many further members. False if none does."""
        self.grow(len(self.data.numbers) + trials)
        newest = list(self.data.numbers)[-trials:]
        self.formulas = [formula for formula in formulas if self.gives(formula, newest)]
        return bool(self.formulas)
