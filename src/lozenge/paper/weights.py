"""`poly` for one region whose weights have letters."""

from lozenge.algebra.symbolic.multivariate import Multivariate, in_one_letter
from lozenge.algebra.symbolic.polynomial import Polynomial
from lozenge.base.errors import LozengeError
from lozenge.counting.letters.plan import PolynomialPlan
from lozenge.notation.horizon import without_weights
from lozenge.notation.letters import region_with_letters
from lozenge.notation.parse import Family


def letters_of(family: Family) -> tuple[str, ...]:
    """The parameters that stand only in weights."""
    in_shape = without_weights(family.tree).names()
    return tuple(name for name in family.parameters if name not in in_shape)


def weight_polynomial(family: Family) -> Polynomial | Multivariate:
    """The sum of the weights of the tilings."""
    letters = letters_of(family)
    if others := [name for name in family.parameters if name not in letters]:
        raise LozengeError(
            f"with letters in weights poly takes one region, and {others[0]} is in its shape; give "
            f"it a value, as in {others[0]}=3, or try lozenge guess"
        )
    found = PolynomialPlan(region_with_letters(family.tree, letters, {}, notes=True)).polynomial()
    return in_one_letter(found) if len(letters) == 1 else found
