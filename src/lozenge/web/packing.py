"""A tiling as short text, for the page's address.

Each tile has a byte, which says how it lies. They come in the order of their first cells.
"""

import base64
import zlib

import numpy as np

from lozenge.base.errors import LozengeError
from lozenge.lattice import runs
from lozenge.lattice.region import LatticeRegion, fences_of, lattice_of
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.subjects import from_kinds
from lozenge.lattice.tiling import kinds_of_pairs, pairs_of
from lozenge.lattice.triangular.tiling import Tiling


def packed(tiling: Tiling | DominoTiling) -> str:
    steps = list(lattice_of(tiling.region).orientations.values())
    ways = (np.diff(pairs_of(tiling)) == steps).argmax(axis=1).astype(np.uint8)
    return base64.urlsafe_b64encode(zlib.compress(ways.tobytes(), 9)).decode()


def unpacked(region: LatticeRegion, text: str) -> Tiling | DominoTiling:
    damaged = LozengeError("the tiling in the address is damaged; open its file again")
    lattice, fences = lattice_of(region), fences_of(region)
    steps = list(lattice.orientations.values())
    try:
        ways = zlib.decompressobj().decompress(base64.urlsafe_b64decode(text), len(region) // 2 + 1)
    except (ValueError, zlib.error):
        raise damaged from None
    if 2 * len(ways) != len(region) or max(ways, default=0) >= len(steps):
        raise damaged
    first_of: dict[int, int] = {}  # by the second cell of each tile so far
    uncovered = (
        key for key in lattice.with_side(fences, below=True).tolist() if key not in first_of
    )
    for first, way in zip(uncovered, ways, strict=False):
        first_of[first + steps[way]] = first
    pairs = np.array(list(first_of.items()), dtype=np.int64).reshape(-1, 2)
    if not np.array_equal(np.sort(pairs.ravel()), runs.members(fences)):
        raise damaged
    return from_kinds(region, kinds_of_pairs(lattice, pairs))
