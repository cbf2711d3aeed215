"""The cheapest whole solution of a linear system that has many."""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.guessing.clock import Clock
from lozenge.guessing.quiet import quiet_stdout

_MOST_BRANCHES = 50


def least_solution(
    matrix: Array,
    wanted: Array,
    costs: Array,
    clock: Clock,
    most: float = np.inf,
    branch: bool = True,
) -> Array | None:
    """A whole x with matrix x = wanted and a least sum of costs times |x|, if one is found.

    The minimum of such a sum is sparse, and is most often whole by itself. No |x| is above `most`;
    such a bound speeds up the search for a whole one, which is made only with `branch`.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csc_matrix

    # x is a difference of two vectors that are not negative, which makes the cost linear.
    equations = LinearConstraint(csc_matrix(np.hstack([matrix, -matrix])), wanted, wanted)
    for whole in (False, True) if branch else (False,):
        clock.check()
        limits = {"time_limit": min(clock.left, 3600), "node_limit": _MOST_BRANCHES}
        with quiet_stdout():
            result = milp(
                np.tile(costs, 2),
                constraints=equations,
                bounds=Bounds(0, most),
                integrality=whole,
                options=limits,
            )
        found = result.x
        if found is None:
            clock.check()  # the solver may have failed only for lack of time
            return None
        solution = found[: len(costs)] - found[len(costs) :]
        rounded = np.rint(solution).astype(np.int64)
        if np.array_equal(matrix @ rounded, wanted):
            return np.asarray(rounded)
        # A formula gives simple fractions at worst. Anything else meets the equations by accident.
        twelfths = 12 * solution
        if np.abs(twelfths - np.rint(twelfths)).max() > 1e-4:
            break
    return None
