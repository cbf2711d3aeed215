"""Published product formulas in many parameters. Each is held to counts of larger members."""

import random

import pytest

from lozenge import LozengeError, count, guess, parse

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::lozenge.LozengeWarning")]

THREE_DENTS = (
    "hexagon(y+z+a+b+c,z+x,x+y+a+b+c,y+z,z+x+a+b+c,x+y)"
    ' - dents("S",[c+z+1],size=a) - dents("NE",[a+y+1],size=b) - dents("NW",[a+z+1],size=c)'
)
THREE_BOWTIES = (
    "X = 2c+2z+a; D = d+e+f; A = a+b+c; F = x+y+z+D;"
    " hexagon(y+z+A,z+x+D,x+y+A,y+z+D,z+x+A,x+y+D) - [up(a,at=0,x=X), down(d,at=a+d,x=X),"
    " up(b,at=a+F,x=X+F+b), down(e,at=a+F,x=X+F-e), up(c,at=a+F,x=X-F-c), down(f,at=a+F,x=X-F+f)]"
)
THREE_UNIT_DENTS = (
    'hexagon(a+3,c,b+3,a,c+3,b) - dents("S",[r+1]) - dents("NE",[s+1]) - dents("NW",[-t-1])'
)
LARGE = 31


def claims(found, how_many):
    """Members in its range, each with one large parameter."""
    rng, given = random.Random(1), []
    for _ in range(1000):
        values = {name: rng.randrange(5) for name in found.parameters}
        values[rng.choice(found.parameters)] = LARGE
        try:
            given.append((values, found(**values)))
        except LozengeError as error:
            assert "says nothing" in str(error)
        if len(given) == how_many:
            break
    assert len(given) == how_many
    return given


@pytest.mark.parametrize(
    ("family", "symmetry", "longest"),
    [
        pytest.param(THREE_DENTS, None, 300, id="Lai's three dents"),
        pytest.param(THREE_BOWTIES, None, 600, id="Lai's three bowties"),
        pytest.param(THREE_UNIT_DENTS, None, 2200, id="Eisenkoelbl's three dents"),
        ("R(l=[a,b], q=[c], x=x)", None, 130),
        ("shamrock(2x,2x,2x,a,a,a,m)", "third", 350),
        ("shamrock(2x,2y,2z,a,b,c,m)", None, 700),
        ("hexagon(2a,2b,2c)", "half", 80),
        ('aztec(n,n+2) - dents("SW",[a,b])', None, 90),
    ],
)
def test_a_published_product(family, symmetry, longest):
    found = guess(family, symmetry=symmetry, timeout=300)
    assert len(found.to_dict()["cases"][0]["formula"]) < longest
    method = "kasteleyn" if symmetry or "aztec" in family else "paths"
    for values, claimed in claims(found, 3):
        assert claimed == count(parse(family, **values), method, symmetry=symmetry)


def test_a_quotient_that_is_always_1():
    found = guess(
        "Q = hexagon(2m,2k+j,2k+j) - down(2,at=2k) - up(2,at=2k+2j);"
        ' count(Q, symmetry="half") / count(Q, symmetry="horizontal,vertical")^2',
        timeout=300,
    )
    assert found.formula == "1"
