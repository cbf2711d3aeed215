"""The table of commands."""

from lozenge.cli.commands import (
    atlas,
    convert,
    count,
    draw,
    explain,
    guess,
    heights,
    partitions,
    poly,
    prob,
    sample,
    serve,
    sweep,
    verify,
)
from lozenge.cli.parser import Group

LOZENGE = Group(
    """Count, draw and sample lozenge tilings and plane partitions, exactly.

    A REGION is notation in quotes, a file name, or - for standard input:
      hexagon(3,4,5)              hexagon(4) - dents("S",[2]) - dents("N",[3])
      cored_hexagon(4,2,6,3)      hexagon(4) - centred(hexagon(2))
      trapezoid(3,[1,3,5,7])      polygon("E2 NE2 NW2 W2 (SW SE)2")
      R(l=[2,4], q=[3], x=2)      H(5,6,6) - up(4, at=5) - up(2, at=11)
      aztec(5)                    rectangle(8,8) - cells([[0,0],[7,0]])

    Start with:  lozenge count "H(7,8,3, l=[2,4], q=[3,5])"
    """,
    {
        "count": count.count,
        "explain": explain.explain,
        "atlas": atlas.atlas,
        "poly": poly.poly,
        "verify": verify.verify,
        "guess": guess.guess,
        "sweep": sweep.sweep,
        "sample": sample.sample,
        "prob": prob.prob,
        "heights": heights.heights,
        "draw": draw.draw,
        "convert": convert.convert,
        "partitions": partitions.GROUP,
        "serve": serve.serve,
    },
)
