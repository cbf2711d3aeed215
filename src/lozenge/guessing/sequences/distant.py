"""Testing the formula of a sequence far past the members that it was fitted to.

A family may end, or change its shape, anywhere up to the constants in its notation. Where its
geometry is not known, its `horizon` is an estimate of a value that lies beyond them all.
"""

import math
import time
from bisect import bisect_left

import numpy as np

from lozenge.base.errors import LimitError
from lozenge.guessing.clock import OutOfTime
from lozenge.guessing.members import Members
from lozenge.guessing.sequences.forms import Piece, ending_at
from lozenge.guessing.valuations import Number

LONGEST_GAP = 12
"""After this many values in a row with no member, the family is taken to have ended."""

_DISTANT_STOPS = 24
_FUNCTION_HORIZON = 64  # a function's constants cannot be seen
SECONDS_FOR_EXTRAS = 0.15
"""For distant members that need not be tested."""

_SECONDS_BETWEEN_STOPS = 1.0  # estimated; for counting every member up to the horizon
_SECONDS_TO_BUILD = 1 / 400  # one member
_MOST_MEASURED = 2000  # members whose areas are compared


def stops(after: int, far: int, modulus: int) -> list[int]:
    """Values up to just past `far`: all of them if they are few, else some of each residue."""
    spacing = max((far - after) * modulus // _DISTANT_STOPS, 1)
    starts = [*range(after + 1, far, spacing), max(far, after + 1)]
    return sorted({start + i for start in starts for i in range(max(modulus, 2))})


def _changes_of_shape(members: Members, after: int, far: int, modulus: int) -> list[int]:
    """The first values up to `far` at which the area stops growing as one quadratic."""
    step = math.lcm(modulus, 2)
    areas: dict[int, int] = {}
    changes = []
    for n in range(max(after - 3 * step, 0), min(far, after + _MOST_MEASURED) + 1):
        if members.exists((n,)):
            areas[n] = members.area((n,))
        latest = [areas[m] for m in range(n, n - 4 * step, -step) if m in areas]
        if n > after and len(latest) == 4 and np.diff(latest, 3).any():
            changes.append(n)
    return changes[:_DISTANT_STOPS]


def _changes_of_symmetry(members: Members, after: int, far: int) -> list[int]:
    """Those values up to `far` at which a count up to symmetry is by another group than before."""
    groups: dict[int, list[list[str]]] = {}
    changes = []
    for n in range(max(after - 1, 0), min(far, after + _MOST_MEASURED) + 1):
        if members.exists((n,)):
            groups[n] = members.symmetries((n,))
            if not groups[n]:
                return []
            if n > after and groups[n] != groups.get(n - 2):
                changes.append(n)
    return changes[:_DISTANT_STOPS]


def _cheap_members(members: Members, after: int, far: int) -> list[int]:
    """The values up to `far`, for as long as all their members are quickly counted."""
    cheap, spent = [], 0.0
    for n in range(after + 1, min(far, after + _MOST_MEASURED) + 1):
        if members.exists((n,)):
            spent += members.job((n,)).seconds + _SECONDS_TO_BUILD
            if spent > min(_SECONDS_BETWEEN_STOPS, members.clock.left / _DISTANT_STOPS):
                break
            cheap.append(n)
    return cheap


def with_end(members: Members, pieces: list[Piece], last_seen: int) -> list[Piece]:
    """If the family has no members past its horizon: the pieces, cut off at its last member."""
    far = max(members.horizon, last_seen) + 1

    def is_over(n: int) -> bool:
        return not any(members.exists((n + i,)) for i in range(LONGEST_GAP))

    if not is_over(far) or isinstance(members.errors.get((far,)), LimitError):
        return pieces
    end = last_seen + bisect_left(range(last_seen + 1, far), True, key=is_over)
    return ending_at(pieces, end)


def _values_to_test(members: Members, pieces: list[Piece], last: int) -> tuple[list[int], int]:
    """The values past `last`; and the one up to which they must be tested, whatever it costs."""
    modulus = pieces[0].modulus
    ends = [piece.span.last for piece in pieces if piece.span.last is not None]
    if ends:
        needed = wished = modulus * (max(ends) - 1)
    else:
        needed = members.horizon
        wished = max(needed, last * 3 // 2, 0 if members.notation else _FUNCTION_HORIZON)
    values = {*stops(last, needed, modulus), *stops(max(last, needed), wished, modulus)}
    if members.notation and needed > last:
        values.update(_cheap_members(members, last, needed))
        values.update(_changes_of_shape(members, last, needed, modulus))
        values.update(_changes_of_symmetry(members, last, needed))
    return sorted(values), needed + max(modulus, 2)


class Allowance:
    """The seconds that some distant members may take together.

    It goes by estimates where there are any, so that a busy machine tests no fewer.
    """

    def __init__(self, seconds: float = math.inf) -> None:
        self.left = seconds

    def count(self, members: Members, n: int) -> Number | None:
        """None if it has no number. OutOfTime if it is past a limit, or would take too long.

        A known formula counts it if nothing else is quick enough.
        """
        began = time.monotonic()
        if self.left < 0:
            raise OutOfTime
        if not members.exists((n,)):
            if isinstance(members.errors.get((n,)), LimitError):
                raise OutOfTime
            return None
        job = members.job((n,))
        if job.seconds > members.clock.left / _DISTANT_STOPS:
            job = members.job((n,), any_method=True)
        self.left -= job.seconds
        if self.left < 0:
            raise OutOfTime
        number = members.number((n,), job)
        if not job.seconds:  # a function's number has no estimate, so it is timed
            self.left -= time.monotonic() - began
        return number


def check_distant(members: Members, pieces: list[Piece], last: int) -> tuple[list[int], int | None]:
    """The distant members that agree, and the first that does not.

    Those up to the horizon must be counted. Further ones are counted for as long as they are cheap.
    """
    values, last_needed = _values_to_test(members, pieces, last)
    agreeing: list[int] = []
    for_extras = Allowance(SECONDS_FOR_EXTRAS)
    for n in values:
        is_extra = n > last_needed
        try:
            term = (for_extras if is_extra else Allowance()).count(members, n)
        except (OutOfTime, LookupError):  # a function may look its terms up in a list
            if is_extra:
                break
            raise
        piece = next((piece for piece in pieces if n in piece.span), None)
        if term is not None and piece is not None:
            if piece.form.value(n) != term:
                return agreeing, n
            agreeing.append(n)
    return agreeing, None
