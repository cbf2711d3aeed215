"""Compiled sweeps of a network of paths modulo one prime, with a lane for each source.

A sweep is a list of steps over a table of values. Row 0 of the table is zero, and the seeds follow.
Step (target, one, other) makes a row from two earlier ones, each times a weight.
"""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.algebra.modular.dense_loops import PANEL, determinant, reduced
from lozenge.base.jit import fused


@fused
def carry(steps: Array, weights: Array, values: Array, p: float) -> None:
    for i in range(len(steps)):
        target, one, other = values[steps[i, 0]], values[steps[i, 1]], values[steps[i, 2]]
        first, second = weights[0, i], weights[1, i]
        for lane in range(values.shape[1]):
            target[lane] = reduced(first * one[lane] + second * other[lane], p)


@fused
def tilted_determinants(
    steps: Array, weights: Array, heights: Array, sinks: Array, points: Array, p: float
) -> Array:
    """The path determinant for each q of `points`, if step i's second weight has q^heights[i]."""
    paths = len(sinks)
    size = paths + -paths % PANEL
    values, tilted = np.zeros((steps[:, 0].max() + 1, size)), weights.copy()
    matrix, panel = np.empty((size, size)), np.empty((PANEL, size))
    powers, found = np.ones(heights.max() + 1), np.empty(len(points), np.int64)
    for source in range(paths):
        values[1 + source, source] = 1
    for number in range(len(points)):
        for k in range(1, len(powers)):
            powers[k] = reduced(powers[k - 1] * points[number], p)
        for i in range(len(steps)):
            tilted[1, i] = reduced(weights[1, i] * powers[heights[i]], p)
        carry(steps, tilted, values, p)
        for i in range(size):
            for j in range(size):
                matrix[i, j] = values[sinks[i], j] if i < paths else i == j
        found[number] = determinant(matrix, panel, p)
    return found


@fused
def products(one: Array, rows: Array, other: Array, other_rows: Array, p: float) -> Array:
    """The scalar product of each of some rows of one table with a row of another."""
    found = np.empty(len(rows), np.int32)
    for i in range(len(rows)):
        left, right, total = one[rows[i]], other[other_rows[i]], np.int64(0)
        for lane in range(len(left)):
            total += np.int64(left[lane]) * np.int64(right[lane])
        found[i] = total % int(p)
    return found
