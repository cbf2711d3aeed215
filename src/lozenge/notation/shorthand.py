"""Any region as short notation: its shape, and then its weights."""

import itertools
import math
from fractions import Fraction

from lozenge.lattice import runs
from lozenge.lattice.region import LatticeRegion, built, fences_of, lattice_of, weights_text
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.weights import Table, weights_by_orientation
from lozenge.notation.square_text import square_text
from lozenge.notation.triangle_text import atlas_name, triangle_text

_LONGEST_PERIOD = 6  # of a table of weights, each way
_TABLE_SIZES = sorted(itertools.product(range(1, _LONGEST_PERIOD + 1), repeat=2), key=math.prod)
_MOST_CELLS_TO_A_WEIGHT = 10_000  # past this, the weights are too sparse to repeat so often
_ONE = Fraction(1)


def _periodic_table(region: LatticeRegion, orientation: str) -> Table | None:
    """The smallest table that gives the weights of the tiles that lie this way, if there is one."""
    lattice, fences = lattice_of(region), fences_of(region)
    weights = region.weights
    entries = [
        (tile[1], lattice.column(*tile[:2]), weights.get(tile, _ONE))
        for tile in lattice.tiles_lying(fences, orientation)
    ]
    for height, width in _TABLE_SIZES:
        seen: dict[tuple[int, int], Fraction] = {}
        if all(seen.setdefault((i % height, j % width), w) == w for i, j, w in entries):
            return [[seen.get((i, j), _ONE) for j in range(width)] for i in range(height)]
    return None


def _weighted_arguments(region: LatticeRegion) -> str | None:
    """The arguments of `weighted` that give a region's weights, if they repeat."""
    if len(region) > _MOST_CELLS_TO_A_WEIGHT * len(region.weights):
        return None
    lattice, tables = lattice_of(region), {}
    for orientation in lattice.orientations:
        table = _periodic_table(region, orientation)
        if table is None:
            return None
        tables[orientation] = table
    _, text = weights_by_orientation(lattice, runs.EMPTY, tables)
    return text


def to_notation(region: LatticeRegion) -> str:
    """It parses to the same region, weights included."""
    if isinstance(region, Region):
        if region.weights and (name := atlas_name(region)):
            return name
        lister, shape = "Region", triangle_text(built(Region, fences_of(region)))
    else:
        lister, shape = "cells", square_text(built(Cells, fences_of(region)))
    if not region.weights:
        return shape
    texts = [f"{lister}({shape}, weights={weights_text(region)})"]
    if arguments := _weighted_arguments(region):
        operand = f"({shape})" if " - " in shape or " | " in shape else shape
        texts.append(f"{operand}.weighted({arguments})")
    return min(texts, key=len)
