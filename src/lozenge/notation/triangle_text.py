"""Short notation for a region of triangles: its name in the atlas, or its outline less holes."""

import math
from collections import defaultdict

import numpy as np

from lozenge.atlas.member import Member
from lozenge.atlas.paper.windowed import Axial
from lozenge.atlas.recognition import congruent_readings
from lozenge.lattice import runs
from lozenge.lattice.coordinates import unpack
from lozenge.lattice.cuts import Dents
from lozenge.lattice.recipe import CALL, shift_text
from lozenge.lattice.region import fences_of, turned
from lozenge.lattice.topology import pieces
from lozenge.lattice.triangular.frame import TriangleFrame
from lozenge.lattice.triangular.geometry import TRIANGLES
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region, from_fences
from lozenge.lattice.triangular.windows import Window
from lozenge.notation.walk_text import filled, polygon_text

_ALLOWANCE_FOR_DENTS = 1.5
"""They read more easily than a walk, so they are chosen unless they are this many times as long."""


def _solid(solid: Region, is_hole: bool) -> str:
    """A region whose outline is one curve."""
    outline, (x, y) = Outline.around(fences_of(solid))
    if outline.area != len(solid):
        return polygon_text(solid, is_hole)
    if is_hole and outline.sides.count(0) == 3:
        if outline.base:
            return repr(Window(True, outline.base, y, x + outline.base))
        return repr(Window(False, outline.top, y + outline.top, x))
    if is_hole and (x, y) == (0, 0):  # a shape that is not placed would get a note
        return polygon_text(solid, is_hole)
    name = f"hexagon({outline.base})" if len(set(outline.sides)) == 1 else str(outline)
    return name + shift_text(x, y)


def _as_dent(part: Region, frame: TriangleFrame) -> Dents | None:
    """The one dent in the frame that takes just these triangles, if there is one."""
    size = math.isqrt(len(part))
    for side, cells in frame.sides.items():
        edges = np.flatnonzero(runs.contains(fences_of(part), cells)).tolist()
        if len(edges) == size and edges[-1] - edges[0] == size - 1:
            dent = Dents(side, (edges[0] + 1,), size)
            if np.array_equal(dent.cells(frame), fences_of(part)):
                return dent
    return None


def _dented(piece: Region) -> str | None:
    """As its hexagon less dents and holes, if all that it lacks on the sides is triangular."""
    frame = TriangleFrame(fences_of(piece), is_hexagon=True)
    hexagon = from_fences(frame.inside)
    rim = runs.from_keys(np.concatenate(list(frame.sides.values())))
    dents: dict[tuple[str, int], list[int]] = defaultdict(list)
    holes = []
    for part in pieces(from_fences(runs.difference(frame.inside, fences_of(piece)))):
        if not len(runs.intersection(fences_of(part), rim)):
            holes.append(part)
        elif dent := _as_dent(part, frame):
            dents[dent.side, dent.size] += dent.edges
        else:
            return None
    cuts = [repr(Dents(side, tuple(sorted(edges)), size)) for (side, size), edges in dents.items()]
    cuts += [_solid(hole, is_hole=True) for hole in holes]
    return " - ".join([_solid(hexagon, is_hole=False), *cuts])


def _piece(piece: Region) -> str:
    solid = filled(piece)
    holes = pieces(from_fences(runs.difference(fences_of(solid), fences_of(piece))))
    cuts = [_solid(hole, is_hole=True) for hole in holes]
    walked, dented = " - ".join([_solid(solid, is_hole=False), *cuts]), _dented(piece)
    return dented if dented and len(dented) <= _ALLOWANCE_FOR_DENTS * len(walked) else walked


def _name(member: Member) -> tuple[str, str]:
    """As it stands alone, and before a method. Labels are shorter than windows, if they fit."""
    labels = member.derivation.given if isinstance(member, Axial) and member.derivation else None
    if labels and labels.windowed().region() == member.region():
        return str(labels), str(labels)
    return str(member), member.bracketed(CALL)


def atlas_name(region: Region) -> str | None:
    """The name that gives exactly this region, where it lies, with the fewest motions."""
    TRIANGLES.check_perimeter(fences_of(region))
    names = []
    for reading in congruent_readings(region):
        (member,), view = reading.members, reading.view
        assert view
        sixths = view.sixths if view.mirror else -view.sixths % 6
        image = turned(member.region(), sixths, view.mirror)
        moves = [
            ".reflected()" if view.mirror else "",
            f".rotated({sixths})" if sixths else "",
            shift_text(*unpack(int(fences_of(region)[0] - fences_of(image)[0]))),
        ]
        alone, operand = _name(member)
        text = operand + "".join(moves) if any(moves) else alone
        names.append(((sum(map(bool, moves)), isinstance(member, Axial)), text))
    return min(names, key=lambda name: name[0])[1] if names else None


def triangle_text(region: Region) -> str:
    """For a region with no weights."""
    if not region:
        return "hexagon(0)"
    return atlas_name(region) or " | ".join(map(_piece, pieces(region)))
