"""Any region as short notation: its name in the atlas, or its outline less its holes."""

import itertools
import math
from collections import defaultdict
from fractions import Fraction

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.atlas.member import Member
from lozenge.atlas.paper.windowed import Axial
from lozenge.atlas.recognition import congruent_readings
from lozenge.lattice import runs
from lozenge.lattice.coordinates import pack, unpack
from lozenge.lattice.cuts import Dents
from lozenge.lattice.recipe import CALL, shift_text
from lozenge.lattice.region import fences_of, turned, weights_text
from lozenge.lattice.topology import pieces, surroundings
from lozenge.lattice.tracing import loops
from lozenge.lattice.triangular.dual import LozengeDual
from lozenge.lattice.triangular.frame import TriangleFrame
from lozenge.lattice.triangular.geometry import DIRECTIONS, KIND_NAMES, KINDS, TRIANGLES, kind_of
from lozenge.lattice.triangular.outline import Outline
from lozenge.lattice.triangular.region import Region, from_fences
from lozenge.lattice.triangular.windows import Window
from lozenge.lattice.walks import step_text
from lozenge.lattice.weights import weights_by_orientation

_LONGEST_REPEAT = 8  # stretches in a bracket
_LONGEST_PERIOD = 6  # of a table of weights, each way


def _walk_text(corners: Array) -> str:
    """The steps round these corners, with repeats in brackets."""
    moves = np.roll(corners, -1, axis=0) - corners
    lengths = np.where(moves[:, 1] == 0, np.abs(moves[:, 0]) // 2, np.abs(moves[:, 1]))
    units = map(tuple, (moves // lengths[:, None]).tolist())
    steps = [
        step_text(TRIANGLES, DIRECTIONS.index(unit), length)
        for unit, length in zip(units, lengths.tolist(), strict=True)
    ]
    words, at = [], 0
    while at < len(steps):
        size, times = 1, 1
        for width in range(2, _LONGEST_REPEAT + 1):
            group, found = steps[at : at + width], 1
            while steps[at + found * width : at + (found + 1) * width] == group:
                found += 1
            if found > 1 and found * width > size * times:
                size, times = width, found
        words.append(f"({' '.join(steps[at : at + size])}){times}" if times > 1 else steps[at])
        at += size * times
    return " ".join(words)


def _solid(fences: Array, is_hole: bool) -> str:
    """A connected set whose outline is one curve."""
    outline, (x, y) = Outline.around(fences)
    if outline.area == runs.size(fences):
        if is_hole and outline.sides.count(0) == 3 and outline.base:
            return repr(Window(True, outline.base, y, x + outline.base))
        if is_hole and outline.sides.count(0) == 3:
            return repr(Window(False, outline.top, y + outline.top, x))
        name = f"hexagon({outline.base})" if len(set(outline.sides)) == 1 else str(outline)
        if not is_hole or x or y:
            return name + shift_text(x, y)
    (corners,) = loops(TRIANGLES, fences)
    corners = np.roll(corners, -int(np.argmin(pack(*corners.T))), axis=0)
    x, y = corners[0].tolist()
    place = f", start=({x},{y})" if x or y or is_hole else ""
    return f'polygon("{_walk_text(corners)}"{place})'


def _bare_pieces(fences: Array) -> list[Array]:
    return [fences_of(piece) for piece in pieces(from_fences(fences))]


def _less(solid: Array, fences: Array) -> str:
    """One piece, as a solid that holds it less the pieces of the rest.

    Each of those is solid too: were it not, it would cut the piece in two or surround it.
    """
    holes = [_solid(hole, is_hole=True) for hole in _bare_pieces(runs.difference(solid, fences))]
    return " - ".join([_solid(solid, is_hole=False), *holes])


def _dented(fences: Array) -> str | None:
    """A piece as its hexagon less dents and holes, if it lacks only triangles on its sides."""
    frame = TriangleFrame(fences, is_hexagon=True)
    rim = runs.from_keys(np.concatenate(list(frame.sides.values())))
    dents: dict[tuple[str, int], list[int]] = defaultdict(list)
    holes = []
    for part in _bare_pieces(runs.difference(frame.inside, fences)):
        if not len(runs.intersection(part, rim)):
            holes.append(part)
            continue
        size = math.isqrt(runs.size(part))
        for name, cells in frame.sides.items():
            edges = np.flatnonzero(runs.contains(part, cells)).tolist()
            straight = len(edges) == size and edges[-1] - edges[0] == size - 1
            if straight and np.array_equal(Dents(name, (edges[0] + 1,), size).cells(frame), part):
                dents[name, size].append(edges[0] + 1)
                break
        else:
            return None
    cuts = [repr(Dents(name, tuple(sorted(edges)), size)) for (name, size), edges in dents.items()]
    return " - ".join([_solid(frame.inside, False), *cuts, *(_solid(h, True) for h in holes)])


def _piece(fences: Array) -> str:
    # Pockets that touch the outside at a corner are filled too, so that the outline is one curve.
    _outside, *enclosed = _bare_pieces(surroundings(fences))
    walked, dented = _less(runs.union([fences, *enclosed]), fences), _dented(fences)
    return dented if dented and len(dented) <= 1.5 * len(walked) else walked  # dents read easily


def _name(member: Member) -> tuple[str, str]:
    """As it stands alone, and before a method. Labels are shorter than windows, if they fit."""
    labels = member.derivation.given if isinstance(member, Axial) and member.derivation else None
    if labels and labels.windowed().region() == member.region():
        return str(labels), str(labels)
    return str(member), member.bracketed(CALL)


def _from_the_atlas(region: Region) -> str | None:
    """The name that gives exactly this region, where it lies, with the fewest motions."""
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


def _periodic(region: Region) -> str | None:
    """The arguments of `weighted` that give a region's weights, if they repeat."""
    tables = []
    places = LozengeDual(region).positions()
    for kind in KINDS:
        cells = [
            (y, (x - y) // 2, region.weights.get(place, Fraction(1)))
            for place in places
            if kind_of(place) == kind
            for x, y in [place[:2]]
        ]
        shapes = sorted(itertools.product(range(1, _LONGEST_PERIOD + 1), repeat=2), key=math.prod)
        for height, width in shapes:
            seen: dict[tuple[int, int], Fraction] = {}
            if all(seen.setdefault((i % height, j % width), w) == w for i, j, w in cells):
                tables.append([[seen.get((i, j), 1) for j in range(width)] for i in range(height)])
                break
        else:
            return None
    return weights_by_orientation(
        TRIANGLES, runs.EMPTY, dict(zip(KIND_NAMES, tables, strict=True))
    )[1]


def to_notation(region: Region) -> str:
    """It parses to the same region, weights included."""
    if not region:
        return "hexagon(0)"
    TRIANGLES.check_perimeter(fences_of(region))
    if name := _from_the_atlas(region):
        return name
    if not region.weights:
        return " | ".join(map(_piece, _bare_pieces(fences_of(region))))
    shape = to_notation(from_fences(fences_of(region)))
    listed = f"Region({shape}, weights={weights_text(region)})"
    if by_kind := _periodic(region):
        operand = f"({shape})" if " - " in shape or " | " in shape else shape
        return min(listed, f"{operand}.weighted({by_kind})", key=len)
    return listed
