"""Counting one row of a sweep. This is all that a worker runs."""

import warnings
from functools import lru_cache

from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.numbers.factored import Factored, caveat_of, multiplied
from lozenge.algebra.numbers.factoring import factor_product
from lozenge.base.errors import LimitError, LozengeError, LozengeWarning
from lozenge.base.limits import advising_only, forcing
from lozenge.base.threads import one_thread
from lozenge.base.version import __version__
from lozenge.counting.methods import plan
from lozenge.formats.tables.sweep_table import RESULTS, Row, version_column
from lozenge.notation.parameters import Given
from lozenge.notation.quantity import Counts, Quantity
from lozenge.sweeps.grid import fingerprint

Point = dict[str, Given]

_quantity = lru_cache(maxsize=1)(Quantity)


def _count(counts: Counts, method: str) -> tuple[Exact, Factored, str]:
    """The value, its factors, and the methods that gave it."""
    chosen = counts.plan(lambda subject: plan(subject, method))
    known, rest = chosen.split()
    return multiplied(known, rest), factor_product(known, rest), chosen.method


def marked_row(family: str, method: str, point: Point, status: str, note: str) -> Row:
    """A row with no count."""
    row: Row = {**point, **dict.fromkeys(RESULTS, "")}
    row |= {"status": status, "note": " ".join(note.split()), "sweep": fingerprint(family, method)}
    return row | {version_column(tuple(point)): __version__}


def count_row(family: str, method: str, force: bool, point: Point) -> Row:
    """Bad input at one point is a marked row, and what would be a warning is its note."""
    with (
        one_thread(),
        forcing(force),
        advising_only(("--method", "--force")),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always", LozengeWarning)
        try:
            counts = _quantity(family).at(point, notes=True)
            value, number, used = _count(counts, method)
        except LozengeError as error:
            status = "refused" if isinstance(error, LimitError) else "invalid"
            return marked_row(family, method, point, status, str(error))
        except MemoryError:
            return marked_row(family, method, point, "failed", "it ran out of memory")
    notes = [str(w.message) for w in caught if w.category is LozengeWarning]
    note = "; ".join(filter(None, [*dict.fromkeys(notes), caveat_of(number)]))
    return marked_row(family, method, point, "ok", note) | {
        "count": str(value),
        "method": used,
        "factorization": ("-" if value < 0 else "") + str(number),
        "largest_prime": str(number.largest_prime or ""),
    }
