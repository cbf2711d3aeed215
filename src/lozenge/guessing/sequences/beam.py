"""The ways to write a vector as a whole combination of a few columns, by a beam search.

Columns are taken in one at a time, as in least squares. Only the sets that leave least unexplained
are carried on. Linear programming does worse here, as it prefers fractions of many columns.
Stepwise regression follows one set only, and needs far more equations than a few terms give.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.guessing.clock import Clock

_WIDTH = 40  # with 20, one of 19 products of up to six factors was missed from six terms
_MOST_COLUMNS = 8
_MOST_GIVEN = 6
_ROUNDING = 1e-9  # of a squared length, as a share of what it was


class _Chosen(NamedTuple):
    """Some columns; and what is left of each column, and of the vector, at right angles to them."""

    columns: tuple[int, ...]
    along: Array
    """The part of each column along each new direction."""
    squares: Array
    """The squared length of what is left of each column."""
    matches: Array
    """Its dot product with what is left of the vector."""
    unexplained: float

    def with_column(self, column: int, gram: Array) -> "_Chosen":
        length = np.sqrt(self.squares[column])
        row = (gram[column] - self.along[:, column] @ self.along) / length
        explained = self.matches[column] / length
        return _Chosen(
            (*self.columns, column),
            np.vstack([self.along, row]),
            self.squares - row**2,
            self.matches - row * explained,
            self.unexplained - explained**2,
        )


def _steps(beam: list[_Chosen], gram: Array) -> Iterator[tuple[float, _Chosen, int]]:
    """What would be unexplained if a set took in a column; the least first."""
    squares = np.array([one.squares for one in beam])
    is_new = squares > _ROUNDING * (gram.diagonal() + 1)
    gains = np.array([one.matches for one in beam]) ** 2 / np.where(is_new, squares, 1)
    left = np.where(is_new, np.array([[one.unexplained] for one in beam]) - gains, np.inf)
    for place in np.argsort(left, axis=None, kind="stable")[: is_new.sum()]:
        which, column = divmod(int(place), len(gram))
        yield float(left[which, column]), beam[which], column


def _whole_solution(matrix: Array, wanted: Array, columns: list[int]) -> Array | None:
    solution = np.zeros(matrix.shape[1], dtype=np.int64)
    solution[columns] = np.rint(np.linalg.lstsq(matrix[:, columns], wanted, rcond=None)[0])
    return solution if np.array_equal(matrix @ solution, wanted) else None


def _exchanges(matrix: Array, solution: Array) -> Iterator[Array]:
    """The whole solutions that have another column in place of one of its own."""
    used = np.flatnonzero(solution)
    recipes = np.linalg.pinv(matrix[:, used]) @ matrix
    is_spanned = (np.abs(matrix[:, used] @ recipes - matrix) < 1e-6).all(axis=0)
    for column in np.flatnonzero(is_spanned & (solution == 0)):
        recipe = recipes[:, column]
        for place in np.flatnonzero(np.abs(recipe) > 1e-6):
            times = solution[used[place]] / recipe[place]
            other = solution.copy()
            other[used], other[column] = np.rint(solution[used] - times * recipe), round(times)
            if not (matrix @ (other - solution)).any():
                yield other


def _size(solution: Array) -> int:
    return int(np.abs(solution).sum())


def _reduced(matrix: Array, solution: Array) -> Array:
    """Columns are exchanged for as long as that makes the entries smaller."""
    while True:
        best = min([solution, *_exchanges(matrix, solution)], key=_size)
        if best is solution:
            return solution
        solution = best


def sparse_solutions(matrix: Array, wanted: Array, clock: Clock) -> list[Array]:
    """Whole x with matrix x = wanted: a few that have few entries, and small ones."""
    if not wanted.any():
        return [np.zeros(matrix.shape[1], dtype=np.int64)]
    real, total = matrix.astype(float), float(wanted @ wanted)
    gram = real.T @ real
    beam = [_Chosen((), np.zeros((0, len(gram))), gram.diagonal(), wanted @ real, total)]
    found: list[Array] = []
    for _ in range(min(_MOST_COLUMNS, len(wanted) // 2)):
        clock.check()
        is_last, following, tried = bool(found), {}, set[frozenset[int]]()
        for left, chosen, column in _steps(beam, gram):
            columns = frozenset({*chosen.columns, column})
            if left > _ROUNDING * total:
                # Sets that leave the same amount most often span the same space.
                if (key := round(left / total, 10)) not in following:
                    following[key] = chosen.with_column(column, gram)
            elif columns not in tried and len(tried) < _WIDTH:
                tried.add(columns)
                solution = _whole_solution(matrix, wanted, sorted(columns))
                found += [] if solution is None else [solution]
            if len(following) == _WIDTH:
                break
        beam = list(following.values())
        if is_last or not beam:
            break
    return [_reduced(matrix, solution) for solution in sorted(found, key=_size)[:_MOST_GIVEN]]
