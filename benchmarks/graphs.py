"""Dominoes, planar graphs and symmetric tilings."""

from flint import fmpz_mat
from harness import best, faster, in_units, memory

from lozenge import aztec, cells, count, down, dual_graph, hexagon, rectangle, sample, up
from lozenge.graphs.methods.embedding import kasteleyn_signs
from lozenge.graphs.planar import numbered


def dense_kasteleyn(region: object) -> fmpz_mat:
    """For a connected region with no weights."""
    graph = numbered(dual_graph(region))
    places = [0] * graph.size
    for side in (0, 1):
        for place, vertex in enumerate((graph.parity == side).nonzero()[0].tolist()):
            places[vertex] = place
    matrix = fmpz_mat(graph.size // 2, graph.size // 2)
    for (u, v), sign in zip(graph.ends.tolist(), kasteleyn_signs(graph).tolist(), strict=True):
        u, v, sign = (v, u, -sign) if graph.parity[u] else (u, v, sign)
        matrix[places[u], places[v]] = sign
    return matrix


def board(n: int) -> object:
    """Two odd holes far apart, a square one and a long one."""
    odd = cells([(n // 5, n // 5), (n - n // 5 + 1, n // 5)])
    square, long = rectangle(4, 4).translated(n // 2, n // 2), rectangle(2, 7).translated(5, n - 12)
    return rectangle(n, n) - odd - square - long


def small_board() -> None:
    matrix = dense_kasteleyn(board(40))
    assert abs(matrix.det()) == count(board(40)) > 0
    ours = best(lambda: count(board(40)), 10)
    faster("A 40 by 40 board with holes, against the dense determinant", ours, best(matrix.det), 20)


def large_board() -> None:
    in_units("A 100 by 100 board with holes", lambda: count(board(100)), 30)
    memory("A 100 by 100 board with holes", 500)


def samples() -> None:
    in_units("Sample of a 60 by 60 board with holes", lambda: sample(board(60), seed=1), 50)
    in_units("Sample of `aztec(400)`", lambda: sample(aztec(400), seed=1), 3, repeats=4)


def half_turn() -> None:
    region = hexagon(40) - up(4, at=20, x=28) - down(4, at=60, x=52)
    assert count(region, symmetry="half")
    in_units(
        "Half-turn symmetric tilings, side 40 with holes",
        lambda: count(region, symmetry="half"),
        30,
    )


BENCHMARKS = [small_board, large_board, samples, half_turn]
