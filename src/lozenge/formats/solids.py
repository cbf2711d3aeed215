"""A tiling in three dimensions: its stepped surface as OBJ, and a closed relief as STL."""

import math

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError
from lozenge.base.limits import Cost
from lozenge.lattice.coordinates import unpack
from lozenge.lattice.triangular.geometry import KIND_NAMES
from lozenge.lattice.triangular.surface import DOWN_CORNERS, UP_CORNERS, Surface
from lozenge.lattice.triangular.tiling import Tiling

_CUBE, _THINNEST = 5.0, 2.0  # millimetres
_FACET = (
    "facet normal {:.6f} {:.6f} {:.6f}\nouter loop\n"
    + "vertex {:.4f} {:.4f} {:.4f}\n" * 3
    + "endloop\nendfacet\n"
)


def to_obj(tiling: Tiling) -> str:
    """Unit squares, in a group for each kind of lozenge."""
    surface = Surface(tiling)
    lines = ["v {} {} {}".format(*corner) for corner in surface.corners.tolist()]
    for kind, name in enumerate(KIND_NAMES):
        faces = surface.faces[surface.kinds == kind] + 1
        lines += [f"g {name}", *("f {} {} {} {}".format(*face) for face in faces.tolist())]
    return "\n".join(lines) + "\n"


def _relief(surface: Surface) -> Array:
    """Triangles, anticlockwise from outside: the surface, a flat base, and walls between them."""
    mesh, size = surface.mesh, len(surface.mesh.points)
    x, y = unpack(mesh.points - mesh.points[0])
    # Seen along its diagonal, a cube's edge is sqrt(2/3) long, and climbs by 1/sqrt(3).
    plan = np.column_stack([x / 2, y * math.sqrt(3) / 2]) * _CUBE * math.sqrt(2 / 3)
    z = (surface.heights - surface.heights.min()) * _CUBE / math.sqrt(3) + _THINNEST
    points = np.concatenate([np.column_stack([plan, z]), np.column_stack([plan, 0 * z])])
    corners = mesh.dual.blacks[:, None] + UP_CORNERS, mesh.dual.whites[:, None] + DOWN_CORNERS
    top = np.searchsorted(mesh.points, np.concatenate(corners))
    tails, heads = top.ravel(), np.roll(top, -1, axis=1).ravel()
    rim = ~np.isin(heads * size + tails, tails * size + heads)
    a, b = tails[rim], heads[rim]
    walls = np.column_stack([a, a + size, b + size]), np.column_stack([a, b + size, b])
    return np.asarray(points[np.concatenate([top, top[:, ::-1] + size, *walls])])


def to_stl(tiling: Tiling) -> str:
    """The cubes' diagonal points up, so nothing overhangs. Holes go right through."""
    if not len(tiling):
        raise LozengeError("an empty tiling has no solid; use a larger region")
    Cost(5e-5 * len(tiling), 4000 * len(tiling)).check("this solid", "use a smaller region")
    facets = _relief(Surface(tiling))
    normals = np.cross(facets[:, 1] - facets[:, 0], facets[:, 2] - facets[:, 0])
    rows = np.column_stack(
        [normals / np.linalg.norm(normals, axis=1)[:, None], facets.reshape(-1, 9)]
    )
    return f"solid tiling\n{''.join(_FACET.format(*row) for row in rows.tolist())}endsolid tiling\n"
