"""The shapes that notation can name, the atlas's among them, with letters for their arguments.

Each is the twin of the function of that name, and the tests hold the two together.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import accumulate, pairwise

from lozenge.algebra.symbolic.expression import Amount
from lozenge.atlas.hexagons.cored_hexagon import gaps
from lozenge.families.arguments import (
    Value,
    entries,
    flag,
    in_order,
    increasing,
    lengths,
    whole,
    wholes,
)
from lozenge.families.shapes.cuts import Window
from lozenge.families.shapes.outlines import Leg, Stretch, round_walk, walk_from, winding
from lozenge.families.shapes.polygons import HALF, added
from lozenge.families.shapes.shape import Shape, convex_shape
from lozenge.families.solving.assumptions import Assumptions, NoMember
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.triangular.geometry import DIRECTIONS, TRIANGLES

E, NE, NW, W, SW, SE = DIRECTIONS


def _outlined(*sides: Amount) -> Shape:
    return convex_shape(TRIANGLES, round_walk(TRIANGLES, (0, 0), sides))


def _walked(legs: Iterable[Leg], is_weighted: bool) -> Shape:
    outline = walk_from((0, 0), legs)
    return Shape(TRIANGLES, winding(outline), winding(outline), outline, is_weighted)


def _less(shape: Shape, windows: Iterable[Window], axis: Amount = 0) -> Shape:
    """These are known to fit. `axis` is the x of those that have none."""
    polygons = (window.polygon(axis if window.x is None else window.x) for window in windows)
    return shape.less(added(*((1, {polygon: 1}) for polygon in polygons)))


def hexagon(
    assumed: Assumptions,
    a: Value,
    b: Value = None,
    c: Value = None,
    d: Value = None,
    e: Value = None,
    f: Value = None,
) -> Shape:
    given = [a, b, c, d, e, f]
    while len(given) > 1 and given[-1] is None:
        given.pop()
    if len(given) not in (1, 3, 6):
        raise NoMember
    sides = lengths(assumed, *given) * (6 // len(given))
    for excess in (sides[4] - sides[1], sides[2] - sides[5]):
        assumed.require_zero(sides[0] - sides[3] - excess)
    return _outlined(*sides)


def triangle(assumed: Assumptions, n: Value) -> Shape:
    return hexagon(assumed, n, 0, n, 0, n, 0)


def rhombus(assumed: Assumptions, a: Value, b: Value) -> Shape:
    return hexagon(assumed, a, b, 0, a, b, 0)


def rectangle(assumed: Assumptions, m: Value, n: Value) -> Shape:
    return convex_shape(SQUARES, round_walk(SQUARES, (0, 0), lengths(assumed, m, n) * 2))


def aztec(assumed: Assumptions, *sizes: Value, **named: Value) -> Shape:
    given = lengths(assumed, *sizes, *(named[name] for name in "mn" if name in named))
    m, n = given[0], given[-1]
    east, north, west, south = SQUARES.directions.values()
    legs = ((south, east), n), ((east, north), m), ((north, west), n), ((west, south), m)
    return convex_shape(SQUARES, walk_from((-m, 0), legs))


def _symmetric(a: Amount, b: Amount, k: Amount, windows: Iterable[Window] = ()) -> Shape:
    return _less(_outlined(a + k, b, b + k, a, b + k, b), windows, a + k)


def _omitted(
    assumed: Assumptions, labels: Sequence[Amount], total: Amount, last_stays: bool
) -> list[tuple[Amount, Amount]]:
    """The first label and the length of each stretch of 1..total that is left out."""
    room = total - (labels[-1] if labels else 0)
    assumed.require(room)
    if last_stays:
        assumed.require_zero(room)
    return [(i + 1, j - i - 1) for i, j in pairwise([0, *labels, total + 1])]


def _with_odd_window(
    assumed: Assumptions, a: Amount, b: Amount, k: Amount, l: Value, q: Value, bar: bool
) -> Shape:
    below, above = (increasing(assumed, wholes(assumed, labels)) for labels in (l, q))
    assumed.require_whole((k - 1) * HALF)
    odd, height = assumed.remainder(a, 2), 2 * b + k
    line = b + len(below) - len(above) + odd - bar
    assumed.require_whole((line + odd) * HALF)
    assumed.require(line - bar, height - 1 + bar - line)
    lower = [
        Window(False, 2 * size, line + 1 - 2 * i, None)
        for i, size in _omitted(assumed, below, (line - odd) * HALF, last_stays=not odd)
    ]
    upper = [
        Window(True, 2 * size, line - 1 + 2 * i, None)
        for i, size in _omitted(assumed, above, (height - line - 1 + odd) * HALF, bool(odd))
    ]
    side = 1 + (lower if bar else upper).pop(0).side
    return _symmetric(a, b, k, [*lower, Window(not bar, side, line, None), *upper])


def H(
    assumed: Assumptions, a: Value, b: Value, k: Value, l: Value = None, q: Value = None
) -> Shape:
    a, b, k = lengths(assumed, a, b, k)
    if l is None and q is None:
        return _symmetric(a, b, k)
    if assumed.remainder(k, 2):
        return _with_odd_window(assumed, a, b, k, l, q, bar=False)
    if q not in (None, []):
        raise NoMember
    labels, odd = increasing(assumed, wholes(assumed, l)), assumed.remainder(a, 2)
    assumed.require_zero(b - len(labels))
    omitted = _omitted(assumed, labels, b + k * HALF, last_stays=bool(odd))
    return _symmetric(a, b, k, (Window(True, 2 * n, 2 * i - 2 + odd, None) for i, n in omitted))


def Hbar(assumed: Assumptions, a: Value, b: Value, k: Value, l: Value, q: Value) -> Shape:
    a, b, k = lengths(assumed, a, b, k)
    return _with_odd_window(assumed, a, b, k, l, q, bar=True)


def cored(assumed: Assumptions, a: Value, b: Value, k: Value) -> Shape:
    a, b, k = lengths(assumed, a, b, k)
    assumed.require_whole((a + b) * HALF)
    return _symmetric(a, b, k, [Window(True, k, b, None)])


def _half(bar: bool, assumed: Assumptions, l: Value, q: Value, x: Value) -> Shape:
    below, above = (increasing(assumed, wholes(assumed, labels)) for labels in (l, q))
    x = whole(assumed, x)
    if not (below or above):
        return Shape(TRIANGLES, {}, {}, None)
    l_m, q_n = (labels[-1] if labels else 0 for labels in (below, above))
    assumed.require(
        x + (0 if below or bar else 1), x - q_n + len(above) + l_m - len(below) + 1 - bar
    )
    joint, base, corner = -bar, -2 * l_m - 1, len(above) - len(below) - bar
    left = (-1 - 2 * x - corner + base, corner)
    stretches = [
        Stretch(left, (NE,), (2 * q_n if above else joint) - corner).backward,
        Stretch(left, (SE,), corner - (base if below else joint)),
    ]
    # Each bump has a ray that reaches to the row of the bump before it, nearer to the joint.
    for label, reach in zip(below, [joint, *(-2 * i - 1 for i in below)], strict=False):
        stretches += walk_from((-1, -2 * label - 1), [((NE,), 1), ((NW,), reach + 2 * label)])
    for label, reach in zip(above, [joint, *(2 * i for i in above)], strict=False):
        start = (reach + 2 - 2 * label, reach)
        stretches += walk_from(start, [((NE,), 2 * label - 1 - reach), ((NW,), 1)])
    return Shape(TRIANGLES, winding(stretches), winding(stretches), None, bool(above))


def _core_gaps(assumed: Assumptions, x: Amount, y: Amount, z: Amount) -> tuple[Amount, Amount]:
    """gz and ex. They grow evenly from their values at the least x, y, z of the same parities."""
    y0, z0 = assumed.remainder(y - x, 2), assumed.remainder(z - x, 2)
    (_, _, gz), (ex, _, _) = gaps(0, y0, z0)
    return gz + (x + y - y0) * HALF, ex + (y + z - y0 - z0) * HALF


def _around(x: Amount, y: Amount, z: Amount, ups: Amount, downs: Amount) -> Shape:
    return _outlined(x + ups, y + downs, z + ups, x + downs, y + ups, z + downs)


def cored_hexagon(assumed: Assumptions, x: Value, y: Value, z: Value, m: Value) -> Shape:
    return fern(assumed, x, y, z, [m])


def shamrock(
    assumed: Assumptions, x: Value, y: Value, z: Value, a: Value, b: Value, c: Value, m: Value
) -> Shape:
    x, y, z, a, b, c, m = lengths(assumed, x, y, z, a, b, c, m)
    gz, ex = _core_gaps(assumed, x, y, z)
    at = ex + b + c
    left = 2 * (gz + c) - at
    leaves = [
        Window(True, m, at, left + m),
        Window(False, a, at + m + a, left + m),
        Window(False, b, at, left + 2 * m + b),
        Window(False, c, at, left - c),
    ]
    return _less(_around(x, y, z, m, a + b + c), leaves)


def fern(assumed: Assumptions, x: Value, y: Value, z: Value, lobes: Value) -> Shape:
    x, y, z, *sides = lengths(assumed, x, y, z, *entries(lobes))
    ups, downs = sum(sides[::2]), sum(sides[1::2])
    gz, ex = _core_gaps(assumed, x, y, z)
    left, at = 2 * gz - ex - downs, ex + downs
    ends = pairwise(accumulate([0, *sides]))
    leaves = (
        Window(i % 2 == 0, stop - start, at, left + start + stop)
        for i, (start, stop) in enumerate(ends)
    )
    return _less(_around(x, y, z, ups, downs), leaves)


def _base_dents(assumed: Assumptions, S: Value, n: Amount) -> list[Window]:
    places = increasing(assumed, in_order(assumed, wholes(assumed, S)))
    assumed.require(*(n + len(places) - last for last in places[-1:]))
    return [Window(True, 1, 0, 2 * place - 1) for place in places]


def trapezoid(assumed: Assumptions, n: Value, S: Value) -> Shape:
    (n,) = lengths(assumed, n)
    dents = _base_dents(assumed, S, n)
    k = len(dents)
    return _less(_outlined(n + k, 0, k, n, k, 0), dents)


def staircase(assumed: Assumptions, a: Value, b: Value, c: Value, weighted: Value = False) -> Shape:
    a, b, c = lengths(assumed, a, b, c)
    assumed.require(b - a)
    legs: list[Leg] = [((E,), c), ((NE,), b), ((NW,), a), ((W,), c), ((SW,), b - a), ((SW, SE), a)]
    return _walked(legs, flag(weighted))


def quartered(assumed: Assumptions, m: Value, n: Value, S: Value, weighted: Value = False) -> Shape:
    m, n = lengths(assumed, m, n)
    dents = _base_dents(assumed, S, n)
    k, odd = len(dents), assumed.remainder(m, 2)
    assumed.require_zero(m + odd - 2 * k)
    legs: list[Leg] = [((E,), n + k), ((NW,), m), ((W,), n), ((SW, SE), k - odd), ((SW,), odd)]
    return _less(_walked(legs, flag(weighted)), dents)


_PLAINLY_NAMED = (
    *(hexagon, triangle, rhombus, rectangle, aztec),
    *(H, Hbar, cored, cored_hexagon, trapezoid, staircase, quartered, shamrock, fern),
)
NAMED_SHAPES: Mapping[str, Callable[..., Shape]] = {
    **{function.__name__: function for function in _PLAINLY_NAMED},
    "R": partial(_half, False),
    "Rbar": partial(_half, True),
}
"""Each takes the assumptions, and then the arguments that notation gives."""
