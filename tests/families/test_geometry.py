"""The geometry of a family, held to members that are built one at a time."""

import itertools
import random
import subprocess
import sys
from collections import Counter
from operator import mul

import pytest

from lozenge import LozengeError
from lozenge.algebra.symbolic.expression import substituted
from lozenge.atlas.families import BUILDERS
from lozenge.families.geometry import Geometry
from lozenge.families.lines import lines_of
from lozenge.families.named_shapes import NAMED_SHAPES
from lozenge.families.solving.polyhedra import Polyhedron
from lozenge.families.solving.solver import NoGeometry, Solver
from lozenge.lattice.region import fences_of, lattice_of
from lozenge.lattice.tracing import loops
from lozenge.lattice.triangular.geometry import TRIANGLES
from lozenge.notation.quantity import Quantity


def geometry_of(text, signed=False):
    quantity = Quantity(text)
    names = quantity.parameters
    start = Polyhedron() if signed else Polyhedron.from_zero(len(names))
    return Geometry(quantity.tree, Solver(names), [start])


def built(text, values):
    try:
        return [question.subject for question in Quantity(text).at(values).questions()]
    except LozengeError:
        return None


def signs_by_cell(shape, values):
    total = Counter()
    for sign, convex in shape.cells.sets:
        bounds = [(a, b, substituted(least, values)) for a, b, least in convex]
        for y in range(-120, 120):
            if all(b * y >= least for a, b, least in bounds if a == 0):
                first = max((least - b * y for a, b, least in bounds if a == 1), default=-999)
                last = min((b * y - least for a, b, least in bounds if a == -1), default=999)
                if first <= last:
                    total[first, y] += sign
                    total[last + 1, y] -= sign
    return {place: change for place, change in total.items() if change}


def check_member(shape, region, values):
    starts = {(first, y): 1 for y, first, _ in region.rows}
    stops = {(last + 1, y): -1 for y, _, last in region.rows}
    assert signs_by_cell(shape, values) == starts | stops, values


def check(text, points=60, signed=False):
    """The chambers are disjoint, hold just the members, and give each member's cells."""
    geometry = geometry_of(text, signed)
    chambers, is_complete = geometry.chambers()
    names, rng = geometry.solver.names, random.Random(text)
    pool = [0, 0, 1, 1, 2, 2, 3, 4, 5, 7, *([-1, -2, -3] if signed else [])]
    tried = [tuple(rng.choice(pool) for _ in names) for _ in range(points)]
    for chamber in chambers[:40]:
        near = (chamber.polyhedron.moved_inside(point, rng) for point in tried[:3])
        tried += [geometry.solver.point_in(chamber.polyhedron), *filter(None, near)]
    members = 0
    for point in dict.fromkeys(point for point in tried if max(map(abs, point)) < 14):
        values = dict(zip(names, point, strict=True))
        regions = built(text, values)
        holding = [chamber for chamber in chambers if chamber.polyhedron.holds(point)]
        if not is_complete and not holding:
            holding = list(filter(None, [geometry.chamber_at(point)]))
        assert len(holding) == (regions is not None), (text, values)
        members += len(holding)
        for chamber in holding:
            for shape, region in zip(chamber.shapes, regions, strict=True):
                check_member(shape, region, values)
    return members


ATLAS = [
    "hexagon(a,b,c,d,e,f)",
    "H(a,b,k) - up(k, at=y)",
    "H(a,2,k, l=[c,d])",
    "H(a,b,k, l=[c], q=[d,e])",
    "H(a,b,k, l=[], q=d)",
    "Hbar(a,b,k, l=[c,d], q=[e])",
    "Hbar(a,b,k, l=[], q=[c])",
    "cored(a,b,k)",
    "R(l=[a,b], q=[c], x=x-2)",
    "R(l=[], q=[a,b], x=x-2)",
    "R(l=a, q=[], x=x-2)",
    "Rbar(l=[a], q=[b,c], x=x-2)",
    "Rbar(l=[], q=[b], x=x-2) | Rbar([], [], a-3)",
    "cored_hexagon(x,y,z,m)",
    "trapezoid(n,[a,b,c])",
    "staircase(a,b,c, weighted=True)",
    "quartered(m,n,[a,b])",
    "shamrock(x,y,z,a,b,c,m)",
    "fern(x,y,z,[a,b,c])",
]
OTHERS = [
    "hexagon(a/2, 2 if a != 3*b+5 else 3, (b > 2 and c) or 1)",
    "trapezoid(n, [a + 2*i for i in range(3) if i != b])",
    "trapezoid(n, range(a, a+3))",
    "hexagon(len([a,b]), sum(sorted([a,b,3])), 1 + (a in [2,b]))",
    "hexagon(a,2,2) & hexagon(3*b,2,2)",
    "hexagon(a,b,c) | triangle(d).translated(2,0)",
    "(hexagon(a,3,c) & rhombus(b,4)) - dents('NE', [d])",
    "hexagon(a,b,b) - centred(hexagon(1))",
    "hexagon(a,b,c).rotated(k) - dents('SW', [-d], size=2)",
    "hexagon(a,b,c).reflected() - dents('N', [d, e-3], size=k)",
    "hexagon(a,b,2) - Region(rows=[[1,5,8]])",
    "staircase(a,b,c).rotated(1).reflected() - dents('SE', [d])",
    "polygon('E{a} NE{n} NW{n} W{a} (SW SE){n}') - down(k, at=b, x=c)",
    "polygon('E{a} NE{b} W{c} NE{d} W{e} SW{b+d}')",
    "polygon('(NW NE){n} E{a} (SE SW){n} W{a}', start=(b,c))",
    "polygon('(E NE){a} (NW W){b} SW{2*a-b} (SE){d}')",
    "polygon('E{a} (N W){b} W{c} S{b}') - dents('N', [d])",
    "polygon('E{a} N{b} W{c} S{d} W{a-c} S{b-d}')",
    "aztec(m,n) - dents('SW', [a,b])",
    "aztec(n) - centred(rectangle(2,k))",
    "rectangle(m,n).weighted(vertical=a-1) - dents('E', [a]) - dents('NW', [1]) - cells([[2,1]])",
    "count(hexagon(a,b,b) - up(1, at=c)) / count(cored(a,b,c))^(a/2) * (b-1)",
]


# Each takes about a second.
MANY_CHAMBERS = [
    "hexagon(a//2, b%3, abs(c-4)) - up(min(a,b), at=max(c,1))",
    "hexagon(a+2,b,c) - centred(up(k, at=0)).translated(2,0)",
    "aztec(m,n).rotated(k).reflected() - dents('NE', [-a]) - dents('S', [b])",
    "aztec(n) & rectangle(a,b).translated(-1,-2)",
    "staircase(a,b,c) - dents('NW', [d]) - up(1, at=e)",
]


@pytest.mark.parametrize(
    "family", [*ATLAS, *OTHERS, *(pytest.param(f, marks=pytest.mark.slow) for f in MANY_CHAMBERS)]
)
def test_families(family):
    assert check(family) >= 3


@pytest.mark.parametrize("family", ["hexagon(4-a,b//2,2) - down(2, at=a)", "R([1],[3],a%4+b)"])
def test_negative_values(family):
    assert check(family, signed=True) >= 3


def test_every_family_of_the_atlas_has_a_shape():
    assert set(BUILDERS) <= set(NAMED_SHAPES)


def random_family(rng):
    def form(names="abc"):
        name, other = rng.choice(names), rng.choice(names)
        return rng.choice(
            [name, name, name, f"{name}+1", f"2*{name}", f"{name}+{other}", f"{name}-{other}+2",
             f"{name}//2", f"min({name},3)", f"4-{name}", "0", "1", "2", "3"]
        )  # fmt: skip

    def walk(steps):
        lengths = [form() for _ in range(len(steps) // 2)]
        legs = [f"{step}{{{n}}}" for step, n in zip(steps, lengths * 2, strict=True)]
        if rng.random() < 0.5:
            rng.shuffle(legs)
        return f"polygon('{' '.join(legs)}')"

    on_squares = rng.random() < 0.35

    def shape():
        if on_squares:
            choices = [
                f"rectangle({form()},{form()})",
                f"aztec({form()},{form()})",
                walk(["E", "(E N)", "N", "W", "(S W)", "S"]),
            ]
        else:
            choices = [
                f"hexagon({form()},{form()},{form()})",
                f"H({form()},{form()},{form()})",
                f"triangle({form()})",
                f"staircase({form()},{form()},{form()})",
                walk(["E", "NE", "(NE NW)", "W", "SW", "(SW SE)"]),
                walk(["(E NE)", "NW", "(SW W)", "SE"]),
            ]
        motions = ["", "", "", f".rotated({rng.randrange(6)})", ".reflected()"]
        return rng.choice(choices) + rng.choice([*motions, f".translated({form()},{form()})"])

    def cut():
        sides = ["S", "SE", "NE", "N", "NW", "SW", *(["E", "W"] if on_squares else [])]
        edges = f"'{rng.choice(sides)}', [{rng.choice(['', '-'])}({form()})]"
        choices = [f"dents({edges})", f"centred({shape()})", shape()]
        if not on_squares:
            window = f"{rng.choice(['up', 'down'])}({form()}, at={form()}"
            choices += [f"dents({edges}, size={form()})", f"{window})", f"{window}, x={form()})"]
        return rng.choice(choices)

    text = f"({shape()} {rng.choice('|&')} {shape()})" if rng.random() < 0.3 else shape()
    return " - ".join([text, *(cut() for _ in range(rng.choice([0, 1, 1, 2])))])


@pytest.mark.parametrize("number", [4, pytest.param(60, marks=pytest.mark.slow)])
def test_random_families(number):
    rng, members = random.Random(number), 0
    for _ in range(number):
        family = random_family(rng)
        try:
            members += check(family, points=30) if Quantity(family).parameters else 0
        except NoGeometry as reason:
            assert "not simple enough" in str(reason) or "not straight" in str(reason)
    assert members > 2 * number


@pytest.mark.parametrize(
    ("family", "number"),
    [
        ("hexagon(a,2,2) & hexagon(8*b,2,2)", 2),
        ("trapezoid(n,[a,b,c])", 6),
        ("shamrock(2x,2y,2z,a,b,c,m)", 1),
        ("hexagon(a+3,c,b+3,a,c+3,b) - dents('S',[r+1]) - dents('N',[s+1])", 1),
        ("hexagon(a,1,1+(a==5001))", 3),
    ],
)
def test_the_number_of_chambers(family, number):
    chambers, is_complete = geometry_of(family).chambers()
    assert (len(chambers), is_complete) == (number, True)


@pytest.mark.parametrize(
    ("family", "point"),
    [
        ("trapezoid(n,[a,b,c])", (5, 1, 3, 6)),
        ("hexagon(n,2,2) - dents('S',[a,b]) - dents('S',[c])", (9, 1, 3, 6)),
    ],
)
def test_the_order_as_written_comes_first(family, point):
    chambers, _ = geometry_of(family).chambers()
    assert chambers[0].polyhedron.holds(point)


@pytest.mark.parametrize(
    "family", ["shamrock(x,y,z,a,b,c,m)", "R([a,b],[c],x)", "rectangle(a,b) | rectangle(c,d)"]
)
def test_the_lines_go_through_every_corner(family):
    geometry = geometry_of(family)
    names, rng = geometry.solver.names, random.Random(0)
    for chamber in geometry.chambers()[0]:
        point = chamber.polyhedron.moved_inside([rng.randint(2, 9) for _ in names], rng)
        values = dict(zip(names, point, strict=True))
        (region,), (shape,) = built(family, values), chamber.shapes
        lines = [
            {sum(map(mul, line, (*point, 1))) for line in one} for one in lines_of(shape, names)
        ]
        lattice = lattice_of(region)
        for x, y in itertools.chain(*(c.tolist() for c in loops(lattice, fences_of(region)))):
            own = (y, (x - y) / 2, (x + y) / 2) if lattice is TRIANGLES else (x, y, x - y, x + y)
            assert all(line in parallel for line, parallel in zip(own, lines, strict=True))


@pytest.mark.parametrize(
    "family",
    [
        "hexagon(a*b,2,2)",
        "hexagon(2^a,2,2)",
        "trapezoid(n, range(1,2*n,2))",
        "polygon('(E2 N){n} W{2*n} S{n}')",
        "aztec(n).weighted(vertical=[[1,2]])",
    ],
)
def test_what_is_not_linear_is_said_to_be(family):
    with pytest.raises(NoGeometry):
        geometry_of(family).chambers()


def test_a_count_does_not_load_the_solver():
    script = (
        "import sys, lozenge; lozenge.count(lozenge.parse('hexagon(a,2,2) - up(2, at=2)', a=2));"
        "print('z3' in sys.modules); lozenge.poly('hexagon(n,1,1) & hexagon(9,1,1)');"
        "print('z3' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\nTrue\n"


@pytest.mark.parametrize(
    "text",
    [
        "count(hexagon(a-1,1,1)) - (b-2)*count(hexagon(b,1,1)) + a*a*b",
        "count(hexagon(a,1,1))/(a-b) + 1/(b*(a-2))",
        "(a-3)**(b-2) + count(hexagon(a,1,1)) / (count(hexagon(1)) + b)",
        "-count(hexagon(a,1,1)) * (b-2) * -2",
    ],
)
def test_sums_and_signs(text):
    assert check(text, points=40)
