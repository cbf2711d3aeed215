"""`Columns`: possible factors of a formula, each a column of the equations for their powers."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.symbolic.expression import half_of, linear
from lozenge.algebra.symbolic.formula import Formula, Kind
from lozenge.guessing.clock import Clock
from lozenge.guessing.valuations import bases_of, exponent_table

_POINTS_AT_ONCE = 16  # which spares memory, where there are 10^5 factors
_LARGEST_FORM = 2**30  # it fits 32 bits, and is far past any that is used
_TABLE_STEP = 32  # lengths are rounded up to a multiple of this, so that tables are shared


@lru_cache(maxsize=8)
def stacked_tables(top: int, q: bool) -> Array:
    """Row k (top + 1) + n has the exponent of each base in F(n/2), where F is of kind k."""
    if q:
        tables = [exponent_table(kind, top // 2, q)[np.arange(top + 1) // 2] for kind in Kind]
    else:
        tables = [exponent_table(kind, top) for kind in Kind]
    return np.vstack(tables).astype(np.float32)


@dataclass(frozen=True)
class Columns:
    """Factor i is F(L/2), where F is of the kind `kinds[i]`.

    Row i of `forms` has the whole coefficients of L: its slopes, and last its constant.
    With `q` the factors are products of q-integers, and each L is even.
    """

    kinds: Array
    forms: Array
    q: bool

    @classmethod
    def of_kind(cls, kind: Kind, forms: Array, q: bool) -> "Columns":
        return cls(np.full(len(forms), int(kind)), forms, q)

    def __len__(self) -> int:
        return len(self.kinds)

    def __getitem__(self, chosen: Array | slice) -> "Columns":
        return Columns(self.kinds[chosen], self.forms[chosen], self.q)

    def __add__(self, other: "Columns") -> "Columns":
        kinds = np.concatenate([self.kinds, other.kinds])
        return Columns(kinds, np.vstack([self.forms, other.forms]), self.q)

    def distinct(self) -> "Columns":
        """The first of each set of equal factors."""
        rows = np.ascontiguousarray(np.column_stack([self.kinds, self.forms]))
        whole_rows = rows.view(f"V{rows.itemsize * rows.shape[1]}").ravel()
        return self[np.sort(np.unique(whole_rows, return_index=True)[1])]

    @property
    def directions(self) -> Array:
        """The slopes of each factor, without a common divisor."""
        slopes = self.forms[:, :-1]
        return np.asarray(slopes // np.gcd.reduce(slopes, axis=1, keepdims=True))

    def doubled(self, points: Array) -> Array:
        """L, by point and factor."""
        with_one = np.column_stack([points, np.ones(len(points))])
        forms = self.forms.T.astype(float)
        found = np.empty((len(points), len(self)), dtype=np.int32)
        for start in range(0, len(points), _POINTS_AT_ONCE):
            block = slice(start, start + _POINTS_AT_ONCE)
            found[block] = np.clip(with_one[block] @ forms, -_LARGEST_FORM, _LARGEST_FORM)
        return found

    def defined_at(self, points: Array, largest: float = math.inf) -> "Columns":
        """Those that vary, are never 0 or undefined, and have no L above `largest`."""
        doubled = self.doubled(points)
        low, high = doubled.min(axis=0), doubled.max(axis=0)
        is_plain = self.kinds == Kind.PLAIN
        is_kept = np.where(is_plain, doubled.all(axis=0) & (high > 0), low >= 0)
        is_kept &= (low < high) & (np.maximum(high, -low) <= largest)
        if self.q:
            is_kept &= (low >= 0) & ~(self.forms % 2).any(axis=1)
        return self[is_kept]

    def table_rows(self, points: Array, top: int) -> Array:
        """By point and factor: its row of `stacked_tables`."""
        rows = self.doubled(points)
        np.abs(rows, out=rows)
        rows += (top + 1) * self.kinds.astype(np.int32)
        return rows

    def top(self, points: Array) -> int:
        """For `stacked_tables`."""
        doubled = self.doubled(points)
        largest = int(max(doubled.max(initial=1), -doubled.min(initial=1)))
        return _TABLE_STEP * math.ceil(largest / _TABLE_STEP)

    def exponents(
        self, points: Array, left_out: Collection[int], clock: Clock
    ) -> tuple[Array, list[int]]:
        """By point, base and factor: the exponent of the base in the factor.

        And all the bases that the factors hold, even those that are left out of the array.
        """
        top = self.top(points)
        bases = bases_of(top // 2, q=True) if self.q else bases_of(top)
        by_base = stacked_tables(top, self.q).T[[base not in left_out for base in bases]]
        found = np.empty((len(points), len(by_base), len(self)), dtype=by_base.dtype)
        for i, rows in enumerate(self.table_rows(points, top)):
            clock.check()
            found[i] = by_base[:, rows]
        return found, bases

    def formula(self, powers: Array, names: Sequence[str]) -> Formula:
        atoms = {}
        for i in np.flatnonzero(powers).tolist():
            *slopes, offset = self.forms[i].tolist()
            atoms[Kind(self.kinds[i]), half_of(linear(names, slopes, offset))] = int(powers[i])
        return Formula(atoms)
