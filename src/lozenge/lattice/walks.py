"""Boundary walks such as "E2 NE2 (NW W)3": reading them, and the cells that they enclose.

All work here grows with the length of a walk, never with the area inside it.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lozenge.algebra.arrays import Array, progressions
from lozenge.base.errors import LimitError, LozengeError, brief, integer
from lozenge.base.limits import MAX_SIDE
from lozenge.lattice import runs
from lozenge.lattice.coordinates import Point, coordinates, pack, unpack
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.recipe import written
from lozenge.lattice.square.cells import Cells, outlined
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.triangular.frame import TriangleFrame
from lozenge.lattice.triangular.geometry import TRIANGLES
from lozenge.lattice.triangular.region import Region, from_fences

MAX_STRETCHES = 2 * 10**6
MAX_EDGES = 12 * MAX_SIDE
_DEEPEST = 30

_NAMES = tuple({**TRIANGLES.directions, **SQUARES.directions})
_TOKEN = re.compile(
    r"[\s,]*(?:(?P<open>\()|(?P<step>NE|NW|SE|SW|E|W|N|S|\))(?:\s*\*?\s*(?P<times>-?[0-9]+)"
    r"(?:\.0+)?)?(?![0-9./]))",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Walk:
    """A straight *stretch* is one of the lattice's directions, by its number, and a length."""

    lattice: Lattice
    directions: Array
    lengths: Array

    @cached_property
    def steps(self) -> Array:
        """For each stretch, the (dx, dy) of one of its edges."""
        return np.asarray(np.array(list(self.lattice.directions.values()))[self.directions])


def _too_long() -> LimitError:
    return LimitError(
        f"the walk is past the limit of {MAX_STRETCHES:,} stretches or {MAX_EDGES:,} edges; "
        "use a shorter one"
    )


def _unreadable(text: str, at: int) -> LozengeError:
    rest = text[at:].lstrip(" \t\n,")
    return LozengeError(
        f"cannot read the walk at {brief(rest, 20)}: steps are E, NE, NW, W, SW and SE, or on "
        'squares E, N, W and S, each with a whole length, as in "E2 NE2 NW2 W2 (SW SE)2"'
    )


def _lattice_with(used: set[str]) -> Lattice:
    """The lattice that has all these directions. E and W alone are taken as on triangles."""
    for lattice in (TRIANGLES, SQUARES):
        if used <= lattice.directions.keys():
            return lattice
    upright, slanted = min(used - {*TRIANGLES.directions}), min(used - {*SQUARES.directions})
    raise LozengeError(
        f"the walk has both {upright}, which is on squares, and {slanted}, which is on triangles; "
        f'keep to one lattice, or write "{" ".join(slanted)}" for two steps'
    )


def walk_tokens(text: str) -> Iterator[tuple[str, str]]:
    """Each bracket or direction, in capitals, with the digits that follow it."""
    at, end, depth = 0, len(text.rstrip(" \t\n,")), 0
    while at < end:
        token = _TOKEN.match(text, at)
        if token is None or (token["step"] == ")" and not depth):
            raise _unreadable(text, at)
        at = token.end()
        step = token["open"] or token["step"].upper()
        depth += (step == "(") - (step == ")")
        yield step, token["times"] or ""


def read_walk(text: str) -> Walk:
    """A walk, with its repeats written out."""
    if not isinstance(text, str):
        raise LozengeError(f'a walk is text, such as "E2 NW2 SW2", not {brief(text)}')
    # For each open bracket, the directions and lengths read since; and the edges among them.
    groups: list[list[int]] = [[]]
    edges = [0]
    used: set[str] = set()
    for step, digits in walk_tokens(text):
        if step == "(":
            if len(groups) > _DEEPEST:
                raise LimitError(f"the walk nests past the limit of {_DEEPEST} levels; flatten it")
            groups.append([])
            edges.append(0)
            continue
        if len(digits) > 18:
            raise _too_long()
        times = integer(int(digits or 1), f"the number in {step}{digits}", 0)
        if step == ")":
            repeated, its_edges = groups.pop(), edges.pop()
            if sum(map(len, groups)) + len(repeated) * times > 2 * MAX_STRETCHES:
                raise _too_long()
            groups[-1] += repeated * times if times else [0, 0]
            edges[-1] += its_edges * times
        else:
            used.add(step)
            groups[-1] += [_NAMES.index(step), times]
            edges[-1] += times
        if edges[-1] > MAX_EDGES:
            raise _too_long()
    if len(groups) > 1:
        raise LozengeError("a bracket in the walk is never closed; add )")
    lattice = _lattice_with(used)
    names, lengths = np.array(groups[0], dtype=np.int64).reshape(-1, 2).T
    numbers = np.zeros(len(_NAMES), dtype=np.int64)
    for number, name in enumerate(lattice.directions):
        numbers[_NAMES.index(name)] = number
    return Walk(lattice, numbers[names], lengths)


def step_text(lattice: Lattice, direction: int, length: int) -> str:
    return list(lattice.directions)[direction] + ("" if length == 1 else str(length))


def _shortest_walk(lattice: Lattice, dx: int, dy: int) -> str:
    """Any shift is a sum of two neighbouring directions."""
    steps = list(lattice.directions.values())
    for one in range(len(steps)):
        other = (one + 1) % len(steps)
        (ax, ay), (bx, by) = steps[one], steps[other]
        area = ax * by - ay * bx
        first, second = (dx * by - dy * bx) // area, (ax * dy - ay * dx) // area
        if first > 0 and second >= 0:
            break
    return " ".join(step_text(lattice, d, n) for d, n in ((one, first), (other, second)) if n)


def _winding_changes(walk: Walk, starts: Array) -> tuple[Array, Array]:
    """The keys at which the winding number changes along the rows, and its value from each on.

    Crossing an edge that the walk goes down, from left to right, adds 1; one that it goes up, -1.
    """
    climbs = walk.steps[:, 1] != 0
    lengths, (dx, dy) = walk.lengths[climbs], walk.steps[climbs].T
    # The cell to the right of the first edge of each stretch, and then of its other edges.
    first = pack(starts[climbs, 0] + (dx > 0), starts[climbs, 1] - (dy < 0))
    along = progressions(np.zeros_like(lengths), lengths)
    keys = np.repeat(first, lengths) + along * np.repeat(pack(dx, dy), lengths)
    order = np.argsort(keys, kind="stable")
    keys, winding = keys[order], np.cumsum(np.repeat(-dy, lengths)[order])
    last = np.diff(keys, append=keys[-1:] + 1) > 0
    return keys[last], winding[last]


def _points(walk: Walk, start: Point) -> Array:
    """The key of every lattice point on the way, with the start at both ends."""
    steps = np.repeat(pack(*walk.steps.T), walk.lengths)
    return np.asarray(pack(*start) + np.concatenate([[0], np.cumsum(steps)]))


def _meeting(walk: Walk, edge: int, point: int, verb: str) -> LozengeError:
    stretch = int(np.searchsorted(np.cumsum(walk.lengths), edge, "right"))
    step = step_text(walk.lattice, walk.directions[stretch], walk.lengths[stretch])
    return LozengeError(
        f"the walk {verb} at {unpack(point)}, in its step {stretch + 1} "
        f"({step}); change the lengths so that it goes round once"
    )


def _second_visits(values: Array) -> Array:
    """The places, in order, of the values that have occurred before."""
    order = np.argsort(values, kind="stable")
    return np.sort(order[1:][values[order][1:] == values[order][:-1]])


def _crossing(walk: Walk, start: Point, keys: Array, winding: Array) -> LozengeError:
    """It names the first point met again around which the winding number takes three values."""
    points = _points(walk, start)[:-1]
    again = _second_visits(points)
    around = points[again, None] + walk.lattice.around_a_point
    numbers = np.append(winding, 0)[np.searchsorted(keys, around, "right") - 1]
    edge = int(again[np.argmax(np.ptp(numbers, axis=1) > 1)])
    return _meeting(walk, max(edge - 1, 0), int(points[edge]), "crosses itself")


def _check_retracing(walk: Walk, start: Point, fences: Array) -> None:
    """An edge walked twice is a slip, unless a length of 0 has let two sides fall together.

    Even then it must lie outside: a slit inside the region would be lost without a word.
    """
    if int(walk.lengths.sum()) == walk.lattice.perimeter(fences):
        return
    points = _points(walk, start)
    again = _second_visits(points[:-1] + points[1:])
    if np.any(walk.lengths == 0):
        x, y = unpack(points[again] + points[again + 1])  # twice the middle of the edge
        again = again[runs.contains(fences, pack(x // 2, y // 2))]
    if len(again):
        raise _meeting(walk, int(again[0]), int(points[again[0]]), "runs back over itself")


def enclosed(walk: Walk, start: Point) -> Array:
    """The cells inside a closed walk. It may touch itself, but not cross itself."""
    steps = walk.steps * walk.lengths[:, None]
    dx, dy = steps.sum(axis=0).tolist()
    if dx or dy:
        closing = _shortest_walk(walk.lattice, -dx, -dy)
        raise LozengeError(
            f"the walk does not close: it starts at {start} and ends at "
            f'{(start[0] + dx, start[1] + dy)}; the steps "{closing}" would '
            "close it"
        )
    keys, winding = _winding_changes(walk, start + np.cumsum(steps, axis=0) - steps)
    if len(keys) and np.ptp(winding) > 1:
        raise _crossing(walk, start, keys, winding)
    fences = keys[np.diff(winding, prepend=0) != 0]
    _check_retracing(walk, start, fences)
    return np.asarray(fences)


def polygon(walk: str, start: Sequence[int] = (0, 0)) -> Region | Cells:
    """The inside of a boundary walk from `start`, in either sense of rotation.

    A step is a direction and then its length, by default 1. Brackets repeat. On triangles the
    directions are E, NE, NW, W, SW and SE. A walk that uses N or S is on squares.

    >>> polygon("E2 NE2 NW2 W2 SW2 SE2") == hexagon(2), polygon("E4 N2 W4 S2") == rectangle(4, 2)
    (True, True)
    >>> count(polygon("E2 NE2 NW2 W2 (SW SE)2"))
    14
    """
    x, y = coordinates(start, 2, "the start (x, y)")
    steps = read_walk(walk)
    if not steps.lattice.is_point(x, y):
        raise LozengeError(
            f"the start {(x, y)} is not a lattice point: x + y must be even; use {(x - 1, y)} or "
            f"{(x + 1, y)}"
        )
    fences = enclosed(steps, (x, y))
    place = f", start=({x},{y})" if x or y else ""
    notation = f'polygon("{" ".join(walk.split())}"{place})'
    if steps.lattice is SQUARES:
        return outlined(fences, notation)
    return from_fences(fences, None, written(notation), TriangleFrame(fences))
