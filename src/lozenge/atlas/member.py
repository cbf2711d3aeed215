"""What a family of the atlas must provide: a subclass of `Member`, and a function to build one."""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import ClassVar, NamedTuple, Protocol, Self, TypeVar

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.numbers.factored import Factored
from lozenge.algebra.symbolic.formula import Formula
from lozenge.atlas.labels import as_text
from lozenge.atlas.status import PROVED
from lozenge.atlas.view import View
from lozenge.base.errors import LozengeError, brief
from lozenge.base.limits import length
from lozenge.lattice import runs
from lozenge.lattice.recipe import Recipe
from lozenge.lattice.triangular.frame import TriangleFrame
from lozenge.lattice.triangular.geometry import Lozenge
from lozenge.lattice.triangular.region import Region, from_fences
from lozenge.lattice.weights import HALF

Builder = TypeVar("Builder", bound=Callable[..., Region])

HYPERFACTORIAL = "H(n) = 0! 1! ... (n-1)!"
VANDERMONDE = "V(S) is the product of t - s over the pairs s < t in S"


class Conditions(NamedTuple):
    """What decides whether a member exists, and which case of its formula it takes.

    Two members whose `signed` numbers have the same signs, and whose `fixed` numbers are equal,
    both exist and take the same case. Each signed number is linear in the parameters.
    """

    signed: tuple[int, ...]
    fixed: tuple[int, ...] = ()


def rises(places: Iterable[int]) -> tuple[int, ...]:
    """The steps from 0 through the places. All are positive if the places increase from 1 on."""
    return tuple(after - before for before, after in pairwise((0, *places)))


class Member(Recipe):
    """One region of a family, as a frozen dataclass of its parameters. The class is the family."""

    name: ClassVar[str]
    usage: ClassVar[str]
    summary: ClassVar[str]
    """What the region is, in a sentence or two."""
    holds: ClassVar[str]
    """The range of the parameters."""
    statement: ClassVar[str]
    """The formula, as lines of text."""
    source: ClassVar[str]
    standing: ClassVar[str] = PROVED
    """The status of the family, in words."""
    example: ClassVar[str]

    @abstractmethod
    def region(self) -> Region: ...

    @abstractmethod
    def formula(self) -> Formula:
        """The count. Parameters may be Expressions, so this may add, multiply and halve them."""

    @classmethod
    @abstractmethod
    def read(cls, view: View) -> Iterable[Self]:
        """The members that the region may be in this orientation, apart from forced lozenges.

        Each is rebuilt and compared with the region, so a wrong offer costs only time.
        """

    @classmethod
    def small(cls, size: int) -> Iterable[Self]:
        """The members on which `verify` checks the formula against a determinant."""
        return ()

    @classmethod
    def of_recipe(cls, recipe: Recipe) -> Self | None:
        """The member that a region was built as, which needs no rebuilding."""
        return recipe if isinstance(recipe, cls) else None

    @property
    def status(self) -> str:
        return PROVED

    @property
    def hides_forced(self) -> bool:
        """Whether it may have forced lozenges that peeling from its corners does not find."""
        return False

    def count(self) -> Factored:
        return self.formula().factored()

    def conditions(self) -> Conditions | None:
        """With these `poly` proves a range. Without them it can only check one."""
        return None

    def formula_parameters(self) -> "HasFormula":
        """A dataclass of the numbers in the formula, which `poly` may replace by Expressions."""
        return self

    def __str__(self) -> str:
        positional, flags = [], ""
        for key, value in vars(self).items():
            if value is True:
                flags += f", {key}=True"
            elif value is not False:
                positional.append(as_text(value) if isinstance(value, tuple) else str(value))
        return f"{self.name}({','.join(positional)}{flags})"


class HasFormula(Protocol):
    def formula(self) -> Formula: ...


FAMILY_OF: dict[str, type[Member]] = {}
"""By the name of the function that builds it."""


def builds(family: type[Member]) -> Callable[[Builder], Builder]:
    """Marks the public function that checks its arguments and gives a member's region."""

    def mark(function: Builder) -> Builder:
        FAMILY_OF[function.__name__] = family
        return function

    return mark


def lengths(**given: object) -> list[int]:
    """Parameters that may be any whole numbers from 0 on."""
    return [length(value, name) for name, value in given.items()]


def flag(value: object, name: str) -> bool:
    if not isinstance(value, int | np.bool_) or value not in (0, 1):
        raise LozengeError(f"{name} must be True or False, not {brief(value)}")
    return bool(value)


def framed(
    member: Member, outline: Array, missing: Array, halved: Iterable[Lozenge] = ()
) -> Region:
    """The region of a member: its frame less some triangles, with weight 1/2 on some positions."""
    weights = dict.fromkeys(halved, HALF)
    return from_fences(runs.difference(outline, missing), weights, member, TriangleFrame(outline))
