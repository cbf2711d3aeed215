"""Listing every tiling, with no determinant and no dead ends."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.counting.question import Names, as_question, asked
from lozenge.graphs.methods.bipartite import UNMATCHED
from lozenge.lattice.subjects import from_kinds
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.lattice.triangular.region import Region


class _Matching:
    """A perfect matching that changes along alternating cycles."""

    def __init__(self, partner: list[list[int]], kinds: bytes) -> None:
        self.options = [[(k, down) for k, down in enumerate(row) if down >= 0] for row in partner]
        self.kinds = bytearray(kinds)
        self.holder = [0] * len(partner)
        for up, kind in enumerate(kinds):
            self.holder[partner[up][kind]] = up

    def switch(self, first: int, kind: int, down: int) -> bool:
        """Give up triangle `first` this lozenge, if moving only later triangles allows it."""
        holder = self.holder
        if holder[down] <= first:
            return False
        displaced_by = {holder[down]: (first, kind, down)}
        queue = [holder[down]]
        for up in queue:
            for k, wanted in self.options[up]:
                rival = holder[wanted]
                if rival == first:
                    move: tuple[int, int, int] | None = (up, k, wanted)
                    while move:
                        self.kinds[move[0]], holder[move[2]] = move[1], move[0]
                        move = displaced_by.get(move[0])
                    return True
                if rival > first and rival not in displaced_by:
                    displaced_by[rival] = (up, k, wanted)
                    queue.append(rival)
        return False


def _matchings(dual: LozengeDual) -> Iterator[bytearray]:
    """Like an odometer: advance the last triangle that has an untried lozenge which can work."""
    start = dual.largest_matching()
    if len(dual.ups) != len(dual.downs) or UNMATCHED in start:
        return
    matching = _Matching(dual.partner.tolist(), start.tobytes())
    yield matching.kinds
    last = len(start) - 1
    untried: list[list[tuple[int, int]] | None] = [None] * len(start)
    up = last
    while up >= 0:
        options = untried[up]
        if options is None:
            current = matching.kinds[up]
            options = untried[up] = [move for move in matching.options[up] if move[0] != current]
        if not options:
            untried[up] = None
            up -= 1
        elif matching.switch(up, *options.pop()):
            yield matching.kinds
            up = last


def tilings(region: Any, *, symmetry: Names = None, free: Names = None) -> Iterator[Any]:
    """Every Tiling, DominoTiling or Matching, lazily and once each. Weight 0 is never used.

    >>> len(set(tilings(cored(2, 2, 1)))), len(set(tilings(cored(2, 2, 1), symmetry="third")))
    (54, 6)
    """
    subject = asked(region, symmetry, free)
    if not isinstance(subject, Region):
        from lozenge.counting.matchings.reduction import Reduction

        model = Reduction(as_question(subject))
        return (model.tiled(edges, {}) for edges in model.dimers.listed())
    dual = LozengeDual(subject)
    return (from_kinds(subject, np.frombuffer(bytes(k), np.uint8)) for k in _matchings(dual))


def count_by_enumeration(region: Region) -> Exact:
    dual = LozengeDual(region)
    weights = list(dual.weights.items())
    total: Exact = 0
    for kinds in _matchings(dual):
        total += math.prod(w for (up, kind), w in weights if kinds[up] == kind)
    return exact(Fraction(total))
