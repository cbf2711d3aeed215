"""Lists of increasing positive integers: the paper's l and q, and the places S of dents."""

from collections.abc import Iterable
from itertools import islice, pairwise

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError, brief, integer, one_or_many
from lozenge.base.limits import MAX_SIDE, length
from lozenge.base.words import plural
from lozenge.lattice import runs

Labels = tuple[int, ...]
LabelsLike = Iterable[int] | int


def as_labels(value: object, name: str) -> Labels:
    """Check a list of labels. A bare number is a list of one, as the paper's (2) is."""
    entries = one_or_many(value, name)
    labels = tuple(
        length(entry, f"a label in {name}", 1) for entry in islice(entries, MAX_SIDE + 1)
    )
    for before, after in pairwise(labels):
        if before >= after:
            raise LozengeError(
                f"{name} must be strictly increasing, but {after} follows {before}; "
                "sort it and drop repeats"
            )
    return labels


def as_places(value: object, most: int, number: int | None = None) -> Labels:
    """Check a set S of places on a base, in any order. The last place is `most` + len(S)."""
    given = islice(one_or_many(value, "S"), MAX_SIDE + 1)
    places = sorted(s if type(s) is int else integer(s, "a place in S") for s in given)
    if number is not None and number != len(places):
        raise LozengeError(f"S needs ceil(m/2) = {plural(number, 'place')}, not {len(places)}")
    last = most + length(len(places), "the number of places in S")
    if places and (places[0] < 1 or places[-1] > last):
        place = places[-1] if 1 <= places[0] <= last else places[0]
        raise LozengeError(
            f"the place {brief(place)} in S is off the base; the places run from 1 to "
            f"n + {len(places)} = {last}"
        )
    for before, after in pairwise(places):
        if before == after:
            raise LozengeError(f"S has the place {after} twice; use different places, 1 to {last}")
    return tuple(places)


def on_base(places: Labels) -> Array:
    """The up triangles on these edges of a base that starts at (0, 0)."""
    return runs.from_keys(2 * np.array(places, dtype=np.int64) - 1)


def largest(labels: Labels) -> int:
    """l_m, which is 0 for the empty list."""
    return labels[-1] if labels else 0


def omit(labels: Labels, k: int) -> Labels:
    """l^(k): the list without its k-th entry, counted from 1."""
    return labels[: k - 1] + labels[k:]


def as_text(labels: Labels) -> str:
    return f"[{','.join(map(str, labels))}]"


def as_latex(labels: Labels) -> str:
    return f"({','.join(map(str, labels))})" if labels else r"\emptyset"
