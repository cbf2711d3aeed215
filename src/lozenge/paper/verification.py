"""`verify`: check the paper's statements, and the atlas, on every case up to a size."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product

from lozenge.algebra.numbers.exact import shorten
from lozenge.atlas.families import FAMILIES
from lozenge.base.limits import Cost, forcing, length
from lozenge.base.progress import progress_bar
from lozenge.paper.statements import (
    STATEMENTS,
    AboutLists,
    Claim,
    about_hexagon,
    about_member,
    hexagons,
    label_lists,
)

DEFAULT_SIZE = 4


@dataclass(frozen=True)
class Verification:
    """The cases checked for each statement, and the first counterexample to each that failed.

    It is true if nothing failed. `str` gives it as a table.
    """

    size: int
    cases: dict[str, int]
    counterexamples: dict[str, str]

    def __bool__(self) -> bool:
        return not self.counterexamples

    def __repr__(self) -> str:
        lines = [f"{'Statement':<30}{'Cases':>7}  Result"]
        for name, cases in self.cases.items():
            result = "holds" if cases else "no case"
            if name in self.counterexamples:
                result = "FAILED"
            lines.append(f"{name:<30}{cases:>7,}  {result}")
        lines += [
            f"Counterexample to {name}: {text}" for name, text in self.counterexamples.items()
        ]
        return "\n".join(lines)


def verify(
    size: int = DEFAULT_SIZE, *, force: bool = False, progress: bool = False
) -> Verification:
    """Check the paper on all hexagons with a, b, k <= size, and all lists with labels <= size.

    R and Rbar are checked at their size + 1 smallest x, and the formulas of the atlas against
    determinants. This is a check, not a proof.

    >>> result = verify(1)
    >>> bool(result), result.cases["Proposition 2.1"]
    (True, 12)
    """
    size = length(size, "size", 1)
    with forcing(force):
        Cost(0.008 * 6.5 ** min(size, 30)).check(f"size {size}", "use a smaller size")
    lists = AboutLists(size)
    tasks: list[Callable[[], Iterator[Claim]]] = [partial(about_hexagon, h) for h in hexagons(size)]
    tasks += [partial(lists.claims, l, q) for l, q in product(label_lists(size), repeat=2)]
    tasks += [partial(about_member, m) for family in FAMILIES for m in family.small(size)]
    cases = dict.fromkeys(STATEMENTS, 0)
    counterexamples: dict[str, str] = {}
    with progress_bar(progress, "verifying", len(tasks)) as step:
        for task in tasks:
            for claim in task():
                cases[claim.statement] += 1
                if claim.left != claim.right:
                    sides = " against ".join(shorten(str(s), 80) for s in (claim.left, claim.right))
                    counterexamples.setdefault(claim.statement, f"{claim.case} gives {sides}")
            step("")
    return Verification(size, cases, counterexamples)
