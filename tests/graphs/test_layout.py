"""Layouts of graphs whose faces pass a vertex more than once."""

import itertools

import networkx
import numpy as np
import pytest

from lozenge import PlanarGraph
from lozenge.graphs.layout import layout
from lozenge.graphs.planar import numbered

GRAPHS = {
    "path": networkx.path_graph(12),
    "star": networkx.star_graph(7),
    "tree": networkx.balanced_tree(2, 3),
    "barbell": networkx.barbell_graph(4, 2),
    "windmill": networkx.windmill_graph(4, 3),
    "grid with a leaf inside": networkx.Graph([*networkx.grid_2d_graph(4, 4).edges, ((1, 1), 0)]),
}


def turn(a, b, c):
    return np.linalg.det([b - a, c - a]).round(12)


def distance_to_segment(point, a, b):
    share = np.clip((point - a) @ (b - a) / ((b - a) @ (b - a)), 0, 1)
    return np.linalg.norm(a + share * (b - a) - point)


@pytest.mark.parametrize("name", GRAPHS)
def test_edges_neither_cross_nor_touch_other_vertices(name):
    graph = numbered(PlanarGraph(list(GRAPHS[name].edges)))
    points = layout(graph)
    assert min(np.linalg.norm(a - b) for a, b in itertools.combinations(points, 2)) > 0.3
    for vertex, ends in itertools.product(range(graph.size), graph.ends):
        assert vertex in ends or distance_to_segment(points[vertex], *points[ends]) > 0.02
    for (a, b), (c, d) in itertools.combinations(points[graph.ends], 2):
        assert turn(a, b, c) * turn(a, b, d) >= 0 or turn(c, d, a) * turn(c, d, b) >= 0
