"""The public interface. Whatever is named here must keep working in every later release."""

from lozenge.atlas.families import BUILDERS
from lozenge.base.display import show_with
from lozenge.base.errors import LimitError, LozengeError, LozengeWarning
from lozenge.counting.count import count, count_ratio, factored, log_count
from lozenge.counting.enumeration import tilings
from lozenge.counting.explanation import explain
from lozenge.counting.mirror_cut import factorize
from lozenge.counting.paths.path_matrix import path_matrix
from lozenge.counting.support import forced_edges, why_untileable
from lozenge.drawing.output import draw, notebook_picture
from lozenge.formats.files import load, save
from lozenge.graphs.matching import Matching
from lozenge.graphs.planar import PlanarGraph
from lozenge.guessing.failure import NoFormula
from lozenge.guessing.guess import guess
from lozenge.lattice.cuts import centred, dents
from lozenge.lattice.region_graph import dual_graph
from lozenge.lattice.square.aztec import aztec
from lozenge.lattice.square.cells import Cells, cells, rectangle
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.triangular.matching import forced_lozenges, remove_forced
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.shapes import rhombus, triangle
from lozenge.lattice.triangular.tiling import Tiling
from lozenge.lattice.triangular.windows import down, up
from lozenge.lattice.walks import polygon
from lozenge.notation.parse import parse
from lozenge.paper.description import describe
from lozenge.paper.poly import poly
from lozenge.paper.products import B, Bbar, P, Pbar, c, cbar
from lozenge.paper.verification import verify
from lozenge.partitions.family import PlanePartitions
from lozenge.partitions.partition import PlanePartition
from lozenge.partitions.total import count_plane_partitions, plane_partitions
from lozenge.sampling.sample import sample
from lozenge.statistics.heights import hole_heights, mean_heights
from lozenge.statistics.probability import probabilities, probability
from lozenge.statistics.series import volume_series
from lozenge.sweeps.sweep import sweep

__all__ = [
    "B",
    "Bbar",
    "Cells",
    "DominoTiling",
    "LimitError",
    "LozengeError",
    "LozengeWarning",
    "Matching",
    "NoFormula",
    "P",
    "Pbar",
    "PlanarGraph",
    "PlanePartition",
    "PlanePartitions",
    "Region",
    "Tiling",
    "aztec",
    "c",
    "cbar",
    "cells",
    "centred",
    "count",
    "count_plane_partitions",
    "count_ratio",
    "dents",
    "describe",
    "down",
    "draw",
    "dual_graph",
    "explain",
    "factored",
    "factorize",
    "forced_edges",
    "forced_lozenges",
    "guess",
    "hole_heights",
    "load",
    "log_count",
    "mean_heights",
    "parse",
    "path_matrix",
    "plane_partitions",
    "poly",
    "polygon",
    "probabilities",
    "probability",
    "rectangle",
    "remove_forced",
    "rhombus",
    "sample",
    "save",
    "sweep",
    "tilings",
    "triangle",
    "up",
    "verify",
    "volume_series",
    "why_untileable",
]


# The families of the atlas are public too, and have their own list.
globals().update(BUILDERS)
__all__ += list(BUILDERS)

show_with(notebook_picture)
