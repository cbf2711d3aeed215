"""The search for a formula in list parameters."""

from collections.abc import Callable

from lozenge.guessing.conjecture import Conjecture
from lozenge.guessing.members import Members


def guess_with_lists(
    members: Members, where: str | None, with_numbers: Callable[[Members, str | None], Conjecture]
) -> Conjecture:
    """`with_numbers` is the search that takes each list as one number."""
    return with_numbers(members, where)
