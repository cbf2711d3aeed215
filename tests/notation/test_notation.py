"""Notation as people type it, and the messages for regions that do not exist."""

import random

import pytest
from plain import FIGURE_1_3, random_region, reference

import lozenge
from lozenge import H, Hbar, LozengeError, R, Rbar, down, hexagon, parse, up

FIGURE = H(7, 8, 3, l=[2, 4], q=[3, 5])


@pytest.mark.parametrize(
    ("text", "region"),
    [
        (" H ( 7 , 8,3,\tl = (2, 4) ,q=[3,5,] )\n", FIGURE),
        ("$H_{(2,4),(3,5)}(7,8,3)$.", FIGURE),
        (r"\(H_{\left(2,4\right),\,(3,5)}(7,8,3)\)", FIGURE),
        ("H(q=[3,5], l=[2,4], k=3, b=8, a=7.0)", FIGURE),
        (r"\bar{H}_{(1,3,4),(1,4)}(8,8,1)", Hbar(8, 8, 1, [1, 3, 4], [1, 4])),
        (r"\bar H_{(1),(1,4,5)}(5,5,3)", Hbar(5, 5, 3, [1], [1, 4, 5])),
        (r"H_{(1,2,5,7,8,9)}(5,6,6)", H(5, 6, 6, [1, 2, 5, 7, 8, 9])),
        (r"R_{\emptyset,(2,4)}(4)", R([], [2, 4], 4)),
        ("R(l=\N{EMPTY SET}, q=(1), x=\N{MINUS SIGN}1)", R([], [1], -1)),
        ("R\N{COMBINING MACRON}_{(2,4),()}(3)", Rbar([2, 4], [], 3)),
        ("Rbar((2,4),(3,4),3)", Rbar([2, 4], [3, 4], 3)),
        ("H(2,2,2) \N{MINUS SIGN} up(2,at=2)", H(2, 2, 2, [1, 3])),
        ("hexagon(2**2 - 1, 7//2, -(1 - 2*2))", hexagon(3, 3, 3)),
        ("R(range(1,4), [], 2)", R([1, 2, 3], [], 2)),
        ("hexagon(4,2,3,3,3,2)", H(3, 2, 1)),
    ],
)
def test_spellings(text, region):
    assert parse(text) == region


def test_repr_is_both_notation_and_python():
    rng = random.Random(1)
    regions = [
        parse(row[key])
        for row in reference("figures")
        for key in row
        if key in ("region", "windows")
    ]
    regions += [random_region(rng) for _ in range(30)]
    regions += [hexagon(5, 4, 3) - up(1, at=1, x=2) - down(2, at=5), hexagon(0, 0, 0)]
    names = {name: getattr(lozenge, name) for name in lozenge.__all__}
    for region in regions:
        assert parse(repr(region)) == eval(repr(region), names) == region
    assert repr(FIGURE) == FIGURE_1_3


def test_coordinates():
    assert hexagon(1, 1, 1).rows == ((0, 0, 2), (1, 0, 2))
    assert set(hexagon(2, 2, 2) - (hexagon(2, 2, 2) - down(2, at=2))) == {
        (2, 0),
        (1, 1),
        (2, 1),
        (3, 1),
    }
    assert len(hexagon(10000, 10000, 10000)) == 6 * 10**8


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("H(5,5,3, l=[1], q=[1,4,5])", "use Hbar"),
        ("H(2,2,2, l=[1])", "needs 2 labels"),
        ("H(2,2,2, l=[1,4])", "from 1 to 3"),
        ("H(3,2,2, l=[1,2])", "must end with 3"),
        ("H(2,2,2, l=[3,1])", "strictly increasing"),
        ("H(2,2,2, l=[0,1])", "at least 1"),
        ("H(2,2,2, l=[1,3], q=[1])", "even"),
        ("H(2,2,1, l=[1])", "both l and q"),
        ("H(2,2,1, l=[1,2,3,4], q=[])", "reference line"),
        ("Hbar(2,2,2, l=[1], q=[1])", "odd k"),
        ("H(2,2,2) - up(2, at=1)", "at=0 or at=2"),
        ("H(2,2,2) - up(2, at=6)", "outside the hexagon"),
        ("H(4,4,4) - up(4, at=2) - up(2, at=4)", r"overlaps up\(4, at=2\)"),
        ("R([1],[1],1) - up(1, at=0)", "give x="),
        ("R(l=[1], q=[5], x=2)", "at least 3"),
        ("cored(2,3,1)", "a \\+ b must be even"),
        ("hexagon(1,2,3,4,5,6)", "do not close up"),
        ("hexagon(1,2,3,4)", "3 sides or all 6"),
        ("hexagon(1,2)", "missing"),
        ("hexagon(-1,2,2)", "at least 0"),
        ("hexagon(1.5,2,2)", "whole number"),
        ("hexagon(n,2,2)", "'n' has no value"),
        ("hexagon(1 2,2)", "column 11"),
        ("hexagon(2,2,2", "the text ends"),
        ("hexagon(2,2,1/0)", "division by zero"),
        ("hexagon(10**9,1,1)", "past the limit"),
        ("hexagon(9**9**9,1,1)", "past the limit"),
        ("(" * 500, "nests past the limit"),
        ("hexagon(2,2,2) + 1", "cannot work out"),
        ("up(1, at=1)", "is not a region"),
        ("open('x')", "unknown name"),
    ],
)
def test_messages(text, message):
    with pytest.raises(LozengeError, match=message):
        parse(text)
