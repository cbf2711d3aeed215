"""The determinant of a sparse matrix whose entries are mostly 1 or -1, with no compiled code.

Read each row as an equation. One that has a single unknown left, with coefficient 1 or -1, gives it
in terms of the others. Where there is no such row, an unknown is taken as a *seed*. The rows that
give no unknown then make a square matrix in the seeds: a Schur complement, with the same
determinant up to sign. On a lattice the seeds are about as many as the cells along one side.
"""

from collections.abc import Sequence

from flint import fmpz_mat

Row = Sequence[tuple[int, int]]
"""The column and the value of each entry that is not 0."""


def _order(rows: Sequence[Row]) -> tuple[list[int], list[tuple[int, int]], list[int]]:
    """The seeds; each other column, in order, with the row that gives it; and the other rows."""
    rows_of: list[list[int]] = [[] for _ in rows]
    for number, row in enumerate(rows):
        for column, _ in row:
            rows_of[column].append(number)
    unknowns = [len(row) for row in rows]
    is_known, is_used = [False] * len(rows), [False] * len(rows)
    seeds: list[int] = []
    steps: list[tuple[int, int]] = []
    ready: list[int] = []

    def learn(column: int) -> None:
        is_known[column] = True
        for number in rows_of[column]:
            unknowns[number] -= 1
            if unknowns[number] == 1:
                ready.append(number)

    for row in rows:
        for seed, _ in row:
            if is_known[seed]:
                continue
            seeds.append(seed)
            learn(seed)
            while ready:
                number = ready.pop()
                for column, value in rows[number]:
                    if not is_known[column] and abs(value) == 1:
                        steps.append((column, number))
                        is_used[number] = True
                        learn(column)
    seeds += [column for column, known in enumerate(is_known) if not known]
    return seeds, steps, [number for number, used in enumerate(is_used) if not used]


def _bits(rows: Sequence[Row], seeds: list[int], steps: list[tuple[int, int]]) -> int:
    """No coefficient of a seed in any row is longer."""
    bounds = [0] * len(rows)
    for seed in seeds:
        bounds[seed] = 1
    for column, number in steps:
        bounds[column] = sum([abs(value) * bounds[other] for other, value in rows[number]])
    heaviest = max(sum([abs(value) for _, value in row]) for row in rows)
    return (heaviest * max(bounds)).bit_length()


def complement(rows: Sequence[Row]) -> fmpz_mat:
    """A small matrix with the same absolute determinant as this square one.

    All seeds travel at once, each in its own field of one long integer.
    """
    seeds, steps, others = _order(rows)
    width = _bits(rows, seeds, steps) // 8 + 1  # bytes, with room for a sign
    packed = [0] * len(rows)
    for i, seed in enumerate(seeds):
        packed[seed] = 1 << (8 * width * i)
    for column, number in steps:
        total = pivot = 0
        for other, value in rows[number]:
            if other == column:
                pivot = value
            else:
                total += value * packed[other]
        packed[column] = -pivot * total
    half = 1 << (8 * width - 1)
    bias = int.from_bytes(half.to_bytes(width, "little") * len(seeds), "little")
    matrix = []
    for number in others:
        total = bias + sum(value * packed[column] for column, value in rows[number])
        fields = total.to_bytes(width * len(seeds), "little")
        starts = range(0, len(fields), width)
        matrix.append([int.from_bytes(fields[i : i + width], "little") - half for i in starts])
    return fmpz_mat(matrix)
